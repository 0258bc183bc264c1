//! Decides claims: a pure function from claim to verdict.
//!
//! `meaning`, `certify`, `prove` and `verdict` are trusted. `search` and `explain` only propose.

mod certify;
mod explain;
mod meaning;
mod prove;
mod search;
#[cfg(test)]
mod tests;
mod verdict;

pub use explain::{audit, check, corrections, cuts, prove_alone};
