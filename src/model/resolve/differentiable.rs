//! Which derivatives have a meaning.

use crate::model::{Expr, Function, Kind, Scope};
use crate::syntax::{Error, ErrorCode, Span, excerpt};

/// Checks each derivative in a formula, once its `let` names are expanded.
pub(super) fn check_derivatives(
    expr: &Expr,
    scope: &Scope,
    place: &dyn Fn(&Expr) -> Span,
) -> Result<(), Error> {
    if let Expr::Call(Function::Diff, arguments) = expr {
        let variable = scope
            .variables
            .iter()
            .find(|own| Expr::Variable(own.name.clone()) == arguments[1]);
        let Some(variable) = variable else {
            return Err(Error::new(
                ErrorCode::Arguments,
                place(expr),
                "a derivative is taken by a variable of the claim",
            ));
        };
        let (name, mut obstacle) = (excerpt(&variable.name), None);
        arguments[0].visit(&mut |part| {
            if let Expr::Call(function, _) = part
                && !function.is_analytic()
                && part.mentions(&variable.name)
            {
                obstacle.get_or_insert(function.name());
            }
        });
        if arguments[0]
            .any(&|part| matches!(part, Expr::RootOf { .. }) && part.mentions(&variable.name))
        {
            return Err(Error::new(
                ErrorCode::Arguments,
                place(expr),
                "the derivative of a `rootof` is not supported",
            ));
        }
        match (variable.kind, obstacle) {
            (Kind::Integer, _) => {
                return Err(Error::new(
                    ErrorCode::Arguments,
                    place(expr),
                    format!("`{name}` is an integer, so there is no derivative by it"),
                ));
            }
            (Kind::Complex, Some(function)) => {
                return Err(Error::new(
                    ErrorCode::Arguments,
                    place(expr),
                    format!("`{function}` has no complex derivative; declare `real {name}`"),
                ));
            }
            _ => {}
        }
    }
    expr.children()
        .into_iter()
        .try_for_each(|child| check_derivatives(child, scope, place))
}
