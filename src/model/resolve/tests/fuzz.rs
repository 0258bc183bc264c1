//! Seeded property tests. `IDENTIC_TEST_MULTIPLIER` makes them run longer.

use fastrand::Rng;
use rug::Rational;

use super::generate;
use crate::model::{
    Claim, Condition, Document, Expr, Kind, Outline, parse_condition, parse_expression,
};
use crate::syntax::{ErrorCode, Layout, apply_edits, edits_between};

fn rounds(count: u64) -> impl Iterator<Item = Rng> {
    let multiplier =
        std::env::var("IDENTIC_TEST_MULTIPLIER").map_or(1, |text| text.parse().unwrap());
    (0..count * multiplier).map(Rng::with_seed)
}

fn texts() -> impl Iterator<Item = String> {
    rounds(600).flat_map(|mut rng| {
        let rng = &mut rng;
        [
            generate::file(rng, 0),
            generate::file(rng, 4),
            generate::noise(rng),
            generate::noise(rng),
        ]
    })
}

/// The value of `expr` when everything but arithmetic is replaced by an arbitrary function. Two
/// expressions agree in it only if they differ by no more than signs and grouping.
fn fingerprint(expr: &Expr) -> Option<Rational> {
    let arbitrary = |tag: String| {
        let arguments: Vec<_> = expr.children().into_iter().map(fingerprint).collect();
        let hash = std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, (tag, arguments));
        Some(Rational::from(hash))
    };
    match expr {
        Expr::Number(value) => Some(value.clone()),
        Expr::Neg(inner) => Some(-fingerprint(inner)?),
        Expr::Sum(terms) => terms.iter().map(fingerprint).sum(),
        Expr::Product(factors) => factors.iter().map(fingerprint).product(),
        Expr::Quotient(top, bottom) => {
            Some(fingerprint(top)? / fingerprint(bottom).filter(|b| *b != 0)?)
        }
        Expr::Power(..) => arbitrary("^".into()),
        Expr::Call(function, _) => arbitrary(function.name().into()),
        Expr::RootOf { bound, index, .. } => arbitrary(format!("{bound} {index}")),
        Expr::Test(_) => arbitrary("test".into()),
        leaf => arbitrary(format!("{leaf:?}")),
    }
}

#[test]
fn printed_expressions_parse_back() {
    for mut rng in rounds(3000) {
        let expr = generate::expr(&mut rng, 4);
        let printed = expr.to_string();
        match parse_expression(&printed, Kind::Complex) {
            Ok((_, parsed)) => {
                assert_eq!(fingerprint(&parsed), fingerprint(&expr), "{printed}");
                let (_, again) = parse_expression(&parsed.to_string(), Kind::Complex).unwrap();
                assert_eq!(again.to_string(), parsed.to_string());
            }
            Err(error) => assert_eq!(error.code, ErrorCode::Limit, "{printed}: {error}"),
        }
    }
}

#[test]
fn printed_conditions_parse_back() {
    let by_value = |condition: &Condition| {
        condition.map(&mut |e| fingerprint(e).map_or(Expr::I, Expr::Number))
    };
    for mut rng in rounds(1000) {
        let condition = generate::condition(&mut rng, 3);
        let printed = condition.to_string();
        let (_, parsed) = parse_condition(&printed, Kind::Complex).expect(&printed);
        assert_eq!(by_value(&parsed), by_value(&condition), "{printed}");
    }
}

#[test]
fn any_text_gives_sound_spans_and_short_messages() {
    for text in texts() {
        let document = Document::parse(&text);
        let statements = Layout::new(&text).unwrap().statements().count();
        assert!(document.errors.len() + document.claims.len() <= statements);
        let arguments = [
            parse_expression(&text, Kind::Real).err(),
            parse_condition(&text, Kind::Real).err(),
        ];
        for error in document.errors.iter().chain(arguments.iter().flatten()) {
            assert!(text.get(error.span.range()).is_some(), "{text:?}");
            assert!(
                error.message.len() < 400 && !error.message.contains(char::is_control),
                "{error:?}"
            );
            for suggestion in &error.suggestions {
                assert_ne!(apply_edits(&text, &suggestion.edits), text, "{error:?}");
            }
        }
        for (span, _) in document.claims.iter().flat_map(|claim| &claim.calls) {
            assert!(text.get(span.range()).is_some(), "{text:?}");
        }
    }
}

/// A claim with its name and whether it has `refute`.
type Named = (Option<String>, bool, Claim);

fn meaning(text: &str) -> (Vec<Named>, Vec<ErrorCode>) {
    let Document { claims, errors } = Document::parse(text);
    let claims = claims
        .into_iter()
        .map(|located| (located.name, located.refute, located.claim));
    (
        claims.collect(),
        errors.iter().map(|error| error.code).collect(),
    )
}

fn comments(text: &str) -> Vec<&str> {
    Layout::new(text)
        .unwrap()
        .comments
        .iter()
        .map(|comment| comment.text(text))
        .collect()
}

#[test]
fn formatting_keeps_meaning_and_comments_and_is_idempotent() {
    let mut claims = 0;
    for text in texts() {
        let (formatted, before) = (Document::format(&text), meaning(&text));
        assert_eq!(meaning(&formatted), before, "{text:?}\n{formatted:?}");
        assert_eq!(comments(&formatted), comments(&text), "{text:?}");
        assert_eq!(Document::format(&formatted), formatted, "{text:?}");
        assert_eq!(
            apply_edits(&text, &edits_between(&text, &formatted)),
            formatted
        );
        claims += before.0.len();
    }
    assert!(claims > 1000, "only {claims} claims were valid");
}

#[test]
fn damage_to_one_claim_leaves_its_neighbours() {
    for mut rng in rounds(2000) {
        let claim = format!(
            "{} = 1 where {}",
            generate::expr(&mut rng, 2),
            generate::condition(&mut rng, 2)
        );
        let cut = &claim[..rng.usize(..claim.len())];
        let text = format!("before: a = b\n{cut}\nafter: c = d\nf = g");
        let shown: Vec<_> = meaning(&text)
            .0
            .iter()
            .map(|(.., claim)| super::show(claim))
            .collect();
        assert_eq!(shown[0], "a = b", "{text}");
        assert_eq!(shown[shown.len() - 2..], ["c = d", "f = g"], "{text}");
    }
}

#[test]
fn renaming_keeps_meaning() {
    let mut renamed = 0;
    for mut rng in rounds(400) {
        let text = generate::file(&mut rng, 0);
        let outline = Outline::new(&text);
        let own: Vec<_> = outline
            .mentions
            .iter()
            .filter(|m| outline.symbol(m).is_some())
            .collect();
        let (Some(mention), true) = (rng.choice(own), meaning(&text).1.is_empty()) else {
            continue;
        };
        let old = &text[mention.span.range()];
        let edits = outline.rename(&text, mention, "fresh").expect(&text);
        let shown = |text: &str| -> Vec<String> {
            let claims = meaning(text).0.into_iter();
            claims
                .map(|(.., claim)| super::show(&claim).replace("fresh", old))
                .collect()
        };
        assert_eq!(
            shown(&apply_edits(&text, &edits)),
            shown(&text),
            "{old} in {text}"
        );
        renamed += 1;
    }
    assert!(renamed > 200, "only {renamed} files were valid");
}
