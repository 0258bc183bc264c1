//! Derivatives by the rules of calculus.
//!
//! The rules come from the logarithmic definitions of the functions, so on a cut they give the slope
//! of the side to which the value adheres. A derivative is undefined where the function is, and at
//! its branch points, kinks and steps: mostly by a division, and otherwise by a condition. Where the
//! rules cannot tell, the result is a `diff` without a variable, which no evaluation decides.

use std::sync::Arc;

use super::definitions::{by_definition, realness};
use super::{Condition, Expr, Function, Relation, Scope, is_real, is_total};

/// The derivative of `expr` by the variable `by`.
pub fn derivative(expr: &Expr, by: &str, scope: &Scope) -> Expr {
    let mut rules = Rules {
        by,
        scope,
        domain: Vec::new(),
    };
    let slope = rules.slope(expr);
    // The rules keep the complex domain of whatever varies.
    if scope.real_values || slope.is_none() {
        rules.keep_domain(expr);
    }
    slope
        .unwrap_or(number(0))
        .only_where(Condition::all(rules.domain))
}

fn number(value: i32) -> Expr {
    Expr::number(value)
}

fn equal(a: &Expr, b: &Expr) -> Condition {
    Condition::Compare(a.clone(), Relation::Equal, b.clone())
}

fn square(expr: Expr) -> Expr {
    expr.pow(number(2))
}

/// Whether `condition` may ask for more than that values are defined, real or unequal.
fn has_ends(condition: &Condition) -> bool {
    condition.conjuncts().iter().any(|part| match part {
        Condition::Compare(left, relation, right) => {
            *relation != Relation::NotEqual && left != right
        }
        other => !matches!(other, Condition::In(_, None, None)),
    })
}

/// The sum of the terms that there are.
fn total(terms: impl IntoIterator<Item = Option<Expr>>) -> Option<Expr> {
    terms.into_iter().flatten().reduce(|sum, term| sum + term)
}

struct Rules<'a> {
    by: &'a str,
    scope: &'a Scope,
    /// What has to be true besides for the derivative to be defined.
    domain: Vec<Condition>,
}

