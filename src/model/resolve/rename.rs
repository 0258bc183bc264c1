//! Gives a symbol another name, without changing what the file means.

use super::{Builtin, Document, Mention, Outline, Role};
use crate::syntax::spelling::{canonical, is_implicit_variable};
use crate::syntax::{Edit, Layout, TokenKind, apply_edits, excerpt, line_end};

/// Whether `name` is one token of this kind when `after` follows it.
fn reads_as(name: &str, after: &str, kind: TokenKind) -> bool {
    let layout = Layout::new(&[name, after].concat()).unwrap_or_default();
    let first = layout.tokens.first();
    first.is_some_and(|token| token.kind == kind && token.span().range() == (0..name.len()))
}

impl Outline {
    /// The edits that rename the symbol of `mention` to `name`, or why that cannot be done.
    pub fn rename(&self, text: &str, mention: &Mention, name: &str) -> Result<Vec<Edit>, String> {
        let symbol = self
            .symbol(mention)
            .ok_or("a built-in name cannot be renamed")?;
        let (spelled, shown) = (canonical(name), excerpt(name));
        let (kind, after) = match symbol.role {
            Role::Claim => (TokenKind::Label, ":"),
            _ => (TokenKind::Name, ""),
        };
        if !reads_as(name, after, kind) {
            return Err(format!(
                "`{shown}` is not a name: write a letter, then letters, digits and `_`, and no keyword"
            ));
        }
        if kind == TokenKind::Name && Builtin::reserved(&spelled).is_some() {
            return Err(format!("`{shown}` is built in"));
        }
        let mut rivals = self.layout.tokens.iter().filter(|token| token.kind == kind);
        let is_taken = rivals.any(|token| {
            let own = self.mention_at(token.span().start);
            canonical(token.text(text)) == spelled
                && own.is_none_or(|own| own.meaning != mention.meaning)
        });
        if is_taken {
            return Err(format!("the file already uses the name `{shown}`"));
        }
        let mut edits = Vec::new();
        let first = self.mentions_of(mention.meaning).next();
        if first.is_some_and(|first| !first.defines) && !is_implicit_variable(&spelled) {
            let start = symbol.statement.start;
            let margin = text[..start]
                .rsplit(['\n', '\r'])
                .next()
                .unwrap_or_default();
            edits.push(Edit::insert(
                start,
                format!("complex {name}{}{margin}", line_end(text)),
            ));
        }
        edits.extend(
            self.mentions_of(mention.meaning)
                .map(|each| Edit::replace(each.span, name)),
        );
        // A name can run into its neighbours, as `e1` does in `2e1`.
        let count = |text: &str| Document::parse(text).errors.len();
        if count(&apply_edits(text, &edits)) > count(text) {
            return Err(format!(
                "the name `{shown}` would be misread; write out the `*` beside it first"
            ));
        }
        Ok(edits)
    }
}
