//! What a worker is asked, and what is known of its answer.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::model::{
    Assertion, Claim, Correction, Cuts, Expr, Failure, ModelReport, Outcome, Scope, Verdict,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    Check {
        claim: Arc<Assertion>,
        extras: Extras,
    },
    Correct {
        claim: Arc<Assertion>,
        failure: Box<Failure>,
        /// Go on after the best correction.
        all: bool,
    },
    Cuts(Scope, Expr),
    /// Each model of the prover on its own.
    Prove {
        claim: Arc<Claim>,
        traced: bool,
    },
}

/// What a check goes on to do after the verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Extras {
    /// Find where only one side is defined.
    pub hints: bool,
    /// Prove the region again from its printed text.
    pub audit: bool,
}

impl Eq for Job {}

impl Hash for Job {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Check { claim, .. } | Self::Correct { claim, .. } => claim.hash(state),
            Self::Prove { claim, .. } => claim.hash(state),
            Self::Cuts(_, expr) => expr.hash(state),
        }
    }
}

/// Each answer to a job replaces the one before.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Answer {
    Outcome(Outcome),
    Corrections(Vec<Correction>),
    Cuts(Result<Cuts, String>),
    Models(Vec<ModelReport>),
}

impl Answer {
    /// Whether this is a verdict with its region, after which only hints remain to be found.
    pub(super) fn is_settled(&self) -> bool {
        matches!(self, Self::Outcome(outcome) if outcome.is_settled())
    }

    fn verdict(&self) -> Option<&Verdict> {
        match self {
            Self::Outcome(outcome) => Some(&outcome.verdict),
            _ => None,
        }
    }

    fn is_unknown(&self) -> bool {
        matches!(self.verdict(), Some(Verdict::Unknown { .. }))
    }
}

/// Why a job ended early.
#[derive(Clone, Debug, PartialEq)]
pub enum Interruption {
    Time(Duration),
    Memory { megabytes: u64 },
    Fault(String),
}

impl Display for Interruption {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(limit) => write!(f, "timed out after {} s", limit.as_secs_f64()),
            Self::Memory { megabytes } => write!(f, "ran out of memory at {megabytes} MB"),
            Self::Fault(what) => f.write_str(what),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    pub answer: Option<Answer>,
    pub done: bool,
    pub interruption: Option<Interruption>,
    /// The time that the verdict took, without the hints.
    pub elapsed: Duration,
}

impl Progress {
    /// Whether the verdict and its region are known, so that only hints can follow.
    pub fn is_settled(&self) -> bool {
        self.answer.as_ref().is_some_and(Answer::is_settled)
    }

    pub(super) fn accept(&mut self, answer: Answer, elapsed: Duration) {
        if !self.is_settled() {
            self.elapsed = elapsed;
        }
        // A job that starts again passes through answers weaker than the one it had reached.
        let retracts = answer.verdict().is_some_and(Verdict::is_internal_error);
        if retracts || !answer.is_unknown() || self.answer.as_ref().is_none_or(Answer::is_unknown) {
            self.answer = Some(answer);
        }
    }

    pub(super) fn interrupt(&mut self, interruption: Interruption, elapsed: Duration) {
        self.done = true;
        if !self.is_settled() {
            self.interruption = Some(interruption);
            self.elapsed = elapsed;
        }
    }

    /// The outcome of a [`Job::Check`] as it may be shown; `None` while it is still open.
    pub fn outcome(&self) -> Option<Cow<'_, Outcome>> {
        let found = match &self.answer {
            Some(Answer::Outcome(outcome)) => Some(outcome),
            _ => None,
        };
        let reason = match (found.map(|found| &found.verdict), &self.interruption) {
            (Some(Verdict::Unknown { reason }), Some(stop)) => format!("{stop}; {reason}"),
            (None, Some(stop)) => stop.to_string(),
            (Some(Verdict::Unknown { .. }), None) if !self.done => return None,
            _ => return found.map(Cow::Borrowed),
        };
        let steps = found.map_or_else(Vec::new, |found| found.steps.clone());
        Some(Cow::Owned(Outcome {
            steps,
            ..Verdict::Unknown { reason }.into()
        }))
    }

    /// What a [`Job::Correct`] has found, best first.
    pub fn corrections(&self) -> &[Correction] {
        match &self.answer {
            Some(Answer::Corrections(found)) => found,
            _ => &[],
        }
    }

    /// What a [`Job::Prove`] has found.
    pub fn models(&self) -> &[ModelReport] {
        match &self.answer {
            Some(Answer::Models(found)) => found,
            _ => &[],
        }
    }

    /// The answer to a [`Job::Cuts`], or why there is none.
    pub fn cuts(&self) -> Result<&Cuts, String> {
        match (&self.answer, &self.interruption) {
            (Some(Answer::Cuts(cuts)), _) => cuts.as_ref().map_err(Clone::clone),
            (_, Some(stop)) => Err(stop.to_string()),
            _ => Err("still being computed".into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SECOND: Duration = Duration::from_secs(1);

    fn unknown(reason: &str) -> Verdict {
        Verdict::Unknown {
            reason: reason.into(),
        }
    }

    fn counterexample() -> Verdict {
        Verdict::Fails(Failure::at(Vec::new()).into())
    }

    fn after(verdicts: &[Verdict]) -> Progress {
        let mut progress = Progress::default();
        for verdict in verdicts {
            progress.accept(Answer::Outcome(verdict.clone().into()), SECOND);
        }
        progress
    }

    fn timed_out(verdicts: &[Verdict]) -> Progress {
        let mut progress = after(verdicts);
        progress.interrupt(Interruption::Time(2 * SECOND), 2 * SECOND);
        progress
    }

    fn shown(progress: &Progress) -> Option<Verdict> {
        progress.outcome().map(|outcome| outcome.verdict.clone())
    }

    #[test]
    fn a_provisional_unknown_is_shown_only_with_the_interruption() {
        assert_eq!(shown(&after(&[unknown("degree 40")])), None);
        assert_eq!(
            shown(&timed_out(&[unknown("degree 40")])),
            Some(unknown("timed out after 2 s; degree 40"))
        );
        assert_eq!(shown(&timed_out(&[])), Some(unknown("timed out after 2 s")));
    }

    #[test]
    fn a_counterexample_survives() {
        let progress = timed_out(&[counterexample(), unknown("no region")]);
        assert_eq!(shown(&progress), Some(counterexample()));
        assert!(progress.interruption.is_some());
    }

    #[test]
    fn an_internal_error_takes_a_verdict_back() {
        let error = Verdict::internal_error("a proof stands beside a counterexample");
        let mut progress = after(&[counterexample(), error.clone()]);
        progress.done = true;
        assert_eq!(shown(&progress), Some(error));
    }

    #[test]
    fn losing_the_hints_is_no_interruption() {
        let progress = timed_out(&[Verdict::Holds]);
        assert_eq!(shown(&progress), Some(Verdict::Holds));
        assert_eq!((progress.interruption, progress.elapsed), (None, SECOND));
    }
}
