//! What the shared passes and the emitter both work on: the forms of nif-c and nif-core, their
//! types, constants and checker, and the rewrites that both need.

pub mod canonical;
pub mod check;
pub mod constant;
pub mod core_forms;
pub mod flatten;
pub mod flow;
pub mod forms;
pub mod fresh;
pub mod imports;
pub mod keywords;
mod link;
pub mod program;
pub mod rename;
pub mod scope;
pub mod size;
pub mod startup;
pub mod type_order;
pub mod types;
pub mod views;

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

/// The attribute of a proc that the C compiler is not to optimise. It is a macro of
/// `nifc_program.h`, since each compiler has its own word for it.
pub const UNOPTIMISED: &str = "NIFC_UNOPTIMISED";
