//! What a claim does on a cell.

use std::cell::Cell;

use super::advice::{Generators, bind_variables, unbind_variables};
use super::gap::Gap;
use super::subjects::nodes;
use super::visit::Visit;
use crate::model::{Claim, Expr, Function};
use crate::verify::meaning::{Arithmetic, Sides, Step, Stop, defined};
use crate::verify::prove::{Mode, Val};

/// What a claim does at every real point of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Finding {
    /// There is no real point, or the condition is false.
    Excluded,
    Neither,
    OnlyLeft,
    OnlyRight,
    /// Both sides are defined. The gap of an inequality is zero where it is true.
    Both(Gap),
}

impl Finding {
    pub const HOLDS: Self = Self::Both(Gap::Zero);

    /// Whether the claim may fail there.
    pub fn fails(self, claim: &Claim) -> bool {
        self.may_differ() || claim.rewrite && self == Self::OnlyLeft
    }

    pub fn may_differ(self) -> bool {
        matches!(self, Self::Both(Gap::NonZero | Gap::Generic))
    }
}

/// Evaluates a claim on cells.
pub struct Assessor {
    /// The calls and powers, smallest first, so that the simplest become the generators.
    calls: Vec<Expr>,
    /// Expressions that are defined exactly where the sides are.
    domains: [Expr; 2],
    introduced: Cell<bool>,
}

/// The values of both sides, and their difference.
pub struct Values {
    pub lhs: Val,
    pub rhs: Val,
    pub difference: Val,
}

fn sides(run: &mut Visit) -> Step<Result<Values, Finding>> {
    Ok(match run.sides()? {
        Sides::Both([lhs, rhs]) => Ok(Values {
            difference: run.tower().sub(&lhs, &rhs),
            lhs,
            rhs,
        }),
        Sides::OnlyLeft => Err(Finding::OnlyLeft),
        Sides::OnlyRight => Err(Finding::OnlyRight),
        Sides::Neither => Err(Finding::Neither),
    })
}

impl Assessor {
    pub fn new(claim: &Claim) -> Self {
        let all = nodes([&claim.lhs, &claim.rhs])
            .into_iter()
            .map(|subject| subject.node);
        let domain = |side: &Expr| {
            if claim.scope.real_values {
                side.clone()
            } else {
                domain_of(side)
            }
        };
        Self {
            calls: all
                .filter(|node| !matches!(node, Expr::Quotient(..)))
                .cloned()
                .collect(),
            domains: [&claim.lhs, &claim.rhs].map(domain),
            introduced: false.into(),
        }
    }

    /// For a model that has already met the claim.
    pub fn introduced(self) -> Self {
        self.introduced.set(true);
        self
    }

    /// Returns whether every call is defined.
    fn take_calls_in_order(&self, run: &mut Visit) -> Step<bool> {
        let real_values = run.claim().scope.real_values;
        run.tactics.observing.set(true);
        let mut stops = self
            .calls
            .iter()
            .filter_map(|call| run.value(call, real_values).err());
        let stop = stops.find(|stop| !matches!(stop, Stop::Undecided(_)));
        run.tactics.observing.set(false);
        Ok(defined(stop.map_or(Ok(()), Err))?.is_some())
    }

    pub fn assess(&self, run: &mut Visit) -> Step<(Finding, Option<Values>)> {
        let claim = run.claim();
        // The polar model reads conditions off the logarithms, so it has to have met those.
        if run.mode() == Mode::Polar && !self.introduced.replace(true) {
            self.take_calls_in_order(run)?;
        }
        if !run.condition()? {
            return Ok((Finding::Excluded, None));
        }
        run.tactics.check_links(run)?;
        let found = self.compare(run);
        let mut is_undefined =
            |side| run.value(side, claim.scope.real_values) == Err(Stop::Undefined);
        match found {
            // What cannot be told of one side does not matter where the other has no value.
            Err(Stop::Undecided(_))
                if !claim.rewrite && (is_undefined(&claim.lhs) || is_undefined(&claim.rhs)) =>
            {
                Ok((Finding::Neither, None))
            }
            other => other,
        }
    }

