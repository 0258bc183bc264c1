//! The derivatives of functions that are made of pieces.
//!
//! A step or a change of branch that `x` passes straight through has no derivative. If `x` only comes
//! to rest on one, there may be one or not, and the result is left open.

use super::{Rules, derivative, equal, number, open};
use crate::model::{Condition, Expr, Function, Relation, is_real, is_tame, is_whole};

fn is_zero(expr: &Expr) -> Condition {
    equal(expr, &number(0))
}

/// A comparison in a condition, as `x` moves.
struct Switch {
    /// Its truth is the same nearby.
    steady: Condition,
    /// If it is not steady, that is because `x` passes through a tie, a step or a branch point.
    passed: Condition,
}

impl Rules<'_> {
    pub(super) fn of(&self, expr: &Expr) -> Expr {
        derivative(expr, self.by, self.scope)
    }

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

    fn switch(&self, left: &Expr, relation: Relation, right: &Expr) -> Switch {
        // No derivative tells whether a value stays real.
        if relation.is_ordering() && !(is_real(left, self.scope) && is_real(right, self.scope)) {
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
            Condition::Compare(left, relation, right)
                if left.mentions(self.by) || right.mentions(self.by) =>
            {
                switches.push(self.switch(left, *relation, right));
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

    /// Of `max` or `min`, which takes `first` where it stands to `second` in the relation `wins`.
    pub(super) fn extreme(&mut self, first: &Expr, wins: Relation, second: &Expr) -> Expr {
        let ([a, b], beats) = (
            [first, second].map(|branch| self.of(branch)),
            |a: &Expr, relation, b: &Expr| Condition::Compare(a.clone(), relation, b.clone()),
        );
        // The one that loses must not jump past the other.
        for (_, slope) in [(first, &a), (second, &b)]
            .into_iter()
            .filter(|own| !is_tame(own.0, self.scope))
        {
            self.keep_domain(slope);
        }
        let touching = Condition::all([beats(first, wins.negated(), second), equal(&a, &b)]);
        Expr::choice(
            beats(first, wins, second),
            a,
            b.only_where(Condition::any([beats(second, wins, first), touching])),
        )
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
            F::Sign | F::Csgn => vec![(F::Re, is_zero(&part(F::Re, u)))],
            F::Unwind => vec![(
                F::Im,
                equal(&Expr::call(F::Cos, part(F::Im, u)), &number(-1)),
            )],
            F::Trunc => vec![(F::Re, Condition::all([on_step(F::Re), !is_zero(u)]))],
            _ if real => vec![(F::Re, on_step(F::Re))],
            _ => vec![(F::Re, on_step(F::Re)), (F::Im, on_step(F::Im))],
        };
        let has_cut = |part: &Expr| {
            matches!(part, Expr::Call(own, _) if own.has_cut())
                || matches!(part, Expr::Power(_, k) if !is_whole(k, self.scope))
        };
        let may_rest = !real || self.is_piecewise(u) || u.any(&has_cut);
        for (own, step) in &steps {
            self.require(Condition::any([
                !step.clone(),
                if may_rest {
                    is_zero(&part(*own, &rate))
                } else {
                    Condition::FALSE
                },
            ]));
        }
        self.keep_domain(&Expr::call(function, u.clone()));
        (may_rest && !steps.is_empty()).then(|| {
            Expr::choice(
                Condition::any(steps.into_iter().map(|step| step.1)),
                open(),
                number(0),
            )
        })
    }
}
