//! Limits from one side of a cut, as expressions.
//!
//! Where the argument of a call tends to the cut, balls at a point beside the cell tell from which
//! side it comes. If that is not the side to which the call adheres, the call is replaced by its
//! continuation across the cut.

use std::cmp::Ordering;

use super::point::{Point, complex};
use super::roots::{Destination, numbered};
use super::table::{cut, varies};
use crate::model::{Condition, Expr, Function, Relation};
use crate::polynomial::degenerate;
use crate::verify::meaning::Step;
use crate::verify::search::subjects::{Subject, compare};

pub enum Limit {
    /// The value that this has on the cell.
    Of(Expr),
    /// It has none that can be written, but stays away from its value on the cell.
    Away,
    Unknown,
}

/// A cell, as it is approached from one point beside it.
pub struct Approach<'a> {
    /// Whether a condition is true on the cell.
    pub holds: &'a mut dyn FnMut(&Condition) -> Step<bool>,
    pub beside: &'a Point,
}

/// `k*pi`.
fn turns(k: i32) -> Expr {
    Expr::number(k) * Expr::Pi
}

/// The limit is `across` if the cut is known to be `crossed`, and `same` if it is known not to be.
fn either(crossed: Option<bool>, across: Expr, same: Expr) -> Limit {
    match crossed {
        Some(true) => Limit::Of(across),
        Some(false) => Limit::Of(same),
        None => Limit::Unknown,
    }
}

