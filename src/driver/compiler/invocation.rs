//! A compiler's command line, and running it.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::driver::error::Stop;
use crate::driver::stderr::note;

/// A compiler with its wrapper and its flags, to which each use adds the files.
#[derive(Clone)]
pub struct Invocation {
    /// Never empty.
    pub command: Vec<String>,
    pub flags: Vec<String>,
    /// Whether to print the line whenever it is run.
    pub verbose: bool,
}

/// How a run of the compiler ended.
pub struct Finished {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Invocation {
    pub fn run<A: AsRef<OsStr>>(
        &self,
        arguments: impl IntoIterator<Item = A>,
    ) -> Result<Finished, Stop> {
        let program = &self.command[0];
        let mut command = Command::new(program);
        command.args(&self.command[1..]).args(&self.flags).args(arguments);
        if self.verbose {
            let arguments: Vec<_> = command.get_args().map(OsStr::to_string_lossy).collect();
            note(&format!("{program} {}\n", join_words(arguments.iter().map(|it| &**it))));
        }
        let output = command.stdin(Stdio::null()).output().map_err(|error| Stop::Start {
            what: format!("the C compiler `{program}` (set CC or --cc to choose one)"),
            error,
        })?;
        let succeeded = output.status.success();
        let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
        let mut stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        if !succeeded && stderr.trim().is_empty() {
            stderr = format!("`{program}` ended with {}", output.status);
        }
        Ok(Finished { succeeded, stdout, stderr })
    }
}

impl fmt::Display for Invocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.command.join(" "))
    }
}

impl Finished {
    /// What the compiler said: its warnings if it succeeded, or else its errors.
    pub fn messages(self) -> Result<String, String> {
        let messages = self.stdout + &self.stderr;
        if self.succeeded { Ok(messages) } else { Err(messages.trim_end().into()) }
    }
}

/// The words as a shell would need them.
pub fn join_words<'w>(words: impl IntoIterator<Item = &'w str>) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_+=,.:/@%".contains(c);
    let mut quoted = Vec::new();
    for word in words {
        if !word.is_empty() && word.chars().all(is_plain) {
            quoted.push(word.into());
        } else {
            quoted.push(shlex::try_quote(word).unwrap_or_default());
        }
    }
    quoted.join(" ")
}

/// A path that no compiler takes for an option or a response file.
pub fn as_operand(path: &Path) -> PathBuf {
    match path.as_os_str().as_encoded_bytes() {
        [] | [b'-' | b'@', ..] => Path::new(".").join(path),
        _ => path.into(),
    }
}
