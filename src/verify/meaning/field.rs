//! The few operations from which every function is built.

use std::cmp::Ordering;

use rug::Integer;

use super::Arithmetic;
use crate::algebra::Ball;
use crate::model::Expr;

/// Why an evaluation ended without a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    Undefined,
    /// A question stayed open.
    Undecided(String),
    /// No point of the claim lies in the cell, so nothing about it matters.
    Empty,
    /// The coordinates or generators have changed, and the decomposition must start again.
    Restart,
    /// An optional question would have needed a finer cell.
    Unasked,
}

pub type Step<T> = Result<T, Stop>;

pub fn undecided<T>(reason: &str) -> Step<T> {
    Err(Stop::Undecided(reason.into()))
}

/// `None` where the value is undefined.
pub fn defined<T>(step: Step<T>) -> Step<Option<T>> {
    match step {
        Err(Stop::Undefined) => Ok(None),
        other => other.map(Some),
    }
}

/// Where the argument of a root or logarithm is a negative number, if its form tells.
#[derive(Clone, Debug)]
pub enum Cut<V> {
    /// Its form does not tell.
    Own,
    Never,
    /// Exactly where one of these is a negative number.
    Negative([V; 2]),
    /// Exactly where this is a negative number or zero.
    NonPositive(V),
}

/// The functions whose inverses are a logarithm of a sum with a root.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inverse {
    Sinh,
    Cosh,
}

/// Complex numbers, or something that stands for them: balls, exact constants, values on a cell.
pub trait Field: Arithmetic {
    fn conj(&mut self, a: &Self::Value) -> Step<Self::Value>;
    fn re(&mut self, a: &Self::Value) -> Step<Self::Value>;
    fn im(&mut self, a: &Self::Value) -> Step<Self::Value>;
    fn is_zero(&mut self, a: &Self::Value) -> Step<bool>;
    /// The sign of the real part.
    fn sign(&mut self, a: &Self::Value) -> Step<Ordering>;
    /// The floor of the real part.
    fn floor(&mut self, a: &Self::Value) -> Step<Self::Value>;
    fn exp(&mut self, a: &Self::Value) -> Step<Self::Value>;
    /// The principal logarithm of `a`, which is not zero.
    fn log(&mut self, a: &Self::Value, cut: Cut<Self::Value>) -> Step<Self::Value>;
    /// The principal root of `a`, which is not zero.
    fn root(&mut self, a: &Self::Value, order: u32, cut: Cut<Self::Value>) -> Step<Self::Value>;
    /// The `index`-th distinct real root, for real coefficients (lowest first, the last not zero).
    fn root_of(&mut self, coefficients: &[Self::Value], index: u32) -> Step<Self::Value>;

    /// The absolute value of `a`, which is not zero, if the field has a better way to it than a root.
    fn plain_abs(&mut self, _a: &Self::Value) -> Step<Option<Self::Value>> {
        Ok(None)
    }

    /// The unwinding number, `ceil((im(a) - pi)/(2*pi))`.
    fn unwind(&mut self, a: &Self::Value) -> Step<Self::Value> {
        let height = self.im(a)?;
        let floor = self.floor(&self.shift(&self.div(&height, &self.turns(-2)), (1, 2)))?;
        self.observe_unwinding(a, &floor);
        Ok(self.neg(&floor))
    }

    /// The floor of the real part of `a`, if `ball` encloses it and holds at most one integer.
    fn floor_in(&mut self, a: &Self::Value, ball: &Ball) -> Step<Option<Integer>> {
        let Some(near) = ball.unique_integer().filter(|_| ball.floor().is_none()) else {
            return Ok(ball.floor());
        };
        let below = self.sign(&self.shift(a, -near.clone()))?.is_lt();
        Ok(Some(near - u8::from(below)))
    }

    /// Whether `a`, which is not zero, is a negative number.
    fn is_negative(&mut self, a: &Self::Value, _cut: Cut<Self::Value>) -> Step<bool> {
        let im = self.im(a)?;
        Ok(self.sign(a) != Ok(Ordering::Greater) && self.is_zero(&im)? && self.sign(a)?.is_lt())
    }

    /// The root of `a`, which is zero. A symbolic field may keep a form that cancels later.
    fn root_of_zero(&mut self, _a: &Self::Value, _order: u32) -> Step<Self::Value> {
        Ok(self.rational(0))
    }

    /// The principal value at `a`, if the field has a better way to it than the definition.
    fn inverse_at(&mut self, _inverse: Inverse, _a: &Self::Value) -> Step<Option<Self::Value>> {
        Ok(None)
    }

    /// What to stop with when the answers so far are true of no numbers.
    fn impossible(&mut self) -> Stop {
        Stop::Undecided("the answers contradict each other".into())
    }

    /// Whether rounding has left `a` exactly real. Only balls need to know.
    fn is_plainly_real(&self, _a: &Self::Value) -> bool {
        false
    }

    /// Drops the rounding noise in the imaginary part of a value known to be real.
    fn assume_real(&self, a: Self::Value) -> Self::Value {
        a
    }

    /// Sees every subexpression with its value.
    fn observe(&mut self, _expr: &Expr, _value: &Self::Value) {}

    /// Sees each value with the floor that is minus its unwinding number.
    fn observe_unwinding(&mut self, _a: &Self::Value, _floor: &Self::Value) {}
}
