//! How to write a root in the generators there are.

use std::collections::BTreeSet;

use super::generators::{monomial, primes};
use super::relations::constant_of;
use super::squares::Powers;
use super::{Generators, Tactics};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, Inquiry, RootAdvice, Val};

fn least_prime(n: u32) -> u32 {
    (2..n).find(|p| n.is_multiple_of(*p)).unwrap_or(n)
}

/// `exp(pi*i/order)`.
fn root_of_minus_one(run: &mut Inquiry, order: u32) -> Step<RootAdvice> {
    let (tower, prime) = (run.tower(), least_prime(order));
    let mut part = prime;
    while order.is_multiple_of(part * prime) {
        part *= prime;
    }
    Ok(RootAdvice::Exact(match order {
        // Coprime orders are independent.
        _ if part < order => {
            let (rest, minus_one) = (order / part, tower.rational(-1));
            let first = (1..part).find(|k| k * rest % part == 1).unwrap_or(0);
            let second = (2 * order + 1 - first * rest) / part;
            let roots = [run.root(&minus_one, part)?, run.root(&minus_one, rest)?];
            tower.product(roots.into_iter().zip([first.into(), second.into()]))
        }
        2 => tower.i(),
        3 | 4 => {
            let root = run.root(&tower.rational(6 - order), 2)?;
            let re = if order == 3 {
                tower.rational(1)
            } else {
                root.clone()
            };
            tower.scale(&tower.complex(&re, &root), (1, 2))
        }
        _ if prime == order => return Ok(RootAdvice::Adjoin),
        _ => return Ok(RootAdvice::Stepwise(order / prime)),
    }))
}

/// The root of a monomial in a positive fraction, `pi` and real exponentials.
fn positive_root(run: &mut Inquiry, value: &Val, order: u32) -> Step<RootAdvice> {
    let (tower, (number, powers)) = (run.tower(), monomial(value));
    let mut bases: Vec<_> = primes(&number)
        .into_iter()
        .map(|(p, k)| (tower.rational(p), k))
        .collect();
    let mut factors = Vec::new();
    for (var, power) in powers {
        match tower.generator(var) {
            Generator::Growth(exponent) => {
                factors.push((run.exp(&tower.scale(exponent, (power, order)))?, 1))
            }
            _ => bases.push((Val::of(var), power)),
        }
    }
    for (base, power) in bases {
        let n = i64::from(order);
        if base == *value {
            return Ok(RootAdvice::Adjoin);
        } else if power.rem_euclid(n) != 0 {
            factors.push((run.root(&base, order)?, power.rem_euclid(n)));
        }
        factors.push((base, power.div_euclid(n)));
    }
    Ok(RootAdvice::Exact(tower.product(factors)))
}

/// The radicals of this order that may help to write a root of `value`.
fn helpful_radicals(run: &Inquiry, value: &Val, order: u32) -> Vec<Var> {
    let tower = run.tower();
    // A radical's position is found through the conjugates of its sources, so it cannot serve to
    // express one of those.
    let mut radicals = run.radicals();
    radicals.retain(|&var| {
        matches!(tower.generator(var), Generator::Root(_, n) if *n == order)
            && (tower.is_fixed(var) || !tower.is_constant(value))
            && !run
                .conjugating()
                .iter()
                .any(|busy| tower.sources(var).contains(busy))
    });
    radicals.sort_unstable();
    // The search doubles with each radical, and one in unrelated variables cannot help.
    let leaves = |var| tower.leaves(&Poly::variable(var));
    let mut reach: BTreeSet<Var> = value.variables().flat_map(leaves).collect();
    for feet in radicals.iter().chain(&radicals).map(|&var| leaves(var)) {
        if !feet.is_disjoint(&reach) {
            reach.extend(feet);
        }
    }
    radicals.retain(|&var| tower.is_fixed(var) || !leaves(var).is_disjoint(&reach));
    radicals.truncate(10);
    radicals
}

impl Tactics {
    pub(super) fn advise_root(
        &self,
        run: &mut Inquiry,
        value: &Val,
        order: u32,
    ) -> Step<RootAdvice> {
        // A floor is often on the wrong side of 0 only on a cell without real points.
        let tower = run.tower();
        for var in value.variables().filter(|&var| tower.is_floor(var)) {
            run.check_fractional_part(var)?;
            run.check_gap(&-&Poly::variable(var))?;
        }
        if value.as_rational().is_some_and(|number| number == -1) {
            return root_of_minus_one(run, order);
        }
        if least_prime(order) < order {
            return Ok(RootAdvice::Stepwise(least_prime(order)));
        }
        if run.tower().split_positive(value).1.is_one() {
            return positive_root(run, value, order);
        }
        let root = match constant_of(run, value)?.filter(|constant| constant != value) {
            Some(constant) => Some(run.root(&constant, order)?),
            None => self.exact_root(run, value, order)?,
        };
        Ok(root.map_or(RootAdvice::Adjoin, RootAdvice::Exact))
    }

    /// Some root of prime order, not necessarily the principal one.
    pub(super) fn exact_root(
        &self,
        run: &mut Inquiry,
        value: &Val,
        order: u32,
    ) -> Step<Option<Val>> {
        let (tower, radicals) = (run.tower(), helpful_radicals(run, value, order));
        if order != 2 {
            return self.exact_odd_root(run, value, order, &radicals);
        }
        let found = self.square_root_in(tower, value, &radicals);
        if found.is_some() || value.variables().all(|var| tower.is_real(var)) {
            return Ok(found);
        }
        // `i` is a square once `sqrt(2)` is there.
        let turned = self.square_root_in(tower, &tower.div(value, &tower.i()), &radicals);
        turned
            .map(|root| Ok(tower.mul(&root, &run.root(&tower.rational(-1), 4)?)))
            .transpose()
    }

    fn exact_odd_root(
        &self,
        run: &mut Inquiry,
        value: &Val,
        order: u32,
        radicals: &[Var],
    ) -> Step<Option<Val>> {
        let tower = run.tower();
        let radicand = |&var: &Var| match tower.generator(var) {
            Generator::Root(radicand, _) if !tower.is_fixed(var) => Some((
                tower.div(&Val::of(var), &Val::from(&radicand.den)),
                radicand.clone(),
            )),
            _ => None,
        };
        let (roots, radicands): (Vec<_>, Vec<_>) = radicals.iter().filter_map(radicand).unzip();
        let relation = if roots.is_empty() {
            None
        } else {
            self.relation(run, value, &radicands)?
        };
        let Some(relation) = relation.filter(|relation| relation.order == 1) else {
            return Ok(Powers(tower).odd_root(value, order, radicals));
        };
        let constant = (run.root(&relation.constant, order)?, 1);
        Ok(Some(
            tower.product(
                [constant]
                    .into_iter()
                    .chain(roots.into_iter().zip(relation.powers)),
            ),
        ))
    }
}
