//! Derivatives by the rules of calculus.
//!
//! The rules come from the logarithmic definitions of the functions, so on a cut they give the slope
//! of the side to which the value adheres. A derivative is undefined where the function is, and where a
//! part of it is at a branch point, a kink or a step: mostly by a division, and otherwise by a condition.

mod pieces;
mod smooth;

use std::sync::Arc;

use pieces::is_zero;
use smooth::chain;

use super::definitions::{by_definition, realness};
use super::{Condition, Expr, Function, Relation, Scope, is_real, is_tame, is_total, is_whole};

/// The derivative of `expr` by the variable `by`.
pub fn derivative(expr: &Expr, by: &str, scope: &Scope) -> Expr {
    Rules {
        by,
        scope,
        is_mixed: false,
        domain: Vec::new(),
    }
    .of(expr)
}

/// The same for an expression that has a derivative by another variable written out in it.
pub(super) fn mixed_derivative(expr: &Expr, by: &str, scope: &Scope) -> Expr {
    Rules {
        by,
        scope,
        is_mixed: true,
        domain: Vec::new(),
    }
    .of(expr)
}

fn number(value: i32) -> Expr {
    Expr::number(value)
}

/// A `diff` without a variable, which no evaluation decides. It stands where the rules cannot tell.
fn open() -> Expr {
    Expr::call(Function::Diff, number(0))
}

fn equal(a: &Expr, b: &Expr) -> Condition {
    Condition::Compare(a.clone(), Relation::Equal, b.clone())
}

fn is_nonnegative(expr: &Expr) -> bool {
    match expr {
        Expr::E | Expr::Pi | Expr::Call(Function::Abs, _) => true,
        Expr::Call(Function::Max, arguments) => arguments.iter().any(is_nonnegative),
        _ => expr.rational_value().is_some_and(|value| value >= 0),
    }
}

fn square(expr: Expr) -> Expr {
    expr.pow(number(2))
}

/// The sum of the terms that there are.
fn total(terms: impl IntoIterator<Item = Option<Expr>>) -> Option<Expr> {
    terms.into_iter().flatten().reduce(|sum, term| sum + term)
}

struct Rules<'a> {
    by: &'a str,
    scope: &'a Scope,
    is_mixed: bool,
    /// What has to be true besides for the derivative to be defined.
    domain: Vec<Condition>,
}

