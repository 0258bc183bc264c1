//! Replaces the use of a `let` name by its body.

use super::bound::avoid_capture;
use super::environment::{Definition, placeholder_index};
use super::formula::Resolver;
use super::limits::Meter;
use crate::model::{Expr, Function};
use crate::syntax::{Error, ErrorCode, Span, excerpt, tree};

/// One use of a `let`.
struct Use<'a> {
    span: Span,
    arguments: &'a [Expr],
    /// The size of all the arguments.
    size: usize,
    /// Which arguments the body has used so far.
    used: Vec<bool>,
}

/// The variable of a derivative, if putting in `arguments` makes it one with something else in `of`.
fn clash<'a>(of: &Expr, by: &'a Expr, arguments: &'a [Expr]) -> Option<&'a str> {
    let argument = |expr: &Expr| match expr {
        Expr::Variable(name) => placeholder_index(name).map(|index| &arguments[index]),
        _ => None,
    };
    // By a variable of the claim, the derivative is meant to reach into the arguments.
    let Expr::Variable(name) = argument(by)? else {
        return None;
    };
    let is_other = |part: &Expr| {
        matches!(part, Expr::Variable(_))
            && part != by
            && argument(part).unwrap_or(part).mentions(name)
    };
    of.any(&is_other).then_some(name)
}

impl Resolver<'_> {
    pub(super) fn expand(
        &mut self,
        span: Span,
        definition: &Definition,
        nodes: &[tree::Expr],
    ) -> Result<Expr, Error> {
        let outer = std::mem::take(&mut self.calls);
        let (mut arguments, mut inner, mut size) = (Vec::new(), Vec::new(), 0);
        for node in nodes {
            let argument = self.expr(node)?;
            size += self.measure(node.span, &argument)?;
            arguments.push(argument);
            inner.push(std::mem::take(&mut self.calls));
        }
        self.environment.spend(definition.size, span)?;
        let used = vec![false; nodes.len()];
        let mut usage = Use {
            span,
            arguments: &arguments,
            size,
            used,
        };
        let expanded = self.substitute(&definition.body, &mut usage)?;
        if !nodes.is_empty() {
            self.measure(span, &expanded)?;
        }
        let own = std::mem::replace(&mut self.calls, outer);
        let kept = inner.into_iter().zip(usage.used).filter(|(_, used)| *used);
        self.calls
            .extend(kept.flat_map(|(calls, _)| calls).chain(own));
        Ok(expanded)
    }

    /// The size of `expr`, which is charged to the file even if it is too large.
    fn measure(&self, span: Span, expr: &Expr) -> Result<usize, Error> {
        let mut meter = Meter::new(span, &self.calls);
        let within_limits = meter.add(expr);
        self.environment.spend(meter.size, span)?;
        within_limits.map(|()| meter.size)
    }

    fn substitute(&mut self, body: &Expr, usage: &mut Use) -> Result<Expr, Error> {
        if let Expr::Variable(name) = body
            && let Some(index) = placeholder_index(name)
        {
            usage.used[index] = true;
            return Ok(usage.arguments[index].clone());
        }
        if let Expr::RootOf {
            polynomial,
            bound,
            index,
        } = body
        {
            self.environment.spend(usage.size, usage.span)?;
            let (polynomial, bound) = avoid_capture(polynomial, bound, usage.arguments);
            let calls = self.calls.len();
            let polynomial = self.substitute(&polynomial, usage)?.into();
            self.calls.truncate(calls);
            return Ok(Expr::RootOf {
                polynomial,
                bound,
                index: *index,
            });
        }
        if let Expr::Call(Function::Diff, parts) = body
            && let Some(name) = clash(&parts[0], &parts[1], usage.arguments)
        {
            let message = format!(
                "this would differentiate by `{}` where the `let` holds it constant; use another variable",
                excerpt(name)
            );
            return Err(Error::new(ErrorCode::Arguments, usage.span, message));
        }
        let mut failure = None;
        let expanded = body.map(&mut |child| {
            self.substitute(child, usage).unwrap_or_else(|error| {
                failure = Some(error);
                child.clone()
            })
        });
        self.record(usage.span, &expanded);
        failure.map_or(Ok(expanded), Err)
    }
}
