//! A run of the prover together with the tactics that advise it.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::advice::Tactics;
use crate::algebra::Poly;
use crate::cad::Space;
use crate::verify::meaning::Step;
use crate::verify::prove::{Inquiry, Mode, Tower};

pub struct Visit<'v, 'r, 'a, 'p> {
    inquiry: &'v mut Inquiry<'r, 'a, 'p>,
    pub tactics: &'v Tactics,
    /// A difference that was not proved zero may be zero at the sample.
    pub suspect: bool,
}

impl<'r, 'a, 'p> Deref for Visit<'_, 'r, 'a, 'p> {
    type Target = Inquiry<'r, 'a, 'p>;

    fn deref(&self) -> &Self::Target {
        self.inquiry
    }
}

impl DerefMut for Visit<'_, '_, '_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.inquiry
    }
}

/// Whether the coordinates are the variables themselves, so that every sample is a real point.
pub(super) fn is_plain(mode: Mode, tower: &Tower, space: &Space) -> bool {
    mode == Mode::Cartesian && space.order.iter().all(|&var| tower.is_plain(var))
}

impl<'v, 'r, 'a, 'p> Visit<'v, 'r, 'a, 'p> {
    pub(super) fn new(inquiry: &'v mut Inquiry<'r, 'a, 'p>, tactics: &'v Tactics) -> Self {
        tactics.begin(inquiry.tower());
        Self {
            inquiry,
            tactics,
            suspect: false,
        }
    }

    pub fn is_plain(&self) -> bool {
        is_plain(self.mode(), self.tower(), self.space())
    }

    pub fn check_lemmas(&mut self) -> Step<()> {
        self.tactics.check_lemmas(self.inquiry)
    }

    /// Runs `ask` so that its questions leave the cell as it is.
    pub fn passively<T>(&mut self, ask: impl FnOnce(&mut Self) -> T) -> T {
        self.relying_on(Rc::default(), ask)
    }

    /// Runs `ask` so that its questions may only cut the cell along the irreducibles `allowed`.
    pub fn relying_on<T>(
        &mut self,
        allowed: Rc<FxHashSet<Poly>>,
        ask: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let before = self.limits().allowed.replace(allowed);
        let answer = ask(self);
        self.limits().allowed = before;
        answer
    }
}
