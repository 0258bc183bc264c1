//! Proposes: points to try, relations, lemmas, other variables, and the next model.
//!
//! Not trusted. `certify` and `prove` check all that it comes up with.

mod advice;
pub mod assess;
pub mod calculus;
pub mod explore;
pub mod form;
pub mod gap;
mod parameters;
pub mod plan;
pub mod points;
pub mod reduction;
pub mod residues;
pub mod routes;
pub mod shape;
pub mod subjects;
mod tangents;
pub mod visit;

pub use advice::{Generators, Tactics};
