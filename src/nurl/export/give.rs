//! Values on their way out of NURL. The code pushes a value of the host, or raises.

use super::crossing::{Crossing, Way};
use super::writer::{Writer, choose, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::build::binary;
use crate::nurl::check::VecProcs;
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, FLOAT, INT, PRESENT, STR, VOID};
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
        let key = (ty, Way::Out, self.moves());
        if let Some(&known) = self.converters.get(&key) {
            return known;
        }
        let ((mut param, value), mut body) = (self.param("value", ty), Vec::new());
        if matches!(self.crossing(ty), Crossing::Vec(_)) && !self.is_copyable(ty) {
            param = nif!(self.at => (sink {..param.children()}));
        }
        self.give_compound(ty, &value, &mut body);
        let name = self.add_proc(&format!("give_{}", ty.stem()), *VOID, vec![param], body);
        *self.converters.entry(key).or_insert(name)
    }

    fn give_compound(&mut self, ty: Name, value: &Node, body: &mut Vec<Node>) {
        let (at, nil) = (self.at, host!(self, *VOID, nurl_host_give_nil()));
        let tag = nif!(at => (tagof {*INT} {value}));
        let is_present = binary(*BOOL, "eq", &tag, &self.int(PRESENT));
        let payload = |ty: Name, variant: usize| nif!(at => (payload {ty} {value} {variant} 0));
        match self.crossing(ty) {
            Crossing::Names(names) => {
                let mut branches = Vec::new();
                for (tag, name) in names.iter().enumerate() {
                    branches.push(nif!(at => (branch {self.int(tag)} {self.text(name.as_str())})));
                }
                let name =
                    nif!(at => (switch {*STR} {tag} (branches {..branches}) {self.text("")}));
                body.push(self.give(name));
            }
            Crossing::Option(inner) => {
                body.push(choose(is_present, self.give(payload(inner, PRESENT)), nil));
            }
            Crossing::Result { value, error } => {
                let raise = nif!(at => (block {*VOID} {self.give(payload(error, 0))}
                    {self.check(*VOID)} {host!(self, *VOID, nurl_host_raise())}));
                body.push(choose(is_present, self.give(payload(value, PRESENT)), raise));
            }
            Crossing::String(procs) => {
                let [data, size] = [procs.data, procs.len].map(|it| self.call(it, &[value]));
                body.push(host!(self, *VOID, nurl_host_give_bytes(data, size)));
            }
            Crossing::Vec(procs) => self.give_vec(value, procs, body),
            Crossing::Slice(element) => {
                let length = nif!(at => (length {*INT} {value}));
                self.give_items(
                    element,
                    length,
                    body,
                    |_, index, _| nif!(at => (element {element} . {value} {index})),
                );
            }
            Crossing::Pointer => self.give_pointer(value, body),
            _ => self.give_handle(value, body),
        }
    }

    fn give_vec(&mut self, vec: &Node, procs: VecProcs, body: &mut Vec<Node>) {
        let (length, element) = (self.call(procs.len, &[vec]), procs.element);
        if self.is_copyable(element) {
            return self.give_items(element, length, body, |this, index, _| {
                this.call(procs.at, &[vec, index])
            });
        }
        // The elements move out, from the end, so that the vector still drops the rest.
        body.push(self.call(procs.reverse, &[vec]));
        self.give_items(element, length, body, |this, _, round| {
            let last = this.declare("last", this.call(procs.pop, &[vec]), round);
            nif!(this.at => (payload {element} {last} {PRESENT} 0))
        });
    }

    /// Pushes a list of what `item` gives for each index.
    fn give_items(
        &mut self,
        element: Name,
        length: Node,
        body: &mut Vec<Node>,
        item: impl FnOnce(&mut Self, &Node, &mut Vec<Node>) -> Node,
    ) {
        let length = self.declare("length", length, body);
        body.push(host!(self, *VOID, nurl_host_give_list(self.storage(element), length)));
        self.repeat(&length, body, |this, index| {
            let mut round = Vec::new();
            let item = item(this, index, &mut round);
            round.extend([
                this.give(item),
                this.check(*VOID),
                host!(this, *VOID, nurl_host_append()),
            ]);
            round
        });
    }
}
