//! The kinds of compound nodes.

use std::borrow::Cow;
use std::fmt;

use super::Name;

/// The kind of a compound node: `call` in `(call f x)`.
///
/// A tag of up to twelve lower-case letters is packed into the value itself. That makes it a
/// constant which patterns can match, so each dialect names its tags with no central list.
/// Any other tag is interned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tag(u64);

const LETTER_BITS: u32 = 5;
const MOST_LETTERS: usize = 12;
const INTERNED: u64 = 1 << 63;

impl Tag {
    /// The tag with this text, which may hold any bytes.
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        Self::packed(text).unwrap_or_else(|| Self(INTERNED | u64::from(Name::new(text).index())))
    }

    /// A tag as a constant.
    ///
    /// # Panics
    /// Unless `text` is at most twelve lower-case ASCII letters.
    pub const fn known(text: &str) -> Self {
        Self::packed(text.as_bytes()).expect("a constant tag is at most twelve lower-case letters")
    }

    /// The exact bytes.
    pub fn to_bytes(self) -> Cow<'static, [u8]> {
        match self.interned() {
            Some(name) => name.as_bytes().into(),
            None => self.spell(&mut [0; MOST_LETTERS]).to_vec().into(),
        }
    }

    /// The exact bytes without an allocation, given room for twelve.
    pub(super) fn spell(self, buffer: &mut [u8]) -> &[u8] {
        if let Some(name) = self.interned() {
            return name.as_bytes();
        }
        let (mut bits, mut start) = (self.0, buffer.len());
        while bits != 0 {
            start -= 1;
            buffer[start] = b'a' + bits as u8 % (1 << LETTER_BITS) - 1;
            bits >>= LETTER_BITS;
        }
        &buffer[start..]
    }

    #[inline]
    pub(super) fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(super) fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    fn interned(self) -> Option<Name> {
        (self.0 & INTERNED != 0).then(|| Name::from_index(self.0 as u32))
    }

    /// One of 256 numbers, over which tags are spread evenly.
    pub(crate) const fn digest(self) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize
    }

    const fn packed(mut text: &[u8]) -> Option<Self> {
        if text.len() > MOST_LETTERS {
            return None;
        }
        let mut bits = 0;
        while let [letter, rest @ ..] = text {
            if !letter.is_ascii_lowercase() {
                return None;
            }
            bits = bits << LETTER_BITS | (*letter - b'a' + 1) as u64;
            text = rest;
        }
        Some(Self(bits))
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.to_bytes()))
    }
}

impl fmt::Debug for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back() {
        for text in ["", "a", "while", "zzzzzzzzzzzz", "thirteenletter", "Upper", "i32", "é"] {
            assert_eq!(Tag::new(text).to_string(), text);
        }
    }

    #[test]
    fn a_constant_equals_the_tag_that_is_read() {
        assert_eq!(Tag::known("while"), Tag::new(b"while"));
        assert_ne!(Tag::known("a"), Tag::new("aa"));
    }
}
