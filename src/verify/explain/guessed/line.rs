//! Where a claim in one real or integer variable fails, as intervals between the marks of its functions.

use std::collections::BTreeSet;

use rug::Rational;

use super::{is_confirmed, restated};
use crate::model::{Claim, Condition, Expr, Failure, Kind, Region, Relation, Witness};
use crate::verify::certify::{Balls, Status};
use crate::verify::meaning::Evaluator;
use crate::verify::search::calculus::{Axis, Calculus, Mark, Span, subjects};
use crate::verify::search::points::{find, status_at, status_exactly};

#[derive(Clone, PartialEq)]
enum Label {
    /// The claim says nothing there, or it is a point without a formula.
    Free,
    Holds,
    /// With the difference of the sides.
    Fails(Option<Expr>),
}

pub struct Line<'a> {
    claim: &'a Claim,
    axis: Axis,
    marks: Vec<Mark>,
    /// The intervals and the marks in turn, each with a point of it.
    cells: Vec<(Label, Option<Witness>)>,
}

fn label(claim: &Claim, point: &Witness) -> Label {
    let by_balls = |bits| status_at(claim, &Condition::TRUE, point, bits);
    let status = by_balls(1024)
        .or_else(|| by_balls(1 << 13))
        .or_else(|| status_exactly(claim, &Condition::TRUE, point));
    match status {
        Some(Status::Differs) if claim.is_inference() => {
            let is_lost = Evaluator::at(&mut Balls(1024), claim.scope.real_values, point)
                .and_then(|mut at| at.value(&claim.lhs))
                .map(|ball| !ball.is_zero());
            let exactly = || {
                status_exactly(
                    &Claim {
                        rhs: Expr::number(0),
                        ..claim.clone()
                    },
                    &Condition::TRUE,
                    point,
                ) == Some(Status::Differs)
            };
            Label::Fails(Some(Expr::number(
                if is_lost.unwrap_or_else(|_| exactly()) {
                    1
                } else {
                    -1
                },
            )))
        }
        Some(Status::Differs) => Label::Fails(restated(claim)),
        Some(Status::OnlyLeft) if claim.rewrite => Label::Fails(None),
        Some(Status::Close) => Label::Holds,
        // The sides are most likely equal.
        None if claim.relation.accepts(std::cmp::Ordering::Equal) => Label::Holds,
        _ => Label::Free,
    }
}

fn integers_beside(marks: &[Mark]) -> Vec<Mark> {
    let integers: BTreeSet<_> = marks
        .iter()
        .flat_map(|mark| [-1, 0, 1].map(|k| mark.near.clone().round() + k))
        .collect();
    integers
        .into_iter()
        .map(|near| Mark {
            exact: Some(Expr::number(&near)),
            near,
        })
        .collect()
}

impl<'a> Line<'a> {
    pub fn of(claim: &'a Claim) -> Option<Self> {
        let [variable] = &claim.scope.variables[..] else {
            return None;
        };
        let axis = (variable.kind != Kind::Complex).then(|| Axis {
            name: variable.name.clone(),
            real_values: true,
        })?;
        let (span, functions) = (
            Span::of(&axis, &claim.condition),
            subjects(claim).into_iter().map(|subject| subject.0),
        );
        let end = |upper| {
            span.end(upper).map(|end| Mark {
                near: end.near.clone(),
                exact: Some(end.expr.clone()),
            })
        };
        let inner = axis.marks(&functions.collect::<Vec<_>>(), &span)?;
        let mut marks: Vec<_> = end(false)
            .into_iter()
            .chain(inner)
            .chain(end(true))
            .collect();
        if variable.kind == Kind::Integer {
            marks = integers_beside(&marks);
        }
        let mut places = Vec::new();
        for (k, gap) in Span::default().between(&marks).iter().enumerate() {
            let whole = |x: Rational| Some(x.round()).filter(|n| gap.contains(n));
            places.push(
                if variable.kind == Kind::Integer {
                    whole(gap.middle())
                } else {
                    Some(gap.middle())
                }
                .map(Expr::Number),
            );
            places.extend(marks.get(k).map(|mark| mark.exact.clone()));
        }
        let cell = |place: Option<Expr>| {
            let point = place.map(|x| vec![(axis.name.clone(), x)]);
            (
                point
                    .as_ref()
                    .map_or(Label::Free, |point| label(claim, point)),
                point,
            )
        };
        Some(Self {
            cells: places.into_iter().map(cell).collect(),
            claim,
            axis,
            marks,
        })
    }

    /// A simple point in the cells that pass `test`, at which the claim fails.
    fn witness_among(&self, test: &dyn Fn(&Label) -> bool) -> Option<Witness> {
        let mut points: Vec<_> = self
            .cells
            .iter()
            .filter(|cell| test(&cell.0))
            .filter_map(|cell| cell.1.clone())
            .collect();
        points.sort_by_cached_key(|point| point[0].1.to_string().len());
        find(self.claim, &self.set(test, true), points, true, |status| {
            status.refutes(self.claim)
        })
    }

    pub fn witness(&self) -> Option<Witness> {
        self.witness_among(&fails)
    }

