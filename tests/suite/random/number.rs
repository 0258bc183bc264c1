//! The principal values of the language, computed by MPC.
//!
//! Each result is settled: a part within rounding noise of an integer becomes that integer, so a
//! point on a cut stays on it. A part too near to tell is refused. This is evidence, not proof.

use rug::float::Constant;
use rug::{Assign, Complex, Float};

use super::memo::remembered;

pub const BITS: u32 = 320;
/// Relative distances below two to the minus this are rounding noise.
pub const NOISE: i32 = 240;
/// Relative distances above two to the minus this are real.
pub const SIGNAL: i32 = 90;
/// Keeps `exp(-2*z)`, by which `tanh(z)` misses 1, well above the noise.
const LARGEST_EXPONENT: u32 = 60;

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    Undefined,
    /// The point is too near a cut, zero or pole, or too far out, to be judged.
    Unsure,
    /// The formula is not in the language.
    Invalid(String),
}

pub type Value = Result<Complex, Stop>;

pub fn real<T>(value: T) -> Float
where
    Float: Assign<T>,
{
    Float::with_val(BITS, value)
}

pub fn complex<T>(value: T) -> Complex
where
    Complex: Assign<T>,
{
    Complex::with_val(BITS, value)
}

pub fn pi() -> Float {
    real(Constant::Pi)
}

