//! What the form of an expression tells about its value.

use super::{Expr, Function, Kind, Scope};

/// Whether `expr` is undefined wherever `part` is.
pub fn needs(expr: &Expr, part: &Expr) -> bool {
    let lenient = matches!(
        expr,
        Expr::RootOf { .. } | Expr::Test(_) | Expr::Call(Function::If, _)
    );
    expr == part || !lenient && expr.children().into_iter().any(|child| needs(child, part))
}

/// Whether `expr` is a polynomial without `i`, which has a value everywhere.
pub fn is_total(expr: &Expr) -> bool {
    match expr {
        Expr::Quotient(top, bottom) => {
            is_total(top) && bottom.rational_value().is_some_and(|k| k != 0)
        }
        Expr::Power(base, exponent) => {
            is_total(base)
                && exponent
                    .rational_value()
                    .is_some_and(|k| k.is_integer() && k >= 0)
        }
        Expr::I | Expr::Call(..) | Expr::RootOf { .. } => false,
        _ => expr.children().into_iter().all(is_total),
    }
}

/// Whether `expr` is real and continuous at every point.
pub fn is_tame(expr: &Expr, scope: &Scope) -> bool {
    use Function as F;
    let all = || {
        expr.children()
            .into_iter()
            .all(|child| is_tame(child, scope))
    };
    match expr {
        _ if is_total(expr) => is_real(expr, scope),
        Expr::Quotient(top, bottom) => {
            is_tame(top, scope) && bottom.rational_value().is_some_and(|k| k != 0)
        }
        Expr::Power(base, exponent) => {
            all()
                && (**base == Expr::E
                    || exponent
                        .rational_value()
                        .is_some_and(|k| k.is_integer() && k >= 0))
        }
        Expr::Sum(_) | Expr::Product(_) | Expr::Neg(_) => all(),
        Expr::Call(
            F::Abs
            | F::Max
            | F::Min
            | F::Exp
            | F::Sin
            | F::Cos
            | F::Sinh
            | F::Cosh
            | F::Tanh
            | F::Atan,
            _,
        ) => all(),
        _ => false,
    }
}

/// Whether `expr` is an integer wherever it is defined.
pub fn is_whole(expr: &Expr, scope: &Scope) -> bool {
    use Function as F;
    let all = |parts: &[Expr]| parts.iter().all(|part| is_whole(part, scope));
    match expr {
        _ if let Some(number) = expr.rational_value() => number.is_integer(),
        Expr::Variable(name) => scope
            .variables
            .iter()
            .any(|v| v.name == *name && v.kind == Kind::Integer),
        Expr::Neg(inner) => is_whole(inner, scope),
        Expr::Power(base, exponent) => {
            is_whole(base, scope)
                && exponent
                    .rational_value()
                    .is_some_and(|k| k.is_integer() && k >= 0)
        }
        Expr::Sum(parts)
        | Expr::Product(parts)
        | Expr::Call(F::If | F::Abs | F::Max | F::Min | F::Mod, parts) => all(parts),
        Expr::Call(F::Floor | F::Ceil | F::Trunc | F::Sign, parts) => is_real(&parts[0], scope),
        _ => matches!(expr, Expr::Test(_)),
    }
}

/// Whether `expr` is real wherever it is defined.
pub fn is_real(expr: &Expr, scope: &Scope) -> bool {
    use Function as F;
    let all = || {
        expr.children()
            .into_iter()
            .all(|child| is_real(child, scope))
    };
    match expr {
        _ if scope.real_values => true,
        Expr::I => false,
        Expr::Variable(name) => scope
            .variables
            .iter()
            .any(|v| v.name == *name && v.kind != Kind::Complex),
        Expr::Power(base, exponent) => {
            all()
                && (**base == Expr::E || exponent.rational_value().is_some_and(|k| k.is_integer()))
        }
        Expr::Call(F::Re | F::Im | F::Abs | F::Arg | F::Atan2 | F::Csgn | F::Unwind, _)
        | Expr::RootOf { .. }
        | Expr::Test(_) => true,
        Expr::Call(function, _) if function.needs_reals() => true,
        Expr::Call(function, _) => {
            let kept = matches!(
                function,
                F::Atan
                    | F::Acot
                    | F::Asinh
                    | F::Acsch
                    | F::Conj
                    | F::Sign
                    | F::Floor
                    | F::Ceil
                    | F::If
            );
            (kept || (F::Exp..=F::Csch).contains(function)) && all()
        }
        _ => all(),
    }
}
