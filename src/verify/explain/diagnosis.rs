//! Which kind of failure a claim has, and which of its calls are to blame.

use super::sheets::Sheets;
use crate::model::{Claim, Condition, Expr, Failure, FailureKind, Witness};
use crate::verify::certify::{Balls, Status};
use crate::verify::meaning::{Evaluator, Stop};
use crate::verify::search::points::{Candidates, status};
use crate::verify::search::subjects::{is_periodic, nodes};

/// The most combinations of branches that are tried at one point.
const MOST_SHEETS: usize = 4000;

/// Fills in the kind and the causes, unless they are known. `holds_nearby` says that the claim holds on an open set.
pub fn diagnose(claim: &Claim, failure: &mut Failure, holds_nearby: bool) {
    if failure.kind.is_some() {
        return;
    }
    if !claim.is_equation() || claim.is_inference() {
        let sides = [&claim.lhs, &claim.rhs].map(|side| Condition::In(side.clone(), None, None));
        let (pool, unordered) = (Candidates::new(claim), !Condition::all(sides));
        let mut points = [failure.witness.clone()]
            .into_iter()
            .chain(pool.random().take(12));
        let is_unordered = claim.relation.is_ordering()
            && points.any(|point| status(claim, &unordered, &point) == Some(Status::Differs));
        failure.kind = is_unordered.then_some(FailureKind::NotReal);
        return;
    }
    let lost = match &failure.regions[..] {
        [] => status(claim, &Condition::TRUE, &failure.witness) == Some(Status::OnlyLeft),
        regions => regions.iter().all(|region| region.difference.is_none()),
    };
    if lost {
        failure.kind = failure.fails_where.is_some().then_some(FailureKind::Domain);
        failure.causes = undefined_calls(claim, &failure.witness);
        return;
    }
    let branched = nodes([&claim.lhs, &claim.rhs])
        .into_iter()
        .filter(|node| node.is_branched());
    let harmless = |argument: &Expr| argument.rational_value().is_some_and(|k| k > 0);
    let branched: Vec<_> = branched
        .filter(|node| !harmless(node.argument))
        .map(|node| node.node.clone())
        .collect();
    // An analytic identity that holds on an open set continues along every path.
    let analytic = !branched
        .iter()
        .chain([&claim.lhs, &claim.rhs])
        .any(|expr| expr.any(&is_not_analytic));
    failure.kind = if holds_nearby && analytic {
        Some(FailureKind::Branch)
    } else {
        kind_by_sheets(claim, failure)
    };
    if failure.kind != Some(FailureKind::EveryBranch) {
        failure.causes = branched;
    }
}

fn is_not_analytic(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(function, _) if !function.is_analytic() && expr.unrestricted().is_none())
}

/// The innermost calls and quotients of the right side that have no value at `point`.
fn undefined_calls(claim: &Claim, point: &Witness) -> Vec<Expr> {
    let undefined = |expr: &Expr| {
        let field = &mut Balls(128);
        let at = Evaluator::at(field, claim.scope.real_values, point);
        at.is_ok_and(|mut at| matches!(at.value(expr), Err(Stop::Undefined)))
    };
    let all = nodes([&claim.rhs]).into_iter().map(|node| node.node);
    all.filter(|node| undefined(node) && !node.children().into_iter().any(undefined))
        .cloned()
        .collect()
}

/// Tries other branches at a failing point, in general position if there is one.
fn kind_by_sheets(claim: &Claim, failure: &Failure) -> Option<FailureKind> {
    let pool = Candidates::new(claim);
    let fails = |point: &Witness| status(claim, &Condition::TRUE, point) == Some(Status::Differs);
    let general = pool.random().take(12).find(fails);
    let point = general.as_ref().unwrap_or(&failure.witness);
    let agree = |sheets: &[i32]| {
        let (mut field, real_values) = (Sheets::new(sheets), claim.scope.real_values);
        let variables = Evaluator::at(&mut Balls(128), real_values, point)
            .ok()?
            .variables;
        let mut at = Evaluator {
            field: &mut field,
            real_values: false,
            variables,
            known: None,
        };
        let gap = &at.value(&claim.lhs).ok()? - &at.value(&claim.rhs).ok()?;
        Some((gap.contains_zero() && gap.accuracy() > 64, field.branches))
    };
    let (_, branches) = agree(&[0])?;
    let choices = |order: &u32| {
        if *order == 0 {
            vec![0, 1, -1, 2, -2]
        } else {
            (0..*order as i32).collect()
        }
    };
    let choices: Vec<Vec<i32>> = branches.iter().map(choices).collect();
    let total = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    let sheets = |mut index: usize| -> Vec<i32> {
        let digit = |choices: &Vec<i32>| {
            let choice = choices[index % choices.len()];
            index /= choices.len();
            choice
        };
        choices.iter().map(digit).collect()
    };
    if (0..total.min(MOST_SHEETS)).any(|index| agree(&sheets(index)).is_some_and(|found| found.0)) {
        return Some(FailureKind::Branch);
    }
    // More turns than were tried could still mend a symbolic power or a step.
    let periodic = [&claim.lhs, &claim.rhs].into_iter().any(is_periodic);
    let steps = [&claim.lhs, &claim.rhs]
        .into_iter()
        .any(|side| side.any(&is_not_analytic));
    let certain = branches.is_empty() && !steps
        || total <= MOST_SHEETS && !periodic && !steps && !is_whole_turns(claim, point);
    certain.then_some(FailureKind::EveryBranch)
}

/// Whether the sides differ at `point` by a simple multiple of `pi` or `pi*i`.
fn is_whole_turns(claim: &Claim, point: &Witness) -> bool {
    let gap = (claim.lhs.clone() - claim.rhs.clone()) / Expr::Pi;
    let Ok(gap) = Evaluator::at(&mut Balls(128), false, point).and_then(|mut at| at.value(&gap))
    else {
        return false;
    };
    let (re, im) = gap.approximate();
    [re, im]
        .iter()
        .all(|part| (part - part.round()).abs() < 1e-9)
        && re.hypot(im) > 3.5
}
