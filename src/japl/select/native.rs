//! Selects calls of another language's functions. With numbers for arguments, one is a plain call.

use super::code::{Code, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::bridge::{self, Description, Plain};
use crate::japl::types::{Scalars, Type};
use crate::nif::{Def, Name, Node, nif};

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
        let Description::Signature { entry, does, result, .. } = Description::of(signature) else {
            unreachable!("the checker has seen a signature")
        };
        let (at, entry) = (self.at, Name::new(entry));
        if self.unit.natives.insert(entry) {
            self.declare_native(entry, signature, does, result);
        }
        let (mut passed, mut stacked) = (Vec::new(), Vec::new());
        for ((_, what, crossing), argument) in bridge::params(signature).zip(self.arguments(args)?)
        {
            match direct(crossing) {
                Some(rep) => passed.push(self.native_argument(&argument, rep, what)),
                None => stacked.push(argument),
            }
        }
        // Only now, so that a TypeError leaves nothing on the stack.
        for argument in stacked {
            runtime!(self.jp_push(argument));
        }
        let call = nif!(at => (call {entry} {..passed}));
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
    fn declare_native(&mut self, entry: Name, signature: &Node, does: &Node, result: &Node) {
        let at = self.at;
        let mut params = Vec::new();
        for (name, _, crossing) in bridge::params(signature) {
            if let Some(rep) = direct(crossing) {
                params.push(nif!(at => (param {Def(self.symbol(name.as_str()))} . {rep.node(at)})));
            }
        }
        let result = direct(result).map_or(nif!(at => (void)), |rep| rep.node(at));
        let effects = bridge::does(at, bridge::effects(does));
        self.unit.procs.push(nif!(at => (nodecl (proc {Def(entry)} (params {..params}) {result}
            (pragmas (effects {..effects.children()})) .))));
    }
}
