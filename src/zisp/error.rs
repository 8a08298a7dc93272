//! What can be wrong with Zisp text.

use std::fmt;

use thiserror::Error;

use super::{LABEL_DIGITS, RUNE_LENGTH};
use crate::diagnostic::Diagnostic;
use crate::limits::{ZISP_NESTING, ZISP_PARTS};
use crate::nif::Pos;

#[derive(Error, Debug)]
pub enum ReadError {
    #[error("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: Found },
    #[error("this `{0}` is never closed")]
    Unclosed(char),
    #[error("expected `{closer}`, found {found}")]
    WrongCloser { closer: char, found: Found },
    #[error("`&` needs a datum before it")]
    NoHead,
    #[error("this string is never closed")]
    UnclosedString,
    #[error("unknown escape sequence")]
    Escape,
    #[error("`\\x` takes pairs of hexadecimal digits, and then `;`")]
    ByteEscape,
    #[error("`\\u` takes a Unicode scalar value in hexadecimal, and then `;`")]
    UnicodeEscape,
    #[error("the name of a rune has at most {RUNE_LENGTH} letters and digits")]
    LongRune,
    #[error("a bare string cannot follow a rune directly")]
    BareAfterRune,
    #[error("a label has 1 to {LABEL_DIGITS} hexadecimal digits")]
    Label,
    #[error("nesting is too deep: the limit is {ZISP_NESTING} levels")]
    TooDeep,
    #[error("this datum is past the limit of {} million parts", ZISP_PARTS / 1_000_000)]
    TooLarge,
}

impl ReadError {
    pub fn at(self, pos: Pos) -> Diagnostic {
        let error = Diagnostic::error(pos, &self);
        match self {
            Self::Expected { found: Found(Some(0x80..)), .. } => {
                error.help("only a quoted string can hold more than ASCII")
            }
            Self::Escape => error.help("write `\\\\` for a backslash, or use a raw string: @/.../"),
            Self::LongRune | Self::BareAfterRune => {
                error.help("put a backslash between a rune and a string: `#rune\\string`")
            }
            _ => error,
        }
    }
}

/// An error, and its offset.
pub struct Fault {
    pub at: usize,
    pub error: ReadError,
    /// The offset of the bracket that the error is about.
    pub opener: Option<usize>,
}

pub type Parsed<T> = Result<T, Box<Fault>>;

pub fn fail<T>(at: usize, error: ReadError) -> Parsed<T> {
    Err(Box::new(Fault { at, error, opener: None }))
}

/// A byte, or the end of the input.
#[derive(Debug)]
pub struct Found(pub Option<u8>);

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            None => f.write_str("the end of the input"),
            Some(b'\n') => f.write_str("a line break"),
            Some(byte) if super::is_blank(byte) => f.write_str("a blank"),
            Some(byte) if byte.is_ascii_graphic() => write!(f, "`{}`", char::from(byte)),
            Some(byte) => write!(f, "the byte 0x{byte:02X}"),
        }
    }
}
