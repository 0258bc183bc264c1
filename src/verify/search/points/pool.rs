//! Points worth trying, simplest first: small numbers, multiples of pi, points on cuts, branch
//! points and zeros, and then seeded random ones at several scales.

use std::sync::LazyLock;

use rug::Rational;

use crate::model::{Claim, Condition, Expr, Kind, Variable, Witness};

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// A few dozen points, in about a millisecond.
    Quick,
    Thorough,
}

/// `re + im*i` as a textbook writes it.
pub fn gaussian(re: Expr, im: Expr) -> Expr {
    let imaginary = match im {
        Expr::Number(value) if value == 0 => return re,
        Expr::Number(value) => multiple(&value, Expr::I),
        Expr::Neg(inner) => -gaussian(Expr::number(0), (*inner).clone()),
        Expr::Quotient(top, bottom) => {
            gaussian(Expr::number(0), (*top).clone()) / (*bottom).clone()
        }
        other => other * Expr::I,
    };
    re + imaginary
}

/// `factor` times `of`, with its denominator last.
pub fn multiple(factor: &Rational, of: Expr) -> Expr {
    let size = Expr::number(factor.numer().clone().abs()) * of / Expr::number(factor.denom());
    if *factor < 0 { -size } else { size }
}

pub(super) fn fraction(top: i64, bottom: i64) -> Expr {
    Expr::number((top, bottom))
}

pub(super) fn with_signs(values: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
    values.into_iter().flat_map(|v| [v.clone(), -v]).collect()
}

/// The places in the list of reals of the parts of each complex value, simplest first. Points on
/// the axes count as simpler than others with the same parts.
static PAIRS: LazyLock<Vec<(usize, usize)>> = LazyLock::new(|| {
    let rank = |k: usize| k.div_ceil(2);
    let near = (0..36).flat_map(|a| (0..if a < 7 { 36 } else { 7 }).map(move |b| (a, b)));
    let mut pairs: Vec<_> = near
        .chain((36..120).flat_map(|k| [(k, 0), (0, k)]))
        .collect();
    let oblique = |a: usize, b: usize| {
        if a.min(b) > 0 {
            3 * rank(a.max(b)) - 3
        } else {
            0
        }
    };
    pairs.sort_by_cached_key(|&(a, b)| (rank(a) + rank(b) + oblique(a, b), rank(b)));
    pairs
});

/// The values of one variable, simplest first.
struct Values {
    reals: Vec<Expr>,
    complex: bool,
}

impl Values {
    /// Where the points of the unit circle stand among the complex values.
    const CIRCLE: usize = 40;

    fn len(&self) -> usize {
        if self.complex { 400 } else { self.reals.len() }
    }

    fn get(&self, place: usize) -> Option<Expr> {
        let real = |k: usize| self.reals.get(k).cloned();
        let &(re, im) = match place.checked_sub(Self::CIRCLE) {
            _ if !self.complex => return real(place),
            None => PAIRS.get(place)?,
            Some(k @ ..4) => {
                return Some(gaussian(
                    fraction([3, -3][k % 2], 5),
                    fraction([4, -4][k / 2], 5),
                ));
            }
            Some(_) => PAIRS.get(place - 4)?,
        };
        Some(gaussian(real(re)?, real(im)?))
    }
}

fn values(kind: Kind, claim: &Claim) -> Values {
    let fractions = |list: &[(i64, i64)]| with_signs(list.iter().map(|&(a, b)| fraction(a, b)));
    let mut reals = vec![Expr::number(0)];
    if kind == Kind::Integer {
        reals.extend(with_signs((1..=12).map(Expr::number)));
    } else {
        reals.extend(fractions(&[
            (1, 1),
            (2, 1),
            (1, 2),
            (3, 1),
            (4, 1),
            (3, 2),
            (7, 1),
            (1, 4),
        ]));
        let turns = [
            (1, 1),
            (1, 2),
            (2, 1),
            (1, 4),
            (3, 2),
            (3, 1),
            (1, 3),
            (4, 1),
            (1, 6),
        ];
        reals.extend(with_signs(
            turns.map(|turn| multiple(&turn.into(), Expr::Pi)),
        ));
        reals.extend(fractions(&[
            (5, 1),
            (1, 3),
            (10, 1),
            (3, 4),
            (1, 10),
            (5, 2),
            (100, 1),
        ]));
    }
    // Boundaries tend to lie near the numbers that the claim mentions.
    let mut note = |expr: &Expr| match expr {
        Expr::Number(value) if *value > 3 && reals.len() < 120 => {
            let near = [
                value.clone(),
                value.clone() + 1,
                value.clone() * 2,
                value.clone().recip(),
            ];
            let near = near
                .into_iter()
                .filter(|v| kind != Kind::Integer || v.is_integer());
            let new: Vec<_> = near
                .map(Expr::Number)
                .filter(|v| !reals.contains(v))
                .collect();
            reals.extend(with_signs(new));
        }
        _ => {}
    };
    for expr in claim
        .condition
        .operands()
        .into_iter()
        .chain([&claim.lhs, &claim.rhs])
    {
        expr.visit(&mut note);
    }
    Values {
        reals,
        complex: kind == Kind::Complex,
    }
}

