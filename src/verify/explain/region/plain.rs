//! Conditions in the words that a textbook would use.

use crate::model::{Condition, End, Expr, Function, Relation, Scope};
use crate::verify::meaning::is_real;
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