    /// The points without a formula, at which the claim may fail although it holds on either side.
    pub fn doubts(&self) -> Option<Condition> {
        let vague = self.marks.iter().filter(|mark| mark.exact.is_none());
        let places = vague.map(|mark| {
            Condition::Compare(
                self.axis.variable(),
                Relation::Equal,
                mark.ends()[0].expr.clone(),
            )
        });
        Some(Condition::any(places)).filter(|places| *places != Condition::FALSE)
    }

    /// The cells that pass `test`, and of the others at most free ones. An end without a formula is
    /// rounded outwards if `generous`, and else inwards.
    fn set(&self, test: &dyn Fn(&Label) -> bool, generous: bool) -> Condition {
        let (x, last) = (self.axis.variable(), self.cells.len() - 1);
        let indexed: Vec<_> = self.cells.iter().map(|cell| &cell.0).enumerate().collect();
        if let [(k, _)] = indexed
            .iter()
            .filter(|cell| *cell.1 != Label::Free && !test(cell.1))
            .collect::<Vec<_>>()[..]
            && k % 2 == 1
            && [k - 1, k + 1].iter().all(|&beside| test(indexed[beside].1))
        {
            return Condition::Compare(
                x,
                Relation::NotEqual,
                self.marks[k / 2].ends()[0].expr.clone(),
            );
        }
        let interval = |run: &[(usize, &Label)]| {
            let (first, final_) = (
                run.iter().find(|cell| test(cell.1))?.0,
                run.iter().rfind(|cell| test(cell.1))?.0,
            );
            let end = |cell: usize, upper: bool| {
                let mark = &self.marks[if upper { cell } else { cell - 1 } / 2];
                let relation = if cell % 2 == 1 {
                    Relation::LessEqual
                } else {
                    Relation::Less
                };
                (
                    relation,
                    mark.ends()[usize::from(upper == generous)].expr.clone(),
                )
            };
            let (low, high) = (
                (run[0].0 > 0).then(|| end(first, false)),
                (run[run.len() - 1].0 < last).then(|| end(final_, true)),
            );
            Some(match (low, high) {
                _ if first == final_ && first % 2 == 1 => {
                    Condition::Compare(x.clone(), Relation::Equal, end(first, true).1)
                }
                (Some((relation, low)), None) => {
                    Condition::Compare(x.clone(), relation.mirrored(), low)
                }
                (low, high) => {
                    let low =
                        low.map(|(relation, low)| Condition::Compare(low, relation, x.clone()));
                    Condition::all(low.into_iter().chain(
                        high.map(|(relation, high)| Condition::Compare(x.clone(), relation, high)),
                    ))
                }
            })
        };
        Condition::any(
            indexed
                .split(|cell| *cell.1 != Label::Free && !test(cell.1))
                .filter_map(interval),
        )
    }

    /// The condition under which the claim seems to hold, and whether it is rounded.
    pub fn mending(&self) -> (Condition, bool) {
        let [inner, outer] =
            [false, true].map(|generous| self.set(&|label| *label == Label::Holds, generous));
        let is_rounded = inner != outer;
        (inner, is_rounded)
    }

    pub fn failure(&self, calculus: &mut Calculus) -> Option<Failure> {
        let ([outer, inner], witness) = (
            [true, false].map(|generous| self.set(&fails, generous)),
            self.witness()?,
        );
        is_confirmed(self.claim, [&outer, &inner], &mut |claim| {
            calculus.prove(claim)
        })
        .then_some(())?;
        if outer != inner {
            return Some(Failure {
                about: Some(outer),
                ..Failure::at(witness)
            });
        }
        let mut regions: Vec<Region> = Vec::new();
        for (label, _) in &self.cells {
            if let Label::Fails(difference) = label
                && regions
                    .iter()
                    .all(|region| region.difference != *difference)
            {
                let is_own = |other: &Label| other == label;
                (self.set(&is_own, true) == self.set(&is_own, false)).then_some(())?;
                regions.push(Region {
                    condition: self.set(&is_own, true),
                    difference: difference.clone(),
                    witness: self.witness_among(&is_own)?,
                });
            }
        }
        let mut is_right = |region: &Region| {
            let own = self.claim.within(&region.condition);
            let lost = Condition::all([
                own.condition.clone(),
                Condition::Compare(own.rhs.clone(), Relation::Equal, own.rhs.clone()),
                Condition::Compare(own.lhs.clone(), Relation::Equal, own.lhs.clone()),
            ]);
            match region.difference.clone() {
                Some(difference) => calculus
                    .prove(&Claim {
                        rhs: own.rhs.clone() + difference,
                        ..own
                    })
                    .is_some(),
                None => calculus
                    .prove(&Claim::denial(own.scope, !lost))
                    .is_some_and(|proof| proof.is_vacuous()),
            }
        };
        // Which of several ways it fails in was seen only at points.
        let is_plain = !self.claim.is_inference() && !self.claim.rewrite;
        (is_plain || regions.iter().all(&mut is_right)).then_some(())?;
        Some(Failure {
            fails_where: Some(outer),
            exact: true,
            regions,
            ..Failure::at(witness)
        })
    }
}

fn fails(label: &Label) -> bool {
    matches!(label, Label::Fails(_))
}
