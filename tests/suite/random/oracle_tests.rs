//! The judge is shown right reports and planted faults, and the evaluator known values.

use serde_json::{Value as Json, json};

use super::claim::{Claim, Finding};
use super::judge::{Evidence, Judgement, judge};
use super::number::{Arithmetic, Stop};
use super::points::Sampler;
use super::{cuts, formula, generate, prover};

fn judged(claim: &str, report: &Json) -> Judgement {
    let real = claim.strip_prefix("values real: ");
    let claim = Claim::new(1, real.unwrap_or(claim), real.is_some());
    judge(&claim, report, &mut Evidence::default())
}

#[track_caller]
fn assert_caught(claim: &str, report: &Json, fault: &str) {
    match judged(claim, report) {
        Judgement::Wrong(found) if found.contains(fault) => {}
        other => panic!("{claim}: expected `{fault}`, got {other:?} for {report}"),
    }
}

fn one_region(condition: &str, difference: Option<&str>, witness: Json) -> Json {
    let region = json!({"where": condition, "difference": difference, "witness": witness});
    json!({"verdict": "fails", "witness": witness, "fails_where": condition, "exact": true,
        "regions": [region]})
}

#[test]
fn a_false_proof_is_caught_however_thin_the_failure() {
    let holds = json!({"verdict": "holds"});
    for claim in [
        "sqrt(z^2) = z",
        "log(1/z) = -log(z)",
        "log(1/(z^2 + i*z/7 + i/3)) = -log(z^2 + i*z/7 + i/3)",
        "log(1/(z*w + i/7)) = -log(z*w + i/7)",
        "sqrt(z^2) = z where abs(z - 1/7) = 1/3",
        "log(exp(z)) = z where -pi <= im(z) <= pi",
        "sign(x^2 - 2)^2 = 1",
        "acot(-z) = -acot(z)",
        "1 -> (7*x - 3)/(7*x - 3)",
        "(-1)^n = 1",
        "z = z + 1/10^20",
        "values real: x -> sqrt(x)^2",
        "values real: cbrt(x) -> x^(1/3)",
        "x = 0 where sqrt(x*sin(pi/5)) > 7",
        "z = 0 where re(z) < -60 and im(z) > 99",
        "sqrt(z^2) = z where u = 0.3 and w < -20",
        "z = w where z*w = 1 + i/7",
        "log(1/z) = -log(z) where abs(z + 1/7) = 1/3",
        "1 -> (x - log(3))/(x - log(3))",
        "t = t*sign(t + 1000)",
        "1 -> rootof(t - (t/(7*x - 3))^0, t, 1)",
        "rootof(t^3 - 2*t - x, t, 2) = rootof(t^3 - 2*t - x, t, 2)*sign(32 - 27*x^2)",
    ] {
        assert_caught(claim, &holds, "said to hold");
    }
    for claim in [
        "sqrt(z^2) = z where -pi/2 < arg(z) <= pi/2",
        "log(1/(z^2 + i/3)) = -log(z^2 + i/3) where z^2 + i/3 not in (-inf, 0]",
        "log(exp(z)) = z - 2*pi*i*unwind(z)",
        "asin(z) = -i*log(i*z + sqrt(1 - z^2))",
        "atan(z) = (log(1 + i*z) - log(1 - i*z))/(2*i)",
        "acosh(z) = log(z + sqrt(z + 1)*sqrt(z - 1))",
        "z/z -> 1",
        "(-1)^(2*n) = 1",
        "values real: sqrt(x)*sqrt(y) -> sqrt(x*y)",
        "values real: cbrt(x^3) -> x",
        "values real: x = abs(i*x)",
    ] {
        assert_eq!(judged(claim, &holds), Judgement::Holds, "{claim}");
    }
}

