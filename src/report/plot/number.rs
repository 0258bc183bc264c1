//! Principal values in floating point, with rounding noise snapped away.
//!
//! A point that is meant to be on a cut misses it by a rounding error, and then gets the value of
//! whichever side it fell on. So a part that is negligible beside the whole becomes exactly +0.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::model::{Function, Relation};

pub type Number = num_complex::Complex64;

pub const UNDEFINED: Number = Number::new(f64::NAN, f64::NAN);
pub const ZERO: Number = Number::ZERO;
pub const ONE: Number = Number::ONE;
const I: Number = Number::I;

/// A few points in general position, near and far and on all sides of the origin.
pub fn spiral() -> impl Iterator<Item = Number> {
    (0..8).map(|k| Number::from_polar(0.4 * 1.5_f64.powi(k), 0.3 + 2.4 * f64::from(k)))
}

/// The relative size below which a quantity is noise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(pub f64);

impl Tolerance {
    /// For finding a boundary.
    pub const TIGHT: Self = Self(1e-13);
    /// For asking about a point that was found with `TIGHT`, which is then well inside the band.
    pub const LOOSE: Self = Self(1e-9);

    pub fn snap(self, value: f64, scale: f64) -> f64 {
        if value.abs() <= self.0 * scale {
            0.0
        } else {
            value
        }
    }

    pub fn clean(self, z: Number) -> Number {
        let size = z.l1_norm();
        if size.is_finite() {
            Number::new(self.snap(z.re, size), self.snap(z.im, size))
        } else {
            UNDEFINED
        }
    }

    /// A sum in which cancellation to within noise is exact.
    pub fn add(self, a: Number, b: Number) -> Number {
        let part = |a: f64, b: f64| self.snap(a + b, a.abs().max(b.abs()).min(f64::MAX));
        Number::new(part(a.re, b.re), part(a.im, b.im))
    }

    pub fn divide(self, a: Number, b: Number) -> Number {
        self.clean(a / b)
    }

    pub fn compare(self, a: Number, relation: Relation, b: Number) -> bool {
        let difference = self.add(a, -b);
        if relation.is_ordering() {
            let order = difference.re.partial_cmp(&0.0);
            return a.im == 0.0
                && b.im == 0.0
                && order.is_some_and(|order| relation.accepts(order));
        }
        !difference.is_nan() && (difference == ZERO) == (relation == Relation::Equal)
    }

    fn log(self, z: Number) -> Number {
        let size = self.snap(z.norm_sqr().ln() / 2.0, 1.0);
        self.clean(Number::new(size, (z.im + 0.0).atan2(z.re)))
    }

    fn sqrt(self, z: Number) -> Number {
        let larger = ((z.norm_sqr().sqrt() + z.re.abs()) / 2.0).sqrt();
        let smaller = z.im.abs() / (2.0 * larger);
        let side = if z.im < 0.0 { -1.0 } else { 1.0 };
        match z {
            ZERO => ZERO,
            _ if z.re >= 0.0 => Number::new(larger, side * smaller),
            _ => Number::new(smaller, side * larger),
        }
    }

    pub fn power(self, base: Number, exponent: Number) -> Number {
        if base.is_nan() {
            UNDEFINED
        } else if exponent.im == 0.0 && exponent.re.fract() == 0.0 && exponent.re.abs() < 1e6 {
            self.clean(base.powi(exponent.re as i32))
        } else if base == ZERO && exponent.re > 0.0 {
            ZERO
        } else {
            self.clean((exponent * self.log(base)).exp())
        }
    }

    fn floor(self, x: f64) -> f64 {
        let nearest = x.round();
        if self.snap(x - nearest, x.abs().max(1.0)) == 0.0 {
            nearest
        } else {
            x.floor()
        }
    }

    fn sin(self, z: Number) -> Number {
        let value = z.sin();
        let scale = z.l1_norm();
        Number::new(self.snap(value.re, scale), self.snap(value.im, scale))
    }

    fn cos(self, z: Number) -> Number {
        self.sin(self.add(FRAC_PI_2.into(), -z))
    }

