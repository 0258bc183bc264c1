//! Where the roots of a polynomial with varying coefficients may fail to be continuous.

use super::fraction::Fraction;
use super::write::Writer;
use crate::algebra::{MAX_VARIABLES, Poly, Var};
use crate::model::{Condition, Expr, Relation};

/// `expr` as a rational function of its other parts, numbered by their positions in `atoms`.
fn over_atoms(expr: &Expr, atoms: &mut Vec<Expr>) -> Option<Fraction> {
    let mut each = |items: &[Expr]| -> Option<Vec<_>> {
        items.iter().map(|item| over_atoms(item, atoms)).collect()
    };
    let natural = |k: &Expr| {
        (k.rational_value().filter(|k| k.is_integer()))?
            .numer()
            .to_u32()
    };
    Some(match expr {
        Expr::Number(value) => Fraction::number(value),
        Expr::Neg(a) => -&over_atoms(a, atoms)?,
        Expr::Sum(terms) => (each(terms)?.iter()).fold(Fraction::number(0), |sum, b| &sum + b),
        Expr::Product(factors) => {
            (each(factors)?.iter()).fold(Fraction::number(1), |all, b| &all * b)
        }
        Expr::Quotient(a, b) => &over_atoms(a, atoms)? * &over_atoms(b, atoms)?.inverse()?,
        Expr::Power(base, exponent) if natural(exponent).is_some() => {
            let base = over_atoms(base, atoms)?;
            (0..natural(exponent)?).fold(Fraction::number(1), |all, _| &all * &base)
        }
        _ => {
            if !atoms.contains(expr) {
                atoms.push(expr.clone());
            }
            let var = atoms.iter().position(|atom| atom == expr);
            Fraction::variable(var.filter(|&var| var < MAX_VARIABLES)?)
        }
    })
}

/// Where roots of `polynomial` in `bound` may meet or go to infinity: the zeros of the discriminant
/// and the leading coefficient of its square-free part. Elsewhere each real root is as continuous
/// as the coefficients are.
pub fn degenerate(polynomial: &Expr, bound: &str) -> Condition {
    const UNKNOWN: Var = 1;
    let mut atoms = vec![Expr::I, Expr::variable(bound)];
    let Some(Fraction { num, .. }) = over_atoms(polynomial, &mut atoms) else {
        return Condition::TRUE;
    };
    if !num.uses(UNKNOWN) {
        return Condition::FALSE;
    }
    let simple = num.quotient(&num.gcd(&num.derivative(UNKNOWN)));
    let mut critical = simple.leading(UNKNOWN);
    if simple.degree(UNKNOWN) > 1 {
        critical = &critical * &simple.discriminant(UNKNOWN);
    }
    let name = &|var: Var| atoms[var].clone();
    let vanishes = |(factor, _): &(Poly, u32)| {
        let left = Writer { name }.expanded(factor, &1.into());
        Condition::Compare(left, Relation::Equal, Expr::number(0))
    };
    Condition::any(critical.factor().factors.iter().map(vanishes))
}
