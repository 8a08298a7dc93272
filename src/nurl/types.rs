//! The types of a program in `nurl-typed` and `nurl-owned`, by their symbols.

use std::ops::RangeInclusive;
use std::rc::Rc;
use std::sync::LazyLock;

use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::origin::Origin;
use super::typed::{Decl, Definition, Symbols};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};

pub static INT: LazyLock<Name> = LazyLock::new(|| Name::new("i.0"));
pub static UINT: LazyLock<Name> = LazyLock::new(|| Name::new("u.0"));
pub static BYTE: LazyLock<Name> = LazyLock::new(|| Name::new("byte.0"));
pub static FLOAT: LazyLock<Name> = LazyLock::new(|| Name::new("f.0"));
pub static INT32: LazyLock<Name> = LazyLock::new(|| Name::new("i32.0"));
pub static BOOL: LazyLock<Name> = LazyLock::new(|| Name::new("b.0"));
pub static STR: LazyLock<Name> = LazyLock::new(|| Name::new("s.0"));
pub static VOID: LazyLock<Name> = LazyLock::new(|| Name::new("v.0"));
/// A counted reference to an allocation, or null. Only `nurl-owned` has it.
pub static OWNER: LazyLock<Name> = LazyLock::new(|| Name::new("owner.0"));

/// The symbol and the shape of each type of number.
const NUMBERS: [(&str, Shape); 10] = [
    ("i.0", Shape::INT),
    ("u.0", Shape::UINT),
    ("byte.0", Shape::BYTE),
    ("f.0", Shape::FLOAT),
    ("i8.0", Shape::Integer { bits: 8, signed: true }),
    ("i16.0", Shape::Integer { bits: 16, signed: true }),
    ("i32.0", Shape::Integer { bits: 32, signed: true }),
    ("u16.0", Shape::Integer { bits: 16, signed: false }),
    ("u32.0", Shape::Integer { bits: 32, signed: false }),
    ("f32.0", Shape::Float { bits: 32 }),
];

/// The tag of `T` in an Option or Result. That of `F` is 0.
pub const PRESENT: usize = 1;

/// The longest stem that is made from the names of other types.
const LONGEST_STEM: usize = 48;

#[derive(Clone, PartialEq)]
pub enum Shape {
    Integer {
        bits: u8,
        signed: bool,
    },
    Float {
        bits: u8,
    },
    Bool,
    Str,
    Void,
    Owner,
    Pointer(Name),
    /// An `inout` parameter, or a variable that is captured by reference.
    Reference(Name),
    /// The only pointer to the value in a trait object.
    Boxed(Name),
    Slice(Name),
    Function {
        result: Name,
        params: Rc<[Name]>,
    },
    Struct {
        drop: Option<Name>,
        fields: Rc<[Field]>,
    },
    Enum {
        drop: Option<Name>,
        variants: Rc<[Variant]>,
    },
    /// Not a type of the program: the checker's stand-in after an error.
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Field {
    pub name: Name,
    pub ty: Name,
}

#[derive(Clone, PartialEq)]
pub struct Variant {
    pub name: Name,
    pub payloads: Vec<Name>,
}

impl Shape {
    pub const INT: Self = Self::Integer { bits: 64, signed: true };
    pub const UINT: Self = Self::Integer { bits: 64, signed: false };
    pub const BYTE: Self = Self::Integer { bits: 8, signed: false };
    pub const FLOAT: Self = Self::Float { bits: 64 };

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Integer { .. })
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float { .. })
    }

    pub fn is_number(&self) -> bool {
        self.is_integer() || self.is_float()
    }

    /// The values of an integer type.
    pub fn range(&self) -> Option<RangeInclusive<i128>> {
        match *self {
            Self::Integer { bits, signed: true } => Some(-1 << (bits - 1)..=(1 << (bits - 1)) - 1),
            Self::Integer { bits, signed: false } => Some(0..=(1 << bits) - 1),
            _ => None,
        }
    }

    pub fn is_pointer(&self) -> bool {
        matches!(self, Self::Str | Self::Pointer(_))
    }

    pub fn is_scalar(&self) -> bool {
        self.is_number() || self.is_pointer() || *self == Self::Bool
    }

    /// The types that a value holds in itself: its fields, or the payloads of all its variants.
    pub fn members(&self) -> Vec<Name> {
        match self {
            Self::Struct { fields, .. } => fields.iter().map(|field| field.ty).collect(),
            Self::Enum { variants, .. } => {
                variants.iter().flat_map(|one| &one.payloads).copied().collect()
            }
            _ => Vec::new(),
        }
    }

    /// The `drop` method that the program gave the type.
    pub fn drop_method(&self) -> Option<Name> {
        if let Self::Struct { drop, .. } | Self::Enum { drop, .. } = self { *drop } else { None }
    }
}

pub struct Types {
    shapes: IndexMap<Name, (Shape, Pos), FxBuildHasher>,
    pointers: FxHashMap<Name, Name>,
    origins: FxHashMap<Name, Origin>,
}

impl Default for Types {
    fn default() -> Self {
        let base = [
            (*BOOL, Shape::Bool),
            (*STR, Shape::Str),
            (*VOID, Shape::Void),
            (*OWNER, Shape::Owner),
        ];
        let numbers = NUMBERS.into_iter().map(|(name, shape)| (Name::new(name), shape));
        let shapes = numbers.chain(base).map(|(name, shape)| (name, (shape, Pos::NONE))).collect();
        Self { shapes, pointers: FxHashMap::default(), origins: FxHashMap::default() }
    }
}

