//! Resolves expressions and conditions. It is literal, since simplifying could change a domain.

use std::borrow::Cow;
use std::sync::Arc;

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::bound::check_polynomials;
use super::differentiable::check_derivatives;
use super::environment::{Binding, Environment, broken};
use super::limits::{MAX_DIGITS, Meter, too_many_digits};
use super::names::{Builtin, base_of_log};
use super::suggest;
use crate::model::{Condition, End, Expr, Function, Relation, Scope};
use crate::syntax::spelling::{canonical, is_implicit_variable};
use crate::syntax::tree::{self, ConditionKind, ExprKind};
use crate::syntax::{Error, ErrorCode, Span, TokenKind, decimal_comma, excerpt};

/// Resolves the formulas of one statement.
pub struct Resolver<'a> {
    pub text: &'a str,
    pub environment: &'a Environment,
    /// The parameters of the `let` being resolved, with their placeholders.
    pub parameters: FxHashMap<Cow<'a, str>, Arc<str>>,
    /// The names bound by the enclosing `rootof`s.
    pub bound: Vec<Arc<str>>,
    pub calls: Vec<(Span, Expr)>,
    pub is_integral: bool,
}

pub(super) fn relation(token: TokenKind) -> Relation {
    match token {
        TokenKind::Less => Relation::Less,
        TokenKind::LessEqual => Relation::LessEqual,
        TokenKind::Greater => Relation::Greater,
        TokenKind::GreaterEqual => Relation::GreaterEqual,
        TokenKind::NotEqual => Relation::NotEqual,
        _ => Relation::Equal,
    }
}

impl<'a> Resolver<'a> {
    pub fn new(text: &'a str, environment: &'a Environment) -> Self {
        Self {
            text,
            environment,
            parameters: FxHashMap::default(),
            bound: Vec::new(),
            calls: Vec::new(),
            is_integral: false,
        }
    }

