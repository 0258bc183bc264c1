//! Random claims, with every report held against an evaluator that shares no code with the product.
//!
//! A long run prints its findings as `.ident` text:
//!
//! ```sh
//! RANDOM_COUNT=10000 cargo test --release --test suite random::long -- --ignored --nocapture
//! ```
//!
//! | variable | meaning | default |
//! | --- | --- | --- |
//! | `RANDOM_MODE` | what is tested; see below | `check` |
//! | `RANDOM_COUNT` | how many seeds | 10000 |
//! | `RANDOM_SEED` | the first seed; each claim has its own, which is in its name | 0 |
//! | `RANDOM_RARE` | 1 skips the seeds that make no use of rare pieces | 0 |
//! | `RANDOM_WITH` | skips the claims that lack this text, such as `rootof` | none |
//! | `RANDOM_PROGRAM` | the path of another build to test | this one |
//! | `RANDOM_THREADS` | how many batches run at once | one for each core |
//! | `RANDOM_TIMEOUT` | seconds for each claim | 2 |
//! | `RANDOM_UNKNOWN` | 1 lists the claims that are unknown or have only a witness | 0 |
//! | `RANDOM_SLOW` | lists the claims that `check` takes more milliseconds for than this | none |
//!
//! | mode | what is judged |
//! | --- | --- |
//! | `check` | verdicts, counterexamples, regions and differences, from `check --audit` |
//! | `prover` | each model's proofs and findings of vacuity, with no search for counterexamples |
//! | `trace` | those, and every lemma and answered question in them, at points of its cell |
//! | `cuts` | the cuts of expressions, and the sides that they adhere to |

mod claim;
mod cuts;
mod edges;
mod evaluate;
mod formula;
mod generate;
mod judge;
mod memo;
mod mode;
mod number;
mod oracle_tests;
mod points;
mod prover;
mod roots;
mod run;
mod shapes;
mod slope;
mod space;
mod tally;
mod trace;

use std::str::FromStr;
use std::{env, thread};

pub use claim::{Claim, Kind};
pub use judge::{Evidence, Judgement, judge};
use mode::Mode;
use run::{Plan, run};
use tally::Tally;

fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Runs the first seeds, and requires that no answer be wrong.
fn short_run(mode: Mode, count: u64) -> Tally {
    let tally = run(&Plan {
        mode,
        threads: cores(),
        seeds: (0..count).collect(),
        seconds: 2.0,
        list_unknown: mode == Mode::Check,
        slow: f64::INFINITY,
    });
    println!("{tally}");
    assert_eq!(tally.wrong, 0);
    assert!(tally.evidence.points > 10 * tally.evidence.refused_points);
    tally
}

#[test]
fn random_claims_get_right_answers() {
    let tally = short_run(Mode::Check, 100);
    let settled = tally.of(&[Judgement::Holds, Judgement::Located]);
    assert!(settled + tally.of(&[Judgement::WitnessOnly]) >= 92);
    assert!(settled >= 80);
    assert!(tally.evidence.audited > 2 * tally.evidence.unaudited);
}

#[test]
fn each_model_alone_proves_only_what_is_true() {
    let tally = short_run(Mode::Prover, 100);
    assert!(tally.of(&[Judgement::Holds, Judgement::Vacuous]) >= 30);
}

#[test]
fn the_facts_of_random_proofs_are_true() {
    let tally = short_run(Mode::Trace, 30);
    assert!(tally.evidence.traces >= 10 && tally.evidence.facts >= 1000);
}

#[test]
fn random_expressions_get_right_cuts() {
    let tally = short_run(Mode::Cuts, 50);
    assert!(tally.of(&[Judgement::ExactCuts, Judgement::CoveredCuts]) >= 45);
    assert!(tally.of(&[Judgement::ExactCuts]) >= 25);
}

fn setting<T: FromStr>(name: &str, default: T) -> T {
    let parse = |text: String| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} cannot be `{text}`"))
    };
    env::var(name).map_or(default, parse)
}

#[test]
#[ignore = "takes many minutes"]
fn long_run() {
    let first = setting("RANDOM_SEED", 0);
    let mode = setting("RANDOM_MODE", Mode::Check);
    let (only_rare, part) = (
        setting("RANDOM_RARE", 0) != 0,
        setting("RANDOM_WITH", String::new()),
    );
    let seeds = (first..first + setting("RANDOM_COUNT", 10_000))
        .filter(|&seed| !only_rare || generate::is_rare(seed))
        .filter(|&seed| mode.input(&mode.generate(seed)).contains(&part));
    let tally = run(&Plan {
        mode,
        threads: setting("RANDOM_THREADS", cores()),
        seeds: seeds.collect(),
        seconds: setting("RANDOM_TIMEOUT", 2.0),
        list_unknown: setting("RANDOM_UNKNOWN", 0) != 0,
        slow: setting("RANDOM_SLOW", f64::INFINITY),
    });
    println!("{tally}");
    assert_eq!(tally.wrong, 0);
}
