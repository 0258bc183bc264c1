use std::f64::consts::PI;

use super::number::{Number, Tolerance};
use super::shape::{Shape, StrokeKind};
use super::subject::Role;
use super::*;
use crate::model::{
    Document, Failure, Function, Kind, Region, Verdict, parse_condition, parse_expression,
};

/// The picture of a claim that fails in `regions`, or at `witness` alone if there are none.
fn try_failing(text: &str, regions: &[&str], witness: &[&str]) -> Result<Picture, NoPicture> {
    let claim = &Document::parse(text).claims[0].claim;
    let names = claim
        .scope
        .variables
        .iter()
        .map(|variable| variable.name.clone());
    let values = witness
        .iter()
        .map(|value| parse_expression(value, Kind::Complex).unwrap().1);
    let witness: Vec<_> = names.zip(values).collect();
    let regions = regions.iter().zip(1..).map(|(region, k)| Region {
        condition: parse_condition(region, Kind::Complex).unwrap().1,
        difference: Some(Expr::number(k)),
        witness: witness.clone(),
    });
    let regions: Vec<Region> = regions.collect();
    let failure = Failure {
        fails_where: regions.first().map(|region| region.condition.clone()),
        witness,
        exact: true,
        regions,
        kind: None,
        about: None,
        causes: Vec::new(),
    };
    Picture::of_claim(claim, &Verdict::Fails(failure.into()).into())
}

fn failing(text: &str, region: &str, witness: &[&str]) -> Picture {
    try_failing(text, &[region], witness).unwrap()
}

impl Picture {
    fn shape(&self, role: Role) -> &Shape {
        let layer = self.0.layers.iter().find(|layer| layer.role == role);
        &layer
            .unwrap_or_else(|| panic!("no {role:?} in\n{}", self.text()))
            .shape
    }

    /// Checks what is drawn for `role` at each point: a dot, else a stroke, else an area.
    #[track_caller]
    fn shows(&self, role: Role, expected: &[(f64, f64, &str)]) {
        let (shape, reach) = (self.shape(role), 1.5 * self.0.view.cell());
        for &(x, y, expected) in expected {
            let point = Number::new(x, y);
            let dot = shape
                .dots
                .iter()
                .find(|dot| (dot.point - point).norm() < reach);
            let stroke = shape
                .strokes
                .iter()
                .find(|stroke| stroke.distance(point) < reach);
            let found = match (
                dot.map(|dot| dot.included),
                stroke.map(|stroke| stroke.kind),
            ) {
                _ if !self.0.view.contains(point) => "out of view",
                (Some(true), _) => "dot",
                (Some(false), _) => "hole",
                (_, Some(StrokeKind::Closed)) => "solid",
                (_, Some(StrokeKind::Open)) => "dashed",
                (_, Some(StrokeKind::Thin)) => "curve",
                _ if shape.covers(point) => "area",
                _ => "",
            };
            assert_eq!(found, expected, "at {point} in\n{}", self.text());
        }
    }
}

/// Checks the picture of `region`, which has the point `witness`.
#[track_caller]
fn check(region: &str, witness: &str, expected: &[(f64, f64, &str)]) {
    failing("z = 0", region, &[witness]).shows(Role::Fails(0), expected);
}

#[test]
fn boundaries_are_solid_only_where_they_belong() {
    let half_plane = [
        (-1.0, 0.5, "area"),
        (1.0, 0.5, ""),
        (0.0, -1.0, "solid"),
        (0.0, 1.0, "dashed"),
        (0.0, 0.0, "hole"),
    ];
    check("re(z) < 0 or (re(z) = 0 and im(z) < 0)", "-1", &half_plane);
    let (x, y) = ((PI / 3.0).cos(), (PI / 3.0).sin());
    let sector = [
        (x, y, "dashed"),
        (x, -y, "solid"),
        (-1.0, 0.0, "area"),
        (1.0, 0.0, ""),
    ];
    check("arg(z) > pi/3 or arg(z) <= -pi/3", "-1", &sector);
    check(
        "arg(z) > pi/3",
        "i",
        &[(-1.0, 0.0, "solid"), (-1.0, -0.5, "")],
    );
    check("arg(z) < -pi/3", "-i", &[(-1.0, 0.0, "dashed")]);
    check("unwind(2*log(z)) != 0", "-1", &half_plane);
}

