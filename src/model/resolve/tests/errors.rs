//! Errors point at the cause and suggest the mend.

use super::{claims, error};
use crate::syntax::apply_edits;

/// `marked` has the error's span between `«` and `»`. `mends` are the texts that its suggestions
/// give, and the first is free of errors.
#[track_caller]
fn check(marked: &str, code: &str, phrase: &str, mends: &[&str]) {
    let text = marked.replace(['«', '»'], "");
    let error = error(&text);
    let (start, end) = (error.span.start, error.span.end);
    let found = format!("{}«{}»{}", &text[..start], &text[start..end], &text[end..]);
    assert_eq!(
        (found.as_str(), error.code.as_str()),
        (marked, code),
        "{error}"
    );
    assert!(error.message.contains(phrase), "{marked}: {error}");
    let mended: Vec<_> = error
        .suggestions
        .iter()
        .map(|s| apply_edits(&text, &s.edits))
        .collect();
    assert_eq!(mended, mends, "{marked}");
    if let Some(first) = mends.first() {
        claims(first);
    }
}

#[test]
fn two_readings_are_both_offered() {
    let both = |marked, mends: [&str; 2]| check(marked, "ambiguous", "two readings", &mends);
    both("«1/2z» = 0", ["1/(2z) = 0", "(1/2)*z = 0"]);
    both("«z/2 pi i» = 0", ["z/(2 pi i) = 0", "(z/2)*pi i = 0"]);
    both("«1/(a)(b)» = 0", ["1/((a)(b)) = 0", "(1/(a))*(b) = 0"]);
    both("«e^2z» = 0", ["e^(2z) = 0", "e^2*z = 0"]);
    both("«e^-i t» = 0", ["e^(-i t) = 0", "e^-i*t = 0"]);
    both("«√z²» = 0", ["√(z²) = 0", "(√z)² = 0"]);
    both("«√2z» = 0", ["√(2z) = 0", "√2*z = 0"]);
    both("«2e-3» = 0", ["(2*10^(-3)) = 0", "2*e - 3 = 0"]);
    both("«sin x/2» = 0", ["sin(x/2) = 0", "sin(x)/2 = 0"]);
    both("«sin^-1(x)» = 0", ["asin(x) = 0", "sin(x)^-1 = 0"]);
    both(
        "«|a|b|c|» = 0",
        ["abs(a)*b*abs(c) = 0", "abs(a*abs(b)*c) = 0"],
    );
    check(
        "a «%» b = 0",
        "ambiguous",
        "`fmod(a, b)`",
        &["mod(a, b) = 0", "fmod(a, b) = 0"],
    );
    check("«1 000» = z", "syntax", "two numbers", &["1*000 = z"]);
}

#[test]
fn unknown_names_get_guesses() {
    let unknown = |marked, phrase, mends| check(marked, "unknown-name", phrase, mends);
    unknown("«sqr»(z) = z", "write `sqrt`", &["sqrt(z) = z"]);
    unknown("«xy» = z", "write `x*y`", &["x*y = z"]);
    unknown("e^«iθ» = z", "write `i*θ`", &["e^(i*θ) = z"]);
    unknown("«sinx» = z", "sin(x)", &["sin(x) = z"]);
    unknown(
        "«zlog»(z) = z",
        "unknown function",
        &["z*log(z) = z", "log(z) = z"],
    );
    unknown("1/«Sqrt»(z) = z", "multi-valued", &["1/sqrt(z) = z"]);
    unknown("«Log»(z) = z", "multi-valued", &["log(z) = z"]);
    unknown("«Sin»(z) = z", "lower case", &["sin(z) = z"]);
    unknown(
        "real speed\n«sped» = 1",
        "write `speed`",
        &["real speed\nspeed = 1"],
    );
    unknown("«ipi» = 1", "write `i*pi`", &["i*pi = 1", "pi = 1"]);
    unknown("«sgn»(z) = 1", "`sign`", &["sign(z) = 1"]);
    unknown("«velocity» = 1", "`real velocity`", &[]);
    unknown("«х» = 1", "U+0445", &[]);
    unknown("«gamma»(z + 1) = z", "not supported", &[]);
}

#[test]
fn foreign_notation_is_named() {
    let syntax = |marked, phrase, mends| check(marked, "syntax", phrase, mends);
    syntax("z^0«,»5 = z", "", &["z^0.5 = z"]);
    syntax("sqrt(0«,»25) = z", "decimal comma", &["sqrt(0.25) = z"]);
    syntax("z = 0«,»5*z", "decimal comma", &["z = 0.5*z"]);
    syntax(
        "z = z where z in (0«,»5, 1)",
        "decimal comma",
        &["z = z where z in (0.5, 1)"],
    );
    syntax("«Sqrt[»z] = z", "Mathematica", &["sqrt(z) = z"]);
    syntax("$«\\frac»{1}{z} = z$", "LaTeX", &[]);
    syntax("«\\pi» = z", "LaTeX", &["pi = z"]);
    syntax("z^«{»2} = z", "LaTeX", &[]);
    syntax("«[»z + 1]^2 = z", "round", &["(z + 1)^2 = z"]);
    syntax("p «:=» z", "`let", &["let p = z"]);
    syntax("«np.»sqrt(z) = z", "module", &["sqrt(z) = z"]);
    syntax("z = z«;»", "remove", &["z = z"]);
    syntax("z = z «//» so", "`#`", &["z = z # so"]);
    syntax("z = z where z «<>» 0", "`!=`", &["z = z where z != 0"]);
    syntax("z «＝» z", "`=`", &["z = z"]);
    syntax("z = «\u{1b}»z", "U+001B", &[]);
}

