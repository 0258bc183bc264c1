//! Which logarithms to write in terms of which.
//!
//! A logarithm gets generators only if its argument is multiplicatively independent of the earlier
//! ones. The polar model also takes arguments apart into their factors.

use super::generators::{monomial, primes};
use super::{Tactics, constants};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Branch, Factor, Generator, I, Inquiry, Mode, Relation, Val};

/// A value with a logarithm that is independent of the earlier ones.
#[derive(Clone)]
pub(super) struct Logarithm {
    of: Val,
    /// It is the conjugate of this one.
    twin: Option<Val>,
    positive: bool,
}

/// The relations for the two parts of a logarithm.
#[derive(Clone, Default)]
pub(super) struct Plan {
    modulus: Option<Relation>,
    angle: Option<(Relation, Branch)>,
}

/// `value^order` as a product of known factors.
struct Combination {
    order: i64,
    /// A constant times exponentials.
    monomial: Val,
    logarithms: Vec<(Logarithm, i64)>,
}

pub(super) fn relation(order: i64, factors: impl IntoIterator<Item = (Val, i64)>) -> Relation {
    let factors = factors
        .into_iter()
        .filter(|(base, power)| *power != 0 && !base.is_one());
    let factors = factors.map(|(base, power)| Factor {
        base,
        power,
        conjugated: false,
    });
    Relation {
        order,
        factors: factors.collect(),
    }
}

impl Combination {
    /// Its relation with the order multiplied. Continuity needs none of the positive factors.
    fn relation(&self, run: &Inquiry, times: i64, branch: Branch) -> Relation {
        let all = branch == Branch::Floor;
        let monomial = if all {
            self.monomial.clone()
        } else {
            run.tower().split_positive(&self.monomial).1
        };
        let mut relation = relation(self.order * times, [(monomial, 1)]);
        for (logarithm, power) in self.logarithms.iter().filter(|(l, _)| all || !l.positive) {
            let base = logarithm.twin.as_ref().unwrap_or(&logarithm.of).clone();
            relation.factors.push(Factor {
                base,
                power: *power,
                conjugated: logarithm.twin.is_some(),
            });
        }
        relation
    }
}