impl Rules<'_> {
    fn of(&self, expr: &Expr) -> Expr {
        let mut rules = Rules {
            domain: Vec::new(),
            ..*self
        };
        let slope = rules.slope_or_domain(expr);
        // The rules keep only the complex domain of whatever varies.
        if self.scope.real_values && expr.unrestricted().is_none() {
            rules.keep_domain(expr);
        }
        slope
            .unwrap_or(number(0))
            .only_where(Condition::all(rules.domain))
    }

    fn require(&mut self, condition: Condition) {
        if !self.domain.contains(&condition) {
            self.domain.push(condition);
        }
    }

    fn keep_domain(&mut self, expr: &Expr) {
        self.require(self.has_value(expr));
    }

    fn has_value(&self, expr: &Expr) -> Condition {
        if is_total(expr) || is_tame(expr, self.scope) {
            Condition::TRUE
        } else {
            equal(expr, expr)
        }
    }

    fn slope_or_domain(&mut self, expr: &Expr) -> Option<Expr> {
        self.slope(expr).or_else(|| {
            self.keep_domain(expr);
            None
        })
    }

    /// `None` stands for 0. Anything else is undefined wherever `expr` has no complex value.
    fn slope(&mut self, expr: &Expr) -> Option<Expr> {
        match expr {
            _ if *expr == open() => Some(open()),
            _ if !expr.mentions(self.by) => None,
            // The domain of a derivative has no ends along its own variable.
            Expr::Call(_, arguments)
                if let (Expr::Test(domain), Some(inner)) = (&arguments[0], expr.unrestricted()) =>
            {
                domain
                    .conjuncts()
                    .iter()
                    .for_each(|part| self.require(part.clone()));
                let slope = self.slope_or_domain(inner);
                if self.is_mixed {
                    self.across(domain, slope)
                } else {
                    slope
                }
            }
            Expr::Number(_) | Expr::I | Expr::Pi | Expr::E => None,
            Expr::Variable(_) => Some(number(1)),
            Expr::Neg(inner) => Some(-self.slope(inner)?),
            Expr::Sum(terms) => total(terms.iter().map(|term| self.slope_or_domain(term))),
            Expr::Product(factors) => total((0..factors.len()).map(|k| {
                let mut factors = factors.to_vec();
                factors[k] = self.slope(&factors[k])?;
                factors
                    .into_iter()
                    .reduce(|product, factor| product * factor)
            })),
            Expr::Quotient(top, bottom) => {
                let above = self.slope(top).map(|slope| slope / (**bottom).clone());
                // Raising the power by one keeps a derivative of high order small.
                let (base, power) = match &**bottom {
                    Expr::Power(base, k)
                        if let Some(k) =
                            k.rational_value().filter(|k| k.is_integer() && *k > 0) =>
                    {
                        (&**base, k)
                    }
                    other => (other, 1.into()),
                };
                let higher = base.clone().pow(Expr::Number(power.clone() + 1));
                let below = self
                    .slope(base)
                    .map(|slope| -(Expr::Number(power) * (**top).clone() * slope / higher));
                total([above, below])
            }
            Expr::Power(base, exponent) => self.power(expr, base, exponent),
            Expr::Call(function, arguments) => self.call(expr, *function, arguments),
            Expr::Test(condition) => Some(self.choice(condition, [&number(1), &number(0)])),
            Expr::RootOf { .. } => Some(open()),
        }
    }

    /// For `whole`, which is a power of `base`.
    fn power(&mut self, whole: &Expr, base: &Expr, exponent: &Expr) -> Option<Expr> {
        if let Some(k) = exponent.rational_value().filter(|k| k.is_integer()) {
            let lower = match k.numer().to_i8() {
                Some(1) => number(1),
                Some(2) => base.clone(),
                _ => base.clone().pow(Expr::Number(k.clone() - 1)),
            };
            if k == 0 {
                self.keep_domain(&self.of(base));
                return None;
            }
            return self
                .slope(base)
                .map(|slope| Expr::Number(k) * lower * slope);
        }
        let (rate, mut growth) = (self.slope(base), self.slope(exponent));
        if self.is_level(exponent) {
            growth.take().inspect(|growth| self.keep_domain(growth));
        }
        if is_whole(exponent, self.scope) && growth.is_none() {
            let lower = exponent.clone() * base.clone().pow(exponent.clone() - number(1));
            self.keep_domain(exponent);
            return Some(Expr::choice(equal(exponent, &number(0)), number(0), lower) * rate?);
        }
        let log = if *base == Expr::E {
            number(1)
        } else {
            Expr::call(Function::Log, base.clone())
        };
        let by_base = rate.map(|rate| exponent.clone() * rate / base.clone());
        let mut slope =
            whole.clone() * total([by_base, growth.clone().map(|growth| growth * log)])?;
        // A negative base has real powers along an exponent that rests.
        if let Some(growth) = growth
            .as_ref()
            .filter(|_| self.scope.real_values && !is_nonnegative(base))
        {
            let is_negative = Condition::Compare(base.clone(), Relation::Less, number(0));
            slope = Expr::choice(
                Condition::all([is_zero(growth), is_negative]),
                open(),
                slope,
            );
        }
        // A base that rests at 0 is on no branch point, and a high enough power of it is flat.
        if self.is_piecewise(base) {
            let is_flat =
                match growth.is_none() && (is_nonnegative(base) || !self.scope.real_values) {
                    true => Condition::Compare(exponent.clone(), Relation::GreaterEqual, number(1)),
                    false => Condition::FALSE,
                };
            let resting =
                Expr::choice(is_flat, number(0), open()).only_where(is_zero(&self.of(base)));
            slope = Expr::choice(equal(base, &number(0)), resting, slope);
        }
        Some(slope)
    }

    fn call(&mut self, whole: &Expr, function: Function, arguments: &Arc<[Expr]>) -> Option<Expr> {
        use Function as F;
        let (u, scope) = (arguments[0].clone(), self.scope);
        let of = |function| Expr::call(function, u.clone());
        match (function, &arguments[1..]) {
            (F::Diff, _) => Some(open()),
            (F::If, [first, second]) if let Expr::Test(condition) = &u => {
                self.keep_domain(whole);
                Some(self.choice(condition, [first, second]))
            }
            // No slope tells whether a value stays real.
            _ if function.needs_reals()
                && arguments
                    .iter()
                    .any(|own| own.mentions(self.by) && !is_real(own, scope)) =>
            {
                Some(Expr::Product([whole.clone(), open()].into()))
            }
            (F::Max | F::Min, _) => {
                self.keep_domain(whole);
                Some(self.extreme(
                    arguments,
                    if function == F::Max {
                        Relation::Greater
                    } else {
                        Relation::Less
                    },
                ))
            }
            (F::Mod, [divisor]) => {
                self.keep_domain(whole);
                self.slope(
                    &(u.clone() - divisor.clone() * Expr::call(F::Floor, u / divisor.clone())),
                )
            }
            (F::Sqrt, _) if self.is_piecewise(&u) => self.power(whole, &u, &Expr::number((1, 2))),
            (F::Root, [order]) => self.power(whole, &u, &(number(1) / order.clone())),
            (F::Cbrt, _) => self.power(whole, &u, &Expr::number((1, 3))),
            (F::Log, [base]) => {
                let slope = self.slope(&(of(F::Log) / Expr::call(F::Log, base.clone())))?;
                // The quotient may be real where the logarithms are not.
                let is_positive =
                    !scope.real_values || base.rational_value().is_some_and(|k| k > 0);
                Some(if is_positive {
                    slope
                } else {
                    Expr::choice(
                        Condition::Compare(base.clone(), Relation::Less, number(0)),
                        open(),
                        slope,
                    )
                })
            }
            (F::Atan2, [x]) => {
                self.require(Condition::all([realness(&u, scope), realness(x, scope)]));
                let turning = total([
                    self.slope(&u).map(|slope| x.clone() * slope),
                    self.slope(x).map(|slope| -(u.clone() * slope)),
                ]);
                Some(turning? / (square(x.clone()) + square(u)))
            }
            (F::Sign, _) if !is_real(&u, scope) => {
                let (slope, resting) = (
                    self.slope(&(u.clone() / of(F::Abs)))?,
                    open().only_where(equal(&self.of(&u), &number(0))),
                );
                Some(Expr::choice(equal(&u, &number(0)), resting, slope))
            }
            (F::Sign | F::Csgn | F::Floor | F::Ceil | F::Trunc | F::Unwind, _) => {
                self.staircase(function, &u)
            }
            (F::Sinc, _) => {
                let elsewhere = (of(F::Cos) - whole.clone()) / u.clone();
                // Two ties at once leave a further derivative open there, where one would make it a kink.
                let at_zero = Condition::And(vec![equal(&u, &number(0)); 2]);
                Some(Expr::choice(at_zero, number(0), elsewhere) * self.slope(&u)?)
            }
            _ if function.is_derived() => self.slope(&by_definition(function, arguments, scope)),
            _ if let Some(inner) = function
                .of_reciprocal()
                .filter(|_| !matches!(function, F::Acot | F::Acoth)) =>
            {
                self.slope(&Expr::call(inner, number(1) / u))
            }
            (F::Abs, _) => {
                let slope = self.slope(&u)?;
                let at_zero = number(0).only_where(equal(&slope, &number(0)));
                Some(Expr::choice(
                    equal(&u, &number(0)),
                    at_zero,
                    chain(function, &u, slope, scope),
                ))
            }
            _ => Some(chain(function, &u, self.slope(&u)?, scope)),
        }
    }
}

/// `expr` with `value` for the variable `name`. No `rootof` in it may bind a variable of `value`.
pub fn at(expr: &Expr, name: &str, value: &Expr) -> Expr {
    match expr {
        _ if !expr.mentions(name) => expr.clone(),
        Expr::Variable(_) => value.clone(),
        _ => expr.map(&mut |child| at(child, name, value)),
    }
}
