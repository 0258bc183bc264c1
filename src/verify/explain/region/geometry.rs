//! Atoms read off a sign-invariant decomposition: projection factors, points on the axes, circles
//! and indexed roots.

use std::collections::BTreeSet;

use rug::Rational;

use super::atoms::{Atom, States};
use crate::algebra::{Poly, Real, Var};
use crate::cad::{Cell, Extent};
use crate::model::{Expr, Function, Relation};
use crate::verify::explain::print::Printer;
use crate::verify::prove::Generator;
use crate::verify::search::Generators;
use crate::verify::search::explore::Explorer;
use crate::verify::search::points::gaussian;

/// The label of a cell that matters, with the states of the atoms there.
pub(super) type Entry<L> = Option<(L, Vec<States>)>;

/// An atom with its states on each cell that has an entry.
type Column = (Atom, Vec<States>);

pub(super) fn columns<L>(
    explorer: &Explorer,
    all: &[Cell<Entry<L>>],
    indexed: bool,
) -> Vec<Column> {
    let cells: Vec<_> = all.iter().filter(|cell| cell.label.is_some()).collect();
    let column = |atom, state: &dyn Fn(&Cell<Entry<L>>) -> States| {
        (atom, cells.iter().map(|cell| state(cell)).collect())
    };
    let (printer, mut columns) = (Printer::of(explorer), Vec::new());
    let (tower, order) = (printer.tower, &explorer.space().order);

    let mut bounds = BTreeSet::new();
    for (level, extent) in cells
        .iter()
        .flat_map(|cell| cell.extents.iter().enumerate())
    {
        let usable = |poly: &Poly| {
            poly.variables().all(|var| tower.is_total(var)) && !tower.is_constant(&poly.into())
        };
        let own = extent
            .bounds()
            .filter(|bound| bound.is_own() && usable(&bound.poly));
        bounds.extend(own.map(|bound| (level, bound.poly.clone(), bound.index)));
    }
    let polys: BTreeSet<_> = bounds
        .iter()
        .map(|bound| bound.1.clone())
        .chain(explorer.reasons.iter().cloned())
        .collect();
    for poly in polys
        .iter()
        .filter(|poly| poly.variables().all(|var| order.contains(&var)))
    {
        let sign = |cell: &Cell<Entry<L>>| States::of(cell.sample.sign(poly));
        let total = poly.variables().all(|var| tower.is_total(var));
        if total && !explorer.reasons.contains(poly) && (poly.len() > 4) == indexed {
            let atom = Atom::of_poly(printer, poly);
            let signed = atom.poly.clone().unwrap_or_else(|| poly.clone());
            columns.push(column(atom, &|cell| States::of(cell.sample.sign(&signed))));
        }
        if let Some(atom) = circle(printer, poly).filter(|_| !indexed) {
            columns.push(column(atom, &sign));
        }
    }
    for (level, poly, index) in bounds {
        let var = order[level];
        let surd = poly.degree(var) == 2 && poly.variables().count() == 1;
        if (poly.degree(var) > 1 || !poly.leading(var).is_constant()) && surd != indexed {
            let root = printer.indexed_root(&poly, var, index, &[]);
            columns.push(column(Atom::new(printer.generator(var), root), &|cell| {
                let (base, own) = (
                    cell.sample.prefix(level),
                    &cell.sample.coordinates()[level].1,
                );
                let roots = base.roots(&poly, var).unwrap_or_default();
                roots.get(index - 1).map_or(States::UNDEFINED, |root| {
                    States::of(base.compare(own, root, var))
                })
            }));
        }
    }
    let [first, second] = order[..] else {
        return columns;
    };
    if indexed || !tower.is_plain(first) || !tower.is_plain(second) {
        return columns;
    }

    // The rational points that are cells of their own.
    let rational = |cell: &Cell<Entry<L>>, var| cell.sample.get(var)?.as_rational().cloned();
    let points = all.iter().filter(|cell| cell.codimension() == 2);
    let points: BTreeSet<_> = points
        .filter_map(|cell| {
            Some((
                rational(cell, first.min(second))?,
                rational(cell, first.max(second))?,
            ))
        })
        .collect();
    let heights: BTreeSet<_> = points
        .iter()
        .map(|point| if first < second { &point.1 } else { &point.0 })
        .collect();
    for height in heights {
        let atom = Atom::new(printer.generator(second), Expr::number(height));
        columns.push(column(atom, &|cell| along_line(cell, second, height)));
    }
    let Generator::Re(whole) = *tower.generator(first.min(second)) else {
        return columns;
    };
    let [re, im] = tower.parts_of(whole);
    let axis_is_cut = polys.contains(&Poly::variable(im));
    for (x, y) in points.iter().filter(|_| order.contains(&im)) {
        let atom = Atom::new(
            printer.generator(whole),
            gaussian(Expr::number(x), Expr::number(y)),
        );
        columns.push(column(atom, &|cell| {
            let [across, up] = [(re, x), (im, y)]
                .map(|(var, value)| cell.sample.sign(&Poly::with_root(var, value)));
            match (*y == 0, up.is_eq()) {
                (true, true) if axis_is_cut || across.is_eq() => States::of(across),
                (false, true) if across.is_eq() => States::SAME,
                (true, _) if !axis_is_cut => States::accepted_by(Relation::NotEqual),
                _ => States::APART,
            }
        }));
    }
    columns
}

/// How the second coordinate compares with `value`, if the cell lies on one line across the base.
fn along_line<L>(cell: &Cell<L>, var: Var, value: &Rational) -> States {
    let (base, value) = (cell.sample.prefix(1), Real::Rational(value.clone()));
    let side = |end: &Real| base.compare(end, &value, var);
    match cell.extents[..] {
        [Extent::Section(_), Extent::Section(on)] => States::of(side(&on.value)),
        [Extent::Section(_), Extent::Sector(Some(low), _)] if side(&low.value).is_ge() => {
            States::of(std::cmp::Ordering::Greater)
        }
        [Extent::Section(_), Extent::Sector(_, Some(high))] if side(&high.value).is_le() => {
            States::of(std::cmp::Ordering::Less)
        }
        _ => States::REAL,
    }
}

/// `abs(z - centre)` against the radius, if `poly` is the equation of such a circle.
fn circle(printer: Printer, poly: &Poly) -> Option<Atom> {
    let tower = printer.tower;
    let [re, im] = poly.variables().collect::<Vec<_>>()[..] else {
        return None;
    };
    let Generator::Re(whole) = *tower.generator(re) else {
        return None;
    };
    let number = |j, k| Rational::from(poly.coefficient(re, j).coefficient(im, k).leading_number());
    let round = poly.total_degree() == 2 && number(2, 0) == number(0, 2) && number(1, 1) == 0;
    if !round || number(2, 0) <= 0 || im != re + 1 || !tower.is_plain(re) {
        return None;
    }
    let [x, y] = [number(1, 0), number(0, 1)].map(|linear| linear / number(2, 0) / 2u8);
    let square = x.clone().square() + y.clone().square() - number(0, 0) / number(2, 0);
    let radius = match square.clone().into_numer_denom() {
        (top, _) if top <= 0 => return None,
        (top, bottom) if top.is_perfect_square() && bottom.is_perfect_square() => {
            Expr::number((top.sqrt(), bottom.sqrt()))
        }
        _ => Expr::call(Function::Sqrt, Expr::Number(square)),
    };
    let offset = printer.generator(whole) + gaussian(Expr::Number(x), Expr::Number(y));
    Some(Atom::new(Expr::call(Function::Abs, offset), radius))
}
