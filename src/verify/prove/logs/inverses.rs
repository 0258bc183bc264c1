//! Inverse hyperbolic functions by their ranges, for the polar model.
//!
//! If the root in the definition is exact, as in an addition formula, the logarithm of either choice
//! of it gives every value of the multi-valued function. The principal one is then picked by linear
//! questions about that logarithm, and the root's own cut is never asked about.

use std::cmp::Ordering;

use super::super::Val;
use super::super::run::Run;
use crate::verify::meaning::{Arithmetic, Field, Inverse, Step};

impl Run<'_, '_> {
    pub fn inverse_by_range(&mut self, inverse: Inverse, z: &Val) -> Step<Option<Val>> {
        if !self.is_polar() || self.tower.is_constant(z) || self.looks_real(&self.mul(z, z))? {
            return Ok(None);
        }
        let radicand = self.shift(
            &self.mul(z, z),
            if inverse == Inverse::Sinh { 1 } else { -1 },
        );
        // Once the definition's own root has been taken, its branch is known and is best kept.
        let own = if inverse == Inverse::Sinh {
            radicand.clone()
        } else {
            self.shift(z, 1)
        };
        if self.roots.is_taken(&own, 2) {
            return Ok(None);
        }
        let root = self.advise_on(&radicand, |advisor, run| {
            advisor.square_root(run, &radicand)
        })?;
        let Some(root) = self.checked_root(root, &radicand, 2)? else {
            return Ok(None);
        };
        // Its product with `z - root` is 1 or -1, so it is not zero.
        let log = self.logarithm(&self.add(z, &root))?;
        let im = self.im(&log)?;
        if inverse == Inverse::Cosh {
            let inside =
                self.sign(&log)?.is_gt() || self.sign(&log)?.is_eq() && self.sign(&im)?.is_ge();
            return if inside {
                Ok(log)
            } else {
                self.principal(&self.neg(&log))
            }
            .map(Some);
        }
        // The edge `im = pi/2` is in the range where `re >= 0`, and `im = -pi/2` where `re <= 0`.
        for side in [Ordering::Greater, Ordering::Less] {
            let beyond = match self.sign(&self.sub(&im, &self.turns((side as i32, 2))))? {
                Ordering::Equal => self.sign(&log)?.reverse(),
                sign => sign,
            };
            if beyond == side {
                return Ok(Some(
                    self.complex(&self.neg(&log), &self.turns(side as i32)),
                ));
            }
        }
        Ok(Some(log))
    }
}
