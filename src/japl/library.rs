//! The built-in functions, classes, methods and modules.
//!
//! This table is all that the compiler knows of them. The runtime has the code of each, and a
//! program describes to the runtime just those that it uses as values.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::nif::Name;
use crate::runtime::api::{Constant, Function};

/// A built-in function, method or class constructor.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Builtin {
    pub home: Home,
    pub name: &'static str,
    /// The fewest and the most arguments, a method's receiver included.
    pub least: usize,
    pub most: usize,
    pub code: Function,
    pub typing: Typing,
}

/// Where a built-in is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// A function that every scope sees.
    Global,
    /// The class of a kind of value, which converts to that kind when it is called.
    Class(Kind),
    Method(Kind),
    Module(&'static str),
}

/// The kinds of value that have a class or methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Boolean,
    Integer,
    Float,
    String,
    Bytes,
    List,
    Tuple,
    Dict,
    Set,
    Generator,
}

impl Kind {
    pub const ALL: [Self; 10] = {
        use Kind::*;
        [Boolean, Integer, Float, String, Bytes, List, Tuple, Dict, Set, Generator]
    };

    /// The runtime's number for it, which is also the shape of its values.
    pub fn constant(self) -> Constant {
        match self {
            Self::Boolean => Constant::JP_BOOLEAN,
            Self::Integer => Constant::JP_INTEGER,
            Self::Float => Constant::JP_FLOAT,
            Self::String => Constant::JP_STRING,
            Self::Bytes => Constant::JP_BYTES,
            Self::List => Constant::JP_LIST,
            Self::Tuple => Constant::JP_TUPLE,
            Self::Dict => Constant::JP_DICT,
            Self::Set => Constant::JP_SET,
            Self::Generator => Constant::JP_GENERATOR,
        }
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name().as_bytes() == name)
    }

    /// What `type` gives.
    pub fn name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Integer => "integer",
            Self::Float => "float",
            Self::String => "string",
            Self::Bytes => "bytes",
            Self::List => "list",
            Self::Tuple => "tuple",
            Self::Dict => "dict",
            Self::Set => "set",
            Self::Generator => "generator",
        }
    }
}

/// What inference must know of a built-in: what it gives, and what it does with its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Typing {
    /// Gives this, and neither keeps an argument nor calls back.
    Gives(Plain),
    /// Turns each argument to text.
    Shows(Plain),
    /// Iterates over its last argument.
    Consumes(Plain),
    Abs,
    Round,
    Extreme,
    Sum,
    Sorted,
    Sort,
    /// `next` and `send`.
    Next,
    Send,
    Spawn,
    Sleep,
    Gather,
    Split,
    /// A new collection of the items of its argument.
    Collect(Kind),
    /// Stores its last argument in the receiver.
    Store,
    Extend,
    /// Gives an item of a list.
    Item,
    /// Gives a value of a dict, or the default, which for `get` is nil.
    Get,
    Pop,
    Values,
    Items,
    Exit,
}

/// A result that holds no other values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Plain {
    Nil,
    Boolean,
    Integer,
    /// An integer that is never negative.
    Natural,
    Float,
    String,
    Bytes,
    Range,
}

/// The `most` of a built-in that takes any number of arguments.
pub const ANY_NUMBER: usize = i32::MAX as usize;

macro_rules! builtins {
    ($($home:expr => {
        $($name:literal $least:literal..=$most:tt $code:ident $typing:expr;)*
    })*) => {{
        use {Home::*, Plain::*, Typing::*};
        &[$($(Builtin {
            home: $home, name: $name, least: $least, most: $most,
            code: Function::$code, typing: $typing,
        },)*)*]
    }};
}

