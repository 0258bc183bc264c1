//! Laws of floors that hold just where a product is an integer.

use rug::Rational;

use super::{in_one_region, is_confirmed, restated};
use crate::algebra::{Poly, Var};
use crate::model::{
    Claim, Condition, Expr, Failure, Function, Kind, Relation, Scope, Variable, Witness,
};
use crate::verify::prove::{Symbol, Val};
use crate::verify::search::form::Form;
use crate::verify::search::plan::Plan;
use crate::verify::search::points::{Effort, multiple};
use crate::verify::search::subjects::with_floors;

/// Writes polynomials in real variables and floors with a free variable for each product.
struct Linear<'a> {
    form: &'a Form,
    scope: &'a Scope,
    products: Vec<Vec<(Var, u32)>>,
}

impl Linear<'_> {
    /// Whether a symbol is an integer, if it is a real variable or a floor.
    fn is_whole(&self, var: Var) -> Option<bool> {
        match self.form.formal.symbol_of(var)? {
            Symbol::Variable(name) => self
                .scope
                .variables
                .iter()
                .find(|own| own.name == *name && own.kind != Kind::Complex)
                .map(|own| own.kind == Kind::Integer),
            Symbol::Call(Function::Floor, of) => of[0]
                .variables()
                .all(|own| self.is_whole(own).is_some())
                .then_some(true),
            _ => None,
        }
    }

    fn write(&mut self, value: &Val) -> Option<Expr> {
        let (divisor, mut sum) = (value.den.as_constant()?, Expr::number(0));
        for (number, powers) in value.num.terms() {
            powers
                .iter()
                .try_for_each(|power| self.is_whole(power.0).map(drop))?;
            let term = match powers[..] {
                [] => Expr::number(1),
                [(var, 1)] if let Some(Symbol::Call(_, of)) = self.form.formal.symbol_of(var) => {
                    Expr::call(Function::Floor, self.write(&of[0])?)
                }
                _ => {
                    let known = self.products.iter().position(|own| *own == powers);
                    self.products.extend(known.is_none().then_some(powers));
                    Expr::variable(&format!("p{}", known.unwrap_or(self.products.len() - 1)))
                }
            };
            sum = sum + multiple(&(number, &divisor).into(), term);
        }
        Some(sum)
    }

    fn scope(&self) -> Scope {
        let kind = |powers: &[(Var, u32)]| {
            if powers
                .iter()
                .all(|power| self.is_whole(power.0) == Some(true))
            {
                Kind::Integer
            } else {
                Kind::Real
            }
        };
        let variables = self
            .products
            .iter()
            .enumerate()
            .map(|(k, powers)| Variable {
                name: format!("p{k}").into(),
                kind: kind(powers),
            });
        Scope {
            variables: variables.collect(),
            real_values: true,
        }
    }
}

fn is_no_integer(term: Expr) -> Condition {
    Condition::Compare(
        term.clone(),
        Relation::NotEqual,
        Expr::call(Function::Floor, term),
    )
}

/// The sides can only be equal where the terms of their difference that are not whole add up to an
/// integer. That this is all is proved with a free variable for each product, which is far quicker.
pub fn off_integers(claim: &Claim, witness: &Witness) -> Option<Failure> {
    let has_floor = |side: &Expr| {
        side.any(&|part| matches!(part, Expr::Call(Function::Floor | Function::Mod, _)))
    };
    let verbatim = restated(claim).filter(|difference| !claim.rewrite && has_floor(difference))?;
    let form = Form::of(&with_floors(&verbatim), claim.scope.real_values)?;
    let mut linear = Linear {
        form: &form,
        scope: &claim.scope,
        products: Vec::new(),
    };
    let (whole, rest): (Vec<_>, Vec<_>) = form.value.num.terms().into_iter().partition(|term| {
        term.1
            .iter()
            .all(|power| linear.is_whole(power.0) == Some(true))
    });
    let [whole, rest] = [whole, rest].map(Poly::from_terms);
    (!whole.is_zero() && rest.total_degree() > 1).then_some(())?;
    let (share, product) = (
        Rational::from((rest.content(), whole.content())).abs(),
        rest.primitive(),
    );
    let (difference, region) = (
        linear.write(&form.value)?,
        is_no_integer(multiple(&share, linear.write(&product.clone().into())?)),
    );
    let mut prove = |claim: &Claim| {
        Some(Plan::new(claim))
            .filter(|plan| plan.refute(Effort::Quick).is_none())?
            .prove(false)
    };
    is_confirmed(
        &Claim::equation(linear.scope(), difference, Expr::number(0)),
        [&region; 2],
        &mut prove,
    )
    .then_some(())?;
    Some(in_one_region(
        is_no_integer(multiple(&share, form.sum(&product))),
        Some(verbatim),
        witness.clone(),
        true,
    ))
}
