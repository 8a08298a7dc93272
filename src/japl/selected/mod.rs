//! `japl-selected`, and the stages between it and `nif-core`.
//!
//! They are `nif-core` with a few more forms. Each value has a variable of its own, whose type is
//! its representation. A call that is not `pure` is a whole statement, or the whole value of a
//! `var`, and nothing yet says what happens when it raises or collects. Jumps go forwards.

mod verify;

use crate::dialect::{Dialect, Rule, forms};
use crate::ir::core_forms::Value;
use crate::ir::forms::{ATOMS, Decl, Expr, Pragma, Stmt, Type};
use crate::ir::imports::Imports;
use crate::ir::views::{Proc, Variable, reference};
use crate::nif::{Ident, Module, Name, Node, Tag, nif};
use crate::runtime::api::Effects;

forms! {
    pub enum Form<'t> {
        /// Goes on with `handler` if `body` raises. The exception is still pending there.
        [stmt] Protect = protect { body: one(stmt), handler: one(stmt) }
        /// Runs `body`. An exception that leaves it has `error`, unless that is nil, as its
        /// context.
        [stmt] Handling = handling { body: one(stmt), error: one(expr) }
        /// Runs `body`, which a traceback lists as a call of `title` from this line.
        [stmt] Frame = frame { title: text, body: one(stmt) }
        /// Passes the pending exception on, with no new line in its traceback.
        [stmt] Propagate = propagate {}
        /// Inference has proved that control never gets here.
        [stmt] Unreachable = unreachable {}
        /// Hands a value out of a resumable proc, which goes on from here when it is resumed.
        [stmt] Suspend = suspend { value: one(expr) }
        /// No object is half made here, so a collection may run.
        [stmt] MayCollect = maycollect {}
        /// The variable can hold an object of the heap.
        [pragma] Traced = traced {}
        /// The variable has the type for an object, but holds none, or one that is kept otherwise.
        [pragma] Untraced = untraced {}
        /// What a function of the runtime can do: its marks in the header, in lower case.
        [pragma] Effects = effects { marks: many(name) }
        /// The proc is a function of the program, which a traceback lists as `title`.
        [pragma] Titled = titled { title: text }
        /// A call only makes an object of this `kind`. The body runs when that is resumed, and
        /// knows it as `frame`. The value of its `ret` means nothing.
        [pragma] Resumable = resumable { kind: sym, frame: def }
    }
}

const TABLES: &[&[Rule]] =
    &[Decl::RULES, Type::RULES, Pragma::RULES, Stmt::RULES, Expr::RULES, Value::RULES, Form::RULES];

/// The forms of `nif-core` that the passes here do not expect, and then some more.
macro_rules! unexpected_and {
    ($($tag:literal),*) => {
        &[Tag::known("expr"), Tag::known("onerr"), Tag::known("emit"), $(Tag::known($tag)),*]
    };
}

pub static SELECTED: Dialect = Dialect {
    name: "japl-selected",
    about: "each value has its representation in C, and each operation its code",
    stable: false,
    tables: TABLES,
    without: unexpected_and![],
    atoms: ATOMS,
    verify: verify::verify,
};

pub static STEPPED: Dialect = Dialect {
    name: "japl-stepped",
    about: "generators and coroutines are state machines",
    without: unexpected_and!["suspend", "resumable"],
    ..SELECTED
};

pub static ROOTED: Dialect = Dialect {
    name: "japl-rooted",
    about: "safepoints, and the roots that they need, are explicit",
    without: unexpected_and!["suspend", "resumable", "maycollect"],
    ..SELECTED
};

pub static PEELED: Dialect = Dialect {
    name: "japl-peeled",
    about: "a small inner loop that repeats a check has its first round written out",
    ..ROOTED
};

/// `module` with `items` for its tree, and with the effects of all that they import declared.
pub fn with_imports(module: &Module, items: Vec<Node>, imports: Imports) -> Module {
    imports.into_module(module, items, |at, effects| {
        let marks = effects.iter_names().map(|(name, _)| Ident(Name::new(name.to_lowercase())));
        Some(nif!(at => (effects {..marks})))
    })
}

/// What the declaration of a function of the runtime says that it can do.
pub fn declared_effects(proc: Proc<'_>) -> Effects {
    let mut effects = Effects::empty();
    for pragma in proc.signature.pragmas.nodes() {
        let Form::Effects { marks } = Form::of(pragma) else { continue };
        for mark in marks.iter().filter_map(Node::as_ident) {
            effects |= Effects::from_name(&mark.as_str().to_uppercase()).unwrap_or_default();
        }
    }
    effects
}

/// The pragmas of a `pragmas` node that `nif-core` has too.
pub fn core_pragmas(pragmas: &Node) -> Node {
    let mut kept = pragmas
        .children()
        .iter()
        .filter(|pragma| matches!(Form::peek(pragma), Form::Other(_)))
        .peekable();
    if kept.peek().is_none() {
        nif!(pragmas.pos() => .)
    } else {
        pragmas.with_children(kept.cloned().collect())
    }
}

/// The proc that a statement calls, and the arguments.
pub fn call_in(statement: &Node) -> Option<(Name, &[Node])> {
    match Expr::peek(Variable::of(statement).map_or(Some(statement), |variable| variable.value)?) {
        Expr::Call { callee, args } => Some((reference(callee)?, args)),
        _ => None,
    }
}

/// The kind and the frame of a resumable proc.
pub fn resumable(proc: Proc<'_>) -> Option<(Name, Name)> {
    proc.signature.pragmas.nodes().iter().find_map(|pragma| match Form::of(pragma) {
        Form::Resumable { kind, frame } => Some((kind, frame)),
        _ => None,
    })
}

/// Whether a node is a statement, or a part of one, that holds other statements.
pub fn is_compound(node: &Node) -> bool {
    let holds_statements = matches!(
        Stmt::peek(node),
        Stmt::Block { .. }
            | Stmt::Scope { .. }
            | Stmt::If { .. }
            | Stmt::Elif { .. }
            | Stmt::Else { .. }
            | Stmt::While { .. }
            | Stmt::Case { .. }
            | Stmt::Of { .. }
    );
    holds_statements
        || matches!(
            Form::peek(node),
            Form::Protect { .. } | Form::Handling { .. } | Form::Frame { .. }
        )
}