#[test]
fn slips_in_claims_are_explained() {
    let syntax = |marked, phrase, mends| check(marked, "syntax", phrase, mends);
    syntax("sqrt«(»z = z", "never closed", &["sqrt(z) = z"]);
    syntax("z = sqrt«(»z  # so", "never closed", &["z = sqrt(z)  # so"]);
    syntax("z = z«)»", "closes no", &["z = z"]);
    syntax("z = z «+»", "missing after `+`", &[]);
    syntax("z + «*» 2 = z", "after `+`", &[]);
    syntax("«z + 1»", "two sides", &[]);
    syntax("a -> b «=» c", "two sides", &[]);
    syntax("a = b «->» c", "no step", &[]);
    syntax("a = b «if» a > 0", "`where`", &["a = b where a > 0"]);
    syntax("a = b«,» a > 0", "`where`", &["a = b where a > 0"]);
    syntax(
        "a = b where a > 0«,» b > 0",
        "`and`",
        &["a = b where a > 0 and b > 0"],
    );
    syntax("a = b where «a»", "comparison", &[]);
    syntax("a = b where a in «R»", "interval", &[]);
    syntax(
        "a = b where a in (0, inf«]»",
        "no interval",
        &["a = b where a in (0, inf)"],
    );
    syntax("a = b where a < «inf»", "interval", &[]);
    syntax(
        "a = b\n«where» a > 0",
        "indent",
        &["a = b\n    where a > 0"],
    );
    syntax("a = b\n  «c» = d", "indented", &["a = b\nc = d"]);
    syntax("a < b\n  «c» < d", "indented", &["a < b\nc < d"]);
    syntax("«my-claim»: a = b", "one word", &["my_claim: a = b"]);
    syntax("«f»(a, b) = 0", "not a function", &[]);
}

#[test]
fn slips_in_definitions_are_explained() {
    check("real x «y»", "syntax", "commas", &["real x, y"]);
    check("real x «>» 0", "syntax", "`where`", &[]);
    check("«Real» x, y", "syntax", "not a keyword", &["real x, y"]);
    check(
        "values «reals»",
        "syntax",
        "`values real`",
        &["values real", "values complex"],
    );
    check("let «in» = 2", "syntax", "keyword", &[]);
    check("real «pi»", "reserved-name", "constant", &[]);
    check("let «sin»(t) = t", "reserved-name", "function", &[]);
    check("let f(t, «t») = t", "duplicate-name", "parameter", &[]);
    check("let «z» = z + 1", "duplicate-name", "itself", &[]);
    check(
        "let p = z\nlet z = 2\n«p = 1»",
        "duplicate-name",
        "variable `z`",
        &[],
    );
    check(
        "a: z = z\n«a»: z = 1",
        "duplicate-name",
        "line 1",
        &["a: z = z\na_2: z = 1"],
    );
}

#[test]
fn functions_need_the_right_arguments() {
    let arguments = |marked, phrase, mends| check(marked, "arguments", phrase, mends);
    arguments("«max(z)» = 0", "2 or more", &[]);
    arguments("«diff(abs(z), z)» = 0", "declare `real z`", &[]);
    arguments("integer n\n«diff(n^2, n)» = 0", "an integer", &[]);
    arguments("diff(z, «2*z») = 0", "a variable", &[]);
    arguments("diff(z, z, «n») = 0", "whole number", &[]);
    arguments(
        "real x\n«diff(rootof(t^3 - x, t, 1), x)» = 0",
        "not supported",
        &[],
    );
    arguments(
        "let f(t) = diff(t*y, t)\n«f(y)» = y",
        "holds it constant",
        &[],
    );
    arguments("1 = «integral(z, z)»", "on the left", &[]);
    arguments("«root(z)» = 0", "2 arguments, not 1", &[]);
    arguments("«log(a, b, c)» = 0", "1 or 2", &[]);
    arguments("let f(t) = t\n«f(a, b)» = 0", "1 argument, not 2", &[]);
    arguments("rootof(t, t, «0») = 0", "from 1", &[]);
    arguments("rootof(t, «2», 1) = 0", "unknown", &[]);
    arguments("«rootof(sin(t), t, 1) = 0»", "polynomial", &[]);
    arguments("«rootof(1/t, t, 1) = 0»", "polynomial", &[]);
}
