//! Writes derivatives, and the functions that are defined by others, in the basic functions.

use super::definitions::by_definition;
use super::derivative::{derivative, mixed_derivative};
use super::{Claim, Condition, Expr, Function, Scope};

const MOST_PARTS: f64 = 1e6;

impl Expr {
    /// The same in basic functions alone, unless that would be too large to work with.
    pub fn basic(&self, scope: &Scope) -> Option<Self> {
        let whole = self.differentiated(scope)?;
        (whole.weights()[0] <= MOST_PARTS).then(|| whole.by_definitions(scope))
    }

    /// Derived functions stay, since their definitions have kinks that they do not.
    fn differentiated(&self, scope: &Scope) -> Option<Self> {
        let mut fits = true;
        let inner = self.map(&mut |child| {
            let own = child.differentiated(scope);
            fits &= own.is_some();
            own.unwrap_or_else(Self::undefined)
        });
        match &inner {
            Self::Call(Function::Diff, arguments)
                if let [of, Self::Variable(by)] = &arguments[..] =>
            {
                let is_other = |part: &Self| matches!(part, Self::Call(Function::Diff, own) if own.get(1) != arguments.get(1));
                let rule = if self.any(&is_other) {
                    mixed_derivative
                } else {
                    derivative
                };
                (fits && of.weights()[1] <= MOST_PARTS).then(|| rule(of, by, scope))
            }
            _ => fits.then_some(inner),
        }
    }

    fn by_definitions(&self, scope: &Scope) -> Self {
        match self {
            Self::Call(function, arguments) if function.is_derived() => {
                by_definition(*function, arguments, scope).by_definitions(scope)
            }
            _ => self.map(&mut |child| child.by_definitions(scope)),
        }
    }

    /// Roughly how many parts it has once its definitions are written out, and how many its derivative.
    fn weights(&self) -> [f64; 2] {
        let parts = self.children();
        let add = |[a, b]: [f64; 2], [c, d]: [f64; 2]| [a + c, b + d];
        let [size, slope] = parts.iter().map(|part| part.weights()).fold([1.0; 2], add);
        let count = parts.len() as f64;
        match self {
            Self::Call(function, _) if function.is_derived() => [4.0 * size, 4.0 * (size + slope)],
            Self::Call(function, _) if !function.is_analytic() && self.unrestricted().is_none() => {
                [size, 3.0 * count * (size + slope)]
            }
            Self::Sum(_) | Self::Neg(_) => [size, slope],
            _ => [size, slope + (count + 1.0) * size],
        }
    }
}

impl Claim {
    /// The same claim in basic functions alone, unless that is too large.
    pub fn basic(&self) -> Option<Self> {
        Some(Self {
            lhs: self.lhs.basic(&self.scope)?,
            rhs: self.rhs.basic(&self.scope)?,
            condition: self.condition.basic(&self.scope)?,
            ..self.clone()
        })
    }
}

impl Condition {
    pub fn basic(&self, scope: &Scope) -> Option<Self> {
        let mut operands = self
            .operands()
            .into_iter()
            .map(|operand| operand.basic(scope))
            .collect::<Option<Vec<_>>>()?
            .into_iter();
        Some(self.map(&mut |operand| operands.next().unwrap_or_else(|| operand.clone())))
    }
}
