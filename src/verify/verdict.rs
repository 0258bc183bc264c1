//! The only maker of verdicts: `holds` takes a proof, and `fails` a counterexample.
//!
//! Trusted. Whatever a failure shows is read back from its printed text and evaluated at its points.

use super::certify::{Counterexample, Status};
use super::prove::Proof;
use crate::model::{Claim, Condition, Failure, Outcome, Region, Verdict, Witness};

pub fn holds(claim: &Claim, proof: &Proof) -> Outcome {
    if proof.claim() != claim {
        return Verdict::internal_error("a proof is of another claim").into();
    }
    Outcome {
        vacuous: proof.is_vacuous(),
        ..Verdict::Holds.into()
    }
}

/// `None` if a point of `failure` could not be evaluated. `others` are further counterexamples, which
/// its region has to contain too.
pub fn fails(claim: &Claim, failure: Failure, others: &[Counterexample]) -> Option<Verdict> {
    match check(claim, &failure, others) {
        Ok(()) => Some(Verdict::Fails(failure.into())),
        Err(fault) => fault.map(Verdict::internal_error),
    }
}

/// A derivation holds if all its steps do, and fails wherever one of them does.
pub fn of_steps(steps: Vec<Outcome>) -> Outcome {
    let verdicts = || steps.iter().map(|step| &step.verdict);
    let failures: Vec<_> = verdicts().filter_map(Verdict::failure).collect();
    let open = verdicts().find(|verdict| matches!(verdict, Verdict::Unknown { .. }));
    let regions: Option<Vec<_>> = failures
        .iter()
        .map(|failure| failure.fails_where.clone())
        .collect();
    let verdict = match (&failures[..], open, regions) {
        _ if let Some(error) = verdicts().find(|verdict| verdict.is_internal_error()) => {
            error.clone()
        }
        ([], open, _) => open.cloned().unwrap_or(Verdict::Holds),
        ([only], None, _) => Verdict::Fails((*only).clone().into()),
        ([first, ..], None, Some(mut regions)) => {
            regions.dedup();
            let (condition, witness) = (Condition::any(regions), first.witness.clone());
            let failure = Failure {
                fails_where: Some(condition.clone()),
                exact: failures.iter().all(|failure| failure.exact),
                regions: vec![Region {
                    condition,
                    difference: None,
                    witness: witness.clone(),
                }],
                ..Failure::at(witness)
            };
            Verdict::Fails(failure.into())
        }
        ([first, ..], ..) => Verdict::Fails(Failure::at(first.witness.clone()).into()),
    };
    let audits = || steps.iter().filter_map(|step| step.audited);
    Outcome {
        vacuous: steps.iter().all(|step| step.vacuous),
        cells: steps.iter().map(|step| step.cells).sum(),
        audited: audits().min(),
        steps,
        ..verdict.into()
    }
}

fn check(
    claim: &Claim,
    failure: &Failure,
    others: &[Counterexample],
) -> Result<(), Option<&'static str>> {
    let certify = |point: &Witness| {
        let is_wrong = |status: &Status| *status != Status::Close;
        Counterexample::certify(claim, point)
            .map_err(|status| status.filter(is_wrong).map(|_| "a counterexample is none"))
    };
    let confirm = |truth: Option<bool>, fault| truth.ok_or(None)?.then_some(()).ok_or(Some(fault));
    let mut points = Vec::new();
    for region in &failure.regions {
        let point = certify(&region.witness)?;
        confirm(
            point.lies_in(&region.condition),
            "a region lacks its own counterexample",
        )?;
        let agrees = match &region.difference {
            Some(difference) => {
                point.status() == Status::Differs && point.may_differ_by(difference)
            }
            None => point.status() == Status::OnlyLeft || !claim.is_equation(),
        };
        confirm(Some(agrees), "a difference is wrong at its counterexample")?;
        points.push(point);
    }
    if !points.iter().any(|point| *point.point() == failure.witness) {
        points.push(certify(&failure.witness)?);
    }
    let is_checked =
        |whole: &&_| matches!(&failure.regions[..], [only] if only.condition == **whole);
    let Some(whole) = failure.fails_where.as_ref().or(failure.about.as_ref()) else {
        return Ok(());
    };
    let own = points.iter().skip(usize::from(is_checked(&whole)));
    let outside = own
        .chain(others)
        .any(|point| point.lies_in(whole) == Some(false));
    confirm(Some(!outside), "a counterexample lies outside the region")
}
