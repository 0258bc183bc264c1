//! Short forms of the difference of the sides, gathered while a claim is decided.

use rustc_hash::FxHashSet;

use super::print::{Printer, shortest};
use crate::model::Expr;
use crate::verify::prove::Val;
use crate::verify::search::assess::Values;
use crate::verify::search::visit::Visit;

#[derive(Default)]
pub struct Differences {
    pub forms: Vec<Expr>,
    seen: FxHashSet<Val>,
}

impl Differences {
    pub fn note(&mut self, run: &Visit, values: &Values) {
        if self.seen.len() >= 24 || !self.seen.insert(values.difference.clone()) {
            return;
        }
        let (claim, printer) = (run.claim(), Printer::on(run));
        let multiples = [(&values.lhs, &claim.lhs), (&values.rhs, &claim.rhs)].into_iter();
        let multiples = multiples
            .filter_map(|(side, expr)| printer.as_multiple(&values.difference, side, expr));
        let form = shortest(
            [printer.show(&values.difference)]
                .into_iter()
                .chain(multiples),
        );
        // Restating the claim says nothing, so another form may be somewhat longer.
        let verbatim = claim.lhs.clone() - claim.rhs.clone();
        let form = if 2 * form.to_string().len() <= 3 * verbatim.to_string().len() {
            form
        } else {
            verbatim
        };
        if !self.forms.contains(&form) {
            self.forms.push(form);
        }
    }
}
