//! Turns the place where the parser stopped into the cause, and a mend.

use super::foreign::{decimal_comma, rounded};
use super::layout::looks_like_claim;
use super::token::innermost_open;
use super::{Edit, Error, Goal, Span, Statement, Token, TokenKind, excerpt};

use TokenKind::*;

/// The words that people write for `where`.
const CLAUSES: &[&str] = &[
    "if", "iff", "for", "when", "with", "provided", "assuming", "Where",
];

pub(super) fn unindented(text: &str, statement: &Statement, token: &Token) -> Error {
    let word = excerpt(token.text(text));
    let message =
        format!("a statement cannot begin with `{word}`; indent it to continue the one above");
    let missing = usize::from(statement.first().indent.saturating_sub(token.indent)) + 4;
    let edit = Edit::insert(token.span().start, " ".repeat(missing));
    Error::syntax(token.span(), message).suggest("Indent this line", [edit])
}

fn indented(text: &str, first: &Token, token: &Token) -> Error {
    let margin = |token: &Token| {
        let before = &text[..token.span().start];
        let kept = before.trim_end_matches([' ', '\t', '\u{a0}']).len();
        Span::new(kept, before.len())
    };
    let message = "this line is indented, so it continues the statement above; \
        line the two up to make it a claim of its own";
    let edit = Edit::replace(margin(token), &text[margin(first).range()]);
    Error::syntax(token.span(), message).suggest("Line it up", [edit])
}

/// The error for an indented claim below another, which would read as a further step with a product
/// across the line break.
pub(super) fn claim_as_step(text: &str, tokens: &[Token]) -> Option<Error> {
    let body = tokens.split(|token| token.kind == Where).next()?;
    let (mut depth, mut has_relation) = (0, false);
    for (index, pair) in body.windows(2).enumerate() {
        depth += pair[0].kind.nesting();
        has_relation |= depth == 0 && pair[0].kind.is_relation();
        let is_product =
            pair[0].kind.ends_operand() && matches!(pair[1].kind, Name | Number | Open | Radical);
        let mut line = body[index + 2..]
            .iter()
            .take_while(|token| !token.begins_line());
        if has_relation
            && depth == 0
            && pair[1].begins_line()
            && pair[1].indent > tokens[0].indent
            && is_product
            && line.any(|token| token.kind.is_relation())
        {
            return Some(indented(text, &tokens[0], &pair[1]));
        }
    }
    None
}

/// A statement that is valid up to `index`, which is its length if it ends too soon.
struct Stop<'a> {
    text: &'a str,
    tokens: &'a [Token],
    index: usize,
    goal: Goal,
    is_function: &'a dyn Fn(usize) -> bool,
}

pub(super) fn unexpected(
    text: &str,
    tokens: &[Token],
    index: usize,
    goal: Goal,
    is_function: &dyn Fn(usize) -> bool,
) -> Error {
    let stop = Stop {
        text,
        tokens,
        index,
        goal,
        is_function,
    };
    stop.indented_claim()
        .or_else(|| stop.in_head())
        .or_else(|| stop.other_word_for_where())
        .or_else(|| stop.in_interval())
        .unwrap_or_else(|| match tokens.get(index) {
            Some(token) => stop.at(token),
            None => stop.at_end(),
        })
}

