//! Runs nifc and other programs, for every integration test.

#![allow(dead_code, reason = "each test binary uses its own part")]

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fmt};

use anyhow::{Context, Result, bail};
use libtest_mimic::{Completion, Trial};
use wait_timeout::ChildExt;

/// Only there to turn a hang into a failure. No test measures time.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// `program`, to be run in `folder` with a cache that the tests share and none of the user's flags.
pub fn isolated(program: &str, folder: &Path) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder);
    command.env("NIFC_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    let settings = "CC CFLAGS LDFLAGS MAKEFLAGS MAKELEVEL NIFC_GC_INTERVAL NO_COLOR CLICOLOR_FORCE";
    for variable in settings.split(' ') {
        command.env_remove(variable);
    }
    command
}

/// The nifc under test.
pub fn nifc(folder: &Path) -> Command {
    isolated(env!("CARGO_BIN_EXE_nifc"), folder)
}

/// The first of `tools` that is not installed. With `NIFC_TEST_NO_SKIP` set that is a failure.
pub fn missing<'t>(tools: &[&'t str]) -> Result<Option<&'t str>> {
    let search = env::var_os("PATH").unwrap_or_default();
    let is_installed = |tool: &str| env::split_paths(&search).any(|it| it.join(tool).exists());
    match tools.iter().copied().find(|tool| !is_installed(tool)) {
        Some(tool) if env::var_os("NIFC_TEST_NO_SKIP").is_some() => {
            bail!("{tool} is not installed")
        }
        missing => Ok(missing),
    }
}

/// A test that is reported as skipped where one of `tools` is [`missing`].
pub fn trial(
    tools: &'static [&str],
    name: impl Into<String>,
    test: impl FnOnce() -> Result<()> + Send + 'static,
) -> Trial {
    Trial::ignorable_test(name, move || {
        let outcome = missing(tools).and_then(|missing| match missing {
            Some(tool) => Ok(Completion::ignored_with(format!("{tool} is not installed"))),
            None => test().map(|()| Completion::Completed),
        });
        outcome.map_err(|error| format!("{error:#}").into())
    })
}

/// How a process ended.
pub struct Outcome {
    command: String,
    /// `None` if a signal killed it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command, stdin: &[u8]) -> Result<Self> {
        let streams = tempfile::tempdir()?;
        let [input, output, errors] = ["in", "out", "err"].map(|name| streams.path().join(name));
        fs::write(&input, stdin)?;
        command.stdin(File::open(input)?).stdout(File::create(&output)?);
        command.stderr(File::create(&errors)?);
        let mut child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
        let Some(status) = child.wait_timeout(PATIENCE)? else {
            child.kill()?;
            child.wait()?;
            bail!("{command:?} hangs");
        };
        let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let words = [command.get_program()].into_iter().chain(command.get_args());
        let command = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        Ok(Self { command, code: status.code(), stdout: read(output)?, stderr: read(errors)? })
    }

    /// The output, if the process succeeded.
    pub fn success(self) -> Result<String> {
        if self.code != Some(0) {
            bail!("{self}");
        }
        Ok(self.stdout)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.code {
            Some(code) => writeln!(f, "`{}` exited with {code}", self.command)?,
            None => writeln!(f, "`{}` was killed by a signal", self.command)?,
        }
        self.stderr.lines().take(60).try_for_each(|line| writeln!(f, "  {line}"))
    }
}
