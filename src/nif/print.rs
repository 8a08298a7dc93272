//! Turns events into tokens. Where the lines break is left to [`layout`](super::layout).

use super::abbreviate::Abbreviations;
use super::cursor::BASE_62;
use super::escape::{self, Within};
use super::event::{Atom, Head, Opening, Sink};
use super::layout::{self, HARD, Layout, SOFT};
use super::{Pos, Spelling, Style};

/// How much is printed before it is laid out: little enough to stay in the cache.
const PIECE_BYTES: usize = 16 << 10;

pub(crate) struct Printer<'p> {
    out: Vec<u8>,
    layout: Option<Layout>,
    style: Style,
    /// The module whose name is left off its own symbols.
    module: Option<&'p [u8]>,
    /// The abbreviations, until the directives are over and they have been announced.
    pending: Option<&'p Abbreviations>,
    abbreviations: Option<&'p Abbreviations>,
    open: Vec<Parent>,
    /// Whether the text already shows which of the two 2024 spellings it is in.
    is_marked: bool,
}

#[derive(Clone, Copy)]
struct Parent {
    pos: Pos,
    /// What goes between the children.
    separator: u8,
}

impl<'p> Printer<'p> {
    pub fn new(style: Style, module: Option<&'p [u8]>) -> Self {
        Self {
            out: Vec::new(),
            layout: (!style.compact).then(Layout::default),
            style,
            module: module.filter(|_| style.spelling.has_modules()),
            pending: None,
            abbreviations: None,
            open: Vec::new(),
            is_marked: style.spelling != Spelling::Nif24b,
        }
    }

    /// Starts a file: the version, and later the substitutions.
    pub(super) fn header(&mut self, abbreviations: Option<&'p Abbreviations>) {
        self.out.extend_from_slice(self.style.spelling.header().as_bytes());
        self.out.push(b'\n');
        self.pending = abbreviations;
    }

    /// Keeps the spaces between tokens, and breaks no line.
    pub fn on_one_line(self) -> Self {
        Self { layout: None, ..self }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.lay_out();
        if !self.style.compact {
            layout::flatten(&mut self.out);
        }
        self.layout.map_or(self.out, |layout| layout.out)
    }

    fn lay_out(&mut self) {
        if let Some(layout) = &mut self.layout {
            layout.add(&self.out);
            self.out.clear();
        }
    }

    fn announce(&mut self, abbreviations: &'p Abbreviations) {
        for (directive, alias, name) in abbreviations.directives() {
            self.open(Head::default(), Opening::Directive(directive));
            self.atom(Head::default(), Atom::Ident(alias));
            self.atom(Head::default(), name);
            self.close();
        }
        self.abbreviations = Some(abbreviations);
    }

    /// Writes what precedes a token: a separator, and in most spellings its notes.
    #[inline(always)]
    fn lead(&mut self, head: Head<'_>, parent: Pos, is_compound: bool) {
        let spelling = self.style.spelling;
        let has_prefix = !spelling.annotates_after() && self.has_notes(head, parent);
        if let Some(&Parent { separator, .. }) = self.open.last() {
            let starts_with_control =
                if has_prefix { spelling == Spelling::Nif24 } else { is_compound };
            if !self.style.compact {
                if separator == HARD && self.out.len() > PIECE_BYTES {
                    self.lay_out();
                }
                self.out.push(separator);
            } else if !starts_with_control && self.out.last() != Some(&b')') {
                self.out.push(b' ');
            }
        }
        if has_prefix {
            self.notes(head, parent);
            if !is_compound && head.comment.is_none() {
                self.out.push(b' ');
            }
        }
    }

    #[inline]
    fn trail(&mut self, head: Head<'_>, parent: Pos) {
        if self.style.spelling.annotates_after() && self.has_notes(head, parent) {
            self.notes(head, parent);
        }
    }

    #[inline]
    fn has_notes(&self, head: Head<'_>, parent: Pos) -> bool {
        !self.style.strip && (head.pos != parent || head.comment.is_some())
    }

    #[inline]
    fn notes(&mut self, head: Head<'_>, parent: Pos) {
        if head.pos != parent {
            self.position(head.pos, parent);
        }
        if let Some(comment) = head.comment {
            self.quoted(b'#', comment);
        }
    }

    #[inline]
    fn position(&mut self, pos: Pos, parent: Pos) {
        let is_absolute = pos.file != parent.file;
        let base = if is_absolute { Pos::NONE } else { parent };
        let col = i64::from(pos.col) - i64::from(base.col);
        let line = i64::from(pos.line) - i64::from(base.line);
        match self.style.spelling {
            Spelling::Nif24 => self.out.push(b'@'),
            Spelling::Nif27 if col >= 0 => self.out.push(b'@'),
            _ => {}
        }
        if col != 0 || is_absolute {
            self.step(col);
        }
        if line != 0 || is_absolute || !self.is_marked {
            self.out.push(b',');
            self.step(line);
            self.is_marked = true;
        }
        if is_absolute {
            self.out.push(b',');
            let file = pos.file.map_or(&[][..], |file| file.as_bytes());
            escape::text(&mut self.out, file, Within::FileName);
        }
    }

