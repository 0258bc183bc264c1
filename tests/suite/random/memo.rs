//! Remembers recent values of functions.
//!
//! The sides, the regions and the differences repeat one another's calls at each point, and all
//! claims share the points of the grid.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};

use rug::Complex;

use super::number::{Arithmetic, Value};

const SLOTS: usize = 1 << 14;

#[derive(Clone)]
struct Entry {
    arithmetic: Arithmetic,
    name: String,
    argument: Complex,
    value: Value,
}

thread_local! {
    static ENTRIES: RefCell<Vec<Option<Entry>>> = RefCell::new(vec![None; SLOTS]);
}

pub fn remembered(
    arithmetic: Arithmetic,
    name: &str,
    argument: Complex,
    compute: impl FnOnce(Complex) -> Value,
) -> Value {
    let mut hasher = DefaultHasher::new();
    let parts = [argument.real(), argument.imag()].map(|part| part.to_f64().to_bits());
    (name, parts).hash(&mut hasher);
    let slot = hasher.finish() as usize % SLOTS;
    let is_same = |entry: &&Entry| {
        entry.arithmetic == arithmetic && entry.name == name && entry.argument == argument
    };
    let known = ENTRIES.with_borrow(|all| Some(all[slot].as_ref().filter(is_same)?.value.clone()));
    known.unwrap_or_else(|| {
        let value = compute(argument.clone());
        let entry = Entry {
            arithmetic,
            name: name.into(),
            argument,
            value: value.clone(),
        };
        ENTRIES.with_borrow_mut(|all| all[slot] = Some(entry));
        value
    })
}
