//! An expression as a rational function of symbols, with the way back to expressions.

use rug::{Integer, Rational};

use super::subjects::has_variable;
use crate::algebra::{Poly, Var};
use crate::model::{Expr, Function};
use crate::polynomial::write::{Writer, scaled};
use crate::verify::prove::{Formal, Generator, I, Symbol, Val};

pub struct Form {
    pub formal: Formal,
    pub value: Val,
}

impl Form {
    pub fn of(expr: &Expr, real_values: bool) -> Option<Self> {
        let (formal, value) = Formal::of(expr, real_values, false)?;
        Some(Self { formal, value })
    }

    /// What a symbol stands for.
    pub fn name(&self, var: Var) -> Expr {
        match (
            self.formal.symbol_of(var),
            self.formal.tower().generator(var),
        ) {
            (Some(Symbol::Variable(name)), _) => Expr::Variable(name.clone()),
            (Some(Symbol::Call(Function::Exp, of)), _) if of[0].is_one() => Expr::E,
            (Some(Symbol::Call(function, of)), _) => {
                Expr::Call(*function, of.iter().map(|own| self.quotient(own)).collect())
            }
            (Some(Symbol::Power(base, exponent)), _) => {
                self.quotient(base).pow(self.quotient(exponent))
            }
            (Some(Symbol::Other(expr)), _) => expr.clone(),
            (None, Generator::Root(base, 2)) => {
                self.sum(&base.den) * Expr::call(Function::Sqrt, self.quotient(base))
            }
            (None, Generator::Root(base, order)) => {
                self.sum(&base.den) * self.quotient(base).pow(Expr::number((1, *order)))
            }
            _ if var == I => Expr::I,
            _ => Expr::Pi,
        }
    }

    pub fn sum(&self, poly: &Poly) -> Expr {
        Writer {
            name: &|var| self.name(var),
        }
        .expanded(poly, &Integer::from(1))
    }

    fn quotient(&self, value: &Val) -> Expr {
        match value.den.as_constant() {
            Some(divisor) => Writer {
                name: &|var| self.name(var),
            }
            .expanded(&value.num, &divisor),
            None => self.sum(&value.num) / self.sum(&value.den),
        }
    }

    /// A number, and irreducibles with their powers.
    pub fn factors(&self) -> (Rational, Vec<(Poly, i32)>) {
        let (tower, mut num, mut roots) =
            (self.formal.tower(), self.value.num.clone(), Poly::one());
        // A radicand is a power of its root, which the factors of polynomials do not show.
        for var in self.value.num.variables().filter(|&var| self.varies(var)) {
            if let (Generator::Root(_, order), Some(relation)) =
                (tower.generator(var), tower.relation(var))
            {
                let (root, radicand) = (Poly::variable(var), -&relation.coefficient(var, 0));
                while let Some(share) = num
                    .coefficient(var, 0)
                    .divide(&radicand)
                    .filter(|_| num.uses(var) || !roots.is_one())
                {
                    num = &(&num - &num.coefficient(var, 0)).quotient(&root)
                        + &(&share * &root.pow(order - 1));
                    roots = &roots * &root;
                }
            }
        }
        factors(&Val {
            num: &num * &roots,
            den: self.value.den.clone(),
        })
    }

    /// The whole value, in factors, and with `1/sqrt(a)` for `sqrt(a)/a`.
    pub fn expr(&self) -> Expr {
        let Val { mut num, mut den } = self.value.clone();
        for (var, root) in self
            .value
            .num
            .monomial_content()
            .variables()
            .map(|var| (var, Poly::variable(var)))
        {
            if let Generator::Root(base, 2) = self.formal.tower().generator(var)
                && let Some(rest) = den.divide(&(&base.num * &base.den))
            {
                (num, den) = (num.quotient(&root), &rest * &root);
            }
        }
        let is_whole = den.is_constant();
        let (number, factors) = factors(&Val { num, den });
        let side = |sign: i32| {
            factors
                .iter()
                .filter(move |own| own.1.signum() == sign)
                .map(|(factor, power)| (self.sum(factor), power.unsigned_abs()))
        };
        match is_whole {
            true => scaled(&number, side(1)),
            false => {
                scaled(&number.numer().into(), side(1)) / scaled(&number.denom().into(), side(-1))
            }
        }
    }

    pub fn varies(&self, var: Var) -> bool {
        has_variable(&self.name(var))
    }

    /// Whether `poly` is more than an algebraic function of the variables.
    pub fn is_transcendental(&self, poly: &Poly) -> bool {
        let tower = self.formal.tower();
        let is_call = |&var: &Var| {
            !matches!(self.formal.symbol_of(var), None | Some(Symbol::Variable(_)))
                && self.varies(var)
        };
        poly.variables()
            .any(|var| is_call(&var) || tower.sources(var).iter().any(is_call))
    }
}

fn factors(value: &Val) -> (Rational, Vec<(Poly, i32)>) {
    let [top, bottom] = [&value.num, &value.den].map(Poly::factor);
    let signed = |factors: Vec<(Poly, u32)>, sign| {
        factors
            .into_iter()
            .map(move |(factor, power)| (factor, sign * power as i32))
    };
    (
        (top.number, bottom.number).into(),
        signed(top.factors, 1)
            .chain(signed(bottom.factors, -1))
            .collect(),
    )
}
