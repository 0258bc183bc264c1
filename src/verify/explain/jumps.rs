//! Where an antiderivative jumps although its integrand is continuous.
//!
//! This is numerical, and only gives a warning. Each point at which a part of the antiderivative is
//! singular is looked at from both sides, for a few values of the other variables.

use rug::Rational;

use crate::algebra::Ball;
use crate::model::{Claim, Condition, Expr, Function, Jump, Kind, Relation, Witness, at, is_real};
use crate::verify::certify::Status;
use crate::verify::search::calculus::{Axis, Mark, Span, all_levels, recognise};
use crate::verify::search::form::Form;
use crate::verify::search::points::{Candidates, multiple, status, truth};
use crate::verify::search::subjects::{compare, nodes, replaced};

const BITS: u32 = 512;
/// How many sets of values of the other variables are tried.
const TRIALS: usize = 6;

/// The antiderivative along its variable, with values for the others.
struct Trial<'a> {
    claim: &'a Claim,
    axis: Axis,
    others: Witness,
    /// The part of the line that was looked at.
    span: Span,
    /// Each singular point, with the jump if there is one.
    points: Vec<(Mark, Option<Ball>)>,
}

fn is_small(ball: &Ball, bound: f64) -> bool {
    let (re, im) = ball.approximate();
    re.hypot(im) < bound
}

/// For the claim `diff(F, x) = f`, as it is written.
pub fn jumps(claim: &Claim) -> Option<Vec<Jump>> {
    let Expr::Call(Function::Diff, arguments) = &claim.lhs else {
        return None;
    };
    let x =
        claim.scope.variables.iter().find(|own| {
            Expr::Variable(own.name.clone()) == arguments[1] && own.kind == Kind::Real
        })?;
    let plain = Claim {
        lhs: arguments[0].clone(),
        ..claim.clone()
    }
    .basic()?;
    let (axis, levels) = (
        Axis {
            name: x.name.clone(),
            real_values: claim.scope.real_values,
        },
        levels(&plain),
    );
    let pool = Candidates::new(&plain);
    let is_defined = |point: &Witness| {
        matches!(
            status(&plain, &Condition::TRUE, point),
            Some(Status::Close | Status::Differs)
        )
    };
    let points = pool
        .random()
        .take(400)
        .chain(pool.simplest().take(400))
        .filter(is_defined);
    let count = if plain.scope.variables.len() > 1 {
        TRIALS
    } else {
        1
    };
    let others = points
        .take(count)
        .map(|point| point.into_iter().filter(|own| own.0 != x.name).collect());
    let trials: Vec<_> = others
        .filter_map(|others| Trial::new(&plain, axis.clone(), others, &levels))
        .filter(|trial| trial.jumps().next().is_some())
        .collect();
    let (first, mut found) = (trials.first()?, Vec::<(Jump, Vec<usize>)>::new());
    for (k, size) in first.jumps() {
        if found.iter().all(|own| !own.1.contains(&k)) {
            let mut alike: Vec<_> = first
                .jumps()
                .filter(|other| is_small(&(other.1 - size), 1e-6))
                .map(|other| other.0)
                .collect();
            let (place, is_alike) = first.place(&mut alike, &levels);
            let size = first
                .sizes(k, size)
                .into_iter()
                .find(|size| is_alike && trials.iter().all(|trial| trial.has_size(&place, size)));
            found.push((Jump { place, size }, alike));
        }
    }
    Some(found.into_iter().map(|own| own.0).take(4).collect())
}

/// The real functions at whose zeros the antiderivative may jump.
fn levels(claim: &Claim) -> Vec<Expr> {
    let mut levels = all_levels(&claim.lhs);
    let crossing = levels
        .iter()
        .filter(|level| !is_real(level, &claim.scope) && level.any(&|part| *part == Expr::I));
    levels.extend(
        crossing
            .map(|level| Expr::call(Function::Im, level.clone()))
            .collect::<Vec<_>>(),
    );
    levels
}

