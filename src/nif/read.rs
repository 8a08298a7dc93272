//! Builds trees from text.

use rustc_hash::FxHashMap;

use super::error::ReadError;
use super::event::{Atom, Head, Opening, Sink};
use super::scan::scan;
use super::{Directive, Kind, Module, Name, Node, Pos, Tag};

/// Reads a module in any [`Spelling`](super::Spelling).
///
/// ```
/// let module = nifc::nif::read(b"(.nif24) (.k C call) @0,1,a.nu(stmts @4,2(C f.0))")?;
/// let call = &module.root.children()[0];
/// assert_eq!(call.to_string(), "(call f.0)");
/// assert_eq!((call.pos().line, call.pos().col), (3, 4));
/// # Ok::<(), nifc::nif::ReadError>(())
/// ```
pub fn read(text: &[u8]) -> Result<Module, ReadError> {
    read_module(text, "")
}

/// Reads the module called `name`, which from NIF 26 on completes the symbols that end in a dot.
/// The name of a module is that of its file, up to the first dot.
pub fn read_module(text: &[u8], name: &str) -> Result<Module, ReadError> {
    let mut builder = TreeBuilder::default();
    scan(text, name.as_bytes(), &mut builder)?;
    Ok(builder.into_module())
}

/// For the place of a node in a NIF file, the position that the node carries.
pub(crate) type Origins = FxHashMap<Pos, Pos>;

/// Reads a module whose positions are the places of its nodes in the text of `file` itself.
pub(crate) fn read_in_place(
    text: &[u8],
    name: &str,
    file: Name,
    origins: &mut Origins,
) -> Result<Module, ReadError> {
    let place = Pos::new(file, 1, 0);
    let mut sink = Relocate { builder: TreeBuilder::default(), text, offset: 0, place, origins };
    scan(text, name.as_bytes(), &mut sink)?;
    Ok(sink.builder.into_module())
}

#[derive(Default)]
pub(crate) struct TreeBuilder {
    /// The finished children of every open node, outermost first.
    nodes: Vec<Node>,
    open: Vec<Unfinished>,
    /// How many directives precede the tree.
    directives: usize,
}

struct Unfinished {
    tag: Tag,
    pos: Pos,
    comment: Option<Box<[u8]>>,
    first_child: usize,
}

impl TreeBuilder {
    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }

    pub fn into_module(self) -> Module {
        // With no other tree, the `.lang` that wraps one is the root.
        let count = if self.directives < self.nodes.len() {
            self.directives
        } else {
            self.nodes.iter().rposition(|node| node.tag() == Some(Tag::new(".lang"))).unwrap_or(0)
        };
        let mut nodes = self.nodes.into_iter();
        let directives = nodes.by_ref().take(count).filter_map(directive).collect();
        let root = nodes.next().expect("the scanner refuses a text without a tree");
        Module { directives, root, trailing: nodes.collect() }
    }

    fn push(&mut self, node: Node, comment: Option<&[u8]>) {
        self.nodes.push(match comment {
            Some(comment) => node.with_comment(comment),
            None => node,
        });
    }
}

fn directive(node: Node) -> Option<Directive> {
    let (tag, args) = node.as_tree()?;
    Some(Directive { name: Name::new(&tag.to_bytes()[1..]), args: args.to_vec() })
}

impl Sink for TreeBuilder {
    fn open(&mut self, head: Head<'_>, opening: Opening<'_>) {
        let tag = match opening {
            Opening::Tag(name) => Tag::new(name),
            Opening::Directive(name) => {
                let leads = self.open.is_empty() && self.directives == self.nodes.len();
                self.directives += usize::from(leads);
                Tag::new([b".", name].concat())
            }
        };
        let comment = head.comment.map(Box::from);
        self.open.push(Unfinished { tag, pos: head.pos, comment, first_child: self.nodes.len() });
    }

    fn atom(&mut self, head: Head<'_>, atom: Atom<'_>) {
        let (kind, suffix): (_, &[u8]) = match atom {
            Atom::Empty => (Kind::Empty, &[]),
            Atom::Ident(name) => (Kind::Ident(Name::new(name)), &[]),
            Atom::Sym(name) => (Kind::Sym(Name::new(name)), &[]),
            Atom::Def(name) => (Kind::Def(Name::new(name)), &[]),
            Atom::Char(byte) => (Kind::Char(byte), &[]),
            Atom::Str { bytes, suffix } => (Kind::Str(bytes), suffix),
            Atom::Number { digits, suffix } => {
                (number(digits).unwrap_or_else(|| Kind::Huge(Name::new(digits))), suffix)
            }
        };
        let node = Node::new(head.pos, kind);
        let node = if suffix.is_empty() { node } else { node.with_suffix(Name::new(suffix)) };
        self.push(node, head.comment);
    }

    fn close(&mut self) {
        let Some(Unfinished { tag, pos, comment, first_child }) = self.open.pop() else { return };
        let node = Node::compound(pos.into(), tag, self.nodes.drain(first_child..));
        self.push(node, comment.as_deref());
    }
}

/// The value of a number that 64 bits can hold.
fn number(digits: &[u8]) -> Option<Kind<'static>> {
    let text = str::from_utf8(digits).ok()?;
    if text.contains(['.', 'E']) {
        return text.parse().ok().filter(|value: &f64| value.is_finite()).map(Kind::Float);
    }
    text.parse().map(Kind::Int).or_else(|_| text.parse().map(Kind::UInt)).ok()
}

struct Relocate<'t> {
    builder: TreeBuilder,
    text: &'t [u8],
    offset: usize,
    /// The line and column of `offset`.
    place: Pos,
    origins: &'t mut Origins,
}

impl Relocate<'_> {
    fn moved<'e>(&mut self, head: Head<'e>) -> Head<'e> {
        for &byte in &self.text[self.offset..head.offset] {
            self.place = match byte {
                b'\n' => Pos { line: self.place.line.saturating_add(1), col: 0, ..self.place },
                _ => Pos { col: self.place.col.saturating_add(1), ..self.place },
            };
        }
        self.offset = head.offset;
        if head.pos.file.is_some() {
            self.origins.insert(self.place, head.pos);
        }
        Head { pos: self.place, ..head }
    }
}

impl Sink for Relocate<'_> {
    fn open(&mut self, head: Head<'_>, opening: Opening<'_>) {
        let head = self.moved(head);
        self.builder.open(head, opening);
    }

    fn atom(&mut self, head: Head<'_>, atom: Atom<'_>) {
        let head = self.moved(head);
        self.builder.atom(head, atom);
    }

    fn close(&mut self) {
        self.builder.close();
    }
}
