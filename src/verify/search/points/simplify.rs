//! Constants as a textbook writes them. Special values are recognised numerically, so the result is
//! only very likely the same number.

use rug::{Integer, Rational};

use super::estimate::{enclose, is_negative, is_real};
use super::terms::Fraction;
use super::{gaussian, multiple};
use crate::algebra::Ball;
use crate::model::{Expr, Function};

/// `expr` in short form. It is read as under `real_values`, and the result has that value under
/// `values complex`.
pub fn simplified(expr: &Expr, real_values: bool) -> Option<Expr> {
    let expr = Fraction::of(&with_short_calls(expr, real_values))?.written()?;
    let uncancelled =
        matches!(&expr, Expr::Quotient(_, bottom) if matches!(**bottom, Expr::Sum(_)));
    let known = uncancelled.then(|| recognised(&enclose(&expr, false)?));
    Some(known.flatten().unwrap_or(expr))
}

/// `expr` with each constant call and power in short form, and its arithmetic as it stands.
pub fn with_short_calls(expr: &Expr, real_values: bool) -> Expr {
    match expr {
        Expr::Power(_, exponent) if matches!(&**exponent, Expr::Number(k) if k.is_integer()) => {}
        Expr::Call(..) | Expr::Power(..) | Expr::RootOf { .. } if is_constant(expr) => {
            let short = |part: &Expr| simplified(part, real_values).unwrap_or_else(|| part.clone());
            let call = expr.map(&mut { short });
            return short_call(&call, real_values).unwrap_or(call);
        }
        _ => {}
    }
    expr.map(&mut |part| with_short_calls(part, real_values))
}

fn is_constant(expr: &Expr) -> bool {
    let free = |part: &Expr| matches!(part, Expr::Variable(name) if expr.mentions(name));
    !expr.any(&free)
}

/// Whether `expr` may be an odd root of a negative number. Nothing else has one value under
/// `values real` and another under `values complex`.
pub fn is_root_of_negative(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(Function::Cbrt | Function::Root, z) if is_negative(&z[0]))
}

/// A shorter form of a call or power whose operands are short.
fn short_call(call: &Expr, real_values: bool) -> Option<Expr> {
    use Function as F;
    let (function, z, order) = match call {
        Expr::Call(function, arguments) => (*function, &arguments[0], arguments.get(1)),
        _ => return recognised(&enclose(call, false)?),
    };
    let short = |function, z| with_short_calls(&Expr::call(function, z), real_values);
    if is_root_of_negative(call) {
        let size = call.map(&mut |part| if part == z { -z.clone() } else { part.clone() });
        let size = with_short_calls(&size, real_values);
        let angle = Expr::Pi * Expr::I / order.cloned().unwrap_or(Expr::number(3));
        return Some(if real_values {
            -size
        } else {
            size * short(F::Exp, angle)
        });
    }
    let value = enclose(call, false)?;
    recognised(&value).or_else(|| match (function, z) {
        (F::Sqrt, _) if is_negative(z) => Some(short(F::Sqrt, -z.clone()) * Expr::I),
        (F::Sqrt, Expr::Number(square)) => Some(square_root(square)),
        (F::Log, _) if order.is_none() && is_negative(z) => {
            Some(gaussian(short(F::Log, -z.clone()), Expr::Pi))
        }
        (F::Exp, Expr::Number(k)) if *k == 1 => Some(Expr::E),
        (F::Abs, _) if is_negative(z) => Some(-z.clone()),
        (F::Abs, _) if is_real(z) => Some(z.clone()),
        (F::Re, _) => Some(parts(z)?.0),
        (F::Im, _) => Some(parts(z)?.1),
        (F::Conj, _) => parts(z).map(|(re, im)| gaussian(re, -im)),
        // A function of its inverse.
        (_, Expr::Call(_, inner)) => {
            let same = (&enclose(&inner[0], false)? - &value).contains_zero();
            same.then(|| inner[0].clone())
        }
        _ => None,
    })
}

/// The real and the imaginary part of a short constant, if they can be read off.
fn parts(z: &Expr) -> Option<(Expr, Expr)> {
    if is_real(z) {
        return Some((z.clone(), Expr::number(0)));
    }
    let mut by_power = Fraction::of(z)?.top.coefficients(&Expr::I);
    let [re, im] = [0, 1].map(|k| by_power.remove(&k).unwrap_or(Expr::number(0)));
    let rest = enclose(&(gaussian(re.clone(), im.clone()) - z.clone()), false)?;
    (is_real(&re) && is_real(&im) && rest.contains_zero()).then_some((re, im))
}

/// The root of a positive fraction, with small square factors taken out.
fn square_root(square: &Rational) -> Expr {
    let mut radicand = square.numer().clone() * square.denom();
    let mut factor = Rational::from((1, square.denom()));
    for k in 2..32u32 {
        let (rest, count) = radicand.remove_factor(&(k * k).into());
        (radicand, factor) = (rest, factor * Integer::from(Integer::u_pow_u(k, count)));
    }
    if radicand.is_perfect_square() {
        return Expr::number(factor * radicand.sqrt());
    }
    multiple(&factor, Expr::call(Function::Sqrt, Expr::number(radicand)))
}

/// The number in `ball` whose parts are simple fractions or such multiples of `pi`, if there is one.
fn recognised(ball: &Ball) -> Option<Expr> {
    const DENOMINATOR: i64 = 720;
    let fraction = |x: &Ball| {
        let scaled = x * &Ball::integer(DENOMINATOR, 64);
        let top = scaled.unique_integer()?;
        let sharp = scaled.accuracy() > i64::from(top.significant_bits()) + 48;
        sharp.then(|| Rational::from((top, DENOMINATOR)))
    };
    let part = |x: Ball| match fraction(&x) {
        Some(value) => Some(Expr::Number(value)),
        None => fraction(&(&x / &Ball::pi(256))).map(|turns| multiple(&turns, Expr::Pi)),
    };
    Some(gaussian(part(ball.re())?, part(ball.im())?))
}
