//! What the checker can find wrong. Types are already spelled as NURL writes them.

use thiserror::Error;

use crate::limits::{INSTANCE_DEPTH, INSTANCES, VALUE_FIELDS};
use crate::nif::Name;
use crate::nurl::later::Later;
use crate::nurl::reading::count;

#[derive(Error, Debug)]
pub enum TypeError {
    #[error("unknown {kind} `{name}`")]
    Unknown { kind: &'static str, name: String },
    #[error("the {kind} `{name}` is defined twice")]
    Duplicate { kind: &'static str, name: Name },
    #[error("`{0}` is a base type, and cannot be declared")]
    BaseTypeName(Name),
    #[error("`{name}` is out of scope for nifc: it is the part of upstream's runtime for {part}")]
    OutOfScope { name: Name, part: &'static str },
    #[error(transparent)]
    Later(Later),

    #[error("type mismatch: expected `{expected}`, found `{found}`")]
    Mismatch { expected: String, found: String },
    #[error("the arms have different types: `{first}` and `{second}`")]
    ArmsDiffer { first: String, second: String },
    #[error("a value of type `{0}` is needed, but this gives none")]
    MissingValue(String),
    #[error("this gives no value for `{0}` to hold")]
    VoidVariable(Name),
    #[error("a {0} cannot have the type `v`")]
    VoidStorage(&'static str),
    #[error("the literal {value} does not fit in a byte")]
    ByteRange { value: i64 },
    #[error("cannot cast `{from}` to `{to}`")]
    Cast { from: String, to: String },
    #[error("a closure is cast to one of its two pointers")]
    ClosureCast,
    #[error("a condition must be `b` or an integer, found `{0}`")]
    Condition(String),
    #[error("the operands of `{operator}` must have the same type, found `{left}` and `{right}`")]
    OperandsDiffer { operator: &'static str, left: String, right: String },
    #[error("`{operator}` takes {takes}, found `{found}`")]
    Operand { operator: &'static str, takes: &'static str, found: String },
    #[error("`{mark}` is short of an operand, so it took {taken} as its {place}")]
    Short { mark: String, taken: &'static str, place: String },
    #[error("this is an operand too many: `{0}` is complete without it")]
    Excess(String),

    #[error(
        "`{name}` takes {}, but {found} {} given",
        count(*expected, noun),
        if *found == 1 { "is" } else { "are" }
    )]
    Count { name: String, noun: &'static str, expected: usize, found: usize },
    #[error("`{name}` has the type `{ty}`, so it cannot be called")]
    NotCallable { name: Name, ty: String },
    #[error("the generic function `{0}` is not a value")]
    GenericValue(Name),
    #[error("`{0}` is a type, not a value")]
    TypeAsValue(Name),
    #[error("`{method}` is not implemented for `{ty}`")]
    NoImpl { method: Name, ty: String },
    #[error("the impl of `{name}` lacks the required method `{method}`")]
    MissingMethod { name: Name, method: Name },
    #[error("`{method}` has the type `{found}`, but the trait declares `{expected}`")]
    MethodType { method: Name, expected: String, found: String },
    #[error("`Drop` is for a struct or an enum, and its method is `@ drop {0} self → v`")]
    DropShape(String),
    #[error("`main` takes no parameters, and returns `i` or `v`")]
    MainShape,
    #[error("C code cannot call `{0}`, because C has that name already")]
    NotExported(Name),

    #[error("C cannot take or give a `{0}` here: use numbers, `b`, `s` and pointers")]
    ForeignType(String),
    #[error("`{0}` cannot be declared as a foreign function: C or nifc's runtime keeps that name")]
    ForeignName(Name),
    #[error(
        "the C library's `{name}` takes {}, but it is declared with {found}",
        count(*expected, "argument")
    )]
    ForeignCount { name: Name, expected: usize, found: usize },
    #[error("`{0}` is not the name of a library")]
    LibraryName(String),
    #[error("`{0}` is called with other types than before, and C has only one prototype for it")]
    ForeignConflict(Name),

    #[error("cannot assign to the immutable {kind} `{name}`")]
    Immutable { kind: &'static str, name: Name },
    #[error("cannot assign to {0}")]
    NotAssignable(&'static str),
    #[error("`{ty}` has no field `{name}`")]
    NoField { ty: String, name: String },
    #[error("`{0}` has no fields or elements")]
    NoMembers(String),
    #[error("an index must be an integer, found `{0}`")]
    Index(String),
    #[error("a for-each loop needs a slice, found `{0}`")]
    NotIterable(String),
    #[error("`@` builds a struct, an enum, an Option, a Result or a slice, not `{0}`")]
    NotAggregate(String),

    #[error("`{ty}` has no variant `{name}`")]
    NoVariant { ty: String, name: String },
    #[error("`{0}` is a variant of several enums")]
    AmbiguousVariant(Name),
    #[error("the variant `{0}` has a payload, so it is built with `@`")]
    BareWithPayload(Name),
    #[error("the enum `{0}` has no variants")]
    EmptyEnum(Name),
    #[error("`??` takes an enum, an Option, a Result or `b`, found `{0}`")]
    NotMatchable(String),
    #[error("the match is not exhaustive: no arm covers {0}")]
    NotExhaustive(String),
    #[error("duplicate arm for `{0}`")]
    DuplicateArm(Name),
    #[error("this arm is never reached")]
    UnreachableArm,
    #[error("`\\` takes an Option or a Result, found `{0}`")]
    NotTryable(String),
    #[error("`\\` on `{found}` cannot return from a function whose result is `{result}`")]
    TryShape { found: String, result: String },
    #[error(
        "`\\` would return the error type `{found}`, but the function's error type is `{expected}`"
    )]
    TryError { found: String, expected: String },
    #[error("`{0}` cannot be used inside a defer")]
    InDefer(&'static str),

    #[error("`{0}` contains itself, so it has no finite size")]
    Recursive(String),
    #[error("`{0}` is larger than the limit of {VALUE_FIELDS} fields in one value")]
    TooLarge(String),
    #[error("generic instantiation is deeper than the limit of {INSTANCE_DEPTH} levels")]
    InstanceDepth,
    #[error("the program has more than the limit of {INSTANCES} generic instances")]
    InstanceCount,
}

impl TypeError {
    pub fn unknown(kind: &'static str, name: Name) -> Self {
        Self::Unknown { kind, name: name.to_string() }
    }

    /// Whether an operator that took one operand too many from what follows can cause this.
    pub fn may_be_slip(&self) -> bool {
        matches!(
            self,
            Self::Mismatch { .. }
                | Self::ArmsDiffer { .. }
                | Self::MissingValue(_)
                | Self::VoidVariable(_)
                | Self::Cast { .. }
                | Self::Condition(_)
                | Self::OperandsDiffer { .. }
                | Self::Operand { .. }
                | Self::Index(_)
                | Self::NoField { .. }
        )
    }
}