/// The binary order of magnitude, which is very low for zero.
pub fn magnitude(x: &Float) -> i32 {
    x.get_exp().unwrap_or(i32::MIN / 2)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Arithmetic {
    Judging,
    /// Keeps the small values that a search for a boundary has to see.
    Searching,
}

impl Arithmetic {
    pub fn settle(self, mut z: Complex) -> Value {
        let size = magnitude(z.real()).max(magnitude(z.imag())).max(0);
        if size > SIGNAL || !z.real().is_finite() || !z.imag().is_finite() {
            return Err(Stop::Unsure);
        }
        let (noise, signal) = match self {
            Self::Judging => (NOISE, SIGNAL),
            Self::Searching => (BITS as i32 - 12, BITS as i32),
        };
        let (re, im) = z.as_mut_real_imag();
        for part in [re, im] {
            let rough = part.to_f64();
            let is_clear = size < 20 && (rough - rough.round()).abs() > 1e-9;
            if !is_clear && !part.is_integer() {
                let nearest = real(part.round_ref());
                let depth = size - magnitude(&real(&*part - &nearest));
                if depth > noise {
                    *part = nearest;
                } else if depth > signal {
                    return Err(Stop::Unsure);
                }
            }
            // MPC takes the lower side of a cut at a negative zero.
            if part.is_zero() {
                part.assign(0);
            }
        }
        Ok(z)
    }

    pub fn divide(self, a: Complex, b: Complex) -> Value {
        if b.is_zero() {
            return Err(Stop::Undefined);
        }
        self.settle(a / b)
    }

    pub fn power(self, z: Complex, w: Complex) -> Value {
        if z.is_zero() {
            return match () {
                () if w.is_zero() => Ok(complex(1)),
                () if *w.real() > 0 => Ok(z),
                () => Err(Stop::Undefined),
            };
        }
        let whole = w.imag().is_zero() && w.real().is_integer() && magnitude(w.real()) < 8;
        let Some(n) = w.real().to_i32_saturating().filter(|_| whole) else {
            return self.call("exp", w * self.call("log", z)?);
        };
        // Settling each step refuses a high power before it can pass for zero.
        let product = (0..n.abs()).try_fold(complex(1), |product, _| self.settle(product * &z))?;
        if n < 0 {
            return self.divide(complex(1), product);
        }
        Ok(product)
    }

    pub fn call(self, name: &str, z: Complex) -> Value {
        let z = self.settle(z)?;
        if ["re", "im", "conj", "csgn", "floor", "ceil"].contains(&name) {
            return self.compute(name, z);
        }
        remembered(self, name, z, |z| self.compute(name, z))
    }

    fn compute(self, name: &str, z: Complex) -> Value {
        let (x, y) = (z.real(), z.imag());
        let of = |name| self.call(name, z.clone());
        let of_inverse = |name| self.call(name, self.divide(complex(1), z.clone())?);
        let log = |z| self.call("log", z);
        let sqrt = |z| self.call("sqrt", z);
        let times_i = |z: Complex| z.mul_i(false);
        let on_real_cut = y.is_zero() && *x.as_abs() >= 1;
        let on_imaginary_cut = x.is_zero() && *y.as_abs() >= 1;
        // MPC's arcsine, which three more functions call, takes memory without end where the real
        // part of `1 - z^2` is exactly zero, as at `5/4 + 3*i/4`.
        let stalls_mpc = || real(x * x - y * y).abs() == 1;
        self.settle(match name {
            "exp" | "sinh" | "cosh" if *x.as_abs() > LARGEST_EXPONENT => return Err(Stop::Unsure),
            "sin" | "cos" if *y.as_abs() > LARGEST_EXPONENT => return Err(Stop::Unsure),
            "log" | "arg" if z.is_zero() => return Err(Stop::Undefined),
            "tan" if of("cos")?.is_zero() => return Err(Stop::Undefined),
            "tanh" if of("cosh")?.is_zero() => return Err(Stop::Undefined),
            "log" => z.ln(),
            "sqrt" => z.sqrt(),
            "exp" => z.exp(),
            "sin" => z.sin(),
            "cos" => z.cos(),
            "tan" => z.tan(),
            "sinh" => z.sinh(),
            "cosh" => z.cosh(),
            "tanh" => z.tanh(),
            "cot" => self.divide(of("cos")?, of("sin")?)?,
            "coth" => self.divide(of("cosh")?, of("sinh")?)?,
            "sec" => self.divide(complex(1), of("cos")?)?,
            "csc" => self.divide(complex(1), of("sin")?)?,
            "sech" => self.divide(complex(1), of("cosh")?)?,
            "csch" => self.divide(complex(1), of("sinh")?)?,
            // On a cut MPC follows the sign of zero, and the language its logarithmic forms.
            "asin" if on_real_cut || stalls_mpc() => {
                -times_i(log(times_i(z.clone()) + sqrt(1 - z.clone().square())?)?)
            }
            "acos" if on_real_cut || stalls_mpc() => pi() / 2u32 - of("asin")?,
            "atan" if on_imaginary_cut => {
                (log(1 + times_i(z.clone()))? - log(1 - times_i(z))?) / complex((0, 2))
            }
            "atanh" if on_real_cut => (log(1 + z.clone())? - log(1 - z)?) / 2,
            "asinh" if on_imaginary_cut || stalls_mpc() => log(sqrt(1 + z.clone().square())? + z)?,
            "acosh" if y.is_zero() && *x <= 1 || stalls_mpc() => {
                log(sqrt(z.clone() + 1)? * sqrt(z.clone() - 1)? + z)?
            }
            "asin" => z.asin(),
            "acos" => z.acos(),
            "atan" => z.atan(),
            "asinh" => z.asinh(),
            "acosh" => z.acosh(),
            "atanh" => z.atanh(),
            "acot" if z.is_zero() => complex(pi() / 2),
            "acoth" if z.is_zero() => complex((0, pi() / 2)),
            "acot" => of_inverse("atan")?,
            "acoth" => of_inverse("atanh")?,
            "asec" => of_inverse("acos")?,
            "acsc" => of_inverse("asin")?,
            "asech" => of_inverse("acosh")?,
            "acsch" => of_inverse("asinh")?,
            "re" => complex(x),
            "im" => complex(y),
            "conj" => z.conj(),
            "abs" => z.abs(),
            "arg" => z.arg(),
            "sign" | "csgn" if z.is_zero() => z,
            "sign" => of("abs")?.recip() * z,
            "csgn" => complex(if x.is_zero() { y } else { x }.clone().signum()),
            "floor" => complex((x.clone().floor(), y.clone().floor())),
            "ceil" => complex((x.clone().ceil(), y.clone().ceil())),
            "unwind" => self.call("ceil", complex((y.clone() - pi()) / pi() / 2))?,
            _ => return Err(Stop::Invalid(format!("`{name}` is no function"))),
        })
    }
}
