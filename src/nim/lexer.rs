//! Splits Nim source into tokens. Words, numbers, strings and comments have files of their own.

use super::error::LexError;
use super::number::Type;
use super::word::is_word_byte;
use crate::diagnostic::Diagnostic;
use crate::nif::{Name, Pos};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

const UNICODE_OPERATORS: &str = "∙∘×★⊗⊘⊙⊛⊠⊡∩∧⊓±⊕⊖⊞⊟∪∨⊔";

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kind {
    Keyword,
    Identifier,
    Operator,
    Integer(i128, Option<Type>),
    Float(f64, Option<Type>),
    Custom,
    Char(u8),
    Str,
    Doc,
}

pub struct Token<'s> {
    pub kind: Kind,
    pub pos: Pos,
    pub indent: Option<usize>,
    pub gap: Gap<'s>,
    pub text: &'s [u8],
}

/// What lies between two tokens.
#[derive(Clone, Copy, Default)]
pub struct Gap<'s> {
    pub before: &'s [u8],
    /// From after the first `#` to the end of the last plain comment, and the space after that.
    pub comment: Option<(&'s [u8], &'s [u8])>,
}

pub struct Lexer<'s> {
    pub source: &'s [u8],
    pub at: usize,
    /// The value of the last string or documentation comment, or the normalised form of the last
    /// word.
    pub value: Vec<u8>,
    file: Name,
    line: i32,
    line_start: usize,
    has_unicode_operators: bool,
    /// Where the last identifier or keyword ended.
    pub word_end: Option<usize>,
}

pub type Lexed<T> = Result<T, Diagnostic>;

impl<'s> Lexer<'s> {
    pub fn new(source: &'s [u8], file: Name, has_unicode_operators: bool) -> Self {
        let value = Vec::new();
        Self {
            source,
            at: 0,
            value,
            file,
            line: 1,
            line_start: 0,
            has_unicode_operators,
            word_end: None,
        }
    }

    /// The next token, or else the gap that ends the file.
    #[inline]
    pub fn token(&mut self) -> Lexed<Result<Token<'s>, Gap<'s>>> {
        let (gap, indent) = self.gap()?;
        let (start, pos) = (self.at, self.pos(self.at));
        let Some(&first) = self.source.get(start) else { return Ok(Err(gap)) };
        let kind = match first {
            b'r' | b'R' if self.peek(1) == b'"' => self.string(true)?,
            b'"' => self.string(self.word_end == Some(start))?,
            b'\'' => self.character()?,
            b'#' => self.documentation()?,
            b'0'..=b'9' => self.number()?,
            b'-' if self.peek(1).is_ascii_digit() && self.may_be_unary() => self.number()?,
            _ if (is_word_byte(first) || first == b'_') && self.unicode_operator() == 0 => {
                self.word()?
            }
            _ => self.punctuation(first)?,
        };
        Ok(Ok(Token { kind, pos, indent, gap, text: &self.source[start..self.at] }))
    }

    /// After an error, goes on with the next line.
    pub fn recover(&mut self) {
        self.at = self.line_end();
    }

    /// Skips white space and plain comments. Gives the next token's indent too, which as in Nim's
    /// own lexer counts the spaces on both sides of a `#[ ]#` at the start of its line.
    #[inline]
    fn gap(&mut self) -> Lexed<(Gap<'s>, Option<usize>)> {
        let start = self.at;
        let mut indent = None;
        if start == 0 {
            indent = Some(0);
            self.byte_order_mark()?;
        }
        let mut comments: Option<(usize, usize)> = None;
        loop {
            match self.peek(0) {
                b' ' => {
                    let spaces = self.skip_spaces();
                    indent = indent.map(|indent| indent + spaces);
                }
                b'\n' | b'\r' => {
                    self.line_break();
                    indent = Some(0);
                }
                b'#' if self.peek(1) != b'#' => {
                    let first = comments.map_or(self.at, |(first, _)| first);
                    self.plain_comment()?;
                    comments = Some((first, self.at));
                }
                _ => break,
            }
        }
        let before = &self.source[start..comments.map_or(self.at, |(first, _)| first)];
        let comment =
            comments.map(|(first, end)| (&self.source[first + 1..end], &self.source[end..self.at]));
        Ok((Gap { before, comment }, indent))
    }

