//! What is known of one claim at one moment.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::plot::{NoPicture, Picture};
use super::wording;
use crate::engine::Progress;
use crate::model::{Condition, Failure, FailureKind, Jump, LocatedClaim, Outcome, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Checking,
    Proved,
    /// Marked `refute`, and it does fail.
    Refuted,
    /// It fails, or it holds in spite of `refute`.
    Fails,
    Unknown,
    /// The statement has an error, so there is no claim to verify.
    Error,
}

pub struct Status<'a> {
    pub claim: &'a LocatedClaim,
    pub progress: &'a Progress,
    /// `None` while the claim is being checked.
    pub outcome: Option<Cow<'a, Outcome>>,
}

impl<'a> Status<'a> {
    pub fn new(claim: &'a LocatedClaim, progress: &'a Progress) -> Self {
        Self {
            claim,
            progress,
            outcome: progress.outcome(),
        }
    }

    /// The steps of a derivation, once something is known of them.
    pub fn steps(&self) -> Vec<Status<'_>> {
        let outcomes = self.outcome.iter().flat_map(|outcome| &outcome.steps);
        let step = |(claim, outcome): (&'a LocatedClaim, _)| {
            let outcome: &Outcome = outcome;
            let outcome = match (&outcome.verdict, &self.progress.interruption) {
                (Verdict::Unknown { reason }, Some(stop)) => Some(Cow::Owned(
                    Verdict::unknown(format!("{stop}; {reason}")).into(),
                )),
                (Verdict::Unknown { .. }, None) if !self.progress.done => None,
                _ => Some(Cow::Borrowed(outcome)),
            };
            Status {
                claim,
                progress: self.progress,
                outcome,
            }
        };
        self.claim.steps.iter().zip(outcomes).map(step).collect()
    }

    pub fn verdict(&self) -> Option<&Verdict> {
        self.outcome.as_ref().map(|outcome| &outcome.verdict)
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.verdict()?.failure()
    }

    pub fn state(&self) -> State {
        match (self.verdict(), self.claim.refute) {
            (None, _) => State::Checking,
            (Some(Verdict::Unknown { .. }), _) => State::Unknown,
            (Some(Verdict::Holds), false) => State::Proved,
            (Some(Verdict::Fails(_)), true) => State::Refuted,
            (Some(Verdict::Holds | Verdict::Fails(_)), _) => State::Fails,
        }
    }

    fn failing_step(&self) -> Option<(usize, Status<'_>)> {
        self.steps()
            .into_iter()
            .enumerate()
            .find(|(_, step)| step.failure().is_some())
    }

    /// The verdict in one line.
    pub fn message(&self) -> String {
        match self.verdict() {
            None => "checking".into(),
            Some(Verdict::Holds) if self.claim.refute => "holds, but is marked `refute`".into(),
            Some(Verdict::Holds) => "holds".into(),
            Some(Verdict::Fails(_)) if let Some((k, step)) = self.failing_step() => {
                format!("step {} {}", k + 1, step.message())
            }
            Some(Verdict::Fails(failure)) => {
                let message = wording::failure(&self.claim.claim, failure);
                if self.claim.is_integral {
                    message.replace(
                        "the sides differ",
                        "the derivative differs from the integrand",
                    )
                } else {
                    message
                }
            }
            Some(Verdict::Unknown { reason }) => format!("not decided: {reason}"),
        }
    }

    /// What else there is to say of a failure.
    pub fn notes(&self) -> Vec<String> {
        let Some(failure) = self.failure() else {
            return Vec::new();
        };
        let kind = failure.kind.map(|kind| match kind {
            FailureKind::Branch => "true for the multi-valued functions; only the branch is off",
            FailureKind::EveryBranch => "false on every branch, so it may be a typo",
            FailureKind::NotReal => "only real numbers are ordered, and a side is not always real; see `real x` and `values real`",
            FailureKind::Domain => {
                "the sides agree where both are defined, but the rule loses values"
            }
        });
        let extent = match (&failure.fails_where, &self.progress.interruption) {
            _ if failure.witness.is_empty() => None,
            _ if failure.about.is_some() => Some("the decimals stand for ends that have no formula; outside them the claim is proved".into()),
            (Some(region), _) if failure.exact || *region == Condition::TRUE => None,
            (Some(_), _) => Some("it may still hold on a part of lower dimension".into()),
            (None, Some(stop)) => Some(format!("the whole region was not found: {stop}")),
            (None, None) if self.progress.done => Some("the whole region was not found".into()),
            (None, None) => Some("still looking for the whole region".into()),
        };
        kind.map(String::from).into_iter().chain(extent).collect()
    }

    /// Each side that is somewhere the only one defined, with that region.
    pub fn lone_sides(&self) -> impl Iterator<Item = (Side, &Condition)> {
        // A jump says more than the point at which it is.
        let outcome = self
            .outcome
            .iter()
            .filter(|outcome| outcome.jumps.is_empty());
        let sides = outcome.flat_map(|outcome| {
            [
                (Side::Left, &outcome.only_left),
                (Side::Right, &outcome.only_right),
            ]
        });
        sides.filter_map(|(side, region)| {
            let region = region.as_ref().filter(|r| **r != Condition::FALSE)?;
            Some((side, region))
        })
    }

    /// That of the first step that fails, if one does. `None` while the claim is being checked.
    pub fn picture(&self) -> Option<Result<Picture, NoPicture>> {
        match self.failing_step() {
            Some((_, step)) => step.picture(),
            None => Some(Picture::of_claim(&self.claim.claim, self.outcome.as_ref()?)),
        }
    }

    /// A line for each place where an antiderivative jumps.
    pub fn jumps(&self) -> impl Iterator<Item = String> {
        let jumps = self.outcome.iter().flat_map(|outcome| &outcome.jumps);
        jumps.map(|Jump { place, size }| {
            let size = size.as_ref().map_or_else(String::new, |size| format!(" by {size}"));
            format!("the antiderivative jumps{size} where {}, although the integrand is continuous there", place.in_decimals())
        })
    }

    /// Why the claim says nothing, if that is so.
    pub fn vacuity(&self) -> Option<&'static str> {
        let why = if self.claim.claim.condition == Condition::TRUE {
            "vacuous: the two sides are nowhere both defined"
        } else {
            "vacuous: no point meets the condition with both sides defined"
        };
        self.outcome.as_ref()?.vacuous.then_some(why)
    }
}

#[derive(Clone, Copy)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn alone(self, claim: &LocatedClaim) -> &'static str {
        match self {
            Self::Left if claim.is_integral => {
                "the antiderivative has a derivative but the integrand is undefined"
            }
            Self::Right if claim.is_integral => {
                "the integrand is defined but the antiderivative has no derivative"
            }
            Self::Left => "only the left side is defined",
            Self::Right => "only the right side is defined",
        }
    }
}