impl Types {
    /// The types that a program declares.
    pub fn of(program: &Node) -> Self {
        let mut types = Self::default();
        for decl in program.children() {
            if let Decl::Type { name, origin, definition } = Decl::of(decl) {
                types.origins.extend(origin.map(|origin| (name, Origin::of(Some(origin)))));
                types.define(name, read(definition), decl.pos());
            }
        }
        types
    }

    /// Adds a type, or gives it another shape.
    pub fn define(&mut self, name: Name, shape: Shape, at: Pos) {
        if let Shape::Pointer(target) = shape {
            self.pointers.entry(target).or_insert(name);
        }
        self.shapes.insert(name, (shape, at));
    }

    pub fn shape(&self, ty: Name) -> &Shape {
        self.shapes.get(&ty).map_or(&Shape::Unknown, |(shape, _)| shape)
    }

    /// Only a struct, an enum, a closure type and a trait object have one.
    pub fn origin(&self, ty: Name) -> Option<Origin> {
        self.origins.get(&ty).copied()
    }

    pub fn set_origin(&mut self, ty: Name, origin: Origin) {
        self.origins.insert(ty, origin);
    }

    pub fn pos(&self, ty: Name) -> Pos {
        self.shapes.get(&ty).map_or(Pos::NONE, |(_, at)| *at)
    }

    /// The type that was added after `index` others.
    pub fn nth(&self, index: usize) -> Option<Name> {
        self.shapes.get_index(index).map(|(name, _)| *name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, &Shape)> {
        self.shapes.iter().map(|(name, (shape, _))| (*name, shape))
    }

    pub fn pointer_to(&mut self, target: Name, symbols: &mut Symbols) -> Name {
        self.pointers.get(&target).copied().unwrap_or_else(|| {
            let name = symbols.fresh(compound_stem("ptr", &[target]));
            self.define(name, Shape::Pointer(target), Pos::NONE);
            name
        })
    }

    /// The types in groups, each after those that it holds by value. A group of several, or a
    /// type that is its own member, has no finite size.
    pub fn members_first(&self) -> Vec<Vec<Name>> {
        let mut graph = DiGraph::<Name, ()>::new();
        for &name in self.shapes.keys() {
            graph.add_node(name);
        }
        for (index, (shape, _)) in self.shapes.values().enumerate() {
            for member in shape.members().iter().filter_map(|ty| self.shapes.get_index_of(ty)) {
                graph.add_edge(NodeIndex::new(index), NodeIndex::new(member), ());
            }
        }
        let names = |group: Vec<NodeIndex>| group.into_iter().map(|node| graph[node]).collect();
        kosaraju_scc(&graph).into_iter().map(names).collect()
    }

    /// The `type` declarations of all but the base types.
    pub fn declarations(&self) -> impl Iterator<Item = Node> {
        self.shapes.iter().filter_map(|(&name, (shape, at))| {
            let origin = self.origin(name).map(|origin| origin.node(*at));
            Some(nif!(*at => (type {Def(name)} {origin} {write(shape, *at)?})))
        })
    }
}

/// A readable stem for something that is made of types: `Pair_s_i`.
pub fn compound_stem(head: &str, args: &[Name]) -> String {
    let parts = args.iter().flat_map(|arg| "_".chars().chain(arg.stem().chars()));
    head.chars().chain(parts.take(LONGEST_STEM)).collect()
}

fn read(definition: &Node) -> Shape {
    let symbols = |nodes: &[Node]| nodes.iter().filter_map(Node::as_sym).collect::<Vec<_>>();
    let field = |node| match Definition::of(node) {
        Definition::Field { name, ty } => Some(Field { name, ty }),
        _ => None,
    };
    let variant = |node| match Definition::of(node) {
        Definition::Variant { name, payloads } => {
            Some(Variant { name, payloads: symbols(payloads) })
        }
        _ => None,
    };
    match Definition::of(definition) {
        Definition::Pointer { target } => Shape::Pointer(target),
        Definition::Reference { target } => Shape::Reference(target),
        Definition::Boxed { content } => Shape::Boxed(content),
        Definition::Slice { element } => Shape::Slice(element),
        Definition::Function { result, params } => {
            Shape::Function { result, params: symbols(params).into() }
        }
        Definition::Struct { drop, fields } => Shape::Struct {
            drop: drop.and_then(Node::as_sym),
            fields: fields.iter().filter_map(field).collect(),
        },
        Definition::Enum { drop, variants } => Shape::Enum {
            drop: drop.and_then(Node::as_sym),
            variants: variants.iter().filter_map(variant).collect(),
        },
        _ => Shape::Unknown,
    }
}

fn write(shape: &Shape, at: Pos) -> Option<Node> {
    Some(match shape {
        Shape::Pointer(target) => nif!(at => (ptr {*target})),
        Shape::Reference(target) => nif!(at => (ref {*target})),
        Shape::Boxed(content) => nif!(at => (boxof {*content})),
        Shape::Slice(element) => nif!(at => (slice {*element})),
        Shape::Function { result, params } => {
            nif!(at => (functype {*result} {..params.iter().copied()}))
        }
        Shape::Struct { drop, fields } => {
            let fields =
                fields.iter().map(|field| nif!(at => (fld {Ident(field.name)} {field.ty})));
            nif!(at => (object {*drop} {..fields}))
        }
        Shape::Enum { drop, variants } => {
            let variant =
                |one: &Variant| nif!(at => (variant {Ident(one.name)} {..one.payloads.clone()}));
            nif!(at => (variants {*drop} {..variants.iter().map(variant)}))
        }
        _ => return None,
    })
}
