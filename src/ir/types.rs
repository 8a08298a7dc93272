//! What a type is, once its name and qualifiers have been seen through.
//!
//! A type is the node that spells it. Two more stand for types that cannot be spelled: `(nil)` for
//! that of the null pointer, and `.` for one that only C knows.

use std::fmt;
use std::ops::RangeInclusive;

use super::forms::{Expr, Type};
use super::program::Program;
use super::views::{Signature, c_name, reference};
use crate::nif::{Kind, Name, Node, Pos, Tag, nif};

/// The kind of value that a type describes.
#[derive(Clone, Copy)]
pub enum Shape<'t> {
    /// Only C knows.
    Unknown,
    Void,
    Bool,
    Integer(Integer),
    Float(Float),
    Nil,
    Pointer(&'t Node),
    Proc(Signature<'t>),
    Flexarray(&'t Node),
    Array {
        name: Name,
        element: &'t Node,
        length: &'t Node,
    },
    /// An object or a union.
    Object(Name),
}

impl Shape<'_> {
    pub fn is_integral(self) -> bool {
        matches!(self, Self::Bool | Self::Integer(_))
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Bool | Self::Integer(_) | Self::Float(_))
    }

    pub fn is_address(self) -> bool {
        matches!(self, Self::Nil | Self::Pointer(_) | Self::Proc(_))
    }

    pub fn is_scalar(self) -> bool {
        self.is_number() || self.is_address()
    }

    pub fn is_unknown(self) -> bool {
        matches!(self, Self::Unknown)
    }
}

/// The width of an integer, in the order of C's ranks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Width {
    Byte,
    Short,
    Int,
    /// 32 or 64 bits, as the target has it.
    Word,
    Long,
}

/// How the bits of an integer are read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Sign {
    Signed,
    Unsigned,
    /// Unsigned, and spelled `char` at the width of a byte.
    Character,
}

/// An integer type.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Integer {
    pub sign: Sign,
    pub width: Width,
}

impl Integer {
    pub const CHAR: Self = Self { sign: Sign::Character, width: Width::Byte };
    pub const I32: Self = Self { sign: Sign::Signed, width: Width::Int };
    pub const I64: Self = Self { sign: Sign::Signed, width: Width::Long };
    pub const U64: Self = Self { sign: Sign::Unsigned, width: Width::Long };
    pub const SIZE: Self = Self { sign: Sign::Unsigned, width: Width::Word };

    fn of(sign: Sign, bits: &Node) -> Option<Self> {
        let width = match bits.kind() {
            Kind::Int(8) => Width::Byte,
            Kind::Int(16) => Width::Short,
            Kind::Int(32) => Width::Int,
            Kind::Int(64) => Width::Long,
            Kind::Int(-1) => Width::Word,
            Kind::Ident(name) if name == "M" => Width::Word,
            _ => return None,
        };
        Some(Self { sign, width })
    }

    pub fn is_signed(self) -> bool {
        self.sign == Sign::Signed
    }

    /// The number of bits that the type has on every target.
    pub fn least_bits(self) -> u32 {
        match self.width {
            Width::Byte => 8,
            Width::Short => 16,
            Width::Int | Width::Word => 32,
            Width::Long => 64,
        }
    }

    /// The values that the type holds on every target.
    pub fn range(self) -> RangeInclusive<i128> {
        let bits = self.least_bits();
        if self.is_signed() {
            -1 << (bits - 1)..=(1 << (bits - 1)) - 1
        } else {
            0..=(1 << bits) - 1
        }
    }

    /// The value that `value` wraps to, unless that depends on the target.
    pub fn wrap(self, value: i128) -> Option<i128> {
        let range = self.range();
        if self.width == Width::Word {
            return range.contains(&value).then_some(value);
        }
        Some((value.wrapping_sub(*range.start()) & ((1 << self.least_bits()) - 1)) + range.start())
    }

    /// The type in which C compares values of two types.
    pub fn common(self, other: Self) -> Self {
        let [a, b] = [self, other].map(|ty| if ty.width < Width::Int { Self::I32 } else { ty });
        std::cmp::max_by_key(a, b, |ty| (ty.width, !ty.is_signed()))
    }

