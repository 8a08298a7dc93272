//! Writes results whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::error::Stop;
use super::files::is_standard;
use super::scratch::Scratch;

/// Writes `bytes` to `path`, or to standard output for `-`.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Stop> {
    if is_standard(path) {
        let mut stdout = io::stdout().lock();
        let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
        return written.map_err(Stop::writing("to standard output"));
    }
    replace(path, |draft| fs::write(draft, bytes)).map_err(Stop::writing(path))
}

/// Writes to standard error, with colours only where they are wanted. If even that fails, there
/// is nobody left to tell.
pub fn note(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}

/// Puts a copy of the file `from` at `path`, with its permissions.
pub fn copy(from: &Path, path: &Path) -> Result<(), Stop> {
    let copied = replace(path, |draft| {
        if draft.exists() {
            io::copy(&mut File::open(from)?, &mut File::create(draft)?).map(drop)
        } else {
            fs::copy(from, draft).map(drop)
        }
    });
    copied.map_err(Stop::writing(path))
}

/// Has `fill` write a draft beside `path`, and renames it. A device or a pipe is written directly.
fn replace(path: &Path, fill: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return fill(path);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| PathBuf::from(path));
    let scratch = Scratch::within(target.parent().unwrap_or(Path::new("")))?;
    let draft = scratch.path().join("draft");
    fill(&draft)?;
    fs::rename(draft, target)
}
