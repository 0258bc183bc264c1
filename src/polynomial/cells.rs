//! The cells of a decomposition as conditions and sample points.

use std::collections::BTreeMap;

use super::coordinates::Coordinates;
use super::write::{Symbol, root};
use crate::algebra::{Point, Var};
use crate::cad::{Bound, Extent, Tree};
use crate::model::{Condition, Expr, Relation, Witness};

pub struct Description {
    /// The position in each stack from 1, even for a section.
    pub index: Vec<usize>,
    pub condition: Condition,
    pub sample: Witness,
    pub truth: Vec<bool>,
}

/// Writes the cells of a space of real variables.
pub struct Cells {
    names: BTreeMap<Var, Expr>,
    order: Vec<Var>,
}

impl Cells {
    pub fn new(coordinates: &Coordinates, order: Vec<Var>) -> Self {
        let names = coordinates.real().into_iter().collect();
        Self { names, order }
    }

    pub fn name(&self, var: Var) -> Expr {
        self.names[&var].clone()
    }

    fn root(&self, level: usize, bound: &Bound) -> Expr {
        let symbol = |var| Symbol {
            expr: self.name(var),
            varies: true,
        };
        let nearby: Vec<_> = self.names.values().cloned().collect();
        root(
            &bound.poly,
            self.order[level],
            bound.index,
            &symbol,
            &nearby,
        )
    }

    fn sample(&self, point: &Point) -> Witness {
        let mut values = BTreeMap::<Var, Expr>::new();
        for (var, value) in point.coordinates() {
            let symbol = |var| Symbol {
                expr: values[&var].clone(),
                varies: true,
            };
            let nearby: Vec<_> = self
                .names
                .values()
                .chain(values.values())
                .cloned()
                .collect();
            let value = match (value.as_rational(), value.as_root()) {
                (Some(number), _) => Expr::number(number),
                (_, Some((poly, index))) => root(poly, *var, index, &symbol, &nearby),
                _ => unreachable!("a coordinate is rational or a root"),
            };
            values.insert(*var, value);
        }
        let named = |(var, value)| (self.name(var).to_string().into(), value);
        values.into_iter().map(named).collect()
    }

    /// The cells of a stack from `first` to `last`.
    fn span(&self, level: usize, first: &Extent, last: &Extent) -> Condition {
        let own = self.name(self.order[level]);
        let (low, high) = match (first, last) {
            (Extent::Section(on), _) if std::ptr::eq(first, last) => {
                return Condition::Compare(own, Relation::Equal, self.root(level, on));
            }
            _ => (
                match first {
                    Extent::Section(on) => Some((on, Relation::LessEqual)),
                    Extent::Sector(low, _) => low.as_ref().map(|low| (low, Relation::Less)),
                },
                match last {
                    Extent::Section(on) => Some((on, Relation::LessEqual)),
                    Extent::Sector(_, high) => high.as_ref().map(|high| (high, Relation::Less)),
                },
            ),
        };
        let low = low.map(|(bound, relation)| match high {
            Some(_) => Condition::Compare(self.root(level, bound), relation, own.clone()),
            None => Condition::Compare(own.clone(), relation.mirrored(), self.root(level, bound)),
        });
        let high = high
            .map(|(bound, relation)| Condition::Compare(own, relation, self.root(level, bound)));
        Condition::all(low.into_iter().chain(high))
    }

    /// Where some formula is true, with neighbours merged that have the same description above.
    pub fn solution(&self, level: usize, tree: &Tree<Vec<bool>>) -> Condition {
        let stack = match tree {
            Tree::Leaf(truth, _) => return Condition::Constant(truth.contains(&true)),
            Tree::Stack(stack) => stack,
        };
        let above: Vec<_> = stack
            .iter()
            .map(|(extent, tree)| (extent, self.solution(level + 1, tree)))
            .collect();
        let runs = above
            .chunk_by(|a, b| a.1 == b.1)
            .filter(|run| run[0].1 != Condition::FALSE);
        Condition::any(runs.map(|run| {
            Condition::all([
                self.span(level, run[0].0, run[run.len() - 1].0),
                run[0].1.clone(),
            ])
        }))
    }

    pub fn describe(
        &self,
        tree: &Tree<Vec<bool>>,
        index: &[usize],
        below: &Condition,
        cells: &mut Vec<Description>,
    ) {
        match tree {
            Tree::Leaf(truth, sample) => cells.push(Description {
                index: index.to_vec(),
                condition: below.clone(),
                sample: self.sample(sample),
                truth: truth.clone(),
            }),
            Tree::Stack(stack) => {
                for (position, (extent, tree)) in (1..).zip(stack) {
                    let condition =
                        Condition::all([below.clone(), self.span(index.len(), extent, extent)]);
                    self.describe(tree, &[index, &[position]].concat(), &condition, cells);
                }
            }
        }
    }
}
