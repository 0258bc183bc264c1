//! Diagnostics and states in the protocol's terms.

use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::notification::Notification;
use tower_lsp_server::ls_types::{
    self as lsp, DiagnosticSeverity, Location, NumberOrString, Range, Uri,
};

use super::file::File;
use super::support::Support;
use crate::report::{Diagnostic, Severity, State, Status};

pub fn convert(support: &Support, file: &File, diagnostic: Diagnostic) -> lsp::Diagnostic {
    let related = diagnostic.related.into_iter();
    let related = related.map(|(span, message)| lsp::DiagnosticRelatedInformation {
        location: Location::new(file.uri.clone(), file.range(span)),
        message,
    });
    let wanted = support.related_information && related.len() > 0;
    let mut message = diagnostic.message;
    message.extend(diagnostic.notes.iter().flat_map(|note| ["\n", note]));
    lsp::Diagnostic {
        range: file.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.into())),
        source: Some("identic".into()),
        message,
        related_information: wanted.then(|| related.collect()),
        ..Default::default()
    }
}

/// The notification `identic/status`.
#[derive(Serialize, Deserialize)]
pub struct FileStatus {
    uri: Uri,
    version: i32,
    claims: Vec<ClaimStatus>,
}

#[derive(Serialize, Deserialize)]
struct ClaimStatus {
    range: Range,
    name: Option<String>,
    state: State,
}

impl Notification for FileStatus {
    type Params = Self;
    const METHOD: &'static str = "identic/status";
}

impl FileStatus {
    pub fn new(file: &File, statuses: &[Status]) -> Self {
        let verified = statuses.iter().map(|status| ClaimStatus {
            range: file.range(status.claim.spans.statement),
            name: status.claim.name.clone(),
            state: status.state(),
        });
        let broken = file.document.errors.iter().map(|error| ClaimStatus {
            range: file.range(error.span),
            name: None,
            state: State::Error,
        });
        let mut claims: Vec<_> = verified.chain(broken).collect();
        claims.sort_by_key(|claim| claim.range.start);
        claims.dedup_by_key(|claim| (claim.range.start.line, claim.state));
        Self {
            uri: file.uri.clone(),
            version: file.version,
            claims,
        }
    }
}
