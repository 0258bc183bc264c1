//! Rational parameters for variables that stand both in an inverse function and in its root.
//!
//! With `t = i*z + sqrt(1 - z^2)`, both `z` and that root are rational in `t`, and `asin(z)` is
//! `-i*log(t)`. An addition formula then has no roots left, and is a product law in the parameters.

use super::subjects::replaced;
use crate::model::{Claim, Condition, Expr, Function, Kind, parse_condition, parse_expression};

/// A one-to-one map from the plane of `z` onto a set of `t`.
struct Curve {
    functions: &'static [Function],
    parameter: &'static str,
    /// The values that `t` takes.
    range: &'static str,
    variable: &'static str,
    /// Radicands, each with its principal square root.
    roots: &'static [[&'static str; 2]],
}

const RIGHT_HALF: &str = "-pi/2 < arg(t) < pi/2 \
    or (arg(t) = pi/2 and log(abs(t)) >= 0) or (arg(t) = -pi/2 and log(abs(t)) <= 0)";

const CURVES: [Curve; 3] = [
    Curve {
        functions: &[Function::Asin, Function::Acos],
        parameter: "i*z + sqrt(1 - z^2)",
        range: RIGHT_HALF,
        variable: "(t - 1/t)/(2*i)",
        roots: &[["1 - z^2", "(t + 1/t)/2"]],
    },
    Curve {
        functions: &[Function::Asinh],
        parameter: "z + sqrt(z^2 + 1)",
        range: RIGHT_HALF,
        variable: "(t - 1/t)/2",
        roots: &[["z^2 + 1", "(t + 1/t)/2"]],
    },
    Curve {
        functions: &[Function::Acosh],
        parameter: "sqrt((z + 1)/2) + sqrt((z - 1)/2)",
        range: "-pi/2 < arg(t) <= pi/2 and (log(abs(t)) > 0 or (log(abs(t)) = 0 and arg(t) >= 0))",
        variable: "(t^2 + 1/t^2)/2",
        roots: &[
            ["z + 1", "(t + 1/t)/sqrt(2)"],
            ["z - 1", "(t - 1/t)/sqrt(2)"],
            // These come back in the condition that mends a claim.
            ["(z + 1)/2", "(t + 1/t)/2"],
            ["(z - 1)/2", "(t - 1/t)/2"],
        ],
    },
];

/// What stands for one variable.
pub struct Parameter {
    /// Terms of the claim, each with its value in the parameter. The variable comes last.
    pub images: Vec<(Expr, Expr)>,
    /// The parameter in terms of the variable.
    pub meaning: Expr,
    pub range: Condition,
}

/// The parameter `fresh` for the complex `variable`, if the claim has a curve's function and root.
pub fn parameter(claim: &Claim, variable: &Expr, fresh: &Expr) -> Option<Parameter> {
    let rename = |expr: &Expr| {
        let expr = replaced(expr, &Expr::variable("t"), fresh);
        replaced(&expr, &Expr::variable("z"), variable)
    };
    let read = |text| rename(&parse_expression(text, Kind::Complex).expect("it parses").1);
    let sides = [&claim.lhs, &claim.rhs];
    let curve = CURVES.iter().find(|curve| {
        let is_call = |expr: &Expr| {
            matches!(expr, Expr::Call(f, inner) if curve.functions.contains(f) && inner[0] == *variable)
        };
        sides.iter().any(|side| side.any(&is_call))
    })?;
    let in_root = |expr: &Expr| radicand_of(expr).is_some_and(|own| own.any(&|e| e == variable));
    if !sides.iter().any(|side| side.any(&in_root)) {
        return None;
    }
    let mut images = Vec::new();
    for [radicand, root] in curve.roots.iter().map(|pair| pair.map(read)) {
        for expr in claim.expressions() {
            expr.visit(&mut |part| {
                if radicand_of(part).is_some_and(|own| terms(own) == terms(&radicand)) {
                    images.push((part.clone(), root.clone()));
                }
            });
        }
    }
    images.push((variable.clone(), read(curve.variable)));
    let (_, range) = parse_condition(curve.range, Kind::Complex).expect("it parses");
    Some(Parameter {
        images,
        meaning: read(curve.parameter),
        range: range.map(&mut |expr| rename(expr)),
    })
}

fn radicand_of(expr: &Expr) -> Option<&Expr> {
    let is_half = |k: &Expr| k.rational_value().is_some_and(|k| k * 2u8 == 1);
    match expr {
        Expr::Call(Function::Sqrt, arguments) => Some(&arguments[0]),
        Expr::Power(base, exponent) if is_half(exponent) => Some(base),
        _ => None,
    }
}

/// The terms of a sum, in an order that does not depend on how it was written.
fn terms(expr: &Expr) -> Vec<&Expr> {
    let mut terms = match expr {
        Expr::Sum(_) => expr.children(),
        _ => vec![expr],
    };
    terms.sort();
    terms
}
