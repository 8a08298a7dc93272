//! Fixes the order of evaluation, by [flattening](crate::ir::flatten) every body.
//!
//! Input:   statements and values that nest in each other, evaluated from left to right.
//! Output:  plain statements and `defer`, with the start-up code in one `scope` at the end.
//! Removes: `expr`, `onerr`, `ifval`, `caseval`, `gt`, `ge`, `zero`, `pure`, `temporary`, and
//!          the synonyms.

use super::temporaries;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::directive;
use crate::ir::canonical;
use crate::ir::flatten::{self, Order};
use crate::ir::forms::Decl;
use crate::ir::program::Program;
use crate::ir::scope::Scope;
use crate::ir::startup::{self, assign_initial_values, map_bodies};
use crate::ir::views::Pragmas;
use crate::nif::{Def, Module, Node, nif};

pub fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let root = assign_initial_values(&canonical::run(&module.root));
    let root = map_bodies(&root, |program, signature, body| {
        let mut scope = Scope::of(program, signature, body);
        let flat = flatten::run(&mut scope, body, Order::LeftToRight, diagnostics);
        temporaries::run(&scope, flat)
    });
    let mut ordered = module.with_root(root.map_children(without_pure));
    let gained_statements = startup::body(&module.root).is_none() && startup::body(&root).is_some();
    if gained_statements && Program::new(&root).entry.is_none() {
        ordered.add(directive::LIBRARY, None);
    }
    diagnostics.finish(ordered)
}

fn without_pure(item: &Node) -> Node {
    match Decl::of(item) {
        Decl::Imp { .. } | Decl::Nodecl { .. } => item.map_children(without_pure),
        Decl::Proc { name, params, result, pragmas, body } if Pragmas(pragmas).has("pure") => {
            let pragmas = Pragmas(pragmas).without("pure");
            nif!(item.pos() => (proc {Def(name)} {params} {result} {pragmas} {body}))
        }
        _ => item.clone(),
    }
}
