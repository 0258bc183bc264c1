//! The functions of the library.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{panic, thread};

use crate::engine::{Answer, Engine, Extras, Limits, Priority, Progress, Ticket, worker};
use crate::report::FileReport;
use crate::{Report, verify};

/// Checks every claim of `text`, one after the other, in this process.
///
/// Nothing limits the time or memory that a hard claim takes, and FLINT aborts the process if it
/// runs out of memory. For text that you do not control, use [`check_isolated`].
pub fn check(text: &str) -> Report {
    report(text, |file| {
        let results = file.document.claims.iter().map(|located| {
            let start = Instant::now();
            let outcome = verify::check(&located.assertion(), &mut |_| {});
            Arc::new(Progress {
                answer: Some(Answer::Outcome(outcome)),
                done: true,
                interruption: None,
                elapsed: start.elapsed(),
            })
        });
        results.collect()
    })
}

/// Checks every claim of `text` as `identic check` does: in worker processes on all cores, each
/// with `timeout` for a claim and 2 GB of memory.
///
/// `program` is the `identic` executable of this same version; a bare name is looked up in
/// `PATH`. A claim whose worker cannot start, crashes or reaches a limit is
/// [`Unknown`](crate::Verdict::Unknown), with that as the reason.
pub fn check_isolated(text: &str, program: &Path, timeout: Duration) -> Report {
    report(text, |file| {
        let limits = Limits {
            time: timeout.min(Limits::LONGEST),
            ..Limits::DEFAULT
        };
        let engine = Engine::new(limits, Some(program.into()), || {});
        let claims = file.document.claims.iter();
        let tickets =
            claims.map(|located| engine.check(located, Extras::default(), Priority::Background));
        tickets
            .collect::<Vec<_>>()
            .iter()
            .map(Ticket::wait)
            .collect()
    })
}

/// Works on a thread of its own, since the caller's stack may be too small for a deep formula.
fn report(text: &str, verify: impl FnOnce(&FileReport) -> Vec<Arc<Progress>> + Send) -> Report {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(worker::STACK);
        let thread = thread.spawn_scoped(scope, || {
            let mut file = FileReport::new(String::new(), Ok(text));
            file.results = verify(&file);
            Report::new(&file)
        });
        let result = thread.expect("the system refused a thread").join();
        result.unwrap_or_else(|panic| panic::resume_unwind(panic))
    })
}