    #[inline]
    fn step(&mut self, step: i64) {
        if step < 0 {
            self.out.push(self.style.spelling.backwards());
        }
        match self.style.spelling.position_base() {
            10 => digits::<10>(&mut self.out, step.unsigned_abs()),
            _ => digits::<62>(&mut self.out, step.unsigned_abs()),
        }
    }

    fn quoted(&mut self, mark: u8, bytes: &[u8]) {
        let is_spec = self.style.spelling == Spelling::Nif24;
        self.out.push(mark);
        escape::text(&mut self.out, bytes, if is_spec { Within::Text24 } else { Within::Text });
        self.out.push(mark);
    }

    #[inline]
    fn name(&mut self, name: &[u8], within: Within) {
        match self.abbreviations.and_then(|all| all.of_name(name, within == Within::Symbol)) {
            Some(alias) => self.out.extend_from_slice(alias),
            None if name.is_empty() => self.out.push(b'.'),
            None if within == Within::Symbol && self.style.spelling.has_modules() => {
                self.module_symbol(name);
            }
            None => escape::name(&mut self.out, name, within),
        }
    }

    /// Writes a symbol where one with several dots that ends in a dot belongs to this module.
    fn module_symbol(&mut self, name: &[u8]) {
        let is_open_ended =
            |name: &[u8]| matches!(name, [_, mid @ .., b'.'] if mid.contains(&b'.'));
        match self.module.and_then(|module| name.strip_suffix(module)) {
            Some(short) if is_open_ended(short) => {
                escape::name(&mut self.out, short, Within::Symbol)
            }
            _ if is_open_ended(name) => {
                escape::name(&mut self.out, &name[..name.len() - 1], Within::Symbol);
                escape::byte(&mut self.out, b'.');
            }
            _ => escape::name(&mut self.out, name, Within::Symbol),
        }
    }

    #[inline]
    fn parent(&self) -> Pos {
        self.open.last().map_or(Pos::NONE, |parent| parent.pos)
    }
}

#[inline]
fn digits<const BASE: u64>(out: &mut Vec<u8>, value: u64) {
    if value >= BASE {
        leading_digits::<BASE>(out, value / BASE);
    }
    out.push(BASE_62[(value % BASE) as usize]);
}

fn leading_digits<const BASE: u64>(out: &mut Vec<u8>, mut value: u64) {
    let (mut buffer, mut start) = ([0; 20], 20);
    while value > 0 {
        start -= 1;
        (buffer[start], value) = (BASE_62[(value % BASE) as usize], value / BASE);
    }
    buffer[start..].iter().for_each(|&digit| out.push(digit));
}

impl Sink for Printer<'_> {
    #[inline(always)]
    fn open(&mut self, head: Head<'_>, opening: Opening<'_>) {
        let (parent, is_top) = (self.parent(), self.open.is_empty());
        if is_top
            && let Opening::Tag(_) = opening
            && let Some(abbreviations) = self.pending.take()
        {
            self.announce(abbreviations);
        }
        self.lead(head, parent, true);
        self.out.push(b'(');
        match opening {
            Opening::Tag(tag) => match self.abbreviations.and_then(|all| all.of_tag(tag)) {
                Some(alias) => self.out.extend_from_slice(alias),
                None => escape::name(&mut self.out, tag, Within::Ident),
            },
            Opening::Directive(name) => {
                self.out.push(b'.');
                escape::name(&mut self.out, name, Within::Ident);
            }
        }
        self.trail(head, parent);
        let is_list = matches!(opening, Opening::Tag(b"stmts") | Opening::Directive(b"index"));
        self.open.push(Parent { pos: head.pos, separator: if is_list { HARD } else { SOFT } });
    }

    #[inline(always)]
    fn atom(&mut self, head: Head<'_>, atom: Atom<'_>) {
        let parent = self.parent();
        self.lead(head, parent, false);
        match atom {
            Atom::Empty => self.out.push(b'.'),
            Atom::Ident(name) => self.name(name, Within::Ident),
            Atom::Sym(name) => self.name(name, Within::Symbol),
            Atom::Def(name) => {
                self.out.push(b':');
                self.name(name, Within::Symbol);
            }
            Atom::Number { digits, suffix } => {
                if self.style.spelling.signs_numbers() && digits.first() != Some(&b'-') {
                    self.out.push(b'+');
                }
                // The specification has no `+` in an exponent.
                self.out.extend(digits.iter().filter(|&&byte| byte != b'+'));
                escape::number_suffix(&mut self.out, suffix);
            }
            Atom::Char(byte) => self.quoted(b'\'', &[byte]),
            Atom::Str { bytes, suffix } => {
                self.quoted(b'"', bytes);
                escape::name(&mut self.out, suffix, Within::Ident);
            }
        }
        self.trail(head, parent);
    }

    #[inline]
    fn close(&mut self) {
        self.open.pop();
        self.out.push(b')');
        if self.open.is_empty() {
            self.out.push(b'\n');
        }
    }
}
