//! The graph along which values flow, and the searches through it.

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use crate::nif::Name;

/// Something that holds a value, or a fate that a value can meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    Expr(usize),
    Variable(Name),
    Global(Name),
    /// A parameter of a proc, or of all closures of a type.
    Param(Name, usize),
    /// The result of either.
    Result(Name),
    /// All raw memory and all slices that have elements of this type.
    Memory(Name),
    /// Where every allocation comes from.
    Fresh,
    /// Where every named argument that is lent to raw memory comes from.
    Lent,
    /// A result, a capture, a slice, a global or `free`: they need the owner of what reaches them.
    Kept,
    /// Raw memory, to which a temporary is handed over.
    Stored,
    /// Any other way out of the block that made a value.
    Escaped,
    /// The program may keep or free the address of what reaches this, and no owner will know.
    Exposed,
    /// The program may write to the bytes of what reaches this.
    Written,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Copies,
    /// From an argument to a parameter.
    Passes,
    /// To an element that may be on loan, since its slice may be a view of raw memory.
    Views,
    /// Into a raw pointer or a fate, which own nothing.
    Converts,
    /// Into or out of memory or a global. The value goes this way, but its owner does not.
    Aliases,
}

#[derive(Default)]
pub struct Graph {
    edges: DiGraph<(), Edge>,
    nodes: FxHashMap<Holder, NodeIndex>,
}

/// The holders that a search has reached.
#[derive(Default)]
pub struct Reached(Vec<bool>);

impl Reached {
    pub fn has(&self, node: NodeIndex) -> bool {
        self.0.get(node.index()) == Some(&true)
    }
}

impl Graph {
    pub fn connect(&mut self, from: Holder, to: Holder, edge: Edge) {
        let (from, to) = (self.node(from), self.node(to));
        self.edges.add_edge(from, to, edge);
    }

    pub fn is_in(&self, set: &Reached, holder: Holder) -> bool {
        self.nodes.get(&holder).is_some_and(|&node| set.has(node))
    }

    /// The holders whose values can get to `fate`.
    pub fn sources_of(&self, fate: Holder, follows: impl Fn(Edge) -> bool) -> Reached {
        self.search(fate, Direction::Incoming, |edge, _| follows(edge))
    }

    /// The holders that values from `source` can get to.
    pub fn targets_of(&self, source: Holder, follows: impl Fn(Edge, NodeIndex) -> bool) -> Reached {
        self.search(source, Direction::Outgoing, follows)
    }

    fn node(&mut self, holder: Holder) -> NodeIndex {
        *self.nodes.entry(holder).or_insert_with(|| self.edges.add_node(()))
    }

    fn search(
        &self,
        start: Holder,
        direction: Direction,
        follows: impl Fn(Edge, NodeIndex) -> bool,
    ) -> Reached {
        let mut reached = vec![false; self.edges.node_count()];
        let mut pending = Vec::from_iter(self.nodes.get(&start).copied());
        while let Some(node) = pending.pop() {
            for edge in self.edges.edges_directed(node, direction) {
                let next = match direction {
                    Direction::Outgoing => edge.target(),
                    Direction::Incoming => edge.source(),
                };
                if !reached[next.index()] && follows(*edge.weight(), next) {
                    reached[next.index()] = true;
                    pending.push(next);
                }
            }
        }
        Reached(reached)
    }
}
