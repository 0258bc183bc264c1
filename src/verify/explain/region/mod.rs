//! From the cells of a decomposition to short formulas, differences and counterexamples.

mod atoms;
mod failure;
mod formula;
mod geometry;
mod hints;
mod plain;
mod table;
mod witness;

pub use atoms::Atom;
pub use failure::{Location, Setting, locate};
pub use formula::Vocabulary;
pub use hints::hints;
pub use table::{Detail, Table, Tabulated};
pub use witness::{Lead, sample_point};
