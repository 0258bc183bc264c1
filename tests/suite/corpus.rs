//! The claims in `tests/corpus`, each followed by its expected verdict, and the examples.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value as Json;

use crate::program::{Folder, identic};
use crate::random::{Claim, Evidence, Judgement, Kind, judge};

/// These get a counterexample at once, and their regions late or never.
const OPEN_PITFALLS: [&str; 2] = ["cot_power:", "exp_atanh:"];

/// These are located late or never.
const OPEN_ANTIDERIVATIVES: [&str; 6] = [
    "r_4_5_1_2_410:",
    "r_5_5_1_155:",
    "r_4_2_2_1_1425:",
    "r_5_3_6_706:",
    "r_6_5_3_386:",
    "r_7_4_2_1405:",
];

struct Entry {
    claim: Claim,
    holds: bool,
    region: Option<String>,
}

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn text(file: &str) -> String {
    fs::read_to_string(path(&format!("tests/corpus/{file}.ident"))).unwrap()
}

fn entries(text: &'static str) -> Vec<Entry> {
    let (mut kinds, mut real_values, mut entries) = (Vec::new(), false, Vec::new());
    for line in text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let (keyword, rest) = line.split_once(' ').unwrap();
        let mut declare = |kind| kinds.extend(rest.split(", ").map(|name| (name, kind)));
        match keyword {
            "values" => real_values = rest == "real",
            "complex" => declare(Kind::Complex),
            "real" => declare(Kind::Real),
            "integer" => declare(Kind::Integer),
            _ => {
                let (formula, expected) = rest.split_once("  # ").unwrap();
                entries.push(Entry {
                    claim: Claim::declared(formula, &kinds, real_values),
                    holds: expected == "holds",
                    region: expected.strip_prefix("fails where ").map(Into::into),
                });
            }
        }
    }
    entries
}

fn reports(text: &str) -> Vec<Json> {
    reports_within(text, 300)
}

fn reports_within(text: &str, seconds: u32) -> Vec<Json> {
    let limit = format!("--timeout={seconds}");
    let json = identic(&["check", "--format=json", "--audit", &limit, "-"], text).json();
    assert_eq!(json["files"][0]["errors"], serde_json::json!([]));
    let reports = json["files"][0]["claims"].as_array().unwrap();
    for report in reports {
        let reason = report["reason"].as_str().map(Judgement::unknown);
        assert!(!matches!(reason, Some(Judgement::Wrong(_))), "{report}");
    }
    reports.clone()
}

/// No claim gets a wrong answer, by its expected verdict or by the independent evaluator.
fn judged(text: String, seconds: u32) -> Vec<(Entry, Json, Judgement)> {
    let text = text.leak();
    let (entries, reports) = (entries(text), reports_within(text, seconds));
    assert_eq!(entries.len(), reports.len());
    let judged = entries.into_iter().zip(reports).map(|(entry, report)| {
        let judgement = judge(&entry.claim, &report, &mut Evidence::default());
        if let Judgement::Wrong(fault) = judgement {
            panic!("{fault}: {report}");
        }
        let opposite = if entry.holds { "fails" } else { "holds" };
        assert!(report["verdict"] != opposite, "unexpected: {report}");
        (entry, report, judgement)
    });
    judged.collect()
}

/// Each claim also gets a verdict, and each that fails gets a region.
fn settled(text: String) -> Vec<(Entry, Json)> {
    let settled = judged(text, 300)
        .into_iter()
        .map(|(entry, report, judgement)| {
            let is_settled = matches!(judgement, Judgement::Holds | Judgement::Located);
            assert!(is_settled, "unexpected: {report}");
            (entry, report)
        });
    settled.collect()
}

fn check(file: &str) -> Vec<(Entry, Json)> {
    settled(text(file))
}

#[test]
fn claims_in_the_plane_get_short_regions() {
    let all = [check("plane"), check("nested")];
    let lengths = all.iter().flatten().filter_map(|(entry, report)| {
        Some((
            entry.region.as_ref()?.len(),
            report["fails_where"].as_str()?.len(),
        ))
    });
    let (short, long): (Vec<_>, Vec<_>) =
        lengths.partition(|(written, found)| 2 * found <= 3 * written);
    assert!(
        short.len() > 30 && short.len() >= 9 * long.len(),
        "{long:?}"
    );
}

