//! The requests that need no verdict, only the text.

pub mod completion;
mod cursor;
pub mod definition;
mod describe;
pub mod folding;
pub mod formatting;
pub mod references;
pub mod rename;
pub mod semantic_tokens;
pub mod signature_help;
pub mod symbols;
