//! The tree.

use std::sync::Arc;

use triomphe::ThinArc;

use super::{Name, Pos, Tag};

/// An atom or a compound node, with its position.
///
/// Nodes are immutable and share their children, so a clone copies no subtree, a pass keeps
/// what it leaves alone, and a stage's memory is released as soon as the next has been built.
/// Equality compares the trees and ignores positions and comments.
#[derive(Clone)]
pub struct Node {
    pos: Pos,
    repr: Repr,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, PartialEq, Debug)]
#[non_exhaustive]
pub enum Kind<'t> {
    /// `.`
    Empty,
    /// `name`
    Ident(Name),
    /// `name.1`
    Sym(Name),
    /// `:name.1`
    Def(Name),
    /// `-12`
    Int(i64),
    /// An integer above `i64::MAX`.
    UInt(u64),
    /// `1.5`, always finite.
    Float(f64),
    /// The digits of a number that 64 bits cannot hold.
    Huge(Name),
    /// `'a'`
    Char(u8),
    /// `"text"`
    Str(&'t [u8]),
    /// `(tag children)`
    Tree(Tag, &'t [Node]),
}

#[derive(Clone)]
enum Repr {
    Empty,
    Ident(Name),
    Sym(Name),
    Def(Name),
    Int(i64),
    UInt(u64),
    Float(f64),
    Huge(Name),
    Char(u8),
    Str(ThinArc<(), u8>),
    Tree(ThinArc<Tag, Node>),
    Annotated(Arc<Annotated>),
}

/// Comments and suffixes are rare, so only the nodes that have one pay for the room.
#[derive(Clone)]
struct Annotated {
    plain: Repr,
    comment: Option<Box<[u8]>>,
    suffix: Option<Name>,
}

impl Node {
    /// A node of any kind.
    pub fn new(pos: Pos, kind: Kind<'_>) -> Self {
        let repr = match kind {
            Kind::Empty => Repr::Empty,
            Kind::Ident(name) => Repr::Ident(name),
            Kind::Sym(name) => Repr::Sym(name),
            Kind::Def(name) => Repr::Def(name),
            Kind::Int(value) => Repr::Int(value),
            Kind::UInt(value) => i64::try_from(value).map_or(Repr::UInt(value), Repr::Int),
            Kind::Float(value) => Repr::Float(value),
            Kind::Huge(digits) => Repr::Huge(digits),
            Kind::Char(byte) => Repr::Char(byte),
            Kind::Str(bytes) => Repr::Str(ThinArc::from_header_and_slice((), bytes)),
            Kind::Tree(tag, children) => return Self::tree(pos, tag, children.iter().cloned()),
        };
        Self { pos, repr }
    }

    /// A compound node.
    pub fn tree<I>(pos: Pos, tag: Tag, children: I) -> Self
    where
        I: IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
    {
        Self { pos, repr: Repr::Tree(ThinArc::from_header_and_iter(tag, children.into_iter())) }
    }

    /// Where the node came from.
    pub fn pos(&self) -> Pos {
        self.pos
    }

    /// What the node is.
    #[inline]
    pub fn kind(&self) -> Kind<'_> {
        let mut repr = &self.repr;
        loop {
            return match repr {
                Repr::Empty => Kind::Empty,
                Repr::Ident(name) => Kind::Ident(*name),
                Repr::Sym(name) => Kind::Sym(*name),
                Repr::Def(name) => Kind::Def(*name),
                Repr::Int(value) => Kind::Int(*value),
                Repr::UInt(value) => Kind::UInt(*value),
                Repr::Float(value) => Kind::Float(*value),
                Repr::Huge(digits) => Kind::Huge(*digits),
                Repr::Char(byte) => Kind::Char(*byte),
                Repr::Str(bytes) => Kind::Str(&bytes.slice),
                Repr::Tree(tree) => Kind::Tree(tree.header.header, &tree.slice),
                Repr::Annotated(annotated) => {
                    repr = &annotated.plain;
                    continue;
                }
            };
        }
    }

    /// The comment before the node.
    pub fn comment(&self) -> Option<&[u8]> {
        self.annotated()?.comment.as_deref()
    }

    /// The suffix of a number or a string: `i32` in `7i32`.
    pub fn suffix(&self) -> Option<Name> {
        self.annotated()?.suffix
    }

    /// The same node at another position.
    pub fn with_pos(self, pos: Pos) -> Self {
        Self { pos, ..self }
    }

    /// The same node with a comment.
    pub fn with_comment(self, comment: impl AsRef<[u8]>) -> Self {
        self.annotate(|annotated| annotated.comment = Some(comment.as_ref().into()))
    }

    /// The same number or string with a suffix.
    pub fn with_suffix(self, suffix: Name) -> Self {
        self.annotate(|annotated| annotated.suffix = Some(suffix))
    }

    /// The tag and the children of a compound node.
    #[inline]
    pub fn as_tree(&self) -> Option<(Tag, &[Node])> {
        if let Repr::Tree(tree) = self.plain() {
            Some((tree.header.header, &tree.slice))
        } else {
            None
        }
    }

    /// The tag of a compound node.
    #[inline]
    pub fn tag(&self) -> Option<Tag> {
        Some(self.as_tree()?.0)
    }

    /// The children of a compound node, and none for an atom.
    #[inline]
    pub fn children(&self) -> &[Node] {
        self.as_tree().map_or(&[], |(_, children)| children)
    }

    /// This node and all below it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().iter().rev());
            Some(node)
        })
    }

    #[inline]
    fn plain(&self) -> &Repr {
        if let Repr::Annotated(annotated) = &self.repr { &annotated.plain } else { &self.repr }
    }

    fn annotated(&self) -> Option<&Annotated> {
        if let Repr::Annotated(annotated) = &self.repr { Some(annotated) } else { None }
    }

    fn annotate(self, change: impl FnOnce(&mut Annotated)) -> Self {
        let mut annotated = match self.repr {
            Repr::Annotated(annotated) => Arc::unwrap_or_clone(annotated),
            plain => Annotated { plain, comment: None, suffix: None },
        };
        change(&mut annotated);
        Self { pos: self.pos, repr: Repr::Annotated(Arc::new(annotated)) }
    }
}

