//! Conditions in the words that a textbook would use.

use crate::model::{Claim, Condition, End, Expr, Function, Relation, Scope, is_real, is_total};
use crate::verify::search::subjects::{has_variable, nodes};

/// `condition` with each comparison of `unwind(i*x)` with 0 as one of `x` with `pi`.
pub fn plainly(condition: &Condition, scope: &Scope) -> Condition {
    let each =
        |parts: &[Condition]| -> Vec<_> { parts.iter().map(|part| plainly(part, scope)).collect() };
    match condition {
        Condition::And(parts) => Condition::all(each(parts)),
        Condition::Or(parts) => Condition::any(each(parts)),
        Condition::Compare(Expr::Call(Function::Unwind, inner), relation, zero)
            if zero.is_zero() =>
        {
            // `!=` is false where its operand is undefined, and `not in` is true.
            let is_total = |x: &Expr| nodes([x]).iter().all(|node| !has_variable(node.argument));
            without_i(&inner[0])
                .filter(|x| is_real(x, scope) && is_total(x))
                .map_or_else(|| condition.clone(), |x| against_pi(x, *relation))
        }
        _ => condition.clone(),
    }
}

/// `not condition`, without the word where that is possible.
fn opposite(condition: &Condition, scope: &Scope) -> Condition {
    let is_plain = |relation: Relation, operand: &Expr| {
        is_total(operand) && (!relation.is_ordering() || is_real(operand, scope))
    };
    match condition {
        Condition::Compare(left, relation, right)
            if is_plain(*relation, left) && is_plain(*relation, right) =>
        {
            Condition::Compare(left.clone(), relation.negated(), right.clone())
        }
        Condition::And(parts) => Condition::any(parts.iter().map(|part| opposite(part, scope))),
        Condition::Or(parts) => Condition::all(parts.iter().map(|part| opposite(part, scope))),
        other => !other.clone(),
    }
}

/// The region in which an inequality or an inference fails, in the claim's own words if it only says
/// that at more length. For the latter, it may be the part with this `difference`.
pub fn or_restated(region: Condition, claim: &Claim, difference: Option<&Expr>) -> Condition {
    let scope = &claim.scope;
    let spelt = |condition: &Condition| {
        Condition::all(condition.conjuncts().iter().map(|part| match part {
            Condition::Not(inner) => opposite(inner, scope),
            other => other.clone(),
        }))
    };
    let only = |a: &Condition, b: &Condition| Condition::all([spelt(a), opposite(b, scope)]);
    let restated = match (
        &claim.lhs,
        &claim.rhs,
        difference.and_then(Expr::rational_value),
    ) {
        (Expr::Test(a), Expr::Test(b), Some(difference)) => {
            if difference > 0 {
                only(a, b)
            } else {
                only(b, a)
            }
        }
        (Expr::Test(a), Expr::Test(b), None) if difference.is_none() => {
            Condition::any([only(a, b), only(b, a)])
        }
        _ if claim.is_equation() => return region,
        (lhs, rhs, _)
            if !claim.relation.is_ordering() || is_real(lhs, scope) && is_real(rhs, scope) =>
        {
            Condition::Compare(lhs.clone(), claim.relation.negated(), rhs.clone())
        }
        _ => !claim.comparison(),
    };
    if 4 * restated.to_string().len() < 3 * region.to_string().len() {
        restated
    } else {
        region
    }
}

fn without_i(expr: &Expr) -> Option<Expr> {
    match expr {
        Expr::Neg(inner) => Some(-without_i(inner)?),
        Expr::Quotient(top, bottom) => Some(without_i(top)? / (**bottom).clone()),
        Expr::Product(factors) => {
            let mut factors = factors.to_vec();
            factors.remove(factors.iter().position(|factor| *factor == Expr::I)?);
            Some(Expr::product(factors))
        }
        _ => None,
    }
}

fn against_pi(x: Expr, relation: Relation) -> Condition {
    let end = |value, closed| Some(End { value, closed });
    let with = |relation, mark| Condition::Compare(x.clone(), relation, mark);
    match relation {
        Relation::Less => with(Relation::LessEqual, -Expr::Pi),
        Relation::GreaterEqual => with(Relation::Greater, -Expr::Pi),
        Relation::Greater | Relation::LessEqual => with(relation, Expr::Pi),
        Relation::Equal => Condition::all([
            Condition::Compare(-Expr::Pi, Relation::Less, x.clone()),
            with(Relation::LessEqual, Expr::Pi),
        ]),
        Relation::NotEqual => !Condition::In(x, end(-Expr::Pi, false), end(Expr::Pi, true)),
    }
}
