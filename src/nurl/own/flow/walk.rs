//! Adds the edges of one function to the graph, and notes the effects of its expressions.

use super::{Edge, Effects, Flow, Holder, root_of, unconverted};
use crate::nif::{Name, Node};
use crate::nurl::builtins::{self, Value};
use crate::nurl::typed::{Expr, branches_of, type_of};
use crate::nurl::types::Types;

/// The longest slice literal that is put on the stack.
const MOST_IN_FRAME: usize = 32;

pub fn function(flow: &mut Flow, types: &Types, callee: Name, body: &Node) {
    let mut walk = Walk { flow, types, result: Holder::Result(callee), in_defer: false };
    walk.visit(body);
    walk.flows(body, walk.result, Edge::Copies);
}

struct Walk<'w> {
    flow: &'w mut Flow,
    types: &'w Types,
    result: Holder,
    in_defer: bool,
}

impl Walk<'_> {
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
