//! Arithmetic on rational functions of the generators.

use rug::Rational;

use super::{Generator, I, PI, Tower, Val};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::Arithmetic;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Mul,
    Neg,
    Inverse,
    Re,
    Im,
    Mirror,
}

impl Arithmetic for Tower {
    type Value = Val;

    fn rational(&self, value: impl Into<Rational>) -> Val {
        let value = value.into();
        let compute = |value: &Rational| {
            self.shared(Poly::constant(value.numer()), Poly::constant(value.denom()))
        };
        self.numbers.get_by(value, compute)
    }

    fn i(&self) -> Val {
        Val::of(I)
    }

    fn pi(&self) -> Val {
        Val::of(PI)
    }

    fn add(&self, a: &Val, b: &Val) -> Val {
        if a.is_zero() || b.is_zero() {
            return if a.is_zero() { b.clone() } else { a.clone() };
        }
        self.operations
            .get((Operation::Add, a.clone(), b.clone()), || {
                if a.den == b.den {
                    return self.fraction(&a.num + &b.num, a.den.clone());
                }
                let (left, right) = cancelled(&a.den, &b.den);
                self.fraction(&(&a.num * &right) + &(&b.num * &left), &a.den * &right)
            })
    }

    fn mul(&self, a: &Val, b: &Val) -> Val {
        if a.is_one() || b.is_one() {
            return if a.is_one() { b.clone() } else { a.clone() };
        }
        // Cancelling first keeps factors that reducing `i^2` would hide.
        self.operations
            .get((Operation::Mul, a.clone(), b.clone()), || {
                let (a_num, b_den) = cancelled(&a.num, &b.den);
                let (b_num, a_den) = cancelled(&b.num, &a.den);
                self.fraction(&a_num * &b_num, &a_den * &b_den)
            })
    }

    fn neg(&self, a: &Val) -> Val {
        let negated = || self.shared(-&a.num, a.den.clone());
        self.operations
            .get((Operation::Neg, a.clone(), a.clone()), negated)
    }

    fn inverse(&self, a: &Val) -> Val {
        let key = (Operation::Inverse, a.clone(), a.clone());
        self.operations
            .get(key, || self.fraction(a.den.clone(), a.num.clone()))
    }

    fn as_rational(&self, a: &Val) -> Option<Rational> {
        a.as_rational()
    }
}

/// Both without their common factor, and `den` with a positive first term.
fn cancelled(num: &Poly, den: &Poly) -> (Poly, Poly) {
    if den.is_one() {
        return (num.clone(), den.clone());
    }
    let common = num.gcd(den).scale(&den.leading_number().signum());
    (num.quotient(&common), den.quotient(&common))
}

impl Tower {
    /// Lowers the powers of `i` and of each radical below its degree.
    pub fn reduce(&self, mut poly: Poly) -> Poly {
        let top = poly.variables().next_back().unwrap_or(0);
        for var in (0..=top).rev() {
            if let Some(relation) = self.relation(var)
                && poly.degree(var) >= relation.degree(var)
            {
                poly = poly.pseudo_divide(relation, var).1;
            }
        }
        poly
    }

    /// `poly` with a quadratic generator negated.
    pub fn flipped(poly: &Poly, var: Var) -> Poly {
        &poly.coefficient(var, 0) - &(&poly.coefficient(var, 1) * &Poly::variable(var))
    }

    /// The quotient in lowest terms. It is defined wherever `den` is not zero.
    pub fn fraction(&self, num: Poly, den: Poly) -> Val {
        let (mut num, mut den) = (self.reduce(num), self.reduce(den));
        if num.is_zero() || den.is_one() {
            return self.shared(num, Poly::one());
        }
        if den.is_zero() {
            self.spoilt.set(true);
            return self.rational(1);
        }
        // Radicals leave the denominator only by multipliers that are nowhere zero.
        let top = den.variables().next_back().unwrap_or(0);
        for var in (0..=top).rev() {
            if self.relation(var).is_none() || !den.uses(var) {
                continue;
            }
            let multiplier = match (self.generator(var), den.monomial_content().degree(var)) {
                (Generator::I, 1..) => Poly::variable(I),
                (Generator::Root(_, order), lowest @ 1..) => {
                    Poly::variable(var).pow(order - lowest)
                }
                _ if den.variables().all(|v| self.is_surd(v)) => Self::flipped(&den, var),
                _ => continue,
            };
            (num, den) = (
                self.reduce(&num * &multiplier),
                self.reduce(&den * &multiplier),
            );
        }
        let (num, den) = self.cancel_gaussian(&num, &den).unwrap_or((num, den));
        let (num, den) = cancelled(&num, &den);
        self.shared(num, den)
    }