impl<'a> Trial<'a> {
    fn new(claim: &'a Claim, axis: Axis, others: Witness, levels: &[Expr]) -> Option<Self> {
        let mut this = Self {
            claim,
            axis,
            others,
            span: Span::default(),
            points: Vec::new(),
        };
        let functions: Vec<_> = levels.iter().map(|level| this.along(level)).collect();
        let window = |reach: i32| {
            Span::open(
                Some(Rational::from((-reach, 4)).into()),
                Some(Rational::from((reach, 4)).into()),
            )
        };
        let is_periodic = claim.lhs.any(&|part| matches!(part, Expr::Call(f, _) if (Function::Sin..=Function::Csc).contains(f) || matches!(f, Function::Floor | Function::Ceil | Function::Mod) || *f == Function::Exp && part.any(&|own| *own == Expr::I)));
        let spans = (!is_periodic)
            .then(Span::default)
            .into_iter()
            .chain([55, 27, 5].map(window));
        let (marks, span) = spans
            .into_iter()
            .find_map(|span| Some((this.axis.marks(&functions, &span)?, span)))?;
        this.span = span;
        this.points = marks
            .into_iter()
            .map(|mark| (mark.clone(), this.jump(&mark)))
            .collect();
        Some(this)
    }

    fn along(&self, expr: &Expr) -> Expr {
        self.others
            .iter()
            .fold(expr.clone(), |expr, (name, value)| at(&expr, name, value))
    }

    fn jumps(&self) -> impl Iterator<Item = (usize, &Ball)> {
        self.points
            .iter()
            .enumerate()
            .filter_map(|(k, point)| Some((k, point.1.as_ref()?)))
    }

    /// The points just below and just above `mark`.
    fn beside(mark: &Mark, closeness: u32) -> [Expr; 2] {
        let (centre, closeness) = mark
            .exact
            .clone()
            .map_or((Expr::number(&mark.near), closeness / 3), |exact| {
                (exact, closeness)
            });
        [-1, 1].map(|side| {
            centre.clone()
                + Expr::Number((mark.near.clone().abs().max(1.into()) * side) >> closeness)
        })
    }

    fn across(&self, expr: &Expr, mark: &Mark, closeness: u32) -> Option<[Ball; 2]> {
        let [below, above] =
            Self::beside(mark, closeness).map(|x| self.axis.ball(&self.along(expr), &x, BITS).ok());
        Some([below?, above?])
    }

    fn step(&self, expr: &Expr, mark: &Mark, closeness: u32) -> Option<Ball> {
        self.across(expr, mark, closeness)
            .map(|[below, above]| &above - &below)
    }

    fn jump(&self, mark: &Mark) -> Option<Ball> {
        let (condition, real_values) = (
            self.claim.condition.map(&mut |expr| self.along(expr)),
            self.axis.real_values,
        );
        let is_claimed = Self::beside(mark, 160).into_iter().all(|x| {
            truth(&condition, &vec![(self.axis.name.clone(), x)], real_values) == Some(true)
        });
        let ([near, _], [below, above]) = (
            self.across(&self.claim.rhs, mark, 120)?,
            self.across(&self.claim.rhs, mark, 160)?,
        );
        let is_continuous = is_small(&(&above - &below), 1e-4) && is_small(&(&near - &below), 1e-4);
        self.step(&self.claim.lhs, mark, 160)
            .filter(|size| is_claimed && is_continuous && !is_small(size, 1e-7))
    }

    fn is_near(&self, place: &Condition, mark: &Mark) -> bool {
        place.comparisons().iter().any(|(left, right)| {
            let gaps = self.across(&(left.clone() - right.clone()), mark, 160);
            gaps.is_some_and(|gaps| gaps.iter().any(|gap| is_small(gap, 1e-9)))
        })
    }

    /// A condition for the points `alike`. If only one that has further jumps fits, those are added, and
    /// the flag is false.
    fn place(&self, alike: &mut Vec<usize>, levels: &[Expr]) -> (Condition, bool) {
        let all: Vec<_> = self.jumps().map(|own| own.0).collect();
        let mut places = equations(&self.claim.lhs, levels, &self.axis);
        places.sort_by_cached_key(|place| place.to_string().len());
        let covered = |place: &Condition| {
            (0..self.points.len())
                .filter(|&k| self.is_near(place, &self.points[k].0))
                .collect::<Vec<_>>()
        };
        let has_no_others = |place: &Condition| {
            let gaps: Vec<_> = place
                .comparisons()
                .into_iter()
                .map(|(left, right)| self.along(&(left - right)))
                .collect();
            let is_known = |mark: &Mark| {
                self.points
                    .iter()
                    .any(|point| (point.0.near.clone() - &mark.near).abs() < 1e-9)
                    || !self.is_near(place, mark)
            };
            self.axis
                .marks(&gaps, &self.span)
                .is_some_and(|marks| marks.iter().all(is_known))
        };
        places
            .retain(|place| self.is_near(place, &self.points[alike[0]].0) && has_no_others(place));
        let covers: Vec<_> = places.iter().map(covered).collect();
        let fits = |own: &Vec<usize>| {
            alike.iter().all(|k| own.contains(k)) && own.iter().all(|k| all.contains(k))
        };
        let listed = alike.iter().map(|&k| {
            Condition::Compare(
                self.axis.variable(),
                Relation::Equal,
                self.points[k].0.ends()[0].expr.clone(),
            )
        });
        match covers
            .iter()
            .position(|own| own == alike)
            .or_else(|| covers.iter().position(fits))
        {
            _ if alike.len() <= 2
                && self.others.is_empty()
                && self.points.len() <= 4
                && !places.iter().any(is_periodic) =>
            {
                (Condition::any(listed), true)
            }
            Some(k) => (
                places[k].clone(),
                std::mem::replace(alike, covers[k].clone()) == covers[k],
            ),
            None => (Condition::any(listed.take(4)), true),
        }
    }