impl Tactics {
    pub(super) fn advise_modulus(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Relation>> {
        let tower = run.tower();
        let (positive, rest) = tower.split_positive(value);
        let (number, powers) = monomial(&positive);
        let primes = primes(&number)
            .into_iter()
            .map(|(p, k)| (tower.rational(p), k));
        let mut factors: Vec<_> = primes
            .chain(powers.into_iter().map(|(var, k)| (Val::of(var), k)))
            .collect();
        factors.push((rest, 1));
        match value.as_generator().map(|var| tower.generator(var)) {
            _ if !factors.iter().any(|factor| factor.0 == *value) || value.is_one() => {
                Ok(Some(relation(1, factors)))
            }
            Some(Generator::Pi) => Ok(None),
            _ if tower.is_constant(value) && turn_factors(run, value)?.is_none() => {
                constants::modulus(run, value)
            }
            Some(Generator::Root(radicand, order)) if run.mode() == Mode::Polar => {
                let order = i64::from(*order);
                Ok(Some(relation(
                    order,
                    [(radicand.clone(), 1), (Val::from(&radicand.den), order)],
                )))
            }
            _ => Ok(self.plan(run, value)?.modulus),
        }
    }

    pub(super) fn advise_angle(
        &self,
        run: &mut Inquiry,
        value: &Val,
    ) -> Step<Option<(Relation, Branch)>> {
        if run.tower().is_constant(value) && turn_factors(run, value)?.is_none() {
            return Ok(constants::angle(run, value)?.map(|relation| (relation, Branch::Continuity)));
        }
        Ok(self.plan(run, value)?.angle)
    }

    fn plan(&self, run: &mut Inquiry, value: &Val) -> Step<Plan> {
        let known = self.known.borrow().plans.get(value).cloned();
        let plan = known.map_or_else(|| self.new_plan(run, value), Ok)?;
        self.known
            .borrow_mut()
            .plans
            .insert(value.clone(), plan.clone());
        Ok(plan)
    }

    fn new_plan(&self, run: &mut Inquiry, value: &Val) -> Step<Plan> {
        let (tower, polar) = (run.tower(), run.mode() == Mode::Polar);
        let by_floor = |modulus, angle| Plan {
            modulus: Some(modulus),
            angle: Some((angle, Branch::Floor)),
        };
        if let Some(factors) = turn_factors(run, value)? {
            return Ok(by_floor(
                relation(1, factors.last().cloned()),
                relation(1, factors),
            ));
        }
        if let Some(form) = run.real_form(value)? {
            let size = if run.sign(&form)?.is_lt() {
                tower.neg(&form)
            } else {
                form
            };
            let modulus = if size == *value {
                self.modulus_of_positive(run, value)?
            } else {
                Some(relation(1, [(size, 1)]))
            };
            return Ok(Plan {
                modulus,
                angle: None,
            });
        }
        let found = self.combination(run, value)?;
        if let Some(found) = found.as_ref().filter(|found| found.order == 1 || !polar) {
            let whole = found.relation(run, 1, Branch::Floor);
            return Ok(
                match found.order == 1 && (polar || found.logarithms.is_empty()) {
                    true => by_floor(whole.clone(), whole),
                    false => Plan {
                        modulus: Some(whole),
                        angle: Some((
                            found.relation(run, 1, Branch::Continuity),
                            Branch::Continuity,
                        )),
                    },
                },
            );
        }
        // Reducing `i^2` hides a square from the factors.
        let hidden = polar && found.is_none() && (value.num.uses(I) || value.den.uses(I));
        if let Some(root) = hidden
            .then(|| self.square_root_in(tower, value, &[]))
            .flatten()
        {
            let square = relation(1, [(root, 2)]);
            return Ok(by_floor(square.clone(), square));
        }
        match polar
            .then(|| pieces(run, value, found.is_some()))
            .transpose()?
            .flatten()
        {
            Some(pieces) => Ok(by_floor(pieces.clone(), pieces)),
            None => self.fresh_plan(run, value),
        }
    }

    fn modulus_of_positive(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Relation>> {
        let found = self.combination(run, value)?;
        if found.is_none() {
            self.notes.borrow_mut().positive.insert(value.clone());
            self.known.borrow_mut().logarithms.push(Logarithm {
                of: value.clone(),
                twin: None,
                positive: true,
            });
        }
        Ok(found.map(|found| found.relation(run, 1, Branch::Floor)))
    }

    /// A power of `value` in terms of the earlier logarithms and exponentials, if there is one.
    fn combination(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Combination>> {
        let (tower, logarithms) = (run.tower(), self.known.borrow().logarithms.clone());
        let occurs = |var| value.uses(var) || logarithms.iter().any(|l| l.of.uses(var));
        let exps = self
            .exponentials(run)
            .into_iter()
            .filter(|&var| !tower.is_fixed(var) && occurs(var));
        let mut others: Vec<_> = exps.map(Val::of).collect();
        let count = others.len();
        others.extend(logarithms.iter().map(|logarithm| logarithm.of.clone()));
        Ok(self.relation(run, value, &others)?.map(|found| {
            let (of_exps, of_logs) = found.powers.split_at(count);
            let factors = others.into_iter().zip(of_exps.iter().copied());
            Combination {
                order: found.order,
                monomial: tower.product(factors.chain([(found.constant, 1)])),
                logarithms: logarithms
                    .into_iter()
                    .zip(of_logs.iter().copied())
                    .filter(|l| l.1 != 0)
                    .collect(),
            }
        }))
    }

    /// New generators, for whichever of the two parts is independent.
    fn fresh_plan(&self, run: &mut Inquiry, value: &Val) -> Step<Plan> {
        let (tower, mut plan) = (run.tower(), Plan::default());
        let conj = if self.holomorphic {
            run.plain_conj(value)?
        } else {
            Some(run.conj(value)?)
        };
        if let Some(conj) = &conj {
            let norm = self.combination(run, &tower.mul(value, conj))?;
            plan.modulus = norm.map(|found| found.relation(run, 2, Branch::Floor));
            if run.mode() == Mode::Cartesian {
                let phase = self.combination(run, &tower.div(value, conj))?;
                plan.angle = phase.map(|found| {
                    (
                        found.relation(run, 2, Branch::Continuity),
                        Branch::Continuity,
                    )
                });
            }
        }
        let logarithms = &mut self.known.borrow_mut().logarithms;
        logarithms.push(Logarithm {
            of: value.clone(),
            twin: None,
            positive: false,
        });
        if let (Some(of), None, None) = (conj, &plan.modulus, &plan.angle) {
            logarithms.push(Logarithm {
                of,
                twin: Some(value.clone()),
                positive: false,
            });
        }
        Ok(plan)
    }
}

/// `value` as powers of turns and a last factor that is constant or real, if it has a turn.
fn turn_factors(run: &mut Inquiry, value: &Val) -> Step<Option<Vec<(Val, i64)>>> {
    let (tower, mut factors) = (run.tower(), Vec::new());
    for (poly, sign) in [(&value.num, 1), (&value.den, -1)] {
        for var in poly.variables().filter(|&var| tower.is_turn(var)) {
            if poly.monomial_content().degree(var) != poly.degree(var) {
                return Ok(None);
            }
            factors.push((Val::of(var), sign * i64::from(poly.degree(var))));
        }
    }
    let rest = tower.div(value, &tower.product(factors.clone()));
    let simple = !factors.is_empty() && (tower.is_constant(&rest) || run.is_real(&rest)?);
    factors.push((rest, 1));
    Ok(simple.then_some(factors))
}

/// `value` as a product of its factors, if it has any worth taking apart.
fn pieces(run: &mut Inquiry, value: &Val, related: bool) -> Step<Option<Relation>> {
    let (tower, mut pieces, mut complex) = (run.tower(), Vec::new(), Vec::new());
    for (poly, sign) in [(&value.num, 1), (&value.den, -1)] {
        for (factor, power) in &run.basis().factor(poly).factors {
            let apart = tower.is_unit(factor) || run.is_real(&factor.into())?;
            if apart { &mut pieces } else { &mut complex }
                .push((Val::from(factor), sign * i64::from(*power)));
        }
    }
    let whole = !related && (complex.len() > 1 || complex.iter().all(|piece| piece.1 == -1));
    if !whole && (complex.len() > 1 || complex.iter().any(|piece| piece.1 != 1)) {
        pieces.append(&mut complex);
    }
    // A constant factor alone is not worth a second logarithm.
    if pieces.iter().all(|piece| tower.is_constant(&piece.0)) {
        return Ok(None);
    }
    pieces.push((tower.div(value, &tower.product(pieces.clone())), 1));
    let is_root = value
        .as_generator()
        .is_some_and(|var| tower.is_radical(var));
    Ok((is_root || pieces.iter().all(|piece| piece.0 != *value)).then(|| relation(1, pieces)))
}
