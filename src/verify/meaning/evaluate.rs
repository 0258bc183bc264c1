//! The value of an expression and the truth of a condition.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::{Field, Step, Stop, defined, undecided};
use crate::model::{Condition, Expr, Function, Relation, Witness};

pub struct Evaluator<'a, F: Field> {
    pub field: &'a mut F,
    /// Under `values real`, whatever has no real value is undefined.
    pub real_values: bool,
    pub variables: Vec<(Arc<str>, F::Value)>,
    pub known: Option<Known<F::Value>>,
}

/// The values of calls and powers so far, for one choice of `variables` and `real_values`.
pub type Known<V> = Rc<RefCell<FxHashMap<Expr, V>>>;

/// The values of the sides of a claim.
pub enum Sides<V> {
    Neither,
    OnlyLeft,
    OnlyRight,
    Both(V),
}

/// Ends the evaluation unless `condition` is true.
pub(super) fn require(condition: bool) -> Step<()> {
    condition.then_some(()).ok_or(Stop::Undefined)
}

impl<'a, F: Field> Evaluator<'a, F> {
    /// Evaluates at a point, whose coordinates are read in the same way as the formulas.
    pub fn at(field: &'a mut F, real_values: bool, point: &Witness) -> Step<Self> {
        let variables = Vec::new();
        let mut this = Self {
            field,
            real_values,
            variables,
            known: None,
        };
        let values = point
            .iter()
            .map(|(name, x)| Ok((name.clone(), this.value(x)?)));
        this.variables = values.collect::<Step<_>>()?;
        Ok(this)
    }

    pub fn sides(&mut self, lhs: &Expr, rhs: &Expr) -> Step<Sides<[F::Value; 2]>> {
        Ok(
            match (defined(self.value(lhs))?, defined(self.value(rhs))?) {
                (Some(lhs), Some(rhs)) => Sides::Both([lhs, rhs]),
                (Some(_), None) => Sides::OnlyLeft,
                (None, Some(_)) => Sides::OnlyRight,
                (None, None) => Sides::Neither,
            },
        )
    }