impl Rules<'_> {
    fn require(&mut self, condition: Condition) {
        if !self.domain.contains(&condition) {
            self.domain.push(condition);
        }
    }

    fn require_unequal(&mut self, left: Expr, right: Expr) {
        self.require(Condition::Compare(left, Relation::NotEqual, right));
    }

    fn keep_domain(&mut self, expr: &Expr) {
        if !is_total(expr) {
            self.require(equal(expr, expr));
        }
    }

    /// `None` stands for 0. Anything else is undefined wherever `expr` has no complex value.
    fn slope(&mut self, expr: &Expr) -> Option<Expr> {
        match expr {
            _ if !expr.mentions(self.by) => None,
            Expr::Call(Function::If, arguments)
                if let (Expr::Test(domain), Some(inner)) = (&arguments[0], expr.unrestricted())
                    && !has_ends(domain) =>
            {
                self.require((**domain).clone());
                self.slope(inner).or_else(|| {
                    self.keep_domain(inner);
                    None
                })
            }
            Expr::Number(_) | Expr::I | Expr::Pi | Expr::E => None,
            Expr::Variable(_) => Some(number(1)),
            Expr::Neg(inner) => Some(-self.slope(inner)?),
            Expr::Sum(terms) => {
                let mut slope = |term| {
                    self.slope(term).or_else(|| {
                        self.keep_domain(term);
                        None
                    })
                };
                total(terms.iter().map(&mut slope))
            }
            Expr::Product(factors) => total((0..factors.len()).map(|k| {
                let mut factors = factors.to_vec();
                factors[k] = self.slope(&factors[k])?;
                factors
                    .into_iter()
                    .reduce(|product, factor| product * factor)
            })),
            Expr::Quotient(top, bottom) => {
                let above = self.slope(top).map(|slope| slope / (**bottom).clone());
                let below = self
                    .slope(bottom)
                    .map(|slope| -((**top).clone() * slope / square((**bottom).clone())));
                total([above, below])
            }
            Expr::Power(base, exponent) => self.power(expr, base, exponent),
            Expr::Call(function, arguments) => self.call(expr, *function, arguments),
            Expr::Test(condition) => Some(self.choice(condition, [&number(1), &number(0)])),
            Expr::RootOf {
                polynomial, bound, ..
            } => {
                let [along, across] = [self.by, bound]
                    .map(|by| at(&derivative(polynomial, by, self.scope), bound, expr));
                self.keep_domain(expr);
                Some(-(along / across))
            }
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
            return (k != 0)
                .then(|| self.slope(base))?
                .map(|slope| Expr::Number(k) * lower * slope);
        }
        let log = if *base == Expr::E {
            number(1)
        } else {
            Expr::call(Function::Log, base.clone())
        };
        let by_base = self
            .slope(base)
            .map(|slope| exponent.clone() * slope / base.clone());
        Some(whole.clone() * total([by_base, self.slope(exponent).map(|slope| slope * log)])?)
    }

    fn call(&mut self, whole: &Expr, function: Function, arguments: &Arc<[Expr]>) -> Option<Expr> {
        use Function as F;
        let (u, scope) = (arguments[0].clone(), self.scope);
        let of = |function| Expr::call(function, u.clone());
        match (function, &arguments[1..]) {
            (F::Diff, []) => Some(whole.clone()),
            (F::Diff, _) => self.slope(&whole.expanded(scope)),
            (F::If, [first, second]) if let Expr::Test(condition) = &u => {
                Some(self.choice(condition, [first, second]))
            }
            (F::Max | F::Min, [second, others @ ..]) => {
                let rest = if others.is_empty() {
                    second.clone()
                } else {
                    Expr::Call(function, arguments[1..].into())
                };
                let wins = if function == F::Max {
                    Relation::Greater
                } else {
                    Relation::Less
                };
                let [first, second] = [&u, &rest].map(|branch| derivative(branch, self.by, scope));
                let smooth = Condition::all([equal(&u, &rest), equal(&first, &second)]);
                let second = second.only_where(Condition::any([
                    Condition::Compare(rest.clone(), wins, u.clone()),
                    smooth,
                ]));
                Some(Expr::choice(
                    Condition::Compare(u, wins, rest),
                    first,
                    second,
                ))
            }
            (F::Mod, [divisor]) => {
                self.require_unequal(whole.clone(), number(0));
                let count = Expr::call(F::Floor, u.clone() / divisor.clone());
                total([
                    self.slope(&u),
                    self.slope(divisor).map(|slope| -(slope * count)),
                ])
            }
            (F::Root, [order]) => self.power(whole, &u, &(number(1) / order.clone())),
            (F::Cbrt, _) => self.power(whole, &u, &Expr::number((1, 3))),
            (F::Log, [base]) => self.slope(&(of(F::Log) / Expr::call(F::Log, base.clone()))),
            (F::Atan2, [x]) => {
                self.require(Condition::all([realness(&u, scope), realness(x, scope)]));
                let turning = total([
                    self.slope(&u).map(|slope| x.clone() * slope),
                    self.slope(x).map(|slope| -(u.clone() * slope)),
                ]);
                Some(turning? / (square(x.clone()) + square(u)))
            }
            (F::Sinc, _) => {
                let elsewhere = (of(F::Cos) - whole.clone()) / u.clone();
                Some(Expr::choice(equal(&u, &number(0)), number(0), elsewhere) * self.slope(&u)?)
            }
            _ if function.is_derived() => self.slope(&by_definition(function, arguments, scope)),
            _ if let Some(inner) = function.of_reciprocal() => {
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
            (F::Sign, _) if !is_real(&u, scope) => self.slope(&(u.clone() / of(F::Abs))),
            (F::Sign | F::Csgn | F::Floor | F::Ceil | F::Unwind, _) if self.is_level(&u) => {
                self.slope(&u)
            }
            (F::Sign | F::Csgn | F::Floor | F::Ceil | F::Unwind, _) => {
                self.between_steps(function, &u);
                None
            }
            _ => Some(chain(function, &u, self.slope(&u)?, scope)),
        }
    }

    /// Whether `expr` is constant between its steps.
    fn is_level(&self, expr: &Expr) -> bool {
        Rules {
            domain: Vec::new(),
            ..*self
        }
        .slope(expr)
        .is_none()
    }

    /// The slope of the chosen branch. Where a comparison is a tie, there is a slope if the branches
    /// touch, and none if the tie is passed through. Otherwise the choice may or may not change there.
    fn choice(&mut self, condition: &Condition, branches: [&Expr; 2]) -> Expr {
        let [first, second] = branches.map(|branch| derivative(branch, self.by, self.scope));
        let touch = Condition::all([equal(branches[0], branches[1]), equal(&first, &second)]);
        let mut slope = Expr::choice(condition.clone(), first, second);
        for (left, right) in condition
            .comparisons()
            .into_iter()
            .filter(|(left, right)| left != right)
        {
            let gap = left.clone() - right.clone();
            let rate = derivative(&gap, self.by, self.scope);
            let is_step = |part: &Expr| {
                matches!(part, Expr::Call(f, _) if f.has_cut() && !f.is_analytic())
                    && part.mentions(self.by)
            };
            if gap.any(&is_step) {
                slope = slope.only_where(Condition::any([!equal(&gap, &gap), equal(&rate, &rate)]));
            }
            if !self.is_level(&gap) {
                let open = Expr::call(Function::Diff, gap).only_where(equal(&rate, &number(0)));
                slope = Expr::choice(
                    Condition::all([equal(&left, &right), !touch.clone()]),
                    open,
                    slope,
                );
            }
        }
        slope
    }

    /// Keeps `u` off the steps of a function that is otherwise constant.
    fn between_steps(&mut self, function: Function, u: &Expr) {
        use Function as F;
        let (of, real) = (
            |function, inner: &Expr| Expr::call(function, inner.clone()),
            is_real(u, self.scope),
        );
        let (re, im) = (if real { u.clone() } else { of(F::Re, u) }, of(F::Im, u));
        match function {
            F::Sign | F::Csgn => self.require_unequal(re, number(0)),
            F::Unwind => self.require_unequal(of(F::Cos, &im), number(-1)),
            _ => self.require_unequal(of(F::Floor, &re), re),
        }
        // A value that stays on the real line does not leave the step that lies along it.
        let slope = derivative(u, self.by, self.scope);
        if matches!(function, F::Floor | F::Ceil) && !real {
            let along = Condition::all([u, &slope].map(|value| realness(value, self.scope)));
            self.require(Condition::any([
                Condition::Compare(of(F::Floor, &im), Relation::NotEqual, im),
                along,
            ]));
        }
        self.keep_domain(&slope);
    }
}

