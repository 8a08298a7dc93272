//! What a subtree may hold, so that a search can pass over most of a tree.

use std::ops::BitOr;

use super::{Node, Tag};

/// A set of tags, and of definitions, as one word. Several tags share a bit, so a set may seem to
/// hold more than it does, and never less. Each compound node keeps that of all that is in it.
#[derive(Clone, Copy)]
pub struct Marks(u64);

impl Marks {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);
    pub const DEFINITIONS: Self = Self(1 << 63);

    #[inline]
    pub const fn of(tag: Tag) -> Self {
        Self(1 << (tag.digest() * 63 / 256))
    }

    /// This set and some [known](Tag::known) tags.
    pub const fn and(mut self, mut tags: &[&str]) -> Self {
        while let [tag, rest @ ..] = tags {
            self = self.union(Self::of(Tag::known(tag)));
            tags = rest;
        }
        self
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOr for Marks {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}

impl Node {
    /// False only if neither this node nor any below it is one of `wanted`.
    #[inline]
    pub(crate) fn may_hold(&self, wanted: Marks) -> bool {
        self.marks().0 & wanted.0 != 0
    }

    /// Calls `visit` on each node that is one of `wanted`, parents first, and on some others.
    pub(crate) fn search<'t>(&'t self, wanted: Marks, visit: &mut impl FnMut(&'t Node)) {
        Self::prefetch(self.children());
        if self.tag().is_none_or(|tag| Marks::of(tag).0 & wanted.0 != 0) {
            visit(self);
        }
        for child in self.children().iter().filter(|child| child.may_hold(wanted)) {
            if child.children().is_empty() { visit(child) } else { child.search(wanted, visit) }
        }
    }

    /// Whether `test`, which only one of `wanted` can pass, holds for this node or one below it.
    pub(crate) fn holds(&self, wanted: Marks, test: &impl Fn(&Node) -> bool) -> bool {
        self.may_hold(wanted)
            && (test(self) || self.children().iter().any(|child| child.holds(wanted, test)))
    }
}
