//! The checks of edition 2. They are spelled out here, so that later passes see each way to panic.
//!
//! `/ a b` becomes `{ ? == b 0 ( panic "division by zero" ) {}  / a b }`.

use super::convert::{convert, integer};
use super::expr::branches_node;
use super::globals::bits_of;
use super::operator::operation;
use super::{Checker, TypeError};
use crate::nif::{Ident, Name, Node, Pos, nif};
use crate::nurl::builtins;
use crate::nurl::operator::Operator;
use crate::nurl::typed::{Expr, branches_of, root_of, type_of};
use crate::nurl::types::{BOOL, FLOAT, INT, STR, Shape, UINT, VOID};
use crate::runtime::api::Function;

pub fn panic(at: Pos, message: &str) -> Node {
    nif!(at => (panic {*VOID} (lit {*STR} {message})))
}

fn when(at: Pos, test: Node, action: Node) -> Node {
    nif!(at => (cond {*VOID} {branches_node(at, vec![test], vec![action])} (block {*VOID})))
}

fn compare(operator: Operator, left: &Node, right: Node) -> Node {
    operation(left.pos(), *BOOL, operator, left.clone(), right)
}

fn constant(node: &Node) -> Option<i64> {
    if let Expr::Literal { value, .. } = Expr::of(node) { bits_of(value) } else { None }
}

/// Whether reading `node` again gives the same value, and does nothing else.
pub fn is_settled(node: &Node) -> bool {
    matches!(
        Expr::of(root_of(node)),
        Expr::Literal { .. } | Expr::Local { .. } | Expr::Global { .. }
    )
}

/// An expression without checks or effects that gives the value of `node` once more, right after
/// `node` has been evaluated.
pub fn repeated(node: &Node) -> Option<Node> {
    match Expr::of(node) {
        _ if is_settled(node) => Some(node.clone()),
        // The check of an index, which has passed.
        Expr::Block { body: [check, index], .. } if is_check(check) => repeated(index),
        Expr::Element { .. }
        | Expr::At { .. }
        | Expr::Field { .. }
        | Expr::Length { .. }
        | Expr::Binary { .. }
        | Expr::Convert { .. } => {
            let again = |part: &Node| match Expr::of(part) {
                Expr::Other(_) | Expr::Checked {} => Some(part.clone()),
                _ => repeated(part),
            };
            let parts: Option<Vec<Node>> = node.children().iter().map(again).collect();
            Some(node.with_children(parts?))
        }
        _ => None,
    }
}

fn is_check(node: &Node) -> bool {
    let Expr::If { branches, .. } = Expr::of(node) else { return false };
    let is_panic = |(_, action)| matches!(Expr::of(action), Expr::Panic { .. });
    node.descendants()
        .all(|part| !matches!(Expr::of(part), Expr::Assign { .. } | Expr::Call { .. }))
        && branches_of(branches).all(is_panic)
}

impl Checker<'_> {
    fn settle(&mut self, value: Node, stem: &str, nodes: &mut Vec<Node>) -> Node {
        if is_settled(&value) { value } else { self.hold(value, stem, nodes) }
    }

    /// A division or a shift of integers.
    pub(super) fn checked(&mut self, at: Pos, operator: Operator, left: Node, right: Node) -> Node {
        let ty = type_of(&left);
        let shape @ Shape::Integer { bits, signed } = self.shape(ty) else {
            return operation(at, ty, operator, left, right);
        };
        let number = |value: i64| integer(at, ty, &shape, value);
        match constant(&right) {
            Some(count) if operator.is_shift() && !(0..bits.into()).contains(&count) => {
                return self.error(right.pos(), TypeError::ShiftRange { count, bits }).node;
            }
            Some(0 | -1) if operator.divides() => {}
            Some(_) => return operation(at, ty, operator, left, right),
            None => {}
        }
        let mut nodes = Vec::new();
        let left = match is_settled(&right) || constant(&left).is_some() {
            true => self.settle(left, "left", &mut nodes),
            false => self.hold(left, "left", &mut nodes),
        };
        let right = self.settle(right, "right", &mut nodes);
        if operator.is_shift() {
            let count = convert(*UINT, right.clone());
            let test = compare(Operator::Ge, &count, nif!(at => (lit {*UINT} {i32::from(bits)})));
            nodes.push(when(at, test, panic(at, "shift amount out of range")));
        } else {
            let what = if operator == Operator::Div { "division" } else { "remainder" };
            let by_zero = compare(Operator::Eq, &right, number(0));
            nodes.push(when(at, by_zero, panic(at, &format!("{what} by zero"))));
            let least = -1 << (bits - 1);
            if signed && constant(&left).is_none_or(|left| left == least) {
                let by_minus_one = compare(Operator::Eq, &right, number(-1));
                let of_least = compare(Operator::Eq, &left, number(least));
                let overflows = compare(Operator::And, &by_minus_one, of_least);
                nodes.push(when(at, overflows, panic(at, &format!("{what} overflow"))));
            }
        }
        nif!(at => (block {ty} {..nodes} {operation(at, ty, operator, left, right)}))
    }

    /// A float as the integer type `ty`, which must have a place for its whole part.
    pub(super) fn truncated(&mut self, value: Node, ty: Name) -> Node {
        let (at, mut nodes) = (value.pos(), Vec::new());
        let Some(range) = self.shape(ty).range() else { return convert(ty, value) };
        let value = self.settle(convert(*FLOAT, value), "real", &mut nodes);
        // One less than the least `i` is no float, and rounds up to it.
        let below = (range.start() - 1) as f64;
        let above_it = if below == *range.start() as f64 { Operator::Ge } else { Operator::Gt };
        let is_above = compare(above_it, &value, nif!(at => (lit {*FLOAT} {below})));
        let end = nif!(at => (lit {*FLOAT} {(range.end() + 1) as f64}));
        let fits = compare(Operator::And, &is_above, compare(Operator::Lt, &value, end));
        let misfits = nif!(at => (unary {*BOOL} {Ident(Name::new("not"))} {fits}));
        nodes.push(when(at, misfits, panic(at, "float-to-integer conversion out of range")));
        nif!(at => (block {ty} {..nodes} (conv {ty} {value})))
    }

    /// An index into `slice`, which can be evaluated any number of times.
    pub(super) fn checked_index(&mut self, at: Pos, slice: &Node, index: Node) -> Node {
        let mut nodes = Vec::new();
        let is_plain = repeated(&index).is_some_and(|again| again == index);
        let index = if is_plain { index } else { self.hold(index, "index", &mut nodes) };
        let length = nif!(at => (length {*INT} {slice}));
        let [wide_index, wide_length] = [&index, &length].map(|one| convert(*UINT, one.clone()));
        let name = Ident(builtins::name_of(Function::nurl_index_message));
        let stop = nif!(at => (panic {*VOID} (builtin {*STR} {name} {&index} {length})));
        nodes.push(when(at, compare(Operator::Ge, &wide_index, wide_length), stop));
        nif!(at => (block {*INT} {..nodes} {index}))
    }
}
