//! `japl-typed`: all that inference found, as a program.
//!
//! There is a proc for each version of a function. Every variable and every expression has a type,
//! every call names its target, and an operation that depends on the class of a value stands in a
//! `match` on it. Instances, closures and shared variables are *records*: objects with named and
//! typed fields. Nothing says yet how a value or a record is held in C, or which function of the
//! runtime an operation needs.
//!
//! Operands are evaluated in the order in which they are written. A value can go wherever a type
//! that includes its own is wanted, and anywhere else needs `as`. An expression of type `never`
//! does not complete.

mod declarations;
mod error;
mod flags;
mod forms;
#[cfg(test)]
mod tests;
mod types;
mod verify;

pub use declarations::{Declarations, Export, Field, Proc, RecordKind};
pub use flags::Flags;
pub use forms::{Decl, Expr, Part, Stmt};
pub use types::{ClassId, ModuleId, Object, RecordId, SCALAR_TYPES, Types, container_word};

use super::types::Literal;
use crate::bridge::{CROSSING_ATOMS, Description};
use crate::dialect::{Atom, Dialect};
use crate::nif::build::IntoNode;
use crate::nif::{Kind, Node, Pos, nif};

pub static TYPED: Dialect = Dialect {
    name: "japl-typed",
    about: "a proc for each version of a function, with types and resolved calls",
    stable: false,
    tables: &[Decl::RULES, Part::RULES, Stmt::RULES, Expr::RULES, Description::RULES],
    without: &[],
    atoms: &[
        ("expr", &[Atom::Int, Atom::Float, Atom::Str, Atom::Sym]),
        ("type", &[Atom::Ident, Atom::Sym]),
        ("symbol", &[Atom::Sym]),
        ("title", &[Atom::Str]),
        ("word", &[Atom::Ident]),
        CROSSING_ATOMS,
    ],
    verify: verify::verify,
};

pub static OPTIMISED: Dialect = Dialect {
    name: "japl-optimised",
    about: "objects that never leave a proc are variables, and unseen lists grow in place",
    ..TYPED
};

/// The value of an expression that is a literal.
pub fn literal(node: &Node) -> Option<Literal<'_>> {
    Some(match (node.kind(), Expr::peek(node)) {
        (Kind::Int(integer), _) => Literal::Integer(integer),
        (Kind::Float(real), _) => Literal::Float(real),
        (Kind::Str(text), _) => Literal::String(text),
        (_, Expr::Nil {}) => Literal::Nil,
        (_, Expr::True {}) => Literal::Boolean(true),
        (_, Expr::False {}) => Literal::Boolean(false),
        (_, Expr::Inf {}) => Literal::Float(f64::INFINITY),
        (_, Expr::NegInf {}) => Literal::Float(f64::NEG_INFINITY),
        (_, Expr::Nan {}) => Literal::Float(f64::NAN),
        (_, Expr::Bytes { data }) => Literal::Bytes(data),
        _ => return None,
    })
}

impl IntoNode for Literal<'_> {
    fn into_node(self, at: Pos) -> Node {
        match self {
            Self::Nil => nif!(at => (nil)),
            Self::Boolean(truth) => nif!(at => {truth}),
            Self::Integer(integer) => nif!(at => {integer}),
            Self::Float(real) => nif!(at => {real}),
            Self::String(text) => nif!(at => {text}),
            Self::Bytes(data) => nif!(at => (bytes {data})),
        }
    }
}

/// A title such as `<module>` or `a.b`, made fit for the stem of a symbol.
pub fn stem_of(title: &[u8]) -> String {
    let letters = title.iter().filter(|byte| !b"<>".contains(byte));
    let stem: String = letters
        .map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' })
        .collect();
    if stem.is_empty() { "_".into() } else { stem }
}
