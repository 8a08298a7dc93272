//! The boxes in which the host holds NURL's values.
//!
//! In the first editions a box is a slice of one element, and the host has a reference to its
//! owner. In edition 2 it is raw memory, which the value has moved to.

use rustc_hash::FxHashMap;

use super::writer::{Writer, choose, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::build::{binary, boolean};
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, INT, Shape, VOID};

/// The number of each type that crosses as a handle.
pub type HandleTypes = FxHashMap<HandleType, usize>;

#[derive(PartialEq, Eq, Hash)]
pub enum HandleType {
    /// A pointer that leads to no declared type is the same in every program.
    Spelled(String),
    Declared {
        program: usize,
        ty: Name,
        moves: bool,
    },
}

impl Writer<'_> {
    pub fn take_handle(&mut self, ty: Name, what: &Node, body: &mut Vec<Node>) -> Node {
        let payload = self.take_payload(ty, false, what);
        let payload = self.checked("payload", payload, ty, body);
        if self.moves() {
            return self.in_box(ty, &payload);
        }
        let slice = nif!(self.at => (kept {self.slice_of(ty)} {payload}));
        nif!(self.at => (element {ty} . {self.declare("box", slice, body)} {self.int(0)}))
    }

    pub fn take_payload(&mut self, ty: Name, is_exclusive: bool, what: &Node) -> Node {
        let ((number, name), is_exclusive) = (self.handle_type(ty), boolean(self.at, is_exclusive));
        match self.moves() {
            true => host!(self, self.raw, nurl_host_hold_handle(number, name, is_exclusive, what)),
            false => host!(self, self.raw, nurl_host_take_handle(number, name, what)),
        }
    }

    pub fn give_pointer(&mut self, value: &Node, body: &mut Vec<Node>) {
        let (null, pointer) = (self.zero(self.raw), self.convert(self.raw, value.clone()));
        let is_null = binary(*BOOL, "eq", &pointer, &null);
        let handle = self.new_handle(type_of(value), [pointer, null.clone(), null], false);
        body.push(choose(is_null, host!(self, *VOID, nurl_host_give_nil()), handle));
    }

    pub fn give_handle(&mut self, value: &Node, body: &mut Vec<Node>) {
        let (at, raw, ty) = (self.at, self.raw, type_of(value));
        let (payload, bytes) = if self.moves() {
            let payload = self.boxed(value.clone(), body);
            (payload.clone(), payload)
        } else {
            let slice = nif!(at => (array {self.slice_of(ty)} {value}));
            let slice = self.declare("box", slice, body);
            let pointer = self.types.pointer_to(ty, &mut self.symbols);
            (nif!(at => (keep {raw} {&slice})), nif!(at => (conv {raw} (data {pointer} {slice}))))
        };
        let (drop, owns) = (self.drop_of_box(ty), self.is_owning(ty));
        body.push(self.new_handle(ty, [payload, drop, bytes], owns));
    }

    /// Moves a value of edition 2 to a new box, and gives the variable for that.
    pub fn boxed(&mut self, value: Node, body: &mut Vec<Node>) -> Node {
        let ty = type_of(&value);
        let memory = host!(self, self.raw, nurl_zalloc(nif!(self.at => (sizeof {*INT} {ty}))));
        let payload = self.declare("box", memory, body);
        let place = self.in_box(ty, &payload);
        body.push(self.intrinsic(*VOID, Intrinsic::Fill, &[place, value]));
        payload
    }

    /// The place of the value in such a box.
    pub fn in_box(&mut self, ty: Name, payload: &Node) -> Node {
        let pointer = self.types.pointer_to(ty, &mut self.symbols);
        nif!(self.at => (at {ty} (conv {pointer} {payload}) {self.int(0)}))
    }

    /// The code of a closure that takes a payload, drops the value and frees the box.
    pub fn drop_of_box(&mut self, ty: Name) -> Node {
        let key = self.moves().then_some(ty);
        let (closure, lambda) = self.box_drops.get(&key).copied().unwrap_or_else(|| {
            let shape = Shape::Function { result: *VOID, params: [self.raw].into() };
            let (closure, (param, payload)) =
                (self.new_type("Release", shape), self.param("box", self.raw));
            let body = if self.moves() {
                let place = self.in_box(ty, &payload);
                let drop = self.intrinsic(*VOID, Intrinsic::Drop, &[place]);
                nif!(self.at => (block {*VOID} {drop} {host!(self, *VOID, nurl_free(payload))}))
            } else {
                host!(self, *VOID, nurl_host_release(payload))
            };
            let lambda = self.add_lambda("release", closure, [vec![param], Vec::new()], body);
            *self.box_drops.entry(key).or_insert((closure, lambda))
        });
        nif!(self.at => (code {self.raw} (closure {closure} {lambda})))
    }

    fn new_handle(&mut self, ty: Name, [payload, drop, bytes]: [Node; 3], owns: bool) -> Node {
        let ((number, name), owns) = (self.handle_type(ty), boolean(self.at, owns));
        let size = nif!(self.at => (sizeof {*INT} {ty}));
        host!(self, *VOID, nurl_host_give_handle(number, name, payload, drop, bytes, size, owns))
    }

    fn slice_of(&mut self, element: Name) -> Name {
        let known = self.types.iter().find(|(_, shape)| **shape == Shape::Slice(element));
        let (known, stem) = (known.map(|(slice, _)| slice), format!("Box_{}", element.stem()));
        known.unwrap_or_else(|| self.new_type(&stem, Shape::Slice(element)))
    }

    /// The number and the name of a type.
    fn handle_type(&mut self, ty: Name) -> (Node, Node) {
        let mut target = ty;
        while let Shape::Pointer(inner) = *self.types.shape(target) {
            target = inner;
        }
        let name = self.spell(ty).to_owned();
        let key = if self.types.shape(target).is_scalar() || target == *VOID {
            HandleType::Spelled(format!("{name} {target}"))
        } else {
            HandleType::Declared { program: self.program, ty, moves: target == ty && self.moves() }
        };
        let next = self.handle_types.len();
        let number = *self.handle_types.entry(key).or_insert(next);
        (self.int(number), self.text(&name))
    }
}
