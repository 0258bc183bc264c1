//! Guesses where a function of one variable is zero, or has a pole, a kink or an end of its domain.

use std::cmp::Ordering;

use rug::Rational;

use super::constants::recognise;
use super::graph::Axis;
use super::span::{Place, Span, beside};
use crate::algebra::{Point, Poly};
use crate::model::{Expr, Function};
use crate::polynomial::write::Writer;
use crate::verify::search::form::Form;

const MOST_MARKS: usize = 40;
/// How many of a function's dips towards zero are looked into.
const MOST_DIPS: usize = 12;

/// A point of the line.
#[derive(Clone)]
pub struct Mark {
    pub near: Rational,
    pub exact: Option<Expr>,
}

/// The functions at whose zeros the outermost operation of `expr` is not smooth.
pub fn singular_levels(expr: &Expr) -> Vec<Expr> {
    use Function as F;
    let (function, u) = match expr {
        Expr::Quotient(_, divisor) => return vec![(**divisor).clone()],
        Expr::Power(_, k) if k.rational_value().is_some_and(|k| k.is_integer() && k >= 0) => {
            return Vec::new();
        }
        Expr::Power(base, _) => return vec![(**base).clone()],
        Expr::Test(condition) => {
            return condition
                .comparisons()
                .into_iter()
                .map(|(left, right)| left - right)
                .collect();
        }
        Expr::Call(function, arguments) => (*function, arguments),
        _ => return Vec::new(),
    };
    let (first, one) = (u[0].clone(), Expr::number(1));
    let at_integers = |x: Expr| Expr::call(F::Sin, Expr::Pi * x);
    match function {
        F::Tan | F::Sec => vec![Expr::call(F::Cos, first)],
        F::Cot | F::Csc => vec![Expr::call(F::Sin, first)],
        F::Asin | F::Acos | F::Acosh | F::Atanh => vec![first.clone() - one.clone(), first + one],
        F::Asec | F::Acsc | F::Acoth | F::Asech => {
            vec![first.clone(), first.clone() - one.clone(), first + one]
        }
        F::Exp
        | F::Sin
        | F::Cos
        | F::Sinh
        | F::Cosh
        | F::Tanh
        | F::Sech
        | F::Atan
        | F::Asinh
        | F::If
        | F::Re
        | F::Im
        | F::Conj => Vec::new(),
        F::Floor | F::Ceil => vec![at_integers(first)],
        F::Mod => vec![at_integers(first / u[1].clone())],
        F::Max | F::Min => (0..u.len())
            .flat_map(|k| (0..k).map(move |j| u[j].clone() - u[k].clone()))
            .take(10)
            .collect(),
        F::Log if u.len() == 2 => vec![first, u[1].clone(), u[1].clone() - one],
        _ => u.to_vec(),
    }
}

/// Those of all parts of `expr`, inner ones first.
pub fn all_levels(expr: &Expr) -> Vec<Expr> {
    let (mut found, expr) = (Vec::new(), expr.unrestricted().unwrap_or(expr));
    let inner = expr
        .children()
        .into_iter()
        .filter(|_| !matches!(expr, Expr::RootOf { .. }));
    for level in inner.flat_map(all_levels).chain(singular_levels(expr)) {
        if !found.contains(&level) {
            found.push(level);
        }
    }
    found
}

impl Axis {
    /// The marks of all `functions` inside `span`, ascending, unless there are too many.
    pub fn marks(&self, functions: &[Expr], span: &Span) -> Option<Vec<Mark>> {
        let (mut marks, mut seen) = (Vec::<Mark>::new(), Vec::new());
        let levels = functions
            .iter()
            .flat_map(|f| all_levels(f).into_iter().chain([f.clone()]));
        for level in levels.filter(|level| level.mentions(&self.name)) {
            let form = Form::of(&level, self.real_values)?;
            for (factor, _) in form.factors().1.iter().filter(|factor| factor.1 > 0) {
                let f = form.sum(factor);
                if !f.mentions(&self.name)
                    || matches!(f, Expr::Call(Function::Exp, _))
                    || seen.contains(&f)
                {
                    continue;
                }
                let zeros = self
                    .polynomial_zeros(&form, factor)
                    .or_else(|| self.zeros(&f, span, &marks))?;
                for zero in zeros.into_iter().filter(|zero| span.contains(&zero.near)) {
                    let is_same = |other: &&mut Mark| {
                        (other.near.clone() - &zero.near).abs() << 56 <= zero.near.clone().abs()
                    };
                    match marks.iter_mut().find(is_same) {
                        Some(other) => other.exact = other.exact.take().or(zero.exact),
                        None => marks.push(zero),
                    }
                }
                seen.push(f);
            }
        }
        marks.sort_by(|a, b| a.near.cmp(&b.near));
        (marks.len() <= MOST_MARKS).then_some(marks)
    }

