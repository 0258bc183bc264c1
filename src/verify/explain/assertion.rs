//! What a statement asserts: one claim, or a derivation, in basic functions.

use super::decide::decide;
use super::jumps::jumps;
use crate::model::{Assertion, Claim, Failure, Outcome, Verdict};
use crate::verify::search::plan::Plan;
use crate::verify::search::points::Effort;
use crate::verify::verdict;

pub const TOO_LARGE: &str = "its derivatives are too large when they are written out";

/// Decides `assertion`. This may not end, so each sound partial answer goes to `so_far` as soon as it
/// is known: a bare counterexample before its region, a verdict before its hints and warnings.
pub fn check(assertion: &Assertion, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    if let [claim] = &assertion.steps[..] {
        let mut outcome = check_claim(claim, so_far);
        if assertion.is_integral && outcome.is_settled() && outcome.verdict.failure().is_none() {
            so_far(&outcome);
            outcome.jumps = jumps(claim).unwrap_or_default();
        }
        return outcome;
    }
    // A step that is plainly wrong does not wait for a hard one before it.
    let glance = |step: &Claim| {
        let step = step.basic()?;
        let point = Plan::new(&step).refute(Effort::Quick)?.point().clone();
        verdict::fails(&step, Failure::at(point), &[])
    };
    let pending = || Verdict::unknown("a step was not decided");
    let mut outcomes: Vec<Outcome> = assertion
        .steps
        .iter()
        .map(|step| glance(step).unwrap_or_else(pending).into())
        .collect();
    so_far(&verdict::of_steps(outcomes.clone()));
    let mut order: Vec<_> = (0..outcomes.len()).collect();
    order.sort_by_key(|&k| outcomes[k].verdict.failure().is_none());
    for k in order {
        let mut tell = |outcome: &Outcome| {
            outcomes[k] = outcome.clone();
            so_far(&verdict::of_steps(outcomes.clone()));
        };
        let outcome = check_claim(&assertion.steps[k], &mut tell);
        tell(&outcome);
    }
    verdict::of_steps(outcomes)
}

fn check_claim(claim: &Claim, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    let Some(basic) = claim.basic() else {
        return Verdict::unknown(TOO_LARGE).into();
    };
    let [expanded, written] = [&basic, claim].map(|claim| claim.lhs.clone() - claim.rhs.clone());
    let as_written = |outcome: &Outcome| outcome.clone().with_difference(&expanded, &written);
    as_written(&decide(&basic, &mut |outcome| so_far(&as_written(outcome))))
}
