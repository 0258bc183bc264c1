//! The generators, and what is true of each wherever it is defined.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::hash::Hash;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::Val;
use super::arithmetic::Operation;
use crate::algebra::{MAX_VARIABLES, Poly, Var};
use crate::model::{Expr, Kind, Scope};
use crate::verify::meaning::{Arithmetic, Step, undecided};

/// A function of the claim's variables. Its meaning is the same on every cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Generator {
    I,
    Pi,
    /// A complex variable. Its conjugate, real part and imaginary part are the next three.
    Complex(Arc<str>),
    Conjugate(Var),
    Real(Arc<str>),
    Integer(Arc<str>),
    /// The real part of a `Complex` or `Turn`.
    Re(Var),
    Im(Var),
    /// The principal root of a nonzero value times its denominator, which makes it integral.
    Root(Val, u32),
    /// A real root, counted from 1, of a monic polynomial given without its leading coefficient.
    RootOf(Vec<Poly>, u32),
    /// `log(abs(value))`.
    Modulus(Val),
    /// `arg(value)`.
    Angle(Val),
    /// `exp(value)` for a real value.
    Growth(Val),
    /// `exp(i*value)` for a real value. Its real and imaginary part are the next two.
    Turn(Val),
    /// The floor of a real value.
    Floor(Val),
    /// A real value whose structure the polar model ignores.
    Opaque(Val),
    /// `abs(value)`, of which the polar model only knows whether it is zero.
    Distance(Poly),
    /// An indeterminate for other parts to calculate with. No run admits it.
    Symbol(Expr),
}

pub const I: Var = 0;
pub const PI: Var = 1;

type Powers = Vec<(Var, u32)>;

struct Entry {
    generator: Generator,
    sources: BTreeSet<Var>,
    constant: bool,
    everywhere: bool,
    relation: Option<Poly>,
}

/// Results that are computed once.
pub struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        self.get_by(key, |_| compute())
    }

    pub fn get_by(&self, key: K, compute: impl FnOnce(&K) -> V) -> V {
        let known = self.0.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = compute(&key);
            self.0.borrow_mut().insert(key, value.clone());
            value
        })
    }
}

/// The generators that the runs of one model have made, with the results that they share.
#[derive(Default)]
pub struct Tower {
    entries: Vec<OnceCell<Entry>>,
    index: RefCell<FxHashMap<Generator, Var>>,
    variables: Vec<(Arc<str>, Var)>,
    /// Something was divided by zero, so no value can be trusted. Where an exact root went unnoticed,
    /// a cell without real points can take all factors of zero for nonzero.
    pub(in super::super) spoilt: Cell<bool>,
    pub(super) operations: Memo<(Operation, Val, Val), Val>,
    pub(super) polys: Memo<Poly, Poly>,
    pub(super) numbers: Memo<Rational, Val>,
    pub(super) parts: Memo<(Poly, Powers), [Poly; 2]>,
    pub(super) characteristics: Memo<Poly, Vec<Poly>>,
    pub(super) positive: Memo<Val, (Val, Val)>,
    pub(super) splits: Memo<Poly, Option<Vec<Poly>>>,
}

impl Tower {
    pub(in super::super) fn new(scope: &Scope) -> Step<Self> {
        let mut tower = Self::default();
        tower.entries.resize_with(MAX_VARIABLES, OnceCell::new);
        tower.intern(Generator::I)?;
        tower.intern(Generator::Pi)?;
        for variable in &scope.variables {
            let name = variable.name.clone();
            let var = tower.intern(match variable.kind {
                Kind::Complex => Generator::Complex(name.clone()),
                Kind::Real => Generator::Real(name.clone()),
                Kind::Integer => Generator::Integer(name.clone()),
            })?;
            tower.variables.push((name, var));
        }
        Ok(tower)
    }

    pub(in super::super) fn intern(&self, generator: Generator) -> Step<Var> {
        use Generator as G;
        if let Some(var) = self.find(&generator) {
            return Ok(var);
        }
        let var = self.count();
        // A generator comes with up to three parts, which always have room.
        let is_part = matches!(generator, G::Conjugate(_) | G::Re(_) | G::Im(_));
        if var + 4 >= MAX_VARIABLES && !is_part {
            return undecided("the claim has too many distinct variables, roots and logarithms");
        }
        let direct: Vec<Var> = match &generator {
            G::I | G::Pi | G::Complex(_) | G::Real(_) | G::Integer(_) | G::Symbol(_) => Vec::new(),
            G::Conjugate(of) | G::Re(of) | G::Im(of) => vec![*of],
            G::Root(of, _) | G::Modulus(of) | G::Angle(of) | G::Opaque(of) => {
                of.variables().collect()
            }
            G::Growth(of) | G::Turn(of) | G::Floor(of) => of.variables().collect(),
            G::RootOf(coefficients, _) => coefficients.iter().flat_map(Poly::variables).collect(),
            G::Distance(poly) => poly.variables().collect(),
        };
        let constant = match generator {
            G::Complex(_) | G::Real(_) | G::Integer(_) | G::Symbol(_) => false,
            // Any other is located through the coordinates.
            G::RootOf(..) => direct.is_empty(),
            _ => direct.iter().all(|&v| self.is_fixed(v)),
        };
        let everywhere = direct.iter().all(|&v| self.is_everywhere(v))
            && match &generator {
                G::Root(..) | G::RootOf(..) | G::Opaque(_) | G::Distance(_) | G::Symbol(_) => false,
                G::Modulus(_) | G::Angle(_) => constant,
                G::Growth(of) | G::Turn(of) | G::Floor(of) => {
                    (constant || of.den.variables().all(|v| v == PI)) && self.mirror(of) == *of
                }
                _ => true,
            };
        let (own, one) = (Poly::variable(var), Poly::constant(1));
        let relation = match &generator {
            G::I => Some(&own.pow(2) + &one),
            // An odd principal root of -1 is not -1.
            G::Root(of, order) if order % 2 == 1 && *of == self.rational(-1) => {
                Some((&own.pow(*order) + &one).quotient(&(&own + &one)))
            }
            G::Root(of, order) => {
                Some(&own.pow(*order) - &self.reduce(&of.num * &of.den.pow(order - 1)))
            }
            G::RootOf(lower, _) => {
                Some(Poly::from_coefficients(&[&lower[..], &[one]].concat(), var))
            }
            _ => None,
        };
        let inherited = direct.iter().flat_map(|&v| self.sources(v));
        let entry = Entry {
            generator: generator.clone(),
            sources: inherited.chain(&direct).copied().collect(),
            constant,
            everywhere,
            relation,
        };
        self.entries[var].get_or_init(|| entry);
        self.index.borrow_mut().insert(generator.clone(), var);
        if matches!(generator, G::Complex(_)) {
            self.intern(G::Conjugate(var))?;
        }
        if matches!(generator, G::Complex(_) | G::Turn(_)) {
            self.intern(G::Re(var))?;
            self.intern(G::Im(var))?;
        }
        Ok(var)
    }

