//! Feeds batches of claims to the real program, and prints those that deserve a look.

use std::sync::Mutex;
use std::thread;
use std::time::Instant;

use serde_json::Value as Json;

use super::claim::Claim;
use super::judge::{Evidence, Judgement};
use super::mode::Mode;
use super::tally::Tally;

const BATCH: usize = 25;

pub struct Plan {
    pub mode: Mode,
    pub threads: usize,
    pub seeds: Vec<u64>,
    /// The time limit for each claim.
    pub seconds: f64,
    /// Whether to print the claims that are unknown or have only a witness.
    pub list_unknown: bool,
    /// Claims that take more milliseconds than this are printed.
    pub slow: f64,
}

pub fn run(plan: &Plan) -> Tally {
    let batches = Mutex::new(plan.seeds.chunks(BATCH));
    let tally = Mutex::new(Tally::default());
    let work = || {
        loop {
            let Some(batch) = batches.lock().unwrap().next() else {
                return;
            };
            let claims: Vec<_> = batch.iter().map(|&seed| plan.mode.generate(seed)).collect();
            run_batch(plan, &claims, &tally);
        }
    };
    thread::scope(|scope| {
        for _ in 0..plan.threads {
            scope.spawn(work);
        }
    });
    tally.into_inner().unwrap()
}

fn run_batch(plan: &Plan, claims: &[Claim], tally: &Mutex<Tally>) {
    let start = Instant::now();
    let replies = plan.mode.ask(claims, plan.seconds);
    tally.lock().unwrap().running += start.elapsed();
    for (claim, reply) in claims.iter().zip(replies) {
        let (start, mut evidence) = (Instant::now(), Evidence::default());
        let (judgement, report) = match reply {
            Ok(report) => (plan.mode.judge(claim, &report, &mut evidence), report),
            Err(judgement) => (judgement, Json::Null),
        };
        if let Some(remark) = remark(plan, &judgement, &report) {
            println!(
                "# seed {}, {remark}\n{}",
                claim.seed,
                plan.mode.input(claim)
            );
        }
        tally
            .lock()
            .unwrap()
            .count(judgement, &evidence, start.elapsed());
    }
}

fn remark(plan: &Plan, judgement: &Judgement, report: &Json) -> Option<String> {
    let millis = report["stats"]["millis"].as_f64().unwrap_or(0.0);
    match judgement {
        // A trace is too long to read, and the fault quotes its fact.
        Judgement::Wrong(fault) if plan.mode == Mode::Trace => Some(format!("WRONG: {fault}")),
        Judgement::Wrong(fault) => Some(format!("WRONG: {fault}\n# {report}")),
        Judgement::Unknown(reason) if plan.list_unknown => Some(format!("UNKNOWN: {reason}")),
        Judgement::WitnessOnly if plan.list_unknown => {
            Some(format!("WITNESS ONLY: {millis:.0} ms"))
        }
        _ => (millis > plan.slow).then(|| format!("SLOW: {millis:.0} ms")),
    }
}
