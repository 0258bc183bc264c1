//! Changes that mend a failing claim. Each is proved before it is offered.

use super::decide::{Decision, decide};
use super::guessed::{Line, Residues};
use crate::model::{
    Assertion, Claim, Condition, Correction, Expr, Failure, FailureKind, Function, Kind, Relation,
    is_real,
};
use crate::verify::certify::Status;
use crate::verify::search::calculus::needs_calculus;
use crate::verify::search::points::{Candidates, Effort, find};
use crate::verify::search::routes::proves;
use crate::verify::search::subjects::{compare, has_variable, subjects};

/// Whether `claim` is proved with `extra` joined to its condition.
fn is_mended(claim: &Claim, extra: &Condition, persistent: bool) -> bool {
    proves(&claim.within(extra), persistent)
}

/// Whether some point in `region` meets the claim's condition with both sides defined.
fn is_inhabited(claim: &Claim, region: &Condition) -> bool {
    let pool = Candidates::new(claim);
    let defined = |status| matches!(status, Status::Close | Status::Differs);
    find(
        claim,
        region,
        pool.points(Effort::Thorough, region),
        true,
        defined,
    )
    .is_some()
}

/// Passes each verified correction of a failing claim to `found`, best first, until it returns
/// false. There is no `Weakest` for a claim that holds nowhere or whose region is not known.
pub fn corrections(
    assertion: &Assertion,
    failure: &Failure,
    found: &mut dyn FnMut(Correction) -> bool,
) {
    let steps: Option<Vec<_>> = assertion.steps.iter().map(Claim::basic).collect();
    match steps.as_deref() {
        Some([claim]) => {
            let may_rewrite =
                claim.is_equation() && !claim.is_inference() && !assertion.is_integral;
            if conditions(claim, failure, found)
                && may_rewrite
                && let Some(formula) = formula(&assertion.steps[0], failure)
            {
                found(formula);
            }
        }
        Some(steps) => drop(for_all_steps(steps).map(found)),
        None => {}
    }
}

/// The best condition for each step that still fails under those of the steps before it.
fn for_all_steps(steps: &[Claim]) -> Option<Correction> {
    let (mut whole, mut is_rounded) = (Condition::TRUE, false);
    for step in steps {
        let step = step.within(&whole);
        let outcome = decide(&step, &mut |_| {});
        let Some(failure) = outcome.verdict.failure() else {
            outcome.is_settled().then_some(())?;
            continue;
        };
        let best = best_condition(&step, failure);
        is_rounded |= matches!(best, Some(Correction::Rounded(_)));
        whole = Condition::all([whole, best?.condition()?.clone()]);
    }
    // A later condition may imply an earlier one.
    for part in whole.clone().conjuncts() {
        let rest = Condition::all(whole.conjuncts().iter().filter(|own| *own != part).cloned());
        if steps.iter().all(|step| is_mended(step, &rest, false)) {
            whole = rest;
        }
    }
    Some(if is_rounded {
        Correction::Rounded(whole)
    } else {
        Correction::Weakest(whole)
    })
}

/// An ordering of complex variables is mostly meant for real ones. This declares them if that is all it
/// lacks, or else finds its condition as a real claim, which may keep them real too.
fn as_real(claim: &Claim) -> Option<Correction> {
    let (mut real, mut names) = (claim.clone(), Vec::new());
    for variable in real
        .scope
        .variables
        .iter_mut()
        .filter(|variable| variable.kind == Kind::Complex)
    {
        variable.kind = Kind::Real;
        names.push(variable.name.clone());
    }
    let outcome =
        (claim.relation.is_ordering() && !names.is_empty()).then(|| decide(&real, &mut |_| {}))?;
    let Some(failure) = outcome.verdict.failure() else {
        return (outcome.is_settled() && is_inhabited(&real, &Condition::TRUE))
            .then_some(Correction::DeclareReal(names));
    };
    let best = best_condition(&real, failure).filter(|best| {
        best.condition()
            .is_some_and(|own| is_mended(claim, own, false))
    })?;
    let elsewhere = Condition::all([
        claim.condition.clone(),
        claim.comparison(),
        !best.condition()?.clone(),
    ]);
    Some(match best {
        Correction::Weakest(own) if is_inhabited(claim, &elsewhere) => Correction::Simpler(own),
        other => other,
    })
}

fn best_condition(claim: &Claim, failure: &Failure) -> Option<Correction> {
    let mut best = None;
    conditions(claim, failure, &mut |correction| {
        best = correction.condition().is_some().then_some(correction);
        best.is_none()
    });
    best
}

