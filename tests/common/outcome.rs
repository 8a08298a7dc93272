//! Runs a process to its end, and keeps what it printed.

use std::fmt;
use std::fs::{self, File};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use wait_timeout::ChildExt;

/// Only there to turn a hang into a failure. No test measures time.
pub const PATIENCE: Duration = Duration::from_secs(300);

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
