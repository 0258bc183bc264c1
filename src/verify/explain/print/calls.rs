//! Values in terms of the claim's own calls, which is right only on the cell at hand.

use super::{Printer, shortest};
use crate::algebra::Var;
use crate::model::{Expr, Function};
use crate::verify::meaning::Arithmetic;
use crate::verify::prove::{Generator, Val};
use crate::verify::search::Generators;

impl Printer<'_> {
    /// A short expression for `value` on this cell, in the claim's own calls where that helps.
    pub fn show(self, value: &Val) -> Expr {
        let mut calls = self.tactics.calls();
        let mut forms = vec![
            value.clone(),
            self.with_whole_logarithms(value),
            self.in_calls(value, &calls),
        ];
        calls.reverse();
        forms.push(self.in_calls(value, &calls));
        forms.dedup();
        shortest(forms.iter().map(|form| self.value(form)))
    }

    /// `value` with `log(g)` standing for `log(abs(g)) + i*arg(g)`, wherever it has both.
    pub(super) fn with_whole_logarithms(self, value: &Val) -> Val {
        let tower = self.tower;
        value.variables().fold(value.clone(), |value, angle| {
            if let Generator::Angle(of) = tower.generator(angle)
                && let Some(modulus) = tower
                    .find(&Generator::Modulus(of.clone()))
                    .filter(|&var| value.uses(var))
                && let Ok(log) = tower.symbol(Expr::call(Function::Log, self.value(of)))
            {
                return tower.replace(
                    &value,
                    &[(modulus, tower.sub(&log, &tower.times_i(&Val::of(angle))))],
                );
            }
            value
        })
    }

    /// `value` with generators eliminated in favour of calls that are linear in them.
    fn in_calls(self, value: &Val, calls: &[(Expr, Val)]) -> Val {
        use Generator as G;
        let (tower, mut value, mut done) = (self.tower, value.clone(), Vec::new());
        let put =
            |value: Val, image: &(Var, Val)| tower.replace(&value, std::slice::from_ref(image));
        for (expr, call) in calls {
            let call = done.iter().fold(call.clone(), put);
            let solvable = |&var: &Var| {
                let linear = call.num.degree(var) == 1 && !call.den.uses(var) && value.uses(var);
                match tower.generator(var) {
                    G::Modulus(_) | G::Angle(_) => linear && call.num.leading(var).len() == 1,
                    G::Root(..) | G::Growth(_) | G::Turn(_) => linear && call.num.len() == 1,
                    _ => false,
                }
            };
            let Some(var) = call.num.variables().find(solvable) else {
                continue;
            };
            let Ok(symbol) = tower.symbol(expr.clone()) else {
                break;
            };
            let top = &(&symbol.num * &call.den) - &call.num.coefficient(var, 0);
            let image = (var, tower.fraction(top, call.num.leading(var)));
            value = put(value, &image);
            done.push(image);
        }
        value
    }

    /// `value` as a constant times `expr`, whose value is `other`, plus a constant.
    pub fn as_multiple(self, value: &Val, other: &Val, expr: &Expr) -> Option<Expr> {
        let tower = self.tower;
        let basis = |last: &Val| {
            [tower.rational(1), tower.pi(), last.clone()]
                .map(|real| [real.clone(), tower.times_i(&real)])
                .concat()
        };
        let shares = self.tactics.express(tower, value, &basis(other))?;
        let symbol = tower.symbol(expr.clone()).ok()?;
        Some(self.value(&tower.sum(shares.into_iter().zip(basis(&symbol)))))
    }
}
