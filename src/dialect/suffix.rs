//! Finds the numbers whose tail NIF reads as a suffix, where their author meant it as digits.
//!
//! NIF has only decimal numbers, and `E` for an exponent. So `0xFF` is 0 with the suffix `xFF`.

use thiserror::Error;

use crate::diagnostic::Diagnostic;
use crate::nif::{Kind, Node, Pos};

#[derive(Error, Debug)]
enum SuffixFault<'t> {
    #[error("`{number}{suffix}` is the number {number} with the suffix `{suffix}`: {rule}")]
    Misread { number: String, suffix: &'t str, rule: &'static str },
    #[error("the suffix `{0}` means nothing, and is ignored")]
    Meaningless(&'t str),
}

/// The letter that marks a radix, before the digits in C and after them in NIF.
const RADIXES: [(char, u32); 3] = [('x', 16), ('o', 8), ('b', 2)];

/// What is wrong with the suffix of a number, if anything.
pub fn check(node: &Node, at: Pos) -> Option<Diagnostic> {
    let suffix = node.suffix()?.as_str();
    let number = match node.kind() {
        Kind::Int(value) => value.to_string(),
        Kind::UInt(value) => value.to_string(),
        Kind::Float(value) => format!("{value:?}").to_uppercase(),
        Kind::Huge(digits) => digits.to_string(),
        _ => return None,
    };
    let (rule, advice) = if let Some(advice) = in_decimal(&number, suffix) {
        ("NIF has only decimal numbers", advice)
    } else if let Some(exponent) = suffix.strip_prefix('e').filter(|it| starts_with_digit(it, 10)) {
        ("an exponent starts with a capital `E`", format!("write `{number}E{exponent}`"))
    } else if is_meaningful(suffix) {
        return None;
    } else {
        let warning = Diagnostic::warning(at, SuffixFault::Meaningless(suffix));
        return Some(warning.help("a suffix names a type, as `u8`, `i64` and `f32` do"));
    };
    Some(Diagnostic::error(at, SuffixFault::Misread { number, suffix, rule }).help(advice))
}

/// How to write `0xFF`, `0o17` or `0b101`, if the literal is such a one.
fn in_decimal(number: &str, suffix: &str) -> Option<String> {
    let (letter, radix) = RADIXES.into_iter().find(|&(letter, _)| suffix.starts_with(letter))?;
    let tail = suffix.strip_prefix(letter)?.trim_start_matches('_');
    if number != "0" || !starts_with_digit(tail, radix) {
        return None;
    }
    let end = tail.find(|it: char| !it.is_digit(radix) && it != '_').unwrap_or(tail.len());
    let (digits, ty) = tail.split_at(end);
    let ty = ty.to_lowercase();
    Some(match u64::from_str_radix(&digits.replace('_', ""), radix) {
        Ok(value) if is_meaningful(&ty) => format!("write `{value}{ty}` for `0{suffix}`"),
        _ => "write its value in decimal digits".into(),
    })
}

fn starts_with_digit(text: &str, radix: u32) -> bool {
    text.starts_with(|first: char| first.is_digit(radix))
}

/// Whether a suffix is a type such as `u8` or C's `ul`, and then perhaps the radix of the source.
fn is_meaningful(suffix: &str) -> bool {
    let ty = suffix.strip_suffix(RADIXES.map(|(letter, _)| letter)).unwrap_or(suffix);
    let width = ty.strip_prefix(['i', 'u', 'f']).unwrap_or(ty);
    matches!(width, "" | "l" | "ll") || width.bytes().all(|byte| byte.is_ascii_digit())
}
