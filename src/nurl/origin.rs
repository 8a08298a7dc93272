//! Where a declaration of `nurl-typed` comes from: its edition, and how it was marked.

use super::edition::Edition;
use super::typed::Decl;
use crate::nif::{Ident, Name, Node, Pos, nif};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flag {
    /// It is of the built-in library.
    Library,
    Unsafe,
    Raw,
    Inline,
    /// A method of a trait object, which calls that of the value in it.
    Dispatch,
}

const FLAGS: [(Flag, &str); 5] = [
    (Flag::Library, "library"),
    (Flag::Unsafe, "unsafe"),
    (Flag::Raw, "raw"),
    (Flag::Inline, "inline"),
    (Flag::Dispatch, "dispatch"),
];

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct Origin {
    pub edition: Edition,
    flags: u8,
}

impl Origin {
    pub fn new(edition: Edition) -> Self {
        Self { edition, flags: 0 }
    }

    /// Reads an `origin`. What a pass has made up has none, and counts as edition 1.1.
    pub fn of(node: Option<&Node>) -> Self {
        let Some(Decl::Origin { edition, flags }) = node.map(Decl::of) else {
            return Self::default();
        };
        let mut origin = Self::new(Edition::named(edition).unwrap_or_default());
        for (flag, word) in FLAGS {
            let is_word = |node: &Node| node.as_ident().is_some_and(|name| name == word);
            origin = origin.with(flag, flags.iter().any(is_word));
        }
        origin
    }

    pub fn with(self, flag: Flag, is_set: bool) -> Self {
        Self { flags: self.flags | u8::from(is_set) << flag as u8, ..self }
    }

    pub fn has(self, flag: Flag) -> bool {
        self.flags & 1 << flag as u8 != 0
    }

    pub fn node(self, at: Pos) -> Node {
        let flags = FLAGS.into_iter().filter(|&(flag, _)| self.has(flag));
        nif!(at => (origin {self.edition.name()} {..flags.map(|(_, word)| Ident(Name::new(word)))}))
    }
}
