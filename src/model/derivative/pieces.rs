//! The derivatives of functions that are made of pieces.
//!
//! A step or a change of branch that `x` passes straight through has no derivative. If `x` only comes
//! to rest on one, there may be one or not, and the result is left open.

use super::{Rules, equal, number, open};
use crate::model::{Condition, Expr, Function, Relation, is_real, is_tame};

pub(super) fn is_zero(expr: &Expr) -> Condition {
    expr.rational_value().map_or_else(
        || equal(expr, &number(0)),
        |value| Condition::Constant(value == 0),
    )
}

/// A comparison in a condition, as `x` moves.
struct Switch {
    /// Its truth is the same nearby.
    steady: Condition,
    /// If it is not steady, that is because `x` passes through a tie, a step or a branch point.
    passed: Condition,
}

impl Rules<'_> {
    /// Whether `expr` is constant between its steps.
    pub(super) fn is_level(&self, expr: &Expr) -> bool {
        use Function as F;
        match expr {
            Expr::Variable(_) => !expr.mentions(self.by),
            Expr::Test(_) | Expr::Call(F::Floor | F::Ceil | F::Trunc | F::Csgn | F::Unwind, _) => {
                true
            }
            Expr::Call(F::Sign, u) if is_real(&u[0], self.scope) => true,
            _ => expr
                .children()
                .into_iter()
                .all(|child| self.is_level(child)),
        }
    }

    /// Whether `expr` may stand still on an interval without doing so everywhere.
    pub(super) fn is_piecewise(&self, expr: &Expr) -> bool {
        expr.any(&|part| {
            matches!(part, Expr::Call(function, _) if !function.is_analytic())
                && part.mentions(self.by)
        })
    }

    /// Whether `expr` is real, and defined and continuous around each point at which it has a slope.
    fn is_comparable(&self, expr: &Expr) -> bool {
        use Function as F;
        let has_open_domain = match expr {
            _ if !expr.mentions(self.by) => return is_real(expr, self.scope),
            Expr::Power(base, exponent) => {
                **base == Expr::E
                    || exponent
                        .rational_value()
                        .is_some_and(|k| k.is_integer() && k != 0)
            }
            Expr::Call(function, _) => {
                (F::Exp..=F::Csch).contains(function)
                    || matches!(
                        function,
                        F::Log
                            | F::Atan
                            | F::Abs
                            | F::Sign
                            | F::Floor
                            | F::Ceil
                            | F::Trunc
                            | F::Mod
                            | F::Max
                            | F::Min
                    )
            }
            other => !matches!(other, Expr::Test(_) | Expr::RootOf { .. }),
        };
        has_open_domain
            && is_real(expr, self.scope)
            && expr
                .children()
                .into_iter()
                .all(|child| self.is_comparable(child))
    }

    fn switch(&self, left: &Expr, right: &Expr) -> Switch {
        if !self.is_comparable(left) || !self.is_comparable(right) {
            return Switch {
                steady: Condition::FALSE,
                passed: Condition::FALSE,
            };
        }
        let gap = if left == right {
            left.clone()
        } else {
            left.clone() - right.clone()
        };
        let (rate, may_tie) = (self.of(&gap), left != right && !self.is_level(&gap));
        let is_smooth = if is_tame(&gap, self.scope) {
            Condition::TRUE
        } else {
            self.has_value(&rate)
        };
        Switch {
            steady: Condition::all([
                is_smooth,
                if may_tie {
                    !equal(left, right)
                } else {
                    Condition::TRUE
                },
            ]),
            passed: Condition::all([self.has_value(&gap), !is_zero(&rate)]),
        }
    }

    /// Where `condition` has the truth value `wanted` all around.
    fn surely(&self, condition: &Condition, wanted: bool, switches: &mut Vec<Switch>) -> Condition {
        let own = if wanted {
            condition.clone()
        } else {
            !condition.clone()
        };
        match condition {
            Condition::Not(inner) => self.surely(inner, !wanted, switches),
            Condition::And(parts) | Condition::Or(parts) => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|part| self.surely(part, wanted, switches))
                    .collect();
                if matches!(condition, Condition::And(_)) == wanted {
                    Condition::all(parts)
                } else {
                    Condition::any(parts)
                }
            }
            Condition::In(value, low, high) => self.surely(
                &Condition::interval(value, low.as_ref(), high.as_ref()),
                wanted,
                switches,
            ),
            Condition::Compare(left, _, right)
                if left.mentions(self.by) || right.mentions(self.by) =>
            {
                switches.push(self.switch(left, right));
                Condition::all([own, switches[switches.len() - 1].steady.clone()])
            }
            _ => own,
        }
    }

    /// Where the branch may change, there is a slope if the branches touch.
    pub(super) fn choice(&self, condition: &Condition, branches: [&Expr; 2]) -> Expr {
        let ([first, second], mut switches) = (branches.map(|branch| self.of(branch)), Vec::new());
        let (chosen, other) = (
            self.surely(condition, true, &mut switches),
            self.surely(condition, false, &mut Vec::new()),
        );
        let alone = |k: usize| {
            Condition::all(switches.iter().enumerate().map(|(j, own)| {
                if j == k {
                    own.passed.clone()
                } else {
                    own.steady.clone()
                }
            }))
        };
        let apart = open().only_where(!Condition::any((0..switches.len()).map(alone)));
        let touching = Condition::all([equal(branches[0], branches[1]), equal(&first, &second)]);
        let between = Expr::choice(touching, first.clone(), apart);
        Expr::choice(chosen, first, Expr::choice(other, second, between))
    }

    /// `slope`, where the `domain` of a derivative by another variable is true all around.
    pub(super) fn across(&mut self, domain: &Condition, slope: Option<Expr>) -> Option<Expr> {
        let mut around = Vec::new();
        for part in domain.conjuncts() {
            match part {
                Condition::Compare(left, Relation::Equal, right) if left == right => {
                    self.keep_domain(&self.of(left))
                }
                other => around.push(self.surely(other, true, &mut Vec::new())),
            }
        }
        match around.is_empty() {
            true => slope,
            false => Some(Expr::choice(
                Condition::all(around),
                slope.unwrap_or(number(0)),
                open(),
            )),
        }
    }

    /// Of `max` or `min`: the slope of an argument that stands to all others in the relation `wins`, or
    /// touches them.
    pub(super) fn extreme(&mut self, arguments: &[Expr], wins: Relation) -> Expr {
        let all: Vec<_> = arguments
            .iter()
            .map(|argument| (argument, self.of(argument)))
            .collect();
        // One that loses must not jump past the others.
        for (_, slope) in all.iter().filter(|own| !is_tame(own.0, self.scope)) {
            self.keep_domain(slope);
        }
        let case = |otherwise, (own, slope): &(&Expr, Expr)| {
            let beats = |(other, its): &(&Expr, Expr)| {
                let touching = Condition::all([equal(own, other), equal(slope, its)]);
                Condition::any([
                    Condition::Compare((*own).clone(), wins, (*other).clone()),
                    touching,
                ])
            };
            Expr::choice(
                Condition::all(all.iter().filter(|other| other.0 != *own).map(beats)),
                slope.clone(),
                otherwise,
            )
        };
        all.iter().rfold(number(1) / number(0), case)
    }

    /// Of a function that is constant between its steps.
    pub(super) fn staircase(&mut self, function: Function, u: &Expr) -> Option<Expr> {
        use Function as F;
        let (rate, real) = (self.of(u), is_real(u, self.scope));
        self.keep_domain(&rate);
        let part = |part, of: &Expr| {
            if real && part == F::Re {
                of.clone()
            } else {
                Expr::call(part, of.clone())
            }
        };
        let on_step = |own| equal(&Expr::call(F::Floor, part(own, u)), &part(own, u));
        let steps = match function {
            _ if self.is_level(u) => Vec::new(),
            F::Csgn if !real => vec![(F::Re, is_zero(&part(F::Re, u))), (F::Im, is_zero(u))],
            F::Sign | F::Csgn => vec![(F::Re, is_zero(&part(F::Re, u)))],
            F::Unwind => vec![(
                F::Im,
                equal(&Expr::call(F::Cos, part(F::Im, u)), &number(-1)),
            )],
            F::Trunc => vec![(F::Re, Condition::all([on_step(F::Re), !is_zero(u)]))],
            _ if real => vec![(F::Re, on_step(F::Re))],
            _ => vec![(F::Re, on_step(F::Re)), (F::Im, on_step(F::Im))],
        };
        for (own, step) in &steps {
            self.require(Condition::any([!step.clone(), is_zero(&part(*own, &rate))]));
        }
        self.keep_domain(&Expr::call(function, u.clone()));
        // A linear fraction that rests at one point is constant.
        let is_plain = match u {
            Expr::Quotient(top, bottom) => real && self.is_linear(top) && self.is_linear(bottom),
            _ => self.is_linear(u),
        };
        (!is_plain && !steps.is_empty()).then(|| {
            Expr::choice(
                Condition::any(steps.into_iter().map(|step| step.1)),
                open(),
                number(0),
            )
        })
    }

    fn is_linear(&self, expr: &Expr) -> bool {
        let varying = || {
            expr.children()
                .into_iter()
                .filter(|child| child.mentions(self.by))
        };
        let is_linear_in_parts = match expr {
            Expr::Variable(_) | Expr::Neg(_) | Expr::Sum(_) => true,
            Expr::Product(_) => varying().count() == 1,
            Expr::Quotient(_, bottom) => !bottom.mentions(self.by),
            _ => false,
        };
        !expr.mentions(self.by)
            || is_linear_in_parts && varying().all(|child| self.is_linear(child))
    }
}
