//! The variables of a scope as variables of polynomials.

use std::sync::Arc;

use crate::algebra::{MAX_VARIABLES, Poly, Var};
use crate::model::{Expr, Function, Kind, Scope};

/// The imaginary unit. A reduced polynomial has degree at most 1 in it.
pub const I: Var = 0;

/// The numbering breaks ties between polynomials, and so decides which of two equal bounds is
/// printed.
const FIRST: Var = 2;

/// `poly` with -1 for the square of `i`.
pub fn reduced(poly: Poly) -> Poly {
    if poly.degree(I) < 2 {
        return poly;
    }
    let relation = &Poly::variable(I).pow(2) + &Poly::constant(1);
    poly.pseudo_divide(&relation, I).1
}

/// A complex variable takes four numbers: its own, and those of its conjugate, its real part and
/// its imaginary part. Common factors such as `z - 1` show only before the parts are put in.
pub struct Coordinates(Vec<(Arc<str>, Kind, Var)>);

impl Coordinates {
    pub fn new(scope: &Scope) -> Result<Self, String> {
        let (mut all, mut next) = (Vec::new(), FIRST);
        for variable in &scope.variables {
            all.push((variable.name.clone(), variable.kind, next));
            next += if variable.kind == Kind::Complex { 4 } else { 1 };
        }
        if next > MAX_VARIABLES {
            return Err("there are too many variables".into());
        }
        Ok(Self(all))
    }

    /// The real or complex variable of this name.
    pub fn find(&self, name: &str) -> Option<Var> {
        let found = self.0.iter().find(|(own, ..)| **own == *name);
        found.filter(|own| own.1 != Kind::Integer).map(|own| own.2)
    }

    /// The real coordinates, each with what it stands for.
    pub fn real(&self) -> Vec<(Var, Expr)> {
        let of = |(name, kind, var): &(Arc<str>, Kind, Var)| {
            let own = Expr::Variable(name.clone());
            match kind {
                Kind::Complex => vec![
                    (var + 2, Expr::call(Function::Re, own.clone())),
                    (var + 3, Expr::call(Function::Im, own)),
                ],
                _ => vec![(*var, own)],
            }
        };
        self.0.iter().flat_map(of).collect()
    }

    fn complex(&self) -> impl Iterator<Item = Var> {
        let complex = self.0.iter().filter(|own| own.1 == Kind::Complex);
        complex.map(|own| own.2)
    }

    pub fn conjugate(&self, poly: &Poly) -> Poly {
        let partner = |var| match self.complex().find(|&z| var == z || var == z + 1) {
            Some(z) => 2 * z + 1 - var,
            None => var,
        };
        Poly::from_terms(poly.terms().into_iter().map(|(number, powers)| {
            let imaginary = powers.iter().any(|&(var, k)| var == I && k % 2 == 1);
            let powers = powers.into_iter().map(|(var, k)| (partner(var), k));
            (if imaginary { -number } else { number }, powers.collect())
        }))
    }

    /// The real and imaginary part of `poly`, in the real coordinates.
    pub fn parts(&self, poly: &Poly) -> [Poly; 2] {
        let (mut poly, one) = (reduced(poly.clone()), Poly::constant(1));
        for z in self.complex() {
            let re = Poly::variable(z + 2);
            let im = &Poly::variable(z + 3) * &Poly::variable(I);
            poly = reduced(poly.substitute(z, &(&re + &im), &one));
            poly = reduced(poly.substitute(z + 1, &(&re - &im), &one));
        }
        [0, 1].map(|power| poly.coefficient(I, power))
    }
}
