//! The forms of ownership, which become calls of runtime/nurl/core.h.

use super::Lowering;
use super::layout::slice_fields;
use super::runtime::{Support, location};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::Shape;

/// The most elements that a slice literal is given one by one, if all are constant.
const MOST_UNROLLED: usize = 8;

impl Lowering {
    /// A form of [`Own`], as a node that can also stand as a statement.
    pub(super) fn ownership(&mut self, expr: &Node) -> Option<Node> {
        let at = expr.pos();
        let (support, args) = match Own::of(expr) {
            Own::Drop { owner } => (Support::Drop, vec![self.address(owner)]),
            Own::Expire { owner, .. } => (Support::Expire, vec![self.address(owner)]),
            Own::Begin { owner } => (Support::Begin, vec![self.address(owner), location(at)]),
            Own::Retain { owner } => (Support::Retain, vec![self.value(owner)]),
            Own::HandOver { owner } => (Support::HandOver, vec![self.value(owner)]),
            Own::PartCount { owner, .. } => (Support::PartCount, vec![self.value(owner)]),
            Own::AddParts { owner, count, size } => (
                Support::AddParts,
                vec![self.value(owner), nif!(at => {count}), self.value(size), location(at)],
            ),
            Own::New { ty, owner, finish, value } => {
                return self.allocate(at, ty, owner, finish, value);
            }
            Own::Parts { ty, owner } => return Some(self.pointer_in(Support::Parts, ty, owner)),
            Own::Allocation { ty, owner } => {
                return Some(self.pointer_in(Support::Allocation, ty, owner));
            }
            Own::Address { place, .. } => return Some(nif!(at => (expr {self.address(place)}))),
            Own::Label { name } => return Some(nif!(at => (lab {Def(name)}))),
            Own::Jump { label } => return Some(nif!(at => (jmp {label}))),
            Own::Boxed { .. } | Own::Other(_) => return None,
        };
        Some(self.support(at, support, args))
    }

    fn address(&mut self, place: &Node) -> Node {
        match Expr::of(place) {
            Expr::At { pointer, index, .. } if matches!(Expr::of(index), Expr::Literal { value, .. } if value.as_int() == Some(0)) => {
                self.value(pointer)
            }
            _ => nif!(place.pos() => (addr {self.value(place)})),
        }
    }

    fn pointer_in(&mut self, support: Support, ty: Name, owner: &Node) -> Node {
        let (at, args) = (owner.pos(), vec![self.value(owner)]);
        nif!(at => (expr (conv {self.c_type(ty, at)} {self.support(at, support, args)})))
    }

    /// The contents are computed first, in case that leaves the function, and then copied to the heap.
    fn allocate(
        &mut self,
        at: Pos,
        ty: Name,
        owner: &Node,
        finish: Option<&Node>,
        value: &Node,
    ) -> Option<Node> {
        let (owner, mut statements) = (self.address(owner), Vec::new());
        let (contents, contents_type) =
            match (Expr::of(value), Own::of(value), self.types.shape(ty)) {
                (Expr::Builtin { name, args, .. }, ..) => {
                    return self.builtin(at, name, Some(owner), args);
                }
                (Expr::Array { values, .. }, _, &Shape::Slice(element)) => {
                    self.table(at, element, values, &mut statements)
                }
                (_, Own::Boxed { value, .. }, _) => {
                    let (ty, value) = (self.c_type(type_of(value), at), self.value(value));
                    (self.variable("boxed", ty.clone(), Some(value), &mut statements), ty)
                }
                _ => return None,
            };
        let finish = finish.cloned().unwrap_or_else(|| nif!(at => (nil)));
        let args = vec![
            owner,
            nif!(at => (addr {contents})),
            nif!(at => (sizeof {contents_type})),
            finish,
            location(at),
        ];
        let (copy, (pointer, length)) = (self.support(at, Support::Copy, args), slice_fields());
        let result = match Expr::of(value) {
            Expr::Array { values, .. } => {
                nif!(at => (oconstr {ty} (kv {pointer} {copy}) (kv {length} {values.len()})))
            }
            _ => nif!(at => (conv {self.c_type(ty, at)} {copy})),
        };
        Some(nif!(at => (expr {..statements} {result})))
    }

    /// A C array of the values, and its type. A long constant one is static.
    fn table(
        &mut self,
        at: Pos,
        element: Name,
        values: &[Node],
        statements: &mut Vec<Node>,
    ) -> (Name, Node) {
        let (element, name) = (self.c_type(element, at), self.symbols.fresh("Elements"));
        self.output.push(nif!(at => (type {Def(name)} . (array {element} {values.len()}))));
        let (ty, elements) =
            (nif!(at => {name}), nif!(at => (aconstr {name} {..self.values(values)})));
        if values.len() <= MOST_UNROLLED || !values.iter().all(is_constant) {
            return (self.variable("elements", ty.clone(), Some(elements), statements), ty);
        }
        let table = self.symbols.fresh("elements");
        self.output.push(nif!(at => (gvar {Def(table)} . {&ty} {elements})));
        (table, ty)
    }
}

fn is_constant(expr: &Node) -> bool {
    match Expr::of(expr) {
        Expr::Struct { values, .. } | Expr::Variant { values, .. } => {
            values.iter().all(is_constant)
        }
        Expr::FromTag { tag, .. } => is_constant(tag),
        form => matches!(form, Expr::Literal { .. }),
    }
}
