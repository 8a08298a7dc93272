//! Finds, over the whole program, which expressions, variables and parameters need an owner.
//!
//! Values flow along the edges of one graph. A search backwards from the places that keep a value
//! finds the parameters whose owners a callee needs. A search forwards from the allocations, which
//! enters only those parameters, finds everything that is *counted*. The rest is plain C, and so
//! are the closures and small slices that cannot outlive their block: they stay on the stack.

mod walk;

use std::ops::BitOr;

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::nif::{Name, Node};
use crate::nurl::typed::{Decl, Expr, params_of, type_of};
use crate::nurl::types::{Shape, Types};

/// Something that holds a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holder {
    Expr(usize),
    Variable(Name),
    /// A parameter of a proc, or of all closures of a type.
    Param(Name, usize),
    /// The result of either.
    Result(Name),
    /// Where every allocation comes from.
    Fresh,
    /// A result, a capture, a slice, a global or `free`: they need the owner of what reaches them.
    Kept,
    /// Raw memory, to which a temporary is handed over.
    Stored,
    /// Any other way out of the block that made a value.
    Escaped,
}

#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Copies,
    /// From an argument to a parameter.
    Passes,
    /// Into a raw pointer, which owns nothing.
    Converts,
}

/// What evaluating an expression may do to a value that is borrowed meanwhile.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    pub assigns: bool,
    /// A callee may overwrite the elements of any slice.
    pub calls: bool,
    pub exits: bool,
    pub defers: bool,
}

impl Effects {
    pub const NONE: Self = Self { assigns: false, calls: false, exits: false, defers: false };
    pub const CALL: Self = Self { calls: true, ..Self::NONE };
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            assigns: self.assigns || other.assigns,
            calls: self.calls || other.calls,
            exits: self.exits || other.exits,
            defers: self.defers || other.defers,
        }
    }
}

#[derive(Default)]
pub struct Flow {
    graph: DiGraph<(), Edge>,
    nodes: FxHashMap<Holder, NodeIndex>,
    can_own: FxHashSet<Name>,
    has_drop_method: FxHashSet<Name>,
    pointers: FxHashSet<Name>,
    captures: FxHashMap<Name, Vec<(Name, Name)>>,
    effects: FxHashMap<usize, Effects>,
    assigned: FxHashSet<Name>,
    /// The closures and slices that are made on the stack, each with the variables that it borrows.
    in_frame: FxHashMap<usize, Vec<Name>>,
    kept: Vec<bool>,
    stored: Vec<bool>,
    counted: Vec<bool>,
    allocated_here: Vec<bool>,
}

impl Flow {
    pub fn of(program: &Node, types: &Types) -> Self {
        let mut flow = Self::default();
        types
            .members_first()
            .into_iter()
            .flatten()
            .for_each(|ty| flow.classify(ty, types.shape(ty)));
        for decl in program.children() {
            if let Decl::Lambda { name, captures, .. } = Decl::of(decl) {
                flow.captures.insert(name, params_of(captures).collect());
            }
        }
        for decl in program.children() {
            match Decl::of(decl) {
                Decl::Proc { name: callee, params, body, .. }
                | Decl::Lambda { ty: callee, params, body, .. } => {
                    for (index, (param, _)) in params_of(params).enumerate() {
                        flow.connect(
                            Holder::Param(callee, index),
                            Holder::Variable(param),
                            Edge::Copies,
                        );
                    }
                    flow.connect(Holder::Result(callee), Holder::Kept, Edge::Converts);
                    walk::function(&mut flow, types, callee, body);
                }
                _ => {}
            }
        }
        flow.node(Holder::Fresh);
        flow.kept = flow.reach(Holder::Kept, Direction::Incoming, |_, _| true);
        flow.stored = flow.reach(Holder::Stored, Direction::Incoming, |_, _| true);
        flow.move_escaping_to_heap();
        let is_needed = |node: NodeIndex| flow.kept[node.index()] || flow.stored[node.index()];
        let follows = |edge, to| edge == Edge::Copies || (edge == Edge::Passes && is_needed(to));
        flow.counted = flow.reach(Holder::Fresh, Direction::Outgoing, follows);
        flow.allocated_here =
            flow.reach(Holder::Fresh, Direction::Outgoing, |edge, _| edge == Edge::Copies);
        flow
    }

    /// Whether a value of this type can own anything.
    pub fn can_own(&self, ty: Name) -> bool {
        self.can_own.contains(&ty)
    }

    /// Whether dropping a value of this type may call a `drop` method, and so needs the value.
    pub fn has_drop_method(&self, ty: Name) -> bool {
        self.has_drop_method.contains(&ty)
    }

