//! The statements that give names their meaning: declarations, `let` and `values`.

use std::collections::BTreeSet;

use super::environment::{Binding, Definition, Environment, free_variables, placeholder};
use super::formula::Resolver;
use super::limits::Meter;
use super::names::Builtin;
use crate::model::Kind;
use crate::syntax::spelling::canonical;
use crate::syntax::tree::Expr;
use crate::syntax::{Error, ErrorCode, Span, TokenKind, excerpt};

fn check_unreserved(text: &str, span: Span) -> Result<(), Error> {
    let written = &text[span.range()];
    let what = match Builtin::reserved(&canonical(written)) {
        None => return Ok(()),
        Some(Builtin::Constant(_)) => "constant",
        Some(_) => "function",
    };
    let message = format!(
        "`{}` is a built-in {what}; choose another name",
        excerpt(written)
    );
    Err(Error::new(ErrorCode::ReservedName, span, message))
}

pub fn declared_kind(keyword: TokenKind) -> Kind {
    match keyword {
        TokenKind::Real => Kind::Real,
        TokenKind::Integer => Kind::Integer,
        _ => Kind::Complex,
    }
}

impl Environment {
    pub fn declare(&mut self, text: &str, keyword: TokenKind, names: &[Span]) -> Result<(), Error> {
        for &name in names {
            check_unreserved(text, name)?;
            let binding = Binding::Variable(declared_kind(keyword));
            self.bindings
                .insert(canonical(&text[name.range()]).into(), binding);
        }
        Ok(())
    }

    pub fn define(
        &mut self,
        text: &str,
        name: Span,
        parameters: &[Span],
        body: &Expr,
    ) -> Result<(), Error> {
        check_unreserved(text, name)?;
        let mut resolver = Resolver::new(text, self);
        for (index, &parameter) in parameters.iter().enumerate() {
            check_unreserved(text, parameter)?;
            let spelled = resolver.spelled(parameter);
            if resolver
                .parameters
                .insert(spelled, placeholder(index))
                .is_some()
            {
                let message = "another parameter has this name";
                return Err(Error::new(ErrorCode::DuplicateName, parameter, message));
            }
        }
        let resolved = resolver.expr(body)?;
        let mut meter = Meter::new(body.span, &resolver.calls);
        meter.add(&resolved)?;
        let (spelled, size) = (resolver.spelled(name), meter.size);
        let mut variables = BTreeSet::new();
        free_variables(&resolved, &mut variables);
        if variables.iter().any(|variable| ***variable == *spelled) {
            let message = format!(
                "`{}` cannot be defined by itself; choose another name",
                excerpt(&spelled)
            );
            return Err(Error::new(ErrorCode::DuplicateName, name, message));
        }
        let definition = Definition {
            arity: parameters.len(),
            body: resolved,
            size,
        };
        self.bindings
            .insert(spelled.into(), Binding::Let(definition));
        Ok(())
    }
}
