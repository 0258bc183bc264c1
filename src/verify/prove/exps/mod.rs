//! Exponentials, as products over the terms of the exponent.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::run::{Run, bad_advice};
use super::{Event, Generator, Term, Val};
use crate::verify::meaning::{Arithmetic, Cut, Field, Step};

#[derive(Default)]
pub struct Exps(FxHashMap<Val, Val>);

impl Run<'_, '_> {
    pub fn exponential(&mut self, exponent: &Val) -> Step<Val> {
        if let Some(known) = self.exps.0.get(exponent) {
            return Ok(known.clone());
        }
        let (mut rest, mut product) = (exponent.clone(), self.rational(1));
        for term in self.advise_on(exponent, |advisor, run| advisor.exp(run, exponent))? {
            let (part, factor) = self.term(&term)?;
            (rest, product) = (
                self.tower.sub(&rest, &part),
                self.tower.mul(&product, &factor),
            );
        }
        self.admit_zero(&rest)?;
        self.exps.0.insert(exponent.clone(), product.clone());
        self.tell(Event::Exp {
            of: exponent,
            is: &product,
        });
        Ok(product)
    }

    /// The value of a term, and its exponential.
    fn term(&mut self, term: &Term) -> Step<(Val, Val)> {
        let tower = self.tower;
        match term {
            Term::Log(base, share) => {
                let log = self
                    .admit_nonzero(base)
                    .and_then(|base| self.logarithm(base))?;
                Ok((tower.scale(&log, share), self.power(base, share)?))
            }
            Term::Modulus(base, share) => {
                let modulus = self
                    .admit_nonzero(base)
                    .and_then(|base| self.modulus(base))?;
                let conj = self.conj(base)?;
                let size = self.root_off_cut(&tower.mul(base, &conj), 2)?;
                self.cuts.note(&size, Cut::Never);
                Ok((tower.scale(&modulus, share), self.power(&size, share)?))
            }
            Term::Periods(whole) => {
                let count = self.admit_whole(whole)?;
                Ok((
                    tower.mul(count, &tower.times_i(&tower.turns(2))),
                    tower.rational(1),
                ))
            }
            Term::Zero(zero) => Ok((self.admit_zero(zero)?.clone(), tower.rational(1))),
            Term::Growth(real, power) | Term::Turn(real, power) => {
                let real = self.admit_real(real)?.clone();
                let (part, generator) = match term {
                    Term::Growth(..) => (real.clone(), Generator::Growth(real)),
                    _ => (tower.times_i(&real), Generator::Turn(real)),
                };
                Ok((
                    tower.scale(&part, *power),
                    tower.pow(&Val::of(self.generate(generator)?), *power),
                ))
            }
        }
    }

    fn power(&mut self, base: &Val, exponent: &Rational) -> Step<Val> {
        let Some((power, order)) = exponent.numer().to_i32().zip(exponent.denom().to_u32()) else {
            return bad_advice();
        };
        self.principal_root(base, order)
            .map(|root| self.tower.pow(&root, power.into()))
    }
}
