//! Whether an expression jumps at a cell, by how much, and to which side it adheres.

use rug::Rational;

use super::limit::{Approach, Limit};
use super::point::{Point, closeness, complex};
use super::table::{branch_points, branched, cut};
use crate::algebra::{Ball, Poly, Var};
use crate::model::{Condition, Expr, Function, Kind, Relation, Scope, Witness};
use crate::verify::explain::print::{Printer, shortest};
use crate::verify::explain::region::{Atom, Tabulated, sample_point};
use crate::verify::meaning::{Arithmetic, Step, Stop, defined};
use crate::verify::prove::{Generator, Val};
use crate::verify::search::explore::Survey;
use crate::verify::search::gap::Gap;
use crate::verify::search::subjects::Subject;
use crate::verify::search::visit::Visit;

/// Each also stands for its opposite. None is along an axis or a diagonal.
const DIRECTIONS: [(i32, i32); 6] = [(3, 7), (-7, 3), (9, 1), (-1, 9), (7, 5), (-5, 7)];

#[derive(Clone, PartialEq)]
pub enum Behaviour {
    Undefined,
    Continuous,
    Jumps {
        jump: Option<Expr>,
        adheres_to: Option<Condition>,
    },
}

#[derive(Clone)]
pub struct Label {
    pub behaviour: Behaviour,
    /// An argument is infinite or at a branch point of its function.
    pub singular: bool,
    /// False if a jump is assumed rather than found.
    pub certain: bool,
    /// At a jump, the sides of the cell's equations from which there is none.
    pub continuous_from: Vec<Condition>,
}

pub struct Jumps<'a> {
    scope: &'a Scope,
    expr: &'a Expr,
    branched: Vec<Subject<'a>>,
    closeness: u32,
}

/// A small step for each variable, as its real and imaginary part.
type Offset = Vec<(i32, i32)>;

/// What is seen from one direction.
struct View {
    offset: Offset,
    beside: Point,
    /// The value on the cell less the limit, if that is known.
    gap: Option<Val>,
    /// `None` if it is open whether they differ.
    differs: Option<Gap>,
}

impl View {
    fn is_continuous(&self) -> bool {
        self.differs == Some(Gap::Zero)
    }
}

impl<'a> Jumps<'a> {
    pub fn new(scope: &'a Scope, expr: &'a Expr) -> Self {
        Self {
            scope,
            expr,
            branched: branched(expr),
            closeness: closeness(expr),
        }
    }

    /// The directions to look in. Real variables also leave the real line, since that is how an
    /// argument that stays on its cut gets across it.
    fn offsets(&self) -> Vec<Offset> {
        let kinds: Vec<_> = self
            .scope
            .variables
            .iter()
            .map(|variable| variable.kind)
            .collect();
        let both_ways = DIRECTIONS.into_iter().flat_map(|(a, b)| [(a, b), (-a, -b)]);
        match kinds[..] {
            [Kind::Complex] => both_ways.map(|step| vec![step]).collect(),
            [_] => vec![vec![(1, 0)], vec![(-1, 0)], vec![(0, 1)], vec![(0, -1)]],
            _ => both_ways
                .flat_map(|(a, b)| [vec![(a, 0), (b, 0)], vec![(0, a), (0, b)]])
                .collect(),
        }
    }

    fn step(&self, steps: i32) -> Rational {
        Rational::from(steps) >> self.closeness
    }

    fn beside(&self, sample: &Witness, offset: &Offset) -> Point {
        let moved = sample.iter().zip(offset).map(|((name, value), &(re, im))| {
            (
                name.clone(),
                value.clone() + complex(self.step(re), self.step(im)),
            )
        });
        Point {
            values: moved.collect(),
            closeness: self.closeness,
        }
    }

    /// The side of an `equation` of the cell that `view` is from.
    fn side(&self, run: &mut Visit, equation: &Poly, view: &View) -> Option<Condition> {
        let (offset, precision) = (&view.offset, view.beside.precision());
        let atom = Atom::of_poly(Printer::on(run), equation);
        let variables = run.tower().variables();
        let moved = |var: Var| {
            let steps = match run.tower().generator(var) {
                Generator::Re(_) => offset[0].0,
                Generator::Im(_) => offset[0].1,
                _ => variables
                    .iter()
                    .position(|v| v.1 == var)
                    .map_or(0, |k| offset[k].0),
            };
            &run.sample().ball(var, precision) + &Ball::rational(&self.step(steps), precision)
        };
        let sign = atom
            .poly?
            .evaluate(precision, moved)
            .sign()
            .filter(|sign| sign.is_ne())?;
        Some(Condition::Compare(
            atom.left,
            if sign.is_gt() {
                Relation::Greater
            } else {
                Relation::Less
            },
            atom.right,
        ))
    }

