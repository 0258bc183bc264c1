//! Each kind of counterexample that the search is meant to find.

use super::estimate::enclose;
use super::moves::moves;
use super::round::rounded;
use super::simplify::is_root_of_negative;
use super::{Candidates, Effort, find};
use crate::model::{Claim, Condition, Document, Expr, Kind, Witness};
use crate::verify::certify::Status;

fn claim(text: &str) -> Claim {
    let document = Document::parse(&format!("real x, y, u\ninteger n, m\n{text}"));
    assert!(document.errors.is_empty(), "{text}");
    document.claims[0].claim.clone()
}

#[track_caller]
fn assert_of_its_kind(claim: &Claim, point: &Witness) {
    for (variable, (_, value)) in claim.scope.variables.iter().zip(point) {
        assert!(!value.any(&is_root_of_negative), "{value}");
        let complex = enclose(value, false).unwrap();
        if variable.kind != Kind::Complex {
            let real = enclose(value, true).unwrap_or_else(|| panic!("{value} is not real"));
            assert!(
                (&real - &complex).contains_zero(),
                "{value} has two meanings"
            );
        }
        let whole = complex.unique_integer().is_some();
        assert!(
            whole || variable.kind != Kind::Integer,
            "{value} is no integer"
        );
    }
}

/// The search alone refutes each claim, by a short point.
fn refutes(claims: &[&str]) {
    let missed = claims.iter().filter(|text| {
        let (claim, everywhere) = (&claim(text), &Condition::TRUE);
        let pool = Candidates::new(claim);
        let points = pool.points(Effort::Thorough, everywhere);
        let points = points.inspect(|point| assert_of_its_kind(claim, point));
        let found = find(claim, everywhere, points, true, |s| s.refutes(claim));
        found.is_none_or(|point| point.iter().any(|(_, value)| value.to_string().len() > 45))
    });
    assert_eq!(missed.collect::<Vec<_>>(), [] as [&&str; 0]);
}