#[test]
fn each_fault_in_a_failure_is_caught() {
    let claim = "log(z^2) = 2*log(z)";
    let right = json!({"verdict": "fails", "witness": {"z": "-1"}, "exact": true,
        "fails_where": "re(z) < 0 or (re(z) = 0 and im(z) < 0)",
        "regions": [
            {"where": "re(z) < 0 and im(z) >= 0", "difference": "-2*pi*i", "witness": {"z": "-1"}},
            {"where": "re(z) <= 0 and im(z) < 0", "difference": "2*pi*i", "witness": {"z": "-i"}}]});
    assert_eq!(judged(claim, &right), Judgement::Located);
    #[rustfmt::skip]
    let faults = [
        ("/verdict", json!("true"), "no verdict"),
        ("/witness/z", json!("i"), "no counterexample"),
        ("/witness/z", json!("0"), "no counterexample"),
        ("/witness/z", json!("1/0"), "no value"),
        ("/witness", json!({}), "lacks z"),
        ("/regions/1/witness/z", json!("-1"), "outside its region"),
        ("/fails_where", json!("re(z) < 0"), "fails outside"),
        ("/fails_where", json!("re(z) <= 0"), "inside an exact"),
        ("/fails_where", json!("re(z) < 0 or"), "cannot read"),
        ("/fails_where", json!("re(t) < 0"), "no variable"),
        ("/regions/0/where", json!("re(z) <= 0 and im(z) >= 0"), "reaches outside"),
        ("/regions/1/where", json!("re(z) <= 0 and im(z) <= 0"), "overlap"),
        ("/regions/0/where", json!("z = -1 or re(z) < 0 < im(z)"), "no region has"),
        ("/regions/0/difference", json!("2*pi*i"), "difference is off"),
        ("/regions/0/difference", json!("-2*pi*i*im(z)/im(z)"), "difference is off"),
        ("/regions/0/difference", json!(null), "difference is off"),
    ];
    for (path, planted, fault) in faults {
        let mut report = right.clone();
        *report.pointer_mut(path).unwrap() = planted;
        assert_caught(claim, &report, fault);
    }
}

#[test]
fn an_inexact_region_may_hold_only_on_a_thin_part() {
    let claim = "(x + 1)*abs(x) = (x + 1)*x";
    let mut report = one_region("x < 0", Some("(x + 1)*(abs(x) - x)"), json!({"x": "-2"}));
    assert_caught(claim, &report, "inside an exact");
    report["exact"] = json!(false);
    assert_eq!(judged(claim, &report), Judgement::Located);
    report["fails_where"] = json!("true");
    assert_caught(claim, &report, "open part");
}

#[test]
fn an_inexact_region_has_no_open_exception_far_out_or_under_an_equation() {
    let everywhere = |difference, witness| {
        let mut report = one_region("true", Some(difference), witness);
        report["exact"] = json!(false);
        report
    };
    let far = everywhere("x - x*sign(x - 50)", json!({"x": "1"}));
    assert_caught("x = x*sign(x - 50)", &far, "relatively open");

    let thin = everywhere("sqrt(z^2) - z", json!({"z": "-1", "u": "0", "w": "-1"}));
    for condition in ["u = 0", "w < 0", "abs(z) = 1", "u = 0 and z*w = 1"] {
        let claim = format!("sqrt(z^2) = z where {condition}");
        assert_caught(&claim, &thin, "relatively open");
    }

    let axes = everywhere("x*y", json!({"x": "1", "y": "1"}));
    for condition in ["x >= 0 and y >= 0", "x = 0 or x*y > -1", "x + y = 2"] {
        let claim = format!("x*y = 0 where {condition}");
        assert_eq!(judged(&claim, &axes), Judgement::Located, "{claim}");
    }
}

#[test]
fn a_fault_of_the_program_is_no_reason() {
    let unknown = |reason| json!({"verdict": "unknown", "reason": reason});
    for fault in ["internal error", "the worker crashed"] {
        assert_caught("z = z", &unknown(fault), fault);
    }
    let late = judged("z = z", &unknown("timed out"));
    assert_eq!(late, Judgement::Unknown("timed out".into()));
}

