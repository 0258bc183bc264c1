//! A claim in other variables, or with a weaker condition.
//!
//! If the smaller claim holds, so does the original, which the prover checks. Its regions stay right
//! when the terms are put back, but each needs a counterexample in the original variables, as it may
//! be empty there.

use std::sync::Arc;

use super::parameters::parameter;
use super::subjects::{dimension, has_variable, replaced, size};
use super::tangents::with_tangents;
use crate::model::{Claim, Condition, Expr, Function, Kind, Relation, Variable, is_real, is_total};
use crate::verify::prove::Proof;

#[derive(Clone)]
pub struct Reduction<'a> {
    pub original: &'a Claim,
    pub claim: Claim,
    /// The new variables, with what they stand for.
    meanings: Vec<(Arc<str>, Expr)>,
    /// Terms of `claim` that are not those of the original once the meanings are put in, but are the
    /// same in value.
    twins: Vec<(Expr, Expr)>,
    /// Conditions that `claim` has, or takes for granted, because they are always true.
    facts: Vec<Condition>,
}

/// No name in a file has this mark.
const FRESH: char = '#';

/// Whether a claim is small, and has no bound name that a replacement could capture.
fn is_workable(claim: &Claim) -> bool {
    let bound = |expr: &Expr| matches!(expr, Expr::RootOf { .. });
    claim
        .expressions()
        .into_iter()
        .all(|expr| !expr.any(&bound) && size(expr) <= 400)
}

/// Whether `other` is the sum `term` with every sign changed.
fn is_opposite(term: &Expr, other: &Expr) -> bool {
    let (Expr::Sum(terms), Expr::Sum(others)) = (term, other) else {
        return false;
    };
    let (mut terms, mut others) = (
        terms.iter().map(|term| -term.clone()).collect::<Vec<_>>(),
        others.to_vec(),
    );
    terms.sort();
    others.sort();
    terms == others
}

impl<'a> Reduction<'a> {
    /// The claim in its own variables.
    pub fn own(original: &'a Claim) -> Self {
        let (mut claim, mut twins) = (original.clone(), Vec::new());
        if !claim.scope.real_values {
            claim.condition = claim
                .condition
                .map(&mut |expr| with_tangents(expr, &mut twins));
        }
        Self {
            original,
            claim,
            meanings: Vec::new(),
            twins,
            facts: Vec::new(),
        }
    }

    pub fn has_own_variables(&self) -> bool {
        self.claim.scope == self.original.scope
    }

    /// The claim without its conditions on variables that the sides lack, if it has any.
    pub fn focused(original: &'a Claim) -> Option<Self> {
        let mut this = Self::own(original);
        this.focus();
        (!this.has_own_variables() && !original.is_denial()).then_some(this)
    }

    fn focus(&mut self) {
        let claim = &mut self.claim;
        let (kept, lost): (Vec<_>, Vec<_>) = (claim.scope.variables.drain(..))
            .partition(|v| claim.lhs.mentions(&v.name) || claim.rhs.mentions(&v.name));
        let is_own = |part: &&Condition| {
            !part
                .operands()
                .iter()
                .any(|expr| lost.iter().any(|v| expr.mentions(&v.name)))
        };
        claim.condition =
            Condition::all(claim.condition.conjuncts().iter().filter(is_own).cloned());
        claim.scope.variables = kept;
    }

    /// The claim with its largest repeated subterms replaced, unless that adds to its dimension. With
    /// `signs`, a sum is also repeated by its opposite.
    pub fn abstracted(original: &'a Claim, signs: bool) -> Option<Self> {
        let mut this = is_workable(original).then(|| Self::own(original))?;
        while let Some((term, repeat)) = this.largest_repeated(signs) {
            let name: Arc<str> = format!("{FRESH}{}", this.meanings.len()).into();
            let kind = if is_real(&term, &original.scope) {
                Kind::Real
            } else {
                Kind::Complex
            };
            let fresh = Expr::Variable(name.clone());
            this.replace(&term, &fresh);
            if repeat != term {
                this.replace(&repeat, &-fresh.clone());
                this.twins.push((-fresh, repeat));
            }
            this.meanings.push((name.clone(), term));
            this.claim.scope.variables.push(Variable { name, kind });
        }
        this.focus();
        let scope = &this.claim.scope;
        let all_fresh = scope.variables.iter().all(|v| v.name.starts_with(FRESH));
        let smaller =
            dimension(scope) <= dimension(&original.scope).max(if all_fresh { 2 } else { 0 });
        (smaller && !this.meanings.is_empty()).then_some(this)
    }

    /// The claim in [parameters](super::parameters), if several of its variables have one.
    pub fn parametrised(original: &'a Claim) -> Option<Self> {
        let mut this = is_workable(original).then(|| Self::own(original))?;
        for (k, variable) in original
            .scope
            .variables
            .iter()
            .enumerate()
            .filter(|(_, v)| v.kind == Kind::Complex)
        {
            let name: Arc<str> = format!("{FRESH}{k}").into();
            let [own, fresh] = [&variable.name, &name].map(|name| Expr::Variable(name.clone()));
            let Some(found) = parameter(original, &own, &fresh) else {
                continue;
            };
            for (term, image) in found.images {
                this.replace(&term, &image);
                this.twins.push((image, term));
            }
            this.facts
                .push(Condition::Compare(fresh.clone(), Relation::Equal, fresh));
            this.facts.extend_from_slice(found.range.conjuncts());
            this.meanings.push((name.clone(), found.meaning));
            this.claim.scope.variables[k].name = name;
            this.claim.condition = Condition::all([found.range, this.claim.condition]);
        }
        (this.meanings.len() > 1).then_some(this)
    }