    pub fn symbol(&self, expr: Expr) -> Step<Val> {
        self.intern(Generator::Symbol(expr)).map(Val::of)
    }

    pub fn find(&self, generator: &Generator) -> Option<Var> {
        self.index.borrow().get(generator).copied()
    }

    pub fn count(&self) -> usize {
        self.index.borrow().len()
    }

    /// The claim's variables with their generators.
    pub fn variables(&self) -> &[(Arc<str>, Var)] {
        &self.variables
    }

    fn entry(&self, var: Var) -> &Entry {
        self.entries[var].get().expect("it is a generator")
    }

    pub fn generator(&self, var: Var) -> &Generator {
        &self.entry(var).generator
    }

    /// The generators that it is built from, directly or not.
    pub fn sources(&self, var: Var) -> &BTreeSet<Var> {
        &self.entry(var).sources
    }

    /// The monic polynomial that `i` or a radical is a root of.
    pub fn relation(&self, var: Var) -> Option<&Poly> {
        self.entry(var).relation.as_ref()
    }

    /// Whether it is free of radicals and defined at every point, so that any run may use it.
    pub fn is_everywhere(&self, var: Var) -> bool {
        self.entry(var).everywhere
    }

    /// Whether it is a constant.
    pub fn is_fixed(&self, var: Var) -> bool {
        self.entry(var).constant
    }

    pub fn is_constant(&self, value: &Val) -> bool {
        value.variables().all(|var| self.is_fixed(var))
    }

    /// A constant built from fractions by roots alone.
    pub fn is_algebraic_number(&self, var: Var) -> bool {
        let algebraic = |&v: &Var| self.relation(v).is_some();
        self.is_fixed(var) && algebraic(&var) && self.sources(var).iter().all(algebraic)
    }

    /// A root of a polynomial, other than `i`.
    pub fn is_radical(&self, var: Var) -> bool {
        var != I && self.relation(var).is_some()
    }

    pub fn is_quadratic(&self, var: Var) -> bool {
        matches!(self.generator(var), Generator::I | Generator::Root(_, 2))
    }

    /// The last radical in `poly`, on which no other there depends.
    pub fn top_radical(&self, poly: &Poly) -> Option<Var> {
        poly.variables().rfind(|&var| self.is_radical(var))
    }

    pub fn is_positive(&self, var: Var) -> bool {
        matches!(self.generator(var), Generator::Pi | Generator::Growth(_))
    }

    pub fn is_turn(&self, var: Var) -> bool {
        matches!(self.generator(var), Generator::Turn(_))
    }

    /// Real by its kind, and not a radical. Only such a generator can be a coordinate.
    pub fn is_real(&self, var: Var) -> bool {
        use Generator as G;
        let other = matches!(
            self.generator(var),
            G::Complex(_) | G::Conjugate(_) | G::Turn(_) | G::Symbol(_)
        );
        !other && self.relation(var).is_none()
    }

    pub fn is_integer(&self, var: Var) -> bool {
        matches!(
            self.generator(var),
            Generator::Integer(_) | Generator::Floor(_)
        )
    }

    /// A real variable, or a part of a complex one.
    pub fn is_plain(&self, var: Var) -> bool {
        match *self.generator(var) {
            Generator::Re(of) | Generator::Im(of) => !self.is_turn(of),
            ref other => matches!(other, Generator::Real(_)),
        }
    }

    /// A function of the continuous variables by arithmetic and conjugation alone.
    pub fn is_rational_function(&self, value: &Val) -> bool {
        use Generator as G;
        let plain = |var| {
            matches!(
                self.generator(var),
                G::I | G::Complex(_) | G::Conjugate(_) | G::Real(_)
            )
        };
        value.variables().all(plain)
    }

    /// Whether `poly` is one term in generators that are never zero.
    pub fn is_unit(&self, poly: &Poly) -> bool {
        use Generator as G;
        let unit = |var| {
            matches!(
                self.generator(var),
                G::I | G::Pi | G::Growth(_) | G::Turn(_) | G::Root(..)
            )
        };
        poly.len() == 1 && poly.variables().all(unit)
    }
}
