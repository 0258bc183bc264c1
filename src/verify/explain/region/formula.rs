//! Short conditions for sets of rows.

use rug::Rational;
use rustc_hash::FxHashMap;

use super::atoms::{Atom, States};
use super::table::{Row, Table};
use crate::cad::{Literal, Rows, Shape, shortest};
use crate::model::{Condition, End, Expr, Function, Relation};
use crate::verify::search::points::enclose;
use crate::verify::search::subjects::has_variable;

const RELATIONS: [Relation; 6] = [
    Relation::Less,
    Relation::Greater,
    Relation::Equal,
    Relation::NotEqual,
    Relation::LessEqual,
    Relation::GreaterEqual,
];

/// The conditions that formulas are made of.
pub struct Vocabulary {
    conditions: Vec<Condition>,
    literals: Vec<Literal>,
    prefers_algebraic: bool,
    /// The literals being added come from an atom that is not a polynomial in coordinates.
    is_complex: bool,
}

/// An atom that compares with a real constant.
struct Mark<'a> {
    value: &'a Expr,
    position: f64,
    /// The literal for each of [`RELATIONS`].
    literals: [Literal; 6],
}

fn position(constant: &Expr) -> Option<f64> {
    let ball = enclose(constant, false)?;
    (ball.im().is_zero() && ball.accuracy() > 40).then(|| ball.approximate().0)
}

/// The states of atom `k`, with what follows from comparing the same value with other constants.
fn sharpened<L>(table: &Table<L>, positions: &[Option<f64>], k: usize) -> Vec<States> {
    let mut column: Vec<_> = table.rows.iter().map(|row| row.states[k]).collect();
    for (j, other) in table.atoms.iter().enumerate() {
        let apart = |(own, other): &(f64, f64)| {
            (own - other).abs() > 1e-9 * (1.0 + own.abs() + other.abs())
        };
        let Some((own, mark)) = positions[k].zip(positions[j]).filter(apart) else {
            continue;
        };
        if other.left == table.atoms[k].left {
            let side = States::of(mark.total_cmp(&own));
            let beyond = side.or(States::of(std::cmp::Ordering::Equal));
            let rows = column.iter_mut().zip(&table.rows);
            rows.filter(|(_, row)| row.states[j].is_within(beyond))
                .for_each(|(state, _)| *state = side);
        }
    }
    column
}

fn is_semi_algebraic(condition: &Condition) -> bool {
    use Function as F;
    let other = |expr: &Expr| matches!(expr, Expr::Call(f, _) if !matches!(f, F::Re | F::Im | F::Conj | F::Abs | F::Arg | F::Sqrt));
    !condition
        .operands()
        .iter()
        .any(|operand| operand.any(&other))
}

/// Where an ordering is false, as a ray that is left out if its end is a number.
fn negation(atom: &Atom, relation: Relation) -> Condition {
    let closed = relation.accepts(std::cmp::Ordering::Equal);
    let (value, end) = (
        atom.left.clone(),
        Some(End {
            value: atom.right.clone(),
            closed,
        }),
    );
    !match relation {
        _ if position(&atom.right).is_none() => {
            Condition::Compare(value, relation, atom.right.clone())
        }
        Relation::Less | Relation::LessEqual => Condition::In(value, None, end),
        _ => Condition::In(value, end, None),
    }
}

impl Vocabulary {
    pub fn new<L>(table: &Table<L>) -> Self {
        Self::of_atoms(table, |_| true)
    }

