//! The coordinates, and the one place where a run asks the decomposition for a sign.
//!
//! A point of the claim gives each coordinate the value of its generator. Where that is undefined
//! it gives 1 to a `Growth` and a cosine, and 0 to any other.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::rc::Rc;

use rug::Rational;
use rustc_hash::FxHashSet;

use super::super::run::{Run, bad_advice};
use super::super::{Generator, Val};
use super::View;
use crate::algebra::{Poly, Var, simplest_between};
use crate::cad::Range;
use crate::verify::meaning::{Arithmetic, Step, Stop, undecided};

pub const DEGREE_TOO_HIGH: &str = "the cuts have too high a degree";

/// Which questions a run refuses to ask.
#[derive(Clone, Default)]
pub struct Limits {
    /// The highest total degree of an irreducible.
    pub degree: Option<u32>,
    /// The only irreducibles along which the cell may be cut. It then gets no new coordinate.
    pub allowed: Option<Rc<FxHashSet<Poly>>>,
}

#[derive(Default)]
pub struct Coordinates {
    pub limits: Limits,
    used: BTreeSet<Var>,
    /// Those that the space lacked, which makes the run worthless.
    added: Vec<(Var, Range)>,
    /// Polynomials in the coordinates that vanish on the cell; in the polar model, at its real points.
    equations: Vec<Poly>,
}

impl Coordinates {
    pub fn used(&self) -> &BTreeSet<Var> {
        &self.used
    }

    pub fn equations(&self) -> &[Poly] {
        &self.equations
    }

    pub(super) fn note_equation(&mut self, equation: Poly) {
        if !equation.is_constant() && !self.equations.contains(&equation) {
            self.equations.push(equation);
        }
    }

    pub fn has_grown(&self) -> bool {
        !self.added.is_empty()
    }

    pub fn into_added(self) -> Vec<(Var, Range)> {
        self.added
    }
}

impl Run<'_, '_> {
    /// The sign on the whole cell of a polynomial in coordinates.
    pub fn ask(&mut self, poly: &Poly) -> Step<Ordering> {
        if let Some(number) = poly.as_constant() {
            return Ok(number.cmp0());
        }
        poly.variables().try_for_each(|var| self.coordinate(var))?;
        let own = &self.coordinates;
        let exceeds = |poly: &Poly, times| {
            own.limits
                .degree
                .is_some_and(|most| poly.total_degree() > times * most)
        };
        if poly.len() > 8 && exceeds(poly, 3) {
            return undecided(DEGREE_TOO_HIGH);
        }
        let plain = |poly: &Poly| poly.variables().all(|var| self.tower.is_plain(var));
        let equation = own
            .equations
            .first()
            .filter(|e| !self.is_polar() && plain(e) && plain(poly));
        let reduced = equation.and_then(|equation| self.probe.preconditioned(poly, equation));
        let justified = reduced.iter().chain([poly]).find_map(|form| {
            let (sign, reasons) = self.probe.justify(form);
            let cuts = |allowed: &Rc<FxHashSet<_>>| {
                reasons
                    .iter()
                    .any(|r| !allowed.contains(r) && !self.probe.is_settled(r))
            };
            (!own.limits.allowed.as_ref().is_some_and(cuts)).then_some((sign, reasons))
        });
        let (sign, reasons) = justified.ok_or(Stop::Unasked)?;
        if reasons.iter().any(|reason| exceeds(reason, 1)) {
            return undecided(DEGREE_TOO_HIGH);
        }
        if let ([zero], Ordering::Equal) = (&reasons[..], sign) {
            self.coordinates.note_equation(zero.clone());
        }
        self.probe.rely_on(reasons);
        Ok(sign)
    }

    /// Makes a real generator a coordinate, and checks the constraints that other steps take for
    /// granted.
    pub fn coordinate(&mut self, var: Var) -> Step<()> {
        if self.coordinates.used.contains(&var) {
            return Ok(());
        }
        if self.probe.point().get(var).is_none() {
            if self.coordinates.limits.allowed.is_some() {
                return Err(Stop::Unasked);
            }
            let range = self.range(var)?;
            self.probe.extend(var, range.sample());
            self.coordinates.added.push((var, range));
        }
        self.coordinates.used.insert(var);
        self.check_constraints(var).inspect_err(|_| {
            self.coordinates.used.remove(&var);
        })
    }

    fn check_constraints(&mut self, var: Var) -> Step<()> {
        let inside = match *self.tower.generator(var) {
            Generator::Re(of) | Generator::Im(of) if self.tower.is_turn(of) => {
                self.ask(&self.tower.circle(of))?.is_eq()
            }
            Generator::Angle(_) if !self.tower.is_fixed(var) => {
                let (own, pi) = (Val::of(var), self.tower.pi());
                let [above, below] = [self.tower.sub(&own, &pi), self.tower.add(&own, &pi)];
                self.ask(&above.num)?.is_le() && self.ask(&below.num)?.is_gt()
            }
            _ => true,
        };
        self.require(inside)
    }

    /// An interval that holds every value of a coordinate.
    pub(super) fn range(&mut self, var: Var) -> Step<Range> {
        let from_zero = |includes_low| Range {
            low: Some(Rational::new()),
            includes_low,
            high: None,
        };
        let is_square = |(number, powers): &(_, Vec<(Var, u32)>)| {
            *number > 0
                && powers
                    .iter()
                    .all(|&(var, k)| k % 2 == 0 && self.tower.is_real(var))
        };
        match self.tower.generator(var) {
            _ if !self.tower.is_real(var) => bad_advice(),
            _ if self.tower.is_fixed(var) => self.narrow_range(var),
            Generator::Growth(_) => Ok(from_zero(false)),
            Generator::Distance(_) => Ok(from_zero(true)),
            Generator::Opaque(of) if of.den.is_one() && of.num.terms().iter().all(is_square) => {
                Ok(from_zero(true))
            }
            _ => Ok(Range::default()),
        }
    }

    /// Simple ends keep the projection small, and the true value lies between them.
    fn narrow_range(&mut self, var: Var) -> Step<Range> {
        let bits = self.frame.bits;
        let ball = self.generator_ball(var, View::Truth, 106 + bits)?;
        let Some((low, high)) = ball.bounds().filter(|_| ball.accuracy() > 64) else {
            return undecided("a constant is too large or too small to enclose");
        };
        let margin = (high.clone().abs() + Rational::from((1, 1u64 << 40))) >> bits;
        let low = simplest_between(Some(&(low.clone() - &margin)), Some(&low));
        Ok(Range {
            low: Some(if self.tower.is_positive(var) {
                low.max(Rational::new())
            } else {
                low
            }),
            includes_low: false,
            high: Some(simplest_between(Some(&high), Some(&(margin + &high)))),
        })
    }
}
