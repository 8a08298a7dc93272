//! The languages that nifc reads.

use std::path::Path;
use std::sync::Arc;

use super::data::Format;
use super::error::Usage;
use super::files::is_standard;
use super::size::Lexis;
use crate::bridge::Translated;
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Dialect;
use crate::limits;
use crate::nif::Module;
use crate::source::{Reading, Source};

pub struct Language {
    /// The name that `--from` takes.
    pub name: &'static str,
    pub extension: &'static str,
    pub reader: Reader,
}

pub enum Reader {
    /// The file is a tree already, and names its dialect.
    Nif,
    /// The file is the text of a program, and may import others.
    Program {
        editions: &'static [&'static str],
        lexis: Lexis,
        dialect: &'static Dialect,
        parse: fn(Arc<Source>, Reading<'_>) -> Result<Module, Failed>,
        /// Set if programs in other languages can import its files.
        guest: Option<AsGuest>,
    },
    /// The file is bytes that become one dialect, and can be written from it again.
    Data(Format),
}

/// Translates the parsed files that a program in another language imports.
pub type AsGuest = fn(&[Module], &mut Diagnostics) -> Result<Translated, Failed>;

pub static NIF: Language = Language { name: "nif", extension: "nif", reader: Reader::Nif };

pub static LANGUAGES: &[&Language] = &[
    // One entry for each front end.
    &Language {
        name: "nurl",
        extension: "nu",
        reader: Reader::Program {
            editions: crate::nurl::EDITIONS,
            lexis: Lexis { comment: "//", quotes: &["`"], escapes: false, interpolates: None },
            dialect: &crate::nurl::PARSED,
            parse: crate::nurl::parse,
            guest: Some(crate::nurl::as_guest),
        },
    },
    &Language {
        name: "japl",
        extension: "jpl",
        reader: Reader::Program {
            editions: crate::japl::EDITIONS,
            lexis: Lexis {
                comment: "#",
                quotes: &["\"\"\"", "'''", "\"", "'"],
                escapes: true,
                interpolates: Some("f"),
            },
            dialect: &crate::japl::PARSED,
            parse: crate::japl::parse,
            guest: None,
        },
    },
    &NIF,
    &Language::of_format(Format::Nim),
    &Language::of_format(Format::Zisp),
];

impl Language {
    const fn of_format(format: Format) -> Self {
        Self { name: format.name(), extension: format.name(), reader: Reader::Data(format) }
    }

    /// The language called `named`, or else the one that the extension of `path` stands for.
    pub fn of(path: &Path, named: Option<&str>) -> Result<&'static Self, Usage> {
        let known = || LANGUAGES.iter().map(|it| it.name).collect::<Vec<_>>().join(", ");
        let mut languages = LANGUAGES.iter().copied();
        match named {
            Some(name) => languages
                .find(|language| language.name == name)
                .ok_or_else(|| Usage::Language { name: name.into(), known: known() }),
            None if is_standard(path) => Ok(&NIF),
            None => languages
                .find(|it| path.extension().is_some_and(|e| e.eq_ignore_ascii_case(it.extension)))
                .ok_or_else(|| Usage::Extension { path: path.into(), known: known() }),
        }
    }

    /// The dialect that reading gives, unless the file says.
    pub fn dialect(&self) -> Option<&'static Dialect> {
        match self.reader {
            Reader::Nif => None,
            Reader::Program { dialect, .. } => Some(dialect),
            Reader::Data(format) => Some(format.dialect()),
        }
    }

    pub fn size_limit(&self) -> u64 {
        match self.reader {
            Reader::Nif => limits::NIF_BYTES,
            Reader::Program { .. } => limits::SOURCE_BYTES,
            Reader::Data(_) => limits::DATA_BYTES,
        }
    }
}
