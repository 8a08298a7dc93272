//! `japl-typed`, and the stages between it and `nif-core`.
//!
//! They are `nif-core` with a few more forms. Each value has a variable of its own, whose type is its
//! representation. A call that is not `pure` is a whole statement, or the whole value of a `var`, and
//! nothing yet says what happens when it raises or collects.

use bitflags::bitflags;

use crate::core::CORE;
use crate::diagnostic::Diagnostics;
use crate::dialect::{Dialect, Rule, forms};
use crate::ir::core_forms::Value;
use crate::ir::forms::{ATOMS, Decl, Expr, Pragma, Stmt, Type};
use crate::ir::views::{Pragmas, Proc, Variable, reference};
use crate::nif::{Def, Ident, Module, Name, Node, Pos, Tag, nif};

forms! {
    pub enum Form<'t> {
        /// Goes on with `handler` if `body` raises. The exception is still pending there.
        [stmt] Protect = protect { body: one(stmt), handler: one(stmt) }
        /// Runs `body`. An exception that leaves it has `error`, unless that is nil, as its context.
        [stmt] Handling = handling { body: one(stmt), error: one(expr) }
        /// Passes the pending exception on, with no new line in its traceback.
        [stmt] Propagate = propagate {}
        /// Inference has proved that control never gets here.
        [stmt] Unreachable = unreachable {}
        /// Hands a value out of a resumable proc, which goes on from here when it is resumed.
        [stmt] Suspend = suspend { value: one(expr) }
        /// No object is half made here, so a collection may run.
        [stmt] Rest = rest {}
        /// What inference found a variable to hold, in the language's words.
        [pragma] Inferred = inferred { description: text }
        /// The variable can hold an object of the heap.
        [pragma] Traced = traced {}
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

pub static TYPED: Dialect = Dialect {
    name: "japl-typed",
    about: "each value has its inferred type and representation",
    stable: false,
    tables: TABLES,
    without: unexpected_and![],
    atoms: ATOMS,
    verify,
};

pub static STEPPED: Dialect = Dialect {
    name: "japl-stepped",
    about: "generators and coroutines are state machines",
    without: unexpected_and!["suspend", "resumable"],
    ..TYPED
};

pub static ROOTED: Dialect = Dialect {
    name: "japl-rooted",
    about: "safepoints, and the roots that they need, are explicit",
    without: unexpected_and!["suspend", "resumable", "rest"],
    ..TYPED
};

pub static PEELED: Dialect = Dialect {
    name: "japl-peeled",
    about: "a small inner loop that repeats a check has its first round written out",
    ..ROOTED
};

bitflags! {
    /// The marks of `japl/value.h`, and what the call graph adds.
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct Effects: u16 {
        const PURE = 1;
        const RAISES = 1 << 1;
        const CHECKS = 1 << 2;
        const THROWS = 1 << 3;
        const ALLOCATES_LITTLE = 1 << 4;
        const ALLOCATES = 1 << 5;
        const REENTERS = 1 << 6;
        const DYNAMIC = 1 << 7;
        const COLLECTS = 1 << 8;
        const RECURSES = 1 << 9;
    }
}

impl Effects {
    pub fn pragma(self, at: Pos) -> Node {
        nif!(at => (effects {..self.iter_names().map(|(name, _)| Ident(Name::new(name.to_lowercase())))}))
    }

    pub fn declared(pragmas: Pragmas<'_>) -> Self {
        let marks = pragmas.nodes().iter().flat_map(|pragma| match Form::of(pragma) {
            Form::Effects { marks } => marks,
            _ => &[],
        });
        marks
            .filter_map(|mark| Self::from_name(&mark.as_ident()?.as_str().to_uppercase()))
            .collect()
    }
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

/// Names, types and jumps are sound if they are with this dialect's own forms taken out.
fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    (CORE.verify)(&module.with_root(erase(&module.root)), diagnostics);
}

fn erase(node: &Node) -> Node {
    let at = node.pos();
    match Form::of(node) {
        Form::Protect { body, handler } => nif!(at => (stmts {erase(body)} {erase(handler)})),
        Form::Handling { body, error } => nif!(at => (stmts {erase(body)} (discard {error}))),
        Form::Suspend { value } => nif!(at => (discard {value})),
        Form::Propagate {} | Form::Unreachable {} | Form::Rest {} => nif!(at => (stmts)),
        _ if matches!(Pragma::of(node), Pragma::List { .. }) => core_pragmas(node),
        _ => match Proc::of(node).and_then(|proc| Some((resumable(proc)?.1, proc.body?))) {
            Some((frame, body)) => {
                let frame = nif!(at => (var {Def(frame)} . {Name::new("jp_ref.c")} .));
                Proc::with_body(node, nif!(at => (stmts {frame} {body}))).map_children(erase)
            }
            None => node.map_children(erase),
        },
    }
}
