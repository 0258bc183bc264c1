//! Semi-algebraic formulas: their truth, equational constraints and pre-conditioning.

use std::cmp::Ordering;

use super::basis::sotd;
use super::cell::Residue;
use super::projection::project;
use super::{Basis, Clause, Probe, Space};
use crate::algebra::Poly;

/// A set of signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs {
    pub negative: bool,
    pub zero: bool,
    pub positive: bool,
}

impl Signs {
    pub fn such_that(test: impl Fn(Ordering) -> bool) -> Self {
        Self {
            negative: test(Ordering::Less),
            zero: test(Ordering::Equal),
            positive: test(Ordering::Greater),
        }
    }

    pub fn contains(self, sign: Ordering) -> bool {
        match sign {
            Ordering::Less => self.negative,
            Ordering::Equal => self.zero,
            Ordering::Greater => self.positive,
        }
    }
}

/// An empty `And` is true, and an empty `Or` false.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Atom(Poly, Signs),
    And(Vec<Formula>),
    Or(Vec<Formula>),
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Atom(poly, signs) => Self::Atom(poly, Signs::such_that(|s| !signs.contains(s))),
            Self::And(parts) => Self::Or(parts.into_iter().map(Self::not).collect()),
            Self::Or(parts) => Self::And(parts.into_iter().map(Self::not).collect()),
        }
    }
}

