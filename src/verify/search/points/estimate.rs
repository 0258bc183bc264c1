//! Numerical answers that steer the search, at a precision that suits the numbers involved.

use crate::algebra::Ball;
use crate::model::{Condition, Expr, Function, Witness};
use crate::verify::certify::Balls;
use crate::verify::meaning::{Evaluator, Step};

/// Larger numbers, and the reciprocals of smaller ones, count as having this many bits.
pub const MOST_BITS: u32 = 4096;

/// About how many bits it takes to write out the largest or smallest number in `expr`.
pub fn bits(expr: &Expr) -> u32 {
    let times = |exponent: &Expr, bits: u32| match exponent.rational_value() {
        Some(k) => (k.to_f64().abs() * f64::from(bits)) as u32,
        None => bits,
    };
    let own = match expr {
        Expr::Number(value) => {
            (value.numer().significant_bits()).max(value.denom().significant_bits())
        }
        Expr::Pi | Expr::E => 2,
        Expr::Power(base, exponent) if base.children().is_empty() => times(exponent, bits(base)),
        Expr::Call(Function::Exp, exponent) => times(&exponent[0], 2),
        _ => 0,
    };
    let inner = expr.children().into_iter().map(bits);
    inner.fold(own, u32::max).min(MOST_BITS)
}

/// The same for the values of a point.
pub fn point_bits(point: &Witness) -> u32 {
    point.iter().map(|(_, x)| bits(x)).max().unwrap_or(0)
}

fn with_balls<T>(
    point: &Witness,
    bits: u32,
    real_values: bool,
    ask: impl FnOnce(&mut Evaluator<Balls>) -> Step<T>,
) -> Step<T> {
    ask(&mut Evaluator::at(
        &mut Balls(128 + 3 * bits),
        real_values,
        point,
    )?)
}

/// The value of `expr`, if it is a constant and plainly defined.
pub fn enclose(expr: &Expr, real_values: bool) -> Option<Ball> {
    with_balls(&Vec::new(), bits(expr), real_values, |at| at.value(expr)).ok()
}

/// Whether `condition` is true at `point`, unless that is too close to tell.
pub fn truth(condition: &Condition, point: &Witness, real_values: bool) -> Option<bool> {
    let sizes = condition.operands().into_iter().map(bits);
    let bits = sizes.fold(point_bits(point), u32::max);
    with_balls(point, bits, real_values, |at| at.truth(condition)).ok()
}

pub fn is_real(constant: &Expr) -> bool {
    enclose(constant, false).is_some_and(|ball| ball.im().is_zero())
}

pub fn is_negative(constant: &Expr) -> bool {
    let negative = |ball: Ball| ball.im().is_zero() && ball.sign().is_some_and(|s| s.is_lt());
    enclose(constant, false).is_some_and(negative)
}
