//! Sign-invariant and truth-table invariant decomposition: project once, then lift.
//!
//! The projection is McCallum's. If the input turns out not to be well oriented, lifting starts
//! again with Lazard's, or without the equational constraint that vanished identically.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::cell::{Residue, Sections, vanishes_identically};
use super::projection::project;
use super::{Basis, Bound, Clause, Extent, Probe, Space, Test, Tree};
use crate::algebra::{Point, Poly, Real, Var};

/// What keeps its sign on each cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Invariance {
    /// Every polynomial.
    Sign,
    /// A polynomial asked about after another was found zero, only where that one is zero.
    TruthTable,
}

/// Decomposes for `clauses`, which must justify all that `test` concludes.
pub fn decompose<T: Test<Label: Clone>>(
    basis: &Basis,
    space: &Space,
    clauses: Vec<Clause>,
    test: &mut T,
) -> Result<Tree<T::Label>, T::Halt> {
    Lifting::new(basis, space, clauses, None, test).run()
}

/// Decomposes for whatever `test` turns out to ask, starting from the irreducibles `first`.
pub fn decompose_adaptively<T: Test<Label: Clone>>(
    basis: &Basis,
    space: &Space,
    first: Vec<Poly>,
    invariance: Invariance,
    test: &mut T,
) -> Result<Tree<T::Label>, T::Halt> {
    let clause = Clause {
        equation: first,
        others: Vec::new(),
    };
    Lifting::new(basis, space, vec![clause], Some(invariance), test).run()
}

enum Stop<H> {
    Halt(H),
    /// A projection factor vanishes identically over a cell of positive dimension.
    Nullified,
    /// So does the equational constraint of this clause.
    Unconstrained(usize),
}

struct Lifting<'a, T: Test> {
    basis: &'a Basis,
    space: &'a Space,
    test: &'a mut T,
    clauses: Vec<Clause>,
    adaptive: Option<Invariance>,
    operator: Residue,
    levels: Vec<BTreeSet<Poly>>,
    invariant: FxHashSet<Poly>,
    /// Reasons that the clauses did not cover, each with the zero that preceded it.
    missing: Vec<(Option<Poly>, Poly)>,
}

/// A decomposed cylinder, with the reasons if it is a single leaf.
type Lifted<L> = (Tree<L>, Option<Vec<Poly>>);

/// A root in a stack, with every polynomial that vanishes on it.
type Section = (Bound, Vec<Poly>);

impl<'a, T: Test<Label: Clone>> Lifting<'a, T> {
    fn new(
        basis: &'a Basis,
        space: &'a Space,
        clauses: Vec<Clause>,
        adaptive: Option<Invariance>,
        test: &'a mut T,
    ) -> Self {
        Self {
            basis,
            space,
            test,
            clauses,
            adaptive,
            operator: Residue::McCallum,
            levels: Vec::new(),
            invariant: FxHashSet::default(),
            missing: Vec::new(),
        }
    }

    fn run(mut self) -> Result<Tree<T::Label>, T::Halt> {
        let origin = Point::default();
        loop {
            self.levels = project(self.basis, self.space, &self.clauses, self.operator);
            self.invariant = self.levels.iter().flatten().cloned().collect();
            match self.lift(origin.clone(), true) {
                Ok((tree, _)) if self.missing.is_empty() => return Ok(tree),
                Ok(_) => {}
                Err(Stop::Halt(halt)) => return Err(halt),
                Err(Stop::Nullified) => self.operator = Residue::Lazard,
                Err(Stop::Unconstrained(k)) => {
                    let others = std::mem::take(&mut self.clauses[k].others);
                    self.clauses[k].equation.extend(others);
                }
            }
            for (guard, poly) in std::mem::take(&mut self.missing) {
                self.clauses.push(match guard {
                    Some(guard) => Clause {
                        equation: vec![guard],
                        others: vec![poly],
                    },
                    None => Clause {
                        equation: vec![poly],
                        others: Vec::new(),
                    },
                });
            }
        }
    }

