//! What the parser is asked to read.

/// What the tokens should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Statement,
    Expression,
    Condition,
}
