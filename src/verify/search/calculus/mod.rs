//! Finds the facts about transcendental functions that a claim needs, and the steps that prove them.

mod claims;
mod constants;
mod facts;
mod graph;
mod marks;
mod rewriting;
mod several;
mod signs;
mod span;
mod table;

pub use claims::{Calculus, needs_calculus, subjects};
pub use constants::recognise;
pub use graph::Axis;
pub use marks::{Mark, all_levels};
pub use span::Span;
