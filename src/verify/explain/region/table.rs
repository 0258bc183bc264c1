//! The truth of every candidate atom on every cell that matters.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::atoms::{Atom, States, candidates};
use super::geometry::{self, Entry};
use crate::algebra::{Point, Poly};
use crate::cad::{Extent, Invariance, Tree};
use crate::model::{Condition, Expr};
use crate::verify::explain::print::Printer;
use crate::verify::meaning::Step;
use crate::verify::prove::{Generator, PI};
use crate::verify::search::explore::{Explorer, Survey};
use crate::verify::search::subjects::is_periodic;
use crate::verify::search::visit::Visit;

/// What a table is about.
pub trait Tabulated {
    type Label: Clone;

    /// The label of the cell, or `None` if formulas are free to say anything there.
    fn label(&self, run: &mut Visit) -> Step<Option<Self::Label>>;

    /// The expressions and the condition that suggest atoms, and whether values are real.
    fn text(&self) -> (Vec<&Expr>, &Condition, bool);
}

pub struct Row<L> {
    pub label: L,
    pub states: Vec<States>,
    pub sample: Point,
    pub codimension: usize,
}

pub struct Table<L> {
    pub atoms: Vec<Atom>,
    pub rows: Vec<Row<L>>,
    /// Atoms that are not semi-algebraic count as long.
    pub(super) prefers_algebraic: bool,
    pub(super) real_values: bool,
    /// The decomposition, if every polynomial in it keeps its sign on every row.
    invariant: Option<Tree<Entry<L>>>,
}

struct Filling<'t, T> {
    subject: &'t T,
    atoms: &'t [Atom],
    allowed: Rc<FxHashSet<Poly>>,
    real_values: bool,
}

impl<T: Tabulated> Survey for Filling<'_, T> {
    type Label = Entry<T::Label>;

    fn at(&mut self, run: &mut Visit) -> Step<Self::Label> {
        let Some(label) = self.subject.label(run)? else {
            return Ok(None);
        };
        run.check_lemmas()?;
        run.relying_on(self.allowed.clone(), |run| {
            let states = self
                .atoms
                .iter()
                .map(|atom| atom.states(run, self.real_values));
            let states = states.collect::<Step<_>>()?;
            run.check_lemmas()?;
            Ok(Some((label, states)))
        })
    }

    fn outside(&mut self) -> Self::Label {
        None
    }

    fn is_final(&self, label: &Self::Label) -> bool {
        label.is_none()
    }
}

/// How finely to decompose for a table.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Only as the subject needs. Atoms are unknown on many rows.
    Coarse,
    /// The same, and without the atoms that the text suggests.
    Bare,
    /// So that the polynomials met so far keep their signs on each row.
    Signs,
    /// So that the whole projection does, which lets formulas tell any two rows apart.
    Complete,
}

impl<L: Clone> Table<L> {
    pub fn new<T: Tabulated<Label = L>>(
        explorer: &mut Explorer,
        subject: &T,
        detail: Detail,
    ) -> Step<Self> {
        let (exprs, condition, real_values) = subject.text();
        let mut reasons = explorer.reasons.clone();
        if explorer.space().order.contains(&PI) {
            // A periodic claim often holds on just one interval around 0.
            reasons.extend(periodic_marks(explorer));
        }
        let (text, condition) = if detail == Detail::Bare {
            (&[][..], &Condition::Constant(true))
        } else {
            (&exprs[..], condition)
        };
        let atoms = candidates(Printer::of(explorer), &reasons, text, condition);
        let mut filling = Filling {
            subject,
            atoms: &atoms,
            allowed: Rc::new(
                reasons
                    .into_iter()
                    .filter(|_| !matches!(detail, Detail::Coarse | Detail::Bare))
                    .collect(),
            ),
            real_values,
        };
        let (tree, _) = explorer.survey(&mut filling, |_| {
            (detail == Detail::Complete).then_some(Invariance::Sign)
        })?;
        let row = |cell: crate::cad::Cell<Entry<L>>| {
            let (label, states) = cell.label.clone()?;
            Some(Row {
                label,
                states,
                sample: cell.sample.clone(),
                codimension: cell.codimension(),
            })
        };
        let mut table = Self {
            rows: tree.cells().into_iter().filter_map(row).collect(),
            atoms,
            real_values,
            prefers_algebraic: !exprs.iter().any(|expr| is_periodic(expr)),
            invariant: (detail == Detail::Complete).then_some(tree),
        };
        table.add_columns(explorer, false);
        Ok(table)
    }

    /// The extents of each row, if the table is complete.
    pub fn extents(&self) -> Vec<Vec<&Extent>> {
        let cells = self.invariant.iter().flat_map(Tree::cells);
        cells
            .filter(|cell| cell.label.is_some())
            .map(|cell| cell.extents)
            .collect()
    }

    /// Adds the atoms that the shape of the decomposition suggests: the short ones, or with
    /// `indexed` the indexed roots that bound its cells. Returns whether there were any.
    pub fn add_columns(&mut self, explorer: &Explorer, indexed: bool) -> bool {
        let Some(tree) = &self.invariant else {
            return false;
        };
        let all = tree.cells();
        let columns = geometry::columns(explorer, &all, indexed);
        let before = self.atoms.len();
        for (atom, states) in columns {
            if !self
                .atoms
                .iter()
                .any(|a| a.poly.is_some() && a.left == atom.left && a.right == atom.right)
            {
                self.atoms.push(atom);
                self.rows
                    .iter_mut()
                    .zip(states)
                    .for_each(|(row, state)| row.states.push(state));
            }
        }
        self.atoms.len() > before
    }
}

/// For each floor of a multiple of one plain coordinate over pi: where the coordinate is a small
/// multiple of `pi/2`, and the ends of the interval on which the floor is 0.
pub(super) fn periodic_marks(explorer: &Explorer) -> BTreeSet<Poly> {
    let (tower, order, mut found) = (explorer.tower(), &explorer.space().order, BTreeSet::new());
    for &var in order {
        if let Generator::Floor(value) = tower.generator(var)
            && value.den.uses(PI)
            && let [re, _] = tower.parts(&value.num, &[])
            && let [only] = re.variables().filter(|&v| v != PI).collect::<Vec<_>>()[..]
            && re.degree(only) == 1
            && tower.is_plain(only)
            && order.contains(&only)
        {
            let [twice, pi] = [Poly::variable(only).scale(&2.into()), Poly::variable(PI)];
            found.extend((-2..=2).map(|k| (&twice - &pi.scale(&k.into())).primitive()));
            if value.den.variables().all(|v| v == PI) && re.total_degree() == 1 {
                found.extend([re.primitive(), (&re - &value.den).primitive()]);
            }
        }
    }
    found
}
