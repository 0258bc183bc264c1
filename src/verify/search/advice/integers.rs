//! Keeps integer coordinates, and polynomials in them, out of the gaps between integers.

use rug::Rational;

use super::bindings::{rewritten, solve_equations};
use super::{Generators, Tactics};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, Inquiry, Lemma, PI, Val};

/// The gaps between integers are cut out of a coordinate only this far from 0, or the number of
/// cells could grow without end.
const INTEGER_REACH: i32 = 3;

/// Whether some floor is taken of a root, or of a quotient by an integer and not by pi. Cutting out the
/// gaps of all coordinates first would then multiply the cells, so it waits for a cell that fails.
fn has_curved_floor(run: &Inquiry) -> bool {
    let tower = run.tower();
    let is_curved = |of: &Val| {
        let rooted = of
            .variables()
            .any(|var| tower.is_radical(var) && !tower.is_fixed(var));
        !of.den.uses(PI) && (rooted || of.den.variables().any(|var| tower.is_integer(var)))
    };
    run.space()
        .order
        .iter()
        .any(|&var| matches!(tower.generator(var), Generator::Floor(of) if is_curved(of)))
}

/// The integer that `var` is the quotient of, with the remainder and the small divisor.
fn as_quotient(run: &Inquiry, var: Var) -> Option<(Var, Poly, i32)> {
    let tower = run.tower();
    let Generator::Floor(share) = tower.generator(var) else {
        return None;
    };
    let (of, period) = (
        Val::from(&share.num).as_generator()?,
        share.den.as_constant()?.to_i32()?,
    );
    let usable = period < 64
        && tower.is_integer(of)
        && tower.is_everywhere(of)
        && run.space().order.contains(&of);
    usable.then(|| {
        (
            of,
            &share.num - &(&share.den * &Poly::variable(var)),
            period,
        )
    })
}

/// The reasons in several integers, and what is left of two that are linear in one other coordinate.
fn integer_polynomials(run: &Inquiry) -> Vec<Poly> {
    let (tower, reasons) = (run.tower(), run.reasons());
    let whole = |&var: &Var| tower.is_integer(var) && run.is_defined(var);
    let other = |poly: &Poly| match poly
        .variables()
        .filter(|var| !whole(var))
        .collect::<Vec<_>>()[..]
    {
        [var]
            if poly.degree(var) == 1 && poly.leading(var).is_constant() && !tower.is_fixed(var) =>
        {
            Some(var)
        }
        _ => None,
    };
    let mut found = reasons.to_vec();
    for (k, a) in reasons
        .iter()
        .enumerate()
        .filter(|(_, a)| a.total_degree() > 1)
    {
        if let Some(var) = other(a) {
            let partners = reasons
                .iter()
                .enumerate()
                .filter(|&(j, b)| j != k && other(b) == Some(var));
            found.extend(partners.flat_map(|(_, b)| run.basis().resultant(a, b, var)));
        }
    }
    found.retain(|poly| poly.variables().count() > 1 && poly.variables().all(|var| whole(&var)));
    found
}

/// If the cell's equations make `product` an integer plus a constant, that settles its fractional
/// part.
pub(super) fn check_whole_product(run: &mut Inquiry, product: &Val, floor: Var) -> Step<()> {
    let tower = run.tower();
    if product.num.total_degree() < 2 || !product.den.is_constant() {
        return Ok(());
    }
    let bindings = solve_equations(run)?;
    let bound = rewritten(run, product, &bindings)?;
    let constant = tower.terms(&bound).into_iter().find(|term| term.1.is_one());
    let offset = tower.shift(
        &Val::of(floor),
        constant.map_or_else(Rational::new, |term| term.0.rem_floor()),
    );
    let integer = tower.sub(&bound, &offset);
    if bindings.is_empty() || !tower.is_whole(&integer) {
        return Ok(());
    }
    run.apply(Lemma::Whole, &[integer, tower.sub(product, &offset)])
}

impl Tactics {
    /// Leaves the cell if a polynomial in several integers lies between 0 and 1, or -1.
    pub(super) fn check_whole_values(&self, run: &mut Inquiry) -> Step<()> {
        for poly in integer_polynomials(run) {
            let positive = poly.scale(&(run.sample().sign(&poly) as i32).into());
            if !positive.is_zero() && run.sample().sign(&(&positive - &Poly::constant(1))).is_lt() {
                run.check_gap(&positive)?;
            }
        }
        let mut integers = run.used().clone();
        integers.retain(|&var| run.tower().is_integer(var) && has_curved_floor(run));
        integers
            .into_iter()
            .try_for_each(|var| self.check_integer(run, var))
    }

    /// Leaves the cell if an integer coordinate is a fraction, before anything else is asked there.
    pub fn check_integers(&self, run: &mut Inquiry) -> Step<()> {
        let (tower, mut implied, eager) = (run.tower(), Vec::new(), !has_curved_floor(run));
        for &var in run
            .space()
            .order
            .iter()
            .filter(|&&var| tower.is_integer(var))
        {
            if eager && !implied.contains(&var) {
                self.check_integer(run, var)?;
            }
            // An integer is a whole multiple of its quotient plus one of a few remainders.
            if let Some((of, remainder, period)) = as_quotient(run, var) {
                let gaps: Vec<_> = (0..period)
                    .map(|k| &remainder - &Poly::constant(k))
                    .collect();
                if gaps.iter().all(|gap| !run.sample().vanishes(gap)) {
                    gaps.iter().try_for_each(|gap| run.check_gap(gap))?;
                    run.check_fractional_part(var)?;
                }
                implied.push(of);
            }
        }
        Ok(())
    }

    /// Leaves the cell if the sample lies in a gap between integers that can be cut out.
    fn check_integer(&self, run: &mut Inquiry, var: Var) -> Step<()> {
        let Some(floor) = run.sample().ball(var, 64).midpoint().floor() else {
            return Ok(());
        };
        let [below, above] =
            [0, 1].map(|k| Poly::with_root(var, &Rational::from(floor.clone() + k)));
        if run.sample().vanishes(&below) || run.sample().vanishes(&above) {
            return Ok(());
        }
        if floor.abs() > INTEGER_REACH {
            let notes = &mut self.notes.borrow_mut();
            let cuts = notes.integer_cuts.entry(var).or_default();
            if !cuts.contains(&below) && cuts.len() >= 6 {
                return Ok(());
            }
            cuts.insert(below.clone());
        }
        run.check_gap(&below)
    }
}
