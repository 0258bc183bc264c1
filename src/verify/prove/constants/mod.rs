//! Constants: their zeros and signs, by balls and then by Calcium.

use std::cmp::Ordering;

use super::cells::{Level, precisions};
use super::run::Run;
use super::{Generator, Tower, Val, View};
use crate::algebra::{Exact, Poly, Var};
use crate::verify::certify::Calcium;
use crate::verify::meaning::{Arithmetic, Cut, Field, Step, undecided};

impl Run<'_, '_> {
    /// The view in which a ball around a constant speaks for the whole cell.
    pub fn constant_view(&self, value: &Val) -> View {
        let truly = self.is_polar()
            || value
                .variables()
                .all(|var| self.tower.is_algebraic_number(var));
        if truly { View::Truth } else { View::Range }
    }

    pub fn constant_is_zero(&mut self, poly: &Poly) -> Step<bool> {
        for bits in [64, 512] {
            if !self.poly_ball(poly, View::Truth, bits)?.contains_zero() {
                return Ok(false);
            }
        }
        let Some(var) = poly
            .variables()
            .rfind(|&var| !self.tower.is_algebraic_number(var))
        else {
            return self.vanishes(poly);
        };
        // It is zero if the coefficient of each power of a transcendental is.
        if poly
            .coefficients(var)
            .iter()
            .all(|c| self.poly_is_zero(c) == Ok(true))
        {
            return Ok(true);
        }
        match self.tower.exact(poly).map(|exact| exact.is_zero()) {
            Ok(Some(zero)) => Ok(zero),
            _ if !self.poly_ball(poly, View::Truth, 1 << 14)?.contains_zero() => Ok(false),
            _ => undecided("a constant could not be told from zero"),
        }
    }

    /// The sign of a real value, if it is a constant and that takes no question.
    pub fn constant_sign(&mut self, value: &Val, level: Level) -> Step<Option<Ordering>> {
        if !self.tower.is_constant(value) {
            return Ok(None);
        }
        if level == Level::Cell && self.constant_view(value) == View::Range {
            return Ok(self.ball(value, View::Range, 64)?.sign());
        }
        for bits in precisions() {
            match self.ball(value, View::Truth, bits)?.sign() {
                None if !self.poly_is_zero(&value.num)? => {}
                sign => return Ok(sign.or(Some(Ordering::Equal))),
            }
        }
        undecided("the sign of a constant stayed open")
    }

    /// Whether `value` is real on the cell, if it is a constant and that takes no question.
    pub fn constant_is_real(&mut self, value: &Val) -> Step<Option<bool>> {
        if !self.tower.is_constant(value) {
            return Ok(None);
        }
        let view = self.constant_view(value);
        match self.ball(value, view, 64)?.im().sign() {
            None if view == View::Truth => {
                let im = self.im(value)?;
                self.is_zero(&im).map(Some)
            }
            sign => Ok(sign.map(Ordering::is_eq)),
        }
    }
}

impl Tower {
    fn exact(&self, poly: &Poly) -> Step<Exact> {
        let Some(var) = poly.variables().next_back() else {
            return Ok(Calcium.rational(poly.leading_number()));
        };
        let own = self.exact_generator(var)?;
        let horner = |sum: Exact, c: &Poly| Ok(sum.times(&own).plus(&self.exact(c)?));
        poly.coefficients(var)
            .iter()
            .rev()
            .try_fold(Calcium.rational(0), horner)
    }

    fn exact_generator(&self, var: Var) -> Step<Exact> {
        use Generator as G;
        let value = |of: &Val| Ok(Calcium.div(&self.exact(&of.num)?, &self.exact(&of.den)?));
        Ok(match self.generator(var) {
            G::I => Calcium.i(),
            G::Pi => Calcium.pi(),
            G::Re(of) => self.exact_generator(*of)?.re(),
            G::Im(of) => self.exact_generator(*of)?.im(),
            G::Root(of, order) => value(of)?.root(*order).times(&self.exact(&of.den)?),
            G::RootOf(lower, index) => {
                let all = lower
                    .iter()
                    .map(|c| self.exact(c))
                    .chain([Ok(Calcium.rational(1))]);
                Calcium.root_of(&all.collect::<Step<Vec<_>>>()?, *index)?
            }
            G::Modulus(of) => Calcium.log(&value(of)?, Cut::Own)?.re(),
            G::Angle(of) => Calcium.log(&value(of)?, Cut::Own)?.im(),
            G::Growth(of) => Calcium.exp(&value(of)?.re())?,
            G::Turn(of) => Calcium.exp(&Calcium.times_i(&value(of)?.re()))?,
            _ => return undecided("a constant could not be evaluated"),
        })
    }
}
