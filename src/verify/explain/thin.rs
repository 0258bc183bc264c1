//! Proves that a region holds only a thin set of exceptions, at which the sides are equal after all.
//!
//! A value is *thin* along some real coordinates if, whatever the others are, it vanishes only on a
//! null set of the cell. Each generator is one of countably many analytic functions, so where a value
//! vanishes on more than a null set, its derivatives do too, and then whatever they generate.

use std::collections::BTreeSet;

use rug::Rational;

use super::print::Printer;
use crate::algebra::{Ball, Poly, Var};
use crate::model::{Claim, Condition, Expr, Kind, Witness};
use crate::verify::certify::Balls;
use crate::verify::meaning::{Arithmetic, Evaluator, Sides, Step, undecided};
use crate::verify::prove::{Generator, I, Val};
use crate::verify::search::Generators;
use crate::verify::search::assess::Finding;
use crate::verify::search::gap::Gap;
use crate::verify::search::points::Candidates;
use crate::verify::search::visit::Visit;

/// How many polynomials one proof may look at, and how many terms each may have.
const MOST_STEPS: usize = 60;
const MOST_TERMS: usize = 200;

/// What is known of the exceptions on the cells seen so far.
#[derive(Clone, Copy, Default)]
pub struct Exceptions {
    /// A lower bound on their codimension, except where they are thin in their own cell.
    codimension: Option<usize>,
}

impl Exceptions {
    pub fn note(&mut self, run: &mut Visit, finding: Finding, difference: &Val) {
        // A cell of the variables themselves is connected, and the difference is analytic on it.
        if finding == Finding::Both(Gap::Generic)
            && self.codimension != Some(0)
            && (!run.is_plain() || run.suspect)
        {
            let own = run.passively(|run| codimension(run, &difference.num));
            self.codimension = Some(self.codimension.map_or(own, |known| known.min(own)));
        }
    }

    /// Whether they have a lower dimension than a region of at most this codimension.
    pub fn are_thin(self, region: impl FnOnce(usize) -> usize) -> bool {
        self.codimension
            .is_none_or(|own| own > 0 && own > region(own - 1))
    }
}

/// Counts the equations of the cell, and then `difference`, that are thin along coordinates which
/// those before them leave free.
fn codimension(run: &mut Visit, difference: &Poly) -> usize {
    let tower = run.tower();
    let footing = |poly: &Poly| -> BTreeSet<_> {
        poly.variables()
            .flat_map(|var| tower.footing(var))
            .collect()
    };
    let spelt_out = |equation: &Poly| {
        let image = |var| match tower.generator(var) {
            Generator::Opaque(of) => Some((var, of.clone())),
            Generator::Distance(of) => Some((var, of.into())),
            _ => None,
        };
        tower
            .substitute(
                equation,
                &equation.variables().filter_map(image).collect::<Vec<_>>(),
            )
            .num
    };
    let mut equations: Vec<_> = run.equations().iter().map(spelt_out).collect();
    equations.sort_by_cached_key(|equation| footing(equation).len());
    let (mut taken, mut count) = (BTreeSet::new(), 0);
    for poly in equations.iter().chain([difference]) {
        let own = footing(poly);
        let free = own
            .difference(&taken)
            .copied()
            .filter(|&var| tower.is_plain(var))
            .collect();
        if (Thinness {
            run,
            free,
            steps: MOST_STEPS,
        })
        .is_thin(poly)
        {
            taken.extend(own);
            count += 1;
        }
    }
    count
}

struct Thinness<'t, 'v, 'r, 'a, 'p> {
    run: &'t mut Visit<'v, 'r, 'a, 'p>,
    free: Vec<Var>,
    steps: usize,
}

