//! Zero tests and signs of arbitrary values: each goes to the cheapest method that is exact for it.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::super::run::{Run, bad_advice};
use super::super::{Event, I, Val};
use crate::algebra::Poly;
use crate::verify::meaning::{Arithmetic, Step};

/// Where an answer is true.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Level {
    /// At the real points of the cell.
    #[default]
    Points,
    /// Also at its other points, with each coordinate standing for its generator. The polar model
    /// never argues by continuity, and for it this only means that the coordinates are asked.
    Cell,
}

#[derive(Default)]
pub struct Signs {
    /// The level at which formulas are evaluated.
    pub level: Level,
    zeros: FxHashMap<Poly, bool>,
    signs: FxHashMap<Val, Ordering>,
}

/// A test of whether an irreducible is zero.
pub(super) type ZeroTest<'a, 'p> = fn(&mut Run<'a, 'p>, &Poly) -> Step<bool>;

impl<'a, 'p> Run<'a, 'p> {
    pub fn known_zero(&self, poly: &Poly) -> Option<bool> {
        let plain = poly.is_constant().then(|| poly.is_zero());
        plain.or_else(|| self.signs.zeros.get(poly).copied())
    }

    pub fn known_sign(&self, value: &Val) -> Option<Ordering> {
        self.signs.signs.get(value).copied()
    }

    /// Records whether `poly` is zero. A factor of something that is not zero is not zero either.
    pub fn note_zero(&mut self, poly: &Poly, zero: bool) {
        if self.known_zero(poly).is_none() {
            self.signs.zeros.insert(poly.clone(), zero);
            self.tell(Event::Zero(poly, zero));
            let factors = if zero {
                Vec::new()
            } else {
                self.probe.basis().irreducibles(poly)
            };
            self.signs
                .zeros
                .extend(factors.into_iter().map(|factor| (factor, false)));
        }
    }

    pub fn note_sign(&mut self, value: &Val, sign: Ordering) {
        self.signs.signs.entry(value.clone()).or_insert(sign);
        self.tell(Event::Sign(value, sign));
    }

    pub(super) fn any_is_zero(
        &mut self,
        factors: &[Poly],
        is_zero: ZeroTest<'a, 'p>,
    ) -> Step<bool> {
        for factor in factors {
            if is_zero(self, factor)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `poly` is zero at every real point of the cell. It is otherwise zero at none.
    pub fn poly_is_zero(&mut self, poly: &Poly) -> Step<bool> {
        if let Some(known) = self.known_zero(poly) {
            return Ok(known);
        }
        let factors = self.probe.basis().irreducibles(poly);
        let zero = match &factors[..] {
            _ if factors.iter().any(|f| self.known_zero(f) == Some(true)) => true,
            [only] if only == poly => self.irreducible_is_zero(poly)?,
            _ => self.any_is_zero(&factors, Self::poly_is_zero)?,
        };
        self.note_zero(poly, zero);
        Ok(zero)
    }

    fn irreducible_is_zero(&mut self, poly: &Poly) -> Step<bool> {
        let tower = self.tower;
        if tower.is_unit(poly) {
            return Ok(false);
        }
        if tower.is_constant(&poly.into()) {
            return self.constant_is_zero(poly);
        }
        // The polar model has one coordinate for whether `x + i*y` is zero, as it has for `z`.
        let mut parts = [1, 0].map(|power| Val::from(poly.coefficient(I, power)));
        let varies = |part: &Val| part.variables().any(|var| tower.is_plain(var));
        let whole =
            self.is_polar() && parts.iter().all(varies) && tower.is_rational_function(&poly.into());
        if !whole && poly.variables().all(|var| var == I || tower.is_real(var)) {
            parts.sort_by_key(|part| {
                (
                    !tower.is_constant(part),
                    tower.log_form(&part.num).is_none(),
                )
            });
            let mut vanishes = |part| self.real_sign(part, Level::Points).map(Ordering::is_eq);
            return Ok(vanishes(&parts[0])? && vanishes(&parts[1])?);
        }
        if self.is_polar() {
            self.polar_is_zero(poly)
        } else {
            self.vanishes(poly)
        }
    }

    /// Records that `value` is zero, as the sum of multiples of other values that are.
    pub fn derive_zero(&mut self, value: &Val, terms: &[[Val; 2]]) -> Step<()> {
        let mut rest = self.admit(value)?.clone();
        for [multiplier, zero] in terms {
            let term = self
                .tower
                .mul(self.admit(multiplier)?, self.admit_zero(zero)?);
            rest = self.tower.sub(&rest, &term);
        }
        if !self.tower.parts(&rest.num, &[]).iter().all(Poly::is_zero) {
            return bad_advice();
        }
        self.note_zero(&value.num, true);
        self.require(self.known_zero(&value.num) == Some(true))
    }

    /// The sign of a value that is real on the whole cell.
    pub fn real_sign(&mut self, value: &Val, level: Level) -> Step<Ordering> {
        let known = self.known_sign(value).filter(|_| level == Level::Points);
        if let Some(sign) = value.as_rational().map(|number| number.cmp0()).or(known) {
            return Ok(sign);
        }
        let (_, rest) = self.tower.split_positive(value);
        let sign = if rest != *value {
            self.real_sign(&rest, level)?
        } else if let Some(sign) = self.constant_sign(value, level)? {
            sign
        } else if self.is_polar() {
            self.polar_sign(value)?
        } else if value.variables().all(|var| self.tower.is_real(var)) {
            self.sign_by_factors(value, level, |run, factor| {
                match run.tower.log_form(factor) {
                    Some(form) if level == Level::Points => run.log_form_sign(form),
                    _ => run.algebraic_sign(&factor.into()),
                }
            })?
        } else {
            self.algebraic_sign(value)?
        };
        self.note_sign(value, sign);
        Ok(sign)
    }

    /// The sign of a quotient whose irreducible factors are all real.
    pub(super) fn sign_by_factors(
        &mut self,
        value: &Val,
        level: Level,
        sign_of: impl Fn(&mut Self, &Poly) -> Step<Ordering>,
    ) -> Step<Ordering> {
        let mut product = Ordering::Greater;
        for (poly, above) in [(&value.num, true), (&value.den, false)] {
            let factored = self.probe.basis().factor(poly);
            product = times(product, factored.number.cmp0());
            for (factor, power) in &factored.factors {
                let constant = self.constant_sign(&factor.into(), level)?;
                let sign = constant.map_or_else(|| sign_of(self, factor), Ok)?;
                if sign.is_eq() {
                    return self.require(above).map(|()| sign);
                }
                product = if power % 2 == 1 {
                    times(product, sign)
                } else {
                    product
                };
            }
        }
        Ok(product)
    }
}

/// The sign of a product.
pub(super) fn times(a: Ordering, b: Ordering) -> Ordering {
    (a as i8 * b as i8).cmp(&0)
}