#[test]
fn curves_slits_and_points_are_drawn() {
    check(
        "z < 0 and z != -1",
        "-2",
        &[
            (-0.5, 0.0, "curve"),
            (-1.0, 0.0, "hole"),
            (0.0, 0.0, "hole"),
            (0.5, 0.0, ""),
        ],
    );
    check(
        "z in [-1, 1)",
        "0",
        &[(-1.0, 0.0, "dot"), (0.5, 0.0, "curve"), (1.0, 0.0, "hole")],
    );
    check(
        "re(z) < 0 and z not in [-1, 0)",
        "-2",
        &[
            (-0.5, 0.0, "dashed"),
            (-1.5, 0.0, "area"),
            (-1.0, 0.0, "hole"),
        ],
    );
    check(
        "z = -i or z^2 = 2",
        "-i",
        &[
            (0.0, -1.0, "dot"),
            (2_f64.sqrt(), 0.0, "dot"),
            (0.0, 0.0, ""),
        ],
    );
    check("z*conj(z) = 1", "1", &[(0.6, -0.8, "curve")]);
    check("abs(z) = 1", "1", &[(0.6, -0.8, "curve"), (0.0, 0.5, "")]);
    check("arg(z) = pi", "-1", &[(-0.5, 0.0, "curve"), (0.5, 0.0, "")]);
    check(
        "cos(3*im(z)) = -1",
        "i*pi/3",
        &[(1.0, PI / 3.0, "curve"), (1.0, 0.0, "")],
    );
    // The cube of -1 + t*i has the imaginary part 3*t - t^3.
    check(
        "z^3 - 11/8*i < 0",
        "-1 + i/2",
        &[(-1.0, 0.5, "curve"), (-1.0, -0.5, "")],
    );
}

#[test]
fn the_view_goes_where_the_claim_fails() {
    let far = failing(
        "log(1/(z + 10^6)) = -log(z + 10^6)",
        "z < -10^6",
        &["-1000001"],
    );
    far.shows(
        Role::Fails(0),
        &[
            (-1e6 - 0.5, 0.0, "curve"),
            (-1e6, 0.0, "hole"),
            (-1e6 + 0.5, 0.0, ""),
        ],
    );
    let speck = failing("sqrt(z) = 0", "abs(z - 3 - i) < 1/1000", &["3 + i"]);
    speck.shows(
        Role::Fails(0),
        &[
            (3.0005, 1.0, "area"),
            (3.001, 1.0, "dashed"),
            (3.0015, 1.0, ""),
        ],
    );
    let top = "rootof((2*re(z) + 5)*t^2 + (re(z) + 3)^2*(2*re(z) + 9), t, 1)";
    let drop = format!("-9/2 < re(z) < -3 and im(z)^2 <= {top}^2");
    let teardrop = failing("sqrt((z + 3)/(z + 4)) = sqrt(z)", &drop, &["-4 + i/4"]);
    assert!(teardrop.0.view.width < 5.0);
    let edge = 3_f64.sqrt().recip();
    teardrop.shows(
        Role::Fails(0),
        &[(-4.0, 0.3, "area"), (-4.0, -edge, "solid"), (-4.0, 0.8, "")],
    );
}

#[test]
fn nothing_is_shaded_outside_the_condition_or_the_domain() {
    let picture = failing("z = 0 where im(z) > 0", "re(z) < 0", &["-1 + i"]);
    picture.shows(
        Role::Fails(0),
        &[(-1.0, 0.5, "area"), (-1.0, -0.5, ""), (-1.0, 0.0, "dashed")],
    );
    picture.shows(Role::Excluded, &[(1.0, 0.5, ""), (1.0, -0.5, "area")]);
    let rule = failing(
        "values real\nsqrt(x*y) -> sqrt(x)*sqrt(y)",
        "x < 0 or y < 0",
        &["-1", "-1"],
    );
    rule.shows(
        Role::Fails(0),
        &[(-1.0, -0.5, "area"), (-1.0, 0.5, ""), (-1.0, 0.0, "solid")],
    );
    rule.shows(Role::Excluded, &[(-1.0, 0.5, "area"), (1.0, 0.5, "")]);
}

