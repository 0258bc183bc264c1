//! Whether the difference of the two sides is zero on a cell, as far as that is worth finding out.

use std::collections::BTreeSet;

use super::advice::Generators;
use super::visit::Visit;
use crate::algebra::{Ball, Poly, Var};
use crate::cad::Basis;
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, I, LogForm, Mode, PI, Tower, Val};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gap {
    /// Proved zero at every point.
    Zero,
    /// Proved zero at no point.
    NonZero,
    /// Not proved zero, and its zeros, if any, are not worth or not possible to find.
    Generic,
}

/// The highest degree among the factors of the norm of `poly`, if that is cheap to find.
fn norm_degree(tower: &Tower, poly: &Poly, basis: &Basis) -> Option<u32> {
    if poly.len() > 150
        || poly
            .variables()
            .filter(|&var| tower.is_radical(var))
            .count()
            > 4
    {
        return None;
    }
    let varying = |(_, powers): (_, Vec<(Var, u32)>)| {
        powers
            .iter()
            .filter(|p| !tower.is_fixed(p.0))
            .map(|p| p.1)
            .sum()
    };
    let degree = |factor: Poly| match tower.characteristic(&factor) {
        Some((_, coefficients)) => norm_degree(tower, &coefficients[0], basis),
        None => factor.terms().into_iter().map(varying).max(),
    };
    let factors = basis
        .irreducibles(poly)
        .into_iter()
        .filter(|factor| factor.len() > 1);
    factors
        .map(degree)
        .try_fold(0, |highest, degree| Some(degree?.max(highest)))
}

/// The real and imaginary part of `poly`, if each is zero or a linear form in logarithms.
fn log_parts(tower: &Tower, poly: &Poly) -> Option<Vec<LogForm>> {
    let parts = [0, 1].map(|power| poly.coefficient(I, power));
    parts
        .iter()
        .filter(|part| !part.is_zero())
        .map(|part| tower.log_form(part))
        .collect()
}

/// Whether `poly` has only `i` and generators that are real by their kind.
fn splits_plainly(tower: &Tower, poly: &Poly) -> bool {
    poly.variables().all(|var| var == I || tower.is_real(var))
}

/// Whether `poly` has variables beside exponentials or logarithms, which no test here can relate.
fn mixes_kinds(tower: &Tower, poly: &Poly) -> bool {
    let leaves = tower.leaves(poly);
    let exponential = |&var: &Var| tower.is_exponential(var);
    leaves.iter().any(|&var| tower.is_logarithmic(var))
        || leaves.iter().any(exponential) && !leaves.iter().all(exponential)
}

/// Whether it is a root of something that mixes kinds.
fn is_mixed_root(tower: &Tower, var: Var) -> bool {
    tower.is_radical(var) && mixes_kinds(tower, &Poly::variable(var))
}

/// The monomials of `poly` in `variables`, each with its coefficient.
fn collected(poly: &Poly, variables: &[Var]) -> Vec<[Val; 2]> {
    let split = |terms: Vec<(Poly, Poly)>, &var: &Var| {
        let powers = |(monomial, rest): (Poly, Poly)| {
            (0..)
                .zip(rest.coefficients(var))
                .map(move |(k, c)| (&monomial * &Poly::variable(var).pow(k), c))
        };
        terms
            .into_iter()
            .flat_map(powers)
            .filter(|term| !term.1.is_zero())
            .collect()
    };
    let terms = variables
        .iter()
        .fold(vec![(Poly::constant(1), poly.clone())], split);
    terms
        .into_iter()
        .map(|(monomial, coefficient)| [monomial.into(), coefficient.into()])
        .collect()
}

impl Visit<'_, '_, '_, '_> {
    pub fn gap(&mut self, difference: &Val) -> Step<Gap> {
        let (factors, mut gap) = (self.basis().irreducibles(&difference.num), Gap::NonZero);
        if difference.is_zero()
            || factors
                .iter()
                .any(|factor| self.known_zero(factor) == Some(true))
        {
            return self.exact_gap(&difference.num);
        }
        for factor in &factors {
            match self.factor_gap(factor)? {
                Gap::Zero => return self.exact_gap(&difference.num),
                Gap::NonZero => {}
                Gap::Generic => gap = Gap::Generic,
            }
        }
        Ok(gap)
    }

    /// Whether the exact tests are complete for `value`, whatever equations hold on the cell.
    pub(super) fn is_algebraic(&self, value: &Val) -> bool {
        let tower = self.tower();
        let variable = |&var: &Var| {
            tower.sources(var).is_empty() || matches!(tower.generator(var), Generator::Conjugate(_))
        };
        self.mode() == Mode::Cartesian && tower.leaves(&value.num).iter().all(variable)
    }

