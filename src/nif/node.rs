//! The tree.

use smallvec::SmallVec;

use super::marks::Marks;
use super::packed::{Annotated, Packed, Sort, Tree};
use super::pos::PackedPos;
use super::{Name, Pos, Tag};

/// An atom or a compound node, with its position.
///
/// Nodes are immutable and share their children, so a clone copies no subtree, a pass keeps
/// what it leaves alone, and a stage's memory is released as soon as the next has been built.
/// Equality compares the trees and ignores positions and comments.
#[derive(Clone)]
pub struct Node(Packed);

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

impl Node {
    /// A node of any kind.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(pos: Pos, kind: Kind<'_>) -> Self {
        let (sort, bits) = match kind {
            Kind::Empty => (Sort::Empty, 0),
            Kind::Ident(name) => (Sort::Ident, name.index().into()),
            Kind::Sym(name) => (Sort::Sym, name.index().into()),
            Kind::Def(name) => (Sort::Def, name.index().into()),
            Kind::Int(value) => (Sort::Int, value.cast_unsigned()),
            Kind::UInt(value) if i64::try_from(value).is_ok() => (Sort::Int, value),
            Kind::UInt(value) => (Sort::UInt, value),
            Kind::Float(value) => (Sort::Float, value.to_bits()),
            Kind::Huge(digits) => (Sort::Huge, digits.index().into()),
            Kind::Char(byte) => (Sort::Char, byte.into()),
            Kind::Str(bytes) => return Self(Packed::of_text(pos.into(), bytes)),
            Kind::Tree(tag, children) => return Self::tree(pos, tag, children.iter().cloned()),
        };
        Self(Packed::of_bits(pos.into(), sort, bits))
    }

    /// A compound node.
    pub fn tree<I>(pos: Pos, tag: Tag, children: I) -> Self
    where
        I: IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
    {
        Self::compound(pos.into(), tag, SmallVec::<[_; 6]>::from_iter(children))
    }

    /// A compound node of children that are already in a row.
    #[inline]
    pub(super) fn compound<C>(pos: PackedPos, tag: Tag, children: C) -> Self
    where
        C: AsRef<[Node]> + IntoIterator<Item = Node, IntoIter: ExactSizeIterator>,
    {
        if children.as_ref().is_empty() {
            return Self(Packed::of_bits(pos, Sort::Leaf, tag.bits()));
        }
        let marks = children.as_ref().iter().fold(Marks::of(tag), |all, it| all | it.marks());
        Self(Packed::of_tree(pos, Tree::from_header_and_iter((tag, marks), children.into_iter())))
    }

    /// Where the node came from.
    #[inline]
    pub fn pos(&self) -> Pos {
        self.0.pos().into()
    }

    /// What the node is.
    #[inline]
    pub fn kind(&self) -> Kind<'_> {
        let plain = self.plain();
        let bits = plain.bits().unwrap_or_default();
        match plain.sort() {
            Sort::Empty | Sort::Annotated => Kind::Empty,
            Sort::Ident => Kind::Ident(Name::from_index(bits as u32)),
            Sort::Sym => Kind::Sym(Name::from_index(bits as u32)),
            Sort::Def => Kind::Def(Name::from_index(bits as u32)),
            Sort::Int => Kind::Int(bits.cast_signed()),
            Sort::UInt => Kind::UInt(bits),
            Sort::Float => Kind::Float(f64::from_bits(bits)),
            Sort::Huge => Kind::Huge(Name::from_index(bits as u32)),
            Sort::Char => Kind::Char(bits as u8),
            Sort::Str => Kind::Str(plain.text().map_or(&[], |text| &text.slice)),
            Sort::Leaf | Sort::Tree => {
                self.as_tree().map_or(Kind::Empty, |(tag, children)| Kind::Tree(tag, children))
            }
        }
    }

    /// The comment before the node.
    pub fn comment(&self) -> Option<&[u8]> {
        self.0.annotated()?.comment.as_deref()
    }

    /// The suffix of a number or a string: `i32` in `7i32`.
    pub fn suffix(&self) -> Option<Name> {
        self.0.annotated()?.suffix
    }

    /// The same node at another position.
    pub fn with_pos(mut self, pos: Pos) -> Self {
        self.0.set_pos(pos.into());
        self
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
        let plain = self.plain();
        match plain.tree() {
            Some(tree) => Some((tree.header.header.0, &tree.slice)),
            None => Some((Tag::from_bits(self.bits_of(Sort::Leaf)?), &[])),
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
        self.plain().tree().map_or(&[], |tree| &tree.slice)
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

    /// The node without its comment and suffix.
    #[inline]
    fn plain(&self) -> &Packed {
        self.0.annotated().map_or(&self.0, |annotated| &annotated.plain)
    }

    #[inline]
    fn bits_of(&self, sort: Sort) -> Option<u64> {
        Some(self.plain()).filter(|plain| plain.sort() == sort)?.bits()
    }

    #[inline]
    fn name_of(&self, sort: Sort) -> Option<Name> {
        Some(Name::from_index(self.bits_of(sort)? as u32))
    }

    fn annotate(self, change: impl FnOnce(&mut Annotated)) -> Self {
        let pos = self.0.pos();
        let mut annotated = match self.0.annotated() {
            Some(annotated) => Annotated::clone(annotated),
            None => Annotated { plain: self.0, comment: None, suffix: None },
        };
        change(&mut annotated);
        Self(Packed::of_annotated(pos, annotated))
    }

    /// A node with a comment or a suffix is found by every search.
    #[inline]
    pub(super) fn marks(&self) -> Marks {
        match (self.0.tree(), self.0.sort()) {
            (Some(tree), _) => tree.header.header.1,
            (_, Sort::Leaf) => self.tag().map_or(Marks::NONE, Marks::of),
            (_, Sort::Def) => Marks::DEFINITIONS,
            (_, Sort::Annotated) => Marks::ALL,
            _ => Marks::NONE,
        }
    }
}

/// What the passes need beyond the public surface.
impl Node {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.plain().sort() == Sort::Empty
    }

    #[inline]
    pub(crate) fn as_sym(&self) -> Option<Name> {
        self.name_of(Sort::Sym)
    }

    #[inline]
    pub(crate) fn as_def(&self) -> Option<Name> {
        self.name_of(Sort::Def)
    }

    #[inline]
    pub(crate) fn as_ident(&self) -> Option<Name> {
        self.name_of(Sort::Ident)
    }

    #[inline]
    pub(crate) fn as_int(&self) -> Option<i64> {
        self.bits_of(Sort::Int).map(u64::cast_signed)
    }

    pub(crate) fn as_str(&self) -> Option<&[u8]> {
        Some(&self.plain().text()?.slice)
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

    /// What identifies a compound node and its clones in a side table, for as long as the tree is
    /// alive: the address of its children, or else its tag.
    pub(crate) fn identity(&self) -> usize {
        let address = || self.children().as_ptr().addr();
        self.bits_of(Sort::Leaf).map_or_else(address, |tag| (tag as usize) << 1 | 1)
    }

    #[inline]
    pub(crate) fn is_clone_of(&self, other: &Node) -> bool {
        self.0.is_clone_of(&other.0)
    }

    /// Whether the node has a clone that shares its children.
    pub(crate) fn is_shared(&self) -> bool {
        self.0.annotated().is_some()
            || self.0.tree().is_some_and(|tree| Tree::strong_count(tree) > 1)
    }

    /// The same compound node with other children. If they are clones of its own, it is shared.
    pub(crate) fn with_children(&self, children: Vec<Node>) -> Self {
        match self.as_tree() {
            Some((tag, old)) if !are_clones(old, &children) => {
                Self::compound(self.0.pos(), tag, children)
            }
            _ => self.clone(),
        }
    }

    /// How many nodes [`Self::prefetch`] asks for at most.
    pub(crate) const PREFETCHED: usize = 16;

    /// For a walk that will look into each of `nodes`, so that it waits for memory once.
    #[inline]
    pub(crate) fn prefetch(nodes: &[Node]) {
        nodes.iter().take(Self::PREFETCHED).for_each(|node| node.0.prefetch());
    }

    /// Rewrites each child. If none changes, the result shares this node's storage.
    pub(crate) fn map_children<'t>(&'t self, mut rewrite: impl FnMut(&'t Node) -> Node) -> Self {
        let Some((tag, old)) = self.as_tree() else { return self.clone() };
        Self::prefetch(old);
        for (index, child) in old.iter().enumerate() {
            let changed = rewrite(child);
            if !changed.is_clone_of(child) {
                let mut children = Vec::with_capacity(old.len());
                children.extend_from_slice(&old[..index]);
                children.push(changed);
                children.extend(old[index + 1..].iter().map(rewrite));
                return Self::compound(self.0.pos(), tag, children);
            }
        }
        self.clone()
    }
}

fn are_clones(a: &[Node], b: &[Node]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_clone_of(b))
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
