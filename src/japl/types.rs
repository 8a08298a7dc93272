//! A type: the set of values that an expression or a place can hold.
//!
//! A type refers to its objects and to the parts of its containers by number. Inference and a tree
//! of `japl-typed` each have their own tables for those.

use std::num::NonZeroU32;

use bitflags::bitflags;

use super::library::{Kind, Plain};

bitflags! {
    /// The values that hold no others.
    #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
    pub struct Scalars: u16 {
        const NIL = 1;
        const BOOLEAN = 1 << 1;
        /// Integers are split by sign. Overflow raises, so a sum of naturals is one too.
        const NATURAL = 1 << 2;
        const NEGATIVE = 1 << 3;
        const FLOAT = 1 << 4;
        const STRING = 1 << 5;
        const BYTES = 1 << 6;
        const RANGE = 1 << 7;
        /// Any scalar, and anything that has escaped from what inference tracks.
        const ANY = 1 << 8;
        const BYTE_ARRAY = 1 << 9;
        /// A native object, which only the library sees.
        const HANDLE = 1 << 10;

        const INTEGER = Self::NATURAL.bits() | Self::NEGATIVE.bits();
        const NUMBER = Self::INTEGER.bits() | Self::FLOAT.bits();
        const BINARY = Self::BYTES.bits() | Self::BYTE_ARRAY.bits();
        /// Those that are no object and not nil.
        const UNBOXED = Self::NUMBER.bits() | Self::BOOLEAN.bits();
    }
}

/// A place that holds a type: a variable, a field, or the items of some containers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Cell(pub(super) NonZeroU32);

impl Cell {
    /// Its place in a table.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    /// A further cell of the container that starts at this one.
    pub fn offset(self, by: usize) -> Self {
        Self(self.0.saturating_add(by as u32))
    }
}

/// The values that hold others. Each is described by a row of cells, and two that meet in one type
/// are unified, so that one type never needs two layouts for a list.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Container {
    List,
    Set,
    /// Keys, then values.
    Dict,
    /// The first items one by one, then all the rest.
    Tuple,
    /// What it yields, then what it is sent.
    Generator,
    /// A coroutine or a task, by its result.
    Awaitable,
}

impl Container {
    pub const ALL: [Self; 6] =
        [Self::List, Self::Set, Self::Dict, Self::Tuple, Self::Generator, Self::Awaitable];

    pub fn width(self) -> usize {
        match self {
            Self::List | Self::Set | Self::Awaitable => 1,
            Self::Dict | Self::Generator => 2,
            Self::Tuple => 8,
        }
    }

    /// The cell for the item at `index` of a literal, where a dict's keys and values take turns.
    pub fn cell_of(self, first: Cell, index: usize) -> Cell {
        first.offset(if self == Self::Dict { index % 2 } else { index.min(self.width() - 1) })
    }

    pub fn cells(self, first: Cell) -> impl Iterator<Item = Cell> {
        (0..self.width()).map(move |index| first.offset(index))
    }
}

/// An interned set of objects.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Objects(pub(super) u32);

impl Objects {
    pub const NONE: Self = Self(0);
}

/// With [`Scalars::ANY`], a type lists no other scalar and no container, but may list objects.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Type {
    pub scalars: Scalars,
    pub objects: Objects,
    pub(super) containers: [Option<Cell>; Container::ALL.len()],
}

impl Type {
    /// No value: the expression always raises, or is never reached.
    pub const NEVER: Self = Self::of(Scalars::empty());
    pub const NIL: Self = Self::of(Scalars::NIL);
    pub const BOOLEAN: Self = Self::of(Scalars::BOOLEAN);
    pub const NATURAL: Self = Self::of(Scalars::NATURAL);
    pub const INTEGER: Self = Self::of(Scalars::INTEGER);
    pub const FLOAT: Self = Self::of(Scalars::FLOAT);
    pub const STRING: Self = Self::of(Scalars::STRING);
    pub const ANY: Self = Self::of(Scalars::ANY);

    pub const fn of(scalars: Scalars) -> Self {
        Self { scalars, objects: Objects::NONE, containers: [None; Container::ALL.len()] }
    }

    pub fn holding(container: Container, first: Cell) -> Self {
        Self::NEVER.with(container, Some(first))
    }

    pub fn with(mut self, container: Container, first: Option<Cell>) -> Self {
        self.containers[container as usize] = first;
        self
    }

    pub fn container(self, container: Container) -> Option<Cell> {
        self.containers[container as usize]
    }

    pub fn containers(self) -> impl Iterator<Item = (Container, Cell)> {
        Container::ALL.into_iter().filter_map(move |kind| Some((kind, self.container(kind)?)))
    }

    /// The first cell of the container that every value is.
    pub fn sole_container(self, container: Container) -> Option<Cell> {
        self.container(container).filter(|_| self.with(container, None).is_never())
    }

