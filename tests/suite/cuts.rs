//! `identic cuts`. The tests of the exports need `qepcad` and `z3` in `PATH`.

use std::process::Command;

use crate::program::{feed, identic};

fn export(format: &str, expression: &str) -> String {
    let run = identic(&["cuts", "--format", format, expression], "");
    assert_eq!(run.code, 0, "{run:?}");
    run.stdout
}

const EXPRESSIONS: [(&str, bool); 6] = [
    ("log(z)", true),
    ("-sqrt(z^3 - 2*z + 1)", true),
    ("acosh(sqrt(z))", true),
    ("real θ, y_1; atan2(y_1, θ)", true),
    ("z^2", false),
    ("log(2)", false),
];

#[test]
fn the_cut_of_the_logarithm() {
    let expected = "Branch cut of log(z): z < 0\n\
        - jumps by 2*pi*i, continuous from the side im(z) > 0\n\nBranch points: z = 0\n";
    assert_eq!(export("human", "log(z)"), expected);
    let json = identic(&["cuts", "--format=json", "log(z)"], "").json();
    assert_eq!(
        [&json["cut"], &json["pieces"][0]["jump"]],
        ["z < 0", "2*pi*i"]
    );
    assert_eq!(export("human", "z^2"), "z^2 has no branch cut.\n");
    assert!(export("maple", "log(z)").contains("\ncuts := And("));
}

#[test]
fn a_bad_expression_is_pointed_at() {
    let run = identic(&["cuts", "log(z"], "");
    assert_eq!((run.code, run.stdout.as_str()), (2, ""));
    assert!(run.stderr.contains("1 | log(z\n  |    ^"), "{run:?}");
}

#[test]
fn z3_reads_the_export() {
    for (expression, has_cut) in EXPRESSIONS {
        let run = feed(Command::new("z3").arg("-in"), &export("smtlib", expression));
        assert_eq!(
            run.stdout.trim(),
            if has_cut { "sat" } else { "unsat" },
            "{expression}"
        );
    }
}

#[test]
fn qepcad_reads_the_export() {
    for (expression, has_cut) in EXPRESSIONS {
        let run = feed(
            Command::new("qepcad").arg("+N2000000"),
            &export("qepcad", expression),
        );
        let answer = run
            .stdout
            .split_once("An equivalent quantifier-free formula:");
        let (_, answer) = answer.unwrap_or_else(|| panic!("{expression}: {}", run.stdout));
        assert_eq!(
            answer.trim().starts_with("FALSE"),
            !has_cut,
            "{expression}: {answer}"
        );
    }
}

/// The cut, whether it is exact, and each piece as `where: jump, side`.
fn summary(expression: &str) -> String {
    let json = identic(&["cuts", "--format=json", "--", expression], "").json();
    let text = |value: &serde_json::Value| value.as_str().unwrap_or("?").to_owned();
    let exact = if json["exact"] == true { "" } else { "within " };
    let pieces = json["pieces"].as_array().unwrap().iter().map(|piece| {
        let [place, jump, side] = ["where", "jump", "adheres_to"].map(|key| text(&piece[key]));
        format!(" | {place}: {jump}, {side}")
    });
    format!(
        "{exact}{}{}",
        text(&json["cut"]),
        pieces.collect::<String>()
    )
}

fn check(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        assert_eq!(summary(expression), *expected, "{expression}");
    }
}

#[test]
fn an_indexed_root_jumps_where_roots_meet_or_escape() {
    let jump = "rootof(t^3 - x - 3*t, t, 1) - rootof(t^3 - x - 3*t, t, 2)";
    check(&[
        (
            "real x; rootof(t^3 - 3*t - x, t, 1)",
            &format!("x = 2 | x = 2: {jump}, x < 2"),
        ),
        (
            "real x; rootof(x*t^2 + t - 1, t, 1)",
            "x = 0 | x = 0: ?, x < 0",
        ),
        ("real x; rootof(t^3 - 3*t - x, t, 3)", "false"),
        ("real x; rootof(t^3 - x, t, 1)", "false"),
        ("real x; rootof(t^2 - x, t, 1)", "false"),
        (
            "real x, y, u; rootof(t^3 - y*t - x*u, t, 1)",
            "within 4*y^3 - 27*x^2*u^2 = 0",
        ),
    ]);
    let plane = summary("real x, y; rootof(t^3 - y*t - x, t, 1)");
    assert!(plane.starts_with("27*x^2 = 4*y^3 and x > 0 |"), "{plane}");
}

#[test]
fn a_cut_is_exact_only_if_it_is_certain() {
    check(&[
        ("sqrt(z*w)", "z*w < 0"),
        ("sqrt(-abs(z*w))", "within -abs(z*w) < 0"),
        ("sqrt(z*w - w*z - 1)", "within z*w - w*z - 1 < 0"),
        ("(z*w)^(2^2)", "within z*w < 0"),
        ("sqrt(-abs(z))", "false"),
        ("z^z", "within z < 0 or z = 0"),
        ("2^z", "false"),
        ("real x; x*sign(x)", "false"),
    ]);
    let narrow = summary("log(-1 + i*im(z)*(im(z) + 1/10^60))");
    assert!(
        narrow.ends_with("| im(z) = 0: 2*pi*i, im(z) > 0"),
        "{narrow}"
    );
}

#[test]
fn a_side_is_named_only_if_there_is_no_jump_from_it() {
    check(&[
        ("sign(z)", "z = 0 | z = 0: ?, ?"),
        ("sign(re(z))", "re(z) = 0 | re(z) = 0: ?, ?"),
        ("real x; sign(x)", "x = 0 | x = 0: ?, ?"),
        ("real x; csgn(x)", "x = 0 | x = 0: ?, ?"),
        ("real x; sign(x)^2", "x = 0 | x = 0: -1, ?"),
        ("real x; sign(x)*(sign(x) + 1)", "x = 0 | x = 0: -2, x < 0"),
        ("real x; acot(x)", "x = 0 | x = 0: pi, x > 0"),
        (
            "log(z) + sign(z + 1)",
            "within z < 0 | z != -1 and z < 0: 2*pi*i, im(z) > 0",
        ),
    ]);
}

/// The difference is continuous only if both are continued across the cut in the same way.
#[test]
fn each_inverse_function_jumps_as_its_definition_does() {
    for (name, definition) in [
        ("asin", "-i*log(i*z + sqrt(1 - z^2))"),
        ("acos", "pi/2 + i*log(i*z + sqrt(1 - z^2))"),
        ("atan", "(log(1 + i*z) - log(1 - i*z))/(2*i)"),
        ("asinh", "log(z + sqrt(z^2 + 1))"),
        ("acosh", "log(z + sqrt(z + 1)*sqrt(z - 1))"),
        ("atanh", "(log(1 + z) - log(1 - z))/2"),
        ("acsc", "asin(1/z)"),
        ("asec", "acos(1/z)"),
        ("acot", "atan(1/z)"),
        ("acsch", "asinh(1/z)"),
        ("asech", "acosh(1/z)"),
        ("acoth", "atanh(1/z)"),
    ] {
        assert_eq!(
            summary(&format!("{name}(z) - ({definition})")),
            "false",
            "{name}"
        );
    }
}