#[test]
fn solutions_are_short() {
    let cases = [
        ("x - e = 0", "e"),
        ("(x + 1)/(x - 1) = pi", "(pi + 1)/(pi - 1)"),
        ("(z + 1)/(z - i) = 2", "1 + 2*i"),
        ("3*x - x*log(2) = 1", "1/(3 - log(2))"),
        ("x^2 - 2*x = 7", "2*sqrt(2) + 1, 1 - 2*sqrt(2)"),
        ("z^2 + 3 = 0", "sqrt(3)*i, -sqrt(3)*i"),
        ("x^3 = -2", "-cbrt(2)"),
        ("values real\nx = cbrt(-2)", "-cbrt(2)"),
        ("values real\nx + 1 = root(-7, 5)", "-root(7, 5) - 1"),
        ("z = cbrt(-2)", "cbrt(2)*exp(pi*i/3)"),
        ("x^3 - 7*x = -6", "-3, 1, 2"),
        ("exp(z) = -2", "log(2) - pi*i, log(2) + pi*i"),
        ("tan(2*x) = 1", "-3*pi/8, pi/8"),
        ("log(x - 1) = 1", "e + 1"),
        ("x - 1 = 10^106", "10^106 + 1"),
        ("2*x = 10^-30", "1/(2*10^30)"),
        ("2*n = 7", "3, 4"),
        ("x^2 = -1", ""),
    ];
    let wrong = cases.into_iter().filter_map(|(text, expected)| {
        let Claim {
            scope, lhs, rhs, ..
        } = claim(text);
        let start = vec![(scope.variables[0].name.clone(), Expr::number(0))];
        let points = moves(&scope, &start, 0, &lhs, &rhs);
        let values: Vec<_> = points.iter().map(|point| point[0].1.to_string()).collect();
        (values.join(", ") != expected).then_some((text, values))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

#[test]
fn single_points() {
    refutes(&[
        "x + e -> (x^2 - e^2)/(x - e)",
        "1 -> (x - log(3))/(x - log(3))",
        "1 -> (3*x - x*e + pi)/(3*x - x*e + pi)",
        "1 -> (z - e - pi*i)/(z - e - pi*i)",
        "0 -> 0*log(x^2 - pi)",
        "0 -> 0/(x^2 + x - e)",
        "0 -> 0/(x^3 + x - 1)",
        "0 -> 0/(exp(x) - 7)",
        "0 -> 0/(2^x - 7)",
        "0 -> 0/(log(x) - 7) where x != 0",
        "0 -> 0/(log(x)^2 - 3*log(x) + 1) where x != 0",
        "0 -> 0*atanh(x/e)",
        "0 -> 0*atan(z + log(5))",
        "0 -> 0*log(5, x - e)",
        "0 -> 0/((x + 1)/(x - 1) - e) where x != 1",
        "0 -> 0/(x*y - e)",
        "0 -> 0/(7*n - 1001)",
        "sign(x - sin(1))^2 = 1",
        "0 -> 0/(z - cbrt(-2))",
        "0 -> 0/(z^3 + 5)",
        "values real\n0 -> 0/(x - cbrt(-2))",
        "values real\n0 -> 0/(x^5 + 7)",
        "values real\n0 -> 0/(cbrt(x) + e)",
    ]);
}

#[test]
fn periodic_points_far_out() {
    refutes(&[
        "1 -> tan(x)*cot(x) where x > 1000",
        "log(exp(i*x)) = -log(exp(-i*x)) where x > 1000",
        "0 -> 0*tan(x) where x < -54321",
        "0 -> 0*tan(3*x + 1) where 500 < x < 502",
        "0 -> 0*csc(x/7) where abs(x) > 900",
        "0 -> 0*cot(x^2) where x > 77",
        "0 -> 0*tan(1/x) where 0 < x < 1/5000",
        "0 -> 0*tanh(z) where im(z) > 300",
        "0 -> 0/(exp(z) - 2) where im(z) < -300",
        "0 -> 0/(2*sin(x) - 1) where x > 1000",
        "0 -> 0*tan(x + y) where x > 1000 and y > 2000",
        "sign(cos(x))^2 = 1 where x > 1000",
        "ceil(x/pi) = floor(x/pi) + 1 where x > 1000",
        "log(e^(i*x)) = -log(e^(-i*x)) where x < -777",
    ]);
}

#[test]
fn edges_and_cuts_through_a_moebius_map() {
    refutes(&[
        "unwind(-(z + 1 + i)/(z - i)) = -unwind((z + 1 + i)/(z - i))",
        "unwind(-(2*z - 3)/(z + 5*i)) = -unwind((2*z - 3)/(z + 5*i))",
        "unwind(-z - 1/z) = -unwind(z + 1/z)",
        "unwind(-e*z - z - i) = -unwind(e*z + z + i)",
        "unwind(-z - i) = -unwind(z + i) where im(z) > 500 and re(z) < -90",
        "unwind(-z/(z + w)) = -unwind(z/(z + w))",
        "log(exp((z + i)/(z - 3))) = -log(exp(-(z + i)/(z - 3)))",
        "conj(log((z + e*i)/(z - 3))) = log(conj((z + e*i)/(z - 3)))",
        "conj(sqrt(z - e*i)) = sqrt(conj(z - e*i)) where re(z) < -600",
    ]);
}

#[test]
fn huge_and_tiny_numbers() {
    refutes(&[
        "log(1 + 1/x) = 1/x - 1/(2*x^2) + 1/(3*x^3) where x > 10^16",
        "cos(x) = cos(1/x) where x > 10^106",
        "sin(x) = x - x^3/6 + x^5/120 where 0 < x < 10^-30",
        "exp(z) = 1 + z + z^2/2 where abs(z) < 10^-40",
        "cos(x) = 1 where 10^-30 < x < 2*10^-30",
        "atan(x) = -pi/2 - 1/x where x < -2^200",
        "sqrt(n^2 + 1) = n where n > 10^50",
        "sqrt(x^2 + 1) = x + 1/(2*x) where log(x) > 200",
        "sin(x + 10^-60) = sin(x) where x > 1",
        "abs(x - 10^40) = 10^40 - x",
        "floor(x/10^50) = 0 where x > 0",
        "sin(x) = sin(y) where x > 10^60 and 0 < y - x < 10^-20",
        "sin(x) = 0 where x^3 + exp(1/x) + x > 10^90 and x > 1",
    ]);
}

#[test]
fn thin_conditions() {
    refutes(&[
        "sqrt((cbrt(-2) - z)^2) = cbrt(-2) - z where u = 0",
        "(log(x)^2)^y = log(x)^(2*y) where u = 0",
        "csgn(z*sqrt(w)) = 1 where w < -900",
        "abs(x) = x where x*y = 1 and x < -1000",
        "0 -> 0/(x - e) where x*y = 1",
        "abs(y) = y where x*y = pi and u = x + e",
        "sqrt(z^2) = z where abs(z - 1/7) = 17/3",
        "sqrt(z^2) = z where z*w = 77 + i and w < -19",
        "abs(y) = y where x^2 + y^2 = 1003",
        "sqrt(z^2) = z where re(z)^2 + 3*im(z)^2 = 1003",
        "log(z^2) = 2*log(z) where arg(z) = 2*pi/3",
        "abs(x) = x where sin(x) = 1/3",
        "n = m where 3*n + 5*m = 1001",
        "sqrt(z^2) = z where z in (-1001/7, -1000/7)",
    ]);
}

#[test]
fn far_conditions_in_several_variables() {
    refutes(&[
        "sqrt(z^2) = z where re(z) < -60 and im(z) > 70",
        "sqrt(z^2) = z where im(z) > rootof(s^3 - re(z), s, 1) and re(z) < -60",
        "sqrt(z^2) = z where im(z) > re(z)^2 and re(z) < -600",
        "log(z*w) = log(z) + log(w) where re(z) < -60 and im(z) > 70 and re(w) < -80 and im(w) > 90",
        "x = y where x > 500 and y > x^2 and u < -x*y",
        "x = 0 where sqrt(x*sin(pi/5)) > 700",
        "z = 0 where sqrt(im(z)*sqrt(re(z)/im(z))) > 70",
        "z = w where abs(z - 300 - 400*i) < 1/100 and abs(w + z) < 1/100",
        "x = y where not (x < 800 or y > -900) and (u > 10^4 or u^2 < 0)",
        "n = m where n > 10^4 and m < -n^2",
    ]);
}

#[test]
fn a_region_gets_its_witness() {
    let claim = &claim("log(z*w) = log(z) + log(w)");
    for region in [
        "re(z) < -60 and im(z) > 70 and w < -1000",
        "z < -e^5 and z*w = 10^9",
        "abs(z + 500) < 1/10 and arg(w) = 3*pi/4",
    ] {
        let region = &self::claim(&format!("z = w where {region}")).condition;
        let pool = Candidates::new(claim);
        let points = pool.points(Effort::Thorough, region);
        let found = find(claim, region, points, true, |s| s == Status::Differs);
        assert!(found.is_some(), "{region}");
    }
}

#[test]
fn constants_and_indexed_roots_beyond_a_bound() {
    refutes(&[
        "rootof(s^2 - re(z), s, 2) = 0 where re(z) > 99",
        "sign(sinh(x*sin(pi/5))) = 0 where x > 50",
        "abs(tanh(x*sin(pi/7))) = 0 where x > 70",
        "x = 0 where sqrt(x*sin(pi/5)) > 7",
        "z = 0 where sqrt(im(z)*sqrt(re(z)/im(z))) > 7",
        "exp(0.0001*x)*exp(x) = exp(1.0001*x)*sign(x + 5000)",
        "8209^x*8219^x = 67469771^x*sign(500 - x)",
    ]);
}

#[test]
fn long_values_are_rewritten() {
    let huge = claim(&format!("x = 1{}1", "0".repeat(105))).rhs;
    let point = rounded(vec![("x".into(), huge)], |point| {
        enclose(&point[0].1, false).unwrap().approximate().0 > 1e100
    });
    assert_eq!(point[0].1.to_string(), "10^106 + 1");
}
