//! The tokens of NIF, in each spelling.

use std::borrow::Cow;

use super::error::Fault;
use super::{Name, Pos, Spelling};

/// A fault and its offset in the text.
pub(super) type Scanned<T> = Result<T, Box<(usize, Fault)>>;

#[cold]
pub(super) fn fail<T>(offset: usize, fault: Fault) -> Scanned<T> {
    Err(Box::new((offset, fault)))
}

const CONTROL: u8 = 1;
const AT: u8 = 2;
const TILDE: u8 = 4;
const BACKSLASH: u8 = 8;
const DOT: u8 = 16;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            ..=b' ' | b'(' | b')' | b'[' | b']' | b'{' | b'}' => CONTROL,
            b'#' | b'\'' | b'"' | b':' => CONTROL,
            b'@' => AT,
            b'~' => TILDE,
            b'\\' => BACKSLASH,
            b'.' => DOT,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

/// The digits of positions, of which decimal spellings use the first ten.
pub(super) const BASE_62: &[u8; 62] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

static DIGIT_VALUES: [u8; 256] = {
    let mut values = [u8::MAX; 256];
    let mut value = 0;
    while value < BASE_62.len() {
        values[BASE_62[value] as usize] = value as u8;
        value += 1;
    }
    values
};

/// A name as it stands in the text.
#[derive(Clone, Copy)]
pub(super) struct Word<'t> {
    pub raw: &'t [u8],
    classes: u8,
}

impl Word<'_> {
    pub fn has_dot(self) -> bool {
        self.classes & DOT != 0
    }
}

