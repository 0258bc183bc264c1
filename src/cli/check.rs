//! `identic check`

use std::collections::VecDeque;
use std::io::{self, Write};
use std::path::PathBuf;

use super::batch::{self, Meter};
use super::{Exit, input, limits};
use crate::engine::Extras;
use crate::report::output::{github, human, json};
use crate::report::{Diagnostic, FileReport, Status, Tally};

/// Prove each claim, or say where it fails
#[derive(clap::Args)]
#[command(after_help = "Exit codes: 0 all passed, 1 a claim failed, \
    2 unreadable input or bad usage, 3 nothing failed but something is unknown.")]
pub struct Arguments {
    /// Files, folders of .ident files, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Also prove each region again, from its printed text
    #[arg(long)]
    audit: bool,
    #[command(flatten)]
    limits: limits::Arguments,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Source excerpts with underlines
    Human,
    /// Every claim with its verdict, for programs
    Json,
    /// Annotations for GitHub Actions
    Github,
}

impl Format {
    /// JSON is printed whole at the end, and the others as results arrive.
    fn print(
        self,
        meter: &Meter,
        file: &FileReport,
        diagnostics: impl IntoIterator<Item = Diagnostic>,
    ) -> io::Result<()> {
        let render = match self {
            Self::Human => human::render,
            Self::Github => github::render,
            Self::Json => return Ok(()),
        };
        let mut diagnostics = diagnostics.into_iter();
        diagnostics
            .try_for_each(|found| meter.print(&mut anstream::stdout(), &render(file, &found)))
    }
}

pub fn run(arguments: &Arguments) -> io::Result<Exit> {
    let format = arguments.format;
    let engine = arguments.limits.engine();
    let inputs = input::read_all(&arguments.paths);
    let extras = Extras {
        hints: format != Format::Json,
        audit: arguments.audit,
    };
    let mut files = batch::submit(&engine, &inputs, extras);
    let mut meter = Meter::new(&files);
    let mut tally = Tally::default();
    for (file, tickets) in &mut files {
        let mut errors: VecDeque<_> = file.errors().collect();
        tally.errors += errors.len();
        for (index, ticket) in tickets.iter().enumerate() {
            let claim = &file.document.claims[index];
            let is_above = |error: &mut Diagnostic| error.span < claim.spans.statement;
            let above = std::iter::from_fn(|| errors.pop_front_if(is_above));
            format.print(&meter, file, above)?;
            let progress = meter.wait(ticket, file, index);
            let status = Status::new(claim, &progress);
            tally.count(status.state());
            format.print(&meter, file, status.detailed_diagnostics())?;
            file.results.push(progress);
        }
        format.print(&meter, file, errors)?;
    }
    drop(meter);
    let ending = match format {
        Format::Json => json::render(files.iter().map(|(file, _)| file))?,
        Format::Human | Format::Github => format!("{tally}\n"),
    };
    io::stdout().write_all(ending.as_bytes())?;
    // The workers end with this process, sooner than it could stop them one by one.
    std::mem::forget((files, engine));
    Ok(tally.into())
}
