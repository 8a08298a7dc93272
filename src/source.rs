//! Source files, and what a front end is given to read them with.

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diagnostic::{Diagnostics, Failed};
use crate::nif::{Name, Node, Pos};

/// The text of a NURL or JAPL file: UTF-8 without a byte-order mark, its lines ending in LF.
pub struct Source {
    /// The path as it appears in positions.
    pub name: Name,
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: Name, text: String) -> Self {
        let after_breaks = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        Self { name, text, line_starts }
    }

    /// A file of a byte format, made printable byte for byte, so that offsets hold.
    pub fn of_bytes(name: Name, bytes: &[u8]) -> Self {
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        Self::new(name, text.replace('\r', " "))
    }

    /// The position of a byte offset.
    pub fn pos(&self, offset: usize) -> Pos {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        Pos::new(self.name, line as i32, (offset - self.line_starts[line - 1]) as i32)
    }

    /// The text of a line, counted from 1, without its line break.
    pub fn line(&self, line: i32) -> Option<&str> {
        let start = *self.line_starts.get(usize::try_from(line).ok()?.checked_sub(1)?)?;
        self.text[start..].split('\n').next()
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The byte offset of a position, if it is the start of a character or the end of a line.
    pub fn offset(&self, pos: Pos) -> Option<usize> {
        let exists = (1..=self.line_starts.len()).contains(&usize::try_from(pos.line).ok()?);
        let line = exists.then(|| self.lines(pos.line..=pos.line))?;
        let offset = line.start + usize::try_from(pos.col).ok()?;
        (offset <= line.end && self.text.is_char_boundary(offset)).then_some(offset)
    }

    /// The bytes of some lines that exist, counted from 1, without the last line break.
    pub fn lines(&self, lines: RangeInclusive<i32>) -> Range<usize> {
        let next = self.line_starts.get(*lines.end() as usize);
        self.line_starts[*lines.start() as usize - 1]..next.map_or(self.text.len(), |at| at - 1)
    }

    /// The folder in which the file's imports are looked for.
    pub fn folder(&self) -> &Path {
        path_of(self.name).parent().unwrap_or(Path::new(""))
    }
}

/// The path that a position names, which need not be UTF-8.
pub fn path_of(name: Name) -> &'static Path {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name.as_bytes()).as_ref();
    #[cfg(not(unix))]
    Path::new(name.as_str())
}

/// How a front end reaches the files that a program imports. Only the driver touches the disk.
pub trait Loader {
    /// The file at `path`, or `None` if there is none. Every path to one file gives the same
    /// `Arc`. A file that cannot be read or decoded is reported at `import`.
    fn load(
        &mut self,
        path: &Path,
        import: Pos,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Arc<Source>>, Failed>;

    /// A file of the built-in library, such as `stdlib/core/vec.nu`, from under `runtime/`.
    fn load_builtin(&mut self, path: &str) -> Option<Arc<Source>>;

    /// The file of another language that `stem` and that language's extension name, if there is
    /// one: its name, and its program as a `guest` tree.
    fn load_guest(
        &mut self,
        _stem: &Path,
        _include: &[PathBuf],
        _import: Pos,
        _diagnostics: &mut Diagnostics,
    ) -> Result<Option<(Name, Node)>, Failed> {
        Ok(None)
    }

    /// Whether there is a file called `name` in the folder of `source`, or in one above that.
    fn has_file_above(&self, _source: &Source, _name: &str) -> bool {
        false
    }

    /// The folder that an environment variable names.
    fn folder_in_variable(&self, _variable: &str) -> Option<PathBuf> {
        None
    }
}

/// What a front end's `parse` needs besides the root file.
pub struct Reading<'r> {
    pub loader: &'r mut dyn Loader,
    /// The `-I` folders.
    pub include: &'r [PathBuf],
    /// `--edition`, which the driver has checked against the language's `EDITIONS`.
    pub edition: Option<&'r str>,
    pub diagnostics: &'r mut Diagnostics,
}
