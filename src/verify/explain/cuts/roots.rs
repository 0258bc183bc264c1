//! Which root on a cell an indexed root beside it tends to.

use rug::Rational;

use super::point::Point;
use crate::model::Expr;
use crate::verify::meaning::defined;

/// Where a root goes, as read off the polynomial just beside the cell.
pub struct Destination {
    /// Its index on the cell, or `None` if it goes to infinity.
    pub index: Option<u32>,
    /// The number of distinct real roots that were seen for the cell.
    pub count: u32,
}

/// The indexed `root` with another index.
pub fn numbered(root: &Expr, k: u32) -> Expr {
    let mut root = root.clone();
    if let Expr::RootOf { index, .. } = &mut root {
        *index = k;
    }
    root
}

impl Destination {
    pub fn of(root: &Expr, beside: &Point) -> Option<Self> {
        let value = |root: &Expr| match defined(beside.ball(root)).ok()? {
            Some(ball) => Some(Some(ball.bounds()?.0)),
            None => Some(None),
        };
        let tiny = |share: u32| Rational::from(1) >> (beside.closeness / share);
        let resolution = tiny(16);
        let is_finite = |x: &Rational| x.clone().abs() * &resolution < 1;
        // A multiple root on the cell may have no real root beside it. It does have one once the
        // polynomial is moved up or down by more than the step from the cell has moved it.
        let mut marks = Vec::new();
        for shift in [tiny(2), -tiny(2)] {
            let moved = root.map(&mut |own| own.clone() + Expr::number(&shift));
            for k in 1.. {
                match value(&numbered(&moved, k))? {
                    Some(mark) => marks.push(mark),
                    None => break,
                }
            }
        }
        marks.retain(is_finite);
        marks.sort();
        let is_near = |a: &Rational, b: &Rational| (a.clone() - b).abs() < resolution;
        marks.dedup_by(|a, b| is_near(a, b));
        let own = value(root)??;
        let index = match is_finite(&own) {
            true => Some(marks.iter().position(|mark| is_near(mark, &own))? as u32 + 1),
            false => None,
        };
        let count = marks.len() as u32;
        Some(Self { index, count })
    }
}
