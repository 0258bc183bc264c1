//! One model of a claim: the order of its coordinates, its budget, and its decompositions.

use std::collections::BTreeSet;

use rug::Rational;

use super::advice::{Generators, Tactics};
use super::visit::{Visit, is_plain};
use crate::algebra::{Point, Poly, Real, Var};
use crate::cad::{Invariance, Space, Tree, choose_order};
use crate::model::{Claim, Expr};
use crate::verify::meaning::{Step, Stop, undecided};
use crate::verify::prove::{
    self, DEGREE_TOO_HIGH, Generator, Inquiry, Method, Mode, Model, Proof, Tower,
};

/// Limits on an attempt that has a fallback. They count work, so that a verdict does not depend on
/// the machine.
#[derive(Clone, Copy)]
pub struct Budget {
    pub samples: usize,
    pub degree: Option<u32>,
    /// The highest power of one exponential in which another is written.
    pub power: u32,
}

impl Budget {
    const TOO_MANY_CELLS: &str = "the decomposition has too many cells";

    pub const BRIEF: Self = Self::of(400, Some(10));
    pub const MODEST: Self = Self::of(5000, Some(12));
    pub const AMPLE: Self = Self::of(30_000, Some(12));
    pub const UNLIMITED: Self = Self::of(usize::MAX, None);

    pub const fn of(samples: usize, degree: Option<u32>) -> Self {
        Self {
            samples,
            degree,
            power: 4096,
        }
    }

    /// Whether an attempt that ended for `reason` could succeed with a larger budget.
    pub fn was_exceeded(reason: &str) -> bool {
        [Self::TOO_MANY_CELLS, DEGREE_TOO_HIGH].contains(&reason)
    }
}

pub struct Explorer {
    pub model: Model,
    pub tactics: Tactics,
    pub budget: Budget,
    /// Every irreducible that a run has relied on.
    pub reasons: BTreeSet<Poly>,
    /// The size of the first decomposition.
    pub cells: usize,
}

/// What to compute on each cell.
pub trait Survey {
    type Label: Clone;

    fn at(&mut self, run: &mut Visit) -> Step<Self::Label>;

    /// The label of a cell without real points.
    fn outside(&mut self) -> Self::Label;

    /// Whether a cell with this label need not be refined any further.
    fn is_final(&self, _label: &Self::Label) -> bool {
        true
    }
}

struct Driver<'a, S> {
    tactics: &'a Tactics,
    reasons: &'a mut BTreeSet<Poly>,
    survey: &'a mut S,
    budget: Budget,
}

impl<S: Survey> prove::Survey for Driver<'_, S> {
    type Label = S::Label;

    fn at(&mut self, inquiry: &mut Inquiry) -> Step<S::Label> {
        let Some(samples) = self.budget.samples.checked_sub(1) else {
            return undecided(Budget::TOO_MANY_CELLS);
        };
        (self.budget.samples, inquiry.limits().degree) = (samples, self.budget.degree);
        let mut run = Visit::new(inquiry, self.tactics);
        let label = match self
            .tactics
            .check_integers(&mut run)
            .and_then(|()| self.survey.at(&mut run))
        {
            // An open question does not matter on a cell without real points.
            Err(open @ Stop::Undecided(_)) => run.check_lemmas().and(Err(open)),
            other => other,
        };
        self.reasons.extend(run.reasons().iter().cloned());
        match label {
            Err(Stop::Empty) => Ok(self.survey.outside()),
            other => other,
        }
    }

    fn is_final(&self, label: &S::Label) -> bool {
        self.survey.is_final(label)
    }
}

/// How closely constants have to be known to tell them from the numbers of a claim.
fn bits_for(claim: &Claim) -> u32 {
    let mut longest = 0;
    for expr in claim.expressions() {
        expr.visit(&mut |part| {
            if let Expr::Number(number) = part {
                longest = longest
                    .max(number.numer().significant_bits() + number.denom().significant_bits());
            }
        });
    }
    (longest + 4).clamp(22, 400)
}

impl Explorer {
    pub fn new(claim: &Claim, mode: Mode, budget: Budget) -> Step<Self> {
        Ok(Self {
            model: Model::new(claim, mode, bits_for(claim))?,
            tactics: Tactics::new(claim, budget.power),
            budget,
            reasons: BTreeSet::new(),
            cells: 0,
        })
    }

    pub fn tower(&self) -> &Tower {
        self.model.tower()
    }

    pub fn space(&self) -> &Space {
        self.model.space()
    }

