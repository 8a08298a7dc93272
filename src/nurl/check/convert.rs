//! Implicit conversions, and casts.

use super::globals::bits_of;
use super::operator::operation;
use super::type_space::Head;
use super::{Checker, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::operator::Operator;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{BOOL, INT, Shape, VOID};

/// The bits of an integer literal that has not been given another type than `i`.
pub fn int_literal(node: &Node) -> Option<i64> {
    match Expr::of(node) {
        Expr::Literal { ty, value } if ty == *INT => bits_of(value),
        _ => None,
    }
}

/// A literal of the integer type `ty`, with as many of `bits` as its `shape` has room for.
pub fn integer(at: Pos, ty: Name, shape: &Shape, bits: i64) -> Node {
    let Shape::Integer { bits: width, signed } = *shape else { return nif!(at => (zero {ty})) };
    let unused = 64 - width;
    match signed {
        true => nif!(at => (lit {ty} {bits << unused >> unused})),
        false => nif!(at => (lit {ty} {(bits as u64) << unused >> unused})),
    }
}

/// Whether a value takes the type of what it meets.
pub fn is_flexible(value: &Typed) -> bool {
    value.variant_of.is_some() || int_literal(&value.node).is_some()
}

pub fn is_not_zero(integer: Node) -> Node {
    let (at, ty) = (integer.pos(), type_of(&integer));
    match int_literal(&integer) {
        Some(value) => nif!(at => (lit {*BOOL} {i32::from(value != 0)})),
        None => operation(at, *BOOL, Operator::Neq, integer, nif!(at => (lit {ty} 0))),
    }
}

pub fn convert(ty: Name, value: Node) -> Node {
    if type_of(&value) == ty { value } else { nif!(value.pos() => (conv {ty} {value})) }
}

pub fn tag_of(value: Node) -> Node {
    nif!(value.pos() => (tagof {*INT} {value}))
}

/// Runs `effect`, and then gives a zero of type `ty`.
fn then_zero(effect: &Node, ty: Name) -> Node {
    nif!(effect.pos() => (block {ty} {effect} (zero {ty})))
}

impl<'t> Checker<'t> {
    pub(super) fn is_fallible(&self, ty: Name) -> bool {
        matches!(self.head(ty), Some(Head::Option | Head::Result))
    }

    /// Converts a value to the type that its place asks for, or reports that it cannot be.
    pub(super) fn coerce(&mut self, found: Typed, expected: Expected) -> Typed {
        let (at, ty, diverges) = (found.pos(), expected.ty, found.diverges);
        if found.ty() == ty {
            return found;
        }
        let are_numbers = match (self.shape(found.ty()), self.shape(ty)) {
            (from, Shape::Integer { .. }) => from.is_integer() || from == Shape::Bool,
            (from, to) => from.is_float() && to.is_float(),
        };
        if are_numbers && self.edition().has(Feature::WidthRules) {
            return Typed { node: self.resized(found.node, expected), diverges, variant_of: None };
        }
        if let Some(node) = self.implicit(&found, ty) {
            return Typed { node, diverges, variant_of: None };
        }
        let error = match (found.ty() == *VOID, int_literal(&found.node), self.shape(ty)) {
            (true, ..) => TypeError::MissingValue(self.spell(ty)),
            (_, Some(value), Shape::BYTE) => TypeError::ByteRange { value },
            _ => TypeError::Mismatch { expected: self.spell(ty), found: self.spell(found.ty()) },
        };
        let help = self.conversion_help(&found, ty);
        let explain = |error| expected.explain(error).maybe_help(help);
        let Some((feature, node)) = self.as_upstream_converts(&found, expected) else {
            return self.error_with(at, error, explain);
        };
        self.lenient_with(feature, at, error, explain);
        node.into()
    }

    /// A number of edition 2 in another width. A result must have its width, or be a literal.
    fn resized(&mut self, value: Node, expected: Expected) -> Node {
        let (at, from, ty) = (value.pos(), type_of(&value), expected.ty);
        let is_same_width = matches!(
            (self.shape(from), self.shape(ty)),
            (Shape::Integer { bits, .. }, Shape::Integer { bits: other, .. }) if bits == other
        );
        match (Expr::of(&value), self.shape(ty)) {
            (Expr::Literal { value, .. }, Shape::Float { bits: 32 }) => {
                nif!(at => (lit {ty} {value}))
            }
            (Expr::Literal { value, .. }, shape) if from == *INT => {
                integer(at, ty, &shape, bits_of(value).unwrap_or(0))
            }
            _ if expected.is_result() && !is_same_width => {
                let (wanted, found) = (self.spell(ty), self.spell(from));
                let help = format!("a result is never converted: write `# {wanted} value`");
                let error = TypeError::Mismatch { expected: wanted, found };
                self.error_with(at, error, |error| expected.explain(error).help(help)).node
            }
            _ => convert(ty, value),
        }
    }

    /// The conversions that every edition makes unasked.
    pub(super) fn implicit(&mut self, found: &Typed, ty: Name) -> Option<Node> {
        let (at, from, node) = (found.pos(), found.ty(), &found.node);
        if from == ty {
            return Some(node.clone());
        }
        if from == *UNKNOWN || ty == *UNKNOWN {
            return Some(Typed::unknown(at).node);
        }
        if found.diverges {
            return Some(then_zero(node, ty));
        }
        let raw = |shape: &Shape| matches!(shape, Shape::Str) || *shape == Shape::Pointer(*VOID);
        match (int_literal(node), self.shape(from), self.shape(ty)) {
            (Some(tag), _, Shape::Enum { variants, .. }) if found.variant_of == Some(ty) => {
                let variant = variants.get(usize::try_from(tag).ok()?)?;
                if !variant.payloads.is_empty() {
                    self.lenient(
                        Feature::OmittedValues,
                        at,
                        TypeError::BareWithPayload(variant.name),
                    );
                    self.check_omitted(at, &variant.payloads);
                }
                Some(nif!(at => (fromtag {ty} {node})))
            }
            _ if found.variant_of == Some(ty) => Some(nif!(at => (fromtag {ty} {node}))),
            (Some(value), _, Shape::UINT) => Some(nif!(at => (lit {ty} {value as u64}))),
            (Some(value @ 0..=255), _, Shape::BYTE) => Some(nif!(at => (lit {ty} {value}))),
            (Some(_), _, Shape::Integer { .. }) if self.edition().has(Feature::WidthRules) => {
                self.fitted(node, ty)
            }
            (Some(0), _, to) if to.is_pointer() => Some(nif!(at => (zero {ty}))),
            (_, Shape::Bool, to) if to.is_integer() => Some(convert(ty, node.clone())),
            (_, from, Shape::INT | Shape::UINT) if from.is_integer() => {
                Some(convert(ty, node.clone()))
            }
            (_, from, to) if from.is_pointer() && to.is_pointer() && (raw(&from) || raw(&to)) => {
                Some(convert(ty, node.clone()))
            }
            _ => None,
        }
    }

    /// The further conversions that upstream, which checks few types, lets programs rely on.
    fn as_upstream_converts(
        &mut self,
        found: &Typed,
        expected: Expected,
    ) -> Option<(Feature, Node)> {
        let (ty, node) = (expected.ty, found.node.clone());
        let is_plain_enum = |checker: &Self, ty| matches!(checker.head(ty), Some(Head::Named(_)));
        let feature = match (self.shape(found.ty()), self.shape(ty)) {
            (Shape::Void, _) if expected.is_result() => {
                return Some((Feature::MissingResult, then_zero(&node, ty)));
            }
            (Shape::Enum { .. }, Shape::Bool) if self.is_fallible(found.ty()) => {
                return Some((Feature::FallibleAsBool, is_not_zero(tag_of(node))));
            }
            (from, Shape::Bool) if from.is_integer() => {
                return Some((Feature::IntegerAsBool, is_not_zero(node)));
            }
            (Shape::INT, Shape::Enum { .. })
                if is_plain_enum(self, ty) && found.variant_of.is_none() =>
            {
                Feature::EnumAsInteger
            }
            (Shape::Enum { .. }, Shape::INT) if is_plain_enum(self, found.ty()) => {
                Feature::EnumAsInteger
            }
            (Shape::INT, Shape::BYTE) if int_literal(&node).is_none() => Feature::IntegerAsByte,
            (Shape::INT, Shape::BYTE) => Feature::LiteralPastByte,
            (Shape::Pointer(_), Shape::Pointer(_)) => Feature::OtherPointer,
            (Shape::Pointer(_), Shape::INT) => Feature::PointerAsInteger,
            (Shape::INT, Shape::Pointer(_)) if int_literal(&node).is_none() => {
                Feature::PointerAsInteger
            }
            _ => return None,
        };
        Some((feature, self.explicit(node, ty)?))
    }

    fn conversion_help(&self, found: &Typed, ty: Name) -> Option<String> {
        Some(match (self.shape(found.ty()), self.shape(ty)) {
            (Shape::INT, Shape::Float { .. }) if int_literal(&found.node).is_some() => {
                format!("a float literal has a point: `{}.0`", int_literal(&found.node)?)
            }
            (from, to)
                if from.is_number() && to.is_number() && from.is_float() != to.is_float() =>
            {
                format!("numbers are converted only by a cast: `# {} value`", self.spell(ty))
            }
            (Shape::INT, Shape::Str) => "`( nurl_str_int value )` gives its digits".into(),
            (Shape::Float { .. }, Shape::Str) => {
                "`( nurl_str_float value )` gives its digits".into()
            }
            (Shape::INT, Shape::Bool) => "compare it with zero: `!= value 0`".into(),
            (_, Shape::Str) if found.ty().stem() == "String" => {
                "`( string_data value )` gives its `s`".into()
            }
            (Shape::Void, _) => return None,
            _ if self.spell(found.ty()) == self.spell(ty) => {
                "they are of different files or editions, and only share their name".into()
            }
            (_, Shape::Boxed(_)) => {
                format!("make an object of it: `( dyn {} value )`", &self.spell(ty)[1..])
            }
            _ if self.is_fallible(found.ty()) && self.structure(found.ty())?.args[0] == ty => {
                "take the value out with `??` or `\\`".into()
            }
            _ if self.is_fallible(ty) && self.structure(ty)?.args[0] == found.ty() => {
                format!("wrap it: `@ {} {{ T value }}`", self.spell(ty))
            }
            _ => return None,
        })
    }

    /// `# type operand`
    pub(super) fn cast(&mut self, at: Pos, written: &Node, operand: &'t Node) -> Typed {
        let ty = self.resolve(written);
        let found = self.expr(operand, Want::Hint(ty));
        if found.diverges || [ty, found.ty()].contains(&UNKNOWN) {
            return self.coerce(found, ty.into());
        }
        if self.shape(ty).is_pointer() && ty != found.ty() && int_literal(&found.node) != Some(0) {
            self.needs_unsafe(at, "a cast to a pointer");
        }
        if let Some(node) = self.explicit(found.node.clone(), ty) {
            return node.with_pos(at).into();
        }
        let error = TypeError::Cast { from: self.spell(found.ty()), to: self.spell(ty) };
        match self.through_first_field(found.node, ty) {
            Some(node) => {
                self.lenient(Feature::FirstFieldCast, at, error);
                node.into()
            }
            None => self.error(at, error),
        }
    }

    /// The conversions that a cast makes in every edition.
    pub(super) fn explicit(&mut self, value: Node, ty: Name) -> Option<Node> {
        let at = value.pos();
        Some(match (self.shape(type_of(&value)), self.shape(ty)) {
            _ if type_of(&value) == ty => value,
            (Shape::Float { .. }, to) if to.is_pointer() || to == Shape::Bool => return None,
            (from, Shape::Float { .. }) if from.is_pointer() => return None,
            (from, Shape::Bool) if from.is_integer() => {
                let (ty, one) = (type_of(&value), nif!(at => (lit {type_of(&value)} 1)));
                is_not_zero(operation(at, ty, Operator::BitAnd, value, one))
            }
            (Shape::Float { .. }, Shape::Integer { .. }) if self.edition().has(Feature::Panics) => {
                self.truncated(value, ty)
            }
            (_, to @ Shape::Integer { .. })
                if int_literal(&value).is_some() && self.edition().has(Feature::WidthRules) =>
            {
                integer(at, ty, &to, int_literal(&value)?)
            }
            (from, to) if from.is_scalar() && to.is_scalar() => convert(ty, value),
            _ if int_literal(&value) == Some(0) => nif!(at => (zero {ty})),
            (Shape::Enum { .. }, to) if to.is_integer() || to == Shape::Bool => {
                self.explicit(tag_of(value), ty)?
            }
            (from, Shape::Enum { .. }) if from.is_integer() && !self.is_fallible(ty) => {
                nif!(at => (fromtag {ty} {convert(*INT, value)}))
            }
            _ => return None,
        })
    }

    /// Upstream casts between a struct and a word by way of the struct's first field.
    fn through_first_field(&mut self, value: Node, ty: Name) -> Option<Node> {
        let at = value.pos();
        match (self.shape(type_of(&value)), self.shape(ty)) {
            (from, Shape::Struct { fields, .. }) if from.is_scalar() => {
                self.check_seal(ty, at, "building this struct");
                let (first, rest) = fields.split_first()?;
                let zeros = rest.iter().map(|field| nif!(at => (zero {field.ty})));
                Some(nif!(at => (construct {ty} {self.explicit(value, first.ty)?} {..zeros})))
            }
            (Shape::Struct { fields, .. }, to) if to.is_scalar() => {
                self.explicit(nif!(at => (field {fields.first()?.ty} {value} 0)), ty)
            }
            _ => None,
        }
    }

    /// `# type closure 0` and `# type closure 1`
    pub(super) fn closure_part(
        &mut self,
        at: Pos,
        written: &Node,
        closure: &'t Node,
        part: i64,
    ) -> Typed {
        let (ty, found) = (self.resolve(written), self.expr(closure, Want::Any));
        self.lenient(Feature::ClosureCast, at, TypeError::ClosureCast);
        self.needs_unsafe(at, "taking a closure apart");
        let raw = self.raw_pointer();
        let pointer = match (self.shape(found.ty()), part) {
            (Shape::Unknown, _) => return Typed::unknown(at),
            (Shape::Function { .. }, 0) => Some(nif!(at => (code {raw} {&found.node}))),
            (Shape::Function { .. }, _) => Some(nif!(at => (data {raw} {&found.node}))),
            _ => None,
        };
        match pointer.and_then(|pointer| self.explicit(pointer, ty)) {
            Some(node) => node.into(),
            None => {
                self.error(at, TypeError::Cast { from: self.spell(found.ty()), to: self.spell(ty) })
            }
        }
    }
}
