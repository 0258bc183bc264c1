//! Where a claim in integers fails, if that depends only on their residues.

use rug::Rational;

use super::{in_one_region, is_confirmed, restated};
use crate::model::{Claim, Condition, Expr, Failure, Function, Relation, Witness};
use crate::verify::certify::{Calcium, Status};
use crate::verify::meaning::Evaluator;
use crate::verify::search::points::{status, status_exactly};
use crate::verify::search::residues::{has_mod, moduli, prove};
use crate::verify::search::subjects::compare;

pub struct Residues<'a> {
    claim: &'a Claim,
    moduli: Vec<(&'a str, usize)>,
    /// A member of each class of which the claim says something, with whether it fails there.
    classes: Vec<(Witness, bool)>,
}

/// A condition that is true of the values marked `true`, and false of the others. They are ascending.
fn selection(term: &Expr, values: &[(Rational, bool)]) -> Condition {
    let (is, last) = (
        |relation, k: usize| compare(term.clone(), relation, &values[k].0),
        values.len() - 1,
    );
    let all: Vec<_> = (0..=last).collect();
    let run = |run: &[usize]| {
        Some(match (*run.first()?, *run.last()?) {
            (0, end) if end == last => Condition::TRUE,
            (only, end) if only == end => is(Relation::Equal, only),
            (0, end) => is(Relation::Less, end + 1),
            (first, end) if end == last => is(Relation::GreaterEqual, first),
            (first, end) => Condition::all([
                Condition::Compare(
                    Expr::number(&values[first].0),
                    Relation::LessEqual,
                    term.clone(),
                ),
                is(Relation::LessEqual, end),
            ]),
        })
    };
    let listed = Condition::any(all.split(|&k| !values[k].1).filter_map(run));
    let excluded = Condition::all(
        all.iter()
            .filter(|&&k| !values[k].1)
            .map(|&k| is(Relation::NotEqual, k)),
    );
    if listed.to_string().len() <= excluded.to_string().len() {
        listed
    } else {
        excluded
    }
}

impl<'a> Residues<'a> {
    /// A region is written with `mod` only for a claim that has it, since a file may define that name.
    pub fn of(claim: &'a Claim) -> Option<Self> {
        let moduli = moduli(claim)
            .filter(|moduli| has_mod(claim) && moduli.len() == claim.scope.variables.len())?;
        let member = |mut class: usize, periods: i64| {
            let each = |&(name, modulus): &(&str, usize)| {
                let residue = class % modulus;
                class /= modulus;
                (
                    name.into(),
                    Expr::number(periods * modulus as i64 + residue as i64),
                )
            };
            moduli.iter().map(each).collect::<Witness>()
        };
        let fails = |point: Witness| {
            let found = status(claim, &Condition::TRUE, &point)
                .or_else(|| status_exactly(claim, &Condition::TRUE, &point))?;
            (found == Status::Close || found.refutes(claim)).then(|| (point, found.refutes(claim)))
        };
        let classes = (0..moduli.iter().map(|own| own.1).product()).filter_map(|class| {
            [0, 1, -1, 7, -7]
                .into_iter()
                .find_map(|periods| fails(member(class, periods)))
        });
        Some(Self {
            classes: classes.collect(),
            claim,
            moduli,
        })
        .filter(|this| this.classes.iter().any(|class| class.1))
    }

    fn value(&self, term: &Expr, point: &Witness) -> Option<Rational> {
        Evaluator::at(&mut Calcium, self.claim.scope.real_values, point)
            .ok()?
            .value(term)
            .ok()?
            .as_rational()
    }

    /// The classes on which the claim fails, or those on which it holds, by the values of one term: a
    /// residue, or else a part of the claim.
    pub fn set(&self, failing: bool) -> Option<Condition> {
        let residue = |name: &str, divisor: usize| {
            Expr::Call(
                Function::Mod,
                [Expr::variable(name), Expr::number(divisor)].into(),
            )
        };
        let residues = self.moduli.iter().flat_map(|&(name, modulus)| {
            (2..=modulus)
                .filter(move |k| modulus % k == 0)
                .map(move |k| residue(name, k))
        });
        let mut terms: Vec<_> = residues.collect();
        for side in [&self.claim.lhs, &self.claim.rhs]
            .into_iter()
            .filter(|_| self.moduli.len() > 1)
        {
            side.visit(&mut |part| {
                terms.extend(
                    part.any(&|own| matches!(own, Expr::Call(Function::Mod, _)))
                        .then(|| part.clone()),
                )
            });
        }
        let by = |term: &Expr| {
            let values = self
                .classes
                .iter()
                .map(|(point, fails)| Some((self.value(term, point)?, *fails == failing)));
            let mut values: Vec<_> = values.collect::<Option<_>>()?;
            values.sort();
            values.dedup();
            values
                .windows(2)
                .all(|pair| pair[0].0 != pair[1].0)
                .then(|| selection(term, &values))
        };
        terms
            .iter()
            .take(40)
            .filter_map(by)
            .min_by_key(|set| set.to_string().len())
    }

    pub fn failure(&self) -> Option<Failure> {
        let (claim, region) = (self.claim, self.set(true)?);
        (!claim.rewrite && is_confirmed(claim, [&region; 2], &mut prove)).then_some(())?;
        let witness = &self.classes.iter().find(|class| class.1)?.0;
        let constant = |verbatim: &Expr| {
            let gap = Expr::Number(self.value(verbatim, witness)?);
            prove(&Claim {
                rhs: claim.rhs.clone() + gap.clone(),
                ..claim.within(&region)
            })
            .map(|_| gap)
        };
        let difference = match restated(claim) {
            Some(verbatim) => {
                Some(constant(&verbatim).or((!claim.is_inference()).then_some(verbatim))?)
            }
            None => None,
        };
        Some(in_one_region(region, difference, witness.clone(), true))
    }
}
