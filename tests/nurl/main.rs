//! What NURL's test programs cannot show: generated programs, large inputs, long loops, whole
//! messages, the stages, and calls from C.

mod editions;
mod from_c;
mod generator;
mod growth;
mod moves;
mod moves_generator;
mod moves_templates;
mod ownership;
mod scale;
mod snapshots;

use std::fs;
use std::process::ExitCode;

use anyhow::Result;
use tempfile::TempDir;

use common::Outcome;

const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Werror";

fn main() -> ExitCode {
    let groups = [
        editions::trials,
        from_c::trials,
        growth::trials,
        moves::trials,
        ownership::trials,
        scale::trials,
        snapshots::trials,
    ];
    common::run(groups.into_iter().flat_map(|group| group()))
}

/// A folder that holds `program` as `main.nu`.
fn folder_with(program: &str) -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("main.nu"), program)?;
    Ok(folder)
}

/// Runs nifc with these arguments, which name `program` as `main.nu`.
fn nifc_on(program: &str, arguments: &str) -> Result<Outcome> {
    let folder = folder_with(program)?;
    Outcome::of(common::nifc(folder.path()).args(arguments.split(' ')), b"")
}
