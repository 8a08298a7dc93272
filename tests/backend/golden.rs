//! Each file under `golden/` drives one pass, to the dialect that its folder is named for.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use walkdir::WalkDir;

use crate::translate;

#[test]
fn passes_give_what_was_reviewed() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/backend/golden");
    for entry in WalkDir::new(&root).min_depth(2).sort_by_file_name() {
        let path = entry?.into_path();
        let name = path.file_stem().and_then(|it| it.to_str()).context("a name in UTF-8")?;
        let goal = path.parent().and_then(|it| it.file_name()?.to_str()).context("a folder")?;
        let options: &[&str] = match goal {
            "c" => &["--runtime", "extern", "--line-directives"],
            _ => &["--to", goal],
        };
        let input = fs::read_to_string(&path)?;
        let output = translate(&input, options)?;
        let output = output.lines().filter(|line| !line.starts_with("(.")).collect::<Vec<_>>();
        insta::with_settings!({omit_expression => true, prepend_module_to_snapshot => false}, {
            insta::assert_snapshot!(name, format!("{input}\n{}", output.join("\n")));
        });
    }
    Ok(())
}
