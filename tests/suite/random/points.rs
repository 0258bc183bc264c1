//! Where a claim is tried: a grid, random points near and far, points that meet its condition,
//! and points on and beside cuts and boundaries.

use std::collections::HashSet;

use fastrand::Rng;
use rug::Float;

use super::claim::Claim;
use super::edges::{Edge, edges, equations};
use super::evaluate::Point;
use super::formula::{Term, Test};
use super::number::{Arithmetic, magnitude, pi, real};
use super::roots::{differ_in_sign, zero_between};
use super::space::{Axis, Space, coordinate};

const GRID: [f64; 9] = [0.0, 1.0, -1.0, 0.5, -0.5, 2.0, -2.0, 3.0, -3.0];
/// Where a line is probed for changes of sign.
const MARKS: [f64; 10] = [-9.0, -3.6, -2.4, -1.4, -0.6, -0.1, 0.4, 1.3, 2.6, 9.0];
const LINES: usize = 36;
const CORNERS: usize = 8;
/// How many points that meet the condition are sought, and in how many attempts.
const INSIDE: (usize, usize) = (32, 160);

pub struct Sampler<'a> {
    space: Space<'a>,
    random: Rng,
    /// The parts of the claim's constants that are not on the grid.
    landmarks: Vec<Float>,
    /// The equations of each thin comparison in the condition.
    equations: Vec<Vec<Edge>>,
}

