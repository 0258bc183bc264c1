//! What formulas mean: the value and the domain of each function, and the truth of conditions.
//!
//! Trusted. It is written once, over the few operations of a [`Field`], and knows nothing of cells.

mod arithmetic;
mod evaluate;
mod field;
mod functions;

pub use arithmetic::Arithmetic;
pub use evaluate::{Evaluator, Known, Sides};
pub use field::{Cut, Field, Inverse, Step, Stop, defined, undecided};
