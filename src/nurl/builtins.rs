//! The functions that a program can call without declaring them: those that runtime/nurl/ marks as
//! built in, with the names and types that NURL sees.

use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::edition::{Edition, Feature};
use crate::nif::Name;
use crate::runtime::api::header::{NURL_LIBRARY_H, NURL_PANIC_H};
use crate::runtime::api::{Base, CType, Effects, Function, Role, Signature, TypeName};

pub struct Builtin {
    /// As the program spells it.
    pub name: Name,
    pub function: Function,
    /// Without those that the compiler adds.
    pub params: Vec<Type>,
    pub result: Type,
}

/// The types that a built-in function takes and gives.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Type {
    Int,
    Float,
    Bool,
    Str,
    RawPointer,
    Void,
}

/// The built-in function that is a form of its own in `nurl-typed`.
pub const PANIC: &str = "nurl_panic";

/// Further names of built-in functions.
const SYNONYMS: [(&str, Function); 5] = [
    ("malloc", Function::nurl_alloc),
    ("nurl_malloc", Function::nurl_alloc),
    ("free", Function::nurl_free),
    ("nurl_argv_count", Function::nurl_argc),
    ("nurl_argv_get", Function::nurl_argv),
];

/// The names that edition 2 adds, or gives to another function.
const EDITION_2: &[(&str, Function)] = &[
    ("nurl_print_int", Function::nurl_print_digits),
    ("nurl_println", Function::nurl_print_str),
    ("nurl_println_int", Function::nurl_print_int),
    ("nurl_eprint_int", Function::nurl_eprint_int),
    ("nurl_eprintln_int", Function::nurl_eprintln_int),
    ("nurl_str_float", Function::nurl_str_shortest),
    ("nurl_memmove", Function::nurl_memcpy),
];

/// The name of a built-in function in `nurl-typed`, and in edition 1.1. Only the library and the
/// compiler can call one that starts with `__`.
pub fn name_of(function: Function) -> Name {
    Name::new(match function {
        Function::nurl_puts => "puts",
        Function::nurl_printf => "printf",
        Function::nurl_count_bytes => "__count_bytes",
        Function::nurl_index_message => "__index_message",
        Function::nurl_count_ones => "__count_ones",
        Function::nurl_trailing_zeros => "__trailing_zeros",
        Function::nurl_leading_zeros => "__leading_zeros",
        Function::nurl_high_product => "__high_product",
        Function::nurl_print_digits => "__print_digits",
        Function::nurl_eprint_int => "__eprint_int",
        Function::nurl_eprintln_int => "__eprintln_int",
        Function::nurl_str_shortest => "__str_shortest",
        Function::nurl_note_store => "__note_store",
        Function::nurl_end_loans => "__end_loans",
        Function::nurl_free_with_loans => "__free_with_loans",
        Function::nurl_realloc_with_loans => "__realloc_with_loans",
        Function::nurl_memcpy_with_loans => "__memcpy_with_loans",
        Function::nurl_poke_with_loans => "__poke_with_loans",
        Function::nurl_copy_text => "__copy_text",
        _ if is_internal(function) => {
            return Name::joined(&["__", function.name()]);
        }
        _ => function.name(),
    })
}

/// Whether only the compiler, the library or the adapters for another language call it.
fn is_internal(function: Function) -> bool {
    let header = function.signature().header;
    header.starts_with("bridge/") || [NURL_LIBRARY_H, NURL_PANIC_H].contains(&header)
}

static BUILTINS: LazyLock<FxHashMap<Name, Builtin>> = LazyLock::new(|| {
    let mut builtins = FxHashMap::default();
    let mut add = |name, function| builtins.insert(name, Builtin::new(name, function));
    for &function in Function::ALL {
        if function.signature().is_builtin {
            add(name_of(function), function);
        }
    }
    for (name, function) in SYNONYMS {
        add(Name::new(name), function);
    }
    builtins
});

pub fn find(name: Name) -> Option<&'static Builtin> {
    BUILTINS.get(&name)
}

/// The function that a file of this edition means by `name`.
pub fn written(name: Name, edition: Edition) -> Option<&'static Builtin> {
    let renamed = EDITION_2.iter().find(|(written, _)| edition == Edition::V2 && name == *written);
    find(renamed.map_or(name, |&(_, function)| name_of(function)))
}

