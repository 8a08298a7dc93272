//! The memory model: finds what may own an allocation, and writes out its drops.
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
use super::owned::OWNED;
use super::typed::{Decl, Symbols, TYPED};
use super::types::Types;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::nif::{Def, Module, Name, Node, nif};

pub const PASS: Pass = Pass { name: "nurl-own", from: &TYPED, to: &OWNED, run };

fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let types = Types::of(&module.root);
    let flow = Flow::of(&module.root, &types);
    let symbols = Symbols::after(&module.root);
    let (glue, frame, global_owners, output) = Default::default();
    let mut ownership =
        Ownership { flow: &flow, types, symbols, glue, frame, global_owners, output };
    ownership.widen_function_types();
    for decl in module.root.children() {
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
                ownership.entry_with_loans(decl.pos(), main, &module.root)
            }
            _ => decl.clone(),
        };
        ownership.output.push(decl);
    }
    let decls = ownership.types.declarations().chain(ownership.output);
    Ok(module.with_root(nif!(module.root.pos() => (stmts {..decls}))))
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
