//! Values as rational functions of generators. Nothing here depends on a cell.

mod arithmetic;
mod gaussian;
mod generators;
mod parts;

pub(super) use arithmetic::Operation;
pub use generators::{Generator, I, Memo, PI, Tower};

use rug::Rational;

use crate::algebra::{Poly, Var};

/// A quotient. Where it is the value of something, `den` is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Val {
    pub num: Poly,
    pub den: Poly,
}

impl From<Poly> for Val {
    fn from(num: Poly) -> Self {
        let den = Poly::one();
        Self { num, den }
    }
}

impl From<&Poly> for Val {
    fn from(num: &Poly) -> Self {
        num.clone().into()
    }
}

impl Val {
    pub fn of(var: Var) -> Self {
        Poly::variable(var).into()
    }

    pub fn is_zero(&self) -> bool {
        self.num.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.num == self.den
    }

    pub fn as_rational(&self) -> Option<Rational> {
        Some((self.num.as_constant()?, self.den.as_constant()?).into())
    }

    pub fn as_generator(&self) -> Option<Var> {
        let var = self.num.variables().next()?;
        (self.num.len() == 1 && *self == Self::of(var)).then_some(var)
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.num.variables().chain(self.den.variables())
    }

    pub fn uses(&self, var: Var) -> bool {
        self.num.uses(var) || self.den.uses(var)
    }
}
