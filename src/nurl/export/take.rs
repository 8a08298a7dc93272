//! Values on their way into NURL. The code pops a value of the host and gives NURL's for it, or
//! raises and gives zero.

use super::crossing::{Crossing, Way};
use super::writer::{Writer, choose, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::types::{BOOL, FLOAT, INT, PRESENT, STR, Shape, VOID};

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
        if let Some(&known) = self.converters.get(&(ty, Way::In)) {
            return known;
        }
        let name = self.symbols.fresh(format_args!("take_{}", ty.stem()));
        self.converters.insert((ty, Way::In), name);
        let ((param, what), mut body) = (self.param("what", *STR), Vec::new());
        let value = self.take_compound(ty, &what, &mut body);
        body.push(value);
        self.add_proc(name, ty, vec![param], body);
        name
    }

    fn take_compound(&mut self, ty: Name, what: &Node, body: &mut Vec<Node>) -> Node {
        let at = self.at;
        match self.crossing(ty) {
            Crossing::Names(names) => {
                let names: Vec<_> = names.iter().map(|name| name.as_str()).collect();
                let tag =
                    host!(self, *INT, nurl_host_take_name(self.text(&names.join(", ")), what));
                nif!(at => (fromtag {ty} {self.checked("tag", tag, ty, body)}))
            }
            Crossing::Pointer => {
                let pointer = self.take_payload(ty, what);
                self.nil_or(self.zero(ty), self.convert(ty, pointer))
            }
            Crossing::Option(value) => {
                let present = nif!(at => (tagged {ty} {PRESENT} {self.take(value, what)}));
                self.nil_or(nif!(at => (tagged {ty} 0)), present)
            }
            Crossing::Result { value, .. } => {
                nif!(at => (tagged {ty} {PRESENT} {self.take(value, what)}))
            }
            Crossing::Slice(element) => self.take_slice(ty, element, what, body),
            Crossing::Function { result, params } => {
                let ticket = host!(self, *STR, nurl_host_take_function(what));
                let ticket = self.checked("ticket", ticket, ty, body);
                nif!(at => (closure {ty} {self.callback(ty, result, &params)} {ticket}))
            }
            _ => {
                let payload = self.take_payload(ty, what);
                let (payload, boxed) =
                    (self.checked("payload", payload, ty, body), self.box_of(ty));
                let boxed = self.declare("box", nif!(at => (kept {boxed} {payload})), body);
                nif!(at => (element {ty} . {boxed} {self.int(0)}))
            }
        }
    }

    /// A handle's value is the one element of a slice, which the memory model knows how to drop.
    pub fn box_of(&mut self, ty: Name) -> Name {
        let known = self.types.iter().find(|(_, shape)| **shape == Shape::Slice(ty));
        let known = known.map(|(slice, _)| slice);
        known.unwrap_or_else(|| self.new_type(&format!("Box_{}", ty.stem()), Shape::Slice(ty)))
    }

    fn take_payload(&mut self, ty: Name, what: &Node) -> Node {
        let (number, name) = self.handle_type(ty);
        host!(self, self.raw, nurl_host_take_handle(number, name, what))
    }

    fn nil_or(&self, nothing: Node, something: Node) -> Node {
        choose(host!(self, *BOOL, nurl_host_take_nil()), nothing, something)
    }

    /// A variable for a value that may have failed, in a function of this result.
    pub fn checked(&mut self, stem: &str, value: Node, result: Name, body: &mut Vec<Node>) -> Node {
        let variable = self.declare(stem, value, body);
        body.push(self.check(result));
        variable
    }

    fn take_slice(&mut self, ty: Name, element: Name, what: &Node, body: &mut Vec<Node>) -> Node {
        let at = self.at;
        let length = self.checked("length", host!(self, *INT, nurl_host_length(what)), ty, body);
        let slice = self.declare("slice", nif!(at => (zeros {ty} {&length})), body);
        self.repeat(&length, body, |this, index| {
            let place = nif!(at => (element {element} . {&slice} {index}));
            let store = nif!(at => (asgn {place} {this.take(element, what)}));
            vec![host!(this, *VOID, nurl_host_item(index)), store, this.check(ty)]
        });
        body.push(host!(self, *VOID, nurl_host_pop()));
        slice
    }

    /// The lambda through which NURL calls a function of the host.
    fn callback(&mut self, ty: Name, result: Name, types: &[Name]) -> Name {
        let (capture, ticket) = self.param("ticket", *STR);
        let mut params = Vec::new();
        let mut body =
            vec![self.check(result), host!(self, *VOID, nurl_host_give_function(ticket))];
        for &ty in types {
            let (param, argument) = self.param("argument", ty);
            params.push(param);
            body.extend([self.give(argument), self.check(result)]);
        }
        body.extend([
            host!(self, *VOID, nurl_host_call(self.int(types.len()))),
            self.check(result),
        ]);
        body.push(self.take(result, &self.text("the result of a callback")));
        let name = self.symbols.fresh("call_host");
        self.add_lambda(
            name,
            ty,
            [params, vec![capture]],
            nif!(self.at => (block {result} {..body})),
        );
        name
    }
}
