//! Each model of the prover on its own, with no search for counterexamples, for tests.

use super::trace::trace;
use crate::model::{Claim, ModelReport};
use crate::verify::search::explore::Budget;
use crate::verify::search::plan::{Form, Plan, Strategy};
use crate::verify::search::routes::ROUTES;

/// Passes the report of each model that suits `claim` to `found`. A `traced` one has the steps of the
/// models in the claim's own variables.
pub fn prove_alone(claim: &Claim, traced: bool, found: &mut dyn FnMut(ModelReport)) {
    let Some(claim) = &claim.basic() else {
        return;
    };
    let plan = Plan::new(claim);
    for (strategy, reduction) in Strategy::each_model()
        .filter_map(|strategy| Some((strategy, plan.reduction(strategy.form)?)))
    {
        let trace = (traced && strategy.form == Form::Own)
            .then(|| trace(&reduction.claim, strategy.mode, Budget::BRIEF));
        let proof = strategy
            .attempt(reduction, None)
            .ok()
            .and_then(|attempt| attempt.proof);
        found(ModelReport {
            model: strategy.name.into(),
            holds: proof.is_some(),
            vacuous: proof.is_some_and(|proof| proof.is_vacuous()),
            trace: trace.flatten(),
        });
    }
    for (name, route) in ROUTES {
        let proof = route(claim);
        found(ModelReport {
            model: name.into(),
            holds: proof.is_some(),
            vacuous: proof.is_some_and(|proof| proof.is_vacuous()),
            trace: None,
        });
    }
}
