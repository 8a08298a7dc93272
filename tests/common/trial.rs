//! Tests that need a tool, and are reported as skipped without it.

use std::env;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use libtest_mimic::{Arguments, Completion, Trial};

/// What a test gives: nothing if it fails by a panic, or else a `Result`.
pub trait Verdict {
    fn into_result(self) -> Result<()>;
}

impl Verdict for () {
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl Verdict for Result<()> {
    fn into_result(self) -> Result<()> {
        self
    }
}

/// A test that is skipped where one of `tools` is not installed, or with `NIFC_TEST_NO_SKIP` set
/// fails there. A tool is a program on `PATH`, or an absolute path.
pub fn trial<V: Verdict>(
    tools: &[&str],
    name: impl Into<String>,
    test: impl FnOnce() -> V + Send + 'static,
) -> Trial {
    let missing = tools.iter().find(|tool| !is_installed(tool));
    let complaint = missing.map(|tool| format!("{tool} is not installed"));
    Trial::ignorable_test(name, move || match complaint {
        Some(complaint) if env::var_os("NIFC_TEST_NO_SKIP").is_some() => Err(complaint.into()),
        Some(complaint) => Ok(Completion::ignored_with(complaint)),
        None => match test().into_result() {
            Ok(()) => Ok(Completion::Completed),
            Err(error) => Err(format!("{error:#}").into()),
        },
    })
}

fn is_installed(tool: &str) -> bool {
    let program = format!("{tool}{}", env::consts::EXE_SUFFIX);
    let search = env::var_os("PATH").unwrap_or_default();
    Path::new(tool).has_root() && Path::new(tool).exists()
        || env::split_paths(&search).any(|folder| folder.join(&program).exists())
}

/// A [`trial`] for each line `function needs ["tool"];`, or just `function;`.
#[macro_export]
macro_rules! trials {
    ($($test:ident $(needs [$($tool:expr),*])?;)*) => {
        vec![$({
            let module = module_path!().split_once("::").map(|(_, path)| format!("{path}::"));
            let name = module.unwrap_or_default() + stringify!($test);
            $crate::trial(&[$($($tool),*)?], name, $test)
        }),*]
    };
}

/// The `main` of a test binary that has no harness.
pub fn run(trials: impl IntoIterator<Item = Trial>) -> ExitCode {
    libtest_mimic::run(&Arguments::from_args(), trials.into_iter().collect()).exit_code()
}
