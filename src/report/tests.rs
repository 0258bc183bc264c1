//! Wording, on verdicts that are built by hand.

use std::sync::Arc;
use std::time::Duration;

use super::output::{github, human, json};
use super::*;
use crate::engine::{Answer, Interruption, Progress};
use crate::model::*;
use crate::syntax::apply_edits;

pub fn expr(text: &str) -> Expr {
    parse_expression(text, Kind::Complex).unwrap().1
}

pub fn condition(text: &str) -> Condition {
    parse_condition(text, Kind::Complex).unwrap().1
}

/// A failure at `z = -1`, with a condition and a difference for each region.
fn failure(fails_where: &str, regions: &[(&str, &str)]) -> Failure {
    let witness = vec![("z".into(), expr("-1"))];
    let regions = regions.iter().map(|(region, difference)| Region {
        condition: condition(region),
        difference: (!difference.is_empty()).then(|| expr(difference)),
        witness: witness.clone(),
    });
    Failure {
        fails_where: (!fails_where.is_empty()).then(|| condition(fails_where)),
        exact: true,
        regions: regions.collect(),
        kind: None,
        about: None,
        causes: Vec::new(),
        witness,
    }
}

fn fails(failure: Failure) -> Outcome {
    Verdict::Fails(Box::new(failure)).into()
}

fn checked(text: &str, outcome: Outcome) -> FileReport {
    let mut file = FileReport::new("a,b.ident".into(), Ok(text));
    assert_eq!(file.document.errors, []);
    file.results.push(Arc::new(Progress {
        answer: Some(Answer::Outcome(outcome)),
        done: true,
        ..Progress::default()
    }));
    file
}

fn status(file: &FileReport) -> Status<'_> {
    file.statuses().next().unwrap()
}

fn message(fails_where: &str, regions: &[(&str, &str)]) -> String {
    status(&checked("z = 0", fails(failure(fails_where, regions)))).message()
}

fn hover(file: &FileReport) -> String {
    let mut page = Page::new(true);
    hover::claim(&mut page, &status(file));
    page.finish()
}

fn square() -> FileReport {
    let regions = [
        ("re(z) < 0 and im(z) >= 0", "-2*pi*i"),
        ("re(z) <= 0 and im(z) < 0", "2*pi*i"),
    ];
    let failure = Failure {
        kind: Some(FailureKind::Branch),
        causes: vec![expr("log(z^2)")],
        ..failure("re(z) < 0 or (re(z) = 0 and im(z) < 0)", &regions)
    };
    checked("# π\rt: log(z²) = 2 log(z)\r# end", fails(failure))
}

#[test]
fn a_failure_in_a_terminal() {
    let file = square();
    let text = human::render(&file, &status(&file).detailed_diagnostics()[0]);
    let expected = "\
error[fails]: fails where re(z) < 0 or (re(z) = 0 and im(z) < 0): the sides differ by ±2*pi*i, for example at z = -1
 --> a,b.ident:2:4
  |
2 | t: log(z²) = 2 log(z)
  |    -------^^^^^^^^^^^
  |    |
  |    caused by the branch cut of log(z^2)
  |
  = note: left - right = -2*pi*i where re(z) < 0 and im(z) >= 0
  = note: left - right = 2*pi*i where re(z) <= 0 and im(z) < 0
  = note: true for the multi-valued functions; only the branch is off

";
    assert_eq!(anstream::adapter::strip_str(&text).to_string(), expected);
}

#[test]
fn a_failure_in_a_hover() {
    let expected = "\
`t` **fails** where `re(z) < 0 or (re(z) = 0 and im(z) < 0)`

- where `re(z) < 0 and im(z) >= 0`: left - right = `-2*pi*i`, for example at `z = -1`
- where `re(z) <= 0 and im(z) < 0`: left - right = `2*pi*i`, for example at `z = -1`

True for the multi-valued functions; only the branch is off.";
    assert_eq!(hover(&square()), expected);
}

#[test]
fn a_failure_in_json() {
    let report = serde_json::to_value(json::Report::new(&square())).unwrap();
    let expected = serde_json::json!({"errors": [], "claims": [{
        "name": "t", "line": 2, "verdict": "fails", "witness": {"z": "-1"},
        "fails_where": "re(z) < 0 or (re(z) = 0 and im(z) < 0)", "exact": true,
        "regions": [
            {"where": "re(z) < 0 and im(z) >= 0", "difference": "-2*pi*i", "witness": {"z": "-1"}},
            {"where": "re(z) <= 0 and im(z) < 0", "difference": "2*pi*i", "witness": {"z": "-1"}}],
        "reason": null, "stats": {"cells": 0, "millis": 0.0}}]});
    assert_eq!(report, expected);
}

#[test]
fn an_annotation_cannot_start_another() {
    let reason = "100%\n::error::x".into();
    let file = checked("z = 0", Verdict::Unknown { reason }.into());
    assert_eq!(
        github::render(&file, &status(&file).diagnostics()[0]),
        "::warning title=identic (unknown),file=a%2Cb.ident,line=1,endLine=1,col=1,endColumn=5\
         ::not decided: 100%25%0A::error::x\n"
    );
}

