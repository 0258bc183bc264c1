//! Each folder of `src/` uses only those below it, and knows only what is its business.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// From the bottom up.
const LAYERS: [&str; 10] = [
    "syntax",
    "algebra",
    "cad",
    "model",
    "polynomial",
    "verify",
    "engine",
    "report",
    "lsp",
    "cli",
];

/// The name and the code, without comments, of each file under `src/{folder}`.
fn sources(folder: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let entries = WalkDir::new(root.join(folder)).into_iter().flatten();
    let files = entries.filter(|entry| entry.file_type().is_file());
    let read = |path: &Path| {
        let text = fs::read_to_string(path).unwrap();
        let code: Vec<_> = text
            .lines()
            .filter_map(|line| line.split("//").next())
            .collect();
        (
            path.strip_prefix(&root).unwrap().display().to_string(),
            code.join("\n"),
        )
    };
    files.map(|entry| read(entry.path())).collect()
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn mentions(code: &str, word: &str) -> bool {
    code.match_indices(word)
        .any(|(at, _)| !code[..at].ends_with(is_name))
}

fn assert_never(folder: &str, words: &[&str]) {
    for (file, code) in sources(folder) {
        for word in words {
            assert!(!mentions(&code, word), "src/{file} uses {word}");
        }
    }
}

#[test]
fn every_folder_is_a_layer() {
    let files = sources("");
    assert!(files.len() > LAYERS.len());
    for (file, _) in files {
        let folder = file.split_once('/').map(|(folder, _)| folder);
        assert!(
            folder.is_none_or(|folder| LAYERS.contains(&folder)),
            "src/{file}"
        );
    }
}

#[test]
fn no_layer_uses_one_above_it() {
    for (index, layer) in LAYERS.iter().enumerate() {
        // A grouped import would hide its members from this test.
        assert_never(layer, &["crate::{"]);
        for above in &LAYERS[index + 1..] {
            assert_never(layer, &[&format!("crate::{above}")]);
        }
    }
}

#[test]
fn only_algebra_touches_native_code() {
    for layer in LAYERS.iter().filter(|layer| **layer != "algebra") {
        assert_never(layer, &["unsafe ", "flint3_sys", "gmp_mpfr_sys"]);
    }
    assert_never("syntax", &["rug::"]);
}

#[test]
fn claims_are_verified_only_in_workers() {
    for (file, code) in ["engine", "report", "lsp", "cli"]
        .into_iter()
        .flat_map(sources)
    {
        assert_eq!(
            mentions(&code, "crate::verify"),
            file == "engine/worker.rs",
            "src/{file}"
        );
    }
}

#[test]
fn the_verifier_is_a_pure_function() {
    for layer in ["algebra", "cad", "polynomial", "verify"] {
        assert_never(layer, &["std::fs", "std::process", "std::time"]);
    }
}

#[test]
fn the_trusted_parts_know_nothing_of_search_and_explanation() {
    let parts = [
        "meaning", "certify", "prove", "verdict", "search", "explain",
    ];
    let used = imports("verify");
    assert_eq!(used.keys().collect::<BTreeSet<_>>().len(), parts.len());
    for (index, part) in parts.iter().enumerate() {
        for other in &used[*part] {
            assert!(
                parts[..index].contains(&other.as_str()),
                "{part} uses {other}"
            );
        }
    }
    for part in ["meaning", "certify", "prove"] {
        assert_never(
            &format!("verify/{part}"),
            &["fastrand", "f64", "to_string", "crate::polynomial"],
        );
    }
    assert_never("verify/meaning", &["crate::cad"]);
    assert_never("verify/certify", &["crate::cad"]);
}

#[test]
fn only_the_trusted_parts_make_verdicts() {
    for part in ["verify/search", "verify/explain"] {
        assert_never(
            part,
            &[
                "Verdict::Holds",
                "Verdict::Fails",
                "Verdict::*",
                "Verdict::{",
            ],
        );
    }
}

#[test]
fn only_the_server_knows_the_protocol() {
    for layer in LAYERS.iter().filter(|layer| **layer != "lsp") {
        assert_never(layer, &["tower_lsp_server", "tokio"]);
    }
}

/// The first name of each path that follows `prefix` in `code`, be they one or a group.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (at, _) in code.match_indices(prefix) {
        let rest = &code[at + prefix.len()..];
        let is_group = rest.starts_with('{');
        let (mut depth, mut first) = (0, true);
        for piece in rest.split_inclusive(|c: char| !is_name(c)) {
            let name = piece.trim_end_matches(|c| !is_name(c));
            if first && !name.is_empty() {
                names.push(name);
                first = false;
            }
            depth += i32::from(piece.ends_with('{')) - i32::from(piece.ends_with('}'));
            first |= depth == 1 && piece.ends_with(',');
            if depth == 0 || !is_group {
                break;
            }
        }
    }
    names
}

/// What each module directly in `folder` takes from the others, by their names or through the
/// imports of `mod.rs`. A subfolder is one module, and tests do not count.
fn imports(folder: &str) -> BTreeMap<String, BTreeSet<String>> {
    let files = sources(folder);
    let root = files.iter().find(|f| f.0 == format!("{folder}/mod.rs"));
    let root = root.map_or("", |(_, code)| code);
    let absolute = format!("crate::{}::", folder.replace('/', "::"));
    let mut names = BTreeMap::<String, Vec<&str>>::new();
    for (file, code) in files.iter().filter(|(file, _)| !file.contains("/tests")) {
        let path = file[folder.len() + 1..].trim_end_matches(".rs");
        let path: Vec<_> = path.trim_end_matches("/mod").split('/').collect();
        let code = code.split("mod tests {").next().unwrap();
        let used = names.entry(path[0].into()).or_default();
        used.extend(names_after(code, &"super::".repeat(path.len())));
        used.extend(names_after(code, &absolute));
    }
    names.remove("mod");
    let offers = |module: &str, name: &str| {
        module == name || names_after(root, &format!("use {module}::")).contains(&name)
    };
    let others = |own: &String| {
        let is_used = |other: &&String| names[own].iter().any(|name| offers(other, name));
        let others = names.keys().filter(|other| *other != own);
        (own.clone(), others.filter(is_used).cloned().collect())
    };
    names.keys().map(others).collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    assert!(imports("lsp")["editing"].contains("server"));
    assert!(imports("cad")["local"].contains("basis"));
    let files = sources("");
    let folders = files.iter().filter_map(|f| f.0.strip_suffix("/mod.rs"));
    let mut circles = Vec::new();
    // The theories of the prover, and the search's advice on them, are one mutual recursion.
    let is_recursive = |folder: &str| {
        ["verify/prove", "verify/search/advice"]
            .iter()
            .any(|own| folder.starts_with(own))
    };
    for folder in folders.filter(|folder| !is_recursive(folder)) {
        // A module that imports none of the rest, or that none of them imports, is on no circle.
        let mut rest = imports(folder);
        for _ in 0..rest.len() {
            let before = rest.clone();
            rest.retain(|own, used| {
                used.retain(|other| before.contains_key(other));
                !used.is_empty() && before.values().any(|theirs| theirs.contains(own))
            });
        }
        if !rest.is_empty() {
            circles.push(format!("src/{folder}: {rest:?}"));
        }
    }
    assert!(circles.is_empty(), "{}", circles.join("\n"));
}
