//! The equations that describe where a formula can jump or lose its value.

use super::gaussian;
use super::pool::{fraction, with_signs};
use crate::model::{Expr, Function};
use crate::verify::search::subjects::Subject;

/// An expression and a constant value for it.
pub type Equation = (Expr, Expr);

/// The poles and branch points of a subject, and the edges of its periods and steps.
pub fn singular(subject: &Subject) -> Vec<Equation> {
    use Function as F;
    let (z, call, number) = (subject.argument, Expr::call, |k: i32| Expr::number(k));
    let zero = |expr: Expr| (expr, number(0));
    let zeros = |functions: [F; 2]| functions.map(|f| zero(call(f, z.clone()))).to_vec();
    let both = |expr: Expr, level: Expr| vec![(expr.clone(), -level.clone()), (expr, level)];
    let own = match subject.node {
        Expr::Call(function, arguments) => match function {
            F::Exp => both(subject.node.clone(), number(1)),
            F::Sin | F::Cos | F::Tan | F::Cot | F::Sec | F::Csc => zeros([F::Cos, F::Sin]),
            F::Sinh | F::Cosh | F::Tanh | F::Coth | F::Sech | F::Csch => zeros([F::Cosh, F::Sinh]),
            F::Asin | F::Acos | F::Asec | F::Acsc | F::Acosh | F::Atanh | F::Acoth | F::Asech => {
                both(z.clone(), number(1))
            }
            F::Atan | F::Acot | F::Asinh | F::Acsch => both(z.clone(), Expr::I),
            F::Floor | F::Ceil => {
                let whole = |part| zero(call(F::Sin, Expr::Pi * part));
                [z.clone(), call(F::Re, z.clone()), call(F::Im, z.clone())]
                    .map(whole)
                    .to_vec()
            }
            F::Unwind => vec![(call(F::Cos, call(F::Im, z.clone())), number(-1))],
            _ => (arguments[1..].iter())
                .flat_map(|second| [0, 1].map(|level| (second.clone(), number(level))))
                .collect(),
        },
        Expr::Power(_, exponent) => vec![
            zero((**exponent).clone()),
            (subject.node.clone(), number(-1)),
        ],
        _ => Vec::new(),
    };
    std::iter::once(zero(z.clone())).chain(own).collect()
}

/// Points on the axes, where all cuts lie, for the argument of a subject.
pub fn on_axes(subject: &Subject) -> Vec<Equation> {
    let z = subject.argument;
    let sizes = [Expr::number(1), Expr::number(2), fraction(1, 2)];
    let turns = [Expr::Pi, Expr::Pi / Expr::number(2)];
    let reals = with_signs(sizes.into_iter().chain(turns).map(|size| -size));
    let levels = reals
        .into_iter()
        .flat_map(|x| [x.clone(), gaussian(Expr::number(0), x)]);
    let nearest =
        [Function::Im, Function::Re].map(|part| (Expr::call(part, z.clone()), Expr::number(0)));
    nearest
        .into_iter()
        .chain(levels.map(|level| (z.clone(), level)))
        .collect()
}
