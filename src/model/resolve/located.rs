//! A claim with its place in the file, and the edits that change it there.

use crate::model::Assertion;
use crate::model::{Claim, Condition, Correction, Expr};
use crate::syntax::{Edit, Span};

/// Where the parts of a claim stand. No span begins or ends with a comment or a space.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClaimSpans {
    /// From `refute` or the name to the end of the condition.
    pub statement: Span,
    /// The keyword.
    pub refute: Option<Span>,
    /// Without the colon.
    pub name: Option<Span>,
    pub lhs: Span,
    pub rhs: Span,
    /// Where the last step ends.
    pub end: usize,
    /// Without `where`.
    pub condition: Option<Span>,
    /// The right side is a sum outside any brackets, so a factor needs them.
    pub rhs_is_sum: bool,
    /// The condition is an `or` outside any brackets, so an `and` needs them.
    pub condition_is_or: bool,
}

/// A claim of a file, free of errors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocatedClaim {
    pub name: Option<String>,
    pub refute: bool,
    /// Of a derivation, the first step.
    pub claim: Claim,
    /// The steps of a derivation; otherwise empty.
    pub steps: Vec<LocatedClaim>,
    /// It is written `integral(f, x) = F`.
    pub is_integral: bool,
    /// Variables that look like functions, as `f` does in `f(x)`.
    pub lone_factors: Vec<Span>,
    pub spans: ClaimSpans,
    /// Every call and power in the claim, inner ones first, except inside `rootof`. One that
    /// comes from a `let` has the span of that name's use.
    pub calls: Vec<(Span, Expr)>,
}

/// Writes `suffix` after `span`, which is put in brackets first if need be.
fn extend(span: Span, bracket: bool, suffix: &str) -> Vec<Edit> {
    if bracket {
        let closed = format!("){suffix}");
        vec![
            Edit::insert(span.start, "("),
            Edit::insert(span.end, closed),
        ]
    } else {
        vec![Edit::insert(span.end, suffix)]
    }
}

impl LocatedClaim {
    pub fn assertion(&self) -> Assertion {
        let further = self.steps.iter().skip(1).map(|step| &step.claim);
        Assertion {
            steps: [&self.claim].into_iter().chain(further).cloned().collect(),
            is_integral: self.is_integral,
        }
    }

    /// The edits that apply `correction`. Only a new right side removes any text.
    pub fn correct(&self, text: &str, correction: &Correction) -> Vec<Edit> {
        let spans = &self.spans;
        // Printing the operation on a stand-in gives the signs and brackets that it needs.
        let stand_in = Expr::variable("_");
        match correction {
            Correction::Weakest(condition) | Correction::Simpler(condition) => {
                self.restrict(condition)
            }
            Correction::Rounded(condition) => self.restrict(&condition.in_decimals()),
            Correction::DeclareReal(names) => self.declare_real(text, &names.join(", ")),
            Correction::AddToRight(term) => {
                let sum = (stand_in + term.clone()).to_string();
                extend(spans.rhs, false, &sum[1..])
            }
            Correction::MultiplyRight(factor) => {
                let product = (stand_in * factor.clone()).to_string();
                extend(spans.rhs, spans.rhs_is_sum, &product[1..])
            }
            Correction::ReplaceRight(rhs) => vec![Edit::replace(spans.rhs, rhs.to_string())],
        }
    }

    /// The claims below keep their meaning, since the names are declared complex again for them.
    fn declare_real(&self, text: &str, names: &str) -> Vec<Edit> {
        let Span { start, end } = self.spans.statement;
        let end = text[end..]
            .find(['\r', '\n'])
            .map_or(text.len(), |length| end + length);
        let indent = &text[text[..start].trim_end_matches([' ', '\t']).len()..start];
        let newline = ["\r\n", "\r"]
            .into_iter()
            .find(|own| text.contains(own))
            .unwrap_or("\n");
        let restore = (!text[end..].trim().is_empty())
            .then(|| Edit::insert(end, format!("{newline}{indent}complex {names}")));
        [Edit::insert(
            start,
            format!("real {names}{newline}{indent}"),
        )]
        .into_iter()
        .chain(restore)
        .collect()
    }

    fn restrict(&self, condition: &Condition) -> Vec<Edit> {
        let Some(existing) = self.spans.condition else {
            return vec![Edit::insert(self.spans.end, format!(" where {condition}"))];
        };
        let suffix = match condition {
            Condition::Or(_) => format!(" and ({condition})"),
            _ => format!(" and {condition}"),
        };
        extend(existing, self.spans.condition_is_or, &suffix)
    }

    /// The edit that adds `refute`, or removes it if it is there.
    pub fn toggle_refute(&self) -> Edit {
        let next = self.spans.name.unwrap_or(self.spans.lhs).start;
        match self.spans.refute {
            None => Edit::insert(next, "refute "),
            // A longer gap may hold a comment.
            Some(keyword) if next > keyword.end + 1 => Edit::replace(keyword, ""),
            Some(keyword) => Edit::replace(Span::new(keyword.start, next), ""),
        }
    }
}
