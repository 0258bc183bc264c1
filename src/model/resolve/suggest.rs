//! Guesses what was meant by a name that means nothing where it stands.

use super::environment::{Binding, Environment};
use super::names::Builtin;
use crate::syntax::spelling::{canonical, is_implicit_variable, visible};
use crate::syntax::{Edit, Error, ErrorCode, Span, excerpt};

/// Longer names get no guesses.
const LONGEST: usize = 32;
/// With more names than this in a file, only the built-in ones are compared.
const MOST_CANDIDATES: usize = 200;

/// The text around a name, and the names that are known there.
pub struct Surroundings<'a> {
    pub text: &'a str,
    pub environment: &'a Environment,
    pub parameters: Vec<&'a str>,
}

/// The error for a function without its brackets.
pub fn brackets(text: &str, span: Span) -> Error {
    let name = excerpt(&text[span.range()]);
    if name == "if" {
        return Error::new(
            ErrorCode::Syntax,
            span,
            "a condition begins with `where`, and a choice is written `if(condition, a, b)`",
        )
        .replace_by("where");
    }
    let rest = text[span.end..].trim_start_matches(' ');
    if rest.starts_with(['^', '²', '³', '⁻']) || rest.starts_with("**") {
        let message = format!(
            "an exponent follows the argument, as in `{name}(z)^2`; \
            an inverse has a name of its own, such as `asin`"
        );
        return Error::new(ErrorCode::Arguments, span, message);
    }
    let message =
        format!("`{name}` is a function; put its argument in brackets, as in `{name}(z)`");
    let error = Error::new(ErrorCode::Arguments, span, message);
    let word = rest
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .next()
        .unwrap_or_default();
    if !is_implicit_variable(&canonical(word)) || rest[word.len()..].starts_with('(') {
        return error;
    }
    let argument = Span::new(span.end, text.len() - rest.len() + word.len());
    let title = format!("Write `{name}({})`", excerpt(word));
    error.suggest(title, [Edit::replace(argument, format!("({word})"))])
}

/// The known name closest to `name`, among functions if `called` and values otherwise.
fn nearest<'a>(around: &'a Surroundings, name: &str, called: bool) -> Option<&'a str> {
    let builtins =
        Builtin::all().map(|(name, builtin)| (name, !matches!(builtin, Builtin::Constant(_))));
    let bindings = &around.environment.bindings;
    let few = if bindings.len() <= MOST_CANDIDATES {
        bindings.len()
    } else {
        0
    };
    let own = bindings.iter().take(few).map(|(name, binding)| {
        (
            &**name,
            matches!(binding, Binding::Let(definition) if definition.arity > 0),
        )
    });
    let tolerance = if name.len() > 5 { 2 } else { 1 };
    own.chain(builtins)
        .filter(|&(known, function)| {
            function == called && known.len() > 1 && known.len().abs_diff(name.len()) <= tolerance
        })
        .map(|(known, _)| {
            (
                strsim::osa_distance(name, known),
                !known.starts_with(name),
                known,
            )
        })
        .filter(|&(distance, ..)| distance <= tolerance)
        .min()
        .map(|(.., known)| known)
}

/// `written` as a product of known names, such as `x*y` or `i*sin`.
fn factors(around: &Surroundings, written: &str, called: bool) -> Option<String> {
    let is_function =
        |name: &str| matches!(Builtin::named(name), Some(Builtin::Function(f)) if f.takes(1));
    let is_value = |name: &str| {
        around.environment.is_value(&canonical(name)) || around.parameters.contains(&name)
    };
    let (mut rest, mut parts) = (written, Vec::new());
    while !rest.is_empty() {
        if called && is_function(rest) {
            parts.push(rest);
            return Some(parts.join("*"));
        }
        let mut heads = (1..=rest.len())
            .rev()
            .filter_map(|end| rest.split_at_checked(end));
        let (head, tail) = heads.find(|(head, _)| is_value(head) || is_function(head))?;
        if is_function(head) {
            return (!called && is_value(tail)).then(|| {
                let call = format!("{head}({tail})");
                [parts.as_slice(), &[&call]].concat().join("*")
            });
        }
        parts.push(head);
        rest = tail;
    }
    // Any word is a product of its letters, but a long one was hardly meant so.
    (2..=if called { 2 } else { 3 })
        .contains(&parts.len())
        .then(|| parts.join("*"))
}

