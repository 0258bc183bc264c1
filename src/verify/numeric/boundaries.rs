//! Points solved to lie inside the condition, and there on poles, cuts and boundaries.

use rustc_hash::FxHashSet;

use super::Candidates;
use super::levels::{Equation, on_axes, singular};
use super::moves::moves;
use super::repair::Repair;
use crate::model::{Condition, Expr, Witness};
use crate::verify::semantics::mentions;
use crate::verify::subjects::{comparisons, subjects};

/// How many equations of each family are solved, for all starting points and variables together.
const SOLVED: usize = 250;

impl<'a> Candidates<'a> {
    /// Distinct points that seem to meet the claim's condition and `within`.
    pub(super) fn solved(&'a self, within: &Condition) -> impl Iterator<Item = Witness> + use<'a> {
        let claim = self.claim;
        let condition = Condition::all([claim.condition.clone(), within.clone()]);
        let exprs = [&claim.lhs, &claim.rhs].into_iter();
        let subjects = subjects(exprs.chain(claim.condition.operands()));
        let subjects = &subjects[..subjects.len().min(40)];
        let tight = comparisons(&condition).into_iter();
        let tight = tight.map(|(left, right)| (left - right, Expr::number(0)));
        let singular = tight.chain(subjects.iter().flat_map(singular)).collect();
        let on_axes = by_turns(subjects.iter().map(on_axes).collect());
        let (mut inside, mut seen) = (self.inside(condition.clone()), FxHashSet::default());
        let mut first: Vec<_> = inside.by_ref().take(24).collect();
        first.sort_by_cached_key(|point| {
            point
                .iter()
                .map(|(_, x)| x.to_string().len())
                .sum::<usize>()
        });
        (first.into_iter())
            .chain(self.on(singular, condition.clone()))
            .chain(self.on(on_axes, condition))
            .chain(inside)
            .filter(move |point| seen.insert(point.clone()))
    }

    /// Simple and random points from outside `condition`, moved into it.
    fn inside(&'a self, condition: Condition) -> impl Iterator<Item = Witness> + 'a {
        let mut repair = Repair::new(&self.claim.scope, condition);
        let starts = self.simplest().zip(self.mixed()).zip(self.random());
        let starts = starts.flat_map(|((a, b), c)| [a, b, c]).take(180);
        let mut patience = 20;
        let ends = starts.map_while(move |start| {
            let end = repair.repaired(start.clone(), None);
            patience += if end.is_some() { 1 } else { -1 };
            (patience > 0).then(|| end.filter(|end| *end != start))
        });
        ends.flatten()
    }

    /// Solutions of each equation for each variable, from a few starting points in `condition`. The
    /// other variables then move to keep the condition true.
    fn on(
        &'a self,
        mut equations: Vec<Equation>,
        condition: Condition,
    ) -> impl Iterator<Item = Witness> + 'a {
        let scope = &self.claim.scope;
        let mut distinct = FxHashSet::default();
        equations.retain(|equation| distinct.insert(equation.clone()));
        let count = if scope.variables.len() == 1 && condition == Condition::TRUE {
            2
        } else {
            6
        };
        let mut into = Repair::new(scope, condition.clone());
        let starts = self.simplest().step_by(7).take(count);
        let starts = starts.map(move |start| into.repaired(start.clone(), None).unwrap_or(start));
        let tasks = starts.flat_map(move |start| {
            let pairs = equations
                .iter()
                .flat_map(|e| (0..start.len()).map(move |k| (e, k)));
            let pairs = pairs.filter(|((expr, _), k)| mentions(expr, &start[*k].0));
            let tasks = pairs.map(|(equation, k)| (start.clone(), equation.clone(), k));
            tasks.take(SOLVED / 2).collect::<Vec<_>>()
        });
        let mut seen = FxHashSet::default();
        let mut repair = Repair::new(scope, condition);
        let moved = tasks
            .take(SOLVED)
            .flat_map(move |(start, (expr, level), k)| {
                moves(scope, &start, k, &expr, &level)
                    .into_iter()
                    .map(move |point| (point, k))
            });
        let moved = moved.filter(move |moved| seen.insert(moved.clone()));
        moved.filter_map(move |(point, k)| repair.repaired(point, Some(k)))
    }
}

/// The first item of each list, then the second of each, and so on.
fn by_turns<T>(lists: Vec<Vec<T>>) -> Vec<T> {
    let mut items: Vec<_> = lists
        .into_iter()
        .flat_map(|list| list.into_iter().enumerate())
        .collect();
    items.sort_by_key(|(place, _)| *place);
    items.into_iter().map(|(_, item)| item).collect()
}
