//! Tries the strategies that suit a claim, and keeps the best answer.

use super::diagnosis::diagnose;
use super::differences::Differences;
use super::region::{Lead, Location, Setting, hints, locate};
use super::shortcuts::{self, Answer};
use super::thin::Exceptions;
use crate::model::{Claim, Failure, Outcome, Verdict};
use crate::verify::certify::Counterexample;
use crate::verify::meaning::{Step, Stop, undecided};
use crate::verify::prove::{Mode, Proof};
use crate::verify::search::assess::{Finding, Values};
use crate::verify::search::explore::Budget;
use crate::verify::search::plan::{Attempt, Form, OPEN, Plan, Strategy};
use crate::verify::search::points::Effort;
use crate::verify::search::reduction::Reduction;
use crate::verify::search::visit::Visit;
use crate::verify::verdict;

/// An attempt that has a proof, or cells on which the claim may fail.
pub struct Decided<'a> {
    pub attempt: Attempt<'a>,
    differences: Differences,
    exceptions: Exceptions,
    pub location: Option<Location>,
}

impl<'a> Decided<'a> {
    fn by(strategy: &Strategy, reduction: Reduction<'a>) -> Step<Self> {
        let (mut differences, mut exceptions) = (Differences::default(), Exceptions::default());
        let note = &mut |run: &mut Visit, finding, values: &Values| {
            if run.claim().is_equation() {
                differences.note(run, values);
                exceptions.note(run, finding, &values.difference);
            }
        };
        let attempt = strategy.attempt(
            reduction,
            if strategy.form == Form::Focused {
                None
            } else {
                Some(note)
            },
        )?;
        let fails = |finding: &Finding| finding.fails(&attempt.reduction.claim);
        if attempt.proof.is_none() && !attempt.findings.iter().any(fails) {
            return undecided(OPEN);
        }
        Ok(Self {
            attempt,
            differences,
            exceptions,
            location: None,
        })
    }

    fn setting<'s>(&'s mut self, lead: Lead<'s>) -> Setting<'s> {
        Setting {
            explorer: &mut self.attempt.explorer,
            reduction: &self.attempt.reduction,
            differences: &self.differences.forms,
            lead,
        }
    }

    fn has(&self, finding: Finding) -> bool {
        self.attempt.findings.contains(&finding)
    }

    fn locate(&mut self, lead: Lead) -> Step<()> {
        let one_sided = self.has(Finding::OnlyLeft) || self.has(Finding::OnlyRight);
        let (exceptions, whole_domain) = (
            self.exceptions,
            one_sided && self.attempt.explorer.is_planar(),
        );
        self.location = locate(&mut self.setting(lead), exceptions, whole_domain)?;
        Ok(())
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
    effort: Option<Effort>,
    /// Attempts in whose failing cells a short search found no point.
    unconfirmed: Vec<Decided<'a>>,
    /// An answer by other means, which ends the search.
    shortcut: Option<Answer>,
    /// Why there is no `best`.
    reason: String,
    /// There is both a proof and a counterexample.
    contradiction: bool,
}

impl<'a> Decision<'a> {
    pub fn of(claim: &'a Claim, so_far: &mut dyn FnMut(&Outcome)) -> Self {
        let (plan, mut this) = (Plan::new(claim), Self::default());
        let (shape, mut tried, mut limited) = (&plan.shape, 0, true);
        this.look(&plan, Effort::Quick, so_far);
        if this.take_shortcut(&plan, true, so_far) {
            return this;
        }
        let mut is_late = false;
        for (strategy, reduction) in plan.strategies() {
            let (own, last) = (strategy.form == Form::Own, strategy.budget.degree.is_none());
            if last || tried > 0 && own && !(shape.planar && shape.algebraic) {
                this.look(&plan, Effort::Thorough, so_far);
                this.revisit(last);
            }
            match &this.best {
                Some(best) if tried > 2 || !best.could_be_better() => break,
                Some(_) if shape.single && !own => {}
                Some(_) if !shape.planar => break,
                Some(_) if !own => continue,
                None if strategy.form == Form::Focused && this.counterexample.is_some() => continue,
                _ => {}
            }
            // With a counterexample in hand, only a method that is sure to end gets more time.
            let lengthy = strategy.budget.samples > Budget::MODEST.samples;
            if lengthy
                && this.best.is_none()
                && !std::mem::replace(&mut is_late, true)
                && this.take_shortcut(&plan, false, so_far)
            {
                return this;
            }
            if last && !limited || lengthy && this.counterexample.is_some() && !shape.algebraic {
                break;
            }
            tried += usize::from(strategy.form != Form::Focused);
            let why = match Decided::by(strategy, reduction) {
                Ok(decided) if decided.attempt.proof.is_some() => {
                    this.contradiction = this.counterexample.is_some() || this.best.is_some();
                    this.best = Some(decided);
                    break;
                }
                other => match other.and_then(|decided| this.describe(decided, false)) {
                    Ok(()) => continue,
                    Err(Stop::Undecided(why)) => why,
                    Err(other) => format!("the verifier stopped unexpectedly ({other:?})"),
                },
            };
            // The Cartesian model is the most precise, so its reason says the most.
            let precise = strategy.mode == Mode::Cartesian && own;
            if precise {
                limited = Budget::was_exceeded(&why);
            }
            if precise || this.reason.is_empty() {
                this.reason = why;
            }
        }
        this.revisit(true);
        this
    }

