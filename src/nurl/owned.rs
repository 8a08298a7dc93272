//! `nurl-owned`: `nurl-typed` with every drop written out, and without `defer`.
//!
//! A variable that may own something has a companion, its *owner*: a counted reference (of the
//! type `owner.0`) for a string, slice or closure, and a struct of owners for a struct or enum.
//! A null owner owns nothing, and an owner is null whenever its variable is not alive. Owners are
//! passed as further arguments, and a result's is written through a last one. A `lambda` has at
//! most one capture, the pointer to its environment.

use super::typed::{ATOMS, Decl, Definition, Expr};
use crate::dialect::{Dialect, forms};
use crate::nif::Tag;
use crate::runtime::api::Constant;

pub static OWNED: Dialect = Dialect {
    name: "nurl-owned",
    about: "every drop is explicit",
    stable: false,
    tables: &[Decl::RULES, Definition::RULES, Expr::RULES, Own::RULES],
    without: &[
        Tag::known("defer"),
        Tag::known("panic"),
        Tag::known("intrinsic"),
        Tag::known("cursor"),
        Tag::known("iterated"),
        Tag::known("temporary"),
        Tag::known("adopt"),
        Tag::known("cloner"),
    ],
    atoms: ATOMS,
    verify: super::verify::verify,
};

/// The most `parts` of an `extend`.
pub const MOST_PARTS: usize = Constant::NURL_MOST_PARTS.value() as usize;

forms! {
    pub enum Own<'t> {
        /// Gives up a reference and leaves null in its place. The last one frees what it owns.
        [expr] Drop = drop { owner: one(expr) }
        /// Counts one more reference.
        [expr] Retain = retain { owner: one(expr) }
        /// What the owner owns is the program's to free from now on, and gets no `drop` call.
        [expr] HandOver = handover { owner: one(expr) }
        /// Makes `value`, which is an `array`, a `boxed`, a string `lit` or a `builtin` that gives
        /// a new string, and puts the first reference to it in `owner`. `finish` gets the owner
        /// just before the end.
        [expr] New = new { ty: sym, owner: one(expr), finish: opt(proc), value: one(expr | boxed) }
        /// Joins `parts`. `owner` holds the one at the index `old`, and then the result.
        [expr] Extend = extend { ty: sym, owner: one(expr), old: int, parts: some(expr) }
        /// `nurl_str_slice`. `owner` holds `text`, and then the result.
        [expr] Narrow = narrow {
            ty: sym, owner: one(expr), text: one(expr), start: one(expr), length: one(expr)
        }
        /// A copy of a string that can be written to, and is never freed.
        [expr] Writable = writable { ty: sym, text: one(literal) }
        /// Replaces `owner`, which is borrowed, with a reference to a loan of what it owns. Raw
        /// memory can keep a loan alive, and a loan is never handed over.
        [expr] Lend = lend { owner: one(expr) }
        /// Puts in `owner` a reference to the loan that a string, slice or closure is on, if any.
        [expr] FindLoan = findloan { owner: one(expr), value: one(expr) }
        /// Makes an `array` or a `boxed` on the stack, where it stays until it is made again.
        [expr] InFrame = inframe { ty: sym, value: one(expr | boxed) }
        /// Puts in `owner` the first reference to a value that has a `drop` method.
        [expr] Begin = begin { owner: one(expr) }
        /// Drops `owner`, and tells whether the value's `drop` method is now due.
        [expr] Expire = expire { ty: sym, owner: one(expr) }
        /// Gives a slice's owner a null owner of the size `size` for each of `count` elements.
        [expr] AddParts = addparts { owner: one(expr), count: int, size: one(expr) }
        /// The pointer to those.
        [expr] Parts = parts { ty: sym, owner: one(expr) }
        /// How many there are.
        [expr] PartCount = partcount { ty: sym, owner: one(expr) }
        /// The allocation that `owner` owns.
        [expr] Allocation = allocation { ty: sym, owner: one(expr) }
        /// A pointer to a copy of `value`.
        [boxed] Boxed = boxed { ty: sym, value: one(expr) }
        /// The address of a place.
        [expr] Address = addr { ty: sym, place: one(expr) }
        /// Where a function's cleanup starts.
        [expr] Label = lab { name: def }
        /// Goes there.
        [expr] Jump = jmp { label: sym }
    }
}