impl Formula {
    /// The conjunction, flattened and without constants.
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for part in parts {
            match part {
                Self::And(inner) => kept.extend(inner),
                Self::Or(inner) if inner.is_empty() => return Self::Or(inner),
                other if kept.contains(&other) => {}
                other => kept.push(other),
            }
        }
        if kept.len() == 1 {
            kept.remove(0)
        } else {
            Self::And(kept)
        }
    }

    /// The disjunction, flattened and without constants.
    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        !Self::all(parts.into_iter().map(|part| !part))
    }

    /// The truth value on the probe's cell.
    pub fn truth(&self, probe: &mut Probe) -> bool {
        let (truth, reasons) = self.justify(probe);
        probe.rely_on(reasons);
        truth
    }

    /// The truth value at the sample, with the cheapest irreducibles that justify it.
    fn justify(&self, probe: &mut Probe) -> (bool, Vec<Poly>) {
        let (parts, decisive) = match self {
            Self::Atom(poly, signs) => {
                let (sign, reasons) = probe.justify(poly);
                return (signs.contains(sign), reasons);
            }
            Self::And(parts) => (parts, false),
            Self::Or(parts) => (parts, true),
        };
        let (deciding, others): (Vec<_>, Vec<_>) = (parts.iter().map(|part| part.justify(probe)))
            .partition(|(truth, _)| *truth == decisive);
        let cost = |reasons: &[Poly]| {
            let point = probe.point();
            let level = |poly: &Poly| poly.variables().filter_map(|var| point.level(var)).max();
            let top = reasons.iter().filter_map(level).max();
            let roots = |poly: &Poly| {
                let top = top.filter(|_| level(poly) == top && deciding.len() > 1)?;
                Some(
                    point
                        .prefix(top)
                        .roots(poly, point.coordinates()[top].0)?
                        .len(),
                )
            };
            let fresh = reasons.iter().any(|r| !probe.is_settled(r));
            (
                fresh,
                top,
                if fresh {
                    reasons.iter().filter_map(roots).sum()
                } else {
                    0
                },
            )
        };
        let cheapest = deciding.iter().min_by_key(|part| cost(&part.1)).cloned();
        cheapest.unwrap_or_else(|| (!decisive, others.into_iter().flat_map(|p| p.1).collect()))
    }

    pub fn irreducibles(&self, basis: &Basis) -> Vec<Poly> {
        let mut all = match self {
            Self::Atom(poly, _) => basis.irreducibles(poly),
            Self::And(parts) | Self::Or(parts) => {
                parts.iter().flat_map(|p| p.irreducibles(basis)).collect()
            }
        };
        all.sort();
        all.dedup();
        all
    }

    /// The equations that the formula implies, as far as its shape shows.
    fn equations(&self) -> Vec<Poly> {
        match self {
            Self::Atom(poly, signs) if !signs.negative && !signs.positive && !poly.is_zero() => {
                vec![poly.clone()]
            }
            Self::Atom(..) => Vec::new(),
            Self::And(parts) => parts.iter().flat_map(Self::equations).collect(),
            Self::Or(parts) => {
                let one = Poly::constant(1);
                let times = |all: Poly, part: &Self| Some(&all * part.equations().first()?);
                parts.iter().try_fold(one, times).into_iter().collect()
            }
        }
    }

    /// Clauses that keep the truth value invariant: one for each disjunct, under the equational
    /// constraint whose projection is smallest.
    pub fn clauses(&self, basis: &Basis, space: &Space) -> Vec<Clause> {
        if let Self::Or(parts) = self {
            return parts.iter().flat_map(|p| p.clauses(basis, space)).collect();
        }
        let all = self.irreducibles(basis);
        let under = |equation: &Poly| {
            let equation = basis.irreducibles(equation);
            let others = all.iter().filter(|p| !equation.contains(p)).cloned();
            Clause {
                others: others.collect(),
                equation,
            }
        };
        let mut choices: Vec<_> = self.equations().iter().map(under).collect();
        if choices.len() > 1 {
            choices.sort_by_cached_key(|clause| size(basis, space, std::slice::from_ref(clause)));
        }
        vec![choices.into_iter().next().unwrap_or(Clause {
            equation: all,
            others: Vec::new(),
        })]
    }

    /// An equivalent formula in which, beside an equation, the other polynomials are replaced by
    /// their pseudo-remainders.
    fn with_remainders(&self, basis: &Basis, space: &Space) -> Self {
        let parts = match self {
            Self::Atom(..) => return self.clone(),
            Self::Or(parts) => {
                return Self::any(parts.iter().map(|part| part.with_remainders(basis, space)));
            }
            Self::And(parts) => parts,
        };
        let Some(equation) = self.equations().into_iter().next() else {
            return self.clone();
        };
        let zero = |poly: &Poly| Self::Atom(poly.clone(), Signs::such_that(Ordering::is_eq));
        let mut cases = Vec::new();
        for factor in basis.irreducibles(&equation) {
            let var = space.order[space.level(&factor)];
            let lead = factor.leading(var);
            let mut reduced = vec![zero(&factor), !zero(&lead)];
            reduced.extend(parts.iter().map(|part| part.reduced(&factor, space)));
            cases.push(Self::And(reduced));
            // A pseudo-remainder says nothing where the leading coefficient vanishes.
            if !lead.is_constant() {
                cases.push(Self::And(vec![zero(&factor), zero(&lead), self.clone()]));
            }
        }
        Self::Or(cases)
    }

    /// The same formula where `equation` vanishes and its leading coefficient does not.
    fn reduced(&self, equation: &Poly, space: &Space) -> Self {
        let reduce = |parts: &[Self]| parts.iter().map(|p| p.reduced(equation, space)).collect();
        match self {
            Self::Atom(poly, signs) => {
                let var = space.order[space.level(equation)];
                let (_, remainder, steps) = poly.pseudo_divide(equation, var);
                Self::Atom(&remainder * &equation.leading(var).pow(steps % 2), *signs)
            }
            Self::And(parts) => Self::And(reduce(parts)),
            Self::Or(parts) => Self::Or(reduce(parts)),
        }
    }
}

fn size(basis: &Basis, space: &Space, clauses: &[Clause]) -> u32 {
    sotd(
        project(basis, space, clauses, Residue::McCallum)
            .iter()
            .flatten(),
    )
}

/// Equivalent formulas, each reduced by pseudo-remainders if that makes the projection smaller.
pub fn preconditioned(basis: &Basis, space: &Space, mut formulas: Vec<Formula>) -> Vec<Formula> {
    let measure = |formulas: &[Formula]| {
        let clauses: Vec<_> = formulas
            .iter()
            .flat_map(|formula| formula.clauses(basis, space))
            .collect();
        size(basis, space, &clauses)
    };
    for k in 0..formulas.len() {
        let mut reduced = formulas.clone();
        reduced[k] = formulas[k].with_remainders(basis, space);
        if measure(&reduced) < measure(&formulas) {
            formulas = reduced;
        }
    }
    formulas
}
