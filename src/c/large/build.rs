//! Builds a large value where it is to be.
//!
//! `(asgn (deref p) (oconstr T (kv n (call f))))` becomes `(var :to p) (var :t (call f))`, and only
//! then `(asgn (deref to) (oconstr T)) (asgn (dot (deref to) n) t)`, since `f` may read the place.

use super::{LARGE, Lowering, has_statements};
use crate::ir::forms::Expr;
use crate::ir::scope::unknown;
use crate::ir::types::{Shape, is_scalar_c_type, unqualified};
use crate::ir::views::{contains, is_in_capitals, pairs, reference, walk};
use crate::nif::{Def, Name, Node, Pos, nif};

/// A constant array of more elements than this is copied from a table, and not stored one by one.
const STORED_ELEMENTS: usize = 32;

/// How many bytes a table may have for each node that spells it. A sparser one is mostly zeros.
const BYTES_PER_NODE: u64 = 64;

/// How many fields and indexes lead to a part before a pointer stands for them.
const LONGEST_PATH: usize = 8;

/// A field or an element that a constructor gives.
struct Part<'t> {
    /// The field, or `None` for the element at the part's index.
    field: Option<&'t Node>,
    ty: Node,
    value: &'t Node,
}

impl Lowering<'_> {
    /// Stores a value that [`Self::is_built`] in a place that it may also read.
    pub(super) fn assign(&mut self, at: Pos, place: &Node, value: &Node, out: &mut Vec<Node>) {
        let (place, ty) = (self.expr(place), self.scope.type_of(value));
        if let Expr::Call { callee, args } = Expr::peek(value) {
            let args = self.arguments(callee, args);
            return out.push(nif!(at => (call {callee} (addr {place}) {..args})));
        }
        let zero = self.scope.program.zero(&ty, at);
        if *value == zero {
            return out.push(nif!(at => (asgn {place} {zero})));
        }
        let is_variable = reference(&place).is_some() && self.scope.type_of(&place) == ty;
        let place = if is_variable { place } else { self.pinned(&place, &ty, out) };
        if self.is_table(value) {
            return self.fill(&place, value, out);
        }
        let keeps_locals = !has_statements(value);
        if self.waiting_bytes(value, &ty, keeps_locals) > LARGE {
            return out.push(nif!(at => (asgn {place} {self.on_heap(value, &ty)})));
        }
        let value = self.evaluated(value, &ty, keeps_locals, out);
        out.push(nif!(at => (asgn {&place} {zero})));
        self.fill(&place, &value, out);
    }

    /// Stores a value part by part in a place that is zero, and that the value cannot read.
    pub(super) fn fill(&mut self, place: &Node, value: &Node, out: &mut Vec<Node>) {
        self.fill_part(place, value, &self.scope.type_of(value), 0, out);
    }

    fn fill_part(
        &mut self,
        place: &Node,
        value: &Node,
        ty: &Node,
        depth: usize,
        out: &mut Vec<Node>,
    ) {
        let at = value.pos().or(place.pos());
        let Some(parts) = self.parts(value) else { return self.store(at, place, value, ty, out) };
        let (place, depth) = if depth == LONGEST_PATH {
            (self.pinned(place, ty, out), 0)
        } else {
            (place.clone(), depth)
        };
        for (index, Part { field, ty, value }) in parts.into_iter().enumerate() {
            let part = match field {
                Some(field) => nif!(at => (dot {&place} {field} 0)),
                None => nif!(at => (at {&place} {index as i64})),
            };
            self.fill_part(&part, value, &ty, depth + 1, out);
        }
    }

    fn store(&mut self, at: Pos, place: &Node, value: &Node, ty: &Node, out: &mut Vec<Node>) {
        if self.is_table(value) {
            let table = self.scope.invent("table");
            out.push(nif!(at => (const {Def(table)} (pragmas (static)) {ty} {value})));
            out.push(nif!(at => (asgn {place} {table})));
        } else if reference(ty).is_some()
            && self.scope.program.shape(ty).is_unknown()
            && !is_scalar_c_type(ty)
        {
            // A header's type may be an array, which C can initialise and cannot assign.
            let is_local = reference(value).and_then(|name| self.scope.local(name));
            let is_ready = is_local.is_some_and(|local| local.ty == *ty);
            let value = if is_ready { value.clone() } else { self.kept(value, ty, out) };
            let copy = Name::new("nifc_copy.c");
            out.push(nif!(at => (call {copy} (addr {place}) (addr {value}) (sizeof {ty}))));
        } else {
            self.statement(&nif!(at => (asgn {place} {value})), out);
        }
    }

    /// The same place through a new pointer, so that its operands are evaluated now.
    fn pinned(&mut self, place: &Node, ty: &Node, out: &mut Vec<Node>) -> Node {
        let (at, pointer) = (place.pos(), self.scope.invent("to"));
        out.push(nif!(at => (var {Def(pointer)} . (ptr {ty}) (addr {place}))));
        nif!(at => (deref {pointer}))
    }

    /// A new variable with a value.
    fn kept(&mut self, value: &Node, ty: &Node, out: &mut Vec<Node>) -> Node {
        let (at, name, ty) = (value.pos(), self.scope.invent("t"), unqualified(ty));
        self.scope.declare(name, ty.clone());
        self.statement(&nif!(at => (var {Def(name)} . {ty} {value})), out);
        nif!(at => {name})
    }

    /// A constructor with a variable in place of each part that must not wait for the stores.
    fn evaluated(
        &mut self,
        value: &Node,
        ty: &Node,
        keeps_locals: bool,
        out: &mut Vec<Node>,
    ) -> Node {
        let Some(parts) = self.parts(value) else {
            let is_stable = self.is_stable(value, ty, keeps_locals);
            return if is_stable { value.clone() } else { self.kept(value, ty, out) };
        };
        let mut children = vec![self.scope.type_of(value)];
        for Part { field, ty, value } in parts {
            let value = self.evaluated(value, &ty, keeps_locals, out);
            children.push(match field {
                Some(field) => nif!(value.pos() => (kv {field} {&value})),
                None => value,
            });
        }
        value.with_children(children)
    }

    /// The size of the variables that [`Self::evaluated`] would make.
    fn waiting_bytes(&self, value: &Node, ty: &Node, keeps_locals: bool) -> u64 {
        match self.parts(value) {
            Some(parts) => parts
                .iter()
                .map(|part| self.waiting_bytes(part.value, &part.ty, keeps_locals))
                .fold(0, u64::saturating_add),
            None if self.is_stable(value, ty, keeps_locals) => 0,
            None => self.bytes(ty),
        }
    }

    /// Whether a part has the same value before and after the other parts and the stores.
    /// `keeps_locals` says that no part assigns to a variable by its name.
    fn is_stable(&self, value: &Node, ty: &Node, keeps_locals: bool) -> bool {
        match reference(value).and_then(|name| self.scope.local(name)) {
            Some(local) => {
                keeps_locals && !local.escapes && self.scope.program.shape(&local.ty).is_scalar()
            }
            None => self.is_constant(value, ty),
        }
    }

    fn bytes(&self, ty: &Node) -> u64 {
        self.sizes.of(self.scope.program, ty).likely
    }

    fn is_constant(&self, value: &Node, ty: &Node) -> bool {
        let may_vary =
            |node: &Node| self.scope.undeclared_name(node).is_some_and(|it| !is_in_capitals(it));
        self.scope.is_static_value(value, ty) && !contains(value, &may_vary)
    }

    fn is_table(&self, value: &Node) -> bool {
        let Expr::Array { ty, elements } = Expr::peek(value) else { return false };
        if elements.len() <= STORED_ELEMENTS || !self.is_constant(value, ty) {
            return false;
        }
        let mut nodes = 0;
        walk(value, &mut |_| nodes += 1);
        !self.scope.program.shape(ty).is_unknown() && self.bytes(ty) <= nodes * BYTES_PER_NODE
    }

    /// The parts of a constructor that is stored part by part.
    fn parts<'t>(&self, value: &'t Node) -> Option<Vec<Part<'t>>> {
        let (Expr::Object { ty, fields: given } | Expr::Array { ty, elements: given }) =
            Expr::peek(value)
        else {
            return None;
        };
        match self.scope.program.shape(ty) {
            Shape::Object(_) => {
                let part = |(field, value)| {
                    let member = self.scope.member(ty, field, 0);
                    let ty = member.map_or_else(unknown, |member| member.field.ty.clone());
                    Part { field: Some(field), ty, value }
                };
                Some(pairs(given).map(part).collect())
            }
            Shape::Array { element, .. } if !self.is_table(value) => {
                let part = |value| Part { field: None, ty: element.clone(), value };
                Some(given.iter().map(part).collect())
            }
            _ => None,
        }
    }
}
