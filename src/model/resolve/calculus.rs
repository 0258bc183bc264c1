//! `diff` and `integral`, whose second argument is a variable.

use super::formula::Resolver;
use crate::model::{Expr, Function};
use crate::syntax::tree::{self, ExprKind};
use crate::syntax::{Error, ErrorCode, Span};

const HIGHEST_ORDER: u32 = 20;

fn invalid(span: Span, message: impl Into<String>) -> Error {
    Error::new(ErrorCode::Arguments, span, message)
}

impl Resolver<'_> {
    fn variable(&mut self, node: &tree::Expr) -> Result<Expr, Error> {
        let variable = Some(self.expr(node)?).filter(|expr| matches!(expr, Expr::Variable(_)));
        variable.ok_or_else(|| invalid(node.span, "this must be a variable, such as `x`"))
    }

    pub(super) fn diff(&mut self, span: Span, arguments: &[tree::Expr]) -> Result<Expr, Error> {
        let (of, by, order) = match arguments {
            [of, by] => (of, by, 1),
            [of, by, order] => match self.spelled(order.span).parse() {
                Ok(order @ 0..=HIGHEST_ORDER) => (of, by, order),
                _ => {
                    return Err(invalid(
                        order.span,
                        format!("the order is a whole number, up to {HIGHEST_ORDER}"),
                    ));
                }
            },
            _ => {
                return Err(invalid(
                    span,
                    "`diff` takes 2 or 3 arguments, as in `diff(sin(x), x)`",
                ));
            }
        };
        let (of, by) = (self.expr(of)?, self.variable(by)?);
        let derivative = (0..order).fold(of, |of, _| {
            Expr::Call(Function::Diff, [of, by.clone()].into())
        });
        self.record(span, &derivative);
        Ok(derivative)
    }

    /// For `integral(f, x) = F`, the sides `diff(F, x)` and `f`.
    pub(super) fn antiderivative(
        &mut self,
        left: &tree::Expr,
        right: &tree::Expr,
    ) -> Result<Option<[Expr; 2]>, Error> {
        let ExprKind::Call(call) = &left.kind else {
            return Ok(None);
        };
        if self.spelled(call.0) != "integral" || self.environment.bindings.contains_key("integral")
        {
            return Ok(None);
        }
        let [integrand, by] = &call.1[..] else {
            return Err(invalid(
                left.span,
                "`integral` takes 2 arguments, as in `integral(cos(x), x) = sin(x)`",
            ));
        };
        let (integrand, by, mut result) =
            (self.expr(integrand)?, self.variable(by)?, self.expr(right)?);
        if let Expr::Sum(terms) = &result
            && let [rest @ .., Expr::Variable(constant)] = &terms[..]
            && &**constant == "C"
            && !rest
                .iter()
                .chain([&integrand, &by])
                .any(|term| term.mentions("C"))
        {
            result = Expr::sum(rest.to_vec());
        }
        Ok(Some([
            Expr::Call(Function::Diff, [result, by].into()),
            integrand,
        ]))
    }
}
