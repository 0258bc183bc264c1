//! Each generator by its definition.

use super::{Printer, shortest};
use crate::algebra::Var;
use crate::model::{Expr, Function};
use crate::verify::meaning::Arithmetic;
use crate::verify::prove::{Generator, PI, Val};
use crate::verify::search::Generators;

impl Printer<'_> {
    pub fn generator(self, var: Var) -> Expr {
        let shown = self.tactics.notes.borrow().shown.get(&var).cloned();
        shown.unwrap_or_else(|| {
            let expr = self.definition(var);
            self.tactics
                .notes
                .borrow_mut()
                .shown
                .insert(var, expr.clone());
            expr
        })
    }

    fn definition(self, var: Var) -> Expr {
        use {Function as F, Generator as G};
        let (tower, call) = (self.tower, |function, of| {
            Expr::call(function, self.value(of))
        });
        match tower.generator(var) {
            G::I => Expr::I,
            G::Pi => Expr::Pi,
            G::Complex(name) | G::Real(name) | G::Integer(name) => Expr::Variable(name.clone()),
            G::Conjugate(of) => Expr::call(F::Conj, self.generator(*of)),
            &(G::Re(of) | G::Im(of)) => match (tower.generator(of), var == tower.parts_of(of)[0]) {
                (G::Turn(angle), first) => call(if first { F::Cos } else { F::Sin }, angle),
                (_, first) => Expr::call(if first { F::Re } else { F::Im }, self.generator(of)),
            },
            G::Root(radicand, order) => {
                self.value(&Val::from(&radicand.den)) * self.root(radicand, *order)
            }
            G::RootOf(_, index) => {
                let relation = tower.relation(var).expect("a radical has one");
                self.indexed_root(relation, var, *index as usize, &[])
            }
            G::Modulus(of) => {
                let number = of.as_rational().is_some_and(|k| k > 0) || *of == Val::of(PI);
                let positive = number || self.tactics.notes.borrow().positive.contains(of);
                Expr::call(
                    F::Log,
                    if positive {
                        self.value(of)
                    } else {
                        call(F::Abs, of)
                    },
                )
            }
            G::Angle(of) => call(F::Arg, of),
            G::Growth(of) if of.is_one() => Expr::E,
            G::Growth(of) => call(F::Exp, of),
            G::Turn(of) => Expr::call(F::Exp, self.value(&tower.times_i(of))),
            G::Floor(of) => self
                .unwinding(var, of)
                .map_or_else(|| call(F::Floor, of), |unwinding| -unwinding),
            G::Opaque(of) => self.value(of),
            G::Distance(poly) => Expr::call(F::Abs, self.value(&poly.into())),
            G::Symbol(expr) => expr.clone(),
        }
    }

    /// The unwinding number that the floor of `of` is minus, in a form that is defined wherever that is.
    fn unwinding(self, floor: Var, of: &Val) -> Option<Expr> {
        let tower = self.tower;
        let whole = self.tactics.notes.borrow().unwound.get(&floor).cloned()?;
        let (sources, shown) = (tower.sources(floor), self.with_whole_logarithms(&whole));
        let is_known =
            |var| !matches!(tower.generator(var), Generator::Angle(_)) || sources.contains(&var);
        // The real part may only be shown if it is real, and defined, on every cell.
        let is_safe = |var| match tower.generator(var) {
            Generator::Symbol(_) => true,
            Generator::Modulus(_) => tower.is_fixed(var),
            _ => tower.is_total(var) || sources.contains(&var) && !tower.is_radical(var),
        };
        let fits = whole.den.is_constant()
            && whole.variables().all(is_known)
            && shown.variables().all(is_safe);
        let height = tower.mul(&tower.shift(of, (-1, 2)), &tower.turns(-2));
        let forms = fits
            .then_some(shown)
            .into_iter()
            .chain([tower.times_i(&height)]);
        Some(Expr::call(
            Function::Unwind,
            shortest(forms.map(|form| self.value(&form))),
        ))
    }

    pub(super) fn root(self, radicand: &Val, order: u32) -> Expr {
        let (tower, factors) = (self.tower, radicand.num.factor().factors);
        if let ([(first, 1), (second, 1)], 2) = (&factors[..], order)
            && *radicand == Val::from(first * second)
            && tower.top_radical(first).is_none()
            && tower.mirror(&first.into()) == second.into()
        {
            return Expr::call(
                Function::Abs,
                shortest([first, second].map(|factor| self.value(&factor.into()))),
            );
        }
        match (self.value(radicand), order) {
            (inner, 2) => Expr::call(Function::Sqrt, inner),
            (inner, _) => inner.pow(Expr::number((1, order))),
        }
    }
}
