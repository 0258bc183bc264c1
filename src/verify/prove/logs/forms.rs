//! Linear forms in logarithms, whose signs are semi-algebraic questions in the Cartesian model.

use std::cmp::Ordering;

use rug::{Integer, Rational};

use super::super::cells::{Level, precisions};
use super::super::run::Run;
use super::super::{Generator, Tower, Val, View};
use crate::algebra::{Ball, Poly};
use crate::verify::meaning::{Arithmetic, Field, Step, undecided};

pub enum LogForm {
    /// `sum of multiple*arg(value)`, plus a multiple of pi.
    Angles(Vec<(i64, Val)>, Rational),
    /// `sum of multiple*log(abs(value))`.
    Moduli(Vec<(i64, Val)>),
}

impl Tower {
    /// `poly` as a positive multiple of such a form, if it is one with small multiples.
    pub fn log_form(&self, poly: &Poly) -> Option<LogForm> {
        use Generator as G;
        let logarithmic = |var| matches!(self.generator(var), G::Angle(_) | G::Modulus(_) | G::Pi);
        if !poly.variables().all(logarithmic) || poly.total_degree() != 1 {
            return None;
        }
        let (mut terms, mut angles, mut pi) = (Vec::new(), 0, Integer::new());
        for (number, powers) in poly.terms() {
            let generator = self.generator(powers.first()?.0);
            angles += usize::from(matches!(generator, G::Angle(_)));
            match generator {
                G::Angle(value) | G::Modulus(value) => terms.push((number, value)),
                _ => pi = number,
            }
        }
        let common = terms
            .iter()
            .map(|term| term.0.clone().abs())
            .reduce(|a, b| a.gcd(&b))?;
        let small = |(number, value): (Integer, &Val)| {
            Some((
                (number / &common)
                    .to_i64()
                    .filter(|k| k.unsigned_abs() <= 64)?,
                value.clone(),
            ))
        };
        let terms: Vec<_> = terms.into_iter().map(small).collect::<Option<_>>()?;
        let offset = Rational::from((pi, common));
        match angles {
            0 if offset == 0 => Some(LogForm::Moduli(terms)),
            _ => (angles == terms.len() && *offset.denom() <= 48)
                .then_some(LogForm::Angles(terms, offset)),
        }
    }
}

impl Run<'_, '_> {
    pub fn log_form_sign(&mut self, form: LogForm) -> Step<Ordering> {
        let moduli = match form {
            LogForm::Angles(angles, offset) => return self.angles_sign(&angles, &offset),
            LogForm::Moduli(moduli) => moduli,
        };
        let product = self.product(moduli.into_iter().map(|(k, value)| (value, k)));
        let conj = self.conj(&product)?;
        let positive = conj == product && self.real_sign(&product, Level::Points)?.is_gt();
        let size = if positive {
            product
        } else {
            self.mul(&product, &conj)
        };
        self.real_sign(&self.shift(&size, -1), Level::Points)
    }

    /// The sign of a sum of arguments plus `offset*pi`. The sum is continuous on the cell, and it
    /// can only be zero where a product of the values is real.
    fn angles_sign(&mut self, angles: &[(i64, Val)], offset: &Rational) -> Step<Ordering> {
        let reach: i64 = angles.iter().map(|angle| angle.0.abs()).sum();
        if offset.clone().abs() > reach {
            return Ok(offset.cmp0());
        }
        if let [(multiple, value)] = angles
            && offset.clone().abs() == 1
        {
            // An argument is pi on the cut, and strictly between -pi and pi off it.
            let tight = *offset == -multiple && self.on_cut(value)?;
            return Ok(if tight {
                Ordering::Equal
            } else {
                offset.cmp0()
            });
        }
        self.angles_ball(angles, 64)?;
        let quarters = offset.clone() * 4u8;
        let order = quarters
            .denom()
            .to_i64()
            .expect("the offset has a small denominator");
        let diagonal = (self.shift(&self.i(), 1), quarters.numer().mod_u(4).into());
        let factors = angles.iter().map(|(k, value)| (value.clone(), k * order));
        let im = self.im(&self.product(factors.chain([diagonal])))?;
        let on_grid = self.vanishes(&im.num)?;
        for bits in precisions() {
            let sum = &self.angles_ball(angles, bits)? + &Ball::rational(offset, bits);
            let sign = match on_grid {
                true => (&sum * &Ball::integer(order, bits))
                    .unique_integer()
                    .map(|k| k.cmp0()),
                false => sum.sign().filter(|sign| sign.is_ne()),
            };
            if let Some(sign) = sign {
                return Ok(sign);
            }
        }
        undecided("the sign of a sum of arguments stayed open")
    }

    /// Encloses `sum of multiple*arg(value)/pi`, and unless it is a constant makes it continuous on
    /// the cell.
    pub(super) fn angles_ball(&mut self, angles: &[(i64, Val)], bits: u32) -> Step<Ball> {
        let constant = angles.iter().all(|angle| self.tower.is_constant(&angle.1));
        let mut sum = Ball::integer(0, bits);
        for (multiple, value) in angles {
            let log = self.log_ball(
                value,
                if constant { View::Truth } else { View::Sample },
                bits,
            )?;
            sum = &sum + &(&log.im() * &Ball::integer(*multiple, bits));
        }
        Ok(&sum / &Ball::pi(bits))
    }
}
