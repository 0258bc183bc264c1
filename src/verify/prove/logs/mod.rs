//! Principal logarithms, and the signs of linear forms in them.

mod forms;
mod inverses;
mod principal;

pub use forms::LogForm;

use rustc_hash::FxHashMap;

use super::Val;

#[derive(Default)]
pub struct Logs {
    moduli: FxHashMap<Val, Val>,
    angles: FxHashMap<Val, Val>,
}
