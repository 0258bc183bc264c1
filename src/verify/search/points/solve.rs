//! Solves an equation in one unknown, in closed form.
//!
//! The equation must be rational in a single *kernel*: the unknown, or a call or power around it.
//! The roots of its numerator are values for the kernel, which is then undone. Where that leaves a
//! choice, of a period or of a free part, the solutions stay near a starting value. Some may be
//! extraneous.

use std::collections::BTreeMap;

use rug::Integer;

use super::estimate::{enclose, is_negative};
use super::pool::fraction;
use super::simplify::simplified;
use super::terms::Fraction;
use super::{gaussian, multiple};
use crate::model::{Expr, Function};
use crate::verify::search::subjects::size;

/// No claim can have a variable of this name.
pub const UNKNOWN: &str = "?";

const MOST_SOLUTIONS: usize = 6;

/// Functions and their inverses.
const INVERSES: [(Function, Function); 7] = {
    use Function as F;
    [
        (F::Exp, F::Log),
        (F::Sin, F::Asin),
        (F::Cos, F::Acos),
        (F::Tan, F::Atan),
        (F::Sinh, F::Asinh),
        (F::Cosh, F::Acosh),
        (F::Tanh, F::Atanh),
    ]
};

/// `expr` with `value` wherever the variable `name` is free.
pub fn substituted(expr: &Expr, name: &str, value: &Expr) -> Expr {
    match expr {
        Expr::Variable(own) if **own == *name => value.clone(),
        Expr::RootOf { bound, .. } if **bound == *name => expr.clone(),
        _ => expr.map(&mut |part| substituted(part, name, value)),
    }
}

pub struct Solver {
    pub start: Expr,
    pub real_values: bool,
}

impl Solver {
    /// Values of the unknown that make `expr` equal to the constant `level`.
    pub fn solve(&self, expr: &Expr, level: &Expr) -> Vec<Expr> {
        let Some(level) = simplified(level, self.real_values) else {
            return Vec::new();
        };
        let equations = match expr {
            _ if !expr.mentions(UNKNOWN) => None,
            Expr::Variable(_) => return vec![level],
            Expr::Product(factors) if level.is_zero() => {
                Some(factors.iter().map(|f| (f.clone(), level.clone())).collect())
            }
            Expr::Neg(a) | Expr::Quotient(a, _) | Expr::Power(a, _) if level.is_zero() => {
                Some(vec![((**a).clone(), level)])
            }
            _ => self.reduced(expr, level),
        };
        let mut found = Vec::new();
        for (inner, level) in equations.into_iter().flatten() {
            for solution in self.solve(&inner, &level) {
                if !found.contains(&solution) {
                    found.push(solution);
                }
            }
            if found.len() >= MOST_SOLUTIONS {
                break;
            }
        }
        found
    }

    /// Equations for smaller parts of `expr`, any of which solves this one.
    fn reduced(&self, expr: &Expr, level: Expr) -> Option<Vec<(Expr, Expr)>> {
        let numerator = Fraction::of(&(expr.clone() - level.clone()))?.top;
        let mut kernels = numerator.atoms().filter(|atom| atom.mentions(UNKNOWN));
        let kernel = kernels.next()?;
        if kernel == expr {
            return self.undone(kernel, level);
        }
        let values = kernels
            .all(|other| other == kernel)
            .then(|| roots(numerator.coefficients(kernel)))?;
        Some(
            values
                .into_iter()
                .map(|value| (kernel.clone(), value))
                .collect(),
        )
    }

    /// Equations for the operand of a call or power.
    fn undone(&self, kernel: &Expr, level: Expr) -> Option<Vec<(Expr, Expr)>> {
        let log = |z: &Expr| Expr::call(Function::Log, z.clone());
        let constant = |z: &Expr| !z.mentions(UNKNOWN);
        let (inner, values) = match kernel {
            Expr::RootOf {
                polynomial, bound, ..
            } => (
                substituted(polynomial, bound, &level),
                vec![Expr::number(0)],
            ),
            Expr::Power(base, exponent) if constant(base) => {
                let exponent = (**exponent).clone() * simplified(&log(base), self.real_values)?;
                (Expr::call(Function::Exp, exponent), vec![level])
            }
            Expr::Power(base, exponent) if constant(exponent) => {
                let inverse = Expr::number(1) / (**exponent).clone();
                ((**base).clone(), vec![level.pow(inverse)])
            }
            Expr::Call(function, arguments) => match (function, &arguments[..]) {
                (_, [z]) => (z.clone(), self.preimages(*function, z, level)?),
                (Function::Root, [z, n]) if constant(n) => (z.clone(), vec![level.pow(n.clone())]),
                (Function::Log, [z, b]) if constant(b) => (z.clone(), vec![b.clone().pow(level)]),
                (Function::Log, [z, b]) => (log(z) / log(b), vec![level]),
                _ => return None,
            },
            _ => return None,
        };
        Some(
            values
                .into_iter()
                .map(|value| (inner.clone(), value))
                .collect(),
        )
    }

