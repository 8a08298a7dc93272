//! nif-core, which both languages are lowered to, and the passes from it down to nif-c.

mod cleanup;
mod closures;
mod lighten;
mod order;
mod outline;
mod prune;
mod simplify;
mod temporaries;
mod unions;

use crate::diagnostic::Diagnostics;
use crate::dialect::{Dialect, Pass};
use crate::ir::core_forms::{Cleanup, Closure, Union, Value};
use crate::ir::forms::{ATOMS, Decl, Expr, Pragma, Stmt, Synonym, Type};
use crate::ir::{NIF_C, check};
use crate::nif::{Module, Node, Tag};

pub static PASSES: &[Pass] = &[
    Pass { name: "closures", from: &CORE, to: &PROCS, run: closures::run },
    Pass { name: "unions", from: &PROCS, to: &OBJECTS, run: unions::run },
    Pass { name: "order", from: &OBJECTS, to: &ORDERED, run: order::run },
    Pass { name: "cleanup", from: &ORDERED, to: &DIRECT, run: cleanup::run },
    Pass { name: "lighten", from: &DIRECT, to: &LIGHT, run: lighten::run },
    Pass { name: "simplify", from: &LIGHT, to: &NIF_C, run: simplify::run },
];

/// The tables that every dialect here has, and then some more.
macro_rules! basic_tables_and {
    ($($table:ident),*) => {
        &[Decl::RULES, Type::RULES, Pragma::RULES, Stmt::RULES, Expr::RULES, $($table::RULES),*]
    };
}

const STATEMENTS_IN_EXPRESSIONS: &[Tag] = &[Tag::known("expr"), Tag::known("onerr")];

pub static CORE: Dialect = Dialect {
    name: "nif-core",
    about: "nif-c with value blocks, cleanup, closures and tagged unions",
    stable: false,
    tables: basic_tables_and![Cleanup, Synonym, Value, Union, Closure],
    without: &[],
    atoms: ATOMS,
    verify,
};

static PROCS: Dialect = Dialect {
    name: "nif-procs",
    about: "a closure is an object that holds a proc and a pointer",
    tables: basic_tables_and![Cleanup, Synonym, Value, Union],
    ..CORE
};

static OBJECTS: Dialect = Dialect {
    name: "nif-objects",
    about: "a tagged union is an object that holds an enum and a union",
    tables: basic_tables_and![Cleanup, Synonym, Value],
    ..CORE
};

static ORDERED: Dialect = Dialect {
    name: "nif-ordered",
    about: "expressions hold no statements, and their operands can be evaluated in any order",
    tables: basic_tables_and![Cleanup],
    without: STATEMENTS_IN_EXPRESSIONS,
    verify: check::verify,
    ..CORE
};

static DIRECT: Dialect = Dialect {
    name: "nif-direct",
    about: "cleanup is spelled out on every way out of its block",
    tables: basic_tables_and![],
    without: STATEMENTS_IN_EXPRESSIONS,
    verify: check::verify,
    ..CORE
};

static LIGHT: Dialect = Dialect {
    name: "nif-light",
    about: "a long proc asks not to be optimised, and its loops are procs of their own",
    ..DIRECT
};

/// Closures and tagged unions are sound if what they are lowered to is.
fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let lowered =
        closures::lower(module, diagnostics).and_then(|it| unions::lower(&it, diagnostics));
    if let Ok(lowered) = lowered {
        check::verify(&lowered, diagnostics);
    }
}

/// Whether a module declares a type of some kind. Without one, a pass for that kind has no work.
fn declares(module: &Module, is_of_kind: impl Fn(&Node) -> bool) -> bool {
    let mut items = module.root.children().iter().map(Decl::of);
    items.any(|item| matches!(item, Decl::Type { body, .. } if is_of_kind(body)))
}
