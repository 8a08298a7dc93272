//! Gives symbols other names.

use rustc_hash::FxHashMap;

use super::forms::{Decl, Expr};
use super::views::reference;
use crate::nif::{Def, Name, Node, nif};

/// The tree with other names for some variables, procs, types and labels. Fields keep theirs.
pub fn renamed(node: &Node, names: &FxHashMap<Name, Name>) -> Node {
    let new = |old: Option<Name>| names.get(&old?).copied();
    if names.is_empty() {
        return node.clone();
    }
    if let Some(name) = new(node.as_def()) {
        return nif!(node.pos() => {Def(name)});
    }
    if let Some(name) = new(reference(node)) {
        return nif!(node.pos() => {name});
    }
    let is_field = |child: &Node| match Expr::of(node) {
        Expr::Dot { field, .. } | Expr::Pair { field, .. } | Expr::OffsetOf { field, .. } => {
            std::ptr::eq(field, child)
        }
        _ => child.as_def().is_some() && matches!(Decl::of(node), Decl::Field { .. }),
    };
    node.map_children(|child| if is_field(child) { child.clone() } else { renamed(child, names) })
}
