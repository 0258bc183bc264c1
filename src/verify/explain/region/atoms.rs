//! The comparisons that a region may be written in, and their truth on a cell.
//!
//! An atom is evaluated from its printed form, as a user's condition would be. So what a region says
//! is what was tested, however the atom was thought of.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::algebra::Poly;
use crate::model::{Condition, Expr, Function, Relation};
use crate::verify::explain::print::Printer;
use crate::verify::meaning::{Arithmetic, Step, Stop};
use crate::verify::prove::Generator;
use crate::verify::search::Generators;
use crate::verify::search::subjects::{has_variable, inner_comparisons, size, subjects};
use crate::verify::search::visit::Visit;

/// The ways in which two expressions may compare on a cell, as a set of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct States(u8);

impl States {
    const LESS: u8 = 1;
    const EQUAL: u8 = 2;
    const GREATER: u8 = 4;
    /// Not both real.
    pub const APART: Self = Self(8);
    pub const SAME: Self = Self(16);
    pub const UNDEFINED: Self = Self(32);
    pub const REAL: Self = Self(7);
    pub const ANY: Self = Self(63);

    pub fn of(order: Ordering) -> Self {
        Self(match order {
            Ordering::Less => Self::LESS,
            Ordering::Equal => Self::EQUAL,
            Ordering::Greater => Self::GREATER,
        })
    }

    /// The states in which `relation` is true.
    pub fn accepted_by(relation: Relation) -> Self {
        let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
        let start = match relation {
            Relation::Equal => Self::SAME,
            Relation::NotEqual => Self::APART,
            _ => Self(0),
        };
        orders
            .filter(|order| relation.accepts(*order))
            .map(Self::of)
            .fold(start, Self::or)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// What the polynomial of an atom has the sign of.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Reading {
    /// `left - right`.
    Difference,
    /// `abs(left - right)`.
    Distance,
    /// `arg(left) - pi`, where `right` is 0.
    Argument,
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub left: Expr,
    pub right: Expr,
    /// A polynomial in coordinates that are defined everywhere, with the sign of `left - right`.
    pub poly: Option<Poly>,
    /// The same for coordinates that are defined only on some cells.
    partial: Option<Poly>,
    reading: Reading,
    /// Equal to `left` by the definitions of the functions, and cheaper to evaluate.
    stand_in: Option<Expr>,
}

impl Atom {
    pub fn new(left: Expr, right: Expr) -> Self {
        Self {
            left,
            right,
            poly: None,
            partial: None,
            reading: Reading::Difference,
            stand_in: None,
        }
    }

    pub fn of_poly(printer: Printer, poly: &Poly) -> Self {
        let (tower, (left, right, flip)) = (printer.tower, printer.sides(poly));
        let signed = if flip { -poly } else { poly.clone() };
        let is_distance = |var| matches!(tower.generator(var), Generator::Distance(_));
        let reading = if poly.variables().any(is_distance) {
            Reading::Distance
        } else {
            Reading::Difference
        };
        let total = poly.variables().all(|var| tower.is_total(var));
        Self {
            poly: total.then(|| signed.clone()),
            partial: Some(signed),
            reading,
            ..Self::new(left, right)
        }
    }

    /// Whether the atom would be undefined everywhere under `values real`.
    pub fn has_complex_constant(&self) -> bool {
        let complex = |expr: &Expr| match expr {
            Expr::Power(base, _) => matches!(&**base, Expr::Number(base) if *base < 0),
            other => *other == Expr::I,
        };
        self.left.any(&complex) || self.right.any(&complex)
    }

    pub fn states(&self, run: &mut Visit, real_values: bool) -> Step<States> {
        let in_use = |poly: &&Poly| !real_values && poly.variables().all(|var| run.is_defined(var));
        let states = match self.poly.as_ref().or(self.partial.as_ref().filter(in_use)) {
            Some(poly) => run
                .ask(poly)
                .map(|sign| match (self.reading, sign.is_eq()) {
                    (Reading::Difference, _) => States::of(sign),
                    (Reading::Distance, true) => States::accepted_by(Relation::Equal),
                    (Reading::Distance, false) => States::accepted_by(Relation::NotEqual),
                    (Reading::Argument, true) => States::of(Ordering::Less),
                    (Reading::Argument, false) => States::of(Ordering::Greater).or(States::APART),
                }),
            // A formula is read with and without `values real`, and has to be right in both.
            None if real_values => self
                .evaluate(run, true)
                .and_then(|a| Ok(a.or(self.evaluate(run, false)?))),
            None => self.evaluate(run, false),
        };
        match states {
            Err(Stop::Unasked | Stop::Undecided(_)) => Ok(States::ANY),
            other => other,
        }
    }