#[test]
fn each_fault_in_a_cut_is_caught() {
    #[rustfmt::skip]
    let reports = [
        ("log(z)", "z < 0", Some("im(z) > 0"), None),
        ("sign(z)", "z = 0", None, None),
        ("sqrt(x)", "x < 0", None, None),
        ("csgn(z) - sign(re(z))", "re(z) = 0", None, None),
        ("root(z, 4)*log(z)^0", "z < 0", None, None),
        ("rootof(t^3 - 2*t - x, t, 1)", "27*x^2 = 32 and x > 0", Some("x < sqrt(32/27)"), None),
        ("log(z)", "z < -1", None, Some("outside the cut")),
        ("sqrt(z*w + i/7)", "false", None, Some("outside the cut")),
        ("rootof(t^3 - 2*t - x, t, 1)", "false", None, Some("outside the cut")),
        ("sqrt(z)", "z <= 0", None, Some("continuous")),
        ("sqrt(-abs(z*w))", "z*w != 0", None, Some("continuous")),
        ("log(z)", "z < 0", Some("im(z) < 0"), Some("adhere")),
        ("sign(z)", "z = 0", Some("im(z) > 0"), Some("adhere")),
    ];
    for (expression, cut, side, fault) in reports {
        let claim = Claim::new(1, &format!("{expression} = 0"), false);
        let report =
            json!({"cut": cut, "exact": true, "pieces": [{"where": cut, "adheres_to": side}]});
        match (
            cuts::judge(&claim, &report, &mut Evidence::default()),
            fault,
        ) {
            (Judgement::ExactCuts, None) => {}
            (Judgement::Wrong(found), Some(fault)) if found.contains(fault) => {}
            (other, _) => panic!("{expression}: expected {fault:?}, got {other:?} for {report}"),
        }
    }
}

fn judged_alone(claim: &str, model: Json) -> Judgement {
    let report = json!({"models": [model]});
    prover::judge(
        &Claim::new(1, claim, false),
        &report,
        &mut Evidence::default(),
    )
}

#[test]
fn a_model_alone_is_held_to_its_word() {
    let alone = |claim, vacuous| judged_alone(claim, json!({"holds": true, "vacuous": vacuous}));
    assert_eq!(alone("x = x where x > 50", false), Judgement::Holds);
    assert_eq!(alone("x = 0 where x^2 < 0", true), Judgement::Vacuous);
    for (claim, vacuous) in [("x = x where x > 50", true), ("x = 0 where x > 50", false)] {
        assert!(
            matches!(alone(claim, vacuous), Judgement::Wrong(_)),
            "{claim}"
        );
    }
}

#[test]
fn each_fault_in_a_trace_is_caught() {
    let claim = "log(1/z) = -log(z) where im(z) != 0";
    let cell = |condition, facts: &[u8]| json!({"where": condition, "node": {"facts": facts}});
    let right = json!({"holds": true, "trace": {
        "coordinates": [{"name": "c0", "value": "arg(z)", "default": "0"}],
        "facts": ["z = 0 or log(1/z) = -log(z)", "z < 0", "false"],
        "root": {"cells": [cell("c0 < pi", &[0]), cell("c0 = pi", &[1]), cell("c0 > pi", &[2])]}}});
    assert_eq!(judged_alone(claim, right.clone()), Judgement::Holds);
    for (path, planted, fault) in [
        ("/facts/0", json!("log(1/z) = -log(z)"), "is false"),
        ("/facts/1", json!("z < -1/7"), "is false"),
        ("/coordinates/0/default", json!("4"), "`false` is false"),
        ("/root/cells/0/where", json!("c0 < 3"), "no cell"),
        ("/root/cells/0/where", json!("c0 <= pi"), "overlap"),
        ("/root/cells/1/node/facts", json!([3]), "no fact"),
    ] {
        let mut model = right.clone();
        *model["trace"].pointer_mut(path).unwrap() = planted;
        match judged_alone(claim, model) {
            Judgement::Wrong(found) if found.contains(fault) => {}
            other => panic!("{path}: expected `{fault}`, got {other:?}"),
        }
    }
}

#[test]
fn kinds_domains_and_restated_claims_are_judged() {
    let alone = |witness| json!({"verdict": "fails", "witness": witness});
    assert_caught("conj(x) = x", &alone(json!({"x": "i"})), "wrong kind");
    assert_caught("floor(n) = n", &alone(json!({"n": "1/2"})), "wrong kind");
    let at_minus_one = alone(json!({"x": "-1"}));
    assert_caught(
        "abs(x) = x where x > -1",
        &at_minus_one,
        "no counterexample",
    );
    assert_eq!(judged("abs(x) = x", &at_minus_one), Judgement::WitnessOnly);

    let claim = "values real: x -> sqrt(x)^2";
    let lost = |condition, difference| one_region(condition, difference, json!({"x": "-1"}));
    assert_eq!(judged(claim, &lost("x < 0", None)), Judgement::Located);
    assert_caught(claim, &lost("x < 0", Some("0")), "difference is off");
    assert_caught(claim, &lost("re(i*i*x) > 0", None), "outside its region");

    let restated = one_region("log(1/z) != -log(z)", Some("2*pi*i"), json!({"z": "-1"}));
    assert_eq!(
        judged("log(1/z) = -log(z)", &restated),
        Judgement::WitnessOnly
    );
}

