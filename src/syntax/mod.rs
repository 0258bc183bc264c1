//! From bytes to statements: decoding, lexing, parsing and formatting.

mod ambiguity;
mod error;
mod explain;
mod foreign;
mod format;
mod goal;
mod layout;
mod lexer;
mod parser;
mod roles;
mod source;
mod span;
pub mod spelling;
mod token;
pub mod tree;

pub use error::{Error, ErrorCode, Suggestion, excerpt};
pub use foreign::decimal_comma;
pub use format::{edits_between, format, line_end};
pub use goal::Goal;
pub use layout::{Layout, Statement};
pub use parser::parse;
pub use roles::{NameRole, bound_names};
pub use source::Source;
pub use span::{Edit, Span, apply_edits};
pub use token::{Token, TokenKind, innermost_open};
