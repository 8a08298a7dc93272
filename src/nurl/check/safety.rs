//! What edition 2 keeps for `unsafe` functions. A missing word is a warning, since programs from
//! before grammar 2.8 lack it.

use rustc_hash::FxHashSet;

use super::call::{Callee, Code};
use super::function::written_params;
use super::items::Function;
use super::names::Kind;
use super::type_space::Head;
use super::{Checker, TypeError};
use crate::diagnostic::Diagnostic;
use crate::nif::{Name, Node, Pos};
use crate::nurl::builtins::Type;
use crate::nurl::edition::Feature;
use crate::nurl::origin::Flag;
use crate::nurl::parsed;
use crate::nurl::types::Shape;

/// What the function that is being checked may do.
#[derive(Clone, Copy, Default)]
pub struct Safety {
    pub is_unsafe: bool,
    /// Its name, until it has had its one warning.
    pub unwarned: Option<Pos>,
}

impl Checker<'_> {
    pub(super) fn may_use_raw_memory(&self) -> bool {
        self.safety.is_unsafe || self.in_library() || !self.edition().has(Feature::UnsafeBoundary)
    }

    pub(super) fn needs_unsafe(&mut self, at: Pos, what: &'static str) {
        if !self.may_use_raw_memory()
            && let Some(function) = self.safety.unwarned.take()
        {
            let warning = Diagnostic::warning(at, TypeError::NeedsUnsafe(what));
            self.report(warning.also(function, "write `unsafe` before this function's `@`"), false);
        }
    }

    /// Why only an `unsafe` function may make a call.
    pub(super) fn raw_use(&self, callee: &Callee) -> Option<&'static str> {
        let is_pointer = |ty: &Node| matches!(parsed::Type::of(ty), parsed::Type::Pointer { .. });
        match callee.code {
            _ if self.may_use_raw_memory() => None,
            Code::Instance(ref instance) => {
                let Function { prefixes, params, result, .. } =
                    self.items.functions[instance.function];
                if prefixes.has("raw") {
                    return Some("calling a `raw` function");
                }
                let mut types = written_params(params).map(|param| param.ty).chain([result]);
                types
                    .any(is_pointer)
                    .then_some("calling a function that takes or gives a raw pointer")
            }
            Code::Builtin(builtin) => {
                let mut types = builtin.params.iter().chain([&builtin.result]);
                let is_raw =
                    builtin.signature().is_variadic || types.any(|&ty| ty == Type::RawPointer);
                is_raw.then_some("calling a function that trusts its caller with memory")
            }
            Code::Foreign(id) => {
                self.items.foreign[id].is_unsafe.then_some("calling this C function")
            }
            Code::Closure(_) | Code::Dispatch(_) | Code::Panic => None,
        }
    }

    /// Whether `ty` is a struct `S` that has a function `S_drop`.
    fn is_handle(&self, ty: Name) -> bool {
        let Some(Head::Named(key)) = self.head(ty) else { return false };
        let decl = self.items.types[&key];
        let drop = Name::new(format!("{}_drop", decl.own_name()));
        self.items.names.entries(Kind::Function, drop).iter().any(|it| it.file == decl.file)
    }

    /// `what` builds a value of `ty`, or writes to one of its fields.
    pub(super) fn check_seal(&mut self, ty: Name, at: Pos, what: &'static str) {
        if !self.may_use_raw_memory() && self.is_sealed(ty) {
            self.needs_unsafe(at, what);
        }
    }

    /// Whether only `unsafe` code may build a struct, or write to its fields.
    pub(super) fn is_sealed(&self, ty: Name) -> bool {
        let Shape::Struct { fields, .. } = self.types.shape(ty) else { return false };
        self.types.origin(ty).is_some_and(|origin| origin.has(Flag::Raw))
            || fields.iter().any(|field| matches!(self.types.shape(field.ty), Shape::Pointer(_)))
            || self.is_handle(ty)
    }

    /// Whether all zeros are no value of `ty`, as for a closure or a `String`.
    pub(super) fn lacks_zero(&self, ty: Name) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            match self.types.shape(ty) {
                Shape::Function { .. } | Shape::Boxed(_) => return true,
                Shape::Struct { .. } if self.is_handle(ty) => return true,
                shape @ Shape::Struct { .. } if seen.insert(ty) => pending.extend(shape.members()),
                _ => {}
            }
        }
        false
    }
}