/// The slope of a smooth function of `u`, from that of `u`.
fn chain(function: Function, u: &Expr, slope: Expr, scope: &Scope) -> Expr {
    use Function as F;
    let (of, one) = (|function| Expr::call(function, u.clone()), number(1));
    let root = |radicand| Expr::call(F::Sqrt, radicand);
    match function {
        F::Sqrt => slope / (number(2) * of(F::Sqrt)),
        F::Log => slope / u.clone(),
        F::Exp => of(F::Exp) * slope,
        F::Sin => of(F::Cos) * slope,
        F::Cos => -(of(F::Sin) * slope),
        F::Tan => slope / square(of(F::Cos)),
        F::Cot => -(slope / square(of(F::Sin))),
        F::Sec => of(F::Sec) * of(F::Tan) * slope,
        F::Csc => -(of(F::Csc) * of(F::Cot) * slope),
        F::Sinh => of(F::Cosh) * slope,
        F::Cosh => of(F::Sinh) * slope,
        F::Tanh => slope / square(of(F::Cosh)),
        F::Coth => -(slope / square(of(F::Sinh))),
        F::Sech => -(of(F::Sech) * of(F::Tanh) * slope),
        F::Csch => -(of(F::Csch) * of(F::Coth) * slope),
        F::Asin => slope / root(one - square(u.clone())),
        F::Acos => -(slope / root(one - square(u.clone()))),
        F::Atan => slope / (one + square(u.clone())),
        F::Asinh => slope / root(one + square(u.clone())),
        F::Acosh => slope / (root(u.clone() - one.clone()) * root(u.clone() + one)),
        F::Atanh => slope / (one - square(u.clone())),
        F::Re | F::Im | F::Conj => Expr::call(function, slope),
        F::Abs if is_real(u, scope) => of(F::Abs) / u.clone() * slope,
        F::Abs => of(F::Abs) * Expr::call(F::Re, slope / u.clone()),
        F::Arg => Expr::call(F::Im, slope / u.clone()),
        _ => unreachable!("{} has a rule of its own", function.name()),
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
