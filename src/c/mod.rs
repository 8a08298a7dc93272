//! nif-c, and the way from it to C. Nothing here knows a source language.

pub mod forms;

use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::dialect::Dialect;
use crate::nif::Module;
use forms::{Cpp, Decl, Expr, Pragma, Stmt, Synonym, Type};

pub static NIF_C: Dialect = Dialect {
    name: "nif-c",
    about: "the NIFC dialect of Nim's tools: C's types and statements, with defined arithmetic",
    stable: true,
    tables: &[
        Decl::RULES,
        Type::RULES,
        Pragma::RULES,
        Stmt::RULES,
        Expr::RULES,
        Synonym::RULES,
        Cpp::RULES,
    ],
    without: &[],
    atoms: forms::ATOMS,
    verify: |_, _| {},
};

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

/// Translates a checked module of nif-c.
pub fn emit(module: &Module, _: &Options, diagnostics: &mut Diagnostics) -> Result<String, Failed> {
    Err(diagnostics.fail(Diagnostic::error(module.root.pos(), "this nifc cannot emit C yet")))
}
