//! Decides claims: a pure function from claim to verdict.

mod abstraction;
mod assess;
mod corrections;
mod cuts;
mod diagnosis;
mod explore;
mod field;
mod functions;
mod numeric;
mod parameters;
mod plan;
mod region;
mod route;
mod semantics;
mod subjects;
mod symbolic;
#[cfg(test)]
mod tests;

use crate::model::{Claim, Correction, Cuts, Expr, Failure, Outcome, Scope};

/// Decides `claim`. This may not end, so each sound partial answer goes to `so_far` as soon as it
/// is known: a bare counterexample before its region, a verdict before its hints.
pub fn check(claim: &Claim, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    plan::Plan::new(claim).check(so_far)
}

/// Passes each verified correction of a failing claim to `found`, best first, until it returns
/// false. There is no `Weakest` for a claim that holds nowhere or whose region is not known.
pub fn corrections(claim: &Claim, failure: &Failure, found: &mut dyn FnMut(Correction) -> bool) {
    corrections::corrections(claim, failure, found);
}

/// The branch cuts of `expr`, or why they were not found.
pub fn cuts(scope: &Scope, expr: &Expr) -> Result<Cuts, String> {
    cuts::cuts(scope, expr)
}
