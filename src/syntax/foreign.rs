//! Names the notations of other systems, and says how to write them here.

use super::spelling::{canonical, is_implicit_variable, visible};
use super::token::closing;
use super::{Edit, Error, ErrorCode, Span, Token, TokenKind, excerpt};

/// What comes before the names of functions in pasted code.
const MODULES: &[&str] = &[
    "np", "numpy", "sp", "sympy", "mp", "mpmath", "math", "cmath", "Math",
];

/// Refuses a statement with foreign notation. It is a better cause than any error it leads to.
pub(super) fn check(text: &str, tokens: &[Token]) -> Result<(), Error> {
    let strays = || (0..tokens.len()).filter(|&index| tokens[index].kind == TokenKind::Stray);
    let command = strays().find(|&index| tokens[index].text(text).starts_with('\\'));
    if let Some(index) = command.or_else(|| strays().next()) {
        return Err(stray(text, tokens, index));
    }
    let is_square_call =
        |pair: &[Token]| pair[0].kind == TokenKind::Name && pair[1].kind == TokenKind::OpenSquare;
    let call = tokens.windows(2).position(is_square_call);
    match call.filter(|&index| tokens[index].text(text).len() > 2) {
        Some(index) => Err(square_call(text, tokens, index)),
        None => Ok(()),
    }
}

/// The error for a comma between two digits, if `span` has one. `span` must have an error.
pub fn decimal_comma(text: &str, span: Span) -> Option<Error> {
    let is_decimal =
        |three: &[u8]| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit();
    let comma = span.start
        + text[span.range()]
            .as_bytes()
            .windows(3)
            .position(is_decimal)?
        + 1;
    let message = "this looks like a decimal comma; \
        write decimals with a point, as in `0.5`, and large numbers without separators";
    Some(Error::syntax(Span::new(comma, comma + 1), message).replace_by("."))
}

/// The edits that make the bracket at `open`, and its partner, round.
pub(super) fn rounded(tokens: &[Token], open: usize) -> Vec<Edit> {
    let close = closing(tokens, open).map(|close| Edit::replace(tokens[close].span(), ")"));
    std::iter::once(Edit::replace(tokens[open].span(), "("))
        .chain(close)
        .collect()
}

fn square_call(text: &str, tokens: &[Token], index: usize) -> Error {
    let name = tokens[index].text(text);
    let lower = excerpt(&name.to_lowercase());
    let message = format!(
        "`{}[...]` is Mathematica's notation; write `{lower}(...)`, with round brackets",
        excerpt(name)
    );
    let mut edits = rounded(tokens, index + 1);
    edits.insert(0, Edit::replace(tokens[index].span(), name.to_lowercase()));
    Error::syntax(tokens[index].span().to(tokens[index + 1].span()), message)
        .suggest(format!("Write `{lower}(...)`"), edits)
}

fn latex(span: Span, command: &str) -> Error {
    let plain = match command {
        "" => {
            let message = "a backslash is LaTeX or a line continuation, and neither is read; \
                to continue a statement, indent its next line";
            return Error::syntax(span, message);
        }
        "cdot" | "times" => Some("*"),
        "le" | "leq" => Some("<="),
        "ge" | "geq" => Some(">="),
        "ne" | "neq" => Some("!="),
        "to" => Some("->"),
        "infty" => Some("inf"),
        "pi" | "in" | "log" | "ln" | "exp" => Some(command),
        _ => is_implicit_variable(command).then_some(command),
    };
    let advice = plain.unwrap_or(match command {
        "frac" | "dfrac" | "tfrac" => "(a)/(b)",
        "left" | "right" => "(...)",
        "overline" | "bar" => "conj(z)",
        _ => "sqrt(z)",
    });
    let command = excerpt(command);
    let message = format!("`\\{command}` is LaTeX; write plain text, such as `{advice}`");
    let error = Error::syntax(span, message);
    match plain {
        Some(plain) => error.replace_by(plain),
        None => error,
    }
}

fn scientific(span: Span, written: &str) -> Error {
    let written = written.replace('−', "-");
    let (mantissa, exponent) = written.split_once(['e', 'E']).unwrap_or_default();
    let (power, product) = match exponent.split_at_checked(1) {
        Some(("-", digits)) => (format!("(-{digits})"), format!(" - {digits}")),
        Some(("+", digits)) => (digits.to_owned(), format!(" + {digits}")),
        _ => (exponent.to_owned(), format!("*{exponent}")),
    };
    let (power, product) = (
        format!("({mantissa}*10^{power})"),
        format!("{mantissa}*e{product}"),
    );
    let [written, first, second] = [&written, &power, &product].map(|text| excerpt(text));
    let message = format!("`{written}` has two readings; write `{first}` or `{second}`");
    Error::new(ErrorCode::Ambiguous, span, message)
        .replace_by(&power)
        .replace_by(&product)
}

