//! Polynomials in coordinates as the two sides of a comparison.

use rug::Integer;

use super::Printer;
use crate::algebra::{Poly, Var};
use crate::model::{Expr, Function};
use crate::polynomial::write::scaled;
use crate::verify::meaning::Arithmetic;
use crate::verify::prove::{Generator, LogForm};

impl Printer<'_> {
    /// Two expressions that compare as `poly`, a polynomial in coordinates, does with 0; or the other
    /// way round if the flag is set.
    pub fn sides(self, poly: &Poly) -> (Expr, Expr, bool) {
        let tower = self.tower;
        if let Some(LogForm::Moduli(moduli)) = tower.log_form(poly) {
            let size = |(multiple, value): &(i64, _)| match self.value(value) {
                Expr::Number(number) => {
                    (Expr::Number(number.abs()), multiple.unsigned_abs() as u32)
                }
                other => (
                    Expr::call(Function::Abs, other),
                    multiple.unsigned_abs() as u32,
                ),
            };
            let side = |above| {
                scaled(
                    &1.into(),
                    moduli.iter().filter(|term| (term.0 > 0) == above).map(size),
                )
            };
            return (side(true), side(false), false);
        }
        if let Some(sides) = self.exponent_sides(poly) {
            return sides;
        }
        let (mut whole, mut ordered) = (poly.clone(), true);
        for var in poly.variables() {
            match tower.generator(var) {
                Generator::Distance(of) => (whole, ordered) = (of.clone(), false),
                Generator::Opaque(of) if of.den.is_one() => {
                    whole = whole.substitute(var, &of.num, &of.den)
                }
                _ => {}
            }
        }
        // An ordering is false unless both sides are real, and the terms of a real sum need not be.
        let movable = |term: &(Integer, Vec<(Var, u32)>)| {
            !ordered || term.1.iter().all(|p| self.is_real(p.0))
        };
        let fixed = |term: &(Integer, Vec<(Var, u32)>)| {
            movable(term) && term.1.iter().all(|p| tower.is_fixed(p.0))
        };
        let (constant, varying): (Vec<_>, Vec<_>) = whole.terms().into_iter().partition(fixed);
        let (mut left, mut right) = (Poly::from_terms(varying), -&Poly::from_terms(constant));
        let flip = self.expanded(&left, &1.into()).to_string().starts_with('-');
        if flip {
            (left, right) = (-&left, -&right);
        }
        if right.is_zero() && left.len() > 1 && left.terms().iter().all(movable) {
            let (above, below): (Vec<_>, Vec<_>) = left.terms().into_iter().partition(|t| t.0 > 0);
            (left, right) = (Poly::from_terms(above), -&Poly::from_terms(below));
        }
        let divisor = if left.len() == 1 && tower.is_constant(&(&right).into()) {
            left.content().abs()
        } else {
            1.into()
        };
        (
            self.poly(&left, &divisor),
            self.poly(&right, &divisor),
            flip,
        )
    }

    /// Whether a generator is real wherever it is defined.
    fn is_real(self, var: Var) -> bool {
        let positive = |generator: &_| matches!(generator, Generator::Root(of, _) if of.as_rational().is_some_and(|k| k > 0));
        self.tower.is_real(var) || positive(self.tower.generator(var))
    }

    /// `exp(u) - exp(v)` compares with 0 as `u - v` does.
    fn exponent_sides(self, poly: &Poly) -> Option<(Expr, Expr, bool)> {
        let (tower, terms) = (self.tower, poly.terms());
        let [(a, first), (b, second)] = &terms[..] else {
            return None;
        };
        let mut exponent = tower.rational(0);
        for (sign, &(var, power)) in first
            .iter()
            .map(|p| (a, p))
            .chain(second.iter().map(|p| (b, p)))
        {
            let Generator::Growth(own) = tower.generator(var) else {
                return None;
            };
            exponent = tower.add(&exponent, &tower.scale(own, sign.clone().signum() * power));
        }
        let simple = *a == -b.clone()
            && exponent.den.is_constant()
            && tower.top_radical(&exponent.num).is_none();
        let [real, _] = tower.parts(&exponent.num, &[]);
        (simple && !real.is_constant()).then(|| self.sides(&real))
    }
}
