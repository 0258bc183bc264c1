//! Ball arithmetic on chosen branches of the roots and logarithms.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::Ball;
use crate::verify::certify::Balls;
use crate::verify::meaning::{Arithmetic, Cut, Field, Step};

const BITS: u32 = 128;
const BALLS: Balls = Balls(BITS);

pub struct Sheets<'a> {
    /// The branch to take at each root and logarithm in turn; principal past the end.
    chosen: &'a [i32],
    /// The order of each root met so far, and 0 for each logarithm.
    pub branches: Vec<u32>,
}

impl<'a> Sheets<'a> {
    pub fn new(chosen: &'a [i32]) -> Self {
        Self {
            chosen,
            branches: Vec::new(),
        }
    }

    fn next(&mut self, order: u32) -> i32 {
        self.branches.push(order);
        *self.chosen.get(self.branches.len() - 1).unwrap_or(&0)
    }
}

/// Operations that are those of plain balls.
macro_rules! plain {
    ($($name:ident($this:ident: $receiver:ty $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {$(
        fn $name($this: $receiver $(, $argument: $type)*) -> $result {
            Balls(BITS).$name($($argument),*)
        }
    )*};
}

impl Arithmetic for Sheets<'_> {
    type Value = Ball;

    plain! {
        rational(self: &Self, value: impl Into<Rational>) -> Ball;
        i(self: &Self) -> Ball;
        pi(self: &Self) -> Ball;
        add(self: &Self, a: &Ball, b: &Ball) -> Ball;
        mul(self: &Self, a: &Ball, b: &Ball) -> Ball;
        neg(self: &Self, a: &Ball) -> Ball;
        inverse(self: &Self, a: &Ball) -> Ball;
        as_rational(self: &Self, a: &Ball) -> Option<Rational>;
    }
}

impl Field for Sheets<'_> {
    plain! {
        conj(self: &mut Self, a: &Ball) -> Step<Ball>;
        re(self: &mut Self, a: &Ball) -> Step<Ball>;
        im(self: &mut Self, a: &Ball) -> Step<Ball>;
        is_zero(self: &mut Self, a: &Ball) -> Step<bool>;
        sign(self: &mut Self, a: &Ball) -> Step<Ordering>;
        floor(self: &mut Self, a: &Ball) -> Step<Ball>;
        exp(self: &mut Self, a: &Ball) -> Step<Ball>;
        root_of(self: &mut Self, coefficients: &[Ball], index: u32) -> Step<Ball>;
    }

    fn log(&mut self, a: &Ball, cut: Cut<Ball>) -> Step<Ball> {
        let principal = Balls(BITS).log(a, cut)?;
        Ok(BALLS.complex(&principal, &BALLS.turns(2 * self.next(0))))
    }

    fn root(&mut self, a: &Ball, order: u32, cut: Cut<Ball>) -> Step<Ball> {
        // An absolute value has no other branch.
        let single = matches!(cut, Cut::Never);
        let principal = Balls(BITS).root(a, order, cut)?;
        let sheet = if single { 0 } else { self.next(order) };
        Ok(&principal * &Ball::unit(&(2 * sheet, order).into(), BITS))
    }
}
