//! Exact points with real algebraic coordinates.
//!
//! Each irrational coordinate is a root of a polynomial over the earlier ones, so no primitive
//! element is ever built. Balls answer every question they can. What they cannot, such as whether
//! a polynomial vanishes, goes to a greatest common divisor read off the subresultants.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use rug::{Assign, Integer, Rational};
use rustc_hash::FxHashMap;

use super::isolation::{integer_roots, isolate_real_roots};
use super::real::Root;
use super::{Ball, Poly, Real, Var, simplest_between};

const FIRST_PRECISION: u32 = 64;

/// What stays true from point to point. Neighbouring samples ask about the same polynomials.
#[derive(Default)]
struct Shared {
    subresultants: FxHashMap<(Poly, Poly, Var), Rc<[Poly]>>,
    rational_roots: FxHashMap<Poly, Vec<Real>>,
    /// The terms of linear polynomials; the constant one has no variable.
    linear_terms: FxHashMap<Poly, Vec<(Integer, Option<Var>)>>,
}

#[derive(Clone, Default)]
pub struct Point {
    coordinates: Vec<(Var, Real)>,
    shared: Rc<RefCell<Shared>>,
}

fn precisions() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(FIRST_PRECISION), |bits| bits.checked_mul(2))
}

/// The first answer that `attempt` gives at a rising precision.
fn eventually<T>(attempt: impl FnMut(u32) -> Option<T>) -> T {
    precisions()
        .find_map(attempt)
        .expect("memory ends before precision does")
}

impl Point {
    pub fn coordinates(&self) -> &[(Var, Real)] {
        &self.coordinates
    }

    pub fn get(&self, var: Var) -> Option<&Real> {
        self.level(var).map(|level| &self.coordinates[level].1)
    }

    pub fn level(&self, var: Var) -> Option<usize> {
        self.coordinates.iter().position(|(own, _)| *own == var)
    }

    /// The point with one more coordinate, which is rational or one of its own [`Self::roots`].
    pub fn with(&self, var: Var, value: Real) -> Self {
        let mut longer = self.clone();
        longer.coordinates.push((var, value));
        longer
    }

    /// The first `len` coordinates.
    pub fn prefix(&self, len: usize) -> Self {
        Self {
            coordinates: self.coordinates[..len].to_vec(),
            shared: self.shared.clone(),
        }
    }

    /// Encloses a coordinate to about `precision` bits.
    pub fn ball(&self, var: Var, precision: u32) -> Ball {
        let value = self.get(var).expect("the point has this coordinate");
        self.enclose(var, value, precision)
    }

    fn enclose(&self, var: Var, value: &Real, precision: u32) -> Ball {
        match value {
            Real::Rational(value) => Ball::rational(value, precision),
            Real::Root(root) => {
                self.refine(var, root, precision);
                root.enclosure.borrow().at(precision)
            }
        }
    }

    fn evaluate(&self, poly: &Poly, precision: u32) -> Ball {
        poly.evaluate(precision, |var| self.ball(var, precision))
    }

    /// Interval Newton steps, or bisection while the slope may vanish.
    fn refine(&self, var: Var, root: &Root, precision: u32) {
        let mut working = precision + 32;
        while root.enclosure.borrow().accuracy() < i64::from(precision) - 16 {
            let old = root.enclosure.borrow().at(working);
            let at = |poly: &Poly, x: &Ball| {
                let value = |v| {
                    if v == var {
                        x.clone()
                    } else {
                        self.ball(v, working)
                    }
                };
                poly.evaluate(working, value)
            };
            let middle = old.midpoint();
            let height = at(&root.poly, &middle);
            let slope = at(&root.poly.derivative(var), &old);
            let new = if slope.contains_zero() {
                let (low, high) = old.bounds().expect("enclosures are bounded");
                let third = (high.clone() - &low) / 3;
                let splits = [low.clone() + &third, high.clone() - &third];
                let start = at(&root.poly, &Ball::rational(&root.low, working)).sign();
                let halved = splits.iter().find_map(|split| {
                    let sign = at(&root.poly, &Ball::rational(split, working)).sign()?;
                    let ends = if sign == start? {
                        (split, &high)
                    } else {
                        (&low, split)
                    };
                    Some(Ball::hull(ends.0, ends.1, working))
                });
                halved.unwrap_or_else(|| old.clone())
            } else {
                old.intersect(&(&middle - &(&height / &slope)))
            };
            if new.accuracy() <= old.accuracy() {
                working += working / 2;
            }
            root.enclosure.replace(new);
        }
    }