/// `a % b`, which programming languages round in two ways.
fn remainder(text: &str, tokens: &[Token], index: usize) -> Error {
    let message = "`%` has two readings; write `mod(a, b)`, which has the sign of `b`, or `fmod(a, b)`, which has that of `a`; a comment begins with `#`";
    let error = Error::new(ErrorCode::Ambiguous, tokens[index].span(), message);
    let is_edge = |token: &Token| {
        token.kind.is_operator()
            && !matches!(
                token.kind,
                TokenKind::Times | TokenKind::Slash | TokenKind::Caret
            )
    };
    let mut depth = 0;
    let mut within = |token: &&Token, side: isize| {
        depth += side * token.kind.nesting();
        depth > 0 || depth == 0 && !is_edge(token)
    };
    let first = tokens[..index]
        .iter()
        .rev()
        .take_while(|token| within(token, -1) && token.line == tokens[index].line)
        .last();
    let last = match tokens.get(index + 1).map(|token| token.kind) {
        Some(TokenKind::Open) => closing(tokens, index + 1),
        Some(TokenKind::Name | TokenKind::Number) => Some(index + 1),
        _ => None,
    };
    let is_whole = |&last: &usize| {
        tokens
            .get(last + 1)
            .is_none_or(|next| is_edge(next) || next.kind.nesting() < 0)
    };
    let Some((first, last)) = first.zip(last.filter(is_whole)) else {
        return error;
    };
    let (span, gap) = (
        first.span().to(tokens[last].span()),
        Span::new(tokens[index - 1].span().end, tokens[index + 1].span().start),
    );
    ["mod", "fmod"].into_iter().fold(error, |error, name| {
        let edits = [
            Edit::insert(span.start, format!("{name}(")),
            Edit::replace(gap, ", "),
            Edit::insert(span.end, ")"),
        ];
        error.suggest(
            format!(
                "Write `{name}({}, ...)`",
                excerpt(&text[span.start..gap.start])
            ),
            edits,
        )
    })
}

fn stray(text: &str, tokens: &[Token], index: usize) -> Error {
    let span = tokens[index].span();
    let written = visible(tokens[index].text(text));
    let say = |message: &str| Error::syntax(span, message);
    let instead = |right: &str| {
        say(&format!(
            "`{written}` is not read; write `{}`",
            right.trim()
        ))
        .replace_by(right)
    };
    let first = written.chars().next().unwrap_or_default();
    match &*written {
        _ if first == '\\' => latex(span, &written[1..]),
        _ if first.is_ascii_digit() || first == '.' && written.len() > 1 => {
            scientific(span, &written)
        }
        "$" => say("`$` belongs to LaTeX; write the formula as plain text").replace_by(""),
        "{" | "}" => say("braces belong to LaTeX; group with round brackets, as in `z^(1/2)`"),
        "&" | "&&" => instead(" and "),
        "<>" | "/=" => instead("!="),
        "=<" => instead("<="),
        "↦" => instead("->"),
        "≡" | "≈" => instead("="),
        "—" | "―" => instead("-"),
        "½" => instead("(1/2)"),
        "¼" => instead("(1/4)"),
        "¾" => instead("(3/4)"),
        "∛" => say("`∛` is not read; write `cbrt(z)`"),
        "±" | "∓" => say("a claim has one sign; write a claim for each"),
        "!" => say("there is no factorial; write `not` for negation and `!=` for unequal"),
        "%" if index > 0 && tokens[index - 1].kind.ends_operand() && index + 1 < tokens.len() => {
            remainder(text, tokens, index)
        }
        "%" | "//" => say("a comment begins with `#`").replace_by("#"),
        ":=" => {
            let error = say("`:=` is not read; a definition is written `let name = ...`");
            let keyword = (tokens[0].kind != TokenKind::Let)
                .then(|| Edit::insert(tokens[0].span().start, "let "));
            let edits: Vec<_> = keyword
                .into_iter()
                .chain([Edit::replace(span, "=")])
                .collect();
            error.suggest("Write a `let`", edits)
        }
        ";" | "." if index + 1 == tokens.len() => say(&format!(
            "a statement ends with its line; remove the `{written}`"
        ))
        .replace_by(""),
        ";" => {
            say("`;` is not read; put each statement on its own line, and `,` between arguments")
        }
        "." if index > 0 && MODULES.contains(&tokens[index - 1].text(text)) => {
            let prefix = tokens[index - 1].span().to(span);
            Error::syntax(prefix, "names are written without a module").replace_by("")
        }
        "." => say("a point must have a digit after it; write `*` to multiply"),
        "\u{1b}" => {
            say("this is a terminal's colour code (U+001B); paste the text without colours")
        }
        "\u{fffd}" => say("a character was lost to a wrong encoding here; type it again"),
        _ if ('\u{ff01}'..='\u{ff5e}').contains(&first) => {
            instead(&char::from((first as u32 - 0xfee0) as u8).to_string())
        }
        _ if first.is_ascii_graphic() => say(&format!(
            "`{}` is not part of the language",
            canonical(&written)
        )),
        _ => {
            let shown = first.escape_debug();
            say(&format!(
                "`{shown}` (U+{:04X}) is not part of the language",
                first as u32
            ))
        }
    }
}