    /// Values of `z` at which `function` is `level`.
    fn preimages(&self, function: Function, z: &Expr, level: Expr) -> Option<Vec<Expr>> {
        use Function as F;
        let (call, one) = (Expr::call, Expr::number(1));
        let at_start = || {
            let value = simplified(&substituted(z, UNKNOWN, &self.start), self.real_values);
            value.filter(|value| enclose(value, false).is_some())
        };
        let kept = |part| {
            at_start()
                .and_then(|z| plain(&call(part, z)))
                .unwrap_or(Expr::number(0))
        };
        let radius = || {
            Some(kept(F::Abs))
                .filter(|r| !r.is_zero())
                .unwrap_or(Expr::number(1))
        };
        let of = |function| self.preimages(function, z, one.clone() / level.clone());
        Some(match function {
            F::Sqrt => vec![level.pow(Expr::number(2))],
            F::Cbrt => vec![level.pow(Expr::number(3))],
            F::Conj => vec![call(F::Conj, level)],
            F::Re => vec![gaussian(level, kept(F::Im))],
            F::Im => vec![gaussian(kept(F::Re), level)],
            F::Abs => {
                let value = level * direction(at_start());
                vec![value.clone(), -value]
            }
            F::Arg => vec![radius() * call(F::Exp, level * Expr::I)],
            F::Sign | F::Csgn => vec![radius() * level],
            F::Floor => vec![level.clone(), level + fraction(1, 2)],
            F::Ceil => vec![level.clone(), level - fraction(1, 2)],
            F::Unwind => vec![gaussian(kept(F::Re), Expr::number(2) * Expr::Pi * level)],
            F::Cot if level.is_zero() => self.preimages(F::Cos, z, level)?,
            F::Coth if level.is_zero() => self.preimages(F::Cosh, z, level)?,
            F::Cot => of(F::Tan)?,
            F::Sec => of(F::Cos)?,
            F::Csc => of(F::Sin)?,
            F::Coth => of(F::Tanh)?,
            F::Sech => of(F::Cosh)?,
            F::Csch => of(F::Sinh)?,
            _ => match INVERSES.iter().find(|pair| pair.0 == function) {
                Some(&(_, inverse)) => periodic(function, call(inverse, level), at_start()),
                None => {
                    let flipped = function.of_reciprocal();
                    let inverse = flipped.unwrap_or(function);
                    let value = call(INVERSES.iter().find(|pair| pair.1 == inverse)?.0, level);
                    vec![if flipped.is_some() {
                        one / value
                    } else {
                        value
                    }]
                }
            },
        })
    }
}

/// Where a periodic function has the same value as at `principal`, next to `start` on either side.
fn periodic(function: Function, principal: Expr, start: Option<Expr>) -> Vec<Expr> {
    use Function as F;
    let half_turn = match function {
        F::Sin | F::Cos | F::Tan => Expr::Pi,
        _ => Expr::Pi * Expr::I,
    };
    let (mirrored, half_turns) = match function {
        F::Sin | F::Sinh => (Some(half_turn.clone() - principal.clone()), 2),
        F::Cos | F::Cosh => (Some(-principal.clone()), 2),
        F::Tan | F::Tanh => (None, 1),
        _ => (None, 2),
    };
    let period = multiple(&half_turns.into(), half_turn);
    let start = start.unwrap_or(Expr::number(0));
    let beside = |value: Expr| {
        let periods = (start.clone() - value.clone()) / period.clone();
        let below = enclose(&periods, false)?.midpoint().floor()?;
        Some([below.clone(), below + 1].map(|k| value.clone() + Expr::number(k) * period.clone()))
    };
    let values = std::iter::once(principal).chain(mirrored);
    values.filter_map(beside).flatten().collect()
}