    /// A positive multiple of `poly` with the rational coordinates put in.
    fn specialize(&self, poly: &Poly) -> Poly {
        let step = |poly: Poly, (var, value): &(Var, Real)| match value {
            Real::Rational(value) => poly.specialize(*var, value),
            Real::Root(_) => poly,
        };
        self.coordinates.iter().fold(poly.clone(), step)
    }

    /// The sign of a linear polynomial in rational coordinates, which is what the polar model mostly asks.
    fn linear_sign(&self, poly: &Poly) -> Option<Ordering> {
        let mut shared =
            (poly.total_degree() == 1).then(|| self.shared.try_borrow_mut().ok())??;
        let terms = shared.linear_terms.entry(poly.clone()).or_insert_with(|| {
            let terms = poly.terms().into_iter();
            terms
                .map(|(number, powers)| (number, powers.first().map(|power| power.0)))
                .collect()
        });
        // The sum so far is `top/bottom`, not in lowest terms.
        let (mut top, mut bottom, mut term) = (Integer::new(), Integer::from(1), Integer::new());
        for (number, var) in terms.iter() {
            term.assign(number * &bottom);
            if let Some(var) = var {
                let value = self.get(*var)?.as_rational()?;
                term *= value.numer();
                top *= value.denom();
                bottom *= value.denom();
            }
            top += &term;
        }
        Some(top.cmp0())
    }

    pub fn sign(&self, poly: &Poly) -> Ordering {
        if let Some(sign) = self
            .linear_sign(poly)
            .or_else(|| self.evaluate(poly, FIRST_PRECISION).sign())
        {
            return sign;
        }
        let poly = self.specialize(poly);
        if self.vanishes_exactly(&poly) {
            return Ordering::Equal;
        }
        eventually(|bits| self.evaluate(&poly, bits).sign())
    }

    pub fn vanishes(&self, poly: &Poly) -> bool {
        self.sign(poly).is_eq()
    }

    /// `poly` uses only irrational coordinates.
    fn vanishes_exactly(&self, poly: &Poly) -> bool {
        let last = self.coordinates.iter().rfind(|(var, _)| poly.uses(*var));
        let Some((var, Real::Root(root))) = last else {
            return poly.is_zero();
        };
        let var = *var;
        if *poly == root.poly {
            return true;
        }
        if poly
            .variables()
            .chain(root.poly.variables())
            .all(|v| v == var)
        {
            return poly.divide(&root.poly).is_some();
        }
        if !self.evaluate(poly, 4 * FIRST_PRECISION).contains_zero() {
            return false;
        }
        let poly = self.trim(poly, var);
        if !poly.uses(var) {
            return poly.is_zero();
        }
        // A divisor of the defining polynomial has at most this one simple root in the interval.
        let common = self.gcd(&root.poly, &poly, var);
        let sign = |end: &Rational| {
            let value = common.specialize(var, end);
            eventually(|bits| self.evaluate(&value, bits).sign())
        };
        common.uses(var) && sign(&root.low) != sign(&root.high)
    }

    /// Drops the leading terms in `var` that vanish here.
    pub fn trim(&self, poly: &Poly, var: Var) -> Poly {
        let mut poly = poly.clone();
        while !poly.is_zero() && self.vanishes(&poly.leading(var)) {
            poly = poly.reductum(var);
        }
        poly
    }

