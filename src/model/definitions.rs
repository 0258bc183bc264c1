//! The functions that are defined by others.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Condition, Expr, Function, Kind, Scope, is_real, is_total, parse_expression};

static DEFINITIONS: LazyLock<FxHashMap<Function, Expr>> = LazyLock::new(|| {
    let derived = Function::ALL
        .iter()
        .filter(|function| function.is_derived());
    let read = |&function: &Function| {
        let (_, body) = parse_expression(function.info().definition, Kind::Complex)
            .expect("a definition parses");
        (function, body)
    };
    derived.map(read).collect()
});

/// True where `expr` is real. It is left out if that is so everywhere.
pub(super) fn realness(expr: &Expr, scope: &Scope) -> Condition {
    match is_real(expr, scope) && is_total(expr) {
        true => Condition::TRUE,
        false => Condition::In(expr.clone(), None, None),
    }
}

/// The definition of a derived function, at these arguments.
pub(super) fn by_definition(function: Function, arguments: &[Expr], scope: &Scope) -> Expr {
    fn put(body: &Expr, parameters: &[&str], arguments: &[Expr]) -> Expr {
        match parameters
            .iter()
            .position(|name| *body == Expr::variable(name))
        {
            Some(k) => arguments[k].clone(),
            None => body.map(&mut |child| put(child, parameters, arguments)),
        }
    }
    let real = arguments.iter().filter(|_| function.needs_reals());
    let domain = Condition::all(real.map(|argument| realness(argument, scope)));
    put(
        &DEFINITIONS[&function],
        function.info().parameters,
        arguments,
    )
    .only_where(domain)
}
