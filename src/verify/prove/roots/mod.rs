//! Radicals: principal roots, indexed real roots, and the conjugates of values that have them.

mod conjugates;
mod indexed;
mod principal;

use rustc_hash::FxHashMap;

use super::Val;
use crate::algebra::Var;

struct Radical {
    var: Var,
    /// The root is real, and if it is principal, positive.
    real: bool,
    /// So is the generator, which is the root times a denominator that need not be.
    self_conjugate: bool,
}

#[derive(Default)]
pub struct Roots {
    radicals: Vec<Radical>,
    taken: FxHashMap<(Val, u32), Val>,
    conjugates: FxHashMap<Val, Val>,
    /// Radicals whose conjugates are being worked out.
    conjugating: Vec<Var>,
}

impl Roots {
    fn radical(&self, var: Var) -> Option<&Radical> {
        self.radicals.iter().find(|radical| radical.var == var)
    }

    pub fn radicals(&self) -> Vec<Var> {
        self.radicals.iter().map(|radical| radical.var).collect()
    }

    pub fn conjugating(&self) -> &[Var] {
        &self.conjugating
    }

    pub fn is_taken(&self, value: &Val, order: u32) -> bool {
        self.taken.contains_key(&(value.clone(), order))
    }
}
