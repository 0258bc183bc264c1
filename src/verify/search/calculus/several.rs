//! The sign of a function of several variables, by its growth in one of them.
//!
//! It starts from a bound of that variable, or from where the function or its slope vanishes. The sign
//! there and that of the slope are then smaller questions.

use std::cmp::Ordering;

use super::facts::positive;
use super::marks::all_levels;
use super::signs::upright;
use crate::algebra::Ball;
use crate::model::{Condition, Expr, Function, Relation, Witness, at, derivative};
use crate::verify::certify::Balls;
use crate::verify::meaning::Evaluator;
use crate::verify::prove::{Fact, Implication, bound_on};
use crate::verify::search::form::Form;
use crate::verify::search::points::truth;

const MOST_BOXES: usize = 4000;

/// Proves a smaller question.
pub type Prover<'p> = &'p mut dyn FnMut(&Implication) -> Option<Fact>;

fn value(f: &Expr, point: &Witness) -> Option<Ball> {
    Evaluator::at(&mut Balls(128), true, point)
        .and_then(|mut at| at.value(f))
        .ok()
}

/// Points at which `goal` has its hypotheses true and its function defined.
fn samples(goal: &Implication, f: &Expr) -> Vec<Witness> {
    let (scope, given, mut rng) = (
        goal.scope(),
        Condition::all(goal.given.clone()),
        fastrand::Rng::with_seed(3),
    );
    let mut number = || {
        let reach = [64, 64, 128, 256, 1024][rng.usize(..5)];
        Expr::number((
            (2 * rng.i32(..).rem_euclid(reach) + 1) * if rng.u8(..3) == 0 { -1 } else { 1 },
            128,
        ))
    };
    let points = (0..1500).map(|_| {
        scope
            .variables
            .iter()
            .map(|v| (v.name.clone(), number()))
            .collect::<Witness>()
    });
    points
        .filter(|point| truth(&given, point, true) == Some(true) && value(f, point).is_some())
        .take(40)
        .collect()
}

/// The sign that `f` has at all `points` at which it is not zero, and `Equal` if there are none.
fn common_sign(f: &Expr, points: &[Witness]) -> Option<Ordering> {
    points.iter().try_fold(Ordering::Equal, |sign, point| {
        let own = value(f, point)?.sign().unwrap_or(Ordering::Equal);
        (own != sign.reverse() || own.is_eq()).then(|| sign.then(own))
    })
}

/// `given`, with the bounds that the domain of `f` sets, and each linear one solved for `x`.
fn hypotheses(given: &[Condition], f: &Expr, x: &str, points: &[Witness]) -> Vec<Condition> {
    let domain = all_levels(f)
        .into_iter()
        .filter_map(|level| match common_sign(&level, points)? {
            Ordering::Less => Some(Condition::Compare(level, Relation::Less, Expr::number(0))),
            _ => Some(Condition::Compare(
                level,
                Relation::Greater,
                Expr::number(0),
            )),
        });
    let solved = |part: Condition| match &part {
        _ if bound_on(x, &part).is_some()
            || !part.operands().iter().any(|operand| operand.mentions(x)) =>
        {
            Some(part)
        }
        Condition::Compare(left, relation, right) if relation.is_ordering() => {
            let (bound, rate) = linear_root(&(left.clone() - right.clone()), x)?;
            let relation = if rate.rational_value()? < 0 {
                relation.mirrored()
            } else {
                *relation
            };
            Some(Condition::Compare(Expr::variable(x), relation, bound))
        }
        _ => None,
    };
    let mut all: Vec<_> = given
        .iter()
        .cloned()
        .chain(domain)
        .filter_map(solved)
        .collect();
    all.retain(|part| {
        part.operands()
            .iter()
            .any(|operand| operand.any(&|own| matches!(own, Expr::Variable(_))))
    });
    all.sort();
    all.dedup();
    all
}

/// The zero and the slope of `f`, if its numerator is linear in `x`.
fn linear_root(f: &Expr, x: &str) -> Option<(Expr, Expr)> {
    let form = Form::of(f, true)?;
    let (poly, mut own) = (
        &form.value.num,
        form.value
            .num
            .variables()
            .filter(|&var| form.name(var).mentions(x)),
    );
    let var = own.next().filter(|&var| {
        form.name(var) == Expr::variable(x) && poly.degree(var) == 1 && own.next().is_none()
    })?;
    let [rest, rate] = [0, 1].map(|power| form.sum(&poly.coefficient(var, power)));
    Some((
        Form::of(&(-rest / rate.clone()), true)?.expr(),
        rate / form.sum(&form.value.den),
    ))
}

/// Values of `x` at which `f` or its slope vanishes, whatever the other variables are.
fn turning_points(f: &Expr, slope: &Expr, x: &str, points: &[Witness]) -> Vec<Expr> {
    let mut guesses: Vec<_> = [0, 1, -1].map(Expr::number).into();
    for (name, _) in points[0].iter().filter(|own| *own.0 != *x) {
        let y = Expr::Variable(name.clone());
        guesses.extend([
            y.clone(),
            -y.clone(),
            Expr::number(1) / y.clone(),
            Expr::call(Function::Log, y.clone()),
            Expr::call(Function::Exp, y),
        ]);
    }
    if let Some(form) = Form::of(slope, true) {
        guesses.extend(
            form.factors()
                .1
                .iter()
                .filter_map(|factor| Some(linear_root(&form.sum(&factor.0), x)?.0)),
        );
    }
    guesses.retain(|guess| {
        [f, slope]
            .iter()
            .any(|g| common_sign(&at(g, x, guess), points) == Some(Ordering::Equal))
    });
    guesses
}

