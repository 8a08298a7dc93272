//! Tells inference which class of file `fs.open` gives, where its mode is a literal.
//!
//! Inference does not follow the text of strings, so a line of any such file would be a string or
//! bytes. `fs.open(path, "rb")` therefore becomes `knownBinary(fs.open(path, "rb"))`, and with a
//! mode that has no `b` it goes to `knownText`. Both are in `io.file`, and only test the class.

use super::Resolver;
use super::scope::spelling;
use crate::japl::syntax::parsed::Expr;
use crate::nif::{Name, Node, nif};

impl Resolver<'_> {
    /// `call` has been resolved from `callee` and `args`.
    pub fn with_class_of_file(&mut self, call: Node, callee: &Node, args: &[Node]) -> Node {
        let Some(mode) = args.get(1).and_then(Node::as_str) else { return call };
        let Some((unit, name)) = self.library_member(callee) else { return call };
        if self.program.units[unit].title != "fs" || name != "open" {
            return call;
        }
        let test = if mode.contains(&b'b') { "knownBinary" } else { "knownText" };
        let files = self.program.library_unit(Name::new("io.file"));
        let test = files.and_then(|files| self.program.demand(files, Name::new(test)));
        let Some(test) = test else { return call };
        nif!(call.pos() => (call {self.program.variables[test].symbol} {call}))
    }

    /// The unit of a built-in module and the name of its member, if `callee` was bound to one.
    fn library_member(&mut self, callee: &Node) -> Option<(usize, Name)> {
        let (unit, name) = if let Expr::Dot { owner, name } = Expr::of(callee) {
            let id = self.find(owner.as_ident()?)?;
            let variable = &self.program.variables[id];
            let is_rebound = self.imports.rebound.contains(&variable.symbol);
            (variable.module.filter(|_| !is_rebound)?, spelling(name))
        } else {
            let id = self.find(callee.as_ident()?)?;
            *self.imports.taken.get(&self.program.variables[id].symbol)?
        };
        self.program.library.has(unit).then_some((unit, name))
    }
}
