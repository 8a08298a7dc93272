//! One datum, while it is read.
//!
//! The parts have the shape of `zisp-data`, but a chain is a linked list. Sugar puts items before
//! a chain that has already been read, and here that costs no copy.

use super::error::{Parsed, ReadError, fail};
use crate::limits::{ZISP_NESTING, ZISP_PARTS};

/// An index into [`Parts`].
pub type Id = u32;

#[derive(Default)]
pub struct Parts {
    parts: Vec<Part>,
    /// The bytes of the strings that have escapes.
    pub decoded: Vec<u8>,
}

pub struct Part {
    /// Its offset in the input.
    pub at: u32,
    /// The next item of its chain, or [`NONE`].
    next: Id,
    pub value: Value,
}

const NONE: Id = Id::MAX;

/// From this many parts on there is room for all, since doubling would hold gigabytes twice.
const MANY: usize = 1 << 22;

#[derive(Clone, Copy)]
pub enum Value {
    /// A string that stands in the input as it is.
    Verbatim(Span),
    /// A string in `decoded`.
    Decoded(Span),
    /// A name, padded with zeros.
    Rune([u8; super::RUNE_LENGTH]),
    Integer(u64),
    Chain(Chain),
}

#[derive(Clone, Copy)]
pub struct Span(u32, u32);

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self(start as u32, end as u32)
    }

    pub fn of(self, bytes: &[u8]) -> &[u8] {
        &bytes[self.0 as usize..self.1 as usize]
    }
}

#[derive(Clone, Copy)]
pub struct Chain {
    first: Id,
    /// How many chains enclose the innermost of its items.
    depth: u32,
    /// Whether the last item is what the pairs end in.
    pub is_dotted: bool,
}

impl Chain {
    const NIL: Self = Self { first: NONE, depth: 1, is_dotted: false };
}

/// Items that wait for their tail.
#[derive(Clone, Copy)]
pub struct Items {
    pub at: usize,
    chain: Chain,
    last: Id,
}

impl Items {
    pub fn new(at: usize) -> Self {
        Self { at, chain: Chain::NIL, last: NONE }
    }

    pub fn is_empty(&self) -> bool {
        self.last == NONE
    }
}

impl Parts {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.decoded.clear();
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.parts.len()
    }

    #[inline]
    pub fn add(&mut self, at: usize, value: Value) -> Id {
        if self.parts.len() == MANY {
            self.parts.reserve_exact(ZISP_PARTS);
        }
        self.parts.push(Part { at: at as u32, next: NONE, value });
        self.parts.len() as Id - 1
    }

    #[inline]
    pub fn rune(&mut self, at: usize, name: &[u8]) -> Id {
        let mut padded = [0; super::RUNE_LENGTH];
        padded[..name.len()].copy_from_slice(name);
        self.add(at, Value::Rune(padded))
    }

    /// Items that start with a rune.
    #[inline]
    pub fn after_rune(&mut self, at: usize, name: &[u8]) -> Items {
        let (mut items, rune) = (Items::new(at), self.rune(at, name));
        self.push(&mut items, rune);
        items
    }

    #[inline]
    pub fn push(&mut self, items: &mut Items, item: Id) {
        if let Value::Chain(inner) = self.get(item).value {
            items.chain.depth = items.chain.depth.max(inner.depth + 1);
        }
        self.link(items, item);
    }

    /// `(items & tail)`, or `(items)` without a tail.
    #[inline]
    pub fn finish(&mut self, mut items: Items, tail: Option<Id>) -> Parsed<Id> {
        match tail.map(|tail| (tail, self.get(tail).value)) {
            Some((_, Value::Chain(rest))) => {
                self.link(&mut items, rest.first);
                items.chain.depth = items.chain.depth.max(rest.depth);
                items.chain.is_dotted = rest.is_dotted;
            }
            Some((atom, _)) => {
                self.link(&mut items, atom);
                items.chain.is_dotted = true;
            }
            None => {}
        }
        if items.chain.depth as usize > ZISP_NESTING {
            return fail(items.at, ReadError::TooDeep);
        }
        Ok(self.add(items.at, Value::Chain(items.chain)))
    }

    #[inline]
    fn link(&mut self, items: &mut Items, item: Id) {
        match items.last {
            NONE => items.chain.first = item,
            last => self.parts[last as usize].next = item,
        }
        items.last = item;
    }

    #[inline]
    pub fn get(&self, id: Id) -> &Part {
        &self.parts[id as usize]
    }

    pub fn items(&self, chain: Chain) -> impl Iterator<Item = &Part> {
        let part = |id: Id| self.parts.get(id as usize);
        std::iter::successors(part(chain.first), move |item| part(item.next))
    }
}
