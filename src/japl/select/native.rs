//! Selects calls of another language's functions. With numbers and flat lists for arguments, one
//! is a plain call.

use super::code::{Code, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::bridge::{self, Description, Entry, Plain};
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::{Def, Node, nif};

/// How a value is passed to the C function or returned by it, unless it is on the value stack.
fn direct(crossing: &Node) -> Option<Rep> {
    match Plain::of(crossing)? {
        Plain::Integer => Some(Rep::Integer),
        Plain::Float => Some(Rep::Float),
        Plain::Boolean => Some(Rep::Boolean),
        Plain::Void | Plain::Text | Plain::Handle => None,
    }
}

impl<'t> Code<'_, '_, 't> {
    pub fn call_native(
        &mut self,
        signature: &Node,
        args: &'t [Node],
        ty: Type,
    ) -> Selected<Operand> {
        let Description::Signature { entry, flat, result, .. } = Description::of(signature) else {
            unreachable!("the checker has seen a signature")
        };
        let (at, args) = (self.at, self.arguments(args)?);
        let mut pairs = bridge::params(signature).zip(&args);
        let is_flat = flat.is_some()
            && pairs.all(|((.., ty), it)| direct(ty).is_some() || self.flat(ty, it).is_some());
        let entry = flat.filter(|_| is_flat).unwrap_or(entry);
        let entry = Entry::of(entry).expect("the checker has seen an entry");

        // The C type and the value of each argument of the entry.
        let (mut passed, mut stacked) = (Vec::new(), Vec::new());
        for ((_, what, crossing), argument) in bridge::params(signature).zip(args) {
            if let Some(rep) = direct(crossing) {
                passed.push((rep.node(at), self.native_argument(&argument, rep, what)));
            } else if let Some(rep) = self.flat(crossing, &argument).filter(|_| is_flat) {
                let items = self.runtime(rep.list_items(), &[(&argument).into()]).node;
                passed.push((nif!(at => (ptr {rep.node(at)})), items));
                passed.push((Rep::Integer.node(at), runtime!(self.jp_list_length(argument)).node));
            } else {
                stacked.push(argument);
            }
        }
        let (types, passed): (Vec<_>, Vec<_>) = passed.into_iter().unzip();
        if self.unit.natives.insert(entry.proc) {
            self.declare_native(entry, types, result);
        }
        // Only now, so that a TypeError leaves nothing on the stack.
        for argument in stacked {
            runtime!(self.jp_push(argument));
        }
        let call = nif!(at => (call {entry.proc} {..passed}));
        if let Some(rep) = direct(result) {
            return Ok(self.copy("t", Operand::new(call, rep.widest())));
        }
        self.emit(call);
        if Plain::of(result) == Some(Plain::Void) {
            return Ok(Operand::nil(at));
        }
        let value = runtime!(self.jp_guest_pop());
        self.adopt(&value, ty);
        Ok(value)
    }

    /// How the items of an argument are stored, if it is a list that has them as the guest does.
    fn flat(&self, crossing: &Node, argument: &Operand) -> Option<Rep> {
        let (Description::List { item } | Description::Written { item }) =
            Description::of(crossing)
        else {
            return None;
        };
        let stored = self.item_rep(argument.ty.sole_container(Container::List)?);
        direct(item).filter(|&rep| rep == stored)
    }

    fn native_argument(&mut self, argument: &Operand, rep: Rep, what: &[u8]) -> Node {
        let what = nif!(self.at => {what});
        let converted = match rep {
            _ if argument.rep == rep => return argument.node.clone(),
            Rep::Float if argument.ty.is(Scalars::NUMBER) => self.float(argument),
            Rep::Float => runtime!(self.jp_guest_float(argument, what)),
            Rep::Integer => runtime!(self.jp_guest_integer(argument, what)),
            _ => runtime!(self.jp_guest_boolean(argument, what)),
        };
        converted.node
    }

    /// The guest's code takes the place of this declaration in `nif-core`.
    fn declare_native(&mut self, entry: Entry, types: Vec<Node>, result: &Node) {
        let at = self.at;
        let params =
            types.into_iter().map(|ty| nif!(at => (param {Def(self.symbol("arg"))} . {ty})));
        let params = nif!(at => (params {..params}));
        let result = direct(result).map_or(nif!(at => (void)), |rep| rep.node(at));
        self.unit.procs.push(nif!(at => (nodecl (proc {Def(entry.proc)} {params} {result}
            (pragmas (effects {..entry.effect_words()})) .))));
    }
}
