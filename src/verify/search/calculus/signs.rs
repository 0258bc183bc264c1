//! Proves that a function of one variable is positive on an interval.
//!
//! Balls do it away from zeros and poles. Beside a zero the function grows from it, which is a
//! question about its derivative. Towards a pole or infinity, dividing and differentiating removes one
//! logarithm or exponential after the other, until a decomposition can tell.

use std::cmp::Ordering;

use rug::Rational;

use super::facts::{by_cells, positive};
use super::graph::Axis;
use super::rewriting::{in_logarithms, logarithms_of_binomial, regular_near};
use super::span::{Place, Span};
use crate::algebra::{Poly, simplest_between};
use crate::model::{Condition, Expr, Function, Relation, at};
use crate::verify::prove::{Fact, Implication, Instance};
use crate::verify::search::form::Form;
use crate::verify::search::subjects::size;

const MOST_BOXES: usize = 250;
const LARGEST: usize = 3000;

/// What a function does at an end of its interval.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Clear,
    Zero,
    /// The end is infinite, or the function has no value there or just beyond.
    Open,
}

pub struct Signs<'a> {
    pub axis: &'a Axis,
    /// How many more functions may be looked at.
    pub steps: usize,
}

/// `f` or its negative, whichever has the sign `+` if `f` has `sign`.
pub fn upright(f: Expr, sign: Ordering) -> Expr {
    if sign.is_lt() { -f } else { f }
}

/// A simple fraction about `share` of the way from `from` to `to`.
fn towards(from: &Rational, to: &Rational, share: (i32, i32)) -> Rational {
    let step = (to.clone() - from) * Rational::from(share);
    let [a, b] = [step.clone() * Rational::from((7, 8)) + from, step + from];
    simplest_between(Some((&a).min(&b)), Some((&a).max(&b)))
}

impl Axis {
    /// The sign of `f` where the variable is `point`.
    pub fn at_point(&self, f: &Expr, point: &Expr) -> Option<Fact> {
        let relation = match self.sign(f, point)? {
            Ordering::Less => Relation::Less,
            Ordering::Equal => Relation::Equal,
            Ordering::Greater => Relation::Greater,
        };
        let then = |f: Expr| Condition::Compare(f, relation, Expr::number(0));
        let own = Implication {
            given: Vec::new(),
            then: then(at(f, &self.name, point)),
        };
        let own = Fact::by_balls(&own, 768, 1).or_else(|| by_cells(&own, &[]))?;
        let given = vec![Condition::Compare(
            self.variable(),
            Relation::Equal,
            point.clone(),
        )];
        Fact::by_value(
            &Implication {
                given,
                then: then(f.clone()),
            },
            &self.name,
            &own,
        )
    }
}

