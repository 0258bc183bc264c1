//! The bound name of a `rootof`, once `let` names are expanded.

use std::sync::Arc;

use crate::model::Expr;
use crate::syntax::{Error, ErrorCode, Span};

/// Whether `expr` has `unknown`, or `None` if it is no polynomial in it.
fn depends(expr: &Expr, unknown: &str) -> Option<bool> {
    let any = |items: &[&Expr]| {
        items
            .iter()
            .try_fold(false, |found, item| Some(depends(item, unknown)? | found))
    };
    let constant = |items: &[&Expr]| any(items).filter(|found| !found);
    match expr {
        Expr::Variable(name) => Some(**name == *unknown),
        Expr::RootOf { bound, .. } if **bound == *unknown => Some(false),
        Expr::Neg(_) | Expr::Sum(_) | Expr::Product(_) => any(&expr.children()),
        Expr::Quotient(top, bottom) => constant(&[bottom]).and_then(|_| any(&[top])),
        Expr::Power(base, exponent) if matches!(&**exponent, Expr::Number(n) if n.is_integer() && *n >= 0) => {
            any(&[base])
        }
        _ => constant(&expr.children()),
    }
}

/// Checks each `rootof` in the formula at `span`, once its `let` names are expanded.
pub fn check_polynomials(expr: &Expr, span: Span) -> Result<(), Error> {
    let is_invalid = |part: &Expr| match part {
        Expr::RootOf {
            polynomial, bound, ..
        } => depends(polynomial, bound) != Some(true),
        _ => false,
    };
    if expr.any(&is_invalid) {
        let message = "the first argument of `rootof` must be a polynomial in the second";
        return Err(Error::new(ErrorCode::Arguments, span, message));
    }
    Ok(())
}

/// The polynomial and bound name of a `rootof`, renamed if one of `arguments` has that name.
pub fn avoid_capture(polynomial: &Expr, bound: &Arc<str>, arguments: &[Expr]) -> (Expr, Arc<str>) {
    let mut taken = rustc_hash::FxHashSet::default();
    let mut collect = |expr| -> bool {
        Expr::visit(expr, &mut |part| {
            if let Expr::Variable(name) | Expr::RootOf { bound: name, .. } = part {
                taken.insert(&**name);
            }
        });
        taken.contains(&**bound)
    };
    if arguments.iter().map(&mut collect).last() != Some(true) {
        return (polynomial.clone(), bound.clone());
    }
    collect(polynomial);
    let mut names = (1..).map(|number| format!("t{number}"));
    let fresh: Arc<str> = names
        .find(|name| !taken.contains(name.as_str()))
        .unwrap_or_default()
        .into();
    (rename(polynomial, bound, &fresh), fresh)
}

fn rename(expr: &Expr, old: &Arc<str>, new: &Arc<str>) -> Expr {
    match expr {
        Expr::Variable(name) if name == old => Expr::Variable(new.clone()),
        Expr::RootOf { bound, .. } if bound == old => expr.clone(),
        _ => expr.map(&mut |child| rename(child, old, new)),
    }
}