    /// The kinds that it lists.
    pub fn kinds(self) -> impl Iterator<Item = Kind> {
        Kind::ALL.into_iter().filter(move |&kind| !self.part(kind).is_never())
    }

    /// Whether it lists every scalar and container that `inner` does.
    pub fn includes_all_but_objects(self, inner: Self) -> bool {
        self.scalars.contains(inner.scalars)
            && inner.containers().all(|(container, first)| self.container(container) == Some(first))
    }

    /// Whether a value may be an instance, a class, a function or a module.
    pub fn may_be_object(self) -> bool {
        self.is_dynamic() || self.objects != Objects::NONE
    }

    /// Whether a value may be anything but nil, a boolean or a number.
    pub fn may_be_on_heap(self) -> bool {
        !self.without(Scalars::NIL | Scalars::UNBOXED).is_never()
    }

    pub fn with_either_sign(mut self) -> Self {
        self.scalars.set(Scalars::INTEGER, self.scalars.intersects(Scalars::INTEGER));
        self
    }

    pub fn is_never(self) -> bool {
        self == Self::NEVER
    }

    pub fn is_dynamic(self) -> bool {
        self.scalars.contains(Scalars::ANY)
    }

    /// Which of these scalars a value may be.
    pub fn among(self, scalars: Scalars) -> Scalars {
        if self.is_dynamic() { scalars } else { self.scalars & scalars }
    }

    pub fn may_be(self, scalars: Scalars) -> bool {
        !self.among(scalars).is_empty()
    }

    /// Whether there is a value, and it is one of these scalars.
    pub fn is(self, scalars: Scalars) -> bool {
        !self.is_never() && self.without(scalars).is_never()
    }

    pub fn without(self, scalars: Scalars) -> Self {
        Self { scalars: self.scalars - scalars, ..self }
    }

    pub fn without_objects(self) -> Self {
        Self { objects: Objects::NONE, ..self }
    }

    /// The values of one kind, which must not be hidden in `ANY`.
    pub fn part(self, kind: Kind) -> Self {
        match layout_of(kind) {
            Ok(scalars) => Self::of(self.scalars & scalars),
            Err(container) => Self::NEVER.with(container, self.container(container)),
        }
    }

    /// The values of every other kind.
    pub fn less(self, kind: Kind) -> Self {
        match layout_of(kind) {
            Ok(scalars) => self.without(scalars),
            Err(container) => self.with(container, None),
        }
    }

    /// Whether there is a value, and it is of this kind.
    pub fn is_kind(self, kind: Kind) -> bool {
        !self.is_never() && self.less(kind).is_never()
    }

    /// The values that can count as false.
    pub fn falsey(self) -> Self {
        let sized = self
            .without_objects()
            .with(Container::Generator, None)
            .with(Container::Awaitable, None);
        sized.without(Scalars::NUMBER | Scalars::HANDLE)
    }
}

/// The scalars that make up a kind, or else its container.
pub fn layout_of(kind: Kind) -> Result<Scalars, Container> {
    match kind {
        Kind::Boolean => Ok(Scalars::BOOLEAN),
        Kind::Integer => Ok(Scalars::INTEGER),
        Kind::Float => Ok(Scalars::FLOAT),
        Kind::String => Ok(Scalars::STRING),
        Kind::Bytes => Ok(Scalars::BYTES),
        Kind::ByteArray => Ok(Scalars::BYTE_ARRAY),
        Kind::List => Err(Container::List),
        Kind::Tuple => Err(Container::Tuple),
        Kind::Dict => Err(Container::Dict),
        Kind::Set => Err(Container::Set),
        Kind::Generator => Err(Container::Generator),
    }
}

/// A value that is known while compiling.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Literal<'t> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(&'t [u8]),
    Bytes(&'t [u8]),
}

impl From<Literal<'_>> for Type {
    fn from(literal: Literal<'_>) -> Self {
        Self::of(match literal {
            Literal::Nil => Scalars::NIL,
            Literal::Boolean(_) => Scalars::BOOLEAN,
            Literal::Integer(0..) => Scalars::NATURAL,
            Literal::Integer(_) => Scalars::NEGATIVE,
            Literal::Float(_) => Scalars::FLOAT,
            Literal::String(_) => Scalars::STRING,
            Literal::Bytes(_) => Scalars::BYTES,
        })
    }
}

impl From<Plain> for Type {
    fn from(plain: Plain) -> Self {
        Self::of(match plain {
            Plain::Nil => Scalars::NIL,
            Plain::Boolean => Scalars::BOOLEAN,
            Plain::Integer => Scalars::INTEGER,
            Plain::Natural => Scalars::NATURAL,
            Plain::Float => Scalars::FLOAT,
            Plain::String => Scalars::STRING,
            Plain::Bytes => Scalars::BYTES,
            Plain::ByteArray => Scalars::BYTE_ARRAY,
            Plain::Range => Scalars::RANGE,
        })
    }
}
