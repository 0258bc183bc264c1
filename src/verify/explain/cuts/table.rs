//! The cut and the branch points of one call, in terms of its argument.

use super::point::Point;
use crate::model::{Condition, Expr, Function, Relation, Scope, is_real};
use crate::polynomial::degenerate;
use crate::verify::search::subjects::{Subject, compare, subjects};

/// Whether `expr` has a free variable.
pub fn varies(expr: &Expr) -> bool {
    expr.any(&|part| matches!(part, Expr::Variable(name) if expr.mentions(name)))
}

/// The parts of `expr` that can jump. An indexed root is its own argument.
pub fn branched(expr: &Expr) -> Vec<Subject<'_>> {
    let mut found = subjects([expr]);
    found.retain(Subject::is_branched);
    expr.visit(&mut |node| {
        if matches!(node, Expr::RootOf { .. }) && found.iter().all(|known| known.node != node) {
            let argument = node;
            found.push(Subject { node, argument });
        }
    });
    found.retain(|subject| varies(subject.node));
    found
}

/// Where the condition of an `if` may change its truth.
pub fn switches(expr: &Expr, scope: &Scope) -> Vec<Condition> {
    let mut found = Vec::new();
    expr.visit(&mut |part| {
        if let Expr::Call(Function::If, arguments) = part
            && let (Expr::Test(condition), None) = (&arguments[0], part.unrestricted())
        {
            let is_equation = matches!(**condition, Condition::Compare(_, relation, _) if !relation.is_ordering());
            found.extend(condition.comparisons().into_iter().filter(|(left, right)| varies(left) || varies(right)).map(|(left, right)| {
                match is_equation || is_real(&left, scope) && is_real(&right, scope) {
                    true => Condition::Compare(left, Relation::Equal, right),
                    false => compare(Expr::call(Function::Im, left - right), Relation::Equal, 0),
                }
            }));
        }
    });
    found.dedup();
    found
}

fn vanishes(expr: &Expr) -> Condition {
    match expr {
        _ if expr.is_zero() => Condition::TRUE,
        _ if !varies(expr) && Point::default().is_apart_from_zero(expr) => Condition::FALSE,
        _ => compare(expr.clone(), Relation::Equal, 0),
    }
}

/// Where the call may jump.
pub fn cut(subject: &Subject) -> Condition {
    use {Function as F, Relation as R};
    let g = subject.argument.clone();
    let of = |function| Expr::call(function, g.clone());
    let beyond = |value: Expr| {
        Condition::any([
            compare(value.clone(), R::Less, -1),
            compare(value, R::Greater, 1),
        ])
    };
    let within = |value: Expr| {
        Condition::all([
            Condition::Compare(Expr::number(-1), R::Less, value.clone()),
            compare(value, R::Less, 1),
        ])
    };
    let imaginary = |rest| Condition::all([compare(of(F::Re), R::Equal, 0), rest]);
    let whole = |part| Condition::Compare(of(part), R::Equal, Expr::call(F::Floor, of(part)));
    let negative = |g: &Expr| match varies(g) {
        true => compare(g.clone(), R::Less, 0),
        false => Condition::FALSE,
    };
    let (function, arguments) = match subject.node {
        Expr::Call(function, arguments) => (function, arguments),
        Expr::RootOf {
            polynomial, bound, ..
        } => return degenerate(polynomial, bound),
        // `0^0` is 1, and `0^w` is 0 beside it.
        Expr::Power(_, exponent) if varies(exponent) => {
            let mut zeros = vec![vanishes(&g), vanishes(exponent)];
            zeros.dedup();
            return Condition::any([negative(&g), Condition::all(zeros)]);
        }
        _ => return negative(&g),
    };
    match function {
        F::Asin | F::Acos | F::Atanh => beyond(g),
        F::Asec | F::Acsc | F::Acoth => within(g),
        F::Atan | F::Asinh => imaginary(beyond(of(F::Im))),
        F::Acot | F::Acsch => imaginary(within(of(F::Im))),
        F::Acosh => compare(g, R::Less, 1),
        F::Asech => Condition::any([compare(g.clone(), R::Less, 0), compare(g, R::Greater, 1)]),
        F::Atan2 => Condition::all([
            compare(g, R::Equal, 0),
            compare(arguments[1].clone(), R::Less, 0),
        ]),
        F::Sign => compare(g, R::Equal, 0),
        F::Csgn => compare(of(F::Re), R::Equal, 0),
        F::Floor | F::Ceil => Condition::any([whole(F::Re), whole(F::Im)]),
        F::Unwind => compare(Expr::call(F::Cos, of(F::Im)), R::Equal, -1),
        F::Log => Condition::any(arguments.iter().map(negative)),
        _ => negative(&g),
    }
}

/// Where the argument is at a finite end of the function's cut.
pub fn branch_points(subject: &Subject) -> Vec<Condition> {
    use Function as F;
    let (zero, one) = (Expr::number(0), Expr::number(1));
    let values = match subject.node {
        Expr::Call(F::Asin | F::Acos | F::Atanh | F::Acosh | F::Acoth, _) => {
            vec![-one.clone(), one]
        }
        Expr::Call(F::Asec | F::Acsc | F::Asech, _) => vec![-one.clone(), zero, one],
        Expr::Call(F::Atan | F::Asinh | F::Acot, _) => vec![-Expr::I, Expr::I],
        Expr::Call(F::Acsch, _) => vec![-Expr::I, zero, Expr::I],
        Expr::Call(F::Sqrt | F::Cbrt | F::Root | F::Log | F::Arg, _) | Expr::Power(..) => {
            vec![zero]
        }
        _ => Vec::new(),
    };
    let at = |value| Condition::Compare(subject.argument.clone(), Relation::Equal, value);
    values
        .into_iter()
        .filter(|_| varies(subject.argument))
        .map(at)
        .collect()
}

/// `condition` with both sides squared wherever an absolute value is compared with a number.
pub fn without_abs(condition: &Condition) -> Condition {
    match condition {
        Condition::Compare(Expr::Call(Function::Abs, inner), relation, Expr::Number(bound))
            if *bound >= 0 =>
        {
            let square = inner[0].clone() * Expr::call(Function::Conj, inner[0].clone());
            compare(square, *relation, bound.clone().square())
        }
        Condition::Not(inner) => !without_abs(inner),
        Condition::And(parts) => Condition::all(parts.iter().map(without_abs)),
        Condition::Or(parts) => Condition::any(parts.iter().map(without_abs)),
        other => other.clone(),
    }
}
