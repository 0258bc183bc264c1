//! The table of derivatives.

use super::{number, square};
use crate::model::{Expr, Function, Scope, is_real};

/// The slope of a smooth function of `u`, from that of `u`.
pub(super) fn chain(function: Function, u: &Expr, slope: Expr, scope: &Scope) -> Expr {
    use Function as F;
    let (of, one) = (|function| Expr::call(function, u.clone()), number(1));
    let root = |radicand| Expr::call(F::Sqrt, radicand);
    match function {
        F::Sqrt => slope / (number(2) * of(F::Sqrt)),
        F::Log => slope / u.clone(),
        F::Exp => of(F::Exp) * slope,
        F::Sin => of(F::Cos) * slope,
        F::Cos => -(of(F::Sin) * slope),
        F::Tan => slope / square(of(F::Cos)),
        F::Cot => -(slope / square(of(F::Sin))),
        F::Sec => of(F::Sec) * of(F::Tan) * slope,
        F::Csc => -(of(F::Csc) * of(F::Cot) * slope),
        F::Sinh => of(F::Cosh) * slope,
        F::Cosh => of(F::Sinh) * slope,
        F::Tanh => slope / square(of(F::Cosh)),
        F::Coth => -(slope / square(of(F::Sinh))),
        F::Sech => -(of(F::Sech) * of(F::Tanh) * slope),
        F::Csch => -(of(F::Csch) * of(F::Coth) * slope),
        F::Asin => slope / root(one - square(u.clone())),
        F::Acos => -(slope / root(one - square(u.clone()))),
        F::Atan => slope / (one + square(u.clone())),
        F::Asinh => slope / root(one + square(u.clone())),
        F::Acosh => slope / (root(u.clone() - one.clone()) * root(u.clone() + one)),
        F::Acot => -(slope / (one + square(u.clone()))),
        F::Atanh | F::Acoth => slope / (one - square(u.clone())),
        F::Re | F::Im | F::Conj => Expr::call(function, slope),
        F::Abs if is_real(u, scope) => of(F::Abs) / u.clone() * slope,
        F::Abs => of(F::Abs) * Expr::call(F::Re, slope / u.clone()),
        F::Arg => Expr::call(F::Im, slope / u.clone()),
        _ => unreachable!("{} has a rule of its own", function.name()),
    }
}
