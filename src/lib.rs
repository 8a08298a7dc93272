//! nifc translates NURL and JAPL through NIF into portable C.
//!
//! The library has two parts. [`nif`] is the tree, with its reader, writer and builder, and
//! [`translate`] takes a program, or a tree in any of nifc's dialects, to C. Together they are a
//! C back end for a compiler of your own: `examples/tiny_language.rs` is a whole one.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
pub mod diagnostic;
pub mod nif;

mod bridge;
mod c;
mod core;
mod dialect;
mod driver;
mod inspect;
mod ir;
mod japl;
mod limits;
mod nim;
mod nurl;
mod runtime;
mod source;
#[cfg(test)]
mod testing;
mod translate;
mod unicode;
mod zisp;

pub use translate::{Error, Input, Options, Translation, translate};
