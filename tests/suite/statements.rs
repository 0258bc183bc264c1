//! Derivatives, antiderivatives, inequalities, derivations and steps of solving, as users meet them.

use serde_json::{Value as Json, json};

use crate::client::Client;
use crate::program::identic;

fn report(text: &str) -> Json {
    let mut json = identic(&["check", "--format=json", "--timeout=300", "-"], text).json();
    assert_eq!(json["files"][0]["errors"], json!([]), "{text}");
    json["files"][0]["claims"][0].take()
}

/// The first line of each diagnostic but the hints.
fn messages(text: &str) -> Vec<String> {
    let run = identic(&["check", "--timeout=300", "-"], text);
    let lines = run
        .stdout
        .lines()
        .filter(|line| line.starts_with("error[") || line.starts_with("warning["));
    lines.map(String::from).collect()
}

#[test]
fn an_antiderivative_holds_and_warns_of_its_jumps() {
    for (claim, jumps) in [
        (
            "integral(1/(2 + cos(x)), x) = 2*atan(tan(x/2)/sqrt(3))/sqrt(3)",
            &[("cos(x) = -1", "-2*pi/sqrt(3)")][..],
        ),
        (
            "integral(1/(a + b*cos(x)), x) = 2*atan(sqrt((a - b)/(a + b))*tan(x/2))/sqrt(a^2 - b^2) where a > b > 0",
            &[("cos(x) = -1", "-2*pi/sqrt(a^2 - b^2)")],
        ),
        (
            "integral(1/(1 + x^2), x) = -atan(1/x) + C",
            &[("x = 0", "-pi")],
        ),
        (
            "integral(sqrt(1 + cos(x)), x) = 2*sqrt(1 + cos(x))*tan(x/2)",
            &[("cos(x) = -1", "-4*sqrt(2)")],
        ),
        (
            "integral(abs(sin(x)), x) = -cos(x)*sign(sin(x))",
            &[("sin(x) = 0", "-2")],
        ),
        (
            "integral(1, x) = -i*log(exp(i*x))",
            &[("cos(x) = -1", "-2*pi")],
        ),
        ("integral(1/(1 + x^2), x) = -atan(1/x) where x > 0", &[]),
        ("integral(1/x, x) = log(x)", &[]),
        ("integral(sign(x), x) = abs(x) + sign(x)", &[]),
        ("diff(-atan(1/x), x) = 1/(1 + x^2)", &[]),
    ] {
        let report = report(&format!("real x, a, b\n{claim}"));
        let expected: Vec<_> = jumps
            .iter()
            .map(|(place, size)| json!({"where": place, "size": size}))
            .collect();
        assert_eq!(report["verdict"], "holds", "{claim}");
        assert_eq!(
            report["jumps"].as_array().cloned().unwrap_or_default(),
            expected,
            "{claim}"
        );
    }
    let run = identic(
        &["check", "-"],
        "real x\nintegral(1/(1 + x^2), x) = -atan(1/x)",
    );
    assert!(
        run.code == 0
            && run
                .stdout
                .starts_with("warning[jump]: the antiderivative jumps by -pi where x = 0"),
        "{run:?}"
    );
}

#[test]
fn regions_are_solved_for_the_variable() {
    for (claim, region) in [
        ("x + 1/x >= 2", "x < 0"),
        ("log(1 + x) < x", "x = 0"),
        ("sin(x) <= x", "x < 0"),
        ("2^x >= x^2 where x >= 0", "2 < x < 4"),
        ("sin(x) + cos(x) >= 1 where 0 <= x <= pi", "x > pi/2"),
        ("2^n >= n^2 where n >= 0", "n = 3"),
        ("mod(mod(n, 8), 3) = mod(n, 3)", "mod(n, 24) >= 8"),
        (
            "mod(n + m, 7) = mod(n, 7) + mod(m, 7)",
            "mod(n, 7) + mod(m, 7) >= 7",
        ),
        ("diff(asec(x), x) = 1/(x*sqrt(x^2 - 1))", "x < 0"),
    ] {
        let report = report(&format!("values real\ninteger m, n\n{claim}"));
        assert_eq!(
            (&report["fails_where"], &report["exact"]),
            (&json!(region), &json!(true)),
            "{claim}"
        );
    }
}

#[test]
fn an_end_without_a_formula_is_given_in_decimals() {
    for (claim, about) in [
        ("exp(x) > x^3", "1.857183 < x < 4.536404"),
        ("log(x) > x^(1/100) where x > 3", "x > 1.28544*10^281"),
    ] {
        let report = report(&format!("real x\n{claim}"));
        assert_eq!(
            (&report["verdict"], &report["fails_where"], &report["about"]),
            (&json!("fails"), &Json::Null, &json!(about))
        );
    }
    let report = report("real x\nexp(x) != 3*x");
    assert!(
        report["reason"].as_str().unwrap().contains("x = 0.6190612"),
        "{report}"
    );
}