impl<'a> Sampler<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        Self {
            space: Space::new(claim),
            random: Rng::with_seed(!claim.seed),
            landmarks: landmarks(claim),
            equations: equations(claim, &claim.condition),
        }
    }

    fn draw(&mut self, count: usize, coordinate: impl Fn(&mut Rng) -> Float) -> Vec<Point> {
        let points = (0..count).map(|_| self.space.point(|| coordinate(&mut self.random)));
        points.collect()
    }

    /// Points that lie on no curve of interest.
    pub fn generic(&mut self) -> Vec<Point> {
        self.draw(12 * self.space.axes.len() + 8, anywhere)
    }

    /// Points that are likely to lie on or beside one, or far out.
    pub fn special(&mut self, reported: &[&Test], witnesses: &[Point]) -> Vec<Point> {
        let (mut points, dimension) = (self.grid(), self.space.axes.len());
        if dimension == 0 {
            return points;
        }
        points.extend(self.draw(15 * dimension, mixed));
        points.extend(self.draw(20, |random| match random.u8(..3) {
            0 => mixed(random),
            _ => pi() * random.i32(-6..=6) / 2,
        }));
        points.extend(self.draw(8, |random| mixed(random) * 100_000));
        points.extend(self.draw(4, |random| mixed(random) / 1000));
        points.extend((0..6 + 8 * self.landmarks.len().min(4)).map(|_| self.wide()));
        let inside = self.inside();
        let mut edges = edges(self.space.claim, reported);
        if dimension > 1 {
            points.extend(self.corners(&edges));
        }
        self.random.shuffle(&mut edges);
        let lines = match dimension {
            1 => edges.len(),
            _ => 6 * edges.len(),
        };
        for edge in edges.iter().cycle().take(lines.min(LINES)) {
            let known = match self.random.u8(..4) {
                0 => self.random.choice(witnesses),
                1 | 2 => self.random.choice(&inside),
                _ => None,
            };
            let base = known.cloned();
            let coordinate = if self.random.bool() { mixed } else { anywhere };
            let base = base.unwrap_or_else(|| self.draw(1, coordinate).remove(0));
            points.extend(self.crossings(edge, &base));
            if !self.equations.is_empty() {
                points.extend(self.on_equations(base, Some(edge)));
            }
        }
        points.extend(inside);
        for witness in witnesses.iter().take(8) {
            for &axis in &self.space.axes {
                points.extend(self.around(witness, axis, coordinate(witness, axis)));
            }
        }
        let mut seen = HashSet::new();
        points.retain(|point| {
            let axes = self.space.axes.iter();
            let rounded = axes.map(|&axis| coordinate(point, axis).to_f64().to_bits());
            seen.insert(rounded.collect::<Vec<_>>())
        });
        points
    }

    fn grid(&mut self) -> Vec<Point> {
        let dimension = self.space.axes.len();
        if dimension > 2 {
            return self.draw(100, |random| real(GRID[random.usize(..GRID.len())]));
        }
        let numbered = |mut number: usize| {
            self.space.point(|| {
                let digit = number % GRID.len();
                number /= GRID.len();
                real(GRID[digit])
            })
        };
        (0..GRID.len().pow(dimension as u32))
            .map(numbered)
            .collect()
    }

    /// A point whose coordinates may be far out, or on, near or beyond a landmark.
    fn wide(&mut self) -> Point {
        let random = &mut self.random;
        self.space.point(|| {
            let size = match (random.u8(..8), random.choice(&self.landmarks)) {
                (0, Some(landmark)) => landmark.clone(),
                (1 | 2, Some(landmark)) => anywhere(random) + landmark,
                (3, Some(landmark)) => real(1.0 + 2.0 * random.f64()) * landmark,
                (0..=4, _) => real(10f64.powf(1.0 + 3.0 * random.f64().powi(2))),
                _ => mixed(random),
            };
            if random.bool() { size } else { -size }
        })
    }

    /// Points that meet the condition, which the others may all miss if it is far out or thin.
    fn inside(&mut self) -> Vec<Point> {
        let claim = self.space.claim;
        if claim.condition.comparisons().is_empty() {
            return Vec::new();
        }
        let candidates = (0..INSIDE.1).filter_map(|attempt| {
            let point = match attempt % 3 {
                0 => self.draw(1, mixed).remove(0),
                _ => self.wide(),
            };
            let meets = |point: &Point| {
                claim
                    .place(point, Arithmetic::Judging)
                    .truth(&claim.condition)
                    == Ok(true)
            };
            if meets(&point) {
                return Some(point);
            }
            self.on_equations(point, None).filter(meets)
        });
        candidates.take(INSIDE.0).collect()
    }

    /// Some equations are left out at random, since alternatives may exclude one another.
    fn on_equations(&mut self, point: Point, edge: Option<&Edge>) -> Option<Point> {
        let is_alone = self.equations.len() == 1;
        let chosen = self
            .equations
            .iter()
            .filter(|_| is_alone || self.random.u8(..4) > 0);
        let edges: Vec<_> = chosen.flatten().chain(edge).collect();
        (!edges.is_empty()).then(|| self.space.projected(point, &edges))?
    }

    /// Where two edges meet. Neighbours in the list are mostly the parts of one term, and so
    /// meet at its branch points.
    fn corners(&mut self, edges: &[Edge]) -> Vec<Point> {
        let pairs = self.random.choose_multiple(edges.windows(2), CORNERS);
        let starts = self.draw(pairs.len(), anywhere);
        let meetings = pairs.into_iter().zip(starts);
        meetings
            .filter_map(|(pair, start)| self.space.projected(start, &[&pair[0], &pair[1]]))
            .collect()
    }

    fn around(&self, base: &Point, axis: Axis, t: &Float) -> [Point; 3] {
        [0.0, 1e-5, -1e-5].map(|offset| self.space.moved(base.clone(), axis, real(t + offset)))
    }

    /// The usual marks, and more if the claim has large numbers.
    fn marks(&self) -> Vec<f64> {
        let largest = self.landmarks.iter().map(Float::to_f64).fold(0.0, f64::max);
        if largest < 4.0 {
            return MARKS.into();
        }
        let [beyond, far] = [1.1 * largest + 9.0, 4.0 * largest * largest];
        [&[-far, -beyond], &MARKS[..], &[beyond, far]].concat()
    }

    /// Points on and beside the edge, on a line through `base` along some axis.
    fn crossings(&mut self, edge: &Edge, base: &Point) -> Vec<Point> {
        let space = &self.space;
        let axes = space.axes.iter().filter(|axis| space.crosses(**axis, edge));
        let Some(&axis) = self.random.choice(axes.collect::<Vec<_>>()) else {
            return Vec::new();
        };
        let shift = self.random.f64() / 10.0;
        let height = |t: &Float| space.height(edge, &space.moved(base.clone(), axis, t.clone()));
        let marks = self.marks().into_iter().map(|mark| real(mark + shift));
        let samples = marks.filter_map(|t| height(&t).map(|height| (t, height)));
        let samples: Vec<_> = samples.filter(|(_, x)| magnitude(x) > -60).collect();
        let brackets = samples.windows(2).filter(|x| differ_in_sign(&x[0], &x[1]));
        let zeros = brackets.filter_map(|x| zero_between(height, x[0].clone(), x[1].clone(), 24));
        let zeros = zeros.take(4);
        zeros.flat_map(|t| self.around(base, axis, &t)).collect()
    }
}

fn anywhere(random: &mut Rng) -> Float {
    let reach = [1.0, 1.5, 3.0, 9.0][random.usize(..4)];
    real((2.0 * random.f64() - 1.0) * reach)
}

fn mixed(random: &mut Rng) -> Float {
    match random.u8(..5) {
        0 => real(0),
        1 => real(GRID[random.usize(..GRID.len())]),
        _ => anywhere(random),
    }
}

fn landmarks(claim: &Claim) -> Vec<Float> {
    let (nowhere, mut found) = (Point::new(), Vec::new());
    let place = claim.place(&nowhere, Arithmetic::Judging);
    let constants = claim
        .terms()
        .flat_map(Term::parts)
        .filter(|x| !claim.varies(x));
    for z in constants.filter_map(|constant| place.value(constant).ok()) {
        for part in [z.real(), z.imag()].map(|part| real(part.abs_ref())) {
            if !GRID.iter().any(|x| part == *x) && part < 1e6 && !found.contains(&part) {
                found.push(part);
            }
        }
    }
    found
}
