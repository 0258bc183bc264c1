//! `rootof(p, t, k)`, the one function that binds a name.

use std::sync::Arc;

use super::formula::Resolver;
use super::names::Builtin;
use crate::model::Expr;
use crate::syntax::tree::{self, ExprKind};
use crate::syntax::{Error, ErrorCode, Span};

fn invalid(span: Span, message: &str) -> Error {
    Error::new(ErrorCode::Arguments, span, message)
}

impl Resolver<'_> {
    pub(super) fn rootof(&mut self, span: Span, arguments: &[tree::Expr]) -> Result<Expr, Error> {
        let [polynomial, bound, index] = arguments else {
            return Err(invalid(
                span,
                "`rootof` takes 3 arguments, as in `rootof(t^2 - 2, t, 1)`",
            ));
        };
        let name: Arc<str> = self.spelled(bound.span).into();
        if !matches!(bound.kind, ExprKind::Name) || Builtin::reserved(&name).is_some() {
            return Err(invalid(
                bound.span,
                "this must name the polynomial's unknown, such as `t`",
            ));
        }
        let Ok(index @ 1..) = self.spelled(index.span).parse::<u32>() else {
            return Err(invalid(
                index.span,
                "roots are counted by a whole number, from 1",
            ));
        };
        let calls = self.calls.len();
        self.bound.push(name.clone());
        let polynomial = self.expr(polynomial)?.into();
        self.bound.pop();
        // They may speak of the bound name, which means nothing outside.
        self.calls.truncate(calls);
        Ok(Expr::RootOf {
            polynomial,
            bound: name,
            index,
        })
    }
}