    fn lift(&mut self, base: Point, over_point: bool) -> Result<Lifted<T::Label>, Stop<T::Halt>> {
        let level = base.coordinates().len();
        let Some(&var) = self.space.order.get(level) else {
            return self.evaluate(base).map_err(Stop::Halt);
        };
        let sections = self.sections(&base, var, over_point)?;
        let extents = extents(&base, self.space, var, &sections);
        let merging = self.adaptive.is_some() && level + 1 == self.space.order.len();
        let mut lifted: Vec<Option<Lifted<T::Label>>> = extents.iter().map(|_| None).collect();
        // Sectors come first: their samples are rational, and sections may inherit from them.
        let (sectors, on_roots): (Vec<_>, Vec<_>) =
            (0..extents.len()).partition(|&k| matches!(extents[k].0, Extent::Sector(..)));
        for k in sectors.into_iter().chain(on_roots) {
            let (value, neighbours) = match &extents[k].0 {
                Extent::Section(bound) => (bound.value.clone(), vec![k.wrapping_sub(1), k + 1]),
                Extent::Sector(low, high) => {
                    let [low, high] = [low, high].map(|end| end.as_ref().map(|b| &b.value));
                    (
                        Real::Rational(base.between(low, high, var)),
                        vec![k.wrapping_sub(2)],
                    )
                }
            };
            let (point, section) = (base.with(var, value), neighbours.len() == 2);
            let decided = |&n: &usize| match lifted.get(n)? {
                Some((Tree::Leaf(label, _), Some(reasons))) if merging => {
                    Some((label, reasons.as_slice()))
                }
                _ => None,
            };
            let neighbours: Vec<_> = neighbours.iter().filter_map(decided).collect();
            // Neighbours share their label unless one of its reasons separates them.
            let joins = |reason: &Poly| {
                (!reason.uses(var) || self.levels[level].contains(reason))
                    && !extents[k].1.contains(reason)
            };
            let (tree, reasons) = match neighbours
                .iter()
                .find(|(_, reasons)| reasons.iter().all(joins))
            {
                Some((label, reasons)) => {
                    (Tree::Leaf((*label).clone(), point), Some(reasons.to_vec()))
                }
                None => self.lift(point, over_point && section)?,
            };
            // Partial lifting: reasons that all lie below decide the whole cylinder.
            if let (Tree::Leaf(label, _), Some(found)) = (&tree, &reasons)
                && self.test.is_final(label)
                && found.iter().all(|reason| !reason.uses(var))
            {
                return Ok((tree, reasons));
            }
            lifted[k] = Some((tree, reasons));
        }
        let trees = lifted.into_iter().flatten().map(|(tree, _)| tree);
        Ok((
            Tree::Stack(extents.into_iter().map(|e| e.0).zip(trees).collect()),
            None,
        ))
    }

    fn evaluate(&mut self, point: Point) -> Result<Lifted<T::Label>, T::Halt> {
        let mut probe = Probe::new(self.basis, point.clone(), Some(&self.invariant));
        let label = self.test.at(&mut probe)?;
        let reasons = probe.reasons.clone();
        let mut guard = None;
        for reason in reasons.iter().filter(|_| self.adaptive.is_some()) {
            let mut constrained = self.clauses.iter().filter(|c| c.others.contains(reason));
            let covered = self.invariant.contains(reason)
                || constrained.any(|c| c.equation.iter().any(|e| probe.peek(e).is_eq()));
            let gap = (guard.clone(), reason.clone());
            if !covered && !self.missing.contains(&gap) {
                self.missing.push(gap);
            }
            if self.adaptive == Some(Invariance::TruthTable) && guard.is_none() {
                guard = probe.peek(reason).is_eq().then(|| reason.clone());
            }
        }
        Ok((Tree::Leaf(label, point), Some(reasons)))
    }

    /// The roots over `base` of the polynomials to lift with, ascending.
    fn sections(
        &self,
        base: &Point,
        var: Var,
        over_point: bool,
    ) -> Result<Vec<Section>, Stop<T::Halt>> {
        let level = base.coordinates().len();
        let top = level + 1 == self.space.order.len();
        let mut polys = self.levels[level].clone();
        for (k, clause) in self.clauses.iter().enumerate().filter(|_| top) {
            let others = clause.others.iter().filter(|other| other.uses(var));
            let others: Vec<_> = others.cloned().collect();
            let nullified = |equation| vanishes_identically(base, equation);
            if !others.is_empty() && clause.equation.iter().any(nullified) {
                if !over_point {
                    return Err(Stop::Unconstrained(k));
                }
                polys.extend(others);
            }
        }
        let mut polys: Vec<_> = polys.into_iter().collect();
        polys.sort_by_key(|poly| (poly.degree(var), poly.len()));
        let mut sections: Vec<Section> = Vec::new();
        for poly in polys {
            let found = Sections::over(base, &poly, var, self.operator);
            if found.nullified && top {
                continue;
            }
            if found.nullified && !over_point && self.operator == Residue::McCallum {
                return Err(Stop::Nullified);
            }
            for bound in found.bounds {
                match sections.binary_search_by(|s| base.compare(&s.0.value, &bound.value, var)) {
                    Ok(k) => sections[k].1.push(poly.clone()),
                    Err(k) => sections.insert(k, (bound, vec![poly.clone()])),
                }
            }
        }
        Ok(sections)
    }
}

/// The cells of a stack within the range of `var`, each with the polynomials that vanish between
/// it and the one before.
fn extents<'s>(
    base: &Point,
    space: &Space,
    var: Var,
    sections: &'s [Section],
) -> Vec<(Extent, &'s [Poly])> {
    let bound = |k: usize| sections.get(k).map(|section| section.0.clone());
    let mut all = vec![(Extent::Sector(None, bound(0)), &[][..])];
    for (k, (own, vanishing)) in sections.iter().enumerate() {
        all.push((Extent::Section(own.clone()), vanishing));
        all.push((Extent::Sector(bound(k), bound(k + 1)), vanishing));
    }
    let range = space.range(var);
    let [low, high] = range.ends(var).map(|end| {
        let end = end?.value;
        let found = sections.binary_search_by(|s| base.compare(&s.0.value, &end, var));
        Some(2 * found.expect("the ends of a range are sections") + 1)
    });
    all.truncate(high.unwrap_or(all.len()));
    all.split_off(low.map_or(0, |k| k + usize::from(!range.includes_low)))
}
