//! A module with a few nodes changed is refused or translated, never a panic, and if it is
//! translated its C compiles.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use nifc::nif::{self, Kind, Module, Node, Style};
use nifc::{Input, Options};
use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use crate::common::{self, Outcome};
use crate::{STRICT, rounds, seeded};

/// The programs to mutate, with the stage to start from.
const SEEDS: [(&str, &str); 8] = [
    ("control", "nif-c"),
    ("globals", "nif-c"),
    ("types", "nif-c"),
    ("warnings", "nif-c"),
    ("core_data", "nif-core"),
    ("core_control", "nif-core"),
    ("core_control", "nif-ordered"),
    ("core_control", "nif-direct"),
];

const MUTANTS: u64 = 60;

/// Whether the node is, or directly holds, something that only a header can vouch for.
fn is_foreign(node: &Node) -> bool {
    let is_c_name = |node: &Node| match node.kind() {
        Kind::Sym(name) | Kind::Def(name) => name.as_str().ends_with(".c") && name != "main.c",
        Kind::Tree(tag, _) => ["emit", "incl", "attr"].contains(&tag.to_string().as_str()),
        _ => false,
    };
    is_c_name(node) || node.children().iter().any(is_c_name)
}

/// Changes one node somewhere below `node`, and says whether that involved a header.
fn mutate(node: &Node, donors: &[&Node], rng: &mut TestRng) -> (Node, bool) {
    let Some((tag, children)) = node.as_tree().filter(|(_, children)| !children.is_empty()) else {
        let donor = donors[rng.random_range(0..donors.len())];
        return (donor.clone(), is_foreign(node) || donor.descendants().any(is_foreign));
    };
    let mut children = children.to_vec();
    let [index, other] = [(); 2].map(|()| rng.random_range(0..children.len()));
    let child = children[index].clone();
    let is_alike =
        |it: &&&Node| std::mem::discriminant(&it.kind()) == std::mem::discriminant(&child.kind());
    let alike: Vec<_> = donors.iter().filter(is_alike).collect();
    let mut donor = alike.get(rng.random_range(0..alike.len().max(1))).map_or(&child, |it| **it);
    let mut involves_header = is_foreign(node);
    match rng.random_range(0..if child.descendants().count() > 12 { 60 } else { 12 }) {
        0 => _ = children.remove(index),
        1 => children.insert(other, child.clone()),
        2 => children.swap(index, other),
        3..=6 => children[index] = donor.clone(),
        _ => {
            let (changed, foreign) = mutate(&child, donors, rng);
            children[index] = changed;
            (donor, involves_header) = (node, involves_header || foreign);
        }
    }
    if !std::ptr::eq(donor, node) {
        involves_header |= is_foreign(&child) || donor.descendants().any(is_foreign);
    }
    (Node::tree(node.pos(), tag, children), involves_header)
}

fn stage(name: &str, dialect: &str) -> Result<Module> {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/programs/nifc/{name}.nif"));
    let mut options = Options::default();
    options.to = Some(dialect.into());
    Ok(nif::read(nifc::translate(Input::File(&path), &options)?.text.as_bytes())?)
}

#[test]
fn mutants_are_refused_or_compile() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut compiled = 0;
    for (name, dialect) in SEEDS {
        let original = stage(name, dialect)?;
        let donors: Vec<_> = original.root.descendants().collect();
        for seed in 0..rounds().end * MUTANTS {
            let (mut mutant, (root, involves_header)) =
                (original.clone(), mutate(&original.root, &donors, &mut seeded(seed)));
            mutant.root = root;
            let context =
                || format!("mutant {seed} of {name}:\n{}", nif::write(&mutant, Style::default()));
            let translated = std::panic::catch_unwind(|| {
                nifc::translate(Input::Module(&mutant), &Options::default())
            });
            let Ok(c) = translated.ok().with_context(context)? else { continue };
            let compiler = ["gcc", "clang"][seed as usize % 2];
            if !involves_header && common::missing(&[compiler])?.is_none() {
                let file = folder.path().join("mutant.c");
                fs::write(&file, c.text)?;
                let mut check = Command::new(compiler);
                check.args(STRICT).arg("-fsyntax-only").arg(file);
                Outcome::of(&mut check, b"")?.success().with_context(context)?;
            }
            compiled += 1;
        }
    }
    assert!(compiled > 0, "every mutant was refused");
    Ok(())
}