    pub fn of_atoms<L>(table: &Table<L>, wanted: impl Fn(&Atom) -> bool) -> Self {
        let mut vocabulary = Self {
            conditions: Vec::new(),
            literals: Vec::new(),
            prefers_algebraic: table.prefers_algebraic,
            is_complex: false,
        };
        let mut marks: FxHashMap<&Expr, Vec<Mark>> = FxHashMap::default();
        let mut lefts = Vec::new();
        let positions: Vec<_> = table
            .atoms
            .iter()
            .map(|atom| position(&atom.right))
            .collect();
        for (k, atom) in
            table.atoms.iter().enumerate().filter(|(_, atom)| {
                wanted(atom) && !(table.real_values && atom.has_complex_constant())
            })
        {
            let column = sharpened(table, &positions, k);
            let states = || column.iter().copied();
            let literals = RELATIONS.map(|relation| {
                let accepted = States::accepted_by(relation);
                Literal {
                    holds: Rows::new(states().map(|state| state.is_within(accepted))),
                    fails: Rows::new(states().map(|state| !state.meets(accepted))),
                    cost: 0,
                }
            });
            vocabulary.is_complex = atom.poly.is_none();
            let real = states().all(|state| state.is_within(States::REAL));
            for (relation, literal) in RELATIONS.into_iter().zip(&literals) {
                let condition = Condition::Compare(atom.left.clone(), relation, atom.right.clone());
                if !real && relation.is_ordering() {
                    vocabulary.add(negation(atom, relation), literal.opposite());
                }
                vocabulary.add(condition, literal.clone());
            }
            if let Some(position) = positions[k] {
                if !lefts.contains(&&atom.left) {
                    lefts.push(&atom.left);
                }
                let mark = Mark {
                    value: &atom.right,
                    position,
                    literals,
                };
                marks.entry(&atom.left).or_default().push(mark);
            }
        }
        for left in lefts {
            let column = table
                .atoms
                .iter()
                .position(|atom| atom.left == *left)
                .unwrap_or(0);
            let real = table.atoms[column].poly.is_some()
                || matches!(
                    left,
                    Expr::Call(Function::Re | Function::Im | Function::Arg, _)
                );
            vocabulary.is_complex = table.atoms[column].poly.is_none();
            let marks = &marks[left][..marks[left].len().min(12)];
            for (low, high) in marks.iter().flat_map(|a| marks.iter().map(move |b| (a, b))) {
                if low.position < high.position {
                    vocabulary.add_intervals(left, low, high, real);
                }
            }
        }
        vocabulary
    }

    fn add(&mut self, condition: Condition, mut literal: Literal) {
        if literal.holds.is_empty() || literal.fails.is_empty() {
            return;
        }
        let foreign = self.prefers_algebraic && !is_semi_algebraic(&condition);
        // Some forms are harder to read than their length suggests: a negation, a comparison that
        // also says that a compound value is real, and above all one with a root inside.
        let operands = condition.operands();
        let negated = matches!(&condition, Condition::Not(inner) if !matches!(**inner, Condition::In(_, Some(_), Some(_))));
        let compound = self.is_complex
            && operands
                .iter()
                .any(|e| has_variable(e) && !matches!(e, Expr::Variable(_)));
        let rooted = operands.iter().any(|e| {
            e.any(&|part| matches!(part, Expr::Call(Function::Sqrt, _)) && has_variable(part))
        });
        let at_pi = matches!(operands[..], [Expr::Call(Function::Arg, _), Expr::Pi]);
        let unwound = operands[0].any(&|part| matches!(part, Expr::Call(Function::Unwind, _)));
        let penalties = [
            (unwound, 8),
            (negated, if compound { 20 } else { 0 }),
            (at_pi, 8),
            (compound, 8),
            (rooted, 40),
            (foreign, 300),
        ];
        literal.cost = condition.to_string().len()
            + penalties.iter().filter(|p| p.0).map(|p| p.1).sum::<usize>();
        self.conditions.push(condition);
        self.literals.push(literal);
    }

