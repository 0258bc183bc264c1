//! Picks from proposed points the first with a given status, within limits on the costly evaluations.

use super::estimate::{MOST_BITS, bits, point_bits};
use super::round::rounded;
use super::status::{status, status_at, status_exactly};
use crate::model::{Claim, Condition, Witness};
use crate::verify::certify::Status;

/// Exact evaluation is a thousand times slower than balls, so one search gets only so many.
const EXACT_EVALUATIONS: usize = 150;
/// And only so many at a raised precision.
const PRECISE_EVALUATIONS: usize = 60;

/// The first of `points` inside `within` whose status is `wanted`, rounded. With `exactly`, points
/// that balls leave open, such as those on a cut or far out, get a closer look.
pub fn find(
    claim: &Claim,
    within: &Condition,
    points: impl IntoIterator<Item = Witness>,
    exactly: bool,
    wanted: impl Fn(Status) -> bool,
) -> Option<Witness> {
    let plainly = |point: &Witness| status(claim, within, point).is_some_and(&wanted);
    let mut points = points.into_iter();
    if !exactly {
        return Some(rounded(points.find(plainly)?, plainly));
    }
    let mut judge = Judge::new(claim, within, &wanted);
    let found = points.find(|point| judge.accepts(point))?;
    if plainly(&found) {
        return Some(rounded(found, plainly));
    }
    let mut judge = Judge::new(claim, within, &wanted);
    Some(rounded(found, |point| judge.accepts(point)))
}

/// Tries balls, then balls of a precision that suits the numbers, and then Calcium.
struct Judge<'a> {
    claim: &'a Claim,
    within: &'a Condition,
    wanted: &'a dyn Fn(Status) -> bool,
    claim_bits: u32,
    /// How many points were judged, and how many of them exactly.
    judged: usize,
    exact: usize,
    /// The evaluations left at a raised precision, for ordinary points and for extreme ones.
    precise: [usize; 2],
}

impl<'a> Judge<'a> {
    fn new(claim: &'a Claim, within: &'a Condition, wanted: &'a dyn Fn(Status) -> bool) -> Self {
        let exprs = claim.condition.operands().into_iter();
        let exprs = exprs.chain([&claim.lhs, &claim.rhs]);
        Self {
            claim,
            within,
            wanted,
            claim_bits: exprs.map(bits).max().unwrap_or(0),
            judged: 0,
            exact: 0,
            precise: [PRECISE_EVALUATIONS; 2],
        }
    }

    fn accepts(&mut self, point: &Witness) -> bool {
        let (claim, within, wanted) = (self.claim, self.within, self.wanted);
        self.judged += 1;
        let (mut found, mut precision) = (status(claim, within, point), 128);
        if found.is_none_or(|found| found == Status::Close && !wanted(found))
            && let Some(raised) = self.raised_precision(point)
        {
            (found, precision) = (status_at(claim, within, point, raised), raised);
        }
        // Half of the exact evaluations are kept for the solved points, which come late.
        let share = EXACT_EVALUATIONS * self.judged.clamp(500, 1000) / 1000;
        if found.is_none() && self.exact < share && !self.sides_rule_out(point, precision) {
            self.exact += 1;
            found = status_exactly(claim, within, point);
        }
        found.is_some_and(wanted)
    }

    /// A precision for `point`, if the usual one is too low and the limit allows. Sides that differ
    /// by a power of a small number, as a truncated series does, need a multiple of its bits.
    fn raised_precision(&mut self, point: &Witness) -> Option<u32> {
        const ORDINARY_BITS: u32 = 12;
        let own = point_bits(point);
        let bits = Some(own.max(self.claim_bits)).filter(|&bits| bits > ORDINARY_BITS)?;
        let left = &mut self.precise[usize::from(own > ORDINARY_BITS)];
        *left = left.checked_sub(1)?;
        Some((16 * bits).clamp(256, 4 * MOST_BITS))
    }

    /// Whether `point` is not wanted even if it meets the conditions.
    fn sides_rule_out(&self, point: &Witness, precision: u32) -> bool {
        if self.claim.condition == Condition::TRUE && *self.within == Condition::TRUE {
            return false;
        }
        let sides = Claim {
            condition: Condition::TRUE,
            ..self.claim.clone()
        };
        status_at(&sides, &Condition::TRUE, point, precision).is_some_and(|s| !(self.wanted)(s))
    }
}
