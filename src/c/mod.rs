//! Emits C from nif-c. Nothing here knows a source language.
//!
//! First the [large] values leave the stack. Each proc is then [flattened](crate::ir::flatten) if
//! it has to be, [legalized](legalize), and printed on its own as a [`Piece`](globals::Piece).
//! A [`file`](mod@file) is put together from the pieces and what they name.

mod convert;
mod declarator;
mod definitions;
mod expr;
mod file;
mod globals;
mod header;
mod large;
mod layout;
mod legalize;
mod locals;
mod names;
mod operators;
mod passing;
mod positions;
mod preconditions;
mod printer;
mod stmt;

use std::cell::Cell;

use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::directive;
use crate::ir::program::{Global, Program};
use crate::ir::size::{Sizes, Word};
use crate::ir::type_order::TypeOrder;
use crate::ir::{canonical, startup};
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

/// How a module is divided into files.
#[derive(Clone, Copy)]
pub struct Split {
    /// At least one.
    pub count: usize,
    /// Whether all that counts is how little an edit recompiles. Then no proc is copied for
    /// inlining, and the tables of [positions] are a further file instead of part of the first.
    pub is_unoptimised: bool,
}

/// Translates a checked module of nif-c to one C file.
pub fn emit(
    module: &Module,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Result<String, Failed> {
    let text = with_unit(module, options, None, |unit| Pieces::print(unit, diagnostics).whole());
    diagnostics.finish(text)
}

/// Translates a checked module of nif-c to C files that compile apart.
/// The runtime cannot be embedded in them.
pub fn emit_units(
    module: &Module,
    options: &Options,
    split: Split,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<String>, Failed> {
    let files = with_unit(module, options, Some(split), |unit| {
        Pieces::print(unit, diagnostics).split(split)
    });
    diagnostics.finish(files)
}

/// The C header that declares what a checked module of nif-c exports. `name` makes its guard.
pub fn header(module: &Module, name: &str) -> String {
    with_unit(module, &Options::default(), None, |unit| header::print(unit, name))
}

/// What all the pieces of a module are printed with.
struct Unit<'p> {
    /// The module, canonical and with only constant initialisers.
    module: &'p Module,
    program: &'p Program<'p>,
    names: Names,
    /// The types, in an order in which C can define them.
    types: Vec<&'p Global<'p>>,
    sizes: Sizes,
    options: Options,
    /// Whether start-up code without a `main.c` is the program, or else initialises a library.
    is_script: bool,
    /// Given if the C is several files, which share their globals.
    split: Option<Split>,
    /// Whether other C cannot tell how its structures are passed.
    is_closed: bool,
    /// Whether the C makes sure that what it calls is declared. A front end knows its headers.
    checks_calls: bool,
    uses_error_flag: Cell<bool>,
}

fn with_unit<T>(
    module: &Module,
    options: &Options,
    split: Option<Split>,
    print: impl FnOnce(&Unit<'_>) -> T,
) -> T {
    let root = canonical::run(&module.root);
    let is_script = !module.has(directive::LIBRARY) && startup::body(&root).is_some();
    let module = &module.with_root(startup::assign_initial_values(&root));
    let program = &Program::new(&module.root);
    let types = TypeOrder::of(program).sorted;
    let sizes = Sizes::new(program, &types, Word::Wide);
    let (lowered, relisted);
    let (module, program, types) = match large::run(&module.root, program, &sizes) {
        Some(root) => {
            lowered = module.with_root(root);
            relisted = Program::new(&lowered.root);
            (&lowered, &relisted, TypeOrder::of(&relisted).sorted)
        }
        None => (module, program, types),
    };
    let (names, uses_error_flag) = (Names::new(program), Cell::new(false));
    print(&Unit {
        module,
        program,
        names,
        types,
        sizes,
        options: *options,
        is_script,
        split,
        is_closed: passing::keeps_structures_to_itself(program),
        checks_calls: !module.has(directive::RUNTIME),
        uses_error_flag,
    })
}
