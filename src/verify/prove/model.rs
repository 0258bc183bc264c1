//! A claim on every cell of a decomposition of its coordinates.

use rustc_hash::FxHashMap;

use super::cells::View;
use super::run::Run;
use super::values::Memo;
use super::{Advisor, Inquiry, Proof, Tower, Val};
use crate::algebra::{Ball, Point, Poly, Var};
use crate::cad::{
    Basis, Invariance, Probe, Space, Test, Tree, decompose_adaptively, decompose_locally,
};
use crate::model::Claim;
use crate::verify::meaning::{Step, Stop, undecided};

/// How questions about values become questions about coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// By the real and imaginary parts of the variables, and continuity on connected cells.
    Cartesian,
    /// By the arguments and moduli of independent factors, in which product laws are linear.
    Polar,
}

pub enum Method {
    Local,
    /// By one projection, which starts from these irreducibles.
    Global(Invariance, Vec<Poly>),
}

/// What to do on each cell.
pub trait Survey {
    type Label: Clone;

    fn at(&mut self, run: &mut Inquiry) -> Step<Self::Label>;

    /// Whether a cell with this label need not be refined any further.
    fn is_final(&self, _label: &Self::Label) -> bool {
        true
    }
}

/// What the runs of a model share.
pub(super) struct Frame {
    pub claim: Claim,
    pub mode: Mode,
    pub tower: Tower,
    pub space: Space,
    /// About how many bits of a constant the range of its coordinate fixes.
    pub bits: u32,
    pub balls: Memo<(Var, View, u32), Step<Ball>>,
}

/// What a run has shown about the claim at all real points of its cell.
#[derive(Default)]
pub(super) struct Standing {
    /// There are none.
    pub empty: bool,
    /// The condition is false, or a side is undefined that has to be defined for the claim to fail.
    pub exempt: bool,
    /// The sides stand in the claim's relation.
    pub related: bool,
    /// Values that equal the difference of the sides.
    pub differences: Vec<Val>,
}

pub struct Model {
    frame: Frame,
    basis: Basis,
}

impl Model {
    pub fn new(claim: &Claim, mode: Mode, bits: u32) -> Step<Self> {
        let frame = Frame {
            claim: claim.clone(),
            mode,
            tower: Tower::new(&claim.scope)?,
            space: Space::default(),
            bits,
            balls: Memo::default(),
        };
        Ok(Self {
            frame,
            basis: Basis::default(),
        })
    }

    pub fn mode(&self) -> Mode {
        self.frame.mode
    }

    pub fn tower(&self) -> &Tower {
        &self.frame.tower
    }

    /// The coordinates that runs have asked about.
    pub fn space(&self) -> &Space {
        &self.frame.space
    }

    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// Puts the coordinates in the order in which `order` has them.
    pub fn reorder(&mut self, order: &[Var]) {
        let ranks: FxHashMap<_, _> = order.iter().zip(0..).collect();
        self.frame.space.order.sort_by_key(|var| ranks.get(var));
    }

    fn driver<'a, S>(
        &'a mut self,
        advisor: &'a dyn Advisor,
        survey: &'a mut S,
    ) -> (&'a Basis, Driver<'a, S>) {
        let frame = &mut self.frame;
        (
            &self.basis,
            Driver {
                frame,
                advisor,
                survey,
                inhabited: false,
                open: false,
            },
        )
    }

    /// Runs `survey` at one point of the space, which proves nothing.
    pub fn visit<S: Survey>(
        &mut self,
        point: Point,
        advisor: &dyn Advisor,
        survey: &mut S,
    ) -> Step<S::Label> {
        let (basis, mut driver) = self.driver(advisor, survey);
        driver.at(&mut Probe::new(basis, point, None))
    }

    /// Runs `survey` on every cell. Each point of the claim has its coordinates in one, so the claim
    /// is proved if every run has shown it.
    pub fn decompose<S: Survey>(
        &mut self,
        method: Method,
        advisor: &dyn Advisor,
        survey: &mut S,
    ) -> Step<(Tree<S::Label>, Option<Proof>)> {
        let space = self.frame.space.clone();
        let (basis, mut driver) = self.driver(advisor, survey);
        let tree = match method {
            Method::Local => decompose_locally(basis, &space, &mut driver),
            Method::Global(invariance, first) => {
                decompose_adaptively(basis, &space, first, invariance, &mut driver)
            }
        }?;
        let proof = (!driver.open).then(|| Proof::new(&driver.frame.claim, !driver.inhabited));
        Ok((tree, proof))
    }
}

struct Driver<'a, S> {
    frame: &'a mut Frame,
    advisor: &'a dyn Advisor,
    survey: &'a mut S,
    /// On some cell the claim may say something.
    inhabited: bool,
    /// On some cell it was not shown.
    open: bool,
}

impl<S: Survey> Test for Driver<'_, S> {
    type Label = S::Label;
    type Halt = Stop;

    fn at(&mut self, probe: &mut Probe) -> Step<S::Label> {
        let mut run = Run::new(self.frame, probe, self.advisor);
        let label = self.survey.at(&mut Inquiry(&mut run));
        if run.tower.spoilt.get() {
            return undecided("a root is exact, but its value was not found");
        }
        let standing = &run.standing;
        if !standing.empty && !standing.exempt {
            self.inhabited = true;
            let is_zero = |gap: &Val| run.known_zero(&gap.num) == Some(true);
            let equal = self.frame.claim.is_equation() && standing.differences.iter().any(is_zero);
            self.open |= !standing.related && !equal;
        }
        let added = run.coordinates.into_added();
        for (var, range) in &added {
            if self
                .frame
                .space
                .ranges
                .insert(*var, range.clone())
                .is_none()
            {
                self.frame.space.order.push(*var);
            }
        }
        if added.is_empty() {
            label
        } else {
            Err(Stop::Restart)
        }
    }

    fn is_final(&self, label: &S::Label) -> bool {
        self.survey.is_final(label)
    }
}
