//! Values on their way into NURL. The code pops a value of the host and gives NURL's for it, or
//! raises and gives zero.

use super::crossing::{Crossing, Way};
use super::writer::{Writer, choose, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::build::binary;
use crate::nurl::check::{StringProcs, VecProcs};
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::types::{BOOL, FLOAT, INT, PRESENT, STR, VOID};

impl Writer<'_> {
    /// `what` is the string by which an error names the value.
    pub fn take(&mut self, ty: Name, what: &Node) -> Node {
        match self.crossing(ty) {
            Crossing::Void => host!(self, ty, nurl_host_pop()),
            Crossing::Integer(..) | Crossing::Unsigned => {
                self.narrow(ty, host!(self, *INT, nurl_host_take_integer(what)), what)
            }
            Crossing::Float => {
                self.narrow(ty, host!(self, *FLOAT, nurl_host_take_float(what)), what)
            }
            Crossing::Boolean => host!(self, ty, nurl_host_take_boolean(what)),
            Crossing::Text if self.moves() => {
                self.convert(ty, host!(self, self.raw, nurl_host_hold_text(what)))
            }
            Crossing::Text => host!(self, ty, nurl_host_take_text(what)),
            _ => nif!(self.at => (call {ty} {self.taker(ty)} {what})),
        }
    }

    /// A number or a boolean of the host's as one of this type.
    pub fn narrow(&self, ty: Name, value: Node, what: &Node) -> Node {
        let Some((least, most)) = self.limits(ty) else { return self.convert(ty, value) };
        let (least, most) = (self.int(least), self.int(most));
        self.convert(ty, host!(self, *INT, nurl_host_within(value, least, most, what)))
    }

    /// The range of an integer type that lacks some of the host's integers.
    pub fn limits(&self, ty: Name) -> Option<(i64, i64)> {
        match self.crossing(ty) {
            Crossing::Integer(least, most) if least > i64::MIN => Some((least, most)),
            Crossing::Unsigned => Some((0, i64::MAX)),
            _ => None,
        }
    }

    fn taker(&mut self, ty: Name) -> Name {
        let key = (ty, Way::In, self.moves());
        if let Some(&known) = self.converters.get(&key) {
            return known;
        }
        let ((param, what), mut body) = (self.param("what", *STR), Vec::new());
        let value = self.take_compound(ty, &what, &mut body);
        body.push(value);
        let name = self.add_proc(&format!("take_{}", ty.stem()), ty, vec![param], body);
        *self.converters.entry(key).or_insert(name)
    }

    fn take_compound(&mut self, ty: Name, what: &Node, body: &mut Vec<Node>) -> Node {
        let (at, is_nil) = (self.at, host!(self, *BOOL, nurl_host_take_nil()));
        match self.crossing(ty) {
            Crossing::Names(names) => {
                let names: Vec<_> = names.iter().map(|name| name.as_str()).collect();
                let names = self.text(&names.join(", "));
                let tag = host!(self, *INT, nurl_host_take_name(names, what));
                nif!(at => (fromtag {ty} {self.checked("tag", tag, ty, body)}))
            }
            Crossing::Pointer => {
                let pointer = self.take_payload(ty, false, what);
                choose(is_nil, self.zero(ty), self.convert(ty, pointer))
            }
            Crossing::Option(value) => {
                let present = nif!(at => (tagged {ty} {PRESENT} {self.take(value, what)}));
                choose(is_nil, nif!(at => (tagged {ty} 0)), present)
            }
            Crossing::Result { value, .. } => {
                nif!(at => (tagged {ty} {PRESENT} {self.take(value, what)}))
            }
            Crossing::String(procs) => self.take_string(ty, procs, what, body),
            Crossing::Vec(procs) => self.take_vec(ty, procs, what, body),
            Crossing::Slice(element) => self.take_slice(ty, element, what, body),
            Crossing::Function { result, params } => {
                self.take_function(ty, result, &params, what, body)
            }
            _ => self.take_handle(ty, what, body),
        }
    }

    fn take_string(
        &mut self,
        ty: Name,
        procs: StringProcs,
        what: &Node,
        body: &mut Vec<Node>,
    ) -> Node {
        let size = self.checked("size", host!(self, *INT, nurl_host_string_size(what)), ty, body);
        let pointer = self.procs[&procs.from_bytes].params[0].1;
        let bytes = self.convert(pointer, host!(self, self.raw, nurl_host_take_bytes()));
        self.call(procs.from_bytes, &[&bytes, &size])
    }

    fn take_vec(&mut self, ty: Name, procs: VecProcs, what: &Node, body: &mut Vec<Node>) -> Node {
        let length = self.checked("length", host!(self, *INT, nurl_host_length(what)), ty, body);
        let vec = self.declare("vec", self.call(procs.with_cap, &[&length]), body);
        self.take_items(ty, procs.element, &length, what, body, |this, _, item| {
            this.call(procs.push, &[&vec, &item])
        });
        vec
    }

    fn take_slice(&mut self, ty: Name, element: Name, what: &Node, body: &mut Vec<Node>) -> Node {
        let at = self.at;
        let length = self.checked("length", host!(self, *INT, nurl_host_length(what)), ty, body);
        let zeros = if self.moves() {
            let size = binary(*INT, "mul", &length, &nif!(at => (sizeof {*INT} {element})));
            let pointer = self.types.pointer_to(element, &mut self.symbols);
            let items = self.convert(pointer, host!(self, self.raw, nurl_zalloc(size)));
            let view = self.declare("view", nif!(at => (view {ty} {items} {&length})), body);
            self.intrinsic(ty, Intrinsic::Claim, &[view])
        } else {
            nif!(at => (zeros {ty} {&length}))
        };
        let slice = self.declare("slice", zeros, body);
        self.take_items(ty, element, &length, what, body, |this, index, item| {
            let place = nif!(at => (element {element} . {&slice} {index}));
            match this.moves() {
                true => this.intrinsic(*VOID, Intrinsic::Fill, &[place, item]),
                false => nif!(at => (asgn {place} {item})),
            }
        });
        slice
    }

    /// Converts each item of the list on top, has `store` put it in its place, and pops the list.
    fn take_items(
        &mut self,
        ty: Name,
        element: Name,
        length: &Node,
        what: &Node,
        body: &mut Vec<Node>,
        store: impl FnOnce(&mut Self, &Node, Node) -> Node,
    ) {
        self.repeat(length, body, |this, index| {
            let mut round = vec![host!(this, *VOID, nurl_host_item(index))];
            let item = this.take(element, what);
            let item = this.checked("item", item, ty, &mut round);
            round.push(store(this, index, item));
            round
        });
        body.push(host!(self, *VOID, nurl_host_pop()));
    }
}
