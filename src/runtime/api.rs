//! What generated code may use of the runtime, as the build reads it from the headers.
//!
//! With `JP_` as the prefix of a runtime's marks, `JP_API` or `JP_INLINE` before a function makes
//! it a [`Function`], and the further marks are its [`Effects`]. `JP_KNOWN` makes the members of an
//! enum [`Constant`]s, an `extern` a [`Global`], and a structure a module of [`Field`]s. Every name
//! is spelled as in C, so one search finds both its definition and its uses.
//!
//! NURL's marks start with `NURL_`. They also say which functions a program can call, and give
//! parameters and results a [`Role`]. [`header`] has the path of each header.

#![allow(non_camel_case_types, non_upper_case_globals, clippy::enum_variant_names)]
#![allow(dead_code, reason = "a marked enum or structure is described whole")]

use bitflags::bitflags;

/// Declares an enum whose variants each have a name and a row of data.
macro_rules! table {
    ($table:ident: $row:ty; $($name:ident = $value:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum $table { $($name),* }

        impl $table {
            pub const ALL: &[Self] = &[$(Self::$name),*];
            const NAMES: &[&str] = &[$(stringify!($name)),*];
            const ROWS: &[$row] = &[$($value),*];

            pub const fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/runtime_api.rs"));

pub struct Signature {
    pub header: &'static str,
    pub result: CType,
    pub params: &'static [(&'static str, CType)],
    pub is_variadic: bool,
    pub effects: Effects,
    /// A program can call it without declaring it.
    pub is_builtin: bool,
    pub result_role: Role,
    /// One for each of `params`.
    pub param_roles: &'static [Role],
}

/// A function that JAPL's library can call. `runtime/japl/primitive.h` explains its types.
#[derive(PartialEq, Eq, Hash, Debug)]
pub struct Primitive {
    pub function: Function,
    pub params: &'static [Passed],
    pub result: Passed,
}

/// A parameter or the result of a [`Primitive`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Passed {
    pub ty: ValueType,
    pub is_nullable: bool,
    pub is_shown: bool,
    pub is_stored: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum ValueType {
    void,
    bool,
    int64_t,
    jp_natural,
    double,
    jp_value,
    jp_string_ref,
    jp_bytes_ref,
    jp_byte_array_ref,
    jp_data_ref,
    jp_handle_ref,
    jp_list_ref,
    jp_tuple_ref,
    jp_strings_ref,
    jp_integers_ref,
    jp_floats_ref,
    jp_data_list_ref,
    jp_string_dict_ref,
}

/// What a C type cannot say of a parameter or a result. `runtime/nurl/marks.h` explains each.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Plain,
    Raw,
    Freed,
    Written,
    Stored,
    Owned,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct CType {
    pub base: Base,
    pub is_pointer: bool,
}

/// A type without its outermost pointer.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Base {
    Void,
    Bool,
    Char,
    Float,
    Double,
    Int,
    Long,
    Int64,
    UInt32,
    UInt64,
    Size,
    Named(TypeName),
    /// The inner pointer of a `T **`.
    Pointer(&'static Base),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Field {
    pub owner: TypeName,
    pub name: &'static str,
}

bitflags! {
    /// What a call can do. `runtime/japl/value.h` and `runtime/nurl/marks.h` explain the marks.
    #[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
    pub struct Effects: u16 {
        const PURE = 1;
        const MEASURES = 1 << 1;
        const RAISES = 1 << 2;
        const CHECKS = 1 << 3;
        const THROWS = 1 << 4;
        const ALLOCATES_LITTLE = 1 << 5;
        const ALLOCATES = 1 << 6;
        const REENTERS = 1 << 7;
        const DYNAMIC = 1 << 8;
        /// No header has these two. A call graph finds them of a program's own procs.
        const COLLECTS = 1 << 9;
        const RECURSES = 1 << 10;
        const STOPS = 1 << 11;
        const EXITS = 1 << 12;
        const READS_ARGUMENTS = 1 << 13;
        const WALKS = 1 << 14;
    }
}

impl Function {
    pub const fn signature(self) -> &'static Signature {
        &Self::ROWS[self as usize]
    }

    /// Whether a call takes `count` operands. A function that checks gives its result through its
    /// last parameter if that is a pointer, which is then no operand.
    pub const fn takes(self, count: usize) -> bool {
        let Signature { params, effects, .. } = self.signature();
        let ends_in_pointer = matches!(params, [.., (_, CType { is_pointer: true, .. })]);
        count + (effects.contains(Effects::CHECKS) && ends_in_pointer) as usize == params.len()
    }
}

impl Constant {
    pub const fn value(self) -> i64 {
        Self::ROWS[self as usize]
    }
}

impl Global {
    pub const fn header(self) -> &'static str {
        Self::ROWS[self as usize]
    }
}

impl CType {
    pub const VOID: Self = Self::plain(Base::Void);

    pub const fn plain(base: Base) -> Self {
        Self { base, is_pointer: false }
    }

    pub const fn pointer_to(base: Base) -> Self {
        Self { base, is_pointer: true }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_declaration_gives_types_and_effects() {
        let add = Function::jp_integer_add.signature();
        let integer = CType::plain(Base::Int64);
        let sum = CType { is_pointer: true, ..integer };
        assert_eq!(add.params, [("a", integer), ("b", integer), ("sum", sum)]);
        assert_eq!((add.header, add.result.base), ("japl/number.h", Base::Bool));
        assert_eq!(add.effects, Effects::CHECKS);
        assert!(Function::jp_nil.signature().params.is_empty());
    }

    #[test]
    fn marks_give_roles_apart_from_effects() {
        let realloc = Function::nurl_realloc.signature();
        assert_eq!(realloc.param_roles, [Role::Freed, Role::Plain, Role::Plain]);
        assert_eq!((realloc.result_role, realloc.effects), (Role::Raw, Effects::STOPS));
        assert!(realloc.is_builtin && !Function::nurl_noted_realloc.signature().is_builtin);
    }

    #[test]
    fn a_declaration_may_be_variadic_and_point_to_a_pointer() {
        let extend = Function::nurl_str_extend.signature();
        let owner = CType::pointer_to(Base::Pointer(&Base::Named(TypeName::nurl_owner)));
        assert_eq!((extend.params[0], extend.params.len()), (("owner", owner), 4));
        assert!(extend.is_variadic && extend.header == header::NURL_TEXT_H);
    }

    #[test]
    fn the_place_for_a_checked_result_is_no_operand() {
        assert!(Function::jp_integer_add.takes(2) && !Function::jp_integer_add.takes(3));
        assert!(Function::jp_check_index.takes(3) && !Function::jp_check_index.takes(2));
    }

    #[test]
    fn enumerators_count_up_or_have_the_value_that_is_written() {
        assert_eq!((Constant::JP_NIL.value(), Constant::JP_INTEGER.value()), (0, 2));
        assert_eq!(Constant::JP_REF.value(), Constant::JP_NIL.value());
        assert_eq!(jp_shape::entry, Field { owner: TypeName::jp_shape, name: "entry" });
    }
}
