//! Exact roots inside a tower, so that a radical gets a generator only if it is new.

use std::ops::Deref;

use rug::Integer;

use super::{Generators, Tactics};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::Arithmetic;
use crate::verify::prove::{I, Tower, Val};

impl Tactics {
    /// A value in the quadratic generators `radicals` (ascending, without `i`) whose square is
    /// `value`. No radical is in its denominator, which may vanish where that of `value` does not.
    pub(super) fn square_root_in(
        &self,
        tower: &Tower,
        value: &Val,
        radicals: &[Var],
    ) -> Option<Val> {
        self.squares.get((value.clone(), radicals.to_vec()), || {
            let powers = Powers(tower);
            powers.rationalized(&powers.sqrt_in(value, &[&[I], radicals].concat())?)
        })
    }
}

/// A tower in which perfect powers are looked for.
pub(super) struct Powers<'t>(pub &'t Tower);

impl Deref for Powers<'_> {
    type Target = Tower;

    fn deref(&self) -> &Tower {
        self.0
    }
}

impl Powers<'_> {
    fn rationalized(&self, value: &Val) -> Option<Val> {
        let mut value = value.clone();
        while let Some(var) = self
            .top_radical(&value.den)
            .filter(|&var| self.is_quadratic(var))
        {
            let flipped = Tower::flipped(&value.den, var);
            let den = self.reduce(&value.den * &flipped);
            if den.is_zero() {
                return None;
            }
            value = self.fraction(&value.num * &flipped, den);
        }
        // A common factor with `i` in several variables only cancels from a real denominator.
        if value.den.uses(I)
            && value
                .den
                .variables()
                .all(|var| var == I || self.is_plain(var))
        {
            let flipped = Tower::flipped(&value.den, I);
            value = self.fraction(&value.num * &flipped, &value.den * &flipped);
        }
        Some(value)
    }

    fn sqrt_in(&self, value: &Val, radicals: &[Var]) -> Option<Val> {
        let root = self.poly_sqrt(&self.reduce(&value.num * &value.den), radicals)?;
        let scale = self.inverse(&value.den.clone().into());
        Some(self.mul(&root, &scale))
    }

    /// If `a + b*r` is the square of `t + u*r`, then its norm is a square `n^2`, and `t^2` is one of
    /// `(a + n)/2` and `(a - n)/2`.
    fn poly_sqrt(&self, poly: &Poly, radicals: &[Var]) -> Option<Val> {
        if let Some(root) = poly.sqrt() {
            return Some(root.into());
        }
        let (&var, lower) = radicals.split_last().filter(|_| poly.len() <= 500)?;
        if radicals.len() > 3 && self.has_odd_prime(poly, radicals) {
            return None;
        }
        let [a, b] = [0, 1].map(|power| poly.coefficient(var, power));
        let (radicand, generator) = (self.radicand(var), Val::of(var));
        if b.is_zero() {
            if let Some(root) = self.poly_sqrt(&a, lower) {
                return Some(root);
            }
            let common = a.gcd(&radicand);
            let rest = radicand.quotient(&common);
            let root = self.poly_sqrt(&self.reduce(&a.quotient(&common) * &rest), lower)?;
            let scale = self.fraction(generator.num, rest);
            return Some(self.mul(&root, &scale));
        }
        let norm = self.poly_sqrt(&self.reduce(poly * &Tower::flipped(poly, var)), lower)?;
        [1, -1].into_iter().find_map(|sign| {
            let signed = self.scale(&norm, sign);
            let twice = self.add(&a.clone().into(), &signed);
            let square = self.scale(&twice, (1, 2));
            let first = self
                .sqrt_in(&square, lower)
                .filter(|root| !root.is_zero())?;
            if self.reduce(first.num.pow(2)).is_zero() {
                return None;
            }
            let second = self.fraction(
                &(&b * &generator.num) * &first.den,
                first.num.scale(&2.into()),
            );
            Some(self.add(&first, &second))
        })
    }

    /// Whether a polynomial without radicals has a factor of odd multiplicity at which none of
    /// `radicals` is branched. It is then no square.
    fn has_odd_prime(&self, poly: &Poly, radicals: &[Var]) -> bool {
        let simple = |poly: &Poly| !poly.uses(I) && self.top_radical(poly).is_none();
        let radicands: Vec<_> = radicals.iter().map(|&var| self.radicand(var)).collect();
        let apart = |prime: &Poly, radicand: &Poly| {
            let elsewhere = |var: Var| {
                !radicand
                    .variables()
                    .any(|v| v == var || self.sources(v).contains(&var))
            };
            prime.variables().any(elsewhere) || simple(radicand) && radicand.divide(prime).is_none()
        };
        simple(poly)
            && poly
                .factor()
                .factors
                .iter()
                .any(|(prime, power)| power % 2 == 1 && radicands.iter().all(|r| apart(prime, r)))
    }

    /// A value whose power of odd prime order is `value`, as a rational function times powers of
    /// the `radicals` of that order.
    pub fn odd_root(&self, value: &Val, order: u32, radicals: &[Var]) -> Option<Val> {
        let choices = u64::from(order)
            .checked_pow(radicals.len() as u32)
            .filter(|&n| n <= 256);
        (0..choices.unwrap_or(1)).find_map(|mut choice| {
            let mut monomial = Poly::constant(1);
            for &var in radicals {
                monomial = &monomial * &Poly::variable(var).pow((choice % u64::from(order)) as u32);
                choice /= u64::from(order);
            }
            let rest = self.fraction(value.num.clone(), &value.den * &monomial.pow(order));
            let (num, den) = (
                self.perfect_root(&rest.num, order)?,
                self.perfect_root(&rest.den, order)?,
            );
            Some(self.fraction(&num * &monomial, den))
        })
    }

    fn perfect_root(&self, poly: &Poly, order: u32) -> Option<Poly> {
        // Reducing `i^2` hides powers of polynomials that have `i`, but not of those times `i`.
        let (poly, unit) = match poly.divide(&Poly::variable(I)) {
            Some(rest) => (rest, self.reduce(Poly::variable(I).pow(order % 4))),
            None => (poly.clone(), Poly::constant(1)),
        };
        if poly.variables().any(|var| poly.degree(var) % order != 0) {
            return None;
        }
        let factored = poly.factor();
        let (number, rest) = factored.number.root_rem(Integer::new(), order);
        let exact = rest == 0 && factored.factors.iter().all(|f| f.1 % order == 0);
        let factors = factored
            .factors
            .iter()
            .map(|(base, power)| base.pow(power / order));
        exact.then(|| factors.fold(unit.scale(&number), |all, factor| &all * &factor))
    }
}
