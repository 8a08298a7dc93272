//! Generated programs must compile without a warning, and neither leak nor free twice.
//!
//! `NIFC_NURL_CASES` and `NIFC_NURL_SEED` make the run longer, or another one.

use std::env;

use anyhow::{Result, ensure};

use crate::{STRICT, folder_with, generator};
use common::Outcome;

#[test]
fn generated_programs_are_clean_under_the_sanitizers() -> Result<()> {
    let setting = |name, default| env::var(name).map_or(Ok(default), |text| text.parse::<u64>());
    let (cases, first) = (setting("NIFC_NURL_CASES", 6)?, setting("NIFC_NURL_SEED", 0)?);
    for seed in first..first + cases {
        let folder = folder_with(&generator::program(seed))?;
        let run = |flags: &str| {
            let mut nifc = common::nifc(folder.path());
            Outcome::of(
                nifc.env("CFLAGS", format!("{STRICT} {flags}")).args(["run", "-O0", "main.nu"]),
                b"",
            )
        };
        let checked = run("-fsanitize=address,undefined -fno-sanitize-recover=all")?;
        // Without the sanitizer the runtime reuses its blocks, which must not show.
        let is_clean = checked.code == Some(0)
            && checked.stdout.ends_with("\n0\n")
            && run("")?.stdout == checked.stdout;
        ensure!(
            is_clean,
            "seed {seed}, kept in {}: {}{checked}",
            folder.keep().display(),
            checked.stdout
        );
    }
    Ok(())
}
