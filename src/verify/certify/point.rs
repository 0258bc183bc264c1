//! What a claim does at a point, and the certificate that it fails there.

use std::sync::Arc;

use super::{Balls, Calcium};
use crate::model::{Claim, Condition, Expr, Kind, Scope, Witness};
use crate::verify::meaning::{Evaluator, Field, Sides, Step, Stop};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    /// It is no point of the claim, the condition is false, or neither side is defined.
    Excluded,
    OnlyLeft,
    OnlyRight,
    /// Both sides are defined, and were not shown to break the relation. They may yet.
    Close,
    /// Both sides are defined, and do not stand in the relation.
    Differs,
}

impl Status {
    pub fn refutes(self, claim: &Claim) -> bool {
        self == Self::Differs || claim.rewrite && self == Self::OnlyLeft
    }
}

/// The status at `point`, with `within` joined to the condition, if `field` can tell.
pub fn status<F: Field>(
    field: &mut F,
    claim: &Claim,
    within: &Condition,
    point: &Witness,
) -> Step<Status> {
    let names = claim.scope.variables.iter().map(|variable| &variable.name);
    let mut at = match Evaluator::at(field, claim.scope.real_values, point) {
        Ok(at) if names.eq(point.iter().map(|(name, _)| name)) => at,
        Ok(_) | Err(Stop::Undefined) => return Ok(Status::Excluded),
        Err(stop) => return Err(stop),
    };
    for (variable, (_, value)) in claim.scope.variables.iter().zip(&at.variables) {
        let excess = match variable.kind {
            Kind::Complex => continue,
            Kind::Real => at.field.im(value)?,
            Kind::Integer => at.field.floor(value).map(|n| at.field.sub(value, &n))?,
        };
        if !at.field.is_zero(&excess)? {
            return Ok(Status::Excluded);
        }
    }
    if !at.truth(within)? || !at.truth(&claim.condition)? {
        return Ok(Status::Excluded);
    }
    Ok(match at.sides(&claim.lhs, &claim.rhs)? {
        Sides::Both(_) if !claim.is_equation() => match at.truth(&claim.comparison())? {
            true => Status::Close,
            false => Status::Differs,
        },
        Sides::Both([lhs, rhs]) => match at.field.is_zero(&at.field.sub(&lhs, &rhs)) {
            Ok(false) => Status::Differs,
            _ => Status::Close,
        },
        Sides::OnlyLeft => Status::OnlyLeft,
        Sides::OnlyRight => Status::OnlyRight,
        Sides::Neither => Status::Excluded,
    })
}

/// A point at which a claim is certified to fail.
#[derive(Clone)]
pub struct Counterexample<'a> {
    claim: &'a Claim,
    point: Witness,
    reread: Witness,
    status: Status,
}

impl<'a> Counterexample<'a> {
    /// Certifies `point` as a reader will see it: printed, and parsed again. The error is the
    /// status that it has instead, if any is known.
    pub fn certify(claim: &'a Claim, point: &Witness) -> Result<Self, Option<Status>> {
        let reread = |(name, value): &(Arc<str>, Expr)| {
            Some((name.clone(), value.reread(&Scope::default())?))
        };
        let reread: Witness = point
            .iter()
            .map(reread)
            .collect::<Option<_>>()
            .ok_or(None)?;
        let by_balls = |bits| status(&mut Balls(bits), claim, &Condition::TRUE, &reread).ok();
        let decisive = |status: &Status| *status != Status::Close;
        let exactly = || status(&mut Calcium, claim, &Condition::TRUE, &reread).ok();
        let found = (by_balls(128).filter(decisive))
            .or_else(|| by_balls(1024).filter(decisive))
            .or_else(|| by_balls(1 << 14).filter(decisive))
            .or_else(exactly);
        let status = found.filter(|status| status.refutes(claim)).ok_or(found)?;
        Ok(Self {
            claim,
            point: point.clone(),
            reread,
            status,
        })
    }

    pub fn point(&self) -> &Witness {
        &self.point
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether the printed text of `region` is true at the point, if that can be told.
    pub fn lies_in(&self, region: &Condition) -> Option<bool> {
        let (scope, point) = (&self.claim.scope, &self.reread);
        let region = region.reread(scope)?;
        let by_balls =
            |bits| Evaluator::at(&mut Balls(bits), scope.real_values, point)?.truth(&region);
        let exactly = |_| Evaluator::at(&mut Calcium, scope.real_values, point)?.truth(&region);
        by_balls(128)
            .or_else(|_| by_balls(4096))
            .or_else(exactly)
            .ok()
    }

    /// False if balls show that the printed `difference` is not that of the sides at the point.
    pub fn may_differ_by(&self, difference: &Expr) -> bool {
        let (claim, field) = (self.claim, &mut Balls(128));
        let Some(difference) = difference.reread(&claim.scope) else {
            return true;
        };
        let rest = claim.lhs.clone() - claim.rhs.clone() - difference;
        let rest = Evaluator::at(field, claim.scope.real_values, &self.reread)
            .and_then(|mut at| at.value(&rest));
        rest.map_or_else(|stop| stop != Stop::Undefined, |ball| ball.contains_zero())
    }
}
