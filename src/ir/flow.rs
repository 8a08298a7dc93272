//! Where control can go.

use super::forms::{Expr, Stmt};
use crate::nif::{Marks, Name, Node, Pos, nif};

/// Whether control may reach the end of a statement. A C compiler sees as much as this does.
pub fn falls_through(stmt: &Node) -> bool {
    match Stmt::of(stmt) {
        Stmt::Return { .. } | Stmt::Jump { .. } | Stmt::Break {} => false,
        Stmt::Block { body } => all_fall_through(body),
        Stmt::Scope { body } => falls_through(body),
        Stmt::If { branches } | Stmt::Case { branches, .. } => {
            let has_else = matches!(branches.last().map(Stmt::of), Some(Stmt::Else { .. }));
            !has_else || branches.iter().any(falls_through)
        }
        Stmt::Elif { body, .. } | Stmt::Of { body, .. } | Stmt::Else { body } => {
            falls_through(body)
        }
        Stmt::While { cond, body } => !matches!(Expr::of(cond), Expr::True {}) || breaks(body),
        _ => true,
    }
}

/// Whether control may reach the end of a list of statements.
pub fn all_fall_through(body: &[Node]) -> bool {
    body.last().is_none_or(falls_through)
}

/// Whether a `break` in the node leaves the loop around it.
fn breaks(node: &Node) -> bool {
    match Stmt::of(node) {
        Stmt::Break {} | Stmt::Emit { .. } => true,
        Stmt::While { .. } => false,
        _ => node.children().iter().any(breaks),
    }
}

/// Whether a jump can enter the node at a label for which `is_target` holds.
pub fn has_label(node: &Node, is_target: impl Fn(Name) -> bool) -> bool {
    const LABELS: Marks = Marks::NONE.and(&["lab"]);
    node.holds(LABELS, &|node| matches!(Stmt::peek(node), Stmt::Label { name } if is_target(name)))
}

/// `if (cond) { body }`
pub fn when(at: Pos, cond: Node, body: impl IntoIterator<Item = Node>) -> Node {
    nif!(at => (if (elif {cond} (stmts {..body}))))
}

/// Ends `body` with a jump, unless control never gets there.
pub fn then_jump(body: &mut Vec<Node>, label: Name, at: Pos) {
    if all_fall_through(body) {
        let at = body.last().map_or(at, Node::pos);
        body.push(nif!(at => (jmp {label})));
    }
}