#[test]
fn differences_are_listed_briefly() {
    let long = "z^3 + 1234567890123456789012345678901234567890*z^2 + 1234567890123456789012345678901234567890";
    for (differences, expected) in [
        (&["pi", "pi"][..], "the sides differ by pi"),
        (&["-pi", "pi", "-pi"], "the sides differ by ±pi"),
        (&["z - pi", "pi - z"], "the sides differ by ±(z - pi)"),
        (
            &["z - pi", "-z - pi"],
            "the sides differ by z - pi or -z - pi",
        ),
        (&["2", "-4", "-2", "z"], "the sides differ by ±2, -4 or z"),
        (&["(-z)^2", "-z^2"], "the sides differ by (-z)^2 or -z^2"),
        (&[""], "the right side is undefined"),
        (
            &["1", ""],
            "the sides differ by 1, or the right side is undefined",
        ),
        (&[long], "the sides differ"),
    ] {
        let regions: Vec<_> = differences.iter().map(|d| ("z < 0", *d)).collect();
        let expected = format!("fails where z < 0: {expected}, for example at z = -1");
        assert_eq!(message("z < 0", &regions), expected);
    }
}

#[test]
fn special_regions_have_their_own_words() {
    assert_eq!(message("", &[]), "fails at z = -1");
    assert_eq!(
        message("z = -1", &[("z = -1", "2")]),
        "fails at z = -1 only: the sides differ by 2"
    );
    assert_eq!(
        message("true", &[("true", "1")]),
        "fails everywhere: the sides differ by 1, for example at z = -1"
    );
}

#[test]
fn a_difference_that_restates_the_claim_is_left_out() {
    let file = checked(
        "cbrt(z^3) = z",
        fails(failure("z < 0", &[("z < 0", "cbrt(z^3) - z")])),
    );
    assert_eq!(
        status(&file).message(),
        "fails where z < 0: the sides differ, for example at z = -1"
    );
}

#[test]
fn a_long_region_is_summarised_and_whole_elsewhere() {
    let long = format!("abs(z) > {}", "9".repeat(150));
    for (region, summary) in [
        (
            format!("z < 0 or {long}"),
            "where z < 0, and in 1 more part",
        ),
        (
            format!("{long} and z < 0"),
            "in part of the region where z < 0",
        ),
        (
            format!("{long} or {long}"),
            "in a region of 2 parts, too long for this message",
        ),
        (long.clone(), "in a region too long for this message"),
    ] {
        let file = checked("z = 0", fails(failure(&region, &[])));
        let diagnostic = &status(&file).detailed_diagnostics()[0];
        assert_eq!(
            diagnostic.message,
            format!("fails {summary}, for example at z = -1")
        );
        assert_eq!(diagnostic.details, [format!("the whole region: {region}")]);
        assert_eq!(hover(&file), format!("**fails** where `{region}`"));
    }
}

#[test]
fn a_counterexample_says_why_it_has_no_region() {
    let mut file = checked("z = 0", fails(failure("", &[])));
    Arc::make_mut(&mut file.results[0]).interruption =
        Some(Interruption::Time(Duration::from_secs(30)));
    assert_eq!(
        status(&file).notes(),
        ["the whole region was not found: timed out after 30 s"]
    );
}

#[test]
fn refute_turns_the_verdict_round() {
    let refuted = checked("refute z = 0", fails(failure("z != 0", &[])));
    assert_eq!(status(&refuted).state(), State::Refuted);
    assert_eq!(status(&refuted).diagnostics(), []);
    assert_eq!(fix::job(&status(&refuted), true), None);
    let holds = checked("refute z = z", Verdict::Holds.into());
    assert_eq!(status(&holds).state(), State::Fails);
    assert_eq!(
        status(&holds).diagnostics()[0].message,
        "holds, but is marked `refute`"
    );
}

#[test]
fn hints_and_vacuity() {
    let outcome = Outcome {
        vacuous: true,
        only_left: Some(Condition::FALSE),
        only_right: Some(condition("z = 0")),
        ..Verdict::Holds.into()
    };
    let file = checked("z/z = 1", outcome);
    let found = status(&file).diagnostics().into_iter();
    let found: Vec<_> = found
        .map(|d| (d.severity, &file.text[d.span.range()], d.message))
        .collect();
    let expected = [
        (
            Severity::Warning,
            "z/z = 1",
            "vacuous: the two sides are nowhere both defined".into(),
        ),
        (
            Severity::Hint,
            "z/z",
            "only the right side is defined where z = 0".into(),
        ),
    ];
    assert_eq!(found, expected);
}

#[test]
fn fixes_keep_brackets_and_comments() {
    let fixed = |text: &str, correction| {
        let claim = &Document::parse(text).claims[0];
        fix::correct(text, claim, &correction).map(|fix| apply_edits(text, &fix.edits))
    };
    assert_eq!(
        fixed(
            "z = 1 where z < 0 or z > 0  # c",
            Correction::Weakest(condition("z = 1 or z = 2"))
        )
        .unwrap(),
        "z = 1 where (z < 0 or z > 0) and (z = 1 or z = 2)  # c"
    );
    assert_eq!(
        fixed(
            "z = 1 + # c\n  z",
            Correction::MultiplyRight(expr("csgn(z)"))
        )
        .unwrap(),
        "z = (1 + # c\n  z)*csgn(z)"
    );
    assert_eq!(
        fixed("z = 1 + # c\n  z", Correction::ReplaceRight(expr("z"))),
        None
    );
}

#[test]
fn a_hover_is_about_what_is_under_the_cursor() {
    let text = "let f(t) = log(sqrt(t))\nn: log(z^2 + z^w) = f(z) + sin(w)";
    let claim = &Document::parse(text).claims[0];
    for (at, call, whole) in [
        ("n:", None, true),
        ("og(z", Some("log(z^2 + z^w)"), false),
        ("^2", Some("log(z^2 + z^w)"), true),
        ("^w", Some("z^w"), false),
        ("f(z", Some("log(sqrt(z))"), false),
        ("sin", Some("sin(w)"), false),
    ] {
        let target = hover::target(text, claim, text.find(at).unwrap());
        let found = target.call.map(|(_, call)| call.to_string());
        assert_eq!((found.as_deref(), target.claim), (call, whole), "at {at}");
    }
}
