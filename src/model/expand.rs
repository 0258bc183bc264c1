//! Writes derivatives, and the functions that are defined by others, in the basic functions.

use super::definitions::by_definition;
use super::derivative::derivative;
use super::{Claim, Expr, Function, Scope};

const MOST_PARTS: f64 = 1e6;

impl Expr {
    /// The same in basic functions alone.
    pub fn expanded(&self, scope: &Scope) -> Self {
        match self {
            Self::Call(Function::Diff, arguments)
                if let [of, Self::Variable(by)] = &arguments[..] =>
            {
                derivative(of, by, scope).expanded(scope)
            }
            Self::Call(function, arguments) if function.is_derived() => {
                by_definition(*function, arguments, scope).expanded(scope)
            }
            _ => self.map(&mut |child| child.expanded(scope)),
        }
    }

    /// The same, unless it would be too large to work with.
    pub fn basic(&self, scope: &Scope) -> Option<Self> {
        if self.expanded_size() <= MOST_PARTS {
            return Some(self.expanded(scope));
        }
        // The estimate is far too high for most derivatives of a high order, so those go one by one.
        let mut fits = true;
        let inner = self.map(&mut |child| {
            child.basic(scope).unwrap_or_else(|| {
                fits = false;
                Self::undefined()
            })
        });
        let is_basic = !matches!(inner, Self::Call(function, _) if function == Function::Diff || function.is_derived());
        (fits && (is_basic || inner.expanded_size() <= MOST_PARTS)).then(|| inner.expanded(scope))
    }

    /// Roughly how many parts [`Self::expanded`] has, without building it.
    fn expanded_size(&self) -> f64 {
        let inner: f64 = self.children().into_iter().map(Self::expanded_size).sum();
        match self {
            Self::Call(Function::Diff, _) => 8.0 * inner,
            Self::Call(function, _) if function.is_derived() => 4.0 * inner,
            _ => 1.0 + inner,
        }
    }
}

impl Claim {
    /// The same claim in basic functions alone, unless that is too large.
    pub fn basic(&self) -> Option<Self> {
        let mut fits = true;
        let mut expand = |expr: &Expr| {
            expr.basic(&self.scope).unwrap_or_else(|| {
                fits = false;
                Expr::undefined()
            })
        };
        let claim = Self {
            lhs: expand(&self.lhs),
            rhs: expand(&self.rhs),
            condition: self.condition.map(&mut expand),
            ..self.clone()
        };
        fits.then_some(claim)
    }
}
