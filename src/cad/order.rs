//! Choosing the variable order, which can change the number of cells a hundredfold.

use super::basis::{Basis, sotd};
use super::cell::Residue;
use super::projection::eliminate;
use crate::algebra::{Point, Poly, Var};

/// Above this sum of degrees, trying a projection costs more than a better order saves.
const AFFORDABLE: u32 = 400;

/// Brown's measure: the degree, the highest total degree of a term with `var`, and their number.
fn brown(polys: &[Poly], var: Var) -> (u32, u32, usize) {
    let degree = polys.iter().map(|poly| poly.degree(var)).max();
    let terms = polys.iter().filter(|p| p.uses(var)).flat_map(Poly::terms);
    let totals: Vec<u32> = terms
        .filter(|(_, powers)| powers.iter().any(|power| power.0 == var))
        .map(|(_, powers)| powers.iter().map(|power| power.1).sum())
        .collect();
    let highest = totals.iter().copied().max();
    (degree.unwrap_or(0), highest.unwrap_or(0), totals.len())
}

/// The number of distinct real roots of those irreducibles that have one variable.
fn ndrr(polys: &[Poly]) -> usize {
    let count = |poly: &Poly| match poly.variables().collect::<Vec<_>>()[..] {
        [var] => Point::default().roots(poly, var).map_or(0, |r| r.len()),
        _ => 0,
    };
    polys.iter().map(count).sum()
}

fn projected(basis: &Basis, polys: &[Poly], var: Var) -> Vec<Poly> {
    let (tops, mut rest): (Vec<_>, Vec<_>) = polys.iter().cloned().partition(|p| p.uses(var));
    rest.extend(eliminate(basis, &tops, var, Residue::McCallum));
    rest.sort();
    rest.dedup();
    rest
}

/// Orders `variables` for the irreducibles `polys`, base line first.
///
/// Brown's rule picks the next variable to project. Ties go to the smallest projection by sotd,
/// then by ndrr, and then to the later variable. The two of a pair in `coupled` stay neighbours.
pub fn choose_order(
    basis: &Basis,
    polys: &[Poly],
    variables: &[Var],
    coupled: &[(Var, Var)],
) -> Vec<Var> {
    let (mut left, mut polys) = (variables.to_vec(), polys.to_vec());
    let mut order: Vec<Var> = Vec::new();
    // The polynomials with the ties so far projected away, while that is affordable.
    let mut current = Some(polys.clone());
    while !left.is_empty() {
        let partner = order.last().and_then(|last| {
            let pairs = coupled.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
            pairs.filter(|p| p.0 == *last).find(|p| left.contains(&p.1))
        });
        let least = left.iter().map(|&var| brown(&polys, var)).min();
        let mut tied: Vec<Var> = match partner {
            Some((_, partner)) => vec![partner],
            None => left.iter().rev().copied().collect(),
        };
        tied.retain(|&var| partner.is_some() || Some(brown(&polys, var)) == least);
        current = current.filter(|polys| sotd(polys) <= AFFORDABLE);
        if let Some(now) = current.as_ref().filter(|_| tied.len() > 1) {
            let size = |var: Var| sotd(&projected(basis, now, var));
            let smallest = tied.iter().map(|&var| size(var)).min();
            tied.retain(|&var| Some(size(var)) == smallest);
            if tied.len() > 1 && left.len() == 2 {
                tied.sort_by_cached_key(|&var| ndrr(&projected(basis, now, var)));
            }
        }
        let next = tied[0];
        left.retain(|&var| var != next);
        order.push(next);
        current = current.filter(|_| left.len() > 1);
        current = current.map(|now| projected(basis, &now, next));
        polys.retain(|poly| left.iter().any(|&var| poly.uses(var)));
    }
    order.reverse();
    order
}
