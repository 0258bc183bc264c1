//! Proofs by symbolic evaluation on the cells of a decomposition.
//!
//! Trusted, and the only maker of a [`Proof`]. A value is a rational function of generators, and
//! whenever its form depends on the point, the run asks the decomposition for a sign. So every
//! answer is true at all *real points* of the cell, the points of the claim whose coordinates lie
//! in it. Whatever has to be guessed comes from an [`Advisor`], and is checked before it is used.
//! `docs/method.md` has the argument.

mod advice;
mod cells;
mod constants;
mod exps;
mod facts;
mod formal;
mod inquiry;
mod integers;
mod lemmas;
mod logs;
mod model;
mod proof;
mod roots;
mod run;
mod values;

pub use advice::{Advisor, Branch, Event, Factor, Relation, RootAdvice, Rounding, Term, Whole};
pub use cells::{DEGREE_TOO_HIGH, Limits, Reading, View};
pub use facts::{Fact, Implication, Instance, bound_on};
pub use formal::{Formal, Symbol};
pub use inquiry::Inquiry;
pub use lemmas::Lemma;
pub use logs::LogForm;
pub use model::{Method, Mode, Model, Survey};
pub use proof::{Proof, residue_class};
pub use values::{Generator, I, Memo, PI, Tower, Val};
