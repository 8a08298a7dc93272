//! Spells types, which C writes around the name that they declare.

use std::borrow::Cow;

use super::Unit;
use crate::ir::forms::{Pragma, Type};
use crate::ir::types::{Float, Integer, Qualifiers, Shape, Sign, Width, unqualified};
use crate::ir::views::{Pragmas, Signature, c_name, reference};
use crate::nif::{Name, Node};

pub fn integer_name(ty: Integer) -> &'static str {
    let [signed, unsigned] = match ty.width {
        Width::Byte if ty.sign == Sign::Character => return "char",
        Width::Byte => ["int8_t", "uint8_t"],
        Width::Short => ["int16_t", "uint16_t"],
        Width::Int => ["int32_t", "uint32_t"],
        Width::Word => ["intptr_t", "uintptr_t"],
        Width::Long => ["int64_t", "uint64_t"],
    };
    if ty.is_signed() { signed } else { unsigned }
}

pub fn float_name(ty: Float) -> &'static str {
    if ty == Float::Single { "float" } else { "double" }
}

/// The attributes that pragmas ask for, each followed by a space.
pub fn attributes(pragmas: Pragmas<'_>) -> String {
    alignment(pragmas) + &hints(pragmas)
}

pub fn alignment(pragmas: Pragmas<'_>) -> String {
    let attribute = |pragma| match pragma {
        Pragma::Align { bytes } | Pragma::Vector { bytes } => Some(format!("NIFC_ALIGN({bytes}) ")),
        _ => None,
    };
    pragmas.iter().filter_map(attribute).collect()
}

/// The attributes that a compiler may ignore.
pub fn hints(pragmas: Pragmas<'_>) -> String {
    let attribute = |pragma| match pragma {
        Pragma::NoInline {} => Some("NIFC_NOINLINE ".into()),
        Pragma::Attr { text } => {
            Some(format!("NIFC_ATTRIBUTE({}) ", String::from_utf8_lossy(text)))
        }
        _ => None,
    };
    pragmas.iter().filter_map(attribute).collect()
}

impl Unit<'_> {
    /// The C name of a global, or of something that only C knows.
    pub fn global_name(&self, name: Name) -> &'static str {
        match self.program.index(name) {
            Some(index) => self.names.global(index),
            None => c_name(name).unwrap_or(name.as_str()),
        }
    }

    /// The type of a value, as a cast spells it.
    pub fn type_name(&self, ty: &Node) -> Cow<'static, str> {
        match self.specifier(ty) {
            Some(name) => name.into(),
            None => self.declare(&unqualified(ty), "", false).into(),
        }
    }

    /// The one word for a type that needs no declarator.
    fn specifier(&self, ty: &Node) -> Option<&'static str> {
        if let Some(name) = reference(ty) {
            return Some(self.global_name(name));
        }
        match self.program.shape(ty) {
            Shape::Bool => Some("bool"),
            Shape::Integer(ty) => Some(integer_name(ty)),
            Shape::Float(ty) => Some(float_name(ty)),
            Shape::Pointer(_) | Shape::Proc(_) | Shape::Flexarray(_) => None,
            _ => Some("void"),
        }
    }

    /// Declares `inner` with a type. `constant` stands in for the type's own `ro`, since C cannot
    /// assign to an object with a constant field, nor to a variable that is declared ahead.
    pub fn declare(&self, ty: &Node, inner: &str, constant: bool) -> String {
        let qualifiers = Qualifiers::of(ty);
        let constant = if constant { "const " } else { "" };
        let space = if inner.is_empty() { "" } else { " " };
        if qualifiers.atomic {
            return format!("{constant}NIFC_ATOMIC({}){space}{inner}", self.type_name(ty));
        }
        if let Some(specifier) = self.specifier(ty) {
            return [constant, specifier, space, inner].concat();
        }
        match self.program.shape(ty) {
            Shape::Pointer(mut target) => {
                if let Type::Flexarray { element } = Type::of(target) {
                    target = element;
                }
                let restrict = if qualifiers.restrict { "restrict " } else { "" };
                let inner = format!("*{constant}{restrict}{inner}");
                self.declare(target, inner.trim_end(), Qualifiers::of(target).read_only)
            }
            Shape::Flexarray(element) => self.declare(element, &format!("{inner}[]"), false),
            Shape::Proc(signature) => {
                let convention = signature.pragmas.convention().map(|it| format!("{it} "));
                let pointer = format!("({}*{constant}{inner})", convention.unwrap_or_default());
                self.declare_function(signature, &pointer, self.param_types(signature))
            }
            _ => unreachable!("every other type has a specifier"),
        }
    }

    pub fn param_types(&self, signature: Signature<'_>) -> Vec<String> {
        signature.bindings().map(|param| self.declare(param.ty, "", false)).collect()
    }

    /// Declares `inner` as a function, given the declarations of its parameters.
    pub fn declare_function(
        &self,
        signature: Signature<'_>,
        inner: &str,
        params: Vec<String>,
    ) -> String {
        let params =
            self.guard_large(signature, params, |rest| format!("NIFC_LARGE({})", rest.join(", ")));
        let inner = match (params.is_empty(), signature.is_variadic()) {
            (true, true) => format!("{inner}(NIFC_ANY_PARAMETERS)"),
            (true, false) => format!("{inner}(void)"),
            (false, true) => format!("{inner}({}, ...)", params.join(", ")),
            (false, false) => format!("{inner}({})", params.join(", ")),
        };
        match signature.result {
            Some(result) => self.declare(&unqualified(result), &inner, false),
            None => format!("void {inner}"),
        }
    }
}
