//! From `japl-selected` to `nif-core`: what suspending, collecting and raising need of each proc.
//!
//! Each pass adds code only where the call graph says that it is needed, so a proc that cannot
//! collect has no roots, and a call that cannot raise has no check.

mod call_graph;
mod lifetimes;
pub mod peel;
pub mod resume;
pub mod roots;
pub mod unwind;

use crate::ir::forms::{Expr, Stmt};
use crate::ir::views::Variable;
use crate::japl::selected::{call_in, is_compound};
use crate::nif::{Name, Node};

/// Puts each statement of every block through `rewrite`, which adds what takes its place. That goes
/// on inside a compound statement by calling this again.
fn rewrite_blocks<'t>(node: &'t Node, rewrite: &mut impl FnMut(&'t Node, &mut Vec<Node>)) -> Node {
    let Stmt::Block { body } = Stmt::peek(node) else {
        return if is_compound(node) {
            node.map_children(|child| rewrite_blocks(child, rewrite))
        } else {
            node.clone()
        };
    };
    Node::prefetch(body);
    let mut statements = Vec::with_capacity(2 * body.len());
    body.iter().for_each(|statement| rewrite(statement, &mut statements));
    node.with_children(statements)
}

/// The variable that a statement gives a value, also through the last argument of a call.
fn assigned_by(statement: &Node) -> Option<Name> {
    match (Variable::of(statement), Stmt::peek(statement), Expr::peek(statement)) {
        (Some(variable), ..) => variable.value.map(|_| variable.name),
        (_, Stmt::Assign { place, .. }, _) => place.as_sym(),
        (.., Expr::Call { args: [.., last], .. }) => match Expr::peek(last) {
            Expr::Addr { place } => place.as_sym(),
            _ => None,
        },
        _ => None,
    }
}
