//! Counterexamples inside a region.

use rug::Rational;

use crate::algebra::{Point, Real, Var};
use crate::model::{Claim, Condition, Expr, Witness};
use crate::verify::certify::{Counterexample, Status};
use crate::verify::explain::print::Printer;
use crate::verify::prove::{Generator, PI};
use crate::verify::search::points::{Candidates, Effort, find, gaussian, multiple};

/// The variables at a sample. Unless the model is plain, this is only a guess at a point of its cell.
pub fn sample_point(printer: Printer, sample: &Point) -> Witness {
    let tower = printer.tower;
    let pi = sample.get(PI).and_then(Real::as_rational).cloned();
    let mut values: Vec<(Var, Expr)> = Vec::new();
    for (var, value) in sample.coordinates() {
        let expr = match (value.as_rational(), value.as_root()) {
            (Some(number), _) => with_pi(number, pi.as_ref().filter(|_| tower.is_plain(*var))),
            (_, Some((poly, index))) => printer.indexed_root(poly, *var, index, &values),
            _ => unreachable!("a coordinate is rational or a root"),
        };
        values.push((*var, expr));
    }
    let at = |var| {
        values
            .iter()
            .find(|value| value.0 == var)
            .map_or(Expr::number(0), |value| value.1.clone())
    };
    let value = |(name, var)| match tower.generator(var) {
        Generator::Complex(_) => {
            let [re, im] = tower.parts_of(var).map(at);
            (name, gaussian(re, im))
        }
        Generator::Integer(_) => match at(var) {
            Expr::Number(number) => (name, Expr::Number(number.round())),
            _ => (name, Expr::number(0)),
        },
        _ => (name, at(var)),
    };
    tower.variables().iter().cloned().map(value).collect()
}

/// A sample coordinate, with a multiple of `pi` where it has one of the fraction that stood for it.
fn with_pi(number: &Rational, pi: Option<&Rational>) -> Expr {
    let Some(pi) = pi.filter(|pi| number.denom().is_divisible(pi.denom())) else {
        return Expr::number(number);
    };
    let split = |twelfths: i32| {
        let turns = Rational::from((twelfths, 12));
        (number - turns.clone() * pi, turns)
    };
    let simplest = (1..=96)
        .flat_map(|k| [k, -k])
        .map(split)
        .min_by_key(|(rest, _)| rest.denom().clone());
    match simplest.filter(|(rest, _)| rest.denom() < pi.denom()) {
        Some((rest, turns)) => multiple(&turns, Expr::Pi) + Expr::Number(rest),
        None => Expr::number(number),
    }
}

/// How complicated a point looks. Of two as short, a real one is simpler.
pub(super) fn length(witness: &Witness) -> usize {
    let digits = |(_, value): &(_, Expr)| {
        4 * value.to_string().replace('-', "").len()
            + usize::from(value.any(&|part| *part == Expr::I))
    };
    witness.iter().map(digits).sum()
}

/// What is known before a region is searched.
#[derive(Clone, Copy)]
pub struct Lead<'a> {
    /// A counterexample.
    pub point: Option<&'a Witness>,
    /// The region is worth a long search.
    pub insistent: bool,
}

/// A simple point of `region` with the status `wanted`.
///
/// `proved` are points that the prover takes for such, and `guesses` are likely ones.
pub(super) fn witness(
    claim: &Claim,
    region: &Condition,
    wanted: Status,
    mut proved: Vec<Witness>,
    mut guesses: Vec<Witness>,
    lead: Lead,
) -> Option<Witness> {
    proved.sort_by_cached_key(length);
    guesses.sort_by_cached_key(length);
    guesses.dedup();
    guesses.truncate(40);
    let search = |points: &mut dyn Iterator<Item = Witness>, exactly| {
        find(claim, region, points, exactly, |s| s == wanted)
    };
    let is_certified = |point: &Witness| match wanted.refutes(claim) {
        true => Counterexample::certify(claim, point)
            .is_ok_and(|own| own.status() == wanted && own.lies_in(region) == Some(true)),
        false => search(&mut [point.clone()].into_iter(), true).is_some(),
    };
    let simple = |point: &Witness| length(point) <= 17 * point.len();
    let proved = proved.into_iter().take(4).find(is_certified);
    if proved.as_ref().is_some_and(simple) {
        return proved;
    }
    let pool = Candidates::new(claim);
    let listed = search(&mut pool.points(Effort::Quick, region), false);
    if listed.as_ref().is_some_and(simple) {
        return listed;
    }
    let guessed = proved.or_else(|| search(&mut guesses.iter().cloned(), false));
    (guessed.into_iter().chain(listed).min_by_key(length))
        .or_else(|| lead.point.cloned().filter(is_certified))
        .or_else(|| search(&mut pool.diagonal().take(30), false))
        .or_else(|| search(&mut pool.random().skip(16).take(100), false))
        .or_else(|| search(&mut pool.simplest().take(400), false))
        .or_else(|| {
            search(
                &mut guesses.iter().cloned().chain(pool.simplest().take(30)),
                true,
            )
        })
        .or_else(|| {
            lead.point
                .and_then(|_| search(&mut pool.random().skip(116).take(200), false))
        })
        .or_else(|| match (lead.insistent, lead.point) {
            (true, _) => search(&mut pool.points(Effort::Thorough, region), true),
            (false, Some(_)) => search(&mut pool.solved(region).take(30), true),
            (false, None) => None,
        })
}
