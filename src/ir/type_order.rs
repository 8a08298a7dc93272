//! The order in which C can define the types of a module.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::forms::{Expr, Type};
use super::program::{Entity, Global, Program};
use super::views::reference;
use crate::nif::Node;

/// The types of a module, each after those that it needs.
pub struct TypeOrder<'p> {
    pub sorted: Vec<&'p Global<'p>>,
    /// One type of each group that contains itself, which no order can define.
    pub cyclic: Vec<&'p Global<'p>>,
}

impl<'p> TypeOrder<'p> {
    pub fn of(program: &'p Program<'p>) -> Self {
        let globals = program.globals();
        let mut needs = DiGraph::<(), ()>::new();
        globals.iter().for_each(|_| _ = needs.add_node(()));
        for (index, global) in globals.iter().enumerate() {
            if let Entity::Type { body, .. } = global.entity {
                let mut add = |needed| _ = needs.add_edge(NodeIndex::new(index), needed, ());
                find_needs(program, body, true, &mut add);
            }
        }
        let mut order = Self { sorted: Vec::new(), cyclic: Vec::new() };
        for group in tarjan_scc(&needs) {
            let Some(&first) = group.iter().min() else { continue };
            let global = &globals[first.index()];
            if group.len() > 1 || needs.contains_edge(first, first) {
                order.cyclic.push(global);
            } else if matches!(global.entity, Entity::Type { .. }) {
                order.sorted.push(global);
            }
        }
        order
    }
}

/// Structures are declared ahead, so only a use `by_value` needs one. A typedef is always needed.
fn find_needs(program: &Program<'_>, node: &Node, by_value: bool, add: &mut impl FnMut(NodeIndex)) {
    if let Some(name) = reference(node)
        && let Some((index, body)) = program.index(name).zip(program.definition(name))
        && (by_value || matches!(Type::of(body), Type::Enum { .. } | Type::Proc { .. }))
    {
        add(NodeIndex::new(index));
    }
    let by_value = match (Type::of(node), Expr::of(node)) {
        (Type::Ptr { .. } | Type::Aptr { .. } | Type::Proc { .. }, _) => false,
        (_, Expr::SizeOf { .. } | Expr::AlignOf { .. } | Expr::OffsetOf { .. }) => true,
        _ => by_value,
    };
    node.children().iter().for_each(|child| find_needs(program, child, by_value, add));
}
