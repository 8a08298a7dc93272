//! Answers questions about a tree of any dialect. Nothing here does I/O.

mod calls;
pub mod page;
mod report;
mod symbols;

use std::sync::Arc;

pub use calls::call_graph;
pub use report::{list_places, list_symbols, show_symbol, summary};
pub use symbols::Symbols;

use crate::nif::{Name, Origins};
use crate::source::Source;

/// What a report needs to say where a node is.
pub struct Places<'p> {
    /// The text of a file that positions name.
    pub sources: &'p dyn Fn(Name) -> Option<Arc<Source>>,
    /// For a tree whose positions are its places in a NIF file, those that it carries.
    pub origins: Origins,
}
