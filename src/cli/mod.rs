//! The command line: one file for each command.

mod batch;
mod cad;
mod check;
mod completions;
mod cuts;
mod fix;
mod fmt;
mod input;
mod limits;
mod plot;
mod prove;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::engine::worker;
use crate::report::{Tally, printable};

/// Proves claimed identities, or says exactly where they fail.
#[derive(Parser)]
#[command(name = "identic", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Arguments),
    Fix(fix::Arguments),
    Fmt(fmt::Arguments),
    Cuts(cuts::Arguments),
    Plot(plot::Arguments),
    Cad(cad::Arguments),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted and ignored, since some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    Completions(completions::Arguments),
    #[command(hide = true)]
    Prove(prove::Arguments),
}

/// The exit codes. An `Err` from a command is printed, and ends with `BadInput`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Passed = 0,
    Failed = 1,
    BadInput = 2,
    Unknown = 3,
    /// What a shell reports for SIGPIPE: the run was cut short, so it has not passed.
    ClosedPipe = 141,
}

impl From<Tally> for Exit {
    fn from(tally: Tally) -> Self {
        match tally {
            Tally { errors: 1.., .. } => Self::BadInput,
            Tally { failed: 1.., .. } => Self::Failed,
            Tally { unknown: 1.., .. } => Self::Unknown,
            _ => Self::Passed,
        }
    }
}

fn dispatch(command: Command) -> io::Result<Exit> {
    match command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Fix(arguments) => fix::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Cuts(arguments) => cuts::run(&arguments),
        Command::Plot(arguments) => plot::run(&arguments),
        Command::Cad(arguments) => cad::run(&arguments),
        Command::Lsp { .. } => Ok(if crate::lsp::serve()? {
            Exit::Passed
        } else {
            Exit::Failed
        }),
        Command::Prove(arguments) => prove::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
    }
}

/// The memory limit, if this process was started as a worker.
fn worker_megabytes() -> Option<u64> {
    let mut arguments = std::env::args_os().skip(1);
    arguments.next().filter(|first| first == worker::ARGUMENT)?;
    arguments.next()?.to_str()?.parse().ok()
}

/// The whole `identic` program, with the arguments of this process.
pub fn run() -> ExitCode {
    let result = match worker_megabytes() {
        Some(megabytes) => worker::serve(megabytes).map(|()| Exit::Passed),
        None => dispatch(Cli::parse().command),
    };
    let exit = match result {
        Ok(exit) => exit,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Exit::ClosedPipe,
        Err(error) => {
            complain(&error.to_string());
            Exit::BadInput
        }
    };
    ExitCode::from(exit as u8)
}

/// Prints an error that has no place in a file.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "error: {}", printable(message));
}
