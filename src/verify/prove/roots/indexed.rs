//! `rootof`: the real roots of a polynomial, as continuous functions on a cell.

use super::super::cells::Level;
use super::super::run::Run;
use super::super::{Generator, Tower, Val};
use super::Radical;
use crate::algebra::{Point, Poly, Var};
use crate::verify::meaning::{Arithmetic, Step, Stop, undecided};

impl Tower {
    /// The polynomial of a `RootOf` over the coordinates, and its index. Its coefficients are real.
    fn indexed_polynomial(&self, var: Var) -> (Poly, usize) {
        let Generator::RootOf(lower, index) = self.generator(var) else {
            unreachable!("it is an indexed root");
        };
        let real = lower.iter().map(|c| self.parts(c, &[])[0].clone());
        let coefficients: Vec<_> = real.chain([Poly::constant(1)]).collect();
        (Poly::from_coefficients(&coefficients, var), *index as usize)
    }

    /// `base` with the value there of a `RootOf` as one more coordinate, if it has one.
    pub(in super::super) fn with_indexed_root(&self, base: &Point, var: Var) -> Option<Point> {
        let (poly, index) = self.indexed_polynomial(var);
        Some(base.with(var, base.roots(&poly, var)?.into_iter().nth(index - 1)?))
    }
}

impl Run<'_, '_> {
    /// The `index`-th distinct real root of a polynomial with real coefficients.
    pub fn indexed_root(&mut self, coefficients: &[Val], index: u32) -> Step<Val> {
        let (tower, (lead, lower)) = (
            self.tower,
            coefficients.split_last().expect("the degree is positive"),
        );
        let monic: Vec<_> = lower.iter().map(|c| self.div(c, lead)).collect();
        if let [constant] = &monic[..] {
            return Ok(self.neg(constant));
        }
        let unsupported = |var| self.is_polar() || tower.is_radical(var) || tower.is_turn(var);
        if monic.iter().flat_map(Val::variables).any(unsupported) {
            return undecided("`rootof` is supported for coefficients that are rational functions");
        }
        // The root times a positive common denominator is a root of a monic polynomial.
        let mut scale = self.rational(1);
        for coefficient in &monic {
            let den = Val::from(self.mul(coefficient, &scale).den);
            let real = if self.looks_real(&den)? {
                den
            } else {
                self.mul(&den, &tower.mirror(&den))
            };
            scale = self.mul(&scale, &real);
        }
        let sign = self.real_sign(&scale, Level::Cell)?;
        self.require(sign.is_ne())?;
        let scale = self.scale(&scale, sign as i32);
        let scaled = monic.iter().zip((1..=monic.len() as i64).rev());
        let scaled: Vec<_> = scaled
            .map(|(c, power)| self.mul(c, &self.pow(&scale, power)))
            .collect();
        if !scaled
            .iter()
            .all(|c| c.den.is_one() && tower.mirror(c) == *c)
        {
            return undecided("the coefficients of a `rootof` have no common denominator");
        }
        let generator = Generator::RootOf(scaled.into_iter().map(|c| c.num).collect(), index);
        let var = tower.intern(generator.clone())?;
        if self.roots.radical(var).is_none() {
            self.locate(var)?;
            self.generate(generator)?;
            self.roots.radicals.push(Radical {
                var,
                real: true,
                self_conjugate: true,
            });
        }
        Ok(self.div(&Val::of(var), &scale))
    }

    /// While the number of distinct complex roots stays the same, the real ones are continuous and
    /// keep their order. So the root exists on the cell if it does at the sample.
    fn locate(&mut self, var: Var) -> Step<()> {
        let (poly, _) = self.tower.indexed_polynomial(var);
        poly.variables()
            .filter(|&other| other != var)
            .try_for_each(|other| self.coordinate(other))?;
        for subresultant in poly.subresultants(&poly.derivative(var), var).iter().rev() {
            if self.ask(&subresultant.leading(var))?.is_ne() {
                break;
            }
        }
        self.tower
            .with_indexed_root(self.probe.point(), var)
            .map(drop)
            .ok_or(Stop::Undefined)
    }
}