    pub fn spelled(&self, span: Span) -> Cow<'a, str> {
        canonical(&self.text[span.range()])
    }

    fn surroundings(&self) -> suggest::Surroundings<'_> {
        suggest::Surroundings {
            text: self.text,
            environment: self.environment,
            parameters: self.parameters.keys().map(|name| &**name).collect(),
        }
    }

    /// Checks the resolved `parts` of the formula at `span` as a whole, and gives their scope.
    pub fn finish(&self, parts: &[&Expr], span: Span) -> Result<Scope, Error> {
        let mut meter = Meter::new(span, &self.calls);
        for part in parts {
            meter.add(part)?;
            if meter.has_rootof {
                check_polynomials(part, span)?;
            }
        }
        let scope = self.environment.scope(parts, span)?;
        parts
            .iter()
            .try_for_each(|part| check_derivatives(part, &scope, &|call| meter.place(call)))?;
        Ok(scope)
    }

    pub fn expr(&mut self, node: &tree::Expr) -> Result<Expr, Error> {
        let expr = match &node.kind {
            ExprKind::Number | ExprKind::Superscript => return self.number(node.span),
            ExprKind::Name => return self.named(&self.spelled(node.span), node.span),
            ExprKind::Call(call) => return self.call(node.span, call.0, &call.1),
            ExprKind::Group(inner) | ExprKind::Positive(inner) => return self.expr(inner),
            ExprKind::Infinity => {
                let message = "`inf` only stands at the end of an interval, as in `x in (0, inf)`";
                return Err(Error::syntax(node.span, message));
            }
            ExprKind::Negative(inner) => match self.expr(inner)? {
                Expr::Number(value) if value > 0 => Expr::Number(-value),
                other => Expr::Neg(other.into()),
            },
            ExprKind::Radical(inner) => Expr::call(Function::Sqrt, self.expr(inner)?),
            ExprKind::Bars(inner) => Expr::call(Function::Abs, self.expr(inner)?),
            ExprKind::Degrees(inner) => Expr::Quotient(
                Expr::product(vec![self.expr(inner)?, Expr::Pi]).into(),
                Expr::number(180).into(),
            ),
            ExprKind::Choice(choice) => Expr::choice(
                self.condition(&choice.0)?,
                self.expr(&choice.1)?,
                self.expr(&choice.2)?,
            ),
            ExprKind::Sum(terms) => Expr::sum(self.all(terms)?),
            ExprKind::Product(factors) => Expr::product(self.all(factors)?),
            ExprKind::Quotient(parts) => {
                Expr::Quotient(self.expr(&parts[0])?.into(), self.expr(&parts[1])?.into())
            }
            ExprKind::Power(parts) => self.expr(&parts[0])?.pow(self.expr(&parts[1])?),
        };
        self.record(node.span, &expr);
        Ok(expr)
    }

    fn all(&mut self, nodes: &[tree::Expr]) -> Result<Vec<Expr>, Error> {
        let mut exprs = Vec::with_capacity(nodes.len());
        for node in nodes {
            exprs.push(self.expr(node)?);
        }
        Ok(exprs)
    }

    pub fn record(&mut self, span: Span, expr: &Expr) {
        if matches!(expr, Expr::Call(..) | Expr::Power(..)) {
            self.calls.push((span, expr.clone()));
        }
    }

    fn number(&self, span: Span) -> Result<Expr, Error> {
        let written = self.spelled(span);
        if let Ok(small) = written.parse::<i64>() {
            return Ok(Expr::number(small));
        }
        let (whole, fraction) = written.split_once('.').unwrap_or((&written, ""));
        if whole.len() + fraction.len() > MAX_DIGITS {
            return Err(too_many_digits(span));
        }
        let Ok(numerator) = [whole, fraction].concat().parse::<Integer>() else {
            return Err(Error::syntax(
                span,
                "a number has at most one decimal point",
            ));
        };
        let scale = Integer::from(Integer::u_pow_u(10, fraction.len() as u32));
        Ok(Expr::Number(Rational::from((numerator, scale))))
    }

    fn named(&mut self, name: &str, span: Span) -> Result<Expr, Error> {
        let bound = self.bound.iter().find(|bound| ***bound == *name);
        if let Some(local) = bound.or_else(|| self.parameters.get(name)) {
            return Ok(Expr::Variable(local.clone()));
        }
        match (
            self.environment.bindings.get_key_value(name),
            Builtin::named(name),
        ) {
            (Some((name, Binding::Variable(_))), _) => Ok(Expr::Variable(name.clone())),
            (Some((_, Binding::Broken(line))), _) => Err(broken(name, *line, span)),
            (Some((_, Binding::Let(definition))), _) if definition.arity == 0 => {
                self.expand(span, definition, &[])
            }
            (None, Some(Builtin::Constant(value))) => Ok(value.clone()),
            (Some(_), _) | (None, Some(_)) => Err(suggest::brackets(self.text, span)),
            (None, None) if is_implicit_variable(name) => Ok(Expr::variable(name)),
            (None, None) => Err(suggest::unknown(&self.surroundings(), span, false)),
        }
    }

    fn call(&mut self, span: Span, callee: Span, arguments: &[tree::Expr]) -> Result<Expr, Error> {
        let name = self.spelled(callee);
        match (self.environment.bindings.get(&*name), Builtin::named(&name)) {
            (Some(Binding::Broken(line)), _) => Err(broken(&name, *line, callee)),
            (Some(Binding::Let(definition)), _) => {
                self.check_arity(span, &name, arguments, definition.arity, definition.arity)?;
                self.expand(span, definition, arguments)
            }
            (_, Some(Builtin::RootOf)) => self.rootof(span, arguments),
            (_, Some(Builtin::Function(Function::Diff))) => self.diff(span, arguments),
            (_, Some(Builtin::Integral)) => Err(Error::new(
                ErrorCode::Arguments,
                span,
                "`integral` only stands alone on the left of an equation, as in `integral(cos(x), x) = sin(x)`",
            )),
            (_, None) if let Some(base) = base_of_log(&name) => {
                self.check_arity(span, &name, arguments, 1, 1)?;
                let base = base
                    .parse::<u64>()
                    .map_or_else(|_| self.named(base, callee), |base| Ok(Expr::number(base)))?;
                let call = Expr::Call(Function::Log, [self.expr(&arguments[0])?, base].into());
                self.record(span, &call);
                Ok(call)
            }
            (_, Some(&Builtin::Function(function))) => {
                let (least, most) = match function {
                    Function::Log => (1, 2),
                    Function::Max | Function::Min => (2, usize::MAX),
                    _ => (
                        function.info().parameters.len(),
                        function.info().parameters.len(),
                    ),
                };
                self.check_arity(span, &name, arguments, least, most)?;
                let call = Expr::Call(function, self.all(arguments)?.into());
                self.record(span, &call);
                Ok(call)
            }
            _ => Err(suggest::unknown(&self.surroundings(), callee, true)),
        }
    }

    fn check_arity(
        &self,
        span: Span,
        name: &str,
        arguments: &[tree::Expr],
        least: usize,
        most: usize,
    ) -> Result<(), Error> {
        let given = arguments.len();
        if (least..=most).contains(&given) {
            return Ok(());
        }
        let mut gaps = arguments.windows(2).map(|pair| {
            let start = self.text.floor_char_boundary(pair[0].span.end - 1);
            Span::new(start, self.text.ceil_char_boundary(pair[1].span.start + 1))
        });
        if given > most
            && let Some(error) = gaps.find_map(|gap| decimal_comma(self.text, gap))
        {
            return Err(error);
        }
        let wanted = match most {
            1 => "1 argument".to_owned(),
            usize::MAX => format!("{least} or more arguments"),
            _ if least < most => format!("{least} or {most} arguments"),
            _ => format!("{most} arguments"),
        };
        let message = format!("`{}` takes {wanted}, not {given}", excerpt(name));
        Err(Error::new(ErrorCode::Arguments, span, message))
    }

    pub fn condition(&mut self, node: &tree::Condition) -> Result<Condition, Error> {
        Ok(match &node.kind {
            ConditionKind::Constant(value) => Condition::Constant(*value),
            ConditionKind::Group(inner) => self.condition(inner)?,
            ConditionKind::Not(inner) => !self.condition(inner)?,
            ConditionKind::And(parts) => Condition::all(self.conditions(parts)?),
            ConditionKind::Or(parts) => Condition::any(self.conditions(parts)?),
            ConditionKind::Chain(first, rest) => self.chain(first, rest)?,
            ConditionKind::In(interval) => self.interval(interval)?,
        })
    }

    fn conditions(&mut self, nodes: &[tree::Condition]) -> Result<Vec<Condition>, Error> {
        nodes.iter().map(|node| self.condition(node)).collect()
    }

    fn chain(
        &mut self,
        first: &tree::Expr,
        rest: &[(TokenKind, tree::Expr)],
    ) -> Result<Condition, Error> {
        let mut left = self.expr(first)?;
        let mut links = Vec::new();
        for (token, node) in rest {
            let right = self.expr(node)?;
            links.push(Condition::Compare(left, relation(*token), right.clone()));
            left = right;
        }
        Ok(Condition::all(links))
    }

    fn interval(&mut self, interval: &tree::Interval) -> Result<Condition, Error> {
        let value = self.expr(&interval.value)?;
        let (low, high) = (
            self.end(&interval.low, true)?,
            self.end(&interval.high, false)?,
        );
        let inside = Condition::In(value, low, high);
        Ok(if interval.negated { !inside } else { inside })
    }

    fn end(&mut self, end: &tree::End, low: bool) -> Result<Option<End>, Error> {
        let (negative, operand) = match &end.value.kind {
            ExprKind::Negative(inner) => (true, &**inner),
            ExprKind::Positive(inner) => (false, &**inner),
            _ => (false, &*end.value),
        };
        if !matches!(operand.kind, ExprKind::Infinity) {
            let (value, closed) = (self.expr(&end.value)?, end.closed);
            return Ok(Some(End { value, closed }));
        }
        let (side, infinity, bracket) = if low {
            ("lower", "-inf", "(")
        } else {
            ("upper", "inf", ")")
        };
        if negative != low {
            let message = format!("an infinite {side} end is written `{infinity}`");
            return Err(Error::syntax(end.value.span, message).replace_by(infinity));
        }
        if end.closed {
            let message = format!("no interval contains `{infinity}`; write `{bracket}`");
            return Err(Error::syntax(end.bracket, message).replace_by(bracket));
        }
        Ok(None)
    }
}
