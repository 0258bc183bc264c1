//! Proofs, and the rule that carries one over from a claim in other variables.

use std::sync::Arc;

use crate::model::{Claim, Condition, Expr, Kind, Relation, Variable, at, is_real, needs};
use crate::verify::certify::Calcium;
use crate::verify::meaning::Evaluator;

/// Evidence that a claim holds.
#[derive(Clone)]
pub struct Proof {
    claim: Claim,
    vacuous: bool,
}

impl Proof {
    pub(super) fn new(claim: &Claim, vacuous: bool) -> Self {
        Self {
            claim: claim.clone(),
            vacuous,
        }
    }

    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// Whether it also shows that no point meets the condition with both sides defined.
    pub fn is_vacuous(&self) -> bool {
        self.vacuous
    }

    /// Proves a claim without variables, if Calcium finds that its sides stand in the relation.
    pub fn by_calcium(claim: &Claim) -> Option<Self> {
        let field = &mut Calcium;
        let mut at = Evaluator::at(field, claim.scope.real_values, &Vec::new()).ok()?;
        let shown = claim.scope.variables.is_empty() && at.truth(&claim.comparison()) == Ok(true);
        shown.then(|| Self::new(claim, at.truth(&claim.condition) == Ok(false)))
    }

    /// Proves `goal` from the proofs of its [residue classes](residue_class), in order from 0.
    pub fn by_residues(goal: &Claim, name: &str, classes: &[Self]) -> Option<Self> {
        let is_own = |(residue, proof): (usize, &Self)| {
            residue_class(goal, name, classes.len(), residue).as_ref() == Some(&proof.claim)
        };
        let follows = !classes.is_empty() && classes.iter().enumerate().all(is_own);
        follows.then(|| Self::new(goal, classes.iter().all(|proof| proof.vacuous)))
    }

    /// Proves `goal`, if putting in the `meanings` of this claim's variables gives it. The sides
    /// may differ by terms that are [the same](Condition::same), and the condition may be weaker.
    ///
    /// `lemmas` are proofs that `0 = 0 where not C` is vacuous, so that `C` is always true.
    pub fn carry_over(
        &self,
        goal: &Claim,
        meanings: &[(Arc<str>, Expr)],
        lemmas: &[Self],
    ) -> Option<Self> {
        let is_lemma = |Self { claim, vacuous }: &&Self| {
            let known = |variable| goal.scope.variables.contains(variable);
            let same_scope = claim.scope.real_values == goal.scope.real_values
                && claim.scope.variables.iter().all(known);
            *vacuous && same_scope && claim.is_denial()
        };
        let facts: Vec<_> = lemmas
            .iter()
            .filter(is_lemma)
            .map(|lemma| !lemma.claim.condition.clone())
            .collect();
        let own = &self.claim;
        // Where the goal fails its left side is defined, and so the meanings give a point of this claim.
        let has_value = |variable: &Variable| {
            let meaning = put(&Expr::Variable(variable.name.clone()), meanings);
            let total = Condition::Compare(meaning.clone(), Relation::Equal, meaning.clone());
            let fits = variable.kind == Kind::Complex
                || variable.kind == Kind::Real && is_real(&meaning, &goal.scope);
            match meaning {
                Expr::Variable(name) => goal
                    .scope
                    .variables
                    .contains(&Variable { name, ..*variable }),
                _ => fits && (needs(&goal.lhs, &meaning) || facts.contains(&total)),
            }
        };
        // A bound name could capture a variable.
        let binds = |expr: &Expr| expr.any(&|part| matches!(part, Expr::RootOf { .. }));
        let condition = own.condition.map(&mut |expr| put(expr, meanings));
        let given = goal.condition.map(&mut |expr| normal(expr, &[]));
        let is_given = |part: &Condition| {
            facts.contains(part)
                || given
                    .conjuncts()
                    .contains(&part.map(&mut |expr| normal(expr, &facts)))
        };
        let same =
            |side: &Expr, other: &Expr| normal(&put(side, meanings), &facts) == normal(other, &[]);
        let follows = (own.relation, own.rewrite, own.scope.real_values)
            == (goal.relation, goal.rewrite, goal.scope.real_values)
            && (meanings.is_empty() || !own.expressions().into_iter().any(binds))
            && own.scope.variables.iter().all(has_value)
            && same(&own.lhs, &goal.lhs)
            && same(&own.rhs, &goal.rhs)
            && condition.conjuncts().iter().all(is_given);
        follows.then(|| Self::new(goal, self.vacuous))
    }
}

/// `claim` with `modulus*n + residue` for its integer variable `n`, which has this `name`.
pub fn residue_class(claim: &Claim, name: &str, modulus: usize, residue: usize) -> Option<Claim> {
    let is_integer =
        |variable: &Variable| *variable.name == *name && variable.kind == Kind::Integer;
    let member = Expr::number(modulus) * Expr::variable(name) + Expr::number(residue);
    let mut put = |expr: &Expr| at(expr, name, &member);
    claim.scope.variables.iter().any(is_integer).then(|| Claim {
        lhs: put(&claim.lhs),
        rhs: put(&claim.rhs),
        condition: claim.condition.map(&mut put),
        ..claim.clone()
    })
}

/// `expr` with the meanings put in, all at once. It has no `rootof`, or there are none.
pub(super) fn put(expr: &Expr, meanings: &[(Arc<str>, Expr)]) -> Expr {
    let meaning = meanings
        .iter()
        .find(|(own, _)| matches!(expr, Expr::Variable(name) if name == own));
    meaning.map_or_else(
        || expr.map(&mut |child| put(child, meanings)),
        |found| found.1.clone(),
    )
}

/// `expr` with flat sums, and with each term replaced that `facts` show to be the same as another.
fn normal(expr: &Expr, facts: &[Condition]) -> Expr {
    let twin = facts.iter().find_map(|fact| {
        let other = *fact.operands().get(1)?;
        (*fact == Condition::same(expr, other)).then_some(other)
    });
    match (expr, twin) {
        (_, Some(twin)) => normal(twin, &[]),
        (Expr::RootOf { .. }, _) => expr.clone(),
        (Expr::Sum(terms), _) => terms
            .iter()
            .fold(Expr::number(0), |sum, term| sum + normal(term, facts)),
        _ => expr.map(&mut |child| normal(child, facts)),
    }
}
