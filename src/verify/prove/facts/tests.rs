//! The rules refuse what does not follow. The search proposes only true steps, so it cannot show that.

use super::{Fact, Implication, Instance};
use crate::model::{
    Condition, Expr, Kind, Relation, at, derivative, parse_condition, parse_expression,
};

fn condition(text: &str) -> Condition {
    parse_condition(text, Kind::Real).unwrap().1
}

fn expr(text: &str) -> Expr {
    parse_expression(text, Kind::Real).unwrap().1
}

fn implication(given: &str, then: Condition) -> Implication {
    Implication {
        given: condition(given).conjuncts().to_vec(),
        then,
    }
}

fn sign(f: Expr, relation: Relation) -> Condition {
    Condition::Compare(f, relation, Expr::number(0))
}

/// Whether `f > 0` follows where `given` is true, from a start at 0 and a slope where `between` is.
fn grows(f: &str, given: &str, between: &str, relations: [Relation; 2]) -> bool {
    let goal = implication(given, sign(expr(f), Relation::Greater));
    let start = Fact(implication(
        "true",
        sign(at(&expr(f), "x", &Expr::number(0)), relations[0]),
    ));
    let slope = Fact(implication(
        between,
        sign(derivative(&expr(f), "x", &goal.scope()), relations[1]),
    ));
    Fact::by_slope(&goal, "x", &goal.given[0], &start, &slope).is_some()
}

#[test]
fn growth_needs_an_interval_and_a_continuous_function() {
    let usual = [Relation::GreaterEqual, Relation::Greater];
    assert!(grows(
        "x - sin(x)",
        "x > 0 and x < 6",
        "x > 0 and x < 6",
        usual
    ));
    assert!(!grows(
        "x - sin(x)",
        "x >= 0 and x < 6",
        "x > 0 and x < 6",
        usual
    ));
    assert!(!grows(
        "x - sin(x)",
        "x > 0",
        "x > 0",
        [Relation::GreaterEqual; 2]
    ));
    assert!(!grows("x - sin(x)", "x > 0", "x > 0 and x < 6", usual));
    assert!(!grows("x - sin(x)", "x < 0", "x < 0", usual));
    assert!(!grows(
        "sin(x)",
        "x > 0 and cos(x) > 0",
        "x > 0 and cos(x) > 0",
        usual
    ));
    assert!(!grows(
        "x^3 - 3*x",
        "x > 0 and x > 1",
        "x > 0 and x > 1",
        usual
    ));
    for jumping in [
        "acot(-x) - pi/2",
        "atan2(sin(x), cos(x))",
        "x - floor(x)",
        "x + 1 - sign(x) - 1",
        "x + (x - x)^x - 1",
    ] {
        assert!(!grows(jumping, "x > 0", "x > 0", usual), "{jumping}");
    }
}

#[test]
fn balls_need_a_box_on_which_all_is_defined() {
    let by_balls =
        |given, then| Fact::by_balls(&implication(given, condition(then)), 64, 2000).is_some();
    assert!(by_balls("0 < x < pi", "exp(x) - 2*x > 0"));
    assert!(!by_balls("0 < x < pi", "exp(x) - 2.72*x > 0"));
    assert!(!by_balls("x > 0", "exp(x) > 0"));
    assert!(!by_balls("0 < x < y and 0 < y < 1", "x < 1/2"));
    assert!(!by_balls("-1 < x < 1", "sqrt(x) + 1 > 0"));
    assert!(!by_balls("0 < x < 1", "(3*x - 1)^-2 > 0"));
}

#[test]
fn cases_and_values_must_match() {
    let fact = |given, then| Fact(implication(given, condition(then)));
    let goal = implication("true", condition("x^2 > 0"));
    let [below, at_zero, above] = ["x < 0", "x = 0", "x > 0"].map(|given| fact(given, "x^2 > 0"));
    assert!(Fact::by_cases(&goal, "x", &0.into(), [&below, &at_zero, &above]).is_some());
    assert!(Fact::by_cases(&goal, "x", &0.into(), [&below, &above, &above]).is_none());
    assert!(Fact::by_cases(&goal, "x", &1.into(), [&below, &at_zero, &above]).is_none());
    assert!(
        Fact::by_value(
            &implication("x = 2", condition("x > 1")),
            "x",
            &fact("true", "2 > 1")
        )
        .is_some()
    );
    assert!(
        Fact::by_value(
            &implication("x <= 2", condition("x > 1")),
            "x",
            &fact("true", "2 > 1")
        )
        .is_none()
    );
}

#[test]
fn a_real_fact_says_nothing_of_other_values() {
    let statement = |then, scope| {
        let instance = Instance::from(Fact(implication("x < 0", condition(then))));
        instance
            .statement(&parse_expression(scope, Kind::Complex).unwrap().0)
            .map(|own| format!("{own}"))
    };
    assert_eq!(
        statement("exp(x) < 1", "real x; x").unwrap(),
        "not (x < 0) or exp(x) < 1"
    );
    assert_eq!(
        statement("exp(x) < 1", "x").unwrap(),
        "x not in (-inf, inf) or not (x < 0) or exp(x) < 1"
    );
    assert!(statement("cbrt(x) < 0", "values real; x").is_some());
    assert_eq!(statement("cbrt(x) < 0", "real x; x"), None);
    assert_eq!(statement("not (sqrt(x) = sqrt(x))", "real x; x"), None);
    assert_eq!(statement("exp(x) < 1", "real y; y"), None);
}
