//! A real function of one variable, seen through its values at points.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algebra::Ball;
use crate::model::{Expr, Kind, Scope, Variable, derivative};
use crate::verify::certify::Balls;
use crate::verify::meaning::{Evaluator, Step, Stop};

/// The line of one variable.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Axis {
    pub name: Arc<str>,
    pub real_values: bool,
}

impl Axis {
    pub fn variable(&self) -> Expr {
        Expr::Variable(self.name.clone())
    }

    pub fn slope(&self, f: &Expr) -> Expr {
        let variables = vec![Variable {
            name: self.name.clone(),
            kind: Kind::Real,
        }];
        derivative(
            f,
            &self.name,
            &Scope {
                variables,
                real_values: self.real_values,
            },
        )
    }

    pub fn ball(&self, f: &Expr, at: &Expr, bits: u32) -> Step<Ball> {
        let point = vec![(self.name.clone(), at.clone())];
        Evaluator::at(&mut Balls(bits), self.real_values, &point)?.value(f)
    }

    /// The sign of a real value. It is `Equal` also where balls cannot tell.
    pub fn sign(&self, f: &Expr, at: &Expr) -> Option<Ordering> {
        for bits in [128, 768] {
            match self.ball(f.unrestricted().unwrap_or(f), at, bits) {
                Err(Stop::Undefined) => return None,
                Ok(ball) if !ball.im().contains_zero() => return None,
                Ok(ball) if let Some(sign) = ball.sign() => return Some(sign),
                _ => {}
            }
        }
        Some(Ordering::Equal)
    }

    /// The sign at a fraction, if it is plainly not zero.
    pub fn side(&self, f: &Expr, at: &Rational) -> Option<Ordering> {
        self.sign(f, &Expr::number(at)).filter(|sign| sign.is_ne())
    }

    /// Narrows an interval over which `f` changes its sign.
    pub fn narrow(&self, f: &Expr, mut low: Rational, mut high: Rational) -> [Rational; 2] {
        let first = self.side(f, &low);
        for _ in 0..200 {
            let middle = halfway(&low, &high);
            if (high.clone() - &low) << 70 <= middle.clone().abs() {
                break;
            }
            match self.side(f, &middle) {
                None => return [middle.clone(), middle],
                sign if sign == first => low = middle,
                _ => high = middle,
            }
        }
        [low, high]
    }
}

/// Zero if that lies between, and for ends of very different size their geometric mean.
fn halfway(low: &Rational, high: &Rational) -> Rational {
    let size =
        |x: &Rational| x.numer().significant_bits() as i32 - x.denom().significant_bits() as i32;
    match (low.cmp0(), high.cmp0()) {
        (Ordering::Less, Ordering::Greater) => Rational::new(),
        (a, b) if a == b && size(low).abs_diff(size(high)) > 5 => {
            Rational::from(a as i32) << ((size(low) + size(high)) / 2)
        }
        _ => (low.clone() + high) / 2,
    }
}
