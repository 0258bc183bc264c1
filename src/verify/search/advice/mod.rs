//! The prover's advisor: it guesses relations, picks generators and chooses which lemmas to apply.

mod bindings;
mod constants;
mod exps;
mod floors;
mod generators;
mod integers;
mod lemmas;
mod linear;
mod links;
mod logs;
mod polar;
mod relations;
mod roots;
mod squares;
mod strips;

pub use bindings::{bind_variables, unbind_variables};
pub use generators::Generators;
pub use lemmas::optional;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::subjects::{has_variable, size};
use crate::algebra::{Poly, Var};
use crate::model::{Claim, Expr, Function};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{
    Advisor, Branch, Event, Generator, Inquiry, Memo, Mode, Relation, RootAdvice, Rounding, Term,
    Tower, Val,
};

/// What the runs of a model have learnt about how to write values.
#[derive(Default)]
pub struct Notes {
    /// The shortest text in the claim for a value that is the same on every cell.
    pub names: FxHashMap<Val, Expr>,
    /// Generators as they have been printed.
    pub shown: FxHashMap<Var, Expr>,
    /// Floors that are minus the unwinding number of a value.
    pub unwound: FxHashMap<Var, Val>,
    /// Values whose logarithm was taken where they are positive.
    pub positive: FxHashSet<Val>,
    /// The exponentials that some cell has tied to their exponents, each with the power tied.
    pub links: Vec<(Var, u32)>,
    /// By how much an exponent is divided before it gets a generator.
    finer: FxHashMap<Val, u32>,
    /// The far gaps between integers that have been cut out of each coordinate.
    integer_cuts: FxHashMap<Var, BTreeSet<Poly>>,
    /// Values with a logarithm, each with the polynomials of its readings.
    readings: Vec<(Val, [Poly; 3])>,
}

/// What the current run has met.
#[derive(Default)]
struct Known {
    /// The factors with independent logarithms.
    logarithms: Vec<logs::Logarithm>,
    plans: FxHashMap<Val, logs::Plan>,
    /// Values with a logarithm that is not a constant.
    logs: Vec<Val>,
    /// The exponents and the logarithms.
    wholes: Vec<Val>,
    /// The `Growth` and `Turn` generators.
    exps: Vec<Generator>,
    floors: Vec<Var>,
    /// Values with a declared integer whose sign was asked.
    marks: Vec<Val>,
    /// Values that the coordinates were asked about, each with whether its sign mattered.
    asked: Vec<(Val, bool)>,
    /// Turns whose value at the sample was used.
    sampled: Vec<Var>,
    /// The links to exponents that have been checked.
    linked: Vec<(Var, u32)>,
    /// The calls and powers of the claim with their values.
    calls: Vec<(Expr, Val)>,
}

/// A sink for all that a run does.
type Listener = Box<dyn Fn(&Tower, &Tactics, Event)>;

/// What has been found of a value in terms of others.
type ByBasis<T> = Memo<(Val, Vec<Val>), T>;

#[derive(Default)]
pub struct Tactics {
    /// The claim has no `conj`, `re`, `im`, `abs` or the like, so conjugates rarely matter.
    holomorphic: bool,
    /// An exponent that would need a higher power of a generator gets its own instead.
    largest_power: u32,
    pub notes: RefCell<Notes>,
    known: RefCell<Known>,
    /// Whether to remember subexpressions for printing.
    pub observing: Cell<bool>,
    pub listener: Option<Listener>,
    /// A sign is being read off a logarithm, which must not lead back to itself.
    reading: Cell<bool>,
    squares: Memo<(Val, Vec<Var>), Option<Val>>,
    relations: ByBasis<Option<(i64, Vec<i64>)>>,
    combinations: ByBasis<Option<Vec<rug::Rational>>>,
    summands: Memo<Val, Step<floors::Summands>>,
    opaque_parts: Memo<Poly, Poly>,
    varying_parts: Memo<Val, Val>,
}

impl Tactics {
    pub fn new(claim: &Claim, largest_power: u32) -> Self {
        let conjugating = |expr: &Expr| matches!(expr, Expr::Call(f, _) if (Function::Re..=Function::Unwind).contains(f));
        Self {
            holomorphic: !claim
                .expressions()
                .iter()
                .any(|expr| expr.any(&conjugating)),
            largest_power,
            ..Self::default()
        }
    }

    /// Forgets the last run, except for the exponentials that serve every cell.
    pub fn begin(&self, tower: &Tower) {
        let mut exps = self.known.take().exps;
        exps.retain(|generator| {
            tower
                .find(generator)
                .is_some_and(|var| tower.is_everywhere(var) && !tower.is_fixed(var))
        });
        self.known.borrow_mut().exps = exps;
    }

    /// The calls and powers of the claim that this run has evaluated, with their values.
    pub fn calls(&self) -> Vec<(Expr, Val)> {
        self.known.borrow().calls.clone()
    }

