//! Principal roots. In the Cartesian model, each is principal on the whole cell.

use std::cmp::Ordering;

use super::super::cells::{Level, precisions};
use super::super::run::{Run, bad_advice};
use super::super::{Event, Generator, RootAdvice, Val, View};
use super::Radical;
use crate::algebra::Ball;
use crate::verify::meaning::{Arithmetic, Cut, Field, Step, undecided};

impl Run<'_, '_> {
    /// `value` is not zero.
    pub fn principal_root(&mut self, value: &Val, order: u32) -> Step<Val> {
        if order == 1 || value.is_one() {
            return Ok(value.clone());
        }
        if let Some(known) = self.roots.taken.get(&(value.clone(), order)) {
            return Ok(known.clone());
        }
        let root = self.new_root(value, order)?;
        self.roots
            .taken
            .insert((value.clone(), order), root.clone());
        self.tell(Event::Root {
            of: value,
            order,
            is: &root,
        });
        Ok(root)
    }

    /// The root of a value that is no negative number.
    pub fn root_off_cut(&mut self, value: &Val, order: u32) -> Step<Val> {
        self.cuts.note(value, Cut::Never);
        self.principal_root(value, order)
    }

    /// `exp(pi*i*steps/order)`.
    pub(super) fn unit(&mut self, steps: i64, order: u32) -> Step<Val> {
        let turn = rug::Rational::from((steps, order));
        let order = turn.denom().to_u32().unwrap_or(order);
        let base = self.principal_root(&self.rational(-1), order)?;
        Ok(self.pow(&base, turn.numer().mod_u(2 * order).into()))
    }

    fn new_root(&mut self, value: &Val, order: u32) -> Step<Val> {
        // A positive factor comes out, and so a real radicand gets a real root.
        let (mut positive, mut rest) = self.tower.split_positive(value);
        let real = positive.is_one() && self.is_real(value)? || rest.is_one();
        if real
            && !matches!(self.cuts.of(value), Cut::Never)
            && self.real_sign(value, Level::Cell)?.is_le()
        {
            self.real_sign(value, Level::Cell)
                .and_then(|sign| self.require(sign.is_lt()))?;
            (positive, rest) = (self.neg(value), self.rational(-1));
        }
        if !positive.is_one() && !rest.is_one() {
            if rest.as_rational().is_none() {
                self.cuts.note(&rest, self.cuts.of(value));
            }
            let (outer, inner) = (
                self.root_off_cut(&positive, order)?,
                self.principal_root(&rest, order)?,
            );
            return Ok(self.mul(&outer, &inner));
        }
        let candidate =
            match self.advise_on(value, |advisor, run| advisor.root(run, value, order))? {
                RootAdvice::Exact(candidate) => self.checked_root(Some(candidate), value, order)?,
                RootAdvice::Stepwise(first)
                    if first > 1 && first < order && order.is_multiple_of(first) =>
                {
                    let inner = self.principal_root(value, first)?;
                    return self.root_off_cut(&inner, order / first);
                }
                RootAdvice::Stepwise(_) => return bad_advice(),
                RootAdvice::Adjoin => None,
            };
        if let Some(candidate) = candidate {
            let unit = self.branch(value, order, &candidate)?;
            return Ok(self.mul(&candidate, &unit));
        }
        let (scale, real) = (Val::from(&value.den), real && rest != self.rational(-1));
        let self_conjugate = real && self.looks_real(&scale)?;
        let var = self.generate(Generator::Root(value.clone(), order))?;
        self.roots.radicals.push(Radical {
            var,
            real,
            self_conjugate,
        });
        Ok(self.div(&Val::of(var), &scale))
    }

    /// `candidate`, if it is some root of `value`.
    pub fn checked_root(
        &mut self,
        candidate: Option<Val>,
        value: &Val,
        order: u32,
    ) -> Step<Option<Val>> {
        let is_root = |root: &Val| {
            self.tower
                .sub(&self.tower.pow(root, order.into()), value)
                .is_zero()
        };
        match candidate.filter(is_root) {
            Some(root) if self.is_admitted(&root)? => Ok(Some(root)),
            _ => Ok(None),
        }
    }

    /// The root of unity by which the principal root of `value` differs from the root `candidate`.
    fn branch(&mut self, value: &Val, order: u32, candidate: &Val) -> Step<Val> {
        let constant = self.tower.is_constant(candidate);
        if !constant {
            // A positive root is principal, and so is a square root on the upper imaginary axis.
            let upright = self.neg(&self.times_i(candidate));
            for form in [candidate, &upright]
                .into_iter()
                .take(if order == 2 { 2 } else { 1 })
            {
                if self.looks_real(form)? {
                    match self.real_sign(form, Level::Cell)? {
                        Ordering::Equal => return Err(self.impossible()),
                        Ordering::Less if order != 2 => {}
                        sign => return Ok(self.rational(sign as i32)),
                    }
                }
            }
        }
        if !constant && self.is_polar() {
            let log = self.logarithm(candidate)?;
            let turns = self.unwind(&self.scale(&log, order))?;
            return self.exp(&self.times_i(&self.mul(&turns, &self.turns((-2, order)))));
        }
        // The quotient is continuous and discrete, so one ball gives it for the cell.
        let value = if constant {
            self.tower.pow(candidate, order.into())
        } else {
            value.clone()
        };
        for bits in precisions() {
            let view = match self.constant_view(candidate) {
                view if constant && (view == View::Truth || bits == 64) => view,
                _ => self
                    .require_nonzero(candidate)
                    .and_then(|()| self.make_continuous(candidate))
                    .map(|()| View::Sample)?,
            };
            let quotient =
                &self.root_ball(&value, order, view, bits)? / &self.ball(candidate, view, bits)?;
            let near = |step: &i64| {
                (&quotient - &Ball::unit(&(2 * step, order).into(), bits)).contains_zero()
            };
            if let [step] = (0..order.into()).filter(near).collect::<Vec<_>>()[..] {
                return self.unit(2 * step, order);
            }
        }
        undecided("the branch of a root stayed open")
    }
}
