//! What a hover says of a claim, and of a call in it.

use super::{Page, State, Status, cuts, wording};
use crate::model::{Condition, Cuts, Expr, Failure, LocatedClaim, Verdict};
use crate::syntax::Span;

/// What a hover is about.
pub struct Target<'a> {
    pub call: Option<&'a (Span, Expr)>,
    pub claim: bool,
}

/// A function's name or a `^` means that call alone. Anywhere else means the claim, along with
/// the innermost call around the place that has a cut.
pub fn target<'a>(text: &str, claim: &'a LocatedClaim, offset: usize) -> Target<'a> {
    let around = || {
        claim
            .calls
            .iter()
            .filter(|(span, _)| span.range().contains(&offset))
    };
    let on_head = |(span, call): &&(Span, Expr)| match call {
        Expr::Power(..) => text[offset..].starts_with(['^', '*']) && cuts::has_cut(call),
        _ => text[span.start..offset]
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_'),
    };
    // The calls of a `let` share the span of its name, and the last of them is the outermost.
    let innermost = around().next().map(|(span, _)| *span);
    let head = around()
        .rfind(|(span, _)| Some(*span) == innermost)
        .filter(on_head);
    Target {
        call: head.or_else(|| around().find(|(_, call)| cuts::has_cut(call))),
        claim: head.is_none(),
    }
}

/// The verdict, with every region in full.
pub fn claim(page: &mut Page, status: &Status) {
    page.paragraph();
    if let Some(name) = &status.claim.name {
        page.formula(name).words(" ");
    }
    let steps = status.steps();
    if steps.is_empty() || status.verdict() == Some(&Verdict::Holds) {
        return verdict(page, status);
    }
    page.words("has ")
        .words(&wording::plural(steps.len(), "step"))
        .words(".");
    for (number, step) in (1..).zip(&steps) {
        page.paragraph().words(&format!("Step {number} "));
        verdict(page, step);
    }
}

fn verdict(page: &mut Page, status: &Status) {
    match status.verdict() {
        None => drop(page.words("is being checked")),
        Some(Verdict::Unknown { reason }) => drop(page.strong("unknown").words(": ").words(reason)),
        Some(Verdict::Fails(found)) => failure(page, status, found),
        Some(Verdict::Holds) => {
            let claim = &status.claim.claim;
            page.strong("holds").words(" ");
            let defined = match () {
                () if claim.rewrite => "the left side is defined",
                () if status.claim.steps.is_empty() => "both sides are defined",
                () => "both sides of a step are defined",
            };
            match (claim.is_inference(), claim.condition == Condition::TRUE) {
                (true, _) => page.words(wording::everywhere(claim, true)),
                (false, true) => page.words("wherever ").words(defined),
                (false, false) => page
                    .words("wherever the condition is true and ")
                    .words(defined),
            };
            if status.claim.refute {
                page.words(", but is marked ").formula("refute");
            }
        }
    }
    let notes = status.notes().into_iter().chain(status.jumps());
    for note in notes.chain(status.vacuity().map(String::from)) {
        page.paragraph().words(&capitalised(&note)).words(".");
    }
    for (side, region) in status.lone_sides() {
        page.paragraph()
            .words(&capitalised(side.alone(status.claim)));
        place(page, status, region, true);
        page.words(".");
    }
}

fn failure(page: &mut Page, status: &Status, failure: &Failure) {
    page.strong("fails");
    if status.state() == State::Refuted {
        page.words(", as ").formula("refute").words(" says");
        page.words(if failure.witness.is_empty() { "" } else { "," });
    }
    match &failure.fails_where {
        _ if failure.witness.is_empty() => {}
        Some(region) => place(page, status, region, failure.exact),
        None if let Some(about) = &failure.about => {
            page.words(" about where ").formula(about.in_decimals());
            page.words(", for example at ")
                .formula(wording::point(&failure.witness));
        }
        None => drop(page.words(" at ").formula(wording::point(&failure.witness))),
    }
    for region in &failure.regions {
        page.item();
        if failure.regions.len() > 1 {
            page.words("where ").formula(&region.condition).words(": ");
        }
        let claim = &status.claim.claim;
        match &region.difference {
            _ if claim.is_inference() => {
                page.words(&format!("it {} solutions", wording::solutions(region)))
            }
            None if !claim.is_equation() => page.words("the comparison is false"),
            Some(difference) => page.words("left - right = ").formula(difference),
            None => page.words("the right side is undefined"),
        };
        if !region.witness.is_empty() {
            page.words(", for example at ")
                .formula(wording::point(&region.witness));
        }
    }
}

fn place(page: &mut Page, status: &Status, region: &Condition, exact: bool) {
    if *region == Condition::TRUE {
        page.words(" ")
            .words(wording::everywhere(&status.claim.claim, exact));
    } else {
        page.words(" where ").formula(region);
    }
}

fn capitalised(sentence: &str) -> String {
    let (first, rest) = sentence.split_at(sentence.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

/// The definition of a call or power, and its true cut if that is known or else the table's.
pub fn call(page: &mut Page, call: &Expr, found: Option<&Cuts>) {
    page.paragraph();
    match call {
        Expr::Call(function, arguments) => {
            let info = function.info();
            let parameters =
                info.parameters[..arguments.len().min(info.parameters.len())].join(", ");
            page.formula(format!("{}({parameters})", info.name));
            page.words(" is ").formula(info.definition)
        }
        _ => page.formula("z^w").words(" is ").formula("exp(w*log(z))"),
    };
    match (found, cuts::from_table(call)) {
        (Some(found), _) => cuts::describe(page, call, found),
        (None, Some(cut)) => {
            page.paragraph()
                .strong("Branch cut")
                .words(" of ")
                .formula(call);
            page.words(": ").formula(cut);
        }
        (None, None) => {}
    }
}
