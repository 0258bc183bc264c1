//! Questions about values, answered from the signs of polynomials on a cell.

mod continuity;
mod coordinates;
mod cuts;
mod enclosure;
mod polar;
mod signs;

pub(super) use continuity::Continuity;
pub(super) use coordinates::Coordinates;
pub use coordinates::{DEGREE_TOO_HIGH, Limits};
pub(super) use cuts::Cuts;
pub use enclosure::View;
pub(super) use enclosure::precisions;
pub use polar::Reading;
pub(super) use polar::Readings;
pub(super) use signs::{Level, Signs};
