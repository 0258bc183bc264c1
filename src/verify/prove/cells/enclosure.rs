//! Balls around values.

use rug::Rational;

use super::super::run::Run;
use super::super::{Event, Generator, Val};
use crate::algebra::{Ball, Point, Poly, Var};
use crate::verify::meaning::{Step, undecided};

/// Working precisions to try in turn.
pub fn precisions() -> impl Iterator<Item = u32> {
    (6..=15).map(|k| 1 << k)
}

/// What a ball encloses. For an algebraic number, all three are the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum View {
    /// The true value of a constant.
    Truth,
    /// The values of a constant at all points of the cell, where coordinates stand for its generators.
    Range,
    /// The value at the sample of something that has been made continuous on the cell.
    Sample,
}

/// The principal root of a ball that may be known to be a negative number.
fn root(radicand: &Ball, order: u32, negative: bool, bits: u32) -> Ball {
    match negative {
        true => &(-&radicand.re()).root(order) * &Ball::unit(&Rational::from((1, order)), bits),
        false => radicand.root(order),
    }
}

impl Run<'_, '_> {
    pub fn poly_ball(&mut self, poly: &Poly, view: View, bits: u32) -> Step<Ball> {
        let balls = poly
            .variables()
            .map(|var| Ok((var, self.generator_ball(var, view, bits)?)));
        let balls = balls.collect::<Step<Vec<_>>>()?;
        Ok(poly.evaluate(bits, |var| {
            balls[balls.partition_point(|ball| ball.0 < var)].1.clone()
        }))
    }

    pub fn ball(&mut self, value: &Val, view: View, bits: u32) -> Step<Ball> {
        Ok(&self.poly_ball(&value.num, view, bits)? / &self.poly_ball(&value.den, view, bits)?)
    }

    /// Encloses a nonzero value, and tells whether it is a negative number. A sample gets a
    /// continuous argument on the way.
    fn placed_ball(&mut self, value: &Val, view: View, bits: u32) -> Step<(Ball, bool)> {
        let negative = if view == View::Sample {
            self.place(value)?
        } else {
            self.on_cut(value)?
        };
        Ok((self.ball(value, view, bits)?, negative))
    }

    pub fn root_ball(&mut self, value: &Val, order: u32, view: View, bits: u32) -> Step<Ball> {
        let (ball, negative) = self.placed_ball(value, view, bits)?;
        Ok(root(&ball, order, negative, bits))
    }

    pub fn log_ball(&mut self, value: &Val, view: View, bits: u32) -> Step<Ball> {
        Ok(match self.placed_ball(value, view, bits)? {
            (ball, true) => &(-&ball.re()).log() + &(&Ball::pi(bits) * &Ball::i(bits)),
            (ball, false) => ball.log(),
        })
    }

    pub(super) fn generator_ball(&mut self, var: Var, view: View, bits: u32) -> Step<Ball> {
        let view = if self.tower.is_algebraic_number(var) {
            View::Truth
        } else {
            view
        };
        if view != View::Sample {
            let frame = self.frame;
            return frame
                .balls
                .get((var, view, bits), || self.enclose(var, view, bits));
        }
        if let Some(known) = self.continuity.balls.get(&(var, bits)) {
            return Ok(known.clone());
        }
        let ball = self.enclose(var, view, bits)?;
        self.continuity.balls.insert((var, bits), ball.clone());
        Ok(ball)
    }

    fn enclose(&mut self, var: Var, view: View, bits: u32) -> Step<Ball> {
        use Generator as G;
        let i = Ball::i(bits);
        Ok(match (self.tower.generator(var), view) {
            (G::I, _) => i,
            (G::Root(radicand, order), _) => {
                let negative = view == View::Sample && self.continuity.roots[&var];
                let root = root(&self.ball(radicand, view, bits)?, *order, negative, bits);
                &root * &self.poly_ball(&radicand.den, view, bits)?
            }
            (G::RootOf(..), _) => {
                let base = if view == View::Sample {
                    self.probe.point().clone()
                } else {
                    Point::default()
                };
                match self.tower.with_indexed_root(&base, var) {
                    Some(point) => point.ball(var, bits),
                    None => return undecided("a root is used outside its domain"),
                }
            }
            (G::Conjugate(of), _) => self.generator_ball(*of, view, bits)?.conj(),
            (G::Complex(_) | G::Turn(_), View::Range | View::Sample) => {
                self.tell(Event::Sampled(var));
                let [re, im] = self
                    .tower
                    .parts_of(var)
                    .map(|part| self.generator_ball(part, view, bits));
                &re? + &(&im? * &i)
            }
            (_, View::Sample) => self.coordinate(var).map(|()| self.probe.ball(var, bits))?,
            (_, View::Range) => match self.range(var).map(|range| range.low.zip(range.high))? {
                Some((low, high)) => Ball::hull(&low, &high, bits),
                None => return undecided("a constant could not be evaluated"),
            },
            (G::Pi, _) => Ball::pi(bits),
            (G::Re(of), _) => self.generator_ball(*of, view, bits)?.re(),
            (G::Im(of), _) => self.generator_ball(*of, view, bits)?.im(),
            (G::Modulus(of), _) => self.ball(of, view, bits)?.log().re(),
            (G::Angle(of), _) => self.ball(of, view, bits)?.log().im(),
            (G::Growth(of), _) => self.ball(of, view, bits)?.re().exp(),
            (G::Turn(of), _) => (&self.ball(of, view, bits)?.re() * &i).exp(),
            _ => return undecided("a constant could not be evaluated"),
        })
    }
}
