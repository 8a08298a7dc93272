//! Splits a file into tokens for the survey, and reports what no grammar could read: foreign
//! characters, an open string and unbalanced brackets.

use super::faults::SyntaxError;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::limits::{ELSE_BLOCKS, SOURCE_NESTING};
use crate::nurl::edition::{Edition, Feature};
use crate::source::Source;

/// Past this many faults a file is taken not to be NURL at all.
const MOST_FAULTS: usize = 50;

const GARBLED_ARROW: &str = "â†’";

#[derive(Clone, Copy)]
pub struct Token {
    start: u32,
    end: u32,
    /// How many `{` are open around the token. A brace is outside its own pair.
    pub depth: u16,
}

impl Token {
    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
}

pub fn tokens(source: &Source, edition: Edition, diagnostics: &mut Diagnostics) -> Vec<Token> {
    let text = &source.text;
    let mut brackets = Brackets { source, open: Vec::new(), braces: 0, suspect: None };
    let mut tokens = Vec::with_capacity(text.len() / 4);
    let mut faults = 0;
    let mut start = if text.starts_with("#!") { line_length(text) } else { 0 };
    while start < text.len() && faults < MOST_FAULTS {
        let rest = &text[start..];
        if rest.starts_with([' ', '\n', '\t', '\r']) {
            start += 1;
            continue;
        }
        if rest.starts_with("//") {
            start += line_length(rest);
            continue;
        }
        let (length, mut fault) = token(rest);
        if fault.is_none() && with_radix(rest).is_some() && !edition.has(Feature::RadixLiterals) {
            fault = Some(SyntaxError::Radix(rest[..length].into()));
        }
        if let Some(fault) = fault {
            faults += 1;
            diagnostics.report(Diagnostic::error(source.pos(start), fault));
        }
        match brackets.pass(start) {
            Ok(depth) => {
                tokens.push(Token { start: start as u32, end: (start + length) as u32, depth })
            }
            Err(error) => {
                diagnostics.report(error);
                return Vec::new();
            }
        }
        start += length;
    }
    if let Some(error) = brackets.unclosed().filter(|_| faults == 0) {
        diagnostics.report(error);
    }
    tokens
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn word_length(text: &str) -> usize {
    text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()
}

/// The length of the token that starts `text`, and what is wrong with it.
fn token(text: &str) -> (usize, Option<SyntaxError>) {
    let first = text.chars().next().unwrap_or(' ');
    match first {
        '`' => match text[1..].find('`') {
            Some(inside) => (inside + 2, None),
            None => (text.len(), Some(SyntaxError::OpenString)),
        },
        '0'..='9' => number(text),
        _ if is_word(text) => {
            let mut length = word_length(text);
            while text[length..].strip_prefix("::").is_some_and(is_word) {
                length += 2 + word_length(&text[length + 2..]);
            }
            (length, None)
        }
        '-' | '=' if text[1..].starts_with('>') => (2, Some(SyntaxError::Arrow(text[..2].into()))),
        'â' if text.starts_with(GARBLED_ARROW) => {
            (GARBLED_ARROW.len(), Some(SyntaxError::GarbledArrow))
        }
        '→' => (first.len_utf8(), None),
        _ if "+-*/%<>&|!^~\\?.#@$:;=(){}[]".contains(first) => (1, None),
        '"' | '\'' | '“' | '”' | '„' | '‘' | '’' | '«' | '»' | '´' => {
            let (line, opener) = (&text[..line_length(text)], first.len_utf8());
            let closes =
                |next: char| next == first || (!first.is_ascii() && "“”‘’«»".contains(next));
            let closer = line[opener..].match_indices(closes).next();
            let length = closer.map_or(opener, |(at, closer)| opener + at + closer.len());
            let fault =
                if first.is_ascii() { SyntaxError::Quote } else { SyntaxError::Typographic };
            (length, Some(fault(first)))
        }
        ',' => (1, Some(SyntaxError::Comma)),
        '⇒' | '⟶' | '➔' | '➜' | '⇾' | '↦' => {
            (first.len_utf8(), Some(SyntaxError::Arrow(first.into())))
        }
        _ if first.is_alphabetic() => {
            let length = text.find(|next: char| !next.is_alphanumeric()).unwrap_or(text.len());
            (length, Some(SyntaxError::Letter(first)))
        }
        _ => (first.len_utf8(), Some(SyntaxError::Character(first))),
    }
}

/// The radix and the digits of a literal that starts with `0x` or `0b`.
pub fn with_radix(text: &str) -> Option<(u32, &str)> {
    match text.split_at_checked(2)? {
        ("0x" | "0X", digits) => Some((16, digits)),
        ("0b" | "0B", digits) => Some((2, digits)),
        _ => None,
    }
}

fn number(text: &str) -> (usize, Option<SyntaxError>) {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut length = digits(0);
    let word = &text[..word_length(text)];
    if let Some((radix, rest)) = with_radix(word)
        && !rest.is_empty()
        && rest.chars().all(|digit| digit.is_digit(radix))
    {
        return (word.len(), None);
    }
    if text[length..].starts_with('.') && digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
        if text[length..].starts_with(['e', 'E']) {
            let exponent = length + 1 + usize::from(text[length + 1..].starts_with(['+', '-']));
            if digits(exponent) > 0 {
                length = exponent + digits(exponent);
            }
        }
    }
    let glued = length + word_length(&text[length..]);
    (glued, (glued > length).then(|| SyntaxError::Number(text[..glued].into())))
}

