//! What valid text means.

use super::{claims, show};
use crate::model::{Document, Expr, Function, Kind, parse_condition, parse_expression};

#[track_caller]
fn check(text: &str, expected: &str) {
    let shown: Vec<String> = claims(text).iter().map(show).collect();
    assert_eq!(shown.join("; "), expected, "{text}");
}

#[track_caller]
fn same(text: &str, bracketed: &str) {
    assert_eq!(
        claims(&format!("{text} = 0")),
        claims(&format!("{bracketed} = 0")),
        "{text}"
    );
}

fn kinds(text: &str) -> Vec<Vec<Kind>> {
    let scopes = claims(text).into_iter().map(|claim| claim.scope.variables);
    scopes
        .map(|variables| variables.iter().map(|variable| variable.kind).collect())
        .collect()
}

#[test]
fn operators_bind_as_usual() {
    same("-z^2", "-(z^2)");
    same("a^b^c", "a^(b^c)");
    same("a^-b^c", "a^(-(b^c))");
    same("a/b/c", "(a/b)/c");
    same("a/b*c", "(a/b)*c");
    same("a*b/c", "(a*b)/c");
    same("a - b*c + d", "a + (-(b*c)) + d");
    same("z^1/2", "(z^1)/2");
    same("-2^2", "-(2^2)");
    same("a*-b", "a*(-b)");
    same("+a", "a");
}

#[test]
fn juxtaposition_multiplies() {
    same("2z", "2*z");
    same("2 pi i", "2*pi*i");
    same("z(z + 1)^2", "z*((z + 1)^2)");
    same("sin(z)^2", "(sin(z))^2");
    same("sin (z)", "sin(z)");
    same("3x^2 y", "3*(x^2)*y");
    same("e^x sin(x)", "(e^x)*sin(x)");
    same("z^(1/2)w", "(z^(1/2))*w");
    same("(a + b)(a - b)", "(a + b)*(a - b)");
    same("2e", "2*e");
    same("2e^z", "2*e^z");
    same("2z/3", "(2*z)/3");
    same("1/sin(z)", "1/(sin(z))");
}

#[test]
fn numbers_are_exact() {
    check("0.1 = .50", "1/10 = 1/2");
    check("007 = 2.0", "7 = 2");
    let long = "123456789".repeat(40);
    check(&format!("{long} = 0"), &format!("{long} = 0"));
}

#[test]
fn nothing_is_simplified() {
    check(
        "0*log(z) + z/z - 0 = (1/0)^0*1",
        "0*log(z) + z/z - 0 = (1/0)^0*1",
    );
}

#[test]
fn other_spellings_are_read() {
    same(
        "ln(z) + arcsin(z) + arsinh(z) + arccoth(z)",
        "log(z) + asin(z) + asinh(z) + acoth(z)",
    );
    same(
        "Re(z)*Im(z)*Abs(z)*conjugate(z)",
        "re(z)*im(z)*abs(z)*conj(z)",
    );
    same("E**(I*Pi)", "e^(i*pi)");
    same("2πi × z · w − 1", "2*pi*i*z*w - 1");
    same("z²w⁻¹ + z¹⁰", "z^2*w^-1 + z^10");
    same(
        "√z√w + √(z + 1)² + √2 z",
        "sqrt(z)*sqrt(w) + sqrt(z + 1)^2 + sqrt(2)*z",
    );
    same("θ + z₁ + a_k + 𝑥", "theta + z1 + a_k + x");
    same("sq\u{200b}rt(1\u{200b}0)\u{a0}*\u{feff}*2", "sqrt(10)^2");
    check(
        "a == b where a ≤ b ≠ c ≥ 0",
        "a = b where a <= b and b != c and c >= 0",
    );
    check(
        "a → b where a ∈ (−∞, 0] ∨ b ∉ [0, oo)",
        "a -> b where a in (-inf, 0] or b not in [0, inf)",
    );
}

#[test]
fn conditions_bind_as_usual() {
    check(
        "a = b where not a < 0 and b > 0 or (a) = (b + 1)^2 and (a != 1 or false)",
        "a = b where (not (a < 0) and b > 0) or (a = (b + 1)^2 and a != 1)",
    );
    check(
        "a = b where -pi/2 < arg(a) <= pi/2",
        "a = b where -pi/2 < arg(a) <= pi/2",
    );
    check("a = b where a in [0,1) and true", "a = b where a in [0, 1)");
}

