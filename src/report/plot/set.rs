//! Conditions compiled into a test for points, and the functions whose zeros bound them.

use super::number::{Number, Tolerance};
use super::program::{Id, Program};
use super::slice::Part;
use crate::model::{Condition, End, Expr, Function, Relation};

enum Test {
    Compare([Id; 2], Relation),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

impl Test {
    fn passes(&self, program: &mut Program) -> bool {
        match self {
            Self::Compare(operands, relation) => {
                let [left, right] = operands.map(|id| program.value(id));
                program.tolerance.compare(left, *relation, right)
            }
            Self::Not(inner) => !inner.passes(program),
            Self::All(parts) => parts.iter().all(|part| part.passes(program)),
            Self::Any(parts) => parts.iter().any(|part| part.passes(program)),
        }
    }
}

/// A set of points of a slice.
pub struct Set {
    test: Test,
    /// Expressions that have a value throughout the set.
    defined: Vec<Id>,
    /// Real functions whose signs decide membership.
    pub levels: Vec<Id>,
    /// Those of `levels` on whose zeros the set can have a part of lower dimension, or a slit.
    pub carriers: Vec<Id>,
    /// Left side minus right side, for each comparison.
    pub differences: Vec<Id>,
}

impl Set {
    /// The points at which `condition` is true and all of `defined` have a value.
    pub fn new(program: &mut Program, condition: &Condition, defined: &[&Expr]) -> Self {
        let mut set = Self {
            test: Test::All(Vec::new()),
            defined: defined.iter().map(|expr| program.compile(expr)).collect(),
            levels: Vec::new(),
            carriers: Vec::new(),
            differences: Vec::new(),
        };
        set.test = set.compile(program, condition);
        for ids in [&mut set.levels, &mut set.carriers, &mut set.differences] {
            ids.retain(|&id| !program.is_constant(id));
            ids.sort_unstable();
            ids.dedup();
        }
        set
    }

    pub fn contains(&self, program: &mut Program, point: Number, tolerance: Tolerance) -> bool {
        // A complex formula is undefined only at special points, which are asked about loosely.
        let generic = tolerance == Tolerance::TIGHT && !program.real_values();
        self.test.passes(program.at(point, tolerance))
            && (generic || self.defined.iter().all(|&id| !program.value(id).is_nan()))
    }

    fn compile(&mut self, program: &mut Program, condition: &Condition) -> Test {
        let mut each = |parts: &[Condition]| {
            let tests = parts.iter().map(|part| self.compile(program, part));
            tests.collect()
        };
        match condition {
            Condition::Constant(true) => Test::All(Vec::new()),
            Condition::Constant(false) => Test::Any(Vec::new()),
            Condition::And(parts) => Test::All(each(parts)),
            Condition::Or(parts) => Test::Any(each(parts)),
            Condition::Not(inner) => Test::Not(self.compile(program, inner).into()),
            Condition::Compare(left, relation, right) => {
                self.compare(program, left, *relation, right)
            }
            Condition::In(value, low, high) => {
                let relation = |end: &End| match end.closed {
                    true => Relation::LessEqual,
                    false => Relation::Less,
                };
                let low = low.iter().map(|end| (&end.value, relation(end), value));
                let high = high.iter().map(|end| (value, relation(end), &end.value));
                let real = (value, Relation::LessEqual, value);
                let parts = low.chain(high).chain([real]);
                Test::All(
                    parts
                        .map(|(a, r, b)| self.compare(program, a, r, b))
                        .collect(),
                )
            }
        }
    }

    fn compare(
        &mut self,
        program: &mut Program,
        left: &Expr,
        relation: Relation,
        right: &Expr,
    ) -> Test {
        let operands = [left, right].map(|operand| program.compile(operand));
        let difference = program.difference(operands[0], operands[1]);
        if operands[0] != operands[1] {
            self.differences.push(difference);
            let level = program.part(Part::Re, difference);
            self.levels.push(level);
            // Otherwise the comparison can change only on the curve where the difference is real.
            if program.is_real_on_an_area(difference) {
                self.carriers.push(level);
            }
        }
        if relation.is_ordering() || program.is_real(operands[1]) {
            operands
                .iter()
                .for_each(|&id| self.carry(program, Part::Im, id));
        } else {
            self.carry(program, Part::Im, difference);
        }
        for operand in [left, right] {
            operand.visit(&mut |inner| self.carry_folds(program, inner, relation));
        }
        Test::Compare(operands, relation)
    }

    fn carry(&mut self, program: &mut Program, part: Part, id: Id) {
        if part == Part::Re || !program.is_real(id) {
            let level = program.part(part, id);
            self.levels.push(level);
            self.carriers.push(level);
        }
    }

    /// Adds the curves on which `expr` jumps or turns back. A comparison can be true on just such
    /// a curve with no change of sign across it, as `arg(z) = pi` and `cos(x) = -1` are.
    fn carry_folds(&mut self, program: &mut Program, expr: &Expr, relation: Relation) {
        use Function::*;
        let Expr::Call(function, arguments) = expr else {
            return;
        };
        let of = |function| Expr::call(function, arguments[0].clone());
        let at_integers = |x: Expr| Expr::call(Sin, Expr::Pi * x);
        let folds = match function {
            Abs | Arg | Sign | Csgn | Atan2 => arguments.to_vec(),
            Sin if !relation.is_ordering() => vec![of(Cos)],
            Cos if !relation.is_ordering() => vec![of(Sin)],
            Floor | Ceil => vec![at_integers(of(Re)), at_integers(of(Im))],
            Mod => vec![at_integers(arguments[0].clone() / arguments[1].clone())],
            Max | Min => vec![arguments[0].clone() - arguments[1].clone()],
            If if let Expr::Test(condition) = &arguments[0] => condition
                .comparisons()
                .into_iter()
                .map(|(left, right)| left - right)
                .collect(),
            _ => Vec::new(),
        };
        for fold in folds {
            let id = program.compile(&fold);
            self.carry(program, Part::Re, id);
            self.carry(program, Part::Im, id);
        }
    }
}
