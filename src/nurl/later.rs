//! Features of NURL after 1.7. They are only named in errors: their words stay ordinary names.

use thiserror::Error;

#[derive(Error, Clone, Copy, Debug)]
#[error("{feature} came with NURL {version}, and nifc has editions 1.1 and 1.7")]
pub struct Later {
    feature: &'static str,
    version: &'static str,
}

const fn since(version: &'static str, feature: &'static str) -> Later {
    Later { feature, version }
}

pub const VARIADIC: Later = since("v1.9", "variadic FFI with `...`");
pub const TRAIT_BOUND: Later = since("v2.2", "a trait bound on a type parameter");
pub const DEFAULT_ARGUMENT: Later = since("v2.2", "a default argument");
pub const NAMED_ARGUMENT: Later = since("v2.2", "a named argument");
pub const FOLDED_CONSTANT: Later = since("v2.2", "a folded constant expression");
pub const MATCH_GUARD: Later = since("v2.2", "a match guard");
pub const OR_PATTERN: Later = since("v2.2", "an or-pattern");
pub const SELECT: Later = since("v2.2", "channel select");
pub const TRAIT_OBJECT: Later = since("v2.3", "a trait object");

/// The feature that a word or a doubled operator stands for in a later version.
pub fn feature(word: &str) -> Option<Later> {
    Some(match word {
        "i8" | "i16" | "i32" | "u16" | "u32" | "u64" | "f32" => {
            since("v1.8", "a sized number type")
        }
        "pub" => since("v2.0", "`pub` visibility"),
        "in" => since("v2.1", "the parameter mode `in`"),
        "inout" => since("v2.1", "the parameter mode `inout`"),
        "sink" => since("v2.1", "the parameter mode `sink`"),
        "^^" => since("v2.1", "the xor operator `^^`"),
        "&&" => since("v2.1", "the operator `&&`"),
        "||" => since("v2.1", "the operator `||`"),
        "dyn" => since("v2.3", "a trait object made by `dyn`"),
        "break" => since("v2.4", "`break`"),
        "continue" => since("v2.4", "`continue`"),
        "v128" => since("v2.5", "the vector type `v128`"),
        "v256" => since("v2.6", "the vector type `v256`"),
        "simd" => since("v2.6", "the `simd` modifier"),
        "inline" => since("v2.7", "the `inline` modifier"),
        "unsafe" => since("v2.8", "the `unsafe` modifier"),
        "raw" => since("v2.9", "the `raw` modifier"),
        _ => return None,
    })
}
