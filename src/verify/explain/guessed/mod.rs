//! Regions that come from no decomposition. They are guessed from values at points, and then proved.

mod generic;
mod line;
mod residues;
mod whole;

pub use generic::almost_everywhere;
pub use line::Line;
pub use residues::Residues;
pub use whole::off_integers;

use crate::model::{Claim, Condition, Expr, Failure, Region, Witness};
use crate::verify::prove::Proof;

/// Whether `claim` is proved to hold outside `outer`, and to fail throughout `inner`.
fn is_confirmed(
    claim: &Claim,
    [outer, inner]: [&Condition; 2],
    prove: &mut dyn FnMut(&Claim) -> Option<Proof>,
) -> bool {
    let holding = Condition::all([claim.condition.clone(), inner.clone(), claim.comparison()]);
    prove(&claim.within(&!outer.clone())).is_some()
        && prove(&Claim::denial(claim.scope.clone(), !holding))
            .is_some_and(|proof| proof.is_vacuous())
}

/// The difference of the sides of an equation, as they stand.
fn restated(claim: &Claim) -> Option<Expr> {
    claim
        .is_equation()
        .then(|| claim.lhs.clone() - claim.rhs.clone())
}

fn in_one_region(
    condition: Condition,
    difference: Option<Expr>,
    witness: Witness,
    exact: bool,
) -> Failure {
    Failure {
        fails_where: Some(condition.clone()),
        exact,
        regions: vec![Region {
            condition,
            difference,
            witness: witness.clone(),
        }],
        ..Failure::at(witness)
    }
}
