//! Intervals of one variable, with exact ends that are also known roughly.

use rug::{Integer, Rational};

use super::graph::Axis;
use crate::algebra::simplest_between;
use crate::model::{Condition, Expr, Relation};
use crate::verify::prove::bound_on;
use crate::verify::search::points::enclose;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Place {
    pub expr: Expr,
    pub near: Rational,
}

impl Place {
    pub fn of(expr: &Expr) -> Option<Self> {
        let enclosed = || {
            Some(
                enclose(expr, false)
                    .filter(|ball| ball.im().contains_zero())?
                    .bounds()?
                    .0,
            )
        };
        Some(Self {
            near: expr.rational_value().or_else(enclosed)?,
            expr: expr.clone(),
        })
    }
}

impl From<Rational> for Place {
    fn from(near: Rational) -> Self {
        Self {
            expr: Expr::number(&near),
            near,
        }
    }
}

/// An open interval. `None` is infinite.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub low: Option<Place>,
    pub high: Option<Place>,
}

pub fn power_of_ten(exponent: i32) -> Rational {
    let size = Rational::from(Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs())));
    if exponent < 0 { size.recip() } else { size }
}

impl Span {
    pub fn open(low: Option<Place>, high: Option<Place>) -> Self {
        Self { low, high }
    }

    /// The interior of an interval outside which `condition` is false.
    pub fn of(axis: &Axis, condition: &Condition) -> Self {
        let (mut span, x) = (Self::default(), axis.variable());
        let size = Expr::call(crate::model::Function::Abs, x.clone());
        let spelled_out = |part: &Condition| match part {
            Condition::In(value, low, high) => {
                Condition::interval(value, low.as_ref(), high.as_ref())
            }
            Condition::Compare(left, relation @ (Relation::Less | Relation::LessEqual), right)
                if *left == size =>
            {
                Condition::all([
                    Condition::Compare(-right.clone(), *relation, x.clone()),
                    Condition::Compare(x.clone(), *relation, right.clone()),
                ])
            }
            other => other.clone(),
        };
        for part in Condition::all(condition.conjuncts().iter().map(spelled_out)).conjuncts() {
            let Some((relation, Some(end))) =
                bound_on(&axis.name, part).map(|(relation, end)| (relation, Place::of(end)))
            else {
                continue;
            };
            match relation {
                Relation::Less | Relation::LessEqual
                    if span.high.as_ref().is_none_or(|high| end.near < high.near) =>
                {
                    span.high = Some(end)
                }
                Relation::Greater | Relation::GreaterEqual
                    if span.low.as_ref().is_none_or(|low| end.near > low.near) =>
                {
                    span.low = Some(end)
                }
                _ => {}
            }
        }
        span
    }

    pub fn end(&self, upper: bool) -> Option<&Place> {
        if upper {
            self.high.as_ref()
        } else {
            self.low.as_ref()
        }
    }

    pub fn bound(&self, axis: &Axis, upper: bool) -> Option<Condition> {
        let relation = if upper {
            Relation::Less
        } else {
            Relation::Greater
        };
        Some(Condition::Compare(
            axis.variable(),
            relation,
            self.end(upper)?.expr.clone(),
        ))
    }

    /// Whether `x` is inside, and not just by rounding.
    pub fn contains(&self, x: &Rational) -> bool {
        let slack = x.clone().abs() >> 56;
        self.low
            .as_ref()
            .is_none_or(|low| low.near.clone() + &slack < *x)
            && self
                .high
                .as_ref()
                .is_none_or(|high| high.near.clone() - &slack > *x)
    }

    /// A simple fraction well inside.
    pub fn middle(&self) -> Rational {
        let [low, high] =
            [&self.low, &self.high].map(|end| end.as_ref().map(|end| end.near.clone()));
        let margin = match (&low, &high) {
            (Some(low), Some(high)) if low >= high => return low.clone(),
            (Some(low), Some(high)) => (high.clone() - low) / 4,
            (Some(end), _) | (_, Some(end)) => (end.clone().abs() + 1u8) / 4,
            _ => Rational::new(),
        };
        simplest_between(
            low.map(|low| low + &margin).as_ref(),
            high.map(|high| high - &margin).as_ref(),
        )
    }

    /// The parts below `cut` and above it.
    pub fn split(&self, cut: &Rational) -> [Self; 2] {
        let cut = Some(Place::from(cut.clone()));
        [
            Self::open(self.low.clone(), cut.clone()),
            Self::open(cut, self.high.clone()),
        ]
    }

    /// Points at every scale, ascending, none of them simple.
    pub fn grid(&self) -> Vec<Rational> {
        let near = (0..48).map(|k| Rational::from((43 * k + 21, 256)));
        let far = (0..14).map(|k| Rational::from(((2085.0 * 1.4_f64.powi(k)) as i64 | 1, 256)));
        let extreme = [
            -30, -12, -6, -3, -2, 3, 4, 5, 6, 8, 12, 20, 40, 100, 300, 1000,
        ]
        .map(|k| power_of_ten(k) * Rational::from((269, 256)));
        let mut points: Vec<_> = near
            .chain(far)
            .chain(extreme)
            .flat_map(|x| [-x.clone(), x])
            .collect();
        if let (Some(low), Some(high)) = (&self.low, &self.high) {
            let step = Rational::from_f64((high.near.to_f64() - low.near.to_f64()) / 24.0)
                .unwrap_or_default();
            points.extend(
                (0..24).map(|k| step.clone() * Rational::from((16 * k + 7, 16)) + &low.near),
            );
        }
        points.extend(
            [&self.low, &self.high]
                .into_iter()
                .flatten()
                .flat_map(|end| beside(&end.near)),
        );
        points.retain(|x| self.contains(x));
        points.sort();
        points
    }
}

/// Points close to `x` on either side.
pub fn beside(x: &Rational) -> impl Iterator<Item = Rational> {
    let unit = x.clone().abs().max(1.into());
    [6, 14, 40]
        .into_iter()
        .flat_map(move |k| [-1, 1].map(|side| (unit.clone() >> k) * side + x))
}