    /// Whether `value` is zero by a test that is cheap.
    pub fn is_simply_zero(&mut self, value: &Val) -> bool {
        let factors = self.basis().irreducibles(&value.num);
        value.is_zero()
            || factors.iter().any(|factor| {
                self.has_simple_zeros(factor) && self.is_zero(&factor.into()) == Ok(true)
            })
    }

    fn exact_gap(&mut self, poly: &Poly) -> Step<Gap> {
        Ok(if self.is_zero(&poly.into())? {
            Gap::Zero
        } else {
            Gap::NonZero
        })
    }

    fn factor_gap(&mut self, poly: &Poly) -> Step<Gap> {
        let (tower, polar) = (self.tower(), self.mode() == Mode::Polar);
        if self.known_zero(poly).is_some() || tower.is_unit(poly) {
            return self.exact_gap(poly);
        }
        for part in [0, 1].map(|power| Val::from(poly.coefficient(I, power))) {
            if splits_plainly(tower, poly) && tower.is_constant(&part) && !self.is_zero(&part)? {
                return Ok(Gap::NonZero);
            }
        }
        if self.has_simple_zeros(poly) {
            return self.exact_gap(poly);
        }
        if polar {
            return Ok(Gap::Generic);
        }
        if let Some(algebraic) = self.exponentiated(poly)?
            && self.has_simple_zeros(&algebraic.num)
            && !self.is_zero(&algebraic)?
        {
            return Ok(Gap::NonZero);
        }
        let mixed = poly.variables().any(|var| is_mixed_root(tower, var));
        if !self.sample_ball(poly)?.contains_zero() {
            self.suspect |= mixed && !self.has_nonzero_norm(poly)?;
            return Ok(Gap::Generic);
        }
        // The sample is most likely a zero, so the exact tests are worth their price.
        if !mixes_kinds(tower, poly) || log_parts(tower, poly).is_some() {
            return self.exact_gap(poly);
        }
        self.suspect = true;
        let zero = self.has_no_coefficient(poly)? || mixed && self.is_zero(&poly.into())?;
        Ok(if zero { Gap::Zero } else { Gap::Generic })
    }

    /// Whether a multiple of `poly` without its mixed roots is not zero at the sample.
    fn has_nonzero_norm(&mut self, poly: &Poly) -> Step<bool> {
        let tower = self.tower();
        let Some(var) = poly.variables().rfind(|&var| is_mixed_root(tower, var)) else {
            return Ok(!self.sample_ball(poly)?.contains_zero());
        };
        match tower.relation(var).filter(|_| poly.len() <= 50) {
            Some(relation) => self.has_nonzero_norm(&tower.reduce(relation.resultant(poly, var))),
            None => Ok(false),
        }
    }

    /// Whether all coefficients vanish, either of the logarithms and exponentials or of everything else.
    fn has_no_coefficient(&mut self, poly: &Poly) -> Step<bool> {
        let tower = self.tower();
        let outer = poly
            .variables()
            .filter(|&var| var == PI || tower.is_exponential(var) || tower.is_logarithmic(var));
        let others = poly
            .variables()
            .filter(|&var| var > PI && !tower.is_logarithmic(var));
        for variables in [outer.collect::<Vec<_>>(), others.collect()] {
            let (terms, mut zero) = (collected(poly, &variables), true);
            for [_, Val { num, .. }] in &terms {
                let linear = num.variables().all(|var| !tower.is_logarithmic(var))
                    || log_parts(tower, num).is_some();
                zero = zero && linear && self.sample_ball(num)?.contains_zero();
            }
            for [_, coefficient] in &terms {
                zero = zero && self.is_zero(coefficient)?;
            }
            if zero {
                return self.derive_zero(&poly.into(), &terms).map(|()| true);
            }
        }
        Ok(false)
    }

    /// An algebraic value that is zero wherever `poly` is, if that is a linear form in logarithms.
    fn exponentiated(&mut self, poly: &Poly) -> Step<Option<Val>> {
        let tower = self.tower();
        let forms = log_parts(tower, poly).unwrap_or_default();
        let (terms, offset, whole) = match &forms[..] {
            [LogForm::Moduli(moduli), LogForm::Angles(angles, offset)]
            | [LogForm::Angles(angles, offset), LogForm::Moduli(moduli)] => {
                // A positive fraction has a modulus and no argument.
                let signed = |sign: i64| {
                    moduli
                        .iter()
                        .map(move |(k, value)| (sign * k, value.clone()))
                };
                let matches = |&sign: &i64| {
                    let others: Vec<_> = signed(sign)
                        .filter(|term| term.1.as_rational().is_none())
                        .collect();
                    others.len() == angles.len() && angles.iter().all(|term| others.contains(term))
                };
                let sign = [1, -1].into_iter().find(matches);
                (
                    sign.map_or_else(|| angles.clone(), |sign| signed(sign).collect()),
                    offset.clone(),
                    sign.is_some(),
                )
            }
            [LogForm::Angles(angles, offset)] => (angles.clone(), offset.clone(), false),
            [LogForm::Moduli(moduli)] => (moduli.clone(), 0.into(), false),
            _ => return Ok(None),
        };
        let Some(order) = offset.denom().to_i64().filter(|&order| order <= 4) else {
            return Ok(None);
        };
        let product = tower.product(terms.into_iter().map(|(k, value)| (value, k * order)));
        if whole {
            return Ok(Some(
                tower.shift(&product, if offset.numer().is_odd() { 1 } else { -1 }),
            ));
        }
        Ok(self.plain_conj(&product)?.map(|conj| match forms[..] {
            [LogForm::Moduli(_)] => tower.shift(&tower.mul(&product, &conj), -1),
            _ => tower.sub(&product, &conj),
        }))
    }

