//! What inference found, for `nifc inspect`.

use rustc_hash::FxHashMap;

use super::infer::Analysis;
use super::program::{Program, spell_out};
use super::select;
use super::typed::{Effects, Form, call_in};
use crate::diagnostic::Diagnostics;
use crate::dialect::directive;
use crate::ir::forms::{Decl, Stmt};
use crate::ir::views::Proc;
use crate::nif::{Module, Name, Pos};

/// The type of each value in a `japl-resolved` module, in the order of the source.
pub fn inferred_types(resolved: &Module) -> Vec<(Pos, String)> {
    let untyped = resolved.has(directive::NO_INFER);
    let root = spell_out(&resolved.root, untyped);
    let program = Program::new(&root, untyped);
    let mut types = Analysis::run(&program).described_types();
    types.sort_unstable();
    types
}

/// The operations of a `japl-resolved` module that are left to the runtime's general code.
pub fn dynamic_sites(resolved: &Module) -> Vec<(Pos, String)> {
    let Ok(typed) = (select::PASS.run)(resolved, &mut Diagnostics::default()) else {
        return Vec::new();
    };
    let general: FxHashMap<Name, &str> = (typed.root.children().iter())
        .filter_map(|item| {
            if let Decl::Nodecl { declaration } = Decl::of(item) {
                Proc::of(declaration)
            } else {
                None
            }
        })
        .filter(|proc| Effects::declared(proc.signature.pragmas).contains(Effects::DYNAMIC))
        .map(|proc| (proc.name, operation(proc.name)))
        .collect();
    let mut sites = Vec::new();
    for node in typed.root.descendants() {
        let Stmt::Block { body } = Stmt::of(node) else { continue };
        for (index, statement) in body.iter().enumerate() {
            // One that never returns is only there to raise an error.
            let raises = matches!(body.get(index + 1).map(Form::of), Some(Form::Unreachable {}));
            let what =
                call_in(statement).filter(|_| !raises).and_then(|(callee, _)| general.get(&callee));
            sites.extend(what.map(|&what| (statement.pos(), what.into())));
        }
    }
    sites.sort_unstable();
    sites.dedup();
    sites
}

fn operation(function: Name) -> &'static str {
    match function.stem().trim_start_matches("jp_") {
        "call" => "this call finds its target at run time",
        "get_attribute" | "set_attribute" | "delete_attribute" => {
            "this attribute is looked up by name"
        }
        "get_index" | "set_index" => "this index looks at its operands' types at run time",
        "iterable" => "this loop looks at the type of its source at run time",
        _ => "this operator looks at its operands' types at run time",
    }
}
