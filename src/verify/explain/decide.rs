//! Tries the strategies that suit a claim, and keeps the best answer.

use super::diagnosis::diagnose;
use super::differences::Differences;
use super::region::{Location, Setting, hints, locate};
use super::thin::Exceptions;
use crate::model::{Claim, Failure, Outcome, Verdict};
use crate::verify::certify::Counterexample;
use crate::verify::meaning::{Step, Stop, undecided};
use crate::verify::prove::{Mode, Proof};
use crate::verify::search::assess::Finding;
use crate::verify::search::explore::Budget;
use crate::verify::search::plan::{Attempt, Form, Plan, Strategy};
use crate::verify::search::points::Effort;
use crate::verify::search::reduction::Reduction;
use crate::verify::verdict;

/// An attempt that has a proof or a location.
pub struct Decided<'a> {
    pub attempt: Attempt<'a>,
    pub location: Option<Location>,
}

impl<'a> Decided<'a> {
    fn by(strategy: &Strategy, reduction: Reduction<'a>) -> Step<Self> {
        let (mut differences, mut exceptions) = (Differences::default(), Exceptions::default());
        let describes = strategy.form != Form::Focused;
        let mut attempt = strategy.attempt(reduction, &mut |run, finding, values| {
            if describes {
                differences.note(run, values);
                exceptions.note(run, finding, &values.difference);
            }
        })?;
        if attempt.proof.is_some() {
            return Ok(Self {
                attempt,
                location: None,
            });
        }
        let findings = || attempt.findings.iter();
        if !describes || !findings().any(|finding| finding.fails(&attempt.reduction.claim)) {
            return undecided("no proof was found, and no counterexample either");
        }
        let whole_domain = attempt.explorer.is_planar()
            && findings().any(|f| matches!(f, Finding::OnlyLeft | Finding::OnlyRight));
        let setting = &mut Setting {
            explorer: &mut attempt.explorer,
            reduction: &attempt.reduction,
        };
        let location = Some(locate(
            setting,
            &differences.forms,
            exceptions,
            whole_domain,
        )?);
        Ok(Self { attempt, location })
    }

    fn is_polar(&self) -> bool {
        self.attempt.explorer.model.mode() == Mode::Polar
    }

    /// Whether another model might say more, or say it in fewer words.
    fn could_be_better(&self) -> bool {
        let explorer = &self.attempt.explorer;
        self.location.as_ref().is_some_and(|location| {
            let long = location.length() > 90;
            !location.split
                || match self.is_polar() {
                    true => long || !location.failure.exact || explorer.has_turn_coordinates(),
                    false => long && explorer.couples().len() == 1,
                }
        })
    }

    /// Lower is better: a full description first, and then a short one.
    fn demerit(&self) -> Option<(bool, usize)> {
        let location = self.location.as_ref()?;
        // Real and imaginary parts read more easily than arguments, so they may be longer.
        let weight =
            if self.is_polar() { 8 } else { 5 } * if location.failure.exact { 2 } else { 3 };
        Some((!location.split, location.length() * weight))
    }
}

/// All that the strategies have come up with.
#[derive(Default)]
pub struct Decision<'a> {
    pub best: Option<Decided<'a>>,
    /// From the search for points.
    counterexample: Option<Counterexample<'a>>,
    /// Why there is no `best`.
    reason: String,
    /// There is both a proof and a counterexample.
    contradiction: bool,
}

