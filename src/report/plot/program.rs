//! Expressions compiled for evaluation at many points of a slice.

use std::f64::consts::{E, PI};

use rustc_hash::FxHashMap;

use super::number::{Number, ONE, Tolerance, UNDEFINED, ZERO, spiral};
use super::roots::real_roots;
use super::slice::{Binding, Part, Slice, Space};
use crate::model::{Condition, Expr, Function, Relation};

/// How many operations one picture may take: a few tenths of a second.
const BUDGET: usize = 12_000_000;
const MAX_DEGREE: usize = 64;

/// An expression in a program. Equal expressions share one.
pub type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Operation {
    Constant([u64; 2]),
    /// The point of the slice, as a complex number.
    Point,
    Negate,
    Add,
    Multiply,
    Divide,
    Power,
    /// Takes a coordinate of a value, which need not be real even under `values real`.
    Part(Part),
    Call(Function),
    /// 1 if the operands stand in the relation, and otherwise 0.
    Compare(Relation),
    /// The operands are the coefficients, lowest first.
    RootOf(u32),
}

struct Node {
    operation: Operation,
    operands: Vec<Id>,
    /// Known to be real wherever it is defined.
    real: bool,
    value: Number,
    /// The visit at which `value` was computed; the largest number for a constant.
    visit: usize,
}

pub struct Program<'a> {
    slice: &'a Slice,
    nodes: Vec<Node>,
    ids: FxHashMap<(Operation, Vec<Id>), Id>,
    /// Bounds depend on one coordinate, so the same polynomial returns all along a column.
    roots: FxHashMap<Vec<u64>, Vec<f64>>,
    point: Number,
    pub tolerance: Tolerance,
    visit: usize,
    work: usize,
    /// The size of the view, beside which a coordinate can be noise.
    pub scale: f64,
}

impl<'a> Program<'a> {
    pub fn new(slice: &'a Slice) -> Self {
        Self {
            slice,
            nodes: Vec::new(),
            ids: FxHashMap::default(),
            roots: FxHashMap::default(),
            point: ZERO,
            tolerance: Tolerance::TIGHT,
            visit: 1,
            work: 0,
            scale: 1.0,
        }
    }

    pub fn compile(&mut self, expr: &Expr) -> Id {
        let operation = match expr {
            Expr::Number(value) => return self.constant(value.to_f64().into()),
            Expr::I => return self.constant(Number::I),
            Expr::Pi => return self.constant(PI.into()),
            Expr::E => return self.constant(E.into()),
            Expr::Variable(name) => return self.variable(name),
            Expr::RootOf {
                polynomial,
                bound,
                index,
            } => {
                return match self.coefficients(polynomial, bound) {
                    Some(coefficients) => self.node(Operation::RootOf(*index), coefficients),
                    None => self.constant(UNDEFINED),
                };
            }
            Expr::Test(condition) => return self.indicator(condition),
            Expr::Neg(_) => Operation::Negate,
            Expr::Sum(_) => Operation::Add,
            Expr::Product(_) => Operation::Multiply,
            Expr::Quotient(..) => Operation::Divide,
            Expr::Power(..) => Operation::Power,
            Expr::Call(Function::Re, _) => Operation::Part(Part::Re),
            Expr::Call(Function::Im, _) => Operation::Part(Part::Im),
            Expr::Call(function, _) => Operation::Call(*function),
        };
        let children = expr.children().into_iter();
        let operands = children.map(|child| self.compile(child)).collect();
        self.node(operation, operands)
    }

    fn indicator(&mut self, condition: &Condition) -> Id {
        let (operation, operands) = match condition {
            Condition::Constant(truth) => return self.constant(f64::from(*truth).into()),
            Condition::In(value, low, high) => {
                return self.indicator(&Condition::interval(value, low.as_ref(), high.as_ref()));
            }
            Condition::Compare(left, relation, right) => (
                Operation::Compare(*relation),
                vec![self.compile(left), self.compile(right)],
            ),
            Condition::Not(inner) => (
                Operation::Compare(Relation::Equal),
                vec![self.indicator(inner), self.constant(ZERO)],
            ),
            Condition::And(parts) | Condition::Or(parts) => {
                let join = if matches!(condition, Condition::And(_)) {
                    Function::Min
                } else {
                    Function::Max
                };
                (
                    Operation::Call(join),
                    parts.iter().map(|part| self.indicator(part)).collect(),
                )
            }
        };
        self.node(operation, operands)
    }