    pub fn is_counted(&self, holder: Holder) -> bool {
        self.is_in(&self.counted, holder)
    }

    pub fn owns(&self, expr: &Node) -> bool {
        self.can_own(type_of(expr)) && self.is_counted(Holder::Expr(expr.identity()))
    }

    pub fn is_kept(&self, holder: Holder) -> bool {
        self.is_in(&self.kept, holder)
    }

    pub fn is_stored(&self, holder: Holder) -> bool {
        self.is_in(&self.stored, holder)
    }

    /// Whether a variable may own what its own function allocated, rather than only arguments.
    pub fn is_allocated_here(&self, variable: Name) -> bool {
        self.is_in(&self.allocated_here, Holder::Variable(variable))
    }

    pub fn is_in_frame(&self, expr: &Node) -> bool {
        self.in_frame.contains_key(&expr.identity())
    }

    /// Whether the variable, or a field of it, is ever assigned to.
    pub fn is_assigned(&self, variable: Name) -> bool {
        self.assigned.contains(&variable)
    }

    pub fn effects(&self, expr: &Node) -> Effects {
        self.effects.get(&expr.identity()).copied().unwrap_or_default()
    }

    /// The name and the type of each capture of a lambda.
    pub fn captures(&self, lambda: Name) -> &[(Name, Name)] {
        self.captures.get(&lambda).map_or(&[], Vec::as_slice)
    }

    fn classify(&mut self, ty: Name, shape: &Shape) {
        let members = shape.members();
        if let Some(method) = shape.drop_method() {
            self.connect(Holder::Fresh, Holder::Param(method, 0), Edge::Passes);
        }
        if shape.drop_method().is_some()
            || members.iter().any(|&member| self.has_drop_method(member))
        {
            self.has_drop_method.insert(ty);
        }
        let is_allocated = matches!(shape, Shape::Str | Shape::Slice(_) | Shape::Function { .. });
        if is_allocated
            || self.has_drop_method(ty)
            || members.iter().any(|&member| self.can_own(member))
        {
            self.can_own.insert(ty);
        }
        if let Shape::Pointer(_) = shape {
            self.pointers.insert(ty);
        }
    }

    fn move_escaping_to_heap(&mut self) {
        let escaped = self.reach(Holder::Escaped, Direction::Incoming, |_, _| true);
        for (expr, borrowed) in std::mem::take(&mut self.in_frame) {
            let escapes = [&self.kept, &self.stored, &escaped]
                .iter()
                .any(|set| self.is_in(set, Holder::Expr(expr)));
            if escapes || borrowed.iter().any(|&variable| self.is_assigned(variable)) {
                self.connect(Holder::Fresh, Holder::Expr(expr), Edge::Copies);
            } else {
                self.in_frame.insert(expr, borrowed);
            }
        }
    }

    fn node(&mut self, holder: Holder) -> NodeIndex {
        *self.nodes.entry(holder).or_insert_with(|| self.graph.add_node(()))
    }

    fn connect(&mut self, from: Holder, to: Holder, edge: Edge) {
        let (from, to) = (self.node(from), self.node(to));
        self.graph.add_edge(from, to, edge);
    }

    fn is_in(&self, set: &[bool], holder: Holder) -> bool {
        self.nodes.get(&holder).is_some_and(|node| set[node.index()])
    }

    fn reach(
        &self,
        start: Holder,
        direction: Direction,
        follows: impl Fn(Edge, NodeIndex) -> bool,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.graph.node_count()];
        let mut pending: Vec<NodeIndex> = self.nodes.get(&start).copied().into_iter().collect();
        while let Some(node) = pending.pop() {
            for edge in self.graph.edges_directed(node, direction) {
                let next =
                    if direction == Direction::Outgoing { edge.target() } else { edge.source() };
                if follows(*edge.weight(), next)
                    && !std::mem::replace(&mut reached[next.index()], true)
                {
                    pending.push(next);
                }
            }
        }
        reached
    }
}

/// What a chain of fields and payloads starts from.
pub fn root_of(expr: &Node) -> &Node {
    match Expr::of(expr) {
        Expr::Field { object: whole, .. } | Expr::Payload { value: whole, .. } => root_of(whole),
        _ => expr,
    }
}

/// The value that a raw pointer or an integer was made from.
pub fn unconverted(expr: &Node) -> &Node {
    match Expr::of(expr) {
        Expr::Convert { value, .. } | Expr::Data { value, .. } => unconverted(value),
        _ => expr,
    }
}
