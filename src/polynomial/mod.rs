//! Between the model's conditions and polynomials in real coordinates, and `identic cad`.

mod cells;
mod convert;
mod coordinates;
mod decomposition;
mod degenerate;
mod fraction;
#[cfg(test)]
mod tests;
pub mod write;

pub use convert::in_real_coordinates;
pub use decomposition::{Decomposition, Method, Request, decompose};
pub use degenerate::degenerate;
