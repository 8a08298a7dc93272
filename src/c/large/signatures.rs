//! Finds the procs that can take a huge argument, or give a large result, through a pointer.

use rustc_hash::FxHashSet;

use super::{is_huge, is_large};
use crate::ir::forms::{Expr, Pragma, Stmt};
use crate::ir::program::{Entity, Origin, Program};
use crate::ir::size::Sizes;
use crate::ir::views::{Binding, Proc, map_variables, reference, walk};
use crate::nif::{Def, Name, Node, nif};

/// The procs with such a parameter or result whose C signature matters to nothing but their direct
/// calls.
pub fn indirect(root: &Node, program: &Program<'_>, sizes: &Sizes) -> FxHashSet<Name> {
    let mut procs = FxHashSet::default();
    for global in program.globals() {
        let Entity::Proc(Proc { signature, .. }) = global.entity else { continue };
        // An attribute may count the parameters, or promise that nothing is stored.
        let has_attribute = signature.pragmas.iter().any(|it| matches!(it, Pragma::Attr { .. }));
        let needs_pointer = signature.result.is_some_and(|ty| is_large(sizes, ty))
            || signature.bindings().any(|param| is_huge(sizes, param.ty));
        if global.origin == Origin::Defined
            && !program.exports(global.name)
            && !has_attribute
            && needs_pointer
        {
            procs.insert(global.name);
        }
    }
    if !procs.is_empty() {
        remove_other_uses(root, &mut procs);
    }
    procs
}

/// A proc with a pointer in place of each huge parameter. It points to a copy that the caller
/// makes.
pub fn with_pointer_params(node: &Node, proc: Proc<'_>, body: &Node, sizes: &Sizes) -> Node {
    let (Proc { name, signature, .. }, at) = (proc, node.pos());
    let (mut params, mut pointers) = (Vec::new(), FxHashSet::default());
    for param in signature.params {
        params.push(match Binding::of(param) {
            Some(Binding { name, pragmas, ty }) if is_huge(sizes, ty) => {
                pointers.insert(name);
                nif!(param.pos() => (param {Def(name)} {pragmas.0} (ptr {ty})))
            }
            _ => param.clone(),
        });
    }
    let mut target = |variable: &Node| {
        pointers.contains(&reference(variable)?).then(|| nif!(variable.pos() => (deref {variable})))
    };
    let body = map_variables(body, &mut target).unwrap_or_else(|| body.clone());
    let (result, pragmas) = (signature.result, signature.pragmas.0);
    nif!(at => (proc {Def(name)} (params {..params}) {result} {pragmas} {body}))
}

fn remove_other_uses(node: &Node, procs: &mut FxHashSet<Name>) {
    let parts = match (Expr::peek(node), Stmt::peek(node)) {
        (Expr::Call { callee, args }, _) if reference(callee).is_some() => args,
        (_, Stmt::Emit { .. }) => return walk(node, &mut |part| remove(part, procs)),
        _ => node.children(),
    };
    remove(node, procs);
    for part in parts {
        remove_other_uses(part, procs);
    }
}

fn remove(node: &Node, procs: &mut FxHashSet<Name>) {
    if let Some(name) = reference(node) {
        procs.remove(&name);
    }
}
