//! Facts and claims that a decomposition proves, once other facts are granted.

use crate::model::{Claim, Condition, Expr, Relation};
use crate::verify::prove::{Fact, Implication, Instance, Mode, Proof};
use crate::verify::search::explore::Budget;
use crate::verify::search::plan::prove_in;
use crate::verify::search::reduction::Reduction;

pub fn positive(given: Vec<Condition>, f: Expr, strict: bool) -> Implication {
    let relation = if strict {
        Relation::Greater
    } else {
        Relation::GreaterEqual
    };
    Implication {
        given,
        then: Condition::Compare(f, relation, Expr::number(0)),
    }
}

/// By either model, within limits.
pub fn briefly(claim: &Claim) -> Option<Proof> {
    prove_in(claim, Mode::Polar, Budget::of(1500, Some(10)))
        .or_else(|| prove_in(claim, Mode::Cartesian, Budget::of(2500, Some(14))))
        .or_else(|| Proof::by_calcium(claim))
}

pub fn with_facts(claim: &Claim, instances: &[Instance]) -> Option<Proof> {
    let granted = Instance::granted(instances, claim)?;
    let without_waves = Reduction::without_waves(&granted)
        .filter(|_| !instances.is_empty() && claim.scope.variables.len() > 1);
    let proof =
        without_waves.and_then(|smaller| smaller.carry_over(&briefly(&smaller.claim)?, briefly));
    proof
        .or_else(|| briefly(&granted))?
        .discharged(claim, instances)
}

pub fn by_cells(goal: &Implication, instances: &[Instance]) -> Option<Fact> {
    Fact::by_cells(goal, &with_facts(&goal.denial(), instances)?)
}
