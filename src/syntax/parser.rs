//! Runs the generated parser on one statement.

use std::borrow::Cow;

use lalrpop_util::{ParseError, lalrpop_mod};
use rustc_hash::FxHashSet;

use super::spelling::canonical;
use super::tree::{MAX_DEPTH, Tree, too_deep};
use super::{
    Error, ErrorCode, Goal, NameRole, Statement, Token, TokenKind, explain, foreign, roles,
};

lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/ident.rs"
);

/// The most tokens in one statement.
const MAX_TOKENS: usize = 300_000;

fn check_limits(statement: &Statement) -> Result<(), Error> {
    let mut depth = 0;
    for token in statement.tokens {
        depth += token.kind.nesting();
        if depth > MAX_DEPTH as isize {
            return Err(too_deep(token.span()));
        }
    }
    if statement.tokens.len() > MAX_TOKENS {
        let message = format!("the statement is longer than the limit of {MAX_TOKENS} symbols");
        return Err(Error::new(
            ErrorCode::Limit,
            statement.first().span(),
            message,
        ));
    }
    Ok(())
}

/// The parameters of a `let`.
fn parameters<'a>(text: &'a str, tokens: &[Token]) -> FxHashSet<Cow<'a, str>> {
    if tokens[0].kind != TokenKind::Let {
        return FxHashSet::default();
    }
    let head = tokens
        .iter()
        .skip(2)
        .take_while(|token| token.kind != TokenKind::Equal);
    head.map(|token| canonical(token.text(text))).collect()
}

/// Parses `statement`. `role` tells what a name in its canonical spelling means.
pub fn parse(
    text: &str,
    statement: &Statement,
    goal: Goal,
    role: &dyn Fn(&str) -> NameRole,
) -> Result<Tree, Error> {
    let tokens = statement.tokens;
    check_limits(statement)?;
    foreign::check(text, tokens)?;
    if let Some(token) = statement.unindented {
        return Err(explain::unindented(text, statement, token));
    }
    if let Some(error) = explain::claim_as_step(text, tokens).filter(|_| goal == Goal::Statement) {
        return Err(error);
    }
    let parameters = parameters(text, tokens);
    let role = |name: &str| {
        if parameters.contains(name) {
            NameRole::Value
        } else {
            role(name)
        }
    };
    let kinds = roles::kinds(text, tokens, &role)?;
    let is_function = |index: usize| kinds[index] == TokenKind::Function;
    let marker = match goal {
        Goal::Statement => None,
        Goal::Expression => Some((0, TokenKind::ExpressionFollows, 0)),
        Goal::Condition => Some((0, TokenKind::ConditionFollows, 0)),
    };
    let stream = tokens
        .iter()
        .zip(&kinds)
        .map(|(token, kind)| (token.span().start, *kind, token.span().end));
    let parsed = grammar::StatementParser::new().parse(text, marker.into_iter().chain(stream));
    parsed.map_err(|error| {
        let offset = match error {
            ParseError::User { error } => return error,
            ParseError::UnrecognizedEof { .. } => usize::MAX,
            ParseError::InvalidToken { location } => location,
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                token.0
            }
        };
        let index = tokens.partition_point(|token| token.span().start < offset);
        explain::unexpected(text, tokens, index, goal, &is_function)
    })
}