    pub fn value(&mut self, expr: &Expr) -> Step<F::Value> {
        let value = match expr {
            Expr::Number(value) => return Ok(self.field.rational(value)),
            Expr::I => return require(!self.real_values).map(|()| self.field.i()),
            Expr::Pi => return Ok(self.field.pi()),
            Expr::Variable(name) => match self.variables.iter().find(|own| own.0 == *name) {
                Some((_, value)) => return Ok(value.clone()),
                None => return undecided("a variable has no value"),
            },
            Expr::E => self.field.exp(&self.field.rational(1))?,
            Expr::Neg(a) => self.value(a).map(|a| self.field.neg(&a))?,
            Expr::Sum(terms) => self.fold(terms, F::add)?,
            Expr::Product(factors) => self.fold(factors, F::mul)?,
            Expr::Quotient(a, b) => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                self.divide(&a, &b)?
            }
            Expr::Power(base, exponent) if **base == Expr::E => {
                let exponent = self.value(exponent)?;
                self.field.exp(&exponent)?
            }
            Expr::Power(base, exponent) => self.once(expr, |this| {
                let base = this.value(base)?;
                match exponent.rational_value() {
                    Some(exponent) => this.rational_power(&base, &exponent),
                    None => this.value(exponent).and_then(|w| this.power(&base, &w)),
                }
            })?,
            Expr::Call(function, arguments) => {
                self.once(expr, |this| this.call(*function, arguments))?
            }
            Expr::Test(condition) => self
                .truth(condition)
                .map(|truth| self.field.rational(i32::from(truth)))?,
            Expr::RootOf {
                polynomial,
                bound,
                index,
            } => self.once(expr, |this| this.root_of(polynomial, bound, *index))?,
        };
        self.field.observe(expr, &value);
        Ok(value)
    }

    fn once(
        &mut self,
        expr: &Expr,
        compute: impl FnOnce(&mut Self) -> Step<F::Value>,
    ) -> Step<F::Value> {
        let Some(known) = self.known.clone() else {
            return compute(self);
        };
        let value = known.borrow().get(expr).cloned();
        value.map_or_else(
            || {
                compute(self)
                    .inspect(|value| drop(known.borrow_mut().insert(expr.clone(), value.clone())))
            },
            Ok,
        )
    }

    /// Combines halves, so that a long sum costs little more than its terms.
    fn fold(
        &mut self,
        items: &[Expr],
        combine: fn(&F, &F::Value, &F::Value) -> F::Value,
    ) -> Step<F::Value> {
        if let [item] = items {
            return self.value(item);
        }
        let (left, right) = items.split_at(items.len() / 2);
        let (left, right) = (self.fold(left, combine)?, self.fold(right, combine)?);
        Ok(combine(self.field, &left, &right))
    }

    pub(super) fn divide(&mut self, a: &F::Value, b: &F::Value) -> Step<F::Value> {
        require(!self.field.is_zero(b)?)?;
        Ok(self.field.div(a, b))
    }

    /// The real part, if that is all there is.
    pub fn real(&mut self, a: &F::Value) -> Step<Option<F::Value>> {
        let im = self.field.im(a)?;
        self.field
            .is_zero(&im)?
            .then(|| self.field.re(a))
            .transpose()
    }

    fn root_of(&mut self, polynomial: &Expr, bound: &str, index: u32) -> Step<F::Value> {
        let mut coefficients = self.coefficients(polynomial, bound)?;
        while let Some(lead) = coefficients.last()
            && self.field.is_zero(lead)?
        {
            coefficients.pop();
        }
        require(coefficients.len() > index as usize)?;
        let real = coefficients.iter().map(|c| self.real(c));
        match real.collect::<Step<Option<Vec<_>>>>()? {
            Some(real) => self.field.root_of(&real, index),
            None => undecided("`rootof` has a coefficient that is not real"),
        }
    }

    /// The coefficients of a polynomial in `bound`, lowest first. Every part must be defined.
    fn coefficients(&mut self, expr: &Expr, bound: &str) -> Step<Vec<F::Value>> {
        if !expr.mentions(bound) {
            return Ok(vec![self.value(expr)?]);
        }
        let parts = expr.children().into_iter();
        let mut parts =
            (parts.map(|part| self.coefficients(part, bound))).collect::<Step<Vec<_>>>()?;
        let [zero, one] = [0, 1].map(|k| self.field.rational(k));
        match expr {
            Expr::Variable(_) => return Ok(vec![zero, one]),
            Expr::Sum(_) => {
                let length = parts.iter().map(Vec::len).max().unwrap_or(0);
                let terms = |k| parts.iter().filter_map(move |part| part.get(k));
                let sum = |k| terms(k).fold(zero.clone(), |sum, c| self.field.add(&sum, c));
                return Ok((0..length).map(sum).collect());
            }
            Expr::Product(_) => {}
            Expr::Neg(_) => parts.push(vec![self.field.neg(&one)]),
            Expr::Quotient(_, b) if !b.mentions(bound) => {
                parts[1] = vec![self.divide(&one, &parts[1][0])?];
            }
            Expr::Power(_, exponent) => {
                let whole = exponent.rational_value().filter(Rational::is_integer);
                match whole.and_then(|k| k.numer().to_u16()) {
                    Some(count) => parts = vec![parts[0].clone(); count.into()],
                    None => return undecided("`rootof` needs a polynomial"),
                }
            }
            _ => return undecided("`rootof` needs a polynomial"),
        }
        Ok(parts.iter().fold(vec![one], |product, factor| {
            let mut next = vec![zero.clone(); product.len() + factor.len() - 1];
            for (j, a) in product.iter().enumerate() {
                for (k, b) in factor.iter().enumerate() {
                    next[j + k] = self.field.add(&next[j + k], &self.field.mul(a, b));
                }
            }
            next
        }))
    }

    pub fn truth(&mut self, condition: &Condition) -> Step<bool> {
        match condition {
            Condition::Constant(value) => Ok(*value),
            Condition::Not(inner) => Ok(!self.truth(inner)?),
            Condition::And(parts) => self.any_is(false, parts).map(|found| !found),
            Condition::Or(parts) => self.any_is(true, parts),
            Condition::Compare(left, relation, right) => {
                Ok(defined(self.compare(left, *relation, right))? == Some(true))
            }
            Condition::In(value, low, high) => {
                self.truth(&Condition::interval(value, low.as_ref(), high.as_ref()))
            }
        }
    }

    /// Whether some part has the truth value `wanted`. One that has outweighs any left open.
    fn any_is(&mut self, wanted: bool, parts: &[Condition]) -> Step<bool> {
        let mut answer = Ok(false);
        for part in parts {
            match self.truth(part) {
                Ok(truth) if truth == wanted => return Ok(true),
                Ok(_) => {}
                Err(open @ Stop::Undecided(_)) => answer = Err(open),
                Err(stop) => return Err(stop),
            }
        }
        answer
    }

    fn compare(&mut self, left: &Expr, relation: Relation, right: &Expr) -> Step<bool> {
        // A value is equal to itself however roughly it is known.
        if left == right {
            let value = self.value(left)?;
            return Ok(relation.accepts(Ordering::Equal)
                && (!relation.is_ordering() || self.real(&value)?.is_some()));
        }
        let (left, right) = self.operands(left, right)?;
        if relation.is_ordering() {
            return Ok((self.order(&left, &right)?).is_some_and(|o| relation.accepts(o)));
        }
        Ok(self.field.is_zero(&self.field.sub(&left, &right))? == (relation == Relation::Equal))
    }

    /// Two values that compare as the operands do. Absolute values are squared, which spares a root.
    pub fn operands(&mut self, left: &Expr, right: &Expr) -> Step<(F::Value, F::Value)> {
        let is_abs = |expr: &Expr| matches!(expr, Expr::Call(Function::Abs, _));
        let is_size = |expr: &Expr| {
            is_abs(expr) || *expr == Expr::Pi || expr.rational_value().is_some_and(|k| k >= 0)
        };
        if !((is_abs(left) || is_abs(right)) && is_size(left) && is_size(right)) {
            return Ok((self.value(left)?, self.value(right)?));
        }
        let mut square = |expr: &Expr| {
            let inner = is_abs(expr).then(|| expr.children()[0]);
            self.value(inner.unwrap_or(expr))
                .and_then(|z| self.norm(&z))
        };
        Ok((square(left)?, square(right)?))
    }

    /// How two values compare, if both are real.
    pub fn order(&mut self, left: &F::Value, right: &F::Value) -> Step<Option<Ordering>> {
        let Some(left) = self.real(left)? else {
            return Ok(None);
        };
        let right = self.real(right)?;
        (right.map(|right| self.field.sign(&self.field.sub(&left, &right)))).transpose()
    }
}
