//! Conditions on the arguments in the definition of `atanh`, as quick fixes write them.

use crate::model::{Expr, Function};

/// `g`, and whether the term is negated, for a term `arg(1 + g)`.
fn beside_one(term: &Expr) -> Option<(bool, &Expr)> {
    let negated = matches!(term, Expr::Neg(_));
    match if negated { term.children()[0] } else { term } {
        Expr::Call(Function::Arg, inner) => match &inner[0] {
            Expr::Sum(parts) if parts.len() == 2 && parts[0] == Expr::number(1) => {
                Some((negated, &parts[1]))
            }
            _ => None,
        },
        _ => None,
    }
}

/// A sum with each `arg(1 + g) - arg(1 - g)` written as `2*im(atanh(g))`. A condition then shares its
/// one logarithm with the inverse tangents of the claim. `changes` gets each new term with the old.
pub fn with_tangents(expr: &Expr, changes: &mut Vec<(Expr, Expr)>) -> Expr {
    let Expr::Sum(terms) = expr else {
        return expr.clone();
    };
    let mut terms = terms.to_vec();
    for k in (1..terms.len()).rev() {
        if let (Some((first, g)), Some((second, minus))) =
            (beside_one(&terms[k - 1]), terms.get(k).and_then(beside_one))
            && first != second
            && *minus == -g.clone()
            && has_one_variable(g)
        {
            let part = Expr::call(Function::Im, Expr::call(Function::Atanh, g.clone()));
            let twice = Expr::number(if first { -2 } else { 2 }) * part;
            let old = Expr::sum(terms.splice(k - 1..=k, [twice.clone()]).collect());
            changes.push((twice, old));
        }
    }
    Expr::sum(terms)
}

/// The change has to be proved, which is only quick in the plane.
fn has_one_variable(expr: &Expr) -> bool {
    let mut variables = std::collections::BTreeSet::new();
    expr.visit(&mut |part| variables.extend(matches!(part, Expr::Variable(_)).then_some(part)));
    variables.len() == 1
}
