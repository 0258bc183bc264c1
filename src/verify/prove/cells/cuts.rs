//! Whether a value is a negative number, where roots and logarithms have their cut.
//!
//! The Cartesian model chooses roots and conjugates only by answers that are true on the whole cell.
//! So what the form of a value says about its cut is true there too.

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::Val;
use super::super::run::Run;
use super::Level;
use crate::verify::meaning::{Arithmetic, Cut, Field, Step};

#[derive(Default)]
pub struct Cuts {
    forms: FxHashMap<Val, Cut<Val>>,
    /// Values whose real part is at least 0: roots, their positive multiples, and sums of those.
    right_half: RefCell<FxHashSet<Val>>,
}

impl Cuts {
    pub fn note(&mut self, value: &Val, cut: Cut<Val>) {
        if matches!(cut, Cut::Never) || !self.forms.contains_key(value) {
            self.forms.insert(value.clone(), cut);
        }
    }

    pub fn of(&self, value: &Val) -> Cut<Val> {
        self.forms.get(value).cloned().unwrap_or(Cut::Own)
    }

    fn in_right_half(&self, value: &Val) -> bool {
        is_nonnegative(value) || self.right_half.borrow().contains(value)
    }

    pub fn note_right_half(&self, value: &Val) {
        if !value.num.is_constant() || !value.den.is_constant() {
            self.right_half.borrow_mut().insert(value.clone());
        }
    }

    pub fn note_sum(&self, [a, b]: [&Val; 2], sum: Val) -> Val {
        if self.in_right_half(a) && self.in_right_half(b) {
            self.note_right_half(&sum);
        }
        sum
    }

    pub fn note_product(&self, [a, b]: [&Val; 2], product: Val) -> Val {
        let scales = |a, b| self.right_half.borrow().contains(b) && is_nonnegative(a);
        if scales(a, b) || scales(b, a) {
            self.note_right_half(&product);
        }
        product
    }
}

fn is_nonnegative(value: &Val) -> bool {
    value.num.is_constant() && value.as_rational().is_some_and(|number| number >= 0)
}

impl Run<'_, '_> {
    /// Whether the real part is plainly at least 0, as for a sum of roots or for `1 + i*x`.
    fn avoids_cut(&mut self, value: &Val) -> Step<bool> {
        let twice = |conj| is_nonnegative(&self.tower.add(value, &conj));
        Ok(self.cuts.in_right_half(value) || self.plain_conj(value)?.is_some_and(twice))
    }

    /// Whether the form of `value` shows that it is no negative number.
    pub fn never_on_cut(&mut self, value: &Val) -> Step<bool> {
        Ok(match self.cuts.of(value) {
            Cut::Never => true,
            Cut::Negative([a, b]) => self.avoids_cut(&a)? && self.avoids_cut(&b)?,
            Cut::Own | Cut::NonPositive(_) => self.avoids_cut(value)?,
        })
    }

    /// Whether `value`, which is not zero, is a negative number.
    pub fn on_cut(&mut self, value: &Val) -> Step<bool> {
        if self.tower.is_constant(value) {
            let view = self.constant_view(value);
            if self.ball(value, view, 64)?.sign() == Some(Ordering::Greater) {
                return Ok(false);
            }
            if let Some(real) = self.constant_is_real(value)? {
                return Ok(real && self.real_sign(value, Level::Cell)?.is_lt());
            }
        }
        if self.is_polar() {
            if self.never_on_cut(value)? {
                return Ok(false);
            }
            let angle = self.logarithm(value).and_then(|log| self.im(&log))?;
            return Ok(self
                .real_sign(&self.sub(&angle, &self.pi()), Level::Points)?
                .is_eq());
        }
        let (subjects, closed) = match self.cuts.of(value) {
            Cut::Never => return Ok(false),
            Cut::Own => (vec![value.clone()], false),
            Cut::Negative(both) => (both.into(), false),
            Cut::NonPositive(subject) => (vec![subject], true),
        };
        for subject in subjects {
            // A pole of the subject is a branch point, even if the subject keeps off the cut.
            self.require_nonzero(&Val::from(&subject.den))?;
            if !closed && self.avoids_cut(&subject)? {
                continue;
            }
            let im = self.im(&subject)?;
            if self.vanishes(&im.num)? {
                let radicals = subject.variables().any(|var| self.tower.is_radical(var));
                let re = if radicals {
                    subject
                } else {
                    self.re(&subject)?
                };
                let sign = self.algebraic_sign(&re)?;
                if sign.is_lt() || closed && sign.is_eq() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
