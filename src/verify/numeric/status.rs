//! The certified status of a claim at a point.

use super::{Balls, Calcium};
use crate::model::{Claim, Condition, Relation, Witness};
use crate::verify::field::{Field, Step, defined};
use crate::verify::semantics::Evaluator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    /// The condition is false, or neither side is defined.
    Excluded,
    OnlyLeft,
    OnlyRight,
    /// Both sides are defined and were not told apart. They need not be equal.
    Close,
    Differs,
}

impl Status {
    pub fn refutes(self, claim: &Claim) -> bool {
        self == Self::Differs || claim.rewrite && self == Self::OnlyLeft
    }
}

fn status_in<F: Field>(field: &mut F, claim: &Claim, within: &Condition) -> Step<Status> {
    let real_values = claim.scope.real_values;
    let mut at = Evaluator { field, real_values };
    if !at.truth(within)? || !at.truth(&claim.condition)? {
        return Ok(Status::Excluded);
    }
    Ok(
        match (
            defined(at.value(&claim.lhs))?,
            defined(at.value(&claim.rhs))?,
        ) {
            (Some(lhs), Some(rhs)) => {
                let gap = at.field.sub(&lhs, &rhs);
                if at.field.is_zero(&gap) == Ok(false) {
                    Status::Differs
                } else {
                    Status::Close
                }
            }
            (Some(_), None) => Status::OnlyLeft,
            (None, Some(_)) => Status::OnlyRight,
            (None, None) => Status::Excluded,
        },
    )
}

/// The status by balls alone, with `within` joined to the condition; `None` if they cannot tell.
pub fn status(claim: &Claim, within: &Condition, point: &Witness) -> Option<Status> {
    status_at(claim, within, point, 128)
}

/// The same at a precision of `bits`.
pub fn status_at(claim: &Claim, within: &Condition, point: &Witness, bits: u32) -> Option<Status> {
    status_in(&mut Balls::new(point, bits), claim, within).ok()
}

/// The same by Calcium.
pub fn status_exactly(claim: &Claim, within: &Condition, point: &Witness) -> Option<Status> {
    status_in(&mut Calcium(point), claim, within).ok()
}

/// The same, but sides count as close only if they are so at a far higher precision too.
pub fn status_precisely(claim: &Claim, within: &Condition, point: &Witness) -> Option<Status> {
    match status(claim, within, point)? {
        Status::Close => status_at(claim, within, point, 4096),
        other => Some(other),
    }
}

/// Whether a claim without variables has equal sides, by Calcium.
pub fn is_constant_identity(claim: &Claim) -> bool {
    let point = Witness::new();
    let mut at = Evaluator {
        field: &mut Calcium(&point),
        real_values: claim.scope.real_values,
    };
    claim.scope.variables.is_empty()
        && at.truth(&claim.condition) == Ok(true)
        && at.truth(&Condition::Compare(
            claim.lhs.clone(),
            Relation::Equal,
            claim.rhs.clone(),
        )) == Ok(true)
}
