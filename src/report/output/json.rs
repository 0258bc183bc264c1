//! The JSON report. Its types are also what the library returns.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::model::{self, Witness};
use crate::report::{FileReport, State, Status};

/// What was found in one file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The statements that could not be checked.
    pub errors: Vec<Error>,
    /// The claims, in the order of the text.
    pub claims: Vec<Claim>,
}

/// Why a statement could not be checked.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Error {
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// The kind of error, such as `syntax` or `unknown-name`.
    pub code: &'static str,
    /// The cause and, where there is one, the mend.
    pub message: String,
}

/// Whether an identity is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Proved.
    Holds,
    /// A certified counterexample exists.
    Fails,
    /// Not decided.
    Unknown,
}

/// A claim with its verdict. Formulas are `.ident` text in the claim's own variables.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// The name before the colon.
    pub name: Option<String>,
    /// Where the claim starts, counted from 1.
    pub line: usize,
    /// The verdict on the identity, whether or not it is marked `refute`.
    pub verdict: Verdict,
    /// It holds, or it is marked `refute` and fails.
    #[serde(skip)]
    pub passed: bool,
    /// A counterexample: an exact value for each variable.
    pub witness: Option<BTreeMap<String, String>>,
    /// A condition that covers every failing point, if one is known.
    pub fails_where: Option<String>,
    /// In place of a `fails_where` whose ends have no formula: that region in decimals, rounded outwards.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub about: Option<String>,
    /// The claim fails at every point of `fails_where`, not just almost every.
    pub exact: bool,
    /// `fails_where`, split by the difference of the sides.
    pub regions: Vec<Region>,
    /// Why the verdict is unknown.
    pub reason: Option<String>,
    /// The steps of a derivation, each as a claim of its own.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<Claim>,
    /// Where an antiderivative jumps although its integrand is continuous.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    jumps: Vec<Jump>,
    /// After `check --audit`, whether the region was proved again from its printed text.
    #[serde(skip_serializing_if = "Option::is_none")]
    audited: Option<bool>,
    stats: Stats,
}

/// A part of the set where a claim fails.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Region {
    /// The condition that describes it.
    #[serde(rename = "where")]
    pub condition: String,
    /// The left side minus the right. It is `None` for an inequality, for several steps at once, and
    /// where the right side of a rewrite is undefined.
    pub difference: Option<String>,
    /// A point in it.
    pub witness: BTreeMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Jump {
    #[serde(rename = "where")]
    place: String,
    size: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Stats {
    cells: usize,
    millis: f64,
}

fn point(witness: &Witness) -> BTreeMap<String, String> {
    let values = witness.iter();
    values
        .map(|(name, x)| (name.to_string(), x.to_string()))
        .collect()
}

fn claim(file: &FileReport, status: &Status) -> Claim {
    let (verdict, reason) = match status.verdict() {
        Some(model::Verdict::Holds) => (Verdict::Holds, None),
        Some(model::Verdict::Fails(_)) => (Verdict::Fails, None),
        Some(model::Verdict::Unknown { reason }) => (Verdict::Unknown, Some(reason.clone())),
        None => (Verdict::Unknown, Some(status.message())),
    };
    let failure = status.failure();
    let regions = failure.iter().flat_map(|failure| &failure.regions);
    let regions = regions.map(|region| Region {
        condition: region.condition.to_string(),
        difference: region.difference.as_ref().map(ToString::to_string),
        witness: point(&region.witness),
    });
    let jumps = status.outcome.iter().flat_map(|outcome| &outcome.jumps);
    let jumps = jumps.map(|jump| Jump {
        place: jump.place.in_decimals().to_string(),
        size: jump.size.as_ref().map(ToString::to_string),
    });
    let step = |step: &Status| Claim {
        name: None,
        line: file.line(step.claim.spans.rhs.start),
        ..claim(file, step)
    };
    Claim {
        steps: status.steps().iter().map(step).collect(),
        jumps: jumps.collect(),
        about: failure.and_then(|failure| Some(failure.about.as_ref()?.in_decimals().to_string())),
        name: status.claim.name.clone(),
        line: file.line(status.claim.spans.statement.start),
        verdict,
        passed: matches!(status.state(), State::Proved | State::Refuted),
        witness: failure.map(|failure| point(&failure.witness)),
        fails_where: failure.and_then(|failure| Some(failure.fails_where.as_ref()?.to_string())),
        exact: failure.is_some_and(|failure| failure.exact),
        regions: regions.collect(),
        reason,
        audited: status.outcome.as_ref().and_then(|outcome| outcome.audited),
        stats: Stats {
            cells: status.outcome.as_ref().map_or(0, |outcome| outcome.cells),
            millis: status.progress.elapsed.as_micros() as f64 / 1000.0,
        },
    }
}

impl Report {
    pub(crate) fn new(file: &FileReport) -> Self {
        let errors = file.errors().map(|error| Error {
            line: file.line(error.span.start),
            column: file.column(error.span.start),
            code: error.code,
            message: error.message,
        });
        Self {
            errors: errors.collect(),
            claims: file.statuses().map(|status| claim(file, &status)).collect(),
        }
    }

    /// Whether there is no error and every claim passed.
    pub fn passed(&self) -> bool {
        self.errors.is_empty() && self.claims.iter().all(|claim| claim.passed)
    }
}

pub fn render<'a>(files: impl Iterator<Item = &'a FileReport>) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Run<'a> {
        version: u32,
        files: Vec<File<'a>>,
    }

    #[derive(Serialize)]
    struct File<'a> {
        path: &'a str,
        #[serde(flatten)]
        report: Report,
    }

    let files = files.map(|file| File {
        path: &file.path,
        report: Report::new(file),
    });
    let run = Run {
        version: 1,
        files: files.collect(),
    };
    Ok(serde_json::to_string_pretty(&run)? + "\n")
}
