//! Turns text into events.
//!
//! What only spells the tree ends here: the version, substitutions, module suffixes and the index.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Scanned, Word, fail};
use super::error::{Fault, ReadError};
use super::event::{Atom, Head, LANG, Opening, Sink, walk_with};
use super::read::TreeBuilder;
use super::{Kind, Name, Node, Pos};
use crate::limits;

/// What a text had besides its tree.
pub(crate) struct Form {
    pub has_index: bool,
}

/// Sends the nodes of `text` to `sink`. `module` completes the symbols that end in a dot.
pub(crate) fn scan(text: &[u8], module: &[u8], sink: &mut impl Sink) -> Result<Form, ReadError> {
    let mut scanner = Scanner {
        cursor: Cursor::new(text),
        module,
        open: Vec::new(),
        names: FxHashMap::default(),
        tags: FxHashMap::default(),
        allowance: text.len().max(1 << 18).saturating_mul(limits::NIF_EXPANSION),
        has_tree: false,
        has_index: false,
    };
    let scanned = match text {
        [0xEF, 0xBB, 0xBF, ..] | [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
            fail(0, Fault::ByteOrderMark)
        }
        _ => scanner.nodes(sink),
    };
    match scanned {
        Err(fault) => Err(ReadError::new(text, fault.0, fault.1)),
        Ok(()) if !scanner.has_tree => Err(ReadError::new(text, text.len(), Fault::NoTree)),
        Ok(()) => Ok(Form { has_index: scanner.has_index }),
    }
}

struct Scanner<'t> {
    cursor: Cursor<'t>,
    module: &'t [u8],
    /// The position and the offset of each node that is still open.
    open: Vec<(Pos, usize)>,
    /// `.i`: each replacement, with the length of its text.
    names: FxHashMap<Cow<'t, [u8]>, (Node, usize)>,
    /// `.k`
    tags: FxHashMap<Cow<'t, [u8]>, Name>,
    /// How many more bytes substitutions may add.
    allowance: usize,
    has_tree: bool,
    has_index: bool,
}

/// A position and a comment, on whichever side of their token they stand.
struct Notes<'t> {
    pos: Pos,
    comment: Option<Cow<'t, [u8]>>,
    offset: usize,
}

impl Notes<'_> {
    #[inline]
    fn head(&self) -> Head<'_> {
        Head { pos: self.pos, comment: self.comment.as_deref(), offset: self.offset }
    }
}

impl<'t> Scanner<'t> {
    /// Reads up to the end of the text, or of the node that is open.
    fn nodes(&mut self, sink: &mut impl Sink) -> Scanned<()> {
        let floor = self.open.len();
        while let Some(byte) = self.cursor.next_token() {
            if byte != b')' {
                self.node(sink)?;
                continue;
            }
            if self.open.pop().is_none() {
                return fail(self.cursor.at, Fault::Unopened);
            }
            self.cursor.at += 1;
            if self.open.len() < floor {
                return Ok(());
            }
            sink.close();
        }
        self.open.last().map_or(Ok(()), |&(_, offset)| fail(offset, Fault::Unclosed("`(`")))
    }

    #[inline]
    fn node(&mut self, sink: &mut impl Sink) -> Scanned<()> {
        let parent = self.open.last().map_or(Pos::NONE, |&(pos, _)| pos);
        let mut notes = Notes { pos: parent, comment: None, offset: 0 };
        if !self.cursor.spelling.annotates_after() {
            notes.pos = self.cursor.position(parent)?;
            while self.cursor.next_token() == Some(b'#') {
                self.comment(&mut notes)?;
            }
        }
        notes.offset = self.cursor.at;
        match self.cursor.peek() {
            Some(b'(') => self.compound(&mut notes, sink),
            None | Some(b')') => {
                fail(notes.offset, Fault::Expected("a node for the position or comment to go with"))
            }
            Some(_) if self.open.is_empty() => fail(notes.offset, Fault::TopLevelAtom),
            Some(first) => self.atom(first, &mut notes, sink),
        }
    }

    /// Comments in a row become the lines of one.
    fn comment(&mut self, notes: &mut Notes<'t>) -> Scanned<()> {
        let text = self.cursor.quoted("comment")?;
        match &mut notes.comment {
            Some(earlier) => earlier.to_mut().extend([b'\n'].iter().chain(&*text)),
            none => *none = Some(text),
        }
        Ok(())
    }