impl<'a> Decision<'a> {
    pub fn of(claim: &'a Claim, so_far: &mut dyn FnMut(&Outcome)) -> Self {
        let (plan, mut this) = (Plan::new(claim), Self::default());
        let shape = &plan.shape;
        let mut look = |this: &mut Self, effort| {
            if this.counterexample.is_none() {
                this.counterexample = plan.refute(effort);
                let bare = this
                    .counterexample
                    .iter()
                    .map(|found| Failure::at(found.point().clone()));
                bare.filter_map(|failure| verdict::fails(claim, failure, &[]))
                    .for_each(|verdict| so_far(&verdict.into()));
            }
        };
        look(&mut this, Effort::Quick);
        let (mut tried, mut limited, mut looked) = (0, true, false);
        for (strategy, reduction) in plan.strategies() {
            let (own, last) = (strategy.form == Form::Own, strategy.budget.degree.is_none());
            match &this.best {
                Some(best) if tried > 2 || !best.could_be_better() => break,
                Some(_) if shape.single && !own => {}
                Some(_) if !shape.planar => break,
                Some(_) if !own => continue,
                Some(_) => {}
                None if strategy.form == Form::Focused && this.counterexample.is_some() => continue,
                None if !looked
                    && (last || tried > 0 && own && !(shape.planar && shape.algebraic)) =>
                {
                    look(&mut this, Effort::Thorough);
                    looked = true;
                }
                None => {}
            }
            // With a counterexample in hand, only a method that is sure to end gets more time.
            let lengthy = strategy.budget.samples > Budget::MODEST.samples;
            if last && !limited || lengthy && this.counterexample.is_some() && !shape.algebraic {
                break;
            }
            tried += usize::from(strategy.form != Form::Focused);
            match Decided::by(strategy, reduction) {
                Ok(decided) if decided.location.is_none() => {
                    this.contradiction = this.counterexample.is_some() || this.best.is_some();
                    this.best = Some(decided);
                    break;
                }
                Ok(decided)
                    if this
                        .best
                        .as_ref()
                        .is_none_or(|best| decided.demerit() < best.demerit()) =>
                {
                    this.best = Some(decided)
                }
                Ok(_) => {}
                Err(stop) => {
                    let why = match stop {
                        Stop::Undecided(why) => why,
                        other => format!("the verifier stopped unexpectedly ({other:?})"),
                    };
                    // The Cartesian model is the most precise, so its reason says the most.
                    let precise = strategy.mode == Mode::Cartesian && own;
                    limited = if precise {
                        Budget::was_exceeded(&why)
                    } else {
                        limited
                    };
                    if precise || this.reason.is_empty() {
                        this.reason = why;
                    }
                }
            }
        }
        this
    }

    fn outcome(&self, claim: &Claim) -> Outcome {
        if self.contradiction {
            return Verdict::internal_error("a proof stands beside a counterexample").into();
        }
        let (best, others) = (self.best.as_ref(), self.counterexample.as_slice());
        if let Some(proof) = best.and_then(|best| best.attempt.proof.as_ref()) {
            return verdict::holds(claim, proof);
        }
        let location = best.and_then(|best| best.location.as_ref());
        let located =
            location.map(|location| (location.failure.clone(), location.holds_on_open_set));
        let points = others
            .iter()
            .map(Counterexample::point)
            .chain(location.map(|location| &location.failure.witness));
        let mut failures = located
            .into_iter()
            .chain(points.map(|point| (Failure::at(point.clone()), false)));
        let failed = failures.find_map(|(mut failure, holds_nearby)| {
            diagnose(claim, &mut failure, holds_nearby);
            verdict::fails(claim, failure, others)
        });
        let unknown = || {
            Verdict::Unknown {
                reason: self.reason.clone(),
            }
            .into()
        };
        let by_calcium =
            || Proof::by_calcium(claim).map_or_else(unknown, |proof| verdict::holds(claim, &proof));
        failed.map_or_else(by_calcium, Outcome::from)
    }
}

/// Decides `claim`. This may not end, so each sound partial answer goes to `so_far` as soon as it
/// is known: a bare counterexample before its region, a verdict before its hints.
pub fn check(claim: &Claim, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    let decision = Decision::of(claim, so_far);
    let mut outcome = decision.outcome(claim);
    let Some(Decided {
        mut attempt,
        location,
    }) = decision
        .best
        .filter(|_| !outcome.verdict.is_internal_error())
    else {
        return outcome;
    };
    outcome.cells = attempt.findings.len();
    let has = |finding| attempt.findings.contains(&finding);
    if has(Finding::OnlyRight) || has(Finding::OnlyLeft) && !claim.rewrite {
        so_far(&outcome);
        attempt.explorer.budget = Budget::MODEST;
        let setting = &mut Setting {
            explorer: &mut attempt.explorer,
            reduction: &attempt.reduction,
        };
        [outcome.only_left, outcome.only_right] = hints(setting, location.as_ref());
    }
    outcome
}
