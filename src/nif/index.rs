//! Computes the `.index` of a finished text, since reformatting moves every offset.

use super::event::{Atom, Head, Opening, Sink};
use super::print::Printer;
use super::scan::scan;
use super::{Pos, ReadError, Spelling, Style};

/// The room that `.indexat` keeps for its offset, so that filling it in moves nothing.
const OFFSET_WIDTH: usize = 12;

/// Adds `.indexat` after the version and `.index` at the end.
pub(super) fn append(mut text: Vec<u8>, style: Style) -> Result<Vec<u8>, ReadError> {
    let sign = if style.spelling.signs_numbers() { "+" } else { "" };
    let announcement = |offset: usize| format!("(.indexat {sign}{offset:<OFFSET_WIDTH$})\n");
    let after_version = style.spelling.header().len() + 1;
    let index_at = text.len() + announcement(0).len();
    text.splice(after_version..after_version, announcement(index_at).into_bytes());

    let mut globals = Globals::default();
    scan(&text, b"", &mut globals)?;
    let at = |pos| Head { pos, ..Head::default() };
    let mut printer = Printer::new(style, Some(b""));
    printer.open(at(globals.root), Opening::Directive(b"index"));
    let mut previous = 0;
    for Global { name, is_exported, node, parent } in globals.found {
        // A reader that jumps to the `(` has passed a prefix, and still has a suffix ahead of it.
        let pos = if style.spelling == Spelling::Nif27 { parent } else { node.pos };
        let distance = (node.offset as i64 - previous).to_string();
        previous = node.offset as i64;
        printer.open(at(pos), Opening::Tag(if is_exported { b"x" } else { b"h" }));
        printer.atom(at(pos), Atom::Sym(&name));
        printer.atom(at(pos), Atom::Number { digits: distance.as_bytes(), suffix: b"" });
        printer.close();
    }
    printer.close();
    text.extend(printer.finish());
    Ok(text)
}

/// A definition of a symbol with at least two dots.
struct Global {
    name: Vec<u8>,
    /// Whether anything but `.` follows the name, which is where Nim marks an export.
    is_exported: bool,
    node: Head<'static>,
    parent: Pos,
}

#[derive(Default)]
struct Globals {
    found: Vec<Global>,
    open: Vec<Head<'static>>,
    root: Pos,
    follows_global: bool,
}

impl Sink for Globals {
    fn open(&mut self, head: Head<'_>, opening: Opening<'_>) {
        if self.open.is_empty() && matches!(opening, Opening::Tag(_)) {
            self.root = self.root.or(head.pos);
        }
        self.open.push(Head { pos: head.pos, comment: None, offset: head.offset });
        self.follows_global = false;
    }

    fn atom(&mut self, _: Head<'_>, atom: Atom<'_>) {
        if std::mem::take(&mut self.follows_global)
            && let Some(global) = self.found.last_mut()
        {
            global.is_exported = atom != Atom::Empty;
        }
        if let Atom::Def(name) = atom
            && name.iter().skip(1).filter(|&&byte| byte == b'.').count() >= 2
            && let [outer @ .., node] = &self.open[..]
        {
            let parent = outer.last().map_or(self.root, |parent| parent.pos);
            self.found.push(Global { name: name.into(), is_exported: true, node: *node, parent });
            self.follows_global = true;
        }
    }

    fn close(&mut self) {
        self.open.pop();
        self.follows_global = false;
    }
}