    fn look(&self, run: &mut Visit) -> Step<Label> {
        run.tactics.observing.set(true);
        let (mut singular, mut touched) = (false, false);
        for subject in &self.branched {
            let argument = defined(run.value(subject.argument, false))?;
            singular |= argument.is_none() || run.truth(&Condition::any(branch_points(subject)))?;
            touched |= matches!(subject.node, Expr::Call(Function::Unwind, _))
                || run.truth(&cut(subject))?;
        }
        let label = Label {
            behaviour: Behaviour::Continuous,
            singular,
            certain: true,
            continuous_from: Vec::new(),
        };
        let Some(value) = defined(run.value(self.expr, false))? else {
            return Ok(Label {
                behaviour: Behaviour::Undefined,
                ..label
            });
        };
        if !touched || run.has_grown() {
            return Ok(label);
        }
        run.tactics.observing.set(false);
        let mut views = self.views(run, &value)?;
        if !views.is_empty() && views.iter().all(View::is_continuous) {
            return Ok(label);
        }
        let certain = views.iter().any(|view| view.differs == Some(Gap::NonZero));
        // A jump that the variables can reach comes before one off the real line.
        if (views.iter()).any(|view| self.stays_inside(&view.offset) && !view.is_continuous()) {
            views.retain(|view| self.stays_inside(&view.offset));
        }
        let continuous_from = self.continuous_sides(run, &views);
        Ok(Label {
            behaviour: Behaviour::Jumps {
                jump: self.jump(run, &views, &value)?,
                adheres_to: continuous_from.first().cloned(),
            },
            continuous_from,
            singular,
            certain,
        })
    }

    /// The views from all directions in which the expression has a value.
    fn views(&self, run: &mut Visit, value: &Val) -> Step<Vec<View>> {
        let sample = sample_point(Printer::on(run), run.sample());
        let mut views = Vec::<View>::new();
        for offset in self.offsets() {
            let beside = self.beside(&sample, &offset);
            let limit = match beside.ball(self.expr) {
                Ok(_) => Approach {
                    holds: &mut |condition| run.truth(condition),
                    beside: &beside,
                }
                .limit(self.expr)?,
                Err(Stop::Undecided(_)) if self.stays_inside(&offset) => Limit::Unknown,
                Err(_) => continue,
            };
            let gap = match &limit {
                Limit::Of(limit) => defined(run.value(limit, false))?,
                Limit::Away | Limit::Unknown => None,
            };
            let gap = gap.map(|limit| run.tower().sub(value, &limit));
            let differs = match (&gap, views.iter().find(|view| view.gap == gap)) {
                (None, _) => matches!(limit, Limit::Away).then_some(Gap::NonZero),
                (Some(_), Some(same)) => same.differs,
                (Some(gap), None) => Some(run.gap(gap)?),
            };
            views.push(View {
                offset,
                beside,
                gap,
                differs,
            });
        }
        Ok(views)
    }

    /// Whether `offset` keeps the real variables real.
    fn stays_inside(&self, offset: &Offset) -> bool {
        let mut steps = self.scope.variables.iter().zip(offset);
        steps.all(|(variable, step)| variable.kind == Kind::Complex || step.1 == 0)
    }

    /// The jump, if it is the same from every direction that has one.
    fn jump(&self, run: &mut Visit, views: &[View], value: &Val) -> Step<Option<Expr>> {
        let jumping = views.iter().filter(|view| !view.is_continuous());
        let mut gaps: Vec<_> = jumping.map(|view| view.gap.as_ref()).collect();
        gaps.dedup();
        let gaps: Option<Vec<_>> = gaps.into_iter().collect();
        let Some([gap, others @ ..]) = gaps.as_deref() else {
            return Ok(None);
        };
        for other in others {
            let difference = run.tower().sub(gap, other);
            if run.gap(&difference)? != Gap::Zero {
                return Ok(None);
            }
        }
        let multiple = Printer::on(run).as_multiple(gap, value, self.expr);
        Ok(Some(shortest(
            [Printer::on(run).show(gap)].into_iter().chain(multiple),
        )))
    }

    /// The sides of the cell's equations from all of whose directions the expression is continuous.
    fn continuous_sides(&self, run: &mut Visit, views: &[View]) -> Vec<Condition> {
        let mut equations = run.reasons().to_vec();
        equations.retain(|reason| run.sample().sign(reason).is_eq());
        let mut sides = Vec::new();
        for equation in &equations {
            let (mut continuous, mut broken) = (Vec::new(), Vec::new());
            for view in views.iter().filter(|view| self.stays_inside(&view.offset)) {
                let side = self.side(run, equation, view);
                match view.is_continuous() {
                    true => continuous.extend(side),
                    false => broken.push(side),
                }
            }
            // A jump on an unknown side may be on either.
            continuous.retain(|side| broken.iter().all(|b| b.as_ref().is_some_and(|b| b != side)));
            continuous.dedup();
            sides.extend(continuous.pop().filter(|_| continuous.is_empty()));
        }
        sides
    }
}

impl Survey for Jumps<'_> {
    type Label = ();

    fn at(&mut self, run: &mut Visit) -> Step<()> {
        self.look(run).map(drop)
    }

    fn outside(&mut self) {}
}

impl Tabulated for Jumps<'_> {
    type Label = Label;

    fn label(&self, run: &mut Visit) -> Step<Option<Label>> {
        self.look(run).map(Some)
    }

    fn text(&self) -> (Vec<&Expr>, &Condition, bool) {
        (vec![self.expr], &Condition::Constant(true), false)
    }
}
