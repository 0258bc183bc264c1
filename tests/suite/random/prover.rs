//! Holds what each model of the prover says on its own against the evaluator.
//!
//! In `identic check` the search for counterexamples hides most false proofs.

use serde_json::Value as Json;

use super::claim::{Claim, Finding};
use super::evaluate::Point;
use super::judge::{Evidence, Judgement, at, require};
use super::number::{Arithmetic, Stop};
use super::points::Sampler;
use super::trace;

pub fn judge(claim: &Claim, report: &Json, evidence: &mut Evidence) -> Judgement {
    judge_models(claim, report, evidence).unwrap_or_else(Judgement::Wrong)
}

fn judge_models(
    claim: &Claim,
    report: &Json,
    evidence: &mut Evidence,
) -> Result<Judgement, String> {
    if let Some(Judgement::Wrong(fault)) = report["reason"].as_str().map(Judgement::unknown) {
        return Err(fault);
    }
    let models = report["models"].as_array().ok_or("there are no models")?;
    for model in models.iter().filter(|model| !model["trace"].is_null()) {
        let checked = trace::check(claim, &model["trace"], evidence);
        checked.map_err(|fault| format!("in the trace of {}, {fault}", model["model"]))?;
    }
    let saying = |field: &str| {
        let models = models.iter().filter(|model| model[field] == true);
        let names: Vec<_> = models.map(|model| model["model"].to_string()).collect();
        (!names.is_empty()).then(|| names.join(" and "))
    };
    let (holds, vacuous) = (saying("holds"), saying("vacuous"));
    if holds.is_none() && vacuous.is_none() {
        return Ok(Judgement::Unknown("no model proves it".into()));
    }
    let check = |point: &Point| -> Result<bool, Stop> {
        let finding = claim.finding(claim.place(point, Arithmetic::Judging))?;
        if let Some(models) = &vacuous {
            let is_met = matches!(finding, Finding::Gap(_));
            require(!is_met, &format!("it is vacuous by {models}, but applies"))?;
        }
        if let Some(models) = &holds {
            require(
                !finding.is_failure(),
                &format!("it holds by {models}, but fails"),
            )?;
        }
        Ok(!matches!(finding, Finding::Silent))
    };
    let mut sampler = Sampler::new(claim);
    for point in [sampler.generic(), sampler.special(&[], &[])].concat() {
        match at(&point, check(&point))? {
            None => evidence.refused_points += 1,
            Some(applies) => evidence.points += usize::from(applies),
        }
    }
    Ok(if vacuous.is_some() {
        Judgement::Vacuous
    } else {
        Judgement::Holds
    })
}