    /// With one copy of each polynomial, most comparisons are of pointers.
    fn shared(&self, num: Poly, den: Poly) -> Val {
        let [num, den] = [num, den].map(|poly| self.polys.get_by(poly, Poly::clone));
        Val { num, den }
    }

    /// The real or the imaginary part of a value with this conjugate.
    pub(in super::super) fn part(&self, a: &Val, conj: &Val, part: Operation) -> Val {
        self.operations
            .get((part, a.clone(), conj.clone()), || match part {
                Operation::Re if a == conj => a.clone(),
                Operation::Re => self.scale(&self.add(a, conj), (1, 2)),
                _ => self.scale(&self.times_i(&self.sub(conj, a)), (1, 2)),
            })
    }

    /// `i` or the square root of a small prime. These are independent, so no conjugate of a nonzero
    /// combination is zero.
    fn is_surd(&self, var: Var) -> bool {
        let is_prime =
            |p: u32| (2..1 << 26).contains(&p) && (2..=p.isqrt()).all(|k| !p.is_multiple_of(k));
        let whole = |of: &Val| of.num.as_constant()?.to_u32().filter(|_| of.den.is_one());
        var == I
            || matches!(self.generator(var), Generator::Root(of, 2) if whole(of).is_some_and(is_prime))
    }

    /// The conjugate, with each radical left as it is.
    pub fn mirror(&self, a: &Val) -> Val {
        self.operations
            .get((Operation::Mirror, a.clone(), a.clone()), || {
                self.mirrored(a)
            })
    }

    fn mirrored(&self, a: &Val) -> Val {
        // The conjugate of a turn is its inverse, so both parts get its highest power as a factor.
        let mut turns: Vec<_> = a.variables().filter(|&var| self.is_turn(var)).collect();
        turns.sort_unstable();
        turns.dedup();
        let image = |(mut number, mut powers): (rug::Integer, Vec<(Var, u32)>)| {
            for &var in &turns {
                let power = powers.iter().find(|p| p.0 == var).map_or(0, |p| p.1);
                powers.retain(|p| p.0 != var);
                powers.push((var, a.num.degree(var).max(a.den.degree(var)) - power));
            }
            for (var, power) in &mut powers {
                match self.generator(*var) {
                    Generator::I if *power % 2 == 1 => number = -number,
                    Generator::Complex(_) => *var += 1,
                    Generator::Conjugate(of) => *var = *of,
                    _ => {}
                }
            }
            (number, powers)
        };
        let mirrored = |poly: &Poly| Poly::from_terms(poly.terms().into_iter().map(image));
        self.fraction(mirrored(&a.num), mirrored(&a.den))
    }

    /// `poly` with each generator in `images` replaced, all at once.
    pub fn substitute(&self, poly: &Poly, images: &[(Var, Val)]) -> Val {
        let Some(first) = images.iter().position(|(var, _)| poly.uses(*var)) else {
            return poly.into();
        };
        let (var, image) = &images[first];
        let horner = |sum, coefficient: &Poly| {
            let coefficient = self.substitute(coefficient, &images[first + 1..]);
            self.add(&self.mul(&sum, image), &coefficient)
        };
        poly.coefficients(*var)
            .iter()
            .rev()
            .fold(self.rational(0), horner)
    }

    /// `value` as a positive monomial, in a fraction, `pi` and real exponentials, times a rest.
    pub fn split_positive(&self, value: &Val) -> (Val, Val) {
        let split = |poly: &Poly| {
            let (_, mut powers) = poly.monomial_content().terms().remove(0);
            powers.retain(|power| self.is_positive(power.0));
            let positive = Poly::from_terms([(poly.content().abs(), powers)]);
            (poly.quotient(&positive), positive)
        };
        if value.is_zero() {
            return (self.rational(1), value.clone());
        }
        self.positive.get(value.clone(), || {
            let ((top, num), (bottom, den)) = (split(&value.num), split(&value.den));
            (
                Val { num, den },
                Val {
                    num: top,
                    den: bottom,
                },
            )
        })
    }

    /// The coefficients, lowest first and without the leading 1, of a monic polynomial that has
    /// `poly` as a root and does not use its top radical `var`.
    pub fn characteristic(&self, poly: &Poly) -> Option<(Var, Vec<Poly>)> {
        let var = self.top_radical(poly)?;
        let relation = self.relation(var)?;
        let coefficients = self.characteristics.get(poly.clone(), || {
            if self.is_quadratic(var) {
                let flipped = Self::flipped(poly, var);
                return vec![self.reduce(poly * &flipped), -&(poly + &flipped)];
            }
            let unknown = self.count();
            let resultant = relation.resultant(&(&Poly::variable(unknown) - poly), var);
            let mut all = resultant.coefficients(unknown);
            let lead = all.pop().expect("the resultant is monic up to sign");
            all.iter().map(|c| self.reduce(c * &lead)).collect()
        });
        Some((var, coefficients))
    }
}
