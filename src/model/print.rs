//! Prints formulas as `.ident` text, with every `*` written and no bracket to spare.

use std::fmt::{Display, Formatter, Result};

use super::{Condition, End, Expr, Function, Relation};

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Signed,
    Product,
    Power,
    Atom,
}

fn binding(expr: &Expr) -> Binding {
    match expr {
        Expr::Sum(_) => Binding::Sum,
        _ if starts_with_minus(expr) => Binding::Signed,
        Expr::Number(value) if !value.is_integer() => Binding::Product,
        Expr::Product(_) | Expr::Quotient(..) => Binding::Product,
        Expr::Power(..) => Binding::Power,
        _ => Binding::Atom,
    }
}

fn starts_with_minus(expr: &Expr) -> bool {
    match expr {
        Expr::Neg(_) => true,
        Expr::Number(value) => *value < 0,
        Expr::Product(factors) => starts_with_minus(&factors[0]),
        Expr::Quotient(numerator, _) => starts_with_minus(numerator),
        _ => false,
    }
}

/// An operand, in brackets if it binds less tightly than its place needs.
struct Operand<'a>(&'a Expr, Binding);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if binding(self.0) < self.1 {
            write!(f, "({})", self.0)
        } else {
            self.0.fmt(f)
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Number(value) => write!(f, "{value}"),
            Self::I => f.write_str("i"),
            Self::Pi => f.write_str("pi"),
            Self::E => f.write_str("e"),
            Self::Variable(name) => f.write_str(name),
            Self::Neg(inner) => write!(f, "-{}", Operand(inner, Binding::Product)),
            Self::Sum(terms) => {
                terms[0].fmt(f)?;
                terms[1..].iter().try_for_each(|term| {
                    let text = Operand(term, Binding::Signed).to_string();
                    match text.strip_prefix('-') {
                        Some(rest) => write!(f, " - {rest}"),
                        None => write!(f, " + {text}"),
                    }
                })
            }
            Self::Product(factors) => {
                Operand(&factors[0], Binding::Signed).fmt(f)?;
                factors[1..]
                    .iter()
                    .try_for_each(|factor| write!(f, "*{}", Operand(factor, Binding::Power)))
            }
            Self::Quotient(a, b) => {
                let (a, b) = (Operand(a, Binding::Signed), Operand(b, Binding::Power));
                write!(f, "{a}/{b}")
            }
            Self::Power(a, b) => {
                let (a, b) = (Operand(a, Binding::Atom), Operand(b, Binding::Atom));
                write!(f, "{a}^{b}")
            }
            Self::Call(function, arguments) => {
                match &arguments[0] {
                    Self::Test(condition) if *function == Function::If => {
                        write!(f, "if({condition}")?
                    }
                    first => write!(f, "{}({first}", function.name())?,
                }
                for argument in &arguments[1..] {
                    write!(f, ", {argument}")?;
                }
                f.write_str(")")
            }
            Self::Test(condition) => write!(f, "if({condition}, 1, 0)"),
            Self::RootOf {
                polynomial,
                bound,
                index,
            } => write!(f, "rootof({polynomial}, {bound}, {index})"),
        }
    }
}

fn write_interval(f: &mut Formatter<'_>, low: Option<&End>, high: Option<&End>) -> Result {
    match low {
        Some(end) => write!(f, "{}{}, ", if end.closed { '[' } else { '(' }, end.value)?,
        None => f.write_str("(-inf, ")?,
    }
    match high {
        Some(end) => write!(f, "{}{}", end.value, if end.closed { ']' } else { ')' }),
        None => f.write_str("inf)"),
    }
}

/// The tail of `next` if it continues the rising chain that `previous` ends, as in `a < b <= c`.
fn chained<'a>(previous: &Condition, next: &'a Condition) -> Option<(Relation, &'a Expr)> {
    let rising = |relation| matches!(relation, &Relation::Less | &Relation::LessEqual);
    match (previous, next) {
        (Condition::Compare(_, first, middle), Condition::Compare(again, second, last))
            if middle == again
                && middle.any(&|part| matches!(part, Expr::Variable(_)))
                && rising(first)
                && rising(second) =>
        {
            Some((*second, last))
        }
        _ => None,
    }
}

fn is_one_chain(parts: &[Condition]) -> bool {
    parts
        .windows(2)
        .all(|pair| chained(&pair[0], &pair[1]).is_some())
}

fn write_part(f: &mut Formatter<'_>, part: &Condition) -> Result {
    match part {
        Condition::And(parts) if is_one_chain(parts) => part.fmt(f),
        Condition::And(_) | Condition::Or(_) => write!(f, "({part})"),
        _ => part.fmt(f),
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Compare(left, relation, right) => {
                write!(f, "{left} {} {right}", relation.symbol())
            }
            Self::In(value, low, high) => {
                write!(f, "{value} in ")?;
                write_interval(f, low.as_ref(), high.as_ref())
            }
            Self::Not(inner) => match &**inner {
                Self::In(value, low, high) => {
                    write!(f, "{value} not in ")?;
                    write_interval(f, low.as_ref(), high.as_ref())
                }
                _ => write!(f, "not ({inner})"),
            },
            Self::And(parts) => {
                write_part(f, &parts[0])?;
                parts
                    .windows(2)
                    .try_for_each(|pair| match chained(&pair[0], &pair[1]) {
                        Some((relation, last)) => write!(f, " {} {last}", relation.symbol()),
                        None => f.write_str(" and ").and_then(|()| write_part(f, &pair[1])),
                    })
            }
            Self::Or(parts) => {
                write_part(f, &parts[0])?;
                parts[1..]
                    .iter()
                    .try_for_each(|part| f.write_str(" or ").and_then(|()| write_part(f, part)))
            }
        }
    }
}

impl Condition {
    /// The same for printing alone, with decimals in place of the fractions that have them.
    pub fn in_decimals(&self) -> Self {
        self.map(&mut with_decimals)
    }
}

fn with_decimals(expr: &Expr) -> Expr {
    let Expr::Number(number) = expr else {
        return expr.map(&mut with_decimals);
    };
    let scaled =
        |places: u32| number.clone().abs() * rug::Integer::from(rug::Integer::u_pow_u(10, places));
    let Some(places) = (0..=24)
        .find(|&places| scaled(places).is_integer())
        .filter(|&places| places > 0)
    else {
        return expr.clone();
    };
    let mut digits = format!(
        "{:0>width$}",
        scaled(places).to_string(),
        width = places as usize + 1
    );
    digits.insert(digits.len() - places as usize, '.');
    let size = Expr::variable(&digits);
    if *number < 0 { -size } else { size }
}
