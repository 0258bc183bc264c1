//! What is printed is read back, and evaluated exactly at points.

use std::sync::Arc;

use super::fraction::Fraction;
use super::write::Writer;
use super::{Method, Request, decompose, in_real_coordinates};
use crate::algebra::{Point, Poly, Var};
use crate::model::{Condition, Expr, Function, Kind, Witness, parse_condition};

/// Values of names, as quotients of polynomials in the coordinates of an algebraic point.
#[derive(Clone, Default)]
struct Place {
    point: Point,
    names: Vec<(Arc<str>, Fraction)>,
    last: Var,
}

impl Place {
    fn at(witness: &Witness) -> Self {
        let mut place = Self::default();
        for (name, value) in witness {
            let value = place.value(value).expect("a sample is defined");
            place.names.push((name.clone(), value));
        }
        place
    }

    fn root(&mut self, polynomial: &Expr, bound: &str, index: u32) -> Option<Fraction> {
        self.last += 1;
        let var = self.last;
        self.names.push((bound.into(), Fraction::variable(var)));
        let polynomial = self.value(polynomial);
        self.names.pop();
        let roots = self.point.roots(&polynomial?.num, var)?;
        self.point = self.point.with(var, roots.get(index as usize - 1)?.clone());
        Some(Fraction::variable(var))
    }

    fn value(&mut self, expr: &Expr) -> Option<Fraction> {
        Some(match expr {
            Expr::Number(value) => Fraction::number(value),
            Expr::Variable(name) => self.names.iter().rfind(|own| own.0 == *name)?.1.clone(),
            Expr::Neg(a) => -&self.value(a)?,
            Expr::Sum(terms) => (terms.iter())
                .try_fold(Fraction::number(0), |sum, b| Some(&sum + &self.value(b)?))?,
            Expr::Product(factors) => (factors.iter())
                .try_fold(Fraction::number(1), |all, b| Some(&all * &self.value(b)?))?,
            Expr::Quotient(a, b) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                &a * &b.inverse().filter(|_| !self.point.vanishes(&b.num))?
            }
            Expr::Power(base, exponent) => {
                let count = exponent.rational_value()?.numer().to_usize()?;
                self.value(&Expr::product(vec![(**base).clone(); count]))?
            }
            Expr::Call(Function::Sqrt, square) => {
                let own = Expr::variable("_").pow(Expr::number(2));
                self.root(&(own - square[0].clone()), "_", 2)?
            }
            Expr::RootOf {
                polynomial,
                bound,
                index,
            } => self.root(polynomial, bound, *index)?,
            _ => panic!("`{expr}` is not algebraic"),
        })
    }

    fn truth(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Constant(value) => *value,
            Condition::And(parts) => parts.iter().all(|part| self.truth(part)),
            Condition::Or(parts) => parts.iter().any(|part| self.truth(part)),
            Condition::Not(inner) => !self.truth(inner),
            Condition::In(..) => panic!("no interval is printed"),
            Condition::Compare(left, relation, right) => {
                let mut place = self.clone();
                let gap = place.value(&(left.clone() - right.clone()));
                gap.is_some_and(|gap| relation.accepts(place.point.sign(&(&gap.num * &gap.den))))
            }
        }
    }
}

fn read_back(condition: &Condition) -> Condition {
    parse_condition(&condition.to_string(), Kind::Real)
        .unwrap()
        .1
}

