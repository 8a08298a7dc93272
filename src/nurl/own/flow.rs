//! Finds, over the whole program, which expressions, variables and parameters need an owner.
//!
//! Values flow along the edges of one graph. A search backwards from the places that keep a value
//! finds the parameters whose owners a callee needs. A search forwards from the allocations, which
//! enters only those parameters, finds everything that is *counted*. The rest is plain C, and so
//! are the closures and small slices that cannot outlive their block: they stay on the stack.

use std::ops::BitOr;

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::nif::{Name, Node};
use crate::nurl::builtins::{self, Value};
use crate::nurl::typed::{Decl, Expr, branches_of, params_of, type_of};
use crate::nurl::types::{Shape, Types};

/// The longest slice literal that is put on the stack.
const MOST_IN_FRAME: usize = 32;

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
                    Walk {
                        flow: &mut flow,
                        types,
                        result: Holder::Result(callee),
                        in_defer: false,
                    }
                    .function(body);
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

/// Adds the edges of one function.
struct Walk<'w> {
    flow: &'w mut Flow,
    types: &'w Types,
    result: Holder,
    in_defer: bool,
}

impl Walk<'_> {
    fn function(mut self, body: &Node) {
        self.visit(body);
        self.flows(body, self.result, Edge::Copies);
    }

    fn is_tracked(&self, expr: &Node) -> bool {
        self.flow.can_own(type_of(expr)) || self.flow.pointers.contains(&type_of(expr))
    }

    fn flows(&mut self, expr: &Node, to: Holder, edge: Edge) {
        if self.is_tracked(expr) {
            self.flow.connect(Holder::Expr(expr.identity()), to, edge);
        }
    }

    fn visit(&mut self, node: &Node) -> Effects {
        let (form, was_in_defer) = (Expr::of(node), self.in_defer);
        self.in_defer |= matches!(form, Expr::Defer { .. });
        let trees = node.children().iter().filter(|child| child.tag().is_some());
        let mut effects = trees.fold(Effects::NONE, |effects, child| effects | self.visit(child));
        self.in_defer = was_in_defer;
        self.add_uses(node, form, &mut effects);
        if self.is_tracked(node) {
            self.add_sources(node, form);
        }
        if effects.assigns || effects.calls || effects.exits || effects.defers {
            self.flow.effects.insert(node.identity(), effects);
        }
        effects
    }

    /// The edges from a node's operands to what outlasts it.
    fn add_uses(&mut self, node: &Node, form: Expr<'_>, effects: &mut Effects) {
        match form {
            Expr::Local { .. } if self.in_defer => {
                self.flows(node, Holder::Escaped, Edge::Converts)
            }
            Expr::Block { .. } => self.flows(node, Holder::Escaped, Edge::Converts),
            Expr::Data { value, .. } => self.flows(value, Holder::Escaped, Edge::Converts),
            Expr::Let { name, value, .. } => {
                self.flows(value, Holder::Variable(name), Edge::Copies)
            }
            Expr::Assign { place, value } => match Expr::of(root_of(place)) {
                Expr::Local { name, .. } => {
                    effects.assigns |= self.flow.can_own(type_of(place));
                    self.flow.assigned.insert(name);
                    self.flows(value, Holder::Escaped, Edge::Converts);
                    self.flows(value, Holder::Variable(name), Edge::Copies);
                }
                Expr::At { .. } => self.flows(unconverted(value), Holder::Stored, Edge::Converts),
                _ => {
                    effects.assigns |= self.flow.can_own(type_of(place));
                    self.flows(unconverted(value), Holder::Kept, Edge::Converts);
                }
            },
            Expr::Return { value } => {
                effects.exits = true;
                self.flows(value, self.result, Edge::Copies);
            }
            Expr::Defer { .. } => effects.defers = true,
            Expr::Call { callee, args, .. } => self.add_arguments(callee, args, effects),
            Expr::Apply { closure, args, .. } => {
                self.add_arguments(type_of(closure), args, effects)
            }
            Expr::Builtin { name, args, .. } => {
                for (arg, param) in args
                    .iter()
                    .zip(builtins::find(name).into_iter().flat_map(|builtin| &builtin.params))
                {
                    match param {
                        Value::Freed => self.flows(unconverted(arg), Holder::Kept, Edge::Converts),
                        Value::Stored => {
                            self.flows(unconverted(arg), Holder::Stored, Edge::Converts)
                        }
                        _ => {}
                    }
                }
            }
            Expr::Element { ty, slice, .. } if self.flow.can_own(ty) => {
                self.flows(slice, Holder::Kept, Edge::Converts)
            }
            Expr::Array { values, .. } => {
                values.iter().for_each(|value| self.flows(value, Holder::Kept, Edge::Converts))
            }
            Expr::Closure { lambda, captured, .. } => {
                for (value, (capture, _)) in
                    captured.iter().zip(self.flow.captures(lambda).to_vec())
                {
                    self.flows(value, Holder::Kept, Edge::Converts);
                    self.flows(value, Holder::Variable(capture), Edge::Copies);
                }
            }
            _ => {}
        }
    }

    fn add_arguments(&mut self, callee: Name, args: &[Node], effects: &mut Effects) {
        effects.calls = true;
        for (index, arg) in args.iter().enumerate() {
            self.flows(arg, Holder::Param(callee, index), Edge::Passes);
        }
    }

    /// The variables whose owners a closure or slice would borrow, if it is fit for the stack.
    fn borrowed_in_frame(&self, form: Expr<'_>) -> Option<Vec<Name>> {
        let is_plain = |value: &Node| {
            self.types.shape(type_of(value)).is_scalar() && !self.flow.can_own(type_of(value))
        };
        let variable =
            |value| if let Expr::Local { name, .. } = Expr::of(value) { Some(name) } else { None };
        match form {
            Expr::Array { values, .. } => {
                (values.len() <= MOST_IN_FRAME && values.iter().all(is_plain)).then(Vec::new)
            }
            Expr::Closure { captured, .. } => captured
                .iter()
                .filter(|value| self.flow.can_own(type_of(value)))
                .map(variable)
                .collect(),
            _ => None,
        }
    }

    /// The edges into a node's own value.
    fn add_sources(&mut self, node: &Node, form: Expr<'_>) {
        let (this, ty) = (Holder::Expr(node.identity()), type_of(node));
        let edge = if self.flow.can_own(ty) { Edge::Copies } else { Edge::Converts };
        let is_fresh = match form {
            Expr::Builtin { name, .. } => {
                builtins::find(name).is_some_and(|builtin| builtin.result == Value::OwnedStr)
            }
            Expr::Array { values, .. } | Expr::Closure { captured: values, .. } => {
                !values.is_empty()
            }
            Expr::Struct { .. } | Expr::Variant { .. } | Expr::FromTag { .. } => {
                self.types.shape(ty).drop_method().is_some()
            }
            _ => false,
        };
        match self.borrowed_in_frame(form).filter(|_| is_fresh) {
            Some(borrowed) => {
                self.flow.node(this);
                self.flow.in_frame.insert(node.identity(), borrowed);
            }
            None if is_fresh => self.flow.connect(Holder::Fresh, this, edge),
            None => {}
        }
        match form {
            Expr::Local { name, .. } => self.flow.connect(Holder::Variable(name), this, edge),
            Expr::Call { callee, .. } => self.flow.connect(Holder::Result(callee), this, edge),
            Expr::Apply { closure, .. } => {
                self.flow.connect(Holder::Result(type_of(closure)), this, edge)
            }
            Expr::Convert { value, .. } | Expr::Data { value, .. } => {
                self.flows(value, this, Edge::Converts)
            }
            Expr::Field { object: whole, .. }
            | Expr::Payload { value: whole, .. }
            | Expr::Element { slice: whole, .. }
                if edge == Edge::Copies =>
            {
                self.flows(whole, this, edge)
            }
            Expr::Struct { values, .. } | Expr::Variant { values, .. } => {
                values.iter().for_each(|value| self.flows(value, this, edge))
            }
            Expr::Block { body, .. } => {
                body.last().into_iter().for_each(|last| self.flows(last, this, edge))
            }
            Expr::If { branches, otherwise, .. } | Expr::Switch { branches, otherwise, .. } => {
                branches_of(branches)
                    .map(|(_, value)| value)
                    .chain([otherwise])
                    .for_each(|arm| self.flows(arm, this, edge));
            }
            _ => {}
        }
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
