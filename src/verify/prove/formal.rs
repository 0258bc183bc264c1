//! Expressions as rational functions of symbols, with no question asked about the point.
//!
//! Each symbol stands for a function of the variables, and each step is right wherever the
//! expressions given are all defined, on every branch. So sides with the same form are equal.

use std::sync::Arc;

use rug::{Integer, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Generator, I, PI, Proof, Tower, Val};
use crate::algebra::{Poly, Var};
use crate::model::{Claim, Expr, Function, Scope};
use crate::verify::meaning::{Arithmetic, Step, Stop, undecided};

const HIGHEST_POWER: u32 = 1000;
const MOST_TERMS: usize = 20_000;

/// What a generator stands for, other than `i`, `pi` and principal roots.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(Arc<str>),
    /// A call of which nothing is known, but that `sin` is a root of `1 - cos^2`.
    Call(Function, Vec<Val>),
    /// A power of something that may be zero.
    Power(Val, Val),
    Other(Expr),
}

pub struct Formal {
    tower: Tower,
    symbols: FxHashMap<Symbol, Var>,
    real_values: bool,
    /// Angles are split into their terms, and inverse functions are written in logarithms.
    thorough: bool,
    nonzero: FxHashSet<Poly>,
    /// The place in `orders` of each function with a base.
    places: FxHashMap<(Function, Val), usize>,
    /// The denominators of their exponents. Any will do, and a pass that needs a larger one starts again.
    orders: Vec<u32>,
    known: FxHashMap<Expr, Val>,
}

impl Proof {
    /// Proves an equation whose sides have the same form.
    pub fn formally(claim: &Claim, thorough: bool) -> Option<Self> {
        let difference = claim.lhs.clone() - claim.rhs.clone();
        let (_, value) = Formal::of(&difference, claim.scope.real_values, thorough)?;
        (claim.is_equation() && !claim.rewrite && value.is_zero()).then(|| Self::new(claim, false))
    }
}

impl Formal {
    /// The form of `expr`, which equals it wherever it is defined.
    pub fn of(expr: &Expr, real_values: bool, thorough: bool) -> Option<(Self, Val)> {
        let (mut orders, mut divisors) = (Vec::new(), Vec::new());
        if thorough || expr.any(&|part| matches!(part, Expr::Power(_, exponent) if exponent.rational_value().is_none())) {
            gather_divisors(expr, &mut divisors);
        }
        for _ in 0..64 {
            let mut this = Self {
                tower: Tower::new(&Scope::default()).ok()?,
                symbols: FxHashMap::default(),
                real_values,
                thorough,
                nonzero: FxHashSet::default(),
                places: FxHashMap::default(),
                orders,
                known: FxHashMap::default(),
            };
            let value = this.note_nonzero(&divisors).and_then(|()| this.value(expr));
            match value {
                Err(Stop::Restart) => orders = this.orders,
                value => {
                    return value
                        .ok()
                        .filter(|_| !this.tower.spoilt.get())
                        .map(|value| (this, value));
                }
            }
        }
        None
    }

    pub fn tower(&self) -> &Tower {
        &self.tower
    }

    pub fn symbol_of(&self, var: Var) -> Option<&Symbol> {
        self.symbols
            .iter()
            .find(|own| *own.1 == var)
            .map(|own| own.0)
    }

    fn note_nonzero(&mut self, divisors: &[&Expr]) -> Step<()> {
        for divisor in divisors {
            let factors = self.value(divisor)?.num.factor().factors;
            self.nonzero
                .extend(factors.into_iter().map(|factor| factor.0));
        }
        Ok(())
    }

    fn symbol(&mut self, symbol: Symbol) -> Step<Val> {
        let own = Generator::Symbol(Expr::number(self.symbols.len()));
        let var = match (self.symbols.get(&symbol), &symbol) {
            (Some(&var), _) => var,
            (None, Symbol::Call(Function::Sin, angle)) => {
                let cosine = self.symbol(Symbol::Call(Function::Cos, angle.clone()))?.num;
                let lower = vec![&cosine.pow(2) - &Poly::one(), Poly::constant(0)];
                self.tower.intern(Generator::RootOf(lower, 1))?
            }
            (None, _) => self.tower.intern(own)?,
        };
        self.symbols.insert(symbol, var);
        Ok(Val::of(var))
    }

