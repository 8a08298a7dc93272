//! A tree as a stream of events.
//!
//! Text and trees both produce the stream, and the printer and the tree builder both consume it.
//! So a file is reformatted without ever being held as a tree.

use std::io::Write;

use super::{Directive, Kind, Module, Name, Node, Pos};

/// Takes a tree apart, in the order in which it is written.
pub(crate) trait Sink {
    fn open(&mut self, head: Head<'_>, opening: Opening<'_>);
    fn atom(&mut self, head: Head<'_>, atom: Atom<'_>);
    fn close(&mut self);
}

/// What any node may carry.
#[derive(Clone, Copy, Default)]
pub(crate) struct Head<'e> {
    pub pos: Pos,
    pub comment: Option<&'e [u8]>,
    /// Where the token starts in the text, if there is a text.
    pub offset: usize,
}

/// What follows a `(`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Opening<'e> {
    Tag(&'e [u8]),
    /// The name after the dot.
    Directive(&'e [u8]),
}

/// An atom with its escapes decoded. An empty suffix is none.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Atom<'e> {
    Empty,
    Ident(&'e [u8]),
    Sym(&'e [u8]),
    Def(&'e [u8]),
    /// As the specification writes it: `-1.5E3`.
    Number {
        digits: &'e [u8],
        suffix: &'e [u8],
    },
    Char(u8),
    Str {
        bytes: &'e [u8],
        suffix: &'e [u8],
    },
}

/// The directive that may wrap any part of a tree, and so may be its root.
pub(super) const LANG: &[u8] = b"lang";

pub(super) fn walk_module(module: &Module, sink: &mut impl Sink) {
    walk_directives(&module.directives, sink);
    module.trees().for_each(|tree| walk(tree, sink));
}

pub(super) fn walk_directives(directives: &[Directive], sink: &mut impl Sink) {
    for directive in directives {
        sink.open(Head::default(), Opening::Directive(directive.name.as_bytes()));
        directive.args.iter().for_each(|argument| walk(argument, sink));
        sink.close();
    }
}

pub(super) fn walk(root: &Node, sink: &mut impl Sink) {
    walk_with(root, sink, |node| Head { pos: node.pos(), comment: node.comment(), offset: 0 });
}

/// Sends the events of `root`, with the head that `head_of` gives each node.
pub(super) fn walk_with<'t>(
    root: &'t Node,
    sink: &mut impl Sink,
    head_of: impl Fn(&'t Node) -> Head<'t>,
) {
    let mut open = Vec::new();
    let mut siblings = std::slice::from_ref(root).iter();
    loop {
        let Some(node) = siblings.next() else {
            let Some(outer) = open.pop() else { return };
            siblings = outer;
            sink.close();
            continue;
        };
        send(node, head_of(node), open.is_empty(), sink);
        if let Some((_, children)) = node.as_tree() {
            open.push(std::mem::replace(&mut siblings, children.iter()));
        }
    }
}

fn send(node: &Node, head: Head<'_>, is_root: bool, sink: &mut impl Sink) {
    let suffix = node.suffix().map_or(&[][..], Name::as_bytes);
    let mut buffer = [0; 32];
    let atom = match node.kind() {
        Kind::Tree(tag, _) => {
            let opening = match tag.spell(&mut buffer) {
                [b'.', name @ ..] if name == LANG || !(is_root || name.is_empty()) => {
                    Opening::Directive(name)
                }
                name => Opening::Tag(name),
            };
            return sink.open(head, opening);
        }
        Kind::Float(value) if !value.is_finite() => {
            return walk_with(&super::nif!(head.pos => {value}), sink, |_| head);
        }
        Kind::Empty => Atom::Empty,
        Kind::Ident(name) => Atom::Ident(name.as_bytes()),
        Kind::Sym(name) => Atom::Sym(name.as_bytes()),
        Kind::Def(name) => Atom::Def(name.as_bytes()),
        Kind::Int(value) => Atom::Number { digits: digits(value, &mut buffer), suffix },
        Kind::UInt(value) => Atom::Number { digits: digits(value, &mut buffer), suffix },
        Kind::Float(value) => Atom::Number { digits: digits(value, &mut buffer), suffix },
        Kind::Huge(digits) => Atom::Number { digits: digits.as_bytes(), suffix },
        Kind::Char(byte) => Atom::Char(byte),
        Kind::Str(bytes) => Atom::Str { bytes, suffix },
    };
    sink.atom(head, atom);
}

/// `Debug` gives a float the shortest digits that read back, always with a point or an exponent.
fn digits(number: impl std::fmt::Debug, buffer: &mut [u8; 32]) -> &[u8] {
    let mut cursor = std::io::Cursor::new(&mut buffer[..]);
    write!(cursor, "{number:?}").expect("a 64-bit number has at most 24 characters");
    let length = cursor.position() as usize;
    buffer.make_ascii_uppercase();
    &buffer[..length]
}
