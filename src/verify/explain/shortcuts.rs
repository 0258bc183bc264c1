//! Answers that come from other means than one decomposition of the claim.

use super::guessed::{Line, Residues, almost_everywhere, off_integers};
use crate::model::{Claim, Failure, Witness};
use crate::verify::prove::Proof;
use crate::verify::search::calculus::{Calculus, needs_calculus};
use crate::verify::search::plan::Plan;
use crate::verify::search::residues;
use crate::verify::search::routes::{formally, in_subterms};
use crate::verify::search::subjects::{dimension, size};

pub enum Answer {
    Proof(Proof),
    /// With its region, or else only a point.
    Failure(Failure),
    /// Why the claim stays open.
    Doubt(String),
}

/// Tries the means that suit `claim`: if `early` those that are better than a decomposition, and
/// otherwise the rest. `point` is a counterexample.
pub fn answer(plan: &Plan, point: Option<&Witness>, early: bool) -> Option<Answer> {
    let claim = plan.claim;
    let is_large = size(&claim.lhs) + size(&claim.rhs) > 80 || dimension(&claim.scope) > 6;
    let compares = !claim.is_equation() || claim.is_inference();
    let by_form = || match point {
        None => formally(claim).map(Answer::Proof),
        Some(_) if early && dimension(&claim.scope) <= 2 => None,
        Some(point) => almost_everywhere(claim, point).map(Answer::Failure),
    };
    let by_residues = || match point {
        None if let Some(proof) = residues::prove(claim) => Some(Answer::Proof(proof)),
        _ => Residues::of(claim)?.failure().map(Answer::Failure),
    };
    ((is_large == early || !early && point.is_some())
        .then(by_form)
        .flatten())
    .or_else(|| (residues::has_mod(claim) == early).then(by_residues)?)
    .or_else(|| off_integers(claim, point.filter(|_| early)?).map(Answer::Failure))
    .or_else(|| {
        (compares == early && needs_calculus(claim))
            .then(|| by_calculus(plan, point.is_some(), early))?
    })
}

fn by_calculus(plan: &Plan, refuted: bool, early: bool) -> Option<Answer> {
    let (claim, mut calculus): (&Claim, _) = (plan.claim, Calculus::default());
    let plainly = || early.then(|| plan.prove(false))?;
    if let Some(proof) = (!refuted)
        .then(|| plainly().or_else(|| in_subterms(claim)))
        .flatten()
    {
        return Some(Answer::Proof(proof));
    }
    let line = Line::of(claim);
    if let Some(point) = line.as_ref().and_then(Line::witness) {
        return Some(Answer::Failure(
            line?
                .failure(&mut calculus)
                .unwrap_or_else(|| Failure::at(point)),
        ));
    }
    let doubt = || {
        let places = line?.doubts()?.in_decimals();
        Some(Answer::Doubt(format!(
            "it may fail about where {places}, and no formula was found for such a point"
        )))
    };
    (!refuted).then(|| calculus.prove(claim).map(Answer::Proof).or_else(doubt))?
}
