//! What can be wrong with the text of a Nim file.

use thiserror::Error;

use crate::diagnostic::Diagnostic;
use crate::nif::Pos;

#[derive(Error, Debug)]
pub enum LexError {
    #[error("this file is UTF-16, and Nim source is UTF-8")]
    Utf16,
    #[error("tabs are not allowed")]
    Tab,
    #[error("unexpected control character 0x{0:02X}")]
    Control(u8),
    #[error("an identifier must begin with a letter")]
    LeadingUnderscore,
    #[error("an underscore must stand between two letters or digits")]
    Underscore,
    #[error("this comment is never closed")]
    UnclosedComment { closer: &'static str },
    #[error("this string is never closed")]
    UnclosedString { is_long: bool },
    #[error("a character literal holds one byte, between two `'`")]
    Character,
    #[error("unknown escape sequence")]
    Escape,
    #[error("`\\{0}` is not allowed in a character literal, because it may be several bytes")]
    WideEscape(char),
    #[error("`\\{escape}` needs exactly {digits} hexadecimal digits")]
    HexEscape { escape: char, digits: usize },
    #[error("`\\u{{...}}` needs a hexadecimal number of at most 10FFFF")]
    CodePoint,
    #[error("a decimal escape cannot be above 255")]
    DecimalEscape,
    #[error("`{0}` is not a number")]
    Number(String),
    #[error("`{literal}` is out of range for {type_name}")]
    Range { literal: String, type_name: &'static str },
}

impl LexError {
    pub fn at(self, pos: Pos) -> Diagnostic {
        let error = Diagnostic::error(pos, &self);
        match self {
            Self::Tab => error.help("use spaces"),
            Self::UnclosedComment { closer } => {
                error.help(format_args!("it ends with `{closer}`, and so does each one inside it"))
            }
            Self::UnclosedString { is_long: false } => {
                error.help("only a triple-quoted string may hold a line break")
            }
            Self::Escape => error.help("write `\\\\` for a backslash, or a raw string: r\"...\""),
            Self::Number(_) => {
                error.help("numbers look like 1_000, 1.5e3, 0xFF'u8, 0o17, 0b1i8 and 5'custom")
            }
            _ => error,
        }
    }
}
