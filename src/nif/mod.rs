//! The NIF data format: the tree that every stage of nifc reads and writes.

pub(crate) mod build;
mod module;
mod name;
mod node;
mod pos;
mod tag;

pub use module::{Directive, Module};
pub use name::Name;
pub use node::{Kind, Node};
pub use pos::Pos;
pub use tag::Tag;

pub(crate) use build::{Def, Ident, nif};