    /// The greatest common divisor here of two trimmed polynomials of positive degree.
    fn gcd(&self, a: &Poly, b: &Poly, var: Var) -> Poly {
        let chain = {
            let mut shared = self.shared.borrow_mut();
            let entry = shared.subresultants.entry((a.clone(), b.clone(), var));
            entry
                .or_insert_with(|| a.subresultants(b, var).into())
                .clone()
        };
        let regular = chain.iter().rfind(|s| !self.vanishes(&s.leading(var)));
        let smaller = if a.degree(var) >= b.degree(var) { b } else { a };
        regular.unwrap_or(smaller).primitive()
    }

    /// The degree of `poly` here in the new variable `var`, and how many of its roots are repeats.
    pub fn shape(&self, poly: &Poly, var: Var) -> (u32, u32) {
        let poly = self.trim(&self.specialize(poly), var);
        let repeats = (poly.degree(var) > 1).then(|| self.gcd(&poly, &poly.derivative(var), var));
        (
            poly.degree(var),
            repeats.map_or(0, |repeats| repeats.degree(var)),
        )
    }

    /// The distinct real roots of `poly` in the new variable `var`, ascending; `None` if it
    /// vanishes identically here.
    pub fn roots(&self, poly: &Poly, var: Var) -> Option<Vec<Real>> {
        let poly = self.trim(&self.specialize(poly), var).primitive();
        if !poly.uses(var) {
            return (!poly.is_zero()).then(Vec::new);
        }
        let mut simple = poly.clone();
        if poly.degree(var) > 1 && poly.variables().any(|v| v != var) {
            let repeated = self.gcd(&poly, &poly.derivative(var), var);
            if repeated.uses(var) {
                simple = self.reduce(&poly.pseudo_divide(&repeated, var).0);
            }
        }
        if simple.variables().all(|v| v == var) {
            return Some(self.rational_roots(&simple, var));
        }
        let coefficients = simple.coefficients(var);
        Some(eventually(|bits| {
            let balls: Vec<_> = coefficients
                .iter()
                .map(|c| self.evaluate(c, bits))
                .collect();
            Real::roots(&simple, isolate_real_roots(&balls, bits)?)
        }))
    }

    /// A nonzero multiple here of `poly`, of lower degree in the irrational coordinates.
    fn reduce(&self, poly: &Poly) -> Poly {
        let step = |poly: Poly, (var, value): &(Var, Real)| match value {
            Real::Root(root) if root.poly.leading(*var).is_constant() => {
                poly.pseudo_divide(&root.poly, *var).1
            }
            _ => poly,
        };
        self.coordinates
            .iter()
            .rev()
            .fold(poly.clone(), step)
            .primitive()
    }

    fn rational_roots(&self, poly: &Poly, var: Var) -> Vec<Real> {
        let linear = |factor: &Poly| {
            let [constant, lead] = [0, 1].map(|k| factor.coefficient(var, k).leading_number());
            Real::Rational((-constant, lead).into())
        };
        if poly.degree(var) == 1 {
            return vec![linear(poly)];
        }
        if let Some(known) = self.shared.borrow().rational_roots.get(poly) {
            return known.clone();
        }
        let mut roots = Vec::new();
        for (factor, _) in poly.factor().factors {
            if factor.degree(var) == 1 {
                roots.push(linear(&factor));
            } else {
                let isolate = |bits| Real::roots(&factor, integer_roots(&factor, var, bits));
                roots.extend(eventually(isolate));
            }
        }
        roots.sort_by(|a, b| self.compare(a, b, var));
        let known = &mut self.shared.borrow_mut().rational_roots;
        known.insert(poly.clone(), roots.clone());
        roots
    }

