//! Conditions on rational functions as semi-algebraic formulas in real coordinates, and back.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::coordinates::{Coordinates, I};
use super::fraction::Fraction;
use super::write::Writer;
use crate::algebra::Poly;
use crate::cad::{Formula, Signs};
use crate::model::{Condition, Expr, Function, PolynomialCuts, Relation, Scope};

const RELATIONS: [Relation; 6] = [
    Relation::Less,
    Relation::LessEqual,
    Relation::Greater,
    Relation::GreaterEqual,
    Relation::Equal,
    Relation::NotEqual,
];

fn atom(poly: Poly, relation: Relation) -> Formula {
    let signs = Signs::such_that(|sign| relation.accepts(sign));
    match poly.as_constant() {
        Some(number) if signs.contains(number.cmp0()) => Formula::And(Vec::new()),
        Some(_) => Formula::Or(Vec::new()),
        None => Formula::Atom(poly, signs),
    }
}

struct Converter<'a> {
    coordinates: &'a Coordinates,
    /// The values divided by in the comparison at hand.
    divisors: Vec<Fraction>,
}

impl Converter<'_> {
    fn value(&mut self, expr: &Expr) -> Result<Fraction, String> {
        let refusal = || format!("`{expr}` is not a polynomial or a quotient of polynomials");
        let operands = expr.children().into_iter().map(|child| self.value(child));
        let operands: Vec<_> = operands.collect::<Result<_, _>>()?;
        Ok(match (expr, &operands[..]) {
            (Expr::Number(value), _) => Fraction::number(value),
            (Expr::I, _) => Fraction::variable(I),
            (Expr::Variable(name), _) => {
                Fraction::variable(self.coordinates.find(name).ok_or_else(refusal)?)
            }
            (Expr::Neg(_), [a]) => -a,
            (Expr::Sum(_), terms) => terms.iter().fold(Fraction::number(0), |sum, b| &sum + b),
            (Expr::Product(_), factors) => {
                factors.iter().fold(Fraction::number(1), |all, b| &all * b)
            }
            (Expr::Quotient(..), [a, b]) => a * &self.reciprocal(b)?,
            (Expr::Power(_, exponent), [base, _]) => {
                let whole = exponent.rational_value().filter(rug::Rational::is_integer);
                let power = whole.and_then(|k| k.numer().to_i16()).ok_or_else(refusal)?;
                let base = if power < 0 {
                    self.reciprocal(base)?
                } else {
                    base.clone()
                };
                (0..power.unsigned_abs()).fold(Fraction::number(1), |all, _| &all * &base)
            }
            (Expr::Call(Function::Conj, _), [a]) => a.conjugate(self.coordinates),
            (Expr::Call(Function::Re, _), [a]) => self.real_part(a),
            (Expr::Call(Function::Im, _), [a]) => -&self.real_part(&(a * &Fraction::variable(I))),
            _ => return Err(refusal()),
        })
    }

    fn real_part(&self, value: &Fraction) -> Fraction {
        &(value + &value.conjugate(self.coordinates)) * &Fraction::number((1, 2))
    }

    fn reciprocal(&mut self, value: &Fraction) -> Result<Fraction, String> {
        self.divisors.push(value.clone());
        (value.inverse()).ok_or_else(|| "there is a division by zero".into())
    }

    /// The real and imaginary part of a positive multiple of `value`.
    fn parts(&self, value: &Fraction) -> [Poly; 2] {
        let conj = self.coordinates.conjugate(&value.den);
        self.coordinates.parts(&(&value.num * &conj))
    }

    fn vanishes(&self, value: &Fraction) -> Formula {
        let parts = self.coordinates.parts(&value.num);
        Formula::all(parts.map(|part| atom(part, Relation::Equal)))
    }

    fn comparison(
        &mut self,
        left: &Expr,
        relation: Relation,
        right: &Expr,
    ) -> Result<Formula, String> {
        let (left, right) = (self.value(left)?, self.value(right)?);
        let gap = &left + &-&right;
        let mut parts = match relation {
            Relation::Equal => vec![self.vanishes(&gap)],
            Relation::NotEqual => vec![!self.vanishes(&gap)],
            _ => {
                let [[_, left], [_, right], [gap, _]] =
                    [&left, &right, &gap].map(|v| self.parts(v));
                let real = |im| atom(im, Relation::Equal);
                vec![real(left), real(right), atom(gap, relation)]
            }
        };
        for divisor in std::mem::take(&mut self.divisors) {
            parts.push(!self.vanishes(&divisor));
        }
        Ok(Formula::all(parts))
    }

    fn formula(&mut self, condition: &Condition) -> Result<Formula, String> {
        let mut each = |parts: &[Condition]| {
            parts
                .iter()
                .map(|part| self.formula(part))
                .collect::<Result<Vec<_>, _>>()
        };
        Ok(match condition {
            Condition::Constant(true) => Formula::all([]),
            Condition::Constant(false) => Formula::any([]),
            Condition::And(parts) => Formula::all(each(parts)?),
            Condition::Or(parts) => Formula::any(each(parts)?),
            Condition::Not(inner) => !self.formula(inner)?,
            Condition::Compare(left, relation, right) => self.comparison(left, *relation, right)?,
            Condition::In(value, low, high) => {
                self.formula(&Condition::interval(value, low.as_ref(), high.as_ref()))?
            }
        })
    }
}

