//! Fixes, as edits of the text.

use std::sync::Arc;

use super::{State, Status};
use crate::engine::{Job, Progress};
use crate::model::{Condition, Correction, LocatedClaim};
use crate::syntax::{Edit, Suggestion};

/// The most characters of a formula that a title quotes.
const LONGEST_TITLE: usize = 80;

/// The job that finds corrections, for a claim that needs them and whose verdict is complete.
pub fn job(status: &Status, all: bool) -> Option<Job> {
    let failure = status
        .failure()
        .filter(|_| status.state() == State::Fails)?;
    (status.progress.is_settled() || status.progress.done).then(|| Job::Correct {
        claim: Arc::new(status.claim.assertion()),
        failure: Box::new(failure.clone()),
        all,
    })
}

/// The best fix of a search if it only narrows the claim, so that it can be applied unseen.
pub fn condition(text: &str, claim: &LocatedClaim, search: &Progress) -> Option<Suggestion> {
    let best = search.corrections().first()?;
    let narrows = best.condition().is_some() || matches!(best, Correction::DeclareReal(_));
    narrows.then(|| correct(text, claim, best))?
}

/// The fix that applies `correction`, unless it would remove a comment.
pub fn correct(text: &str, claim: &LocatedClaim, correction: &Correction) -> Option<Suggestion> {
    let joiner = if claim.spans.condition.is_some() {
        "and"
    } else {
        "where"
    };
    let joined = |condition: &Condition| match condition {
        Condition::Or(_) if joiner == "and" => format!("and ({})", short(condition)),
        _ => format!("{joiner} {}", short(condition)),
    };
    let title = match correction {
        Correction::Weakest(condition) => format!("Add `{}`", joined(condition)),
        Correction::Simpler(condition) => format!("Add the simpler `{}`", joined(condition)),
        Correction::Rounded(condition) => format!("Add `{}`", joined(&condition.in_decimals())),
        Correction::DeclareReal(names) => format!("Declare `real {}`", short(names.join(", "))),
        Correction::AddToRight(term) => format!("Add `{}` to the right side", short(term)),
        Correction::MultiplyRight(factor) => {
            format!("Multiply the right side by `{}`", short(factor))
        }
        Correction::ReplaceRight(side) => format!("Replace the right side by `{}`", short(side)),
    };
    let edits = claim.correct(text, correction);
    let removes_comment = |edit: &Edit| text[edit.span.range()].contains('#');
    (!edits.iter().any(removes_comment)).then_some(Suggestion { title, edits })
}

/// The fix that records the verdict of a claim that does not pass.
pub fn toggle_refute(claim: &LocatedClaim) -> Suggestion {
    let title = if claim.refute {
        "Remove `refute`"
    } else {
        "Mark as `refute`"
    };
    Suggestion {
        title: title.into(),
        edits: vec![claim.toggle_refute()],
    }
}

fn short(formula: impl ToString) -> String {
    let text = formula.to_string();
    match text.char_indices().nth(LONGEST_TITLE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}
