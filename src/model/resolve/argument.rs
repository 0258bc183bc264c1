//! Formulas given on the command line.

use std::fmt::Display;

use super::document::Reader;
use super::formula::Resolver;
use crate::model::{Condition, Expr, Kind, Scope, Variable};
use crate::syntax::tree::Tree;
use crate::syntax::{Error, Goal, Layout, Span, Statement};

/// Reads the statements before the last `;`, and parses what follows it.
fn read(text: &str, undeclared: Kind, goal: Goal) -> Result<(Reader<'_>, Tree), Error> {
    let layout = Layout::new(text)?;
    let parts = layout.tokens.split(|token| token.text(text) == ";");
    let mut statements = parts
        .filter(|tokens| !tokens.is_empty())
        .map(|tokens| Statement {
            tokens,
            unindented: None,
        });
    let Some(formula) = statements.next_back() else {
        return Err(Error::syntax(
            Span::new(0, text.len()),
            "the formula is empty",
        ));
    };
    let mut reader = Reader::new(text, undeclared);
    for statement in statements {
        if reader.read(&statement)?.is_some() {
            let message = "only declarations, `let` and `values` may come before the formula";
            return Err(Error::syntax(statement.span(), message));
        }
    }
    if formula.first().kind.begins_statement() {
        let message = "a formula must follow after a `;`, as in `real x; log(x)`";
        return Err(Error::syntax(formula.span(), message));
    }
    let tree = reader.parse(&formula, goal)?;
    Ok((reader, tree))
}

/// Reads an argument such as `log(z)` or `real x, y; log(x*y)`. Variables that it does not
/// declare are of the kind `undeclared`.
pub fn parse_expression(text: &str, undeclared: Kind) -> Result<(Scope, Expr), Error> {
    let (reader, Tree::Expression(node)) = read(text, undeclared, Goal::Expression)? else {
        unreachable!("the goal was an expression");
    };
    let mut resolver = Resolver::new(text, &reader.environment);
    let expr = resolver.expr(&node)?;
    Ok((resolver.finish(&[&expr], node.span)?, expr))
}

/// Reads a condition, as [`parse_expression`] reads an expression.
pub fn parse_condition(text: &str, undeclared: Kind) -> Result<(Scope, Condition), Error> {
    let (reader, Tree::Condition(node)) = read(text, undeclared, Goal::Condition)? else {
        unreachable!("the goal was a condition");
    };
    let mut resolver = Resolver::new(text, &reader.environment);
    let condition = resolver.condition(&node)?;
    Ok((
        resolver.finish(&condition.operands(), node.span)?,
        condition,
    ))
}

/// The declarations that give the variables of `scope` their kinds.
fn declared(scope: &Scope, formula: &impl Display) -> String {
    let declaration = |variable: &Variable| match variable.kind {
        Kind::Complex => format!("complex {}; ", variable.name),
        Kind::Real => format!("real {}; ", variable.name),
        Kind::Integer => format!("integer {}; ", variable.name),
    };
    let declarations: String = scope.variables.iter().map(declaration).collect();
    format!("{declarations}{formula}")
}

impl Expr {
    /// What a reader gets from the printed text, in basic functions; `None` if that is beyond the
    /// parser's limits.
    pub fn reread(&self, scope: &Scope) -> Option<Self> {
        let (_, expr) = parse_expression(&declared(scope, self), Kind::Complex).ok()?;
        expr.basic(scope)
    }
}

impl Condition {
    /// As [`Expr::reread`].
    pub fn reread(&self, scope: &Scope) -> Option<Self> {
        let (_, condition) = parse_condition(&declared(scope, self), Kind::Complex).ok()?;
        condition.basic(scope)
    }
}
