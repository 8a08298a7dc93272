//! Finds what may own an allocation, and writes out its drops. This is the memory model of
//! editions 1.1 and 1.7, and the pass leaves edition 2 to [`drops`].
//!
//! Input:   `nurl-typed`.
//! Output:  `nurl-owned`.
//! Removes: `defer`, and the captures of closures.
//!
//! Values keep their plain layout, so `s` is still any `char *`. Ownership travels beside them as
//! counted references. A binding holds one until its scope ends, and so does anything that a
//! borrow is copied into: an owner is thus kept alive for just as long as a borrow of it, whatever
//! path made the value. [`flow`] finds the few variables that need any of this.
//!
//! `: s a ( nurl_str_int 1 )  : s b a` becomes
//! `(let :a (new a_owner (builtin nurl_str_int 1))) (let :b a) (asgn b_owner a_owner)
//! (retain b_owner) ... (drop b_owner) (drop a_owner)`.

mod assign;
mod closure;
mod defer;
mod expr;
mod flow;
mod function;
mod glue;
mod host;
mod loans;
mod update;

use rustc_hash::FxHashMap;

pub use self::flow::Flow;
use self::function::Frame;
use self::glue::Glue;
use super::drops;
use super::drops::editions::{Split, split};
use super::drops::program::is_of_edition_2;
use super::owned::OWNED;
use super::typed::{Decl, Symbols, TYPED};
use super::types::Types;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::nif::{Def, Module, Name, Node, nif};

pub const PASS: Pass = Pass { name: "nurl-own", from: &TYPED, to: &OWNED, run };

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let (mut types, mut symbols) = (Types::of(&module.root), Symbols::after(&module.root));
    let mut decls = Vec::new();
    if module.root.children().iter().any(is_of_edition_2) {
        let Split { older, newer, callees } =
            split(&module.root, &types, &mut symbols, diagnostics);
        diagnostics.finish(())?;
        decls = drops::run(&newer, callees, &mut types, &mut symbols, diagnostics);
        types = count_references(&older, types, symbols, &mut decls);
    } else {
        types = count_references(&module.root, types, symbols, &mut decls);
    }
    let decls = types.declarations().chain(decls);
    diagnostics.finish(module.with_root(nif!(module.root.pos() => (stmts {..decls}))))
}

/// Adds the declarations for `program`, which is of the older editions, to `decls`.
fn count_references(
    program: &Node,
    types: Types,
    symbols: Symbols,
    decls: &mut Vec<Node>,
) -> Types {
    let flow = Flow::of(program, &types);
    let (glue, frame, global_owners, output) = Default::default();
    let mut ownership =
        Ownership { flow: &flow, types, symbols, glue, frame, global_owners, output };
    ownership.widen_function_types();
    for decl in program.children() {
        let decl = match Decl::of(decl) {
            Decl::Type { .. } => continue,
            Decl::Proc { name, origin, result, params, body } => {
                ownership.proc(decl.pos(), name, origin, result, params, body)
            }
            Decl::Lambda { name, origin, ty, params, body, .. } => {
                ownership.lambda(decl.pos(), name, origin, ty, params, body)
            }
            Decl::Global { name, origin, ty, value } => {
                let value = ownership.evaluate(value, None);
                nif!(decl.pos() => (gvar {Def(name)} {origin} {ty} {value}))
            }
            Decl::Entry { main } if flow.has_loans() => {
                ownership.entry_with_loans(decl.pos(), main, program)
            }
            _ => decl.clone(),
        };
        ownership.output.push(decl);
    }
    decls.append(&mut ownership.output);
    ownership.types
}

struct Ownership<'f> {
    flow: &'f Flow,
    types: Types,
    symbols: Symbols,
    glue: Glue,
    /// The function that is being rewritten.
    frame: Frame,
    global_owners: FxHashMap<Name, Name>,
    output: Vec<Node>,
}
