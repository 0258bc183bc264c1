//! Values at single points, by balls.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::Ball;
use crate::model::{Expr, Function, Witness};
use crate::verify::certify::Balls;
use crate::verify::meaning::{Evaluator, Step};

#[derive(Default)]
pub struct Point {
    pub values: Witness,
    /// It is about 2 to the minus this away from the point that it stands beside, if any.
    pub closeness: u32,
}

/// Roughly the number of bits in the numbers that `expr` expands to.
fn height(expr: &Expr) -> u32 {
    match expr {
        Expr::Number(value) => value.numer().significant_bits() + value.denom().significant_bits(),
        Expr::Power(base, exponent) => {
            let size = exponent.rational_value().map_or(1.0, |k| k.to_f64().abs());
            height(base).saturating_mul(size.ceil() as u32)
        }
        _ => (expr.children().into_iter().map(height)).fold(0, u32::saturating_add),
    }
}

/// How close to come for the sides of a cut. Large numbers make for narrow features.
pub fn closeness(expr: &Expr) -> u32 {
    320 + 16 * height(expr).min(1024)
}

pub fn complex(re: impl Into<Rational>, im: impl Into<Rational>) -> Expr {
    Expr::number(re) + Expr::number(im) * Expr::I
}

impl Point {
    pub fn precision(&self) -> u32 {
        256 + 4 * self.closeness
    }

    pub fn ball(&self, expr: &Expr) -> Step<Ball> {
        Evaluator::at(&mut Balls(self.precision()), false, &self.values)?.value(expr)
    }

    pub fn is_apart_from_zero(&self, expr: &Expr) -> bool {
        self.ball(expr).is_ok_and(|ball| !ball.contains_zero())
    }

    /// The sign of a `part` of `expr`, which is `re` or `im`.
    pub fn sign(&self, part: Function, expr: &Expr) -> Option<Ordering> {
        self.ball(&Expr::call(part, expr.clone())).ok()?.sign()
    }
}
