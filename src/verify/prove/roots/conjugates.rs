//! Conjugates, and what is real by its form.

use std::collections::BTreeSet;

use super::super::run::Run;
use super::super::{Event, Generator, Val};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step, undecided};

impl Run<'_, '_> {
    /// The radicals of `a` that are not known to be their own conjugates.
    fn complex_radicals(&self, a: &Val) -> BTreeSet<Var> {
        let complex = |&var: &Var| {
            self.tower.is_radical(var)
                && !self
                    .roots
                    .radical(var)
                    .is_some_and(|radical| radical.self_conjugate)
        };
        a.variables().filter(complex).collect()
    }

    pub fn has_complex_radicals(&self, a: &Val) -> bool {
        !self.complex_radicals(a).is_empty()
    }

    pub fn conjugate(&mut self, a: &Val) -> Step<Val> {
        let (tower, radicals) = (self.tower, self.complex_radicals(a));
        if radicals.is_empty() {
            return Ok(tower.mirror(a));
        }
        if let Some(known) = self.roots.conjugates.get(a) {
            return Ok(known.clone());
        }
        let conj = match a.as_generator() {
            Some(var) if self.roots.conjugating.contains(&var) => {
                return undecided("the conjugate of a root depends on itself");
            }
            Some(var) => {
                self.roots.conjugating.push(var);
                let conj = self.conjugate_root(var);
                self.roots.conjugating.pop();
                conj?
            }
            None => {
                let images = radicals
                    .into_iter()
                    .map(|var| Ok((var, self.conjugate(&Val::of(var))?)));
                let images = images.collect::<Step<Vec<_>>>()?;
                let image = |poly: &Poly| {
                    let mirrored = tower.mirror(&poly.into());
                    tower.div(
                        &tower.substitute(&mirrored.num, &images),
                        &mirrored.den.into(),
                    )
                };
                tower.div(&image(&a.num), &image(&a.den))
            }
        };
        self.roots.conjugates.insert(a.clone(), conj.clone());
        self.tell(Event::Conjugate { of: a, is: &conj });
        Ok(conj)
    }

    fn conjugate_root(&mut self, var: Var) -> Step<Val> {
        let (Generator::Root(radicand, order), Some(radical)) =
            (self.tower.generator(var), self.roots.radical(var))
        else {
            return undecided("a root is used outside its domain");
        };
        let (real, scale) = (radical.real, Val::from(&radicand.den));
        let (root, conj) = (self.div(&Val::of(var), &scale), self.conjugate(radicand)?);
        let image = if real {
            root
        } else if self.mul(radicand, &conj).is_one() {
            self.inverse(&root)
        } else if self.on_cut(radicand)? {
            self.unit(-2, *order).map(|unit| self.mul(&root, &unit))?
        } else {
            self.root_off_cut(&conj, *order)?
        };
        self.conjugate(&scale).map(|scale| self.mul(&image, &scale))
    }

    /// The conjugate, unless it takes new radicals that vary from point to point.
    pub fn plain_conj(&mut self, a: &Val) -> Step<Option<Val>> {
        let simple = |var| {
            self.roots.radical(var).is_some_and(|r| r.real) || self.tower.is_algebraic_number(var)
        };
        let plain = self.complex_radicals(a).into_iter().all(simple);
        plain.then(|| self.conjugate(a)).transpose()
    }

    /// Whether `a` is real by its form alone.
    pub fn looks_real(&mut self, a: &Val) -> Step<bool> {
        Ok(self
            .plain_conj(a)?
            .is_some_and(|conj| self.tower.sub(a, &conj).is_zero()))
    }

    /// Whether `a` is real by its form, or as a constant.
    pub fn is_real(&mut self, a: &Val) -> Step<bool> {
        self.constant_is_real(a)?
            .map_or_else(|| self.looks_real(a), Ok)
    }

    /// Whichever of `a` and `i*a` is real by its form alone.
    pub fn real_form(&mut self, a: &Val) -> Step<Option<Val>> {
        for form in [self.times_i(a), a.clone()] {
            if self.looks_real(&form)? {
                return Ok(Some(form));
            }
        }
        Ok(None)
    }
}
