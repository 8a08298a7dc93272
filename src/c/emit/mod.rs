//! Emits C from nif-c.
//!
//! Each proc is [flattened](super::flatten) if it has to be, [legalized](legalize), and printed on
//! its own as a [`Piece`]. A [`file`] is then put together from the pieces and what they name.

mod convert;
mod declarator;
mod definitions;
mod expr;
mod file;
mod globals;
mod layout;
mod legalize;
mod locals;
mod names;
mod operators;
mod printer;
mod stmt;

use std::cell::Cell;

use super::program::Program;
use super::{canonical, startup};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::directive;
use crate::nif::Module;
use file::Pieces;
use names::Names;

/// The part of the runtime that all emitted C needs.
pub const HEADER: &str = "nifc_program.h";

/// What shapes the C without changing its meaning.
#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Whether to map the C back to the source with `#line`.
    pub line_directives: bool,
    /// Whether the text of [`HEADER`], and of the `.runtime` headers, comes before the program.
    pub runtime_embedded: bool,
}

/// Translates a checked module of nif-c to one C file.
pub fn emit(
    module: &Module,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<String, Failed> {
    let text = with_unit(module, options, false, |unit| Pieces::print(unit, diagnostics).whole());
    diagnostics.finish(text)
}

/// What all the pieces of a module are printed with.
struct Unit<'p> {
    /// The module, canonical and with only constant initialisers.
    module: &'p Module,
    program: &'p Program<'p>,
    names: Names,
    options: Options,
    /// Whether start-up code without a `main.c` is the program, or else initialises a library.
    is_script: bool,
    /// Whether the C is several files, so that no global is `static`.
    shares_globals: bool,
    uses_error_flag: Cell<bool>,
}

fn with_unit<T>(
    module: &Module,
    options: &Options,
    shares_globals: bool,
    print: impl FnOnce(&Unit<'_>) -> T,
) -> T {
    let root = canonical::run(&module.root);
    let is_script = !module.has(directive::LIBRARY) && startup::body(&root).is_some();
    let module = &module.with_root(startup::assign_initial_values(&root));
    let program = &Program::new(&module.root);
    let (names, uses_error_flag) = (Names::new(program), Cell::new(false));
    print(&Unit {
        module,
        program,
        names,
        options: *options,
        is_script,
        shares_globals,
        uses_error_flag,
    })
}
