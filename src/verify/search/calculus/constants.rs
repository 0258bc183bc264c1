//! Closed forms that a real number may have.

use rug::Rational;

use crate::algebra::simplest_between;
use crate::model::{Expr, Function};
use crate::verify::search::points::{enclose, multiple};

/// Guesses at a number that lies between `low` and `high` to about 60 bits, simplest first.
pub fn recognise(low: &Rational, high: &Rational) -> impl Iterator<Item = Expr> {
    use Function as F;
    let x = Expr::Number((low.clone() + high) / 2);
    let of = |function, inner: &Expr| Expr::call(function, inner.clone());
    let (two, negative) = (Expr::number(2), *low < 0);
    let units = [
        Expr::number(1),
        Expr::Pi,
        Expr::E,
        of(F::Log, &two),
        Expr::number(1) / Expr::Pi,
    ];
    let mut guesses: Vec<_> = units
        .into_iter()
        .filter_map(|unit| Some(multiple(&as_fraction(&(x.clone() / unit.clone()))?, unit)))
        .collect();
    let size = if negative { -x.clone() } else { x.clone() };
    let signed = |guess: Expr| if negative { -guess } else { guess };
    for unit in [Expr::number(1), Expr::Pi] {
        let square = as_fraction(&(size.clone().pow(two.clone()) / unit.clone().pow(two.clone())));
        guesses.extend(square.map(|square| signed(root(&square) * unit)));
    }
    let powers = as_fraction(&of(F::Log, &size)).map(|k| match k.to_f64() {
        -1.0 => Expr::number(1) / Expr::E,
        _ => of(F::Exp, &Expr::Number(k)),
    });
    guesses.extend(powers.map(signed));
    for (function, inverse) in [
        (F::Log, F::Exp),
        (F::Atan, F::Tan),
        (F::Asin, F::Sin),
        (F::Acos, F::Cos),
        (F::Tan, F::Atan),
        (F::Sin, F::Asin),
        (F::Asinh, F::Sinh),
    ] {
        guesses.extend(as_fraction(&of(inverse, &x)).map(|k| of(function, &Expr::Number(k))));
    }
    guesses.extend(as_fraction(&(of(F::Cosh, &x))).map(|k| signed(of(F::Acosh, &Expr::Number(k)))));
    for base in [2, 3, 10].map(Expr::number) {
        let log = |k| of(F::Log, &Expr::Number(k)) / of(F::Log, &base);
        guesses.extend(as_fraction(&base.clone().pow(x.clone())).map(log));
    }
    for shift in [1, -1] {
        let power = as_fraction(&of(F::Log, &(x.clone() + Expr::number(shift))));
        guesses.extend(power.map(|k| if k == 1 { Expr::E } else { of(F::Exp, &Expr::Number(k)) } - Expr::number(shift)));
    }
    guesses.into_iter()
}

/// The square root of a positive fraction, with the squares of small numbers taken out.
fn root(square: &Rational) -> Expr {
    let (mut inner, mut outer) = (
        square.numer().clone() * square.denom(),
        Rational::from(square.denom()).recip(),
    );
    for k in 2..100 {
        while inner != 0 && inner.is_divisible_u(k * k) {
            (inner, outer) = (inner / (k * k), outer * k);
        }
    }
    match inner == 1 {
        true => Expr::Number(outer),
        false => multiple(&outer, Expr::call(Function::Sqrt, Expr::number(inner))),
    }
}

/// The fraction that a real constant nearly is, if that is no accident.
pub fn as_fraction(constant: &Expr) -> Option<Rational> {
    let (value, _) = enclose(constant, true)?.bounds()?;
    let slack = (value.clone().abs() + Rational::from((1, 1 << 20))) >> 58;
    let fraction = simplest_between(Some(&(value.clone() - &slack)), Some(&(value + slack)));
    (fraction.numer().significant_bits() + fraction.denom().significant_bits() <= 40)
        .then_some(fraction)
}
