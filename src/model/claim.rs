//! What the verifier is asked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Condition, Expr, Relation};

/// The set a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Kind {
    Complex,
    Real,
    Integer,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Variable {
    pub name: Arc<str>,
    pub kind: Kind,
}

/// What the names and functions of a formula mean.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Scope {
    /// Exactly the variables that occur, sorted by name. None is complex under `real_values`.
    pub variables: Vec<Variable>,
    /// Under `values real`, a call or power without a real value is undefined.
    pub real_values: bool,
}

/// The meaning of a claim, or of one step of a derivation. Its name and `refute` are not part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Claim {
    pub scope: Scope,
    pub lhs: Expr,
    pub relation: Relation,
    pub rhs: Expr,
    /// An equation written with `->`: it also fails where only `lhs` is defined.
    pub rewrite: bool,
    pub condition: Condition,
}

impl Claim {
    pub fn equation(scope: Scope, lhs: Expr, rhs: Expr) -> Self {
        Self {
            scope,
            lhs,
            relation: Relation::Equal,
            rhs,
            rewrite: false,
            condition: Condition::TRUE,
        }
    }

    /// `0 = 0` wherever `fact` is false, which is vacuous if that is nowhere.
    pub fn denial(scope: Scope, fact: Condition) -> Self {
        Self {
            condition: !fact,
            ..Self::equation(scope, Expr::number(0), Expr::number(0))
        }
    }

    pub fn is_denial(&self) -> bool {
        self.is_equation() && self.lhs.is_zero() && self.rhs.is_zero()
    }

    pub fn is_equation(&self) -> bool {
        self.relation == Relation::Equal
    }

    /// Whether it is written with `=>` or `<=>`.
    pub fn is_inference(&self) -> bool {
        matches!(self.lhs, Expr::Test(_))
    }

    /// What it says of a point at which both sides are defined.
    pub fn comparison(&self) -> Condition {
        Condition::Compare(self.lhs.clone(), self.relation, self.rhs.clone())
    }

    /// The operands of the condition, and the two sides.
    pub fn expressions(&self) -> Vec<&Expr> {
        [self.condition.operands(), vec![&self.lhs, &self.rhs]].concat()
    }

    /// The same claim, only where `condition` is also true.
    pub fn within(&self, condition: &Condition) -> Self {
        Self {
            condition: Condition::all([self.condition.clone(), condition.clone()]),
            ..self.clone()
        }
    }
}

/// What one statement asserts.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Assertion {
    /// One claim, or the steps of a derivation, which share their scope and condition.
    pub steps: Vec<Claim>,
    /// It is written `integral(f, x) = F`, and its one step is `diff(F, x) = f`.
    pub is_integral: bool,
}
