//! Drops the declarations that nothing reaches from an exported name or from the start-up code.

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

use crate::ir::forms::Decl;
use crate::ir::program::{Entity, Origin, Program, unwrapped};
use crate::ir::views::{reference, walk};
use crate::nif::{Name, Node};

pub fn run(root: &Node) -> Node {
    let program = Program::new(root);
    let mut uses = DiGraph::<(), ()>::new();
    program.globals().iter().for_each(|_| _ = uses.add_node(()));
    let outside = uses.add_node(());
    let vertex = |name: Name| program.index(name).map(NodeIndex::new);

    // Who was last seen to use each global, so that a user adds one edge to it and not many.
    let mut last_user = vec![NodeIndex::end(); program.globals().len()];
    for item in root.children() {
        let user = declared(item).and_then(vertex).unwrap_or(outside);
        walk(item, &mut |node| {
            if let Some(used) = reference(node).and_then(vertex)
                && std::mem::replace(&mut last_user[used.index()], user) != user
            {
                uses.add_edge(user, used, ());
            }
        });
    }
    for (index, global) in program.globals().iter().enumerate() {
        let is_root = match global.entity {
            Entity::Type { .. } => false,
            Entity::Enumerator { owner, .. } => {
                uses.extend_with_edges(vertex(owner).map(|owner| (NodeIndex::new(index), owner)));
                false
            }
            entity => program.exports(global.name) || entity.pragmas().has_attribute("used"),
        };
        if is_root && global.origin == Origin::Defined {
            uses.add_edge(outside, NodeIndex::new(index), ());
        }
    }

    let mut search = Dfs::new(&uses, outside);
    while search.next(&uses).is_some() {}
    let is_used = |item: &&Node| {
        declared(item).and_then(vertex).is_none_or(|it| search.discovered.contains(it.index()))
    };
    root.with_children(root.children().iter().filter(is_used).cloned().collect())
}

/// The name that an item of a module declares.
fn declared(item: &Node) -> Option<Name> {
    let (declaration, _) = unwrapped(item);
    match Decl::peek(declaration) {
        Decl::Proc { name, .. }
        | Decl::Type { name, .. }
        | Decl::Var { name, .. }
        | Decl::Gvar { name, .. }
        | Decl::Tvar { name, .. }
        | Decl::Const { name, .. } => Some(name),
        _ => None,
    }
}
