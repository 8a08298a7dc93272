//! The code that runs before `main.c`: top-level statements, and initialisers that C cannot do.

use super::forms::{Decl, Stmt};
use super::program::Program;
use super::scope::Scope;
use super::types::writable;
use super::views::{Proc, Signature, Variable};
use crate::nif::{Def, Kind, Node, nif};

/// Whether an item of a module runs at start-up. A top-level `emit` is a declaration.
pub fn is_statement(item: &Node) -> bool {
    matches!(Decl::peek(item), Decl::Other(_) | Decl::Module { .. })
        && !matches!(Stmt::peek(item), Stmt::Emit { .. })
}

/// Splits each global whose value is not constant into a variable and an assignment.
pub fn assign_initial_values(root: &Node) -> Node {
    let mut values = root.children().iter().filter_map(|item| Variable::of(item)?.value);
    if values.all(|value| matches!(value.kind(), Kind::Int(_) | Kind::Str(_))) {
        return root.clone();
    }
    let program = Program::new(root);
    let scope = Scope::global(&program);
    let mut items = Vec::with_capacity(root.children().len());
    for item in root.children() {
        match Variable::of(item) {
            Some(Variable { name, pragmas, ty, value: Some(value), .. })
                if !scope.is_static_value(value, ty) =>
            {
                items.push(nif!(item.pos() => (gvar {Def(name)} {pragmas.0} {writable(ty)} .)));
                items.push(nif!(item.pos() => (asgn {name} {value})));
            }
            _ => items.push(item.clone()),
        }
    }
    root.with_children(items)
}

/// All the top-level statements as one body, since they share their labels.
pub fn body(root: &Node) -> Option<Node> {
    let statements: Vec<_> = root.children().iter().filter(|item| is_statement(item)).collect();
    let first = *statements.first()?;
    Some(match Stmt::of(first) {
        Stmt::Scope { body } if statements.len() == 1 => body.clone(),
        _ => nif!(first.pos() => (stmts {..statements})),
    })
}

/// Rewrites the body of each proc, and the start-up code, which then comes last.
pub fn map_bodies(
    root: &Node,
    mut rewrite: impl for<'p> FnMut(&'p Program<'p>, Signature<'p>, &'p Node) -> Node,
) -> Node {
    let program = Program::new(root);
    let declarations = root.children().iter().filter(|item| !is_statement(item));
    let mut items: Vec<_> = declarations
        .map(|item| match Proc::of(item) {
            Some(Proc { signature, body: Some(body), .. }) => {
                Proc::with_body(item, rewrite(&program, signature, body))
            }
            _ => item.clone(),
        })
        .collect();
    if let Some(body) = body(root) {
        items.push(nif!(body.pos() => (scope {rewrite(&program, Signature::default(), &body)})));
    }
    root.with_children(items)
}
