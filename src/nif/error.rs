//! Why a text is not NIF.

use thiserror::Error;

use crate::limits;

/// The first fault in a text that was to be NIF.
#[derive(Error, Clone, PartialEq, Eq, Debug)]
#[error("{line}:{}: {fault}", .col + 1)]
pub struct ReadError {
    line: usize,
    col: usize,
    pub(crate) fault: Fault,
}

#[derive(Error, Clone, PartialEq, Eq, Debug)]
pub(crate) enum Fault {
    #[error("there is no tree: a NIF module has at least one compound node")]
    NoTree,
    #[error("NIF is a sequence of bytes and has no byte-order mark")]
    ByteOrderMark,
    #[error("this version of NIF is unknown: nifc reads `.nif24`, `.nif26` and `.nif27`")]
    UnknownVersion,
    #[error("unexpected character `{}`", .0.escape_ascii())]
    Unexpected(u8),
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    #[error("this `)` closes nothing")]
    Unopened,
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("expected the end of the number: NIF has decimal ones, such as `255` and `2.5E-3`")]
    NumberTail,
    #[error("an atom stands outside every compound node")]
    TopLevelAtom,
    #[error("an escape is a backslash and two upper-case hexadecimal digits, such as `\\0A`")]
    Escape,
    #[error("a character literal holds one byte")]
    CharLength,
    #[error("this position does not fit in 32 bits")]
    PositionRange,
    #[error("a substitution is written `(.i name replacement)` or `(.k name kind)`")]
    Substitution,
    #[error("the definition is substituted by something that is not a name")]
    SubstitutedDefinition,
    #[error(
        "substitutions grow the file past the limit of {} times its size",
        limits::NIF_EXPANSION
    )]
    Expansion,
    #[error("the tree nests past the limit of {} levels", limits::NIF_NESTING)]
    Nesting,
}

impl ReadError {
    pub(super) fn new(text: &[u8], offset: usize, fault: Fault) -> Self {
        let before = &text[..offset.min(text.len())];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |at| at + 1);
        let line = memchr::memchr_iter(b'\n', before).count() + 1;
        Self { line, col: before.len() - line_start, fault }
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in bytes, from 0.
    pub fn col(&self) -> usize {
        self.col
    }
}
