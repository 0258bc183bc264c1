//! Symbolic evaluation on a cell.
//!
//! A value is a rational function of generators: the variables, and each root, logarithm,
//! exponential and floor that cannot be written in the earlier ones. Whenever the form of a value
//! depends on the point, a [`Run`] asks the decomposition for a sign, so all it computes is valid on
//! the whole cell. `docs/method.md` has the argument.

mod adherence;
mod algebraic;
mod arithmetic;
mod bindings;
mod comparisons;
mod constants;
mod coordinates;
mod derivative;
mod difference;
mod enclosure;
mod exps;
mod gaussian;
mod indexed;
mod integers;
mod inverses;
mod lemmas;
mod linear;
mod links;
mod logs;
mod polar;
mod print;
mod radicals;
mod relations;
mod run;
mod show;
mod signs;
mod space;
mod squares;
mod steps;
mod strips;
mod tower;

pub use adherence::Premise;
pub use difference::Gap;
pub use print::shortest;
pub use run::{Mode, Run};
pub use tower::{Generator, PI, Tower, Val};
