//! Runs nifc and other programs, for every integration test.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{env, fmt};

use anyhow::{Context, Result, bail};
use wait_timeout::ChildExt;

/// Only there to turn a hang into a failure. No test measures time.
const PATIENCE: Duration = Duration::from_secs(300);

/// The nifc under test, to be run in `folder` with a cache that the tests share.
pub fn nifc(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nifc"));
    command.current_dir(folder);
    command.env("NIFC_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    for variable in ["CC", "CFLAGS", "LDFLAGS", "NIFC_GC_INTERVAL", "NO_COLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command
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
