//! Generated programs must compile without a warning, and neither leak nor use what is freed.

use anyhow::{Result, ensure};
use libtest_mimic::Trial;

use crate::{STRICT, folder_with, generator};
use common::Outcome;

pub fn trials() -> Vec<Trial> {
    let trial =
        |seed| common::trial(&["cc"], format!("ownership::seed_{seed}"), move || is_clean(seed));
    common::seeds(0..8).map(trial).collect()
}

fn is_clean(seed: u64) -> Result<()> {
    let folder = folder_with(&generator::program(seed))?;
    let run = |flags: &str| {
        let mut nifc = common::nifc(folder.path());
        nifc.env("CFLAGS", format!("{STRICT} {flags}")).args(["run", "-O0", "main.nu"]);
        Outcome::of(&mut nifc, b"")
    };
    let checked = run("-fsanitize=address,undefined -fno-sanitize-recover=all")?;
    // Without the sanitizer the runtime reuses its blocks, which must not show.
    let is_clean = checked.code == Some(0)
        && checked.stdout.ends_with("\n0\n")
        && run("")?.stdout == checked.stdout;
    ensure!(is_clean, "kept in {}: {}{checked}", folder.keep().display(), checked.stdout);
    Ok(())
}