    pub fn difference(&mut self, left: Id, right: Id) -> Id {
        if self.is_constant(right) && self.nodes[right].value == ZERO {
            return left;
        }
        let negated = self.node(Operation::Negate, vec![right]);
        self.node(Operation::Add, vec![left, negated])
    }

    pub fn part(&mut self, part: Part, id: Id) -> Id {
        match part {
            Part::Re if self.is_real(id) => id,
            _ => self.node(Operation::Part(part), vec![id]),
        }
    }

    pub fn real_values(&self) -> bool {
        self.slice.real_values
    }

    pub fn is_real(&self, id: Id) -> bool {
        self.nodes[id].real
    }

    /// Whether `id` is real, or seems so at one of a few points in general position.
    pub fn is_real_on_an_area(&mut self, id: Id) -> bool {
        self.is_real(id)
            || self.slice.space != Space::ComplexPlane
            || spiral().any(|point| self.at(point, Tolerance::TIGHT).value(id).im == 0.0)
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.nodes[id].visit == usize::MAX
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > BUDGET
    }

    pub fn give_up(&mut self) {
        self.work += BUDGET;
    }

    /// Moves to the point at which [`Self::value`] evaluates.
    pub fn at(&mut self, point: Number, tolerance: Tolerance) -> &mut Self {
        let snap = |x| tolerance.snap(x, self.scale);
        self.point = Number::new(snap(point.re), snap(point.im));
        self.tolerance = tolerance;
        self.visit += 1;
        self
    }

    /// The value at the current point. Everything is undefined once the budget is spent.
    pub fn value(&mut self, id: Id) -> Number {
        if self.nodes[id].visit < self.visit {
            self.work += 1;
            let value = if self.is_exhausted() {
                UNDEFINED
            } else {
                self.compute(id)
            };
            let node = &mut self.nodes[id];
            (node.value, node.visit) = (value, self.visit);
        }
        self.nodes[id].value
    }

    fn operand(&mut self, id: Id, index: usize) -> Number {
        self.value(self.nodes[id].operands[index])
    }

    fn compute(&mut self, id: Id) -> Number {
        let (tolerance, real_values) = (self.tolerance, self.slice.real_values);
        let count = self.nodes[id].operands.len();
        let first = if count > 0 { self.operand(id, 0) } else { ZERO };
        let checked = |value: Number| match value {
            _ if real_values && value.im != 0.0 => UNDEFINED,
            _ => value,
        };
        match self.nodes[id].operation {
            Operation::Constant(bits) => {
                Number::new(f64::from_bits(bits[0]), f64::from_bits(bits[1]))
            }
            Operation::Point => self.point,
            Operation::Negate => -first,
            Operation::Add => {
                (1..count).fold(first, |sum, k| tolerance.add(sum, self.operand(id, k)))
            }
            Operation::Multiply => {
                tolerance.clean((1..count).fold(first, |product, k| product * self.operand(id, k)))
            }
            Operation::Divide => tolerance.divide(first, self.operand(id, 1)),
            Operation::Power => checked(tolerance.power(first, self.operand(id, 1))),
            Operation::Part(_) if first.is_nan() => UNDEFINED,
            Operation::Part(Part::Re) => first.re.into(),
            Operation::Part(Part::Im) => first.im.into(),
            Operation::Compare(relation) => {
                f64::from(tolerance.compare(first, relation, self.operand(id, 1))).into()
            }
            Operation::Call(Function::If) => self.operand(id, if first == ZERO { 2 } else { 1 }),
            Operation::Call(function) => {
                self.work += 4;
                let call =
                    |first, second| checked(tolerance.call(function, first, second, real_values));
                match count {
                    1 => call(first, None),
                    _ => (1..count).fold(first, |value, k| call(value, Some(self.operand(id, k)))),
                }
            }
            Operation::RootOf(index) => self
                .root(id, index as usize)
                .map_or(UNDEFINED, Number::from),
        }
    }

    fn root(&mut self, id: Id, index: usize) -> Option<f64> {
        let coefficients: Vec<f64> = (0..self.nodes[id].operands.len())
            .map(|k| {
                Some(self.operand(id, k))
                    .filter(|c| c.im == 0.0)
                    .map(|c| c.re)
            })
            .collect::<Option<_>>()?;
        let key = coefficients.iter().map(|c| c.to_bits()).collect();
        let roots = self.roots.entry(key).or_insert_with(|| {
            self.work += 20 + coefficients.len().pow(3) / 2;
            real_roots(&coefficients)
        });
        roots.get(index.checked_sub(1)?).copied()
    }

    fn constant(&mut self, value: Number) -> Id {
        let bits = [value.re, value.im].map(f64::to_bits);
        self.node(Operation::Constant(bits), Vec::new())
    }