    /// Whether the zeros of `poly` are cheap to find, and make a readable part of a region.
    fn has_simple_zeros(&self, poly: &Poly) -> bool {
        let (tower, polar) = (self.tower(), self.mode() == Mode::Polar);
        let leaves: BTreeSet<Var> = tower.leaves(poly);
        if leaves.is_empty() {
            return true;
        }
        if splits_plainly(tower, poly) && poly.uses(I) {
            return (0..2).all(|power| self.has_simple_zeros(&poly.coefficient(I, power)));
        }
        if let Some(forms) = log_parts(tower, poly) {
            let simple = |(_, of): &(i64, Val)| {
                tower.is_constant(of) || of.variables().all(|var| !tower.is_radical(var))
            };
            let degree = |(k, of): &(i64, Val)| {
                k.unsigned_abs() * u64::from(of.num.total_degree() + of.den.total_degree())
            };
            return polar
                || forms
                    .iter()
                    .all(|(LogForm::Angles(terms, _) | LogForm::Moduli(terms))| {
                        terms.iter().all(simple) && terms.iter().map(degree).sum::<u64>() <= 6
                    });
        }
        let angular = |&var: &Var| {
            tower.is_integer(var) || matches!(tower.generator(var), Generator::Angle(_))
        };
        let periodic =
            leaves.iter().any(|&var| tower.is_integer(var)) && leaves.iter().all(angular);
        let exps = leaves.iter().any(|&var| tower.is_exponential(var));
        let radicals = poly
            .variables()
            .any(|var| tower.is_radical(var) && !tower.is_fixed(var));
        let width = |&var: &Var| match tower.generator(var) {
            Generator::Conjugate(of) if leaves.contains(of) => 0,
            Generator::Complex(_) | Generator::Conjugate(_) | Generator::Turn(_) => 2,
            _ => 1,
        };
        let planar = leaves.iter().map(width).sum::<usize>() <= 2;
        let most = match (polar, exps) {
            _ if periodic => 1,
            _ if mixes_kinds(tower, poly) => return false,
            (true, false) if !radicals => 1,
            (false, true) if planar => 4,
            (false, false) if planar && self.space().order.len() <= 2 => 4,
            (false, false) => 1,
            _ => return false,
        };
        norm_degree(tower, poly, self.basis()).is_some_and(|degree| degree <= most)
    }

    /// Encloses `poly` at the sample, with logarithms taken of their arguments there. Unless it has a
    /// mixed root, that makes it continuous on the cell.
    fn sample_ball(&mut self, poly: &Poly) -> Step<Ball> {
        const BITS: u32 = 256;
        let (tower, mut balls) = (self.tower(), std::collections::BTreeMap::new());
        for var in poly.variables() {
            let is_coordinate = self
                .used()
                .contains(&(var + usize::from(tower.is_turn(var))));
            let mut inner =
                |of: &Val| Ok(&self.sample_ball(&of.num)? / &self.sample_ball(&of.den)?);
            let ball = match tower.generator(var) {
                _ if tower.is_fixed(var) => self.enclose(&Val::of(var), false, BITS)?,
                Generator::Modulus(of) => self.enclose(of, true, BITS)?.re(),
                Generator::Angle(of) => self.enclose(of, true, BITS)?.im(),
                Generator::Growth(of) if !is_coordinate => inner(of)?.exp(),
                Generator::Turn(of) if !is_coordinate => (&inner(of)? * &Ball::i(BITS)).exp(),
                Generator::Root(of, order) if is_mixed_root(tower, var) => {
                    &inner(of)?.root(*order) * &self.sample_ball(&of.den)?
                }
                _ => self.enclose(&Val::of(var), false, BITS)?,
            };
            balls.insert(var, ball);
        }
        Ok(poly.evaluate(BITS, |var| balls[&var].clone()))
    }
}
