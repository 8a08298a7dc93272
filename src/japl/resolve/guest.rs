//! A file of another language as a module.
//!
//! Each function that it exports becomes `public fun name(a, b) { return (native ... a b); }`. So
//! it is a value like any other function, and the later passes see only the call.

use indexmap::IndexMap;

use super::Program;
use super::function::word;
use super::imports::Unit;
use crate::bridge::{self, Form};
use crate::japl::resolved::Flavor;
use crate::nif::{Def, Name, Node, Pos, nif};

impl Program {
    /// Gives the index of the file's unit.
    pub fn guest(&mut self, at: Pos, stem: &str, title: &[u8], exports: &Node) -> usize {
        let Form::Exports { start, members } = Form::of(exports) else {
            unreachable!("the driver has put the exports in the place of the program")
        };
        let (unit, mut globals, mut body) = (self.units.len(), IndexMap::new(), Vec::new());
        for member in members {
            match Form::of(member) {
                Form::Exported { name, signature } => {
                    let id = self.variables.add(name, member.pos(), None);
                    self.variables[id].is_exported = true;
                    globals.insert(name, id);
                    let (symbol, function) =
                        (self.variables[id].symbol, self.wrap(name, signature));
                    body.push(nif!(member.pos() => (define {symbol} {function})));
                }
                Form::Withheld { name, reason } => {
                    let reason = String::from_utf8_lossy(reason).into_owned();
                    self.withheld.insert((unit, name), (member.pos(), reason));
                }
                _ => {}
            }
        }
        let body = nif!(at => (stmts {..body} (discard (native {start}))));
        let symbol = self.variables.fresh(stem);
        self.units.push(Unit { symbol, title: Name::new(title), globals, body });
        unit
    }

    fn wrap(&mut self, name: Name, signature: &Node) -> Node {
        let at = signature.pos();
        let names = bridge::params(signature).map(|(name, ..)| self.variables.fresh(name.as_str()));
        let names: Vec<Name> = names.collect();
        let params = names.iter().zip(bridge::defaults(signature));
        let params = params.map(|(&name, default)| nif!(at => (param {Def(name)} {default})));
        let call = nif!(at => (native {signature} {..names.iter().copied()}));
        nif!(at => (lambda {name.as_str()} {word(Flavor::Plain.word())} (params {..params})
            (captures) (stmts (ret {call}))))
    }
}
