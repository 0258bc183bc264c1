//! The instances of the lemmas that tie exponentials and logarithms to what they are taken of.

use rug::{Integer, Rational};

use super::{Generators, Tactics, is_passive, optional, push_new};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, Inquiry, Lemma, Mode, Val};

/// Whether an exponential shares a variable with another coordinate in use.
pub(super) fn is_entangled(run: &Inquiry, var: Var) -> bool {
    let (tower, own) = (run.tower(), run.tower().footing(var));
    let itself = |other| other == var || tower.is_turn(var) && tower.parts_of(var).contains(&other);
    run.used()
        .iter()
        .any(|&other| !itself(other) && !tower.footing(other).is_disjoint(&own))
}

/// The sine of `angle` has the sign that its quadrant says. With `cosine`, so has the cosine.
fn link_turn(run: &mut Inquiry, angle: Val, cosine: bool) -> Step<()> {
    let (lemmas, values) = ([Lemma::Sine, Lemma::Axis, Lemma::Cosine], [angle]);
    lemmas[..2 + usize::from(cosine)]
        .iter()
        .try_for_each(|&lemma| run.apply(lemma, &values))
}

/// `a*exp(u) - b*exp(v)` has the sign of `log(a) + u - log(b) - v`.
fn check_binomial(run: &mut Inquiry, poly: &Poly) -> Step<()> {
    let tower = run.tower();
    if let [first, second] = &poly.terms()[..]
        && second.0 < 0
        && poly
            .variables()
            .all(|var| matches!(tower.generator(var), Generator::Growth(_)))
        && poly
            .variables()
            .any(|var| !tower.is_fixed(var) && is_entangled(run, var))
    {
        let [top, bottom] = [first, second].map(|term| Poly::from_terms([term.clone()]));
        let log = run.log(&tower.fraction(top, -&bottom))?;
        run.apply(Lemma::Growth, &[log])?;
    }
    Ok(())
}

impl Tactics {
    /// Ties a power of an exponential to its exponent.
    pub(super) fn link(&self, run: &mut Inquiry, var: Var, step: u32) -> Step<()> {
        let tower = run.tower();
        if step == 0 || !push_new(&mut self.known.borrow_mut().linked, (var, step)) {
            return Ok(());
        }
        if tower.is_everywhere(var) && !is_passive(run) {
            push_new(&mut self.notes.borrow_mut().links, (var, step));
        }
        push_new(
            &mut self.known.borrow_mut().exps,
            tower.generator(var).clone(),
        );
        match tower.generator(var) {
            Generator::Turn(angle) => link_turn(run, tower.scale(angle, step), step == 1),
            Generator::Growth(exponent) => run.apply(Lemma::Growth, std::slice::from_ref(exponent)),
            _ => Ok(()),
        }
    }

    /// Checks the links that other cells have needed, before the claim asks anything. A cell that
    /// breaks one is then not cut any further.
    pub fn check_links(&self, run: &mut Inquiry) -> Step<()> {
        let links = self.notes.borrow().links.clone();
        self.without_new_questions(|_| {
            for (var, step) in links {
                optional(self.link(run, var, step))?;
                for floor in run
                    .used()
                    .clone()
                    .into_iter()
                    .filter(|&var| run.tower().is_floor(var))
                    .collect::<Vec<_>>()
                {
                    optional(self.check_coordinate(run, floor, &[]))?;
                }
            }
            Ok(())
        })
    }

    /// Ties a question that was asked of the coordinates to its counterpart across `exp`.
    pub(super) fn check_question(&self, run: &mut Inquiry, value: &Val) -> Step<()> {
        for factor in run.basis().irreducibles(&value.num) {
            check_binomial(run, &factor)?;
            if let Some(form) = run.real_form(&factor.into())? {
                if let Some(exponent) = self.as_exponent(run, &form, false) {
                    run.apply(Lemma::Growth, &[exponent])?;
                }
                if let Some(angle) = self
                    .as_exponent(run, &form, true)
                    .filter(|_| run.mode() == Mode::Cartesian)
                {
                    link_turn(run, angle, false)?;
                }
            }
        }
        Ok(())
    }

    /// A multiple of `form` whose exponential, or with `turning` whose turn, is a small monomial in
    /// coordinates and arguments of logarithms.
    fn as_exponent(&self, run: &Inquiry, form: &Val, turning: bool) -> Option<Val> {
        let tower = run.tower();
        let in_use = |var| match (tower.generator(var), turning) {
            _ if tower.is_fixed(var) => None,
            (Generator::Growth(exponent), false) if run.used().contains(&var) => {
                Some(exponent.clone())
            }
            (Generator::Turn(angle), true) if run.used().contains(&(var + 1)) => {
                Some(angle.clone())
            }
            _ => None,
        };
        let mut basis: Vec<_> = self
            .exponentials(run)
            .into_iter()
            .filter_map(in_use)
            .collect();
        let logarithmic = |&var: &Var| {
            tower.is_logarithmic(var)
                && matches!(tower.generator(var), Generator::Angle(_)) == turning
        };
        let (fixed, varying): (Vec<_>, Vec<_>) = form
            .variables()
            .filter(logarithmic)
            .partition(|&var| tower.is_fixed(var));
        basis.extend(
            varying
                .into_iter()
                .filter(|_| run.mode() == Mode::Cartesian)
                .map(Val::of),
        );
        let count = basis.len();
        basis.extend(fixed.iter().copied().map(Val::of));
        basis.push(if turning {
            tower.pi()
        } else {
            tower.rational(1)
        });
        let kept = basis.len();
        let integers = form
            .variables()
            .filter(|&var| turning && tower.is_integer(var));
        basis.extend(integers.map(|var| tower.mul(&tower.turns(2), &Val::of(var))));
        let shares = (count > 0).then(|| self.express(tower, form, &basis))??;
        // Scale the form so that it takes whole powers of the generators.
        let gcd = shares[..count]
            .iter()
            .fold(Integer::new(), |gcd, s| gcd.gcd(s.numer()));
        let lcm = shares[..count]
            .iter()
            .fold(Integer::from(1), |lcm, s| lcm.lcm(s.denom()));
        let scale = (gcd != 0).then(|| Rational::from((lcm, gcd)))?;
        let shares: Vec<_> = shares.into_iter().map(|share| share * &scale).collect();
        let (others, periods) = shares.split_at(kept);
        let modest = |share: &Rational| *share.denom() <= 12 && share.clone().abs() <= 64;
        // Multiples of a quarter turn are linked for every turn anyway.
        let single = others[..count].iter().filter(|share| **share != 0).count() == 1;
        let covered =
            turning && single && fixed.is_empty() && (others[kept - 1].clone() * 2u8).is_integer();
        let usable =
            !covered && others.iter().all(modest) && periods.iter().all(Rational::is_integer);
        usable.then(|| tower.sum(others.iter().cloned().zip(basis)))
    }
}
