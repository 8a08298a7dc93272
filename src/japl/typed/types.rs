//! The types that a program of `japl-typed` declares.

use std::num::NonZeroU32;

use index_vec::define_index_type;
use rustc_hash::FxHashMap;

use crate::japl::library::{BuiltinId, Kind};
use crate::japl::types::{Cell, Container, Objects, Scalars, Type};
use crate::nif::{Ident, Name, Node, Pos, nif};

define_index_type! { pub struct ClassId = u32; }
define_index_type! { pub struct RecordId = u32; }
define_index_type! { pub struct ModuleId = u32; }

/// The types that are written as a word, each before those that it includes.
pub const SCALAR_TYPES: [(&str, Scalars); 14] = [
    ("any", Scalars::ANY),
    ("number", Scalars::NUMBER),
    ("integer", Scalars::INTEGER),
    ("natural", Scalars::NATURAL),
    ("negative", Scalars::NEGATIVE),
    ("float", Scalars::FLOAT),
    ("boolean", Scalars::BOOLEAN),
    ("string", Scalars::STRING),
    ("bytes", Scalars::BYTES),
    ("bytearray", Scalars::BYTE_ARRAY),
    ("handle", Scalars::HANDLE),
    ("range", Scalars::RANGE),
    ("nil", Scalars::NIL),
    ("never", Scalars::empty()),
];

/// The `kind` of a `container`. A boxed list holds tagged values, whatever their type.
pub fn container_word(container: Container, is_boxed: bool) -> &'static str {
    match container {
        Container::List if is_boxed => "boxedlist",
        Container::List => "list",
        Container::Set => "set",
        Container::Dict => "dict",
        Container::Tuple => "tuple",
        Container::Generator => "generator",
        Container::Awaitable => "awaitable",
    }
}

/// The values that a type lists one by one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Object {
    Record(RecordId),
    Class(ClassId),
    Module(ModuleId),
    Builtin(BuiltinId),
    /// A closure, and the instance that it is bound to.
    Bound(RecordId, RecordId),
}

struct Part {
    ty: Type,
    written: Node,
    container: Name,
    is_boxed: bool,
}

pub struct Types {
    named: FxHashMap<Name, Type>,
    parts: Vec<Part>,
    /// Each is sorted.
    object_sets: Vec<Box<[Object]>>,
}

impl Default for Types {
    fn default() -> Self {
        let words = SCALAR_TYPES.iter().map(|&(word, it)| (Name::new(word), Type::of(it)));
        Self { named: words.collect(), parts: Vec::new(), object_sets: vec![Box::default()] }
    }
}

impl Types {
    /// The type that a word or a symbol stands for.
    pub fn find(&self, node: &Node) -> Option<Type> {
        self.named.get(&node.as_sym().or_else(|| node.as_ident())?).copied()
    }

    /// The same in a tree that has been checked.
    pub fn of(&self, node: &Node) -> Type {
        self.find(node).expect("the checker has seen every type declared")
    }

    pub fn objects(&self, ty: Type) -> &[Object] {
        &self.object_sets[ty.objects.0 as usize]
    }

    /// The object that every value of a type is.
    pub fn sole_object(&self, ty: Type) -> Option<Object> {
        match self.objects(ty) {
            &[object] if ty.without_objects().is_never() => Some(object),
            _ => None,
        }
    }

    /// The type of one part of a container.
    pub fn part(&self, cell: Cell) -> Type {
        self.parts[cell.index()].ty
    }

    pub fn written_part(&self, cell: Cell) -> Node {
        self.parts[cell.index()].written.clone()
    }

    pub fn is_boxed(&self, cell: Cell) -> bool {
        self.parts[cell.index()].is_boxed
    }

    pub fn container_name(&self, cell: Cell) -> Name {
        self.parts[cell.index()].container
    }

    /// Whether every value of `inner` is one of `outer`.
    pub fn includes(&self, outer: Type, inner: Type) -> bool {
        let listed = self.objects(outer);
        outer.is_dynamic()
            || outer.includes_all_but_objects(inner)
                && self.objects(inner).iter().all(|object| listed.binary_search(object).is_ok())
    }

    /// What is left of `subject` by the arms of a `match` that have these types. It keeps all its
    /// objects if it keeps any.
    pub fn unmatched(&self, subject: Type, arms: &[Type]) -> Type {
        let mut rest = subject;
        let mut matched = Vec::new();
        for &arm in arms {
            rest = arm.kinds().fold(rest, Type::less);
            matched.extend_from_slice(self.objects(arm));
        }
        matched.sort_unstable();
        let is_matched = |object| matched.binary_search(object).is_ok();
        if self.objects(subject).iter().all(is_matched) { rest.without_objects() } else { rest }
    }

    /// Whether a test of a value's shape can tell the values of a type from all others.
    pub fn has_shapes(&self, ty: Type) -> bool {
        let is_bound = |object: &Object| matches!(object, Object::Bound(..));
        !ty.is_never()
            && Kind::ALL.into_iter().fold(ty.without_objects(), Type::less).is_never()
            && !self.objects(ty).iter().any(is_bound)
    }

    pub(super) fn name(&mut self, name: Name, ty: Type) {
        self.named.insert(name, ty);
    }

    pub(super) fn add_objects(&mut self, mut objects: Vec<Object>) -> Objects {
        if objects.is_empty() {
            return Objects::NONE;
        }
        objects.sort_unstable();
        objects.dedup();
        self.object_sets.push(objects.into());
        Objects(self.object_sets.len() as u32 - 1)
    }

    /// Declares a container whose parts are still to be set.
    pub(super) fn add_container(
        &mut self,
        name: Name,
        container: Container,
        is_boxed: bool,
    ) -> Cell {
        let first = Cell(NonZeroU32::MIN.saturating_add(self.parts.len() as u32));
        let never = nif!(Pos::NONE => {Ident(Name::new("never"))});
        for _ in 0..container.width() {
            self.parts.push(Part {
                ty: Type::NEVER,
                written: never.clone(),
                container: name,
                is_boxed,
            });
        }
        self.name(name, Type::holding(container, first));
        first
    }

    pub(super) fn set_part(&mut self, cell: Cell, ty: Type, written: &Node) {
        let part = &mut self.parts[cell.index()];
        (part.ty, part.written) = (ty, written.clone());
    }
}