pub static BUILTINS: &[Builtin] = builtins! {
    Global => {
        "print" 0..=ANY_NUMBER jp_print Shows(Nil);
        "printErr" 0..=ANY_NUMBER jp_print_err Shows(Nil);
        "readLine" 0..=0 jp_read_line Gives(String);
        "clock" 0..=0 jp_clock Gives(Float);
        "round" 1..=2 jp_round Round;
        "toInt" 1..=1 jp_to_integer Gives(Integer);
        "toFloat" 1..=1 jp_to_float Gives(Float);
        "toString" 1..=1 jp_to_string Shows(String);
        "type" 1..=1 jp_type Gives(String);
        "len" 1..=1 jp_len Gives(Natural);
        "range" 1..=3 jp_to_range Gives(Range);
        "abs" 1..=1 jp_abs Abs;
        "min" 1..=ANY_NUMBER jp_min Extreme;
        "max" 1..=ANY_NUMBER jp_max Extreme;
        "sum" 1..=2 jp_sum Sum;
        "sorted" 1..=2 jp_sorted Sorted;
        "next" 1..=2 jp_next Next;
        "chr" 1..=1 jp_chr Gives(String);
        "ord" 1..=1 jp_ord Gives(Natural);
        "spawn" 1..=1 jp_spawn Spawn;
        "sleep" 1..=1 jp_sleep Sleep;
        "gather" 1..=1 jp_gather Gather;
    }
    Class(Kind::Boolean) => { "Boolean" 0..=1 jp_to_boolean Gives(Boolean); }
    Class(Kind::Integer) => { "Integer" 0..=1 jp_to_integer Gives(Integer); }
    Class(Kind::Float) => { "Float" 0..=1 jp_to_float Gives(Float); }
    Class(Kind::String) => { "String" 0..=1 jp_to_string Shows(String); }
    Class(Kind::Bytes) => { "Bytes" 0..=1 jp_to_bytes Consumes(Bytes); }
    Class(Kind::List) => { "List" 0..=1 jp_to_list Collect(Kind::List); }
    Class(Kind::Tuple) => { "Tuple" 0..=1 jp_to_tuple Collect(Kind::Tuple); }
    Class(Kind::Dict) => { "Dict" 0..=1 jp_to_dict Collect(Kind::Dict); }
    Class(Kind::Set) => { "Set" 0..=1 jp_to_set Collect(Kind::Set); }
    Method(Kind::String) => {
        "split" 1..=3 jp_string_split Split;
        "join" 2..=2 jp_string_join Consumes(String);
        "strip" 1..=2 jp_string_strip Gives(String);
        "upper" 1..=1 jp_string_upper Gives(String);
        "lower" 1..=1 jp_string_lower Gives(String);
        "replace" 3..=4 jp_string_replace Gives(String);
        "find" 2..=3 jp_string_find Gives(Integer);
        "contains" 2..=2 jp_string_contains Gives(Boolean);
        "startsWith" 2..=2 jp_string_starts_with Gives(Boolean);
        "endsWith" 2..=2 jp_string_ends_with Gives(Boolean);
        "encode" 1..=1 jp_string_encode Gives(Bytes);
    }
    Method(Kind::Bytes) => { "decode" 1..=1 jp_bytes_decode Gives(String); }
    Method(Kind::List) => {
        "append" 2..=2 jp_list_append Store;
        "extend" 2..=2 jp_list_extend Extend;
        "insert" 3..=3 jp_list_insert Store;
        "pop" 1..=2 jp_list_pop Item;
        "remove" 2..=2 jp_list_remove Gives(Nil);
        "index" 2..=2 jp_list_index Gives(Natural);
        "contains" 2..=2 jp_list_contains Gives(Boolean);
        "sort" 1..=2 jp_list_sort Sort;
        "reverse" 1..=1 jp_list_reverse Gives(Nil);
        "copy" 1..=1 jp_to_list Collect(Kind::List);
        "clear" 1..=1 jp_list_clear Gives(Nil);
    }
    Method(Kind::Dict) => {
        "get" 2..=3 jp_dict_get Get;
        "contains" 2..=2 jp_dict_contains Gives(Boolean);
        "keys" 1..=1 jp_to_list Collect(Kind::List);
        "values" 1..=1 jp_dict_values Values;
        "items" 1..=1 jp_dict_items Items;
        "pop" 2..=3 jp_dict_pop Pop;
        "copy" 1..=1 jp_to_dict Collect(Kind::Dict);
        "clear" 1..=1 jp_dict_clear Gives(Nil);
    }
    Method(Kind::Set) => {
        "add" 2..=2 jp_set_add Store;
        "remove" 2..=2 jp_dict_pop Gives(Nil);
        "contains" 2..=2 jp_dict_contains Gives(Boolean);
        "copy" 1..=1 jp_to_set Collect(Kind::Set);
        "clear" 1..=1 jp_dict_clear Gives(Nil);
    }
    Method(Kind::Generator) => { "send" 2..=2 jp_generator_send Send; }
    Module("math") => {
        "sqrt" 1..=1 jp_math_sqrt Gives(Float);
        "floor" 1..=1 jp_math_floor Gives(Integer);
        "ceil" 1..=1 jp_math_ceil Gives(Integer);
        "sin" 1..=1 jp_math_sin Gives(Float);
        "cos" 1..=1 jp_math_cos Gives(Float);
        "tan" 1..=1 jp_math_tan Gives(Float);
        "atan2" 2..=2 jp_math_atan2 Gives(Float);
        "exp" 1..=1 jp_math_exp Gives(Float);
        "log" 1..=2 jp_math_log Gives(Float);
        "pow" 2..=2 jp_math_pow Gives(Float);
    }
    Module("fs") => {
        "read" 1..=1 jp_fs_read Gives(String);
        "write" 2..=2 jp_fs_write Gives(Nil);
        "exists" 1..=1 jp_fs_exists Gives(Boolean);
    }
    Module("os") => { "exit" 0..=1 jp_os_exit Exit; }
};

