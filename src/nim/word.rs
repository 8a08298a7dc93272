//! Identifiers and keywords.

use super::error::LexError;
use super::lexer::{Kind, Lexed, Lexer};

impl Lexer<'_> {
    #[inline]
    pub fn word(&mut self) -> Lexed<Kind> {
        let start = self.at;
        if self.peek(0) != b'_' {
            self.letters()?;
        } else if is_word_byte(self.peek(1)) || self.peek(1) == b'_' {
            return Err(self.error(LexError::LeadingUnderscore));
        } else {
            self.at += 1;
        }
        self.word_end = Some(self.at);
        normalise(&self.source[start..self.at], &mut self.value);
        Ok(if is_keyword(&self.value) { Kind::Keyword } else { Kind::Identifier })
    }

    /// Steps over letters and digits, with single underscores between them.
    #[inline]
    pub fn letters(&mut self) -> Lexed<()> {
        loop {
            while self.at_letter() {
                self.at += 1;
            }
            if self.peek(0) != b'_' {
                return Ok(());
            }
            self.at += 1;
            if !self.at_letter() {
                return Err(LexError::Underscore.at(self.pos(self.at - 1)));
            }
        }
    }

    #[inline]
    pub fn at_letter(&self) -> bool {
        let byte = self.peek(0);
        byte.is_ascii_alphanumeric() || !byte.is_ascii() && self.unicode_operator() == 0
    }
}

/// Whether `byte` is a letter or a digit. Every byte outside ASCII is a letter.
#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

/// Two words are equal if this makes them so: all but the first letter lose their case, and
/// underscores go.
#[inline]
fn normalise(word: &[u8], normal: &mut Vec<u8>) {
    normal.clear();
    if let [first, rest @ ..] = word {
        normal.push(*first);
        normal.extend(rest.iter().filter(|&&byte| byte != b'_').map(u8::to_ascii_lowercase));
    }
}

pub fn is_identifier(word: &[u8]) -> bool {
    let is_run = |run: &[u8]| !run.is_empty() && run.iter().copied().all(is_word_byte);
    let mut normal = Vec::new();
    normalise(word, &mut normal);
    word == b"_"
        || word.split(|&byte| byte == b'_').all(is_run)
            && !word[0].is_ascii_digit()
            && !is_keyword(&normal)
}

#[inline]
#[rustfmt::skip]
pub fn is_keyword(normal: &[u8]) -> bool {
    matches!(
        normal,
        b"addr" | b"and" | b"as" | b"asm" | b"bind" | b"block" | b"break" | b"case" | b"cast"
        | b"concept" | b"const" | b"continue" | b"converter" | b"defer" | b"discard" | b"distinct"
        | b"div" | b"do" | b"elif" | b"else" | b"end" | b"enum" | b"except" | b"export"
        | b"finally" | b"for" | b"from" | b"func" | b"if" | b"import" | b"in" | b"include"
        | b"interface" | b"is" | b"isnot" | b"iterator" | b"let" | b"macro" | b"method" | b"mixin"
        | b"mod" | b"nil" | b"not" | b"notin" | b"object" | b"of" | b"or" | b"out" | b"proc"
        | b"ptr" | b"raise" | b"ref" | b"return" | b"shl" | b"shr" | b"static" | b"template"
        | b"try" | b"tuple" | b"type" | b"using" | b"var" | b"when" | b"while" | b"xor" | b"yield"
    )
}
