//! nif-core, which both languages are lowered to, and the passes from it down to nif-c.

pub mod forms;

use crate::c::forms::{ATOMS, Decl, Expr, Pragma, Stmt, Synonym, Type};
use crate::dialect::{Dialect, Pass};
use forms::{Cleanup, Closure, Union, Value};

pub static CORE: Dialect = Dialect {
    name: "nif-core",
    about: "nif-c with left-to-right evaluation, value blocks, cleanup, closures and tagged unions",
    stable: false,
    tables: &[
        Decl::RULES,
        Type::RULES,
        Pragma::RULES,
        Stmt::RULES,
        Expr::RULES,
        Synonym::RULES,
        Closure::RULES,
        Union::RULES,
        Value::RULES,
        Cleanup::RULES,
    ],
    without: &[],
    atoms: ATOMS,
    verify: |_, _| {},
};

pub static PASSES: &[Pass] = &[];
