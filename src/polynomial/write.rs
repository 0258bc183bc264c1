//! Polynomials and their indexed roots as expressions.

use std::cmp::{Ordering, Reverse};

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::algebra::{Poly, Var};
use crate::model::{Expr, Function};

/// `number` times the factors, with any minus sign in front.
pub fn scaled(number: &Rational, factors: impl IntoIterator<Item = (Expr, u32)>) -> Expr {
    let (mut negative, mut product) = (*number < 0, Expr::number(number.numer().clone().abs()));
    for (factor, exponent) in factors {
        let factor = match factor {
            Expr::Neg(inner) => {
                negative ^= exponent % 2 == 1;
                (*inner).clone()
            }
            other => other,
        };
        product = match exponent {
            1 => product * factor,
            _ => product * factor.pow(Expr::number(exponent)),
        };
    }
    let size = match product {
        Expr::Number(whole) => Expr::Number(whole / number.denom()),
        product => product / Expr::number(number.denom()),
    };
    if negative { -size } else { size }
}

/// Writes polynomials with an expression for each variable. One without a free name is written as
/// part of the coefficient.
pub struct Writer<'a> {
    pub name: &'a dyn Fn(Var) -> Expr,
}

impl Writer<'_> {
    /// `poly/divisor` as a sum, highest degree first, but not starting with a minus if it can.
    pub fn expanded(&self, poly: &Poly, divisor: &Integer) -> Expr {
        expanded(poly, divisor, &|var| self.symbol(var))
    }

    /// The `index`-th distinct real root of `poly` in `var`, from 1. It is undefined where there
    /// are fewer, and also right where leading coefficients vanish. `var` needs no name, and the
    /// one that it gets occurs in none of `nearby`.
    pub fn root(&self, poly: &Poly, var: Var, index: usize, nearby: &[Expr]) -> Expr {
        root(poly, var, index, &|var| self.symbol(var), nearby)
    }

    fn symbol(&self, var: Var) -> Symbol {
        let expr = (self.name)(var);
        let is_free = |part: &Expr| matches!(part, Expr::Variable(name) if expr.mentions(name));
        Symbol {
            varies: expr.any(&is_free),
            expr,
        }
    }
}

/// How a variable is written, and whether it counts for the degree by which terms are sorted.
pub(super) struct Symbol {
    pub expr: Expr,
    pub varies: bool,
}

fn is_negative(expr: &Expr) -> bool {
    matches!(expr, Expr::Neg(_)) || matches!(expr, Expr::Number(value) if *value < 0)
}

fn expanded(poly: &Poly, divisor: &Integer, symbol: &dyn Fn(Var) -> Symbol) -> Expr {
    let mut terms = Vec::new();
    for (number, powers) in poly.terms() {
        let mut factors: Vec<_> = powers.iter().map(|&(var, k)| (symbol(var), k)).collect();
        factors.sort_by_key(|(own, _)| (own.varies, own.expr == Expr::I));
        let degree: u32 = factors.iter().filter(|f| f.0.varies).map(|f| f.1).sum();
        let imaginary = factors.iter().any(|(own, _)| own.expr == Expr::I);
        let factors = factors.into_iter().map(|(own, k)| (own.expr, k));
        let term = scaled(&(number, divisor).into(), factors);
        terms.push(((Reverse(degree), imaginary), term));
    }
    terms.sort_by_key(|(rank, _)| *rank);
    if let Some(first) = terms.iter().position(|(_, term)| !is_negative(term)) {
        terms[..=first].rotate_right(1);
    }
    (terms.into_iter()).fold(Expr::number(0), |sum, (_, term)| sum + term)
}

/// As [`Writer::root`].
pub(super) fn root(
    poly: &Poly,
    var: Var,
    index: usize,
    symbol: &dyn Fn(Var) -> Symbol,
    nearby: &[Expr],
) -> Expr {
    let one = &Integer::from(1);
    let closed = match &poly.coefficients(var)[..] {
        // The quotient is undefined just where there is no single root.
        [c, b] if index == 1 => Some(expanded(&-c, one, symbol) / expanded(b, one, symbol)),
        [c, b, a] => quadratic_root([a, b, c], index),
        _ => None,
    };
    closed.unwrap_or_else(|| {
        let others = poly.variables().filter(|&other| other != var);
        let others: Vec<_> = others.map(|other| symbol(other).expr).collect();
        let bound = fresh_name(&[nearby, &others].concat());
        let with_bound = |own| match own == var {
            true => Symbol {
                expr: Expr::variable(&bound),
                varies: true,
            },
            false => symbol(own),
        };
        Expr::RootOf {
            polynomial: expanded(poly, one, &with_bound).into(),
            bound: bound.as_str().into(),
            index: index as u32,
        }
    })
}

fn fresh_name(beside: &[Expr]) -> String {
    let usual = ["t", "s", "u"].map(String::from);
    let mut names = usual.into_iter().chain((1..).map(|k| format!("t{k}")));
    let occurs = |name: &Expr| beside.iter().any(|expr| expr.any(&|part| part == name));
    let fresh = names.find(|name| !occurs(&Expr::variable(name)));
    fresh.expect("the names do not run out")
}

/// That root of `a*t^2 + b*t + c`, if the coefficients are numbers and it exists.
fn quadratic_root([a, b, c]: [&Poly; 3], index: usize) -> Option<Expr> {
    let (a, b, c) = (a.as_constant()?, b.as_constant()?, c.as_constant()?);
    let discriminant: Integer = b.clone().square() - 4 * c * &a;
    let middle = Rational::from((-b, a.clone() * 2));
    let side = match (discriminant.cmp0(), index) {
        (Ordering::Equal, 1) => return Some(Expr::Number(middle)),
        (Ordering::Greater, 1) => -1,
        (Ordering::Greater, 2) => 1,
        _ => return None,
    };
    let (outer, inner) = split_square(discriminant);
    let offset = Rational::from((outer * side, a.abs() * 2));
    if inner == 1 {
        return Some(Expr::Number(middle + offset));
    }
    let surd = Expr::call(Function::Sqrt, Expr::number(inner));
    Some(Expr::Number(middle) + scaled(&offset, [(surd, 1)]))
}

/// A positive number as `outer^2*inner`, where `inner` has no small square factor.
fn split_square(mut rest: Integer) -> (Integer, Integer) {
    let (mut outer, mut inner) = (Integer::from(1), Integer::from(1));
    for trial in (2u32..1 << 13).map(Integer::from) {
        if trial.clone().square() > rest {
            break;
        }
        let count = rest.remove_factor_mut(&trial);
        outer *= trial.clone().pow(count / 2);
        inner *= trial.pow(count % 2);
    }
    match rest.is_perfect_square() {
        true => (outer * rest.sqrt(), inner),
        false => (outer, inner * rest),
    }
}