/// What the passes need beyond the public surface.
impl Node {
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self.plain(), Repr::Empty)
    }

    pub(crate) fn as_sym(&self) -> Option<Name> {
        if let Repr::Sym(name) = *self.plain() { Some(name) } else { None }
    }

    pub(crate) fn as_def(&self) -> Option<Name> {
        if let Repr::Def(name) = *self.plain() { Some(name) } else { None }
    }

    pub(crate) fn as_ident(&self) -> Option<Name> {
        if let Repr::Ident(name) = *self.plain() { Some(name) } else { None }
    }

    pub(crate) fn as_int(&self) -> Option<i64> {
        if let Kind::Int(value) = self.kind() { Some(value) } else { None }
    }

    pub(crate) fn as_str(&self) -> Option<&[u8]> {
        if let Kind::Str(bytes) = self.kind() { Some(bytes) } else { None }
    }

    /// How many compound nodes lie inside one another at the most.
    pub(crate) fn depth<'t>(&'t self) -> usize {
        let next_level = |level: &Vec<&'t Node>| {
            let children = level.iter().flat_map(|node| node.children());
            Some(children.filter(|child| child.tag().is_some()).collect())
        };
        let levels = std::iter::successors(self.tag().map(|_| vec![self]), next_level);
        levels.take_while(|level| !level.is_empty()).count()
    }

    /// The address of a compound node's children, which its clones share. It identifies the node
    /// in a side table for as long as the tree is alive.
    pub(crate) fn identity(&self) -> usize {
        self.children().as_ptr().addr()
    }

    /// The same compound node with other children.
    pub(crate) fn with_children(&self, children: Vec<Node>) -> Self {
        self.tag().map_or_else(|| self.clone(), |tag| Self::tree(self.pos, tag, children))
    }

    /// Rewrites each child. If none changes, the result shares this node's storage.
    pub(crate) fn map_children<'t>(&'t self, mut rewrite: impl FnMut(&'t Node) -> Node) -> Self {
        let old = self.children();
        for (index, child) in old.iter().enumerate() {
            let changed = rewrite(child);
            if !changed.is_clone_of(child) {
                let mut children = Vec::with_capacity(old.len());
                children.extend_from_slice(&old[..index]);
                children.push(changed);
                children.extend(old[index + 1..].iter().map(rewrite));
                return self.with_children(children);
            }
        }
        self.clone()
    }

    #[inline]
    fn is_clone_of(&self, other: &Node) -> bool {
        self.pos == other.pos
            && match (&self.repr, &other.repr) {
                (Repr::Tree(a), Repr::Tree(b)) => a.ptr() == b.ptr(),
                (Repr::Sym(a), Repr::Sym(b)) | (Repr::Def(a), Repr::Def(b)) => a == b,
                (Repr::Int(a), Repr::Int(b)) => a == b,
                (Repr::Empty, Repr::Empty) => true,
                _ if self.tag().is_some() => self.identity() == other.identity(),
                _ => self == other,
            }
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.suffix() == other.suffix()
            && match (self.kind(), other.kind()) {
                (Kind::Float(a), Kind::Float(b)) => a.to_bits() == b.to_bits(),
                (a, b) => a == b,
            }
    }
}

impl Eq for Node {}

impl std::hash::Hash for Node {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match self.kind() {
            Kind::Empty => {}
            Kind::Ident(name) | Kind::Sym(name) | Kind::Def(name) | Kind::Huge(name) => {
                name.hash(state);
            }
            Kind::Int(value) => value.hash(state),
            Kind::UInt(value) => value.hash(state),
            Kind::Float(value) => value.to_bits().hash(state),
            Kind::Char(byte) => byte.hash(state),
            Kind::Str(bytes) => bytes.hash(state),
            Kind::Tree(tag, children) => (tag, children).hash(state),
        }
    }
}
