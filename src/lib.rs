//! Proves claimed identities, or says exactly where they fail.
//!
//! The input is the text of an `.ident` file, and the [`Report`] has what
//! `identic check --format json` prints.
//!
//! ```
//! use identic::Verdict;
//!
//! let report = identic::check("log(1/z) = -log(z)\nsqrt(z^2) = z where re(z) > 0");
//! assert_eq!(report.claims[0].verdict, Verdict::Fails);
//! assert_eq!(report.claims[0].fails_where.as_deref(), Some("z < 0"));
//! assert_eq!(report.claims[1].verdict, Verdict::Holds);
//! assert!(!report.passed());
//! ```

#![warn(missing_docs)]

mod algebra;
mod api;
mod cad;
mod cli;
mod engine;
mod lsp;
mod model;
mod polynomial;
mod report;
mod syntax;
mod verify;

pub use api::{check, check_isolated};
#[doc(hidden)]
pub use cli::run;
pub use report::output::json::{Claim, Error, Region, Report, Verdict};