    fn asin(self, z: Number) -> Number {
        let root = self.sqrt(self.add(ONE, -self.clean(z * z)));
        // The two sums are reciprocal, and the larger is free of cancellation.
        let (sum, reciprocal) = (self.add(root, I * z), self.add(root, -I * z));
        if sum.norm_sqr() >= reciprocal.norm_sqr() {
            -I * self.log(sum)
        } else {
            I * self.log(reciprocal)
        }
    }

    fn atanh(self, z: Number) -> Number {
        self.add(self.log(self.add(ONE, z)), -self.log(self.add(ONE, -z))) / 2.0
    }

    /// `function(z)`, or `function(z, second)`. Under `real_values`, odd roots are the real ones.
    pub fn call(
        self,
        function: Function,
        z: Number,
        second: Option<Number>,
        real_values: bool,
    ) -> Number {
        use Function::*;
        if z.is_nan() || second.is_some_and(Number::is_nan) {
            return UNDEFINED;
        }
        let of = |function, z| self.call(function, z, None, false);
        let of_reciprocal = |function| of(function, self.divide(ONE, z));
        let root = |n: Number| {
            if real_values && z.re < 0.0 && n.re.rem_euclid(2.0) == 1.0 {
                -self.power(-z, n.inv())
            } else {
                self.power(z, n.inv())
            }
        };
        let real = second.filter(|b| b.im == 0.0 && z.im == 0.0).map(|b| b.re);
        let sign = |x: f64| if x == 0.0 { 0.0 } else { x.signum() };
        self.clean(match function {
            Sqrt => self.sqrt(z),
            Cbrt => root(3.0.into()),
            Root => root(second.unwrap_or(UNDEFINED)),
            Log => second.map_or(self.log(z), |base| self.log(z) / self.log(base)),
            Exp => z.exp(),
            Sin => self.sin(z),
            Cos => self.cos(z),
            Tan => self.sin(z) / self.cos(z),
            Cot => self.cos(z) / self.sin(z),
            Sec => self.cos(z).inv(),
            Csc => self.sin(z).inv(),
            Sinh => -I * self.sin(I * z),
            Cosh => self.cos(I * z),
            Tanh => -I * of(Tan, I * z),
            Coth => I * of(Cot, I * z),
            Sech => of(Sec, I * z),
            Csch => I * of(Csc, I * z),
            Asin => self.asin(z),
            Acos => self.add(FRAC_PI_2.into(), -self.asin(z)),
            Atan => -I * self.atanh(I * z),
            Asinh => I * self.asin(-I * z),
            Acosh => {
                let root = self.sqrt(self.add(z, ONE)) * self.sqrt(self.add(z, -ONE));
                self.log(self.add(z, self.clean(root)))
            }
            Atanh => self.atanh(z),
            Acot if z == ZERO => FRAC_PI_2.into(),
            Acoth if z == ZERO => I * FRAC_PI_2,
            Acot => of_reciprocal(Atan),
            Asec => of_reciprocal(Acos),
            Acsc => of_reciprocal(Asin),
            Acoth => of_reciprocal(Atanh),
            Asech => of_reciprocal(Acosh),
            Acsch => of_reciprocal(Asinh),
            Re => z.re.into(),
            Im => z.im.into(),
            Conj => z.conj(),
            Abs => z.norm().into(),
            Arg if z == ZERO => UNDEFINED,
            Arg => (z.im + 0.0).atan2(z.re).into(),
            Atan2 if let Some(x) = real => of(Arg, Number::new(x, z.re)),
            Max if let Some(b) = real => z.re.max(b).into(),
            Min if let Some(b) = real => z.re.min(b).into(),
            Mod if let Some(b) = real => self.add(z, (-b * self.floor(z.re / b)).into()),
            Sign if z == ZERO => ZERO,
            Sign => z / z.norm(),
            Csgn => sign(if z.re == 0.0 { z.im } else { z.re }).into(),
            Floor => Number::new(self.floor(z.re), self.floor(z.im)),
            Ceil => -of(Floor, -z),
            Unwind => (-self.floor((PI - z.im) / TAU)).into(),
            _ => UNDEFINED,
        })
    }
}