/// A real constant if it is short, and otherwise a fraction near it.
fn plain(constant: &Expr) -> Option<Expr> {
    let exact = simplified(constant, false)?;
    let complex = exact.any(&|part| *part == Expr::I);
    if size(&exact) <= 8 && !complex {
        return Some(exact);
    }
    let quarters = enclose(&(Expr::number(4) * exact), false)?
        .midpoint()
        .floor()?;
    Some(Expr::number((quarters, 4)))
}

/// A rational point of the unit circle in about the direction of `z`.
fn direction(z: Option<Expr>) -> Expr {
    let ball = z.and_then(|z| enclose(&z, false));
    let (x, y) = ball.map_or((1.0, 0.0), |ball| ball.approximate());
    let (a, b) = match (x.abs(), y.abs()) {
        (x, y) if 3.0 * y <= x => (5, 0),
        (x, y) if 3.0 * x <= y => (0, 5),
        (x, y) if y < x => (4, 3),
        _ => (3, 4),
    };
    let part = |k: i64, sign: f64| fraction(if sign < 0.0 { -k } else { k }, 5);
    gaussian(part(a, x), part(b, y))
}

/// Roots of a Laurent polynomial, given by its coefficients that are not zero.
fn roots(coefficients: BTreeMap<i32, Expr>) -> Vec<Expr> {
    // It is a power of t times a polynomial in t^order.
    let lowest = coefficients.keys().next().copied().unwrap_or(0);
    let gaps = coefficients.keys().map(|&k| k.abs_diff(lowest));
    let order = gaps
        .fold(Integer::new(), |gcd, k| gcd.gcd_u(k))
        .to_u32_wrapping()
        .max(1);
    let terms: Vec<_> = (coefficients.into_iter())
        .map(|(k, coefficient)| (k.abs_diff(lowest) / order, coefficient))
        .collect();
    let powers = match &terms[..] {
        [] | [_] => Vec::new(),
        [(0, b), (1, a)] => vec![-b.clone() / a.clone()],
        [(0, c), (1, b), (2, a)] => {
            let centre = -b.clone() / (Expr::number(2) * a.clone());
            let square = centre.clone() * centre.clone() - c.clone() / a.clone();
            let radius = Expr::call(Function::Sqrt, square);
            vec![centre.clone() + radius.clone(), centre - radius]
        }
        _ => indexed_roots(&terms),
    };
    let others = powers.into_iter().flat_map(|power| radicals(power, order));
    (lowest > 0)
        .then(|| Expr::number(0))
        .into_iter()
        .chain(others)
        .collect()
}

/// The real roots of a small polynomial over the fractions.
fn indexed_roots(terms: &[(u32, Expr)]) -> Vec<Expr> {
    let term = |(k, coefficient): &(u32, Expr)| {
        let coefficient = coefficient.rational_value().filter(|_| *k <= 5)?;
        let power = Expr::Number(coefficient) * Expr::variable("t").pow(Expr::number(*k));
        Fraction::of(&power)?.written()
    };
    let Some(terms) = terms.iter().rev().map(term).collect() else {
        return Vec::new();
    };
    let polynomial = Expr::sum(terms);
    let roots = (1..).map(|index| Expr::RootOf {
        polynomial: polynomial.clone().into(),
        bound: "t".into(),
        index,
    });
    roots
        .take_while(|root| enclose(root, false).is_some())
        .collect()
}

/// The real roots of `power`, if it has any, and one or two others.
fn radicals(power: Expr, order: u32) -> Vec<Expr> {
    let root = |z: Expr| match order {
        2 => Expr::call(Function::Sqrt, z),
        3 => Expr::call(Function::Cbrt, z),
        _ => Expr::Call(Function::Root, [z, Expr::number(order)].into()),
    };
    let turn = Expr::call(
        Function::Exp,
        multiple(&(2, order).into(), Expr::Pi * Expr::I),
    );
    let (first, odd) = (root(power.clone()), order % 2 == 1);
    match order {
        1 => vec![power],
        2 => vec![first.clone(), -first],
        _ if odd && is_negative(&power) => vec![-root(-power.clone()), -root(-power) * turn],
        _ if odd => vec![first.clone(), first * turn],
        _ => vec![first.clone(), -first.clone(), first * turn],
    }
}
