//! `. object index`: fields, elements, and the parts of slices, Options and Results.

use super::convert::{convert, is_not_zero, tag_of};
use super::expr::branches_node;
use super::panics::{is_settled, repeated};
use super::type_space::Head;
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::reading;
use crate::nurl::typed::{is_place, type_of};
use crate::nurl::types::{BYTE, Field, INT, PRESENT, STR, Shape, VOID};

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
}

impl<'t> Checker<'t> {
    pub(super) fn member(
        &mut self,
        at: Pos,
        object: &'t Node,
        index: &'t Node,
        want: Want,
    ) -> Typed {
        let object = self.expr(object, Want::Any).node;
        let is_text = self.is_text(type_of(&object));
        let value = self.select(at, object, index, Access::Read, want.ty());
        // Where numbers have no widths, a byte of a string is an `i` from 0 to 255.
        if is_text && !self.edition().has(Feature::WidthRules) && value.ty() == *BYTE {
            convert(*INT, value.node).into()
        } else {
            value
        }
    }

    /// The place and the value of `= . object index value`.
    pub(super) fn member_assignment(
        &mut self,
        at: Pos,
        object: &'t Node,
        index: &'t Node,
        value: &'t Node,
    ) -> (Node, Node) {
        let object = self.expr(object, Want::Any).node;
        let is_text = self.is_text(type_of(&object));
        self.check_seal(type_of(&object), at, "writing to a field of this struct");
        let early = self.is_field_and_variable(type_of(&object), index).then_some(value);
        let early = early
            .filter(|_| self.edition().has(Feature::IndexByVariable))
            .map(|value| self.expr(value, Want::Any));
        let mut place =
            self.select(at, object, index, Access::Write, early.as_ref().map(Typed::ty)).node;
        if type_of(&place) != *UNKNOWN && !is_place(&place) {
            place = self.error(at, TypeError::NotAssignable("a part of a temporary value")).node;
        }
        let value = match early {
            Some(value) => self.coerce(value, type_of(&place).into()).node,
            None if is_text => convert(*BYTE, self.expect(value, *INT)),
            None => self.expect(value, type_of(&place)),
        };
        (place, value)
    }

    fn is_text(&self, ty: Name) -> bool {
        ty == *STR || self.shape(ty) == Shape::Pointer(*VOID)
    }

    fn select(
        &mut self,
        at: Pos,
        object: Node,
        index: &'t Node,
        access: Access,
        wanted: Option<Name>,
    ) -> Typed {
        let (ty, word, number) = (type_of(&object), index.as_ident(), index.as_int());
        if self.shape(ty).is_pointer() {
            self.needs_unsafe(at, "going through a raw pointer");
        }
        let has_slots = self.is_fallible(ty) && !self.edition().has(Feature::SharedPayload);
        match (self.shape(ty), access) {
            (Shape::Unknown, _) => Typed::unknown(at),
            (Shape::Slice(element), Access::Read)
                if number == Some(0) || word.is_some_and(|word| word == "ptr") =>
            {
                nif!(at => (data {self.compose(Head::Pointer, &[element])} {object})).into()
            }
            (Shape::Slice(_), Access::Read)
                if number == Some(1) || word.is_some_and(|word| word == "length") =>
            {
                nif!(at => (length {*INT} {object})).into()
            }
            (Shape::Slice(element), _) => match word.filter(|&word| !self.is_value(word)) {
                Some(word) if word == "ptr" || word == "length" => self.error(
                    index.pos(),
                    TypeError::NotAssignable("the pointer or the length of a slice"),
                ),
                Some(word) if word == "len" || word == "size" => {
                    let error = TypeError::NoField { ty: self.spell(ty), name: word.to_string() };
                    self.error_with(index.pos(), error, |error| {
                        error.help("did you mean `length`?")
                    })
                }
                _ => self.element(at, element, object, index).into(),
            },
            _ if self.is_text(ty) => {
                let bytes = convert(self.compose(Head::Pointer, &[*BYTE]), object);
                nif!(at => (at {*BYTE} {bytes} {self.index(index)})).into()
            }
            (Shape::Pointer(target), _) => match self.shape(target) {
                Shape::Struct { fields, .. } if self.names_field(ty, index, wanted) => self.field(
                    at,
                    nif!(at => (at {target} {object} (lit {*INT} 0))),
                    &fields,
                    index,
                ),
                _ => nif!(at => (at {target} {object} {self.index(index)})).into(),
            },
            (_, Access::Read) if has_slots && number == Some(0) => {
                is_not_zero(tag_of(object)).into()
            }
            (_, Access::Read) if number == Some(2) && self.head(ty) == Some(Head::Result) => {
                self.require(Feature::ErrorPayload, index.pos());
                self.own_slot(at, object, 0)
            }
            (_, Access::Read) if has_slots && number == Some(1) => {
                self.own_slot(at, object, PRESENT)
            }
            (Shape::Struct { .. } | Shape::Enum { .. }, Access::Read) if number == Some(0) => {
                object.into()
            }
            (Shape::Struct { fields, .. }, _) => self.field(at, object, &fields, index),
            (Shape::Enum { .. }, Access::Read) if number == Some(1) && self.is_fallible(ty) => {
                self.slot(at, object, wanted)
            }
            (Shape::Enum { .. }, _) => {
                self.error_with(at, TypeError::NoMembers(self.spell(ty)), |error| {
                    error.help("reach its payloads with `??`")
                })
            }
            _ => self.error(at, TypeError::NoMembers(self.spell(ty))),
        }
    }

