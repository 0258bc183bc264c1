//! Takes an exponent apart, so that exponentials are monomials in independent generators.

use std::collections::BTreeMap;

use rug::Rational;

use super::bindings::rewritten;
use super::{Generators, Tactics, is_passive, push_new};
use crate::algebra::{Poly, Var};
use crate::verify::meaning::{Arithmetic, Step, Stop};
use crate::verify::prove::{Generator, Inquiry, PI, Term, Tower, Val, Whole};

/// A multiple of a logarithm becomes a power of a root up to this order.
const LARGEST_ORDER: u32 = 64;

/// The terms of `value` that are a small fraction times an `Angle` or a `Modulus`.
fn logarithmic_terms<'t>(tower: &'t Tower, value: &Val) -> Vec<(Rational, &'t Generator)> {
    let alone = |var| {
        let mut coefficient = value.num.coefficient(var, 1);
        if value.den.is_constant() {
            coefficient = Poly::constant(
                coefficient
                    .terms()
                    .into_iter()
                    .find(|term| term.1.is_empty())?
                    .0,
            );
        }
        let share = tower
            .fraction(coefficient, value.den.clone())
            .as_rational()?;
        let small =
            share != 0 && *share.denom() <= LARGEST_ORDER && share.numer().significant_bits() <= 12;
        small.then(|| (share, tower.generator(var)))
    };
    value
        .num
        .variables()
        .filter(|&var| tower.is_logarithmic(var))
        .filter_map(alone)
        .collect()
}

/// The terms of `value` that are a fraction times pi times a monomial in integers, without the pi.
fn turn_terms(tower: &Tower, value: &Val) -> Vec<(Rational, Val)> {
    // Over a denominator, such a term is spread over all that have its monomial.
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (number, mut powers) in value
        .num
        .terms()
        .into_iter()
        .filter(|term| term.1.contains(&(PI, 1)))
    {
        powers.retain(|power| power.0 != PI);
        let (monomial, rest): (Vec<_>, Vec<_>) =
            powers.into_iter().partition(|p| tower.is_integer(p.0));
        if rest.is_empty() || !value.den.is_constant() {
            groups.entry(monomial).or_default().push((number, rest));
        }
    }
    let term = |(monomial, terms)| {
        let share = tower
            .fraction(Poly::from_terms(terms), value.den.clone())
            .as_rational()?;
        Some((share, Poly::from_terms([(1.into(), monomial)]).into()))
    };
    groups.into_iter().filter_map(term).collect()
}

/// Each floor of `exponent` that is -1, 0 or 1 on the cell. A generator would hide that
/// `exp(w*unwind(z))` is 1 wherever nothing is unwound.
fn small_floors(run: &mut Inquiry, exponent: &Val) -> Step<Vec<(Var, Val)>> {
    let (tower, mut found) = (run.tower(), Vec::new());
    for var in exponent
        .num
        .variables()
        .filter(|&var| tower.is_floor(var) && !exponent.den.uses(var))
    {
        let near = tower.rational(run.sign(&Val::of(var))? as i32);
        if run.is_zero(&tower.sub(&Val::of(var), &near))? {
            found.push((var, near));
        }
    }
    Ok(found)
}

/// The sign of the first term of a real value, and the value without its numerical factor.
fn normalized(tower: &Tower, value: &Val) -> (i32, Val) {
    let [re, _] = tower.parts(&value.num, &[]);
    let first = if re.is_zero() { &value.num } else { &re };
    (
        first.leading_number().cmp0() as i32,
        Val {
            num: value.num.primitive(),
            den: value.den.primitive(),
        },
    )
}

impl Tactics {
    pub(super) fn advise_exp(&self, run: &mut Inquiry, exponent: &Val) -> Step<Vec<Term>> {
        let (tower, mut terms) = (run.tower(), Vec::new());
        let (mut re, mut im) = (run.re(exponent)?, run.im(exponent)?);
        let less =
            |value: &Val, share: &Rational, part: &Val| tower.sub(value, &tower.scale(part, share));

        // Multiples of logarithms give powers of their arguments.
        for (share, generator) in logarithmic_terms(tower, &im) {
            if let Generator::Angle(base) = generator {
                let log = run.log(base)?;
                im = less(&im, &share, &run.im(&log)?);
                if logarithmic_terms(tower, &re)
                    .contains(&(share.clone(), &Generator::Modulus(base.clone())))
                {
                    re = less(&re, &share, &run.modulus(base)?);
                } else {
                    terms.push(Term::Modulus(base.clone(), -share.clone()));
                }
                terms.push(Term::Log(base.clone(), share));
            }
        }
        for (share, generator) in logarithmic_terms(tower, &re) {
            if let Generator::Modulus(base) = generator {
                re = less(&re, &share, &run.modulus(base)?);
                terms.push(Term::Modulus(base.clone(), share));
            }
        }

        // Multiples of pi by fractions and integers give roots of unity.
        for (share, count) in turn_terms(tower, &im) {
            let turns = share.clone() / 2u8;
            if *turns.denom()
                <= if count.is_one() {
                    2 * LARGEST_ORDER
                } else {
                    12
                }
            {
                let (Whole { value, form }, rest) =
                    self.whole_part(run, &[(turns, count.clone())])?;
                let (rest, more) = rest.fract_floor(rug::Integer::new());
                terms.push(Term::Periods(Whole {
                    value: tower.shift(&value, &more),
                    form: tower.shift(&form, &more),
                }));
                terms.push(Term::Log(tower.rational(-1), rest * 2u8));
                im = less(&im, &share, &tower.mul(&count, &tower.pi()));
            }
        }

        let rest = tower.complex(&re, &im);
        let floors = small_floors(run, &rest)?;
        if floors.is_empty() {
            terms.extend(self.in_generators(run, &re, false)?);
            terms.extend(self.in_generators(run, &im, true)?);
        } else {
            let pinned = rewritten(run, &rest, &floors)?;
            terms.push(Term::Zero(tower.sub(&rest, &pinned)));
            terms.extend(self.advise_exp(run, &pinned)?);
        }
        Ok(terms)
    }

