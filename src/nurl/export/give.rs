//! Values on their way out of NURL. The code pushes a value of the host, or raises.

use super::crossing::{Crossing, Way};
use super::writer::{Writer, binary, choose, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, FLOAT, INT, PRESENT, STR, Shape, VOID};
use crate::runtime::api::Constant;

impl Writer<'_> {
    pub fn give(&mut self, value: Node) -> Node {
        let ty = type_of(&value);
        match self.crossing(ty) {
            Crossing::Void => host!(self, *VOID, nurl_host_give_nil()),
            Crossing::Integer(..) | Crossing::Unsigned => {
                host!(self, *VOID, nurl_host_give_integer(self.widen(value)))
            }
            Crossing::Float => host!(self, *VOID, nurl_host_give_float(self.widen(value))),
            Crossing::Boolean => host!(self, *VOID, nurl_host_give_boolean(value)),
            Crossing::Text => host!(self, *VOID, nurl_host_give_text(value)),
            _ => nif!(self.at => (call {*VOID} {self.giver(ty)} {value})),
        }
    }

    /// A number or a boolean as the host has it.
    pub fn widen(&self, value: Node) -> Node {
        match self.crossing(type_of(&value)) {
            Crossing::Integer(..) => self.convert(*INT, value),
            Crossing::Unsigned => host!(self, *INT, nurl_host_unsigned(self.convert(*INT, value))),
            Crossing::Float => self.convert(*FLOAT, value),
            _ => value,
        }
    }

    /// How a list of the host best stores elements of this type.
    pub fn storage(&self, element: Name) -> Node {
        let storage = match self.crossing(element) {
            Crossing::Integer(..) | Crossing::Unsigned => Constant::NURL_HOST_INTEGERS,
            Crossing::Float => Constant::NURL_HOST_FLOATS,
            Crossing::Boolean => Constant::NURL_HOST_BOOLEANS,
            _ => Constant::NURL_HOST_VALUES,
        };
        self.int(storage.value())
    }

    fn giver(&mut self, ty: Name) -> Name {
        if let Some(&known) = self.converters.get(&(ty, Way::Out)) {
            return known;
        }
        let name = self.symbols.fresh(format_args!("give_{}", ty.stem()));
        self.converters.insert((ty, Way::Out), name);
        let ((param, value), mut body) = (self.param("value", ty), Vec::new());
        self.give_compound(ty, &value, &mut body);
        self.add_proc(name, *VOID, vec![param], body);
        name
    }

    fn give_compound(&mut self, ty: Name, value: &Node, body: &mut Vec<Node>) {
        let (at, nil) = (self.at, host!(self, *VOID, nurl_host_give_nil()));
        let tag = nif!(at => (tagof {*INT} {value}));
        let is_present = binary(*BOOL, "eq", &tag, &self.int(PRESENT));
        let payload = |ty: Name, variant: usize| nif!(at => (payload {ty} {value} {variant} 0));
        match self.crossing(ty) {
            Crossing::Names(names) => {
                let branches = names.iter().enumerate().map(
                    |(tag, name)| nif!(at => (branch {self.int(tag)} {self.text(name.as_str())})),
                );
                let name =
                    nif!(at => (switch {*STR} {tag} (branches {..branches}) {self.text("")}));
                body.push(self.give(name));
            }
            Crossing::Pointer => {
                let (null, pointer) = (self.zero(self.raw), self.convert(self.raw, value.clone()));
                let is_null = binary(*BOOL, "eq", &pointer, &null);
                let ((number, name), size) = (self.handle_type(ty), self.int(0));
                let handle = host!(
                    self,
                    *VOID,
                    nurl_host_give_handle(number, name, pointer, null, null, size)
                );
                body.push(choose(is_null, nil, handle));
            }
            Crossing::Option(inner) => {
                body.push(choose(is_present, self.give(payload(inner, PRESENT)), nil));
            }
            Crossing::Result { value, error } => {
                let raise = nif!(at => (block {*VOID} {self.give(payload(error, 0))}
                    {self.check(*VOID)} {host!(self, *VOID, nurl_host_raise())}));
                body.push(choose(is_present, self.give(payload(value, PRESENT)), raise));
            }
            Crossing::Slice(element) => {
                let length = nif!(at => (length {*INT} {value}));
                body.push(host!(self, *VOID, nurl_host_give_list(self.storage(element), length)));
                self.repeat(&length, body, |this, index| {
                    let item = this.give(nif!(at => (element {element} . {value} {index})));
                    vec![item, this.check(*VOID), host!(this, *VOID, nurl_host_append())]
                });
            }
            _ => self.give_handle(ty, value, body),
        }
    }

    fn give_handle(&mut self, ty: Name, value: &Node, body: &mut Vec<Node>) {
        let (at, raw, boxed) = (self.at, self.raw, self.box_of(ty));
        let boxed = self.declare("box", nif!(at => (array {boxed} {value})), body);
        let pointer = self.types.pointer_to(ty, &mut self.symbols);
        let bytes = nif!(at => (conv {raw} (data {pointer} {&boxed})));
        let (payload, size) = (nif!(at => (keep {raw} {boxed})), nif!(at => (sizeof {*INT} {ty})));
        let ((number, name), drop) = (self.handle_type(ty), self.release());
        body.push(host!(
            self,
            *VOID,
            nurl_host_give_handle(number, name, payload, drop, bytes, size)
        ));
    }

    /// The code that drops the payload of a handle.
    fn release(&mut self) -> Node {
        let (ty, lambda) = self.release.unwrap_or_else(|| {
            let shape = Shape::Function { result: *VOID, params: [self.raw].into() };
            let (ty, lambda) = (self.new_type("Release", shape), self.symbols.fresh("release"));
            let (param, payload) = self.param("payload", self.raw);
            let body = host!(self, *VOID, nurl_host_release(payload));
            self.add_lambda(lambda, ty, [vec![param], Vec::new()], body);
            *self.release.insert((ty, lambda))
        });
        nif!(self.at => (code {self.raw} (closure {ty} {lambda})))
    }
}
