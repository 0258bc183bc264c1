//! The worker's side: jobs come in on standard input and replies go out, a line of JSON each.

use std::io::{self, BufRead, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{process, thread};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Answer, Job};
use crate::model::Outcome;
use crate::verify;

/// The first argument of a worker; the second is its memory limit in megabytes.
pub const ARGUMENT: &str = "--worker";

/// The verifier recurses. Pages that it does not reach cost nothing.
pub const STACK: usize = 128 << 20;

/// Starts each reply, which sets it apart from whatever native code prints.
pub(super) const MARK: u8 = 0x1e;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Reply {
    pub answer: Answer,
    pub last: bool,
    pub elapsed: Duration,
}

/// Reads JSON of any depth: the parser has bounded it already.
pub(super) fn decode<T: DeserializeOwned>(line: &[u8]) -> serde_json::Result<T> {
    let mut json = serde_json::Deserializer::from_slice(line);
    json.disable_recursion_limit();
    T::deserialize(&mut json)
}

/// Does jobs until standard input closes, which it also does when the parent is killed.
pub fn serve(megabytes: u64) -> io::Result<()> {
    limit_memory(megabytes);
    panic::set_hook(Box::new(|panic| eprintln!("{panic}")));
    let (sender, lines) = mpsc::channel::<Vec<u8>>();
    thread::Builder::new().stack_size(STACK).spawn(move || {
        let jobs = AssertUnwindSafe(|| lines.iter().try_for_each(|line| answer(&line)));
        // After a panic the verifier's caches cannot be trusted, so the process ends.
        if let Ok(Err(error)) = panic::catch_unwind(jobs) {
            eprintln!("{error}");
        }
        process::exit(1)
    })?;
    // This thread only reads, so it sees the end of input however busy the verifier is.
    for line in io::stdin().lock().split(b'\n') {
        sender.send(line?).map_err(io::Error::other)?;
    }
    Ok(())
}

fn answer(line: &[u8]) -> io::Result<()> {
    let job = decode(line)?;
    let start = Instant::now();
    let reply = |answer, last| {
        let reply = Reply {
            answer,
            last,
            elapsed: start.elapsed(),
        };
        let mut line = vec![b'\n', MARK];
        serde_json::to_writer(&mut line, &reply)?;
        line.push(b'\n');
        io::stdout().lock().write_all(&line)
    };
    // If a partial answer cannot be written, neither can the last.
    reply(run(&job, &mut |so_far| drop(reply(so_far, false))), true)
}

fn run(job: &Job, so_far: &mut dyn FnMut(Answer)) -> Answer {
    match job {
        Job::Check { claim, extras } if extras.audit => {
            let so_far = &mut |outcome: &Outcome| so_far(Answer::Outcome(outcome.clone()));
            // A region that the time limit keeps from its audit is not confirmed.
            let outcome = verify::check(claim, &mut |outcome| so_far(&outcome.clone().unaudited()));
            Answer::Outcome(verify::audit(claim, outcome, so_far))
        }
        Job::Check { claim, extras } => {
            let check = AssertUnwindSafe(|| {
                verify::check(claim, &mut |outcome| {
                    let answer = Answer::Outcome(outcome.clone());
                    if !extras.hints && !claim.is_integral && answer.is_settled() {
                        // Leaves the verifier between two steps; killing it would cost a process.
                        panic::resume_unwind(Box::new(answer));
                    }
                    so_far(answer);
                })
            });
            match panic::catch_unwind(check).map_err(|payload| payload.downcast()) {
                Ok(outcome) => Answer::Outcome(outcome),
                Err(Ok(settled)) => *settled,
                Err(Err(panic)) => panic::resume_unwind(panic),
            }
        }
        Job::Correct {
            claim,
            failure,
            all,
        } => {
            let mut found = Vec::new();
            verify::corrections(claim, failure, &mut |correction| {
                found.push(correction);
                so_far(Answer::Corrections(found.clone()));
                *all
            });
            Answer::Corrections(found)
        }
        Job::Prove { claim, traced } => {
            let mut found = Vec::new();
            verify::prove_alone(claim, *traced, &mut |model| {
                found.push(model);
                so_far(Answer::Models(found.clone()));
            });
            Answer::Models(found)
        }
        Job::Cuts(scope, expr) => Answer::Cuts(verify::cuts(scope, expr)),
    }
}

#[cfg(unix)]
fn limit_memory(megabytes: u64) {
    use rustix::process::{Resource, getrlimit, setrlimit};

    let bytes = megabytes.saturating_mul(1 << 20);
    for (resource, cap) in [
        (Resource::Data, bytes.saturating_add(STACK as u64)),
        (Resource::Core, 0),
    ] {
        let mut limit = getrlimit(resource);
        limit.current = Some(limit.current.map_or(cap, |current| current.min(cap)));
        // Where the system refuses, the time limit still ends the job.
        let _ = setrlimit(resource, limit);
    }
}

#[cfg(not(unix))]
fn limit_memory(_megabytes: u64) {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Expr, Function, Scope};

    #[test]
    fn a_deep_job_arrives_whole() {
        let round_trip = || {
            let deep = (0..500).fold(Expr::Pi, |inner, _| Expr::call(Function::Sqrt, inner));
            let job = Job::Cuts(Scope::default(), deep);
            decode::<Job>(&serde_json::to_vec(&job).unwrap()).unwrap() == job
        };
        let thread = thread::Builder::new().stack_size(crate::engine::STACK);
        assert!(thread.spawn(round_trip).unwrap().join().unwrap());
    }
}
