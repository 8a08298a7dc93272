//! How values are represented in C.

use std::sync::LazyLock;

use crate::japl::infer::{Object, Scalars, Type};
use crate::japl::prototypes::CType;
use crate::nif::{Name, Node, Pos, nif};

/// In the order of the room that they take in an object, largest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Rep {
    /// A tag and a payload.
    Value,
    Integer,
    Float,
    /// An object, or null for nil.
    Ref,
    Boolean,
}

impl Rep {
    const ALL: [Self; 5] = [Self::Value, Self::Integer, Self::Float, Self::Ref, Self::Boolean];

    pub fn of(ty: Type) -> Self {
        if ty.is(Scalars::INTEGER) {
            Self::Integer
        } else if ty.is(Scalars::FLOAT) {
            Self::Float
        } else if ty.is(Scalars::BOOLEAN) {
            Self::Boolean
        } else if ty.may_be(Scalars::NUMBER | Scalars::BOOLEAN) {
            Self::Value
        } else {
            Self::Ref
        }
    }

    /// What a proc returns for a result of this type. Nil needs no returning.
    pub fn of_result(ty: Type) -> Option<Self> {
        (!ty.without(Scalars::NIL).is_never()).then(|| Self::of(ty))
    }

    pub fn of_c(ty: CType) -> Option<Self> {
        Self::ALL.into_iter().find(|rep| rep.c_type() == ty)
    }

    pub fn node(self, at: Pos) -> Node {
        static NODES: LazyLock<[Node; 5]> =
            LazyLock::new(|| Rep::ALL.map(|rep| rep.c_type().node(Pos::NONE)));
        NODES[self as usize].clone().with_pos(at)
    }

    /// The functions of the runtime that box and unbox it.
    pub fn conversions(self) -> (&'static str, &'static str) {
        static NAMES: LazyLock<[[String; 2]; 5]> = LazyLock::new(|| {
            Rep::ALL.map(|rep| ["box", "unbox"].map(|verb| format!("jp_{verb}_{}", rep.word())))
        });
        let [boxing, unboxing] = &NAMES[self as usize];
        (boxing, unboxing)
    }

    /// What the runtime calls it in `jp_box_`, `jp_list_` and `JP_AS_`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Integer => "integer",
            Self::Float => "float",
            Self::Ref => "ref",
            Self::Boolean => "boolean",
        }
    }

    pub fn storage(self) -> Name {
        Name::joined(&["JP_AS_", &self.word().to_ascii_uppercase(), ".c"])
    }

    /// All that can be said of a value by its representation.
    pub fn widest(self) -> Type {
        match self {
            Self::Integer => Type::INTEGER,
            Self::Float => Type::FLOAT,
            Self::Boolean => Type::BOOLEAN,
            Self::Value | Self::Ref => Type::ANY,
        }
    }

    fn c_type(self) -> CType {
        let name = match self {
            Self::Value => "jp_value",
            Self::Integer => "int64_t",
            Self::Float => "double",
            Self::Ref => "jp_ref",
            Self::Boolean => "bool",
        };
        CType { name, is_pointer: false }
    }
}

/// Whether a place of this type can hold an object of the heap.
pub fn is_traced(ty: Type) -> bool {
    !ty.without(Scalars::NIL | Scalars::BOOLEAN | Scalars::NUMBER).is_never()
}

/// An expression without effects, whose value no later statement changes.
#[derive(Clone)]
pub struct Operand {
    pub node: Node,
    pub ty: Type,
    pub rep: Rep,
}

impl Operand {
    pub fn new(node: Node, ty: Type) -> Self {
        Self { node, ty, rep: Rep::of(ty) }
    }

    /// A reference whose type is known no better.
    pub fn object(node: Node) -> Self {
        Self { node, ty: Type::ANY, rep: Rep::Ref }
    }

    pub fn nil(at: Pos) -> Self {
        Self::new(nif!(at => (nil)), Type::NIL)
    }

    pub fn boolean(node: Node) -> Self {
        Self::new(node, Type::BOOLEAN)
    }

    pub fn integer(at: Pos, value: i64) -> Self {
        Self::new(nif!(at => {value}), if value < 0 { Type::INTEGER } else { Type::NATURAL })
    }

    /// Whether repeating it costs nothing.
    pub fn is_atom(&self) -> bool {
        self.node.children().is_empty() || self.node.tag() == Some(crate::nif::Tag::known("addr"))
    }
}

/// Whether `==` on an object compares addresses.
pub fn has_identity(object: &Object) -> bool {
    !matches!(object, Object::Bound(..))
}
