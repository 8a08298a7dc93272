//! What evaluating an expression may do to a value that is borrowed meanwhile.

use std::ops::BitOr;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Effects {
    /// It overwrites or frees something that may hold a reference.
    pub assigns: bool,
    /// It calls a function or a `drop` method, which may overwrite anything but local variables.
    pub calls: bool,
    pub exits: bool,
    pub defers: bool,
}

impl Effects {
    pub const NONE: Self = Self { assigns: false, calls: false, exits: false, defers: false };
    pub const ASSIGNMENT: Self = Self { assigns: true, ..Self::NONE };
    pub const CALL: Self = Self { calls: true, ..Self::NONE };

    /// Whether an element, a global or raw memory may lose the reference that it holds.
    pub fn may_overwrite_memory(self) -> bool {
        self.assigns || self.calls
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            assigns: self.assigns || other.assigns,
            calls: self.calls || other.calls,
            exits: self.exits || other.exits,
            defers: self.defers || other.defers,
        }
    }
}
