//! Other forms of a function, which are easier to sign. That they are equal is proved afterwards.

use std::cmp::Ordering;

use rug::Rational;

use super::graph::Axis;
use crate::algebra::Poly;
use crate::model::{Expr, Function};
use crate::verify::search::form::Form;
use crate::verify::search::subjects::{has_variable, replaced};

const MOST_PIECES: usize = 16;

fn log(of: Expr) -> Expr {
    Expr::call(Function::Log, of)
}

/// With `exp` and `log` in place of each power whose exponent is no fraction, and `atan` for `acot`.
pub fn in_logarithms(f: &Expr) -> Expr {
    match f.map(&mut in_logarithms) {
        Expr::Power(base, exponent) if *base != Expr::E && exponent.rational_value().is_none() => {
            Expr::call(Function::Exp, (*exponent).clone() * log((*base).clone()))
        }
        Expr::Call(Function::Acot, u) => Expr::call(Function::Atan, Expr::number(1) / u[0].clone()),
        other => other,
    }
}

/// The smooth functions of which `f` is pieced together, or some of them.
pub fn pieces(f: &Expr) -> Vec<Expr> {
    let mut found = None;
    f.visit(&mut |part| {
        let Expr::Call(function, arguments) = part else {
            return;
        };
        let choices = match function {
            _ if found.is_some() || !has_variable(part) => return,
            Function::If => part
                .unrestricted()
                .map_or_else(|| arguments[1..].to_vec(), |inner| vec![inner.clone()]),
            Function::Max | Function::Min => arguments.to_vec(),
            Function::Abs => vec![arguments[0].clone(), -arguments[0].clone()],
            Function::Sign | Function::Csgn => vec![Expr::number(1), Expr::number(-1)],
            _ => return,
        };
        found = Some((part, choices));
    });
    let Some((part, choices)) = found else {
        return vec![f.clone()];
    };
    let each = choices.iter().map(|choice| replaced(f, part, choice));
    each.flat_map(|piece| pieces(&piece))
        .take(MOST_PIECES)
        .collect()
}

/// The difference of two operands. Absolute values that are not those of real numbers are squared, as
/// they are when they are compared.
pub fn difference(left: Expr, right: Expr) -> Expr {
    let norm = |side: &Expr| match side {
        Expr::Call(Function::Abs, u) => Some(u[0].clone() * replaced(&u[0], &Expr::I, &-Expr::I)),
        _ => side.rational_value().map(|k| Expr::Number(k.square())),
    };
    let is_complex = [&left, &right]
        .iter()
        .any(|side| side.any(&|part| *part == Expr::I));
    let squared = || Some(Form::of(&(norm(&left)? - norm(&right)?), false)?.expr());
    is_complex
        .then(squared)
        .flatten()
        .unwrap_or_else(|| left - right)
}

/// The logarithm of the absolute value of `poly`, as a sum. `sign` tells that of each factor.
fn expanded_log(
    form: &Form,
    poly: &Poly,
    sign: &dyn Fn(&Expr) -> Option<Ordering>,
) -> Option<Expr> {
    let factored = poly.factor();
    let mut sum = Some(factored.number.abs())
        .filter(|number| *number != 1)
        .map_or(Expr::number(0), |number| log(Expr::number(number)));
    for (factor, power) in &factored.factors {
        let term = match form.sum(factor) {
            Expr::E => Expr::number(1),
            Expr::Call(Function::Exp, exponent) => exponent[0].clone(),
            other => log(if sign(&other)?.is_lt() { -other } else { other }),
        };
        sum = sum + Expr::number(*power) * term;
    }
    Some(sum)
}

/// For `a*exp(u) + b`, where `u` is transcendental: the logarithms of the sizes of the negative term
/// and of the positive one.
pub fn logarithms_of_binomial(
    form: &Form,
    sign: &dyn Fn(&Expr) -> Option<Ordering>,
) -> Option<[Expr; 2]> {
    let poly = &form.value.num;
    let is_nested = |&var: &_| matches!(form.name(var), Expr::Call(Function::Exp, u) if u[0].any(&|part| matches!(part, Expr::Call(..)) && has_variable(part)));
    let rest = poly.coefficient(poly.variables().rfind(is_nested)?, 0);
    let (top, mut terms) = (poly - &rest, Vec::new());
    for term in [&top, &rest] {
        let is_product = term
            .factor()
            .factors
            .iter()
            .all(|(factor, _)| factor.len() == 1 || !form.is_transcendental(factor));
        terms.push((
            sign(&form.sum(term)).filter(|_| is_product && !term.is_zero())?,
            expanded_log(form, term, sign)?,
        ));
    }
    terms.sort();
    let [(Ordering::Less, smaller), (Ordering::Greater, larger)] = &terms[..] else {
        return None;
    };
    Some([smaller.clone(), larger.clone()])
}

/// `f` without logarithms and inverse tangents of what has a pole close to `probe`, where it is right.
pub fn regular_near(f: &Expr, axis: &Axis, probe: &Rational) -> Expr {
    let (f, sign) = (
        f.map(&mut |part| regular_near(part, axis, probe)),
        |g: &Expr| axis.side(g, probe),
    );
    let Expr::Call(function, arguments) = &f else {
        return f;
    };
    let (u, form) = (&arguments[0], || Form::of(&arguments[0], true));
    let is_large =
        sign(&(u.clone().pow(Expr::number(2)) - Expr::number(10_000))) == Some(Ordering::Greater);
    let regular = match function {
        Function::Log if arguments.len() == 1 => form().and_then(|form| {
            Some(
                expanded_log(&form, &form.value.num, &sign)?
                    - expanded_log(&form, &form.value.den, &sign)?,
            )
        }),
        Function::Atan if is_large => sign(u).map(|side| {
            Expr::number((side as i32, 2)) * Expr::Pi
                - Expr::call(Function::Atan, Expr::number(1) / u.clone())
        }),
        _ => None,
    };
    regular.unwrap_or(f)
}
