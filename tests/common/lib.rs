//! What nifc's tests share: running programs, skipping for want of a tool, and seeds.

mod outcome;
pub mod project;
mod trial;
mod wine;

use std::env;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use outcome::{Outcome, PATIENCE};
pub use trial::{Verdict, run, trial};
pub use wine::wine;

/// The top folder of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("this is tests/common")
}

/// The nifc under test. A test runs from `deps` in the folder that holds it.
pub fn nifc_path() -> PathBuf {
    if let Some(path) = env::var_os("CARGO_BIN_EXE_nifc") {
        return path.into();
    }
    let test = env::current_exe().expect("the test knows its own path");
    let profile = test.ancestors().nth(2).expect("cargo runs tests from the target folder");
    profile.join("nifc").with_extension(env::consts::EXE_EXTENSION)
}

/// A folder under cargo's target folder, for what may last from one run to the next.
pub fn lasting_folder(name: &str) -> PathBuf {
    let nifc = nifc_path();
    nifc.ancestors().nth(2).expect("nifc is in the target folder").join("tmp").join(name)
}

/// `program`, to be run in `folder` with a cache that the tests share and none of the user's flags.
pub fn isolated(program: impl AsRef<Path>, folder: &Path) -> Command {
    let mut command = Command::new(program.as_ref());
    command.current_dir(folder).env("NIFC_CACHE_DIR", lasting_folder("cache"));
    let settings = "CC CFLAGS CPPFLAGS CPATH LDFLAGS MAKEFLAGS MAKELEVEL NIFC_GC_INTERVAL NO_COLOR \
        CLICOLOR_FORCE";
    for variable in settings.split(' ') {
        command.env_remove(variable);
    }
    command
}

/// The nifc under test, [`isolated`].
pub fn nifc(folder: &Path) -> Command {
    isolated(nifc_path(), folder)
}

/// The part of `ASAN_OPTIONS` that asks for leaks to be found, where the sanitizer can: Apple's
/// refuses to start if it is asked.
pub fn leak_option(finds_leaks: bool) -> &'static str {
    if finds_leaks && cfg!(target_os = "linux") { "detect_leaks=1" } else { "detect_leaks=0" }
}

/// The seeds of a random test: its `usual` ones, or those of `NIFC_TEST_SEEDS=100..400`.
pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let Ok(text) = env::var("NIFC_TEST_SEEDS") else { return usual };
    let parse = |(first, end): (&str, &str)| Some(first.parse().ok()?..end.parse().ok()?);
    let range = text.split_once("..").and_then(parse).filter(|range| !range.is_empty());
    range.expect("NIFC_TEST_SEEDS is a range such as 100..400")
}
