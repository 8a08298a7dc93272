//! What flattening assumes of the values that only C's headers declare.

use crate::ir::forms::Expr;
use crate::ir::scope::{Scope, unknown};
use crate::ir::types::is_scalar_c_type;
use crate::ir::views::{is_in_capitals, place_root, reference};
use crate::nif::Node;

/// Whether the operand at `index` is an undeclared name that a call may change, such as `errno`.
/// A name in capitals is a constant, and the names that a macro in capitals is given need not be
/// values at all.
pub fn is_variable(scope: &Scope<'_>, operation: &Node, operand: &Node, index: usize) -> bool {
    let Some(name) = scope.undeclared_name(operand) else { return false };
    if let Expr::Call { callee, .. } = Expr::peek(operation)
        && (index == 0 || scope.undeclared_name(callee).is_some_and(is_in_capitals))
    {
        return false;
    }
    let is_type = name.contains([' ', '*']) || is_scalar_c_type(operand);
    !is_type && !is_in_capitals(name) && !matches!(name, "stdin" | "stdout" | "stderr")
}

/// Whether a field or an element may lie in memory that its root does not show: it belongs to an
/// undeclared variable, or to a value that may be a pointer or have decayed to one.
pub fn is_memory(scope: &Scope<'_>, place: &Node) -> bool {
    let mut part = place;
    while let Expr::Dot { object, .. } = Expr::peek(part) {
        part = object;
    }
    match Expr::peek(part) {
        Expr::At { .. } if scope.type_of(place).is_empty() => true,
        _ => !place.children().is_empty() && scope.undeclared_name(place_root(place)).is_some(),
    }
}

/// The type for a temporary that holds `expr`, whose `own` type is a header's or has no name.
pub fn type_to_keep(scope: &Scope<'_>, expr: &Node, own: Node, wanted: Option<&Node>) -> Node {
    if own.is_empty() {
        let is_known = |ty: &&Node| !scope.program.shape(ty).is_unknown() || is_scalar_c_type(ty);
        return wanted.filter(is_known).cloned().unwrap_or(own);
    }
    // The type of a place may be an array, as `jmp_buf` is, which C cannot copy.
    let is_place = reference(expr).is_some()
        || matches!(
            Expr::peek(expr),
            Expr::Deref { .. } | Expr::Pat { .. } | Expr::At { .. } | Expr::Dot { .. }
        );
    if is_place && !is_scalar_c_type(&own) { unknown() } else { own }
}
