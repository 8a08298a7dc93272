//! `nim-tokens`: the tokens of a Nim file, and all that it takes to write the file again.
//!
//! This is a stable format. A plain comment is the NIF comment of the token after it, less its
//! first `#`. Two directives are about the whole file: `(.newline "\0D\0A")` if its first line
//! does not end in LF, and `(.unicodeoperators)`. A file without tokens has its `end` in `(.end)`.

use thiserror::Error;

use super::number::Type;
use super::word;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::dialect::{Atom, Dialect, forms};
use crate::nif::{Module, Name, Node};

pub const NEWLINE: &str = "newline";
pub const UNICODE_OPERATORS: &str = "unicodeoperators";
pub const END: &str = "end";

pub static NIM_TOKENS: Dialect = Dialect {
    name: "nim-tokens",
    about: "the tokens of a Nim file, from which the file can be written again",
    stable: true,
    tables: &[Form::RULES, Detail::RULES],
    without: &[],
    atoms: &[
        ("indent", &[Atom::Int]),
        ("integer", &[Atom::Int, Atom::UInt]),
        ("real", &[Atom::Float]),
        ("byte", &[Atom::Char]),
        ("normal", &[Atom::Ident]),
    ],
    verify,
};

forms! {
    /// `indent` is the number of spaces before a token that starts its line.
    pub enum Form<'t> {
        /// The file.
        [root] Stmts = stmts { tokens: many(token) }
        /// A keyword, normalised.
        [token] Keyword = kw { name: ident, indent: opt(indent), details: many(detail) }
        /// An identifier as it is written. Its normalised form comes first among the details, if
        /// that is another.
        [token] Identifier = id { name: ident, indent: opt(indent), details: many(normal) }
        /// An operator, or any other punctuation.
        [token] Operator = op { text: text, indent: opt(indent), details: many(detail) }
        /// An integer, with its unary minus.
        [token] Integer = int { value: one(integer), indent: opt(indent), details: many(detail) }
        /// A float, with its unary minus.
        [token] Float = float { value: one(real), indent: opt(indent), details: many(detail) }
        /// A custom numeric literal, as it is written.
        [token] Custom = custom { text: text, indent: opt(indent), details: many(detail) }
        /// A character literal.
        [token] Char = char { value: one(byte), indent: opt(indent), details: many(detail) }
        /// A string literal of any form.
        [token] Str = str { value: text, indent: opt(indent), details: many(detail) }
        /// A documentation comment, its pieces merged.
        [token] Doc = doc { text: text, indent: opt(indent), details: many(detail) }
        /// Infinity.
        [real] Inf = inf {}
        /// Minus infinity.
        [real] NegInf = neginf {}
        /// Not a number.
        [real] Nan = nan {}
    }
}

forms! {
    pub enum Detail<'t> {
        /// The type of a number, such as `uint8`, unless it is `int` or `float`.
        [detail normal] Type = type { name: ident }
        /// The token as it is written, where that is not the usual way to write its value.
        [detail normal] Text = text { spelling: text }
        /// The white space before the token, where that is not the usual.
        [detail normal] Gap = gap { space: text }
        /// The white space before and after the token's comment.
        [detail normal] GapAround = gap { before: text, after: text }
        /// What follows the last token, where that is not one line break.
        [detail normal] End = end { space: text }
        /// The white space before and after the comment that ends the file, which is this node's.
        [detail normal] EndAround = end { before: text, after: text }
    }
}

impl<'t> Form<'t> {
    /// The indent and the details of a token.
    pub fn layout(self) -> (Option<i64>, &'t [Node]) {
        match self {
            Self::Keyword { indent, details, .. }
            | Self::Identifier { indent, details, .. }
            | Self::Operator { indent, details, .. }
            | Self::Integer { indent, details, .. }
            | Self::Float { indent, details, .. }
            | Self::Custom { indent, details, .. }
            | Self::Char { indent, details, .. }
            | Self::Str { indent, details, .. }
            | Self::Doc { indent, details, .. } => (indent.and_then(Node::as_int), details),
            _ => (None, &[]),
        }
    }
}

#[derive(Error, Debug)]
enum Fault {
    #[error("`{0}` is not a keyword of Nim, in its normalised form")]
    Keyword(Name),
    #[error("`{0}` is not an identifier of Nim")]
    Identifier(Name),
    #[error("`{0}` is not the type of a literal")]
    Type(Name),
    #[error("an indent cannot be negative")]
    Indent,
}

fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    for token in module.root.children() {
        if let Some(fault) = fault(Form::of(token)) {
            diagnostics.report(Diagnostic::error(token.pos(), fault));
        }
    }
}

fn fault(token: Form<'_>) -> Option<Fault> {
    let (indent, details) = token.layout();
    match token {
        _ if indent.is_some_and(i64::is_negative) => Some(Fault::Indent),
        Form::Keyword { name, .. } if !word::is_keyword(name.as_bytes()) => {
            Some(Fault::Keyword(name))
        }
        Form::Identifier { name, .. } if !word::is_identifier(name.as_bytes()) => {
            Some(Fault::Identifier(name))
        }
        _ => details.iter().find_map(|detail| match Detail::of(detail) {
            Detail::Type { name } if Type::named(name).is_none() => Some(Fault::Type(name)),
            _ => None,
        }),
    }
}
