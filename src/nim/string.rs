//! String and character literals.

use super::error::LexError;
use super::lexer::{Kind, Lexed, Lexer};
use crate::unicode::push_code_point;

const LONG_QUOTE: &[u8] = b"\"\"\"";

impl Lexer<'_> {
    /// A string in any form, at its quote or at the `r` before that.
    pub fn string(&mut self, is_raw: bool) -> Lexed<Kind> {
        let start = self.pos(self.at);
        self.at += usize::from(self.peek(0) != b'"');
        self.value.clear();
        let is_long = self.rest().starts_with(LONG_QUOTE);
        let is_closed = if is_long { self.long_string() } else { self.short_string(is_raw)? };
        if is_closed { Ok(Kind::Str) } else { Err(LexError::UnclosedString { is_long }.at(start)) }
    }

    fn short_string(&mut self, is_raw: bool) -> Lexed<bool> {
        self.at += 1;
        loop {
            self.take_until(|byte| {
                matches!(byte, b'"' | b'\n' | b'\r') || byte == b'\\' && !is_raw
            });
            match self.peek(0) {
                b'"' if is_raw && self.peek(1) == b'"' => {
                    self.value.push(b'"');
                    self.at += 2;
                }
                b'"' => {
                    self.at += 1;
                    return Ok(true);
                }
                b'\\' => self.escape(false)?,
                _ => return Ok(false),
            }
        }
    }

    fn long_string(&mut self) -> bool {
        self.at += LONG_QUOTE.len();
        let text_start = self.at;
        self.at += self.rest().iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        if !self.line_break() {
            self.at = text_start;
        }
        loop {
            self.take_until(|byte| matches!(byte, b'"' | b'\n' | b'\r'));
            if self.line_break() {
                self.value.push(b'\n');
            } else if self.rest().is_empty() {
                return false;
            } else if self.rest().starts_with(LONG_QUOTE) && self.peek(3) != b'"' {
                self.at += LONG_QUOTE.len();
                return true;
            } else {
                self.value.push(b'"');
                self.at += 1;
            }
        }
    }

    #[inline]
    fn take_until(&mut self, stops: impl Fn(u8) -> bool) {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| stops(byte)).unwrap_or(rest.len());
        self.value.extend_from_slice(&rest[..length]);
        self.at += length;
    }

    pub fn character(&mut self) -> Lexed<Kind> {
        let start = self.at;
        self.at += 1;
        self.value.clear();
        match self.peek(0) {
            b'\\' => self.escape(true)?,
            ..b' ' | b'\'' => {}
            byte => {
                self.value.push(byte);
                self.at += 1;
            }
        }
        if let ([byte], b'\'') = (&self.value[..], self.peek(0)) {
            self.at += 1;
            return Ok(Kind::Char(*byte));
        }
        // The apostrophe that starts the name of a custom suffix: proc `'km`(text: string).
        if self.source[..start].ends_with(b"`") {
            self.at = start + 1;
            return Ok(Kind::Char(b'\''));
        }
        Err(LexError::Character.at(self.pos(start)))
    }

    /// Adds the escape at the present backslash to `value`. As in Nim, its letter has either case.
    fn escape(&mut self, in_character: bool) -> Lexed<()> {
        let (letter, after) =
            (self.peek(1).to_ascii_lowercase(), self.rest().get(2..).unwrap_or(&[]));
        let hexadecimal = |digits: usize| {
            let code = after.get(..digits).and_then(|text| number(text, 16));
            code.ok_or_else(|| self.error(LexError::HexEscape { escape: letter.into(), digits }))
        };
        let (code, length) = match letter {
            b'p' | b'u' if in_character => {
                return Err(self.error(LexError::WideEscape(letter.into())));
            }
            b'x' => (hexadecimal(2)?, 4),
            b'u' if after.starts_with(b"{") => {
                let digits = after[1..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
                let code = number(&after[1..=digits], 16).filter(|&code| {
                    code <= char::MAX.into() && after.get(digits + 1) == Some(&b'}')
                });
                (code.ok_or_else(|| self.error(LexError::CodePoint))?, digits + "\\u{}".len())
            }
            b'u' => (hexadecimal(4)?, 6),
            b'0'..=b'9' => {
                let digits = 1 + after.iter().take_while(|byte| byte.is_ascii_digit()).count();
                let code = number(&self.rest()[1..=digits], 10).filter(|&code| code <= 255);
                (code.ok_or_else(|| self.error(LexError::DecimalEscape))?, 1 + digits)
            }
            _ => (simple_escape(letter).ok_or_else(|| self.error(LexError::Escape))?.into(), 2),
        };
        if letter == b'u' {
            push_code_point(&mut self.value, code);
        } else {
            self.value.push(code as u8);
        }
        self.at += length;
        Ok(())
    }
}

/// `\p` is LF, so that the tokens are the same on every host.
fn simple_escape(letter: u8) -> Option<u8> {
    Some(match letter {
        b'n' | b'l' | b'p' => b'\n',
        b'r' | b'c' => b'\r',
        b'f' => 0x0C,
        b't' => b'\t',
        b'v' => 0x0B,
        b'a' => 0x07,
        b'b' => 0x08,
        b'e' => 0x1B,
        b'\\' | b'"' | b'\'' => letter,
        _ => return None,
    })
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.first()?;
    digits.iter().try_fold(0_u32, |value, &digit| {
        value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?)
    })
}
