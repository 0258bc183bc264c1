//! Floors, and values that are integers.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::cells::precisions;
use super::run::{Run, bad_advice};
use super::{Event, Generator, Rounding, Tower, Val, View, Whole};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Field, Step, undecided};

/// How far a floor is looked for, from where the search expects it.
const MOST_STEPS: usize = 200;

#[derive(Default)]
pub struct Floors(FxHashMap<Val, Val>);

impl Tower {
    /// Whether `value` is a polynomial in integers that has only whole values. By finite
    /// differences, that shows at the first few values of each.
    pub fn is_whole(&self, value: &Val) -> bool {
        fn is_multiple(poly: &Poly, divisor: &Integer) -> bool {
            let at = |var, k| poly.substitute(var, &Poly::constant(k), &Poly::constant(1));
            let each = |var| (0..=poly.degree(var)).all(|k| is_multiple(&at(var, k), divisor));
            poly.is_zero()
                || poly.content().is_divisible(divisor)
                || poly.variables().next().is_some_and(each)
        }
        let divisor = value
            .den
            .as_constant()
            .filter(|_| value.variables().all(|var| self.is_integer(var)));
        divisor.is_some_and(|divisor| is_multiple(&value.num, &divisor))
    }

    /// A value in `[0, 1)`: `u - floor(u)` for a floor, and `(pi - angle)/(2*pi)` for an angle.
    pub fn fractional_part(&self, var: Var) -> Option<Val> {
        match self.generator(var) {
            Generator::Floor(of) => Some(self.sub(of, &Val::of(var))),
            Generator::Angle(_) => {
                Some(self.shift(&self.div(&Val::of(var), &self.turns(-2)), (1, 2)))
            }
            _ => None,
        }
    }
}

impl Run<'_, '_> {
    pub fn admit_whole<'v>(&mut self, whole: &'v Whole) -> Step<&'v Val> {
        let gap = self
            .tower
            .sub(self.admit(&whole.value)?, self.admit(&whole.form)?);
        self.admit_zero(&gap)?;
        if self.tower.is_whole(&whole.form) {
            Ok(&whole.value)
        } else {
            bad_advice()
        }
    }

    fn fractional_part(&mut self, var: Var) -> Step<Val> {
        self.admit(&Val::of(var))?;
        self.tower.fractional_part(var).map_or_else(bad_advice, Ok)
    }

    /// Leaves the cell unless a fractional part lies in `[0, 1)`.
    pub fn check_fractional_part(&mut self, var: Var) -> Step<()> {
        let part = self.fractional_part(var)?;
        let mut sign = |end: i32| self.sign(&self.shift(&part, -end));
        let inside = sign(0)?.is_ge() && sign(1)?.is_lt();
        self.require(inside)
    }

    /// Leaves the cell if a polynomial in integer coordinates lies strictly between 0 and 1.
    pub fn check_gap(&mut self, poly: &Poly) -> Step<()> {
        if !poly.variables().all(|var| self.tower.is_integer(var)) {
            return bad_advice();
        }
        let inside = self.ask(poly)?.is_gt() && self.ask(&(poly - &Poly::constant(1)))?.is_lt();
        self.require(!inside)
    }

    /// The floor of a real value.
    pub fn round_down(&mut self, value: &Val) -> Step<Val> {
        if let Some(known) = self.floors.0.get(value) {
            return Ok(known.clone());
        }
        let floor = if self.tower.is_constant(value) {
            self.constant_floor(value)
                .map(|floor| self.rational(floor))?
        } else if let Some(rounding) =
            self.advise_on(value, |advisor, run| advisor.floor(run, value))?
        {
            self.floor_by_cases(value, &rounding)?
        } else {
            Val::of(self.generate(Generator::Floor(value.clone()))?)
        };
        self.floors.0.insert(value.clone(), floor.clone());
        self.tell(Event::Floor {
            of: value,
            is: &floor,
        });
        Ok(floor)
    }

    fn constant_floor(&mut self, value: &Val) -> Step<Integer> {
        if let Some(number) = value.as_rational() {
            return Ok(number.floor().into_numer_denom().0);
        }
        for bits in precisions() {
            let ball = self.ball(value, View::Truth, bits)?;
            if let Some(floor) = self.floor_in(value, &ball)? {
                return Ok(floor);
            }
        }
        undecided("the floor of a constant stayed open")
    }

    /// Compares what is left beside the whole part with one integer after the other. No question is
    /// needed beyond the bounds that fractional parts give.
    fn floor_by_cases(&mut self, value: &Val, rounding: &Rounding) -> Step<Val> {
        let whole = self.admit_whole(&rounding.whole)?;
        let bounded = self.sub(value, whole);
        let (mut rest, mut below, mut above) = (bounded.clone(), Rational::new(), Rational::new());
        for (share, var) in &rounding.fractions {
            rest = self
                .fractional_part(*var)
                .map(|part| self.sub(&rest, &self.scale(&part, share)))?;
            *(if *share < 0 { &mut below } else { &mut above }) += share;
        }
        let (mut floor, mut ends) = (Integer::new(), [None, None]);
        if self.tower.is_constant(&rest) {
            let low = self.constant_floor(&self.shift(&rest, below))?;
            let high = match self.shift(&rest, &above) {
                unreached if above > 0 => -self.constant_floor(&self.neg(&unreached))? - 1,
                reached => self.constant_floor(&reached)?,
            };
            (floor, ends) = (floor.clamp(&low, &high), [Some(low), Some(high)]);
        }
        for _ in 0..MOST_STEPS {
            let mut reaches =
                |end: Integer| self.sign(&self.shift(&bounded, -end)).map(|s| s.is_ge());
            let [lowest, highest] = ends.each_ref().map(|end| end.as_ref() == Some(&floor));
            if !lowest && !reaches(floor.clone())? {
                floor -= 1;
            } else if !highest && reaches(floor.clone() + 1)? {
                floor += 1;
            } else {
                return Ok(self.shift(whole, floor));
            }
        }
        undecided("a floor has too many cases")
    }
}