#[test]
fn statements_continue() {
    for text in [
        "a + (b) = c\n    where a > 0 and b = 1",
        "a +\n(b) = c where a > 0 and\nb = 1",
        "a + (\nb\n) = c where (a > 0\nand b = 1)",
        "a + b =  # why\n\n# more\nc where\na > 0\n\tand b = 1",
        "  refute\n  name:\n  a + b\n   = c where (a > 0 and\n  b = 1\n  )",
        "a + b\r  = c\r\n  where a > 0 and b = 1\r",
    ] {
        check(text, "a + b = c where a > 0 and b = 1");
    }
    check("\ta = b\n\tc = d\u{2028}f = g", "a = b; c = d; f = g");
}

#[test]
fn declarations_hold_until_restated() {
    use Kind::{Complex, Integer, Real};
    let text =
        "x = n\nreal x\ninteger n\nx = n\ncomplex x\nvalues real\nx = n\nvalues complex\nx = n";
    assert_eq!(
        kinds(text),
        [
            [Complex, Complex],
            [Integer, Real],
            [Integer, Real],
            [Integer, Complex]
        ]
    );
    let flags: Vec<bool> = claims(text)
        .iter()
        .map(|claim| claim.scope.real_values)
        .collect();
    assert_eq!(flags, [false, false, true, false]);
    assert_eq!(
        kinds("let p = x\nreal x, speed\np = speed(x)"),
        [[Real, Real]]
    );
}

#[test]
fn let_names_are_expanded() {
    check("let p = z + 1\np(z) = p^2", "(z + 1)*z = (z + 1)^2");
    check(
        "let gd(t) = atan(sinh(t))\ngd(gd(x))^2 = 0",
        "atan(sinh(atan(sinh(x))))^2 = 0",
    );
    check("let p = 1\nlet q = p\nlet p = p + 2\np = q", "1 + 2 = 1");
    check(
        "let f(a, b) = a - b\nlet g(b, a) = f(b, a)\ng(b, a) = f(a, b)",
        "b - a = a - b",
    );
    check("let p = t\nlet f(t) = p*t\nf(2) = 0", "t*2 = 0");
    check("let f(size) = size(size + 1)\nf(z) = 0", "z*(z + 1) = 0");
    check("let p = 1\nreal p\np = 0", "p = 0");
}

#[test]
fn rootof_binds_its_name() {
    check(
        "let p = t^2 - x\nrootof(p, t, 2) = 0",
        "rootof(t^2 - x, t, 2) = 0",
    );
    check(
        "let t = 5\nrootof(t^2 - 2, t, 1) = t",
        "rootof(t^2 - 2, t, 1) = 5",
    );
    check(
        "let r(a) = rootof(t^3 - a, t, 1)\nr(t) = r(x)",
        "rootof(t1^3 - t, t1, 1) = rootof(t^3 - x, t, 1)",
    );
    assert_eq!(
        kinds("rootof(t^2 - x, t, 1) = 0\nt = rootof(t, t, 1)"),
        [[Kind::Complex]; 2]
    );
}

#[test]
fn keywords_may_name_claims() {
    let document = Document::parse("real: a = a\nrefute in : a = b\nΔπ: a = a");
    let names: Vec<_> = document
        .claims
        .iter()
        .map(|claim| (claim.name.as_deref(), claim.refute))
        .collect();
    assert_eq!(
        names,
        [
            (Some("real"), false),
            (Some("in"), true),
            (Some("Δπ"), false)
        ]
    );
}

#[test]
fn calls_know_their_places() {
    let text = "let p = log(z)\nlet f(a, b) = sqrt(a)\nf(z^2, exp(w)) = p + rootof(t^2, t, 1) where re(z) > 0";
    let document = Document::parse(text);
    let located = &document.claims[0];
    let calls: Vec<_> = located
        .calls
        .iter()
        .map(|(span, call)| format!("{}: {call}", &text[span.range()]))
        .collect();
    assert_eq!(
        calls,
        [
            "z^2: z^2",
            "f(z^2, exp(w)): sqrt(z^2)",
            "p: log(z)",
            "re(z): re(z)"
        ]
    );
    assert_eq!(located.calls[1].1, located.claim.lhs);
}

