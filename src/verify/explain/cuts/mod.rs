//! The branch cuts of an expression.
//!
//! In the plane they are found cell by cell: a cell is on the true cut if the limit from some side
//! differs from the value on it. Elsewhere they are the union of the cuts of the calls.

mod ends;
mod exactness;
mod jumps;
mod limit;
mod point;
mod roots;
mod table;

use super::region::{Detail, Table, Vocabulary};
use crate::cad::Rows;
use crate::model::{Claim, Condition, CutPiece, Cuts, Expr, Function, Kind, PolynomialCuts, Scope};
use crate::polynomial::in_real_coordinates;
use crate::verify::meaning::{Step, undecided};
use crate::verify::prove::Mode;
use crate::verify::search::explore::{Budget, Explorer};
use crate::verify::search::subjects::{dimension, is_periodic, with_floors};
use jumps::{Behaviour, Jumps};

/// The branch cuts of `expr`, or why they were not found.
pub fn cuts(scope: &Scope, expr: &Expr) -> Result<Cuts, String> {
    // Cuts are a matter of complex values, even where only the real ones are used.
    let scope = &Scope {
        real_values: false,
        ..scope.clone()
    };
    let expr = &with_floors(&expr.basic(scope).ok_or(super::assertion::TOO_LARGE)?);
    let (branched, switches) = (table::branched(expr), table::switches(expr, scope));
    let is_piecewise = expr.any(&|part| {
        matches!(
            part,
            Expr::Call(Function::If | Function::Max | Function::Min, _)
        )
    });
    let continuous = scope
        .variables
        .iter()
        .all(|variable| variable.kind != Kind::Integer);
    if !branched.is_empty()
        && dimension(scope) <= 2
        && continuous
        && !is_piecewise
        && !is_periodic(expr)
        && let Ok(found) = in_plane(scope, expr)
    {
        return Ok(found);
    }
    let cut = Condition::any(branched.iter().map(table::cut).chain(switches));
    let ends = Condition::any(branched.iter().flat_map(table::branch_points));
    Ok(Cuts {
        polynomial: polynomial_form(scope, &cut),
        exact: cut == Condition::FALSE
            || !is_periodic(expr) && !is_piecewise && exactness::jumps_throughout(scope, expr),
        branch_points: ends,
        pieces: Vec::new(),
        cut,
    })
}

fn in_plane(scope: &Scope, expr: &Expr) -> Step<Cuts> {
    let claim = Claim::equation(scope.clone(), expr.clone(), Expr::number(0));
    let mut explorer = Explorer::new(&claim, Mode::Cartesian, Budget::of(20_000, Some(16)))?;
    let mut jumps = Jumps::new(scope, expr);
    explorer.warm_up(&mut jumps);
    explorer.survey(&mut jumps, |_| None)?;
    if !explorer.is_planar() {
        return undecided("the cut is not a curve in the variables");
    }
    let mut table = Table::new(&mut explorer, &jumps, Detail::Complete)?;
    for more in [true, false] {
        if let Some(cuts) = describe(scope, &table) {
            return Ok(cuts);
        }
        if !more || !table.add_columns(&explorer, true) {
            break;
        }
    }
    undecided("the cut could not be written as a formula")
}

fn describe(scope: &Scope, table: &Table<jumps::Label>) -> Option<Cuts> {
    let vocabulary = Vocabulary::new(table);
    let smooth = table.rows_where(|row| row.label.behaviour == Behaviour::Continuous);
    let on_cut = table.rows_where(|row| matches!(row.label.behaviour, Behaviour::Jumps { .. }));
    let cut = vocabulary.separate(&on_cut, &smooth)?;

    // Where curves meet, the jump is that of no single piece.
    let widest = on_cut.iter().map(|k| table.rows[k].codimension).min();
    let mut left = on_cut.and(&table.rows_where(|row| Some(row.codimension) == widest));
    let (wide, mut pieces) = (left.clone(), Vec::new());
    loop {
        let Some(behaviour) = left.iter().next().map(|k| &table.rows[k].label.behaviour) else {
            break;
        };
        let rows = left.and(&table.rows_where(|row| row.label.behaviour == *behaviour));
        if let Behaviour::Jumps { jump, adheres_to } = behaviour.clone() {
            let others = wide.without(&rows);
            let outside = |others: &Rows| match others.iter().next() {
                Some(_) => vocabulary.separate(&rows, &smooth.or(others)),
                None => Some(cut.clone()),
            };
            // Only a curve has sides, and a point on it may have a jump on either.
            let sided = adheres_to.filter(|_| widest == Some(1)).and_then(|side| {
                let broken = table.rows_where(|row| !row.label.continuous_from.contains(&side));
                Some((outside(&others.or(&broken.and(&on_cut)))?, Some(side)))
            });
            let (condition, adheres_to) = sided.or_else(|| Some((outside(&others)?, None)))?;
            pieces.push(CutPiece {
                condition,
                jump,
                adheres_to,
            });
        }
        left = left.without(&rows);
    }

    let ends = ends::branch_points(table);
    let everything = table.rows_where(|_| true);
    let polynomial = polynomial_form(scope, &cut).or_else(|| {
        let plain = Vocabulary::of_atoms(table, |atom| atom.poly.is_some());
        polynomial_form(scope, &plain.separate(&on_cut, &smooth)?)
    });
    Some(Cuts {
        branch_points: vocabulary.separate(&ends, &everything.without(&ends))?,
        exact: table.rows.iter().all(|row| row.label.certain),
        cut,
        pieces,
        polynomial,
    })
}

fn polynomial_form(scope: &Scope, cut: &Condition) -> Option<PolynomialCuts> {
    in_real_coordinates(scope, &table::without_abs(cut))
}