impl Thinness<'_, '_, '_, '_, '_> {
    fn is_thin(&mut self, poly: &Poly) -> bool {
        let usable = !poly.is_zero() && poly.len() <= MOST_TERMS;
        usable
            && self
                .run
                .basis()
                .irreducibles(poly)
                .iter()
                .all(|factor| self.is_thin_factor(factor))
    }

    fn is_thin_factor(&mut self, poly: &Poly) -> bool {
        let tower = self.run.tower();
        if tower.is_unit(poly) || self.run.known_zero(poly) == Some(false) {
            return true;
        }
        self.steps = self.steps.saturating_sub(1);
        let moves = |&var: &Var| {
            !tower.is_floor(var) && tower.footing(var).iter().any(|own| self.free.contains(own))
        };
        let Some(top) = poly.variables().rfind(moves).filter(|_| self.steps > 0) else {
            return self.run.is_zero(&poly.into()) == Ok(false);
        };
        if self.is_entire_and_nonzero(poly) {
            return true;
        }
        let splits = poly.uses(I)
            && poly
                .variables()
                .all(|var| var == I || self.run.is_real(&Val::of(var)) == Ok(true));
        let mut parts = [0, 1].map(|power| poly.coefficient(I, power));
        parts.sort_by_key(Poly::len);
        if splits && self.is_thin(&parts[0]) {
            return true;
        }
        if let Some(relation) = tower.relation(top) {
            return self.is_thin(&tower.reduce(relation.resultant(poly, top)));
        }
        let transcendental = tower.is_exponential(top) || tower.is_logarithmic(top);
        self.free
            .clone()
            .into_iter()
            .any(|along| match self.slope(&poly.into(), along) {
                Ok(slope) if transcendental && slope.num.uses(top) => {
                    slope.num.len() * poly.len() <= MOST_TERMS
                        && self.is_thin(&tower.reduce(poly.resultant(&slope.num, top)))
                }
                Ok(slope) => self.is_thin(&slope.num),
                Err(_) => false,
            })
    }

    /// Whether `poly` is analytic in all of space, has only free coordinates, and is not zero at some point.
    fn is_entire_and_nonzero(&self, poly: &Poly) -> bool {
        let tower = self.run.tower();
        let is_entire = |var| {
            let smooth = !tower.is_floor(var)
                && !tower
                    .sources(var)
                    .iter()
                    .any(|&source| tower.is_floor(source));
            smooth
                && tower.is_total(var)
                && tower.footing(var).iter().all(|own| self.free.contains(own))
        };
        poly.variables().all(is_entire) && {
            let expr = Printer::on(self.run).value(&poly.into());
            let pool = Candidates::new(self.run.claim());
            let mut values = pool.random().take(3).filter_map(|point| {
                Evaluator::at(&mut Balls(128), false, &point)
                    .ok()?
                    .value(&expr)
                    .ok()
            });
            values.any(|ball| !ball.contains_zero())
        }
    }

    /// The derivative along a real coordinate, up to a factor that is not zero.
    fn slope(&mut self, value: &Val, along: Var) -> Step<Val> {
        let tower = self.run.tower();
        // The two parts of a logarithm often make a whole, which spares the conjugate.
        let mut deferred = Vec::new();
        let slope = self.derivative(value, along, &mut deferred)?;
        deferred.retain(|(symbol, _)| slope.uses(*symbol));
        let images = deferred
            .iter()
            .map(|(symbol, whole)| Ok((*symbol, self.run.im(whole)?)));
        Ok(tower.substitute(&slope.num, &images.collect::<Step<Vec<_>>>()?))
    }

    /// `deferred` gets the symbols that stand for the imaginary parts of values.
    fn derivative(&mut self, value: &Val, along: Var, deferred: &mut Vec<(Var, Val)>) -> Step<Val> {
        let tower = self.run.tower();
        let mut slopes = [tower.rational(0), tower.rational(0)];
        for (slope, poly) in slopes.iter_mut().zip([&value.num, &value.den]) {
            for var in poly
                .variables()
                .filter(|&var| tower.footing(var).contains(&along))
            {
                let inner = self.generator_derivative(var, along, deferred)?;
                *slope = tower.add(
                    slope,
                    &tower.mul(&tower.reduce(poly.derivative(var)).into(), &inner),
                );
            }
        }
        Ok(tower.div(
            &tower.sub(&slopes[0], &tower.mul(value, &slopes[1])),
            &Val::from(&value.den),
        ))
    }

    fn generator_derivative(
        &mut self,
        var: Var,
        along: Var,
        deferred: &mut Vec<(Var, Val)>,
    ) -> Step<Val> {
        use Generator as G;
        let (tower, own) = (self.run.tower(), Val::of(var));
        let mut relative = |of: &Val| {
            self.derivative(of, along, deferred)
                .map(|slope| tower.div(&slope, of))
        };
        Ok(match tower.generator(var) {
            _ if var == along => tower.rational(1),
            G::Floor(_) => tower.rational(0),
            G::Complex(_) | G::Conjugate(_) => {
                let parts = tower
                    .parts(&own.num, &[])
                    .map(|part| part.derivative(along).into());
                tower.complex(&parts[0], &parts[1])
            }
            G::Root(of, order) => {
                let (scale, inner) = (relative(&Val::from(&of.den))?, relative(of)?);
                tower.mul(&own, &tower.add(&scale, &tower.scale(&inner, (1, *order))))
            }
            generator @ (G::Modulus(of) | G::Angle(of)) => {
                let (whole, nested) = (
                    relative(of)?,
                    deferred.iter().any(|(symbol, _)| of.uses(*symbol)),
                );
                if nested || deferred.iter().any(|(symbol, _)| whole.uses(*symbol)) {
                    return undecided("logarithms are nested");
                }
                let known = deferred
                    .iter()
                    .position(|(_, other)| *other == whole)
                    .unwrap_or(deferred.len());
                let im = tower.symbol(Expr::variable(&format!("#im{known}")))?;
                deferred.extend(
                    im.as_generator()
                        .filter(|_| known == deferred.len())
                        .map(|symbol| (symbol, whole.clone())),
                );
                if matches!(generator, G::Angle(_)) {
                    im
                } else {
                    tower.sub(&whole, &tower.times_i(&im))
                }
            }
            G::Growth(of) => tower.mul(&own, &self.derivative(of, along, deferred)?),
            G::Turn(of) => tower.times_i(&tower.mul(&own, &self.derivative(of, along, deferred)?)),
            G::Re(_) | G::Im(_) => self.derivative(&tower.unrealified(&own), along, deferred)?,
            _ => return undecided("a generator has no derivative"),
        })
    }
}

