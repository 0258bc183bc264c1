//! Zero tests and signs of algebraic functions of the coordinates, on a connected cell.
//!
//! Let `a` be continuous on the cell and a root of `P(T) = sum p_j T^j`. If the lowest `j` with
//! `p_j != 0` is the same throughout, then `a` is zero on all of the cell or nowhere on it, since
//! the set `a = 0` is open and closed. So the signs of a few `p_j` are all that is asked.
//!
//! Every answer here is true on the whole cell, and rests only on others that are.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::super::run::Run;
use super::super::{Event, Generator, Val};
use super::signs::times;
use super::{View, precisions};
use crate::algebra::{Ball, Poly, Var};
use crate::verify::meaning::{Field, Step, undecided};

#[derive(Default)]
pub struct Continuity {
    vanishing: FxHashMap<Poly, bool>,
    /// Roots that are continuous on the cell, each with whether its radicand is a negative number.
    pub(super) roots: FxHashMap<Var, bool>,
    /// The generators at the sample, by precision.
    pub(super) balls: FxHashMap<(Var, u32), Ball>,
}

impl Run<'_, '_> {
    /// Whether `poly` is zero on the cell. It is otherwise zero nowhere on it.
    pub fn vanishes(&mut self, poly: &Poly) -> Step<bool> {
        let known = |poly: &Poly| self.continuity.vanishing.get(poly).copied();
        if let Some(zero) = poly
            .is_constant()
            .then(|| poly.is_zero())
            .or_else(|| known(poly))
        {
            return Ok(zero);
        }
        let factors = self.probe.basis().irreducibles(poly);
        let zero = match &factors[..] {
            _ if factors.iter().any(|factor| known(factor) == Some(true)) => true,
            [only] if only == poly => self.irreducible_vanishes(poly)?,
            _ => self.any_is_zero(&factors, Self::vanishes)?,
        };
        self.continuity.vanishing.insert(poly.clone(), zero);
        Ok(zero)
    }

    fn irreducible_vanishes(&mut self, poly: &Poly) -> Step<bool> {
        let tower = self.tower;
        if tower.is_unit(poly) {
            // A root is nonzero at every real point, but the cell may hold others.
            for var in poly.variables() {
                if let Generator::Root(radicand, _) = tower.generator(var) {
                    self.require_nonzero(radicand)?;
                }
            }
            return Ok(false);
        }
        if tower.is_constant(&poly.into())
            && !self.poly_ball(poly, View::Range, 64)?.contains_zero()
        {
            return Ok(false);
        }
        if let Some(factors) = tower.split(poly) {
            return self.any_is_zero(&factors, Self::vanishes);
        }
        let Some((_, coefficients)) = tower.characteristic(poly) else {
            self.tell(Event::Question(&poly.into(), false));
            let [re, im] = tower.parts(poly, &tower.centre(poly));
            let definite = tower.is_definite(&re) || tower.is_definite(&im);
            return Ok(!definite && self.ask(&im)?.is_eq() && self.ask(&re)?.is_eq());
        };
        let mut lowest = 0;
        while lowest < coefficients.len() && self.vanishes(&coefficients[lowest])? {
            lowest += 1;
        }
        if lowest == 0 || lowest == coefficients.len() {
            return Ok(lowest > 0);
        }
        // Either the value is 0, or it is a root of the cofactor, which 0 is not.
        for part in [poly].into_iter().chain(&coefficients[lowest..]) {
            self.make_continuous(&part.into())?;
        }
        for bits in precisions() {
            let value = self.poly_ball(poly, View::Sample, bits)?;
            let mut cofactor = Ball::integer(1, bits);
            for coefficient in coefficients[lowest..].iter().rev() {
                cofactor =
                    &(&cofactor * &value) + &self.poly_ball(coefficient, View::Sample, bits)?;
            }
            if !value.contains_zero() || !cofactor.contains_zero() {
                return Ok(value.contains_zero());
            }
        }
        undecided("a value could not be told from zero")
    }

    /// Leaves the cell if `value`, which is defined and nonzero at every real point, is not so on it.
    pub fn require_nonzero(&mut self, value: &Val) -> Step<()> {
        let zero = self.vanishes(&value.num)? || self.vanishes(&value.den)?;
        self.require(!zero)
    }

    /// Asks what it takes for the numerator and the denominator to be continuous on the cell.
    pub fn make_continuous(&mut self, value: &Val) -> Step<()> {
        for var in value.variables() {
            if let Generator::Root(radicand, _) = self.tower.generator(var)
                && !self.tower.is_algebraic_number(var)
                && !self.continuity.roots.contains_key(&var)
            {
                let negative = self.place(radicand)?;
                self.continuity.roots.insert(var, negative);
            }
        }
        Ok(())
    }

    /// Makes the argument of a nonzero value continuous on the cell, and tells whether it is `pi`.
    pub fn place(&mut self, value: &Val) -> Step<bool> {
        self.require_nonzero(value)?;
        self.make_continuous(value)?;
        self.on_cut(value)
    }

    /// The sign of a function that is real on the cell.
    pub(super) fn algebraic_sign(&mut self, value: &Val) -> Step<Ordering> {
        let tower = self.tower;
        self.tell(Event::Question(value, true));
        if value.variables().all(|var| !tower.is_radical(var)) {
            // The value is (a + b*i)/(c + d*i), so it is a/c and also b/d.
            let shifts = tower.centre(&value.den);
            let [tops, bottoms] = [&value.num, &value.den].map(|poly| tower.parts(poly, &shifts));
            for (top, bottom) in tops.iter().zip(&bottoms) {
                let below = self.signed(bottom)?;
                if below.is_ne() {
                    return Ok(times(self.signed(top)?, below));
                }
            }
            return Err(self.impossible());
        }
        if self.vanishes(&value.num)? {
            return Ok(Ordering::Equal);
        }
        self.require_nonzero(value)?;
        self.make_continuous(value)?;
        for bits in precisions() {
            if let Some(sign) = self
                .ball(value, View::Sample, bits)?
                .sign()
                .filter(|sign| sign.is_ne())
            {
                return Ok(sign);
            }
        }
        undecided("the sign of a value stayed open")
    }

    /// Asks for a sign, except for the factors that are plainly positive.
    fn signed(&mut self, poly: &Poly) -> Step<Ordering> {
        if poly.is_constant() {
            return self.ask(poly);
        }
        let factored = self.probe.basis().factor(poly);
        let positive =
            |factor: &Poly| self.tower.is_definite(factor) && factor.leading_number() > 0;
        let known = factored.factors.iter().filter(|factor| positive(&factor.0));
        self.ask(&known.fold(poly.clone(), |rest, (factor, power)| {
            rest.quotient(&factor.pow(*power))
        }))
    }
}