struct Brackets<'s> {
    source: &'s Source,
    /// The offset of each open bracket.
    open: Vec<usize>,
    braces: u16,
    /// The first `{` whose `}` is indented less than its line: the likeliest one to be unclosed.
    suspect: Option<usize>,
}

impl Brackets<'_> {
    /// Takes note of the token at `offset`, and gives its depth.
    fn pass(&mut self, offset: usize) -> Result<u16, Diagnostic> {
        let error = |offset, fault| Diagnostic::error(self.source.pos(offset), fault);
        let char_at = |offset: usize| char::from(self.source.text.as_bytes()[offset]);
        match char_at(offset) {
            '(' | '{' if self.open.len() == SOURCE_NESTING + ELSE_BLOCKS => Err(self.too_deep()),
            opener @ ('(' | '{') => {
                self.open.push(offset);
                self.braces += u16::from(opener == '{');
                Ok(self.braces - u16::from(opener == '{'))
            }
            closer @ (')' | '}') => match self.open.pop().map(|opened| (opened, char_at(opened))) {
                Some((_, '(')) if closer == ')' => Ok(self.braces),
                Some((opened, '{')) if closer == '}' => {
                    self.braces -= 1;
                    if self.suspect.is_none() && self.is_outdented(opened, offset) {
                        self.suspect = Some(opened);
                    }
                    Ok(self.braces)
                }
                Some((opened, '(')) => Err(error(opened, SyntaxError::Unclosed('('))
                    .also(self.source.pos(offset), "this `}` comes first")),
                _ => Err(error(offset, SyntaxError::Unopened(closer))),
            },
            _ => Ok(self.braces),
        }
    }

    /// Only the parser can tell a chain of conditionals, but most of its blocks start with `?`.
    fn too_deep(&self) -> Diagnostic {
        let is_link = |opened: usize| self.source.text[opened + 1..].trim_start().starts_with('?');
        match self.open.iter().filter(|&&opened| !is_link(opened)).nth(SOURCE_NESTING) {
            Some(&opened) => Diagnostic::error(self.source.pos(opened), SyntaxError::Nesting),
            None => {
                Diagnostic::error(self.source.pos(self.open[ELSE_BLOCKS]), SyntaxError::ElseBlocks)
            }
        }
    }

    fn is_outdented(&self, opened: usize, closed: usize) -> bool {
        let (opener, closer) = (self.source.pos(opened), self.source.pos(closed));
        let line = self.source.text.as_bytes()[opened - opener.col as usize..].iter();
        closer.line > opener.line
            && line.take_while(|byte| matches!(byte, b' ' | b'\t')).count() > closer.col as usize
    }

    fn unclosed(&self) -> Option<Diagnostic> {
        let &opened = self.open.last()?;
        let bracket = char::from(self.source.text.as_bytes()[opened]);
        let error = Diagnostic::error(self.source.pos(opened), SyntaxError::Unclosed(bracket));
        Some(match self.suspect {
            Some(suspect) => {
                error.also(self.source.pos(suspect), "by the indentation, this one lacks its `}`")
            }
            None => error,
        })
    }
}
