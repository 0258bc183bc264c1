//! One symbolic evaluation on one cell.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cells::{Continuity, Coordinates, Cuts, Readings, Signs, View, precisions};
use super::exps::Exps;
use super::integers::Floors;
use super::logs::Logs;
use super::model::{Frame, Standing};
use super::roots::Roots;
use super::values::Operation;
use super::{Advisor, Event, Generator, Inquiry, Mode, Tower, Val};
use crate::algebra::Var;
use crate::cad::Probe;
use crate::model::Expr;
use crate::verify::meaning::{
    Arithmetic, Cut, Evaluator, Field, Inverse, Known, Step, Stop, undecided,
};

/// Every value that it handles is *admitted*: its generators are defined at the real points of the
/// cell, and its denominator is zero at none.
pub(super) struct Run<'a, 'p> {
    pub frame: &'a Frame,
    pub tower: &'a Tower,
    pub probe: &'a mut Probe<'p>,
    advisor: &'a dyn Advisor,
    /// The generators that this run has shown to be defined.
    made: FxHashSet<Var>,
    /// Each variable of the claim with a value that equals it.
    pub variables: Vec<(Arc<str>, Val)>,
    /// With complex values, and with real ones.
    pub known: [Known<Val>; 2],
    /// The same for the variables of lemmas.
    pub instances: FxHashMap<Vec<(Arc<str>, Val)>, Known<Val>>,
    pub standing: Standing,
    pub coordinates: Coordinates,
    pub signs: Signs,
    pub cuts: Cuts,
    pub continuity: Continuity,
    pub readings: Readings,
    pub roots: Roots,
    pub logs: Logs,
    pub exps: Exps,
    pub floors: Floors,
}

impl<'a, 'p> Run<'a, 'p> {
    pub fn new(frame: &'a Frame, probe: &'a mut Probe<'p>, advisor: &'a dyn Advisor) -> Self {
        let variables = frame.tower.variables().iter();
        Self {
            frame,
            tower: &frame.tower,
            probe,
            advisor,
            made: FxHashSet::default(),
            variables: variables
                .map(|(name, var)| (name.clone(), Val::of(*var)))
                .collect(),
            known: Default::default(),
            instances: FxHashMap::default(),
            standing: Standing::default(),
            coordinates: Coordinates::default(),
            signs: Signs::default(),
            cuts: Cuts::default(),
            continuity: Continuity::default(),
            readings: Readings::default(),
            roots: Roots::default(),
            logs: Logs::default(),
            exps: Exps::default(),
            floors: Floors::default(),
        }
    }

    pub fn is_polar(&self) -> bool {
        self.frame.mode == Mode::Polar
    }

    pub fn evaluator(&mut self, real_values: bool) -> Evaluator<'_, Self> {
        let (variables, known) = (
            self.variables.clone(),
            Some(self.known[usize::from(real_values)].clone()),
        );
        Evaluator {
            field: self,
            real_values,
            variables,
            known,
        }
    }

    /// Consults the advisor, which has no say in what is undefined.
    pub fn advise<T>(
        &mut self,
        ask: impl FnOnce(&dyn Advisor, &mut Inquiry) -> Step<T>,
    ) -> Step<T> {
        match ask(self.advisor, &mut Inquiry(self)) {
            Err(Stop::Undefined) => bad_advice(),
            other => other,
        }
    }

    /// The same about an admitted value, whose denominator the advisor need not have checked again.
    pub fn advise_on<T>(
        &mut self,
        value: &Val,
        ask: impl FnOnce(&dyn Advisor, &mut Inquiry) -> Step<T>,
    ) -> Step<T> {
        self.note_zero(&value.den, false);
        self.advise(ask)
    }

    pub fn tell(&mut self, event: Event) {
        self.advisor.notice(&Inquiry(self), event);
    }

    /// Ends the run unless `fact`, which is true at every real point, is true of the cell.
    pub fn require(&mut self, fact: bool) -> Step<()> {
        if fact { Ok(()) } else { Err(self.impossible()) }
    }

    /// A generator whose definition the caller has shown to make sense on the cell.
    pub fn generate(&mut self, generator: Generator) -> Step<Var> {
        use Generator as G;
        let nonzero = match &generator {
            G::Modulus(of) | G::Angle(of) if self.tower.is_constant(of) => vec![&of.num, &of.den],
            G::Growth(of) | G::Turn(of) | G::Floor(of) if self.tower.is_constant(of) => {
                vec![&of.den]
            }
            _ => Vec::new(),
        };
        // A constant serves every cell, and one without real points may take 0 for something else.
        for poly in nonzero.into_iter().filter(|poly| !poly.is_constant()) {
            let mut is_apart = |bits| {
                self.poly_ball(poly, View::Truth, bits)
                    .is_ok_and(|ball| !ball.contains_zero())
            };
            if !precisions().any(&mut is_apart) {
                return undecided("a constant could not be told from zero");
            }
        }
        let var = self.tower.intern(generator)?;
        self.made.insert(var);
        Ok(var)
    }

    pub fn is_defined(&self, var: Var) -> bool {
        match *self.tower.generator(var) {
            Generator::Re(of) | Generator::Im(of) => self.is_defined(of),
            _ => self.tower.is_everywhere(var) || self.made.contains(&var),
        }
    }

    /// Checks a value from outside.
    pub fn is_admitted(&mut self, value: &Val) -> Step<bool> {
        let fits = |var| {
            let degree = value.num.degree(var).max(value.den.degree(var));
            self.is_defined(var)
                && self
                    .tower
                    .relation(var)
                    .is_none_or(|r| degree < r.degree(var))
        };
        Ok(value.variables().all(fits) && !self.poly_is_zero(&value.den)?)
    }

    pub fn admit<'v>(&mut self, value: &'v Val) -> Step<&'v Val> {
        if self.is_admitted(value)? {
            Ok(value)
        } else {
            bad_advice()
        }
    }

    pub fn admit_nonzero<'v>(&mut self, value: &'v Val) -> Step<&'v Val> {
        let zero = self.admit(value).and_then(|value| self.is_zero(value))?;
        if zero { bad_advice() } else { Ok(value) }
    }

    pub fn admit_zero<'v>(&mut self, value: &'v Val) -> Step<&'v Val> {
        let zero = self.admit(value).and_then(|value| self.is_zero(value))?;
        if zero { Ok(value) } else { bad_advice() }
    }

    pub fn admit_real<'v>(&mut self, value: &'v Val) -> Step<&'v Val> {
        let im = self.admit(value).and_then(|value| self.im(value))?;
        if self.is_zero(&im)? {
            Ok(value)
        } else {
            bad_advice()
        }
    }
}

