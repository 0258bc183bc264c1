//! Which facts a claim needs, and its proof with them.

use rustc_hash::FxHashMap;

use super::facts::{briefly, with_facts};
use super::graph::Axis;
use super::marks::all_levels;
use super::rewriting::{difference, in_logarithms, pieces};
use super::several;
use super::span::Span;
use crate::model::{Claim, Condition, Expr, Function, Kind, Relation, is_real, is_whole};
use crate::verify::prove::{Fact, Implication, Instance, Proof};
use crate::verify::search::form::Form;
use crate::verify::search::subjects::{has_variable, size};

/// How many questions in several variables one claim may lead to, and how deep.
const QUESTIONS: usize = 40;
const DEPTH: usize = 4;
const LARGEST: usize = 2000;

#[derive(Default)]
pub struct Calculus {
    tables: FxHashMap<(Expr, Span), Vec<Fact>>,
    questions: usize,
    depth: usize,
}

/// The differences whose signs decide `claim`, each with whether its zeros matter.
pub fn subjects(claim: &Claim) -> Vec<(Expr, bool)> {
    let weak = |left: &Expr, right: &Expr| {
        let is_own = |relation| {
            let own = Condition::Compare(left.clone(), relation, right.clone());
            own == claim.comparison() || claim.condition.conjuncts().contains(&!own)
        };
        is_own(Relation::LessEqual) || is_own(Relation::GreaterEqual)
    };
    let mut comparisons = claim.condition.comparisons();
    comparisons.extend((!claim.is_equation()).then(|| (claim.lhs.clone(), claim.rhs.clone())));
    let compared = comparisons
        .into_iter()
        .filter(|(left, right)| left != right)
        .map(|(left, right)| (!weak(&left, &right), difference(left, right)));
    let levels = claim
        .expressions()
        .into_iter()
        .flat_map(all_levels)
        .map(|level| (true, level));
    let mut found: Vec<(Expr, bool)> = Vec::new();
    for (strict, subject) in levels
        .chain(compared)
        .filter(|own| has_variable(&own.1) && size(&own.1) <= LARGEST)
    {
        for piece in pieces(&subject) {
            if found.iter().all(|known| known.0 != piece) {
                found.push((piece, strict));
            }
        }
    }
    found
}

/// The factors of `f` whose signs no decomposition finds.
fn hard_factors(f: &Expr) -> Vec<Expr> {
    let Some(form) = Form::of(&in_logarithms(f), true) else {
        return Vec::new();
    };
    let factors = form
        .factors()
        .1
        .into_iter()
        .filter(|factor| form.is_transcendental(&factor.0));
    let is_plain = |f: &Expr| {
        matches!(
            f,
            Expr::Call(
                Function::Exp | Function::Log | Function::Atan | Function::Sin | Function::Cos,
                _
            )
        )
    };
    factors
        .map(|factor| form.sum(&factor.0))
        .filter(|f| !is_plain(f))
        .collect()
}

/// Whether `claim` turns on the sign of a transcendental function.
pub fn needs_calculus(claim: &Claim) -> bool {
    let is_call = |part: &Expr| match part {
        Expr::Call(function, _) => {
            (Function::Log..=Function::Acsch).contains(function) && has_variable(part)
        }
        Expr::Power(_, exponent) => exponent.rational_value().is_none() && has_variable(part),
        _ => false,
    };
    claim.expressions().iter().any(|expr| expr.any(&is_call))
        && subjects(claim)
            .iter()
            .any(|subject| subject.0.any(&is_call))
}

impl Calculus {
    pub fn prove(&mut self, claim: &Claim) -> Option<Proof> {
        let facts = self.facts(claim);
        let instances = facts.into_iter().map(Instance::from);
        let instances: Vec<_> = instances
            .filter(|own| own.statement(&claim.scope).is_some())
            .collect();
        let is_first = self.depth == 0;
        (is_first || !instances.is_empty())
            .then(|| with_facts(claim, &instances))?
            .or_else(|| self.by_tangents(claim).filter(|_| is_first))
    }

