//! Small pieces of `nurl-typed` and `nurl-owned`, for the passes that write them.

use super::builtins::name_of;
use super::typed::{Expr, type_of};
use super::types::{BOOL, INT, Shape, Types, VOID};
use crate::nif::{Ident, Name, Node, Pos, nif};
use crate::runtime::api::Function;

/// A field of a struct, or a payload of a variant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Member {
    /// `None` in a struct.
    pub variant: Option<i64>,
    pub index: i64,
}

impl Member {
    /// What a field or a payload is a member of, and which.
    pub fn of(expr: &Node) -> Option<(&Node, Self)> {
        match Expr::of(expr) {
            Expr::Field { object, index, .. } => Some((object, Self { variant: None, index })),
            Expr::Payload { value, variant, index, .. } => {
                Some((value, Self { variant: Some(variant), index }))
            }
            _ => None,
        }
    }

    /// What a chain of members starts from, and the members from the outside in.
    pub fn path(mut expr: &Node) -> (&Node, Vec<Self>) {
        let mut path = Vec::new();
        while let Some((whole, member)) = Self::of(expr) {
            path.push(member);
            expr = whole;
        }
        path.reverse();
        (expr, path)
    }

    pub fn read(self, ty: Name, whole: &Node, at: Pos) -> Node {
        match self.variant {
            None => nif!(at => (field {ty} {whole} {self.index})),
            Some(variant) => nif!(at => (payload {ty} {whole} {variant} {self.index})),
        }
    }
}

/// The statements that `visit` gives for each member that the struct or enum in `place` has.
pub fn for_members(
    types: &Types,
    place: &Node,
    mut visit: impl FnMut(Member, Node) -> Vec<Node>,
) -> Vec<Node> {
    let at = place.pos();
    let mut members = |variant: Option<i64>, types: Vec<Name>| -> Vec<Node> {
        let mut nodes = Vec::new();
        for (index, ty) in (0..).zip(types) {
            let member = Member { variant, index };
            nodes.extend(visit(member, member.read(ty, place, at)));
        }
        nodes
    };
    let shape = types.shape(type_of(place));
    let Shape::Enum { variants, .. } = shape else { return members(None, shape.members()) };
    let mut branches = Vec::new();
    for (tag, variant) in (0..).zip(variants.iter()) {
        let nodes = members(Some(tag), variant.payloads.clone());
        if !nodes.is_empty() {
            branches.push(nif!(at => (branch (lit {*INT} {tag}) (block {*VOID} {..nodes}))));
        }
    }
    if branches.is_empty() {
        return branches;
    }
    let tag = nif!(at => (tagof {*INT} {place}));
    vec![nif!(at => (switch {*VOID} {tag} (branches {..branches}) (block {*VOID})))]
}

pub fn int(at: Pos, value: usize) -> Node {
    nif!(at => (lit {*INT} {value}))
}

pub fn boolean(at: Pos, value: bool) -> Node {
    nif!(at => (lit {*BOOL} {usize::from(value)}))
}

pub fn not(operand: &Node) -> Node {
    nif!(operand.pos() => (unary {*BOOL} {Ident(Name::new("not"))} {operand}))
}

pub fn binary(ty: Name, operator: &str, left: &Node, right: &Node) -> Node {
    nif!(left.pos() => (binary {ty} {Ident(Name::new(operator))} {left} {right}))
}

pub fn builtin(at: Pos, ty: Name, function: Function, args: Vec<Node>) -> Node {
    nif!(at => (builtin {ty} {Ident(name_of(function))} {..args}))
}

/// `if cond { then } else { otherwise }`
pub fn when(cond: Node, then: Vec<Node>, otherwise: Vec<Node>) -> Node {
    nif!(cond.pos() => (cond {*VOID}
        (branches (branch {cond} (block {*VOID} {..then})))
        (block {*VOID} {..otherwise})))
}

/// `value`, after `statements`.
pub fn after(statements: Vec<Node>, value: Node) -> Node {
    if statements.is_empty() {
        return value;
    }
    nif!(value.pos() => (block {type_of(&value)} {..statements} {value}))
}

/// The variable that `expr` is.
pub fn as_local(expr: &Node) -> Option<Name> {
    if let Expr::Local { name, .. } = Expr::of(expr) { Some(name) } else { None }
}
