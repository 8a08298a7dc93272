//! Source positions.

use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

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

/// A position as a node keeps it. The rare one that does not fit is interned, like a name.
#[derive(Clone, Copy)]
pub(super) struct PackedPos(pub u64);

static LARGE: LazyLock<Mutex<IndexSet<Pos, FxBuildHasher>>> = LazyLock::new(Mutex::default);

const FILE_BITS: u32 = 19;
const LINE_BITS: u32 = 22;
const COL_BITS: u32 = 18;
const INTERNED: u64 = 1 << (FILE_BITS + LINE_BITS + COL_BITS);

impl PackedPos {
    pub const BITS: u32 = INTERNED.ilog2() + 1;

    #[cold]
    fn intern(pos: Pos) -> Self {
        let mut large = LARGE.lock().unwrap_or_else(PoisonError::into_inner);
        Self(INTERNED | large.insert_full(pos).0 as u64)
    }

    #[cold]
    fn look_up(self) -> Pos {
        LARGE.lock().unwrap_or_else(PoisonError::into_inner)[(self.0 & !INTERNED) as usize]
    }
}

impl From<Pos> for PackedPos {
    #[inline]
    fn from(pos: Pos) -> Self {
        let file = pos.file.map_or(0, |file| file.index() + 1);
        let (line, col) = (pos.line.cast_unsigned(), pos.col.cast_unsigned());
        if file >> FILE_BITS | line >> LINE_BITS | col >> COL_BITS != 0 {
            return Self::intern(pos);
        }
        Self((u64::from(file) << LINE_BITS | u64::from(line)) << COL_BITS | u64::from(col))
    }
}

impl From<PackedPos> for Pos {
    #[inline]
    fn from(packed: PackedPos) -> Self {
        if packed.0 >= INTERNED {
            return packed.look_up();
        }
        let field = |below: u32, bits: u32| (packed.0 >> below) as u32 & ((1 << bits) - 1);
        Self {
            file: field(LINE_BITS + COL_BITS, FILE_BITS).checked_sub(1).map(Name::from_index),
            line: field(COL_BITS, LINE_BITS).cast_signed(),
            col: field(0, COL_BITS).cast_signed(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_position_comes_back() {
        let edges = |bits: u32| [i32::MIN, -1, 0, 1, (1 << bits) - 1, 1 << bits, i32::MAX];
        let files = [0, (1 << FILE_BITS) - 2, (1 << FILE_BITS) - 1].map(Name::from_index);
        for file in files.map(Some).into_iter().chain([None]) {
            for (line, col) in
                edges(LINE_BITS).map(|line| edges(COL_BITS).map(|col| (line, col))).concat()
            {
                let pos = Pos { file, line, col };
                assert!(Pos::from(PackedPos::from(pos)) == pos);
            }
        }
    }
}
