//! Equations that are false almost everywhere, on every branch.
//!
//! The product of the difference over all choices of its roots has no branches but those of logarithms
//! of independent polynomials, and each of those continues the others. So if it is not zero at one
//! point, the difference is zero only on a thin set.

use super::{in_one_region, restated};
use crate::algebra::{Ball, Poly, Var};
use crate::model::{Claim, Condition, Failure, FailureKind, Function, Kind, Witness};
use crate::verify::certify::{Balls, Status};
use crate::verify::meaning::Evaluator;
use crate::verify::prove::{Formal, Generator, Symbol};
use crate::verify::search::form::Form;
use crate::verify::search::points::{Candidates, find};

const BITS: u32 = 256;
const MOST_SHEETS: u32 = 5000;
const LONGEST_DIFFERENCE: usize = 160;

pub fn almost_everywhere(claim: &Claim, witness: &Witness) -> Option<Failure> {
    let is_open = !claim.scope.real_values
        && claim
            .scope
            .variables
            .iter()
            .all(|variable| variable.kind != Kind::Integer);
    let verbatim = restated(claim).filter(|_| is_open && !claim.rewrite)?;
    let differs = |status| status == Status::Differs;
    let general = Candidates::new(claim)
        .random()
        .take(40)
        .find(|point| find(claim, &Condition::TRUE, [point.clone()], false, differs).is_some())?;
    let mut forms = [false, true]
        .into_iter()
        .filter_map(|thorough| Formal::of(&verbatim, false, thorough))
        .map(|(formal, value)| Form { formal, value });
    let form = forms.find(|form| is_nonzero_on_every_sheet(form, &general) == Some(true))?;
    let difference = Some(form.expr())
        .filter(|own| own.to_string().len() <= LONGEST_DIFFERENCE)
        .unwrap_or(verbatim);
    let failure = in_one_region(Condition::TRUE, Some(difference), witness.clone(), false);
    Some(Failure {
        kind: Some(FailureKind::EveryBranch),
        ..failure
    })
}

fn is_nonzero_on_every_sheet(form: &Form, general: &Witness) -> Option<bool> {
    let (tower, poly) = (form.formal.tower(), &form.value.num);
    let mut used: Vec<_> = poly
        .variables()
        .flat_map(|var| tower.sources(var).iter().copied().chain([var]))
        .collect();
    used.sort_unstable();
    used.dedup();
    let order = |&var: &Var| match tower.generator(var) {
        Generator::Root(_, order) if form.varies(var) => *order,
        _ => 1,
    };
    let sheets = used.iter().map(order).fold(1, u32::saturating_mul);
    (sheets <= MOST_SHEETS && has_plain_branches(form, &used)).then_some(())?;
    let mut principal = vec![Ball::integer(0, BITS); tower.count()];
    for &var in &used {
        principal[var] = Evaluator::at(&mut Balls(BITS), false, general)
            .and_then(|mut at| at.value(&form.name(var)))
            .ok()?;
    }
    let vanishes = |mut sheet: u32| {
        let mut values = principal.clone();
        for (var, order) in used
            .iter()
            .map(|var| (*var, order(var)))
            .filter(|own| own.1 > 1)
        {
            let radicand = tower.relation(var).map(|relation| {
                -&relation
                    .coefficient(var, 0)
                    .evaluate(BITS, |own| values[own].clone())
            });
            values[var] = &radicand.unwrap_or_else(|| values[var].clone()).root(order)
                * &Ball::unit(&(2 * (sheet % order), order).into(), BITS);
            sheet /= order;
        }
        poly.evaluate(BITS, |var| values[var].clone())
            .contains_zero()
    };
    Some(!(0..sheets).any(vanishes))
}

/// Whether each symbol is a root, a function without branches, or the logarithm of a rational function
/// that has a simple factor of its own.
fn has_plain_branches(form: &Form, used: &[Var]) -> bool {
    let mut logarithms: Vec<Vec<(Poly, u32)>> = Vec::new();
    let mut open: Vec<_> = used.iter().map(|&var| (var, true)).collect();
    let mut seen = Vec::new();
    while let Some((var, may_be_root)) = open.pop() {
        match form.formal.symbol_of(var) {
            _ if !form.varies(var) => {}
            None if may_be_root => {}
            Some(Symbol::Variable(_)) => {}
            Some(Symbol::Call(Function::Exp | Function::Cos | Function::Sin, of)) => {
                open.extend(of[0].variables().map(|own| (own, false)))
            }
            Some(Symbol::Call(Function::Log, _)) if seen.contains(&var) => {}
            Some(Symbol::Call(Function::Log, of))
                if of[0]
                    .variables()
                    .all(|own| matches!(form.formal.symbol_of(own), Some(Symbol::Variable(_)))) =>
            {
                logarithms.push([of[0].num.factor().factors, of[0].den.factor().factors].concat());
                seen.push(var);
            }
            _ => return false,
        }
    }
    let is_own = |(factor, power): &(Poly, u32)| {
        *power == 1
            && logarithms
                .iter()
                .flatten()
                .filter(|other| other.0 == *factor)
                .count()
                == 1
    };
    logarithms.iter().all(|factors| factors.iter().any(is_own))
}
