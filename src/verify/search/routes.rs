//! The ways to a proof beside one decomposition, and all ways together.

use super::calculus::{Calculus, needs_calculus};
use super::plan::Plan;
use super::points::{Candidates, Effort, find};
use super::reduction::Reduction;
use super::residues;
use crate::model::{Claim, Condition};
use crate::verify::certify::Status;
use crate::verify::prove::Proof;

pub type Route = fn(&Claim) -> Option<Proof>;

pub const ROUTES: [(&str, Route); 3] = [
    ("formal", formally),
    ("residues", residues::prove),
    ("calculus", by_calculus),
];

/// A formal proof cannot tell whether a claim is vacuous, so it is for those that plainly are not.
pub fn formally(claim: &Claim) -> Option<Proof> {
    let proof = [false, true]
        .into_iter()
        .filter(|_| claim.is_equation())
        .find_map(|thorough| Proof::formally(claim, thorough))?;
    let pool = Candidates::new(claim);
    let points = pool.random().take(200).chain(pool.simplest().take(200));
    find(claim, &Condition::TRUE, points, false, |status| {
        status == Status::Close
    })
    .map(|_| proof)
}

fn by_calculus(claim: &Claim) -> Option<Proof> {
    needs_calculus(claim)
        .then(|| in_subterms(claim).or_else(|| Calculus::default().prove(claim)))?
}

/// By calculus, with a variable for each subterm that both sides have.
pub fn in_subterms(claim: &Claim) -> Option<Proof> {
    let smaller = Reduction::abstracted(claim, false)?;
    Plan::new(&smaller.claim)
        .refute(Effort::Quick)
        .is_none()
        .then_some(())?;
    smaller.carry_over(&Calculus::default().prove(&smaller.claim)?, |lemma| {
        Plan::new(lemma).prove(false)
    })
}

/// A proof within limits, or by any strategy if `persistent`.
pub fn prove(plan: &Plan, persistent: bool) -> Option<Proof> {
    let wide = plan.claim.scope.variables.len() > 2;
    (wide.then(|| formally(plan.claim)).flatten())
        .or_else(|| plan.prove(false))
        .or_else(|| ROUTES.iter().find_map(|route| route.1(plan.claim)))
        .or_else(|| persistent.then(|| plan.prove(true))?)
}

/// The same, unless a counterexample is easy to find.
pub fn proves(claim: &Claim, persistent: bool) -> bool {
    let plan = Plan::new(claim);
    plan.refute(Effort::Quick).is_none() && prove(&plan, persistent).is_some()
}
