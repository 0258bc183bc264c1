//! Floors. One of a bounded value is found by comparing; any other becomes an integer generator,
//! unless it follows from the earlier ones.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use super::bindings::rewritten;
use super::{Generators, Tactics, push_new};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step, undecided};
use crate::verify::prove::{Generator, Inquiry, PI, Rounding, Val, Whole};

/// The most values that a floor is split into.
const MOST_CASES: u32 = 48;

/// A real value taken apart.
#[derive(Clone)]
pub(super) struct Summands {
    /// Fractions times monomials in integers.
    whole: Vec<(Rational, Val)>,
    /// Multiples of fractional parts.
    fractions: Vec<(Rational, Var)>,
    /// Bounds on the terms that have any.
    low: Rational,
    high: Rational,
    rest: Val,
}

impl Summands {
    /// Adds `share` times a value in `[low, high]` to the bounds.
    fn widen(&mut self, share: &Rational, low: Rational, high: Rational) {
        let (low, high) = (low * share, high * share);
        self.low += (&low).min(&high);
        self.high += low.max(high);
    }

    fn of(run: &mut Inquiry, value: &Val) -> Step<Self> {
        let tower = run.tower();
        let (whole, fractions, low, high) = Default::default();
        let mut parts = Self {
            whole,
            fractions,
            low,
            high,
            rest: value.clone(),
        };
        // A divisor that is an integer is at least 1 in size, so it keeps a term within its bounds.
        let integers = value.den.variables().filter(|&var| tower.is_integer(var));
        let powers = integers.map(|var| (var, value.den.degree(var))).collect();
        let divisor = Val::from(Poly::from_terms([(1.into(), powers)]));
        for (share, undivided) in tower.terms(&tower.mul(value, &divisor)) {
            let monomial = tower.div(&undivided, &divisor);
            let is_angle = |&var: &Var| matches!(tower.generator(var), Generator::Angle(_));
            let angle = Val::from(&monomial.num).as_generator().filter(is_angle);
            let (low, high) = if tower.is_constant(&monomial) {
                match run.enclose(&monomial, false, 64)?.bounds() {
                    Some(bounds) if run.is_real(&monomial) == Ok(true) => bounds,
                    _ => continue,
                }
            } else if monomial.den.is_one() && monomial.variables().all(|var| tower.is_integer(var))
            {
                parts.whole.push((share.clone(), monomial.clone()));
                Default::default()
            } else if undivided.as_rational().is_some()
                || angle.is_some() && undivided.den == Poly::variable(PI)
            {
                let alone = angle.filter(|_| monomial == undivided);
                parts
                    .fractions
                    .extend(alone.map(|var| (share.clone() * -2, var)));
                ((-1).into(), 1.into())
            } else {
                continue;
            };
            parts.widen(&share, low, high);
            parts.rest = tower.sub(&parts.rest, &tower.scale(&monomial, share));
        }
        Ok(parts)
    }
}

impl Tactics {
    fn take_apart(&self, run: &mut Inquiry, value: &Val) -> Step<Summands> {
        // An optional question may be answered later.
        let known = self
            .summands
            .get(value.clone(), || Summands::of(run, value));
        known.or_else(|_| Summands::of(run, value))
    }