/// The error for a name that people bring from books and other systems.
fn common_slip(name: &str, shown: &str, span: Span, called: bool) -> Option<Error> {
    let error = |message: String| Error::new(ErrorCode::UnknownName, span, message);
    let instead = |right: &str| error(format!("`{shown}` is written `{right}`")).replace_by(right);
    let lower = name.to_lowercase();
    Some(match (Builtin::named(&lower), lower.as_str()) {
        (Some(Builtin::Function(function)), _) if function.has_cut() => error(format!(
            "`{shown}` often means the multi-valued function; write `{lower}` for the principal value"
        ))
        .replace_by(&lower),
        (Some(_), _) | (_, "where" | "and" | "or" | "not" | "in" | "true" | "false" | "refute") => {
            error(format!("`{shown}` is written in lower case: `{lower}`")).replace_by(&lower)
        }
        (_, "power") => error(format!("`{shown}` is not built in; write `z^w`")),
        (_, "gamma" | "zeta") if called => error(format!(
            "the {lower} function is not supported; for a variable times a bracket, write `{shown}*(...)`"
        )),
        (_, "for" | "when") => instead("where"),
        (_, "infinity" | "infty") => instead("inf"),
        (_, "sgn" | "signum") => instead("sign"),
        (_, "phase" | "angle") if called => instead("arg"),
        _ => return None,
    })
}

/// The error for the unknown name at `span`, which stands before a bracket if `called`.
pub fn unknown(around: &Surroundings, span: Span, called: bool) -> Error {
    let written = visible(&around.text[span.range()]);
    let (name, shown) = (canonical(&written), excerpt(&written));
    if let Some(error) = common_slip(&name, &shown, span, called) {
        return error;
    }
    let mut guesses = Vec::new();
    if name.len() <= LONGEST {
        let product = factors(around, &written, called);
        let near = nearest(around, &name, called).map(str::to_owned);
        // `ipi` and `isin` are one letter from `pi` and `sin`, but are mostly products.
        let ends_in_call = |product: &String| {
            product
                .rsplit('*')
                .next()
                .and_then(Builtin::named)
                .is_some()
        };
        let product_first = if called {
            product.as_ref().is_some_and(ends_in_call)
        } else {
            name.len() <= 3
        };
        guesses.extend(if product_first {
            [product, near]
        } else {
            [near, product]
        });
    }
    let guesses: Vec<String> = guesses.into_iter().flatten().collect();
    let (what, remedy) = if called {
        ("function", format!("define it with `let {shown}(t) = ...`"))
    } else {
        (
            "name",
            format!("declare it with `complex {shown}` or `real {shown}`"),
        )
    };
    let foreign = match written
        .chars()
        .find(|c| !canonical(&c.to_string()).is_ascii())
    {
        Some(letter) => format!(", with the letter U+{:04X}", letter as u32),
        None => String::new(),
    };
    let advice = match guesses.first() {
        Some(guess) => format!("write `{guess}`, or {remedy}"),
        None => remedy,
    };
    let message = format!("unknown {what} `{shown}`{foreign}; {advice}");
    let error = Error::new(ErrorCode::UnknownName, span, message);
    guesses.iter().fold(error, |error, guess| {
        // As an exponent or divisor, a product needs brackets.
        let before = around.text[..span.start].trim_end();
        if !called
            && guess.contains('*')
            && (before.ends_with(['^', '/', '√']) || before.ends_with("**"))
        {
            error.replace_by(&format!("({guess})"))
        } else {
            error.replace_by(guess)
        }
    })
}
