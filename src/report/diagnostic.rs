//! The one model of diagnostics.

use super::status::Side;
use super::{State, Status, wording};
use crate::model::{Claim, Condition, Expr, Failure, FailureKind};
use crate::syntax::{Error, Span};

/// The longest call that related information quotes.
const LONGEST_CALL: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: &'static str,
    pub span: Span,
    /// One line.
    pub message: String,
    pub notes: Vec<String>,
    /// Formulas that the message shortens, for outputs that have no hover.
    pub details: Vec<String>,
    /// Places in the same statement.
    pub related: Vec<(Span, String)>,
}

impl From<&Error> for Diagnostic {
    fn from(error: &Error) -> Self {
        Self::new(
            Severity::Error,
            error.code.as_str(),
            error.span,
            &error.message,
        )
    }
}

impl Diagnostic {
    pub fn new(
        severity: Severity,
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        Self {
            severity,
            code,
            span,
            message: message.into(),
            notes: Vec::new(),
            details: Vec::new(),
            related: Vec::new(),
        }
    }
}

impl Status<'_> {
    /// Without their details, which [`Self::detailed_diagnostics`] adds.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.diagnose(false)
    }

    pub fn detailed_diagnostics(&self) -> Vec<Diagnostic> {
        self.diagnose(true)
    }

    /// In a derivation each stands on its step.
    fn diagnose(&self, detailed: bool) -> Vec<Diagnostic> {
        let steps = self.steps();
        let mut found = match self.claim.refute || self.vacuity().is_some() || steps.is_empty() {
            true => self.diagnose_claim(detailed),
            false => steps
                .iter()
                .flat_map(|step| step.diagnose_claim(detailed))
                .collect(),
        };
        let lone = |&span: &Span| {
            Diagnostic::new(
                Severity::Warning,
                "product",
                span,
                "this is read as a variable times the bracket; write `*` to say so, or define the function with `let`",
            )
        };
        found.extend(self.claim.lone_factors.iter().map(lone));
        found
    }

    fn diagnose_claim(&self, detailed: bool) -> Vec<Diagnostic> {
        let spans = &self.claim.spans;
        let sides = if self.claim.steps.is_empty() {
            spans.lhs.to(spans.rhs)
        } else {
            Span::new(spans.lhs.start, spans.end)
        };
        let verdict = |severity, code, span| Diagnostic::new(severity, code, span, self.message());
        let mut found = Vec::new();
        match (self.state(), self.failure()) {
            (State::Fails, Some(failure)) => found.push(Diagnostic {
                notes: self.notes(),
                details: if detailed {
                    details(&self.claim.claim, failure)
                } else {
                    Vec::new()
                },
                related: self.causes(failure),
                ..verdict(Severity::Error, "fails", sides)
            }),
            (State::Fails, None) => found.push(verdict(Severity::Error, "holds", spans.statement)),
            (State::Unknown, _) => found.push(verdict(Severity::Warning, "unknown", sides)),
            _ => {}
        }
        if self
            .outcome
            .as_ref()
            .is_some_and(|outcome| outcome.audited == Some(false))
        {
            let message = "the audit could not prove the region again within the limits";
            found.push(Diagnostic::new(
                Severity::Warning,
                "unaudited",
                sides,
                message,
            ));
        }
        if let Some(why) = self.vacuity() {
            found.push(Diagnostic::new(
                Severity::Warning,
                "vacuous",
                spans.statement,
                why,
            ));
        }
        found.extend(self.jumps().map(|jump| Diagnostic {
            notes: vec!["a definite integral across such a point comes out wrong".into()],
            ..Diagnostic::new(Severity::Warning, "jump", spans.rhs, jump)
        }));
        // A known pitfall needs no further advice.
        for (side, region) in self.lone_sides().filter(|_| !self.claim.refute) {
            let undefined = match (side, self.claim.is_integral) {
                (Side::Left, false) | (Side::Right, true) => spans.rhs,
                _ => spans.lhs,
            };
            let place = wording::place(&self.claim.claim, region, true);
            let message = format!("{} {place}", side.alone(self.claim));
            let mut hint = Diagnostic::new(Severity::Hint, "domain", undefined, message);
            hint.details
                .extend(detailed.then(|| in_full(region)).flatten());
            found.push(hint);
        }
        found
    }

    fn causes(&self, failure: &Failure) -> Vec<(Span, String)> {
        let domain = failure.kind == Some(FailureKind::Domain);
        let calls = self.claim.calls.iter();
        let causes = calls.filter(|(_, call)| failure.causes.contains(call));
        let label = |(span, call): &(Span, Expr)| {
            let text = call.to_string();
            let name = match call {
                _ if text.len() <= LONGEST_CALL => text,
                Expr::Call(function, _) => format!("this {}", function.name()),
                _ => "this power".into(),
            };
            let cut = !domain && super::cuts::has_cut(call);
            let what = if cut { "branch cut" } else { "domain" };
            (*span, format!("caused by the {what} of {name}"))
        };
        let mut related: Vec<_> = causes.map(label).collect();
        related.sort();
        related.dedup();
        related
    }
}

fn in_full(region: &Condition) -> Option<String> {
    wording::is_long(region).then(|| format!("the whole region: {region}"))
}

fn details(claim: &Claim, failure: &Failure) -> Vec<String> {
    let mut lines: Vec<String> = failure.fails_where.iter().filter_map(in_full).collect();
    let said = |difference: &Expr| difference.to_string().len() <= wording::LONGEST_DIFFERENCES;
    match failure.regions.as_slice() {
        _ if claim.is_inference() => {}
        [only] => {
            let unsaid = only.difference.iter().filter(|d| !said(d));
            lines.extend(unsaid.map(|difference| format!("left - right = {difference}")));
        }
        regions => lines.extend(regions.iter().map(|region| match &region.difference {
            Some(difference) => format!("left - right = {difference} where {}", region.condition),
            None => format!("the right side is undefined where {}", region.condition),
        })),
    }
    lines
}
