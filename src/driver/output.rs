//! Writes results whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::error::Stop;
use super::files::is_standard;
use super::scratch::Scratch;

/// Writes `bytes` to `path`, or to standard output for `-`.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    Draft::new(path, bytes, Mode::Data)?.publish()
}

/// Writes each result, and replaces no file until all are on the disk.
pub fn write_all(results: &[(PathBuf, Vec<u8>)]) -> Result<(), Stop> {
    let drafts = results.iter().map(|(path, bytes)| Draft::new(path, bytes, Mode::Data));
    let mut drafts = drafts.collect::<Result<Vec<_>, _>>()?;
    drafts.sort_by_key(|draft| draft.beside.is_some());
    drafts.into_iter().try_for_each(Draft::publish)
}

pub fn write_executable(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    Draft::new(path, bytes, Mode::Executable)?.publish()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Data,
    Executable,
}

/// A new file, with the permissions that the user's umask leaves it.
pub fn create(path: &Path, mode: Mode) -> io::Result<File> {
    let mut options = File::options();
    if mode == Mode::Executable {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o777);
    }
    options.write(true).create_new(true).open(path)
}

/// Whether `path` is standard output, a device or a pipe, which is written to and not replaced.
pub fn is_stream(path: &Path) -> bool {
    is_standard(path) || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// A result that nobody can see yet.
struct Draft<'d> {
    path: &'d Path,
    bytes: &'d [u8],
    /// The folder that holds it, and the file that it is to replace. A stream has none.
    beside: Option<(Scratch, PathBuf)>,
}

impl<'d> Draft<'d> {
    const NAME: &'static str = "draft";

    fn new(path: &'d Path, bytes: &'d [u8], mode: Mode) -> Result<Self, Stop> {
        if is_stream(path) {
            return Ok(Self { path, bytes, beside: None });
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let written =
            Scratch::within(target.parent().unwrap_or(Path::new(""))).and_then(|scratch| {
                create(&scratch.path().join(Self::NAME), mode)?.write_all(bytes)?;
                Ok(scratch)
            });
        Ok(Self { path, bytes, beside: Some((written.map_err(Stop::writing(path))?, target)) })
    }

    fn publish(self) -> Result<(), Stop> {
        if is_standard(self.path) {
            let mut stdout = io::stdout().lock();
            let written = stdout.write_all(self.bytes).and_then(|()| stdout.flush());
            return written.map_err(Stop::writing("to standard output"));
        }
        let published = match &self.beside {
            Some((scratch, target)) => fs::rename(scratch.path().join(Self::NAME), target),
            None => fs::write(self.path, self.bytes),
        };
        published.map_err(Stop::writing(self.path))
    }
}
