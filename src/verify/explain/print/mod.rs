//! Values and polynomials as short expressions in the claim's variables.

mod calls;
mod generators;
mod sides;

use rug::{Integer, Rational};

use crate::algebra::{Poly, Var};
use crate::model::Expr;
use crate::polynomial::write::{Writer, scaled};
use crate::verify::meaning::Arithmetic;
use crate::verify::prove::{Generator, I, Tower, Val};
use crate::verify::search::explore::Explorer;
use crate::verify::search::visit::Visit;
use crate::verify::search::{Generators, Tactics};

/// The candidate that prints shortest, the first of equals.
pub fn shortest(candidates: impl IntoIterator<Item = Expr>) -> Expr {
    let best = candidates
        .into_iter()
        .min_by_key(|expr| expr.to_string().len());
    best.expect("there is a candidate")
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub tower: &'a Tower,
    pub tactics: &'a Tactics,
}

impl<'a> Printer<'a> {
    pub fn of(explorer: &'a Explorer) -> Self {
        Self {
            tower: explorer.tower(),
            tactics: &explorer.tactics,
        }
    }

    pub fn on<'t: 'a>(run: &Visit<'a, '_, 't, '_>) -> Self {
        Self {
            tower: run.tower(),
            tactics: run.tactics,
        }
    }

    /// The `index`-th real root of `poly` in `var`, with `values` for some other generators.
    pub fn indexed_root(self, poly: &Poly, var: Var, index: usize, values: &[(Var, Expr)]) -> Expr {
        let name = &|var| match values.iter().find(|(own, _)| *own == var) {
            Some((_, value)) => value.clone(),
            None => self.generator(var),
        };
        let variables = self.tower.variables().iter();
        let variables: Vec<_> = variables
            .map(|(name, _)| Expr::Variable(name.clone()))
            .collect();
        Writer { name }.root(poly, var, index, &variables)
    }

    fn expanded(self, poly: &Poly, divisor: &Integer) -> Expr {
        Writer {
            name: &|var| self.generator(var),
        }
        .expanded(poly, divisor)
    }

    /// The claim's own text for `value`, if it has one.
    fn name(self, value: &Val) -> Option<Expr> {
        self.tactics.notes.borrow().names.get(value).cloned()
    }

    /// `poly/divisor`, expanded or factored.
    fn poly(self, poly: &Poly, divisor: &Integer) -> Expr {
        let (expanded, one) = (self.expanded(poly, divisor), &Integer::from(1));
        if poly.len() < 2 || poly.len() > 200 {
            return expanded;
        }
        let mut factored = poly.factor();
        factored.factors.sort_by_key(|(factor, _)| {
            (
                !self.tower.is_constant(&factor.into()),
                factor.len(),
                factor.uses(I),
            )
        });
        let (mut number, mut factors) = (Rational::from((factored.number, divisor)), Vec::new());
        for (factor, power) in &factored.factors {
            // An odd factor can take the minus sign: `1 - z` rather than `-(z - 1)`.
            let flipped = (number < 0 && power % 2 == 1 && factor.len() > 1)
                .then(|| self.expanded(&-factor, one));
            if let Some(flipped) = flipped.filter(|flipped| !flipped.to_string().starts_with('-')) {
                number = -number;
                factors.push((flipped, *power));
            } else {
                let forms = self
                    .name(&factor.into())
                    .into_iter()
                    .chain([self.expanded(factor, one)]);
                factors.push((shortest(forms), *power));
            }
        }
        shortest([expanded, scaled(&number, factors)])
    }

    fn fraction(self, value: &Val) -> Expr {
        if let Some(divisor) = value.den.as_constant() {
            return self.poly(&value.num, &divisor);
        }
        let quotient =
            |num: &Poly, den: &Poly| self.poly(num, &1.into()) / self.poly(den, &1.into());
        shortest([
            quotient(&value.num, &value.den),
            quotient(&-&value.num, &-&value.den),
        ])
    }

    /// A short expression that equals `value` wherever its generators are defined.
    pub fn value(self, value: &Val) -> Expr {
        let (tower, mut candidates) = (self.tower, Vec::from_iter(self.name(value)));
        // A root is stored times the denominator of its radicand, which often cancels.
        let unscaled = |var| match tower.generator(var) {
            Generator::Root(radicand, order) if !radicand.den.is_one() => {
                let root = tower.symbol(self.root(radicand, *order)).ok()?;
                Some((var, tower.mul(&root, &Val::from(&radicand.den))))
            }
            _ => None,
        };
        let images: Vec<_> = value.variables().filter_map(unscaled).collect();
        let value = if images.is_empty() {
            value.clone()
        } else {
            tower.replace(value, &images)
        };
        let complex = |var| {
            matches!(
                tower.generator(var),
                Generator::Conjugate(_) | Generator::Turn(_)
            )
        };
        let is_low = value.num.total_degree().max(value.den.total_degree()) <= 64;
        if is_low && value.variables().any(complex) {
            let shifts = tower.centre(&value.den);
            let [num, den] = [&value.num, &value.den]
                .map(|poly| Poly::from_coefficients(&tower.parts(poly, &shifts), I));
            let in_parts = tower.fraction(num, den);
            candidates.push(self.fraction(&in_parts));
            if !in_parts.uses(I) {
                return shortest(candidates);
            }
        }
        candidates.push(self.fraction(&value));
        shortest(candidates)
    }
}
