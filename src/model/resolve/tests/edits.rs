//! Corrections change the meaning as they say, and keep comments.

use crate::model::{Correction, Document, Kind, parse_condition, parse_expression};
use crate::syntax::apply_edits;

#[track_caller]
fn check(text: &str, correction: &Correction, expected: &str) {
    let edits = Document::parse(text).claims[0].correct(text, correction);
    assert_eq!(apply_edits(text, &edits), expected);
}

#[test]
fn conditions_are_joined() {
    let guard = |text| Correction::Weakest(parse_condition(text, Kind::Complex).unwrap().1);
    check(
        "a = b  # c",
        &guard("a > 0 or b > 0"),
        "a = b where a > 0 or b > 0  # c",
    );
    check(
        "a = b where a < 1",
        &guard("a > 0 or b > 0"),
        "a = b where a < 1 and (a > 0 or b > 0)",
    );
    check(
        "a = b where a < 1 # c\n or b < 1",
        &guard("a > 0"),
        "a = b where (a < 1 # c\n or b < 1) and a > 0",
    );
}

#[test]
fn the_right_side_is_extended() {
    let expr = |text| parse_expression(text, Kind::Complex).unwrap().1;
    check(
        "a = b where a < 1",
        &Correction::AddToRight(expr("-2*pi*i")),
        "a = b - 2*pi*i where a < 1",
    );
    check(
        "a = b + 1",
        &Correction::MultiplyRight(expr("csgn(a)")),
        "a = (b + 1)*csgn(a)",
    );
    check(
        "a = b/2",
        &Correction::MultiplyRight(expr("1 - a")),
        "a = b/2*(1 - a)",
    );
    check(
        "a = b # c",
        &Correction::ReplaceRight(expr("abs(b)")),
        "a = abs(b) # c",
    );
}

#[test]
fn refute_is_toggled() {
    for (text, expected) in [("n: a = b", "refute n: a = b"), ("refute a = b", "a = b")] {
        let edit = Document::parse(text).claims[0].toggle_refute();
        assert_eq!(apply_edits(text, &[edit]), expected);
    }
}

#[test]
fn a_declaration_is_for_one_claim() {
    let real = Correction::DeclareReal(vec!["w".into(), "z".into()]);
    check("z^2 >= -w^2", &real, "real w, z\nz^2 >= -w^2");
    check(
        "  z >= w  # so\r\n  z = w\r\n",
        &real,
        "  real w, z\r\n  z >= w  # so\r\n  complex w, z\r\n  z = w\r\n",
    );
}