    fn add_intervals(&mut self, value: &Expr, low: &Mark, high: &Mark, real: bool) {
        let symmetric = real && (-low.value.clone()).to_string() == high.value.to_string();
        for (low_closed, high_closed) in
            [(false, false), (false, true), (true, false), (true, true)]
        {
            let [above, below] = [
                if low_closed { 5 } else { 1 },
                if high_closed { 4 } else { 0 },
            ];
            let inside = low.literals[above].and(&high.literals[below]);
            let chain = [
                Condition::Compare(
                    low.value.clone(),
                    RELATIONS[above].mirrored(),
                    value.clone(),
                ),
                Condition::Compare(value.clone(), RELATIONS[below], high.value.clone()),
            ];
            let end = |mark: &Mark, closed| {
                Some(End {
                    value: mark.value.clone(),
                    closed,
                })
            };
            let interval =
                Condition::In(value.clone(), end(low, low_closed), end(high, high_closed));
            self.add(!interval, inside.opposite());
            let [under, over] = [
                if low_closed { 0 } else { 4 },
                if high_closed { 1 } else { 5 },
            ];
            let outside = low.literals[under]
                .opposite()
                .and(&high.literals[over].opposite())
                .opposite();
            if outside.holds != inside.opposite().holds || outside.fails != inside.holds {
                let side = |mark: &Mark, k: usize| {
                    Condition::Compare(value.clone(), RELATIONS[k], mark.value.clone())
                };
                self.add(
                    Condition::any([side(low, under), side(high, over)]),
                    outside.clone(),
                );
            }
            self.add(Condition::all(chain), inside.clone());
            if symmetric && low_closed == high_closed {
                let abs = |k: usize| {
                    Condition::Compare(
                        Expr::call(Function::Abs, value.clone()),
                        RELATIONS[k],
                        high.value.clone(),
                    )
                };
                self.add(abs(below), inside);
                self.add(abs(over), outside);
            }
        }
    }

    fn condition(&self, shape: &Shape) -> Condition {
        let parts = |shapes: &[Shape]| {
            let mut parts: Vec<_> = shapes.iter().map(|shape| self.condition(shape)).collect();
            parts.sort_by_cached_key(|part| {
                let compound =
                    matches!(part, Condition::Or(_)) || part.to_string().contains(" and ");
                let operands = part.operands();
                let subject = operands
                    .iter()
                    .find(|operand| has_variable(operand))
                    .map(ToString::to_string);
                (
                    compound,
                    subject.map(|text| text.replace("im(", "ri(")),
                    part.to_string(),
                )
            });
            parts
        };
        match shape {
            Shape::Literal(k) => self.conditions[*k].clone(),
            Shape::And(shapes) => Condition::all(parts(shapes)),
            Shape::Or(shapes) => Condition::any(parts(shapes)),
        }
    }

    /// A condition that is true on the rows `inside` and false on the rows `outside`.
    pub fn separate(&self, inside: &Rows, outside: &Rows) -> Option<Condition> {
        shortest(&self.literals, inside, outside).map(|shape| self.condition(&shape))
    }

    /// One or two comparisons that exclude the rows `outside` and keep the most of `wanted`.
    pub fn sufficient(&self, wanted: &Rows, outside: &Rows) -> Option<Condition> {
        let short =
            |k: &usize| self.literals[*k].cost <= 24 && self.literals[*k].holds.shared(wanted) > 0;
        let short: Vec<_> = (0..self.literals.len()).filter(short).take(300).collect();
        let pairs = short
            .iter()
            .flat_map(|&a| short.iter().filter(move |&&b| a <= b).map(move |&b| (a, b)));
        let merit = |(a, b): (usize, usize)| {
            let (first, second) = (&self.literals[a], &self.literals[b]);
            let joint = first.and(second);
            let kept = joint.holds.shared(wanted);
            let cost = first.cost + if a == b { 0 } else { second.cost + 5 };
            (kept > 0 && outside.is_within(&joint.fails))
                .then(|| (Rational::from((kept, cost + 10)), a, b))
        };
        let (_, a, b) = pairs
            .filter_map(merit)
            .max_by(|x, y| x.0.cmp(&y.0).then(y.1.cmp(&x.1)))?;
        let members = if a == b { vec![a] } else { vec![a, b] };
        Some(self.condition(&Shape::And(
            members.into_iter().map(Shape::Literal).collect(),
        )))
    }
}

impl<L> Table<L> {
    pub fn rows_where(&self, test: impl Fn(&Row<L>) -> bool) -> Rows {
        Rows::new(self.rows.iter().map(test))
    }
}
