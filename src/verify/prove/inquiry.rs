//! All that untrusted code can do with a run. Each operation checks the values it is given, so no
//! sequence of calls can make the run believe something false.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::cells::Level;
use super::run::{Run, bad_advice};
use super::{Generator, Lemma, Limits, Mode, Reading, Tower, Val, View};
use crate::algebra::{Ball, Point, Poly, Var};
use crate::cad::{Basis, Space};
use crate::model::{Claim, Condition, Expr, needs};
use crate::verify::meaning::{Arithmetic, Field, Sides, Step, Stop};

pub struct Inquiry<'r, 'a, 'p>(pub(super) &'r mut Run<'a, 'p>);

/// A result of the run. Its denominators are not zero, which spares a question if it comes back.
trait Found {
    fn vouch(&self, _run: &mut Run) {}
}

impl Found for bool {}

impl Found for Ordering {}

impl Found for Val {
    fn vouch(&self, run: &mut Run) {
        run.note_zero(&self.den, false);
    }
}

impl Found for Option<Val> {
    fn vouch(&self, run: &mut Run) {
        self.iter().for_each(|value| value.vouch(run));
    }
}

/// Operations of the run on one value, which `$admit` checks first.
macro_rules! checked {
    ($($(#[$doc:meta])* $name:ident = $admit:ident, $operation:ident -> $result:ty;)*) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, value: &Val) -> Step<$result> {
            self.0.$admit(value)?;
            self.0.$operation(value).inspect(|result| result.vouch(self.0))
        }
    )*};
}

/// What is known so far.
impl<'a, 'p> Inquiry<'_, 'a, 'p> {
    pub fn tower(&self) -> &'a Tower {
        self.0.tower
    }

    pub fn claim(&self) -> &'a Claim {
        &self.0.frame.claim
    }

    pub fn mode(&self) -> Mode {
        self.0.frame.mode
    }

    pub fn space(&self) -> &'a Space {
        &self.0.frame.space
    }

    pub fn basis(&self) -> &'p Basis {
        self.0.probe.basis()
    }

    pub fn sample(&self) -> &Point {
        self.0.probe.point()
    }

    pub fn reasons(&self) -> &[Poly] {
        self.0.probe.reasons()
    }

    /// The coordinates that have been asked about.
    pub fn used(&self) -> &BTreeSet<Var> {
        self.0.coordinates.used()
    }

    pub fn equations(&self) -> &[Poly] {
        self.0.coordinates.equations()
    }

    /// The space has gained a coordinate, so the result of this run will be thrown away.
    pub fn has_grown(&self) -> bool {
        self.0.coordinates.has_grown()
    }

    pub fn limits(&mut self) -> &mut Limits {
        &mut self.0.coordinates.limits
    }

    pub fn is_defined(&self, var: Var) -> bool {
        self.0.is_defined(var)
    }

    pub fn radicals(&self) -> Vec<Var> {
        self.0.roots.radicals()
    }

    /// The radicals whose conjugates are being worked out.
    pub fn conjugating(&self) -> &[Var] {
        self.0.roots.conjugating()
    }

    pub fn known_zero(&self, poly: &Poly) -> Option<bool> {
        self.0.known_zero(poly)
    }

    pub fn known_sign(&self, value: &Val) -> Option<Ordering> {
        self.0.known_sign(value)
    }
}

/// Questions.
impl Inquiry<'_, '_, '_> {
    checked! {
        conj = admit, conj -> Val;
        plain_conj = admit, plain_conj -> Option<Val>;
        re = admit, re -> Val;
        im = admit, im -> Val;
        /// By its form, or as a constant.
        is_real = admit, is_real -> bool;
        real_form = admit, real_form -> Option<Val>;
        is_zero = admit, is_zero -> bool;
        sign = admit, sign -> Ordering;
        exp = admit, exp -> Val;
        log = admit_nonzero, logarithm -> Val;
        modulus = admit_nonzero, modulus -> Val;
    }

    pub fn root(&mut self, value: &Val, order: u32) -> Step<Val> {
        assert!(order > 0);
        self.0.admit_nonzero(value)?;
        self.0
            .principal_root(value, order)
            .inspect(|root| root.vouch(self.0))
    }

    /// The floor of a real value as a generator, however bounded it is.
    pub fn floor_generator(&mut self, value: &Val) -> Step<Var> {
        self.0.admit_real(value)?;
        self.0.generate(Generator::Floor(value.clone()))
    }

    /// The sign on the cell of a polynomial in coordinates.
    pub fn ask(&mut self, poly: &Poly) -> Step<Ordering> {
        self.0.ask(poly)
    }

    /// Encloses the true value of a constant, or else the value at the sample, which the Cartesian
    /// model makes continuous on the cell. With `log` it is the logarithm of that.
    pub fn enclose(&mut self, value: &Val, log: bool, bits: u32) -> Step<Ball> {
        let view = if self.0.tower.is_constant(value) {
            View::Truth
        } else {
            View::Sample
        };
        if view == View::Sample && self.0.is_polar() {
            return bad_advice();
        }
        if log {
            return self
                .0
                .admit_nonzero(value)
                .and_then(|value| self.0.log_ball(value, view, bits));
        }
        if self.0.admit(value).map(|_| view)? == View::Sample {
            self.0.make_continuous(value)?;
        }
        self.0.ball(value, view, bits)
    }
}