/// Each point is in just one cell, and that cell and the solution agree with the formula there.
fn check(text: &str, order: &[&str], method: Method, extra: &[&[(i32, i32)]]) {
    let (scope, formula) = parse_condition(text, Kind::Real).unwrap();
    let mut order: Vec<_> = order.iter().map(|name| name.to_string()).collect();
    order.retain(|name| scope.variables.iter().any(|own| *own.name == **name));
    let request = Request {
        scope: &scope,
        formulas: std::slice::from_ref(&formula),
        order: &order,
        method,
        partial: false,
    };
    let found = decompose(&request).unwrap();
    let (cells, solution) = (found.cells(), read_back(&found.solution()));
    let conditions: Vec<_> = cells.iter().map(|c| read_back(&c.condition)).collect();
    let agree = |place: &Place, cell: usize| {
        let (truth, cell) = (place.truth(&formula), &cells[cell]);
        let context = format!("{method:?}, {text}, in {}", cell.condition);
        assert_eq!(cell.truth, [truth], "{context}");
        assert_eq!(place.truth(&solution), truth, "{context}");
    };
    for (k, cell) in cells.iter().enumerate().step_by(cells.len() / 12 + 1) {
        let place = Place::at(&cell.sample);
        assert!(place.truth(&conditions[k]), "{text}: {}", cell.condition);
        agree(&place, k);
    }
    let mut random = fastrand::Rng::with_seed(1);
    let grid = (0..12).map(|_| {
        order
            .iter()
            .map(|_| (random.i32(-2..=2), random.i32(1..=2)))
            .collect()
    });
    for point in grid.chain(extra.iter().map(|point| point.to_vec())) {
        let named = |(name, value): (&String, _)| (name.as_str().into(), Expr::number(value));
        let place = Place::at(&order.iter().zip(point.clone()).map(named).collect());
        let inside = (0..cells.len()).filter(|&k| place.truth(&conditions[k]));
        let inside: Vec<_> = inside.collect();
        assert_eq!(inside.len(), 1, "{method:?}, {text}, at {point:?}");
        agree(&place, inside[0]);
    }
}

const METHODS: [Method; 3] = [Method::Sign, Method::TruthTable, Method::Local];

#[test]
fn printed_cells_agree_with_random_formulas() {
    let mut random = fastrand::Rng::with_seed(7);
    let monomials = [
        "1",
        "x",
        "t",
        "x*t",
        "x^2",
        "t^2",
        "x*t^2",
        "(t - 1)^2",
        "z",
        "x*z",
    ];
    for round in 0..36 {
        let mut comparison = || {
            let [a, b, c] = [(); 3].map(|()| random.choice(monomials).unwrap());
            let relation = random.choice(["<", "<=", "=", "!="]).unwrap();
            format!("{a} + {}*{b} {relation} {c}", random.i32(1..=2))
        };
        let text = format!(
            "{} {} {}",
            comparison(),
            ["and", "or"][round % 2],
            comparison()
        );
        check(&text, &["x", "t", "z"], METHODS[round % 3], &[]);
    }
}

#[test]
fn a_bound_may_be_a_double_root_or_lose_its_leading_term() {
    let (zero, one) = ((0, 1), (1, 1));
    let double = "w^2 = x + y*(z - 1)^2 and z^3 + x < 1";
    let omitted = [zero, zero, (3, 4), zero];
    check(double, &["x", "y", "z", "w"], Method::Local, &[&omitted]);
    for method in METHODS {
        let points: [&[_]; 2] = [&[zero, one, (-1, 1)], &[zero, zero, one]];
        check("a*x^2 + b*x + 1 <= 0", &["a", "b", "x"], method, &points);
    }
}

#[test]
fn roots_are_written_in_closed_form_only_where_they_exist() {
    let name = &|_| Expr::variable("t") + Expr::variable("s");
    let root = |coefficients: &[i32], index| {
        let coefficients: Vec<_> = coefficients.iter().map(|&c| Poly::constant(c)).collect();
        let poly = Poly::from_coefficients(&coefficients, 0);
        Writer { name }.root(&poly, 0, index, &[]).to_string()
    };
    assert_eq!(root(&[1, -2, 1], 1), "1");
    assert_eq!(root(&[1, -2, 1], 2), "rootof(t^2 - 2*t + 1, t, 2)");
    assert_eq!(root(&[1, 0, 1], 1), "rootof(t^2 + 1, t, 1)");
    assert_eq!(root(&[1, 1], 2), "rootof(t + 1, t, 2)");
    assert_eq!(root(&[4, 0, -1], 1), "-2");
    assert_eq!(root(&[-7, -2, 1], 2), "1 + 2*sqrt(2)");
    let cubic = &Poly::variable(0).pow(3) + &Poly::variable(1);
    let written = Writer { name }.root(&cubic, 0, 1, &[]).to_string();
    assert_eq!(written, "rootof(u^3 + t + s, u, 1)");
}

#[test]
fn complex_variables_are_split_into_parts() {
    let (scope, condition) = parse_condition("1/z < 0", Kind::Complex).unwrap();
    let found = in_real_coordinates(&scope, &condition).unwrap();
    let expected = "y = 0 and x < 0 and (x != 0 or y != 0)";
    assert_eq!(found.formula.to_string(), expected);
}
