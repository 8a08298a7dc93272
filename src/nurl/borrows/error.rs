//! The borrow checker's errors. Each shows the use, what spoiled it, and what to write.

use super::graph::{GLOBALS, SlotInfo};
use super::loan::{Effect, Kind, Loan, Slot};
use super::state::{Cause, Spoil};
use crate::diagnostic::Diagnostic;
use crate::limits::LIVE_VALUES;
use crate::nif::Pos;
use crate::nurl::types::{Shape, Types};

pub enum Fault {
    UseAfterMove { variable: Slot, moved: Pos, is_whole: bool },
    UseAfterEnd { holder: Slot, spoil: Spoil },
    ViewOfTemporary { temporary: Pos },
    ReturnedViewOfLocal(Slot),
    StoredViewOfLocal { view: Loan, holder: Slot },
    ViewInGlobal(Slot),
    ChangedInLoop { container: Slot, items: Slot },
    AliasedReference { variable: Slot, other: Pos },
    ChangedArgument { source: Slot, changer: Pos, is_certain: bool },
    Escape { variable: Slot, into: &'static str },
}

const OWN_IT: &str = "give an owned value instead, such as a `String` from `string_from`";

impl Fault {
    pub fn at(self, at: Pos, slots: &[SlotInfo], types: &Types) -> Diagnostic {
        let name = |slot: Slot| match slots[slot].name {
            Some(variable) => format!("`{variable}`"),
            None if slot == GLOBALS => "a shared value".into(),
            None => "a temporary".into(),
        };
        let declared = |error: Diagnostic, slot: Slot| match slots[slot].name {
            Some(variable) => {
                error.also(slots[slot].at, format_args!("`{variable}` is declared here"))
            }
            None => error.also(slots[slot].at, "the temporary is made here"),
        };
        match self {
            Self::UseAfterMove { variable, moved, is_whole } => {
                use_after_move(at, slots[variable].name.unwrap_or("value"), moved, is_whole)
            }
            Self::UseAfterEnd { holder, spoil } if spoil.source == GLOBALS => {
                let message = format!(
                    "{} borrows from a shared value, which may have been changed",
                    name(holder)
                );
                Diagnostic::warning(at, message)
                    .also(spoil.at, "this changes one of that type, which may be the same")
                    .help("read it again afterwards, or keep a copy from `mem_dup`")
            }
            Self::UseAfterEnd { holder, spoil } => {
                let is_closure = matches!(types.shape(slots[holder].ty), Shape::Function { .. });
                let holder = slots[holder].name.map_or("this value".into(), |it| format!("`{it}`"));
                use_after_end(at, &holder, is_closure, &name(spoil.source), spoil)
            }
            Self::ViewOfTemporary { temporary } => Diagnostic::error(
                at,
                "this keeps a view of a temporary, which ends with the statement",
            )
            .also(temporary, "the temporary is made here")
            .help("bind the temporary to a variable first, and take the view from that"),
            Self::ReturnedViewOfLocal(source) => {
                let message = format!(
                    "this returns a view of {}, which ends with the function",
                    name(source)
                );
                declared(Diagnostic::error(at, message), source).help(OWN_IT)
            }
            Self::StoredViewOfLocal { view, holder } if view.is_to_stack() => {
                Self::Escape { variable: view.root, into: "the caller's value" }
                    .at(at, slots, types)
                    .also(slots[holder].at, format_args!("{} belongs to the caller", name(holder)))
            }
            Self::StoredViewOfLocal { view, holder } => {
                let (source, holder) = (name(view.root), name(holder));
                let message =
                    format!("this stores a view of {source} in {holder}, which outlives it");
                declared(Diagnostic::error(at, message), view.root).help(OWN_IT)
            }
            Self::ViewInGlobal(source) => {
                let message =
                    format!("a global may still hold a view of {} when that ends", name(source));
                Diagnostic::warning(at, message).help("keep only literals in an `s` global")
            }
            Self::ChangedInLoop { container, items } => Diagnostic::error(
                at,
                format_args!("cannot change {} while a loop runs over it", name(container)),
            )
            .also(slots[items].at, "the loop borrows it here")
            .help("loop over its indexes, or collect the changes and make them afterwards"),
            Self::AliasedReference { variable, other } => {
                let message = format!(
                    "{} is passed as `inout`, and another argument reaches it too",
                    name(variable)
                );
                Diagnostic::error(at, message)
                    .also(other, "this is the other one")
                    .help("pass a copy in a variable of its own")
            }
            Self::ChangedArgument { source, changer, is_certain } => {
                let message =
                    format!("this argument depends on {}, which the call may change", name(source));
                let report = if is_certain {
                    Diagnostic::error(at, message)
                } else {
                    Diagnostic::warning(at, message)
                };
                report
                    .also(changer, "it does so by way of this argument")
                    .help("pass a copy from `mem_dup`, or split the call")
            }
            Self::Escape { variable, into } => {
                let message = format!(
                    "a closure that captures {} by reference escapes into {into}",
                    name(variable)
                );
                declared(Diagnostic::error(at, message), variable)
                    .help("keep what it changes in a `Box` or an `Rc`, and capture that")
            }
        }
    }
}

fn use_after_move(at: Pos, variable: &str, moved: Pos, is_whole: bool) -> Diagnostic {
    let what = if is_whole { "moved value" } else { "partly moved value" };
    let error = Diagnostic::error(at, format_args!("use of the {what} `{variable}`"));
    let error = match moved.cmp(&at) {
        std::cmp::Ordering::Less => error.also(moved, "it moves here"),
        std::cmp::Ordering::Equal => error.label("it moved here in an earlier round of the loop"),
        std::cmp::Ordering::Greater => error.also(moved, "it has moved here by then"),
    };
    error.help(format_args!(
        "move a copy from `mem_dup` instead, or give `{variable}` a new value first"
    ))
}

fn use_after_end(
    at: Pos,
    holder: &str,
    is_closure: bool,
    source: &str,
    spoil: Spoil,
) -> Diagnostic {
    let relation = match spoil.kind {
        _ if is_closure => "has captured",
        Kind::Pointer => "is a view of",
        _ => "borrows from",
    };
    let (fate, label) = match spoil.cause {
        Cause::Move => ("has moved", "it moves here"),
        Cause::EndOfScope => ("has been dropped", "this is dropped where its scope ends"),
        Cause::Assignment => ("has been given a new value", "the old one is dropped here"),
        Cause::Call(Effect::Free) => {
            ("may have been reallocated", "this call may move or free its memory")
        }
        Cause::Call(_) => ("may have been changed", "this call may drop or replace a part of it"),
    };
    let help = match spoil.cause {
        _ if is_closure => "call the closure before that, or capture a copy from `mem_dup`",
        Cause::Call(Effect::Free) => "take the view again after that call, or keep a copy",
        _ => "use it before that, or keep a copy of its own, as from `mem_dup` or `string_from`",
    };
    Diagnostic::error(at, format_args!("{holder} {relation} {source}, which {fate}"))
        .also(spoil.at, label)
        .help(help)
}

pub fn too_large(function: Pos) -> Diagnostic {
    let message = "this function has too many values alive across too many branches to be checked";
    Diagnostic::error(function, message)
        .help(format!("the limit on their product is {LIVE_VALUES}; split the function"))
}