/// Rules. Those that find that the cell has no real point end with [`Stop::Empty`].
impl Inquiry<'_, '_, '_> {
    pub fn apply(&mut self, lemma: Lemma, values: &[Val]) -> Step<()> {
        self.0.apply(lemma, values)
    }

    /// Checks that the coordinates give a real value the sign that it has in truth.
    pub fn check_sign(&mut self, value: &Val) -> Step<()> {
        let real = self.0.admit(value).and_then(|value| self.0.re(value))?;
        let agree =
            self.0.real_sign(&real, Level::Points)? == self.0.real_sign(&real, Level::Cell)?;
        self.0.require(agree)
    }

    pub fn check_fractional_part(&mut self, var: Var) -> Step<()> {
        self.0.check_fractional_part(var)
    }

    pub fn check_gap(&mut self, poly: &Poly) -> Step<()> {
        self.0.check_gap(poly)
    }

    pub fn read(&mut self, value: &Val, reading: Reading) -> Step<()> {
        self.0.read(value, reading)
    }

    /// `value` is the sum of the products of the pairs, whose second members are zero.
    pub fn derive_zero(&mut self, value: &Val, terms: &[[Val; 2]]) -> Step<()> {
        self.0.derive_zero(value, terms)
    }

    /// From now on, evaluates the claim's variable with this index as a value that equals it.
    pub fn rebind(&mut self, index: usize, value: &Val) -> Step<()> {
        let own = Val::of(self.0.tower.variables()[index].1);
        self.0
            .admit(value)
            .and_then(|value| self.0.admit_zero(&self.0.tower.sub(&own, value)).map(drop))?;
        (self.0.variables[index].1, self.0.known) = (value.clone(), Default::default());
        Ok(())
    }
}

/// The claim. It is shown on the cell once these have found the condition false, a side undefined
/// that a failure needs, the relation true, or a difference of an equation that is then found to be zero.
impl Inquiry<'_, '_, '_> {
    pub fn condition(&mut self) -> Step<bool> {
        let claim = self.claim();
        let truth = self
            .0
            .evaluator(claim.scope.real_values)
            .truth(&claim.condition)?;
        self.0.standing.exempt |= !truth;
        Ok(truth)
    }

    pub fn value(&mut self, expr: &Expr, real_values: bool) -> Step<Val> {
        let (claim, value) = (self.claim(), self.0.evaluator(real_values).value(expr));
        if value == Err(Stop::Undefined) && real_values == claim.scope.real_values {
            self.0.standing.exempt |=
                needs(&claim.lhs, expr) || !claim.rewrite && needs(&claim.rhs, expr);
        }
        value.inspect(|value| value.vouch(self.0))
    }

    pub fn truth(&mut self, condition: &Condition) -> Step<bool> {
        self.0.evaluator(false).truth(condition)
    }

    /// Two values that compare as the expressions do.
    pub fn operands(&mut self, left: &Expr, right: &Expr, real_values: bool) -> Step<(Val, Val)> {
        let operands = self.0.evaluator(real_values).operands(left, right)?;
        [&operands.0, &operands.1]
            .into_iter()
            .for_each(|value| value.vouch(self.0));
        Ok(operands)
    }

    /// How two values compare, if both are real.
    pub fn order(&mut self, left: &Val, right: &Val) -> Step<Option<Ordering>> {
        self.0.admit(left).and_then(|_| self.0.admit(right))?;
        self.0.evaluator(false).order(left, right)
    }

    /// Whether both sides are defined and stand in the claim's relation.
    pub fn relation(&mut self) -> Step<bool> {
        let claim = self.claim();
        let truth = self
            .0
            .evaluator(claim.scope.real_values)
            .truth(&claim.comparison())?;
        self.0.standing.related |= truth;
        Ok(truth)
    }

    pub fn sides(&mut self) -> Step<Sides<[Val; 2]>> {
        let claim = self.claim();
        let sides = self
            .0
            .evaluator(claim.scope.real_values)
            .sides(&claim.lhs, &claim.rhs)?;
        match &sides {
            Sides::Both([lhs, rhs]) => {
                let difference = self.0.tower.sub(lhs, rhs);
                difference.vouch(self.0);
                self.0.standing.differences.push(difference);
            }
            Sides::OnlyLeft if claim.rewrite => {}
            Sides::OnlyLeft | Sides::OnlyRight | Sides::Neither => self.0.standing.exempt = true,
        }
        Ok(sides)
    }
}