    fn byte_order_mark(&mut self) -> Lexed<()> {
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] = self.source {
            self.at = self.source.len();
            return Err(LexError::Utf16.at(self.pos(0)));
        }
        if self.source.starts_with(BYTE_ORDER_MARK) {
            self.at = BYTE_ORDER_MARK.len();
        }
        Ok(())
    }

    /// A `-` belongs to the number after it only if one of a few characters comes before it.
    fn may_be_unary(&self) -> bool {
        let before = &self.source[..self.at];
        before == BYTE_ORDER_MARK || before.last().is_none_or(|last| b" \t\n\r,;([{".contains(last))
    }

    fn punctuation(&mut self, first: u8) -> Lexed<Kind> {
        self.at += match (first, self.peek(1)) {
            // `{..}` is `{`, `..` and `}`.
            (b'(' | b'[' | b'{', b'.') if self.peek(2) != b'.' => 2,
            (b'[', b':') | (b'.', b')' | b']' | b'}') => 2,
            (b'(' | b')' | b'[' | b']' | b'{' | b'}' | b',' | b';' | b'`', _) => 1,
            // `var v*: T`
            (b'*', b':') if !is_operator_byte(self.peek(2)) => 1,
            (b'\t', _) => return Err(self.error(LexError::Tab)),
            _ if first.is_ascii_control() => return Err(self.error(LexError::Control(first))),
            _ => return Ok(self.operator()),
        };
        Ok(Kind::Operator)
    }

    fn operator(&mut self) -> Kind {
        loop {
            match if is_operator_byte(self.peek(0)) { 1 } else { self.unicode_operator() } {
                0 => return Kind::Operator,
                length => self.at += length,
            }
        }
    }

    /// The length of the Unicode operator that stands here, or 0.
    #[inline]
    pub fn unicode_operator(&self) -> usize {
        if !self.has_unicode_operators || self.peek(0).is_ascii() {
            return 0;
        }
        let rest = &self.source[self.at..];
        let mut operators = UNICODE_OPERATORS.split_inclusive(|_| true);
        operators.find(|operator| rest.starts_with(operator.as_bytes())).map_or(0, str::len)
    }

    /// The byte so far ahead, or 0 past the end.
    #[inline]
    pub fn peek(&self, ahead: usize) -> u8 {
        self.source.get(self.at + ahead).copied().unwrap_or(0)
    }

    pub fn rest(&self) -> &'s [u8] {
        &self.source[self.at..]
    }

    #[inline]
    pub fn skip_spaces(&mut self) -> usize {
        let spaces = self.rest().iter().take_while(|&&byte| byte == b' ').count();
        self.at += spaces;
        spaces
    }

    /// Steps over LF, CR LF or CR, and tells whether there was one.
    #[inline]
    pub fn line_break(&mut self) -> bool {
        self.at += match self.rest() {
            [b'\r', b'\n', ..] => 2,
            [b'\r' | b'\n', ..] => 1,
            _ => return false,
        };
        (self.line, self.line_start) = (self.line + 1, self.at);
        true
    }

    pub fn line_end(&self) -> usize {
        memchr::memchr2(b'\n', b'\r', self.rest()).map_or(self.source.len(), |at| self.at + at)
    }

    /// The position of an offset on the present line.
    pub fn pos(&self, offset: usize) -> Pos {
        Pos::new(self.file, self.line, (offset - self.line_start) as i32)
    }

    pub fn error(&self, error: LexError) -> Diagnostic {
        error.at(self.pos(self.at))
    }
}

#[inline]
fn is_operator_byte(byte: u8) -> bool {
    matches!(byte, b'=' | b'+' | b'-' | b'*' | b'/' | b'<' | b'>' | b'@' | b'$' | b'~')
        || matches!(byte, b'&' | b'%' | b'|' | b'!' | b'?' | b'^' | b'.' | b':' | b'\\')
}
