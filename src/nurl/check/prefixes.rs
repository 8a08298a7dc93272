//! `pub`, `unsafe`, `raw`, `inline` and `simd` before a declaration.

use super::{Checker, TypeError};
use crate::nif::Node;
use crate::nurl::parsed::{Decl, name_of};

#[derive(Clone, Copy, Default)]
pub struct Prefixes<'t>(&'t [Node]);

impl<'t> Prefixes<'t> {
    /// A declaration, and what stands before it.
    pub fn split(decl: &'t Node) -> (&'t Node, Self) {
        match Decl::of(decl) {
            Decl::Prefixed { decl, prefixes } => (decl, Self(prefixes)),
            _ => (decl, Self::default()),
        }
    }

    pub fn has(self, word: &str) -> bool {
        self.0.iter().any(|prefix| name_of(prefix) == word)
    }
}

impl Checker<'_> {
    /// Reports each prefix that `decl` cannot have.
    pub(super) fn check_prefixes(&mut self, decl: &Node, prefixes: Prefixes<'_>, is_method: bool) {
        let is_generic = |typevars: &Node| !typevars.children().is_empty();
        let (allowed, what) = match Decl::of(decl) {
            _ if is_method => ("pub unsafe inline", "a method"),
            Decl::Function { typevars, .. } if is_generic(typevars) && !self.in_library() => {
                ("pub unsafe raw", "a generic function")
            }
            Decl::Function { .. } if prefixes.has("simd") => {
                ("pub unsafe raw simd v4", "a `simd` function")
            }
            Decl::Function { .. } => ("pub unsafe raw inline", "a function"),
            Decl::Struct { typevars, .. } if is_generic(typevars) => ("pub", "a generic struct"),
            Decl::Struct { .. } => ("pub raw", "a struct"),
            Decl::Foreign { .. } => ("pub unsafe", "a foreign function"),
            Decl::Impl { .. } => ("pub unsafe", "an impl"),
            Decl::Trait { .. } => ("pub", "a trait"),
            Decl::Enum { .. } => ("pub", "an enum"),
            Decl::Global { .. } => ("pub", "a global"),
            _ => ("", "an import"),
        };
        for written in prefixes.0 {
            let prefix = name_of(written);
            if !allowed.split(' ').any(|word| prefix == word) {
                self.error(written.pos(), TypeError::Prefix { prefix, what });
            }
        }
    }
}
