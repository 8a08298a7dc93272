//! The types that each form asks of its parts.

use rustc_hash::FxHashSet;

use super::{Verifier, have_types};
use crate::nif::{Kind, Name, Node};
use crate::nurl::builtins::{self, Type};
use crate::nurl::c_library;
use crate::nurl::edition::Feature;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::operator::Operator;
use crate::nurl::owned::{MOST_PARTS, Own};
use crate::nurl::typed::{Expr, branches_of, is_place, type_of};
use crate::nurl::types::{BOOL, FLOAT, INT, OWNER, STR, Shape, VOID};

impl Verifier {
    pub(super) fn fits(&self, form: Expr<'_>) -> Option<bool> {
        let shape = |ty| self.types.shape(ty);
        let shape_of = |expr| self.types.shape(type_of(expr));
        let nth = |index: i64| usize::try_from(index).ok();
        let payloads = |ty, variant| match shape(ty) {
            Shape::Enum { variants, .. } => Some(&variants.get(nth(variant)?)?.payloads),
            _ => None,
        };
        let arms_give = |ty, branches, otherwise| {
            ty == *VOID
                || branches_of(branches)
                    .map(|(_, arm)| arm)
                    .chain([otherwise])
                    .all(|arm| type_of(arm) == ty)
        };
        Some(match form {
            Expr::Local { ty, name } => *self.locals.get(&name)? == ty,
            Expr::Global { ty, name } => *self.globals.get(&name)? == ty,
            Expr::Literal { ty, value } => match value.kind() {
                Kind::Str(_) => ty == *STR,
                Kind::Float(_) => shape(ty).is_float(),
                Kind::Int(0 | 1) if ty == *BOOL => true,
                _ if matches!(shape(ty), Shape::Integer { bits: 64, .. }) => true,
                _ => shape(ty).range()?.contains(&value.as_int()?.into()),
            },
            Expr::Binary { ty, operator, left, right } => {
                let (operator, operands) = (Operator::named(operator)?, shape_of(left));
                let takes_them = match operator {
                    _ if operator.is_lazy() => *operands == Shape::Bool,
                    _ if operator.is_equality() => {
                        operands.is_scalar() || *operands == Shape::Owner
                    }
                    _ if operator.is_bitwise() || operator.is_shift() => operands.is_integer(),
                    _ => operands.is_number(),
                };
                let result = if operator.compares() { *BOOL } else { type_of(left) };
                takes_them && type_of(left) == type_of(right) && ty == result
            }
            Expr::Unary { ty, operator, operand } => {
                let fitting = [
                    ("not", ty == *BOOL),
                    ("neg", shape(ty).is_float()),
                    ("bitnot", shape(ty).is_integer()),
                ];
                type_of(operand) == ty && fitting.contains(&(operator.as_str(), true))
            }
            Expr::Convert { ty, value } => {
                let (from, to) = (shape_of(value), shape(ty));
                let mixes = |a: &Shape, b: &Shape| a.is_float() && b.is_pointer();
                // An adapter hands the address of an owner to its host.
                let is_owner = |a: &Shape, b: &Shape| *a == Shape::Owner && b.is_pointer();
                ty == type_of(value)
                    || is_owner(from, to)
                    || is_owner(to, from)
                    || (matches!(from, Shape::Boxed(_)) && to.is_pointer())
                    || (from.is_scalar() && to.is_scalar() && !mixes(from, to) && !mixes(to, from))
            }
            Expr::Call { ty, callee, args } => self
                .procs
                .get(&callee)
                .map(|callee| callee.result == ty && have_types(args, &callee.params))?,
            Expr::Closure { ty, lambda, captured } => self
                .lambdas
                .get(&lambda)
                .map(|lambda| lambda.result == ty && have_types(captured, &lambda.params))?,
            Expr::Apply { ty, closure, args } => {
                let Shape::Function { result, params } = shape_of(closure) else { return None };
                *result == ty && have_types(args, params)
            }
            Expr::Builtin { ty, name, args } => {
                let builtin = builtins::find(name)?;
                let (fixed, further) = args.split_at_checked(builtin.params.len())?;
                self.fits_builtin(ty, builtin.result)
                    && (ty == *STR || !builtins::gives_owned_string(name))
                    && fixed
                        .iter()
                        .zip(&builtin.params)
                        .all(|(arg, &param)| self.fits_builtin(type_of(arg), param))
                    && further
                        .iter()
                        .all(|arg| builtin.signature().is_variadic && shape_of(arg).is_scalar())
            }
            Expr::Foreign { name, args, .. } => {
                !c_library::is_reserved(name)
                    && c_library::find(name).is_none_or(|known| {
                        let is_passed = |shape: &Shape| {
                            shape.is_scalar() || matches!(shape, Shape::Reference(_))
                        };
                        known.takes(args.len()) && args.iter().map(shape_of).all(is_passed)
                    })
            }
            Expr::Block { ty, body } => ty == *VOID || type_of(body.last()?) == ty,
            Expr::Let { ty, value, .. } => type_of(value) == ty,
            Expr::Assign { place, value } => is_place(place) && type_of(place) == type_of(value),
            Expr::Return { value } => !self.in_defer && type_of(value) == self.result,
            Expr::Defer { .. } => !self.in_defer || self.edition.has(Feature::NestedDefer),
            Expr::Break {} | Expr::Continue {} => self.in_loop,
            Expr::Panic { ty, message } => ty == *VOID && type_of(message) == *STR,
            Expr::Reference { ty, place } => {
                *shape(ty) == Shape::Reference(type_of(place)) && is_place(place)
            }
            Expr::Deref { ty, pointer } => {
                [Shape::Reference(ty), Shape::Boxed(ty)].contains(shape_of(pointer))
            }
            Expr::Boxed { ty, value } => *shape(ty) == Shape::Boxed(type_of(value)),
            Expr::Cursor { ty, value }
            | Expr::Iterated { ty, value }
            | Expr::Temporary { ty, value } => type_of(value) == ty,
            Expr::Intrinsic { ty, name, args } => {
                let intrinsic = Intrinsic::named(name).filter(|it| it.arity() == args.len())?;
                let first = type_of(&args[0]);
                (!intrinsic.takes_place() || is_place(&args[0]))
                    && match intrinsic {
                        Intrinsic::Dup | Intrinsic::Claim => ty == first,
                        Intrinsic::Addr => *shape(ty) == Shape::Pointer(first),
                        Intrinsic::Recover => {
                            let body = Shape::Function { result: *VOID, params: [].into() };
                            ty == *STR && *shape(first) == body
                        }
                        _ => ty == *VOID && args.iter().all(|arg| type_of(arg) == first),
                    }
            }
            Expr::Adopt { ty, value } => ty == *STR && type_of(value) == ty,
            Expr::While { cond, .. } => type_of(cond) == *BOOL,
            Expr::If { ty, branches, otherwise } => {
                branches_of(branches).all(|(test, _)| type_of(test) == *BOOL)
                    && arms_give(ty, branches, otherwise)
            }
            Expr::Switch { ty, selector, branches, otherwise } => {
                let mut seen = FxHashSet::default();
                let is_new_tag = |(test, _)| match Expr::of(test) {
                    Expr::Literal { ty, value } if ty == *INT => {
                        value.as_int().is_some_and(|tag| seen.insert(tag))
                    }
                    _ => false,
                };
                type_of(selector) == *INT
                    && branches_of(branches).all(is_new_tag)
                    && arms_give(ty, branches, otherwise)
            }
            Expr::Struct { ty, values } => {
                matches!(shape(ty), Shape::Struct { .. })
                    && have_types(values, &shape(ty).members())
            }
            Expr::Field { ty, object, index } => {
                let Shape::Struct { fields, .. } = shape_of(object) else { return None };
                fields.get(nth(index)?)?.ty == ty
            }
            Expr::Variant { ty, variant, values } => have_types(values, payloads(ty, variant)?),
            Expr::Payload { ty, value, variant, index } => {
                *payloads(type_of(value), variant)?.get(nth(index)?)? == ty
            }
            Expr::FromTag { ty, tag } => payloads(ty, 0).is_some() && type_of(tag) == *INT,
            Expr::Tag { ty, value } => payloads(type_of(value), 0).is_some() && ty == *INT,
            Expr::Element { ty, slice, index, .. } => {
                *shape_of(slice) == Shape::Slice(ty) && type_of(index) == *INT
            }
            Expr::At { ty, pointer, index } => {
                *shape_of(pointer) == Shape::Pointer(ty) && type_of(index) == *INT
            }
            Expr::Array { ty, values } => {
                let Shape::Slice(element) = shape(ty) else { return None };
                values.iter().all(|value| type_of(value) == *element)
            }
            Expr::View { ty, pointer, length } => {
                let Shape::Slice(element) = shape(ty) else { return None };
                *shape_of(pointer) == Shape::Pointer(*element) && type_of(length) == *INT
            }
            Expr::Data { ty, value } => match shape_of(value) {
                Shape::Slice(element) => *shape(ty) == Shape::Pointer(*element),
                whole => matches!(whole, Shape::Function { .. }) && shape(ty).is_pointer(),
            },
            Expr::Code { ty, closure } => {
                matches!(shape_of(closure), Shape::Function { .. }) && shape(ty).is_pointer()
            }
            Expr::Length { ty, slice } => matches!(shape_of(slice), Shape::Slice(_)) && ty == *INT,
            Expr::SizeOf { ty, of } => ty == *INT && self.is_type(of),
            Expr::Zero { .. }
            | Expr::Branches { .. }
            | Expr::Branch { .. }
            | Expr::Checked {}
            | Expr::Other(_) => true,
        })
    }

