//! The operations that ask nothing about their operands.

use rug::Rational;

pub trait Arithmetic {
    type Value: Clone;

    fn rational(&self, value: impl Into<Rational>) -> Self::Value;
    fn i(&self) -> Self::Value;
    fn pi(&self) -> Self::Value;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn neg(&self, a: &Self::Value) -> Self::Value;
    /// `a` is not zero.
    fn inverse(&self, a: &Self::Value) -> Self::Value;
    /// The value, if it is plain to see that it is a fraction.
    fn as_rational(&self, a: &Self::Value) -> Option<Rational>;

    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.add(a, &self.neg(b))
    }

    /// `b` is not zero.
    fn div(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.mul(a, &self.inverse(b))
    }

    fn scale(&self, a: &Self::Value, factor: impl Into<Rational>) -> Self::Value {
        self.mul(a, &self.rational(factor))
    }

    fn shift(&self, a: &Self::Value, term: impl Into<Rational>) -> Self::Value {
        self.add(a, &self.rational(term))
    }

    fn times_i(&self, a: &Self::Value) -> Self::Value {
        self.mul(a, &self.i())
    }

    /// `a + i*b`.
    fn complex(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.add(a, &self.times_i(b))
    }

    /// `multiple*pi`.
    fn turns(&self, multiple: impl Into<Rational>) -> Self::Value {
        self.scale(&self.pi(), multiple)
    }

    fn sum(&self, terms: impl IntoIterator<Item = (Rational, Self::Value)>) -> Self::Value {
        let add = |sum, (share, value)| self.add(&sum, &self.scale(&value, share));
        terms.into_iter().fold(self.rational(0), add)
    }

    /// No base with a negative exponent is zero.
    fn product(&self, factors: impl IntoIterator<Item = (Self::Value, i64)>) -> Self::Value {
        let mul = |product, (base, exponent)| self.mul(&product, &self.pow(&base, exponent));
        factors.into_iter().fold(self.rational(1), mul)
    }

    /// `a` is not zero if `exponent` is negative.
    fn pow(&self, a: &Self::Value, exponent: i64) -> Self::Value {
        match exponent {
            ..0 => self.inverse(&self.pow(a, -exponent)),
            0 => self.rational(1),
            1 => a.clone(),
            _ if exponent % 2 == 1 => self.mul(&self.pow(a, exponent - 1), a),
            _ => {
                let half = self.pow(a, exponent / 2);
                self.mul(&half, &half)
            }
        }
    }
}