#[test]
fn one_real_or_integer_variable_gets_a_line() {
    let sine = failing("real x\nsqrt(1 - cos(x)^2) = sin(x)", "sin(x) < 0", &["-1"]);
    sine.shows(
        Role::Fails(0),
        &[
            (-1.0, 0.0, "curve"),
            (1.0, 0.0, ""),
            (PI, 0.0, "hole"),
            (4.0, 0.0, "curve"),
        ],
    );
    assert!(sine.text().contains("-π"));
    let ray = failing("real x\nx = 0", "x >= 1 or x = -1", &["2"]);
    ray.shows(
        Role::Fails(0),
        &[(-1.0, 0.0, "dot"), (0.0, 0.0, ""), (1.0, 0.0, "dot")],
    );
    let odd = failing("integer n\n(-1)^n = 1", "(-1)^n != 1", &["1"]);
    odd.shows(
        Role::Fails(0),
        &[(-3.0, 0.0, "dot"), (2.0, 0.0, ""), (2.5, 0.0, "")],
    );
}

#[test]
fn more_variables_get_a_slice_through_the_counterexample() {
    let picture = failing(
        "log(z*w) = log(z) + log(w)",
        "arg(z) + arg(w) > pi",
        &["i", "-1"],
    );
    picture.shows(
        Role::Fails(0),
        &[(-1.0, 0.5, "area"), (0.5, 0.5, ""), (0.0, 1.0, "dashed")],
    );
    for label in ["slice at w = i", "re(z)", "fails at w = i, z = -1"] {
        assert!(picture.text().contains(label) && picture.svg(Size::Hover).contains(label));
    }
}

#[test]
fn a_bare_counterexample_gets_an_estimate() {
    let picture = try_failing("sqrt(z^2) = z", &[], &["-1"]).unwrap();
    picture.shows(Role::Fails(0), &[(-1.0, 1.0, "area"), (1.0, 1.0, "")]);
    assert!(picture.text().contains("numerical estimate"));
}

#[test]
fn cuts_and_branch_points_follow_the_arguments() {
    let of = |text| {
        let (scope, expr) = parse_expression(text, Kind::Complex).unwrap();
        Picture::of_cuts(&scope, &expr, None).unwrap()
    };
    let root = of("(z^2 - 1)^(1/3) + z^-2");
    root.shows(
        Role::Cut,
        &[(0.5, 0.0, "curve"), (0.0, 1.0, "curve"), (1.5, 0.0, "")],
    );
    root.shows(
        Role::BranchPoints,
        &[(1.0, 0.0, "dot"), (-1.0, 0.0, "dot"), (0.0, 0.0, "")],
    );
    of("log((z + 1)/(z - 1))").shows(Role::BranchPoints, &[(1.0, 0.0, "dot"), (-1.0, 0.0, "dot")]);
    of("atan(z)").shows(Role::Cut, &[(0.0, 1.3, "curve"), (0.0, 0.5, "")]);
    of("floor(z)").shows(
        Role::Cut,
        &[(1.0, 0.5, "curve"), (0.5, 1.0, "curve"), (0.5, 0.5, "")],
    );
}

#[test]
fn cuts_are_those_of_the_table() {
    for &function in Function::ALL
        .iter()
        .filter(|&&f| f != Function::Atan2 && f != Function::Mod && !f.is_derived())
    {
        let cut = branches::cut(function, &Expr::variable("z")).map(|cut| cut.to_string());
        assert_eq!(cut.unwrap_or_default(), function.info().cut);
    }
}