    /// Returns whether that has settled the claim.
    fn take_shortcut(
        &mut self,
        plan: &Plan<'a>,
        early: bool,
        so_far: &mut dyn FnMut(&Outcome),
    ) -> bool {
        let point = self.counterexample.as_ref().map(Counterexample::point);
        match shortcuts::answer(plan, point, early) {
            Some(Answer::Failure(bare)) if bare.fails_where.is_none() && bare.about.is_none() => {
                if point.is_none() {
                    self.note(
                        plan.claim,
                        Counterexample::certify(plan.claim, &bare.witness).ok(),
                        so_far,
                    );
                    self.revisit(false);
                }
                self.best.is_some()
            }
            found => {
                self.shortcut = found.or(self.shortcut.take());
                matches!(self.shortcut, Some(Answer::Proof(_) | Answer::Failure(_)))
            }
        }
    }

    fn note(
        &mut self,
        claim: &Claim,
        found: Option<Counterexample<'a>>,
        so_far: &mut dyn FnMut(&Outcome),
    ) {
        let bare = found
            .as_ref()
            .map(|found| Failure::at(found.point().clone()));
        if let Some(verdict) = bare.and_then(|failure| verdict::fails(claim, failure, &[])) {
            so_far(&verdict.into());
        }
        self.counterexample = found;
    }

    /// Searches for a counterexample, unless there is one or that has been done.
    fn look(&mut self, plan: &Plan<'a>, effort: Effort, so_far: &mut dyn FnMut(&Outcome)) {
        if self.best.is_none()
            && self.counterexample.is_none()
            && self.effort.replace(effort) != Some(effort)
        {
            self.note(plan.claim, plan.refute(effort), so_far);
        }
    }

    /// Looks for the region of `decided`, which may be empty. A long search for its points waits
    /// until the claim is known to fail, or is the `last` resort.
    fn describe(&mut self, mut decided: Decided<'a>, last: bool) -> Step<()> {
        let point = self.counterexample.as_ref().map(Counterexample::point);
        let insistent = self.best.is_none() && (last || point.is_some());
        decided.locate(Lead { point, insistent })?;
        if decided.location.is_none() {
            self.unconfirmed.extend((!insistent).then_some(decided));
            return undecided(OPEN);
        }
        if self
            .best
            .as_ref()
            .is_none_or(|best| decided.demerit() < best.demerit())
        {
            self.best = Some(decided);
        }
        Ok(())
    }

    fn revisit(&mut self, last: bool) {
        while self.best.is_none()
            && (last || self.counterexample.is_some())
            && !self.unconfirmed.is_empty()
        {
            let decided = self.unconfirmed.remove(0);
            // The reason of its first attempt stands.
            let _ = self.describe(decided, true);
        }
    }

    fn outcome(&self, claim: &Claim) -> Outcome {
        if self.contradiction {
            return Verdict::internal_error("a proof stands beside a counterexample").into();
        }
        let (best, others) = (self.best.as_ref(), self.counterexample.as_slice());
        if let Some(proof) = best.and_then(|best| best.attempt.proof.as_ref()) {
            return verdict::holds(claim, proof);
        }
        let (guessed, reason) = match &self.shortcut {
            Some(Answer::Proof(proof)) => return verdict::holds(claim, proof),
            Some(Answer::Failure(failure)) => (Some((failure.clone(), false)), &self.reason),
            Some(Answer::Doubt(reason)) => (None, reason),
            None => (None, &self.reason),
        };
        let location = best.and_then(|best| best.location.as_ref());
        let located = guessed
            .or(location.map(|location| (location.failure.clone(), location.holds_on_open_set)));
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
        let unknown = || Verdict::unknown(reason).into();
        let by_calcium =
            || Proof::by_calcium(claim).map_or_else(unknown, |proof| verdict::holds(claim, &proof));
        failed.map_or_else(by_calcium, Outcome::from)
    }
}

/// Decides a claim in basic functions, and passes each sound partial answer to `so_far`.
pub fn decide(claim: &Claim, so_far: &mut dyn FnMut(&Outcome)) -> Outcome {
    let decision = Decision::of(claim, so_far);
    let mut outcome = decision.outcome(claim);
    let Some(mut best) = decision
        .best
        .filter(|_| !outcome.verdict.is_internal_error())
    else {
        return outcome;
    };
    outcome.cells = best.attempt.findings.len();
    if best.has(Finding::OnlyRight) || best.has(Finding::OnlyLeft) && !claim.rewrite {
        so_far(&outcome);
        best.attempt.explorer.budget = Budget::MODEST;
        let (location, lead) = (
            best.location.take(),
            Lead {
                point: None,
                insistent: false,
            },
        );
        [outcome.only_left, outcome.only_right] = hints(&mut best.setting(lead), location.as_ref());
    }
    outcome
}