/// The function, and the variable along which it is followed from an anchor.
struct Path<'a> {
    f: &'a Expr,
    slope: &'a Expr,
    x: &'a str,
    anchor: &'a Expr,
    strict: bool,
}

/// The three facts that one side of the anchor takes, the last from the other two.
struct Side {
    start: Implication,
    slope: Implication,
    goal: Implication,
    near: Condition,
}

impl Path<'_> {
    /// `Some(None)` if no point lies on that side, and `None` if the signs do not fit.
    fn side(&self, given: &[Condition], upper: bool) -> Option<Option<Side>> {
        let (x, relation) = (
            self.x,
            if upper {
                Relation::Less
            } else {
                Relation::Greater
            },
        );
        let near = Condition::Compare(Expr::variable(x), relation, self.anchor.clone());
        if samples(
            &positive(
                [given, std::slice::from_ref(&near)].concat(),
                self.f.clone(),
                true,
            ),
            self.f,
        )
        .is_empty()
        {
            return Some(None);
        }
        let is_far = |own: Relation| own.is_ordering() && own.accepts(Ordering::Less) != upper;
        let fixed: Vec<_> = given
            .iter()
            .filter(|part| bound_on(x, part).is_none())
            .cloned()
            .collect();
        let far = given
            .iter()
            .filter(|part| bound_on(x, part).is_some_and(|bound| is_far(bound.0)));
        let between: Vec<_> = fixed.iter().chain(far).chain([&near]).cloned().collect();
        let points = samples(&positive(between.clone(), self.f.clone(), true), self.f);
        let rise = common_sign(self.slope, &points)?;
        let f = upright(self.f.clone(), if upper { rise.reverse() } else { rise });
        let first = at(&f, x, self.anchor);
        let height = common_sign(&first, &points).filter(|sign| sign.is_ge())?;
        let goal = positive(between.clone(), f.clone(), self.strict);
        let rate = derivative(&f, x, &goal.scope());
        let slope = positive(
            between,
            if upper { -rate } else { rate },
            self.strict && height.is_eq(),
        );
        Some(Some(Side {
            start: positive(fixed, first, self.strict && height.is_gt()),
            slope,
            goal,
            near,
        }))
    }

    fn facts(&self, given: &[Condition], prove: Prover) -> Option<Vec<Fact>> {
        let (sides, mut facts) = (
            [self.side(given, false)?, self.side(given, true)?],
            Vec::new(),
        );
        for Side {
            start,
            slope,
            goal,
            near,
        } in sides.into_iter().flatten()
        {
            let (growth, first) = (prove(&slope)?, prove(&start)?);
            facts.push(Fact::by_slope(&goal, self.x, &near, &first, &growth)?);
            let there =
                Condition::Compare(Expr::variable(self.x), Relation::Equal, self.anchor.clone());
            let there = positive(
                [&start.given[..], &[there]].concat(),
                goal.positive()?.0.clone(),
                start.positive()?.1,
            );
            facts.extend(Fact::by_value(&there, self.x, &first));
        }
        Some(facts).filter(|facts| !facts.is_empty())
    }
}

/// The sign of `f` where `given` keeps its variables in a box, if it is clear of 0 there.
pub fn by_balls(f: &Expr, given: &[Condition]) -> Option<Fact> {
    let points = samples(&positive(given.to_vec(), f.clone(), true), f);
    let sign = common_sign(f, &points).filter(|sign| sign.is_ne())?;
    Fact::by_balls(
        &positive(given.to_vec(), upright(f.clone(), sign), true),
        64,
        MOST_BOXES,
    )
}

/// Facts that give the sign of `f` where `given` is true, or none.
pub fn signs(f: &Expr, given: &[Condition], strict: bool, prove: Prover) -> Vec<Fact> {
    let goal = positive(given.to_vec(), f.clone(), strict);
    let (scope, points) = (goal.scope(), samples(&goal, f));
    let mut paths = Vec::new();
    for variable in scope
        .variables
        .iter()
        .filter(|variable| f.mentions(&variable.name) && !points.is_empty())
    {
        let x = &*variable.name;
        let (slope, given) = (derivative(f, x, &scope), hypotheses(given, f, x, &points));
        let bounds = given
            .iter()
            .filter_map(|part| Some(bound_on(x, part)?.1.clone()));
        let cost = Form::of(&slope, true).map_or(usize::MAX, |form| {
            let mixed = form
                .factors()
                .1
                .into_iter()
                .filter(|factor| form.is_transcendental(&factor.0));
            mixed.map(|factor| factor.0.len()).sum()
        });
        let mut anchors = turning_points(f, &slope, x, &points);
        anchors.extend(
            bounds
                .filter(|bound| !anchors.contains(bound))
                .collect::<Vec<_>>(),
        );
        paths.extend(
            anchors
                .into_iter()
                .map(|anchor| (cost, x, slope.clone(), anchor, given.clone())),
        );
    }
    paths.sort_by_key(|path| path.0);
    let mut found = paths.iter().filter_map(|(_, x, slope, anchor, given)| {
        Path {
            f,
            slope,
            x,
            anchor,
            strict,
        }
        .facts(given, prove)
    });
    found.next().unwrap_or_default()
}
