//! Turns generators and coroutines into state machines.
//!
//! Input:   `japl-selected`.
//! Output:  `japl-stepped`.
//! Removes: `resumable` and `suspend`.
//!
//! The proc keeps its name and only makes a frame. Its body becomes a second proc, whose variables
//! stay in C's hands while it runs: those that are alive across a `suspend` are loaded when it is
//! entered, and saved in one place when it stops. `(suspend v)` becomes
//! `(call jp_frame_give frame 1 v) (jmp save) (lab :resume)`, and a `case` at the start finds the
//! label.

use super::lifetimes::{Lifetime, Lifetimes, Stop};
use super::rewrite_blocks;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::ir::forms::Stmt;
use crate::ir::fresh::Fresh;
use crate::ir::imports::Imports;
use crate::ir::views::{Proc, Variable};
use crate::japl::selected::{Form, SELECTED, STEPPED, resumable, with_imports};
use crate::nif::{Def, Module, Name, Node, Pos, nif};
use crate::runtime::api::{Function, TypeName};

pub const PASS: Pass = Pass { name: "resume", from: &SELECTED, to: &STEPPED, run };

fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let (mut imports, mut fresh, mut items) =
        (Imports::default(), Fresh::new(&module.root), Vec::new());
    for item in module.root.children() {
        match Proc::of(item).and_then(|proc| Some((proc, proc.body?, resumable(proc)?))) {
            Some((proc, body, (kind, frame))) => {
                let structure = fresh.name(&format!("{}_frame", proc.name.stem()));
                let (imports, fresh) = (&mut imports, &mut fresh);
                let machine = Machine {
                    at: item.pos(),
                    saved: saved(proc, body),
                    structure,
                    frame,
                    stops: Vec::new(),
                    imports,
                    fresh,
                };
                items.extend(machine.split(proc, body, kind));
            }
            None => items.push(item.clone()),
        }
    }
    Ok(with_imports(module, items, imports))
}

/// In the order that the collector expects: boxed values, references, and the rest.
fn saved<'t>(proc: Proc<'t>, body: &'t Node) -> Vec<Lifetime<'t>> {
    let stop = |node: &Node| {
        if matches!(Form::of(node), Form::Suspend { .. }) { Stop::After } else { Stop::No }
    };
    let lifetimes = Lifetimes::of(proc.signature, body, &stop);
    let mut saved: Vec<_> = lifetimes
        .all()
        .filter(|variable| variable.is_param || lifetimes.spans_a_stop(variable))
        .copied()
        .collect();
    saved.sort_by_key(|variable| (!variable.is_traced(), !variable.is_boxed()));
    saved
}

struct Machine<'m, 't> {
    at: Pos,
    saved: Vec<Lifetime<'t>>,
    structure: Name,
    frame: Name,
    /// The label after each `suspend`.
    stops: Vec<Name>,
    imports: &'m mut Imports,
    fresh: &'m mut Fresh<'t>,
}

impl Machine<'_, '_> {
    /// The frame's type, the proc that makes one, and the proc that resumes it.
    fn split(mut self, proc: Proc<'_>, body: &Node, kind: Name) -> [Node; 3] {
        let (at, resumer) = (self.at, self.fresh.name(&format!("resume_{}", proc.name.stem())));
        let base = nif!(at => (fld {Def(self.fresh.name("base"))} . {TypeName::jp_generator}));
        let fields = self
            .saved
            .iter()
            .map(|variable| nif!(at => (fld {Def(variable.name)} . {variable.ty})));
        let structure = nif!(at => (type {Def(self.structure)} . (object . {base} {..fields})));
        [structure, self.starter(proc, kind, resumer), self.resumer(proc, body, resumer)]
    }

    fn field(&self, variable: &Lifetime<'_>) -> Node {
        nif!(self.at => (dot (deref (cast (ptr {self.structure}) {self.frame})) {variable.name} 0))
    }

