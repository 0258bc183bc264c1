//! How the polar model asks for signs: off a logarithm, or with one coordinate for what is not linear.

use super::{Generators, Tactics};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::Step;
use crate::verify::prove::{Generator, Inquiry, Reading, Tower, Val};

const READINGS: [Reading; 3] = [Reading::Re, Reading::Im, Reading::Size];

/// The terms of `poly` that are not linear, unless they are cheap enough to keep.
pub(super) fn nonlinear_part(run: &Inquiry, poly: &Poly) -> Poly {
    let tower = run.tower();
    let linear = |powers: &[(Var, u32)]| {
        let degree: u32 = powers
            .iter()
            .filter(|p| !tower.is_fixed(p.0))
            .map(|p| p.1)
            .sum();
        degree <= 1
            && !powers
                .iter()
                .any(|p| tower.is_turn_part(p.0) && (degree > 0 || !tower.is_fixed(p.0)))
    };
    let rest = Poly::from_terms(poly.terms().into_iter().filter(|term| !linear(&term.1)));
    let varying: Vec<_> = rest
        .variables()
        .filter(|&var| !tower.is_fixed(var))
        .collect();
    let simple = |&var: &Var| {
        rest.degree(var) == 1
            && (tower.is_plain(var) || matches!(tower.generator(var), Generator::Angle(_)))
    };
    // A real exponent is only asked whether it is whole, as its factors are.
    let parity = run.claim().scope.real_values && poly.variables().any(|var| tower.is_floor(var));
    let one_product =
        !parity && rest.len() == 1 && varying.len() == 2 && varying.iter().all(simple);
    if one_product { Poly::constant(0) } else { rest }
}

impl Tactics {
    /// Remembers the polynomials whose signs can be read off the logarithm of `value`.
    pub(super) fn note_readings(&self, tower: &Tower, value: &Val) {
        let readings = &mut self.notes.borrow_mut().readings;
        if tower.is_rational_function(value) && !readings.iter().any(|reading| reading.0 == *value)
        {
            let polys = READINGS.map(|reading| tower.reading(value, reading).primitive());
            // The logarithm of a real or imaginary value is found from its sign, not the other way.
            if !polys[0].is_zero() && !polys[1].is_zero() {
                readings.push((value.clone(), polys));
            }
        }
    }

    /// Has the run read the sign of `poly`, if it is a multiple of `re(g)`, `im(g)` or `abs(g)^2 - 1`
    /// for some `g` whose logarithm the claim takes.
    pub(super) fn read_off(&self, run: &mut Inquiry, poly: &Poly) -> Step<()> {
        if self.reading.get() || !poly.variables().any(|var| run.tower().is_plain(var)) {
            return Ok(());
        }
        self.reading.set(true);
        let outcome = self.find_reading(run, &poly.primitive());
        self.reading.set(false);
        outcome
    }

    fn find_reading(&self, run: &mut Inquiry, poly: &Poly) -> Step<()> {
        let readings = self.notes.borrow().readings.clone();
        for (index, (value, polys)) in readings.iter().enumerate() {
            if let Some(k) = polys.iter().position(|own| own == poly)
                && !run.is_zero(&Val::from(&value.den))?
            {
                // The independent logarithms come first, as they do in the claim.
                for (earlier, _) in &readings[..index] {
                    let independent = run
                        .tower()
                        .find(&Generator::Angle(earlier.clone()))
                        .is_some();
                    if independent
                        && !run.is_zero(&Val::from(&earlier.den))?
                        && !run.is_zero(earlier)?
                    {
                        run.log(earlier)?;
                    }
                }
                return run.read(value, READINGS[k]);
            }
        }
        Ok(())
    }
}
