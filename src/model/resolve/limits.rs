//! Refuses formulas whose expansion or value would be too large to work with.

use rug::Rational;

use crate::model::{Expr, Function};
use crate::syntax::tree::{MAX_DEPTH, too_deep};
use crate::syntax::{Error, ErrorCode, Span};

/// The most operations and operands in a statement, with its `let` names expanded.
const MAX_SIZE: usize = 100_000;
/// The most that expanding `let` names may add to a file.
pub const EXPANSION_BUDGET: usize = 2_000_000;
const MAX_EXPONENT: f64 = 1e6;
const MAX_DEGREE: f64 = 1e4;
/// The most decimal digits of a constant, written or computed.
pub const MAX_DIGITS: usize = 1_000_000;

pub fn budget_spent(span: Span) -> Error {
    let message = format!(
        "the `let` names of this file expand to more than the limit of {EXPANSION_BUDGET} parts; split it"
    );
    Error::new(ErrorCode::Limit, span, message)
}

pub fn too_many_digits(span: Span) -> Error {
    let message = format!("this number has more digits than the limit of {MAX_DIGITS}");
    Error::new(ErrorCode::Limit, span, message)
}

fn too_large(span: Span) -> Error {
    let message = format!("written out, the formula has more than the limit of {MAX_SIZE} parts");
    Error::new(ErrorCode::Limit, span, message)
}

/// Rough measures of an expression. They only ever decide a refusal, never a verdict.
#[derive(Clone, Copy)]
struct Estimate {
    /// The value of a real constant, or else NaN.
    value: f64,
    degree: f64,
    digits: f64,
}

impl Estimate {
    fn constant(value: f64, digits: f64) -> Self {
        let degree = 0.0;
        Self {
            value,
            degree,
            digits,
        }
    }

    fn sum(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            degree: self.degree.max(other.degree),
            digits: self.digits.max(other.digits),
        }
    }

    fn product(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            degree: self.degree + other.degree,
            digits: self.digits + other.digits,
        }
    }

    /// The size of an exponent, where it is known. A division by zero has none.
    fn magnitude(self) -> f64 {
        if self.value.is_nan() {
            1.0
        } else {
            self.value.abs()
        }
    }
}

fn digits(number: &Rational) -> f64 {
    let log = |integer: &rug::Integer| {
        let (mantissa, exponent) = integer.to_f64_exp();
        (mantissa.abs().max(0.5).log2() + f64::from(exponent)) * std::f64::consts::LOG10_2
    };
    log(number.numer()).max(log(number.denom()))
}

/// Measures the parts of one statement. It stops at the first excess, so it is quick even on an
/// expression whose shared parts make it astronomically large.
pub struct Meter<'a> {
    pub size: usize,
    pub has_rootof: bool,
    span: Span,
    /// Places to blame that are narrower than `span`.
    calls: &'a [(Span, Expr)],
}

impl<'a> Meter<'a> {
    pub fn new(span: Span, calls: &'a [(Span, Expr)]) -> Self {
        Self {
            size: 0,
            has_rootof: false,
            span,
            calls,
        }
    }

    pub fn add(&mut self, expr: &Expr) -> Result<(), Error> {
        self.measure(expr, 0).map(|_| ())
    }

    pub fn place(&self, expr: &Expr) -> Span {
        let call = self.calls.iter().find(|(_, call)| call == expr);
        call.map_or(self.span, |(span, _)| *span)
    }

    fn exponent(&self, expr: &Expr, exponent: Estimate) -> Result<f64, Error> {
        if exponent.magnitude() > MAX_EXPONENT {
            let message = format!("this exponent is larger than the limit of {MAX_EXPONENT}");
            return Err(Error::new(ErrorCode::Limit, self.place(expr), message));
        }
        Ok(exponent.magnitude().max(1.0))
    }