/// A member of a built-in module that is not a function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Float(f64),
    Arguments,
    Environment,
}

pub static DATA: &[(&str, &str, Datum)] = &[
    ("math", "pi", Datum::Float(std::f64::consts::PI)),
    ("math", "e", Datum::Float(std::f64::consts::E)),
    ("os", "args", Datum::Arguments),
    ("os", "env", Datum::Environment),
];

pub const MODULES: [&str; 3] = ["math", "fs", "os"];

/// The exception classes, and the runtime's number for each.
const EXCEPTIONS: [(&str, Constant); 14] = [
    ("Exception", Constant::JP_EXCEPTION),
    ("TypeError", Constant::JP_TYPE_ERROR),
    ("ValueError", Constant::JP_VALUE_ERROR),
    ("ReferenceError", Constant::JP_REFERENCE_ERROR),
    ("AttributeError", Constant::JP_ATTRIBUTE_ERROR),
    ("IndexError", Constant::JP_INDEX_ERROR),
    ("KeyError", Constant::JP_KEY_ERROR),
    ("ZeroDivisionError", Constant::JP_ZERO_DIVISION_ERROR),
    ("OverflowError", Constant::JP_OVERFLOW_ERROR),
    ("AssertionError", Constant::JP_ASSERTION_ERROR),
    ("RecursionError", Constant::JP_RECURSION_ERROR),
    ("StopIteration", Constant::JP_STOP_ITERATION),
    ("IOError", Constant::JP_IO_ERROR),
    ("EOFError", Constant::JP_EOF_ERROR),
];

/// The runtime's number for a built-in exception class.
pub fn exception(name: &str) -> Option<Constant> {
    EXCEPTIONS.iter().find(|(known, _)| *known == name).map(|&(_, number)| number)
}

/// The names that every scope sees.
pub fn global_names() -> impl Iterator<Item = &'static str> {
    BUILTINS
        .iter()
        .filter(|builtin| builtin.is_global())
        .map(|builtin| builtin.name)
        .chain(EXCEPTIONS.map(|(name, _)| name))
}

/// The members of one of the [`MODULES`].
pub fn module_names(module: &str) -> impl Iterator<Item = &'static str> {
    let functions =
        BUILTINS.iter().filter(move |f| matches!(f.home, Home::Module(m) if m == module));
    let data = DATA.iter().filter(move |(home, ..)| *home == module);
    functions.map(|function| function.name).chain(data.map(|(_, name, _)| *name))
}

impl Builtin {
    pub fn global(name: &str) -> Option<&'static Self> {
        BUILTINS.iter().find(|builtin| builtin.is_global() && builtin.name == name)
    }

    pub fn find(home: Home, name: &str) -> Option<&'static Self> {
        BUILTINS.iter().find(|builtin| builtin.name == name && builtin.home == home)
    }

    pub fn takes(&self, arguments: usize) -> bool {
        (self.least..=self.most).contains(&arguments)
    }

    fn is_global(&self) -> bool {
        matches!(self.home, Home::Global | Home::Class(_))
    }
}

/// A place in the table of built-ins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct BuiltinId(usize);

/// For each built-in, the word for its home and its name.
static SPELLINGS: LazyLock<Vec<(Name, Name)>> = LazyLock::new(|| {
    let home = |builtin: &Builtin| match builtin.home {
        Home::Global | Home::Class(_) => "global",
        Home::Method(kind) => kind.name(),
        Home::Module(module) => module,
    };
    BUILTINS.iter().map(|builtin| (Name::new(home(builtin)), Name::new(builtin.name))).collect()
});

impl BuiltinId {
    pub fn of(builtin: &'static Builtin) -> Self {
        let index = BUILTINS.iter().position(|other| std::ptr::eq(builtin, other));
        Self(index.expect("every built-in is in the table"))
    }

    pub fn get(self) -> &'static Builtin {
        &BUILTINS[self.0]
    }

    /// The two words by which `japl-typed` names it.
    pub fn spelling(self) -> (Name, Name) {
        SPELLINGS[self.0]
    }

    pub fn spelled(home: Name, name: Name) -> Option<Self> {
        static IDS: LazyLock<FxHashMap<(Name, Name), BuiltinId>> =
            LazyLock::new(|| SPELLINGS.iter().copied().zip((0..).map(BuiltinId)).collect());
        IDS.get(&(home, name)).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::api::{Base, CType, TypeName};

    #[test]
    fn the_code_of_every_built_in_can_be_called_through_the_value_stack() {
        let named = |name| CType::plain(Base::Named(name));
        for builtin in BUILTINS {
            let signature = builtin.code.signature();
            assert_eq!(signature.result, named(TypeName::jp_value));
            assert_eq!(signature.params, [("args", named(TypeName::jp_args))]);
        }
    }
}
