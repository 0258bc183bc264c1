//! `textDocument/signatureHelp`

use tower_lsp_server::ls_types::*;

use super::cursor::Cursor;
use super::describe::Description;
use crate::lsp::coordinates::Encoding;
use crate::lsp::server::Server;
use crate::model::{Builtin, Meaning};
use crate::syntax::{Token, TokenKind, innermost_open};

/// The function that `token` names.
fn callee(cursor: &Cursor, token: &Token, markdown: bool) -> Option<Description> {
    let mention = cursor.outline.mention_at(token.span().start);
    let mention = mention.filter(|mention| mention.span == token.span() && !mention.defines)?;
    let description = match mention.meaning {
        Meaning::Builtin(Builtin::Function(function)) => Description::function(*function, markdown),
        Meaning::Builtin(Builtin::RootOf) => Description::rootof(markdown),
        Meaning::Builtin(Builtin::Integral) => Description::integral(markdown),
        _ => Description::definition(&cursor.file.text, cursor.outline.symbol(mention)?, markdown)?,
    };
    (!description.parameters.is_empty()).then_some(description)
}

/// How many arguments `inside` a bracket are complete.
fn commas(inside: &[Token]) -> usize {
    let mut depth = 0;
    let outermost = inside.iter().filter(|token| {
        depth += token.kind.nesting();
        depth == 0 && token.kind == TokenKind::Comma
    });
    outermost.count()
}

fn parameters(description: &Description, offsets: Option<Encoding>) -> Vec<ParameterInformation> {
    let width = |text: &str| match offsets {
        Some(Encoding::Utf8) => text.len() as u32,
        _ => text.encode_utf16().count() as u32,
    };
    let mut start = width(&description.name) + 1;
    let labels = description.parameters.iter().map(|name| {
        let range = [start, start + width(name)];
        start = range[1] + 2;
        match offsets {
            Some(_) => ParameterLabel::LabelOffsets(range),
            None => ParameterLabel::Simple(name.clone()),
        }
    });
    labels
        .map(|label| ParameterInformation {
            label,
            documentation: None,
        })
        .collect()
}

pub fn help(server: &Server, params: &TextDocumentPositionParams) -> Option<SignatureHelp> {
    let (cursor, support) = (Cursor::new(server, params)?, server.support());
    if cursor
        .outline
        .is_in_comment(&cursor.file.text, cursor.offset)
    {
        return None;
    }
    let tokens = cursor
        .outline
        .tokens_before(&cursor.file.text, cursor.offset);
    let mut brackets = std::iter::successors(innermost_open(tokens), |&open| {
        innermost_open(&tokens[..open])
    });
    let (open, description) = brackets.find_map(|open| {
        let name = tokens[..open].last()?;
        Some((
            open,
            callee(&cursor, name, support.editing.signature_markdown)?,
        ))
    })?;
    let active = commas(&tokens[open + 1..]).min(description.parameters.len() - 1);
    let offsets = support
        .editing
        .parameter_offsets
        .then_some(support.encoding);
    Some(SignatureHelp {
        signatures: vec![SignatureInformation {
            label: description.signature(),
            parameters: Some(parameters(&description, offsets)),
            documentation: Some(description.documentation),
            active_parameter: None,
        }],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}
