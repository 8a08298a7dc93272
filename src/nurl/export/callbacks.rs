//! A function of the host as a closure. That captures a *ticket*, a number by which the host finds
//! the function, and whose drop lets the host forget it.

use super::crossing::Crossing;
use super::writer::{Writer, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::types::{Field, INT, Shape, VOID};

impl Writer<'_> {
    pub fn take_function(
        &mut self,
        ty: Name,
        result: Name,
        params: &[Name],
        what: &Node,
        body: &mut Vec<Node>,
    ) -> Node {
        let number = host!(self, *INT, nurl_host_take_function(what));
        let number = self.checked("number", number, ty, body);
        let ticket = nif!(self.at => (construct {self.ticket_type()} {number}));
        let ticket = self.declare("ticket", ticket, body);
        nif!(self.at => (closure {ty} {self.callback(ty, result, params)} {ticket}))
    }

    fn ticket_type(&mut self) -> Name {
        if let Some(&known) = self.tickets.get(&self.moves()) {
            return known;
        }
        let ty = self.new_type("Ticket", Shape::Unknown);
        let (param, ticket) = self.param("ticket", ty);
        let number = nif!(self.at => (field {*INT} {ticket} 0));
        let forget = host!(self, *VOID, nurl_host_forget_function(number));
        let drop = Some(self.add_proc("drop_ticket", *VOID, vec![param], vec![forget]));
        let fields = [Field { name: Name::new("number"), ty: *INT }].into();
        self.types.define(ty, Shape::Struct { drop, fields }, self.at);
        self.types.set_origin(ty, Origin::new(self.edition).with(Flag::Library, true));
        *self.tickets.entry(self.moves()).or_insert(ty)
    }

    /// The lambda through which NURL calls the function.
    fn callback(&mut self, ty: Name, result: Name, types: &[Name]) -> Name {
        let ticket = self.ticket_type();
        let (capture, ticket) = self.param("ticket", ticket);
        let (number, unwind) = (nif!(self.at => (field {*INT} {ticket} 0)), self.unwind(result));
        let mut body = vec![unwind.clone(), host!(self, *VOID, nurl_host_give_function(number))];
        let mut params = Vec::new();
        for &ty in types {
            let (param, argument) = self.param("argument", ty);
            params.push(param);
            body.extend([self.give(argument), unwind.clone()]);
        }
        body.extend([host!(self, *VOID, nurl_host_call(self.int(types.len()))), unwind.clone()]);
        let what = self.text("the result of a callback");
        let answer = match self.crossing(result) {
            Crossing::Text if self.moves() => {
                let text = host!(self, result, nurl_host_take_new_text(what));
                nif!(self.at => (adopt {result} {text}))
            }
            _ => self.take(result, &what),
        };
        if result == *VOID {
            body.push(answer);
        } else {
            let answer = self.declare("answer", answer, &mut body);
            body.extend([unwind, answer]);
        }
        let body = nif!(self.at => (block {result} {..body}));
        self.add_lambda("call_host", ty, [params, vec![capture]], body)
    }
}
