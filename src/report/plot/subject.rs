//! What goes into a picture, as conditions.

use super::branches::{Branching, branchings};
use super::slice::{Slice, Space};
use crate::model::{
    Claim, Condition, Cuts, Expr, Failure, Function, Outcome, Relation, Scope, Variable, Verdict,
    Witness,
};
use crate::report::wording::solutions;

/// How many differences get a colour of their own.
pub const COLOURS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Outside the claim's condition or domain.
    Excluded,
    Holds,
    /// The region with this colour.
    Fails(usize),
    Cut,
    BranchPoints,
}

/// A region before it is traced.
pub struct Part<'a> {
    pub role: Role,
    pub label: String,
    pub condition: Condition,
    pub witness: Option<&'a Witness>,
}

/// What a picture is of.
pub struct Subject<'a> {
    variables: Vec<Variable>,
    pub real_values: bool,
    expressions: Vec<&'a Expr>,
    /// Nothing is claimed unless `condition` is true and all of `defined` have a value.
    pub condition: &'a Condition,
    pub defined: Vec<&'a Expr>,
    pub parts: Vec<Part<'a>>,
    pub witness: Option<&'a Witness>,
    /// The failing part comes from comparing the sides, not from a formula.
    pub estimated: bool,
    cuts: Option<&'a Cuts>,
}

impl<'a> Subject<'a> {
    pub fn of_claim(claim: &'a Claim, outcome: &'a Outcome) -> Self {
        let (parts, witness) = match &outcome.verdict {
            Verdict::Fails(failure) => (failing_parts(claim, failure), Some(&failure.witness)),
            Verdict::Holds if !outcome.vacuous => {
                let everywhere = Part {
                    role: Role::Holds,
                    label: "proved".into(),
                    condition: Condition::TRUE,
                    witness: None,
                };
                (vec![everywhere], None)
            }
            _ => (Vec::new(), None),
        };
        let sides = vec![&claim.lhs, &claim.rhs];
        Self {
            variables: claim.scope.variables.clone(),
            real_values: claim.scope.real_values,
            defined: sides[..if claim.rewrite { 1 } else { 2 }].to_vec(),
            expressions: sides,
            condition: &claim.condition,
            parts,
            witness,
            estimated: matches!(&outcome.verdict, Verdict::Fails(f) if f.fails_where.is_none() && f.about.is_none()),
            cuts: None,
        }
    }

    pub fn of_cuts(scope: &Scope, expr: &'a Expr, cuts: Option<&'a Cuts>) -> Self {
        let variables = scope.variables.iter().filter(|v| mentions(expr, &v.name));
        Self {
            variables: variables.cloned().collect(),
            real_values: scope.real_values,
            expressions: vec![expr],
            condition: &Condition::Constant(true),
            defined: vec![expr],
            parts: Vec::new(),
            witness: None,
            estimated: false,
            cuts,
        }
    }

    pub fn slice(&self) -> Option<Slice> {
        let operands: Vec<&Expr> = self
            .parts
            .iter()
            .flat_map(|part| part.condition.operands())
            .collect();
        let matters = |name: &str| operands.iter().any(|operand| mentions(operand, name));
        Slice::new(&self.variables, self.real_values, self.witness, matters)
    }

    pub fn branchings(&self, space: Space) -> Vec<Branching> {
        match self.cuts {
            Some(cuts) => vec![Branching {
                cut: cuts.cut.clone(),
                points: cuts.branch_points.clone(),
            }],
            None => {
                let of = |expr: &&Expr| branchings(expr, space != Space::ComplexPlane);
                self.expressions.iter().flat_map(of).collect()
            }
        }
    }

    pub fn is_periodic(&self, space: Space) -> bool {
        use Function::*;
        let turns = |expr: &Expr| {
            varies(expr) && (space == Space::ComplexPlane || expr.any(&|inner| *inner == Expr::I))
        };
        let periodic = |expr: &Expr| match expr {
            Expr::Call(Sin | Cos | Tan | Cot | Sec | Csc, arguments) => varies(&arguments[0]),
            Expr::Call(Exp | Sinh | Cosh | Tanh | Coth | Sech | Csch, arguments) => {
                turns(&arguments[0])
            }
            Expr::Power(base, exponent) => **base == Expr::E && turns(exponent),
            _ => false,
        };
        space != Space::Integers && self.expressions.iter().any(|expr| expr.any(&periodic))
    }
}

/// Whether `expr` has a variable outside the inverse functions and logarithms, which undo a period.
fn varies(expr: &Expr) -> bool {
    use Function::{Cbrt, Root, Sqrt};
    match expr {
        Expr::Variable(_) => true,
        Expr::Call(f, _) if f.has_cut() && !matches!(f, Sqrt | Cbrt | Root) => false,
        _ => expr.children().into_iter().any(varies),
    }
}

fn mentions(expr: &Expr, name: &str) -> bool {
    expr.any(&|inner| matches!(inner, Expr::Variable(other) if **other == *name))
}

fn failing_parts<'a>(claim: &Claim, failure: &'a Failure) -> Vec<Part<'a>> {
    let whole = |label: &str, condition| Part {
        role: Role::Fails(0),
        label: label.into(),
        condition,
        witness: None,
    };
    match failure.fails_where.as_ref().or(failure.about.as_ref()) {
        None => vec![whole("fails (numerical estimate)", seems_to_fail(claim))],
        Some(condition) if failure.regions.is_empty() => vec![whole("fails", condition.clone())],
        Some(_) => {
            let parts = failure.regions.iter().map(|region| Part {
                witness: Some(&region.witness),
                ..match &region.difference {
                    _ if claim.is_inference() => whole(
                        &format!("{} solutions", solutions(region)),
                        region.condition.clone(),
                    ),
                    None if !claim.is_equation() => whole("fails", region.condition.clone()),
                    Some(difference) => whole(
                        &format!("differs by {difference}"),
                        region.condition.clone(),
                    ),
                    None => whole("right side undefined", region.condition.clone()),
                }
            });
            let mut parts: Vec<Part> = parts.collect();
            if parts.len() > COLOURS {
                let others = parts.drain(COLOURS - 1..).map(|part| part.condition);
                let others = whole("other differences", Condition::any(others));
                parts.push(others);
            }
            for (colour, part) in parts.iter_mut().enumerate() {
                part.role = Role::Fails(colour);
            }
            parts
        }
    }
}

/// The comparison is false, or the sides of an equation do not agree to seven digits.
fn seems_to_fail(claim: &Claim) -> Condition {
    if !claim.is_equation() {
        return !claim.comparison();
    }
    let abs = |expr: Expr| Expr::call(Function::Abs, expr);
    let size = abs(claim.lhs.clone()) + Expr::number(1);
    let error = abs(claim.lhs.clone() - claim.rhs.clone()) / size;
    !Condition::Compare(error, Relation::Less, Expr::number((1, 10_000_000)))
}
