//! What the verifier is asked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Condition, Expr};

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

/// The meaning of a claim. Its name and `refute` are not part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Claim {
    pub scope: Scope,
    pub lhs: Expr,
    pub rhs: Expr,
    /// Written with `->`: it also fails where only `lhs` is defined.
    pub rewrite: bool,
    pub condition: Condition,
}

impl Claim {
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
