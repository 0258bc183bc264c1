//! An open file: the text as it is edited, and snapshots of it for requests.

use std::sync::Arc;

use ropey::Rope;
use tower_lsp_server::ls_types::*;

use super::coordinates::Encoding;
use super::support::Support;
use crate::engine::{Engine, Extras, Priority, Ticket};
use crate::model::{Document, LocatedClaim};
use crate::report::Lines;
use crate::syntax::{Edit, Span};

/// One version of a file, parsed, with the verification of its claims under way.
pub struct File {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    pub document: Document,
    /// For each claim of the document.
    pub tickets: Vec<Ticket>,
    lines: Lines,
    rope: Rope,
    encoding: Encoding,
}

impl File {
    pub fn offset(&self, position: Position) -> usize {
        self.encoding.offset(&self.rope, position)
    }

    pub fn position(&self, offset: usize) -> Position {
        self.encoding.position(&self.rope, &self.lines, offset)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn text_edits(&self, edits: &[Edit]) -> Vec<TextEdit> {
        let convert = |edit: &Edit| TextEdit::new(self.range(edit.span), edit.text.clone());
        edits.iter().map(convert).collect()
    }

    /// Tied to this version, if the client can check that.
    pub fn workspace_edit(&self, edits: &[Edit], support: &Support) -> WorkspaceEdit {
        let (uri, edits) = (self.uri.clone(), self.text_edits(edits));
        if !support.versioned_edits {
            return WorkspaceEdit::new([(uri, edits)].into());
        }
        let edit = TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier::new(uri, self.version),
            edits: edits.into_iter().map(OneOf::Left).collect(),
        };
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(vec![edit])),
            ..Default::default()
        }
    }

    /// The whole lines that `range` touches, without the last line end.
    pub fn lines(&self, range: Range) -> Span {
        let start = self.offset(Position::new(range.start.line, 0));
        Span::new(start, self.offset(Position::new(range.end.line, u32::MAX)))
    }

    /// The claims that touch `span`, each with its ticket.
    pub fn claims_in(&self, span: Span) -> impl Iterator<Item = (&LocatedClaim, &Ticket)> {
        let claims = &self.document.claims;
        let first = claims.partition_point(|claim| claim.spans.statement.end < span.start);
        let rest = claims[first..].iter().zip(&self.tickets[first..]);
        rest.take_while(move |(claim, _)| claim.spans.statement.start <= span.end)
    }

    /// The claim on the line of `position`.
    pub fn claim_at(&self, position: Position) -> Option<(&LocatedClaim, &Ticket)> {
        self.claims_in(self.lines(Range::new(position, position)))
            .next()
    }
}

/// Edits only change the rope. The text is parsed when it is needed, so a burst of edits costs
/// one parse.
pub struct Buffer {
    rope: Rope,
    version: i32,
    encoding: Encoding,
    /// Where the last edit ended.
    cursor: Option<usize>,
    /// Kept when it is stale, since its tickets keep the work on unchanged claims alive.
    snapshot: Option<Arc<File>>,
    stale: bool,
}

impl Buffer {
    pub fn new(text: &str, version: i32, encoding: Encoding) -> Self {
        Self {
            rope: Rope::from_str(text),
            version,
            encoding,
            cursor: None,
            snapshot: None,
            stale: true,
        }
    }

    pub fn edit(&mut self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        (self.version, self.stale) = (version, true);
        for change in changes {
            let Some(range) = change.range else {
                let same = self.rope.bytes().zip(change.text.bytes());
                self.cursor = Some(same.take_while(|(old, new)| old == new).count());
                self.rope = Rope::from_str(&change.text);
                continue;
            };
            let [a, b] = [range.start, range.end].map(|end| self.encoding.offset(&self.rope, end));
            let [start, end] = [a.min(b), a.max(b)].map(|offset| self.rope.byte_to_char(offset));
            self.rope.remove(start..end);
            self.rope.insert(start, &change.text);
            self.cursor = Some(a.min(b) + change.text.trim_end().len());
        }
    }

    /// Whether `file` is the text as it stands.
    pub fn is_at(&self, file: &Arc<File>) -> bool {
        !self.stale
            && self
                .snapshot
                .as_ref()
                .is_some_and(|now| Arc::ptr_eq(now, file))
    }

    pub fn snapshot(&mut self, uri: &Uri, engine: &Engine) -> Arc<File> {
        if let Some(file) = self.snapshot.as_ref().filter(|_| !self.stale) {
            return file.clone();
        }
        let text = self.rope.to_string();
        let document = Document::parse(&text);
        let submit = |located: &LocatedClaim, priority| {
            engine.check(
                located,
                Extras {
                    hints: true,
                    audit: false,
                },
                priority,
            )
        };
        let claims = &document.claims;
        let _first_in_line = self.cursor.and_then(|cursor| {
            let before = claims.partition_point(|claim| claim.spans.statement.start <= cursor);
            let edited = &claims[before.checked_sub(1)?];
            // What lies between a claim and the end of its line has just been cut off it.
            let gap = text
                .get(edited.spans.statement.end..cursor)
                .unwrap_or_default();
            (!gap.contains(['\n', '\r'])).then(|| submit(edited, Priority::Edited))
        });
        let tickets = claims
            .iter()
            .map(|claim| submit(claim, Priority::Background));
        let file = File {
            uri: uri.clone(),
            version: self.version,
            tickets: tickets.collect(),
            lines: Lines::new(&text),
            text,
            document,
            rope: self.rope.clone(),
            encoding: self.encoding,
        };
        self.stale = false;
        self.snapshot.insert(Arc::new(file)).clone()
    }
}