    fn fits_builtin(&self, ty: Name, expected: Type) -> bool {
        match expected {
            Type::Int => ty == *INT,
            Type::Float => ty == *FLOAT,
            Type::Bool => ty == *BOOL,
            Type::Void => ty == *VOID,
            Type::Str | Type::RawPointer => {
                ty == *STR || *self.types.shape(ty) == Shape::Pointer(*VOID)
            }
        }
    }

    pub(super) fn fits_owned(&self, expr: &Node) -> bool {
        let is_owner = |owner: &Node| type_of(owner) == *OWNER;
        let is_pointer = |ty| self.types.shape(ty).is_pointer();
        match Own::of(expr) {
            Own::Retain { owner } | Own::HandOver { owner } => is_owner(owner),
            Own::Drop { owner } | Own::Begin { owner } | Own::Lend { owner } => {
                is_owner(owner) && is_place(owner)
            }
            Own::FindLoan { owner, value } => {
                let shape = self.types.shape(type_of(value));
                is_owner(owner)
                    && is_place(owner)
                    && matches!(shape, Shape::Str | Shape::Slice(_) | Shape::Function { .. })
            }
            Own::Extend { ty, owner, old, parts } => {
                ty == *STR
                    && is_owner(owner)
                    && is_place(owner)
                    && parts.len() <= MOST_PARTS
                    && usize::try_from(old).is_ok_and(|old| old < parts.len())
                    && parts.iter().all(|part| type_of(part) == *STR)
            }
            Own::Narrow { ty, owner, text, start, length } => {
                is_owner(owner)
                    && is_place(owner)
                    && [ty, type_of(text), type_of(start), type_of(length)]
                        == [*STR, *STR, *INT, *INT]
            }
            Own::Writable { ty, text } => ty == *STR && text.as_str().is_some(),
            Own::Expire { ty, owner } => is_owner(owner) && is_place(owner) && ty == *BOOL,
            Own::New { ty, owner, finish, value } => {
                let finishes = |finish: &Node| {
                    finish
                        .as_sym()
                        .and_then(|name| self.procs.get(&name))
                        .is_some_and(|proc| proc.result == *VOID && proc.params == [*OWNER])
                };
                is_owner(owner)
                    && is_place(owner)
                    && type_of(value) == ty
                    && allocates(value)
                    && finish.is_none_or(finishes)
            }
            Own::InFrame { ty, value } => {
                type_of(value) == ty
                    && allocates(value)
                    && !matches!(Expr::of(value), Expr::Builtin { .. } | Expr::Literal { .. })
            }
            Own::AddParts { owner, size, .. } => is_owner(owner) && type_of(size) == *INT,
            Own::Parts { ty, owner } | Own::Allocation { ty, owner } => {
                is_owner(owner) && is_pointer(ty)
            }
            Own::PartCount { ty, owner } => is_owner(owner) && ty == *INT,
            Own::Boxed { ty, value } => *self.types.shape(ty) == Shape::Pointer(type_of(value)),
            Own::Address { ty, place } => {
                *self.types.shape(ty) == Shape::Pointer(type_of(place)) && is_place(place)
            }
            Own::Label { name: label } | Own::Jump { label } => self.labels.contains(&label),
            Own::Other(_) => false,
        }
    }
}

/// Whether `new` can make this.
fn allocates(expr: &Node) -> bool {
    match Expr::of(expr) {
        Expr::Builtin { name, .. } => builtins::gives_owned_string(name),
        Expr::Array { values, .. } => !values.is_empty(),
        Expr::Literal { ty, .. } => ty == *STR,
        _ => matches!(Own::of(expr), Own::Boxed { .. }),
    }
}
