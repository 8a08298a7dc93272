//! nif-core, which both languages are lowered to, and the passes from it down to nif-c.

mod cleanup;
mod closures;
pub mod forms;
mod lighten;
mod order;
mod outline;
mod prune;
mod simplify;
mod temporaries;
mod unions;

use crate::c::NIF_C;
use crate::c::forms::{ATOMS, Decl, Expr, Pragma, Stmt, Synonym, Type};
use crate::diagnostic::Diagnostics;
use crate::dialect::{Dialect, Pass, Rule};
use crate::nif::{Module, Node, Tag};
use forms::{Cleanup, Closure, Union, Value};

pub static PASSES: &[Pass] = &[
    Pass { name: "closures", from: &CORE, to: &PROCS, run: closures::run },
    Pass { name: "unions", from: &PROCS, to: &OBJECTS, run: unions::run },
    Pass { name: "order", from: &OBJECTS, to: &ORDERED, run: order::run },
    Pass { name: "cleanup", from: &ORDERED, to: &DIRECT, run: cleanup::run },
    Pass { name: "lighten", from: &DIRECT, to: &LIGHT, run: lighten::run },
    Pass { name: "simplify", from: &LIGHT, to: &NIF_C, run: simplify::run },
];

/// The tables of nif-core. Each pass takes some away from the end.
const TABLES: &[&[Rule]] = &[
    Decl::RULES,
    Type::RULES,
    Pragma::RULES,
    Stmt::RULES,
    Expr::RULES,
    Cleanup::RULES,
    Synonym::RULES,
    Value::RULES,
    Union::RULES,
    Closure::RULES,
];

const STATEMENTS_IN_EXPRESSIONS: &[Tag] = &[Tag::known("expr"), Tag::known("onerr")];

pub static CORE: Dialect = Dialect {
    name: "nif-core",
    about: "nif-c with left-to-right evaluation, value blocks, cleanup, closures and tagged unions",
    stable: false,
    tables: TABLES,
    without: &[],
    atoms: ATOMS,
    verify,
};

static PROCS: Dialect = Dialect {
    name: "nif-procs",
    about: "a closure is an object that holds a proc and a pointer",
    tables: TABLES.split_at(9).0,
    ..CORE
};

static OBJECTS: Dialect = Dialect {
    name: "nif-objects",
    about: "a tagged union is an object that holds an enum and a union",
    tables: TABLES.split_at(8).0,
    ..CORE
};

static ORDERED: Dialect = Dialect {
    name: "nif-ordered",
    about: "expressions hold no statements, and their operands can be evaluated in any order",
    tables: TABLES.split_at(6).0,
    without: STATEMENTS_IN_EXPRESSIONS,
    verify: crate::c::check::verify,
    ..CORE
};

static DIRECT: Dialect = Dialect {
    name: "nif-direct",
    about: "cleanup is spelled out on every way out of its block",
    tables: TABLES.split_at(5).0,
    without: STATEMENTS_IN_EXPRESSIONS,
    verify: crate::c::check::verify,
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
        crate::c::check::verify(&lowered, diagnostics);
    }
}

/// Whether a module declares a type of some kind. Without one, a pass for that kind has no work.
fn declares(module: &Module, is_of_kind: impl Fn(&Node) -> bool) -> bool {
    let mut items = module.root.children().iter().map(Decl::of);
    items.any(|item| matches!(item, Decl::Type { body, .. } if is_of_kind(body)))
}
