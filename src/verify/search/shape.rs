//! The features of a claim by which strategies are chosen.

use super::reduction::Reduction;
use super::subjects::{dimension, has_variable, is_periodic, subjects};
use crate::model::{Claim, Condition, Expr, Function, Kind, is_real};

/// What makes a claim hard.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    /// Symbolic powers, or cuts in more than two dimensions.
    Products,
    /// Cuts of periodic functions.
    Periodic,
    /// No cuts, or complex ones of a high degree that are not nested.
    Flat,
    /// Many variables, or a high degree.
    Large,
    Small,
}

pub struct Shape {
    pub(super) family: Family,
    pub(super) dimension: usize,
    /// A second model is cheap enough to try for a better region.
    pub planar: bool,
    /// It has periodic functions of one subterm, and so fails on intervals or strips of that.
    pub single: bool,
    /// It is a law of powers of complex subterms, which take nearly all values.
    pub(super) free: bool,
    /// It has a power that is too high to expand.
    pub(super) steep: bool,
    /// It has an exponential and a number that is too large for the usual limit on powers.
    pub(super) fine: bool,
    /// The Cartesian model is complete, so it is worth any amount of time.
    pub algebraic: bool,
}

/// A rough bound on the degree of the curves that `expr` gives.
fn degree(expr: &Expr) -> u32 {
    let degrees = || expr.children().into_iter().map(degree);
    match expr {
        Expr::Variable(_) => 1,
        Expr::Product(_) | Expr::Quotient(..) => degrees().fold(0, u32::saturating_add),
        Expr::Power(base, exponent) => {
            let power = exponent
                .rational_value()
                .and_then(|k| k.abs().ceil().numer().to_u32());
            degree(base).saturating_mul(power.unwrap_or(1))
        }
        _ => degrees().max().unwrap_or(0),
    }
}

/// Whether `claim` has a power of a sum that is too high to expand.
pub(super) fn is_steep(claim: &Claim) -> bool {
    let steep = |expr: &Expr| matches!(expr, Expr::Power(base, _) if matches!(**base, Expr::Sum(_)) && degree(expr) > 200);
    claim.lhs.any(&steep) || claim.rhs.any(&steep)
}

impl Shape {
    pub(super) fn of(claim: &Claim, abstracted: Option<&Reduction>) -> Self {
        let sides = [&claim.lhs, &claim.rhs];
        let has = |test: &dyn Fn(&Expr) -> bool| sides.iter().any(|side| side.any(&test));
        let mut branched = subjects(sides);
        branched.retain(|subject| subject.is_branched());
        let arguments = || branched.iter().map(|subject| subject.argument);
        let nested = arguments()
            .any(|argument| argument.any(&|part| branched.iter().any(|s| s.node == part)));
        let complex = arguments().any(|argument| !is_real(argument, &claim.scope));
        let powers =
            has(&|expr| matches!(expr, Expr::Power(b, k) if has_variable(b) && has_variable(k)));
        let (degree, periodic) = (
            arguments().map(degree).max().unwrap_or(0),
            arguments().any(is_periodic),
        );
        let (width, smaller) = (
            dimension(&claim.scope),
            abstracted.map(|reduction| &reduction.claim.scope),
        );
        let is_free = |v: &_| claim.scope.variables.contains(v) || v.kind == Kind::Complex;
        let is_long = |expr: &Expr| matches!(expr, Expr::Number(k) if k.numer().significant_bits().max(k.denom().significant_bits()) > 6);
        let is_exponential = |expr: &Expr| match expr {
            Expr::Power(_, exponent) => has_variable(exponent) && exponent.any(&is_long),
            Expr::Call(f, inner) => {
                (Function::Exp..=Function::Csch).contains(f) && inner[0].any(&is_long)
            }
            _ => false,
        };
        Self {
            family: match () {
                () if complex && width > 2 || powers => Family::Products,
                () if periodic => Family::Periodic,
                () if branched.is_empty() || complex && degree > 2 && !nested => Family::Flat,
                () if degree > 4 || width > 3 || nested && degree > 2 => Family::Large,
                () => Family::Small,
            },
            dimension: width,
            planar: width <= 2 && !powers && (!nested || periodic),
            single: periodic
                && !powers
                && smaller.is_some_and(|s| s.variables.len() == 1 && dimension(s) <= width),
            free: powers
                && claim.condition == Condition::TRUE
                && smaller.is_some_and(|s| s.variables.iter().all(is_free)),
            steep: is_steep(claim),
            fine: has(&is_exponential),
            algebraic: !powers && !sides.into_iter().any(is_periodic),
        }
    }
}