/// `condition` over the real and imaginary parts of the variables, or why it is not polynomial.
pub fn to_formula(coordinates: &Coordinates, condition: &Condition) -> Result<Formula, String> {
    Converter {
        coordinates,
        divisors: Vec::new(),
    }
    .formula(condition)
}

/// `formula` as comparisons of expanded polynomials with 0.
fn to_condition(writer: &Writer, formula: &Formula) -> Condition {
    let each = |parts: &[Formula]| {
        parts
            .iter()
            .map(|part| to_condition(writer, part))
            .collect::<Vec<_>>()
    };
    match formula {
        Formula::And(parts) => Condition::all(each(parts)),
        Formula::Or(parts) => Condition::any(each(parts)),
        Formula::Atom(poly, signs) => {
            let flip = poly.leading_number() < 0;
            let matches = |relation: &&Relation| {
                Signs::such_that(|sign: Ordering| {
                    relation.accepts(if flip { sign.reverse() } else { sign })
                }) == *signs
            };
            RELATIONS
                .iter()
                .find(matches)
                .map_or(Condition::Constant(signs.zero), |relation| {
                    Condition::Compare(
                        writer.expanded(&poly.primitive(), &1.into()),
                        *relation,
                        Expr::number(0),
                    )
                })
        }
    }
}

/// `condition` by polynomials, with names of their own for the parts of complex variables.
pub fn in_real_coordinates(scope: &Scope, condition: &Condition) -> Option<PolynomialCuts> {
    let coordinates = Coordinates::new(scope).ok()?;
    let formula = to_formula(&coordinates, condition).ok()?;
    let usual = ["x", "y", "u", "v"].map(String::from);
    let mut unused = (usual.into_iter().chain((1..).map(|k| format!("x{k}"))))
        .filter(|name| scope.variables.iter().all(|own| *own.name != **name));
    let (mut names, mut meanings) = (BTreeMap::new(), Vec::new());
    for (var, meaning) in coordinates.real() {
        let name = match &meaning {
            Expr::Variable(own) => own.to_string(),
            _ => unused.next()?,
        };
        names.insert(var, Expr::variable(&name));
        meanings.push((name, meaning));
    }
    let name = &|var| names[&var].clone();
    Some(PolynomialCuts {
        coordinates: meanings,
        formula: to_condition(&Writer { name }, &formula),
    })
}
