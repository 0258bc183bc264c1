//! Verifies many files at once, with a progress bar once that takes long.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::input::Input;
use crate::engine::{Engine, Extras, Priority, Progress, Ticket};
use crate::report::{FileReport, printable};
use crate::syntax::Source;

/// How long a run goes without a bar, and how often the bar's clock moves.
const BEAT: Duration = Duration::from_millis(300);

/// Parses each input and queues its claims.
pub fn submit(engine: &Engine, inputs: &[Input], extras: Extras) -> Vec<(FileReport, Vec<Ticket>)> {
    let submit = |input: &Input| {
        let file = FileReport::new(input.name(), input.source.as_ref().map(Source::text));
        let tickets = file
            .document
            .claims
            .iter()
            .map(|located| engine.check(located, extras, Priority::Background));
        let tickets = tickets.collect();
        (file, tickets)
    };
    inputs.iter().map(submit).collect()
}

/// Counts jobs as they are awaited. It draws on standard error, if that is a terminal.
pub struct Meter {
    start: Instant,
    done: u64,
    total: u64,
    bar: Option<ProgressBar>,
}

impl Meter {
    pub fn new(files: &[(FileReport, Vec<Ticket>)]) -> Self {
        Self {
            start: Instant::now(),
            done: 0,
            total: files.iter().map(|(_, tickets)| tickets.len() as u64).sum(),
            bar: None,
        }
    }

    pub fn expect_more(&mut self) {
        self.total += 1;
    }

    /// Waits for a job on the claim with this index.
    pub fn wait(&mut self, ticket: &Ticket, file: &FileReport, index: usize) -> Arc<Progress> {
        loop {
            if self.start.elapsed() >= BEAT {
                let line = file.line(file.document.claims[index].spans.statement.start);
                let bar = self
                    .bar
                    .get_or_insert_with(|| new_bar(self.start.elapsed()));
                bar.update(|state| {
                    state.set_len(self.total);
                    state.set_pos(self.done);
                });
                bar.set_message(format!("{}:{line}", printable(&file.path)));
            }
            let progress = ticket.wait_for(BEAT);
            if progress.done {
                self.done += 1;
                return progress;
            }
        }
    }

    /// Writes `text` above the bar.
    pub fn print(&self, out: &mut impl Write, text: &str) -> io::Result<()> {
        let mut write = || out.write_all(text.as_bytes());
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

fn new_bar(elapsed: Duration) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr())
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_elapsed(elapsed)
}
