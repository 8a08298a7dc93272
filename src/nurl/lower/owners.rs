//! The forms of ownership, which become calls of runtime/nurl/core.h.

use super::Lowering;
use super::layout::{LENGTH, POINTER};
use super::runtime::{location, runtime};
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
        Some(match Own::of(expr) {
            Own::Drop { owner } => runtime!(self, at, nurl_drop(self.address(owner))),
            Own::Expire { owner, .. } => runtime!(self, at, nurl_expire(self.address(owner))),
            Own::Begin { owner } => {
                runtime!(self, at, nurl_begin(self.address(owner), location(at)))
            }
            Own::Retain { owner } => runtime!(self, at, nurl_retain(self.value(owner))),
            Own::HandOver { owner } => runtime!(self, at, nurl_hand_over(self.value(owner))),
            Own::PartCount { owner, .. } => runtime!(self, at, nurl_part_count(self.value(owner))),
            Own::AddParts { owner, count, size } => {
                let (owner, size) = (self.value(owner), self.value(size));
                runtime!(self, at, nurl_add_parts(owner, nif!(at => {count}), size, location(at)))
            }
            Own::Lend { owner } => runtime!(self, at, nurl_lend(self.address(owner), location(at))),
            Own::FindLoan { owner, value } => {
                runtime!(self, at, nurl_find_loan(self.address(owner), self.allocation_of(value)))
            }
            Own::Extend { owner, old, parts, .. } => {
                let (old, count) = (nif!(at => {old}), nif!(at => {parts.len()}));
                let (owner, parts) = (self.address(owner), self.values(parts));
                runtime!(self, at, nurl_str_extend(owner, location(at), old, count), parts)
            }
            Own::Narrow { owner, text, start, length, .. } => {
                let owner = self.address(owner);
                let [text, start, length] = [text, start, length].map(|arg| self.value(arg));
                runtime!(self, at, nurl_str_narrow(owner, text, start, length, location(at)))
            }
            Own::Writable { text, .. } => {
                let (latest, ty) = (self.symbols.fresh("literal"), self.c_type(*STR, at));
                self.output.push(nif!(at => (gvar {Def(latest)} . {ty} .)));
                let (latest, [text, size]) = (nif!(at => (addr {latest})), with_size(text)?);
                runtime!(self, at, nurl_writable_literal(latest, text, size, location(at)))
            }
            Own::New { ty, owner, finish, value } => self.allocate(at, ty, owner, finish, value)?,
            Own::InFrame { ty, value } => self.in_frame(at, ty, value)?,
            Own::Parts { ty, owner } => {
                let parts = runtime!(self, owner.pos(), nurl_parts(self.value(owner)));
                self.typed_pointer(ty, parts)
            }
            Own::Allocation { ty, owner } => {
                let allocation = runtime!(self, owner.pos(), nurl_allocation(self.value(owner)));
                self.typed_pointer(ty, allocation)
            }
            Own::Address { place, .. } => nif!(at => (expr {self.address(place)})),
            Own::Label { name } => nif!(at => (lab {Def(name)})),
            Own::Jump { label } => nif!(at => (jmp {label})),
            Own::Boxed { .. } | Own::Other(_) => return None,
        })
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

    fn typed_pointer(&mut self, ty: Name, pointer: Node) -> Node {
        let at = pointer.pos();
        nif!(at => (expr (conv {self.c_type(ty, at)} {pointer})))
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
                let ([text, size], nil) = (with_size(text)?, nif!(at => (nil)));
                let copy = runtime!(self, at, nurl_own_copy(owner, text, size, nil, location(at)));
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
        let (source, size) = (nif!(at => (addr {source})), nif!(at => (sizeof {contents_type})));
        let copy = runtime!(self, at, nurl_own_copy(owner, source, size, finish, location(at)));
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
