//! A claim at one point, by balls and by Calcium's exact numbers.
//!
//! Trusted, and the only maker of a [`Counterexample`]. It shares the meaning of formulas with the
//! prover, and nothing else.

mod balls;
mod exact;
mod point;

pub use balls::Balls;
pub use exact::Calcium;
pub use point::{Counterexample, Status, status};
