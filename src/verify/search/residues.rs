//! Splits a claim by the residues of its integers, on each of which its floors are polynomials.

use rug::Integer;

use super::plan::Plan;
use crate::model::{Claim, Expr, Function, Kind};
use crate::verify::prove::{Proof, residue_class};

const MOST_CLASSES: usize = 1500;

/// A number that makes the coefficients of `expr` whole, if it is a polynomial.
fn denominator(expr: &Expr) -> Integer {
    let inner = || expr.children().into_iter().map(denominator);
    match expr {
        _ if let Some(number) = expr.rational_value() => number.denom().clone(),
        Expr::Quotient(top, bottom) => {
            denominator(top)
                * bottom
                    .rational_value()
                    .map_or(1.into(), |k| k.numer().clone().abs().max(1.into()))
        }
        Expr::Product(_) => inner().product(),
        Expr::Sum(_) | Expr::Neg(_) => inner().fold(1.into(), |all: Integer, own| all.lcm(&own)),
        _ => 1.into(),
    }
}

/// A step of `n` that changes each floor in `expr` by a polynomial, and leaves its waves alone.
fn period(expr: &Expr, n: &str) -> Integer {
    use Function as F;
    let inner = expr
        .children()
        .into_iter()
        .map(|child| period(child, n))
        .fold(1.into(), |all: Integer, own| all.lcm(&own));
    let (argument, own) = match expr {
        _ if !expr.mentions(n) => return 1.into(),
        Expr::Call(F::Floor | F::Ceil, u) => (&u[0], denominator(&u[0])),
        Expr::Call(F::Mod, u) => (&u[0], denominator(&(u[0].clone() / u[1].clone()))),
        Expr::Call(F::Sin | F::Cos | F::Tan | F::Exp, u) if u[0].any(&|part| *part == Expr::Pi) => {
            (&u[0], denominator(&u[0]) * 2)
        }
        Expr::Power(base, exponent) if base.rational_value().is_some_and(|k| k == -1) => {
            (&**exponent, denominator(exponent) * 2)
        }
        Expr::Power(base, exponent) if **base == Expr::I => {
            (&**exponent, denominator(exponent) * 4)
        }
        _ => return inner,
    };
    // A floor inside grows more slowly than `n`, and so does a polynomial with fractions.
    match argument.any(&|part| matches!(part, Expr::Call(F::Floor | F::Ceil, _))) {
        true => inner * own,
        false => inner.lcm(&own),
    }
}

/// The modulus for each integer variable that has one, unless there are too many classes.
pub fn moduli(claim: &Claim) -> Option<Vec<(&str, usize)>> {
    let integers = claim
        .scope
        .variables
        .iter()
        .filter(|variable| variable.kind == Kind::Integer);
    let modulus = |n: &str| {
        claim
            .expressions()
            .into_iter()
            .fold(Integer::from(1), |all, expr| all.lcm(&period(expr, n)))
            .to_usize()
    };
    let mut moduli: Vec<_> = integers
        .map(|n| Some((&*n.name, modulus(&n.name)?)))
        .collect::<Option<_>>()?;
    moduli.retain(|own| own.1 > 1);
    let classes = moduli
        .iter()
        .fold(1usize, |count, own| count.saturating_mul(own.1));
    (2..=MOST_CLASSES).contains(&classes).then_some(moduli)
}

pub fn has_mod(claim: &Claim) -> bool {
    claim
        .expressions()
        .iter()
        .any(|expr| expr.any(&|part| matches!(part, Expr::Call(Function::Mod, _))))
}

pub fn prove(claim: &Claim) -> Option<Proof> {
    by_classes(claim, &moduli(claim)?)
}

fn by_classes(claim: &Claim, moduli: &[(&str, usize)]) -> Option<Proof> {
    let Some((&(name, modulus), others)) = moduli.split_first() else {
        return Plan::new(claim).prove(false);
    };
    let classes = (0..modulus)
        .map(|residue| by_classes(&residue_class(claim, name, modulus, residue)?, others));
    Proof::by_residues(claim, name, &classes.collect::<Option<Vec<_>>>()?)
}
