//! The built-in functions, classes, methods and modules.
//!
//! Most are written in JAPL, and [`source`] finds their declarations. They call *primitives*, which
//! the runtime's headers describe. The rest are the *intrinsics* of [`BUILTINS`]: the runtime has
//! the code of each, and a program describes to the runtime just those that it uses as values.

pub mod python;
pub mod source;
mod table;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::nif::Name;
use crate::runtime::api::{self, Constant, Function, Primitive};

pub use table::BUILTINS;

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
    /// Only the library can call it, by its name in C.
    Primitive,
}

/// The kinds of value that have a class or methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Boolean,
    Integer,
    Float,
    String,
    Bytes,
    ByteArray,
    List,
    Tuple,
    Dict,
    Set,
    Generator,
}

impl Kind {
    pub const ALL: [Self; 11] = {
        use Kind::*;
        [Boolean, Integer, Float, String, Bytes, ByteArray, List, Tuple, Dict, Set, Generator]
    };

    /// The runtime's number for it, which is also the shape of its values.
    pub fn constant(self) -> Constant {
        match self {
            Self::Boolean => Constant::JP_BOOLEAN,
            Self::Integer => Constant::JP_INTEGER,
            Self::Float => Constant::JP_FLOAT,
            Self::String => Constant::JP_STRING,
            Self::Bytes => Constant::JP_BYTES,
            Self::ByteArray => Constant::JP_BYTE_ARRAY,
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
            Self::ByteArray => "bytearray",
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
    Primitive(&'static Primitive),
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
    ByteArray,
    Range,
}

/// What a primitive does with the attribute of its first argument that its second names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reflection {
    Reads,
    Writes,
}

impl Reflection {
    pub fn of(primitive: Function) -> Option<Self> {
        use Function::{jp_get_named, jp_get_named_or, jp_has_named, jp_set_named};
        match primitive {
            jp_has_named | jp_get_named | jp_get_named_or => Some(Self::Reads),
            jp_set_named => Some(Self::Writes),
            _ => None,
        }
    }
}

/// The `most` of a built-in that takes any number of arguments.
pub const ANY_NUMBER: usize = i32::MAX as usize;

/// The exception classes, and the runtime's number for each.
const EXCEPTIONS: [(&str, Constant); 16] = [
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
    ("RuntimeError", Constant::JP_RUNTIME_ERROR),
    ("NativeError", Constant::JP_NATIVE_ERROR),
];

/// The runtime's number for a built-in exception class.
pub fn exception(name: &str) -> Option<Constant> {
    EXCEPTIONS.iter().find(|(known, _)| *known == name).map(|&(_, number)| number)
}

/// The intrinsics and the exception classes that every scope sees.
pub fn global_names() -> impl Iterator<Item = &'static str> {
    BUILTINS
        .iter()
        .filter(|builtin| builtin.is_global())
        .map(|builtin| builtin.name)
        .chain(EXCEPTIONS.map(|(name, _)| name))
}

static PRIMITIVES: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
    let builtin = |primitive: &'static Primitive| Builtin {
        home: Home::Primitive,
        name: primitive.function.name(),
        least: primitive.params.len(),
        most: primitive.params.len(),
        code: primitive.function,
        typing: Typing::Primitive(primitive),
    };
    api::PRIMITIVES.iter().map(builtin).collect()
});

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

/// A place among the intrinsics and then the primitives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct BuiltinId(usize);

const PRIMITIVE: &str = "primitive";

/// For each built-in, the word for its home and its name.
static SPELLINGS: LazyLock<Vec<(Name, Name)>> = LazyLock::new(|| {
    let home = |builtin: &Builtin| match builtin.home {
        Home::Global | Home::Class(_) => "global",
        Home::Method(kind) => kind.name(),
        Home::Module(module) => module,
        Home::Primitive => PRIMITIVE,
    };
    let all = BUILTINS.iter().chain(&*PRIMITIVES);
    all.map(|builtin| (Name::new(home(builtin)), Name::new(builtin.name))).collect()
});

impl BuiltinId {
    pub fn of(builtin: &'static Builtin) -> Self {
        let index = BUILTINS.iter().position(|other| std::ptr::eq(builtin, other));
        Self(index.expect("every built-in is in the table"))
    }

    pub fn get(self) -> &'static Builtin {
        BUILTINS.get(self.0).unwrap_or_else(|| &PRIMITIVES[self.0 - BUILTINS.len()])
    }

    /// The first built-in that has this code.
    pub fn with_code(code: Function) -> Self {
        let index = BUILTINS.iter().chain(&*PRIMITIVES).position(|builtin| builtin.code == code);
        Self(index.expect("the compiler names only the code of built-ins"))
    }

    pub fn primitive(name: Name) -> Option<Self> {
        Self::spelled(Name::new(PRIMITIVE), name)
    }

    /// An intrinsic of a built-in module.
    pub fn member(module: Name, name: Name) -> Option<Self> {
        Self::spelled(module, name).filter(|id| matches!(id.get().home, Home::Module(_)))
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
