//! Puts the body of a proc in the place of a call.
//!
//! `(call T f a)` becomes `(let T (temps (temp :x A a)) (inlined T "f" body))`, where the body has
//! new names for all its locals. A traceback still lists `f`, and then the line of the call.

use rustc_hash::{FxHashMap, FxHashSet};

use super::escape::assigned_variables;
use crate::ir::fresh::Fresh;
use crate::japl::typed::{Decl, Expr, Part, Proc};
use crate::nif::{Def, Marks, Name, Node, nif};

/// Inlines the calls that have these identities. `callee` gives a proc and its present body.
pub fn calls<'p, 't: 'p>(
    code: &Node,
    chosen: &FxHashSet<usize>,
    callee: &impl Fn(Name) -> (&'p Proc<'t>, &'p Node),
    fresh: &mut Fresh<'_>,
) -> Node {
    if !code.may_hold(const { Marks::NONE.and(&["call"]) }) {
        return code.clone();
    }
    let rewritten = code.map_children(|child| calls(child, chosen, callee, fresh));
    match Expr::peek(&rewritten) {
        Expr::Call { ty, proc, args } if chosen.contains(&code.identity()) => {
            let (proc, body) = callee(proc);
            expand(code, ty, args, proc, body, fresh)
        }
        _ => rewritten,
    }
}

fn expand(
    call: &Node,
    ty: &Node,
    args: &[Node],
    proc: &Proc<'_>,
    body: &Node,
    fresh: &mut Fresh<'_>,
) -> Node {
    let Decl::Proc { title, params, result, .. } = Decl::of(proc.node) else {
        unreachable!("a proc is read from such a node")
    };
    let (at, assigned) = (call.pos(), assigned_variables(body));
    let mut renamer = Renamer::new(fresh);
    let (mut temps, mut statements) = (Vec::new(), Vec::new());
    for (param, argument) in params.children().iter().zip(args) {
        let Part::Param { name, ty } = Part::of(param) else { continue };
        let mut temp = renamer.define(name);
        // A temporary cannot be assigned, so such a parameter starts as a copy of one.
        if assigned.contains(&name) {
            let variable = std::mem::replace(&mut temp, renamer.fresh.name(name.stem()));
            statements.push(nif!(at => (var {Def(variable)} {ty} {temp})));
        }
        temps.push(nif!(at => (temp {Def(temp)} {ty} {argument})));
    }
    statements.extend(body.children().iter().map(|statement| renamer.copy(statement)));
    let body = nif!(proc.node.pos() => (stmts {..statements}));
    let inlined = nif!(at => (inlined {result} {title} {body}));
    if temps.is_empty() { inlined } else { nif!(at => (let {ty} (temps {..temps}) {inlined})) }
}

/// Copies code, with new names for its locals.
pub struct Renamer<'r, 't> {
    names: FxHashMap<Name, Name>,
    fresh: &'r mut Fresh<'t>,
}

impl<'r, 't> Renamer<'r, 't> {
    pub fn new(fresh: &'r mut Fresh<'t>) -> Self {
        Self { names: FxHashMap::default(), fresh }
    }

    pub fn alias(&mut self, name: Name, other: Name) {
        self.names.insert(name, other);
    }

    pub fn renamed(&self, name: Name) -> Name {
        self.names[&name]
    }

    pub fn define(&mut self, name: Name) -> Name {
        let renamed = self.fresh.name(name.stem());
        self.names.insert(name, renamed);
        renamed
    }

    /// Every definition comes before its uses in the order of the text.
    pub fn copy(&mut self, node: &Node) -> Node {
        if let Some(name) = node.as_def() {
            return nif!(node.pos() => {Def(self.define(name))});
        }
        match node.as_sym().and_then(|name| self.names.get(&name)) {
            Some(&renamed) => nif!(node.pos() => {renamed}),
            None => node.map_children(|child| self.copy(child)),
        }
    }
}