    fn variable(&mut self, name: &str) -> Id {
        let point = self.node(Operation::Point, Vec::new());
        match self.slice.binding(name) {
            Some(Binding::Plane) => point,
            Some(Binding::Axis(part)) => self.part(*part, point),
            Some(Binding::Fixed(value)) => self.compile(value),
            None => self.constant(UNDEFINED),
        }
    }

    fn node(&mut self, operation: Operation, operands: Vec<Id>) -> Id {
        use Function::{Abs, Arg, Atan, Atan2, Cos, Csgn, Exp, If, Max, Min, Mod, Sin, Unwind};
        let key = (operation.clone(), operands.clone());
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let of_reals = operands.iter().all(|&operand| self.is_real(operand));
        let real = match operation {
            Operation::Point => false,
            Operation::Part(_) | Operation::RootOf(_) | Operation::Compare(_) => true,
            Operation::Call(Abs | Arg | Atan2 | Csgn | Unwind | Max | Min | Mod) => true,
            Operation::Call(_) | Operation::Power if self.slice.real_values => true,
            Operation::Call(function) => {
                of_reals && matches!(function, Exp | Sin | Cos | Atan | If)
            }
            Operation::Power => {
                let exponent = operands[1];
                of_reals && self.is_constant(exponent) && self.value(exponent).re.fract() == 0.0
            }
            _ => of_reals,
        };
        let constant = operation != Operation::Point
            && operands.iter().all(|&operand| self.is_constant(operand));
        let id = self.nodes.len();
        self.nodes.push(Node {
            operation,
            operands,
            real,
            value: UNDEFINED,
            visit: 0,
        });
        if constant {
            let value = self.at(ZERO, Tolerance::TIGHT).value(id);
            let node = &mut self.nodes[id];
            (node.real, node.visit) = (value.im == 0.0, usize::MAX);
        }
        self.ids.insert(key, id);
        id
    }

    /// The coefficients of `expr` as a polynomial in `bound`, lowest first.
    fn coefficients(&mut self, expr: &Expr, bound: &str) -> Option<Vec<Id>> {
        if !expr.any(&|inner| matches!(inner, Expr::Variable(name) if **name == *bound)) {
            return Some(vec![self.compile(expr)]);
        }
        let mut parts = Vec::new();
        for child in expr.children() {
            parts.push(self.coefficients(child, bound)?);
        }
        match (expr, parts.as_slice()) {
            (Expr::Variable(_), _) => Some(vec![self.constant(ZERO), self.constant(ONE)]),
            (Expr::Neg(_), [inner]) => Some(self.each(inner, Operation::Negate, &[])),
            (Expr::Quotient(..), [top, bottom]) if bottom.len() == 1 => {
                Some(self.each(top, Operation::Divide, bottom))
            }
            (Expr::Sum(_), _) => {
                let terms = |k| {
                    parts
                        .iter()
                        .filter_map(|part| part.get(k).copied())
                        .collect()
                };
                let degrees = 0..parts.iter().map(Vec::len).max()?;
                Some(
                    degrees
                        .map(|k: usize| self.node(Operation::Add, terms(k)))
                        .collect(),
                )
            }
            (Expr::Product(_), _) => self.product(parts.iter()),
            (Expr::Power(_, exponent), [base, _]) => match &**exponent {
                Expr::Number(n) if n.is_integer() => {
                    self.product(std::iter::repeat_n(base, n.numer().to_usize()?))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn each(&mut self, coefficients: &[Id], operation: Operation, rest: &[Id]) -> Vec<Id> {
        let apply = |&c: &Id| self.node(operation.clone(), [&[c], rest].concat());
        coefficients.iter().map(apply).collect()
    }

    fn product<'f>(&mut self, factors: impl Iterator<Item = &'f Vec<Id>>) -> Option<Vec<Id>> {
        let (zero, one) = (self.constant(ZERO), self.constant(ONE));
        let mut product = vec![one];
        for (count, factor) in factors.enumerate() {
            if count.max(product.len() + factor.len() - 2) > MAX_DEGREE {
                return None;
            }
            let mut terms = vec![vec![zero]; product.len() + factor.len() - 1];
            for (j, &a) in product.iter().enumerate() {
                for (k, &b) in factor.iter().enumerate().filter(|(_, b)| **b != zero) {
                    terms[j + k].push(self.node(Operation::Multiply, vec![a, b]));
                }
            }
            let sums = terms
                .into_iter()
                .map(|terms| self.node(Operation::Add, terms));
            product = sums.collect();
        }
        Some(product)
    }
}
