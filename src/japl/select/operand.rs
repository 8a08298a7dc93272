//! How values are represented in C.

use std::sync::LazyLock;

use crate::japl::typed::Object;
use crate::japl::types::{Scalars, Type};
use crate::nif::{Node, Pos, nif};
use crate::runtime::api::{Base, CType, Constant, Function, TypeName};

/// In the order of the room that they take in an object, largest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Rep {
    /// A tag and a payload.
    Value,
    /// The same for an integer or a float, which the collector and C's alias analysis can ignore.
    Number,
    Integer,
    Float,
    /// An object, or null for nil.
    Ref,
    Boolean,
}

impl Rep {
    const ALL: [Self; 6] =
        [Self::Value, Self::Number, Self::Integer, Self::Float, Self::Ref, Self::Boolean];

    pub fn of(ty: Type) -> Self {
        if ty.is(Scalars::INTEGER) {
            Self::Integer
        } else if ty.is(Scalars::FLOAT) {
            Self::Float
        } else if ty.is(Scalars::BOOLEAN) {
            Self::Boolean
        } else if ty.is(Scalars::NUMBER) {
            Self::Number
        } else if ty.may_be(Scalars::UNBOXED) {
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

    pub fn is_tagged(self) -> bool {
        matches!(self, Self::Value | Self::Number)
    }

    pub fn node(self, at: Pos) -> Node {
        static NODES: LazyLock<[Node; 6]> =
            LazyLock::new(|| Rep::ALL.map(|rep| nif!(Pos::NONE => {rep.c_type()})));
        NODES[self as usize].clone().with_pos(at)
    }

    /// The function that makes a tagged value of it.
    pub fn boxing(self) -> Option<Function> {
        match self {
            Self::Value => None,
            Self::Number => Some(Function::jp_box_number),
            Self::Integer => Some(Function::jp_box_integer),
            Self::Float => Some(Function::jp_box_float),
            Self::Ref => Some(Function::jp_box_ref),
            Self::Boolean => Some(Function::jp_box_boolean),
        }
    }

    /// The function that takes it out of a tagged value.
    pub fn unboxing(self) -> Option<Function> {
        match self {
            Self::Value => None,
            Self::Number => Some(Function::jp_unbox_number),
            Self::Integer => Some(Function::jp_unbox_integer),
            Self::Float => Some(Function::jp_unbox_float),
            Self::Ref => Some(Function::jp_unbox_ref),
            Self::Boolean => Some(Function::jp_unbox_boolean),
        }
    }

    /// The function that gives the items of a list which stores them so.
    pub fn list_items(self) -> Function {
        match self {
            Self::Value => Function::jp_list_values,
            Self::Number => Function::jp_list_numbers,
            Self::Integer => Function::jp_list_integers,
            Self::Float => Function::jp_list_floats,
            Self::Ref => Function::jp_list_refs,
            Self::Boolean => Function::jp_list_booleans,
        }
    }

    /// What the runtime calls it.
    pub fn storage(self) -> Constant {
        match self {
            Self::Value => Constant::JP_AS_VALUE,
            Self::Number => Constant::JP_AS_NUMBER,
            Self::Integer => Constant::JP_AS_INTEGER,
            Self::Float => Constant::JP_AS_FLOAT,
            Self::Ref => Constant::JP_AS_REF,
            Self::Boolean => Constant::JP_AS_BOOLEAN,
        }
    }

    /// All that can be said of a value by its representation.
    pub fn widest(self) -> Type {
        match self {
            Self::Number => Type::of(Scalars::NUMBER),
            Self::Integer => Type::INTEGER,
            Self::Float => Type::FLOAT,
            Self::Boolean => Type::BOOLEAN,
            Self::Value | Self::Ref => Type::ANY,
        }
    }

    fn c_type(self) -> CType {
        CType::plain(match self {
            Self::Value => Base::Named(TypeName::jp_value),
            Self::Number => Base::Named(TypeName::jp_number),
            Self::Integer => Base::Int64,
            Self::Float => Base::Double,
            Self::Ref => Base::Named(TypeName::jp_ref),
            Self::Boolean => Base::Bool,
        })
    }
}

/// Whether a place of this type can hold an object of the heap.
pub fn is_traced(ty: Type) -> bool {
    ty.may_be_on_heap()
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

    /// What a function of the runtime gives. A type that is no representation is only passed on.
    pub fn of_c(node: Node, ty: CType) -> Self {
        let rep = Rep::of_c(ty).unwrap_or(Rep::Integer);
        Self { node, ty: rep.widest(), rep }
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
