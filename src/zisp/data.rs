//! `zisp-data`: Zisp's strings, runes and pairs, with all sugar expanded. This is a stable format.

use thiserror::Error;

use super::RUNE_LENGTH;
use super::error::ReadError;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::dialect::{Atom, Dialect, forms};
use crate::limits::ZISP_NESTING;
use crate::nif::{Module, Name, Node};

pub static ZISP_DATA: Dialect = Dialect {
    name: "zisp-data",
    about: "Zisp s-expressions, with all sugar expanded",
    stable: true,
    tables: &[Form::RULES],
    without: &[],
    atoms: &[("datum", &[Atom::Str, Atom::Int])],
    verify,
};

forms! {
    /// The atoms are strings of any bytes, and the integers in labels and at-strings.
    pub enum Form<'t> {
        /// The file.
        [root] Stmts = stmts { data: many(datum) }
        /// `#name`
        [datum] Rune = rune { name: ident }
        /// Nil, or pairs that end in nil.
        [datum] List = list { items: many(datum) }
        /// Pairs that end in the last item, which is a string, a rune or an integer.
        [datum] Dotted = dotted { items: some(datum) }
    }
}

#[derive(Error, Debug)]
enum Fault {
    #[error("`{0}` is not the name of a rune: a letter, and then up to five letters or digits")]
    Rune(Name),
    #[error("`dotted` needs at least two children")]
    NoPair,
    #[error("`dotted` cannot end in a `list` or a `dotted`: put the items of that in its place")]
    Unflattened,
}

fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    for datum in module.root.children() {
        verify_datum(datum, 1, diagnostics);
    }
}

fn verify_datum(node: &Node, depth: usize, diagnostics: &mut Diagnostics) {
    let mut report = |fault| diagnostics.report(Diagnostic::error(node.pos(), fault));
    let is_chain = |node| matches!(Form::of(node), Form::List { .. } | Form::Dotted { .. });
    match Form::of(node) {
        Form::Rune { name } if !is_rune_name(name.as_bytes()) => report(Fault::Rune(name)),
        Form::Dotted { items: [_] } => report(Fault::NoPair),
        Form::Dotted { items: [.., last] } if is_chain(last) => report(Fault::Unflattened),
        Form::List { .. } | Form::Dotted { .. } if depth > ZISP_NESTING => {
            diagnostics.report(ReadError::TooDeep.at(node.pos()));
        }
        Form::List { items } | Form::Dotted { items } => {
            items.iter().for_each(|item| verify_datum(item, depth + 1, diagnostics));
        }
        _ => {}
    }
}

fn is_rune_name(name: &[u8]) -> bool {
    name.len() <= RUNE_LENGTH
        && name.first().is_some_and(u8::is_ascii_alphabetic)
        && name.iter().all(u8::is_ascii_alphanumeric)
}
