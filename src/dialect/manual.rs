//! Keeps the tables in `docs/dialects.md` the same as those that the checkers read.

use std::fmt::Write;
use std::path::Path;

use super::{Dialect, Rule};
use crate::driver::graph::GRAPH;

const MARK: &str =
    "<!-- The rest is generated: NIFC_UPDATE_DOCS=1 cargo test --lib dialect::manual -->\n";

fn cell(text: &str) -> String {
    text.trim().replace('|', "\\|")
}

fn row(rule: &Rule) -> String {
    let typed = rule.slots.iter().filter_map(|slot| {
        let takes = slot.atom.map_or_else(|| slot.classes.join(" or "), |atom| format!("{atom:?}"));
        (takes != slot.name).then(|| format!("{}: {takes}", slot.name))
    });
    let (classes, children) = (rule.classes.join(", "), typed.collect::<Vec<_>>().join(", "));
    format!("| `{}` | {classes} | {children} | {} |\n", rule.synopsis(), cell(rule.doc))
}

/// A dialect as its difference from the one that has most in common with it among those before.
fn section(dialect: &Dialect, earlier: &[&Dialect], out: &mut String) -> std::fmt::Result {
    let rows = |dialect: &Dialect| {
        dialect.rules().map(|rule| (row(rule), rule.synopsis())).collect::<Vec<_>>()
    };
    let own = rows(dialect);
    let lacking = |these: &[(String, String)], those: &[(String, String)]| {
        these.iter().filter(|it| !those.contains(it)).cloned().collect::<Vec<_>>()
    };
    let differences = earlier
        .iter()
        .map(|base| (base.name, lacking(&own, &rows(base)), lacking(&rows(base), &own)));
    let nearest = differences.min_by_key(|(_, added, removed)| added.len() + removed.len());
    let nearest = nearest.filter(|(_, added, removed)| added.len() + removed.len() < own.len());

    writeln!(out, "\n### `{}`\n", dialect.name)?;
    let added = match nearest {
        Some((base, added, removed)) => {
            let removed: Vec<_> = removed.iter().map(|(_, form)| format!("`{form}`")).collect();
            write!(out, "The forms of [`{base}`](#{base})")?;
            if !removed.is_empty() {
                write!(out, " without {}", removed.join(", "))?;
            }
            writeln!(out, "{}", if added.is_empty() { "." } else { ", and these:\n" })?;
            added
        }
        None => {
            let atoms =
                dialect.atoms.iter().map(|(class, atoms)| format!("{class} takes {atoms:?}"));
            let atoms = atoms.collect::<Vec<_>>().join("; ").replace(['[', ']'], "");
            if !atoms.is_empty() {
                writeln!(out, "Atoms: {atoms}.\n")?;
            }
            own
        }
    };
    if !added.is_empty() {
        out.push_str("| form | class | children | meaning |\n|---|---|---|---|\n");
        out.extend(added.into_iter().map(|(row, _)| row));
    }
    Ok(())
}

fn tables() -> Result<String, std::fmt::Error> {
    let mut dialects = GRAPH.dialects();
    let mut out = String::from("\n| dialect | stable | what holds |\n|---|---|---|\n");
    for Dialect { name, stable, about, .. } in &dialects {
        writeln!(
            out,
            "| [`{name}`](#{name}) | {} | {} |",
            if *stable { "yes" } else { "" },
            cell(about)
        )?;
    }
    // Readers come for nif-c, and the shared dialects are told as what they add to it.
    dialects.sort_by_key(|dialect| match dialect.name {
        "nif-c" => 0,
        "nif-core" => 1,
        name if name.starts_with("nif-") => 2,
        _ => 3,
    });
    for (index, dialect) in dialects.iter().enumerate() {
        section(dialect, &dialects[..index], &mut out)?;
    }
    Ok(out)
}

#[test]
fn the_manual_is_current() -> anyhow::Result<()> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/dialects.md");
    let page = std::fs::read_to_string(&path)?;
    let (prose, _) = page.split_once(MARK).expect("the page has its mark");
    let current = [prose, MARK, &tables()?].concat();
    if std::env::var_os("NIFC_UPDATE_DOCS").is_some() {
        return Ok(std::fs::write(path, current)?);
    }
    anyhow::ensure!(page == current, "docs/dialects.md is out of date. {MARK}");
    Ok(())
}