    /// Compares two values for the new variable `var`.
    pub fn compare(&self, a: &Real, b: &Real, var: Var) -> Ordering {
        let gap = |bits| (&self.enclose(var, a, bits) - &self.enclose(var, b, bits)).sign();
        let (value, root) = match (a, b) {
            (Real::Rational(a), Real::Rational(b)) => return a.cmp(b),
            (Real::Root(a), Real::Root(b)) if a.poly == b.poly => return a.index.cmp(&b.index),
            (Real::Root(root), value @ Real::Rational(_)) | (value, Real::Root(root)) => {
                (value, root)
            }
        };
        if let Some(order) = gap(FIRST_PRECISION) {
            return order;
        }
        let there = self.with(var, value.clone());
        let side = |end| there.sign(&Poly::with_root(var, end));
        if there.vanishes(&root.poly) && side(&root.low).is_gt() && side(&root.high).is_lt() {
            return Ordering::Equal;
        }
        eventually(gap)
    }

    /// A simple fraction strictly between two values for `var`; `None` is infinite.
    pub fn between(&self, low: Option<&Real>, high: Option<&Real>, var: Var) -> Rational {
        eventually(|bits| {
            let bounds = |value: &Real| match value {
                Real::Rational(value) => (value.clone(), value.clone()),
                root => (self.enclose(var, root, bits).bounds()).expect("enclosures are bounded"),
            };
            match (
                low.map(|low| bounds(low).1),
                high.map(|high| bounds(high).0),
            ) {
                (Some(low), Some(high)) if low >= high => None,
                (low, high) => Some(simplest_between(low.as_ref(), high.as_ref())),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn minus(poly: &Poly, value: i32) -> Poly {
        poly - &Poly::constant(value)
    }

    /// The point `(sqrt(2), sqrt(3 + 2*sqrt(2)))`, whose second coordinate is `1 + sqrt(2)`.
    fn tower() -> (Point, Poly, Poly) {
        let (x, y) = (Poly::variable(0), Poly::variable(1));
        let origin = Point::default();
        let base = origin.with(0, origin.roots(&minus(&x.pow(2), 2), 0).unwrap().remove(1));
        let second = minus(&(&y.pow(2) - &(&x + &x)), 3);
        (
            base.with(1, base.roots(&second, 1).unwrap().remove(1)),
            x,
            y,
        )
    }

    #[test]
    fn a_hidden_relation_vanishes_and_its_conjugate_does_not() {
        let (point, x, y) = tower();
        assert_eq!(point.sign(&minus(&(&y - &x), 1)), Ordering::Equal);
        assert_eq!(point.sign(&minus(&(&y + &x), -1)), Ordering::Greater);
    }

    #[test]
    fn a_tiny_value_is_not_zero() {
        let (point, x, y) = tower();
        let huge = Poly::constant(10).pow(200);
        let tiny = minus(&(&minus(&(&y - &x), 1) * &huge), 1);
        assert_eq!(point.sign(&tiny), Ordering::Less);
    }

    #[test]
    fn a_multiple_root_over_irrationals_is_listed_once() {
        let (point, x, y) = tower();
        let t = Poly::variable(9);
        let poly = &(&(&t - &y) * &minus(&(&t - &x), 1)) * &(&t + &x);
        let roots = point.roots(&poly, 9).unwrap();
        assert_eq!(roots.len(), 2);
        let same = point.roots(&(&t - &y), 9).unwrap();
        assert_eq!(point.compare(&roots[1], &same[0], 9), Ordering::Equal);
        assert_eq!(point.between(Some(&roots[1]), None, 9), 3);
    }

    #[test]
    fn simplest_fractions() {
        let between =
            |a: (i32, i32), b: (i32, i32)| simplest_between(Some(&a.into()), Some(&b.into()));
        assert_eq!(between((0, 1), (1, 1)), Rational::from((1, 2)));
        assert_eq!(between((-7, 2), (-3, 1)), Rational::from((-10, 3)));
        assert_eq!(
            between((3141592, 1000000), (3141593, 1000000)),
            Rational::from((355, 113))
        );
    }
}
