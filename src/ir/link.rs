//! Joins several modules of nif-c into one, so that the C compiler sees the whole program.

use rustc_hash::FxHashMap;

use super::forms::{Decl, Stmt};
use super::fresh::Fresh;
use super::program::{Entity, Origin, Program};
use super::rename::renamed;
use super::startup::is_statement;
use super::views::{is_private, walk};
use crate::nif::{Module, Name, Node, Pos, nif};

/// Joins modules, checked or not. Their start-up code runs in this order.
///
/// A private symbol that an earlier module has defined is renamed, and so is a top-level label.
/// Everything else meets by name: an `imp` finds its definition, and of the procs that are
/// `selectany` the first is taken.
pub fn link(modules: &[Module]) -> Module {
    let everything = nif!(Pos::NONE => (stmts {..modules.iter().map(|module| &module.root)}));
    let mut fresh = Fresh::new(&everything);
    let mut linked = Module::new(nif!(Pos::NONE => (stmts)));
    let mut defined = FxHashMap::<Name, &Node>::default();
    let mut items = Vec::new();
    for module in modules {
        let mut names = FxHashMap::default();
        let program = Program::new(&module.root);
        for global in program.globals().iter().filter(|global| global.origin == Origin::Defined) {
            let first = *defined.entry(global.name).or_insert(global.node);
            let is_shared_type = first == global.node
                && matches!(global.entity, Entity::Type { .. } | Entity::Enumerator { .. });
            if is_private(global.name) && !std::ptr::eq(first, global.node) && !is_shared_type {
                names.insert(global.name, fresh.name(global.name.stem()));
            }
        }
        for statement in module.root.children().iter().filter(|item| is_statement(item)) {
            walk(statement, &mut |node| {
                if let Stmt::Label { name } = Stmt::of(node) {
                    names.insert(name, fresh.name(name.stem()));
                }
            });
        }
        let root = renamed(&module.root, &names);
        match Decl::of(&root) {
            Decl::Module { items: own } => items.extend_from_slice(own),
            _ => items.push(root.clone()),
        }
        linked.trailing.extend_from_slice(&module.trailing);
        for directive in &module.directives {
            if !linked.directives.contains(directive) {
                linked.directives.push(directive.clone());
            }
        }
    }
    linked.root = nif!(Pos::NONE => (stmts {..items}));
    linked
}
