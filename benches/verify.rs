//! The time and memory that the verifier takes on the corpus, and how they grow with a claim.

mod support;

use std::env;
use std::fs;
use std::process::Command;
use std::time::Instant;

use serde_json::Value as Json;
use support::{corpus, corpus_claim, median};

/// Checks a text in a fresh process of this program, and gives a table row for its one claim.
fn alone(text: &str) -> String {
    let run = Command::new(env::current_exe().unwrap())
        .args(["--alone", text])
        .output();
    String::from_utf8(run.unwrap().stdout).unwrap()
}

fn measure_here(text: &str) {
    let start = Instant::now();
    let report = identic::check(text);
    let millis = start.elapsed().as_secs_f64() * 1e3;
    let claim = &report.claims[0];
    assert!(claim.verdict == identic::Verdict::Holds || claim.fails_where.is_some());
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()
    });
    print!("{millis:.0} | {:.0}", peak.unwrap_or(f64::NAN) / 1024.0);
}

/// The claims' reports, and the seconds that the command took on all cores.
fn whole_file(file: &str) -> (Vec<Json>, f64) {
    let path = tempfile::NamedTempFile::new().unwrap();
    fs::write(&path, corpus(file)).unwrap();
    let start = Instant::now();
    let run = Command::new(env!("CARGO_BIN_EXE_identic"))
        .args(["check", "--format=json", "--timeout=5"])
        .arg(path.path())
        .output();
    let seconds = start.elapsed().as_secs_f64();
    let json: Json = serde_json::from_slice(&run.unwrap().stdout).unwrap();
    (
        json["files"][0]["claims"].as_array().unwrap().clone(),
        seconds,
    )
}

fn product_law(factors: impl IntoIterator<Item = String>) -> String {
    let (factors, logs): (Vec<_>, Vec<_>) = factors
        .into_iter()
        .map(|f| (format!("({f})"), format!("log({f})")))
        .unzip();
    format!("log({}) = {}", factors.join("*"), logs.join(" + "))
}

fn main() {
    if let [_, flag, text] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--alone"
    {
        return measure_here(text);
    }
    println!(
        "| file | claims | decided | with a proof or region | median, ms | slowest, ms | whole file, s |"
    );
    println!("| --- | --: | --: | --: | --: | --: | --: |");
    for file in [
        "plane",
        "nested",
        "space",
        "periodic",
        "published",
        "pitfalls",
        "antiderivatives",
        "inequalities",
        "piecewise",
        "reported",
    ] {
        let (claims, seconds) = whole_file(file);
        let count = |test: fn(&Json) -> bool| claims.iter().filter(|claim| test(claim)).count();
        let decided = count(|claim| claim["verdict"] != "unknown");
        let located = count(|claim| {
            claim["verdict"] == "holds"
                || claim["fails_where"].is_string()
                || claim["about"].is_string()
        });
        let times: Vec<_> = claims
            .iter()
            .filter_map(|claim| claim["stats"]["millis"].as_f64())
            .collect();
        let slowest = times.iter().copied().fold(0.0, f64::max);
        println!(
            "| {file} | {} | {decided} | {located} | {:.1} | {slowest:.0} | {seconds:.2} |",
            claims.len(),
            median(times)
        );
    }

    println!("\n| claim | ms | peak MB |\n| --- | --: | --: |");
    for name in ["teardrop", "t23", "t24", "t28"] {
        println!("| {name} | {} |", alone(&corpus_claim(name)));
    }
    let row = |what: String, text: String| println!("| {what} | {} |", alone(&text));
    for degree in [2, 4, 8, 16] {
        row(
            format!("product law, two factors of degree {degree}"),
            product_law([
                format!("z^{degree} + z + 1"),
                format!("z^{degree} - 2*z + i"),
            ]),
        );
    }
    for degree in [2, 4, 6, 8] {
        let g = format!("(z^{degree} + z + i)");
        row(
            format!("cut of degree {degree} across a disc"),
            format!("log(1/{g}) = -log({g}) where abs(z - 3) < 1/2"),
        );
    }
    for count in [2, 3, 4, 5] {
        row(
            format!("product law, {count} factors in one variable"),
            product_law((1..=count).map(|k| format!("z - {k}*i"))),
        );
    }
    for count in [2, 3, 4, 5, 6] {
        row(
            format!("product law, {count} complex variables"),
            product_law((1..=count).map(|k| format!("z{k}"))),
        );
    }
}
