//! Strings: bare, quoted, and those of a shebang line.

use super::datum::{Id, Span, Value};
use super::error::{Parsed, ReadError, fail};
use super::input::Bytes;
use super::parser::Parser;
use super::{ESCAPES, is_bare, takes_dots};

impl<B: Bytes> Parser<B> {
    #[inline]
    pub fn bare_string(&mut self) -> Parsed<Id> {
        match self.input.peek() {
            Some(first) if takes_dots(first) => {
                Ok(self.verbatim(|byte| is_bare(byte) || byte == b'.'))
            }
            Some(first) if is_bare(first) => Ok(self.verbatim(is_bare)),
            _ => self.expected("a bare string"),
        }
    }

    /// `"bytes"` is `(#DQSTR & bytes)`, and `|bytes|` is `(#PQSTR & bytes)`.
    pub fn quoted_string(&mut self, quote: u8) -> Parsed<Id> {
        let start = self.input.at;
        self.input.at += 1;
        let is_plain = |byte| byte != quote && byte != b'\\';
        self.input.run(is_plain);
        let mut value = Value::Verbatim(Span::new(start + 1, self.input.at));
        if self.input.peek() == Some(b'\\') {
            let first = self.parts.decoded.len();
            self.input.at = start + 1;
            loop {
                self.parts.decoded.extend_from_slice(self.input.run(is_plain));
                if !self.input.eat(b'\\') || self.input.peek().is_none() {
                    break;
                }
                self.escape()?;
            }
            value = Value::Decoded(Span::new(first, self.parts.decoded.len()));
        }
        if !self.input.eat(quote) {
            return fail(start, ReadError::UnclosedString);
        }
        let items = self.parts.after_rune(start, if quote == b'"' { b"DQSTR" } else { b"PQSTR" });
        let string = self.parts.add(start, value);
        self.parts.finish(items, Some(string))
    }

    /// Decodes what follows a backslash.
    fn escape(&mut self) -> Parsed<()> {
        let start = self.input.at - 1;
        let decoded = &mut self.parts.decoded;
        let is_hexadecimal = |byte: u8| byte.is_ascii_hexdigit();
        if self.input.eat(b'x') {
            let digits = self.input.run(is_hexadecimal);
            decoded.extend(digits.chunks(2).filter_map(hexadecimal).map(|byte| byte as u8));
            if !digits.len().is_multiple_of(2) || !self.input.eat(b';') {
                return fail(start, ReadError::ByteEscape);
            }
        } else if self.input.eat(b'u') {
            let code = hexadecimal(self.input.run(is_hexadecimal));
            let character = code.and_then(|code| char::from_u32(code.try_into().ok()?));
            let Some(character) = character.filter(|_| self.input.eat(b';')) else {
                return fail(start, ReadError::UnicodeEscape);
            };
            decoded.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        } else if let Some((_, byte)) = ESCAPES.iter().find(|(letter, _)| self.input.eat(*letter)) {
            decoded.push(*byte);
        } else {
            self.input.run(is_space_or_tab);
            if !self.input.eat(b'\n') {
                return fail(start, ReadError::Escape);
            }
            self.input.run(is_space_or_tab);
        }
        Ok(())
    }

    /// `@/bytes/` is `(#ATSTR 47 & bytes)`.
    pub fn at_string(&mut self) -> Parsed<Id> {
        let start = self.input.at;
        self.input.at += 1;
        let Some(marker) = self.input.take() else { return fail(start, ReadError::UnclosedString) };
        let mut items = self.parts.after_rune(start, b"ATSTR");
        let number = self.parts.add(start, Value::Integer(marker.into()));
        self.parts.push(&mut items, number);
        let string = self.verbatim(|byte| byte != marker);
        if !self.input.eat(marker) {
            return fail(start, ReadError::UnclosedString);
        }
        self.parts.finish(items, Some(string))
    }

    /// `#!interpreter argline` is `(#SHBANG interpreter & argline)`. The line break ends the datum.
    pub fn shebang(&mut self, start: usize) -> Parsed<Id> {
        let is_line_end = |next| matches!(next, None | Some(b'\n'));
        self.input.run(is_space_or_tab);
        if is_line_end(self.input.peek()) {
            return self.expected("an interpreter");
        }
        let mut items = self.parts.after_rune(start, b"SHBANG");
        let mut last = self.verbatim(|byte| !is_space_or_tab(byte) && byte != b'\n');
        self.input.run(is_space_or_tab);
        if !is_line_end(self.input.peek()) {
            self.parts.push(&mut items, last);
            last = self.verbatim(|byte| byte != b'\n');
        }
        self.parts.finish(items, Some(last))
    }

    #[inline]
    fn verbatim(&mut self, belongs: impl Fn(u8) -> bool) -> Id {
        let start = self.input.at;
        self.input.run(belongs);
        self.parts.add(start, Value::Verbatim(Span::new(start, self.input.at)))
    }
}

pub fn is_space_or_tab(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The value of one or more hexadecimal digits.
pub fn hexadecimal(digits: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