pub(super) struct Cursor<'t> {
    text: &'t [u8],
    pub at: usize,
    pub spelling: Spelling,
    /// The classes that end a word.
    stops: u8,
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let spelling = Spelling::of(text);
        let stops = match spelling {
            Spelling::Nif24 => CONTROL | AT,
            Spelling::Nif24b | Spelling::Nif26 => CONTROL | TILDE,
            Spelling::Nif27 => CONTROL | AT | TILDE,
        };
        Self { text, at: 0, spelling, stops }
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    /// Skips whitespace and gives the byte after it.
    #[inline]
    pub fn next_token(&mut self) -> Option<u8> {
        self.take_while(|byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r'));
        self.peek()
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    fn take_while(&mut self, mut belongs: impl FnMut(u8) -> bool) -> &'t [u8] {
        let start = self.at;
        let mut end = start;
        while end < self.text.len() && belongs(self.text[end]) {
            end += 1;
        }
        self.at = end;
        &self.text[start..end]
    }

    /// Everything up to the next control character or space. Real files leave operators
    /// unescaped, so this is wider than the grammar's identifier.
    #[inline]
    pub fn word(&mut self) -> Word<'t> {
        let (stops, mut classes) = (self.stops, 0);
        let raw = self.take_while(|byte| {
            let class = CLASSES[usize::from(byte)];
            classes |= class;
            class & stops == 0
        });
        Word { raw, classes }
    }

    /// The bytes of the word that has just been read.
    #[inline]
    pub fn decode(&self, word: Word<'t>) -> Scanned<Cow<'t, [u8]>> {
        if word.classes & BACKSLASH == 0 {
            return Ok(word.raw.into());
        }
        self.unescape(word.raw, self.at - word.raw.len()).map(Cow::Owned)
    }

    /// A string, a character or a comment, from its opening mark.
    pub fn quoted(&mut self, what: &'static str) -> Scanned<Cow<'t, [u8]>> {
        let (mark, start) = (self.text[self.at], self.at + 1);
        let Some(length) = memchr::memchr(mark, &self.text[start..]) else {
            return fail(self.at, Fault::Unclosed(what));
        };
        let raw = &self.text[start..start + length];
        self.at = start + length + 1;
        if raw.contains(&b'\\') {
            self.unescape(raw, start).map(Cow::Owned)
        } else {
            Ok(raw.into())
        }
    }

    fn unescape(&self, raw: &[u8], offset: usize) -> Scanned<Vec<u8>> {
        let has_short_escapes = self.spelling == Spelling::Nif27;
        let value = |digit: &u8| DIGIT_VALUES[usize::from(*digit)];
        let mut bytes = Vec::with_capacity(raw.len());
        let mut rest = raw;
        while let Some(at) = memchr::memchr(b'\\', rest) {
            bytes.extend_from_slice(&rest[..at]);
            let (byte, length) = match &rest[at + 1..] {
                [high, low, ..] if value(high) < 16 && value(low) < 16 => {
                    (value(high) << 4 | value(low), 3)
                }
                [b'n', ..] if has_short_escapes => (b'\n', 2),
                [b't', ..] if has_short_escapes => (b'\t', 2),
                [b'r', ..] if has_short_escapes => (b'\r', 2),
                [b'|', ..] if has_short_escapes => (b'\\', 2),
                [b'^', ..] if has_short_escapes => (b'"', 2),
                _ => return fail(offset + raw.len() - rest.len() + at, Fault::Escape),
            };
            bytes.push(byte);
            rest = &rest[at + length..];
        }
        bytes.extend_from_slice(rest);
        Ok(bytes)
    }

    #[inline]
    pub fn at_number(&self) -> bool {
        match self.text[self.at..] {
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => true,
            [b'+', b'0'..=b'9', ..] => self.spelling != Spelling::Nif24,
            _ => false,
        }
    }

    /// A number, less its `+` and its suffix.
    #[inline]
    pub fn number(&mut self) -> &'t [u8] {
        self.eat(b'+');
        let start = self.at;
        self.digits_after(1);
        if let [b'.', b'0'..=b'9', ..] = self.text[self.at..] {
            self.digits_after(1);
        }
        if let [b'E', b'0'..=b'9', ..] | [b'E', b'-' | b'+', b'0'..=b'9', ..] = self.text[self.at..]
        {
            self.digits_after(2);
        }
        &self.text[start..self.at]
    }

    #[inline]
    fn digits_after(&mut self, skip: usize) {
        self.at += skip;
        self.take_while(|byte| byte.is_ascii_digit());
    }

    /// The letters glued to a literal, if the first is one that `starts` accepts.
    #[inline]
    pub fn suffix(&mut self, starts: fn(u8) -> bool) -> Scanned<Cow<'t, [u8]>> {
        if !self.peek().is_some_and(|byte| byte == b'\\' || starts(byte)) {
            return Ok(Cow::Borrowed(&[]));
        }
        let raw = self.take_while(|byte| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\\' | 0x80..)
        });
        self.decode(Word { raw, classes: if raw.contains(&b'\\') { BACKSLASH } else { 0 } })
    }

    /// Refuses `1x-2` and `0X10`, which would otherwise pass as two atoms.
    #[inline]
    pub fn end_number(&self) -> Scanned<()> {
        match self.text[self.at..] {
            [] | [b'.'] => Ok(()),
            [b'.', next, ..] if !next.is_ascii_digit() => Ok(()),
            [byte, ..] if CLASSES[usize::from(byte)] & self.stops != 0 => Ok(()),
            _ => fail(self.at, Fault::NumberTail),
        }
    }

    /// The position of a node: the one written here, or else its parent's.
    #[inline]
    pub fn position(&mut self, parent: Pos) -> Scanned<Pos> {
        let start = self.at;
        match (self.spelling, self.peek()) {
            (Spelling::Nif24 | Spelling::Nif27, Some(b'@')) => self.at += 1,
            (Spelling::Nif24b | Spelling::Nif26, Some(b'0'..=b'9' | b',' | b'~')) => {}
            (Spelling::Nif27, Some(b'~')) => {}
            _ => return Ok(parent),
        }
        let col = self.step();
        let line = if self.eat(b',') { self.step() } else { 0 };
        let base = if self.eat(b',') { Pos { file: self.file()?, ..Pos::NONE } } else { parent };
        let moved = |from: i32, step: i64| i32::try_from(i64::from(from) + step);
        match (moved(base.line, line), moved(base.col, col)) {
            (Ok(line), Ok(col)) => Ok(Pos { file: base.file, line, col }),
            _ => fail(start, Fault::PositionRange),
        }
    }

    /// A signed distance. One beyond 32 bits stays beyond them and never overflows.
    #[inline]
    fn step(&mut self) -> i64 {
        let backwards = self.eat(self.spelling.backwards());
        let (base, mut distance) = (self.spelling.position_base(), 0_i64);
        self.take_while(|byte| {
            let digit = DIGIT_VALUES[usize::from(byte)];
            if digit < base {
                distance = (distance * i64::from(base) + i64::from(digit)).min(1 << 40);
            }
            digit < base
        });
        if backwards { -distance } else { distance }
    }

    /// An empty name stands for no file, under a parent that has one.
    fn file(&mut self) -> Scanned<Option<Name>> {
        let word = self.word();
        let name = self.decode(word)?;
        Ok((!name.is_empty()).then(|| Name::new(name)))
    }
}
