//! Finds the globals that may be used before their declaration has run.
//!
//! The top-level statements are taken in order. A function or a class cannot run before something
//! that runs has named it, so its body is looked at only then.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Program, Storage};
use crate::japl::library::source::is_in_library;
use crate::japl::resolved::{Expr, Stmt};
use crate::nif::{Name, Node};

/// With a `risky_import`, a module that stopped half way may still be used.
pub fn mark_globals(program: &mut Program<'_>, risky_import: bool) {
    let mut walk = Walk {
        program,
        declared: FxHashSet::default(),
        dormant: FxHashMap::default(),
        early: FxHashSet::default(),
    };
    for (id, module) in program.modules.iter_enumerated() {
        for statement in program.functions[module.body].body.children() {
            walk.statement(statement);
        }
        let may_stop = risky_import
            && id != program.main_module()
            && !is_in_library(program.functions[module.body].at);
        for name in &module.globals {
            let never_declared = !walk.declared.contains(name);
            walk.early.extend((never_declared || may_stop).then_some(name));
            if let Some(value) = walk.dormant.remove(name) {
                walk.run(value);
            }
        }
    }
    for name in walk.early {
        program.variables.entry(name).and_modify(|variable| variable.may_be_unset = true);
    }
}

struct Walk<'w, 't> {
    program: &'w Program<'t>,
    declared: FxHashSet<Name>,
    /// The values of the globals that nothing has named yet.
    dormant: FxHashMap<Name, &'t Node>,
    early: FxHashSet<Name>,
}

impl<'t> Walk<'_, 't> {
    fn statement(&mut self, node: &'t Node) {
        let Stmt::Define { name, value } = Stmt::of(node) else { return self.run(node) };
        let inert = Program::is_inert(value);
        if !inert {
            self.run(value);
        } else if let Expr::Class { parents, .. } = Expr::of(value) {
            parents
                .children()
                .iter()
                .filter_map(Node::as_sym)
                .for_each(|parent| self.check(parent));
        }
        let is_first = self.declared.insert(name) && !self.early.contains(&name);
        if inert && is_first {
            self.dormant.insert(name, value);
        } else if inert {
            self.run(value);
        }
    }

    /// Takes everything in `code`, and everything that it names, as able to run from now on.
    fn run(&mut self, code: &'t Node) {
        let mut pending = vec![code];
        while let Some(code) = pending.pop() {
            for name in code.descendants().filter_map(Node::as_sym) {
                self.check(name);
                pending.extend(self.dormant.remove(&name));
            }
        }
    }

    fn check(&mut self, name: Name) {
        let is_global =
            self.program.variables.get(&name).is_some_and(|v| v.storage == Storage::Global);
        if is_global && !self.declared.contains(&name) {
            self.early.insert(name);
        }
    }
}
