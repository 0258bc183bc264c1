//! Which facts about the coordinates to check on a cell, so that one without real points is dropped.

use std::collections::BTreeSet;

use rug::Integer;
use rustc_hash::FxHashSet;

use super::integers::check_whole_product;
use super::links::is_entangled;
use super::{Generators, Tactics};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step, Stop};
use crate::verify::prove::{Generator, Inquiry, Mode, Val};

impl Tactics {
    /// Ends with [`Stop::Empty`] if the cell breaks a fact about the coordinates used so far.
    pub fn check_lemmas(&self, run: &mut Inquiry) -> Step<()> {
        self.without_new_questions(|asked| self.check_all(run, asked))
    }

    /// What the lemmas themselves ask needs no lemmas.
    pub(super) fn without_new_questions(
        &self,
        check: impl FnOnce(&[(Val, bool)]) -> Step<()>,
    ) -> Step<()> {
        let (mut asked, mut seen) = (
            std::mem::take(&mut self.known.borrow_mut().asked),
            FxHashSet::default(),
        );
        asked.retain(|question| seen.insert(question.clone()));
        let outcome = check(&asked);
        self.known.borrow_mut().asked = asked;
        outcome
    }

    fn check_all(&self, run: &mut Inquiry, asked: &[(Val, bool)]) -> Step<()> {
        let (tower, polar, mut done) = (run.tower(), run.mode() == Mode::Polar, BTreeSet::new());
        for round in 0..2 {
            while let Some(&var) = run.used().difference(&done).next() {
                done.insert(var);
                optional(self.check_coordinate(run, var, asked))?;
            }
            // Only exponentials and logarithms have anything to be tied to.
            let linked = |&var: &Var| {
                !tower.is_fixed(var)
                    && (tower.is_positive(var)
                        || !polar && (tower.is_logarithmic(var) || tower.is_turn_part(var)))
            };
            if round == 0 && run.used().iter().any(linked) {
                asked
                    .iter()
                    .try_for_each(|(value, _)| optional(self.check_question(run, value)))?;
            }
        }
        optional(self.check_whole_values(run))?;
        // In the polar model, an argument that cannot be `pi` has to be told so.
        let logs = self.known.borrow().logs.clone();
        logs.iter()
            .try_for_each(|value| optional(check_off_cut(run, value)))
    }

    pub(super) fn check_coordinate(
        &self,
        run: &mut Inquiry,
        var: Var,
        asked: &[(Val, bool)],
    ) -> Step<()> {
        let (tower, cartesian) = (run.tower(), run.mode() == Mode::Cartesian);
        let is_linear = |exponent: &Val| {
            exponent
                .num
                .variables()
                .all(|v| exponent.num.degree(v) == 1 && !tower.is_radical(v))
        };
        match tower.generator(var) {
            _ if tower.is_fixed(var) || !run.is_defined(var) => Ok(()),
            Generator::Floor(argument) => run
                .check_fractional_part(var)
                .and_then(|()| check_whole_product(run, argument, var)),
            // An exponent that is not linear may not take every sign.
            Generator::Growth(exponent) if !is_linear(exponent) || is_entangled(run, var) => {
                self.link(run, var, 1)
            }
            &Generator::Re(of) if tower.is_turn(of) && is_entangled(run, of) => {
                // Linking only the power that the questions were about saves a floor.
                let sampled = self.known.borrow().sampled.contains(&of);
                self.link(run, of, if sampled { 1 } else { common_step(asked, of) })
            }
            Generator::Modulus(_) if cartesian => run.check_sign(&Val::of(var)),
            Generator::Angle(_) if cartesian => (-1..=2).try_for_each(|quarter| {
                run.check_sign(&tower.sub(&Val::of(var), &tower.turns((quarter, 2))))
            }),
            _ => Ok(()),
        }
    }
}

fn check_off_cut(run: &mut Inquiry, value: &Val) -> Step<()> {
    let (tower, log) = (run.tower(), run.log(value)?);
    let gap = tower.sub(&run.im(&log)?, &tower.pi());
    let in_use = gap
        .variables()
        .all(|var| run.used().contains(&var) || tower.is_fixed(var));
    if in_use && run.known_sign(&gap).is_some() {
        run.check_sign(&gap)
    } else {
        Ok(())
    }
}

/// A lemma that cannot be evaluated is skipped.
pub fn optional(outcome: Step<()>) -> Step<()> {
    match outcome {
        Err(Stop::Undecided(_) | Stop::Undefined | Stop::Unasked) => Ok(()),
        other => other,
    }
}

/// The largest power of `var` of which every question is a function.
fn common_step(asked: &[(Val, bool)], var: Var) -> u32 {
    let mut step = Integer::new();
    for (value, signed) in asked.iter().filter(|(value, _)| value.uses(var)) {
        let polys = [&value.num, &value.den]
            .into_iter()
            .take(1 + usize::from(*signed));
        let power = |(_, powers): (Integer, Vec<(Var, u32)>)| {
            powers.iter().find(|p| p.0 == var).map_or(0, |p| p.1)
        };
        let powers: Vec<_> = polys.flat_map(Poly::terms).map(power).collect();
        for power in &powers {
            step.gcd_u_mut(power.abs_diff(powers[0]));
        }
    }
    step.to_u32().unwrap_or(1)
}
