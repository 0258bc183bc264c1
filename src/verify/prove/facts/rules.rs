//! The rules by which facts are proved, beside a decomposition.

use rug::Rational;

use super::{Fact, Implication};
use crate::algebra::Ball;
use crate::model::{Claim, Condition, Expr, Function, Relation, at, derivative};
use crate::verify::certify::Balls;
use crate::verify::meaning::Evaluator;
use crate::verify::prove::Proof;

/// `condition` as `x R bound`, if it compares the variable `x` with something free of it.
pub fn bound_on<'c>(x: &str, condition: &'c Condition) -> Option<(Relation, &'c Expr)> {
    let Condition::Compare(left, relation, right) = condition else {
        return None;
    };
    let readings = [(left, *relation, right), (right, relation.mirrored(), left)];
    let found = readings
        .into_iter()
        .find(|(own, _, bound)| **own == Expr::variable(x) && !bound.mentions(x));
    found.map(|(_, relation, bound)| (relation, bound))
}

fn is_upper(relation: Relation) -> bool {
    matches!(relation, Relation::Less | Relation::LessEqual)
}

fn is_strict(relation: Relation) -> bool {
    matches!(relation, Relation::Less | Relation::Greater)
}

/// Whether `expr` is continuous in `x` on the set where it has a real value.
fn is_continuous(expr: &Expr, x: &str) -> bool {
    use Function as F;
    let own = match expr {
        _ if !expr.mentions(x) => return true,
        Expr::Power(base, exponent) => !(base.mentions(x) && exponent.mentions(x)),
        Expr::Call(F::Acot, _) | Expr::RootOf { .. } | Expr::Test(_) => false,
        Expr::Call(function, arguments) => {
            *function <= F::Acsch && arguments.len() == 1 || *function == F::Abs
        }
        _ => true,
    };
    own && expr
        .children()
        .into_iter()
        .all(|child| is_continuous(child, x))
}

impl Implication {
    /// For `f > 0` or `f >= 0`: that function, and whether it is the former.
    pub fn positive(&self) -> Option<(&Expr, bool)> {
        match &self.then {
            Condition::Compare(
                f,
                relation @ (Relation::Greater | Relation::GreaterEqual),
                zero,
            ) if zero.is_zero() => Some((f, is_strict(*relation))),
            _ => None,
        }
    }

    /// The rewrite of the product of the powers of `factors` into this function, where all are positive.
    pub fn factorisation(&self, factors: &[(Fact, i32)]) -> Option<Claim> {
        let power = |(fact, power): &(Fact, i32)| {
            Some(fact.0.positive()?.0.clone().pow(Expr::number(*power)))
        };
        let product = Expr::product(factors.iter().map(power).collect::<Option<_>>()?);
        let known = self
            .given
            .iter()
            .chain(factors.iter().map(|factor| &factor.0.0.then));
        let whole = Self {
            given: known.cloned().collect(),
            then: self.then.clone(),
        };
        Some(Claim {
            rewrite: true,
            condition: Condition::all(whole.given.clone()),
            ..Claim::equation(whole.scope(), product, self.positive()?.0.clone())
        })
    }
}

impl Fact {
    pub fn implication(&self) -> &Implication {
        &self.0
    }

    fn needs_only(&self, given: &[Condition]) -> bool {
        self.0.given.iter().all(|part| given.contains(part))
    }

    /// By covering the bounds that `goal` gives its variables with at most `boxes` boxes of balls.
    pub fn by_balls(goal: &Implication, bits: u32, mut boxes: usize) -> Option<Self> {
        let names: Vec<_> = goal
            .scope()
            .variables
            .into_iter()
            .map(|variable| variable.name)
            .collect();
        let end = |name: &str, upper: bool| {
            let bounds = goal.given.iter().filter_map(|part| bound_on(name, part));
            let mut bounds =
                bounds.filter(|bound| bound.0.is_ordering() && is_upper(bound.0) == upper);
            let (low, high) = bounds.find_map(|bound| {
                Evaluator::at(&mut Balls(bits), true, &Vec::new())
                    .ok()?
                    .value(bound.1)
                    .ok()?
                    .bounds()
            })?;
            Some(if upper { high } else { low })
        };
        let whole = names
            .iter()
            .map(|name| Some([end(name, false)?, end(name, true)?]));
        let (mut open, condition) = (
            vec![whole.collect::<Option<Vec<[Rational; 2]>>>()?],
            goal.as_condition(),
        );
        while let Some(mut sides) = open.pop() {
            boxes = boxes.checked_sub(1)?;
            let variables = names
                .iter()
                .cloned()
                .zip(sides.iter().map(|[low, high]| Ball::hull(low, high, bits)));
            let mut at = Evaluator {
                field: &mut Balls(bits),
                real_values: true,
                variables: variables.collect(),
                known: None,
            };
            match at.truth(&condition) {
                Ok(truth) => truth.then_some(())?,
                Err(_) => {
                    let widest =
                        (0..sides.len()).max_by_key(|&k| sides[k][1].clone() - &sides[k][0])?;
                    let (middle, mut other) = (
                        (sides[widest][0].clone() + &sides[widest][1]) / 2u8,
                        sides.clone(),
                    );
                    (sides[widest][1], other[widest][0]) = (middle.clone(), middle);
                    open.extend([sides, other]);
                }
            }
        }
        Some(Self(goal.clone()))
    }

