//! nif-c, and the way from it to C. Nothing here knows a source language.

pub mod canonical;
pub mod check;
pub mod constant;
mod emit;
pub mod flatten;
pub mod flow;
pub mod forms;
pub mod fresh;
pub mod keywords;
pub mod link;
pub mod program;
pub mod scope;
pub mod startup;
mod type_order;
pub mod types;
pub mod views;

pub use emit::{HEADER, Options, emit, emit_units, header};
pub use link::link;

use crate::dialect::Dialect;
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
    verify: check::verify,
};
