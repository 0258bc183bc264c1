//! Holds a report of `identic cuts` against limits that are taken numerically.

use fastrand::Rng;
use rug::Complex;
use serde_json::Value as Json;

use super::claim::{Claim, Kind};
use super::evaluate::{Point, if_defined};
use super::formula::{self, Test};
use super::judge::{Evidence, Judgement, at, require, text};
use super::number::{Arithmetic, Stop, complex, magnitude, real};
use super::points::Sampler;
use super::space::Space;

/// A limit is watched from two to the minus these away.
const DISTANCES: [i32; 3] = [24, 44, 64];
/// Smaller jumps, as powers of two, are not told from a steep slope.
const SMALLEST_JUMP: i32 = -40;
/// Pairs of opposite directions.
const DIRECTIONS: usize = 12;

/// A step for each variable.
type Direction = Vec<Complex>;

#[derive(Clone, Copy, PartialEq)]
enum Approach {
    Continuous,
    Jumps,
    Undefined,
    Unsure,
}

struct Cuts<'a> {
    /// The expression is its left side.
    claim: &'a Claim,
    cut: Test,
    exact: bool,
    /// Each piece that names the side it adheres to, with that side.
    pieces: Vec<[Test; 2]>,
    directions: Vec<Direction>,
    /// The same, but real variables also leave the real line. An argument that runs along its cut
    /// crosses it only so, and that counts as a cut.
    complex_directions: Vec<Direction>,
}

pub fn judge(claim: &Claim, report: &Json, evidence: &mut Evidence) -> Judgement {
    let judged = Cuts::read(claim, report).and_then(|cuts| cuts.judge(evidence));
    judged.unwrap_or_else(Judgement::Wrong)
}

fn directions(claim: &Claim, all_complex: bool) -> Vec<Direction> {
    let mut random = Rng::with_seed(claim.seed);
    let mut part = || 2.0 * random.f64() - 1.0;
    let pair = |_| {
        let steps = claim.variables.iter().map(|(_, kind)| {
            let is_complex = all_complex || *kind == Kind::Complex;
            complex((part(), if is_complex { part() } else { 0.0 }))
        });
        let there: Direction = steps.collect();
        [there.iter().map(|step| complex(-step)).collect(), there]
    };
    (0..DIRECTIONS).flat_map(pair).collect()
}

fn stepped(point: &Point, direction: &Direction, distance: i32) -> Point {
    let steps = point.iter().zip(direction);
    steps
        .map(|((name, z), step)| (*name, complex(step >> distance) + z))
        .collect()
}

impl<'a> Cuts<'a> {
    fn read(claim: &'a Claim, report: &Json) -> Result<Self, String> {
        let test = |json| formula::test(text(json)?);
        let mut pieces = Vec::new();
        for piece in report["pieces"].as_array().into_iter().flatten() {
            if !piece["adheres_to"].is_null() {
                pieces.push([test(&piece["where"])?, test(&piece["adheres_to"])?]);
            }
        }
        Ok(Self {
            claim,
            cut: test(&report["cut"])?,
            exact: report["exact"] == true,
            pieces,
            directions: directions(claim, false),
            complex_directions: directions(claim, true),
        })
    }

    fn judge(&self, evidence: &mut Evidence) -> Result<Judgement, String> {
        let reported: Vec<_> = self
            .pieces
            .iter()
            .map(|x| &x[0])
            .chain([&self.cut])
            .collect();
        for point in Sampler::new(self.claim).special(&reported, &[]) {
            match at(&point, self.check_point(&point))? {
                None => evidence.refused_points += 1,
                Some(is_defined) => evidence.points += usize::from(is_defined),
            }
        }
        Ok(if self.exact {
            Judgement::ExactCuts
        } else {
            Judgement::CoveredCuts
        })
    }

    /// Whether the expression has a value here.
    fn check_point(&self, point: &Point) -> Result<bool, Stop> {
        let place = self.claim.place(point, Arithmetic::Judging);
        let Some(value) = if_defined(place.value(&self.claim.sides[0]))? else {
            return Ok(false);
        };
        let approach = |direction| self.approach(point, &value, direction);
        if !place.truth(&self.cut)? {
            // A cut has two sides, so one pair of directions meets both.
            let jumps = self.directions[..2]
                .iter()
                .any(|x| approach(x) == Approach::Jumps);
            return require(!jumps, "it jumps outside the cut").map(|()| true);
        }
        if self.exact {
            let mut approaches = self
                .directions
                .iter()
                .chain(&self.complex_directions)
                .map(approach);
            let may_jump = approaches.any(|x| matches!(x, Approach::Jumps | Approach::Unsure));
            require(
                may_jump || self.jumps_along_the_cut(point, &value),
                "it is continuous on an exact cut",
            )?;
        }
        for piece in &self.pieces {
            // Where curves meet, a piece may include a point that adheres to neither side.
            let is_wrong = |point: &Point| self.jumps_from_its_side(point, piece);
            let is_off = is_wrong(point)? == Some(true)
                && Space::new(self.claim).is_true_around(point, &piece[0], is_wrong);
            require(
                !is_off,
                "it jumps from the side that it is said to adhere to",
            )?;
        }
        Ok(true)
    }

    /// Values on the cut may belong to neither side, and then no general direction meets them.
    fn jumps_along_the_cut(&self, point: &Point, value: &Complex) -> bool {
        let jumps = |near: &Point| {
            let there = self.claim.place(near, Arithmetic::Judging);
            let gap = there.value(&self.claim.sides[0]).map(|z| (z - value).abs());
            Ok(gap.is_ok_and(|gap| *gap.real() > 0.25).then_some(true))
        };
        Space::new(self.claim).is_true_around(point, &self.cut, jumps)
    }

    /// `None` outside the piece.
    fn jumps_from_its_side(
        &self,
        point: &Point,
        [piece, side]: &[Test; 2],
    ) -> Result<Option<bool>, Stop> {
        let place = self.claim.place(point, Arithmetic::Judging);
        if !place.truth(piece)? {
            return Ok(None);
        }
        let jumps_at = |value| {
            let on_side = self.directions[..4].iter().filter(|direction| {
                let near = stepped(point, direction, DISTANCES[2]);
                self.claim.place(&near, Arithmetic::Searching).truth(side) == Ok(true)
            });
            on_side
                .map(|x| self.approach(point, &value, x))
                .any(|x| x == Approach::Jumps)
        };
        Ok(if_defined(place.value(&self.claim.sides[0]))?.map(jumps_at))
    }

    /// Near a branch point the gap closes slowly, so what counts is whether it closes at all.
    fn approach(&self, point: &Point, value: &Complex, direction: &Direction) -> Approach {
        let gap = |distance| {
            let near = stepped(point, direction, distance);
            let there = self
                .claim
                .place(&near, Arithmetic::Searching)
                .value(&self.claim.sides[0]);
            there.map(|there| real((there - value).abs().real()))
        };
        let gaps: Result<Vec<_>, _> = DISTANCES.into_iter().map(gap).collect();
        let closes = |from, to| magnitude(to) < magnitude(from) || magnitude(to) < -200;
        match gaps.as_deref() {
            Ok([_, middle, near])
                if magnitude(near) > SMALLEST_JUMP && real(near / middle) > 0.99 =>
            {
                Approach::Jumps
            }
            Ok([far, middle, near])
                if *far < 0.25 && closes(far, middle) && closes(middle, near) =>
            {
                Approach::Continuous
            }
            Err(Stop::Undefined) => Approach::Undefined,
            _ => Approach::Unsure,
        }
    }
}
