//! Makes each closure an object of two pointers.
//!
//! Input:   nif-core.
//! Output:  the same, with objects and indirect calls.
//! Removes: the forms of [`Closure`].
//!
//! `(callclosure F f x)` becomes `(call (dot f code) (dot f env) x)`. A proc that takes no
//! environment gets an adapter that does.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use thiserror::Error;

use super::declares;
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::ir::core_forms::Closure;
use crate::ir::forms::Decl;
use crate::ir::fresh::Fresh;
use crate::ir::views::{Signature, reference, rewrite};
use crate::nif::{Def, Module, Name, Node, Pos, nif};

#[derive(Error, Debug)]
enum ClosureError {
    #[error("`{0}` is not a closure type")]
    NotAClosureType(Name),
    #[error("a closure without an environment takes the name of a proc")]
    NotAProc,
}

pub fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let is_used = declares(module, |body| matches!(Closure::of(body), Closure::Type { .. }));
    if is_used { lower(module, diagnostics) } else { Ok(module.clone()) }
}

/// Lowers a module that may not have been checked, and reports the misuse of these forms.
pub fn lower(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let root = &module.root;
    let types = root.children().iter().filter_map(|item| match Decl::of(item) {
        Decl::Type { name, body, .. } => match Closure::of(body) {
            Closure::Type { params, result } => Some((name, Signature::new(params, result, None))),
            _ => None,
        },
        _ => None,
    });
    let mut lowering = Lowering {
        types: types.collect(),
        adapters: IndexMap::new(),
        fresh: Fresh::new(root),
        code: Name::new("code.0"),
        env: Name::new("env.0"),
        diagnostics,
    };
    let lowered = rewrite(root, Closure::MARKS, &mut |node| match Closure::of(node) {
        Closure::Other(_) => None,
        form => Some(lowering.lower(node, form)),
    });
    let mut items = lowered.as_ref().unwrap_or(root).children().to_vec();
    items.extend(lowering.adapters.into_values().map(|(_, adapter)| adapter));
    diagnostics.finish(module.with_root(root.with_children(items)))
}

struct Lowering<'m> {
    types: FxHashMap<Name, Signature<'m>>,
    /// The name and the definition of the adapter for each closure type and proc.
    adapters: IndexMap<(Name, Name), (Name, Node)>,
    fresh: Fresh<'m>,
    code: Name,
    env: Name,
    diagnostics: &'m mut Diagnostics,
}

impl Lowering<'_> {
    fn lower(&mut self, node: &Node, form: Closure<'_>) -> Node {
        let (at, code, env) = (node.pos(), self.code, self.env);

        if let Closure::Make { ty, .. } | Closure::Call { ty, .. } = form
            && !self.types.contains_key(&ty)
        {
            self.diagnostics.report(Diagnostic::error(at, ClosureError::NotAClosureType(ty)));
        }
        match form {
            Closure::Type { params, result } => {
                let params = params.map_or(&[][..], Node::children);
                let params = nif!(at => (params (param {Def(env)} . (ptr (void))) {..params}));
                nif!(at => (object .
                    (fld {Def(code)} . (proctype . {params} {result} .))
                    (fld {Def(env)} . (ptr (void)))))
            }
            Closure::Make { ty, code: proc, environment: Some(environment) } => {
                nif!(at => (oconstr {ty} (kv {code} {proc}) (kv {env} {environment})))
            }
            Closure::Make { ty, code: proc, environment: None } => {
                nif!(at => (oconstr {ty} (kv {code} {self.adapter(at, ty, proc)})))
            }
            Closure::Call { ty, closure, args } => {
                let call =
                    |it: &Node| nif!(at => (call (dot {it} {code} 0) (dot {it} {env} 0) {..args}));
                if reference(closure).is_some() {
                    return call(closure);
                }
                let name = self.fresh.name("callee");
                nif!(at => (expr (var {Def(name)} . {ty} {closure}) {call(&nif!(at => {name}))}))
            }
            Closure::Code { closure } => nif!(at => (dot {closure} {code} 0)),
            Closure::Environment { closure } => nif!(at => (dot {closure} {env} 0)),
            Closure::Other(_) => node.clone(),
        }
    }

    /// A proc that takes an environment, ignores it and calls `proc`.
    fn adapter(&mut self, at: Pos, ty: Name, proc: &Node) -> Node {
        let (Some(target), Some(&signature)) = (reference(proc), self.types.get(&ty)) else {
            self.diagnostics.report(Diagnostic::error(proc.pos().or(at), ClosureError::NotAProc));
            return proc.clone();
        };
        let (name, _) = self.adapters.entry((ty, target)).or_insert_with(|| {
            let name = self.fresh.name(&format!("{}_closure", target.stem()));
            let env = self.fresh.name("env");
            let args: Vec<_> =
                signature.params.iter().map(|_| self.fresh.name("argument")).collect();
            let params = (args.iter().zip(signature.bindings()))
                .map(|(&name, param)| nif!(at => (param {Def(name)} . {param.ty})));
            let params = nif!(at => (params (param {Def(env)} . (ptr (void))) {..params}));
            let body = nif!(at => (stmts (ret (call {target} {..args}))));
            (name, nif!(at => (proc {Def(name)} {params} {signature.result} . {body})))
        });
        nif!(at => {*name})
    }
}
