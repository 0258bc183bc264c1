//! The value of a term and the truth of a condition at a point.

use rug::{Complex, Float};

use super::formula::{Term, Test};
use super::number::{Arithmetic, Stop, Value, complex, pi, real};
use super::roots::{derivative, real_roots, value_at};

/// Like `rootof`, but the polynomial's value at its turning point `k`. It is zero where two roots
/// meet. No text can call it.
pub const TURNING_VALUE: &str = "turning value";

pub type Point = Vec<(&'static str, Complex)>;

#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub point: &'a [(&'a str, Complex)],
    /// Whether `values real` is in force.
    pub real_values: bool,
    pub arithmetic: Arithmetic,
}

/// Turns "undefined" from a reason to stop into an answer.
pub fn if_defined(value: Value) -> Result<Option<Complex>, Stop> {
    match value {
        Err(Stop::Undefined) => Ok(None),
        other => other.map(Some),
    }
}

impl Place<'_> {
    pub fn value(self, term: &Term) -> Value {
        let z = self.arithmetic.settle(match term {
            Term::Number(n) => complex(n),
            Term::Name(name) => self.name(name)?,
            Term::Holds(test) => complex(i32::from(self.truth(test)?)),
            Term::Call(name, arguments) => self.call(name, arguments)?,
            Term::Binary(operator, a, b) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                match operator {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    '/' => self.arithmetic.divide(a, b)?,
                    _ => self.arithmetic.power(a, b)?,
                }
            }
        })?;
        if self.real_values && !z.imag().is_zero() {
            return Err(Stop::Undefined);
        }
        Ok(z)
    }

    fn name(self, name: &str) -> Value {
        match (name, self.point.iter().find(|(own, _)| *own == name)) {
            (_, Some((_, z))) => Ok(z.clone()),
            ("i", _) => Ok(complex((0, 1))),
            ("pi", _) => Ok(complex(pi())),
            ("e", _) => Ok(complex(real(1).exp())),
            _ => Err(Stop::Invalid(format!("`{name}` is no variable"))),
        }
    }

    fn call(self, name: &str, arguments: &[Term]) -> Value {
        let arithmetic = self.arithmetic;
        let log = |z| arithmetic.call("log", self.value(z)?);
        match (name, arguments) {
            ("rootof", [polynomial, Term::Name(bound), Term::Number(k)]) if *k > 0 => {
                let roots = real_roots(self.real_coefficients(polynomial, bound)?)?;
                let root = k.to_usize().and_then(|k| roots.get(k - 1));
                root.map(complex).ok_or(Stop::Undefined)
            }
            (TURNING_VALUE, [polynomial, Term::Name(bound), Term::Number(k)]) => {
                let p = self.real_coefficients(polynomial, bound)?;
                let turns = real_roots(derivative(&p))?;
                let turn = k.to_usize().and_then(|k| turns.get(k - 1));
                turn.map(|t| complex(value_at(&p, t)))
                    .ok_or(Stop::Undefined)
            }
            ("diff", [of, Term::Name(by)]) => self.slope(of, by),
            ("if", [test, a, b]) => self.value(if self.value(test)?.is_zero() { b } else { a }),
            ("max" | "min" | "mod" | "fmod" | "trunc" | "copysign" | "fabs" | "hypot", _) => {
                let real = |term| {
                    Some(self.value(term)?.into_real_imag())
                        .filter(|parts| parts.1.is_zero())
                        .map(|parts| parts.0)
                        .ok_or(Stop::Undefined)
                };
                self.of_reals(
                    name,
                    &arguments.iter().map(real).collect::<Result<Vec<_>, _>>()?,
                )
            }
            ("sinc", [z]) => match self.value(z)? {
                z if z.is_zero() => Ok(complex(1)),
                z => arithmetic.divide(arithmetic.call("sin", z.clone())?, z),
            },
            ("log1p", [z]) => arithmetic.call("log", self.value(z)? + 1),
            ("expm1", [z]) => Ok(arithmetic.call("exp", self.value(z)?)? - 1),
            ("log2", [z]) => Ok(log(z)? / real(2).ln()),
            ("log10", [z]) => Ok(log(z)? / real(10).ln()),
            ("exp2", [z]) => arithmetic.power(complex(2), self.value(z)?),
            ("pow", [z, w]) => arithmetic.power(self.value(z)?, self.value(w)?),
            ("fma", [a, b, c]) => Ok(self.value(a)? * self.value(b)? + self.value(c)?),
            ("cbrt", [z]) => self.root(self.value(z)?, complex(3)),
            ("root", [z, n]) => self.root(self.value(z)?, self.value(n)?),
            ("log", [z, base]) => arithmetic.divide(log(z)?, log(base)?),
            ("atan2", [y, x]) => match (self.value(x)?, self.value(y)?) {
                (x, y) if x.imag().is_zero() && y.imag().is_zero() => {
                    arithmetic.call("arg", x + y.mul_i(false))
                }
                _ => Err(Stop::Undefined),
            },
            (_, [z]) => arithmetic.call(name, self.value(z)?),
            _ => Err(Stop::Invalid(format!("`{name}` has wrong arguments"))),
        }
    }

    fn of_reals(self, name: &str, arguments: &[Float]) -> Value {
        let quotient = |a: &Float, b: &Float| {
            Ok(self
                .arithmetic
                .divide(complex(a), complex(b))?
                .into_real_imag()
                .0)
        };
        Ok(complex(match (name, arguments) {
            ("max", [first, rest @ ..]) => rest.iter().fold(first.clone(), Float::max),
            ("min", [first, rest @ ..]) => rest.iter().fold(first.clone(), Float::min),
            ("mod", [a, b]) => a - quotient(a, b)?.floor() * b,
            ("fmod", [a, b]) => a - quotient(a, b)?.trunc() * b,
            ("trunc", [x]) => x.clone().trunc(),
            ("copysign", [x, y]) => x.clone().copysign(y),
            ("fabs", [x]) => x.clone().abs(),
            ("hypot", [x, y]) => x.clone().hypot(y),
            _ => return Err(Stop::Invalid(format!("`{name}` has wrong arguments"))),
        }))
    }

    fn root(self, z: Complex, order: Complex) -> Value {
        let is_odd = order.real().to_integer().is_some_and(|n| n.is_odd());
        let exponent = self.arithmetic.divide(complex(1), order)?;
        if self.real_values && is_odd && *z.real() < 0 {
            return Ok(-self.arithmetic.power(-z, exponent)?);
        }
        self.arithmetic.power(z, exponent)
    }

    fn real_coefficients(self, polynomial: &Term, bound: &str) -> Result<Vec<Float>, Stop> {
        let real_part = |c| {
            let (re, im) = self.arithmetic.settle(c)?.into_real_imag();
            im.is_zero().then_some(re).ok_or(Stop::Unsure)
        };
        let coefficients = self.coefficients(polynomial, bound)?;
        coefficients.into_iter().map(real_part).collect()
    }

    /// From the lowest degree up.
    fn coefficients(self, term: &Term, bound: &str) -> Result<Vec<Complex>, Stop> {
        let invalid = || Stop::Invalid("`rootof` is given no polynomial".into());
        let (operator, a, b) = match term {
            _ if !term.mentions(bound) => return Ok(vec![self.value(term)?]),
            Term::Name(_) => return Ok(vec![complex(0), complex(1)]),
            Term::Binary(operator, a, b) => (operator, a, b),
            _ => return Err(invalid()),
        };
        let (mut p, q) = (self.coefficients(a, bound)?, self.coefficients(b, bound)?);
        match (operator, &**b, &q[..]) {
            ('+' | '-', ..) => {
                p.resize(p.len().max(q.len()), complex(0));
                for (c, d) in p.iter_mut().zip(q) {
                    *c += if *operator == '+' { d } else { -d };
                }
                Ok(p)
            }
            ('*', ..) => Ok(product(&p, &q)),
            ('/', _, [d]) => Ok(product(
                &p,
                &[self.arithmetic.divide(complex(1), d.clone())?],
            )),
            ('^', Term::Number(n), _) => {
                let factors = 0..n.to_u8().ok_or(Stop::Unsure)?;
                Ok(factors.fold(vec![complex(1)], |power, _| product(&power, &p)))
            }
            _ => Err(invalid()),
        }
    }

    pub fn truth(self, test: &Test) -> Result<bool, Stop> {
        match test {
            Test::Not(inner) => Ok(!self.truth(inner)?),
            Test::All(tests) => tests
                .iter()
                .try_fold(true, |all, x| Ok(all && self.truth(x)?)),
            Test::Any(tests) => tests
                .iter()
                .try_fold(false, |any, x| Ok(any || self.truth(x)?)),
            Test::Equality(a, _, b) | Test::Order(a, _, b) => {
                let (Some(a), Some(b)) = (if_defined(self.value(a))?, if_defined(self.value(b))?)
                else {
                    return Ok(false);
                };
                let are_real = a.imag().is_zero() && b.imag().is_zero();
                let gap = self.arithmetic.settle(a - b)?;
                Ok(match (test, gap.real().cmp0()) {
                    (Test::Equality(_, equal, _), _) => gap.is_zero() == *equal,
                    (Test::Order(_, orders, _), Some(order)) => are_real && orders.contains(&order),
                    _ => false,
                })
            }
        }
    }
}

fn product(p: &[Complex], q: &[Complex]) -> Vec<Complex> {
    let mut result = vec![complex(0); p.len() + q.len() - 1];
    for (j, c) in p.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        for (k, d) in q.iter().enumerate() {
            result[j + k] += complex(c * d);
        }
    }
    result
}
