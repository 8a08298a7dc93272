//! A function whose moves, copies and drops are written out. The borrow checker reads this form,
//! and [`flags`](super::flags) then brings it into `nurl-owned`.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::dialect::forms;
use crate::nif::{Name, Node, Pos};

forms! {
    pub enum Step<'t> {
        /// `value` leaves `place`, which it is or is a second name of. `updates` set the flags.
        [expr] Move = move { ty: sym, place: one(expr), value: one(expr), updates: many(expr) }
        /// A copy of `value` that owns its contents.
        [expr] Copy = copy { ty: sym, value: one(expr) }
        /// Drops what `place` holds.
        [expr] Release = release { place: one(expr) }
        /// The same by `drops`, which leave out a destructor or the members that have moved.
        [expr] Dismantle = dismantle { place: one(expr), drops: many(expr) }
        /// The value in `place`, which raw code takes out.
        [expr] Claim = claim { ty: sym, place: one(expr) }
        /// `value`, which at run time does not depend on what `variable` owns.
        [expr] Detach = detach { ty: sym, value: one(expr), variable: sym }
        /// Evaluates `value`, and goes to `label` if a panic is under way.
        [expr] Guard = guard { ty: sym, value: one(expr), label: sym }
    }
}

/// Why a variable that may own its value exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Named,
    /// It holds the subject of a match, or the like.
    Hidden,
    /// It holds an operand.
    Temporary,
}

pub struct Body {
    pub params: Vec<Node>,
    /// The variables that are declared, as zero, before all else.
    pub hoisted: Vec<Node>,
    /// A `ret`. Each `ret` goes on to the epilogue.
    pub code: Node,
    /// The label of the epilogue.
    pub exit: Name,
    /// Statements of the form `if flag { ... }`.
    pub epilogue: Vec<Node>,
    /// The variables that say what is still to be dropped or run.
    pub flags: IndexSet<Name>,
    pub owners: FxHashMap<Name, Owner>,
    /// Where each variable that the program has named is declared.
    pub named: FxHashMap<Name, Pos>,
}
