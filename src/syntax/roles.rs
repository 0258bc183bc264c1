//! Tells the parser what a name or a bar does where it stands.

use super::ambiguity::two_readings;
use super::spelling::canonical;
use super::tree::MAX_DEPTH;
use super::{Edit, Error, Token, TokenKind};

use TokenKind::*;

/// What a name means in a statement.
#[derive(Clone, Copy, PartialEq)]
pub enum NameRole {
    /// A bracket after it is multiplied by it.
    Value,
    /// A built-in function of one argument, which may also be written without brackets.
    Prefix,
    /// The built-in `if`.
    Choice,
    Other,
}

/// The kind of each token for the parser. `role` takes a canonical spelling.
pub(super) fn kinds(
    text: &str,
    tokens: &[Token],
    role: &dyn Fn(&str) -> NameRole,
) -> Result<Vec<TokenKind>, Error> {
    let mut kinds: Vec<_> = tokens.iter().map(|token| token.kind).collect();
    let first = match kinds[0] {
        Let => 2,
        kind if kind.is_declaration() => kinds.len(),
        _ => 0,
    };
    let bound = bound_names(text, tokens);
    for index in (first..kinds.len()).filter(|&index| tokens[index].kind == Name) {
        let next = kinds.get(index + 1).copied();
        if matches!(
            next,
            Some(Open | Name | Number | Caret | Superscript | Bar | Radical)
        ) {
            kinds[index] = match (role(&canonical(tokens[index].text(text))), next) {
                _ if bound[index] && next != Some(Open) => Name,
                (NameRole::Choice, Some(Open)) => If,
                (NameRole::Prefix | NameRole::Other, Some(Open)) => Function,
                (NameRole::Prefix, _) => Prefix,
                _ => Name,
            };
        }
    }
    if let Some([close, open]) = pair_bars(&mut kinds) {
        let outer = |range: &mut dyn Iterator<Item = usize>, kind| {
            range
                .filter(|&k| kinds[k] == kind)
                .map(|k| tokens[k].span())
                .next()
        };
        let first = outer(&mut (0..close).rev(), BarOpen).unwrap_or(tokens[close].span());
        let last = outer(&mut (open..tokens.len()), BarClose).unwrap_or(tokens[open].span());
        let bars = [first, tokens[close].span(), tokens[open].span(), last];
        let written = |texts: [&str; 4]| {
            bars.into_iter()
                .zip(texts)
                .map(|(span, text)| Edit::replace(span, text))
                .collect()
        };
        let readings = [["abs(", ")*", "*abs(", ")"], ["abs(", "*abs(", ")*", ")"]];
        return Err(two_readings(text, first.to(last), readings.map(written)));
    }
    Ok(kinds)
}

/// Makes each bar open or close. Returns two that could as well open and close the other way round.
pub(super) fn pair_bars(kinds: &mut [TokenKind]) -> Option<[usize; 2]> {
    // For each open bracket: how many bars are open in it, and one that closed before an operand.
    let (mut levels, mut doubt) = (vec![(0, None)], None);
    for index in 0..kinds.len() {
        let after_operand = index > 0 && kinds[index - 1].ends_operand();
        let before_operand = matches!(
            kinds.get(index + 1),
            Some(Number | Name | Function | Prefix | Open)
        );
        let depth = levels.len();
        let (open, closed) = &mut levels[depth - 1];
        match kinds[index] {
            Bar if after_operand && *open > 0 => {
                (kinds[index], *closed) = (BarClose, before_operand.then_some(index));
                *open -= 1;
            }
            Bar => {
                doubt = doubt.or(closed
                    .take()
                    .filter(|_| after_operand && before_operand)
                    .map(|close| [close, index]));
                kinds[index] = BarOpen;
                *open += 1;
            }
            kind if kind.nesting() > 0 => levels.push((0, None)),
            kind if kind.nesting() < 0 && depth > 1 => drop(levels.pop()),
            kind if kind.is_operator() && !kind.is_arithmetic() => *closed = None,
            _ => {}
        }
    }
    doubt
}

/// For each token, whether it is a name that an enclosing `rootof` binds.
pub fn bound_names(text: &str, tokens: &[Token]) -> Vec<bool> {
    let name = |index: usize| canonical(tokens[index].text(text));
    let mut bound = vec![false; tokens.len()];
    // The open brackets, each with the first comma inside it.
    let mut open: Vec<(usize, Option<usize>)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match (token.kind.nesting(), open.last_mut()) {
            (1, _) => open.push((index, None)),
            (0, Some((_, comma @ None))) if token.kind == Comma => *comma = Some(index),
            (-1, _) => {
                if let Some((start @ 1.., Some(comma))) = open.pop()
                    && open.len() < MAX_DEPTH
                    && name(start - 1) == "rootof"
                {
                    let unknown = name(comma + 1);
                    (start..=comma + 1).for_each(|inside| bound[inside] |= name(inside) == unknown);
                }
            }
            _ => {}
        }
    }
    bound
}
