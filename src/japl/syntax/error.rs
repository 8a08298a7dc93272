//! What can be wrong with the text of a JAPL file.

use thiserror::Error;

use crate::diagnostic::Diagnostic;
use crate::limits::SOURCE_NESTING;
use crate::nif::Pos;

#[derive(Error, Debug)]
pub enum SyntaxError {
    #[error("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: String },
    #[error("this `{0}` is never closed")]
    Unclosed(char),
    #[error("unexpected character {0}")]
    Character(String),
    #[error("{0} is a typographic quote")]
    TypographicQuote(String),
    #[error("this string is never closed")]
    UnclosedString { short: bool },
    #[error("this comment is never closed")]
    UnclosedComment,
    #[error("`#` does not start a comment in edition 0.3")]
    HashComment,
    #[error("nesting is too deep: the limit is {SOURCE_NESTING} levels")]
    TooDeep,
    #[error("too many operators in a row: the nesting limit is {SOURCE_NESTING} levels")]
    TooLong,

    #[error("`{0}` is not a number")]
    Number(String),
    #[error("this integer does not fit in 64 bits")]
    IntegerRange,
    #[error("`\\{escape}` needs {digits} hexadecimal digits")]
    ShortEscape { escape: char, digits: usize },
    #[error("U+{0:04X} is not a Unicode character")]
    NotACharacter(u32),
    #[error("`\\N` needs the name of a character in braces")]
    UnnamedCharacter,
    #[error("no Unicode character is called `{0}`")]
    UnknownCharacter(String),
    #[error("a bytes literal can hold only ASCII characters")]
    BytesNotAscii,
    #[error("a single `}}` in an f-string")]
    LoneBrace,
    #[error("this field of an f-string is never closed")]
    UnclosedField,
    #[error("the fields of an f-string nest only two deep")]
    FieldTooDeep,

    #[error("cannot assign to this expression")]
    AssignmentTarget,
    #[error("`del` takes a name, an attribute or an index")]
    DelTarget,
    #[error("this literal mixes the entries of a dict with the items of a set")]
    DictOrSet,
    #[error("`{0}` is out of place")]
    ModifierOrder(String),
    #[error("only a function can be `async`")]
    AsyncNonFunction,
    #[error("a declaration cannot be the body of a statement")]
    DeclarationAsBody,
    #[error("a `for` loop can declare only a variable")]
    DeclarationInFor,
    #[error("a method is declared with `fun`")]
    MethodWithoutFun,
    #[error("expected the name of a parameter")]
    Parameter,

    #[error("cannot find the module `{0}`")]
    NoModule(String),
    #[error("import cycle: {0}")]
    Cycle(String),
}

impl SyntaxError {
    pub fn at(self, pos: Pos) -> Diagnostic {
        let diagnostic = Diagnostic::error(pos, &self);
        match self.help() {
            Some(help) => diagnostic.help(help),
            None => diagnostic,
        }
    }

    fn help(&self) -> Option<&'static str> {
        Some(match self {
            Self::TypographicQuote(_) => "a string is written between plain `\"` or `'`",
            Self::UnclosedString { short: true } => {
                "only a triple-quoted string may hold a line break"
            }
            Self::HashComment => "comments are `#` in edition 0.4, and `//` or `/* */` in 0.3",
            Self::Number(_) => "numbers look like 42, 1.5, 1e-3, 0xFF, 0o17 and 0b101",
            Self::IntegerRange => "the largest integer is 9223372036854775807",
            Self::ShortEscape { .. } | Self::UnnamedCharacter => "write `\\\\` for a backslash",
            Self::BytesNotAscii => "write the bytes as `\\xNN`, or use `\"text\".encode()`",
            Self::LoneBrace => "write `}}` for a brace",
            Self::AssignmentTarget => {
                "only a name, an attribute, an index or a tuple of those can be assigned"
            }
            Self::ModifierOrder(_) => {
                "the order is `public` or `private`, then `static` or `dynamic`, then `async`"
            }
            Self::DeclarationAsBody => "put it in a block: `{ ... }`",
            Self::MethodWithoutFun => "write `fun name(self, ...) { ... }`",
            _ => return None,
        })
    }
}