    fn measure(&mut self, expr: &Expr, depth: usize) -> Result<Estimate, Error> {
        self.size += 1;
        if depth > MAX_DEPTH {
            return Err(too_deep(self.span));
        }
        let estimate = self.estimate(expr, depth + 1)?;
        if self.size > MAX_SIZE {
            return Err(too_large(self.span));
        }
        if estimate.degree > MAX_DEGREE {
            let message = format!("the degree is higher than the limit of {MAX_DEGREE}");
            return Err(Error::new(ErrorCode::Limit, self.place(expr), message));
        }
        if estimate.digits > MAX_DIGITS as f64 {
            return Err(too_many_digits(self.place(expr)));
        }
        Ok(estimate)
    }

    fn fold(
        &mut self,
        items: &[Expr],
        depth: usize,
        combine: fn(Estimate, Estimate) -> Estimate,
    ) -> Result<Estimate, Error> {
        let first = self.measure(&items[0], depth)?;
        items[1..].iter().try_fold(first, |total, item| {
            Ok(combine(total, self.measure(item, depth)?))
        })
    }

    fn estimate(&mut self, expr: &Expr, depth: usize) -> Result<Estimate, Error> {
        let unknown = Estimate::constant(f64::NAN, 0.0);
        Ok(match expr {
            Expr::Number(number) => {
                // A long number or name costs as much to copy as many short ones.
                let digits = digits(number);
                self.size += digits as usize / 20;
                Estimate::constant(number.to_f64(), digits)
            }
            Expr::Variable(name) => {
                self.size += name.len() / 20;
                Estimate {
                    degree: 1.0,
                    ..unknown
                }
            }
            Expr::I => unknown,
            Expr::Pi => Estimate::constant(std::f64::consts::PI, 0.5),
            Expr::E => Estimate::constant(std::f64::consts::E, 0.5),
            Expr::Neg(inner) => {
                let inner = self.measure(inner, depth)?;
                Estimate {
                    value: -inner.value,
                    ..inner
                }
            }
            Expr::Sum(terms) => self.fold(terms, depth, Estimate::sum)?,
            Expr::Product(factors) => self.fold(factors, depth, Estimate::product)?,
            Expr::Quotient(top, bottom) => {
                let (top, bottom) = (self.measure(top, depth)?, self.measure(bottom, depth)?);
                let value = if bottom.value == 0.0 {
                    f64::NAN
                } else {
                    top.value / bottom.value
                };
                Estimate {
                    value,
                    ..top.sum(bottom)
                }
            }
            Expr::Power(base, exponent) => {
                let (base, exponent) = (self.measure(base, depth)?, self.measure(exponent, depth)?);
                let times = self.exponent(expr, exponent)?;
                let pole = base.value == 0.0 && exponent.value < 0.0;
                Estimate {
                    value: if pole {
                        f64::NAN
                    } else {
                        base.value.powf(exponent.value)
                    },
                    degree: base.degree * times,
                    digits: base.digits * times,
                }
            }
            Expr::Call(Function::Root, arguments) => {
                let order = self.measure(&arguments[1], depth)?;
                self.exponent(expr, order)?;
                self.measure(&arguments[0], depth)?.sum(unknown)
            }
            Expr::Call(Function::Pow, arguments) => {
                self.estimate(&arguments[0].clone().pow(arguments[1].clone()), depth)?
            }
            Expr::Call(Function::Exp2, arguments) => {
                self.estimate(&Expr::number(2).pow(arguments[0].clone()), depth)?
            }
            Expr::Test(condition) => {
                condition
                    .operands()
                    .into_iter()
                    .try_for_each(|operand| self.measure(operand, depth).map(drop))?;
                unknown
            }
            Expr::Call(_, arguments) => self.fold(arguments, depth, Estimate::sum)?.sum(unknown),
            Expr::RootOf {
                polynomial, bound, ..
            } => {
                self.size += bound.len() / 20;
                self.has_rootof = true;
                self.measure(polynomial, depth)?.sum(unknown)
            }
        })
    }
}
