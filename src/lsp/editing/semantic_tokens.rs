//! `textDocument/semanticTokens/full` and `/range`

use tower_lsp_server::ls_types::{
    Position, Range, SemanticToken, SemanticTokenModifier as Modifier, SemanticTokenType as Type,
    SemanticTokens, Uri,
};

use crate::lsp::server::Server;
use crate::model::{Builtin, Meaning, Outline, Role};
use crate::syntax::{Span, Token, TokenKind};

fn classify_name(outline: &Outline, token: &Token) -> Option<(Type, Vec<Modifier>)> {
    let mention = outline
        .mention_at(token.span().start)
        .filter(|mention| mention.span == token.span())?;
    let (kind, mut modifiers) = match mention.meaning {
        Meaning::Builtin(Builtin::Constant(_)) => (
            Type::VARIABLE,
            vec![Modifier::READONLY, Modifier::DEFAULT_LIBRARY],
        ),
        Meaning::Builtin(_) => (Type::FUNCTION, vec![Modifier::DEFAULT_LIBRARY]),
        Meaning::Symbol(index) => match &outline.symbols[index].role {
            Role::Variable => (Type::VARIABLE, vec![]),
            Role::Let(parameters) if parameters.is_empty() => {
                (Type::VARIABLE, vec![Modifier::READONLY])
            }
            Role::Let(_) => (Type::FUNCTION, vec![]),
            Role::Parameter => (Type::PARAMETER, vec![]),
            Role::Claim => (Type::PROPERTY, vec![]),
        },
    };
    modifiers.extend(mention.defines.then_some(Modifier::DECLARATION));
    Some((kind, modifiers))
}

fn classify(outline: &Outline, token: &Token) -> Option<(Type, Vec<Modifier>)> {
    let kind = match token.kind {
        TokenKind::Name | TokenKind::Label => return classify_name(outline, token),
        TokenKind::Comma | TokenKind::Colon | TokenKind::Stray => return None,
        kind if kind.nesting() != 0 => return None,
        TokenKind::Comment => Type::COMMENT,
        TokenKind::Number | TokenKind::Superscript | TokenKind::Infinity => Type::NUMBER,
        TokenKind::Arrow
        | TokenKind::Implies
        | TokenKind::Equivalent
        | TokenKind::Bar
        | TokenKind::Degree => Type::OPERATOR,
        kind if kind.is_arithmetic() || kind.is_relation() => Type::OPERATOR,
        _ => Type::KEYWORD,
    };
    Some((kind, Vec::new()))
}

/// The tokens on the lines of `range`, or all.
pub fn tokens(server: &Server, uri: &Uri, range: Option<Range>) -> Option<SemanticTokens> {
    let file = server.file(uri)?;
    let (outline, legend) = (Outline::new(&file.text), &server.support().editing.legend);
    let wanted = range.map_or(Span::new(0, file.text.len()), |range| file.lines(range));
    let mut previous = Position::default();
    let all = outline.layout.with_comments().into_iter();
    let data = all
        .filter(|token| wanted.touches(token.span().start))
        .filter_map(|token| {
            let (kind, modifiers) = classify(&outline, &token)?;
            let token_type = legend.token_types.iter().position(|each| *each == kind)? as u32;
            let bits = legend.token_modifiers.iter().enumerate();
            let Range { start, end } = file.range(token.span());
            let before = std::mem::replace(&mut previous, start);
            Some(SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character
                    - if start.line == before.line {
                        before.character
                    } else {
                        0
                    },
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset: bits
                    .map(|(bit, each)| u32::from(modifiers.contains(each)) << bit)
                    .sum(),
            })
        });
    Some(SemanticTokens {
        result_id: None,
        data: data.collect(),
    })
}
