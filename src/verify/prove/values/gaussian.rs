//! Greatest common divisors over the Gaussian integers, in one variable.
//!
//! FLINT sees `i` as a variable, so to it `z^2 + 2*i*z - 1` is irreducible.

use super::{I, Tower};
use crate::algebra::{Poly, Var};

/// A Gaussian number that makes the leading coefficient in `var` real.
fn straightener(poly: &Poly, var: Var) -> Poly {
    match poly.leading(var) {
        lead if lead.uses(I) => Tower::flipped(&lead, I).primitive(),
        _ => Poly::constant(1),
    }
}

impl Tower {
    /// The one generator of `poly` beside `i`, unless it is a radical.
    fn only_variable(&self, poly: &Poly) -> Option<Var> {
        let mut others = poly.variables().filter(|&var| var != I);
        others
            .next()
            .filter(|&var| others.next().is_none() && !self.is_radical(var))
    }

    /// The divisor is primitive, with a real leading coefficient.
    fn gaussian_gcd(&self, a: &Poly, b: &Poly, var: Var) -> Poly {
        let straight = |poly: &Poly| self.reduce(poly * &straightener(poly, var)).primitive();
        let (mut a, mut b) = (straight(a), straight(b));
        while !b.is_zero() {
            let remainder = self.reduce(a.pseudo_divide(&b, var).1);
            (a, b) = (b, straight(&remainder));
        }
        a
    }

    /// The same quotient without a common factor that only shows over the Gaussian integers.
    pub(super) fn cancel_gaussian(&self, num: &Poly, den: &Poly) -> Option<(Poly, Poly)> {
        let var = self
            .only_variable(den)
            .filter(|_| num.uses(I) || den.uses(I))?;
        if self.only_variable(num) != Some(var) || num.degree(var) + den.degree(var) > 60 {
            return None;
        }
        let common = Some(self.gaussian_gcd(num, den, var)).filter(|common| common.uses(var))?;
        let [(top, over), (bottom, under)] = [num, den].map(|poly| {
            let (quotient, _, steps) = poly.pseudo_divide(&common, var);
            (self.reduce(quotient), common.leading(var).pow(steps))
        });
        let turn = straightener(&bottom, var);
        let [top, bottom] = [&top * &under, &bottom * &over].map(|poly| self.reduce(&poly * &turn));
        Some((top, bottom))
    }

    /// Smaller polynomials that together have the zeros of `poly`, if it has `i` and splits.
    pub fn split(&self, poly: &Poly) -> Option<Vec<Poly>> {
        let var = (self.only_variable(poly)).filter(|&var| poly.uses(I) && poly.degree(var) > 1)?;
        self.splits.get(poly.clone(), || {
            let norm = self.reduce(poly * &Self::flipped(poly, I)).factor().factors;
            let factors: Vec<_> = norm
                .iter()
                .map(|f| self.gaussian_gcd(poly, &f.0, var))
                .collect();
            let smaller = factors.iter().all(|f| f.degree(var) < poly.degree(var));
            smaller.then_some(factors)
        })
    }
}
