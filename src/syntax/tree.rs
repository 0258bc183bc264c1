//! Statements as written. Names and numbers are spans of the text.
//!
//! Large parts are boxed, since the parser moves the largest of these types for every token.

use super::{Error, ErrorCode, Span, TokenKind};

/// How deep a formula may be. Every later walk over it is recursive.
pub const MAX_DEPTH: usize = 200;

#[derive(Debug)]
pub enum Tree {
    Declaration {
        kind: TokenKind,
        names: Vec<Span>,
    },
    Values {
        real: bool,
    },
    Let {
        name: Span,
        parameters: Vec<Span>,
        body: Box<Expr>,
    },
    Claim(Box<Claim>),
    Expression(Expr),
    Condition(Box<Condition>),
}

#[derive(Debug)]
pub struct Claim {
    pub refute: Option<Span>,
    pub name: Option<Span>,
    pub body: Body,
    pub condition: Option<Condition>,
}

/// What a claim says, in one or more steps.
#[derive(Debug)]
pub enum Body {
    /// With relations, or with one `->`.
    Chain(Expr, Vec<(TokenKind, Expr)>),
    /// With `=>` and `<=>`.
    Inferences(Condition, Vec<(TokenKind, Condition)>),
}

impl Body {
    pub(super) fn new(first: Condition, rest: Vec<(TokenKind, Condition)>) -> Result<Self, Error> {
        match first.kind {
            _ if !rest.is_empty() => Ok(Self::Inferences(first, rest)),
            ConditionKind::Chain(left, rest) => Ok(Self::Chain(*left, rest)),
            _ => Err(Error::syntax(
                first.span,
                "a claim compares two sides, or joins two conditions by `=>` or `<=>`; its own condition follows `where`",
            )),
        }
    }
}

/// A tree no deeper than [`MAX_DEPTH`].
#[derive(Debug)]
pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
    depth: usize,
}

pub type Expr = Node<ExprKind>;
pub type Condition = Node<ConditionKind>;

#[derive(Debug)]
pub enum ExprKind {
    Number,
    Superscript,
    Name,
    Infinity,
    Group(Box<Expr>),
    Positive(Box<Expr>),
    /// Also a term that is subtracted.
    Negative(Box<Expr>),
    Radical(Box<Expr>),
    Bars(Box<Expr>),
    Degrees(Box<Expr>),
    Choice(Box<(Condition, Expr, Expr)>),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Quotient(Box<[Expr; 2]>),
    Power(Box<[Expr; 2]>),
    Call(Box<(Span, Vec<Expr>)>),
}

#[derive(Debug)]
pub enum ConditionKind {
    Constant(bool),
    Chain(Box<Expr>, Vec<(TokenKind, Expr)>),
    In(Box<Interval>),
    Group(Box<Condition>),
    Not(Box<Condition>),
    And(Vec<Condition>),
    Or(Vec<Condition>),
}

#[derive(Debug)]
pub struct Interval {
    pub value: Expr,
    pub negated: bool,
    pub low: End,
    pub high: End,
}

#[derive(Debug)]
pub struct End {
    pub bracket: Span,
    pub value: Box<Expr>,
    pub closed: bool,
}

pub fn too_deep(span: Span) -> Error {
    let message = format!("the formula is nested deeper than the limit of {MAX_DEPTH} levels");
    Error::new(ErrorCode::Limit, span, message)
}

fn deepest<Kind>(nodes: &[Node<Kind>]) -> usize {
    nodes.iter().map(|node| node.depth).max().unwrap_or(0)
}

impl<Kind> Node<Kind> {
    pub(super) fn leaf(span: Span, kind: Kind) -> Self {
        let depth = 0;
        Self { kind, span, depth }
    }

    fn new(span: Span, depth: usize, kind: Kind) -> Result<Self, Error> {
        if depth > MAX_DEPTH {
            return Err(too_deep(span));
        }
        Ok(Self { kind, span, depth })
    }

    pub(super) fn wrap(
        span: Span,
        inner: Self,
        kind: fn(Box<Self>) -> Kind,
    ) -> Result<Self, Error> {
        Self::new(span, inner.depth + 1, kind(inner.into()))
    }

    pub(super) fn pair(parts: [Self; 2], kind: fn(Box<[Self; 2]>) -> Kind) -> Result<Self, Error> {
        let span = parts[0].span.to(parts[1].span);
        Self::new(span, deepest(&parts) + 1, kind(parts.into()))
    }

    /// One or more parts under an associative operator.
    pub(super) fn join(mut parts: Vec<Self>, kind: fn(Vec<Self>) -> Kind) -> Result<Self, Error> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        Self::new(span, deepest(&parts) + 1, kind(parts))
    }
}

impl Expr {
    pub(super) fn call(name: Span, arguments: Vec<Self>, close: Span) -> Result<Self, Error> {
        let depth = deepest(&arguments) + 1;
        Self::new(
            name.to(close),
            depth,
            ExprKind::Call((name, arguments).into()),
        )
    }

    pub(super) fn choice(
        span: Span,
        condition: Condition,
        branches: [Self; 2],
    ) -> Result<Self, Error> {
        let depth = deepest(&branches).max(condition.depth) + 1;
        let [then, otherwise] = branches;
        Self::new(
            span,
            depth,
            ExprKind::Choice((condition, then, otherwise).into()),
        )
    }

    /// The call of the function `name`, with the power that is written after that name.
    pub(super) fn raised(self, exponent: Option<Self>) -> Result<Self, Error> {
        let Some(exponent) = exponent else {
            return Ok(self);
        };
        Self::new(
            self.span,
            self.depth.max(exponent.depth) + 1,
            ExprKind::Power([self, exponent].into()),
        )
    }

    pub(super) fn negative(self, minus: Span) -> Result<Self, Error> {
        Self::wrap(minus.to(self.span), self, ExprKind::Negative)
    }

    // Sums and products grow in place, so a long one is not a deep one.

    pub(super) fn plus(self, term: Self) -> Result<Self, Error> {
        let (span, depth) = (self.span.to(term.span), self.depth.max(term.depth + 1));
        let ExprKind::Sum(mut terms) = self.kind else {
            return Self::join(vec![self, term], ExprKind::Sum);
        };
        terms.push(term);
        Self::new(span, depth, ExprKind::Sum(terms))
    }

    pub(super) fn times(self, factor: Self) -> Result<Self, Error> {
        let (span, depth) = (self.span.to(factor.span), self.depth.max(factor.depth + 1));
        let ExprKind::Product(mut factors) = self.kind else {
            return Self::join(vec![self, factor], ExprKind::Product);
        };
        factors.push(factor);
        Self::new(span, depth, ExprKind::Product(factors))
    }

    /// The operand of any leading signs.
    pub fn unsigned(&self) -> &Self {
        match &self.kind {
            ExprKind::Positive(inner) | ExprKind::Negative(inner) => inner.unsigned(),
            _ => self,
        }
    }
}

impl Condition {
    pub(super) fn interval(value: Expr, negated: bool, low: End, high: End) -> Self {
        let span = value.span.to(high.bracket);
        let interval = Interval {
            value,
            negated,
            low,
            high,
        };
        Self::leaf(span, ConditionKind::In(interval.into()))
    }
}
