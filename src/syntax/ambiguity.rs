//! Builds products, quotients and powers, and refuses those that people read in two ways.

use super::spelling::{canonical, is_implicit_variable, is_invisible};
use super::tree::{Expr, ExprKind};
use super::{Edit, Error, ErrorCode, Span, apply_edits, excerpt};

fn bracket(span: Span) -> Vec<Edit> {
    vec![Edit::insert(span.start, "("), Edit::insert(span.end, ")")]
}

/// The error for the text at `span`, which either set of edits makes clear.
pub(super) fn two_readings(text: &str, span: Span, readings: [Vec<Edit>; 2]) -> Error {
    let written = &text[span.range()];
    let [first, second] = readings.each_ref().map(|edits| {
        let shift = |edit: &Edit| {
            let within = Span::new(edit.span.start - span.start, edit.span.end - span.start);
            Edit::replace(within, &edit.text)
        };
        excerpt(&apply_edits(
            written,
            &edits.iter().map(shift).collect::<Vec<_>>(),
        ))
    });
    let message = format!(
        "`{}` has two readings; write `{first}` or `{second}`",
        excerpt(written)
    );
    let [first_edits, second_edits] = readings;
    Error::new(ErrorCode::Ambiguous, span, message)
        .suggest(format!("Write `{first}`"), first_edits)
        .suggest(format!("Write `{second}`"), second_edits)
}

/// The edit that writes out the product of two neighbours.
fn times(text: &str, left: &Expr, right: &Expr) -> Edit {
    let gap = Span::new(left.span.end, right.span.start);
    if text[gap.range()].bytes().all(|byte| byte == b' ') {
        Edit::replace(gap, "*")
    } else {
        Edit::insert(gap.start, "*")
    }
}

/// The exponent or radicand that ends `factor` and might be thought to take in `next`.
fn open_end<'a>(text: &str, factor: &'a Expr, next: &Expr) -> Option<&'a Expr> {
    let spelled = |expr: &Expr| canonical(&text[expr.span.range()]);
    let adjacent = text[factor.span.end..next.span.start]
        .chars()
        .all(is_invisible);
    if text[..factor.span.end].ends_with(')') {
        return None;
    }
    match &factor.unsigned().kind {
        ExprKind::Radical(operand) => {
            (adjacent && !matches!(next.kind, ExprKind::Radical(_))).then_some(operand)
        }
        ExprKind::Power(parts) if !matches!(parts[1].kind, ExprKind::Superscript) => {
            // A space settles `x^2 y`, but not `e^2 pi i` or `e^i t`.
            let [base, exponent] = &**parts;
            let coefficient = exponent.unsigned();
            let exponential = matches!(&*spelled(base), "e" | "E")
                && (matches!(coefficient.kind, ExprKind::Number)
                    || matches!(&*spelled(coefficient), "i" | "I"));
            (adjacent || exponential).then_some(exponent)
        }
        _ => None,
    }
}

fn check_neighbours(text: &str, factor: &Expr, next: &Expr, last: &Expr) -> Result<(), Error> {
    if matches!(next.kind, ExprKind::Group(_)) {
        after_bare(text, factor, next.span)?;
    }
    let begins_with_digit =
        text[next.span.start..].starts_with(|c: char| c.is_ascii_digit() || c == '.');
    if matches!(factor.unsigned().kind, ExprKind::Number) && begins_with_digit {
        let message = "two numbers stand side by side; join their digits, or write an operator";
        return Err(Error::syntax(factor.span.to(next.span), message)
            .suggest("Multiply them", [times(text, factor, next)]));
    }
    let Some(end) = open_end(text, factor, next) else {
        return Ok(());
    };
    let readings = [
        bracket(end.span.to(last.span)),
        vec![times(text, factor, next)],
    ];
    Err(two_readings(text, factor.span.to(last.span), readings))
}