    /// `value` without the multiples of strips and earlier fractional parts that leave it bounded.
    fn bounded_summands(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Summands>> {
        let (tower, parts) = (run.tower(), self.take_apart(run, value)?);
        if parts.rest.is_zero() {
            return Ok(Some(parts));
        }
        // A floor that is defined everywhere serves every cell, which saves coordinates.
        let plain = |var| {
            tower
                .sources(var)
                .iter()
                .all(|&s| s <= PI || !tower.is_fixed(s))
        };
        let shared = (0..tower.count())
            .filter(|&var| tower.is_floor(var) && tower.is_everywhere(var) && plain(var));
        let floors: Vec<_> = shared.chain(self.known.borrow().floors.clone()).collect();
        let mut bounded: Vec<_> = self
            .strips(run)?
            .into_iter()
            .map(|strip| (strip, None))
            .collect();
        bounded.extend(
            floors
                .into_iter()
                .filter_map(|var| Some((tower.fractional_part(var)?, Some(var)))),
        );
        let mut basis = Vec::new();
        for (part, floor) in &bounded {
            let argument = floor.map_or(part.clone(), |var| tower.add(part, &Val::of(var)));
            basis.push(self.take_apart(run, &argument)?.rest);
        }
        // Over a denominator, whole and constant terms are still in the rest.
        basis.extend(
            value
                .variables()
                .filter(|&var| tower.is_integer(var))
                .map(Val::of),
        );
        basis.push(tower.rational(1));
        let Some(shares) = self.express(tower, &parts.rest, &basis) else {
            return Ok(None);
        };
        let terms: Vec<_> = shares
            .into_iter()
            .zip(bounded)
            .filter(|term| term.0 != 0)
            .collect();
        let reduced = tower.sub(
            value,
            &tower.sum(
                terms
                    .iter()
                    .map(|(share, part)| (share.clone(), part.0.clone())),
            ),
        );
        let mut parts = self.take_apart(run, &reduced)?;
        for (share, (_, floor)) in terms {
            parts.widen(&share, 0.into(), 1.into());
            parts.fractions.extend(floor.map(|var| (share, var)));
        }
        Ok(parts.rest.is_zero().then_some(parts))
    }

    /// The floor as a polynomial in the integers there are, if the rest of `value` is bounded.
    pub(super) fn advise_floor(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Rounding>> {
        let tower = run.tower();
        let Some(parts) = self.bounded_summands(run, value)? else {
            return Ok(None);
        };
        let periods = |(share, monomial): &(Rational, Val)| {
            let period = share.denom().to_u32().unwrap_or(u32::MAX);
            Vec::from_iter(monomial.variables().map(|var| (var, period)))
        };
        let periods: BTreeSet<_> = parts.whole.iter().flat_map(periods).collect();
        let cases = periods
            .iter()
            .map(|period| period.1)
            .fold(1, u32::saturating_mul);
        let few = cases <= MOST_CASES || tower.is_whole(&tower.sum(parts.whole.clone()));
        if !few || parts.high.clone() - &parts.low > MOST_CASES {
            return Ok(None);
        }
        let (whole, offset) = self.whole_part(run, &parts.whole)?;
        let [low, high] =
            [parts.low, parts.high].map(|end| (end + &offset).floor().into_numer_denom().0);
        let start = Integer::new().clamp(&low, &high);
        let whole = Whole {
            value: tower.shift(&whole.value, &start),
            form: tower.shift(&whole.form, &start),
        };
        // Where the prover cannot see the bounds, it must not search on a cell that breaks them.
        let fractions = parts
            .fractions
            .iter()
            .filter_map(|(share, var)| Some((share.clone(), tower.fractional_part(*var)?)));
        if !tower.is_constant(&tower.sub(&tower.sub(value, &whole.value), &tower.sum(fractions))) {
            for var in value.den.variables().filter(|&var| tower.is_integer(var)) {
                let divisor = Poly::variable(var);
                run.check_gap(&divisor)
                    .and_then(|()| run.check_gap(&-&divisor))?;
            }
            let mut floors = parts.fractions.iter().filter(|part| tower.is_floor(part.1));
            floors.try_for_each(|part| run.check_fractional_part(part.1))?;
        }
        Ok(Some(Rounding {
            whole,
            fractions: parts.fractions,
        }))
    }

    /// A sum of fractions times monomials in integers, as an integer plus a fraction.
    pub(super) fn whole_part(
        &self,
        run: &mut Inquiry,
        terms: &[(Rational, Val)],
    ) -> Step<(Whole, Rational)> {
        let (tower, sum) = (run.tower(), run.tower().sum(terms.to_vec()));
        let (mut form, mut offset, mut zeros) = (sum.clone(), Rational::new(), Vec::new());
        for (share, monomial) in terms.iter().filter(|_| !tower.is_whole(&sum)) {
            let period = share.denom().to_u32_wrapping();
            let (mut residues, mut bindings) = (Vec::new(), Vec::new());
            for var in monomial.variables().filter(|_| period > 1) {
                let (multiple, residue) = self.residue(run, var, period)?;
                bindings.push((var, tower.shift(&multiple, residue)));
                residues.push((var, tower.rational(residue)));
            }
            let residue = tower
                .replace(monomial, &residues)
                .as_rational()
                .map(|r| r.numer().mod_u(period));
            let change = tower.sub(monomial, &rewritten(run, monomial, &bindings)?);
            offset += share.clone() * residue.unwrap_or(0);
            form = tower.sub(&form, &tower.scale(&change, share));
            zeros.push([tower.rational(share), change]);
        }
        let [value, form] = [sum, form].map(|whole| tower.shift(&whole, -offset.clone()));
        run.derive_zero(&tower.sub(&value, &form), &zeros)?;
        Ok((Whole { value, form }, offset))
    }

    /// An integer as a multiple of `period` plus a remainder.
    fn residue(&self, run: &mut Inquiry, var: Var, period: u32) -> Step<(Val, u32)> {
        let tower = run.tower();
        let quotient = run.floor_generator(&tower.scale(&Val::of(var), (1, period)))?;
        push_new(&mut self.known.borrow_mut().floors, quotient);
        let multiple = tower.scale(&Val::of(quotient), period);
        let rest = |residue: u32| tower.sub(&Val::of(var), &tower.shift(&multiple, residue));
        for residue in 0..period {
            if run.is_zero(&rest(residue))? {
                return Ok((multiple, residue));
            }
        }
        (0..period).try_for_each(|residue| run.check_gap(&rest(residue).num))?;
        run.check_fractional_part(quotient)?;
        undecided("an integer has no remainder")
    }
}
