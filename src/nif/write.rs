//! Writes trees as text, and one text as another.

use std::fmt;

use super::abbreviate::Census;
use super::event::{walk, walk_directives, walk_module};
use super::print::Printer;
use super::scan::scan;
use super::{Directive, Module, Node, ReadError, Spelling, index};

/// How a tree is written. The default is the specification's spelling, laid out to be read.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// The version of the syntax.
    pub spelling: Spelling,
    /// Leaves out the layout, and abbreviates with `.i` and `.k` where the spelling has them.
    pub compact: bool,
    /// Leaves out positions and comments.
    pub strip: bool,
}

impl Style {
    fn abbreviates(self) -> bool {
        self.compact && self.spelling.has_substitutions()
    }
}

/// Writes a module. [`read`](super::read) gives back the same tree, positions and comments.
///
/// The exceptions are what NIF cannot spell: no name may be empty, a symbol needs a dot after its
/// first byte, and the root is a compound node.
pub fn write(module: &Module, style: Style) -> String {
    let abbreviations = style.abbreviates().then(|| {
        let mut census = Census::default();
        walk_module(module, &mut census);
        census.choose()
    });
    let mut printer = Printer::new(style, None);
    printer.header(abbreviations.as_ref());
    walk_module(module, &mut printer);
    into_string(printer.finish())
}

/// Writes the events that `send` produces, after `directives`, without building their tree.
pub(crate) fn write_events<E>(
    directives: &[Directive],
    style: Style,
    send: impl FnOnce(&mut Printer<'static>) -> Result<(), E>,
) -> Result<Vec<u8>, E> {
    let mut printer = Printer::new(style, None);
    printer.header(None);
    walk_directives(directives, &mut printer);
    send(&mut printer)?;
    Ok(printer.finish())
}

/// Writes `text` in another style, without building its tree.
///
/// `from` is the name of its module, and `to` the name that its own symbols may leave off.
pub(crate) fn reformat(
    text: &[u8],
    from: &str,
    to: Option<&str>,
    style: Style,
) -> Result<Vec<u8>, ReadError> {
    let mut abbreviations = None;
    if style.abbreviates() {
        let mut census = Census::default();
        scan(text, from.as_bytes(), &mut census)?;
        abbreviations = Some(census.choose());
    }
    let mut printer = Printer::new(style, to.map(str::as_bytes));
    printer.header(abbreviations.as_ref());
    let form = scan(text, from.as_bytes(), &mut printer)?;
    let text = printer.finish();
    if form.has_index && style.spelling.has_modules() {
        index::append(text, style)
    } else {
        Ok(text)
    }
}

fn into_string(text: Vec<u8>) -> String {
    String::from_utf8(text).expect("the printer escapes every byte that is not UTF-8")
}

/// The node as NIF without positions and comments: on one line, or laid out with `{:#}`.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = Printer::new(Style { strip: true, ..Style::default() }, None);
        let mut printer = if f.alternate() { printer } else { printer.on_one_line() };
        walk(self, &mut printer);
        f.write_str(into_string(printer.finish()).trim_end_matches('\n'))
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
