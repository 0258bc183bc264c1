//! The real coordinates of a claim, and movement in them.

use fastrand::Rng;
use rug::Float;

use super::claim::{Claim, Kind};
use super::edges::{Edge, Part, boundaries};
use super::evaluate::Point;
use super::formula::Test;
use super::number::{Arithmetic, NOISE, Stop, complex, magnitude, real};

/// A slope is measured over two to the minus this.
const SLOPE_STEP: i32 = 150;
const NEWTON_STEPS: usize = 16;
/// Neighbours are about two to the minus this away.
const NEAR: i32 = 20;
/// Enough that the inside of a corner is all but sure to be met.
const DIRECTIONS: usize = 32;

/// A part of the variable with that index.
pub type Axis = (usize, Part);

pub struct Space<'a> {
    pub claim: &'a Claim,
    pub axes: Vec<Axis>,
}

pub fn coordinate(point: &Point, (index, part): Axis) -> &Float {
    let z = &point[index].1;
    if part == Part::Re { z.real() } else { z.imag() }
}

fn dot(a: &[Float], b: &[Float]) -> Float {
    a.iter().zip(b).fold(real(0), |sum, (a, b)| sum + a * b)
}

impl<'a> Space<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        let mut axes = Vec::new();
        for (index, (_, kind)) in claim.variables.iter().enumerate() {
            axes.push((index, Part::Re));
            axes.extend((*kind == Kind::Complex).then_some((index, Part::Im)));
        }
        Self { claim, axes }
    }

    pub fn moved(&self, mut point: Point, (index, part): Axis, to: Float) -> Point {
        let z = &mut point[index].1;
        match (self.claim.variables[index].1, part) {
            (Kind::Integer, _) => *z.mut_real() = to.round(),
            (_, Part::Re) => *z.mut_real() = to,
            (_, Part::Im) => *z.mut_imag() = to,
        }
        point
    }

    pub fn point(&self, mut coordinate: impl FnMut() -> Float) -> Point {
        let names = self.claim.variables.iter();
        let origin = names.map(|(name, _)| (*name, complex(0))).collect();
        let axes = self.axes.iter();
        axes.fold(origin, |point, axis| self.moved(point, *axis, coordinate()))
    }

    /// The point after a step that has a length for each axis.
    pub fn shifted(&self, point: &Point, step: impl IntoIterator<Item = Float>) -> Point {
        let steps = self.axes.iter().zip(step);
        steps.fold(point.clone(), |moved, (&axis, length)| {
            self.moved(moved, axis, length + coordinate(point, axis))
        })
    }

    /// A general direction.
    pub fn direction(&self, random: &mut Rng) -> Vec<f64> {
        self.axes.iter().map(|_| 2.0 * random.f64() - 1.0).collect()
    }

    /// Whether a small step along the axis can cross the edge.
    pub fn crosses(&self, (index, _): Axis, edge: &Edge) -> bool {
        let (name, kind) = self.claim.variables[index];
        kind != Kind::Integer && edge.term.mentions(name)
    }

    /// Zero on the edge, and of opposite signs on its two sides.
    pub fn height(&self, edge: &Edge, point: &Point) -> Option<Float> {
        let place = self.claim.place(point, Arithmetic::Searching);
        let (re, im) = place.value(&edge.term).ok()?.into_real_imag();
        Some(if edge.part == Part::Re { re } else { im } - edge.level)
    }

    fn slope(&self, edge: &Edge, point: &Point, height: &Float) -> Option<Vec<Float>> {
        let along = |&axis: &Axis| {
            if !self.crosses(axis, edge) {
                return Some(real(0));
            }
            let to = (real(1) >> SLOPE_STEP) + coordinate(point, axis);
            let there = self.height(edge, &self.moved(point.clone(), axis, to))?;
            Some((there - height) << SLOPE_STEP)
        };
        self.axes.iter().map(along).collect()
    }

    /// A point on all the edges, by Newton's method with the shortest steps.
    pub fn projected(&self, mut point: Point, edges: &[&Edge]) -> Option<Point> {
        let mut before = i32::MAX;
        for round in 0..NEWTON_STEPS {
            let heights = edges.iter().map(|edge| self.height(edge, &point));
            let heights: Vec<_> = heights.collect::<Option<_>>()?;
            let distance = heights.iter().map(magnitude).max().unwrap_or(i32::MIN);
            if distance < -NOISE - 40 {
                return Some(point);
            }
            if round > 2 && distance >= before {
                return None;
            }
            before = distance;
            // Each slope is made orthogonal to the earlier ones, so its step spoils none of them.
            let mut step = vec![real(0); self.axes.len()];
            let mut normals: Vec<Vec<Float>> = Vec::new();
            for (edge, height) in edges.iter().zip(heights) {
                let mut normal = self.slope(edge, &point, &height)?;
                let left = dot(&normal, &step) + height;
                for earlier in &normals {
                    let share = dot(&normal, earlier) / dot(earlier, earlier);
                    normal
                        .iter_mut()
                        .zip(earlier)
                        .for_each(|(x, y)| *x -= &share * y);
                }
                let square = dot(&normal, &normal);
                if magnitude(&square) > -SLOPE_STEP {
                    let share = left / square;
                    step.iter_mut()
                        .zip(&normal)
                        .for_each(|(x, y)| *x -= &share * y);
                    normals.push(normal);
                }
            }
            point = self.shifted(&point, step);
        }
        None
    }

    /// Whether a property is true all round `point` within the set that `test` describes, however
    /// thin that is. `property` answers `None` outside the set. Any doubt makes the answer false.
    pub fn is_true_around(
        &self,
        point: &Point,
        test: &Test,
        property: impl Fn(&Point) -> Result<Option<bool>, Stop>,
    ) -> bool {
        let mut random = Rng::with_seed(self.claim.seed);
        let near = |direction: &[f64], sign: f64| {
            self.shifted(point, direction.iter().map(|x| real(x * sign) >> NEAR))
        };
        let is_on = |edge: &Edge, point: &Point| {
            self.height(edge, point)
                .is_some_and(|x| magnitude(&x) < -NOISE)
        };
        let aside = near(&self.direction(&mut random), 1.0);
        let mut through = boundaries(self.claim, test);
        through.retain(|edge| is_on(edge, point) && !is_on(edge, &aside));
        if through.len() > 4 {
            return false;
        }
        let mut is_met = false;
        for subset in 0..1 << through.len() {
            let kept = (0..through.len()).filter(|k| subset >> k & 1 == 1);
            let kept: Vec<_> = kept.map(|k| &through[k]).collect();
            for _ in 0..DIRECTIONS {
                let direction = self.direction(&mut random);
                for sign in [1.0, -1.0] {
                    let neighbour = self.projected(near(&direction, sign), &kept);
                    match neighbour.map_or(Ok(None), |x| property(&x)) {
                        Ok(None) => {}
                        Ok(Some(true)) => is_met = true,
                        _ => return false,
                    }
                }
            }
        }
        is_met
    }
}
