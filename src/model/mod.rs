//! Resolved claims, the table of functions, and verdicts.
//!
//! Nothing here carries a text position, so two claims are equal exactly when they mean the same.

mod claim;
mod condition;
mod cuts;
mod definitions;
mod derivative;
mod expand;
mod expr;
mod form;
mod function;
mod print;
mod resolve;
mod trace;
mod verdict;

pub use claim::*;
pub use condition::*;
pub use cuts::*;
pub use derivative::{at, derivative};
pub use expr::*;
pub use form::*;
pub use function::*;
pub use resolve::*;
pub use trace::*;
pub use verdict::*;