/// The corrections that leave the sides alone. Returns whether others are still wanted.
fn conditions(claim: &Claim, failure: &Failure, found: &mut dyn FnMut(Correction) -> bool) -> bool {
    if let Some(correction) = as_real(claim) {
        let is_weakest = matches!(correction, Correction::Weakest(_));
        if !found(correction) || is_weakest {
            return false;
        }
    }
    let (mut weakest, mut simpler, mut inhabited) = (Vec::new(), Vec::new(), false);
    let decided = failure
        .fails_where
        .as_ref()
        .and_then(|_| Decision::of(claim, &mut |_| {}).best);
    if let Some((location, decided)) = decided
        .as_ref()
        .and_then(|d| Some((d.location.as_ref()?, d)))
    {
        let reduction = &decided.attempt.reduction;
        let [best, simple] = location.mending_conditions(reduction);
        inhabited = location.holds_somewhere && reduction.has_own_variables();
        weakest.extend(best);
        simpler.extend(simple);
    }
    let line = (decided.is_none() && needs_calculus(claim))
        .then(|| Line::of(claim))
        .flatten();
    let (by_line, is_rounded) = line.map(|line| line.mending()).unzip();
    weakest.extend(by_line.clone());
    weakest.extend(
        Residues::of(claim)
            .filter(|_| decided.is_none())
            .and_then(|residues| residues.set(false)),
    );
    weakest.extend(failure.fails_where.clone().map(|region| !region));
    weakest.retain(|condition| *condition != Condition::FALSE);
    // Where the region came from a complete method, so does the proof, however long it takes.
    let mends = |condition: &Condition| {
        (inhabited || is_inhabited(claim, condition)) && is_mended(claim, condition, inhabited)
    };
    let weakest = weakest.into_iter().find(mends);
    let limit = weakest
        .as_ref()
        .map_or(usize::MAX, |weakest| weakest.to_string().len());
    let best = match is_rounded == Some(true) && weakest == by_line {
        true => weakest.map(Correction::Rounded),
        false => weakest.map(Correction::Weakest),
    };
    if best.is_some_and(|best| !found(best)) || failure.kind == Some(FailureKind::EveryBranch) {
        return false;
    }
    simpler.extend(usual_conditions(claim));
    simpler.retain(|condition| condition.to_string().len() + 4 < limit);
    let simpler = simpler
        .into_iter()
        .find(|condition| is_mended(claim, condition, false) && is_inhabited(claim, condition));
    simpler.is_none_or(|simpler| found(Correction::Simpler(simpler)))
}

/// A right side with which the claim holds.
fn formula(claim: &Claim, failure: &Failure) -> Option<Correction> {
    let holds = |correction: &Correction| {
        let rhs = match correction {
            Correction::AddToRight(term) => claim.rhs.clone() + term.clone(),
            Correction::MultiplyRight(factor) => claim.rhs.clone() * factor.clone(),
            Correction::ReplaceRight(rhs) => rhs.clone(),
            _ => return false,
        };
        // The new right side must not get out of the failure by being undefined there.
        let Some(mended) = (Claim {
            rhs,
            ..claim.clone()
        })
        .basic() else {
            return false;
        };
        let witnesses = failure
            .regions
            .iter()
            .map(|region| region.witness.clone())
            .chain([failure.witness.clone()]);
        let undefined = |status| status == Status::OnlyLeft;
        find(&mended, &Condition::TRUE, witnesses, true, undefined).is_none()
            && proves(&mended, false)
    };
    formulas(claim).into_iter().find(holds)
}

/// The conditions that tables usually give.
fn usual_conditions(claim: &Claim) -> Vec<Condition> {
    let positive = |expr: &Expr| match is_real(expr, &claim.scope) {
        true => compare(expr.clone(), Relation::Greater, 0),
        false => compare(Expr::call(Function::Re, expr.clone()), Relation::Greater, 0),
    };
    let continuous = claim
        .scope
        .variables
        .iter()
        .filter(|v| v.kind != Kind::Integer);
    let variables: Vec<_> = continuous.map(|v| Expr::Variable(v.name.clone())).collect();
    let all = subjects([&claim.lhs, &claim.rhs]);
    let arguments: Vec<_> = all
        .iter()
        .filter(|s| s.is_branched())
        .map(|s| s.argument)
        .collect();
    let small = |v: &Expr| compare(Expr::call(Function::Abs, v.clone()), Relation::Less, 1);
    let mut conditions: Vec<_> = variables.iter().map(positive).collect();
    conditions.push(Condition::all(variables.iter().map(positive)));
    conditions.push(Condition::all(variables.iter().map(small)));
    conditions.extend(
        (1..=2).map(|count| Condition::all(arguments.iter().take(count).map(|g| positive(g)))),
    );
    conditions.extend(
        variables
            .iter()
            .map(|v| compare(v.clone(), Relation::Greater, 0)),
    );
    conditions.retain(|condition| *condition != Condition::TRUE);
    conditions.dedup();
    conditions
}

