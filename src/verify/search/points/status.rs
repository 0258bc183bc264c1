//! The status of a claim at a point, by one means or another.

use crate::model::{Claim, Condition, Witness};
use crate::verify::certify::{self, Balls, Calcium, Status};

/// The status by balls alone, with `within` joined to the condition; `None` if they cannot tell.
pub fn status(claim: &Claim, within: &Condition, point: &Witness) -> Option<Status> {
    status_at(claim, within, point, 128)
}

/// The same at a precision of `bits`.
pub fn status_at(claim: &Claim, within: &Condition, point: &Witness, bits: u32) -> Option<Status> {
    certify::status(&mut Balls(bits), claim, within, point).ok()
}

/// The same by Calcium.
pub fn status_exactly(claim: &Claim, within: &Condition, point: &Witness) -> Option<Status> {
    certify::status(&mut Calcium, claim, within, point).ok()
}
