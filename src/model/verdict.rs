//! What the verifier answers about a claim.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Condition, Expr};

/// An exact value for every variable of a claim, in the order of its scope.
pub type Witness = Vec<(Arc<str>, Expr)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub verdict: Verdict,
    /// Proved: no point meets the condition with both sides defined.
    pub vacuous: bool,
    /// Where the condition is true and only the left side is defined. A rewrite fails there instead.
    pub only_left: Option<Condition>,
    /// Where the condition is true and only the right side is defined.
    pub only_right: Option<Condition>,
    /// How many cells were decided.
    pub cells: usize,
    /// After an audit of a region: whether what it says was proved from its printed text.
    pub audited: Option<bool>,
    /// Where an antiderivative jumps although its integrand is continuous.
    pub jumps: Vec<Jump>,
    /// For a derivation, the outcome of each step.
    pub steps: Vec<Outcome>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jump {
    pub place: Condition,
    /// The limit from above less that from below, if it has a formula.
    pub size: Option<Expr>,
}

impl Outcome {
    /// Whether the verdict and its region are known, so that only hints and warnings can follow.
    pub fn is_settled(&self) -> bool {
        match &self.verdict {
            _ if !self.steps.is_empty() => self.steps.iter().all(Self::is_settled),
            Verdict::Holds => true,
            Verdict::Fails(failure) => failure.fails_where.is_some() || failure.about.is_some(),
            Verdict::Unknown { .. } => false,
        }
    }

    /// The same with `written` for each difference that is `expanded`, which has the same value.
    pub fn with_difference(mut self, expanded: &Expr, written: &Expr) -> Self {
        if let Verdict::Fails(failure) = &mut self.verdict {
            let differences = failure
                .regions
                .iter_mut()
                .filter_map(|region| region.difference.as_mut());
            differences
                .filter(|difference| *difference == expanded)
                .for_each(|difference| *difference = written.clone());
        }
        self
    }

    /// The same before the audit of its region, if it has one.
    pub fn unaudited(self) -> Self {
        let region = self
            .verdict
            .failure()
            .and_then(|failure| failure.fails_where.as_ref().or(failure.about.as_ref()));
        Self {
            audited: region.map(|_| false),
            ..self
        }
    }
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            vacuous: false,
            only_left: None,
            only_right: None,
            cells: 0,
            audited: None,
            jumps: Vec::new(),
            steps: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Verdict {
    Holds,
    Fails(Box<Failure>),
    Unknown { reason: String },
}

const INTERNAL_ERROR: &str = "internal error";

impl Verdict {
    pub fn unknown(reason: impl Into<String>) -> Self {
        Self::Unknown {
            reason: reason.into(),
        }
    }

    /// Two parts of the verifier contradict each other, so nothing that it said can stand.
    pub fn internal_error(what: &str) -> Self {
        let reason = format!("{INTERNAL_ERROR}: {what}; please report this claim");
        Self::Unknown { reason }
    }

    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Self::Fails(failure) => Some(failure),
            _ => None,
        }
    }

    pub fn is_internal_error(&self) -> bool {
        matches!(self, Self::Unknown { reason } if reason.starts_with(INTERNAL_ERROR))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// A certified counterexample.
    pub witness: Witness,
    /// Covers every failing point; `None` when only the counterexample is known.
    pub fails_where: Option<Condition>,
    /// In place of a region whose boundary has no formula: that region in decimals, rounded outwards.
    pub about: Option<Condition>,
    /// The claim fails at every point of `fails_where`, not just almost every.
    pub exact: bool,
    /// Disjoint parts of `fails_where`; empty when it is `None`.
    pub regions: Vec<Region>,
    pub kind: Option<FailureKind>,
    /// The calls and powers of the claim whose cuts or domains cause the failure.
    pub causes: Vec<Expr>,
}

impl Failure {
    /// One of which only a counterexample is known.
    pub fn at(witness: Witness) -> Self {
        Self {
            witness,
            fails_where: None,
            about: None,
            exact: false,
            regions: Vec::new(),
            kind: None,
            causes: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    pub condition: Condition,
    /// `lhs - rhs` in the region, or `None` for an inequality and where the right side of a
    /// rewrite is undefined.
    pub difference: Option<Expr>,
    pub witness: Witness,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FailureKind {
    /// True for the multi-valued functions; only the branch is off.
    Branch,
    /// False on every branch, so likely a typo.
    EveryBranch,
    /// The sides agree where both are defined, but the rewrite loses values.
    Domain,
    /// An ordering has a side that is not real.
    NotReal,
}

/// A change to a failing claim, after which it is proved to hold and is not vacuous.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Correction {
    /// The weakest condition found, to be joined to the claim's own by `and`.
    Weakest(Condition),
    /// A shorter but stronger condition, joined in the same way.
    Simpler(Condition),
    /// Nearly the weakest, with decimals in place of ends that have no formula.
    Rounded(Condition),
    /// The complex variables to declare real.
    DeclareReal(Vec<Arc<str>>),
    /// A term to add to the right side.
    AddToRight(Expr),
    /// A factor to multiply the right side by.
    MultiplyRight(Expr),
    /// A new right side.
    ReplaceRight(Expr),
}

impl Correction {
    /// The condition that it adds, if that is all it does.
    pub fn condition(&self) -> Option<&Condition> {
        match self {
            Self::Weakest(condition) | Self::Simpler(condition) | Self::Rounded(condition) => {
                Some(condition)
            }
            _ => None,
        }
    }
}