    /// Whether the coordinates are the variables themselves, so that every sample is a real point.
    pub fn is_plain(&self) -> bool {
        is_plain(self.model.mode(), self.tower(), self.space())
    }

    /// Whether a decomposition by all polynomials at once is affordable.
    pub fn is_planar(&self) -> bool {
        self.is_plain() && self.space().order.len() <= 2
    }

    /// The pairs of coordinates that are the parts of one complex number.
    pub fn couples(&self) -> Vec<(Var, Var)> {
        let real_parts = self
            .space()
            .order
            .iter()
            .filter(|&&var| matches!(self.tower().generator(var), Generator::Re(_)));
        real_parts.map(|&var| (var, var + 1)).collect()
    }

    /// Evaluates at points in general position, to meet most coordinates and polynomials before an
    /// order is chosen.
    pub fn warm_up(&mut self, survey: &mut impl Survey) {
        for start in [3, 3, -5] {
            let mut point = Point::default();
            for (k, &var) in (0..).zip(&self.space().order) {
                let generic = self
                    .tower()
                    .is_plain(var)
                    .then(|| Rational::from((start + 4 * k, 7)));
                point = point.with(
                    var,
                    Real::Rational(generic.unwrap_or_else(|| self.space().range(var).sample())),
                );
            }
            let (tactics, reasons, budget) = (&self.tactics, &mut self.reasons, self.budget);
            // Whatever stops this run will stop the real one too.
            let _ = self.model.visit(
                point,
                tactics,
                &mut Driver {
                    tactics,
                    reasons,
                    survey,
                    budget,
                },
            );
        }
        self.reorder();
    }

    fn reorder(&mut self) {
        let (tower, coordinates) = (self.tower(), self.space().order.iter());
        let (mut order, mut rest): (Vec<_>, Vec<_>) =
            coordinates.partition(|&&var| tower.is_fixed(var) || tower.is_integer(var));
        // Constants come first. A quotient goes below the integer it was taken of.
        order.sort_by_key(|&var| {
            if tower.is_integer(var) {
                usize::MAX - var
            } else {
                var
            }
        });
        if self.model.mode() == Mode::Cartesian {
            rest.sort_unstable();
            let polys: Vec<_> = self.reasons.iter().cloned().collect();
            rest = choose_order(self.model.basis(), &polys, &rest, &self.couples());
        }
        // Linked coordinates stand together, so that a broken link prunes all that is above it.
        let mut linked = Vec::new();
        for &(var, _) in &self.tactics.notes.borrow().links {
            if let Generator::Growth(exponent) | Generator::Turn(exponent) = tower.generator(var) {
                linked.extend(tower.parts(&exponent.num, &[])[0].variables());
                linked.extend(if tower.is_turn(var) {
                    tower.parts_of(var).to_vec()
                } else {
                    vec![var]
                });
            }
        }
        rest.sort_by_key(|var| {
            linked
                .iter()
                .position(|own| own == var)
                .unwrap_or(usize::MAX)
        });
        order.extend(rest);
        self.model.reorder(&order);
    }

    /// Decomposes locally, or by one projection if `global` gives an invariance for the coordinates
    /// there turn out to be. There is a proof if every cell has shown the claim.
    pub fn survey<S: Survey>(
        &mut self,
        survey: &mut S,
        global: impl Fn(&Self) -> Option<Invariance>,
    ) -> Step<(Tree<S::Label>, Option<Proof>)> {
        for _ in 0..200 {
            let method = global(self).map_or(Method::Local, |invariance| {
                let first = self
                    .reasons
                    .iter()
                    .filter(|_| invariance == Invariance::Sign);
                Method::Global(invariance, first.cloned().collect())
            });
            let (tactics, reasons, budget) = (&self.tactics, &mut self.reasons, self.budget);
            match self.model.decompose(
                method,
                tactics,
                &mut Driver {
                    tactics,
                    reasons,
                    survey,
                    budget,
                },
            ) {
                Err(Stop::Restart) => self.reorder(),
                other => return other,
            }
        }
        undecided("the claim has too many independent parts")
    }

    /// Whether a sine or cosine is part of a coordinate.
    pub fn has_turn_coordinates(&self) -> bool {
        let tower = self.tower();
        let has_turn = |&var: &Var| matches!(tower.generator(var), Generator::Opaque(of) if of.variables().any(|v| tower.is_turn_part(v)));
        self.space().order.iter().any(has_turn)
    }
}