#[test]
fn arguments_may_declare() {
    let (scope, expr) = parse_expression("real x; let p = x*y; log(p)", Kind::Complex).unwrap();
    assert_eq!(expr.to_string(), "log(x*y)");
    assert_eq!(
        scope.variables.iter().map(|v| v.kind).collect::<Vec<_>>(),
        [Kind::Real, Kind::Complex]
    );
    let (scope, condition) = parse_condition("x^2 < 1", Kind::Real).unwrap();
    assert_eq!(
        (scope.variables[0].kind, condition.to_string().as_str()),
        (Kind::Real, "x^2 < 1")
    );
    assert_eq!(
        parse_expression("-3", Kind::Real).unwrap().1,
        Expr::number(-3)
    );
    for bad in ["", ";", "real x", "a = b", "a = b; c", "log(", "x < 1"] {
        assert!(parse_expression(bad, Kind::Complex).is_err(), "{bad}");
    }
    assert!(parse_condition("x + 1", Kind::Real).is_err());
}

#[test]
fn textbook_spellings() {
    same("sin x", "sin(x)");
    same("sin 2x + 1", "sin(2*x) + 1");
    same("2 sin x cos x", "2*sin(x)*cos(x)");
    same("sin^2(x) + cos^2 x", "sin(x)^2 + cos(x)^2");
    same("sin²x", "sin(x)^2");
    same("log log x", "log(log(x))");
    same("|x|*|y - 1|", "abs(x)*abs(y - 1)");
    same("||x| - |y||", "abs(abs(x) - abs(y))");
    same("sin 30°", "sin(30*pi/180)");
    same("log_2(x) + log_b x", "log(x, 2) + log(x, b)");
    same("diff(x^3, x, 2)", "diff(diff(x^3, x), x)");
    assert_eq!(
        claims("integral(a, x) = a*x + C"),
        claims("diff(a*x, x) = a")
    );
}

#[test]
fn new_names_yield_to_those_of_a_file() {
    let meaning = |text: &str| claims(text).iter().map(show).collect::<Vec<_>>().join("; ");
    let names = Function::ALL
        .iter()
        .filter(|function| !function.is_reserved());
    for name in names
        .map(|function| function.name())
        .chain(["integral", "log_2", "log_b"])
    {
        for (old, same) in [
            (
                "real NAME\nNAME(z + 1) = NAME z",
                "real NAME\nNAME*(z + 1) = NAME*z",
            ),
            ("let NAME(a, b) = a - b\nNAME(z, 2) = 1", "z - 2 = 1"),
            ("let NAME = 3\nNAME(z) = NAME^2", "3*z = 3^2"),
            ("let g(NAME) = 2 NAME + NAME(z)\ng(w) = 0", "2*w + w*z = 0"),
            (
                "rootof(NAME^2 - 2, NAME, 1) = 0",
                "rootof(NAME^2 - 2, NAME, 1) = 0",
            ),
            ("NAME: z = 1", "z = 1"),
        ] {
            assert_eq!(
                meaning(&old.replace("NAME", name)),
                meaning(&same.replace("NAME", name)),
                "{name} in {old}"
            );
        }
    }
}

#[test]
fn old_readings_stay() {
    same("gamma + 1", "γ + 1");
    check("real gamma\ngamma(z) = 0", "gamma*z = 0");
    same("W(z) + f(x) + J0(z) + beta(z)", "W*z + f*x + J0*z + beta*z");
    assert_eq!(claims("a = b where n!=1"), claims("a = b where n != 1"));
    assert_eq!(claims("a=-b where a<=-1"), claims("a = -b where a <= -1"));
}

#[test]
fn only_a_letter_that_is_no_value_elsewhere_is_taken_for_a_function() {
    let lone = |text: &str| Document::parse(text).claims[0].lone_factors.len();
    assert_eq!(
        [
            "W(z) = 1",
            "f(x) = f*x",
            "real f\nf(x) = 1",
            "f (x) = 1",
            "z(z + 1) = 1"
        ]
        .map(lone),
        [1, 0, 0, 0, 0]
    );
}