pub struct Candidates<'a> {
    pub(super) claim: &'a Claim,
    values: Vec<Values>,
}

impl<'a> Candidates<'a> {
    pub fn new(claim: &'a Claim) -> Self {
        let variables = claim.scope.variables.iter();
        Self {
            claim,
            values: variables.map(|v| values(v.kind, claim)).collect(),
        }
    }

    fn variables(&self) -> &'a [Variable] {
        &self.claim.scope.variables
    }

    fn point(&self, values: impl IntoIterator<Item = Expr>) -> Witness {
        let names = self.variables().iter().map(|v| v.name.clone());
        names.zip(values).collect()
    }

    /// Points to try for a claim restricted to `within`.
    pub fn points(
        &'a self,
        effort: Effort,
        within: &'a Condition,
    ) -> Box<dyn Iterator<Item = Witness> + 'a> {
        match effort {
            _ if self.values.is_empty() => Box::new(std::iter::once(Vec::new())),
            Effort::Quick => Box::new(self.simplest().take(24).chain(self.random().take(16))),
            Effort::Thorough => Box::new(
                (self.simplest().take(400))
                    .chain(self.random().take(300))
                    .chain(std::iter::once(within).flat_map(|within| self.solved(within)))
                    .chain(self.simplest().skip(400).take(2000))
                    .chain(self.mixed().take(1500))
                    .chain(self.random().skip(300).take(1500)),
            ),
        }
    }

    /// All combinations, by the sum of their places in the lists.
    pub fn simplest(&self) -> impl Iterator<Item = Witness> + '_ {
        let longest: usize = self.values.iter().map(Values::len).sum();
        let mut places = vec![0; self.values.len()];
        let tuples = std::iter::from_fn(move || {
            let current = places.clone();
            let total: usize = places.iter().sum();
            // The next way to share `total` among the places, or the first way to share one more.
            match places
                .iter()
                .position(|&k| k > 0)
                .filter(|&k| k + 1 < places.len())
            {
                Some(first) => {
                    let moved = std::mem::take(&mut places[first]);
                    places[0] = moved - 1;
                    places[first + 1] += 1;
                }
                None => {
                    places.fill(0);
                    *places.first_mut()? = total + 1;
                }
            }
            (total < longest).then_some(current)
        });
        tuples.take(20_000).filter_map(|places| {
            let values = places
                .iter()
                .zip(&self.values)
                .map(|(&k, list)| list.get(k));
            Some(self.point(values.collect::<Option<Vec<_>>>()?))
        })
    }

    /// Points with one value for all variables, at which their arguments add up to the most.
    pub fn diagonal(&self) -> impl Iterator<Item = Witness> + '_ {
        (0..).map_while(|k| {
            Some(
                self.point(
                    self.values
                        .iter()
                        .map(|list| list.get(k))
                        .collect::<Option<Vec<_>>>()?,
                ),
            )
        })
    }

    /// Random combinations of listed values, mostly simple ones.
    pub(super) fn mixed(&self) -> impl Iterator<Item = Witness> + '_ {
        let mut rng = fastrand::Rng::with_seed(2);
        std::iter::repeat_with(move || {
            self.point(self.values.iter().map(|list| {
                let reach = [5, 13, 13, 40, list.len()][rng.usize(..5)];
                list.get(rng.usize(..reach.min(list.len())))
                    .unwrap_or(Expr::number(0))
            }))
        })
    }

    /// Points in general position.
    pub fn random(&self) -> impl Iterator<Item = Witness> + '_ {
        let mut rng = fastrand::Rng::with_seed(1);
        std::iter::repeat_with(move || {
            self.point(self.variables().iter().map(|variable| {
                let reach = [16, 16, 48, 48, 128, 600][rng.usize(..6)];
                let mut real = || fraction(2 * rng.i64(-reach..reach) + 1, 32);
                match variable.kind {
                    Kind::Complex => gaussian(real(), real()),
                    Kind::Real => real(),
                    Kind::Integer => Expr::number(rng.i64(-9..10)),
                }
            }))
        })
    }
}
