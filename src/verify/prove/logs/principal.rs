//! The two parts of a logarithm. Each is a generator, or a combination of other logarithms by a
//! multiplicative relation.

use std::cmp::Ordering;

use rug::Rational;

use super::super::cells::{Level, precisions};
use super::super::run::{Run, bad_advice};
use super::super::{Branch, Event, Generator, Relation, Val};
use crate::verify::meaning::{Arithmetic, Field, Step, Stop, undecided};

impl Run<'_, '_> {
    /// `value` is not zero.
    pub fn logarithm(&mut self, value: &Val) -> Step<Val> {
        let (modulus, angle) = (self.modulus(value)?, self.angle(value)?);
        if self.is_polar() && !self.tower.is_constant(&angle) && self.never_on_cut(value)? {
            self.note_sign(&self.sub(&angle, &self.pi()), Ordering::Less);
        }
        let log = self.complex(&modulus, &angle);
        self.tell(Event::Log {
            of: value,
            is: &log,
        });
        Ok(log)
    }

    /// `log(abs(value))`, for a value that is not zero.
    pub fn modulus(&mut self, value: &Val) -> Step<Val> {
        if let Some(known) = self.logs.moduli.get(value) {
            return Ok(known.clone());
        }
        if let Some(Generator::Growth(exponent)) =
            value.as_generator().map(|var| self.tower.generator(var))
        {
            return Ok(exponent.clone());
        }
        let mut modulus = None;
        if self.logs.advised[0].insert(value.clone())
            && let Some(relation) =
                self.advise_on(value, |advisor, run| advisor.modulus(run, value))?
        {
            let quotient = self.quotient(value, &relation)?;
            let norm = self
                .conj(&quotient)
                .map(|conj| self.mul(&quotient, &conj))?;
            if self.is_plainly_zero(&self.shift(&norm, -1))? {
                let share = |power| Rational::from((power, relation.order));
                let terms = relation
                    .factors
                    .iter()
                    .map(|f| Ok((share(f.power), self.modulus(&f.base)?)));
                modulus = Some(
                    terms
                        .collect::<Step<Vec<_>>>()
                        .map(|terms| self.sum(terms))?,
                );
            }
        }
        let modulus = modulus.map_or_else(
            || {
                self.generate(Generator::Modulus(value.clone()))
                    .map(Val::of)
            },
            Ok,
        )?;
        self.logs.moduli.insert(value.clone(), modulus.clone());
        Ok(modulus)
    }

    /// `arg(value)`, for a value that is not zero.
    fn angle(&mut self, value: &Val) -> Step<Val> {
        if let Some(known) = self.logs.angles.get(value) {
            return Ok(known.clone());
        }
        let (_, rest) = self.tower.split_positive(value);
        let upright = self.neg(&self.times_i(value));
        let angle = if rest != *value {
            self.cuts.note(&rest, self.cuts.of(value));
            self.angle(&rest)?
        } else if self.is_real(value)? {
            self.real_sign(value, Level::Points)
                .map(|sign| self.turns(i32::from(sign.is_lt())))?
        } else if self.is_real(&upright)? {
            self.real_sign(&upright, Level::Points)
                .map(|sign| self.turns((sign as i32, 2)))?
        } else if self.logs.advised[1].insert(value.clone())
            && let Some((relation, branch)) =
                self.advise_on(value, |advisor, run| advisor.angle(run, value))?
            && let Some(angle) = self.related_angle(value, &relation, branch)?
        {
            angle
        } else {
            Val::of(self.generate(Generator::Angle(value.clone()))?)
        };
        self.logs.angles.insert(value.clone(), angle.clone());
        Ok(angle)
    }

    /// An argument of a nonzero value that may be off by whole turns, which spares a floor.
    fn some_angle(&mut self, value: &Val) -> Step<Val> {
        match value.as_generator().map(|var| self.tower.generator(var)) {
            Some(Generator::Turn(angle)) => Ok(angle.clone()),
            Some(Generator::Root(radicand, order))
                if self.is_polar() && !self.tower.is_constant(value) =>
            {
                let (inner, scale) = (
                    self.logarithm(radicand)?,
                    self.angle(&Val::from(&radicand.den))?,
                );
                self.im(&inner)
                    .map(|inner| self.add(&self.scale(&inner, (1, *order)), &scale))
            }
            _ => self.angle(value),
        }
    }

    /// `arg(value)`, if the quotient of the relation is real.
    fn related_angle(
        &mut self,
        value: &Val,
        relation: &Relation,
        branch: Branch,
    ) -> Step<Option<Val>> {
        let quotient = self.quotient(value, relation)?;
        let im = self.im(&quotient)?;
        let mut angles = vec![(relation.order, value.clone())];
        for factor in &relation.factors {
            angles.push((
                if factor.conjugated {
                    factor.power
                } else {
                    -factor.power
                },
                factor.base.clone(),
            ));
        }
        // An argument by continuity needs a quotient that is real on the whole cell.
        let constant = angles.iter().all(|angle| self.tower.is_constant(&angle.1));
        let usable = match branch {
            Branch::Floor => relation.order == 1 && self.is_plainly_zero(&im)?,
            Branch::Continuity => {
                constant && self.is_plainly_zero(&im)? || !self.is_polar() && im.is_zero()
            }
        };
        if !usable {
            return Ok(None);
        }
        let mut sum = self.rational(0);
        for (multiple, base) in &angles[1..] {
            let angle = if branch == Branch::Floor {
                self.some_angle(base)?
            } else {
                self.angle(base)?
            };
            sum = self.sub(&sum, &self.scale(&angle, *multiple));
        }
        if branch == Branch::Floor {
            let sum = self.angle(&quotient).map(|own| self.add(&sum, &own))?;
            return self
                .principal(&self.times_i(&sum))
                .and_then(|log| self.im(&log))
                .map(Some);
        }
        for bits in precisions() {
            if let Some(halves) = self.angles_ball(&angles, bits)?.unique_integer() {
                return Ok(Some(
                    self.scale(&self.add(&sum, &self.turns(halves)), (1, relation.order)),
                ));
            }
        }
        undecided("a winding number stayed open")
    }

    /// The logarithm that differs from `log` by whole turns and has its imaginary part in `(-pi, pi]`.
    pub(super) fn principal(&mut self, log: &Val) -> Step<Val> {
        let turns = self.unwind(log)?;
        Ok(self.complex(log, &self.mul(&turns, &self.turns(-2))))
    }

    fn quotient(&mut self, value: &Val, relation: &Relation) -> Step<Val> {
        if relation.order < 1 {
            return bad_advice();
        }
        let mut factors = vec![(value.clone(), relation.order)];
        for factor in &relation.factors {
            let base = self.admit(&factor.base)?;
            if self.is_zero(base)? {
                // That is no fault of the advice if `value` is zero as well.
                return self
                    .is_zero(value)
                    .and_then(|zero| self.require(!zero))
                    .and(bad_advice());
            }
            factors.push((
                if factor.conjugated {
                    self.conj(base)?
                } else {
                    base.clone()
                },
                -factor.power,
            ));
        }
        Ok(self.tower.product(factors))
    }

    /// Whether `value` is zero by its form, or as a constant.
    fn is_plainly_zero(&mut self, value: &Val) -> Step<bool> {
        match self.tower.is_constant(value).then(|| self.is_zero(value)) {
            None | Some(Err(Stop::Undecided(_))) => Ok(false),
            Some(answer) => answer,
        }
    }
}
