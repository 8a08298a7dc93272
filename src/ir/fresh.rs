//! New symbols for a whole module.

use rustc_hash::FxHashSet;

use crate::nif::{Marks, Moment, Name, Node};

/// Invents private symbols that a module does not define.
pub struct Fresh<'m> {
    root: &'m Node,
    made: Moment,
    /// What the module defines, gathered only once a symbol is old enough to be in it.
    defined: Option<FxHashSet<Name>>,
    count: usize,
}

impl<'m> Fresh<'m> {
    pub fn new(root: &'m Node) -> Self {
        Self { root, made: Moment::now(), defined: None, count: 0 }
    }

    pub fn name(&mut self, stem: &str) -> Name {
        loop {
            self.count += 1;
            let name = Name::numbered(stem, self.count, "");
            if name.is_newer_than(self.made) || !self.defined().contains(&name) {
                return name;
            }
        }
    }

    fn defined(&mut self) -> &FxHashSet<Name> {
        self.defined.get_or_insert_with(|| {
            let mut defined = FxHashSet::default();
            self.root.search(Marks::DEFINITIONS, &mut |node| defined.extend(node.as_def()));
            defined
        })
    }
}
