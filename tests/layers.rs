//! The modules of nifc form layers, and each imports only from those below it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use walkdir::WalkDir;

/// From the bottom up. The modules of one layer do not know each other.
const LAYERS: &[&[&str]] = &[
    &["limits", "runtime", "unicode"],
    &["nif"],
    &["diagnostic"],
    &["dialect"],
    &["ir", "nim", "zisp"],
    &["bridge", "c", "core"],
    &["japl", "nurl"],
    &["driver"],
    &["inspect", "translate"],
    &["cli"],
];

/// A diagnostic quotes a source, and reading a source reports diagnostics, so they count as one.
fn part(module: &str) -> &str {
    if module == "source" { "diagnostic" } else { module }
}

fn layer(module: &str) -> Result<usize> {
    let layer = LAYERS.iter().position(|layer| layer.contains(&module));
    layer.with_context(|| format!("`{module}` is in no layer"))
}

/// The modules that a text reaches by `crate::a` or `crate::{a, b::c}`.
fn imports(text: &str) -> Vec<&str> {
    let mut modules = Vec::new();
    for path in text.split("crate::").skip(1) {
        let Some(group) = path.strip_prefix('{') else {
            modules.push(first_word(path));
            continue;
        };
        modules.push(first_word(group));
        let mut depth = 0;
        for (index, character) in group.char_indices() {
            match character {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => modules.push(first_word(&group[index + 1..])),
                _ => {}
            }
        }
    }
    modules.retain(|module| module.starts_with(char::is_lowercase));
    modules
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

#[test]
fn imports_are_found_in_paths_and_groups() {
    let text = "use crate::nif::{Node, Pos};\nuse crate::{c::{self, emit}, ir,\n};";
    assert_eq!(imports(text), ["nif", "c", "ir"]);
}

#[test]
fn each_module_imports_only_from_below() -> Result<()> {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut upwards = Vec::new();
    for entry in WalkDir::new(&sources).sort_by_file_name() {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy();
        let is_exempt = matches!(&*name, "lib.rs" | "main.rs" | "tests.rs" | "testing.rs");
        if is_exempt || !name.ends_with(".rs") {
            continue;
        }
        let path = entry.path().strip_prefix(&sources)?.to_string_lossy();
        let module = part(first_word(&path));
        let own_layer = layer(module)?;
        let text = fs::read_to_string(entry.path())?;
        for imported in imports(&text).into_iter().map(part) {
            if imported != module && imported != "testing" && layer(imported)? >= own_layer {
                upwards.push(format!("src/{path} imports `{imported}`"));
            }
        }
    }
    assert!(upwards.is_empty(), "{upwards:#?}");
    Ok(())
}
