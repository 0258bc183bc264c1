//! The phrases of a failure: where, by how much, and at which point.

use crate::model::{Claim, Condition, Expr, Failure, Region, Relation, Witness};

/// The longest region that a message gives whole.
const LONGEST_REGION: usize = 140;

/// The longest list of differences that a message gives.
pub const LONGEST_DIFFERENCES: usize = 80;

/// Such as `x = 1, y = -2`.
pub fn point(witness: &Witness) -> String {
    let values = witness.iter().map(|(name, x)| format!("{name} = {x}"));
    values.collect::<Vec<_>>().join(", ")
}

/// `text` with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

pub fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn is_long(region: &Condition) -> bool {
    region.to_string().len() > LONGEST_REGION
}

/// The phrase for a region that is all that the claim speaks of.
pub fn everywhere(claim: &Claim, exact: bool) -> &'static str {
    match (claim.condition == Condition::TRUE, exact) {
        (true, true) => "everywhere",
        (true, false) => "almost everywhere",
        (false, true) => "wherever the condition is true",
        (false, false) => "almost wherever the condition is true",
    }
}

/// Such as `where z < 0`. A long region is summarised by those of its parts that fit.
pub fn place(claim: &Claim, region: &Condition, exact: bool) -> String {
    if *region == Condition::TRUE {
        return everywhere(claim, exact).into();
    }
    let whole = region.to_string();
    if whole.len() <= LONGEST_REGION {
        return format!("where {whole}");
    }
    let parts = match region {
        Condition::And(parts) | Condition::Or(parts) => parts.as_slice(),
        _ => &[],
    };
    let mut room = LONGEST_REGION * 2 / 3;
    let fits = |part: &&Condition| {
        let rest = room.checked_sub(part.to_string().len() + " and ".len());
        rest.inspect(|&rest| room = rest).is_some()
    };
    let shown: Vec<Condition> = parts.iter().filter(fits).cloned().collect();
    match (region, parts.len() - shown.len()) {
        (Condition::Or(_), hidden) if shown.is_empty() => {
            format!("in a region of {hidden} parts, too long for this message")
        }
        _ if shown.is_empty() => "in a region too long for this message".into(),
        (Condition::Or(_), hidden) => {
            let more = plural(hidden, "more part");
            format!("where {}, and in {more}", Condition::any(shown))
        }
        _ => format!("in part of the region where {}", Condition::all(shown)),
    }
}

/// The terms of `expr` as text, each with whether it is subtracted.
fn signed_terms(expr: &Expr) -> Vec<(String, bool)> {
    match expr {
        Expr::Sum(terms) => terms.iter().flat_map(signed_terms).collect(),
        Expr::Neg(inner) => {
            let terms = signed_terms(inner).into_iter();
            terms.map(|(text, minus)| (text, !minus)).collect()
        }
        _ => {
            let text = expr.to_string();
            vec![(text.trim_start_matches('-').into(), text.starts_with('-'))]
        }
    }
}

fn are_opposite(a: &Expr, b: &Expr) -> bool {
    let (mut a, mut b) = (signed_terms(a), signed_terms(&Expr::Neg(b.clone().into())));
    a.sort();
    b.sort();
    a == b
}

/// The distinct differences, with opposite ones as `±d`.
fn amounts(differences: &[&Expr]) -> Vec<String> {
    let mut amounts = Vec::new();
    for (index, &difference) in differences.iter().enumerate() {
        let (earlier, later) = differences.split_at(index);
        let opposes = |other: &&&Expr| are_opposite(difference, other);
        if earlier.contains(&difference) || earlier.iter().any(|other| opposes(&other)) {
            continue;
        }
        amounts.push(match later.iter().find(opposes) {
            None => difference.to_string(),
            Some(&opposite) => {
                let negative = difference.to_string().starts_with('-');
                match if negative { opposite } else { difference } {
                    sum @ Expr::Sum(_) => format!("±({sum})"),
                    term => format!("±{term}"),
                }
            }
        });
    }
    amounts
}

/// Whether `difference` is just the sides, functions and all, with a minus between them.
fn restates(claim: &Claim, difference: &Expr) -> bool {
    let is_call = |part: &Expr| matches!(part, Expr::Call(..));
    difference.any(&is_call)
        && (claim.lhs.clone() - claim.rhs.clone()).to_string() == difference.to_string()
}

/// What goes wrong in the regions, if any are known.
fn effect(claim: &Claim, failure: &Failure) -> Option<String> {
    if !claim.is_equation() {
        return None;
    }
    let regions = failure.regions.iter();
    let differences: Vec<&Expr> = regions.filter_map(|r| r.difference.as_ref()).collect();
    let amounts = amounts(&differences);
    let differ = match amounts.as_slice() {
        [] => None,
        _ if amounts.concat().len() > LONGEST_DIFFERENCES => Some("the sides differ".into()),
        [_] if restates(claim, differences[0]) => Some("the sides differ".into()),
        [only] => Some(format!("the sides differ by {only}")),
        [first @ .., last] => Some(format!(
            "the sides differ by {} or {last}",
            first.join(", ")
        )),
    };
    match (differ, differences.len() < failure.regions.len()) {
        (Some(differ), true) => Some(format!("{differ}, or the right side is undefined")),
        (None, true) => Some("the right side is undefined".into()),
        (differ, false) => differ,
    }
}

/// What a step of solving does in a region, in which its sides differ by 1 or -1.
pub fn solutions(region: &Region) -> &'static str {
    match region.difference.as_ref().and_then(Expr::rational_value) {
        Some(difference) if difference < 0 => "gains",
        Some(_) => "loses",
        None => "loses or gains",
    }
}

/// Such as `loses the solution x = 0, and gains the solutions where x > 1`.
fn inference(claim: &Claim, regions: &[Region]) -> String {
    let part = |region: &Region| match &region.condition {
        only if only.to_string() == point(&region.witness).replace(", ", " and ") => format!(
            "{} the solution {}",
            solutions(region),
            point(&region.witness)
        ),
        Condition::Constant(_) => format!("{} every solution", solutions(region)),
        other => format!(
            "{} the solutions {}",
            solutions(region),
            place(claim, other, true)
        ),
    };
    regions.iter().map(part).collect::<Vec<_>>().join(", and ")
}

/// The one line that says how a claim fails.
pub fn failure(claim: &Claim, failure: &Failure) -> String {
    if claim.is_inference() && !failure.regions.is_empty() && !failure.witness.is_empty() {
        return format!("fails: it {}", inference(claim, &failure.regions));
    }
    let effect = effect(claim, failure).map_or_else(String::new, |effect| format!(": {effect}"));
    let point = point(&failure.witness);
    match &failure.fails_where {
        _ if failure.witness.is_empty() => format!("fails{effect}"),
        None if let Some(about) = &failure.about => format!(
            "fails about {}, for example at {point}",
            place(claim, &about.in_decimals(), true)
        ),
        None => format!("fails at {point}"),
        Some(region @ Condition::Compare(_, Relation::Equal, _)) if region.to_string() == point => {
            format!("fails at {point} only{effect}")
        }
        Some(region) => {
            let place = place(claim, region, failure.exact);
            format!("fails {place}{effect}, for example at {point}")
        }
    }
}
