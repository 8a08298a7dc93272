//! The forms of ownership, which become calls of runtime/nurl/core.h.

use super::Lowering;
use super::layout::{LENGTH, POINTER};
use super::runtime::{Support, location};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{STR, Shape};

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
            Own::Lend { owner } => (Support::Lend, vec![self.address(owner), location(at)]),
            Own::FindLoan { owner, value } => {
                (Support::FindLoan, vec![self.address(owner), self.allocation_of(value)])
            }
            Own::Extend { owner, old, parts, .. } => {
                let mut args = vec![self.address(owner), location(at)];
                args.extend([nif!(at => {old}), nif!(at => {parts.len()})]);
                args.extend(self.values(parts));
                (Support::Extend, args)
            }
            Own::Narrow { owner, text, start, length, .. } => {
                let mut args = vec![self.address(owner)];
                args.extend([text, start, length].map(|arg| self.value(arg)));
                args.push(location(at));
                (Support::Narrow, args)
            }
            Own::Writable { text, .. } => {
                let (latest, ty) = (self.symbols.fresh("literal"), self.c_type(*STR, at));
                self.output.push(nif!(at => (gvar {Def(latest)} . {ty} .)));
                let [text, size] = with_size(text)?;
                let args = vec![nif!(at => (addr {latest})), text, size, location(at)];
                (Support::WritableLiteral, args)
            }
            Own::New { ty, owner, finish, value } => {
                return self.allocate(at, ty, owner, finish, value);
            }
            Own::InFrame { ty, value } => return self.in_frame(at, ty, value),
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
            Expr::At { pointer, index, .. } if is_zero(index) => self.value(pointer),
            _ => nif!(place.pos() => (addr {self.value(place)})),
        }
    }

    /// The address of what a string, a slice or a closure owns.
    fn allocation_of(&mut self, value: &Node) -> Node {
        let (at, lowered) = (value.pos(), self.value(value));
        match self.types.shape(type_of(value)) {
            Shape::Slice(_) => nif!(at => (dot {lowered} {*POINTER} 0)),
            Shape::Function { .. } => nif!(at => (envof {lowered})),
            _ => lowered,
        }
    }

    fn pointer_in(&mut self, support: Support, ty: Name, owner: &Node) -> Node {
        let (at, args) = (owner.pos(), vec![self.value(owner)]);
        nif!(at => (expr (conv {self.c_type(ty, at)} {self.support(at, support, args)})))
    }

    /// The contents are computed before the allocation, in case that leaves the function.
    fn allocate(
        &mut self,
        at: Pos,
        ty: Name,
        owner: &Node,
        finish: Option<&Node>,
        value: &Node,
    ) -> Option<Node> {
        let (owner, mut statements) = (self.address(owner), Vec::new());
        let is_table = match Expr::of(value) {
            Expr::Builtin { name, args, .. } => return self.builtin(at, name, Some(owner), args),
            Expr::Literal { value: text, .. } => {
                let [text, size] = with_size(text)?;
                let args = vec![owner, text, size, nif!(at => (nil)), location(at)];
                let copy = self.support(at, Support::Copy, args);
                return Some(nif!(at => (expr {self.referring_to(copy, ty, value)})));
            }
            Expr::Array { values, .. } => {
                values.len() > MOST_UNROLLED && values.iter().all(is_constant)
            }
            _ => false,
        };
        let (contents_type, contents) = self.contents(value)?;
        let source = self.symbols.fresh("contents");
        if is_table {
            self.output.push(nif!(at => (gvar {Def(source)} . {&contents_type} {contents})));
        } else {
            statements.push(nif!(at => (var {Def(source)} . {&contents_type} {contents})));
        }
        let finish = finish.cloned().unwrap_or_else(|| nif!(at => (nil)));
        let args = vec![
            owner,
            nif!(at => (addr {source})),
            nif!(at => (sizeof {contents_type})),
            finish,
            location(at),
        ];
        let copy = self.support(at, Support::Copy, args);
        Some(nif!(at => (expr {..statements} {self.referring_to(copy, ty, value)})))
    }

    fn in_frame(&mut self, at: Pos, ty: Name, value: &Node) -> Option<Node> {
        let ((contents_type, contents), storage) =
            (self.contents(value)?, self.symbols.fresh("contents"));
        self.frame.push(nif!(at => (var {Def(storage)} . {contents_type} .)));
        let is_array = matches!(Expr::of(value), Expr::Array { .. });
        let start = if is_array { nif!(at => (at {storage} 0)) } else { nif!(at => {storage}) };
        Some(nif!(at => (expr
                (asgn {storage} {contents})
                {self.referring_to(nif!(at => (addr {start})), ty, value)})))
    }

    /// The C type and the value of what an `array` or a `boxed` holds.
    fn contents(&mut self, value: &Node) -> Option<(Node, Node)> {
        let at = value.pos();
        match (Expr::of(value), Own::of(value), self.types.shape(type_of(value))) {
            (Expr::Array { values, .. }, _, &Shape::Slice(element)) => {
                let (element, name) = (self.c_type(element, at), self.symbols.fresh("Elements"));
                self.output.push(nif!(at => (type {Def(name)} . (array {element} {values.len()}))));
                Some((nif!(at => {name}), nif!(at => (aconstr {name} {..self.values(values)}))))
            }
            (_, Own::Boxed { value, .. }, _) => {
                Some((self.c_type(type_of(value), at), self.value(value)))
            }
            _ => None,
        }
    }

    /// The slice or the pointer that `value` is, once its contents are at `start`.
    fn referring_to(&mut self, start: Node, ty: Name, value: &Node) -> Node {
        let at = value.pos();
        match Expr::of(value) {
            Expr::Array { values, .. } => {
                nif!(at => (oconstr {ty} (kv {*POINTER} {start}) (kv {*LENGTH} {values.len()})))
            }
            _ => nif!(at => (conv {self.c_type(ty, at)} {start})),
        }
    }
}

/// A string literal, and its size with the final zero.
fn with_size(text: &Node) -> Option<[Node; 2]> {
    Some([text.clone(), nif!(text.pos() => {text.as_str()?.len() + 1})])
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

fn is_zero(expr: &Node) -> bool {
    matches!(Expr::of(expr), Expr::Literal { value, .. } if value.as_int() == Some(0))
}
