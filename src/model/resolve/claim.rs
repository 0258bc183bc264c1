//! A statement that claims something, as one claim for each of its steps.

use super::formula::{Resolver, relation};
use super::{ClaimSpans, LocatedClaim};
use crate::model::{Claim, Condition, Expr, Relation};
use crate::syntax::tree::{self, Body, ConditionKind, ExprKind};
use crate::syntax::{Error, Span, Statement, TokenKind};

/// The sides of a step with their places, and the relation between them.
struct Step {
    sides: [Expr; 2],
    spans: [Span; 2],
    relation: Relation,
}

/// Letters that tables use for functions, which are read as factors.
fn is_function_letter(name: &str) -> bool {
    let letter = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    [
        "f", "g", "h", "u", "F", "G", "H", "J", "K", "L", "P", "T", "W", "Y", "beta", "psi", "Phi",
    ]
    .contains(&letter)
}

impl Resolver<'_> {
    fn steps(&mut self, body: &Body) -> Result<Vec<Step>, Error> {
        let mut steps = Vec::new();
        match body {
            Body::Chain(first, rest) => {
                if let [(TokenKind::Equal, second)] = &rest[..]
                    && let Some(sides) = self.antiderivative(first, second)?
                {
                    self.is_integral = true;
                    return Ok(vec![Step {
                        sides,
                        spans: [first.span, second.span],
                        relation: Relation::Equal,
                    }]);
                }
                let mut left = (self.expr(first)?, first.span);
                for (token, node) in rest {
                    let right = self.expr(node)?;
                    let (lhs, span) = std::mem::replace(&mut left, (right.clone(), node.span));
                    steps.push(Step {
                        sides: [lhs, right],
                        spans: [span, node.span],
                        relation: relation(*token),
                    });
                }
            }
            Body::Inferences(first, rest) => {
                let mut left = (self.condition(first)?, first.span);
                for (token, node) in rest {
                    let right = self.condition(node)?;
                    let (before, span) = std::mem::replace(&mut left, (right.clone(), node.span));
                    // Either way, the sides differ by 1 at a solution that is lost, and by -1 at one gained.
                    let sides = match token {
                        TokenKind::Implies => [Condition::all([before, !right]), Condition::FALSE],
                        _ => [before, right],
                    };
                    steps.push(Step {
                        sides: sides.map(|side| Expr::Test(side.into())),
                        spans: [span, node.span],
                        relation: Relation::Equal,
                    });
                }
            }
        }
        Ok(steps)
    }

    /// Each name before a bracket that looks like a function, but is a variable that occurs nowhere else.
    fn lone_factors(&self, statement: &Statement) -> Vec<Span> {
        let (tokens, name) = (statement.tokens, |token: &crate::syntax::Token| {
            self.spelled(token.span())
        });
        let is_applied = |k: usize| {
            tokens.get(k + 1).is_some_and(|next| {
                next.kind == TokenKind::Open && next.span().start == tokens[k].span().end
            })
        };
        let suspects = (0..tokens.len()).filter(|&k| {
            tokens[k].kind == TokenKind::Name
                && is_applied(k)
                && is_function_letter(&name(&tokens[k]))
        });
        let is_lone = |&k: &usize| {
            let own = name(&tokens[k]);
            let is_value = |j: usize| {
                tokens[j].kind == TokenKind::Name && !is_applied(j) && name(&tokens[j]) == own
            };
            !self.environment.bindings.contains_key(&*own) && !(0..tokens.len()).any(is_value)
        };
        suspects
            .take(8)
            .filter(is_lone)
            .map(|k| tokens[k].span())
            .collect()
    }

    pub(super) fn claim(
        mut self,
        statement: &Statement,
        tree: &tree::Claim,
        name: Option<String>,
    ) -> Result<LocatedClaim, Error> {
        let steps = self.steps(&tree.body)?;
        let written = tree.condition.as_ref();
        let condition = written.map_or(Ok(Condition::TRUE), |node| self.condition(node))?;
        let sides = steps.iter().map(|step| &step.sides[1]);
        let parts: Vec<_> = [&steps[0].sides[0]].into_iter().chain(sides).collect();
        let tests = steps[1..]
            .iter()
            .map(|step| &step.sides[0])
            .filter(|side| matches!(side, Expr::Test(_)));
        let scope = self.finish(
            &[parts, tests.collect(), condition.operands()].concat(),
            statement.span(),
        )?;
        let (end, only) = (
            steps[steps.len() - 1].spans[1].end,
            match &tree.body {
                Body::Chain(_, rest) if rest.len() == 1 && !self.is_integral => rest.first(),
                _ => None,
            },
        );
        let located = |Step {
                           sides: [lhs, rhs],
                           spans,
                           relation,
                       }| LocatedClaim {
            name: name.clone(),
            refute: tree.refute.is_some(),
            claim: Claim {
                scope: scope.clone(),
                lhs,
                relation,
                rhs,
                rewrite: only.is_some_and(|step| step.0 == TokenKind::Arrow),
                condition: condition.clone(),
            },
            spans: ClaimSpans {
                statement: statement.span(),
                refute: tree.refute,
                name: tree.name,
                lhs: spans[0],
                rhs: spans[1],
                end,
                condition: written.map(|node| node.span),
                rhs_is_sum: only.is_some_and(|step| matches!(step.1.kind, ExprKind::Sum(_))),
                condition_is_or: written
                    .is_some_and(|node| matches!(node.kind, ConditionKind::Or(_))),
            },
            is_integral: self.is_integral,
            calls: self
                .calls
                .iter()
                .filter(|call| {
                    only.is_some() || spans[0].to(spans[1]).range().contains(&call.0.start)
                })
                .cloned()
                .collect(),
            lone_factors: Vec::new(),
            steps: Vec::new(),
        };
        let steps: Vec<_> = steps.into_iter().map(located).collect();
        Ok(LocatedClaim {
            lone_factors: self.lone_factors(statement),
            calls: self.calls,
            steps: if steps.len() > 1 {
                steps.clone()
            } else {
                Vec::new()
            },
            ..steps.into_iter().next().expect("there is a step")
        })
    }
}
