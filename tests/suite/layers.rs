//! Each folder of `src/` uses only those below it, and knows only what is its business.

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

fn mentions(code: &str, word: &str) -> bool {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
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
fn only_the_server_knows_the_protocol() {
    for layer in LAYERS.iter().filter(|layer| **layer != "lsp") {
        assert_never(layer, &["tower_lsp_server", "tokio"]);
    }
}