#[test]
fn claims_in_several_complex_variables() {
    check("space");
}

#[test]
fn periodic_claims() {
    check("periodic");
}

#[test]
fn published_claims() {
    check("published");
}

#[test]
fn inequalities() {
    check("inequalities");
}

#[test]
fn piecewise_claims() {
    check("piecewise");
}

#[test]
fn reported_claims() {
    check("reported");
}

#[test]
fn further_statements() {
    check("statements");
}

/// They have too many variables for the evaluator, so this goes by their labels.
#[test]
fn antiderivatives() {
    let text = text("antiderivatives");
    let lines: Vec<_> = text
        .lines()
        .filter(|line| {
            line.starts_with("r_")
                && !OPEN_ANTIDERIVATIVES
                    .iter()
                    .any(|name| line.starts_with(name))
        })
        .collect();
    let json = identic(
        &["check", "--format=json", "--timeout=300", "-"],
        &lines.join("\n"),
    )
    .json();
    let reports = json["files"][0]["claims"].as_array().unwrap();
    assert_eq!(reports.len(), 334);
    for (line, report) in lines.iter().zip(reports) {
        assert!(
            line.ends_with(report["verdict"].as_str().unwrap()),
            "{report}"
        );
        assert_eq!(
            report["verdict"] == "fails",
            report["fails_where"].is_string(),
            "{report}"
        );
    }
}

#[test]
fn traps() {
    check("traps");
}

#[test]
fn pitfalls() {
    let text = text("pitfalls");
    let is_open = |line: &&str| OPEN_PITFALLS.iter().any(|name| line.starts_with(name));
    let is_claim = |line: &&str| line.contains("  # ");
    let lines = |keep: &dyn Fn(&&str) -> bool| text.lines().filter(keep).collect::<Vec<_>>();
    settled(lines(&|line| !is_open(line)).join("\n"));
    let open = lines(&|line| is_open(line) || !is_claim(line));
    assert_eq!(judged(open.join("\n"), 3).len(), OPEN_PITFALLS.len());
}

#[test]
fn fix_mends_every_claim_that_holds_somewhere() {
    for (file, hopeless) in [
        ("plane", &["nearly", "typo", "constant"][..]),
        ("nested", &[]),
    ] {
        let folder = Folder::with(&[("a.ident", &text(file))]);
        folder.run(&["fix", "--timeout=300", "a.ident"]);
        for report in reports(&folder.read("a.ident")) {
            let excused = hopeless.contains(&report["name"].as_str().unwrap());
            assert!(report["verdict"] == "holds" || excused, "{report}");
        }
    }
}

#[test]
fn fix_mends_addition_formulas_and_real_powers() {
    let claims = "asin(z) + asin(w) = asin(z*sqrt(1 - w^2) + w*sqrt(1 - z^2))
acosh(z) + acosh(w) = acosh(z*w + sqrt(z - 1)*sqrt(z + 1)*sqrt(w - 1)*sqrt(w + 1))
values real
(a^b)^c -> a^(b*c)
";
    let fixed = identic(&["fix", "--timeout=300", "-"], claims).stdout;
    let verdicts: Vec<_> = reports(&fixed)
        .iter()
        .map(|r| r["verdict"].clone())
        .collect();
    assert_eq!(verdicts, ["holds"; 3], "{fixed}");
}

#[test]
fn the_teardrop_gets_its_exact_boundary() {
    let text = text("nested");
    let claim = text
        .lines()
        .find(|line| line.starts_with("teardrop:"))
        .unwrap();
    let cubic = "2*re(z)^3 + 2*re(z)*im(z)^2 + 21*re(z)^2 + 5*im(z)^2 + 72*re(z) > -81";
    let report = reports(claim).remove(0);
    assert_eq!(report["exact"], true);
    let region = report["fails_where"].to_string();
    assert!(
        region.contains(cubic) && region.contains("re(z) < -3"),
        "{region}"
    );
}

#[test]
fn the_examples_pass_and_are_formatted() {
    let examples = path("examples");
    for command in [&["check", "--timeout=300"][..], &["fmt", "--check"]] {
        let run = identic(&[command, &[examples.to_str().unwrap()]].concat(), "");
        assert!(run.code == 0 && !run.stdout.contains("vacuous"), "{run:?}");
    }
}
