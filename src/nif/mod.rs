//! The NIF data format: the tree that every stage of nifc reads and writes.
//!
//! [`read`] and [`write()`] turn text into a [`Module`] and back, in any [`Spelling`]. A [`Node`]
//! is taken apart through its [`Kind`], and built with [`nif!`].
//!
//! ```
//! use nifc::nif::{self, Kind, Module, Node, Spelling, Style, nif};
//!
//! /// Rewrites `(twice x)` as `(add x x)`.
//! fn expand(node: &Node) -> Node {
//!     match node.kind() {
//!         Kind::Tree(tag, [x]) if tag == nif::Tag::known("twice") => {
//!             nif!(node.pos() => (add {expand(x)} {expand(x)}))
//!         }
//!         Kind::Tree(tag, children) => Node::tree(node.pos(), tag, children.iter().map(expand)),
//!         _ => node.clone(),
//!     }
//! }
//!
//! let module = nif::read(b"(print (twice 21))")?;
//! let mut style = Style::default();
//! style.spelling = Spelling::Nif26;
//! let text = nif::write(&Module::new(expand(&module.root)), style);
//! assert_eq!(text, "(.nif26)\n(print (add +21 +21))\n");
//! # Ok::<(), nif::ReadError>(())
//! ```

mod abbreviate;
#[doc(hidden)]
pub mod build;
mod cursor;
mod error;
mod escape;
pub(crate) mod event;
mod index;
mod layout;
mod marks;
mod module;
mod name;
mod node;
mod packed;
mod pos;
mod print;
mod read;
mod scan;
mod spelling;
mod tag;
mod write;

#[doc(inline)]
pub use build::nif;
pub use build::{Def, Ident, IntoNode};
pub use error::ReadError;
pub use module::{Directive, Module};
pub use name::Name;
pub use node::{Kind, Node};
pub use pos::Pos;
pub use read::{read, read_module};
pub use spelling::Spelling;
pub use tag::Tag;
pub use write::{Style, write};

pub(crate) use error::Fault;
pub(crate) use marks::Marks;
pub(crate) use name::Moment;
pub(crate) use read::{Origins, TreeBuilder, read_in_place};
pub(crate) use scan::scan;
pub(crate) use write::{reformat, write_events};

#[cfg(test)]
mod tests;
