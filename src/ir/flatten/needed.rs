//! Tells whether C can say a body as it stands, as it can those that have been flattened before.

use super::foreign;
use super::operands::{Operands, gather, takes_constructors};
use crate::ir::forms::{Expr, Stmt};
use crate::ir::scope::Scope;
use crate::ir::views::{CALLS, place_root};
use crate::nif::Node;

/// How deep the tree of an expression may be before it is flattened. What the passes of nif-core
/// leave is shallower.
const EXPRESSION_NESTING: usize = 40;

/// Whether a body must be flattened before it is printed as C.
pub fn is_needed(scope: &Scope<'_>, body: &Node) -> bool {
    is_needed_in(scope, body, 0)
}

/// The same for a node that is `depth` levels into an expression.
fn is_needed_in(scope: &Scope<'_>, node: &Node, depth: usize) -> bool {
    Node::prefetch(node.children());
    let (depth, has_operands) = match Expr::peek(node) {
        Expr::Block { .. } | Expr::OnError { .. } => return true,
        Expr::Other(_) => match Stmt::peek(node) {
            Stmt::Return { value: Some(_) } if scope.signature.result.is_none() => return true,
            form => (0, matches!(form, Stmt::Assign { .. })),
        },
        _ => (depth + 1, true),
    };
    if depth > EXPRESSION_NESTING {
        return true;
    }
    let mut has_call = false;
    for part in node.children().iter().filter(|part| !part.children().is_empty()) {
        let is_misplaced =
            depth > 0 && scope.is_computed_constructor(part) && !takes_constructors(node);
        if is_misplaced || is_needed_in(scope, part, depth) {
            return true;
        }
        has_call |= part.may_hold(CALLS);
    }
    has_call && has_operands && depends_on_order(scope, node)
}

/// Whether one operand of an operation has an effect that another could see.
fn depends_on_order(scope: &Scope<'_>, operation: &Node) -> bool {
    let mut operands = Operands::new();
    gather(operation, &mut operands);
    if operands.len() < 2 {
        return false;
    }
    let Some(writer) = operands.iter().position(|operand| scope.has_effects(operand)) else {
        return false;
    };
    let mut others = operands.iter().enumerate().filter(|&(index, _)| index != writer);
    others.any(|(index, operand)| reads(scope, operation, operand, index))
}

/// Whether the operand at `index` reads what a call can change.
fn reads(scope: &Scope<'_>, operation: &Node, operand: &Node, index: usize) -> bool {
    if scope.reads_memory(place_root(operand))
        || foreign::is_variable(scope, operation, operand, index)
        || foreign::is_memory(scope, operand)
    {
        return true;
    }
    let mut parts = Operands::new();
    match Expr::peek(operand) {
        Expr::Call { .. } => return true,
        Expr::And { left, right } | Expr::Or { left, right } => parts.extend([left, right]),
        _ => gather(operand, &mut parts),
    }
    parts.iter().enumerate().any(|(index, part)| reads(scope, operand, part, index))
}