impl Stop<'_> {
    fn before(&self) -> &[Token] {
        &self.tokens[..self.index]
    }

    fn found(&self) -> Option<TokenKind> {
        self.tokens.get(self.index).map(|token| token.kind)
    }

    /// The token that does not fit, or else the last.
    fn span(&self) -> Span {
        self.tokens[self.index.min(self.tokens.len() - 1)].span()
    }

    fn quote(&self, token: &Token) -> String {
        format!("`{}`", excerpt(token.text(self.text)))
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax(self.span(), message)
    }

    fn passed(&self, test: impl Fn(TokenKind) -> bool) -> bool {
        self.before().iter().any(|token| test(token.kind))
    }

    fn in_condition(&self) -> bool {
        self.goal == Goal::Condition || self.passed(|kind| kind == Where)
    }

    fn has_equals(&self) -> bool {
        self.passed(|kind| matches!(kind, Equal | Arrow))
    }

    fn indented_claim(&self) -> Option<Error> {
        let upto = self.tokens.get(..=self.index)?;
        let start = upto
            .iter()
            .rposition(Token::begins_line)
            .filter(|&start| start > 0)?;
        let (first, token) = (&self.tokens[0], &self.tokens[start]);
        let complete = first.kind.is_declaration()
            || first.kind == Values
            || upto[..start]
                .iter()
                .any(|token| matches!(token.kind, Equal | Arrow))
                && matches!(self.found(), Some(Equal | Arrow));
        let by_itself = token.indent > first.indent
            && !self.tokens[start - 1].kind.is_operator()
            && !matches!(token.kind, Equal | Arrow)
            && looks_like_claim(&self.tokens[start..]);
        if self.goal != Goal::Statement || !complete || !by_itself {
            return None;
        }
        Some(indented(self.text, first, token))
    }

    /// Errors in declarations, in `values`, and before the `=` of a `let`.
    fn in_head(&self) -> Option<Error> {
        let first = self.before().first()?;
        let previous = self.before().last()?;
        let found = self.tokens.get(self.index);
        let is_keyword = |token: &Token| TokenKind::keyword(token.text(self.text)).is_some();
        if first.kind == Values {
            let error = self.error("write `values real` or `values complex`, on a line of its own");
            return Some(match found {
                Some(_) if self.index == 1 => error.replace_by("real").replace_by("complex"),
                _ => error,
            });
        }
        if !(first.kind.is_declaration() || first.kind == Let && !self.has_equals()) {
            return None;
        }
        Some(match found {
            Some(token) if previous.kind != Name && is_keyword(token) => self.error(format!(
                "{} is a keyword; choose another name",
                self.quote(token)
            )),
            _ if first.kind == Let => {
                self.error("a definition is written `let name = ...` or `let name(t) = ...`")
            }
            Some(token) if token.kind == Name => self
                .error("names are separated by commas")
                .suggest("Insert `,`", [Edit::insert(previous.span().end, ",")]),
            Some(token) if token.kind.is_relation() || token.kind == In || token.kind == Where => {
                self.error("a declaration only lists names; give the claim a `where` condition")
            }
            None if previous.kind == Comma => {
                self.error("a name is missing after `,`").replace_by("")
            }
            _ => {
                let keyword = first.text(self.text);
                self.error(format!("a declaration lists names, as in `{keyword} x, y`"))
            }
        })
    }

    fn other_word_for_where(&self) -> Option<Error> {
        if self.in_condition() || !self.has_equals() || self.tokens[0].kind == Let {
            return None;
        }
        let word = self
            .before()
            .iter()
            .find(|token| CLAUSES.contains(&token.text(self.text)))?;
        let message = format!("a condition begins with `where`, not {}", self.quote(word));
        Some(Error::syntax(word.span(), message).replace_by("where"))
    }

    fn in_interval(&self) -> Option<Error> {
        let follows_in =
            |index: usize| index > 0 && matches!(self.tokens[index - 1].kind, In | NotIn);
        let inside = innermost_open(self.before()).is_some_and(follows_in)
            && matches!(self.found(), Some(Comma | Close | CloseSquare));
        if !inside && !follows_in(self.index) {
            return None;
        }
        let open = &self.tokens[innermost_open(self.before()).unwrap_or(self.index - 1)];
        let comma = (self.found() == Some(Comma)).then(|| {
            decimal_comma(
                self.text,
                open.span().to(self.tokens[self.tokens.len() - 1].span()),
            )
        });
        Some(comma.flatten().unwrap_or_else(|| {
            self.error("`in` needs an interval, such as `(0, 1]`; for a whole set, declare `real x` or `integer n`")
        }))
    }

    fn at_end(&self) -> Error {
        let last = &self.tokens[self.index - 1];
        if let Some(open) = innermost_open(self.tokens) {
            return self.unclosed(open, self.index);
        }
        if last.kind.is_operator() {
            let missing = match last.kind {
                Where | And | Or | Not => "a condition",
                Colon | Refute => "a claim",
                _ => "an expression",
            };
            return self.error(format!("{missing} is missing after {}", self.quote(last)));
        }
        if self.in_condition() {
            return self.error("a condition needs a comparison, such as `> 0` or `!= 0`");
        }
        let whole = self.tokens[0].span().to(last.span());
        Error::syntax(
            whole,
            "a claim needs two sides, as in `lhs = rhs` or `lhs -> rhs`",
        )
    }

    /// The bracket at `open` should have closed before `end`.
    fn unclosed(&self, open: usize, end: usize) -> Error {
        let bracket = &self.tokens[open];
        let error = Error::syntax(
            bracket.span(),
            format!("this {} is never closed", self.quote(bracket)),
        );
        let last = &self.tokens[end - 1];
        if !last.kind.ends_operand() {
            return error;
        }
        let close = if bracket.kind == Open { ")" } else { "]" };
        error.suggest(
            format!("Insert `{close}`"),
            [Edit::insert(last.span().end, close)],
        )
    }

    fn at(&self, token: &Token) -> Error {
        let found = self.quote(token);
        let previous = self.before().last();
        let open = innermost_open(self.before());
        let unbalanced = self
            .tokens
            .iter()
            .map(|token| token.kind.nesting())
            .sum::<isize>()
            > 0;
        match (token.kind, open) {
            (Close | CloseSquare, None) => self
                .error(format!("this {found} closes no bracket"))
                .replace_by(""),
            (OpenSquare, _) => self
                .error("square brackets only make intervals; group with round ones")
                .suggest("Write `(...)`", rounded(self.tokens, self.index)),
            (Colon, _) => self.label(),
            (Let | Real | Complex | Integer | Values, _) if previous.is_some() => self.error(
                format!("{found} begins a statement, such as `real x, y`, on a line of its own"),
            ),
            (Refute, _) => self.error("`refute` comes first in a claim, before its name"),
            (Superscript, _) => self.error("this exponent has no base of its own; add brackets"),
            _ if previous.is_none() => self.error(match self.goal {
                Goal::Statement => format!(
                    "a statement cannot begin with {found}; indent it to continue the one above"
                ),
                _ => format!("a formula cannot begin with {found}"),
            }),
            _ if let Some(previous) = previous
                && !previous.kind.ends_operand()
                && !matches!(previous.kind, True | False) =>
            {
                let after = self.quote(previous);
                self.error(format!(
                    "expected an expression after {after}, but found {found}"
                ))
            }
            (CloseSquare, _) => self
                .error("this `]` closes a round bracket")
                .replace_by(")"),
            (Comma, _) => self.comma(open),
            (_, Some(open)) if unbalanced => self.unclosed(open, self.index),
            _ => self.misplaced(token, open.is_some()),
        }
    }

    fn label(&self) -> Error {
        let start = usize::from(self.tokens[0].kind == Refute);
        let words = &self.tokens[start.min(self.index)..self.index];
        let (Some(first), Some(last), false) = (words.first(), words.last(), self.has_equals())
        else {
            return self
                .error("a `:` only follows the name of a claim")
                .replace_by("");
        };
        let span = first.span().to(last.span());
        let parts = self.text[span.range()].split(|c: char| !c.is_alphanumeric());
        let name = parts
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join("_");
        let prefix = if name.starts_with(char::is_alphabetic) {
            ""
        } else {
            "claim_"
        };
        if prefix.is_empty() && name == self.text[span.range()] {
            return self.error("a claim's name and its `:` stand together at the start of a line");
        }
        let message = "the name of a claim is one word: a letter, then letters, digits and `_`";
        Error::syntax(span, message).replace_by(&format!("{prefix}{name}"))
    }

    fn comma(&self, open: Option<usize>) -> Error {
        let span = self.span();
        let next = self.tokens.get(self.index + 1);
        let around = self.tokens[self.index - 1]
            .span()
            .to(next.map_or(span, Token::span));
        if let Some(error) = decimal_comma(self.text, around) {
            return error;
        }
        let join = |word: &str| {
            let space = if next.is_some_and(|next| next.span().start == span.end) {
                " "
            } else {
                ""
            };
            [Edit::replace(span, format!(" {word}{space}"))]
        };
        match open {
            Some(open @ 1..)
                if self.tokens[open - 1].kind == Name && !(self.is_function)(open - 1) =>
            {
                let name = &self.tokens[open - 1];
                let message = format!(
                    "{} is not a function; define it with `let`",
                    self.quote(name)
                );
                Error::syntax(name.span(), message)
            }
            None if next.is_none() => self.error("a statement ends without a `,`").replace_by(""),
            None if next.is_some_and(|next| next.kind == Where) => {
                self.error("no `,` comes before `where`").replace_by("")
            }
            _ if self.in_condition() => self
                .error(
                    "write each comparison in full, and join them by `and` or `or`, not by a comma",
                )
                .suggest("Write `and`", join("and")),
            None if self.has_equals() && self.tokens[0].kind != Let => self
                .error("a condition begins with `where`, not with a comma")
                .suggest("Write `where`", join("where")),
            _ => self.error("a comma only separates arguments, or the ends of an interval"),
        }
    }

    /// A token after a complete operand or comparison.
    fn misplaced(&self, token: &Token, bracketed: bool) -> Error {
        let found = self.quote(token);
        let compares = token.kind.is_relation() || matches!(token.kind, In | NotIn | Arrow);
        match token.kind {
            _ if self.goal == Goal::Expression => self.error(format!(
                "{found} cannot stand in an expression such as `log(z + 1)`"
            )),
            Where if self.in_condition() && self.goal == Goal::Statement => self
                .error("a claim has one `where`; join conditions by `and`")
                .replace_by("and"),
            And | Or | Close if self.in_condition() => self.error(format!(
                "a comparison, such as `> 0`, is missing before {found}"
            )),
            _ if self.in_condition() => self.error(format!(
                "{found} does not fit here; join conditions by `and` or `or`"
            )),
            _ if bracketed => self.error(format!("{found} cannot stand inside these brackets")),
            _ if self.tokens[0].kind == Let => self.error(format!(
                "{found} cannot stand in a `let`, which names one expression"
            )),
            Arrow => self.error("a rewrite has two sides, and is no step of a derivation"),
            _ if compares && self.passed(|kind| kind == Arrow) => self.error(format!(
                "a rewrite has two sides; {found} belongs in a condition, which begins with `where`"
            )),
            _ if self.has_equals() => self.error(format!(
                "{found} does not fit here; a condition begins with `where`"
            )),
            _ => self.error(format!("`= rhs` is missing before {found}")),
        }
    }
}
