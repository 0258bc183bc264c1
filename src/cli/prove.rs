//! `identic prove`, which is for testing the prover.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::{Exit, input, limits};
use crate::engine::{Job, Priority};
use crate::model::{Document, LocatedClaim};

/// Print as JSON what each model of the prover says on its own, with no search for counterexamples
#[derive(clap::Args)]
pub struct Arguments {
    /// A file, or - for standard input
    path: PathBuf,
    /// Add the cells of each model, with all that is concluded on them
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    limits: limits::Arguments,
}

pub fn run(arguments: &Arguments) -> io::Result<Exit> {
    let (engine, traced) = (arguments.limits.engine(), arguments.trace);
    let (mut claims, mut errors) = (Vec::new(), Vec::new());
    for input in input::read_all(std::slice::from_ref(&arguments.path)) {
        let document = Document::parse(input.source.map_err(io::Error::other)?.text());
        let submit = |located: &LocatedClaim| {
            engine.submit(
                Job::Prove {
                    claim: located.claim.clone().into(),
                    traced,
                },
                Priority::Background,
            )
        };
        let tickets: Vec<_> = document.claims.iter().map(submit).collect();
        claims.extend(
            document
                .claims
                .iter()
                .zip(tickets)
                .map(|(located, ticket)| {
                    let progress = ticket.wait();
                    let reason = progress.interruption.as_ref().map(ToString::to_string);
                    json!({"name": located.name, "reason": reason, "models": progress.models()})
                }),
        );
        errors.extend(document.errors.into_iter().map(|error| error.message));
    }
    writeln!(
        io::stdout(),
        "{}",
        json!({"errors": errors, "claims": claims})
    )?;
    Ok(if errors.is_empty() {
        Exit::Passed
    } else {
        Exit::BadInput
    })
}