    /// A sum of exponents and logarithms with the imaginary part of `value`, which is imaginary.
    fn with_real_part(&self, tower: &Tower, value: &Val) -> Option<Val> {
        let upright = |whole: &Val| tower.scale(&tower.sub(whole, &tower.mirror(whole)), (1, 2));
        let mut wholes = self.known.borrow().wholes.clone();
        wholes.retain(|whole| whole.variables().all(|var| !tower.is_radical(var)));
        wholes.push(tower.times_i(&tower.pi()));
        let basis: Vec<_> = wholes.iter().map(upright).collect();
        let shares = (upright(value) == *value).then(|| self.express(tower, value, &basis))??;
        Some(tower.sum(shares.into_iter().zip(wholes)))
    }

    fn observe(&self, expr: &Expr, value: &Val) {
        let is_call = |expr: &Expr| match expr {
            Expr::Power(_, k) => !matches!(&**k, Expr::Number(k) if k.is_integer()),
            _ => matches!(expr, Expr::Call(..) | Expr::RootOf { .. } | Expr::E),
        };
        // A name must be defined wherever its value is.
        let has_pole = |expr: &Expr| match expr {
            Expr::Quotient(_, divisor) => has_variable(divisor),
            Expr::Power(_, k) => !matches!(&**k, Expr::Number(k) if k.is_integer() && *k >= 0),
            _ => is_call(expr),
        };
        let (calls, names) = (
            &mut self.known.borrow_mut().calls,
            &mut self.notes.borrow_mut().names,
        );
        if is_call(expr) {
            if !calls.iter().any(|(own, _)| own == expr) {
                calls.push((expr.clone(), value.clone()));
            }
        } else if !names.contains_key(value) && size(expr) < 200 && !expr.any(&has_pole) {
            names.insert(value.clone(), expr.clone());
        }
    }
}

/// Whether questions may only leave the cell as it is.
fn is_passive(run: &mut Inquiry) -> bool {
    run.limits().allowed.is_some()
}

fn push_new<T: PartialEq>(list: &mut Vec<T>, item: T) -> bool {
    let new = !list.contains(&item);
    list.extend(new.then_some(item));
    new
}

impl Advisor for Tactics {
    fn root(&self, run: &mut Inquiry, value: &Val, order: u32) -> Step<RootAdvice> {
        self.advise_root(run, value, order)
    }

    fn square_root(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Val>> {
        self.exact_root(run, value, 2)
    }

    fn root_of_zero(&self, run: &mut Inquiry, value: &Val, order: u32) -> Option<Val> {
        let tower = run.tower();
        let cancels = run.mode() == Mode::Polar || value.variables().any(|var| tower.is_turn(var));
        // A root without radicals has no pole that its square lacks.
        let root = (order == 2 && cancels).then(|| self.square_root_in(tower, value, &[]))??;
        Some(root).filter(|root| root.variables().all(|var| !tower.is_radical(var)))
    }

    fn modulus(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Relation>> {
        self.advise_modulus(run, value)
    }

    fn angle(&self, run: &mut Inquiry, value: &Val) -> Step<Option<(Relation, Branch)>> {
        self.advise_angle(run, value)
    }

    fn exp(&self, run: &mut Inquiry, exponent: &Val) -> Step<Vec<Term>> {
        self.advise_exp(run, exponent)
    }

    fn floor(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Rounding>> {
        self.advise_floor(run, value)
    }

    fn before_sign(&self, run: &mut Inquiry, poly: &Poly) -> Step<()> {
        self.read_off(run, poly)
    }

    fn opaque_part(&self, run: &mut Inquiry, poly: &Poly) -> Poly {
        self.opaque_parts
            .get(poly.clone(), || polar::nonlinear_part(run, poly))
    }

    fn notice(&self, run: &Inquiry, event: Event) {
        let (tower, polar) = (run.tower(), run.mode() == Mode::Polar);
        let known = || self.known.borrow_mut();
        let as_floor = |value: &Val| value.as_generator().filter(|&var| tower.is_floor(var));
        match event {
            Event::Question(value, signed)
                if polar || !value.variables().all(|var| tower.is_plain(var)) =>
            {
                known().asked.push((value.clone(), signed));
            }
            Event::Sampled(var) => known().sampled.push(var),
            Event::Sign(value, _) if strips::is_mark(tower, value) => {
                push_new(&mut known().marks, value.clone());
            }
            Event::Log { of, is } if !tower.is_constant(is) => {
                known().wholes.push(is.clone());
                if polar && push_new(&mut known().logs, of.clone()) {
                    self.note_readings(tower, of);
                }
            }
            Event::Floor { is, .. } => {
                if let Some(var) = as_floor(is) {
                    push_new(&mut known().floors, var);
                }
            }
            Event::Exp { of, .. } => known().wholes.push(of.clone()),
            Event::Unwound { of, floor } if !run.claim().scope.real_values => {
                if let Some(var) =
                    as_floor(floor).filter(|var| !self.notes.borrow().unwound.contains_key(var))
                {
                    let whole = self.with_real_part(tower, of).unwrap_or_else(|| of.clone());
                    self.notes.borrow_mut().unwound.insert(var, whole);
                }
            }
            Event::Evaluated(expr, value) if self.observing.get() => self.observe(expr, value),
            _ => {}
        }
        if let Some(listener) = &self.listener {
            listener(tower, self, event);
        }
    }
}
