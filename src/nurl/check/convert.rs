//! Implicit conversions, and casts.

use super::function::RESULT_TYPE;
use super::operator::operation;
use super::type_space::Head;
use super::{Checker, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Kind, Name, Node, Pos, nif};
use crate::nurl::edition::Leniency;
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{BOOL, INT, Shape, VOID};

/// The bits of an integer literal that has not been given another type than `i`.
pub fn int_literal(node: &Node) -> Option<i64> {
    match Expr::of(node) {
        Expr::Literal { ty, value } if ty == *INT => match value.kind() {
            Kind::UInt(bits) => Some(bits as i64),
            _ => value.as_int(),
        },
        _ => None,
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
        None => operation(at, *BOOL, "neq", integer, nif!(at => (lit {ty} 0))),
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
        if let Some(node) = self.implicit(&found, ty) {
            return Typed { node, diverges, variant_of: None };
        }
        let error = match (found.ty() == *VOID, int_literal(&found.node), self.shape(ty)) {
            (true, ..) => TypeError::MissingValue(self.spell(ty)),
            (_, Some(value), Shape::Byte) => TypeError::ByteRange { value },
            _ => TypeError::Mismatch { expected: self.spell(ty), found: self.spell(found.ty()) },
        };
        let help = self.conversion_help(&found, ty);
        let explain = |error| expected.explain(error).maybe_help(help);
        let Some((leniency, node)) = self.as_upstream_converts(&found, expected) else {
            return self.error_with(at, error, explain);
        };
        self.lenient_with(leniency, at, error, explain);
        node.into()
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
                    self.lenient(Leniency::Warned, at, TypeError::BareWithPayload(variant.name));
                }
                Some(nif!(at => (fromtag {ty} {node})))
            }
            _ if found.variant_of == Some(ty) => Some(nif!(at => (fromtag {ty} {node}))),
            (Some(value), _, Shape::Uint) => Some(nif!(at => (lit {ty} {value as u64}))),
            (Some(value @ 0..=255), _, Shape::Byte) => Some(nif!(at => (lit {ty} {value}))),
            (Some(0), _, to) if to.is_pointer() => Some(nif!(at => (zero {ty}))),
            (_, Shape::Bool, to) if to.is_integer() => Some(convert(ty, node.clone())),
            (_, from, Shape::Int | Shape::Uint) if from.is_integer() => {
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
    ) -> Option<(Leniency, Node)> {
        let (ty, node) = (expected.ty, found.node.clone());
        let is_result = expected.because.is_some_and(|(_, words)| words == RESULT_TYPE);
        let is_plain_enum = |checker: &Self, ty| matches!(checker.head(ty), Some(Head::Named(_)));
        let leniency = match (self.shape(found.ty()), self.shape(ty)) {
            (Shape::Void, _) if is_result => return Some((Leniency::Warned, then_zero(&node, ty))),
            (Shape::Enum { .. }, Shape::Bool) if self.is_fallible(found.ty()) => {
                return Some((Leniency::Silent, is_not_zero(tag_of(node))));
            }
            (from, Shape::Bool) if from.is_integer() => {
                return Some((Leniency::Warned, is_not_zero(node)));
            }
            (Shape::Int, Shape::Enum { .. })
                if is_plain_enum(self, ty) && found.variant_of.is_none() =>
            {
                Leniency::Silent
            }
            (Shape::Enum { .. }, Shape::Int) if is_plain_enum(self, found.ty()) => Leniency::Silent,
            (Shape::Int, Shape::Byte) if int_literal(&node).is_none() => Leniency::Silent,
            (Shape::Int, Shape::Byte) | (Shape::Pointer(_), Shape::Pointer(_) | Shape::Int) => {
                Leniency::Warned
            }
            (Shape::Int, Shape::Pointer(_)) if int_literal(&node).is_none() => Leniency::Warned,
            _ => return None,
        };
        Some((leniency, self.explicit(node, ty)?))
    }

    fn conversion_help(&self, found: &Typed, ty: Name) -> Option<String> {
        Some(match (self.shape(found.ty()), self.shape(ty)) {
            (Shape::Int, Shape::Float) if int_literal(&found.node).is_some() => {
                format!("a float literal has a point: `{}.0`", int_literal(&found.node)?)
            }
            (Shape::Int, Shape::Float) | (Shape::Float, Shape::Int) => {
                format!("numbers are converted only by a cast: `# {} value`", self.spell(ty))
            }
            (Shape::Int, Shape::Str) => "`( nurl_str_int value )` gives its digits".into(),
            (Shape::Float, Shape::Str) => "`( nurl_str_float value )` gives its digits".into(),
            (Shape::Int, Shape::Bool) => "compare it with zero: `!= value 0`".into(),
            (_, Shape::Str) if found.ty().stem() == "String" => {
                "`( string_data value )` gives its `s`".into()
            }
            (Shape::Void, _) => return None,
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
        if let Some(node) = self.explicit(found.node.clone(), ty) {
            return node.with_pos(at).into();
        }
        let error = TypeError::Cast { from: self.spell(found.ty()), to: self.spell(ty) };
        match self.through_first_field(found.node, ty) {
            Some(node) => {
                self.lenient(Leniency::Silent, at, error);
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
            (Shape::Float, to) if to.is_pointer() || to == Shape::Bool => return None,
            (from, Shape::Float) if from.is_pointer() => return None,
            (from, Shape::Bool) if from.is_integer() => {
                let (ty, one) = (type_of(&value), nif!(at => (lit {type_of(&value)} 1)));
                is_not_zero(operation(at, ty, "bitand", value, one))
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
        self.lenient(Leniency::Silent, at, TypeError::ClosureCast);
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