    /// The claim with a free variable for each real sine and cosine, if it has any.
    pub fn without_waves(original: &'a Claim) -> Option<Self> {
        let (mut this, mut waves) = (
            is_workable(original).then(|| Self::own(original))?,
            Vec::new(),
        );
        let is_wave = |part: &Expr| matches!(part, Expr::Call(Function::Sin | Function::Cos, angle) if is_total(&angle[0]) && is_real(part, &original.scope));
        original
            .expressions()
            .into_iter()
            .for_each(|expr| expr.visit(&mut |part| waves.extend(is_wave(part).then_some(part))));
        waves.sort();
        waves.dedup();
        for (k, wave) in waves.into_iter().enumerate() {
            let name: Arc<str> = format!("{FRESH}{k}").into();
            let fresh = Expr::Variable(name.clone());
            this.replace(wave, &fresh);
            this.facts
                .push(Condition::Compare(fresh.clone(), Relation::Equal, fresh));
            this.meanings.push((name.clone(), wave.clone()));
            this.claim.scope.variables.push(Variable {
                name,
                kind: Kind::Real,
            });
        }
        (!this.meanings.is_empty()).then_some(this)
    }

    fn replace(&mut self, term: &Expr, image: &Expr) {
        let (claim, mut replace) = (&mut self.claim, |expr: &Expr| replaced(expr, term, image));
        (claim.lhs, claim.rhs) = (replace(&claim.lhs), replace(&claim.rhs));
        claim.condition = claim.condition.map(&mut replace);
    }

    /// A subterm of the left side in the original variables, and its repeat on the right. The claim
    /// says nothing where it is undefined.
    fn largest_repeated(&self, signs: bool) -> Option<(Expr, Expr)> {
        let mut best: Option<(&Expr, &Expr)> = None;
        self.claim.lhs.visit(&mut |term| {
            let original =
                !term.any(&|part| matches!(part, Expr::Variable(name) if name.starts_with(FRESH)));
            // A function of a bare variable is worth replacing only if nothing else is.
            let lone_call = self.meanings.is_empty() && matches!(term, Expr::Call(..));
            let larger =
                size(term) > best.map_or(if lone_call { 1 } else { 2 }, |best| size(best.0));
            if original && larger && has_variable(term) && *term != self.claim.lhs {
                self.claim.rhs.visit(&mut |other| {
                    if other == term || signs && is_opposite(term, other) {
                        best = Some((term, other));
                    }
                });
            }
        });
        best.map(|(term, repeat)| (term.clone(), repeat.clone()))
    }

    fn with_meanings(&self, expr: &Expr) -> Expr {
        let put = |expr: Expr, (name, meaning): &(Arc<str>, Expr)| {
            replaced(&expr, &Expr::Variable(name.clone()), meaning)
        };
        self.meanings.iter().fold(expr.clone(), put)
    }

    /// `expr` in the original variables.
    pub fn restore(&self, expr: &Expr) -> Expr {
        let twins = self.twins.iter().filter(|_| !self.meanings.is_empty());
        self.with_meanings(&twins.fold(self.unshadowed(expr), |expr, (image, term)| {
            replaced(&expr, image, term)
        }))
    }

    /// `expr` with no `rootof` that binds the name of an original variable.
    fn unshadowed(&self, expr: &Expr) -> Expr {
        let taken = |name: &str| {
            self.original
                .scope
                .variables
                .iter()
                .any(|v| *v.name == *name)
        };
        match expr.map(&mut |child| self.unshadowed(child)) {
            Expr::RootOf {
                polynomial,
                bound,
                index,
            } if taken(&bound) => {
                let names = ["s", "u"]
                    .map(String::from)
                    .into_iter()
                    .chain((1..).map(|k| format!("t{k}")));
                let occurs = |name: &str| polynomial.any(&|part| *part == Expr::variable(name));
                let fresh = names
                    .into_iter()
                    .find(|name| !taken(name) && !occurs(name))
                    .unwrap_or_default();
                let polynomial =
                    replaced(&polynomial, &Expr::Variable(bound), &Expr::variable(&fresh)).into();
                Expr::RootOf {
                    polynomial,
                    bound: fresh.into(),
                    index,
                }
            }
            other => other,
        }
    }

    /// A proof of the original from one of the smaller claim. `prove` is given what that takes.
    pub fn carry_over(
        &self,
        proof: &Proof,
        prove: impl Fn(&Claim) -> Option<Proof>,
    ) -> Option<Proof> {
        let twins = self
            .twins
            .iter()
            .map(|(image, term)| Condition::same(&self.with_meanings(image), term));
        let facts = self
            .facts
            .iter()
            .map(|fact| fact.map(&mut |expr| self.with_meanings(expr)));
        let mut lemmas: Vec<_> = twins.chain(facts).collect();
        lemmas.sort();
        lemmas.dedup();
        let never_false = |lemma: Condition| {
            let mut scope = self.original.scope.clone();
            scope
                .variables
                .retain(|v| lemma.operands().iter().any(|expr| expr.mentions(&v.name)));
            prove(&Claim::denial(scope, lemma))
        };
        let lemmas: Vec<_> = lemmas.into_iter().map(never_false).collect::<Option<_>>()?;
        proof.carry_over(self.original, &self.meanings, &lemmas)
    }
}
