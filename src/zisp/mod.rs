//! Zisp s-expressions as `zisp-data`, and back.

mod data;
mod datum;
mod error;
mod input;
mod parser;
mod read;
mod string;
#[cfg(test)]
mod tests;
mod write;

pub use data::ZISP_DATA;
pub use read::{measure, read};
pub use write::write;

/// The most hexadecimal digits in a datum label.
const LABEL_DIGITS: usize = 12;

/// The most letters and digits in the name of a rune.
const RUNE_LENGTH: usize = 6;

#[inline]
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | 9..=13)
}

#[inline]
fn is_bare(byte: u8) -> bool {
    byte.is_ascii_alphanumeric()
        || matches!(byte, b'!' | b'$' | b'%' | b'*' | b'+' | b'-' | b'/' | b'<'..=b'?')
        || matches!(byte, b'^' | b'_' | b'~')
}

/// Whether a bare string that starts with `first` may hold dots, as a number does.
#[inline]
fn takes_dots(first: u8) -> bool {
    matches!(first, b'0'..=b'9' | b'+' | b'-' | b'.')
}

/// The escapes that stand for one byte: the letter after the backslash, and the byte.
const ESCAPES: [(u8, u8); 12] = [
    (b'\\', b'\\'),
    (b'|', b'|'),
    (b'"', b'"'),
    (b'0', 0),
    (b'a', 7),
    (b'b', 8),
    (b't', 9),
    (b'n', 10),
    (b'v', 11),
    (b'f', 12),
    (b'r', 13),
    (b'e', 27),
];
