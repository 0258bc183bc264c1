//! Points solved to lie inside the condition, and there on poles, cuts and boundaries.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::Candidates;
use super::levels::{Equation, on_axes, singular};
use super::moves::moves;
use super::repair::Repair;
use crate::model::{Condition, Expr, Relation, Witness};
use crate::verify::search::subjects::{inner_comparisons, subjects};

/// How many equations of each family are solved, for all starting points and variables together.
const SOLVED: usize = 250;

impl<'a> Candidates<'a> {
    /// Distinct points that seem to meet the claim's condition and `within`.
    pub fn solved(&'a self, within: &Condition) -> impl Iterator<Item = Witness> + use<'a> {
        let claim = self.claim;
        let condition = Condition::all([claim.condition.clone(), within.clone()]);
        let exprs = [&claim.lhs, &claim.rhs].into_iter();
        let subjects = subjects(exprs.chain(claim.condition.operands()));
        let subjects = &subjects[..subjects.len().min(40)];
        let own =
            (claim.relation != Relation::Equal).then(|| (claim.lhs.clone(), claim.rhs.clone()));
        let tight = condition
            .comparisons()
            .into_iter()
            .chain(own)
            .chain(inner_comparisons([&claim.lhs, &claim.rhs]));
        let tight = tight.map(|(left, right)| (left - right, Expr::number(0)));
        let singular = tight.chain(subjects.iter().flat_map(singular)).collect();
        let on_axes = by_turns(subjects.iter().map(on_axes).collect());

        let mut inside = self.inside(condition.clone());
        let count = if claim.scope.variables.len() == 1 {
            3
        } else {
            6
        };
        let starts: Vec<_> = inside.by_ref().take(count).collect();
        let mut seen = FxHashSet::default();
        let points = (starts.clone().into_iter())
            .chain(self.on(singular, starts.clone(), condition.clone()))
            .chain(self.on(on_axes, starts, condition))
            .chain(inside);
        short_first(points.filter(move |point| seen.insert(point.clone())))
    }

    /// Distinct points of `condition`, reached from simple and random ones.
    fn inside(&'a self, condition: Condition) -> impl Iterator<Item = Witness> + 'a {
        let mut repair = Repair::new(&self.claim.scope, condition);
        let simple = self.simplest().step_by(7).take(6);
        let others = self.simplest().zip(self.mixed()).zip(self.random());
        let starts = simple.chain(others.flat_map(|((a, b), c)| [a, b, c]));
        let mut seen = FxHashSet::default();
        let ends = starts
            .take(120)
            .filter_map(move |start| repair.repaired(start, None));
        ends.filter(move |end| seen.insert(end.clone()))
    }

    /// Solutions of each equation for each variable, from each of `starts`. The other variables then
    /// move to keep `condition` true.
    fn on(
        &'a self,
        mut equations: Vec<Equation>,
        starts: Vec<Witness>,
        condition: Condition,
    ) -> impl Iterator<Item = Witness> + 'a {
        let scope = &self.claim.scope;
        let mut distinct = FxHashSet::default();
        equations.retain(|equation| distinct.insert(equation.clone()));
        let tasks = starts.into_iter().flat_map(move |start| {
            let pairs = equations
                .iter()
                .flat_map(|e| (0..start.len()).map(move |k| (e, k)));
            let pairs = pairs.filter(|((expr, _), k)| expr.mentions(&start[*k].0));
            let tasks = pairs.map(|(equation, k)| (start.clone(), equation.clone(), k));
            tasks.take(SOLVED / 2).collect::<Vec<_>>()
        });
        let moved = tasks
            .take(SOLVED)
            .flat_map(move |(start, (expr, level), k)| {
                let points = moves(scope, &start, k, &expr, &level).into_iter();
                points.map(move |point| (point, k))
            });
        let (mut seen, mut repair) = (FxHashSet::default(), Repair::new(scope, condition));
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

/// Short points as they come. Long ones wait until there are many, and the shortest goes first.
fn short_first(points: impl Iterator<Item = Witness>) -> impl Iterator<Item = Witness> {
    let (mut points, mut waiting) = (points.enumerate().fuse(), BinaryHeap::new());
    std::iter::from_fn(move || {
        for (place, point) in points.by_ref() {
            let length: usize = point.iter().map(|(_, x)| x.to_string().len()).sum();
            if length <= 10 * point.len() {
                return Some(point);
            }
            waiting.push(Reverse((length, place, point)));
            if waiting.len() > 40 {
                break;
            }
        }
        waiting.pop().map(|Reverse((_, _, point))| point)
    })
}
