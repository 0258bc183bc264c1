//! A memory of factorisations, resultants and discriminants.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::algebra::{Factored, Poly, Var};

/// A discriminant has no second polynomial.
type Elimination = (Poly, Option<Poly>, Var);

/// The sum of the total degrees of all monomials.
pub(super) fn sotd<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> u32 {
    let terms = polys.into_iter().flat_map(Poly::terms);
    terms.flat_map(|term| term.1).map(|power| power.1).sum()
}

/// Nothing here depends on the variable order, so one basis serves several decompositions.
#[derive(Default)]
pub struct Basis {
    factors: RefCell<FxHashMap<Poly, Rc<Factored>>>,
    eliminations: RefCell<FxHashMap<Elimination, Rc<Factored>>>,
    remainders: RefCell<FxHashMap<Elimination, Option<Poly>>>,
}

impl Basis {
    pub fn factor(&self, poly: &Poly) -> Rc<Factored> {
        let mut known = self.factors.borrow_mut();
        if let Some(found) = known.get(poly) {
            return found.clone();
        }
        let mut found = poly.factor();
        for (factor, _) in &mut found.factors {
            // Sharing one copy of each irreducible makes later comparisons pointer checks.
            let entry = known.entry(factor.clone()).or_insert_with(|| {
                Rc::new(Factored {
                    number: 1.into(),
                    factors: vec![(factor.clone(), 1)],
                })
            });
            *factor = entry.factors[0].0.clone();
        }
        known.entry(poly.clone()).or_insert(found.into()).clone()
    }

    /// The distinct irreducible factors.
    pub fn irreducibles(&self, poly: &Poly) -> Vec<Poly> {
        bases(&self.factor(poly))
    }

    /// The irreducible factors of the resultant of two distinct irreducibles.
    pub fn resultant(&self, a: &Poly, b: &Poly, var: Var) -> Vec<Poly> {
        let key = (a.min(b).clone(), Some(a.max(b).clone()), var);
        self.eliminate(key, || a.resultant(b, var))
    }

    pub fn discriminant(&self, poly: &Poly, var: Var) -> Vec<Poly> {
        self.eliminate((poly.clone(), None, var), || poly.discriminant(var))
    }

    /// A positive multiple of `poly` modulo `equation`, if that is smaller by the sum of total
    /// degrees and the leading coefficient in `var` is a number, which cannot vanish.
    pub fn remainder(&self, poly: &Poly, equation: &Poly, var: Var) -> Option<Poly> {
        if poly.degree(var) < equation.degree(var) {
            return None;
        }
        let compute = || {
            let lead = equation.leading(var).as_constant()?;
            let (_, remainder, steps) = poly.pseudo_divide(equation, var);
            let remainder = if lead < 0 && steps % 2 == 1 {
                -&remainder
            } else {
                remainder
            };
            (sotd([&remainder]) < sotd([poly])).then_some(remainder)
        };
        let mut known = self.remainders.borrow_mut();
        known
            .entry((poly.clone(), Some(equation.clone()), var))
            .or_insert_with(compute)
            .clone()
    }

    fn eliminate(&self, key: Elimination, compute: impl FnOnce() -> Poly) -> Vec<Poly> {
        let mut known = self.eliminations.borrow_mut();
        bases(known.entry(key).or_insert_with(|| self.factor(&compute())))
    }
}

fn bases(factored: &Factored) -> Vec<Poly> {
    factored.factors.iter().map(|f| f.0.clone()).collect()
}
