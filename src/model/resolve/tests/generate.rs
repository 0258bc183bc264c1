//! Random formulas and files.

use fastrand::Rng;
use rug::Rational;

use crate::model::{Condition, End, Expr, Function, Relation};

fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

pub fn expr(rng: &mut Rng, depth: u32) -> Expr {
    if depth == 0 {
        return match rng.u8(..5) {
            0 => Expr::number(rng.i32(-3..4)),
            1 => Expr::Number(Rational::from((rng.i32(-5..6), rng.i32(1..4)))),
            2 => pick(rng, &[Expr::I, Expr::Pi, Expr::E]),
            _ => Expr::variable(pick(rng, &["z", "y1", "theta", "a_k"])),
        };
    }
    let (shape, count, function) = (rng.u8(..13), rng.usize(2..4), pick(rng, Function::ALL));
    let mut part = || {
        let depth = rng.u32(..depth);
        expr(rng, depth)
    };
    match shape {
        0 | 1 => Expr::Neg(part().into()),
        2 | 3 => Expr::Sum((0..count).map(|_| part()).collect()),
        4 | 5 => Expr::Product((0..count).map(|_| part()).collect()),
        6 | 7 => Expr::Quotient(part().into(), part().into()),
        8 | 9 => part().pow(part()),
        10 => Expr::RootOf {
            polynomial: (Expr::variable("t").pow(Expr::number(3)) - part()).into(),
            bound: "t".into(),
            index: 1,
        },
        _ if function == Function::If => Expr::choice(
            Condition::Compare(part(), Relation::Less, part()),
            part(),
            part(),
        ),
        _ if function == Function::Diff => Expr::Call(
            function,
            [
                Expr::call(Function::Sin, Expr::variable("x")) * part(),
                Expr::variable("x"),
            ]
            .into(),
        ),
        _ => Expr::Call(
            function,
            function.info().parameters.iter().map(|_| part()).collect(),
        ),
    }
}

pub fn condition(rng: &mut Rng, depth: u32) -> Condition {
    use Relation::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
    let end = |rng: &mut Rng| {
        rng.bool().then(|| End {
            value: expr(rng, 1),
            closed: rng.bool(),
        })
    };
    match rng.u8(..if depth == 0 { 3 } else { 7 }) {
        0 => Condition::In(expr(rng, 1), end(rng), end(rng)),
        1 => {
            let relation = pick(
                rng,
                &[Less, LessEqual, Greater, GreaterEqual, Equal, NotEqual],
            );
            Condition::Compare(expr(rng, 2), relation, expr(rng, 1))
        }
        2 => {
            let middle = expr(rng, 1);
            let low = Condition::Compare(expr(rng, 0), Less, middle.clone());
            Condition::all([low, Condition::Compare(middle, LessEqual, expr(rng, 0))])
        }
        3 => !condition(rng, depth - 1),
        4 => Condition::all([condition(rng, depth - 1), condition(rng, depth - 1)]),
        _ => Condition::any([condition(rng, depth - 1), condition(rng, depth - 1)]),
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "z", "x", "p", "f", "xy", "θ", "π", "e", "i", "1", "0", "2.5", ".", "1e", "sqrt(", "log", "Log",
    "rootof(", "t", "(", "(", ")", ")", "[", "]", "{", ",", ":", ";", "+", "-", "*", "/", "^", "²", "⁻",
    "√", "=", "=", "->", "<", ">", "!", "|", "\\", "#", "# note", "where", "and", "or", "not", "in", "inf",
    "true", "let", "real", "rael", "values", "refute", "if", " ", " ", " ", "\t", "\n", "\n", "\n  ", "\r",
    "\r\n", "\u{a0}", "\u{200b}", "\u{feff}", "\u{2028}", "\u{0}", "😀", "𝑥", "é",
];

fn statement(rng: &mut Rng, number: usize) -> String {
    match rng.u8(..10) {
        0 => pick(
            rng,
            &[
                "real x, z",
                "integer n",
                "values real",
                "values complex",
                "# note",
                "",
            ],
        )
        .into(),
        1 => format!("let p = {}", expr(rng, 2)),
        2 => format!("let f(z, w) = {}", expr(rng, 2)),
        3 => pick(rng, &["2z(p + 1) = f(z, 2) x^2 y", "√z π² = -z - -1"]).into(),
        4 | 5 => format!(
            "refute c{number}: {} -> {}  # note",
            expr(rng, 2),
            expr(rng, 2)
        ),
        _ => format!(
            "{} = {} where {}",
            expr(rng, 2),
            expr(rng, 1),
            condition(rng, 2)
        ),
    }
}

/// A file of untidy statements, with up to `damage` pieces put in or characters cut out.
pub fn file(rng: &mut Rng, damage: usize) -> String {
    let mut text = String::new();
    for number in 0..rng.usize(1..6) {
        for character in statement(rng, number).chars() {
            match character {
                ' ' => text.push_str(pick(
                    rng,
                    &[" ", " ", " ", " ", " ", "  ", "\t", "\n  ", " # so\n\t"],
                )),
                '(' if rng.u8(..8) == 0 => text.push_str("(\n"),
                _ => text.push(character),
            }
        }
        text.push('\n');
    }
    for _ in 0..rng.usize(..=damage) {
        let start = text.floor_char_boundary(rng.usize(..=text.len()));
        if rng.bool() {
            text.insert_str(start, pick(rng, PIECES));
        } else {
            text.replace_range(start..text.ceil_char_boundary(start + rng.usize(..4)), "");
        }
    }
    text
}

pub fn noise(rng: &mut Rng) -> String {
    (0..rng.usize(..14))
        .map(|_| [pick(rng, PIECES), pick(rng, &["", " "])].concat())
        .collect()
}
