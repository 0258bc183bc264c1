//! The polar model's answers. It knows linear facts about arguments, moduli and parts, and takes
//! every other quantity for a free coordinate, so its cost does not depend on what the factors are.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::super::run::{Run, bad_advice};
use super::super::{Event, Generator, I, Tower, Val};
use super::Level;
use super::signs::times;
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Field, Step, undecided};

/// A sign that can be read off the logarithm of a value.
#[derive(Clone, Copy)]
pub enum Reading {
    Re,
    Im,
    /// That of `abs(value) - 1`.
    Size,
}

/// The signs of primitive polynomials that have been read off logarithms.
#[derive(Default)]
pub struct Readings(FxHashMap<Poly, Ordering>);

impl Tower {
    /// For a rational function, a polynomial in coordinates that has the sign `reading`.
    pub fn reading(&self, value: &Val, reading: Reading) -> Poly {
        let [num, den] = [&value.num, &value.den].map(Val::from);
        let times_conj = |a: &Val, b: &Val| self.mul(a, &self.mirror(b));
        let whole = match reading {
            Reading::Re | Reading::Im => times_conj(&num, &den),
            Reading::Size => self.sub(&times_conj(&num, &num), &times_conj(&den, &den)),
        };
        self.parts(&whole.num, &[])[usize::from(matches!(reading, Reading::Im))].clone()
    }
}

impl Run<'_, '_> {
    /// For an irreducible with a complex variable, a turn or a radical.
    pub(super) fn polar_is_zero(&mut self, poly: &Poly) -> Step<bool> {
        let value = Val::from(poly);
        if !self.has_complex_radicals(&value)
            && let Some(form) = self.real_form(&value)?
        {
            return Ok(self.real_sign(&form, Level::Points)?.is_eq());
        }
        let Some((var, coefficients)) = self.tower.characteristic(poly) else {
            return self.gaussian_is_zero(poly);
        };
        if !self.poly_is_zero(&coefficients[0])? {
            return Ok(false);
        }
        if !self.tower.is_quadratic(var) {
            return self.distance_is_zero(poly);
        }
        // Unless both are, exactly one of `a + b*root` and `a - b*root` is zero.
        let flipped = Tower::flipped(poly, var).primitive();
        Ok(self.poly_is_zero(&coefficients[1])?
            || self.distance_is_zero(poly.max(&flipped))? == (*poly > flipped))
    }

    /// For an irreducible without radicals.
    fn gaussian_is_zero(&mut self, poly: &Poly) -> Step<bool> {
        let tower = self.tower;
        if let Some(factors) = tower.split(poly) {
            return self.any_is_zero(&factors, Self::poly_is_zero);
        }
        let flipped = Tower::flipped(poly, I).primitive();
        let norm = tower.reduce(poly * &flipped);
        let factors = self.probe.basis().irreducibles(&norm);
        if factors
            .iter()
            .all(|factor| self.known_zero(factor) == Some(false))
        {
            return Ok(false);
        }
        // A polynomial vanishes together with its conjugate and its multiple by `i`.
        let forms = [tower.mirror(&poly.into()), poly.into()].into_iter();
        let forms =
            forms.flat_map(|form| [tower.times_i(&form).num.primitive(), form.num.primitive()]);
        let simplest = forms.min_by_key(|form| {
            let conjugated = form
                .variables()
                .any(|v| matches!(tower.generator(v), Generator::Conjugate(_)));
            (
                conjugated,
                form.coefficient(I, 1).total_degree(),
                form.uses(I),
                form.clone(),
            )
        });
        let zero = self.distance_is_zero(simplest.as_ref().unwrap_or(poly))?;
        if !zero && self.known_zero(&flipped) == Some(false) {
            self.note_zero(&norm, false);
        }
        Ok(zero)
    }

    fn distance_is_zero(&mut self, poly: &Poly) -> Step<bool> {
        let distance = self.generate(Generator::Distance(poly.clone()))?;
        let zero = self.ask(&Poly::variable(distance))?.is_eq();
        if zero && self.tower.top_radical(poly).is_none() && poly.total_degree() <= 2 {
            for part in self.tower.parts(poly, &[]) {
                self.note_zero(&part.primitive(), true);
                self.coordinates.note_equation(part.primitive());
            }
        }
        Ok(zero)
    }

