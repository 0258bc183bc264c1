//! The principal value and the domain of each function.

use std::cmp::Ordering;

use rug::Rational;

use super::evaluate::require;
use super::{Cut, Evaluator, Field, Inverse, Step, Stop, undecided};
use crate::model::{Expr, Function};

/// Powers beyond this order of root, or this exponent, go through `exp` and `log` instead.
const LARGEST_ORDER: u32 = 1000;
const LARGEST_EXPONENT: u32 = 100_000;

impl<F: Field> Evaluator<'_, F> {
    pub(super) fn call(&mut self, function: Function, arguments: &[Expr]) -> Step<F::Value> {
        if function == Function::Diff {
            return undecided(
                "the rules of calculus do not tell whether a derivative exists, as where a part rests on a step or may stop being real",
            );
        }
        if !function.takes(arguments.len()) || function.is_derived() {
            return undecided("a call is not one of a basic function");
        }
        let z = self.value(&arguments[0])?;
        let (value, real) = match (function, arguments.get(1)) {
            (Function::If, _) => {
                let chosen = if self.field.is_zero(&z)? { 2 } else { 1 };
                return self.value(&arguments[chosen]);
            }
            (Function::Max | Function::Min, _) => {
                let mut best = self.real(&z)?.ok_or(Stop::Undefined)?;
                for other in &arguments[1..] {
                    let other = self.real_value(other)?;
                    let is_larger = self.field.sign(&self.field.sub(&other, &best))?.is_gt();
                    best = if is_larger == (function == Function::Max) {
                        other
                    } else {
                        best
                    };
                }
                return Ok(best);
            }
            (Function::Mod, Some(divisor)) => {
                let (a, b) = (
                    self.real(&z)?.ok_or(Stop::Undefined)?,
                    self.real_value(divisor)?,
                );
                let count = self
                    .divide(&a, &b)
                    .and_then(|quotient| self.field.floor(&quotient))?;
                return Ok(self.field.sub(&a, &self.field.mul(&b, &count)));
            }
            (Function::Root, Some(order)) => (self.root(&z, order)?, self.real_values),
            (Function::Log, Some(base)) => {
                let base = self.value(base)?;
                let (top, bottom) = (self.log(&z)?, self.log(&base)?);
                let quotient = self.divide(&top, &bottom)?;
                if !self.real_values {
                    return Ok(quotient);
                }
                (self.real(&quotient)?.ok_or(Stop::Undefined)?, true)
            }
            (Function::Atan2, Some(x)) => {
                let (y, x) = (self.real(&z)?.ok_or(Stop::Undefined)?, self.real_value(x)?);
                (
                    self.unary(Function::Arg, &self.field.complex(&x, &y))?,
                    true,
                )
            }
            _ if self.real_values => {
                require(self.has_real_value(function, &z)?)?;
                (self.unary(function, &z)?, true)
            }
            _ => (
                self.unary(function, &z)?,
                self.field.is_plainly_real(&z) && self.has_real_value(function, &z) == Ok(true),
            ),
        };
        Ok(if real {
            self.field.assume_real(value)
        } else {
            value
        })
    }

    fn real_value(&mut self, expr: &Expr) -> Step<F::Value> {
        let value = self.value(expr)?;
        self.real(&value)?.ok_or(Stop::Undefined)
    }

    /// Whether the function is real at the real `x`, given that it is defined there.
    fn has_real_value(&mut self, function: Function, x: &F::Value) -> Step<bool> {
        use Function as F;
        let mut from = |end: i32| self.field.sign(&self.field.shift(x, -end));
        Ok(match function {
            F::Sqrt | F::Log => from(0)?.is_ge(),
            F::Cbrt => self.real_values,
            F::Asin | F::Acos | F::Atanh => from(-1)?.is_ge() && from(1)?.is_le(),
            F::Asec | F::Acsc | F::Acoth => from(-1)?.is_le() || from(1)?.is_ge(),
            F::Acosh => from(1)?.is_ge(),
            F::Asech => from(0)?.is_ge() && from(1)?.is_le(),
            _ => true,
        })
    }

    fn unary(&mut self, function: Function, z: &F::Value) -> Step<F::Value> {
        use Function as F;
        let f = &mut *self.field;
        match function {
            F::Sqrt => self.principal_root(z, 2, Cut::Own),
            F::Cbrt => self.root(z, &Expr::number(3)),
            F::Log => self.log(z),
            F::Exp => f.exp(z),
            F::Sinh => Ok(self.hyperbolic(z)?.0),
            F::Cosh => Ok(self.hyperbolic(z)?.1),
            F::Sin => self.rotated(F::Sinh, z),
            F::Cos => self.unary(F::Cosh, &self.field.times_i(z)),
            F::Tan => self.ratio(Some(F::Sin), F::Cos, z),
            F::Cot => self.ratio(Some(F::Cos), F::Sin, z),
            F::Sec => self.ratio(None, F::Cos, z),
            F::Csc => self.ratio(None, F::Sin, z),
            F::Tanh => self.ratio(Some(F::Sinh), F::Cosh, z),
            F::Coth => self.ratio(Some(F::Cosh), F::Sinh, z),
            F::Sech => self.ratio(None, F::Cosh, z),
            F::Csch => self.ratio(None, F::Sinh, z),
            F::Asinh => (f.inverse_at(Inverse::Sinh, z)?).map_or_else(|| self.asinh(z), Ok),
            F::Acosh => (f.inverse_at(Inverse::Cosh, z)?).map_or_else(|| self.acosh(z), Ok),
            F::Atanh => self.atanh(z),
            F::Asin => self.rotated(F::Asinh, z),
            F::Atan => self.rotated(F::Atanh, z),
            F::Acos => {
                let asin = self.unary(F::Asin, z)?;
                Ok(self.field.sub(&self.field.turns((1, 2)), &asin))
            }
            F::Acot if f.is_zero(z)? => Ok(f.turns((1, 2))),
            F::Acoth if f.is_zero(z)? => Ok(f.times_i(&f.turns((1, 2)))),
            F::Acot => self.of_reciprocal(F::Atan, z),
            F::Acoth => self.of_reciprocal(F::Atanh, z),
            F::Asec => self.of_reciprocal(F::Acos, z),
            F::Acsc => self.of_reciprocal(F::Asin, z),
            F::Asech => self.of_reciprocal(F::Acosh, z),
            F::Acsch => self.of_reciprocal(F::Asinh, z),
            F::Re => f.re(z),
            F::Im => f.im(z),
            F::Conj => f.conj(z),
            F::Abs | F::Sign if f.is_zero(z)? => Ok(f.rational(0)),
            F::Abs if let Some(abs) = f.plain_abs(z)? => Ok(abs),
            F::Abs => (self.norm(z)).and_then(|norm| self.field.root(&norm, 2, Cut::Never)),
            F::Sign => self.unary(F::Abs, z).map(|abs| self.field.div(z, &abs)),
            F::Arg => self.log(z).and_then(|log| self.field.im(&log)),
            F::Csgn => {
                let sign = match f.sign(z)? {
                    Ordering::Equal => f.im(z).and_then(|im| f.sign(&im))?,
                    sign => sign,
                };
                Ok(f.rational(sign as i32))
            }
            F::Floor => {
                let (re, im) = (f.floor(z)?, f.im(z).and_then(|im| f.floor(&im))?);
                Ok(f.complex(&re, &im))
            }
            F::Ceil => (self.unary(F::Floor, &self.field.neg(z))).map(|n| self.field.neg(&n)),
            F::Unwind => f.unwind(z),
            _ => unreachable!("{} is no basic function of one argument", function.name()),
        }
    }

    /// `f(i*z)/i`.
    fn rotated(&mut self, function: Function, z: &F::Value) -> Step<F::Value> {
        let value = self.unary(function, &self.field.times_i(z))?;
        Ok(self.field.neg(&self.field.times_i(&value)))
    }

    /// `f(1/z)`.
    fn of_reciprocal(&mut self, function: Function, z: &F::Value) -> Step<F::Value> {
        let reciprocal = self.divide(&self.field.rational(1), z)?;
        self.unary(function, &reciprocal)
    }

    fn ratio(&mut self, top: Option<Function>, bottom: Function, z: &F::Value) -> Step<F::Value> {
        let top = top.map_or(Ok(self.field.rational(1)), |top| self.unary(top, z))?;
        let bottom = self.unary(bottom, z)?;
        self.divide(&top, &bottom)
    }

    /// `sinh` and `cosh`.
    fn hyperbolic(&mut self, z: &F::Value) -> Step<(F::Value, F::Value)> {
        let f = &mut *self.field;
        let up = f.exp(z)?;
        if f.is_plainly_real(&f.times_i(z)) {
            return Ok((f.im(&up).map(|sine| f.times_i(&sine))?, f.re(&up)?));
        }
        let down = f.inverse(&up);
        let (odd, even) = (f.sub(&up, &down), f.add(&up, &down));
        Ok((f.scale(&odd, (1, 2)), f.scale(&even, (1, 2))))
    }

    fn log(&mut self, z: &F::Value) -> Step<F::Value> {
        require(!self.field.is_zero(z)?)?;
        self.field.log(z, Cut::Own)
    }

    /// The square of the absolute value.
    pub(super) fn norm(&mut self, z: &F::Value) -> Step<F::Value> {
        let conj = self.field.conj(z)?;
        Ok(self.field.assume_real(self.field.mul(z, &conj)))
    }

    /// `1 + z` and `1 - z`.
    fn beside_one(&self, z: &F::Value) -> [F::Value; 2] {
        [
            self.field.shift(z, 1),
            self.field.shift(&self.field.neg(z), 1),
        ]
    }

    /// The sum under the logarithm has a real part of at least 0, so only the root has a cut.
    fn asinh(&mut self, z: &F::Value) -> Step<F::Value> {
        let rotated = self.field.times_i(z);
        let [plus, minus] = self.beside_one(&rotated);
        let f = &mut *self.field;
        let mut square = f.mul(&plus, &minus);
        if f.is_plainly_real(z) || f.is_plainly_real(&rotated) {
            square = f.assume_real(square);
        }
        let cut = if f.is_zero(&square)? {
            Cut::Own
        } else {
            Cut::Never
        };
        let root = self.principal_root(&square, 2, Cut::Negative([plus, minus]))?;
        self.field.log(&self.field.add(z, &root), cut)
    }

    fn acosh(&mut self, z: &F::Value) -> Step<F::Value> {
        let [plus, minus] = [1, -1].map(|end| self.field.shift(z, end));
        let first = self.principal_root(&plus, 2, Cut::Own)?;
        let second = self.principal_root(&minus, 2, Cut::Own)?;
        let f = &mut *self.field;
        let at_end = f.is_zero(&plus)? || f.is_zero(&minus)?;
        let cut = if at_end {
            Cut::Own
        } else {
            Cut::NonPositive(plus)
        };
        f.log(&f.add(z, &f.mul(&first, &second)), cut)
    }

    /// Half the logarithm of `(1 + z)/(1 - z)`, which turns addition formulas into product laws.
    /// That is off by `pi*i` for `z > 1`, where the quotient is below -1.
    fn atanh(&mut self, z: &F::Value) -> Step<F::Value> {
        let [plus, minus] = self.beside_one(z);
        require(!self.field.is_zero(&plus)?)?;
        let quotient = self.divide(&plus, &minus)?;
        let (f, cut) = (&mut *self.field, Cut::Negative([plus, minus]));
        let log = f.log(&quotient, cut.clone())?;
        let turns = match f
            .is_negative(&quotient, cut)?
            .then(|| f.sign(&log))
            .transpose()?
        {
            None | Some(Ordering::Less) => 0,
            Some(Ordering::Greater) => -2,
            // The quotient is never -1.
            Some(Ordering::Equal) => return Err(f.impossible()),
        };
        Ok(f.scale(&f.complex(&log, &f.turns(turns)), (1, 2)))
    }

    fn principal_root(&mut self, z: &F::Value, order: u32, cut: Cut<F::Value>) -> Step<F::Value> {
        if self.field.is_zero(z)? {
            return self.field.root_of_zero(z, order);
        }
        self.field.root(z, order, cut)
    }

    /// `z^(1/order)`, except that under `values real` an odd root of a negative number is real.
    fn root(&mut self, z: &F::Value, order: &Expr) -> Step<F::Value> {
        let n = self.value(order)?;
        let exponent = self.divide(&self.field.rational(1), &n)?;
        let flip =
            self.real_values && self.field.sign(z)?.is_lt() && self.parity(&n)? == Some(true);
        let base = if flip { self.field.neg(z) } else { z.clone() };
        let root = match order.rational_value() {
            Some(order) => self.rational_power(&base, &order.recip())?,
            None => self.power(&base, &exponent)?,
        };
        Ok(if flip { self.field.neg(&root) } else { root })
    }

    /// Whether the real `x` is odd, if it is an integer.
    fn parity(&mut self, x: &F::Value) -> Step<Option<bool>> {
        let f = &mut *self.field;
        let half = f.scale(x, (1, 2));
        let rest = f.floor(&half).map(|floor| f.sub(&half, &floor))?;
        // In this order, the answers also give `floor(x)`, in which regions are shorter.
        if f.is_zero(&f.shift(&rest, (-1, 2)))? {
            return Ok(Some(true));
        }
        Ok(f.is_zero(&rest)?.then_some(false))
    }

    pub(super) fn rational_power(&mut self, z: &F::Value, exponent: &Rational) -> Step<F::Value> {
        let power = (exponent.numer().to_i32()).filter(|k| k.unsigned_abs() <= LARGEST_EXPONENT);
        let order = exponent.denom().to_u32().filter(|&n| n <= LARGEST_ORDER);
        let (Some(power), Some(order)) = (power, order) else {
            return self.exponential_power(z, &self.field.rational(exponent));
        };
        require(power >= 0 || !self.field.is_zero(z)?)?;
        if order == 1 {
            return Ok(self.field.pow(z, power.into()));
        }
        require(!self.real_values || self.field.sign(z)?.is_ge())?;
        let root = self.principal_root(z, order, Cut::Own)?;
        Ok(self.field.pow(&root, power.into()))
    }

    pub(super) fn power(&mut self, z: &F::Value, exponent: &F::Value) -> Step<F::Value> {
        match self.field.as_rational(exponent) {
            Some(exponent) => self.rational_power(z, &exponent),
            None => self.exponential_power(z, exponent),
        }
    }

    fn exponential_power(&mut self, z: &F::Value, exponent: &F::Value) -> Step<F::Value> {
        if self.field.is_zero(z)? {
            let sign = self.field.sign(exponent)?;
            require(sign.is_gt() || sign.is_eq() && self.field.is_zero(exponent)?)?;
            return Ok(self.field.rational(i32::from(sign.is_eq())));
        }
        if self.real_values && self.field.sign(z)?.is_lt() {
            // Only whole powers of a negative number are real.
            let odd = self.parity(exponent)?.ok_or(Stop::Undefined)?;
            let power = self.exponential_power(&self.field.neg(z), exponent)?;
            return Ok(if odd { self.field.neg(&power) } else { power });
        }
        let log = self.field.log(z, Cut::Own)?;
        self.field.exp(&self.field.mul(exponent, &log))
    }
}