/// `before * first rest`, where `rest` is multiplied by juxtaposition.
pub(super) fn product(
    text: &str,
    before: Option<Expr>,
    first: Expr,
    rest: Vec<Expr>,
) -> Result<Expr, Error> {
    if let Some(before) = &before {
        after_bare(text, before, first.span)?;
    }
    if let Some(last) = rest.last() {
        for (factor, next) in std::iter::once(&first).chain(&rest).zip(&rest) {
            check_neighbours(text, factor, next, last)?;
        }
    }
    let start = match before {
        Some(before) => before.times(first)?,
        None => first,
    };
    rest.into_iter().try_fold(start, Expr::times)
}

/// `numerator / first rest`, which is clear only without `rest`.
pub(super) fn quotient(
    text: &str,
    numerator: Expr,
    first: Expr,
    rest: &[Expr],
) -> Result<Expr, Error> {
    after_bare(text, &numerator, first.span)?;
    let Some(last) = rest.last() else {
        return Expr::pair([numerator, first], ExprKind::Quotient);
    };
    let mut outside = bracket(numerator.span.to(first.span));
    outside.push(times(text, &first, &rest[0]));
    let readings = [bracket(first.span.to(last.span)), outside];
    Err(two_readings(text, numerator.span.to(last.span), readings))
}

pub(super) fn power(text: &str, base: Expr, exponent: Expr) -> Result<Expr, Error> {
    match &base.kind {
        ExprKind::Radical(operand) if !matches!(operand.kind, ExprKind::Group(_)) => {
            let readings = [bracket(operand.span.to(exponent.span)), bracket(base.span)];
            Err(two_readings(text, base.span.to(exponent.span), readings))
        }
        _ => Expr::pair([base, exponent], ExprKind::Power),
    }
}

/// The function `name` of `argument`, with the power that is written between them.
pub(super) fn applied(
    text: &str,
    name: Span,
    exponent: Option<Expr>,
    argument: Expr,
) -> Result<Expr, Error> {
    if let Some(exponent) = exponent
        .as_ref()
        .filter(|exponent| canonical(&text[exponent.span.range()]).contains(['-', '−']))
    {
        let (head, whole) = (
            Span::new(name.start, argument.span.start),
            name.to(argument.span),
        );
        let bare = !matches!(argument.kind, ExprKind::Group(_));
        let written = |head_text: String, tail: String| {
            let [open, close] = if bare { ["(", ")"] } else { ["", ""] };
            vec![
                Edit::replace(head, head_text + open),
                Edit::insert(whole.end, format!("{close}{tail}")),
            ]
        };
        let (function, power) = (&text[name.range()], canonical(&text[exponent.span.range()]));
        let readings = [
            written(format!("a{function}"), String::new()),
            written(function.into(), format!("^{power}")),
        ];
        return Err(two_readings(text, whole, readings));
    }
    let end = argument.span;
    Expr::call(name, vec![argument], end)?.raised(exponent)
}

/// Refuses an operator or a bracket after `term`, if that ends in a function without brackets.
pub(super) fn after_bare(text: &str, term: &Expr, next: Span) -> Result<(), Error> {
    let argument = match &term.kind {
        ExprKind::Product(factors) => return after_bare(text, &factors[factors.len() - 1], next),
        ExprKind::Negative(inner) | ExprKind::Positive(inner) => {
            return after_bare(text, inner, next);
        }
        ExprKind::Quotient(parts) => return after_bare(text, &parts[1], next),
        ExprKind::Power(parts) if parts[0].span == term.span => {
            return after_bare(text, &parts[0], next);
        }
        ExprKind::Call(call)
            if call.1[0].span.end == term.span.end
                && !matches!(call.1[0].kind, ExprKind::Group(_)) =>
        {
            call.1[0].span
        }
        _ => return Ok(()),
    };
    // In `sin x*cos x` the second function ends the first argument.
    if text[next.range()]
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .is_some_and(|word| {
            word.len() > 2
                && !is_implicit_variable(word)
                && !word.starts_with(|c: char| c.is_ascii_digit())
        })
    {
        return Ok(());
    }
    let gap = Span::new(
        text[..argument.start].trim_end_matches(' ').len(),
        argument.start,
    );
    let closed = |end| vec![Edit::replace(gap, "("), Edit::insert(end, ")")];
    Err(two_readings(
        text,
        term.span.to(next),
        [closed(next.end), closed(argument.end)],
    ))
}
