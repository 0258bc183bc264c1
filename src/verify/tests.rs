//! What the verifier says beyond verdicts and regions, which the corpus covers.

use super::*;
use crate::model::{
    Assertion, Correction, Document, Failure, FailureKind, Kind, Outcome, Region, Verdict,
    parse_expression,
};

fn assertion(text: &str) -> Assertion {
    let document = Document::parse(text);
    assert!(document.errors.is_empty(), "{text}");
    document.claims[0].assertion()
}

fn outcome(text: &str) -> Outcome {
    check(&assertion(text), &mut |_| {})
}

fn failure(text: &str) -> Failure {
    match outcome(text).verdict {
        Verdict::Fails(failure) => *failure,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn counterexamples_on_transcendental_edges() {
    for (text, witness) in [
        ("unwind(-1/(z + 1)) = -unwind(1/(z + 1))", "-1 - i/pi"),
        (
            "sqrt((1 - e^(i*z))/(1 + e^(i*z))) = sqrt(1 - e^(2*i*z))/(1 + e^(i*z))",
            "pi - i",
        ),
        (
            "log(2^z) = z*log(2) where abs(im(z)) <= pi/log(2)",
            "-pi*i/log(2)",
        ),
    ] {
        assert_eq!(failure(text).witness[0].1.to_string(), witness);
    }
}

#[test]
fn regions_are_written_as_a_textbook_would() {
    for (text, region) in [
        ("real x\natan2(sin(x), cos(x)) = x", "x not in (-pi, pi]"),
        ("real x, y\nasin(sin(x + y)) = x + y", "abs(x + y) > pi/2"),
        ("real x\nlog((-2)^x) = x*log(-2)", "pi*x not in (-pi, pi]"),
        (
            "real x\natan(cos(x)/(1 + sin(x))) = pi/4 - x/2",
            "x not in (-pi/2, 3*pi/2)",
        ),
        (
            "values real\nabs(x)^y -> abs(x^y)",
            "x < 0 and y > floor(y)",
        ),
        ("(z^a)^b = z^(a*b)", "unwind(a*log(z)) != 0"),
        ("log((z^2)^w) = w*log(z^2)", "unwind(w*log(z^2)) != 0"),
        (
            "((z - i)^2)^w = (z - i)^(2*w)",
            "arg(z - i) <= -pi/2 or arg(z - i) > pi/2",
        ),
    ] {
        assert_eq!(failure(text).fails_where.unwrap().to_string(), region);
    }
}

#[test]
fn kinds_of_failure() {
    for (text, kind) in [
        ("log(z^2) = 2*log(z)", FailureKind::Branch),
        ("log(z*w) = log(z) + log(w)", FailureKind::Branch),
        ("sqrt(-2)*sqrt(-3) = sqrt(6)", FailureKind::Branch),
        (
            "real x, y\natan(x) + atan(y) = atan((x + y)/(1 + x*y))",
            FailureKind::EveryBranch,
        ),
        ("sin(z + w) = sin(z) + sin(w)", FailureKind::EveryBranch),
        (
            "values real\nsqrt(x*y) -> sqrt(x)*sqrt(y)",
            FailureKind::Domain,
        ),
    ] {
        assert_eq!(failure(text).kind, Some(kind), "{text}");
    }
}

#[test]
fn differences_are_simplified() {
    for (text, expected) in [
        ("log(z^2) = 2*log(z)", &["-2*pi*i", "2*pi*i"][..]),
        ("sqrt(z^2) = z", &["-2*z"]),
        ("log(z)*log(1/z) = -log(z)^2", &["2*pi*i*log(z)"]),
        ("log(z^a) = a*log(z)", &["-2*pi*i*unwind(a*log(z))"]),
    ] {
        let mut found: Vec<_> = failure(text)
            .regions
            .iter()
            .map(|r| r.difference.as_ref().unwrap().to_string())
            .collect();
        found.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn hints_and_vacuous_claims() {
    let sides = |text| {
        let outcome = outcome(text);
        [outcome.only_left, outcome.only_right].map(|hint| hint.map(|hint| hint.to_string()))
    };
    assert_eq!(sides("z/z = 1"), [None, Some("z = 0".into())]);
    assert_eq!(
        sides("values real\nlog(x*y) = log(x) + log(y)"),
        [Some("x < 0 and y < 0".into()), None]
    );
    assert!(outcome("z = 1 where z < 0 and z > 1").vacuous);
    assert!(outcome("values real\nsqrt(-1 - x^2) = 0").vacuous);
    assert!(!outcome("z = 1 where z = 1").vacuous);
}

#[test]
fn corrections_come_best_first() {
    let offered = |text| {
        let mut all = Vec::new();
        corrections(&assertion(text), &failure(text), &mut |correction| {
            all.push(match correction {
                Correction::Weakest(condition) => format!("where {condition}"),
                Correction::Simpler(condition) => format!("or just {condition}"),
                Correction::Rounded(condition) => format!("about {}", condition.in_decimals()),
                Correction::DeclareReal(names) => format!("real {}", names.join(", ")),
                Correction::AddToRight(term) => format!("add {term}"),
                Correction::MultiplyRight(factor) => format!("times {factor}"),
                Correction::ReplaceRight(side) => format!("= {side}"),
            });
            true
        });
        all
    };
    assert_eq!(
        offered("sqrt(z^2) = z"),
        [
            "where re(z) > 0 or (re(z) = 0 and im(z) >= 0)",
            "or just re(z) > 0",
            "times csgn(z)"
        ]
    );
    assert_eq!(
        offered("real x\nsqrt(x^2) = x"),
        ["where x >= 0", "= abs(x)"]
    );
    assert_eq!(
        offered("log(z*w) = log(z) + log(w)").last().unwrap(),
        "add -2*pi*i*unwind(log(z) + log(w))"
    );
    assert_eq!(
        offered("root(z^4, 4) = z")[0],
        "where -pi/4 < arg(z) <= pi/4 or z = 0"
    );
    assert!(
        offered("atanh(z) + atanh(w) = atanh((z + w)/(1 + z*w))")[0]
            .starts_with("where -pi < arg(1 + z)")
    );
    assert_eq!(offered("log(z) = log(z) + 1"), [""; 0]);
}

#[test]
fn only_true_cuts_are_given() {
    for (text, cut, ends) in [
        ("acosh(sqrt(z))", "z < 1", "z = 0 or z = 1"),
        ("log(z + 1) - log(z - 1)", "-1 < z < 1", "z = -1 or z = 1"),
        ("log(sqrt(z) + sqrt(z + 1))", "z < 0", "z = -1 or z = 0"),
        ("sqrt(z)^2", "false", "false"),
        ("acot(z)", "re(z) = 0 and -1 < im(z) < 1", "z = -i or z = i"),
        (
            "real x, y; atan2(y, x)",
            "x < 0 and y = 0",
            "x = 0 and y = 0",
        ),
        ("log(z*w)", "z*w < 0", "z*w = 0"),
    ] {
        let (scope, expr) = parse_expression(text, Kind::Complex).unwrap();
        let found = cuts(&scope, &expr).unwrap();
        assert_eq!(
            (
                found.cut.to_string(),
                found.branch_points.to_string(),
                found.exact
            ),
            (cut.into(), ends.into(), true)
        );
    }
}

#[test]
#[should_panic(expected = "a degree past 2^32")]
fn a_total_degree_never_wraps_around() {
    outcome(
        "real x, y, w\nlet big(t) = (t^abs(65536))^abs(32768)\n\
         x = w where x > 1 and 1 < y < 1 + 10^-30 and w >= x \
         and big(log(x))*big(log(y))*log(y) >= log(w)",
    );
}

#[test]
fn a_missed_root_ends_only_one_strategy() {
    for text in [
        "log(w)/(sqrt(x*cbrt(x)) - cbrt(x)^2)/(cbrt(x)*sqrt(x*cbrt(x)) + x) = log(x*w) where x > 0",
        "log(w)/(c - s)/(c^2 + c*s + s^2) = log(x*w) where x > 0",
    ] {
        let outcome = outcome(&format!(
            "real x\nlet s = 1 + sqrt(x)\nlet c = cbrt(s^3)\n{text}"
        ));
        assert!(outcome.vacuous, "{text}");
    }
}

#[test]
fn relations_that_lead_in_a_circle_come_to_an_end() {
    for (text, holds) in [
        ("real x\nasinh(x + 2) = acosh(sqrt(1 + (x + 2)^2))", false),
        (
            "log((z + 2)/re(w)) = log(z + 2) - log(re(w)) where z + 2 < 0",
            true,
        ),
        (
            "real x\n2*acos(x) = acos(2*x^2 - 1) where x^2 + x^2 <= 1",
            false,
        ),
    ] {
        let mut proved = false;
        prove_alone(&assertion(text).steps[0], false, &mut |report| {
            proved |= report.holds
        });
        assert_eq!(proved, holds, "{text}");
    }
}

#[test]
fn a_failure_that_no_point_shows_is_not_proved() {
    let text = "real x\natan(1/log(x^2)) + atan(log(x^2)) = pi/2 where x < -1 or exp(x) = 2 - x";
    assert!(matches!(outcome(text).verdict, Verdict::Unknown { .. }));
}

#[test]
fn a_derivative_is_not_silent_where_a_tie_lasts() {
    for text in [
        "diff(sin(x), x, 2) = sin(x)",
        "diff(log(x)*floor(x), x, 3) = 0",
        "diff(if(floor(x) = 0, x, 0), x) = 0",
        "diff(max(abs(x), x), x) = -1",
        "diff(x*mod(floor(x), 2), x) = 1",
        "diff(floor(trunc(x)), x) = 7",
        "diff(mod(x, x), x) = 1",
        "values complex\nreal x\n0 -> diff(csgn(i*x), x)",
        "1 -> diff(diff(x*y + if(y = 0, 0, 1/0), x), y) where y = 0",
        "1 -> diff(diff(x*y + (-1)^y, x), y) where y = 2",
        "1 -> diff(diff(x*y + sqrt(y), x), y) where y >= 0",
        "diff(diff(hypot(x, y), x), y) = 0",
        "diff(log(x), x, 12) = 1",
        "diff(atan(x), x, 5) = 0",
        "diff(max(5, 1/x, x), x) = 7 where x = 1",
        "diff(max(5/x, x, 1), x, 2) = 7 where x = 1",
        "0 -> diff(sqrt(x)^0, x) where x = 0",
        "diff(x + sign(x*y), x) = 7 where y = 0",
        "values complex\nreal x\ndiff(floor(x + i), x) = 7",
        "integer n\ndiff(x^n, x, 2) = 7 where x = 0 and n = 2",
        "diff(x^(2^2) + x, x) != 1 where abs(x) < 1/2",
        "diff(x^if(x > 5, 3, 2), x) = 7 where x < 0",
        "diff(root(x, if(x > 5, 5, 3)), x) = 7 where x < 0",
        "diff(x*(-1)^floor(abs(x)), x) = 7",
        "diff(diff(y*trunc(x), y), x) = 5 where x = 0",
        "diff(acot(x^2), x) = 1 where x = 0",
        "0 -> diff(max(1, 2*sign(x)), x)",
        "diff(max(x, 0)^(3/2), x) = 7 where x < 0",
        "diff(max(x^2, x), x, 2) = 7 where x = 1/2",
        "diff(if(x > 0, x^2, x), x, 2) = 7 where x = 1",
        "diff(if(x > 0 or x > -1, x, 0), x) = 7 where x = 0",
        "diff(fmod(x, 2), x) = 7 where x = 0",
        "integer n\ndiff(x^n, x) = 7 where x = 0 and n = 1",
        "diff(abs(max(x, 0)), x) = 1",
        "diff(sign(floor(x)) + x, x) = 0 where 0 < x < 1",
    ] {
        assert!(
            outcome(&format!("values real\n{text}"))
                .verdict
                .failure()
                .is_some(),
            "{text}"
        );
    }
    for text in [
        "diff(if(abs(x) = x, x, 0), x) = 0",
        "diff(x*sign(max(x, 0)), x) = 1",
        "diff(floor(x^2), x) = 1 where x = 0",
        "real y\n1 -> diff(diff(x*y + sign(x*y), x), y) where x = 0 and y = 0",
        "diff(if(exp(i*x) = 2, 0, x), x) = 5 where x = 0",
        "values real\ndiff(x^(2 + a*x), x) = 7 where x < 0 and a = 0",
        "i -> diff(max(1 + i*x, 0), x) where x = 0",
        "0 -> diff(if(if(not (floor(x) = 0), x, 1/0) > 0, 1, 0), x) where x = 1",
        "values real\n0 -> diff((-abs(x^2))^(3/2), x) where x = 0",
        "diff(x + floor(x)^x, x) = 7 where 0 < x < 1",
        "diff(if(1/x = 1/x, x, 0), x) = 1",
        "diff(if(1 + i*x^2 > 0, 0, x), x) = 1",
        "0 -> diff(floor(1/2 - i*x^2), x) where -1/2 < x < 1/2",
        "diff(x*sinc(x), x, 2) = 5 where x = 0",
        "diff(sign(i*max(x, 0)), x) = 1 where x < 0",
        "values real\ndiff(floor(sqrt(x^2) - x) + x, x) = 7 where x > 0",
        "diff(csgn(sqrt(x)), x) = 7 where x < 0",
        "diff(sqrt(max(x, 0)), x) = 7 where x < 0",
        "diff(sinc(x), x, 2) = 7 where x = 0",
        "values real\ndiff(x + log(x, x), x) = 7 where x < -2",
    ] {
        let open = outcome(&format!("real x\n{text}")).verdict;
        assert!(
            matches!(open, Verdict::Unknown { reason } if reason.contains("rules of calculus")),
            "{text}"
        );
    }
    for (text, holds) in [
        ("if(x > 0, x^2, 0)", true),
        ("abs(x^3)", true),
        ("if(x > 0, x, 0)", false),
        ("abs(x)", false),
        ("if(sqrt(x) < 1, x, 0)", false),
        ("if(if(x > 0, 1, 0) > 1/2, 0, x)", false),
        ("if(0 < x < 1, x, 0)", false),
        ("if(sqrt(x) in (-inf, inf), 1, 0)", false),
        ("abs(x^2)^if(x > 0, 1/4, 2)", false),
        ("if(abs(x) < 1, x^2, 0)", true),
        ("max(sqrt(x - 1), sqrt(x - 1))", false),
    ] {
        assert_eq!(
            outcome(&format!("real x\n0 -> diff({text}, x) where x = 0")).verdict == Verdict::Holds,
            holds,
            "{text}"
        );
    }
}

#[test]
fn rounded_parts_are_never_called_exact() {
    let failure = failure("real x\nexp(x) > x + 2 <=> exp(x) <= x + 2");
    let is_decimal = |region: &Region| region.condition.to_string().contains("0000");
    assert!(!failure.regions.iter().any(is_decimal));
}

#[test]
fn a_constant_that_cannot_be_decided_is_never_guessed() {
    // These differ by about 10^-100000.
    let verdict = outcome("tanh(115000) = 1").verdict;
    assert_ne!(verdict, Verdict::Holds);
    assert!(matches!(
        outcome("exp(pi*sqrt(163)) = 262537412640768744").verdict,
        Verdict::Fails(_)
    ));
}