    #[inline]
    fn notes_after(&mut self, notes: &mut Notes<'t>) -> Scanned<()> {
        if self.cursor.spelling.annotates_after() {
            notes.pos = self.cursor.position(notes.pos)?;
            if self.cursor.peek() == Some(b'#') {
                self.comment(notes)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn compound(&mut self, notes: &mut Notes<'t>, sink: &mut impl Sink) -> Scanned<()> {
        self.cursor.at += 1;
        self.cursor.next_token();
        let is_directive = self.cursor.eat(b'.');
        let word = self.cursor.word();
        if word.raw.is_empty() {
            return fail(self.cursor.at, Fault::Expected("the kind of the node after `(`"));
        }
        let name = self.cursor.decode(word)?;
        self.notes_after(notes)?;
        if self.open.len() == limits::NIF_NESTING {
            return fail(notes.offset, Fault::Nesting);
        }
        self.open.push((notes.pos, notes.offset));
        let is_top = self.open.len() == 1;
        if !is_directive {
            self.has_tree |= is_top;
            let replacement = self.tags.get(&*name).map(|tag| tag.as_bytes());
            self.spend(replacement.map_or(0, <[u8]>::len), notes.offset)?;
            sink.open(notes.head(), Opening::Tag(replacement.unwrap_or(&name)));
        } else if !(is_top && self.spelling_directive(&name, notes.offset)?) {
            self.has_tree |= *name == *LANG;
            sink.open(notes.head(), Opening::Directive(&name));
        }
        Ok(())
    }

    #[inline]
    fn atom(&mut self, first: u8, notes: &mut Notes<'t>, sink: &mut impl Sink) -> Scanned<()> {
        let (bytes, suffix);
        let atom = match first {
            b'.' => {
                self.cursor.at += 1;
                Atom::Empty
            }
            b'"' => {
                bytes = self.cursor.quoted("string")?;
                suffix = self.cursor.suffix(|b| b.is_ascii_alphabetic() || b == b'_' || b > 127)?;
                Atom::Str { bytes: &bytes, suffix: &suffix }
            }
            b'\'' => match *self.cursor.quoted("character literal")? {
                [byte] => Atom::Char(byte),
                _ => return fail(notes.offset, Fault::CharLength),
            },
            _ if self.cursor.at_number() => {
                let digits = self.cursor.number();
                suffix = self.cursor.suffix(|byte| byte.is_ascii_lowercase())?;
                self.cursor.end_number()?;
                Atom::Number { digits, suffix: &suffix }
            }
            _ => {
                let defines = self.cursor.eat(b':');
                let word = self.cursor.word();
                bytes = self.name(word)?;
                match (word.raw.is_empty(), defines) {
                    (true, true) => return fail(self.cursor.at, Fault::Expected("a symbol")),
                    (true, false) => return fail(notes.offset, Fault::Unexpected(first)),
                    _ if self.names.contains_key(&*bytes) => {
                        return self.substitute(&bytes, defines, notes.head(), sink);
                    }
                    (_, true) => Atom::Def(&bytes),
                    _ if word.has_dot() => Atom::Sym(&bytes),
                    _ => Atom::Ident(&bytes),
                }
            }
        };
        self.notes_after(notes)?;
        sink.atom(notes.head(), atom);
        Ok(())
    }

    #[inline]
    fn name(&self, word: Word<'t>) -> Scanned<Cow<'t, [u8]>> {
        let mut name = self.cursor.decode(word)?;
        if let [stem @ .., b'.'] = word.raw
            && self.cursor.spelling.has_modules()
            && stem.contains(&b'.')
        {
            name.to_mut().extend_from_slice(self.module);
        }
        Ok(name)
    }

    fn substitute(
        &mut self,
        name: &[u8],
        defines: bool,
        head: Head<'_>,
        sink: &mut impl Sink,
    ) -> Scanned<()> {
        let (replacement, length) = &self.names[name];
        match replacement.kind() {
            Kind::Ident(name) | Kind::Sym(name) if defines => {
                sink.atom(head, Atom::Def(name.as_bytes()));
            }
            _ if defines => return fail(head.offset, Fault::SubstitutedDefinition),
            _ => walk_with(replacement, sink, |node| Head {
                comment: head.comment.filter(|_| std::ptr::eq(node, replacement)),
                ..head
            }),
        }
        self.spend(*length, head.offset)
    }

    #[inline]
    fn spend(&mut self, bytes: usize, offset: usize) -> Scanned<()> {
        let Some(left) = self.allowance.checked_sub(bytes) else {
            return fail(offset, Fault::Expansion);
        };
        self.allowance = left;
        Ok(())
    }

    /// Reads the rest of a directive if it is one of those that only spell the tree.
    #[cold]
    fn spelling_directive(&mut self, name: &[u8], offset: usize) -> Scanned<bool> {
        let is_version = matches!(name, [b'n', b'i', b'f', b'0'..=b'9', ..]);
        if !is_version && !matches!(name, b"i" | b"k" | b"index" | b"indexat") {
            return Ok(false);
        }
        let arguments = self.arguments()?;
        let key = |name: Name| Cow::Borrowed(name.as_bytes());
        let kinds: Vec<_> = arguments.iter().map(Node::kind).collect();
        match (name, &kinds[..]) {
            (b"nif24" | b"nif26" | b"nif27", _) => {}
            _ if is_version => return fail(offset, Fault::UnknownVersion),
            (b"index" | b"indexat", _) => self.has_index = true,
            _ if !self.cursor.spelling.has_substitutions() => {}
            (b"i", &[Kind::Ident(from) | Kind::Sym(from), _]) => {
                self.names.insert(key(from), (arguments[1].clone(), self.cursor.at - offset));
            }
            (b"k", &[Kind::Ident(from), Kind::Ident(to)]) => {
                self.tags.insert(key(from), to);
            }
            _ => return fail(offset, Fault::Substitution),
        }
        Ok(true)
    }

    /// The children of the open directive, as written: a replacement is not itself substituted.
    fn arguments(&mut self) -> Scanned<Vec<Node>> {
        let tables = (std::mem::take(&mut self.names), std::mem::take(&mut self.tags));
        let mut builder = TreeBuilder::default();
        self.nodes(&mut builder)?;
        (self.names, self.tags) = tables;
        Ok(builder.into_nodes())
    }
}
