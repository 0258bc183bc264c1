//! Expressions with every name resolved.

use std::sync::Arc;

use rug::Rational;
use serde::{Deserialize, Serialize};

use super::{Condition, Function};

/// A complex-valued expression. `Display` prints ASCII that parses back to the same value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Expr {
    Number(Rational),
    I,
    Pi,
    E,
    Variable(Arc<str>),
    Neg(Arc<Expr>),
    /// Two or more terms; `a - b` is `Sum([a, Neg(b)])`.
    Sum(Arc<[Expr]>),
    /// Two or more factors.
    Product(Arc<[Expr]>),
    Quotient(Arc<Expr>, Arc<Expr>),
    Power(Arc<Expr>, Arc<Expr>),
    /// With as many arguments as the function [takes](Function::takes). The first of `if` is a `Test`.
    Call(Function, Arc<[Expr]>),
    /// 1 where the condition is true, and otherwise 0.
    Test(Arc<Condition>),
    /// The `index`-th smallest distinct real root, from 1, of `polynomial` in the name `bound`.
    RootOf {
        polynomial: Arc<Expr>,
        bound: Arc<str>,
        index: u32,
    },
}

impl Expr {
    pub fn number(value: impl Into<Rational>) -> Self {
        Self::Number(value.into())
    }

    pub fn variable(name: &str) -> Self {
        Self::Variable(name.into())
    }

    pub fn call(function: Function, argument: Self) -> Self {
        Self::Call(function, [argument].into())
    }

    pub fn choice(condition: Condition, then: Self, otherwise: Self) -> Self {
        Self::Call(
            Function::If,
            [Self::Test(condition.into()), then, otherwise].into(),
        )
    }

    /// A quotient by 0, in a form that no text has.
    pub fn undefined() -> Self {
        Self::number(1) / Self::Sum([Self::number(0)].into())
    }

    /// Undefined wherever `condition` is false.
    pub fn only_where(self, condition: Condition) -> Self {
        if condition == Condition::TRUE {
            self
        } else {
            Self::choice(condition, self, Self::undefined())
        }
    }

    /// What [`Self::only_where`] has restricted, if this is such an expression.
    pub fn unrestricted(&self) -> Option<&Self> {
        match self {
            Self::Call(Function::If, arguments) if arguments.get(2) == Some(&Self::undefined()) => {
                Some(&arguments[1])
            }
            _ => None,
        }
    }

    pub fn sum(mut terms: Vec<Self>) -> Self {
        match terms.len() {
            0 => Self::number(0),
            1 => terms.remove(0),
            _ => Self::Sum(terms.into()),
        }
    }

    pub fn product(mut factors: Vec<Self>) -> Self {
        match factors.len() {
            0 => Self::number(1),
            1 => factors.remove(0),
            _ => Self::Product(factors.into()),
        }
    }

    pub fn pow(self, exponent: Self) -> Self {
        Self::Power(self.into(), exponent.into())
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Number(value) if *value == 0)
    }

    /// The value of an expression that only does arithmetic on fractions.
    pub fn rational_value(&self) -> Option<Rational> {
        match self {
            Self::Number(value) => Some(value.clone()),
            Self::Neg(a) => Some(-a.rational_value()?),
            Self::Sum(terms) => terms.iter().map(Self::rational_value).sum(),
            Self::Product(factors) => factors.iter().map(Self::rational_value).product(),
            Self::Quotient(a, b) => {
                let divisor = b.rational_value().filter(|b| *b != 0)?;
                Some(a.rational_value()? / divisor)
            }
            _ => None,
        }
    }

    /// Whether `name` occurs free.
    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Self::Variable(own) => **own == *name,
            Self::RootOf { bound, .. } if **bound == *name => false,
            _ => self
                .children()
                .into_iter()
                .any(|child| child.mentions(name)),
        }
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Number(_) | Self::I | Self::Pi | Self::E | Self::Variable(_) => Vec::new(),
            Self::Neg(a) | Self::RootOf { polynomial: a, .. } => vec![a],
            Self::Sum(items) | Self::Product(items) | Self::Call(_, items) => {
                items.iter().collect()
            }
            Self::Quotient(a, b) | Self::Power(a, b) => vec![a, b],
            Self::Test(condition) => condition.operands(),
        }
    }

    /// Calls `visitor` on this expression and then on everything inside it.
    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }

    /// Whether this expression or one inside it passes `test`.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    /// The same operation on the images of its operands.
    pub fn map(&self, f: &mut impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Number(_) | Self::I | Self::Pi | Self::E | Self::Variable(_) => self.clone(),
            Self::Neg(a) => Self::Neg(f(a).into()),
            Self::Sum(items) => Self::Sum(items.iter().map(f).collect()),
            Self::Product(items) => Self::Product(items.iter().map(f).collect()),
            Self::Quotient(a, b) => Self::Quotient(f(a).into(), f(b).into()),
            Self::Test(condition) => Self::Test(condition.map(f).into()),
            Self::Power(a, b) => Self::Power(f(a).into(), f(b).into()),
            Self::Call(function, items) => Self::Call(*function, items.iter().map(f).collect()),
            Self::RootOf {
                polynomial,
                bound,
                index,
            } => Self::RootOf {
                polynomial: f(polynomial).into(),
                bound: bound.clone(),
                index: *index,
            },
        }
    }
}

// The operators keep sums and products flat and drop neutral elements. They never cancel, since
// that could change where an expression is defined.

impl std::ops::Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Neg(inner) => Arc::unwrap_or_clone(inner),
            Self::Number(value) => Self::Number(-value),
            other => Self::Neg(other.into()),
        }
    }
}

impl std::ops::Add for Expr {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let terms = [self, other].into_iter().flat_map(|term| match term {
            Self::Sum(terms) => terms.to_vec(),
            term if term.is_zero() => Vec::new(),
            term => vec![term],
        });
        Self::sum(terms.collect())
    }
}

impl std::ops::Sub for Expr {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        std::ops::Add::add(self, -other)
    }
}

impl std::ops::Mul for Expr {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let factors = [self, other].into_iter().flat_map(|factor| match factor {
            Self::Product(factors) => factors.to_vec(),
            Self::Number(value) if value == 1 => Vec::new(),
            factor => vec![factor],
        });
        Self::product(factors.collect())
    }
}

impl std::ops::Div for Expr {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        match other {
            Self::Number(value) if value == 1 => self,
            other => Self::Quotient(self.into(), other.into()),
        }
    }
}