    pub(super) fn polar_sign(&mut self, value: &Val) -> Step<Ordering> {
        let (tower, [num, den]) = (self.tower, [&value.num, &value.den].map(Val::from));
        if !value.den.is_constant() && self.looks_real(&den)? {
            let [top, bottom] = [
                self.real_sign(&num, Level::Points)?,
                self.real_sign(&den, Level::Points)?,
            ];
            return Ok(times(top, bottom));
        }
        // The value times the norm of its denominator, which may bring the radicands of roots in.
        let scaled =
            (!self.has_complex_radicals(value)).then(|| tower.mul(&num, &tower.mirror(&den)));
        let Some(scaled) = scaled.filter(|scaled| !self.has_complex_radicals(scaled)) else {
            if self.is_zero(value)? {
                return Ok(Ordering::Equal);
            }
            let sign = self.opaque_sign(value)?;
            return self.require(sign.is_ne()).map(|()| sign);
        };
        // What is left of the denominator is a positive number times powers of turns.
        let shifts: Vec<_> = scaled
            .den
            .variables()
            .map(|v| (v, scaled.den.degree(v)))
            .collect();
        if shifts.iter().any(|shift| !tower.is_turn(shift.0)) || scaled.den.len() > 1 {
            return self.opaque_sign(value);
        }
        // A factor times its conjugate is positive unless it is zero.
        let mut top = scaled.num;
        for factor in self.probe.basis().irreducibles(&top) {
            let conj = tower.mirror(&Val::from(&factor));
            while shifts.is_empty()
                && conj.den.is_one()
                && conj.num.primitive() != factor
                && let Some(rest) = top.divide(&(&factor * &conj.num))
            {
                if self.poly_is_zero(&factor)? {
                    return Ok(Ordering::Equal);
                }
                top = rest;
            }
        }
        let [mut real, _] = tower.parts(&top, &shifts);
        if let Some(sign) = self.advised_sign(&real)? {
            return Ok(sign);
        }
        for equation in self
            .coordinates
            .equations()
            .iter()
            .filter(|e| e.total_degree() == 1)
        {
            if let [var] = equation.variables().collect::<Vec<_>>()[..]
                && tower.is_plain(var)
            {
                let [constant, lead] =
                    [0, 1].map(|k| equation.coefficient(var, k).leading_number());
                real = real.specialize(var, &(-constant, lead).into());
            }
        }
        match real.is_zero() {
            true => Ok(Ordering::Equal),
            false => self.sign_by_factors(&real.into(), Level::Points, Self::factor_sign),
        }
    }

    fn advised_sign(&mut self, poly: &Poly) -> Step<Option<Ordering>> {
        self.advise(|advisor, run| advisor.before_sign(run, poly))?;
        let zero = (self.known_zero(poly) == Some(true)).then_some(Ordering::Equal);
        Ok(zero.or_else(|| self.read_sign(poly)))
    }

    /// For an irreducible in real generators and real radicals.
    fn factor_sign(&mut self, poly: &Poly) -> Step<Ordering> {
        if let Some(var) = self.tower.top_radical(poly) {
            return match self.tower.generator(var) {
                Generator::Root(radicand, 2) => self.radical_sign(poly, var, &radicand.den),
                Generator::Root(..) => self.opaque_sign(&poly.into()),
                _ => undecided("`rootof` needs the Cartesian model"),
            };
        }
        if self.tower.is_definite(poly) {
            return Ok(poly.leading_number().cmp0());
        }
        if let Some(sign) = self.advised_sign(poly)? {
            return Ok(sign);
        }
        self.tell(Event::Question(&poly.into(), true));
        let part = self.advise(|advisor, run| Ok(advisor.opaque_part(run, poly)))?;
        if part.is_zero() {
            return self.ask(poly);
        }
        if !part.variables().all(|var| poly.uses(var)) {
            return bad_advice();
        }
        let opaque = self.generate(Generator::Opaque(part.primitive().into()))?;
        self.ask(&(&(poly - &part) + &Poly::variable(opaque).scale(&part.content())))
    }

    /// The sign of `a + b*root`, where `root` is a positive square root times `scale`.
    fn radical_sign(&mut self, poly: &Poly, var: Var, scale: &Poly) -> Step<Ordering> {
        let mut sign = |poly: &Poly| self.real_sign(&poly.into(), Level::Points);
        let (scale, first) = (sign(scale)?, sign(&poly.coefficient(var, 0))?);
        let second = times(scale, sign(&poly.coefficient(var, 1))?);
        if times(first, second).is_ge() {
            return Ok(first.then(second));
        }
        let norm = self.tower.reduce(poly * &Tower::flipped(poly, var));
        Ok(times(first, self.real_sign(&norm.into(), Level::Points)?))
    }

    fn opaque_sign(&mut self, value: &Val) -> Step<Ordering> {
        let lead = value.num.leading_number().cmp0();
        let opaque = self.generate(Generator::Opaque(self.scale(value, lead as i32)))?;
        Ok(times(lead, self.ask(&Poly::variable(opaque))?))
    }

    /// Finds a sign by linear questions about the logarithm of a rational function.
    pub fn read(&mut self, value: &Val, reading: Reading) -> Step<()> {
        if !self.tower.is_rational_function(self.admit(value)?) {
            return bad_advice();
        }
        let sign = match (reading, self.is_zero(value)?) {
            (Reading::Size, true) => Ordering::Less,
            (_, true) => Ordering::Equal,
            _ => {
                let log = self.logarithm(value)?;
                let (modulus, angle) = (self.re(&log)?, self.im(&log)?);
                let mut from = |halves| {
                    self.real_sign(&self.sub(&angle, &self.turns((halves, 2))), Level::Points)
                };
                match reading {
                    Reading::Re => from(1)?.reverse().min(from(-1)?),
                    Reading::Im if from(2)?.is_eq() => Ordering::Equal,
                    Reading::Im => from(0)?,
                    Reading::Size => self.real_sign(&modulus, Level::Points)?,
                }
            }
        };
        let poly = self.tower.reading(value, reading);
        self.tell(Event::Sign(&Val::from(&poly), sign));
        self.readings
            .0
            .insert(poly.primitive(), times(sign, poly.leading_number().cmp0()));
        Ok(())
    }

    fn read_sign(&self, poly: &Poly) -> Option<Ordering> {
        let sign =
            (!self.readings.0.is_empty()).then(|| self.readings.0.get(&poly.primitive()))??;
        Some(times(*sign, poly.leading_number().cmp0()))
    }
}
