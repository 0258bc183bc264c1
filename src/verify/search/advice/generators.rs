//! What the search and the explanations need to know about generators, beyond what proofs do.

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use crate::algebra::{Poly, Var};
use crate::verify::meaning::Arithmetic;
use crate::verify::prove::{Generator, I, PI, Tower, Val};

pub trait Generators {
    fn is_floor(&self, var: Var) -> bool;
    fn is_logarithmic(&self, var: Var) -> bool;
    fn is_exponential(&self, var: Var) -> bool;
    /// The cosine or sine of a `Turn`.
    fn is_turn_part(&self, var: Var) -> bool;
    /// Whether it is a function of the variables that is defined everywhere.
    fn is_total(&self, var: Var) -> bool;
    /// The power of `i` or of a root that has no radical of its own.
    fn radicand(&self, var: Var) -> Poly;
    /// The generators under `poly` that vary and are not radicals.
    fn leaves(&self, poly: &Poly) -> BTreeSet<Var>;
    /// The real variables, integers and parts of complex variables that a generator depends on.
    fn footing(&self, var: Var) -> BTreeSet<Var>;
    /// `value` with each generator in `images` replaced. Its denominator must not become zero.
    fn replace(&self, value: &Val, images: &[(Var, Val)]) -> Val;
    /// A polynomial in coordinates as a value in the generators that they are parts of.
    fn unrealified(&self, value: &Val) -> Val;
    /// The terms of `value`, each with its coefficient. There are none unless the denominator is a
    /// number times a power of pi, which is taken out of them.
    fn terms(&self, value: &Val) -> Vec<(Rational, Val)>;
}

impl Generators for Tower {
    fn is_floor(&self, var: Var) -> bool {
        matches!(self.generator(var), Generator::Floor(_))
    }

    fn is_logarithmic(&self, var: Var) -> bool {
        matches!(
            self.generator(var),
            Generator::Angle(_) | Generator::Modulus(_)
        )
    }

    fn is_exponential(&self, var: Var) -> bool {
        matches!(
            self.generator(var),
            Generator::Growth(_) | Generator::Turn(_)
        )
    }

    fn is_turn_part(&self, var: Var) -> bool {
        matches!(*self.generator(var), Generator::Re(of) | Generator::Im(of) if self.is_turn(of))
    }

    fn is_total(&self, var: Var) -> bool {
        use Generator as G;
        let total = |&var: &Var| match self.generator(var) {
            _ if self.is_fixed(var) => true,
            G::Growth(of) | G::Turn(of) | G::Floor(of) => of.den.variables().all(|v| v == PI),
            G::Complex(_) | G::Conjugate(_) | G::Real(_) | G::Integer(_) | G::Re(_) | G::Im(_) => {
                true
            }
            _ => false,
        };
        total(&var) && self.sources(var).iter().all(total)
    }

    fn radicand(&self, var: Var) -> Poly {
        -&self
            .relation(var)
            .expect("it is a root")
            .coefficient(var, 0)
    }

    fn leaves(&self, poly: &Poly) -> BTreeSet<Var> {
        let under = |var| match self.generator(var) {
            Generator::Root(of, _) => &self.leaves(&of.num) | &self.leaves(&of.den),
            Generator::RootOf(lower, _) => {
                lower.iter().flat_map(|poly| self.leaves(poly)).collect()
            }
            _ => [var].into(),
        };
        poly.variables()
            .filter(|&var| !self.is_fixed(var))
            .flat_map(under)
            .collect()
    }

    fn footing(&self, var: Var) -> BTreeSet<Var> {
        use Generator as G;
        let in_parts = |poly: &Poly| {
            self.parts(poly, &[])
                .iter()
                .flat_map(Poly::variables)
                .collect::<Vec<_>>()
        };
        let inner = match self.generator(var) {
            _ if self.is_plain(var) => return [var].into(),
            G::Integer(_) => return [var].into(),
            G::Growth(of) | G::Turn(of) | G::Floor(of) | G::Opaque(of) => {
                [in_parts(&of.num), in_parts(&of.den)].concat()
            }
            G::Re(of) | G::Im(of) => vec![*of],
            G::Complex(_) => self.parts_of(var).into(),
            _ => self.sources(var).iter().copied().collect(),
        };
        inner
            .into_iter()
            .flat_map(|var| self.footing(var))
            .collect()
    }

    fn replace(&self, value: &Val, images: &[(Var, Val)]) -> Val {
        self.div(
            &self.substitute(&value.num, images),
            &self.substitute(&value.den, images),
        )
    }

    fn unrealified(&self, value: &Val) -> Val {
        let image = |var| {
            let (Generator::Re(of) | Generator::Im(of)) = *self.generator(var) else {
                return None;
            };
            let (whole, conj) = (Val::of(of), self.mirror(&Val::of(of)));
            let twice = match var == self.parts_of(of)[0] {
                true => self.add(&whole, &conj),
                false => self.mul(&self.sub(&conj, &whole), &Val::of(I)),
            };
            Some((var, self.scale(&twice, (1, 2))))
        };
        self.replace(
            value,
            &value.variables().filter_map(image).collect::<Vec<_>>(),
        )
    }

    fn terms(&self, value: &Val) -> Vec<(Rational, Val)> {
        if value.den.len() != 1 || value.den.variables().any(|var| var != PI) {
            return Vec::new();
        }
        let term = |(coefficient, powers): (Integer, _)| {
            let monomial = self.fraction(
                Poly::from_terms([(1.into(), powers)]),
                value.den.primitive(),
            );
            (
                Rational::from((coefficient, value.den.leading_number())),
                monomial,
            )
        };
        value.num.terms().into_iter().map(term).collect()
    }
}

/// The coefficient of a quotient of two monomials, and its exponents.
pub(super) fn monomial(value: &Val) -> (Rational, Vec<(Var, i64)>) {
    let (top, above) = value.num.terms().remove(0);
    let (bottom, below) = value.den.terms().remove(0);
    let above = above.into_iter().map(|(var, k)| (var, i64::from(k)));
    let below = below.into_iter().map(|(var, k)| (var, -i64::from(k)));
    ((top, bottom).into(), above.chain(below).collect())
}

/// Trial division stops here, so a factor beyond the square of this may be composite.
pub(super) const LARGEST_TRIAL: u32 = 1 << 13;

/// The primes of a positive fraction with their exponents.
pub(super) fn primes(value: &Rational) -> Vec<(Integer, i64)> {
    let mut found = Vec::new();
    for (mut rest, sign) in [(value.numer().clone(), 1), (value.denom().clone(), -1)] {
        for trial in (2..LARGEST_TRIAL).map(Integer::from) {
            if trial.clone().square() > rest {
                break;
            }
            let count = rest.remove_factor_mut(&trial);
            found.extend((count > 0).then(|| (trial, sign * i64::from(count))));
        }
        let mut power = sign;
        while rest > 1 && rest.is_perfect_square() {
            (rest, power) = (rest.sqrt(), 2 * power);
        }
        found.extend((rest > 1).then_some((rest, power)));
    }
    found
}
