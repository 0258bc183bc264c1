//! When the cut from the table is known to have no removable part.

use super::point::{Point, complex};
use super::table::varies;
use crate::model::{Expr, Function, Kind, Scope};

fn is_rational_function(expr: &Expr) -> bool {
    match expr {
        _ if !varies(expr) => true,
        Expr::Power(base, exponent) => {
            exponent.rational_value().is_some_and(|k| k.is_integer()) && is_rational_function(base)
        }
        Expr::Call(..) | Expr::RootOf { .. } => false,
        _ => expr.children().into_iter().all(is_rational_function),
    }
}

fn general_point(scope: &Scope, seed: usize) -> Point {
    let part = |k: usize| (k * k + seed, 7 * k + 11);
    let value = |k: usize| complex(part(2 * k + 1), part(2 * k + 2));
    let names = scope.variables.iter().map(|variable| variable.name.clone());
    Point {
        values: names.zip((0..).map(value)).collect(),
        closeness: 0,
    }
}

/// Whether `expr` is a function that jumps all along its cut, of an argument that gets across the
/// cut wherever it meets it. A rational function that is not constant does, being an open map.
pub fn jumps_throughout(scope: &Scope, expr: &Expr) -> bool {
    let [here, there] = [2, 5].map(|seed| general_point(scope, seed));
    let is_fractional = |exponent: Expr| {
        let sine = Expr::call(Function::Sin, Expr::Pi * exponent);
        here.is_apart_from_zero(&sine)
    };
    let operands = expr.children();
    let Some((argument, others)) = operands.split_first() else {
        return false;
    };
    let jumps = match expr {
        Expr::Power(..) => is_fractional(others[0].clone()),
        Expr::Call(Function::Root, _) => is_fractional(Expr::number(1) / others[0].clone()),
        // Its arguments cannot leave the real line.
        Expr::Call(Function::Atan2, _) => false,
        Expr::Call(function, _) => function.has_cut(),
        _ => false,
    };
    let moves = || match [&here, &there].map(|point| point.ball(argument)) {
        [Ok(a), Ok(b)] => !(&a - &b).contains_zero(),
        _ => false,
    };
    jumps
        && scope.variables.iter().all(|own| own.kind != Kind::Integer)
        && !others.iter().any(|other| varies(other))
        && is_rational_function(argument)
        && moves()
        && here.ball(expr).is_ok()
}