    fn has_field(&self, ty: Name, name: Name) -> bool {
        let Shape::Struct { fields, .. } = self.types.shape(ty) else { return false };
        fields.iter().any(|field| field.name == name)
    }

    /// Whether `index` names both a field behind `pointer` and an integer variable.
    fn is_field_and_variable(&self, pointer: Name, index: &Node) -> bool {
        let (Shape::Pointer(target), Some(word)) = (self.shape(pointer), index.as_ident()) else {
            return false;
        };
        self.has_field(target, word)
            && self.scopes.find(word).is_some_and(|local| self.shape(local.ty).is_integer())
    }

    /// Whether `. pointer index`, on a pointer to a struct, is a field rather than an element.
    fn names_field(&self, pointer: Name, index: &Node, wanted: Option<Name>) -> bool {
        let (Shape::Pointer(target), Some(word)) = (self.shape(pointer), index.as_ident()) else {
            return false;
        };
        if self.is_field_and_variable(pointer, index) {
            // A container cannot know its elements' fields, and upstream always indexes.
            let wants_element =
                self.edition().has(Feature::IndexByVariable) && wanted == Some(target);
            return !(self.in_library() || wants_element);
        }
        let variable = self.variable_type(word);
        let is_index = variable.is_some_and(|ty| self.shape(ty).is_integer() || ty == *UNKNOWN);
        !is_index || self.has_field(target, word)
    }

    fn field(&mut self, at: Pos, object: Node, fields: &[Field], index: &Node) -> Typed {
        if let Some(number) = fields.iter().position(|field| Some(field.name) == index.as_ident()) {
            return nif!(at => (field {fields[number].ty} {object} {number})).into();
        }
        let (ty, name) = (type_of(&object), reading::show(index));
        let declared = self.types.pos(ty);
        self.error_with(
            index.pos(),
            TypeError::NoField { ty: self.spell(ty), name: name.clone() },
            |error| {
                error
                    .also(declared, "declared here")
                    .suggest(&name, fields.iter().map(|field| field.name.as_str()))
            },
        )
    }

    fn element(&mut self, at: Pos, ty: Name, slice: Node, index: &'t Node) -> Node {
        let index = self.index(index);
        // An index with effects could change what the slice was found by.
        let is_stable = is_settled(&slice) || repeated(&index).is_some();
        if self.edition().has(Feature::Panics)
            && is_stable
            && self.checks_indexes
            && let Some(again) = repeated(&slice)
        {
            return nif!(at => (element {ty} . {slice} {self.checked_index(at, &again, index)}));
        }
        nif!(at => (element {ty} (checked) {slice} {index}))
    }

    /// The payload of one variant of an Option or Result, which is zero if it is the other.
    fn own_slot(&mut self, at: Pos, object: Node, variant: usize) -> Typed {
        let Shape::Enum { variants, .. } = self.shape(type_of(&object)) else {
            return Typed::unknown(at);
        };
        let (ty, mut nodes) = (variants[variant].payloads[0], Vec::new());
        let held = if is_settled(&object) { object } else { self.hold(object, "held", &mut nodes) };
        let payload = nif!(at => (payload {ty} {&held} {variant} 0));
        let branches = branches_node(at, vec![nif!(at => (lit {*INT} {variant}))], vec![payload]);
        nif!(at => (block {ty} {..nodes} (switch {ty} {tag_of(held)} {branches} (zero {ty}))))
            .into()
    }

    fn index(&mut self, index: &'t Node) -> Node {
        let found = self.expr(index, Want::Hint(*INT));
        if found.diverges || found.ty() == *UNKNOWN || self.shape(found.ty()).is_integer() {
            return self.coerce(found, (*INT).into()).node;
        }
        self.error(index.pos(), TypeError::Index(self.spell(found.ty()))).node
    }

    /// `. value 1` of an Option or Result is its payload, whichever variant it is. The payload of
    /// the other variant is converted if it can be, and is zero if not.
    fn slot(&mut self, at: Pos, object: Node, wanted: Option<Name>) -> Typed {
        let Some(payloads) = self.structure(type_of(&object)).map(|structure| structure.args)
        else {
            return Typed::unknown(at);
        };
        let is_raw_slot = self.edition().has(Feature::PayloadAsInteger) && payloads.len() == 2;
        let wanted = wanted.filter(|ty| payloads.contains(ty) || (is_raw_slot && *ty == *INT));
        let ty = wanted.unwrap_or(payloads[0]);
        let mut nodes = Vec::new();
        let held = self.hold(object, "held", &mut nodes);
        let [present, absent] =
            [(PRESENT, payloads.first()), (0, payloads.get(1))].map(|(variant, payload)| {
                let fits = |payload: &&Name| **payload == ty || !self.shape(ty).is_pointer();
                let payload = payload
                    .filter(fits)
                    .map(|&payload| nif!(at => (payload {payload} {&held} {variant} 0)));
                let zero =
                    if ty == *STR { nif!(at => (lit {ty} "")) } else { nif!(at => (zero {ty})) };
                payload.and_then(|payload| self.explicit(payload, ty)).unwrap_or(zero)
            });
        let branches = branches_node(at, vec![nif!(at => (lit {*INT} {PRESENT}))], vec![present]);
        nif!(at => (block {ty} {..nodes} (switch {ty} {tag_of(held)} {branches} {absent}))).into()
    }
}