    pub fn node(self, at: Pos) -> Node {
        let bits = if self.width == Width::Word { -1 } else { i64::from(self.least_bits()) };
        match self.sign {
            Sign::Signed => nif!(at => (i {bits})),
            Sign::Unsigned => nif!(at => (u {bits})),
            Sign::Character => nif!(at => (c {bits})),
        }
    }
}

/// A float type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Float {
    Single,
    Double,
}

impl Float {
    pub fn bits(self) -> u32 {
        if self == Self::Single { 32 } else { 64 }
    }

    /// The nearest value that the type holds.
    pub fn round(self, value: f64) -> f64 {
        if self == Self::Single { f64::from(value as f32) } else { value }
    }

    pub fn node(self, at: Pos) -> Node {
        nif!(at => (f {self.bits()}))
    }
}

/// How far [`Program::same_type`] follows named proc types, which could take exponential time.
const SIGNATURE_NESTING: u32 = 4;

impl<'m> Program<'m> {
    /// The shape of a type. A type that is not well formed is `Unknown`.
    pub fn shape<'t>(&self, ty: &'t Node) -> Shape<'t>
    where
        'm: 't,
    {
        let Some(name) = reference(ty) else { return unnamed_shape(ty) };
        let Some(body) = self.definition(name) else { return Shape::Unknown };
        match Type::peek(body) {
            Type::Object { .. } | Type::Union { .. } => Shape::Object(name),
            Type::Array { element, length } => Shape::Array { name, element, length },
            Type::Enum { base, .. } => unnamed_shape(base),
            _ => unnamed_shape(body),
        }
    }

    /// Whether C takes two types for one, leaving aside their own qualifiers.
    pub fn same_type(&self, a: &Node, b: &Node) -> bool {
        self.alike(a, b, false, SIGNATURE_NESTING)
    }

    /// Whether two types are the same, or may be for all that is known outside C.
    pub fn may_be_same_type(&self, a: &Node, b: &Node) -> bool {
        self.alike(a, b, true, SIGNATURE_NESTING)
    }

    fn alike(&self, a: &Node, b: &Node, lenient: bool, nesting: u32) -> bool {
        match (self.shape(a), self.shape(b)) {
            (Shape::Unknown, _) | (_, Shape::Unknown) => lenient || a == b && !a.is_empty(),
            (Shape::Void, Shape::Void) | (Shape::Bool, Shape::Bool) => true,
            (Shape::Integer(a), Shape::Integer(b)) => a == b,
            (Shape::Float(a), Shape::Float(b)) => a == b,
            (Shape::Object(a), Shape::Object(b))
            | (Shape::Array { name: a, .. }, Shape::Array { name: b, .. }) => a == b,
            (Shape::Pointer(a), Shape::Pointer(b)) | (Shape::Flexarray(a), Shape::Flexarray(b)) => {
                let (ours, theirs) = (Qualifiers::of(a), Qualifiers::of(b));
                (ours == theirs || lenient && ours.atomic == theirs.atomic)
                    && self.alike(a, b, lenient, nesting)
            }
            (Shape::Proc(_), Shape::Proc(_)) if a == b => true,
            (Shape::Proc(a), Shape::Proc(b)) if nesting > 0 => {
                let alike = |a, b| self.alike(a, b, lenient, nesting - 1);
                a.params.len() == b.params.len()
                    && a.is_variadic() == b.is_variadic()
                    && a.pragmas.convention() == b.pragmas.convention()
                    && a.result.is_some() == b.result.is_some()
                    && a.result.zip(b.result).is_none_or(|(a, b)| alike(a, b))
                    && a.bindings().zip(b.bindings()).all(|(a, b)| alike(a.ty, b.ty))
            }
            _ => false,
        }
    }

    /// The zero of a type.
    pub fn zero(&self, ty: &Node, at: Pos) -> Node {
        let ty = unqualified(ty);
        match self.shape(&ty) {
            Shape::Bool => nif!(at => (false)),
            Shape::Integer(_) | Shape::Float(_) | Shape::Pointer(_) | Shape::Proc(_) => {
                let zero =
                    if self.shape(&ty).is_number() { nif!(at => 0) } else { nif!(at => (nil)) };
                nif!(at => (conv {ty} {zero}))
            }
            Shape::Array { .. } => nif!(at => (aconstr {ty})),
            _ => nif!(at => (oconstr {ty})),
        }
    }
}

