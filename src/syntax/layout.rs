//! Decides where each statement ends.
//!
//! A statement continues on a line indented deeper than its first, inside brackets, and after an
//! operator. A line that could not be a valid continuation begins a new statement instead, so that
//! an unclosed bracket or a dangling operator costs only its own statement.

use super::lexer::lex;
use super::source::{MAX_FILE_BYTES, too_large};
use super::{Error, ErrorCode, Span, Token, TokenKind};

/// How many indented lines are searched for the `=` of a claim, which keeps the search linear.
const LINES_AHEAD: usize = 8;

/// The tokens of one statement, valid or not. There is at least one.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub tokens: &'a [Token],
    /// A `where`, `and` or `or` that begins a line but lacks the indentation to continue.
    pub unindented: Option<&'a Token>,
}

impl Statement<'_> {
    pub fn first(&self) -> &Token {
        &self.tokens[0]
    }

    pub fn last(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1]
    }

    pub fn span(&self) -> Span {
        self.first().span().to(self.last().span())
    }

    pub fn lines(&self) -> impl Iterator<Item = &[Token]> {
        self.tokens.chunk_by(|_, next| !next.begins_line())
    }
}

/// A text as tokens and comments.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
}

impl Layout {
    /// Fails only if the text is too long.
    pub fn new(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_FILE_BYTES {
            return Err(Error::new(ErrorCode::Limit, Span::default(), too_large()));
        }
        let (tokens, comments) = lex(text);
        Ok(Self { tokens, comments })
    }

    /// The tokens and comments together, in the order of the text.
    pub fn with_comments(&self) -> Vec<Token> {
        let mut all = [self.tokens.as_slice(), &self.comments].concat();
        all.sort_by_key(Token::span);
        all
    }

    pub fn statements(&self) -> impl Iterator<Item = Statement<'_>> {
        let mut rest = self.tokens.as_slice();
        std::iter::from_fn(move || {
            let statement = Splitter::new(rest)?.statement();
            rest = &rest[statement.tokens.len()..];
            Some(statement)
        })
    }
}

/// What is known of the statement at the head of `tokens`.
struct Splitter<'a> {
    tokens: &'a [Token],
    depth: isize,
    /// Another `=` would be an error, outside a condition.
    has_equals: bool,
    in_condition: bool,
    /// The index up to which the open brackets were followed, and whether they close there.
    lookahead: (usize, bool),
}

impl<'a> Splitter<'a> {
    fn new(tokens: &'a [Token]) -> Option<Self> {
        let first = tokens.first()?.kind;
        Some(Self {
            tokens,
            depth: 0,
            has_equals: first.is_declaration() || first == TokenKind::Values,
            in_condition: false,
            lookahead: (0, false),
        })
    }

    fn statement(mut self) -> Statement<'a> {
        use TokenKind::{And, Arrow, Equal, Or, Where};
        let mut unindented = None;
        let mut tokens = self.tokens;
        for (index, token) in self.tokens.iter().enumerate() {
            if index > 0 && token.begins_line() && !self.continues(index) {
                // Without its condition, the claim above would be checked with a wrong meaning.
                if !matches!(token.kind, Where | And | Or) {
                    tokens = &tokens[..index];
                    break;
                }
                unindented = unindented.or(Some(token));
            }
            self.depth = (self.depth + token.kind.nesting()).max(0);
            self.has_equals |= matches!(token.kind, Equal | Arrow);
            self.in_condition |= token.kind == Where;
        }
        Statement { tokens, unindented }
    }

    /// Whether the line that begins at `index` belongs to the statement.
    fn continues(&mut self, index: usize) -> bool {
        let (previous, token) = (self.tokens[index - 1].kind, self.tokens[index]);
        let indented = token.indent > self.tokens[0].indent;
        if token.kind.begins_statement() {
            return match previous {
                TokenKind::Refute => token.kind == TokenKind::Label,
                TokenKind::Values => indented,
                _ => false,
            };
        }
        if indented || token.kind.is_relation() || token.kind.is_inference() {
            return true;
        }
        if self.depth == 0 && !previous.is_operator() {
            return false;
        }
        if !looks_like_claim(&self.tokens[index..]) {
            return true;
        }
        match (self.in_condition, self.depth) {
            (false, depth) => depth == 0 && !self.has_equals,
            (true, 0) => previous != TokenKind::Where && !self.is_surely_claim(index),
            (true, _) => {
                self.brackets_close(index)
                    || previous.is_connective() && !self.is_surely_claim(index)
            }
        }
    }

    /// Whether the line at `index` has something that no condition has.
    fn is_surely_claim(&self, index: usize) -> bool {
        let mut line = self.tokens[index + 1..]
            .iter()
            .take_while(|t| !t.begins_line());
        line.any(|token| matches!(token.kind, TokenKind::Where | TokenKind::Arrow))
    }

    /// Whether the open brackets of a condition close before something that no condition has.
    fn brackets_close(&mut self, index: usize) -> bool {
        if index >= self.lookahead.0 {
            let mut depth = self.depth;
            let length = self.tokens[index..].iter().take_while(|token| {
                depth += token.kind.nesting();
                depth > 0
                    && !token.kind.begins_statement()
                    && !matches!(token.kind, TokenKind::Where | TokenKind::Arrow)
            });
            self.lookahead = (index + length.count(), depth == 0);
        }
        self.lookahead.1
    }
}

/// Whether the line at the head of `tokens`, with those indented under it, has an `=` of its own.
pub(super) fn looks_like_claim(tokens: &[Token]) -> bool {
    let (mut depth, mut lines) = (0, 0);
    for token in tokens {
        if token.begins_line() {
            lines += 1;
            let under = token.indent > tokens[0].indent && !token.kind.begins_statement();
            if lines > LINES_AHEAD || lines > 1 && !under {
                return false;
            }
        }
        depth += token.kind.nesting();
        match token.kind {
            TokenKind::Equal | TokenKind::Arrow => return true,
            TokenKind::Where | TokenKind::In => return false,
            kind if kind.is_connective() || kind.is_relation() => return false,
            _ if depth < 0 => return false,
            _ => {}
        }
    }
    false
}
