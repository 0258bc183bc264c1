//! Values that a condition has put between two marks that move with an integer, as
//! `(2*n - 1)*pi < im(z) <= (2*n + 1)*pi` does. A floor of such a value is that integer, nearly.

use std::cmp::Ordering;

use super::{Generators, Tactics, push_new};
use crate::verify::meaning::{Arithmetic, Step};
use crate::verify::prove::{Inquiry, Tower, Val};

pub(super) fn is_mark(tower: &Tower, value: &Val) -> bool {
    value.variables().any(|var| tower.is_integer(var))
        && !value.variables().any(|var| tower.is_floor(var))
}

impl Tactics {
    /// Values that lie in `[0, 1]` on the cell, by the factors of the signs asked so far.
    pub(super) fn strips(&self, run: &mut Inquiry) -> Step<Vec<Val>> {
        let (tower, questions, mut marks) =
            (run.tower(), self.known.borrow().marks.clone(), Vec::new());
        // An absolute value is compared by its square, which has a factor for each mark.
        let basis = run.basis();
        for factor in questions
            .iter()
            .flat_map(|question| basis.irreducibles(&question.num))
            .map(Val::from)
        {
            if !tower.is_constant(&factor)
                && let Some(form) = run.real_form(&factor)?
            {
                push_new(&mut marks, form);
            }
        }
        let (mut nonnegative, mut strips) = (Vec::new(), Vec::new());
        for value in marks {
            match run.sign(&value)? {
                Ordering::Less => nonnegative.push(tower.neg(&value)),
                Ordering::Equal => strips.extend([tower.div(&value, &tower.pi()), value]),
                Ordering::Greater => nonnegative.push(value),
            }
        }
        for (k, above) in nonnegative.iter().enumerate() {
            for below in &nonnegative[..k] {
                let basis = [below.clone(), tower.rational(1), tower.pi()];
                // `above` and a positive multiple of `below` add up to a positive constant.
                if let Some(shares) = self.express(tower, above, &basis)
                    && shares[0] < 0
                    && (shares[1] > 0 && shares[2] == 0 || shares[1] == 0 && shares[2] > 0)
                {
                    strips
                        .push(tower.div(above, &tower.sum(shares.into_iter().zip(basis).skip(1))));
                }
            }
        }
        Ok(strips)
    }
}
