//! Writes results whole or not at all.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::error::Stop;
use super::files::is_standard;
use super::scratch::Scratch;

/// Writes `bytes` to `path`, or to standard output for `-`.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    Draft::new(path, bytes, None)?.publish()
}

/// Writes each result, and replaces no file until all are on the disk.
pub fn write_all(results: &[(PathBuf, Vec<u8>)]) -> Result<(), Stop> {
    let drafts = results.iter().map(|(path, bytes)| Draft::new(path, bytes, None));
    let mut drafts = drafts.collect::<Result<Vec<_>, _>>()?;
    drafts.sort_by_key(|draft| draft.beside.is_some());
    drafts.into_iter().try_for_each(Draft::publish)
}

/// Puts a copy of the file `from` at `path`, with its permissions.
pub fn copy(from: &Path, path: &Path) -> Result<(), Stop> {
    let (bytes, metadata) = (fs::read(from).and_then(|bytes| Ok((bytes, fs::metadata(from)?))))
        .map_err(Stop::writing(path))?;
    Draft::new(path, &bytes, Some(metadata.permissions()))?.publish()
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

    fn new(path: &'d Path, bytes: &'d [u8], mode: Option<Permissions>) -> Result<Self, Stop> {
        if is_stream(path) {
            return Ok(Self { path, bytes, beside: None });
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let written =
            Scratch::within(target.parent().unwrap_or(Path::new(""))).and_then(|scratch| {
                let draft = scratch.path().join(Self::NAME);
                fs::write(&draft, bytes)?;
                mode.map_or(Ok(()), |mode| fs::set_permissions(&draft, mode))?;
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