fn unnamed_shape(ty: &Node) -> Shape<'_> {
    let integer = |sign, bits| Integer::of(sign, bits).map_or(Shape::Unknown, Shape::Integer);
    match Type::peek(ty) {
        Type::Signed { bits, .. } => integer(Sign::Signed, bits),
        Type::Unsigned { bits, .. } => integer(Sign::Unsigned, bits),
        Type::Char { bits, .. } => integer(Sign::Character, bits),
        Type::Float { bits, .. } => match Integer::of(Sign::Signed, bits).map(|ty| ty.width) {
            Some(Width::Int) => Shape::Float(Float::Single),
            Some(Width::Long | Width::Word) => Shape::Float(Float::Double),
            _ => Shape::Unknown,
        },
        Type::Bool { .. } => Shape::Bool,
        Type::Void {} => Shape::Void,
        Type::Ptr { target, .. } | Type::Aptr { target, .. } => Shape::Pointer(target),
        Type::Flexarray { element } => Shape::Flexarray(element),
        Type::Proc { params, result, pragmas, .. } => {
            Shape::Proc(Signature::new(params, result, pragmas))
        }
        _ if matches!(Expr::peek(ty), Expr::Nil {}) => Shape::Nil,
        _ => Shape::Unknown,
    }
}

/// Whether the name of a C type shows that it is a number.
pub fn is_scalar_c_type(ty: &Node) -> bool {
    const WORDS: [&str; 8] =
        ["char", "short", "int", "long", "signed", "unsigned", "float", "double"];
    reference(ty).and_then(c_name).is_some_and(|name| {
        let is_sized = ["int", "uint", "size", "ptrdiff"].iter().any(|stem| name.starts_with(stem));
        is_sized && name.ends_with("_t") || name.split(' ').all(|word| WORDS.contains(&word))
    })
}

/// The qualifiers of a type.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct Qualifiers {
    pub atomic: bool,
    pub read_only: bool,
    pub restrict: bool,
}

impl Qualifiers {
    pub fn of(ty: &Node) -> Self {
        let has = |tag| qualifier_nodes(ty).iter().any(|qualifier| qualifier.tag() == Some(tag));
        Self {
            atomic: has(const { Tag::known("atomic") }),
            read_only: has(const { Tag::known("ro") }),
            restrict: has(const { Tag::known("restrict") }),
        }
    }
}

fn qualifier_nodes(ty: &Node) -> &[Node] {
    match Type::peek(ty) {
        Type::Signed { qualifiers, .. }
        | Type::Unsigned { qualifiers, .. }
        | Type::Float { qualifiers, .. }
        | Type::Char { qualifiers, .. }
        | Type::Bool { qualifiers }
        | Type::Ptr { qualifiers, .. }
        | Type::Aptr { qualifiers, .. } => qualifiers,
        _ => &[],
    }
}

/// The type of a value that is read from a place of this type.
pub fn unqualified(ty: &Node) -> Node {
    match qualifier_nodes(ty).len() {
        0 => ty.clone(),
        count => ty.with_children(ty.children()[..ty.children().len() - count].to_vec()),
    }
}

/// The type of a place that is like one of this type, and can be assigned.
pub fn writable(ty: &Node) -> Node {
    if !Qualifiers::of(ty).read_only {
        return ty.clone();
    }
    let kept = ty.children().iter().filter(|child| !matches!(Type::of(child), Type::ReadOnly {}));
    ty.with_children(kept.cloned().collect())
}

/// Shows a type in a message.
pub struct Shown<'t>(pub &'t Node);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.kind() {
            Kind::Tree(tag, children) => {
                write!(f, "({tag}")?;
                children.iter().try_for_each(|child| write!(f, " {}", Shown(child)))?;
                f.write_str(")")
            }
            Kind::Sym(name) | Kind::Ident(name) => write!(f, "{name}"),
            Kind::Def(name) => write!(f, ":{name}"),
            Kind::Int(value) => write!(f, "{value}"),
            Kind::Str(text) => write!(f, "\"{}\"", text.escape_ascii()),
            _ => f.write_str("."),
        }
    }
}
