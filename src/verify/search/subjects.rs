//! The places in a formula where it can jump or lose its value.

use crate::model::{Condition, Expr, Function, Kind, Relation, Scope};

/// A call, power or quotient, and the operand that decides how it behaves.
#[derive(Clone)]
pub struct Subject<'a> {
    pub node: &'a Expr,
    pub argument: &'a Expr,
}

impl Subject<'_> {
    /// Whether the node has a branch cut or a step, rather than only poles.
    pub fn is_branched(&self) -> bool {
        match self.node {
            Expr::Call(function, _) => function.has_cut(),
            Expr::Power(_, exponent) => !exponent.rational_value().is_some_and(|k| k.is_integer()),
            _ => false,
        }
    }
}

/// The distinct subjects in `exprs` whose argument is not a constant, smallest first.
pub fn subjects<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Subject<'a>> {
    let mut found = nodes(exprs);
    found.retain(|subject| has_variable(subject.argument) || has_variable(subject.node));
    found
}

/// Every distinct call, quotient, and power other than a natural one, smallest first.
pub fn nodes<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Subject<'a>> {
    let mut found = Vec::new();
    let mut note = |node: &'a Expr| match node {
        Expr::Power(_, k) if k.rational_value().is_some_and(|k| k.is_integer() && k >= 0) => {}
        Expr::Call(_, arguments) => found.push(Subject {
            node,
            argument: &arguments[0],
        }),
        Expr::Quotient(_, argument) | Expr::Power(argument, _) => {
            found.push(Subject { node, argument });
        }
        _ => {}
    };
    for expr in exprs {
        expr.visit(&mut note);
    }
    found.sort_by_cached_key(|subject| (size(subject.node), subject.node));
    found.dedup_by_key(|subject| subject.node);
    found
}

/// The number of nodes.
pub fn size(expr: &Expr) -> usize {
    1 + expr.children().into_iter().map(size).sum::<usize>()
}

pub fn has_variable(expr: &Expr) -> bool {
    expr.any(&|part| matches!(part, Expr::Variable(_)))
}

/// Whether `expr` has `exp`, a trigonometric or hyperbolic function, a symbolic power or a floor.
pub fn is_periodic(expr: &Expr) -> bool {
    use Function as F;
    expr.any(&|part| match part {
        Expr::Power(_, exponent) => has_variable(exponent),
        Expr::Call(F::Root, arguments) => has_variable(&arguments[1]),
        Expr::Call(function, _) => {
            let trigonometric = (F::Exp..=F::Csch).contains(function);
            (trigonometric || matches!(function, F::Floor | F::Ceil)) && has_variable(part)
        }
        _ => false,
    })
}

/// The comparisons that `exprs` make: in their tests, and between the arguments of `max` and `min`.
pub fn inner_comparisons<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<(Expr, Expr)> {
    let mut found = Vec::new();
    let mut note = |part: &Expr| match part {
        Expr::Test(condition) => found.extend(condition.comparisons()),
        Expr::Call(Function::Max | Function::Min, all) => {
            found.extend(
                (0..all.len().min(5))
                    .flat_map(|k| (0..k).map(move |j| (all[j].clone(), all[k].clone()))),
            );
        }
        _ => {}
    };
    exprs.into_iter().for_each(|expr| expr.visit(&mut note));
    found.retain(|(left, right)| left != right);
    found
}

pub fn compare(left: Expr, relation: Relation, right: impl Into<rug::Rational>) -> Condition {
    Condition::Compare(left, relation, Expr::number(right))
}

/// The number of real coordinates of a scope.
pub fn dimension(scope: &Scope) -> usize {
    let width = |kind| if kind == Kind::Complex { 2 } else { 1 };
    scope.variables.iter().map(|v| width(v.kind)).sum()
}

/// `expr` with `to` for each `from`. No `rootof` in it may bind a name of `to`.
pub fn replaced(expr: &Expr, from: &Expr, to: &Expr) -> Expr {
    match expr {
        _ if expr == from => to.clone(),
        Expr::RootOf { bound, .. } if from.mentions(bound) => expr.clone(),
        _ => expr.map(&mut |child| replaced(child, from, to)),
    }
}

/// `expr` with each `mod` written out.
pub fn with_floors(expr: &Expr) -> Expr {
    match expr.map(&mut with_floors) {
        Expr::Call(Function::Mod, arguments) => {
            let [a, b] = [0, 1].map(|k| arguments[k].clone());
            a.clone() - b.clone() * Expr::call(Function::Floor, a / b)
        }
        other => other,
    }
}
