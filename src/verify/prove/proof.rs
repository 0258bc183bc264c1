//! Proofs, and the rule that carries one over from a claim in other variables.

use std::sync::Arc;

use crate::model::{Claim, Condition, Expr, Kind, Relation, Variable};
use crate::verify::certify::Calcium;
use crate::verify::meaning::{Evaluator, is_real, needs};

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

    /// Proves a claim without variables, if Calcium finds its sides equal.
    pub fn by_calcium(claim: &Claim) -> Option<Self> {
        let equal = Condition::Compare(claim.lhs.clone(), Relation::Equal, claim.rhs.clone());
        let field = &mut Calcium;
        let mut at = Evaluator::at(field, claim.scope.real_values, &Vec::new()).ok()?;
        let shown = claim.scope.variables.is_empty() && at.truth(&equal) == Ok(true);
        shown.then(|| Self::new(claim, at.truth(&claim.condition) == Ok(false)))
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
            *vacuous && same_scope && claim.lhs.is_zero() && claim.rhs.is_zero()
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
        let follows = (own.rewrite, own.scope.real_values)
            == (goal.rewrite, goal.scope.real_values)
            && (meanings.is_empty() || !own.expressions().into_iter().any(binds))
            && own.scope.variables.iter().all(has_value)
            && same(&own.lhs, &goal.lhs)
            && same(&own.rhs, &goal.rhs)
            && condition.conjuncts().iter().all(is_given);
        follows.then(|| Self::new(goal, self.vacuous))
    }
}

fn put(expr: &Expr, meanings: &[(Arc<str>, Expr)]) -> Expr {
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
