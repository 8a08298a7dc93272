//! A node in two words. Passes spend most of their time waiting for nodes to come from memory, so
//! their size decides the speed of a translation. This is the only `unsafe` code that it takes.

use std::mem::ManuallyDrop;

use triomphe::{Arc, ThinArc};

use super::marks::Marks;
use super::pos::PackedPos;
use super::{Name, Node, Tag};

/// The position above the [`Sort`] in one word, and a value or a pointer in the other.
pub struct Packed {
    head: u64,
    body: Body,
}

/// Says which field of a [`Body`] is in use: `bits`, up to the last three.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Sort {
    Empty,
    Ident,
    Sym,
    Def,
    Int,
    UInt,
    Float,
    Huge,
    Char,
    /// A compound node without children.
    Leaf,
    Str,
    Annotated,
    Tree,
}

union Body {
    bits: u64,
    text: ManuallyDrop<ThinArc<(), u8>>,
    annotated: ManuallyDrop<Arc<Annotated>>,
    tree: ManuallyDrop<Tree>,
}

pub type Tree = ThinArc<(Tag, Marks), Node>;

/// Comments and suffixes are rare, so only the nodes that have one pay for the room.
#[derive(Clone)]
pub struct Annotated {
    pub plain: Packed,
    pub comment: Option<Box<[u8]>>,
    pub suffix: Option<Name>,
}

const SORT_BITS: u32 = u64::BITS - PackedPos::BITS;
const SORT_MASK: u64 = (1 << SORT_BITS) - 1;

impl Packed {
    #[inline]
    fn new(pos: PackedPos, sort: Sort, body: Body) -> Self {
        Self { head: pos.0 << SORT_BITS | sort as u64, body }
    }

    #[inline]
    pub fn of_bits(pos: PackedPos, sort: Sort, bits: u64) -> Self {
        assert!(sort < Sort::Str, "this sort of node holds a pointer");
        Self::new(pos, sort, Body { bits })
    }

    pub fn of_text(pos: PackedPos, bytes: &[u8]) -> Self {
        let text = ManuallyDrop::new(ThinArc::from_header_and_slice((), bytes));
        Self::new(pos, Sort::Str, Body { text })
    }

    pub fn of_annotated(pos: PackedPos, annotated: Annotated) -> Self {
        Self::new(pos, Sort::Annotated, Body { annotated: ManuallyDrop::new(Arc::new(annotated)) })
    }

    #[inline]
    pub fn of_tree(pos: PackedPos, tree: Tree) -> Self {
        Self::new(pos, Sort::Tree, Body { tree: ManuallyDrop::new(tree) })
    }

    #[inline]
    pub fn pos(&self) -> PackedPos {
        PackedPos(self.head >> SORT_BITS)
    }

    #[inline]
    pub fn set_pos(&mut self, pos: PackedPos) {
        self.head = pos.0 << SORT_BITS | self.head & SORT_MASK;
    }

    #[inline]
    pub fn sort(&self) -> Sort {
        // SAFETY: only `new` writes these bits, and from a `Sort`.
        unsafe { std::mem::transmute((self.head & SORT_MASK) as u8) }
    }

    #[inline]
    pub fn bits(&self) -> Option<u64> {
        // SAFETY: here and in the next three, the sort says that the field is the one in use.
        if self.sort() < Sort::Str { Some(unsafe { self.body.bits }) } else { None }
    }

    #[inline]
    pub fn text(&self) -> Option<&ThinArc<(), u8>> {
        (self.sort() == Sort::Str).then(|| unsafe { &*self.body.text })
    }

    #[inline]
    pub fn annotated(&self) -> Option<&Arc<Annotated>> {
        (self.sort() == Sort::Annotated).then(|| unsafe { &*self.body.annotated })
    }

    #[inline]
    pub fn tree(&self) -> Option<&Tree> {
        (self.sort() == Sort::Tree).then(|| unsafe { &*self.body.tree })
    }

    /// Whether both are one value, or one pointer, at one position.
    #[inline]
    pub fn is_clone_of(&self, other: &Self) -> bool {
        self.head == other.head
            && match self.sort() {
                Sort::Tree => self.tree().map(Tree::ptr) == other.tree().map(Tree::ptr),
                Sort::Str => self.text().map(ThinArc::ptr) == other.text().map(ThinArc::ptr),
                Sort::Annotated => {
                    self.annotated().map(Arc::as_ptr) == other.annotated().map(Arc::as_ptr)
                }
                _ => self.bits() == other.bits(),
            }
    }

    /// Asks the processor for the first bytes of a compound node, without waiting for them.
    #[inline]
    pub fn prefetch(&self) {
        #[cfg(target_arch = "x86_64")]
        if let Some(tree) = self.tree() {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            let start = tree.ptr().cast::<i8>();
            // SAFETY: a prefetch is only a hint, whatever the address.
            unsafe {
                _mm_prefetch::<_MM_HINT_T0>(start);
                _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(64));
            }
        }
    }

    #[inline(never)]
    fn share_pointer(&self) -> Body {
        // SAFETY: the sort says which field is in use, and the callers rule out `bits`.
        unsafe {
            match self.sort() {
                Sort::Tree => Body { tree: self.body.tree.clone() },
                Sort::Str => Body { text: self.body.text.clone() },
                _ => Body { annotated: self.body.annotated.clone() },
            }
        }
    }

    #[inline(never)]
    fn release_pointer(&mut self) {
        if let Some(tree) = self.tree().filter(|tree| ThinArc::strong_count(tree) == 1) {
            Node::prefetch(&tree.slice);
        }
        // SAFETY: as above, and only `drop` calls this, so the field is not used again.
        unsafe {
            match self.sort() {
                Sort::Tree => ManuallyDrop::drop(&mut self.body.tree),
                Sort::Str => ManuallyDrop::drop(&mut self.body.text),
                _ => ManuallyDrop::drop(&mut self.body.annotated),
            }
        }
    }
}

impl Clone for Packed {
    #[inline]
    fn clone(&self) -> Self {
        let body = self.bits().map_or_else(|| self.share_pointer(), |bits| Body { bits });
        Self { head: self.head, body }
    }
}

impl Drop for Packed {
    #[inline]
    fn drop(&mut self) {
        if self.bits().is_none() {
            self.release_pointer();
        }
    }
}