    /// The real exponentials and the turns met so far.
    pub(super) fn exponentials(&self, run: &Inquiry) -> Vec<Var> {
        let known = self.known.borrow();
        let made = known
            .exps
            .iter()
            .filter_map(|generator| run.tower().find(generator));
        made.filter(|&var| run.is_defined(var)).collect()
    }

    /// A real exponent, or with `turning` its product with `i`, as multiples of those of generators.
    fn in_generators(&self, run: &mut Inquiry, exponent: &Val, turning: bool) -> Step<Vec<Term>> {
        if exponent.is_zero() {
            return Ok(Vec::new());
        }
        let (tower, constant) = (run.tower(), run.tower().is_constant(exponent));
        let term = if turning { Term::Turn } else { Term::Growth };
        // Exponents that differ by a constant share a generator, and the constant gets its own.
        let own = |generator: &Generator| match (generator, turning) {
            (Generator::Growth(of), false) | (Generator::Turn(of), true)
                if tower.is_constant(of) == constant =>
            {
                Some(of.clone())
            }
            _ => None,
        };
        let known: Vec<_> = self.known.borrow().exps.iter().filter_map(own).collect();
        let essence = |value: &Val| {
            let varying = || {
                tower.sub(
                    value,
                    &tower.sum(
                        tower
                            .terms(value)
                            .into_iter()
                            .filter(|term| tower.is_constant(&term.1)),
                    ),
                )
            };
            if constant {
                value.clone()
            } else {
                self.varying_parts.get(value.clone(), varying)
            }
        };
        // Over a denominator, the constant is still in the essence.
        let basis: Vec<_> = known
            .iter()
            .map(essence)
            .chain((!constant).then(|| tower.rational(1)))
            .collect();
        let modest = |share: &Rational| {
            *share.denom() <= self.largest_power && share.clone().abs() <= self.largest_power
        };
        let steps = |coarse: &Val| self.notes.borrow().finer.get(coarse).copied().unwrap_or(1);
        if let Some(shares) = self
            .express(tower, &essence(exponent), &basis)
            .map(|shares| shares[..known.len()].to_vec())
            .filter(|s| s.iter().all(modest))
        {
            let Some(k) = shares.iter().position(|share| !share.is_integer()) else {
                let rest = tower.sub(
                    exponent,
                    &tower.sum(shares.iter().cloned().zip(known.clone())),
                );
                let powers = shares.iter().map(|share| share.numer().to_i64_wrapping());
                let mut terms: Vec<_> = known
                    .into_iter()
                    .zip(powers)
                    .filter(|t| t.1 != 0)
                    .map(|(of, k)| term(of, k))
                    .collect();
                terms.extend(self.in_generators(run, &rest, turning)?);
                return Ok(terms);
            };
            // A finer generator serves both exponents.
            let (_, coarse) = normalized(tower, &known[k]);
            let finer = steps(&coarse).saturating_mul(shares[k].denom().to_u32_wrapping());
            if finer <= self.largest_power {
                if is_passive(run) {
                    return Err(Stop::Unasked);
                }
                let notes = &mut self.notes.borrow_mut();
                notes.finer.insert(coarse, finer);
                notes.links.clear();
                self.known.borrow_mut().exps.clear();
                return Err(Stop::Restart);
            }
        }
        // The generator is the exponent itself, up to sign, until a finer one is needed.
        let (sign, coarse) = normalized(tower, exponent);
        let fine = tower.scale(exponent, (sign, steps(&coarse)));
        let generator = if turning {
            Generator::Turn
        } else {
            Generator::Growth
        };
        push_new(&mut self.known.borrow_mut().exps, generator(fine.clone()));
        Ok(vec![term(
            fine,
            i64::from(steps(&coarse)) * i64::from(sign),
        )])
    }
}
