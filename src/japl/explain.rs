//! What inference found, for `nifc inspect`.

use rustc_hash::FxHashMap;

use super::infer::Analysis;
use super::library::source::is_in_library;
use super::program::{Program, spell_out};
use super::selected::{Form, call_in};
use super::{elaborate, select};
use crate::diagnostic::Diagnostics;
use crate::dialect::directive;
use crate::ir::forms::Stmt;
use crate::ir::imports::Symbol;
use crate::nif::{Module, Name, Pos};
use crate::runtime::api::{Effects, Function};

/// The type of each value in a `japl-resolved` module, in the order of the source.
pub fn inferred_types(resolved: &Module) -> Vec<(Pos, String)> {
    let untyped = resolved.has(directive::NO_INFER);
    let root = spell_out(&resolved.root, untyped);
    let program = Program::new(&root, untyped);
    let mut types = Analysis::run(&program).described_types();
    types.retain(|&(at, _)| !is_in_library(at));
    types.sort_unstable();
    types
}

/// The operations of a `japl-resolved` module that are left to the runtime's general code.
pub fn dynamic_sites(resolved: &Module) -> Vec<(Pos, String)> {
    let diagnostics = &mut Diagnostics::default();
    let typed = (elaborate::PASS.run)(resolved, diagnostics);
    let Ok(selected) = typed.and_then(|typed| (select::PASS.run)(&typed, diagnostics)) else {
        return Vec::new();
    };
    let is_general = |function: &&Function| function.signature().effects.contains(Effects::DYNAMIC);
    let general: FxHashMap<Name, &str> = (Function::ALL.iter().filter(is_general))
        .map(|&function| (function.symbol(), operation(function)))
        .collect();
    let mut sites = Vec::new();
    for node in selected.root.descendants() {
        let Stmt::Block { body } = Stmt::of(node) else { continue };
        for (index, statement) in body.iter().enumerate() {
            // One that never returns is only there to raise an error.
            let raises = matches!(body.get(index + 1).map(Form::of), Some(Form::Unreachable {}));
            let what =
                call_in(statement).filter(|_| !raises).and_then(|(callee, _)| general.get(&callee));
            sites.extend(what.map(|&what| (statement.pos(), what.into())));
        }
    }
    sites.retain(|&(at, _)| !is_in_library(at));
    sites.sort_unstable();
    sites.dedup();
    sites
}

fn operation(function: Function) -> &'static str {
    use Function::*;
    match function {
        jp_call => "this call finds its target at run time",
        jp_get_attribute | jp_set_attribute | jp_delete_attribute => {
            "this attribute is looked up by name"
        }
        jp_get_index | jp_set_index => "this index looks at its operands' types at run time",
        jp_iterable => "this loop looks at the type of its source at run time",
        _ => "this operator looks at its operands' types at run time",
    }
}
