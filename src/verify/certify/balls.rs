//! Ball arithmetic as a [`Field`]. It is quick, and leaves a question open rather than guess.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::{Ball, isolate_real_roots};
use crate::verify::meaning::{Arithmetic, Cut, Field, Step, Stop, undecided};

/// Balls at this precision in bits.
pub struct Balls(pub u32);

fn open<T>(answer: Option<T>) -> Step<T> {
    answer.map_or_else(|| undecided(""), Ok)
}

/// A ball that may lie on either side of the cut would give a useless result.
fn on_one_side(a: &Ball) -> Step<&Ball> {
    open((a.sign() == Some(Ordering::Greater) || a.im().sign().is_some()).then_some(a))
}

impl Arithmetic for Balls {
    type Value = Ball;

    fn rational(&self, value: impl Into<Rational>) -> Ball {
        Ball::rational(&value.into(), self.0)
    }

    fn i(&self) -> Ball {
        Ball::i(self.0)
    }

    fn pi(&self) -> Ball {
        Ball::pi(self.0)
    }

    fn add(&self, a: &Ball, b: &Ball) -> Ball {
        a + b
    }

    fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        a * b
    }

    fn neg(&self, a: &Ball) -> Ball {
        -a
    }

    fn inverse(&self, a: &Ball) -> Ball {
        a.inverse()
    }

    fn div(&self, a: &Ball, b: &Ball) -> Ball {
        a / b
    }

    fn as_rational(&self, a: &Ball) -> Option<Rational> {
        let (low, high) = a.bounds().filter(|_| a.im().is_zero())?;
        (low == high).then_some(low)
    }
}

impl Field for Balls {
    fn conj(&mut self, a: &Ball) -> Step<Ball> {
        Ok(a.conj())
    }

    fn re(&mut self, a: &Ball) -> Step<Ball> {
        Ok(a.re())
    }

    fn im(&mut self, a: &Ball) -> Step<Ball> {
        Ok(a.im())
    }

    fn is_zero(&mut self, a: &Ball) -> Step<bool> {
        open((a.is_zero() || !a.contains_zero()).then(|| a.is_zero()))
    }

    fn sign(&mut self, a: &Ball) -> Step<Ordering> {
        open(a.sign())
    }

    fn floor(&mut self, a: &Ball) -> Step<Ball> {
        Ok(self.rational(open(a.floor())?))
    }

    fn exp(&mut self, a: &Ball) -> Step<Ball> {
        open(Some(a.exp()).filter(Ball::is_finite))
    }

    fn log(&mut self, a: &Ball, _: Cut<Ball>) -> Step<Ball> {
        Ok(on_one_side(a)?.log())
    }

    fn root(&mut self, a: &Ball, order: u32, cut: Cut<Ball>) -> Step<Ball> {
        let never = matches!(cut, Cut::Never);
        Ok(if never { a } else { on_one_side(a)? }.root(order))
    }

    fn root_of(&mut self, coefficients: &[Ball], index: u32) -> Step<Ball> {
        let mut roots = open(isolate_real_roots(coefficients, self.0))?.into_iter();
        roots.nth(index as usize - 1).ok_or(Stop::Undefined)
    }

    fn is_plainly_real(&self, a: &Ball) -> bool {
        a.im().is_zero()
    }

    fn assume_real(&self, a: Ball) -> Ball {
        a.re()
    }
}
