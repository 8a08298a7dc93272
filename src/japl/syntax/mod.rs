//! Reads JAPL source, and the modules that it imports, into `japl-parsed`.

mod error;
mod expression;
mod file;
mod grammar;
mod imports;
mod literal;
mod operator;
pub mod parsed;
mod recovery;
mod statement;
#[cfg(test)]
mod tests;

pub use file::read_part;
pub use imports::parse;
pub use parsed::PARSED;

/// The values of `--edition`, the default first.
pub const EDITIONS: &[&str] = &[Edition::Current.name(), Edition::Legacy.name()];

/// Which syntax a file is written in.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Edition {
    /// The language of the published grammar.
    Current,
    /// The language of the 0.3 interpreter.
    Legacy,
}

impl Edition {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Current => "0.4",
            Self::Legacy => "0.3",
        }
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        [Self::Current, Self::Legacy].into_iter().find(|edition| edition.name().as_bytes() == name)
    }
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether `text` is spelled as a name or a keyword is.
fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_name_character)
}
