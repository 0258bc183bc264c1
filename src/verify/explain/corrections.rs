//! Changes that mend a failing claim. Each is proved before it is offered.

use super::decide::Decision;
use crate::model::{
    Claim, Condition, Correction, Expr, Failure, FailureKind, Function, Kind, Relation,
};
use crate::verify::certify::Status;
use crate::verify::meaning::is_real;
use crate::verify::search::plan::Plan;
use crate::verify::search::points::{Candidates, Effort, find};
use crate::verify::search::subjects::{compare, has_variable, subjects};

/// Whether `claim` is proved with `extra` joined to its condition.
fn is_mended(claim: &Claim, extra: &Condition, persistent: bool) -> bool {
    Plan::new(&claim.within(extra)).proves(persistent)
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
pub fn corrections(claim: &Claim, failure: &Failure, found: &mut dyn FnMut(Correction) -> bool) {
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
    if weakest.is_some_and(|weakest| !found(Correction::Weakest(weakest))) {
        return;
    }
    if failure.kind == Some(FailureKind::EveryBranch) {
        return;
    }
    simpler.extend(usual_conditions(claim));
    simpler.retain(|condition| condition.to_string().len() + 4 < limit);
    let simpler = simpler
        .into_iter()
        .find(|condition| is_mended(claim, condition, false) && is_inhabited(claim, condition));
    if simpler.is_some_and(|simpler| !found(Correction::Simpler(simpler))) {
        return;
    }
    let holds = |correction: &Correction| {
        let rhs = match correction {
            Correction::AddToRight(term) => claim.rhs.clone() + term.clone(),
            Correction::MultiplyRight(factor) => claim.rhs.clone() * factor.clone(),
            Correction::ReplaceRight(rhs) => rhs.clone(),
            Correction::Weakest(_) | Correction::Simpler(_) => return false,
        };
        // The new right side must not get out of the failure by being undefined there.
        let mended = Claim {
            rhs,
            ..claim.clone()
        };
        let witnesses = failure
            .regions
            .iter()
            .map(|region| region.witness.clone())
            .chain([failure.witness.clone()]);
        let undefined = |status| status == Status::OnlyLeft;
        find(&mended, &Condition::TRUE, witnesses, true, undefined).is_none()
            && Plan::new(&mended).proves(false)
    };
    if let Some(formula) = formulas(claim).into_iter().find(holds) {
        found(formula);
    }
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