impl Approach<'_> {
    pub fn limit(&mut self, expr: &Expr) -> Step<Limit> {
        use Function as F;
        if !varies(expr) {
            return Ok(Limit::Of(expr.clone()));
        }
        if let Expr::Call(F::Log, arguments) = expr
            && let [top, base] = &arguments[..]
        {
            let log = |of: &Expr| Expr::call(F::Log, of.clone());
            return self.limit(&(log(top) / log(base)));
        }
        let mut limits = Vec::new();
        for operand in expr.children() {
            match self.limit(operand)? {
                Limit::Of(limit) => limits.push(limit),
                Limit::Away | Limit::Unknown => return Ok(Limit::Unknown),
            }
        }
        let mut each = limits.iter().cloned();
        let same = expr.map(&mut |_| each.next().expect("each operand has a limit"));
        let operands = expr.children();
        match (expr, &limits[..]) {
            (Expr::Power(_, k), _) if k.rational_value().is_some_and(|k| k.is_integer()) => {
                Ok(Limit::Of(same))
            }
            (Expr::Power(..), [base, exponent]) => {
                let zeros = [base, exponent].map(|e| compare(e.clone(), Relation::Equal, 0));
                if varies(operands[1]) && (self.holds)(&Condition::all(zeros))? {
                    return Ok(Limit::Unknown);
                }
                self.power(operands[0], base, exponent.clone(), same)
            }
            (Expr::Call(F::Sqrt, _), [base]) => {
                self.power(operands[0], base, Expr::number((1, 2)), same)
            }
            (Expr::Call(F::Cbrt, _), [base]) => {
                self.power(operands[0], base, Expr::number((1, 3)), same)
            }
            (Expr::Call(F::Root, _), [base, order]) => {
                self.power(operands[0], base, Expr::number(1) / order.clone(), same)
            }
            (Expr::Call(F::Log, _), [limit]) => {
                let crossed = self.is_from_below(operands[0], limit)?;
                Ok(either(crossed, same.clone() - turns(2) * Expr::I, same))
            }
            (Expr::Call(F::Arg, _), [limit]) => {
                let crossed = self.is_from_below(operands[0], limit)?;
                Ok(either(crossed, same.clone() - turns(2), same))
            }
            (Expr::Call(F::Unwind, _), [limit]) => {
                // The argument, reduced to the principal strip, is then at its upper edge.
                let height = Expr::call(F::Im, limit.clone()) - turns(2) * same.clone();
                if !(self.holds)(&Condition::Compare(height, Relation::Equal, Expr::Pi))? {
                    return Ok(Limit::Of(same));
                }
                let reduced = operands[0].clone() - turns(2) * Expr::I * expr.clone();
                let crossed = self.beside.sign(F::Im, &reduced).map(Ordering::is_lt);
                Ok(either(crossed, same.clone() + Expr::number(1), same))
            }
            (Expr::Call(function, _), [argument, ..]) if function.has_cut() => {
                let node = &same;
                match (self.holds)(&cut(&Subject { node, argument }))? {
                    true => self.on_cut(*function, expr, argument, &same),
                    false => Ok(Limit::Of(same)),
                }
            }
            (Expr::RootOf { bound, .. }, [limit]) if (self.holds)(&degenerate(limit, bound))? => {
                self.indexed_root(expr, &same)
            }
            _ => Ok(Limit::Of(same)),
        }
    }

    /// Whether `argument` comes from below to its `limit`, and that is a negative number.
    fn is_from_below(&mut self, argument: &Expr, limit: &Expr) -> Step<Option<bool>> {
        if !(self.holds)(&compare(limit.clone(), Relation::Less, 0))? {
            return Ok(Some(false));
        }
        let side = self.beside.sign(Function::Im, argument);
        Ok(side.map(Ordering::is_lt))
    }

    fn power(&mut self, base: &Expr, limit: &Expr, exponent: Expr, same: Expr) -> Step<Limit> {
        let across = match exponent.rational_value() {
            Some(fraction) if *fraction.denom() == 2 => -same.clone(),
            Some(_) => Expr::call(Function::Conj, same.clone()),
            None => same.clone() * Expr::call(Function::Exp, turns(-2) * Expr::I * exponent),
        };
        Ok(either(self.is_from_below(base, limit)?, across, same))
    }

    /// The limit of `call`, whose argument has a `limit` on the cut, where the value is `same`.
    fn on_cut(
        &mut self,
        function: Function,
        call: &Expr,
        limit: &Expr,
        same: &Expr,
    ) -> Step<Limit> {
        use Function as F;
        let (argument, value) = (call.children()[0], same.clone());
        let [re, im] = [F::Re, F::Im].map(|part| self.beside.sign(part, argument));
        let mut is = |relation, to| (self.holds)(&compare(limit.clone(), relation, to));
        // `acot` and `acoth` have a value of their own at 0.
        if matches!(function, F::Acot | F::Acoth) && is(Relation::Equal, 0)? {
            let part = if function == F::Acot { F::Re } else { F::Im };
            let crossed = self.beside.sign(part, call).map(Ordering::is_lt);
            return Ok(either(crossed, -value.clone(), value));
        }
        // Off the axes, the limit of `sign` depends on the direction.
        let on_axis = [re, im].contains(&Some(Ordering::Equal));
        if function == F::Sign && !on_axis && self.beside.is_apart_from_zero(argument) {
            let from_zero = (self.holds)(&compare(call.clone(), Relation::Equal, 0))?;
            return Ok(if from_zero {
                Limit::Away
            } else {
                Limit::Unknown
            });
        }
        let (Some(re), Some(im)) = (re, im) else {
            return Ok(Limit::Unknown);
        };
        let (re, im) = (re as i32, im as i32);
        // Each inverse function adheres counter-clockwise about the end of its cut.
        let (crossed, across) = match function {
            F::Sign => return Ok(Limit::Of(complex(re, im))),
            F::Csgn => return Ok(Limit::Of(Expr::number(if re == 0 { im } else { re }))),
            F::Atan2 => (re < 0, value - turns(2)),
            F::Asin => (re == im, turns(re) - value),
            F::Acsc => (re == -im, turns(re) - value),
            F::Acos => (re == im, turns(1 - re) - value),
            F::Asec => (re == -im, turns(1 - re) - value),
            F::Atanh => (re == im, value + turns(re) * Expr::I),
            F::Acoth => (re == -im, value + turns(re) * Expr::I),
            F::Atan => (re == -im, value - turns(im)),
            F::Acot => (re == im, value + turns(im)),
            F::Asinh => (re == -im, turns(im) * Expr::I - value),
            F::Acsch => (re == im, turns(-im) * Expr::I - value),
            F::Acosh if is(Relation::Less, -1)? => (im < 0, value - turns(2) * Expr::I),
            F::Acosh => (im < 0, -value),
            F::Asech if re < 0 && is(Relation::Greater, -1)? => {
                (im > 0, value - turns(2) * Expr::I)
            }
            F::Asech => (im > 0, -value),
            _ => return Ok(Limit::Unknown),
        };
        Ok(either(Some(crossed), across, same.clone()))
    }

    /// The limit of `root`, where roots of the polynomial of `same` meet or go to infinity.
    fn indexed_root(&mut self, root: &Expr, same: &Expr) -> Step<Limit> {
        let Some(Destination { index, count }) = Destination::of(root, self.beside) else {
            return Ok(Limit::Unknown);
        };
        let mut exists = |k| {
            let root = numbered(same, k);
            (self.holds)(&Condition::Compare(root.clone(), Relation::Equal, root))
        };
        // The count shows whether the balls told the roots apart.
        if count == 0 || !exists(count)? || exists(count + 1)? {
            return Ok(Limit::Unknown);
        }
        Ok(index.map_or(Limit::Away, |k| Limit::Of(numbered(same, k))))
    }
}
