//! The operations on ownership that edition 2 calls like functions. They take a value of any type.

use crate::nif::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    /// The variable, which was read from raw memory, owns its value from here on.
    Take,
    /// Gives up a value without dropping it.
    Forget,
    /// The variable goes back, bit for bit, to the raw memory that it was read from.
    PutBack,
    /// A copy that owns its contents.
    Dup,
    /// The address of a place.
    Addr,
    /// The value in a place, which no longer owns it.
    Claim,
    /// Stores into a place that holds nothing.
    Fill,
    /// Drops what a place holds. If that panics, the function goes on to its next call.
    Drop,
    /// Calls a closure, and gives the message of its panic or null.
    Recover,
    /// Starts to unwind if a `b` holds, with no message. The exception of a host's callback does.
    UnwindIf,
}

/// Only the library can call those that start with `__`.
const NAMES: [(Intrinsic, &str); 10] = [
    (Intrinsic::Take, "mem_take"),
    (Intrinsic::Forget, "mem_forget"),
    (Intrinsic::PutBack, "mem_put_back"),
    (Intrinsic::Dup, "mem_dup"),
    (Intrinsic::Addr, "mem_addr"),
    (Intrinsic::Claim, "__claim"),
    (Intrinsic::Fill, "__fill"),
    (Intrinsic::Drop, "__drop"),
    (Intrinsic::Recover, "__recover"),
    (Intrinsic::UnwindIf, "__unwind_if"),
];

impl Intrinsic {
    pub fn named(name: Name) -> Option<Self> {
        NAMES.into_iter().find(|&(_, known)| name == known).map(|(intrinsic, _)| intrinsic)
    }

    pub fn name(self) -> Name {
        Name::new(NAMES[self as usize].1)
    }

    /// Whether its first argument must be a variable or another place.
    pub fn takes_place(self) -> bool {
        !matches!(self, Self::Forget | Self::Dup | Self::Recover | Self::UnwindIf)
    }

    pub fn arity(self) -> usize {
        if self == Self::Fill { 2 } else { 1 }
    }
}
