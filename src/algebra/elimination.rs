//! Division, factoring, resultants and subresultants.

use flint3_sys as flint;
use rug::Integer;

use super::integer::{Fmpz, to_integer};
use super::{Poly, Var};

/// A number times powers of primitive polynomials with positive leading coefficients.
#[derive(Clone, Debug)]
pub struct Factored {
    pub number: Integer,
    pub factors: Vec<(Poly, u32)>,
}

/// FLINT reports failure only when an exponent overflows a word.
fn succeeded(status: i32) {
    assert!(status != 0, "a degree too large to compute with");
}

impl Poly {
    /// The quotient, if `divisor` (not zero) divides this.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        assert!(!divisor.is_zero(), "division by the zero polynomial");
        if divisor.is_one() {
            return Some(self.clone());
        }
        let mut exact = 0;
        let quotient = self.combine(divisor, |out, a, b, ctx| unsafe {
            exact = flint::fmpz_mpoly_divides(out, a, b, ctx);
        });
        (exact != 0).then_some(quotient)
    }

    /// The quotient by a known divisor.
    pub fn quotient(&self, divisor: &Self) -> Self {
        self.divide(divisor).expect("the division is exact")
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.combine(other, |out, a, b, ctx| unsafe {
            succeeded(flint::fmpz_mpoly_gcd(out, a, b, ctx));
        })
    }

    /// The greatest common divisor of the coefficients, with the sign of the first.
    pub fn content(&self) -> Integer {
        let mut content = Fmpz::default();
        let numbers = self.numbers();
        unsafe { flint::_fmpz_vec_content(&mut content.0, numbers.as_ptr(), numbers.len() as i64) };
        to_integer(&content.0) * self.leading_number().signum()
    }

    /// The largest monomial that divides the polynomial, with coefficient 1.
    pub fn monomial_content(&self) -> Self {
        let term = Self::build(self.width(), |out, ctx| unsafe {
            flint::fmpz_mpoly_term_content(out, self.raw(), ctx);
        });
        term.primitive()
    }

    pub fn sqrt(&self) -> Option<Self> {
        let mut square = 0;
        let root = Self::build(self.width(), |out, ctx| unsafe {
            square = flint::fmpz_mpoly_sqrt(out, self.raw(), ctx);
        });
        (square != 0).then_some(root)
    }

    /// The irreducible factors, smallest first.
    pub fn factor(&self) -> Factored {
        if self.total_degree() <= 1 {
            let factors = (!self.is_constant()).then(|| (self.primitive(), 1));
            return Factored {
                number: self.content(),
                factors: factors.into_iter().collect(),
            };
        }
        let mut found = flint::fmpz_mpoly_factor_struct::default();
        let ctx = self.context();
        unsafe {
            flint::fmpz_mpoly_factor_init(&mut found, ctx);
            succeeded(flint::fmpz_mpoly_factor(&mut found, self.raw(), ctx));
            let mut factors: Vec<_> = (0..found.num as usize)
                .map(|k| {
                    let base = Self::build(self.width(), |out, _| {
                        flint::fmpz_mpoly_swap(out, found.poly.add(k), ctx);
                    });
                    (
                        base.primitive(),
                        flint::fmpz_get_ui(found.exp.add(k)) as u32,
                    )
                })
                .collect();
            flint::fmpz_mpoly_factor_clear(&mut found, ctx);
            factors.sort_by_cached_key(|(base, _)| (base.total_degree(), base.clone()));
            Factored {
                number: self.content(),
                factors,
            }
        }
    }

    /// Up to sign. At least one of the two must use `var`.
    pub fn resultant(&self, other: &Self, var: Var) -> Self {
        for (a, b) in [(self, other), (other, self)] {
            if a.degree(var) == 1 {
                return b.substitute(var, &-&a.coefficient(var, 0), &a.leading(var));
            }
        }
        self.combine(other, |out, a, b, ctx| unsafe {
            succeeded(flint::fmpz_mpoly_resultant(out, a, b, var as i64, ctx));
        })
    }

    pub fn discriminant(&self, var: Var) -> Self {
        if self.degree(var) < 2 {
            return Self::constant(1);
        }
        Self::build(self.width(), |out, ctx| unsafe {
            succeeded(flint::fmpz_mpoly_discriminant(
                out,
                self.raw(),
                var as i64,
                ctx,
            ));
        })
    }

    /// `(q, r, k)` with `lead^k * self = q * divisor + r` and `r` of lower degree in `var` than
    /// `divisor`, where `lead` is its leading coefficient and `k` the number of steps taken.
    pub fn pseudo_divide(&self, divisor: &Self, var: Var) -> (Self, Self, u32) {
        let (degree, lead) = (divisor.degree(var), divisor.leading(var));
        let (mut quotient, mut remainder, mut steps) = (Self::constant(0), self.clone(), 0);
        while !remainder.is_zero() && remainder.degree(var) >= degree {
            let shift = Self::variable(var).pow(remainder.degree(var) - degree);
            let term = &remainder.leading(var) * &shift;
            if !lead.is_one() {
                (quotient, remainder) = (&quotient * &lead, &remainder * &lead);
            }
            (quotient, remainder) = (&quotient + &term, &remainder - &(&term * divisor));
            steps += 1;
        }
        (quotient, remainder, steps)
    }

    /// The regular subresultants below the smaller degree, up to sign, by falling degree.
    ///
    /// Wherever neither leading coefficient vanishes, the greatest common divisor is the last of
    /// these whose leading coefficient does not, or else the polynomial of smaller degree.
    pub fn subresultants(&self, other: &Self, var: Var) -> Vec<Self> {
        let (p, q) = if self.degree(var) >= other.degree(var) {
            (self, other)
        } else {
            (other, self)
        };
        let remainder = |a: &Self, b: &Self| {
            let (_, remainder, steps) = a.pseudo_divide(b, var);
            &remainder
                * &b.leading(var)
                    .pow(a.degree(var) - b.degree(var) + 1 - steps)
        };
        let mut chain = Vec::new();
        let mut principal = q.leading(var).pow(p.degree(var) - q.degree(var));
        let (mut a, mut b) = (q.clone(), remainder(p, q));
        while !b.is_zero() {
            let gap = a.degree(var) - b.degree(var);
            let regular = (&b.leading(var).pow(gap - 1) * &b).quotient(&principal.pow(gap - 1));
            chain.push(regular.clone());
            if b.degree(var) == 0 {
                break;
            }
            b = remainder(&a, &b).quotient(&(&principal.pow(gap) * &a.leading(var)));
            principal = regular.leading(var);
            a = regular;
        }
        chain
    }
}
