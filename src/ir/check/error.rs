//! What can be wrong with a module whose shape is sound.

use thiserror::Error;

use crate::limits::{ARRAY_LENGTH, INHERITANCE_DEPTH, TYPE_BYTES};
use crate::nif::{Name, Tag};

/// Types are given as they are spelled.
#[derive(Error, Debug)]
pub enum Fault {
    #[error("`{0}` needs C++, and nifc emits C")]
    NeedsCpp(Tag),
    #[error("`{0}` is not defined")]
    Undefined(Name),
    #[error("`{0}` is used outside its scope")]
    OutOfScope(Name),
    #[error("`{0}` is defined twice")]
    Redefined(Name),
    #[error("`{0}` is declared twice, and the two do not agree")]
    Conflicting(Name),
    #[error("`{0}` is not a valid name in C")]
    BadCName(Name),
    #[error("`{0}` is not a valid name in C: it is a keyword of C23 or of GNU C")]
    NewerKeyword(Name),
    #[error("this is not the name of a header")]
    BadHeader,
    #[error("only a proc, a variable or a type can be imported")]
    BadImport,
    #[error(
        "`main.c` takes no parameters, or an integer and pointers, \
         and returns an integer or nothing"
    )]
    BadMain,
    #[error(
        "`main.c` has no body, so it needs C's own types: no parameters, \
         or `(i 32)` and `(ptr (ptr (c 8)))`, and the result `(i 32)`"
    )]
    BadForeignMain,
    #[error("a variadic proc needs a parameter before the further ones")]
    BareVarargs,
    #[error("the constant `{0}` has no value")]
    MissingValue(Name),
    #[error("{0} must be constant")]
    NotConstant(&'static str),
    #[error("{0} is out of range")]
    OutOfRange(&'static str),
    #[error("this pragma does not apply here")]
    MisplacedPragma,

    #[error("`{0}` is not a type")]
    NotAType(Name),
    #[error("`{0}` is a type, not a value")]
    NotAValue(Name),
    #[error("there is no type {0}")]
    BadWidth(String),
    #[error("no value can have the type {0}")]
    Unsized(String),
    #[error("a flexible array can only be the last field of an object that nothing else contains")]
    MisplacedFlexarray,
    #[error("`{0}` contains itself")]
    Cyclic(Name),
    #[error("`{0}` is past the limit of {INHERITANCE_DEPTH} objects in a line of inheritance")]
    TooManyBases(Name),
    #[error("the length of the array is out of range: it is from 0 to the limit of {ARRAY_LENGTH}")]
    BadLength,
    #[error("`{0}` is too large for C: its size is past the limit of {TYPE_BYTES} bytes")]
    TooLarge(Name),

    #[error("expected {expected}, found {found}")]
    Mismatch { expected: String, found: String },
    #[error("`{tag}` does not work on {ty}")]
    BadOperation { tag: Tag, ty: String },
    #[error("{left} cannot be compared with {right}")]
    Incomparable { left: String, right: String },
    #[error("`{tag}` cannot turn {from} into {to}")]
    BadConversion { tag: Tag, from: String, to: String },
    #[error(
        "the proc takes {}{expected} {}, and is given {given}",
        if *.variadic { "at least " } else { "" },
        if *.expected == 1 { "argument" } else { "arguments" }
    )]
    Arity { expected: usize, given: usize, variadic: bool },
    #[error("{ty} has no field `{field}`")]
    NoSuchField { ty: String, field: String },
    #[error("the field `{0}` is given twice")]
    RepeatedField(Name),
    #[error("a union takes one field")]
    OverfullUnion,
    #[error("the array holds {length} elements, and {given} are given")]
    OverfullArray { length: i128, given: usize },
    #[error("this is not a place")]
    NotAPlace,
    #[error("this place is read-only")]
    ReadOnly,
    #[error("a bit field has no address or offset")]
    BitField,

    #[error("an `expr` is statements and then one expression")]
    BadBlock,
    #[error("`emit` takes no expression that holds statements")]
    StatementInEmit,
    #[error("`else` must be the last branch, after at least one `elif`")]
    MisplacedElse,
    #[error("this value is listed twice")]
    RepeatedCase,
    #[error("there is no label `{0}` in this proc")]
    NoSuchLabel(String),
    #[error("`break` is not in a loop")]
    StrayBreak,
    #[error("`ret` is not in a proc")]
    StrayReturn,
    #[error("a jump cannot enter or leave the body of a `defer`")]
    JumpAcrossDefer,
    #[error("a jump cannot skip a `defer`")]
    JumpPastDefer,
}
