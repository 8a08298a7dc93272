//! New symbols for a whole module.

use rustc_hash::FxHashSet;

use crate::c::views::walk;
use crate::nif::{Name, Node};

/// Invents private symbols that a module does not define.
pub struct Fresh<'m> {
    root: &'m Node,
    /// What the module defines, gathered when the first symbol is asked for.
    defined: Option<FxHashSet<Name>>,
    count: usize,
}

impl<'m> Fresh<'m> {
    pub fn new(root: &'m Node) -> Self {
        Self { root, defined: None, count: 0 }
    }

    pub fn name(&mut self, stem: &str) -> Name {
        let defined = self.defined.get_or_insert_with(|| {
            let mut defined = FxHashSet::default();
            walk(self.root, &mut |node| defined.extend(node.as_def()));
            defined
        });
        loop {
            self.count += 1;
            let name = Name::new(format!("{stem}.{}", self.count));
            if !defined.contains(&name) {
                return name;
            }
        }
    }
}
