//! The branches of conditionals and matches, which are the same for a statement and a value.

use super::Lowering;
use crate::nif::{Node, nif};
use crate::nurl::typed::{Expr, branches_of, type_of};

/// The branches and the last arm of a conditional, with those that it goes on in: `a else { b }`
/// is `a b`.
pub fn chain<'t>(
    first: &Node,
    branches: &'t Node,
    mut last: &'t Node,
) -> (Vec<(&'t Node, &'t Node)>, &'t Node) {
    let mut all: Vec<_> = branches_of(branches).collect();
    while let Expr::Block { body: [next], .. } = Expr::of(last)
        && let Expr::If { ty, branches, otherwise } = Expr::of(next)
        && ty == type_of(first)
    {
        all.extend(branches_of(branches));
        last = otherwise;
    }
    (all, last)
}

impl Lowering {
    /// `(branch test value)` becomes `(elif test arm)`.
    pub(super) fn elifs(
        &mut self,
        branches: Vec<(&Node, &Node)>,
        mut arm: impl FnMut(&mut Self, &Node) -> Node,
    ) -> Vec<Node> {
        let mut elifs = Vec::new();
        for (test, value) in branches {
            elifs.push(nif!(test.pos() => (elif {self.value(test)} {arm(self, value)})));
        }
        elifs
    }

    /// `(branch tag value)` becomes `(of (ranges tag) arm)`.
    pub(super) fn cases(
        &mut self,
        selector: &Node,
        branches: &Node,
        mut arm: impl FnMut(&mut Self, &Node) -> Node,
    ) -> Vec<Node> {
        let mut cases = Vec::new();
        for (tag, value) in branches_of(branches) {
            cases.push(nif!(tag.pos() => (of {self.ranges(selector, tag)} {arm(self, value)})));
        }
        cases
    }
}