pub(super) fn bad_advice<T>() -> Step<T> {
    undecided("a step that the search proposed could not be checked")
}

impl Arithmetic for Run<'_, '_> {
    type Value = Val;

    fn rational(&self, value: impl Into<Rational>) -> Val {
        self.tower.rational(value)
    }

    fn i(&self) -> Val {
        self.tower.i()
    }

    fn pi(&self) -> Val {
        self.tower.pi()
    }

    fn add(&self, a: &Val, b: &Val) -> Val {
        self.cuts.note_sum([a, b], self.tower.add(a, b))
    }

    fn mul(&self, a: &Val, b: &Val) -> Val {
        self.cuts.note_product([a, b], self.tower.mul(a, b))
    }

    fn neg(&self, a: &Val) -> Val {
        self.tower.neg(a)
    }

    fn inverse(&self, a: &Val) -> Val {
        self.tower.inverse(a)
    }

    fn as_rational(&self, a: &Val) -> Option<Rational> {
        a.as_rational()
    }
}

impl Field for Run<'_, '_> {
    fn conj(&mut self, a: &Val) -> Step<Val> {
        self.conjugate(a)
    }

    fn re(&mut self, a: &Val) -> Step<Val> {
        self.conj(a)
            .map(|conj| self.tower.part(a, &conj, Operation::Re))
    }

    fn im(&mut self, a: &Val) -> Step<Val> {
        self.conj(a)
            .map(|conj| self.tower.part(a, &conj, Operation::Im))
    }

    fn is_zero(&mut self, a: &Val) -> Step<bool> {
        self.poly_is_zero(&a.num)
    }

    fn sign(&mut self, a: &Val) -> Step<Ordering> {
        let re = self.re(a)?;
        self.real_sign(&re, self.signs.level)
    }

    fn floor(&mut self, a: &Val) -> Step<Val> {
        self.re(a).and_then(|re| self.round_down(&re))
    }

    fn exp(&mut self, a: &Val) -> Step<Val> {
        self.exponential(a)
    }

    fn log(&mut self, a: &Val, cut: Cut<Val>) -> Step<Val> {
        self.cuts.note(a, cut);
        self.logarithm(a)
    }

    fn root(&mut self, a: &Val, order: u32, cut: Cut<Val>) -> Step<Val> {
        self.cuts.note(a, cut);
        let root = self.principal_root(a, order)?;
        if order > 1 {
            self.cuts.note_right_half(&root);
        }
        Ok(root)
    }

    fn root_of(&mut self, coefficients: &[Val], index: u32) -> Step<Val> {
        self.indexed_root(coefficients, index)
    }

    fn root_of_zero(&mut self, a: &Val, order: u32) -> Step<Val> {
        let form = self.advise_on(a, |advisor, run| Ok(advisor.root_of_zero(run, a, order)))?;
        Ok(self
            .checked_root(form, a, order)?
            .unwrap_or_else(|| self.rational(0)))
    }

    fn plain_abs(&mut self, a: &Val) -> Step<Option<Val>> {
        let sign = self.looks_real(a)?.then(|| self.sign(a)).transpose()?;
        self.require(sign != Some(Ordering::Equal))?;
        Ok(sign.map(|sign| self.tower.scale(a, sign as i32)))
    }

    fn is_negative(&mut self, a: &Val, cut: Cut<Val>) -> Step<bool> {
        self.cuts.note(a, cut);
        self.on_cut(a)
    }

    fn inverse_at(&mut self, inverse: Inverse, a: &Val) -> Step<Option<Val>> {
        self.inverse_by_range(inverse, a)
    }

    fn impossible(&mut self) -> Stop {
        self.standing.empty = true;
        Stop::Empty
    }

    fn observe(&mut self, expr: &Expr, value: &Val) {
        self.tell(Event::Evaluated(expr, value));
    }

    fn observe_unwinding(&mut self, of: &Val, floor: &Val) {
        self.tell(Event::Unwound { of, floor });
    }
}