    fn starter(&mut self, proc: Proc<'_>, kind: Name, resumer: Name) -> Node {
        let at = self.at;
        let count = |is_boxed| {
            let traced = self.saved.iter().filter(|variable| variable.is_traced());
            nif!(at => {traced.filter(|variable| variable.is_boxed() == is_boxed).count()})
        };
        let args = [
            nif!(at => {kind}),
            nif!(at => (sizeof {self.structure})),
            nif!(at => {resumer}),
            count(true),
            count(false),
        ];
        let made = self.imports.call(at, Function::jp_frame_new, args);
        let frame =
            nif!(at => (var {Def(self.frame)} (pragmas (traced)) {TypeName::jp_ref} {made}));
        let stores = self.saved.iter().map(|variable| {
            let value = if variable.is_param {
                nif!(at => {variable.name})
            } else {
                nif!(at => (zero {variable.ty}))
            };
            nif!(at => (asgn {self.field(variable)} {value}))
        });
        let body = nif!(at => (stmts {frame} {..stores} (ret {self.frame})));
        let params = proc.signature.params;
        nif!(at => (proc {Def(proc.name)} (params {..params}) {TypeName::jp_ref} . {body}))
    }

    fn resumer(&mut self, proc: Proc<'_>, body: &Node, name: Name) -> Node {
        let (at, save) = (self.at, self.fresh.name("save"));
        let is_saved = self.saved.iter().map(|variable| variable.name).collect();
        let body = self.rewrite(body, save, &is_saved);
        let state = self.imports.call(at, Function::jp_frame_state, [nif!(at => {self.frame})]);
        let loads = self
            .saved
            .iter()
            .map(|it| nif!(at => (var {Def(it.name)} {it.pragmas.0} {it.ty} {self.field(it)})));
        let stores = self
            .saved
            .iter()
            .map(|variable| nif!(at => (asgn {self.field(variable)} {variable.name})));
        let jumps = (1usize..)
            .zip(&self.stops)
            .map(|(state, &label)| nif!(at => (of (ranges {state}) (stmts (jmp {label})))));
        let body = nif!(at => (stmts
            {..loads}
            (case {state} {..jumps})
            {body}
            (lab {Def(save)})
            {..stores}
            (ret (true))));
        let params = nif!(at => (params
            (param {Def(self.frame)} (pragmas (untraced)) {TypeName::jp_ref})));
        let pragmas = proc.signature.pragmas.without("resumable");
        nif!(at => (proc {Def(name)} {params} (bool) {pragmas} {body}))
    }

    fn rewrite(&mut self, node: &Node, save: Name, is_saved: &rustc_hash::FxHashSet<Name>) -> Node {
        rewrite_blocks(node, &mut |statement, out| {
            let at = statement.pos();
            match (Form::of(statement), Stmt::of(statement), Variable::of(statement)) {
                (Form::Suspend { value }, ..) => {
                    let label = self.fresh.name("resume");
                    self.stops.push(label);
                    let args =
                        [nif!(at => {self.frame}), nif!(at => {self.stops.len()}), value.clone()];
                    out.extend([
                        self.imports.call(at, Function::jp_frame_give, args),
                        nif!(at => (jmp {save})),
                        nif!(at => (lab {Def(label)})),
                    ]);
                }
                (_, Stmt::Return { .. }, _) => out.push(nif!(at => (ret (false)))),
                (.., Some(variable)) if is_saved.contains(&variable.name) => {
                    // A call stays the value of a `var`, where the later passes look for it.
                    let Variable { name, pragmas, ty, value, .. } = variable;
                    let copy = self.fresh.name(name.stem());
                    out.push(nif!(at => (var {Def(copy)} {pragmas.0} {ty} {value})));
                    out.push(nif!(at => (asgn {name} {copy})));
                }
                _ => out.push(self.rewrite(statement, save, is_saved)),
            }
        })
    }
}
