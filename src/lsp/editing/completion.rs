//! `textDocument/completion`

use tower_lsp_server::ls_types::*;

use super::cursor::Cursor;
use super::describe::{Description, keyword};
use crate::lsp::server::Server;
use crate::lsp::support::Editing;
use crate::model::{Function, Role};
use crate::syntax::{Token, TokenKind};

const STATEMENTS: &[(&str, &str)] = &[
    ("let", "names an expression or a function"),
    ("complex", "declares complex variables"),
    ("real", "declares real variables"),
    ("integer", "declares integer variables"),
    (
        "values",
        "chooses real or complex values for the claims that follow",
    ),
    ("refute", "records a claim that is known to fail"),
];
const VALUES: &[(&str, &str)] = &[
    ("real", "an expression without a real value is undefined"),
    ("complex", "principal values; the default"),
];
const CLAUSES: &[(&str, &str)] = &[("where", "restricts the claim to a condition")];
const CONDITIONS: &[(&str, &str)] = &[
    ("and", "both conditions hold"),
    ("or", "either condition holds"),
    ("not", "the condition does not hold"),
    ("in", "is real and in an interval, as in (0, 1]"),
    ("inf", "the infinite end of an interval"),
    ("true", "holds everywhere"),
    ("false", "holds nowhere"),
];
const CONSTANTS: &[(&str, &str)] = &[
    ("i", "the imaginary unit"),
    ("pi", "3.14159..."),
    ("e", "2.71828..."),
];

fn item(label: &str, detail: &str, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem {
        kind: Some(kind),
        ..CompletionItem::new_simple(label.into(), detail.into())
    }
}

fn words(list: &[(&str, &str)], kind: CompletionItemKind) -> Vec<CompletionItem> {
    list.iter()
        .map(|(word, detail)| item(word, detail, kind))
        .collect()
}

pub fn complete(
    server: &Server,
    params: &TextDocumentPositionParams,
) -> Option<CompletionResponse> {
    let cursor = Cursor::new(server, params)?;
    let (text, offset) = (&cursor.file.text, cursor.offset);
    if cursor.outline.is_in_comment(text, offset) {
        return None;
    }
    let tokens = cursor.outline.tokens_before(text, offset);
    let is_being_typed = |token: &Token| {
        token.span().end >= offset && token.text(text).starts_with(char::is_alphabetic)
    };
    let before = match tokens.split_last() {
        Some((last, before)) if is_being_typed(last) => before,
        _ => tokens,
    };
    let passed = |kind| before.iter().any(|token| token.kind == kind);
    let keywords = match before.first().map(|token| token.kind) {
        None => STATEMENTS,
        Some(TokenKind::Values) if before.len() == 1 => {
            return Some(words(VALUES, CompletionItemKind::KEYWORD).into());
        }
        // New names are the writer's to choose.
        Some(kind) if kind.is_declaration() || kind == TokenKind::Values => return None,
        Some(TokenKind::Let) if !passed(TokenKind::Equal) => return None,
        Some(TokenKind::Let) => &[],
        _ if passed(TokenKind::Where) => CONDITIONS,
        _ if before
            .iter()
            .any(|token| token.kind.is_relation() || token.kind == TokenKind::Arrow) =>
        {
            CLAUSES
        }
        _ => &[],
    };
    let start = tokens.first().map_or(offset, |token| token.span().start);
    let mut items = names(&cursor, start, &server.support().editing);
    items.extend(words(keywords, CompletionItemKind::KEYWORD));
    Some(items.into())
}

/// The names that can be used in the statement that begins at `start`.
fn names(cursor: &Cursor, start: usize, support: &Editing) -> Vec<CompletionItem> {
    let (text, markdown) = (&cursor.file.text, support.completion_markdown);
    let constant = if support.constant_items {
        CompletionItemKind::CONSTANT
    } else {
        CompletionItemKind::VALUE
    };
    let has_bracket = text[cursor.offset..]
        .trim_start_matches(char::is_alphanumeric)
        .starts_with('(');
    let described = |description: Description| {
        let is_function = !description.parameters.is_empty();
        let kind = if is_function {
            CompletionItemKind::FUNCTION
        } else {
            constant
        };
        let mut item = item(&description.name, &description.signature(), kind);
        if is_function && support.snippets && !has_bracket {
            item.insert_text = Some(format!("{}($1)$0", description.name));
            item.insert_text_format = Some(InsertTextFormat::SNIPPET);
        }
        item.documentation = Some(description.documentation);
        item
    };
    let own = cursor.outline.in_scope(start, cursor.offset).into_iter();
    let own = own.map(
        |(symbol, mention)| match Description::definition(text, symbol, markdown) {
            Some(description) => described(description),
            None if symbol.role == Role::Parameter => {
                item(&symbol.name, "parameter", CompletionItemKind::VARIABLE)
            }
            None => {
                let detail = format!("{} variable", keyword(mention.kind));
                item(&symbol.name, &detail, CompletionItemKind::VARIABLE)
            }
        },
    );
    let own: Vec<_> = own.collect();
    let functions = Function::ALL
        .iter()
        .map(|&function| Description::function(function, markdown));
    let functions = functions.chain([
        Description::rootof(markdown),
        Description::integral(markdown),
    ]);
    // A file may use the name of some functions for something else.
    let functions: Vec<_> = functions
        .filter(|function| own.iter().all(|item| item.label != function.name))
        .map(described)
        .collect();
    own.into_iter()
        .chain(functions)
        .chain(words(CONSTANTS, constant))
        .collect()
}