#[test]
fn fixes_are_proved_and_rounded_inwards() {
    for (before, after) in [
        ("x + 1/x >= 2", "x + 1/x >= 2 where x > 0"),
        ("real x\nx + 1/x >= 2", "real x\nx + 1/x >= 2 where x > 0"),
        (
            "real x\nexp(x) > x^3",
            "real x\nexp(x) > x^3 where x < 1.857183 or x > 4.536404",
        ),
        (
            "exp(z) >= 1 + z\nsqrt(z)^2 = z",
            "real z\nexp(z) >= 1 + z\ncomplex z\nsqrt(z)^2 = z",
        ),
        (
            "real x\nsqrt(x^2)\n  = x  # so\n  <= x^2",
            "real x\nsqrt(x^2)\n  = x  # so\n  <= x^2 where x >= 0 and x not in (0, 1)",
        ),
        (
            "integer n\nmod(mod(n, 8), 3) = mod(n, 3)",
            "integer n\nmod(mod(n, 8), 3) = mod(n, 3) where mod(n, 24) < 8",
        ),
    ] {
        assert_eq!(
            identic(&["fix", "--timeout=300", "-"], before).stdout,
            after
        );
        assert_eq!(
            identic(&["check", "--timeout=300", "-"], after).code,
            0,
            "{after}"
        );
    }
}

const DERIVATION: &str = "real x\nsqrt(x^2)\n    = x\n    <= abs(x)\n    < x^2 + 1/4\n";

#[test]
fn each_step_of_a_derivation_has_its_verdict() {
    let report = report(DERIVATION);
    let steps = report["steps"].as_array().unwrap().iter();
    let steps: Vec<_> = steps
        .map(|step| json!([step["line"], step["fails_where"]]))
        .collect();
    assert_eq!(
        steps,
        [
            json!([3, "x < 0"]),
            json!([4, null]),
            json!([5, "x = -1/2 or x = 1/2"])
        ]
    );
    assert_eq!(
        (&report["line"], &report["fails_where"]),
        (&json!(2), &json!("x < 0 or x = -1/2 or x = 1/2"))
    );
    assert_eq!(
        identic(&["check", "-"], "real x\nrefute x <= abs(x) = x").code,
        0
    );
}

#[test]
fn the_editor_marks_the_steps_that_fail() {
    let mut client = Client::with_text(DERIVATION);
    let published = client.wait_for("textDocument/publishDiagnostics", |all| {
        let mut all = all["diagnostics"].as_array().unwrap().iter();
        all.any(|own| {
            own["message"]
                .as_str()
                .unwrap()
                .starts_with("fails where x = -1/2")
        })
    });
    let ends: Vec<_> = published["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| own["range"]["end"]["line"].clone())
        .collect();
    assert_eq!(ends, [2, 4]);
    let hover = client.at("textDocument/hover", 3, 4)["contents"]["value"].to_string();
    assert!(
        hover.contains("Step 1 **fails** where `x < 0`") && hover.contains("Step 2 **holds**"),
        "{hover}"
    );
}

#[test]
fn a_step_of_solving_names_what_it_loses_and_gains() {
    for (step, message) in [
        (
            "sqrt(x) = x - 2 <=> x = (x - 2)^2",
            "gains the solution x = 1",
        ),
        ("x^2 = x => x = 1", "loses the solution x = 0"),
        (
            "x^2 = x <=> x = 1 or x = 2",
            "loses the solution x = 0, and gains the solution x = 2",
        ),
        ("1/x < 1 <=> 1 < x", "loses the solutions where x < 0"),
        ("log(x^2) = 2 <=> 2*log(x) = 2", "loses the solution x = -e"),
    ] {
        assert_eq!(
            messages(&format!("values real\n{step}")),
            [format!("error[fails]: fails: it {message}")]
        );
    }
    assert_eq!(
        report("real x\nsqrt(x) = x - 2 => x = (x - 2)^2 <=> x = 1 or x = 4")["verdict"],
        "holds"
    );
}

#[test]
fn a_letter_that_looks_like_a_function_gets_a_warning() {
    let run = identic(&["check", "-"], "W(z) = z*W(1)");
    assert!(
        run.code == 0 && run.stdout.starts_with("warning[product]"),
        "{run:?}"
    );
}

#[test]
fn new_statements_have_pictures() {
    for (claim, label) in [
        ("exp(x) > x^3", "fails"),
        ("1/x < 1 <=> 1 < x", "loses solutions"),
        ("max(x, y)^2 = max(x^2, y^2)", "differs by"),
        (
            "diff(hypot(x, 0), x) = if(x > 1, 1, -1) = 1",
            "differs by 2",
        ),
    ] {
        let run = identic(
            &["plot", "--format=text", "-"],
            &format!("real x, y\n{claim}"),
        );
        assert!(run.stdout.contains(label), "{run:?}");
    }
}

#[test]
fn a_derivative_that_is_too_large_is_unknown() {
    let report = report("diff(exp(sin(tan(z)))*asin(z)^z, z, 20) = 0");
    assert!(
        report["reason"].as_str().unwrap().contains("too large"),
        "{report}"
    );
}
