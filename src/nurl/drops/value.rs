//! What is known of a value while its expression is rewritten, and of a function between calls.

use std::ops::{BitOr, BitOrAssign};

use crate::nif::{Name, Node};
use crate::nurl::build::boolean;
use crate::nurl::typed::type_of;

/// The depth of a temporary, which ends before any scope does.
pub const TEMPORARY: u32 = u32::MAX;

/// A set of parameters. The last bit stands for all from there on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Params(u64);

impl Params {
    pub fn only(index: usize) -> Self {
        Self(1 << index.min(63))
    }

    pub fn has(self, index: usize) -> bool {
        self.0 & Self::only(index).0 != 0
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// Where a value comes from. One that neither owns nor is lent, such as None, may count as either.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Source {
    pub may_own: bool,
    pub may_be_lent: bool,
    /// The innermost scope with an owner that the value may depend on, or 0 if there is none.
    pub depth: u32,
    /// The parameters that it may depend on.
    pub params: Params,
}

impl Source {
    pub const NONE: Self = Self { may_own: false, may_be_lent: false, depth: 0, params: Params(0) };

    pub fn owned(self) -> Self {
        Self { may_own: true, may_be_lent: false, ..self }
    }

    pub fn lent(self) -> Self {
        Self { may_own: false, may_be_lent: true, ..self }
    }

    /// Only what the value depends on.
    pub fn dependencies(self) -> Self {
        Self { may_own: false, may_be_lent: false, ..self }
    }

    pub fn is_mixed(self) -> bool {
        self.may_own && self.may_be_lent
    }
}

impl BitOr for Source {
    type Output = Self;

    fn bitor(mut self, other: Self) -> Self {
        self |= other;
        self
    }
}

impl BitOrAssign for Source {
    fn bitor_assign(&mut self, other: Self) {
        self.may_own |= other.may_own;
        self.may_be_lent |= other.may_be_lent;
        self.depth = self.depth.max(other.depth);
        self.params.add(other.params);
    }
}

pub struct Value {
    pub node: Node,
    pub source: Source,
    /// If the source is mixed, the variable that says after the evaluation whether it is owned.
    pub flag: Option<Node>,
}

impl Value {
    pub fn new(node: Node, source: Source) -> Self {
        Self { node, source, flag: None }
    }

    pub fn ty(&self) -> Name {
        type_of(&self.node)
    }

    pub fn is_owned(&self) -> Node {
        self.flag.clone().unwrap_or_else(|| boolean(self.node.pos(), self.source.may_own))
    }

    pub fn map(self, change: impl FnOnce(Node) -> Node) -> Self {
        Self { node: change(self.node), ..self }
    }
}

impl From<Node> for Value {
    fn from(node: Node) -> Self {
        Self::new(node, Source::NONE)
    }
}

/// What the place of an expression does with its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// Borrows it.
    Read,
    /// Binds it, so that an owner moves and a borrow stays one.
    Bind,
    Return,
    /// Makes it a member of a literal that is returned, which lends if all its members do.
    ReturnPart,
    /// Stores it, so that a borrow is copied.
    Keep,
    /// Passes it to a function that may return it. A variable that is used again is copied.
    Offer,
    /// Passes it to a written `sink`.
    Consume,
    /// Leaves it to raw code, so that a borrow is not copied.
    Forget,
}

#[derive(Clone, Copy)]
pub struct Want {
    pub how: Use,
    /// The value leaves each scope that is deeper than this.
    pub floor: u32,
}

impl From<Use> for Want {
    fn from(how: Use) -> Self {
        Self { how, floor: TEMPORARY }
    }
}

/// All that a caller needs to know of a function.
#[derive(Clone, Default, PartialEq)]
pub struct Summary {
    /// What it does with each argument. All but `Read` take it over.
    pub params: Vec<Use>,
    /// If this is mixed, the function says through a further parameter whether it is owned.
    pub result: Source,
    /// The parameters of which it may store a view.
    pub stored: Params,
    /// The references through which it may drop a value, among its parameters or its captures.
    pub replaced: Params,
    pub may_unwind: bool,
    /// It is of the library and may panic, so a last parameter has the place of the call.
    pub takes_place: bool,
    /// It is of the library, and would have to copy a value of this type, which cannot be.
    pub cannot_copy: Option<Name>,
}