    /// For an irreducible in the variable with whole coefficients, or a linear one.
    fn polynomial_zeros(&self, form: &Form, poly: &Poly) -> Option<Vec<Mark>> {
        let var = poly
            .variables()
            .find(|&var| form.name(var) == self.variable())?;
        let mark = |expr: Expr| {
            Place::of(&expr).map(|place| Mark {
                near: place.near,
                exact: Some(place.expr),
            })
        };
        if poly.variables().any(|other| other != var) {
            let is_linear = poly.degree(var) == 1
                && poly
                    .variables()
                    .all(|other| other == var || !form.varies(other));
            let root = || {
                Form::of(
                    &(form.sum(&-&poly.coefficient(var, 0)) / form.sum(&poly.coefficient(var, 1))),
                    false,
                )
            };
            return is_linear.then(|| {
                root()
                    .and_then(|root| mark(root.expr()))
                    .into_iter()
                    .collect()
            });
        }
        let (writer, count) = (
            Writer {
                name: &|var| form.name(var),
            },
            Point::default().roots(poly, var)?.len(),
        );
        let root = |index| {
            let root = writer.root(poly, var, index, &[self.variable()]);
            root.rational_value().map_or(root, Expr::Number)
        };
        (1..=count).map(root).map(mark).collect()
    }

    /// For a function that is smooth between the marks that are `known`.
    fn zeros(&self, f: &Expr, span: &Span, known: &[Mark]) -> Option<Vec<Mark>> {
        let mut points = span.grid();
        points.extend(
            known
                .iter()
                .flat_map(|mark| beside(&mark.near))
                .filter(|x| span.contains(x)),
        );
        points.sort();
        let mut samples: Vec<_> = points
            .into_iter()
            .filter_map(|x| Some((self.side(f, &x)?, x)))
            .collect();
        let is_smooth = |pair: &&[(Ordering, Rational)]| {
            !known
                .iter()
                .any(|mark| pair[0].1 < mark.near && mark.near < pair[1].1)
        };
        let changes = |samples: &[(Ordering, Rational)]| {
            samples
                .windows(2)
                .filter(is_smooth)
                .filter(|pair| pair[0].0 != pair[1].0)
                .map(|pair| [pair[0].1.clone(), pair[1].1.clone()])
                .collect::<Vec<_>>()
        };
        // Changes of sign far out, one after the other, are those of a wave.
        let far = changes(&samples)
            .iter()
            .filter(|pair| pair[0].clone().abs() > 500)
            .count();
        if far > 5 || changes(&samples).len() > MOST_MARKS {
            return None;
        }
        let (slope, mut zeros) = (self.slope(f), Vec::new());
        let slopes: Vec<_> = samples.iter().map(|(_, x)| self.side(&slope, x)).collect();
        let is_dip = |&k: &usize| {
            let sign = samples[k].0;
            is_smooth(&&samples[k..k + 2])
                && samples[k + 1].0 == sign
                && slopes[k] == Some(sign.reverse())
                && slopes[k + 1] == Some(sign)
        };
        let mut dips: Vec<_> = (0..samples.len().saturating_sub(1))
            .filter(is_dip)
            .collect();
        dips.sort_by_key(|&k| samples[k].1.clone().abs());
        let bottoms = dips
            .iter()
            .take(MOST_DIPS)
            .map(|&k| self.narrow(&slope, samples[k].1.clone(), samples[k + 1].1.clone()));
        for [low, high] in bottoms.collect::<Vec<_>>() {
            match self.exact_zero(f, &low, &high) {
                Some(zero) => zeros.push(zero),
                None => samples.extend(self.side(f, &low).map(|sign| (sign, low))),
            }
        }
        samples.sort_by(|a, b| a.1.cmp(&b.1));
        for [low, high] in changes(&samples) {
            let [low, high] = self.narrow(f, low, high);
            zeros.push(self.exact_zero(f, &low, &high).unwrap_or(Mark {
                near: low,
                exact: None,
            }));
        }
        (zeros
            .iter()
            .filter(|zero| zero.near.clone().abs() > 6)
            .count()
            < MOST_DIPS - 3
            || span.low.is_some() && span.high.is_some())
        .then_some(zeros)
    }

    fn exact_zero(&self, f: &Expr, low: &Rational, high: &Rational) -> Option<Mark> {
        let exact =
            recognise(low, high).find(|guess| self.sign(f, guess) == Some(Ordering::Equal))?;
        Some(Mark {
            near: Place::of(&exact)?.near,
            exact: Some(exact),
        })
    }
}
