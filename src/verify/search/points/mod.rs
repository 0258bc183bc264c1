//! Points at which a claim may fail.

mod boundaries;
mod estimate;
mod find;
mod levels;
mod moves;
mod pool;
mod repair;
mod round;
mod simplify;
mod solve;
mod status;
mod terms;
#[cfg(test)]
mod tests;

pub use estimate::{enclose, truth};
pub use find::find;
pub use pool::{Candidates, Effort, gaussian, multiple};
pub use status::{status, status_at, status_exactly};
