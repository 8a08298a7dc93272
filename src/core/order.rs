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
use crate::ir::flatten::{self, Output};
use crate::ir::forms::Decl;
use crate::ir::program::Program;
use crate::ir::scope::Scope;
use crate::ir::startup::{self, assign_initial_values, map_bodies};
use crate::ir::views::{Pragmas, Signature};
use crate::nif::{Def, Module, Node, nif};

pub fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let root = assign_initial_values(&canonical::run(&module.root));
    let root = map_bodies(&root, |program, signature, body| {
        let mut scope = Scope::of(program, signature, body);
        let flat = flatten::run(&mut scope, body, Output::Nif, diagnostics);
        temporaries::run(&scope, flat)
    });
    let mut ordered = module.with_root(root.map_children(with_pure_as_attribute));
    let gained_statements = startup::body(&module.root).is_none() && startup::body(&root).is_some();
    if gained_statements && Program::new(&root).entry.is_none() {
        ordered.add(directive::LIBRARY, None);
    }
    diagnostics.finish(ordered)
}

/// The emitter must know the pure procs too, or it would put their calls in order again.
fn with_pure_as_attribute(item: &Node) -> Node {
    match Decl::of(item) {
        Decl::Imp { .. } | Decl::Nodecl { .. } => item.map_children(with_pure_as_attribute),
        Decl::Proc { name, params, result, pragmas, body } if Pragmas(pragmas).has("pure") => {
            let others = Pragmas(pragmas).without("pure");
            let others = Pragmas(others.as_ref()).nodes();
            // C compilers object to a pure function without a result.
            let has_result = Signature::new(params, result, pragmas).result.is_some();
            let attribute = has_result.then(|| nif!(item.pos() => (attr "pure")));
            let pragmas = nif!(item.pos() => (pragmas {..others} {..attribute}));
            nif!(item.pos() => (proc {Def(name)} {params} {result} {pragmas} {body}))
        }
        _ => item.clone(),
    }
}
