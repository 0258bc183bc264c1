//! Moves one variable of a point so that an expression takes a given value.

use super::estimate::enclose;
use super::gaussian;
use super::simplify::{is_root_of_negative, simplified, with_short_calls};
use super::solve::{Solver, UNKNOWN, substituted};
use crate::model::{Expr, Function, Kind, Scope, Witness};
use crate::verify::search::subjects::replaced;
use crate::verify::search::subjects::size;

/// Larger expressions are not solved, and larger solutions are not proposed.
const LARGEST_EQUATION: usize = 200;
const LARGEST_VALUE: usize = 40;

/// `expr` with the values of `point` put in.
pub fn at(expr: &Expr, point: &Witness) -> Expr {
    let put = |expr, (name, value): &(std::sync::Arc<str>, Expr)| substituted(&expr, name, value);
    point.iter().fold(expr.clone(), put)
}

/// `point` with `value` for variable `k`.
pub fn with_value(point: &Witness, k: usize, value: Expr) -> Witness {
    let mut moved = point.clone();
    moved[k].1 = value;
    moved
}

/// Points where `expr` is likely to be `level`, which differ from `point` only in variable `k`.
/// An integer variable goes to the integers beside a solution.
pub fn moves(scope: &Scope, point: &Witness, k: usize, expr: &Expr, level: &Expr) -> Vec<Witness> {
    let ((name, start), real_values) = (&point[k], scope.real_values);
    if !expr.mentions(name) || size(expr) > LARGEST_EQUATION {
        return Vec::new();
    }
    let unknown = Expr::variable(UNKNOWN);
    let solve = |expr: &Expr, start: Expr| {
        let expr = with_short_calls(&at(expr, point), real_values);
        Solver { start, real_values }.solve(&expr, level)
    };
    let expr = substituted(expr, name, &unknown);
    let mut values = solve(&expr, start.clone());
    let kind = scope.variables[k].kind;
    let takes_parts = |part: &Expr| {
        use Function as F;
        matches!(part, Expr::Call(F::Re | F::Im | F::Conj, _)) && part.mentions(UNKNOWN)
    };
    if values.is_empty() && kind == Kind::Complex && expr.any(&takes_parts) {
        values = by_parts(&expr, start, solve);
    }
    let values = values.into_iter().flat_map(|value| of_kind(value, kind));
    let values = values.filter(|value| size(value) <= LARGEST_VALUE);
    values.map(|value| with_value(point, k, value)).collect()
}

/// Solutions for the real part of the unknown with the imaginary part fixed, and the reverse.
fn by_parts(expr: &Expr, start: &Expr, solve: impl Fn(&Expr, Expr) -> Vec<Expr>) -> Vec<Expr> {
    let (unknown, whole) = (Expr::variable(UNKNOWN), Expr::variable("??"));
    let functions = [Function::Re, Function::Im];
    let fixed = functions.map(|part| Expr::call(part, start.clone()));
    let along = |free: usize| {
        let parts = |value: &Expr| {
            let mut parts = fixed.clone();
            parts[free] = value.clone();
            parts
        };
        let [re, im] = parts(&unknown);
        let forms = [
            (Expr::call(Function::Re, whole.clone()), re.clone()),
            (Expr::call(Function::Im, whole.clone()), im.clone()),
            (
                Expr::call(Function::Conj, whole.clone()),
                gaussian(re.clone(), -im.clone()),
            ),
            (whole.clone(), gaussian(re, im)),
        ];
        let expr = substituted(expr, UNKNOWN, &whole);
        let expr = (forms.iter()).fold(expr, |expr, (from, to)| replaced(&expr, from, to));
        let values = solve(&expr, fixed[free].clone()).into_iter();
        let real = values.flat_map(|value| of_kind(value, Kind::Real));
        let joined = real
            .map(|value| parts(&value))
            .map(|[re, im]| gaussian(re, im));
        joined
            .filter_map(|z| simplified(&z, false))
            .collect::<Vec<_>>()
    };
    [0, 1].into_iter().flat_map(along).collect()
}

/// What a variable of `kind` can take for `value`. It must not have two meanings.
fn of_kind(value: Expr, kind: Kind) -> Vec<Expr> {
    let Some(ball) = enclose(&value, false).filter(|_| !value.any(&is_root_of_negative)) else {
        return Vec::new();
    };
    match kind {
        Kind::Real | Kind::Integer if enclose(&value, true).is_none() => Vec::new(),
        Kind::Real | Kind::Complex => vec![value],
        Kind::Integer => {
            let beside = || ball.floor().map(|k| vec![k.clone(), k + 1]);
            let integers = ball.unique_integer().map(|k| vec![k]).or_else(beside);
            let integers = integers.into_iter().flatten().map(Expr::number);
            integers.filter_map(|k| simplified(&k, false)).collect()
        }
    }
}
