//! From polynomials in generators to polynomials in their real and imaginary parts.

use std::collections::BTreeSet;

use super::{Generator, I, Tower};
use crate::algebra::{Poly, Var};

impl Tower {
    /// The generators for the real and imaginary part of a `Complex` or `Turn`.
    pub fn parts_of(&self, var: Var) -> [Var; 2] {
        let first = var + if self.is_turn(var) { 1 } else { 2 };
        [first, first + 1]
    }

    /// `cos^2 + sin^2 - 1`.
    pub(in super::super) fn circle(&self, turn: Var) -> Poly {
        let [re, im] = self.parts_of(turn).map(Poly::variable);
        &(&re.pow(2) + &im.pow(2)) - &Poly::constant(1)
    }

    /// `a` and `b` for which `a + i*b` is `poly` over the powers `shifts` of turns. They are real if
    /// the radicals of `poly` are.
    pub fn parts(&self, poly: &Poly, shifts: &[(Var, u32)]) -> [Poly; 2] {
        if shifts.is_empty() && poly.variables().all(|var| self.is_real(var)) {
            return [poly.clone(), Poly::constant(0)];
        }
        self.parts.get((poly.clone(), shifts.to_vec()), || {
            let all: BTreeSet<_> = poly.variables().chain(shifts.iter().map(|s| s.0)).collect();
            let result = all.into_iter().fold(poly.clone(), |poly, var| {
                let shift = shifts.iter().find(|s| s.0 == var).map_or(0, |s| s.1);
                self.in_parts(poly, var, shift)
            });
            [0, 1].map(|power| result.coefficient(I, power))
        })
    }

    fn in_parts(&self, poly: Poly, var: Var, shift: u32) -> Poly {
        let of = match self.generator(var) {
            Generator::Complex(_) | Generator::Turn(_) => var,
            Generator::Conjugate(of) => *of,
            _ => return poly,
        };
        let [re, im] = self.parts_of(of).map(Poly::variable);
        let im = &im * &Poly::variable(I);
        let mut sum = Poly::constant(0);
        for (power, coefficient) in (0u32..).zip(poly.coefficients(var)) {
            if !coefficient.is_zero() {
                let base = if of == var && power >= shift {
                    &re + &im
                } else {
                    &re - &im
                };
                sum = &sum + &(&coefficient * &self.reduce(base.pow(power.abs_diff(shift))));
            }
        }
        match self.reduce(sum) {
            sum if self.is_turn(var) => {
                sum.pseudo_divide(&self.circle(var), self.parts_of(var)[1])
                    .1
            }
            sum => sum,
        }
    }

    /// The powers of turns that centre `poly` on degree 0, which halves the degree of its parts.
    pub fn centre(&self, poly: &Poly) -> Vec<(Var, u32)> {
        let turns = poly.variables().filter(|&var| self.is_turn(var));
        let middle = |var| (poly.degree(var) + poly.monomial_content().degree(var)) / 2;
        turns.map(|var| (var, middle(var))).collect()
    }

    /// Whether a polynomial in coordinates is plainly never zero: all its terms have one sign, and
    /// one of them cannot vanish.
    pub fn is_definite(&self, poly: &Poly) -> bool {
        let even = |&(var, power): &(Var, u32)| power % 2 == 0 || self.is_positive(var);
        if !poly.variables().all(|var| even(&(var, poly.degree(var)))) {
            return false;
        }
        let (terms, sign) = (poly.terms(), poly.leading_number().cmp0());
        terms
            .iter()
            .any(|term| term.1.iter().all(|p| self.is_positive(p.0)))
            && terms
                .iter()
                .all(|term| term.0.cmp0() == sign && term.1.iter().all(even))
    }
}
