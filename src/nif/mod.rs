//! The NIF data format: the tree that every stage of nifc reads and writes.

mod abbreviate;
pub(crate) mod build;
mod cursor;
mod error;
mod escape;
pub(crate) mod event;
mod index;
mod layout;
mod module;
mod name;
mod node;
mod pos;
mod print;
mod read;
mod scan;
mod spelling;
mod tag;
mod write;

pub use error::ReadError;
pub use module::{Directive, Module};
pub use name::Name;
pub use node::{Kind, Node};
pub use pos::Pos;
pub use read::{read, read_module};
pub use spelling::Spelling;
pub use tag::Tag;
pub use write::{Style, write};

pub(crate) use build::{Def, Ident, nif};
pub(crate) use read::read_in_place;
pub(crate) use scan::scan;
pub(crate) use write::reformat;

#[cfg(test)]
mod tests;
