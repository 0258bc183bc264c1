//! Rational functions over the Gaussian integers.

use std::ops::{Add, Mul, Neg};

use rug::Rational;

use super::coordinates::{Coordinates, I, reduced};
use crate::algebra::{Poly, Var};

/// A quotient without a common factor over the integers.
#[derive(Clone)]
pub struct Fraction {
    pub num: Poly,
    pub den: Poly,
}

impl Fraction {
    fn new(num: Poly, den: Poly) -> Self {
        let (mut num, mut den) = (reduced(num), reduced(den));
        // `i` leaves the denominator only where that adds no zero to it.
        let [re, im] = [0, 1].map(|power| den.coefficient(I, power));
        let unit = Poly::variable(I);
        let multiplier = match (re.is_zero(), den.variables().eq([I])) {
            (true, _) => Some(unit),
            (false, true) => Some(&re - &(&im * &unit)),
            (false, false) => None,
        };
        if let Some(multiplier) = multiplier {
            (num, den) = (reduced(&num * &multiplier), reduced(&den * &multiplier));
        }
        let common = num.gcd(&den);
        let common = match den.leading_number() < 0 {
            true => -&common,
            false => common,
        };
        Self {
            num: num.quotient(&common),
            den: den.quotient(&common),
        }
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        let (num, den) = value.into().into_numer_denom();
        Self {
            num: Poly::constant(num),
            den: Poly::constant(den),
        }
    }

    pub fn variable(var: Var) -> Self {
        Self {
            num: Poly::variable(var),
            den: Poly::constant(1),
        }
    }

    /// `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        (!self.num.is_zero()).then(|| Self::new(self.den.clone(), self.num.clone()))
    }

    pub fn conjugate(&self, coordinates: &Coordinates) -> Self {
        let [num, den] = [&self.num, &self.den].map(|poly| coordinates.conjugate(poly));
        Self::new(num, den)
    }
}

impl Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        let common = self.den.gcd(&other.den);
        let [own, others] = [&self.den, &other.den].map(|den| den.quotient(&common));
        let num = &(&self.num * &others) + &(&other.num * &own);
        Fraction::new(num, &self.den * &others)
    }
}

impl Mul for &Fraction {
    type Output = Fraction;

    fn mul(self, other: Self) -> Fraction {
        Fraction::new(&self.num * &other.num, &self.den * &other.den)
    }
}

impl Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        Fraction {
            num: -&self.num,
            den: self.den.clone(),
        }
    }
}