    fn value(&mut self, expr: &Expr) -> Step<Val> {
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let value = match expr {
            _ if let Some(inner) = expr.unrestricted() => self.value(inner)?,
            Expr::Number(number) => self.tower.rational(number),
            Expr::I => self.tower.i(),
            Expr::Pi => self.tower.pi(),
            Expr::E => self.exp(&self.tower.rational(1))?,
            Expr::Variable(name) => self.symbol(Symbol::Variable(name.clone()))?,
            Expr::Neg(inner) => self.value(inner).map(|inner| self.tower.neg(&inner))?,
            Expr::Sum(terms) => self.fold(terms, 0, Tower::add)?,
            Expr::Product(factors) => self.fold(factors, 1, Tower::mul)?,
            Expr::Quotient(top, bottom) => {
                let (top, bottom) = (self.value(top)?, self.value(bottom)?);
                self.tower.div(&top, &bottom)
            }
            Expr::Power(base, exponent) => {
                let (base, exponent) = (self.value(base)?, self.value(exponent)?);
                self.power(&base, &exponent)?
            }
            Expr::Call(function, arguments) if *function != Function::If => {
                let arguments = arguments.iter().map(|argument| self.value(argument));
                let arguments = arguments.collect::<Step<_>>()?;
                self.call(*function, arguments)?
            }
            _ => self.symbol(Symbol::Other(expr.clone()))?,
        };
        self.known.insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn fold(
        &mut self,
        items: &[Expr],
        neutral: i32,
        combine: fn(&Tower, &Val, &Val) -> Val,
    ) -> Step<Val> {
        let start = self.tower.rational(neutral);
        items.iter().try_fold(start, |all, item| {
            let item = self.value(item)?;
            bounded(combine(&self.tower, &all, &item))
        })
    }

    fn call(&mut self, function: Function, arguments: Vec<Val>) -> Step<Val> {
        use Function as F;
        let (z, tower, real_values, thorough) =
            (&arguments[0], &self.tower, self.real_values, self.thorough);
        let turned = tower.times_i(z);
        let mut of = |function, z: &Val| self.call(function, vec![z.clone()]);
        let (value, divisor) = match function {
            F::Log if let [z, base] = &arguments[..] => (of(F::Log, z)?, of(F::Log, base)?),
            _ if arguments.len() > 1 => return self.symbol(Symbol::Call(function, arguments)),
            F::Exp => return self.exp(z),
            F::Sqrt => return self.root(z, &(1, 2).into()),
            F::Cbrt if !real_values => return self.root(z, &(1, 3).into()),
            F::Log => return self.log(z),
            F::Cos => return of(F::Cosh, &turned),
            F::Sin => (of(F::Sinh, &turned)?, self.tower.i()),
            F::Tan | F::Cot | F::Tanh | F::Coth | F::Sec | F::Csc | F::Sech | F::Csch => {
                let circular = function < F::Sinh;
                let (sine, cosine) = match circular {
                    true => (of(F::Sin, z)?, of(F::Cos, z)?),
                    false => (of(F::Sinh, z)?, of(F::Cosh, z)?),
                };
                match function {
                    F::Tan | F::Tanh => (sine, cosine),
                    F::Cot | F::Coth => (cosine, sine),
                    F::Sec | F::Sech => (self.tower.rational(1), cosine),
                    _ => (self.tower.rational(1), sine),
                }
            }
            F::Sinh | F::Cosh => {
                let (up, down) = (self.exp(z)?, self.exp(&self.tower.neg(z))?);
                let sign = if function == F::Cosh { 1 } else { -1 };
                (
                    self.tower.add(&up, &self.tower.scale(&down, sign)),
                    self.tower.rational(2),
                )
            }
            _ if thorough && let Some(value) = self.in_logarithms(function, z)? => {
                return Ok(value);
            }
            _ => return self.symbol(Symbol::Call(function, arguments)),
        };
        Ok(self.tower.div(&value, &divisor))
    }

    /// The definition of an inverse function that may stand in an exponent.
    fn in_logarithms(&mut self, function: Function, z: &Val) -> Step<Option<Val>> {
        use Function as F;
        let (tower, half) = (&self.tower, &Rational::from((1, 2)));
        let [plus, minus, less] = [
            tower.shift(z, 1),
            tower.shift(&tower.neg(z), 1),
            tower.shift(z, -1),
        ];
        let (turned, square) = (tower.times_i(z), tower.shift(&tower.mul(z, z), 1));
        Ok(Some(match function {
            F::Atan | F::Asin => {
                let value = self.call(
                    if function == F::Atan {
                        F::Atanh
                    } else {
                        F::Asinh
                    },
                    vec![turned],
                )?;
                self.tower.div(&value, &self.tower.i())
            }
            F::Atanh => {
                let (plus, minus) = (self.log(&plus)?, self.log(&minus)?);
                self.tower.scale(&self.tower.sub(&plus, &minus), half)
            }
            F::Asinh => self
                .root(&square, half)
                .and_then(|root| self.log(&self.tower.add(z, &root)))?,
            F::Acosh => {
                let (first, second) = (self.root(&plus, half)?, self.root(&less, half)?);
                self.log(&self.tower.add(z, &self.tower.mul(&first, &second)))?
            }
            _ if let Some(inner) = function.of_reciprocal().filter(|_| self.is_nonzero(z)) => {
                self.call(inner, vec![self.tower.inverse(z)])?
            }
            _ => return Ok(None),
        }))
    }

    /// `1 + u` and `1 - u`, if `z` is their product. Their arguments add up to its own, since they
    /// have opposite signs, and one is 0 where the other is `pi`.
    fn halves(&self, z: &Val) -> Option<[Val; 2]> {
        let (tower, square) = (&self.tower, self.tower.shift(&self.tower.neg(z), 1));
        let root = |value: &Val| Some(tower.fraction(value.num.sqrt()?, value.den.sqrt()?));
        let u =
            root(&square).or_else(|| root(&tower.neg(&square)).map(|root| tower.times_i(&root)))?;
        (self.thorough && u.variables().any(|var| var != I))
            .then(|| [tower.neg(&u), u].map(|u| tower.shift(&u, 1)))
    }

    fn is_nonzero(&self, z: &Val) -> bool {
        let is_known = |(factor, _): &(Poly, u32)| {
            let symbol = Val::from(factor)
                .as_generator()
                .and_then(|var| self.symbol_of(var));
            let is_unit = matches!(symbol, Some(Symbol::Call(Function::Exp, _)))
                || [I, PI].map(Poly::variable).contains(factor);
            is_unit || self.nonzero.contains(factor)
        };
        !z.is_zero() && z.num.factor().factors.iter().all(is_known)
    }

    fn log(&mut self, z: &Val) -> Step<Val> {
        if let Some([plus, minus]) = self.halves(z) {
            let (plus, minus) = (self.log(&plus)?, self.log(&minus)?);
            return Ok(self.tower.add(&plus, &minus));
        }
        match z.as_generator().and_then(|var| self.symbol_of(var)) {
            _ if z.is_one() => Ok(self.tower.rational(0)),
            Some(Symbol::Call(Function::Exp, of)) if of[0].as_rational().is_some() => {
                Ok(of[0].clone())
            }
            _ => self.symbol(Symbol::Call(Function::Log, vec![z.clone()])),
        }
    }

    fn power(&mut self, base: &Val, exponent: &Val) -> Step<Val> {
        if let Some(exponent) = exponent.as_rational() {
            return self.root(base, &exponent);
        }
        if !self.is_nonzero(base) {
            return self.symbol(Symbol::Power(base.clone(), exponent.clone()));
        }
        let log = self.log(base)?;
        self.exp(&self.tower.mul(exponent, &log))
    }

    /// `share` as a multiple of one over the order that is used for `function` of `base`.
    fn in_steps(&mut self, function: Function, base: &Val, share: &Rational) -> Step<(i64, u32)> {
        let count = self.places.len();
        let place = *self.places.entry((function, base.clone())).or_insert(count);
        self.orders.resize(self.orders.len().max(place + 1), 1);
        let small = |k: &Integer| k.to_i32().filter(|k| k.unsigned_abs() <= HIGHEST_POWER);
        let order = share.denom().clone().lcm_u(self.orders[place]);
        let (Some(steps), Some(order)) = (small((share.clone() * &order).numer()), small(&order))
        else {
            return undecided("a power is too high");
        };
        let old = std::mem::replace(&mut self.orders[place], order as u32);
        // What was written in the old order would not be seen to be related.
        if old != order as u32 && place < count {
            return Err(Stop::Restart);
        }
        Ok((steps.into(), order as u32))
    }

    /// A principal power. Positive numbers come out of it, prime by prime.
    fn root(&mut self, base: &Val, exponent: &Rational) -> Step<Val> {
        let mut powers = Vec::new();
        if let Some(whole) = exponent.numer().to_i16().filter(|_| exponent.is_integer()) {
            return self.times_power(&self.tower.rational(1), base, whole.into());
        } else if let Some([plus, minus]) = self.halves(base) {
            let (plus, minus) = (self.root(&plus, exponent)?, self.root(&minus, exponent)?);
            return self.times_power(&plus, &minus, 1);
        } else if base.is_zero() {
            powers.push((base.clone(), exponent.clone()));
        } else {
            let [top, bottom] = [&base.num, &base.den].map(|poly| poly.content().abs());
            powers.push((
                self.tower.scale(base, (bottom.clone(), top.clone())),
                exponent.clone(),
            ));
            for (mut rest, sign) in [(top, 1), (bottom, -1)] {
                for prime in (2..256).map(Integer::from) {
                    let count = rest.remove_factor_mut(&prime) as i32;
                    powers.extend((count > 0).then(|| {
                        (
                            self.tower.rational(prime),
                            exponent.clone() * (sign * count),
                        )
                    }));
                }
                powers.push((self.tower.rational(rest), exponent.clone() * sign));
            }
        }
        let mut product = self.tower.rational(1);
        for (base, exponent) in powers.into_iter().filter(|power| !power.0.is_one()) {
            let (steps, order) = self.in_steps(Function::Root, &base, &exponent)?;
            let root = match order {
                _ if order == 1 || base.is_zero() => base,
                2 if base == self.tower.rational(-1) => self.tower.i(),
                _ => self.tower.div(
                    &Val::of(self.tower.intern(Generator::Root(base.clone(), order))?),
                    &Val::from(&base.den),
                ),
            };
            product = self.times_power(&product, &root, steps)?;
        }
        Ok(product)
    }

    /// The product of the exponentials of the terms.
    fn exp(&mut self, exponent: &Val) -> Step<Val> {
        let [real, imaginary] = [0, 1].map(|power| exponent.num.coefficient(I, power));
        let terms = |poly: &Poly| {
            poly.terms()
                .into_iter()
                .map(|term| Poly::from_terms([term]))
                .collect::<Vec<_>>()
        };
        let angles = if self.thorough {
            terms(&imaginary)
        } else {
            vec![imaginary]
        };
        let parts = terms(&real)
            .into_iter()
            .map(|term| (term, false))
            .chain(angles.into_iter().map(|term| (term, true)));
        let mut product = self.tower.rational(1);
        for (term, is_angle) in parts.filter(|part| !part.0.is_zero()) {
            let term = self.tower.fraction(term, exponent.den.clone());
            let share = Rational::from((term.num.content(), term.den.content()));
            let unit = self.tower.scale(&term, share.clone().recip());
            let factor = match unit
                .as_generator()
                .and_then(|var| self.symbol_of(var))
                .cloned()
            {
                Some(Symbol::Call(Function::Log, of)) if !is_angle && of.len() == 1 => {
                    self.root(&of[0], &share)?
                }
                _ if is_angle && unit == self.tower.pi() => {
                    self.root(&self.tower.rational(-1), &share)?
                }
                _ => self.exp_of_multiple(&unit, &share, is_angle)?,
            };
            product = self.times_power(&product, &factor, 1)?;
        }
        Ok(product)
    }

    fn exp_of_multiple(&mut self, unit: &Val, share: &Rational, is_angle: bool) -> Step<Val> {
        let function = if is_angle {
            Function::Cos
        } else {
            Function::Exp
        };
        let (steps, order) = self.in_steps(function, unit, share)?;
        let (step, one) = (
            vec![self.tower.scale(unit, (1, order))],
            self.tower.rational(1),
        );
        let own = self.symbol(Symbol::Call(function, step.clone()))?;
        if !is_angle {
            return self.times_power(&one, &own, steps);
        }
        let sine = self.symbol(Symbol::Call(Function::Sin, step))?;
        let turn = self
            .tower
            .complex(&own, &self.tower.scale(&sine, steps.signum()));
        self.times_power(&one, &turn, steps.abs())
    }

    fn times_power(&self, factor: &Val, base: &Val, exponent: i64) -> Step<Val> {
        let base = if exponent < 0 {
            self.tower.inverse(base)
        } else {
            base.clone()
        };
        (0..exponent.abs()).try_fold(factor.clone(), |product, _| {
            bounded(self.tower.mul(&product, &base))
        })
    }
}

fn bounded(value: Val) -> Step<Val> {
    if value.num.len() + value.den.len() > MOST_TERMS {
        return undecided("a form has too many terms");
    }
    Ok(value)
}

/// The parts that are not zero wherever `expr` is defined, inner ones first.
fn gather_divisors<'e>(expr: &'e Expr, found: &mut Vec<&'e Expr>) {
    if let Some(inner) = expr.unrestricted() {
        return gather_divisors(inner, found);
    }
    if matches!(
        expr,
        Expr::RootOf { .. } | Expr::Test(_) | Expr::Call(Function::If, _)
    ) {
        return;
    }
    expr.children()
        .into_iter()
        .for_each(|child| gather_divisors(child, found));
    match expr {
        Expr::Quotient(_, divisor) => found.push(divisor),
        Expr::Call(Function::Log, arguments) => found.push(&arguments[0]),
        _ => {}
    }
}
