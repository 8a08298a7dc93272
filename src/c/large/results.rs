//! Finds the procs that can store a large result through a pointer from their caller.

use rustc_hash::FxHashSet;

use super::is_large;
use crate::ir::forms::{Expr, Pragma, Stmt};
use crate::ir::program::{Entity, Origin, Program};
use crate::ir::size::Sizes;
use crate::ir::views::{reference, walk};
use crate::nif::{Name, Node};

/// The procs with a large result whose C signature matters to nothing but their direct calls.
pub fn stored_by_callee(root: &Node, program: &Program<'_>, sizes: &Sizes) -> FxHashSet<Name> {
    let mut procs = FxHashSet::default();
    for global in program.globals() {
        let Entity::Proc(proc) = global.entity else { continue };
        // An attribute may count the parameters, or promise that nothing is stored.
        let has_attribute =
            proc.signature.pragmas.iter().any(|it| matches!(it, Pragma::Attr { .. }));
        if global.origin == Origin::Defined
            && !program.exports(global.name)
            && !has_attribute
            && proc.signature.result.is_some_and(|ty| is_large(sizes, ty))
        {
            procs.insert(global.name);
        }
    }
    if !procs.is_empty() {
        remove_other_uses(root, &mut procs);
    }
    procs
}

fn remove_other_uses(node: &Node, procs: &mut FxHashSet<Name>) {
    let parts = match (Expr::peek(node), Stmt::peek(node)) {
        (Expr::Call { callee, args }, _) if reference(callee).is_some() => args,
        (_, Stmt::Emit { .. }) => return walk(node, &mut |part| remove(part, procs)),
        _ => node.children(),
    };
    remove(node, procs);
    for part in parts {
        remove_other_uses(part, procs);
    }
}

fn remove(node: &Node, procs: &mut FxHashSet<Name>) {
    if let Some(name) = reference(node) {
        procs.remove(&name);
    }
}
