//! Calcium's exact numbers as a [`Field`], for points on cuts and boundaries.

use std::cmp::Ordering;

use rug::Rational;

use crate::algebra::Exact;
use crate::verify::meaning::{Arithmetic, Cut, Field, Step, Stop, undecided};

pub struct Calcium;

fn open<T>(answer: Option<T>) -> Step<T> {
    answer.map_or_else(|| undecided("a constant could not be told from zero"), Ok)
}

impl Arithmetic for Calcium {
    type Value = Exact;

    fn rational(&self, value: impl Into<Rational>) -> Exact {
        Exact::rational(&value.into())
    }

    fn i(&self) -> Exact {
        Exact::i()
    }

    fn pi(&self) -> Exact {
        Exact::pi()
    }

    fn add(&self, a: &Exact, b: &Exact) -> Exact {
        a.plus(b)
    }

    fn mul(&self, a: &Exact, b: &Exact) -> Exact {
        a.times(b)
    }

    fn neg(&self, a: &Exact) -> Exact {
        a.negated()
    }

    fn inverse(&self, a: &Exact) -> Exact {
        a.inverse()
    }

    fn as_rational(&self, a: &Exact) -> Option<Rational> {
        a.as_rational()
    }
}

impl Field for Calcium {
    fn conj(&mut self, a: &Exact) -> Step<Exact> {
        Ok(a.conj())
    }

    fn re(&mut self, a: &Exact) -> Step<Exact> {
        Ok(a.re())
    }

    fn im(&mut self, a: &Exact) -> Step<Exact> {
        Ok(a.im())
    }

    fn is_zero(&mut self, a: &Exact) -> Step<bool> {
        open(a.is_zero())
    }

    fn sign(&mut self, a: &Exact) -> Step<Ordering> {
        open(a.ball(64).sign().or_else(|| a.re().sign()))
    }

    fn floor(&mut self, a: &Exact) -> Step<Exact> {
        let floor = open(self.floor_in(a, &a.ball(256))?)?;
        Ok(self.rational(floor))
    }

    fn exp(&mut self, a: &Exact) -> Step<Exact> {
        // Calcium would write out a power such as exp(10^9*log(2)).
        let (re, im) = a.ball(64).approximate();
        open((re.hypot(im) < 1e5).then_some(()))?;
        // Taken apart, a multiple of pi in the exponent gives a plain root of unity.
        Ok(a.re().exp().times(&a.im().times(&Exact::i()).exp()))
    }

    fn log(&mut self, a: &Exact, _: Cut<Exact>) -> Step<Exact> {
        Ok(a.log())
    }

    fn root(&mut self, a: &Exact, order: u32, _: Cut<Exact>) -> Step<Exact> {
        Ok(a.root(order))
    }

    fn root_of(&mut self, coefficients: &[Exact], index: u32) -> Step<Exact> {
        let Some(roots) = Exact::real_roots(coefficients) else {
            return undecided("a `rootof` could not be evaluated exactly");
        };
        let root = roots.into_iter().nth(index as usize - 1);
        root.ok_or(Stop::Undefined)
    }
}