impl Signs<'_> {
    fn goal(&self, f: &Expr, span: &Span) -> Implication {
        positive(
            [false, true]
                .iter()
                .filter_map(|&upper| span.bound(self.axis, upper))
                .collect(),
            f.clone(),
            true,
        )
    }

    fn ends(&self, f: &Expr, span: &Span) -> [End; 2] {
        let around = |end: &Place| {
            [-1, 1].map(|side| Expr::Number(Rational::from((side, 1u64 << 60)) + &end.near))
        };
        [&span.low, &span.high].map(|end| {
            match end
                .as_ref()
                .map(|end| (self.axis.ball(f, &end.expr, 256), end))
            {
                Some((Ok(ball), _)) if ball.contains_zero() => End::Zero,
                Some((Ok(_), end))
                    if around(end)
                        .iter()
                        .all(|x| self.axis.ball(f, x, 256).is_ok()) =>
                {
                    End::Clear
                }
                _ => End::Open,
            }
        })
    }

    fn by_balls(&self, f: &Expr, span: &Span) -> Option<Fact> {
        (self.ends(f, span) == [End::Clear; 2])
            .then(|| Fact::by_balls(&self.goal(f, span), 96, MOST_BOXES))?
    }

    /// `f` or its negative as a fact, whichever is positive in the middle of `span`.
    pub fn signed(&mut self, f: &Expr, span: &Span) -> Option<Fact> {
        self.positive(
            &upright(f.clone(), self.axis.side(f, &span.middle())?),
            span,
        )
    }

    fn positive(&mut self, f: &Expr, span: &Span) -> Option<Fact> {
        self.by_balls(f, span).or_else(|| {
            let (form, goal) = (Form::of(&in_logarithms(f), true)?, self.goal(f, span));
            if !form.is_transcendental(&(&form.value.num * &form.value.den)) {
                return by_cells(&goal, &[]);
            }
            let ((number, factors), middle) = (form.factors(), span.middle());
            let mut facts = vec![(
                Fact::by_balls(
                    &positive(Vec::new(), Expr::Number(number.abs()), true),
                    64,
                    1,
                )?,
                1,
            )];
            for (factor, power) in &factors {
                let g = form.sum(factor);
                let g = upright(g.clone(), self.axis.side(&g, &middle)?);
                let fact = match g.mentions(&self.axis.name) {
                    true => self.irreducible(&g, span),
                    false => Fact::by_balls(&positive(Vec::new(), g, true), 512, 1),
                };
                facts.push((fact?, *power));
            }
            product(&goal, &facts)
        })
    }

    fn irreducible(&mut self, f: &Expr, span: &Span) -> Option<Fact> {
        self.steps = self.steps.checked_sub(1).filter(|_| size(f) < LARGEST)?;
        if let Some(fact) = self.by_balls(f, span) {
            return Some(fact);
        }
        let (form, ends) = (Form::of(f, true)?, self.ends(f, span));
        let (poly, goal) = (&form.value.num, self.goal(f, span));
        if !form.is_transcendental(poly) {
            return by_cells(&goal, &[]);
        }
        let is_simple = poly.variables().filter(|&var| form.varies(var)).count() == 1;
        if (is_simple || ends.contains(&End::Open) && !ends.contains(&End::Zero))
            && let Some(fact) = by_cells(&goal, &[])
        {
            return Some(fact);
        }
        if let Some(exponents) =
            logarithms_of_binomial(&form, &|g| self.axis.side(g, &span.middle()))
        {
            return self.by_exponents(&goal, exponents, span);
        }
        match ends.map(|end| end != End::Clear) {
            [true, true] => self.in_parts(f, span, &span.middle()),
            [false, false] => self.by_growth(f, &Expr::number(1), span, None),
            [_, upper] => self.towards_end(&form, f, span, upper),
        }
    }

    fn in_parts(&mut self, f: &Expr, span: &Span, cut: &Rational) -> Option<Fact> {
        self.with_outer(f, span, cut, false, |this, below| {
            this.irreducible(f, below)
        })
    }

    /// Signs `f` on the part of `span` beyond `cut` by `outer`, and for the rest as usual.
    fn with_outer(
        &mut self,
        f: &Expr,
        span: &Span,
        cut: &Rational,
        upper: bool,
        outer: impl FnOnce(&mut Self, &Span) -> Option<Fact>,
    ) -> Option<Fact> {
        let parts = span.split(cut);
        let outer = outer(self, &parts[usize::from(upper)])?;
        let inner = self.irreducible(f, &parts[usize::from(!upper)])?;
        let between = self.axis.at_point(f, &Expr::number(cut))?;
        let cases = if upper {
            [&inner, &between, &outer]
        } else {
            [&outer, &between, &inner]
        };
        Fact::by_cases(&self.goal(f, span), &self.axis.name, cut, cases)
    }

    /// For an interval of which only this end is not clear.
    fn towards_end(&mut self, form: &Form, f: &Expr, span: &Span, upper: bool) -> Option<Fact> {
        let (inner, sign) = (span.end(!upper)?.near.clone(), if upper { 1 } else { -1 });
        let beyond = |reach: i32| (inner.clone().abs().ceil() + 1u8) * reach * sign;
        let probes = match span.end(upper) {
            Some(end) => [20, 10].map(|k| towards(&end.near, &inner, (1, 1 << k))),
            None => [beyond(1000), beyond(16)],
        };
        if let Some(end) = span
            .end(upper)
            .filter(|end| self.axis.ball(f, &end.expr, 256).is_err())
            && let regular = regular_near(f, self.axis, &probes[0])
            && self.axis.ball(&regular, &end.expr, 256).is_ok()
            && let Some(fact) = self
                .positive(&regular, span)
                .and_then(|fact| product(&self.goal(f, span), &[(fact, 1)]))
        {
            return Some(fact);
        }
        // A wave is only bounded, so the rest has to outgrow it.
        let waves = f.any(&|part| matches!(part, Expr::Call(Function::Sin | Function::Cos, _)));
        for cut in [4, 32]
            .map(beyond)
            .iter()
            .filter(|_| waves && span.end(upper).is_none())
        {
            if let Some(fact) = self.with_outer(f, span, cut, upper, |this, tail| {
                by_cells(&this.goal(f, tail), &[])
            }) {
                return Some(fact);
            }
        }
        let mut divisors: Vec<_> = divisors(form)
            .into_iter()
            .filter_map(|divisor| {
                let divisor = upright(
                    divisor.clone(),
                    probes.iter().find_map(|x| self.axis.side(&divisor, x))?,
                );
                let slope = self.axis.slope(&(f.clone() / divisor.clone()));
                let grows = probes
                    .iter()
                    .find_map(|x| self.axis.side(&slope, x))?
                    .is_gt()
                    == upper;
                let has_value = |end: &Place| {
                    self.axis
                        .ball(&(f.clone() / divisor.clone()), &end.expr, 256)
                        .is_ok()
                };
                let is_direct = grows || span.end(upper).is_some_and(has_value);
                let rest = intricacy(&Form::of(&slope, true)?);
                (is_direct || span.end(upper).is_none()).then(|| {
                    (
                        rest.0 >= intricacy(form).0,
                        !is_direct,
                        rest,
                        size(&divisor),
                        divisor,
                    )
                })
            })
            .collect();
        divisors.sort();
        divisors
            .iter()
            .take(3)
            .find_map(|(_, falls, .., divisor)| match falls {
                false => self.by_growth(f, divisor, span, Some(upper)),
                true => self.with_outer(f, span, &beyond(1), upper, |this, tail| {
                    this.by_reciprocal(f, divisor, tail, &beyond(1))
                }),
            })
    }

    /// By the growth of `f/divisor`, on a part of `span` that has the `hard` end, if there is one.
    fn by_growth(
        &mut self,
        f: &Expr,
        divisor: &Expr,
        span: &Span,
        hard: Option<bool>,
    ) -> Option<Fact> {
        let quotient = f.clone() / divisor.clone();
        let slope = self.axis.slope(&quotient);
        let marks = self.axis.marks(&[divisor.clone(), slope.clone()], span)?;
        let upper = hard == Some(true);
        if let Some(mark) = if upper { marks.last() } else { marks.first() } {
            let (is_fraction, mark) = (matches!(mark.exact, Some(Expr::Number(_))), &mark.near);
            let cut = match (span.end(upper), span.end(!upper)) {
                _ if is_fraction && *divisor == Expr::number(1) => mark.clone(),
                (None, _) => towards(
                    mark,
                    &((mark.clone().abs() + 1u8) * if upper { 1 } else { -1 } + mark),
                    (1, 4),
                ),
                // The mark ends up in a short piece of its own.
                (Some(low), Some(high))
                    if hard.is_none()
                        && (mark.clone() - &low.near) * 16 < high.near.clone() - &low.near =>
                {
                    towards(&low.near, mark, (2, 1))
                }
                (Some(end), _) => towards(mark, &end.near, (1, 32)),
            };
            return self.in_parts(f, span, &cut);
        }
        let from_above = self.axis.side(&slope, &span.middle())?.is_lt();
        let (anchor, near) = (span.end(from_above)?, span.bound(self.axis, from_above)?);
        let first = at(&quotient, &self.axis.name, &anchor.expr);
        let strictly = Fact::by_balls(&positive(Vec::new(), first.clone(), true), 512, 1);
        let start = strictly.or_else(|| by_cells(&positive(Vec::new(), first, false), &[]))?;
        let growth = self.positive(&if from_above { -slope } else { slope }, span)?;
        let fact = Fact::by_slope(
            &self.goal(&quotient, span),
            &self.axis.name,
            &near,
            &start,
            &growth,
        )?;
        self.times(fact, divisor, f, span)
    }

    /// The fact for `f`, from that for `f/divisor`.
    fn times(&mut self, fact: Fact, divisor: &Expr, f: &Expr, span: &Span) -> Option<Fact> {
        match *divisor == Expr::number(1) {
            true => Some(fact),
            false => product(
                &self.goal(f, span),
                &[(fact, 1), (self.positive(divisor, span)?, 1)],
            ),
        }
    }

    /// For a quotient that falls to a limit: as a function of `1/x`, on the tail beyond `from`.
    fn by_reciprocal(
        &mut self,
        f: &Expr,
        divisor: &Expr,
        tail: &Span,
        from: &Rational,
    ) -> Option<Fact> {
        let (name, quotient) = (self.axis.name.clone(), f.clone() / divisor.clone());
        let (reciprocal, end) = (Expr::number(1) / self.axis.variable(), from.clone().recip());
        let g = regular_near(
            &at(&quotient, &name, &reciprocal),
            self.axis,
            &(end.clone() >> 30),
        );
        let mut ends = [Rational::new(), end];
        ends.sort();
        let [low, high] = ends.map(|end| Some(Place::from(end)));
        let fact = self.positive(&g, &Span::open(low, high))?;
        let fact = by_cells(
            &self.goal(&quotient, tail),
            &[Instance {
                fact,
                meanings: vec![(name, reciprocal)],
            }],
        )?;
        self.times(fact, divisor, f, tail)
    }

    /// For a function that is `exp(larger) - exp(smaller)`.
    fn by_exponents(
        &mut self,
        goal: &Implication,
        [smaller, larger]: [Expr; 2],
        span: &Span,
    ) -> Option<Fact> {
        let fact = self.positive(&(larger.clone() - smaller.clone()), span)?;
        let ([u, v], exp) = (["u", "v"].map(Expr::variable), |t| {
            Expr::call(Function::Exp, t)
        });
        let above = Condition::Compare(u.clone(), Relation::Greater, v.clone());
        let growth = by_cells(&positive(vec![above], exp(u) - exp(v), true), &[])?;
        by_cells(
            goal,
            &[
                fact.into(),
                Instance {
                    fact: growth,
                    meanings: vec![("u".into(), larger), ("v".into(), smaller)],
                },
            ],
        )
    }
}