    fn compare(&self, run: &mut Visit) -> Step<(Finding, Option<Values>)> {
        let claim = run.claim();
        // Where a side is undefined, the value of the other is of no interest.
        if !self.take_calls_in_order(run)? {
            let mut has_value = |k: usize| {
                defined(run.value(&self.domains[k], claim.scope.real_values)).map(|v| v.is_some())
            };
            match (has_value(0)?, has_value(1)?) {
                (true, false) => return Ok((Finding::OnlyLeft, None)),
                (false, true) => return Ok((Finding::OnlyRight, None)),
                // The prover has to see for itself that the left side of a rewrite is undefined.
                (false, false) if !claim.rewrite => return Ok((Finding::Neither, None)),
                _ => {}
            }
        }
        Ok(match sides(run)? {
            Ok(values) if claim.is_equation() => (gap(run, &values.difference)?, Some(values)),
            Ok(values) => (relation(run, &values.difference)?, Some(values)),
            Err(finding) => (finding, None),
        })
    }
}

/// Tests an inequality. Its sides may be equal by the cell's equations, which no coordinate shows.
fn relation(run: &mut Visit, difference: &Val) -> Step<Finding> {
    let mut truth = run.relation()?;
    if !truth && !run.is_algebraic(difference) && bind_variables(run)? {
        let bound = run.relation();
        unbind_variables(run)?;
        truth = bound.or_else(|stop| {
            matches!(stop, Stop::Undecided(_))
                .then_some(false)
                .ok_or(stop)
        })?;
    }
    Ok(Finding::Both(if truth { Gap::Zero } else { Gap::NonZero }))
}

/// Tests the difference, and on a cell with linear equations also the one they simplify it to.
fn gap(run: &mut Visit, difference: &Val) -> Step<Finding> {
    let tower = run.tower();
    // Real powers that differ in sign need no more, and bound exponents would get new floors.
    let opposite = run.claim().scope.real_values
        && tower.is_unit(&difference.num)
        && !tower.is_constant(difference);
    if difference.is_zero() || opposite || run.is_algebraic(difference) {
        return run.gap(difference).map(Finding::Both);
    }
    // Exponentials that differ in general are all 1 where an integer exponent is 0.
    for &(_, var) in tower
        .variables()
        .iter()
        .filter(|(_, var)| tower.is_integer(*var))
    {
        let is_power = |own| tower.is_exponential(own) && tower.sources(own).contains(&var);
        if difference.num.variables().any(is_power) {
            run.is_zero(&Val::of(var))?;
        }
    }
    // Where every sample is a real point, the first test leaves little to gain.
    let first = run.is_plain().then(|| run.gap(difference)).transpose()?;
    if first.is_some_and(|gap| gap != Gap::Generic || !run.suspect) || !bind_variables(run)? {
        return first
            .map_or_else(|| run.gap(difference), Ok)
            .map(Finding::Both);
    }
    let bound = sides(run);
    unbind_variables(run)?;
    let simpler = match bound {
        Ok(Ok(values)) => Some(run.gap(&values.difference)?),
        // The sides were defined a moment ago, so the cell has no real point.
        Ok(Err(finding)) if !finding.fails(run.claim()) => return Ok(Finding::Excluded),
        Ok(Err(_)) | Err(Stop::Undecided(_)) => None,
        Err(stop) => return Err(stop),
    };
    simpler
        .filter(|gap| *gap != Gap::Generic)
        .map_or_else(|| run.gap(difference), Ok)
        .map(Finding::Both)
}

/// An expression with the same complex domain, but without its outermost roots and logarithms.
fn domain_of(expr: &Expr) -> Expr {
    use Function as F;
    let nonzero = |value: Expr| Expr::Quotient(Expr::number(1).into(), value.into());
    let off_ends = |g: Expr| nonzero(Expr::number(1) + g.clone()) + nonzero(Expr::number(1) - g);
    match expr {
        Expr::Sum(_) | Expr::Product(_) | Expr::Neg(_) => expr.map(&mut domain_of),
        Expr::Quotient(top, bottom) => Expr::Quotient(domain_of(top).into(), bottom.clone()),
        Expr::Call(function, arguments) if arguments.len() == 1 => {
            match (function, arguments[0].clone()) {
                (F::Log | F::Arg, g) => nonzero(g),
                (F::Atanh, g) => off_ends(g),
                (F::Atan, g) => off_ends(Expr::I * g),
                (F::Sqrt | F::Asin | F::Acos | F::Asinh | F::Acosh, g) => domain_of(&g),
                _ => expr.clone(),
            }
        }
        _ => expr.clone(),
    }
}
