//! Principal logarithms, and the signs of linear forms in them.

mod forms;
mod inverses;
mod principal;

pub use forms::LogForm;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Val;

#[derive(Default)]
pub struct Logs {
    moduli: FxHashMap<Val, Val>,
    angles: FxHashMap<Val, Val>,
    /// The values whose modulus, and whose argument, the advisor has been asked about. Its relations
    /// may lead in a circle, which ends with a generator.
    advised: [FxHashSet<Val>; 2],
}
