//! The formats that nifc reads into a dialect and writes again, and that lead to no C.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::error::Stop;
use super::files::is_standard;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Dialect;
use crate::limits::DATA_BYTES;
use crate::nif::event::Sink;
use crate::nif::{Module, Name};
use crate::{nim, zisp};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Nim,
    Zisp,
}

impl Format {
    pub const ALL: [Self; 2] = [Self::Nim, Self::Zisp];

    /// No byte of either gives more nodes than this.
    pub const NODES_PER_BYTE: usize = 8;

    /// The name that `--from` and `--to` take, and the extension.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Nim => "nim",
            Self::Zisp => "zisp",
        }
    }

    pub fn dialect(self) -> &'static Dialect {
        match self {
            Self::Nim => &nim::NIM_TOKENS,
            Self::Zisp => &zisp::ZISP_DATA,
        }
    }

    /// The format in which a module of `dialect` can be written.
    pub fn of(dialect: &Dialect) -> Option<Self> {
        Self::ALL.into_iter().find(|format| format.dialect().name == dialect.name)
    }

    pub fn read(
        self,
        bytes: &[u8],
        file: Name,
        unicode_operators: bool,
        sink: &mut impl Sink,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Failed> {
        match self {
            Self::Nim => nim::read(bytes, file, unicode_operators, sink, diagnostics),
            Self::Zisp => zisp::read(bytes, file, sink, diagnostics),
        }
    }

    pub fn write(self, module: &Module, diagnostics: &mut Diagnostics) -> Result<Vec<u8>, Failed> {
        match self {
            Self::Nim => nim::write(module, diagnostics),
            Self::Zisp => zisp::write(module, diagnostics),
        }
    }

    /// `bytes` with an LF wherever this format ends a line, for diagnostics to quote.
    pub fn quotable(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        let mut text = Cow::from(bytes);
        for at in memchr::memchr_iter(b'\r', bytes).filter(|_| self == Self::Nim) {
            if bytes.get(at + 1) != Some(&b'\n') {
                text.to_mut()[at] = b'\n';
            }
        }
        text
    }
}

/// The text of the first `count` Zisp data at `path`. Whoever reads on gets all the rest:
/// a pipe is read a byte at a time, and a file in blocks and then wound back.
pub fn first_data(path: &Path, count: usize) -> Result<Vec<u8>, Stop> {
    const BLOCK: u64 = 1 << 16;
    let unreadable = |error| Stop::Read { path: path.into(), error };
    let opened = if is_standard(path) { unbuffered_stdin() } else { File::open(path) };
    let mut file = opened.map_err(unreadable)?;
    let step = if file.metadata().is_ok_and(|metadata| metadata.is_file()) { BLOCK } else { 1 };

    let (mut bytes, mut outcome) = (Vec::new(), Ok(0));
    let length = zisp::measure(count, &mut bytes, |bytes| {
        if outcome.is_ok() && bytes.len() as u64 <= DATA_BYTES {
            outcome = (&file).take(step).read_to_end(bytes);
        }
    });
    outcome.map_err(unreadable)?;
    // After an error all the bytes are kept, so that reading them finds it again.
    let length = length.unwrap_or(bytes.len());
    if length as u64 > DATA_BYTES {
        return Err(Stop::TooLarge { path: path.into(), limit: DATA_BYTES });
    }
    if length < bytes.len() {
        file.seek(SeekFrom::Current(length as i64 - bytes.len() as i64)).map_err(unreadable)?;
        bytes.truncate(length);
    }
    Ok(bytes)
}

#[cfg(not(windows))]
fn unbuffered_stdin() -> io::Result<File> {
    std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn unbuffered_stdin() -> io::Result<File> {
    std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned().map(File::from)
}