    fn evaluate(&self, run: &mut Visit, real_values: bool) -> Step<States> {
        let (left, right) = match run.operands(
            self.stand_in.as_ref().unwrap_or(&self.left),
            &self.right,
            real_values,
        ) {
            Err(Stop::Undefined) => return Ok(States::UNDEFINED),
            other => other?,
        };
        let known = match run.order(&left, &right) {
            Ok(Some(order)) => return Ok(States::of(order)),
            Ok(None) => [States::SAME, States::APART],
            Err(Stop::Unasked) => [Relation::Equal, Relation::NotEqual].map(States::accepted_by),
            Err(stop) => return Err(stop),
        };
        let gap = run.tower().sub(&left, &right);
        match run.is_zero(&gap) {
            Ok(zero) => Ok(known[usize::from(!zero)]),
            Err(Stop::Unasked)
                if known[0] == States::SAME && matches!(self.right, Expr::Number(_)) =>
            {
                Ok(States::APART)
            }
            Err(Stop::Unasked) => Ok(known[0].or(known[1])),
            Err(stop) => Err(stop),
        }
    }
}

/// The atoms for the polynomials `reasons`, and those that the text of a claim suggests.
pub fn candidates(
    printer: Printer,
    reasons: &BTreeSet<Poly>,
    exprs: &[&Expr],
    condition: &Condition,
) -> Vec<Atom> {
    use Function as F;
    let tower = printer.tower;
    let varying = reasons
        .iter()
        .filter(|poly| !tower.is_constant(&(*poly).into()));
    let mut atoms: Vec<_> = varying.map(|poly| Atom::of_poly(printer, poly)).collect();
    // `z < 0` reads better than `arg(z) = pi`.
    let on_cut = |atom: &Atom| match (&atom.left, &atom.right) {
        (Expr::Call(F::Arg, inner), Expr::Pi) if atom.partial.is_some() => Some(Atom {
            left: inner[0].clone(),
            right: Expr::number(0),
            poly: None,
            reading: Reading::Argument,
            ..atom.clone()
        }),
        _ => None,
    };
    atoms.extend(atoms.iter().filter_map(on_cut).collect::<Vec<_>>());
    let mut pairs = [
        condition.comparisons(),
        inner_comparisons(exprs.iter().copied()),
    ]
    .concat();
    for subject in subjects(exprs.iter().copied())
        .iter()
        .filter(|s| size(s.argument) <= 40)
    {
        let (g, number) = (subject.argument, Expr::number);
        let of = |function| Expr::call(function, g.clone());
        match subject.node {
            Expr::Call(F::Sin | F::Cos | F::Tan | F::Cot | F::Sec | F::Csc, _) => {
                pairs.extend([F::Sin, F::Cos].map(|f| (of(f), number(0))));
            }
            Expr::Call(F::Sinh | F::Cosh | F::Tanh | F::Coth | F::Sech | F::Csch, _) => {
                pairs.extend([F::Sinh, F::Cosh].map(|f| (of(f), number(0))));
            }
            Expr::Call(function, _) if (F::Asin..=F::Acsch).contains(function) => {
                pairs.extend([0, 1, -1].map(|level| (g.clone(), number(level))));
                pairs.extend([(of(F::Re), number(0)), (of(F::Im), number(0))]);
                pairs.extend([1, -1].map(|level| (of(F::Im), number(level))));
            }
            _ if subject.is_branched() => {
                pairs.extend([g.clone(), of(F::Re), of(F::Im)].map(|left| (left, number(0))));
            }
            _ => pairs.push((g.clone(), number(0))),
        }
        if let Expr::Power(_, exponent) = subject.node
            && has_variable(exponent)
        {
            let exponent = (**exponent).clone();
            pairs.push((exponent.clone(), Expr::call(F::Floor, exponent)));
        }
    }
    // The parts of a real value say nothing new.
    let real = |var: &(_, _)| !matches!(tower.generator(var.1), Generator::Complex(_));
    let all_real = tower.variables().iter().all(real);
    let idle = |left: &Expr| match left {
        Expr::Call(F::Re | F::Im, inner) if all_real => {
            !inner[0].any(&|part| matches!(part, Expr::I | Expr::Call(..) | Expr::Power(..)))
        }
        _ => false,
    };
    for (left, right) in pairs.into_iter().filter(|pair| !idle(&pair.0)) {
        let restates = exprs.contains(&&left) && exprs.contains(&&right);
        let known = atoms.iter().any(|atom| {
            atom.left == left && atom.right == right && atom.reading == Reading::Difference
        });
        if atoms.len() < 200 && !restates && !known {
            atoms.push(Atom::new(left, right));
        }
    }
    atoms.extend(exprs.iter().filter_map(|side| tangent_sum(side)).flatten());
    atoms
}

/// For a sum of `atan` or of `atanh` calls, the sum of the arguments in their definitions against
/// `pi` and `-pi`.
fn tangent_sum(side: &Expr) -> Option<[Atom; 2]> {
    let Expr::Sum(terms) = side else {
        return None;
    };
    let (mut printed, mut evaluated) = (Expr::number(0), Expr::number(0));
    for term in terms.iter() {
        let (call, negated) = match term {
            Expr::Neg(inner) => (&**inner, true),
            other => (other, false),
        };
        let (g, part) = match call {
            Expr::Call(Function::Atan, arguments) => (Expr::I * arguments[0].clone(), Function::Re),
            Expr::Call(Function::Atanh, arguments) => (arguments[0].clone(), Function::Im),
            _ => return None,
        };
        let [plus, minus] = [g.clone(), -g].map(|g| Expr::call(Function::Arg, Expr::number(1) + g));
        printed = if negated {
            printed - plus + minus
        } else {
            printed + plus - minus
        };
        evaluated = evaluated + Expr::number(2) * Expr::call(part, term.clone());
    }
    Some([Expr::Pi, -Expr::Pi].map(|end| Atom {
        stand_in: Some(evaluated.clone()),
        ..Atom::new(printed.clone(), end)
    }))
}
