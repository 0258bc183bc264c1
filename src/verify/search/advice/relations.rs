//! Multiplicative relations between values, guessed from their moduli at random points.

use std::collections::BTreeSet;

use num_complex::Complex64;

use super::{Generators, Tactics};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, Inquiry, Tower, Val};

/// `value^order` is `constant` times the product of the powers of a list of values.
pub(super) struct Product {
    pub order: i64,
    pub powers: Vec<i64>,
    pub constant: Val,
}

const LARGEST_ORDER: i64 = 128;

/// A polynomial ready for floating-point evaluation.
struct Rounded(Vec<(f64, Vec<(Var, u32)>)>);

impl Rounded {
    fn new(poly: &Poly) -> Self {
        Self(
            poly.terms()
                .into_iter()
                .map(|(c, powers)| (c.to_f64(), powers))
                .collect(),
        )
    }

    fn at(&self, point: &[Complex64]) -> Complex64 {
        let term = |(number, powers): &(f64, Vec<(Var, u32)>)| {
            powers
                .iter()
                .map(|&(var, k)| point[var].powu(k))
                .product::<Complex64>()
                * number
        };
        self.0.iter().map(term).sum()
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The coefficients that combine `columns` into `target`, by Gram-Schmidt, if the fit is near perfect.
fn fit(columns: &[Vec<f64>], target: &[f64]) -> Option<Vec<f64>> {
    let mut orthogonal: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    for (k, column) in columns
        .iter()
        .map(Vec::as_slice)
        .chain([target])
        .enumerate()
    {
        let (mut rest, mut made_of) = (column.to_vec(), vec![0.0; columns.len() + 1]);
        made_of[k] = 1.0;
        for (axis, axis_made_of) in &orthogonal {
            let share = dot(&rest, axis) / dot(axis, axis);
            rest.iter_mut().zip(axis).for_each(|(x, y)| *x -= share * y);
            made_of
                .iter_mut()
                .zip(axis_made_of)
                .for_each(|(x, y)| *x -= share * y);
        }
        let dependent = dot(&rest, &rest) < 1e-12;
        if k == columns.len() {
            return dependent.then(|| made_of[..k].iter().map(|x| -x).collect());
        }
        if !dependent {
            orthogonal.push((rest, made_of));
        }
    }
    None
}

impl Tactics {
    /// A relation that holds identically in the generators, between nonzero values.
    pub(super) fn relation(
        &self,
        run: &mut Inquiry,
        value: &Val,
        others: &[Val],
    ) -> Step<Option<Product>> {
        let guess = || {
            if others.is_empty() {
                Some((1, Vec::new()))
            } else {
                guess(run, value, others)
            }
        };
        let Some((order, powers)) = self.relations.get((value.clone(), others.to_vec()), guess)
        else {
            return Ok(None);
        };
        let factors = others
            .iter()
            .zip(&powers)
            .map(|(other, k)| (other.clone(), -k));
        let quotient = run
            .tower()
            .product([(value.clone(), order)].into_iter().chain(factors));
        Ok(constant_of(run, &quotient)?.map(|constant| Product {
            order,
            powers,
            constant,
        }))
    }
}

/// `value` as a constant, if it is one in disguise.
pub(super) fn constant_of(run: &mut Inquiry, value: &Val) -> Step<Option<Val>> {
    let tower = run.tower();
    if tower.is_constant(value) {
        return Ok(Some(value.clone()));
    }
    match leading_constants(tower, value) {
        Some((top, bottom)) if !run.is_zero(&Val::from(&bottom))? => {
            Ok(Some(tower.fraction(top, bottom)))
        }
        _ => Ok(None),
    }
}

/// The constant that `value` equals, if its numerator is a constant times its denominator.
fn leading_constants(tower: &Tower, value: &Val) -> Option<(Poly, Poly)> {
    let (mut top, mut bottom) = (value.num.clone(), value.den.clone());
    for var in value.variables().filter(|&var| !tower.is_fixed(var)) {
        if top.degree(var) != bottom.degree(var) {
            return None;
        }
        (top, bottom) = (top.leading(var), bottom.leading(var));
    }
    let cross = &(&value.num * &bottom) - &(&value.den * &top);
    tower.reduce(cross).is_zero().then_some((top, bottom))
}

fn guess(run: &mut Inquiry, value: &Val, others: &[Val]) -> Option<(i64, Vec<i64>)> {
    let used = others.iter().chain([value]).flat_map(Val::variables);
    let points = formal_points(run, used.collect(), others.len() + 5)?;
    // Differences from the first point leave out the constant.
    let column = |value: &Val| -> Vec<f64> {
        let (num, den) = (Rounded::new(&value.num), Rounded::new(&value.den));
        let log = |point: &Vec<Complex64>| (num.at(point).norm() / den.at(point).norm()).ln();
        let first = log(&points[0]);
        points[1..].iter().map(|point| log(point) - first).collect()
    };
    let columns: Vec<_> = others.iter().map(column).collect();
    let shares = fit(&columns, &column(value))?;
    (1..=LARGEST_ORDER).find_map(|order| {
        let round = |share: &f64| {
            let scaled = share * order as f64;
            ((scaled - scaled.round()).abs() < 1e-4 && scaled.abs() < 1e5)
                .then_some(scaled.round() as i64)
        };
        Some((order, shares.iter().map(round).collect::<Option<_>>()?))
    })
}

/// Values of the generators that satisfy the relations of the radicals and nothing else.
fn formal_points(run: &mut Inquiry, used: Vec<Var>, count: usize) -> Option<Vec<Vec<Complex64>>> {
    let tower = run.tower();
    let needed: BTreeSet<Var> = used
        .iter()
        .flat_map(|&var| tower.sources(var))
        .chain(&used)
        .copied()
        .collect();
    let mut rng = fastrand::Rng::with_seed(7);
    let mut points = vec![vec![Complex64::ZERO; tower.count()]; count];
    for var in needed {
        if tower.is_fixed(var) {
            let (re, im) = run.enclose(&Val::of(var), false, 64).ok()?.approximate();
            points
                .iter_mut()
                .for_each(|point| point[var] = Complex64::new(re, im));
        } else if let Generator::Root(_, order) = tower.generator(var) {
            let (radicand, exponent) =
                (Rounded::new(&tower.radicand(var)), 1.0 / f64::from(*order));
            points
                .iter_mut()
                .for_each(|point| point[var] = radicand.at(point).powf(exponent));
        } else {
            let mut random = || Complex64::from_polar(0.6 + rng.f64(), 6.3 * rng.f64());
            points.iter_mut().for_each(|point| point[var] = random());
        }
    }
    Some(points)
}
