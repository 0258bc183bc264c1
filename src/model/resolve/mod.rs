//! From statements to claims. This is the only part of the model that knows text positions.

mod argument;
mod bound;
mod calculus;
mod claim;
mod definition;
mod differentiable;
mod document;
mod environment;
mod expand;
mod formula;
mod limits;
mod located;
mod names;
mod outline;
mod recovery;
mod rename;
mod rootof;
mod suggest;
#[cfg(test)]
mod tests;

pub use argument::{parse_condition, parse_expression};
pub use document::Document;
pub use located::{ClaimSpans, LocatedClaim};
pub use names::Builtin;
pub use outline::{Meaning, Mention, Outline, Role, Symbol};
