//! The only way a test learns about its sample point.

use std::cmp::Ordering;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Basis;
use crate::algebra::{Ball, Point, Poly, Real, Var};

/// A function that is constant on every connected set where its reasons keep their signs.
pub trait Test {
    type Label;
    type Halt;

    fn at(&mut self, probe: &mut Probe) -> Result<Self::Label, Self::Halt>;

    /// Whether a cell with this label may stand for the whole cylinder that its reasons allow.
    fn is_final(&self, _label: &Self::Label) -> bool {
        true
    }
}

pub struct Probe<'a> {
    basis: &'a Basis,
    point: Point,
    signs: FxHashMap<Poly, Ordering>,
    /// Irreducibles, in the order they were first asked about.
    pub(super) reasons: Vec<Poly>,
    /// Irreducibles that keep their signs on the cell anyway.
    invariant: Option<&'a FxHashSet<Poly>>,
}

impl<'a> Probe<'a> {
    pub fn new(basis: &'a Basis, point: Point, invariant: Option<&'a FxHashSet<Poly>>) -> Self {
        Self {
            basis,
            point,
            signs: FxHashMap::default(),
            reasons: Vec::new(),
            invariant,
        }
    }

    pub fn basis(&self) -> &'a Basis {
        self.basis
    }

    /// The sample. What a test concludes from it directly, it must justify by reasons.
    pub fn point(&self) -> &Point {
        &self.point
    }

    pub fn reasons(&self) -> &[Poly] {
        &self.reasons
    }

    /// Adds a coordinate that the space lacks, so that a test can go on to find what else it needs
    /// before it halts.
    pub fn extend(&mut self, var: Var, value: Rational) {
        self.point = self.point.with(var, Real::Rational(value));
    }

    pub fn ball(&self, var: Var, precision: u32) -> Ball {
        self.point.ball(var, precision)
    }

    /// The sign of an irreducible at the sample, without making it a reason.
    pub fn peek(&mut self, irreducible: &Poly) -> Ordering {
        if let Some(sign) = self.signs.get(irreducible) {
            return *sign;
        }
        let sign = self.point.sign(irreducible);
        self.signs.insert(irreducible.clone(), sign);
        sign
    }

    /// The sign of `poly` at the sample, with the irreducibles that would justify it.
    pub fn justify(&mut self, poly: &Poly) -> (Ordering, Vec<Poly>) {
        let factored = self.basis.factor(poly);
        let mut sign = factored.number.cmp0();
        let mut zeros = Vec::new();
        for (factor, power) in &factored.factors {
            match self.peek(factor) {
                Ordering::Equal => zeros.push(factor),
                Ordering::Less if power % 2 == 1 => sign = sign.reverse(),
                _ => {}
            }
        }
        let level = |factor: &Poly| factor.variables().map(|v| self.point.level(v)).max();
        match (zeros.into_iter()).min_by_key(|&zero| (!self.is_settled(zero), level(zero))) {
            Some(zero) => (Ordering::Equal, vec![zero.clone()]),
            None => (sign, factored.factors.iter().map(|f| f.0.clone()).collect()),
        }
    }

    /// Whether asking about an irreducible leaves the cell as it is.
    pub fn is_settled(&self, irreducible: &Poly) -> bool {
        self.invariant.is_some_and(|set| set.contains(irreducible))
            || self.reasons.contains(irreducible)
    }

    pub fn rely_on(&mut self, irreducibles: Vec<Poly>) {
        for irreducible in irreducibles {
            if !self.reasons.contains(&irreducible) {
                self.reasons.push(irreducible);
            }
        }
    }

    /// A smaller polynomial with the sign of `poly` wherever the irreducible `equation` vanishes.
    pub fn preconditioned(&self, poly: &Poly, equation: &Poly) -> Option<Poly> {
        let var = equation
            .variables()
            .max_by_key(|&var| self.point.level(var))?;
        self.basis.remainder(poly, equation, var)
    }
}