fn product(goal: &Implication, factors: &[(Fact, i32)]) -> Option<Fact> {
    if let Some((same, _)) = factors.iter().find(|factor| factor.0.implication() == goal) {
        return Some(same.clone());
    }
    Fact::by_factors(
        goal,
        factors,
        &super::facts::briefly(&goal.factorisation(factors)?)?,
    )
}

/// Dividing by one of these makes a term of the numerator constant, or the factor of a logarithm.
fn divisors(form: &Form) -> Vec<Expr> {
    let (poly, mut found) = (&form.value.num, vec![Poly::one()]);
    for var in poly
        .variables()
        .filter(|&var| form.is_transcendental(&Poly::variable(var)))
    {
        let [lead, rest] = [poly.leading(var), poly.coefficient(var, 0)];
        let whole = &lead * &Poly::variable(var).pow(poly.degree(var));
        found.extend(match form.name(var) {
            Expr::Call(Function::Exp, _) => vec![rest, whole],
            Expr::Call(Function::Sin | Function::Cos, _) => Vec::new(),
            _ => vec![lead],
        });
    }
    found.retain(|divisor| !divisor.is_zero());
    let mut found: Vec<_> = found
        .iter()
        .map(|divisor| form.sum(&divisor.primitive()))
        .collect();
    found.sort();
    found.dedup();
    found
}

/// How far the numerator's factors are from those that a decomposition can sign.
fn intricacy(form: &Form) -> (u32, usize) {
    let mixed =
        form.factors().1.into_iter().filter(|(factor, power)| {
            *power > 0 && factor.len() > 1 && form.is_transcendental(factor)
        });
    mixed.fold((0, 0), |(degree, terms), (factor, _)| {
        let symbols = factor
            .variables()
            .filter(|&var| form.is_transcendental(&Poly::variable(var)));
        (
            degree + symbols.map(|var| factor.degree(var)).sum::<u32>(),
            terms + factor.len(),
        )
    })
}
