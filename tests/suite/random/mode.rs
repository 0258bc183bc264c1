//! What a run asks the program, and who judges the answer.

use std::process::Command;
use std::str::FromStr;
use std::{env, slice};

use serde_json::Value as Json;

use super::claim::Claim;
use super::judge::{self, Evidence, Judgement};
use super::{cuts, generate, prover};
use crate::program::{Run, feed};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Check,
    Prover,
    Trace,
    Cuts,
}

/// A report to be judged, or else the judgement on its absence.
pub type Reply = Result<Json, Judgement>;

impl FromStr for Mode {
    type Err = ();

    fn from_str(name: &str) -> Result<Self, ()> {
        match name {
            "check" => Ok(Self::Check),
            "prover" => Ok(Self::Prover),
            "trace" => Ok(Self::Trace),
            "cuts" => Ok(Self::Cuts),
            _ => Err(()),
        }
    }
}

impl Mode {
    pub fn generate(self, seed: u64) -> Claim {
        match self {
            Self::Cuts => generate::expression(seed),
            Self::Check => generate::claim(seed),
            Self::Prover | Self::Trace => generate::claim(seed).first_step(),
        }
    }

    /// What the program is given.
    pub fn input(self, claim: &Claim) -> String {
        if self != Self::Cuts {
            return claim.to_string();
        }
        let expression = claim.text.strip_suffix(" = 0").unwrap().to_string();
        let statements: Vec<_> = claim.declarations().chain([expression]).collect();
        statements.join("; ")
    }

    /// A reply for each claim.
    pub fn ask(self, claims: &[Claim], seconds: f64) -> Vec<Reply> {
        match self {
            Self::Check => ask_together(&["check", "--format=json", "--audit"], claims, seconds),
            Self::Prover => ask_together(&["prove"], claims, seconds),
            Self::Trace => ask_together(&["prove", "--trace"], claims, seconds),
            Self::Cuts => claims
                .iter()
                .map(|x| ask_cuts(&self.input(x), seconds))
                .collect(),
        }
    }

    pub fn judge(self, claim: &Claim, report: &Json, evidence: &mut Evidence) -> Judgement {
        match self {
            Self::Check => judge::judge(claim, report, evidence),
            Self::Prover | Self::Trace => prover::judge(claim, report, evidence),
            Self::Cuts => cuts::judge(claim, report, evidence),
        }
    }
}

/// A worker's panic shows only in the log if it comes after a counterexample.
fn run_logged(arguments: &[&str], input: &str, seconds: f64) -> Result<Run, Judgement> {
    let own = env!("CARGO_BIN_EXE_identic");
    let mut command = Command::new(env::var_os("RANDOM_PROGRAM").unwrap_or_else(|| own.into()));
    let limits = ["--jobs=1", &format!("--timeout={seconds}")];
    let run = feed(
        command.args(arguments).args(limits).env("IDENTIC_LOG", "1"),
        input,
    );
    if run.stderr.contains("panicked") {
        let words = run.stderr.trim().replace('\n', " ");
        return Err(Judgement::Wrong(format!("the worker crashed: {words}")));
    }
    Ok(run)
}

fn ask_together(command: &[&str], claims: &[Claim], seconds: f64) -> Vec<Reply> {
    let text: String = claims.iter().map(Claim::to_string).collect();
    let json = match run_logged(&[command, &["-"]].concat(), &text, seconds) {
        Ok(run) => run.json(),
        Err(crash) if claims.len() == 1 => return vec![Err(crash)],
        Err(_) => {
            let alone = |claim| ask_together(command, slice::from_ref(claim), seconds);
            return claims.iter().flat_map(alone).collect();
        }
    };
    let file = json.pointer("/files/0").unwrap_or(&json);
    let reply = |claim: &Claim| {
        let mut reports = file["claims"].as_array().into_iter().flatten();
        let report = reports.find(|report| report["name"] == claim.name());
        let missing = || Judgement::Wrong(format!("it was not checked: {}", file["errors"]));
        report.cloned().ok_or_else(missing)
    };
    claims.iter().map(reply).collect()
}

fn ask_cuts(expression: &str, seconds: f64) -> Reply {
    let run = run_logged(&["cuts", "--format=json", expression], "", seconds)?;
    match run.code {
        0 => Ok(run.json()),
        3 => Err(Judgement::unknown(
            run.stderr.trim().trim_start_matches("unknown: "),
        )),
        _ => Err(Judgement::Wrong(format!("{run:?}"))),
    }
}
