//! Facts about real functions, and their use in the proof of a claim.
//!
//! A decomposition takes `x` and `exp(x)` for independent coordinates, so it cannot see that
//! `exp(x) > x`. The `rules` of calculus prove such facts, and they are then joined to the condition.

mod rules;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use rules::bound_on;

use super::Proof;
use super::proof::put;
use crate::model::{Claim, Condition, Expr, Function, Kind, Scope, Variable, is_real, is_total};

/// A statement about real variables, under `values real`.
#[derive(Clone, Debug, PartialEq)]
pub struct Implication {
    pub given: Vec<Condition>,
    pub then: Condition,
}

/// Evidence that an implication is true at every point.
#[derive(Clone)]
pub struct Fact(Implication);

/// A fact for use in a claim.
#[derive(Clone)]
pub struct Instance {
    pub fact: Fact,
    /// What to put for some of its variables. The others are those of the claim.
    pub meanings: Vec<(Arc<str>, Expr)>,
}

impl Implication {
    fn as_condition(&self) -> Condition {
        Condition::any([!Condition::all(self.given.clone()), self.then.clone()])
    }

    pub fn scope(&self) -> Scope {
        let (condition, mut names) = (
            Condition::And([&self.given[..], std::slice::from_ref(&self.then)].concat()),
            BTreeSet::new(),
        );
        for operand in condition.operands() {
            operand.visit(&mut |part| match part {
                Expr::Variable(name) if operand.mentions(name) => drop(names.insert(name.clone())),
                _ => {}
            });
        }
        let variables = names.into_iter().map(|name| Variable {
            name,
            kind: Kind::Real,
        });
        Scope {
            variables: variables.collect(),
            real_values: true,
        }
    }

    /// The claim that is vacuous just if this is true.
    pub fn denial(&self) -> Claim {
        let against = self.given.iter().cloned().chain([!self.then.clone()]);
        Claim::denial(self.scope(), !Condition::all(against))
    }
}

impl Fact {
    pub fn by_cells(goal: &Implication, proof: &Proof) -> Option<Self> {
        (proof.is_vacuous() && *proof.claim() == goal.denial()).then(|| Self(goal.clone()))
    }
}

impl From<Fact> for Instance {
    fn from(fact: Fact) -> Self {
        Self {
            fact,
            meanings: Vec::new(),
        }
    }
}

impl Instance {
    /// A condition that is true at every point of `scope`.
    pub fn statement(&self, scope: &Scope) -> Option<Condition> {
        let (own, mut guards) = (&self.fact.0, Vec::new());
        let put = |expr: &Expr| put(expr, &self.meanings);
        let mut keep_real = |expr: Expr| {
            if !(is_real(&expr, scope) && is_total(&expr)) {
                guards.push(Condition::In(expr, None, None));
            }
        };
        for variable in own.scope().variables {
            let is_known = |other: &Variable| other.name == variable.name;
            let is_replaced = self
                .meanings
                .iter()
                .any(|meaning| meaning.0 == variable.name);
            (is_replaced || scope.variables.iter().any(is_known)).then_some(())?;
            keep_real(put(&Expr::Variable(variable.name)));
        }
        // A value whose parts are all real is the same under either kind of values, except for an odd
        // root. So is the truth of a comparison that is true.
        let whole = own.as_condition();
        let differs = |part: &Expr| {
            matches!(
                part,
                Expr::Call(Function::Cbrt | Function::Root | Function::If, _) | Expr::Test(_)
            )
        };
        if !scope.real_values {
            let is_plain = matches!(own.then, Condition::Compare(..))
                && !whole.operands().iter().any(|operand| operand.any(&differs));
            is_plain.then_some(())?;
            let operands = own.given.iter().flat_map(Condition::operands);
            operands
                .flat_map(parts)
                .for_each(|part| keep_real(put(part)));
        }
        let captures =
            |part: &Expr| matches!(part, Expr::RootOf { .. }) && !self.meanings.is_empty();
        (!whole
            .operands()
            .iter()
            .any(|operand| operand.any(&captures)))
        .then_some(())?;
        guards.sort();
        guards.dedup();
        Some(Condition::any([
            !Condition::all(guards),
            whole.map(&mut |expr| put(expr)),
        ]))
    }

    /// `claim` with these joined to its condition, which leaves it the same claim.
    pub fn granted(instances: &[Self], claim: &Claim) -> Option<Claim> {
        let statements = instances
            .iter()
            .map(|instance| instance.statement(&claim.scope));
        Some(claim.within(&Condition::all(statements.collect::<Option<Vec<_>>>()?)))
    }
}

impl Proof {
    /// Proves `goal`, if this is the proof of it with `instances` [granted](Instance::granted).
    pub fn discharged(&self, goal: &Claim, instances: &[Instance]) -> Option<Self> {
        (Instance::granted(instances, goal)? == *self.claim())
            .then(|| Self::new(goal, self.is_vacuous()))
    }
}

/// `expr` and all that it is computed from. A plain `rootof` has no such parts.
fn parts(expr: &Expr) -> Vec<&Expr> {
    let is_plain = matches!(expr, Expr::RootOf { polynomial, .. } if is_total(polynomial));
    let inner = expr
        .children()
        .into_iter()
        .filter(|_| !is_plain)
        .flat_map(parts);
    inner.chain([expr]).collect()
}
