//! The editions of NURL. Each file has its own.

use std::fmt::Display;

use crate::diagnostic::Diagnostic;
use crate::nif::Pos;

/// The names of the editions, the default first.
pub const EDITIONS: &[&str] = &["1.1", "1.7"];

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub enum Edition {
    /// The specification.
    #[default]
    V1_1,
    /// What upstream's first public release accepted.
    V1_7,
}

/// How edition 1.7 takes something that the default edition refuses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leniency {
    /// It is ordinary there.
    Silent,
    /// It may hide a mistake.
    Warned,
}

impl Edition {
    pub fn named(name: &[u8]) -> Option<Self> {
        [Self::V1_1, Self::V1_7].into_iter().find(|edition| edition.name().as_bytes() == name)
    }

    pub fn name(self) -> &'static str {
        EDITIONS[self as usize]
    }

    /// What this edition says about something that only 1.7 accepts.
    pub fn judge(self, leniency: Leniency, at: Pos, fault: impl Display) -> Option<Diagnostic> {
        match (self, leniency) {
            (Self::V1_1, _) => {
                let message = format!("{fault} (edition 1.7 accepts this)");
                Some(Diagnostic::error(at, message))
            }
            (Self::V1_7, Leniency::Warned) => Some(Diagnostic::warning(at, fault)),
            (Self::V1_7, Leniency::Silent) => None,
        }
    }
}
