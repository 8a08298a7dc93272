//! What the checker can find wrong. Types are already spelled as NURL writes them.

use thiserror::Error;

use crate::limits::{INSTANCE_DEPTH, INSTANCES, VALUE_FIELDS};
use crate::nif::Name;
use crate::nurl::edition::Later;
use crate::nurl::operator::Operator;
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
    #[error("{what} is out of scope for nifc, which leaves out {part}")]
    LeftOut { what: String, part: &'static str },
    #[error("{0}")]
    Later(Later),
    #[error("the {kind} `{name}` is private to its file")]
    Private { kind: &'static str, name: String },
    #[error("`{0}` is local to another file, since its name starts with `__`")]
    FileLocal(Name),
    #[error("`{0}` is ambiguous: several other files have a local function of this name")]
    AmbiguousLocal(Name),
    #[error("`{prefix}` cannot stand before {what}")]
    Prefix { prefix: Name, what: &'static str },
    #[error("{0} needs an `unsafe` function")]
    NeedsUnsafe(&'static str),

    #[error("a constant expression has only integers, earlier constants and operators on them")]
    NotConstant,
    #[error("`{} {left} {right}` gives no integer", operator.symbol())]
    NoValue { operator: Operator, left: i64, right: i64 },
    #[error("only an integer global can have a computed value, and this one is `{0}`")]
    ConstantType(String),
    #[error("the literal {value} does not fit in `{ty}`")]
    LiteralRange { value: i64, ty: String },
    #[error("the shift amount {count} is out of range for {bits} bits")]
    ShiftRange { count: i64, bits: u8 },
    #[error("a `{0}` cannot be left out: zero is no value of it")]
    NoZero(String),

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
    #[error("the function `{0}` is not a value, and its name alone does nothing")]
    FunctionAsValue(Name),
    #[error("`{0}` cannot be used here")]
    Mode(Name),
    #[error("an `inout` argument must be a mutable variable or a field of one, not a value")]
    InoutValue,
    #[error("`{0}` is not mutable, so it cannot be an `inout` argument")]
    InoutImmutable(&'static str),
    #[error("{0} cannot have a default")]
    NoDefault(&'static str),
    #[error("a positional argument cannot follow a named one")]
    PositionalAfterNamed,
    #[error("the argument `{0}` is given twice")]
    ArgumentTwice(Name),
    #[error("`{function}` has no parameter `{name}`")]
    NoParameter { function: Name, name: Name },
    #[error("`{0}` takes its arguments only by position")]
    NoNames(Name),
    #[error("the call has no argument for `{0}`, which has no default")]
    NoArgument(Name),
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
    #[error("the method `{0}` of an impl needs a body")]
    NoBody(Name),
    #[error("`{ty}` does not implement the trait `{name}`")]
    NotImplemented { ty: String, name: Name },
    #[error("`{name}` is implemented twice for `{ty}`")]
    DuplicateImpl { name: Name, ty: String },
    #[error("`{method}` is ambiguous: both `{}` and `{}` give it to `{ty}`", traits[0], traits[1])]
    AmbiguousMethod { method: Name, ty: String, traits: [Name; 2] },
    #[error("the impl of `{name}` does not bind the associated type `{member}`")]
    MissingType { name: Name, member: Name },
    #[error("the trait `{name}` has no associated type `{member}`")]
    NoSuchType { name: Name, member: Name },
    #[error("the trait `{0}` cannot be an object")]
    NotAnObject(Name),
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
    #[error("C needs a parameter before `...`")]
    OnlyEllipsis,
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
    DuplicateArm(String),
    #[error("an or-pattern takes no binder, literal or guard")]
    OrPatternWithMore,
    #[error("`_` takes all that is left, so it cannot have a guard")]
    GuardOnWildcard,
    #[error("the patterns of a match on an integer are integers, constants and `_`, not `{0}`")]
    IntegerPattern(Name),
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
    #[error("this changes only the closure's own copy of `{0}`, which ends with the call")]
    LostWrite(&'static str),
    #[error("`;` cannot be used inside a closure")]
    DeferInClosure,
    #[error("`{0}` is outside the body of any loop")]
    OutsideLoop(&'static str),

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