    /// By the mean value theorem. `goal` keeps `x` in an interval, and `near` is one of its bounds. The
    /// function is at least 0 there, by `start`, and it grows from there on, by `slope`.
    pub fn by_slope(
        goal: &Implication,
        x: &str,
        near: &Condition,
        start: &Self,
        slope: &Self,
    ) -> Option<Self> {
        let ((f, strict), (side, anchor)) = (goal.positive()?, bound_on(x, near)?);
        let mentions =
            |part: &&Condition| part.operands().iter().any(|operand| operand.mentions(x));
        let is_far = |part: &&Condition| {
            bound_on(x, part)
                .is_some_and(|far| far.0.is_ordering() && is_upper(far.0) != is_upper(side))
        };
        let fixed: Vec<_> = goal
            .given
            .iter()
            .filter(|part| !mentions(part))
            .cloned()
            .collect();
        // These are true at every point between the anchor and a point of `goal`.
        let beyond = Condition::Compare(
            Expr::variable(x),
            if is_upper(side) {
                Relation::Less
            } else {
                Relation::Greater
            },
            anchor.clone(),
        );
        let between: Vec<_> = fixed
            .iter()
            .chain(goal.given.iter().filter(is_far))
            .chain([&beyond])
            .cloned()
            .collect();
        let rate = derivative(f, x, &goal.scope());
        let ((first, starts_above), (growth, grows)) = (start.0.positive()?, slope.0.positive()?);
        let follows = side.is_ordering()
            && goal.given.contains(near)
            && is_continuous(f, x)
            && start.needs_only(&fixed)
            && *first == at(f, x, anchor)
            && slope.needs_only(&between)
            && *growth == if is_upper(side) { -rate } else { rate }
            && (!strict || starts_above || grows && is_strict(side));
        follows.then(|| Self(goal.clone()))
    }

    /// From the facts where `x` is below a fraction `cut`, equal to it, and above it.
    pub fn by_cases(
        goal: &Implication,
        x: &str,
        cut: &Rational,
        cases: [&Self; 3],
    ) -> Option<Self> {
        let covers = |(case, relation): (&Self, _)| {
            let side = Condition::Compare(Expr::variable(x), relation, Expr::number(cut));
            case.0.then == goal.then && case.needs_only(&[&goal.given[..], &[side]].concat())
        };
        cases
            .into_iter()
            .zip([Relation::Less, Relation::Equal, Relation::Greater])
            .all(covers)
            .then(|| Self(goal.clone()))
    }

    /// From the signs of factors, and a proof of the [factorisation](Implication::factorisation).
    pub fn by_factors(goal: &Implication, factors: &[(Self, i32)], proof: &Proof) -> Option<Self> {
        let strict = goal.positive()?.1;
        let fits = |(fact, power): &(Self, i32)| {
            fact.needs_only(&goal.given)
                && fact
                    .0
                    .positive()
                    .is_some_and(|own| own.1 || !strict && *power > 0)
        };
        (factors.iter().all(fits) && *proof.claim() == goal.factorisation(factors)?)
            .then(|| Self(goal.clone()))
    }

    /// Where `goal` gives `x` a value, from its conclusion at that value.
    pub fn by_value(goal: &Implication, x: &str, at_value: &Self) -> Option<Self> {
        let (_, value) = goal
            .given
            .iter()
            .filter_map(|part| bound_on(x, part))
            .find(|bound| bound.0 == Relation::Equal)?;
        let captures = |operand: &&Expr| {
            operand.any(&|part| matches!(part, Expr::RootOf { .. }) && part.mentions(x))
        };
        let follows = !goal.then.operands().iter().any(captures)
            && at_value.0.then == goal.then.map(&mut |operand| at(operand, x, value))
            && at_value.needs_only(&goal.given);
        follows.then(|| Self(goal.clone()))
    }
}
