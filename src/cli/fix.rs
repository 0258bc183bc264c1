//! `identic fix`

use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;

use similar::TextDiff;

use super::batch::{self, Meter};
use super::input::{self, Input};
use super::{Exit, complain, limits};
use crate::engine::{Engine, Extras, Priority, Progress, Ticket};
use crate::model::Document;
use crate::report::output::human;
use crate::report::{FileReport, Severity, State, Status, Tally, fix, printable};
use crate::syntax::{Suggestion, apply_edits};

/// Give each failing claim the weakest condition that is proved to be enough
#[derive(clap::Args)]
pub struct Arguments {
    /// Files, folders of .ident files, or - to read standard input and write standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print the changes as a unified diff, and write nothing
    #[arg(long)]
    diff: bool,
    #[command(flatten)]
    limits: limits::Arguments,
}

struct Fixer<'a> {
    engine: &'a Engine,
    meter: Meter,
    tally: Tally,
    diff: bool,
}

pub fn run(arguments: &Arguments) -> io::Result<Exit> {
    let engine = arguments.limits.engine();
    let inputs = input::read_all(&arguments.paths);
    let files = batch::submit(&engine, &inputs, Extras::default());
    let mut fixer = Fixer {
        engine: &engine,
        meter: Meter::new(&files),
        tally: Tally::default(),
        diff: arguments.diff,
    };
    for (input, (mut file, tickets)) in inputs.iter().zip(files) {
        let fixes = fixer.find(&mut file, &tickets)?;
        if file.unreadable.is_none() {
            fixer.apply(input, &file, &fixes)?;
        }
    }
    let tally = fixer.tally;
    drop(fixer);
    writeln!(io::stderr(), "{tally}")?;
    Ok(tally.into())
}

/// A condition of great size could carry a claim past one of the parser's limits.
fn still_parses(file: &FileReport, fixed: &str) -> io::Result<()> {
    if Document::parse(fixed).claims.len() < file.document.claims.len() {
        return Err(io::Error::other(
            "a condition is too large to be read back; see it with --diff",
        ));
    }
    Ok(())
}

impl Fixer<'_> {
    /// The fixes for a file, each with its line. What they leave is reported.
    fn find(
        &mut self,
        file: &mut FileReport,
        tickets: &[Ticket],
    ) -> io::Result<Vec<(usize, Suggestion)>> {
        for error in file.errors() {
            self.tally.count(State::Error);
            self.say(&human::render(file, &error))?;
        }
        let mut searches = Vec::new();
        for (index, ticket) in tickets.iter().enumerate() {
            let progress = self.meter.wait(ticket, file, index);
            let job = fix::job(&Status::new(&file.document.claims[index], &progress), false);
            searches.push(job.map(|job| {
                self.meter.expect_more();
                self.engine.submit(job, Priority::Soon)
            }));
            file.results.push(progress);
        }
        let mut fixes = Vec::new();
        for (index, (status, search)) in file.statuses().zip(&searches).enumerate() {
            let search = search
                .as_ref()
                .map(|ticket| self.meter.wait(ticket, file, index));
            let found = search
                .as_ref()
                .and_then(|search| fix::condition(&file.text, status.claim, search));
            match found {
                Some(found) => fixes.push((file.line(status.claim.spans.statement.start), found)),
                None => self.leave(file, &status, search.as_deref())?,
            }
        }
        Ok(fixes)
    }

    fn leave(
        &mut self,
        file: &FileReport,
        status: &Status,
        search: Option<&Progress>,
    ) -> io::Result<()> {
        self.tally.count(status.state());
        let mut diagnostics = status.detailed_diagnostics();
        diagnostics.retain(|diagnostic| diagnostic.severity != Severity::Hint);
        if let (Some(search), Some(first)) = (search, diagnostics.first_mut()) {
            first.notes.push(match &search.interruption {
                Some(stop) => format!("left alone: no condition was found ({stop})"),
                None => "left alone: no condition was found under which it holds".into(),
            });
        }
        let mut diagnostics = diagnostics.iter();
        diagnostics.try_for_each(|diagnostic| self.say(&human::render(file, diagnostic)))
    }

    fn apply(
        &mut self,
        input: &Input,
        file: &FileReport,
        fixes: &[(usize, Suggestion)],
    ) -> io::Result<()> {
        let edits: Vec<_> = fixes
            .iter()
            .flat_map(|(_, fix)| fix.edits.clone())
            .collect();
        let fixed = apply_edits(&file.text, &edits);
        let path = printable(&file.path);
        if self.diff {
            self.tally.failed += fixes.len();
            let diff = TextDiff::from_lines(&file.text, &fixed);
            let diff = diff.unified_diff().header(&path, &path).to_string();
            return self.meter.print(&mut io::stdout(), &diff);
        }
        match still_parses(file, &fixed).and_then(|()| input.write(&fixed)) {
            Ok(()) => self.tally.fixed += fixes.len(),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Err(error),
            Err(error) => {
                complain(&format!("cannot write {path}: {error}"));
                self.tally.failed += fixes.len();
                self.tally.count(State::Error);
                return Ok(());
            }
        }
        let mut fixes = fixes.iter();
        fixes.try_for_each(|(line, fix)| self.say(&format!("{path}:{line}: {}\n", fix.title)))
    }

    /// Standard output is kept for the diff and the fixed text.
    fn say(&self, text: &str) -> io::Result<()> {
        self.meter.print(&mut anstream::stderr(), text)
    }
}
