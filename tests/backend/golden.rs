//! Each file under `golden/` drives one pass, to the dialect that its folder is named for.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use libtest_mimic::Trial;
use walkdir::WalkDir;

use crate::translate;

pub fn trials() -> Vec<Trial> {
    let root = common::repository().join("tests/backend/golden");
    let mut trials = Vec::new();
    for entry in WalkDir::new(root).min_depth(2).sort_by_file_name() {
        let path = entry.expect("the golden cases can be listed").into_path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        trials.push(common::trial(&[], format!("golden::{name}"), move || check(&name, &path)));
    }
    trials
}

fn check(name: &str, path: &Path) -> Result<()> {
    let goal = path.parent().and_then(|it| it.file_name()?.to_str()).context("a folder")?;
    let options: &[&str] = match goal {
        "c" => &["--runtime", "extern", "--line-directives"],
        _ => &["--to", goal],
    };
    let input = fs::read_to_string(path)?;
    let output = translate(&input, options)?;
    let output = output.lines().filter(|line| !line.starts_with("(.")).collect::<Vec<_>>();
    insta::with_settings!({omit_expression => true, prepend_module_to_snapshot => false}, {
        insta::assert_snapshot!(name, format!("{input}\n{}", output.join("\n")));
    });
    Ok(())
}
