//! Evaluation at single points, which certifies counterexamples. It proves a claim only if that has
//! no variables.
//!
//! It shares the definitions of the functions with the symbolic side, and nothing else.

mod balls;
mod boundaries;
mod estimate;
mod exact;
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

pub use balls::Balls;
pub use exact::Calcium;
pub use find::find;
pub use pool::{Candidates, Effort, gaussian, multiple};
pub use status::{Status, is_constant_identity, status, status_precisely};