/// An upper bound on the codimension of the part of `region` where the claim applies: the number of
/// real coordinates that have to stay fixed for a small box around one of `points` to lie in it. The
/// search ends at `enough`.
pub fn region_codimension(
    claim: &Claim,
    region: &Condition,
    points: impl Iterator<Item = Witness>,
    enough: usize,
) -> usize {
    const BITS: u32 = 256;
    let radius = Rational::from(1) >> 100u32;
    let spread = Ball::hull(&-radius.clone(), &radius, BITS);
    let directions =
        (claim.scope.variables.iter().enumerate()).flat_map(|(k, variable)| match variable.kind {
            Kind::Complex => vec![(k, spread.clone()), (k, &spread * &Ball::i(BITS))],
            Kind::Real => vec![(k, spread.clone())],
            Kind::Integer => Vec::new(),
        });
    let directions: Vec<_> = directions.collect();
    let mut least = directions.len();
    for point in points {
        let field = &mut Balls(BITS);
        let Ok(mut at) = Evaluator::at(field, claim.scope.real_values, &point) else {
            continue;
        };
        let mut fixed = 0;
        for (k, step) in &directions {
            let before = at.variables[*k].1.clone();
            at.variables[*k].1 = &before + step;
            let inside = [region, &claim.condition]
                .iter()
                .all(|condition| at.truth(condition) == Ok(true));
            if !inside || !matches!(at.sides(&claim.lhs, &claim.rhs), Ok(Sides::Both(_))) {
                (at.variables[*k].1, fixed) = (before, fixed + 1);
            }
        }
        least = least.min(fixed);
        if least <= enough {
            break;
        }
    }
    least
}
