//! Source positions.

use std::fmt;

use super::Name;

/// Where a node came from, as NIF's line information records it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
pub struct Pos {
    /// The file, as the user or an import spelled its path.
    pub file: Option<Name>,
    /// The line, from 1.
    pub line: i32,
    /// The column in bytes, from 0.
    pub col: i32,
}

impl Pos {
    /// The position of a node that has none.
    pub const NONE: Self = Self { file: None, line: 0, col: 0 };

    /// A position in `file`.
    pub fn new(file: Name, line: i32, col: i32) -> Self {
        Self { file: Some(file), line, col }
    }

    /// This position, or `fallback` if there is none.
    pub fn or(self, fallback: Self) -> Self {
        if self == Self::NONE { fallback } else { self }
    }
}

impl fmt::Display for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.map_or("<unknown>", Name::as_str);
        write!(f, "{file}:{}:{}", self.line, i64::from(self.col) + 1)
    }
}