    /// Formulas for the jump at a point: from those of the calls, or else from its value.
    fn sizes(&self, k: usize, size: &Ball) -> Vec<Expr> {
        let (whole, mark) = (&self.claim.lhs, &self.points[k].0);
        let mut after = whole.clone();
        for node in nodes([whole])
            .into_iter()
            .rev()
            .filter(|node| node.is_branched())
        {
            if let Some(step) = self
                .step(node.node, mark, 160)
                .filter(|step| !is_small(step, 1e-7))
                .and_then(|step| closed_form(&step))
            {
                after = replaced(&after, node.node, &(node.node.clone() + step));
            }
        }
        let by_calls = Form::of(&(after - whole.clone()), false).map(|form| form.expr());
        let constant = self.others.is_empty().then(|| closed_form(size)).flatten();
        constant
            .into_iter()
            .chain(by_calls.filter(|size| !size.mentions(&self.axis.name)))
            .collect()
    }

    fn has_size(&self, place: &Condition, size: &Expr) -> bool {
        let value = self.axis.ball(&self.along(size), &Expr::number(0), BITS);
        let mut own = self
            .jumps()
            .filter(|own| self.is_near(place, &self.points[own.0].0));
        value.is_ok_and(|value| own.all(|own| is_small(&(own.1 - &value), 1e-6)))
    }
}

fn is_periodic(place: &Condition) -> bool {
    place
        .operands()
        .iter()
        .any(|operand| crate::verify::search::subjects::is_periodic(operand))
}

/// A short formula for a real or an imaginary number.
fn closed_form(value: &Ball) -> Option<Expr> {
    let (part, unit) = if is_small(&value.im(), 1e-12) {
        (value.re(), Expr::number(1))
    } else {
        (value.im(), Expr::I)
    };
    let (low, high) = part
        .bounds()
        .filter(|_| unit != Expr::I || is_small(&value.re(), 1e-12))?;
    Form::of(&(recognise(&low, &high).next()? * unit), false).map(|form| form.expr())
}

/// Equations in `x` that the singular points may have in common.
fn equations(whole: &Expr, levels: &[Expr], axis: &Axis) -> Vec<Condition> {
    use Function as F;
    let mut found = Vec::new();
    whole.visit(&mut |part| match part {
        _ if !part.mentions(&axis.name) => {}
        Expr::Call(function, u) if (F::Exp..=F::Csc).contains(function) => {
            let angle = if *function == F::Exp {
                u[0].clone() / Expr::I
            } else {
                u[0].clone()
            };
            let angles = [1, 2].map(|k| {
                Form::of(&multiple(&k.into(), angle.clone()), false).map(|form| form.expr())
            });
            for (angle, wave) in angles
                .iter()
                .flatten()
                .flat_map(|angle| [(angle, F::Cos), (angle, F::Sin)])
            {
                found.extend(
                    [-1, 0, 1]
                        .map(|k| compare(Expr::call(wave, angle.clone()), Relation::Equal, k)),
                );
            }
        }
        Expr::Call(F::Floor | F::Ceil, u) => found.push(Condition::Compare(
            u[0].clone(),
            Relation::Equal,
            Expr::call(F::Floor, u[0].clone()),
        )),
        _ => {}
    });
    for form in levels.iter().filter_map(|level| Form::of(level, false)) {
        let factors = form
            .factors()
            .1
            .into_iter()
            .map(|factor| form.sum(&factor.0));
        found.extend(
            factors
                .filter(|factor| factor.mentions(&axis.name))
                .map(|factor| compare(factor, Relation::Equal, 0)),
        );
    }
    found
}