/// Corrected right sides to try, simplest first.
fn formulas(claim: &Claim) -> Vec<Correction> {
    use {Correction as C, Function as F};
    let (lhs, rhs, number) = (&claim.lhs, &claim.rhs, Expr::number);
    let of = |function, expr: &Expr| Expr::call(function, expr.clone());
    let mut all = vec![
        C::ReplaceRight(of(F::Abs, rhs)),
        C::ReplaceRight(with_absolute_arguments(rhs)),
    ];
    let variables: Vec<_> = claim
        .scope
        .variables
        .iter()
        .map(|v| Expr::Variable(v.name.clone()))
        .collect();
    let signed = variables.iter().chain([rhs]);
    let sign = |expr: &Expr| {
        of(
            if is_real(expr, &claim.scope) {
                F::Sign
            } else {
                F::Csgn
            },
            expr,
        )
    };
    all.extend(signed.map(|expr| C::MultiplyRight(sign(expr))));
    if claim.scope.real_values {
        return all;
    }
    // One side is a principal value, and the other is some branch of it.
    let (pi, i) = (Expr::Pi, Expr::I);
    let periods = [
        (number(2) * pi.clone() * i.clone(), number(1)),
        (pi.clone() * i.clone(), number(2)),
        (pi.clone(), number(2) * i.clone()),
        (number(2) * pi.clone(), i.clone()),
        (pi.clone(), number(-2) * i.clone()),
    ];
    for (period, scale) in periods {
        let flipped = scale.to_string().starts_with('-');
        let turns = |side: &Expr| period.clone() * of(F::Unwind, &(scale.clone() * side.clone()));
        let [less, more] = if flipped { [lhs, rhs] } else { [rhs, lhs] };
        all.extend([C::AddToRight(-turns(less)), C::AddToRight(turns(more))]);
    }
    // A power of a product or power is off by a power of the turns that its logarithm lost.
    for (side, sign) in [(lhs, -2), (rhs, 2)] {
        if let Some((base, exponent)) = as_power(side)
            && let Some(log) = expanded_log(base)
        {
            let turns = of(F::Unwind, &log);
            all.push(C::MultiplyRight(match side {
                Expr::Call(F::Sqrt, _) => number(-1).pow(turns),
                _ => of(
                    F::Exp,
                    &(number(sign) * pi.clone() * i.clone() * exponent * turns),
                ),
            }));
        }
    }
    all
}

fn as_power(expr: &Expr) -> Option<(&Expr, Expr)> {
    let reciprocal = |order: Expr| Expr::number(1) / order;
    match expr {
        Expr::Power(base, exponent) => Some((base, (**exponent).clone())),
        Expr::Call(Function::Sqrt, arguments) => Some((&arguments[0], reciprocal(Expr::number(2)))),
        Expr::Call(Function::Cbrt, arguments) => Some((&arguments[0], reciprocal(Expr::number(3)))),
        Expr::Call(Function::Root, arguments) => {
            Some((&arguments[0], reciprocal(arguments[1].clone())))
        }
        _ => None,
    }
}

/// The logarithm as the laws for positive numbers would expand it.
fn expanded_log(expr: &Expr) -> Option<Expr> {
    let log = |part: &Expr| Expr::call(Function::Log, part.clone());
    match expr {
        Expr::Product(factors) => Some(Expr::sum(factors.iter().map(log).collect())),
        Expr::Quotient(top, bottom) if **top == Expr::number(1) => Some(-log(bottom)),
        Expr::Quotient(top, bottom) => Some(log(top) - log(bottom)),
        Expr::Power(base, exponent) => Some((**exponent).clone() * log(base)),
        Expr::Call(Function::Exp, arguments) => Some(arguments[0].clone()),
        _ => None,
    }
}

/// `expr` with `abs` around the argument of each root, logarithm and power.
fn with_absolute_arguments(expr: &Expr) -> Expr {
    let abs = |inner: &Expr| Expr::call(Function::Abs, inner.clone());
    match expr {
        Expr::Call(function @ (Function::Sqrt | Function::Log), arguments)
            if arguments.len() == 1 && has_variable(expr) =>
        {
            Expr::call(*function, abs(&arguments[0]))
        }
        Expr::Power(base, exponent) if has_variable(exponent) && has_variable(base) => {
            abs(base).pow((**exponent).clone())
        }
        _ => expr.map(&mut with_absolute_arguments),
    }
}
