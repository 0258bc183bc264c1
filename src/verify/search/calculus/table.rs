//! The sign of a function of one variable, between its marks and on them.

use rug::Rational;

use super::graph::Axis;
use super::marks::Mark;
use super::signs::Signs;
use super::span::{Place, Span, power_of_ten};
use crate::model::Expr;
use crate::verify::prove::Fact;

/// How many functions the proof for one interval may look at.
const STEPS: usize = 120;
const DIGITS: i32 = 7;

impl Mark {
    /// The point itself, or else decimals on either side of it.
    pub fn ends(&self) -> [Place; 2] {
        if let Some(exact) = &self.exact {
            return [0; 2].map(|_| Place {
                expr: exact.clone(),
                near: self.near.clone(),
            });
        }
        let bits = self.near.numer().significant_bits() as i32
            - self.near.denom().significant_bits() as i32;
        let size = self.near.clone().abs();
        let mut guesses =
            (-2..=2).map(|k| (f64::from(bits) * std::f64::consts::LOG10_2) as i32 + k);
        let exponent = guesses.rfind(|&k| power_of_ten(k) <= size).unwrap_or(0);
        let unit = power_of_ten(exponent + 1 - DIGITS);
        // The mark is only known to some 20 digits.
        let slack = Rational::from((1, 1 << 20));
        let count = self.near.clone() / &unit;
        [(count.clone() - &slack).floor(), (count + slack).ceil()].map(|count| {
            let near = count * &unit;
            let expr = match exponent {
                -4..=6 => Expr::number(&near),
                _ => {
                    Expr::Number(near.clone() / power_of_ten(exponent))
                        * Expr::number(10).pow(Expr::number(exponent))
                }
            };
            Place { expr, near }
        })
    }
}

impl Span {
    /// The open intervals that `marks` leave of it.
    pub fn between(&self, marks: &[Mark]) -> Vec<Self> {
        let inner = marks.iter().flat_map(Mark::ends).map(Some);
        let ends: Vec<_> = [self.low.clone()]
            .into_iter()
            .chain(inner)
            .chain([self.high.clone()])
            .collect();
        ends.chunks(2)
            .map(|pair| Self::open(pair[0].clone(), pair[1].clone()))
            .collect()
    }
}

impl Axis {
    /// What can be proved of the sign of `f` on `span` and at its ends.
    pub fn table(&self, f: &Expr, span: &Span) -> Vec<Fact> {
        let Some(marks) = self.marks(std::slice::from_ref(f), span) else {
            return Vec::new();
        };
        let spans = span.between(&marks);
        let mut points: Vec<_> = spans
            .iter()
            .flat_map(|span| [&span.low, &span.high])
            .flatten()
            .collect();
        points.dedup();
        let on_points = points
            .iter()
            .filter_map(|point| self.at_point(f, &point.expr));
        spans
            .iter()
            .filter_map(|span| {
                Signs {
                    axis: self,
                    steps: STEPS,
                }
                .signed(f, span)
            })
            .chain(on_points)
            .collect()
    }
}
