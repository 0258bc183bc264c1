//! Branch points: the points where curves of the cut end.

use rug::Rational;

use super::jumps::{Behaviour, Label};
use crate::algebra::{Point, Real, Var};
use crate::cad::{Bound, Extent, Rows};
use crate::verify::explain::region::Table;

fn approximate(base: &Point, var: Var, value: &Real) -> f64 {
    base.with(var, value.clone()).ball(var, 64).approximate().0
}

/// Whether the curve with these extents ends at `point`.
fn ends_at(curve: &[&Extent], point: &Point) -> bool {
    let [(x_var, x), (y_var, y)] = point.coordinates() else {
        return false;
    };
    let (origin, base) = (point.prefix(0), point.prefix(1));
    let is_x = |bound: &Bound| origin.compare(&bound.value, x, *x_var).is_eq();
    match curve {
        [Extent::Section(line), upright] if is_x(line) => upright
            .bounds()
            .any(|end| base.compare(&end.value, y, *y_var).is_eq()),
        [Extent::Sector(low, high), Extent::Section(root)] => {
            [(low, 1), (high, -1)].into_iter().any(|(end, side)| {
                // The height of the curve a hair inside its interval.
                let Some((near, _)) = base
                    .ball(*x_var, 512)
                    .bounds()
                    .filter(|_| end.as_ref().is_some_and(is_x))
                else {
                    return false;
                };
                let inside = origin.with(
                    *x_var,
                    Real::Rational(near + (Rational::from(side) >> 300u32)),
                );
                let roots = inside.roots(&root.poly, *y_var).unwrap_or_default();
                let height = approximate(&base, *y_var, y);
                roots.get(root.index - 1).is_some_and(|root| {
                    (approximate(&inside, *y_var, root) - height).abs()
                        <= 1e-9 * (1.0 + height.abs())
                })
            })
        }
        _ => false,
    }
}

/// The rows that are a loose end of the cut, or a singular point on it.
pub fn branch_points(table: &Table<Label>) -> Rows {
    let extents = table.extents();
    let is_curve = |&k: &usize| {
        table.rows[k].codimension == 1
            && matches!(table.rows[k].label.behaviour, Behaviour::Jumps { .. })
    };
    let curves: Vec<_> = (0..table.rows.len()).filter(is_curve).collect();
    let on_reals = table
        .rows
        .iter()
        .any(|row| row.codimension == 0 && matches!(row.label.behaviour, Behaviour::Jumps { .. }));
    table.rows_where(|row| {
        if on_reals {
            return row.label.singular;
        }
        let meeting = curves
            .iter()
            .filter(|&&k| row.codimension == 2 && ends_at(&extents[k], &row.sample))
            .count();
        meeting == 1 || meeting > 1 && row.label.singular
    })
}
