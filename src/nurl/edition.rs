//! The editions of NURL, and the table of what each has. Each file has its own edition.

use std::fmt::{self, Display};

use crate::diagnostic::Diagnostic;
use crate::nif::Pos;

/// The names of the editions, the default first.
pub const EDITIONS: &[&str] = &["1.1", "1.7", "2"];

#[derive(Clone, Copy, PartialEq, Eq, Hash, Default, Debug)]
pub enum Edition {
    /// The specification.
    #[default]
    V1_1,
    /// What upstream's first public release accepted.
    V1_7,
    /// Upstream's language at grammar 2.12.
    V2,
}

/// How an edition takes a feature.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stance {
    No,
    /// Accepted with a warning, since it may hide a mistake.
    Warn,
    Yes,
}

macro_rules! features {
    ($(
        $(#[doc = $doc:literal])*
        $name:ident: $stances:expr $(, $since:literal $words:literal)?;
    )*) => {
        /// Something in which the editions differ.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum Feature {
            $($(#[doc = $doc])* $name,)*
        }

        impl Feature {
            fn stances(self) -> [Stance; 3] {
                use Stance::{No, Warn, Yes};
                match self {
                    $(Self::$name => $stances,)*
                }
            }

            /// The version of upstream's grammar that brought it, and words for it.
            fn history(self) -> Option<(&'static str, &'static str)> {
                match self {
                    $($(Self::$name => Some(($since, $words)),)?)*
                    _ => None,
                }
            }
        }
    };
}

// The stances are those of 1.1, 1.7 and 2.
features! {
    // What the same text means.

    /// `u` has 8 bits.
    NarrowU: [No, Yes, Yes];
    /// `\r` in a string.
    CarriageReturn: [No, Yes, Yes];
    /// `. pointer name` indexes by the variable, not the field, where the element is wanted.
    IndexByVariable: [No, Yes, Yes];
    /// `. result 1` is the payload of either variant.
    SharedPayload: [Yes, Yes, No];
    /// That payload can be read as an `i`.
    PayloadAsInteger: [No, Yes, No];
    /// Numbers convert between widths where they are stored or passed, and nowhere else.
    WidthRules: [No, No, Yes];
    /// An operation without a proper result panics.
    Panics: [No, No, Yes];
    /// Values have one owner and move, and the library is the one that is written for that.
    Moves: [No, No, Yes];
    CaptureByReference: [No, No, Yes];
    /// A call of the function itself, as its result, uses no stack.
    TailCalls: [No, No, Yes];
    /// A null `s` reads as the empty string.
    NullAsEmpty: [No, No, Yes];
    /// An import is sought beside its file first, and its alias renames types and globals too.
    Modules: [No, No, Yes];
    /// Raw memory asks for `unsafe`.
    UnsafeBoundary: [No, No, Yes];
    /// A type has at most one impl of a trait.
    Coherence: [No, No, Yes];
    /// Words such as `break`, `pub` and `i32` are not names.
    Keywords: [No, No, Yes];

    // What is accepted.

    FunctionAsValue: [Yes, Yes, No];
    DeferInClosure: [Yes, Yes, No];
    StrayText: [No, Warn, No];
    StatementInArm: [No, Yes, Yes];
    BarInType: [No, Yes, Yes];
    ClosureCast: [No, Yes, Yes];
    FirstFieldCast: [No, Yes, Yes];
    AssignToImmutable: [No, Warn, No];
    ClosureOfOtherType: [No, Warn, No];
    ValueForVoid: [No, Warn, No];
    MissingResult: [No, Warn, No];
    UndeclaredTrait: [No, Warn, Yes];
    MissingMethod: [No, Warn, No];
    MethodOfOtherType: [No, Warn, Warn];
    OpenMatch: [No, Warn, No];
    TryInAnyFunction: [No, Warn, No];
    OmittedValues: [No, Warn, Yes];
    FallibleAsBool: [No, Yes, No];
    IntegerAsBool: [No, Warn, No];
    EnumAsInteger: [No, Yes, Yes];
    IntegerAsByte: [No, Yes, Yes];
    LiteralPastByte: [No, Warn, Yes];
    ByteBesideInteger: [No, Yes, No];
    BoolBesideLiteral: [No, Yes, Yes];
    OtherPointer: [No, Warn, Yes];
    PointerAsInteger: [No, Warn, No];

    // The forms of edition 2.

    SizedNumbers: [No, No, Yes], "v1.8" "a sized number type";
    Variadic: [No, No, Yes], "v1.9" "variadic FFI with `...`";
    Pub: [No, No, Yes], "v2.0" "`pub` visibility";
    In: [No, No, Yes], "v2.1" "the parameter mode `in`";
    Inout: [No, No, Yes], "v2.1" "the parameter mode `inout`";
    Sink: [No, No, Yes], "v2.1" "the parameter mode `sink`";
    Xor: [No, No, Yes], "v2.1" "the xor operator `^^`";
    And: [No, No, Yes], "v2.1" "the operator `&&`";
    Or: [No, No, Yes], "v2.1" "the operator `||`";
    Bounds: [No, No, Yes], "v2.2" "a trait bound on a type parameter";
    DefaultArguments: [No, No, Yes], "v2.2" "a default argument";
    NamedArguments: [No, No, Yes], "v2.2" "a named argument";
    FoldedConstants: [No, No, Yes], "v2.2" "a folded constant expression";
    Guards: [No, No, Yes], "v2.2" "a match guard";
    OrPatterns: [No, No, Yes], "v2.2" "an or-pattern";
    TraitObjects: [No, No, Yes], "v2.3" "a trait object";
    Break: [No, No, Yes], "v2.4" "`break`";
    Continue: [No, No, Yes], "v2.4" "`continue`";
    Simd: [No, No, Yes], "v2.6" "the `simd` modifier";
    Inline: [No, No, Yes], "v2.7" "the `inline` modifier";
    Unsafe: [No, No, Yes], "v2.8" "the `unsafe` modifier";
    Raw: [No, No, Yes], "v2.9" "the `raw` modifier";
    RadixLiterals: [No, No, Yes], "2" "a hexadecimal or binary literal";
    IntegerPatterns: [No, No, Yes], "2" "a match on an integer";
    Supertraits: [No, No, Yes], "2" "a supertrait";
    AssociatedTypes: [No, No, Yes], "2" "an associated type";
    GroupedTypes: [No, No, Yes], "2" "a type in parentheses without type arguments";
    BareReturn: [No, No, Yes];
    NestedDefer: [No, No, Yes], "2" "a defer inside a defer";
    ForEachOverVec: [No, No, Yes], "2" "a for-each loop over a `Vec`";
    ErrorPayload: [No, No, Yes], "2" "`. result 2`";
    GlobalsOfAnyType: [No, No, Yes], "2" "a global that starts as the zero of its type";
}

impl Feature {
    /// The feature that a word or a doubled operator stands for in edition 2.
    pub fn of_word(word: &str) -> Option<Self> {
        Some(match word {
            "i8" | "i16" | "i32" | "u8" | "u16" | "u32" | "u64" | "f32" => Self::SizedNumbers,
            "pub" => Self::Pub,
            "in" | "sync" | "nocapture" => Self::In,
            "inout" => Self::Inout,
            "sink" => Self::Sink,
            "^^" => Self::Xor,
            "&&" => Self::And,
            "||" => Self::Or,
            "dyn" => Self::TraitObjects,
            "break" => Self::Break,
            "continue" => Self::Continue,
            "simd" => Self::Simd,
            "inline" => Self::Inline,
            "unsafe" => Self::Unsafe,
            "raw" => Self::Raw,
            _ => return None,
        })
    }
}

/// The error for a form of edition 2 in an earlier edition.
#[derive(Clone, Copy, Debug)]
pub struct Later(pub Feature);

impl Display for Later {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (version, words) = self.0.history().unwrap_or(("2", "this"));
        write!(f, "{words} came with NURL {version}, and needs edition 2")
    }
}

impl Edition {
    pub fn named(name: &[u8]) -> Option<Self> {
        let editions = [Self::V1_1, Self::V1_7, Self::V2];
        editions.into_iter().find(|edition| edition.name().as_bytes() == name)
    }

    pub fn name(self) -> &'static str {
        EDITIONS[self as usize]
    }

    pub fn has(self, feature: Feature) -> bool {
        feature.stances()[self as usize] != Stance::No
    }

    /// What this edition says about `fault`, which is a use of `feature`.
    pub fn judge(self, feature: Feature, at: Pos, fault: impl Display) -> Option<Diagnostic> {
        match feature.stances()[self as usize] {
            Stance::Yes => None,
            Stance::Warn => Some(Diagnostic::warning(at, fault)),
            Stance::No if self == Self::V1_1 && Self::V1_7.has(feature) => {
                Some(Diagnostic::error(at, format!("{fault} (edition 1.7 accepts this)")))
            }
            Stance::No => Some(Diagnostic::error(at, fault)),
        }
    }
}
