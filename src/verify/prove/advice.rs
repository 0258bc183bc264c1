//! What the prover asks of the search. Every answer is checked, so a bad one can only cost a proof.

use std::cmp::Ordering;

use rug::Rational;

use super::{Inquiry, Val};
use crate::algebra::{Poly, Var};
use crate::model::Expr;
use crate::verify::meaning::Step;

pub trait Advisor {
    /// How to write a root of `value`, which is not zero and has no plainly positive factor beside
    /// another.
    fn root(&self, run: &mut Inquiry, value: &Val, order: u32) -> Step<RootAdvice>;

    /// Any square root of `value` in the generators there are.
    fn square_root(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Val>>;

    /// A form for a root of `value`, which is zero on the cell, that may cancel later.
    fn root_of_zero(&self, run: &mut Inquiry, value: &Val, order: u32) -> Option<Val>;

    /// A relation whose quotient has modulus 1, or `None` for a generator.
    fn modulus(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Relation>>;

    /// A relation whose quotient is real, or `None` for a generator.
    fn angle(&self, run: &mut Inquiry, value: &Val) -> Step<Option<(Relation, Branch)>>;

    /// Terms that add up to `exponent`.
    fn exp(&self, run: &mut Inquiry, exponent: &Val) -> Step<Vec<Term>>;

    /// How to round a real value down, or `None` for a generator.
    fn floor(&self, run: &mut Inquiry, value: &Val) -> Step<Option<Rounding>>;

    /// A chance to find the sign of a real polynomial before the polar model's coordinates are asked.
    fn before_sign(&self, run: &mut Inquiry, poly: &Poly) -> Step<()>;

    /// The terms of a real polynomial that the polar model is to take for one coordinate.
    fn opaque_part(&self, run: &mut Inquiry, poly: &Poly) -> Poly;

    fn notice(&self, run: &Inquiry, event: Event);
}

pub enum RootAdvice {
    /// Some root, not necessarily the principal one.
    Exact(Val),
    /// The root of this order first, and then the rest.
    Stepwise(u32),
    Adjoin,
}

/// Its quotient is `value^order` over the product of the factors.
#[derive(Clone)]
pub struct Relation {
    pub order: i64,
    pub factors: Vec<Factor>,
}

#[derive(Clone)]
pub struct Factor {
    pub base: Val,
    pub power: i64,
    /// The factor is the power of the conjugate of `base`.
    pub conjugated: bool,
}

/// How to find the multiple of `pi` by which an argument differs from those in its relation.
#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    /// As a floor. The order is 1.
    Floor,
    /// By one ball, as it is continuous on the cell.
    Continuity,
}

/// A part of an exponent.
pub enum Term {
    /// `log(base)` times a fraction.
    Log(Val, Rational),
    /// `log(abs(base))` times a fraction.
    Modulus(Val, Rational),
    /// `2*pi*i` times an integer.
    Periods(Whole),
    /// Something that is zero on the cell.
    Zero(Val),
    /// A multiple of a real value that gets a generator.
    Growth(Val, i64),
    /// The same times `i`.
    Turn(Val, i64),
}

/// An integer: `value` equals `form` on the cell, and that is a polynomial in integers with whole values.
pub struct Whole {
    pub value: Val,
    pub form: Val,
}

/// A real value is `whole`, plus multiples of fractional parts, plus a rest that is best a constant.
pub struct Rounding {
    pub whole: Whole,
    /// A `Floor` or an `Angle` stands for its [fractional part](super::Tower::fractional_part).
    pub fractions: Vec<(Rational, Var)>,
}

/// What a run has just done.
#[derive(Clone, Copy)]
pub enum Event<'e> {
    /// It asks the coordinates about a value: for its sign, or else only whether it is zero.
    Question(&'e Val, bool),
    /// It has used the value of a turn at the sample.
    Sampled(Var),
    Zero(&'e Poly, bool),
    Sign(&'e Val, Ordering),
    Conjugate {
        of: &'e Val,
        is: &'e Val,
    },
    Root {
        of: &'e Val,
        order: u32,
        is: &'e Val,
    },
    Log {
        of: &'e Val,
        is: &'e Val,
    },
    Exp {
        of: &'e Val,
        is: &'e Val,
    },
    Floor {
        of: &'e Val,
        is: &'e Val,
    },
    /// `floor` is minus the unwinding number.
    Unwound {
        of: &'e Val,
        floor: &'e Val,
    },
    Evaluated(&'e Expr, &'e Val),
}