#[test]
fn a_curved_boundary_is_tried_on_the_curve() {
    let claim = "sign(y^3 + y - x - 1/7) = 1";
    let difference = Some("sign(y^3 + y - x - 1/7) - 1");
    let below = |relation| {
        let condition = format!("y {relation} rootof(t^3 + t - x - 1/7, t, 1)");
        one_region(&condition, difference, json!({"x": "1", "y": "0"}))
    };
    assert_eq!(judged(claim, &below("<=")), Judgement::Located);
    assert_caught(claim, &below("<"), "fails outside");
}

#[test]
fn the_evaluator_gives_the_values_of_the_language() {
    let truth = |text: &str| {
        let (claim, nowhere) = (Claim::new(0, "0 = 0", false), Vec::new());
        let place = claim.place(&nowhere, Arithmetic::Judging);
        place.truth(&formula::test(text).unwrap())
    };
    for fact in [
        "-2^2 = -4 and 2^3^2 = 512 and 1 - 2 - 3 = -4 and 8/2/2 = 2",
        "log(-1) = pi*i and sqrt(conj(-4)) = 2*i and cbrt(-8) = 1 + sqrt(3)*i",
        "im(asin(2)) < 0 < im(asin(-2)) and im(acos(2)) > 0 and im(atanh(2)) = -pi/2",
        "re(atan(2*i)) = pi/2 and re(atan(-2*i)) = -pi/2 and re(asinh(-2*i)) < 0",
        "acosh(-1) = pi*i and acot(0) = pi/2 and acoth(0) = i*pi/2 and atan2(0, -1) = pi",
        "0^0 = 1 and 0^(1 + i) = 0 and not (0^i = 0^i) and not (tan(pi/2) != 0)",
        "unwind(pi*i) = 0 and unwind(-pi*i) = -1 and csgn(-i) = -1 and floor(i/2 - 1/2) = -1",
        "not (i < 2*i) and i not in (-inf, inf) and 1 in (0, 1] and 1 not in [0, 1)",
        "rootof((t - 1/3)^2*(t^2 - 2), t, 2) = 1/3 and rootof(t^3*(t^2 - 2), t, 3) = sqrt(2)",
        "sin(asin(5/4 + 3*i/4)) = 5/4 + 3*i/4 = cos(acos(5/4 + 3*i/4)) = cosh(acosh(5/4 + 3*i/4))",
        "sinh(asinh(3/4 + 5*i/4)) = 3/4 + 5*i/4",
        "not (rootof(t^2 + 1, t, 1) != 0)",
        "not (log(0)^0 = 1) and not (rootof(t - (t*log(0))^0, t, 1) = 1)",
        "0.0001 = 1/10^4 and 12.50^2 = 625/4 and 2.718281828459045 < e",
    ] {
        assert_eq!(truth(fact), Ok(true), "{fact}");
    }
    assert_eq!(truth("(1/10)^200 = 0"), Err(Stop::Unsure));
    assert_eq!(truth("tanh(1000) = 1"), Err(Stop::Unsure));
}

#[test]
fn every_law_is_true_somewhere() {
    for law in [generate::laws(), generate::rare_laws()].concat() {
        let is_true_somewhere = |[a, b, n]: [&str; 3]| {
            let text = generate::fill(law, |letter| {
                String::from(match letter {
                    'A' => a,
                    'B' | 'P' => b,
                    'X' => "x",
                    'Y' => "y",
                    'Q' | 'R' => "2/3",
                    'N' => n,
                    'F' => "exp",
                    _ => "3",
                })
            });
            let claim = Claim::new(0, &text, false);
            Sampler::new(&claim).generic().iter().any(|point| {
                let finding = claim.finding(claim.place(point, Arithmetic::Judging));
                matches!(finding, Ok(Finding::Gap(gap)) if gap.is_zero())
            })
        };
        let arguments = [["z", "w", "3"], ["x", "y", "3"], ["x", "y", "0"]];
        let needs_real_roots = law == "cbrt(-A) = -cbrt(A)";
        assert!(
            needs_real_roots || arguments.into_iter().any(is_true_somewhere),
            "{law}"
        );
    }
}