/// Whether a program of this edition can call `name` without declaring it.
pub fn is_written(name: Name, edition: Edition) -> bool {
    written(name, edition).is_some() || (name == PANIC && edition.has(Feature::Panics))
}

pub fn function(name: Name) -> Option<Function> {
    Some(find(name)?.function)
}

/// What the function does with each argument that the program gives it.
pub fn roles(name: Name) -> &'static [Role] {
    let Some(signature) = find(name).map(Builtin::signature) else { return &[] };
    &signature.param_roles[visible_params(signature)]
}

pub fn has_effect(name: Name, effect: Effects) -> bool {
    find(name).is_some_and(|builtin| builtin.signature().effects.contains(effect))
}

pub fn gives_owned_string(name: Name) -> bool {
    find(name).is_some_and(|builtin| builtin.signature().result_role == Role::Owned)
}

/// The names that a program can call.
pub fn names(edition: Edition) -> impl Iterator<Item = &'static str> {
    let added = EDITION_2.iter().map(|(name, _)| *name).filter(move |_| edition == Edition::V2);
    BUILTINS.keys().map(|name| name.as_str()).filter(|name| !is_private(name)).chain(added)
}

pub fn is_private(name: &str) -> bool {
    name.starts_with("__")
}

impl Builtin {
    fn new(name: Name, function: Function) -> Self {
        let signature = function.signature();
        let params = visible_params(signature).map(|index| param_type(signature, index)).collect();
        Self { name, function, params, result: Type::of(signature.result, signature.result_role) }
    }

    pub fn signature(&self) -> &'static Signature {
        self.function.signature()
    }
}

impl Type {
    const fn of(c_type: CType, role: Role) -> Self {
        match (c_type.base, c_type.is_pointer, role) {
            (Base::Int64, false, Role::Plain | Role::Stored) => Self::Int,
            (Base::Double, false, Role::Plain) => Self::Float,
            (Base::Bool, false, Role::Plain) => Self::Bool,
            (Base::Char, true, Role::Plain | Role::Owned) => Self::Str,
            (Base::Char, true, Role::Raw | Role::Freed | Role::Written) => Self::RawPointer,
            (Base::Void, false, Role::Plain) => Self::Void,
            _ => panic!("a built-in function has a type that NURL lacks"),
        }
    }
}

const fn param_type(signature: &Signature, index: usize) -> Type {
    Type::of(signature.params[index].1, signature.param_roles[index])
}

/// The parameters after the owner of a new string, and before the location of the call.
const fn visible_params(signature: &Signature) -> Range<usize> {
    let mut visible = 0..signature.params.len();
    if matches!(signature.result_role, Role::Owned) {
        let first = signature.params[0].1.base;
        assert!(matches!(first, Base::Pointer(Base::Named(TypeName::nurl_owner))));
        visible.start += 1;
    }
    if signature.effects.contains(Effects::STOPS) {
        visible.end -= 1;
        assert!(matches!(signature.params[visible.end].0.as_bytes(), b"at"));
    }
    visible
}

// A built-in function that NURL could not call fails the build.
const _: () = {
    let mut functions = Function::ALL;
    while let [function, rest @ ..] = functions {
        let signature = function.signature();
        if signature.is_builtin {
            Type::of(signature.result, signature.result_role);
            let mut params = visible_params(signature);
            while params.start < params.end {
                param_type(signature, params.start);
                params.start += 1;
            }
        }
        functions = rest;
    }
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_gives_neither_the_owner_nor_the_location() {
        let name = name_of(Function::nurl_str_slice);
        let slice = find(name).unwrap();
        assert_eq!(slice.params, [Type::Str, Type::Int, Type::Int]);
        assert!(slice.result == Type::Str && gives_owned_string(name));
        assert_eq!(roles(name_of(Function::nurl_realloc)), [Role::Freed, Role::Plain]);
    }

    #[test]
    fn only_marked_functions_have_names() {
        assert!(SYNONYMS.iter().all(|(_, function)| function.signature().is_builtin));
        assert_eq!(function(Name::new("puts")), Some(Function::nurl_puts));
        assert_eq!(function(Name::new("nurl_puts")), None);
        assert_eq!(function(Name::new("nurl_retain")), None);
    }
}
