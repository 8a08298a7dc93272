//! The words in a `flags` node.

use bitflags::bitflags;

use crate::nif::build::IntoNode;
use crate::nif::{Ident, Name, Node, Pos, nif};

bitflags! {
    /// Each is explained by the form that has it, and spelled in lower case.
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct Flags: u16 {
        const OPTIONAL = 1;
        const NAMED = 1 << 1;
        const CONST = 1 << 2;
        const OPEN = 1 << 3;
        const EXCEPTION = 1 << 4;
        const STATIC = 1 << 5;
        const GENERATOR = 1 << 6;
        const ASYNC = 1 << 7;
        const SMALL = 1 << 8;
        const ONCE = 1 << 9;
    }
}

impl Flags {
    /// The flags in a node, or else the first word that is none of the `allowed`.
    pub fn read(node: Option<&Node>, allowed: Self) -> Result<Self, Name> {
        let mut flags = Self::empty();
        for word in node.map_or(&[][..], Node::children).iter().filter_map(Node::as_ident) {
            let is_spelled = |(name, _): &(&str, Self)| name.eq_ignore_ascii_case(word.as_str());
            flags |= allowed.iter_names().find(is_spelled).ok_or(word)?.1;
        }
        Ok(flags)
    }

    /// These flags if `condition` holds, and otherwise none.
    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::empty() }
    }
}

impl IntoNode for Flags {
    fn into_node(self, at: Pos) -> Node {
        let words = self.iter_names().map(|(name, _)| Ident(Name::new(name.to_lowercase())));
        if self.is_empty() { nif!(at => .) } else { nif!(at => (flags {..words})) }
    }
}
