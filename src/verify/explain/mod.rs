//! Says where a claim fails, by how much and why, and what mends it.
//!
//! Not trusted. Each verdict comes from `verdict`, which checks what is shown, and each correction is
//! proved.

mod alone;
mod assertion;
mod audit;
mod corrections;
mod cuts;
mod decide;
mod diagnosis;
mod differences;
mod guessed;
mod jumps;
mod print;
mod region;
mod sheets;
mod shortcuts;
mod thin;
mod trace;

pub use alone::prove_alone;
pub use assertion::check;
pub use audit::audit;
pub use corrections::corrections;
pub use cuts::cuts;