#[test]
fn values_are_those_of_mpc_off_the_cuts_and_of_the_definitions_on_them() {
    use Function::*;
    type Reference = fn(rug::Complex) -> rug::Complex;
    let value = |function, z| Tolerance::TIGHT.call(function, z, None, false);
    let references: [(Function, Reference); 14] = [
        (Sqrt, rug::Complex::sqrt),
        (Log, rug::Complex::ln),
        (Cos, rug::Complex::cos),
        (Tan, rug::Complex::tan),
        (Sinh, rug::Complex::sinh),
        (Tanh, rug::Complex::tanh),
        (Asin, rug::Complex::asin),
        (Acos, rug::Complex::acos),
        (Atan, rug::Complex::atan),
        (Asinh, rug::Complex::asinh),
        (Acosh, rug::Complex::acosh),
        (Atanh, rug::Complex::atanh),
        (Coth, |z| z.tanh().recip()),
        (Csch, |z| z.sinh().recip()),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for (function, reference) in references.into_iter().cycle().take(700) {
        let (x, y) = (random.f64() * 6.0 - 3.0, random.f64() * 6.0 - 3.0);
        let exact = reference(rug::Complex::with_val(80, (x, y)));
        let exact = Number::new(exact.real().to_f64(), exact.imag().to_f64());
        assert!(
            (value(function, Number::new(x, y)) - exact).norm() < 1e-10,
            "{function:?}"
        );
    }
    let (a, b) = (2_f64.acosh(), 0.5_f64.atanh());
    let on_cuts = [
        (Log, (-1.0, -0.0), (0.0, PI)),
        (Asin, (2.0, 0.0), (PI / 2.0, -a)),
        (Asin, (-2.0, 0.0), (-PI / 2.0, a)),
        (Asinh, (0.0, 2.0), (a, PI / 2.0)),
        (Asinh, (0.0, -2.0), (-a, -PI / 2.0)),
        (Atan, (0.0, 2.0), (PI / 2.0, b)),
        (Atanh, (2.0, 0.0), (b, -PI / 2.0)),
        (Acosh, (-2.0, 0.0), (a, PI)),
        (Unwind, (0.0, PI), (0.0, 0.0)),
        (Unwind, (0.0, -PI), (-1.0, 0.0)),
    ];
    for (function, (x, y), (u, v)) in on_cuts {
        let error = value(function, Number::new(x, y)) - Number::new(u, v);
        assert!(error.norm() < 1e-12, "{function:?} at {x}, {y}");
    }
}

#[test]
fn multiple_roots_count_once() {
    let roots = roots::real_roots(&[2.0, -3.0, 0.0, 1.0, 0.0]);
    assert!(roots.len() == 2 && (roots[0] + 2.0).abs() < 1e-9 && (roots[1] - 1.0).abs() < 1e-9);
}

#[test]
fn an_svg_is_well_formed_and_small_whatever_the_claim() {
    let mut picture = failing(
        "log(sin(997*re(z)^2) + i*sin(991*im(z)^2)*sin(97*re(z))) = 0",
        "re(z) < 0",
        &["-1"],
    );
    assert_eq!(picture.0.notes, ["cuts too intricate to draw"]);
    picture.0.layers[0].label = "</text><b>&amp;".into();
    for size in [Size::Hover, Size::Large] {
        let svg = picture.svg(size);
        let tree = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            tree.descendants()
                .any(|node| node.text() == Some("</text><b>&amp;"))
        );
        assert!(svg.len() < 70_000 && !svg.contains("NaN"));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let refusal = |text, region, witness: &[&str]| try_failing(text, &[region], witness).err();
    assert_eq!(refusal("1 = 2", "true", &[]), Some(NoPicture::NoVariables));
    assert_eq!(
        refusal("z = 2", "true", &["10^400"]),
        Some(NoPicture::OutOfRange)
    );
    let speckled = "sin(997*re(z)^2)*sin(991*im(z)^2) > 0";
    assert_eq!(
        refusal("z = 2", speckled, &["1"]),
        Some(NoPicture::TooIntricate)
    );
}

#[test]
fn an_intricate_region_is_drawn_close_to_its_counterexample() {
    let region = "sin(re(z)^2)*sin(im(z)^2) > 0 and z != 5000";
    check(region, "1 + i", &[(1.0, 1.0, "area"), (2.0, 1.0, "")]);
}
