//! Runs the verifier in worker processes, under limits on time and memory.
//!
//! FLINT cannot be interrupted, and on an error it prints and aborts, so nothing of the verifier
//! runs in the process that talks to the user. Work is asked for by content and lives as long as
//! a [`Ticket`] for it does.

mod job;
mod process;
mod schedule;
mod slot;
pub mod worker;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use job::{Answer, Extras, Interruption, Job, Progress};
pub use schedule::Priority;
use schedule::{Schedule, TaskId};

use crate::model::LocatedClaim;

/// The stack of each thread that walks formulas outside the verifier.
pub const STACK: usize = 16 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    /// For each job, from the moment a worker takes it.
    pub time: Duration,
    /// For each worker.
    pub megabytes: u64,
    /// How many jobs run at once; 0 is one for each core.
    pub jobs: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self {
        time: Duration::from_secs(30),
        megabytes: 2048,
        jobs: 0,
    };

    /// A longer time limit means the same to a user, and could overflow the clock.
    pub const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);

    /// A time limit as the user gives it.
    pub fn time_from(seconds: f64) -> Result<Duration, &'static str> {
        if seconds > 0.0 {
            Ok(Duration::from_secs_f64(
                seconds.min(Self::LONGEST.as_secs_f64()),
            ))
        } else {
            Err("expected a positive number of seconds")
        }
    }

    fn workers(&self) -> usize {
        match self.jobs {
            0 => std::thread::available_parallelism().map_or(1, NonZero::get),
            jobs => jobs,
        }
    }
}

/// What the engine, its tickets and its threads have in common.
struct Shared {
    schedule: Mutex<Schedule>,
    changed: Condvar,
    listener: Box<dyn Fn() + Send + Sync>,
    /// The `identic` program, if it is not the one that is running.
    program: Option<PathBuf>,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Schedule> {
        self.schedule.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the schedule, and starts whatever can start then.
    fn change<T>(self: &Arc<Self>, change: impl FnOnce(&mut Schedule) -> T) -> T {
        let mut schedule = self.lock();
        let result = change(&mut schedule);
        schedule.dispatch(self);
        result
    }

    fn announce(&self) {
        self.changed.notify_all();
        (self.listener)();
    }
}

/// A pool of workers, each started when it is first needed. Dropping it ends them.
pub struct Engine(Arc<Shared>);

impl Engine {
    /// `listener` is called, on any thread, whenever the progress of some job has changed.
    pub fn new(
        limits: Limits,
        program: Option<PathBuf>,
        listener: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Shared {
            schedule: Mutex::new(Schedule::new(limits)),
            changed: Condvar::new(),
            listener: Box::new(listener),
            program,
        }))
    }

    /// Asks for `job`. One that is already queued, running or cached is not done again.
    pub fn submit(&self, job: Job, priority: Priority) -> Ticket {
        Ticket {
            task: self.0.change(|schedule| schedule.hold(job, priority)),
            shared: self.0.clone(),
        }
    }

    /// Asks for the verdict on `claim`.
    pub fn check(&self, claim: &LocatedClaim, extras: Extras, priority: Priority) -> Ticket {
        let claim = Arc::new(claim.assertion());
        self.submit(Job::Check { claim, extras }, priority)
    }

    /// Applies new limits to running jobs too, and repeats those that lower limits cut short.
    pub fn set_limits(&self, limits: Limits) {
        self.0.change(|schedule| schedule.set_limits(limits));
        self.0.announce();
    }

    /// Whether every core has a job.
    pub fn is_busy(&self) -> bool {
        self.0.lock().is_busy()
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        let slots = self.0.lock().close();
        slot::Slot::close_all(slots);
    }
}

/// An interest in a job. When the last one is dropped, an unfinished job is killed.
pub struct Ticket {
    task: TaskId,
    shared: Arc<Shared>,
}

impl Ticket {
    pub fn progress(&self) -> Arc<Progress> {
        self.shared.lock().progress(self.task).clone()
    }

    /// Blocks until the job has ended, or until `patience` has run out.
    pub fn wait_for(&self, patience: Duration) -> Arc<Progress> {
        let (schedule, _) = self
            .shared
            .changed
            .wait_timeout_while(self.shared.lock(), patience, |schedule| {
                !schedule.progress(self.task).done
            })
            .unwrap_or_else(PoisonError::into_inner);
        schedule.progress(self.task).clone()
    }

    /// Blocks until the job has ended, which its time limit ensures.
    pub fn wait(&self) -> Arc<Progress> {
        self.wait_for(Duration::MAX)
    }

    /// Moves a job that is still queued ahead.
    pub fn hurry(&self, priority: Priority) {
        self.shared
            .change(|schedule| schedule.hurry(self.task, priority));
    }

    /// The time limit that [`Self::retry`] would give; `None` unless the job was cut short.
    pub fn retry_time(&self) -> Option<Duration> {
        self.shared.lock().retry_time(self.task)
    }

    /// Runs a job that was cut short again, with more time.
    pub fn retry(&self) {
        self.shared.change(|schedule| schedule.retry(self.task));
        self.shared.announce();
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.shared.change(|schedule| schedule.release(self.task));
    }
}
