//! Relations between the logarithms of constants, guessed by lattice reduction.

use super::generators::{LARGEST_TRIAL, primes};
use super::logs::relation;
use crate::algebra::{Ball, integer_relation};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Generator, Inquiry, Relation, Val};

pub(super) fn modulus(run: &mut Inquiry, value: &Val) -> Step<Option<Relation>> {
    let tower = run.tower();
    if let Some(norm) = tower.mul(value, &run.conj(value)?).as_rational() {
        let factors: Vec<_> = primes(&norm)
            .into_iter()
            .map(|(p, k)| (tower.rational(p), k))
            .collect();
        if !factors.iter().any(|factor| factor.0 == *value) {
            return Ok(Some(relation(2, factors)));
        }
    }
    let earlier = earlier_constants(run, value, false);
    // Distinct primes are known to be independent.
    let is_prime = |value: &Val| {
        value
            .as_rational()
            .is_some_and(|p| p < LARGEST_TRIAL.pow(2))
    };
    if earlier.iter().chain([value]).all(is_prime) {
        return Ok(None);
    }
    guess(run, value, earlier, false)
}

pub(super) fn angle(run: &mut Inquiry, value: &Val) -> Step<Option<Relation>> {
    guess(run, value, earlier_constants(run, value, true), true)
}

/// The constants whose angle, or else modulus, has a generator that is older than any of `value`.
fn earlier_constants(run: &Inquiry, value: &Val, angles: bool) -> Vec<Val> {
    let tower = run.tower();
    let argument = |var| match tower.generator(var) {
        Generator::Angle(of) if angles => Some(of),
        Generator::Modulus(of) if !angles => Some(of),
        _ => None,
    };
    let all = (0..tower.count())
        .filter(|&var| tower.is_fixed(var))
        .filter_map(argument);
    let before = all.take_while(|of| *of != value);
    before
        .filter(|of| of.variables().all(|var| run.is_defined(var)))
        .cloned()
        .collect()
}

/// Small multiples of one part of the logarithms, and for angles of `pi`, that seem to add up to 0.
fn guess(
    run: &mut Inquiry,
    value: &Val,
    earlier: Vec<Val>,
    angles: bool,
) -> Step<Option<Relation>> {
    let bits = 128 + 32 * earlier.len() as u32;
    let mut balls = Vec::new();
    for constant in [value].into_iter().chain(&earlier) {
        let log = run.enclose(constant, true, bits)?;
        balls.push(if angles { log.im() } else { log.re() });
    }
    balls.extend(angles.then(|| Ball::pi(bits)));
    if balls[0].accuracy() < i64::from(bits) / 2 {
        return Ok(None);
    }
    if balls[0].contains_zero() {
        return Ok(Some(relation(1, [])));
    }
    let small = |k: &rug::Integer| k.to_i64().filter(|k| k.abs() <= 400);
    let found = (balls.len() > 1)
        .then(|| integer_relation(&balls, bits * 3 / 4))
        .flatten();
    let Some(found) = found.and_then(|ks| ks.iter().map(small).collect::<Option<Vec<_>>>()) else {
        return Ok(None);
    };
    let terms = balls
        .iter()
        .zip(&found)
        .map(|(ball, &k)| ball * &Ball::integer(k, bits));
    let residual = terms.fold(Ball::integer(0, bits), |sum, term| &sum + &term);
    let powers = found[1..].iter().map(|k| -found[0].signum() * k);
    let near = found[0] != 0 && residual.contains_zero() && residual.accuracy() > 8;
    Ok(near.then(|| relation(found[0].abs(), earlier.into_iter().zip(powers))))
}