    fn facts(&mut self, claim: &Claim) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (f, strict) in subjects(claim) {
            let variables: Vec<_> = claim
                .scope
                .variables
                .iter()
                .filter(|v| f.mentions(&v.name))
                .collect();
            match (&variables[..], hard_factors(&f)) {
                (_, hard)
                    if hard.is_empty() || variables.iter().any(|v| v.kind == Kind::Complex) => {}
                ([only], _) => {
                    let axis = Axis {
                        name: only.name.clone(),
                        real_values: true,
                    };
                    facts.extend(self.table(&axis, &f, Span::of(&axis, &claim.condition)));
                }
                (_, hard) => {
                    let given = hypotheses(claim);
                    match several::by_balls(&f, &given) {
                        Some(fact) => facts.push(fact),
                        None => facts.extend(hard.iter().flat_map(|factor| {
                            several::signs(factor, &given, strict, &mut |goal| self.implies(goal))
                        })),
                    }
                }
            }
        }
        facts
    }

    fn table(&mut self, axis: &Axis, f: &Expr, span: Span) -> Vec<Fact> {
        self.tables
            .entry((f.clone(), span))
            .or_insert_with_key(|(_, span)| axis.table(f, span))
            .clone()
    }

    fn implies(&mut self, goal: &Implication) -> Option<Fact> {
        self.questions += 1;
        let denial = (self.questions <= QUESTIONS).then(|| goal.denial())?;
        self.depth += 1;
        let proof =
            briefly(&denial).or_else(|| (self.depth < DEPTH).then(|| self.prove(&denial))?);
        self.depth -= 1;
        Fact::by_cells(goal, &proof?)
    }

    /// With `exp(t) > 1 + t` for one `t`: an exponent, a logarithm, or the difference of two.
    fn by_tangents(&mut self, claim: &Claim) -> Option<Proof> {
        let mut exponents = Vec::new();
        let real = |u: &Expr| {
            if is_real(u, &claim.scope) {
                u.clone()
            } else {
                Expr::call(Function::Re, u.clone())
            }
        };
        for side in [&claim.lhs, &claim.rhs]
            .into_iter()
            .filter(|_| !claim.is_equation() && self.depth == 0)
        {
            in_logarithms(side).visit(&mut |part| match part {
                _ if !has_variable(part) => {}
                Expr::Call(Function::Exp, u) => exponents.push(real(&u[0])),
                Expr::Power(base, u) if **base == Expr::E => exponents.push(real(u)),
                Expr::Call(Function::Log, _) => exponents.push(real(part)),
                _ => {}
            });
        }
        exponents.sort();
        exponents.dedup();
        let pairs = exponents
            .iter()
            .enumerate()
            .flat_map(|(k, u)| exponents[..k].iter().map(|v| u.clone() - v.clone()));
        let places: Vec<_> = pairs
            .chain(exponents.clone())
            .take(6)
            .flat_map(|t| [t.clone(), -t])
            .collect();
        let axis = Axis {
            name: "t".into(),
            real_values: true,
        };
        let gap = Expr::call(Function::Exp, axis.variable()) - axis.variable() - Expr::number(1);
        places.into_iter().find_map(|t| {
            let facts = self.table(&axis, &gap, Span::default()).into_iter();
            with_facts(
                claim,
                &facts
                    .map(|fact| Instance {
                        fact,
                        meanings: vec![(axis.name.clone(), t.clone())],
                    })
                    .collect::<Vec<_>>(),
            )
        })
    }
}

/// The comparisons in the condition, with those of integers as tight as they are.
fn hypotheses(claim: &Claim) -> Vec<Condition> {
    let is_whole = |expr: &Expr| is_whole(expr, &claim.scope);
    let each = |part: &Condition| match part.clone() {
        Condition::In(value, low, high) => Condition::interval(&value, low.as_ref(), high.as_ref()),
        Condition::Compare(large, Relation::Greater, small)
        | Condition::Compare(small, Relation::Less, large)
            if is_whole(&large) && is_whole(&small) =>
        {
            Condition::Compare(large, Relation::GreaterEqual, small + Expr::number(1))
        }
        Condition::Compare(..) => part.clone(),
        _ => Condition::TRUE,
    };
    Condition::all(claim.condition.conjuncts().iter().map(each))
        .conjuncts()
        .to_vec()
}
