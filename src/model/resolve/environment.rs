//! What the statements so far have declared and defined.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::limits::{EXPANSION_BUDGET, budget_spent};
use super::names::{Builtin, base_of_log};
use crate::model::{Expr, Function, Kind, Scope, Variable};
use crate::syntax::spelling::is_implicit_variable;
use crate::syntax::{Error, ErrorCode, NameRole, Span, excerpt};

/// A `let`. Its variables take their kinds from the claim that uses it.
#[derive(Debug)]
pub struct Definition {
    pub arity: usize,
    /// Parameters stand in it as the variables that [`placeholder`] names.
    pub body: Expr,
    pub size: usize,
}

/// A name for a parameter that no variable can have.
pub fn placeholder(index: usize) -> Arc<str> {
    format!("#{index}").into()
}

pub fn placeholder_index(name: &str) -> Option<usize> {
    name.strip_prefix('#')?.parse().ok()
}

#[derive(Debug)]
pub enum Binding {
    Variable(Kind),
    Let(Definition),
    /// The statement on this line had an error, so the meaning is unknown.
    Broken(u32),
}

pub struct Environment {
    pub bindings: FxHashMap<Arc<str>, Binding>,
    /// Whether `values real` holds, or the line of a `values` with an error.
    pub real_values: Result<bool, u32>,
    undeclared: Kind,
    /// How much more the uses of `let` names may add to the file.
    budget: Cell<usize>,
}

pub fn broken(name: &str, line: u32, span: Span) -> Error {
    let name = excerpt(name);
    let message =
        format!("not checked: the meaning of `{name}` depends on the error in line {line}");
    Error::new(ErrorCode::Dependency, span, message)
}

/// Adds the variables of `expr` that no `rootof` binds to `found`.
pub fn free_variables<'a>(expr: &'a Expr, found: &mut BTreeSet<&'a Arc<str>>) {
    match expr {
        Expr::Variable(name) => {
            found.insert(name);
        }
        Expr::RootOf {
            polynomial, bound, ..
        } => {
            let outside = found.contains(bound);
            free_variables(polynomial, found);
            if !outside {
                found.remove(bound);
            }
        }
        Expr::Number(_) | Expr::I | Expr::Pi | Expr::E => {}
        Expr::Test(condition) => condition
            .operands()
            .into_iter()
            .for_each(|operand| free_variables(operand, found)),
        Expr::Neg(inner) => free_variables(inner, found),
        Expr::Quotient(a, b) | Expr::Power(a, b) => {
            free_variables(a, found);
            free_variables(b, found);
        }
        Expr::Sum(items) | Expr::Product(items) | Expr::Call(_, items) => {
            items.iter().for_each(|item| free_variables(item, found));
        }
    }
}

impl Environment {
    pub fn new(undeclared: Kind) -> Self {
        Self {
            bindings: FxHashMap::default(),
            real_values: Ok(false),
            undeclared,
            budget: Cell::new(EXPANSION_BUDGET),
        }
    }

    /// Whether a bracket after `name` is multiplied by it.
    pub fn is_value(&self, name: &str) -> bool {
        match (self.bindings.get(name), Builtin::named(name)) {
            (Some(Binding::Variable(_)), _) => true,
            (Some(Binding::Let(definition)), _) => definition.arity == 0,
            (Some(Binding::Broken(_)), _) => false,
            (None, Some(builtin)) => matches!(builtin, Builtin::Constant(_)),
            // Before a bracket, these far more often mean the special functions.
            (None, None) => {
                is_implicit_variable(name) && !matches!(name, "Gamma" | "gamma" | "zeta")
            }
        }
    }

    pub fn role(&self, name: &str) -> NameRole {
        match Builtin::named(name) {
            _ if self.is_value(name) => NameRole::Value,
            _ if self.bindings.contains_key(name) => NameRole::Other,
            Some(Builtin::Function(Function::If)) => NameRole::Choice,
            Some(Builtin::Function(function)) if function.takes(1) => NameRole::Prefix,
            _ if base_of_log(name).is_some() => NameRole::Prefix,
            _ => NameRole::Other,
        }
    }

    pub fn spend(&self, size: usize, span: Span) -> Result<(), Error> {
        let left = self.budget.get().checked_sub(size);
        self.budget.set(left.ok_or_else(|| budget_spent(span))?);
        Ok(())
    }

    /// The scope of the formula at `span`, which consists of `parts`.
    pub fn scope(&self, parts: &[&Expr], span: Span) -> Result<Scope, Error> {
        let real_values = self
            .real_values
            .map_err(|line| broken("values", line, span))?;
        let mut names = BTreeSet::new();
        for part in parts {
            free_variables(part, &mut names);
        }
        let variables = names.into_iter().map(|name| {
            let kind = match self.bindings.get(name) {
                None => self.undeclared,
                Some(Binding::Variable(kind)) => *kind,
                Some(Binding::Broken(line)) => return Err(broken(name, *line, span)),
                // A verdict could not speak of this variable.
                Some(Binding::Let(_)) => {
                    let name = excerpt(name);
                    let message = format!(
                        "a `let` used here has the variable `{name}`, \
                        but `{name}` has since become a `let` itself; rename one of them"
                    );
                    return Err(Error::new(ErrorCode::DuplicateName, span, message));
                }
            };
            let kind = if real_values && kind == Kind::Complex {
                Kind::Real
            } else {
                kind
            };
            let name = name.clone();
            Ok(Variable { name, kind })
        });
        let variables = variables.collect::<Result<_, _>>()?;
        Ok(Scope {
            variables,
            real_values,
        })
    }
}
