//! Generated JAPL programs print the same with inference, without it, and while the collector runs
//! at every allocation.
//!
//! Each program is left in `target/tmp/generated/SEED.jpl`.

mod expression;
mod generator;
mod program;
mod statement;

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, bail, ensure};
use common::Outcome;

fn main() -> ExitCode {
    let trial = |seed| common::trial(&[], format!("seed_{seed}"), move || test(seed));
    common::run(common::seeds(0..6).map(trial))
}

fn test(seed: u64) -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    fs::create_dir_all(&folder)?;
    let source = folder.join(format!("{seed}.jpl"));
    fs::write(&source, program::generate(seed))?;

    let scratch = tempfile::tempdir()?;
    let mut first = None;
    for options in [&["--no-infer"][..], &[]] {
        let executable = scratch.path().join("program");
        let mut build = common::nifc(&folder);
        build.env("CFLAGS", "-std=c99 -pedantic -Wall -Wextra -Werror");
        build.args(["build", "-O1"]).args(options).arg(&source).arg("-o").arg(&executable);
        Outcome::of(&mut build, b"")?.success()?;

        for interval in [None, Some(("NIFC_GC_INTERVAL", "1"))] {
            let how = format!("{} with {options:?} and {interval:?}", source.display());
            let outcome = Outcome::of(Command::new(&executable).envs(interval), b"")?;
            let printed = outcome.success().context(how.clone())?;
            ensure!(printed.ends_with("done\n"), "{how} stopped early");
            let expected = first.get_or_insert_with(|| printed.clone());
            if let Some((expected, found)) =
                expected.lines().zip(printed.lines()).find(|(a, b)| a != b)
            {
                bail!("{how} printed\n{found}\ninstead of\n{expected}");
            }
        }
    }
    Ok(())
}
