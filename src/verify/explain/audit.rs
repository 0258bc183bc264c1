//! Proves what a failure says again, from its printed text alone.

use crate::model::{Assertion, Claim, Condition, Failure, Outcome, Region, Verdict};
use crate::verify::search::plan::Plan;
use crate::verify::search::points::Effort;
use crate::verify::search::routes::prove;
use crate::verify::verdict;

/// `outcome` with the result of an audit of its region, if it has one. Until that has ended,
/// `so_far` is told that it is not confirmed.
pub fn audit(assertion: &Assertion, outcome: Outcome, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    if let [claim] = &assertion.steps[..] {
        return audit_claim(claim, outcome, so_far);
    }
    so_far(&outcome.clone().unaudited());
    let steps = assertion.steps.iter().zip(outcome.steps);
    verdict::of_steps(
        steps
            .map(|(step, outcome)| audit_claim(step, outcome, &mut |_| {}))
            .collect(),
    )
}

fn audit_claim(claim: &Claim, outcome: Outcome, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    let mut outcome = outcome.unaudited();
    let Some(consequences) = outcome
        .verdict
        .failure()
        .and_then(|failure| consequences(claim, failure))
    else {
        return outcome;
    };
    so_far(&outcome);
    let plans: Vec<_> = consequences.iter().map(Plan::new).collect();
    let is_refuted = |effort| plans.iter().any(|plan| plan.refute(effort).is_some());
    let refuted = is_refuted(Effort::Quick);
    let proved = !refuted && plans.iter().all(|plan| prove(plan, false).is_some());
    if refuted || !proved && is_refuted(Effort::Thorough) {
        return Verdict::internal_error(
            "the audit found a point at which the region or a difference is wrong",
        )
        .into();
    }
    outcome.audited = Some(proved || plans.iter().all(|plan| plan.prove(true).is_some()));
    outcome
}

/// The claim outside the region, and in each part of it the claim with the difference added.
fn consequences(claim: &Claim, failure: &Failure) -> Option<Vec<Claim>> {
    let within = |condition: &Condition| Some(claim.within(&condition.reread(&claim.scope)?));
    let mut all = vec![within(
        &!failure.fails_where.clone().or(failure.about.clone())?,
    )?];
    for Region {
        condition,
        difference,
        ..
    } in &failure.regions
    {
        let verbatim = claim.lhs.clone() - claim.rhs.clone();
        if let Some(difference) = difference
            .as_ref()
            .filter(|difference| **difference != verbatim)
        {
            let rhs = claim.rhs.clone() + difference.reread(&claim.scope)?;
            all.push(Claim {
                rhs,
                rewrite: false,
                ..within(condition)?
            });
        }
    }
    all.iter().map(Claim::basic).collect()
}
