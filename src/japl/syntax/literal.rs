//! Numbers, strings, bytes and f-strings.

use super::error::SyntaxError;
use super::file::Reader;
use super::grammar::{Pair, Parts, Rule};
use crate::nif::{Node, nif};
use crate::unicode::push_code_point;

/// A specifier may have fields, whose own specifiers may not.
const DEEPEST_FIELD: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Plain,
    Bytes,
    Format,
    Specifier,
}

/// What a backslash and the characters after it stand for.
enum Escape {
    Code(u32),
    /// A line break, which is dropped.
    Continuation,
    /// No escape, so that the backslash stays.
    Unknown,
}

impl<'s> Reader<'s> {
    pub fn number(&mut self, pair: Pair<'s>) -> Node {
        let (text, at) = (pair.as_str(), self.pos(&pair));
        let is_whole = Parts::of(pair).all(|part| part.as_rule() != Rule::number_tail);
        let (digits, radix) = match text.split_at_checked(2) {
            Some(("0x", digits)) => (digits, 16),
            Some(("0o", digits)) => (digits, 8),
            Some(("0b", digits)) => (digits, 2),
            _ => (text, 10),
        };
        let error = if !is_whole {
            SyntaxError::Number(text.into())
        } else if let Ok(value) = i64::from_str_radix(digits, radix) {
            return nif!(at => {value});
        } else if let Ok(value) = text.parse::<f64>()
            && text.contains(['.', 'e', 'E'])
        {
            return nif!(at => {value});
        } else {
            SyntaxError::IntegerRange
        };
        self.report(error.at(at));
        nif!(at => 0)
    }

    pub fn string(&mut self, pair: Pair<'s>) -> Node {
        let (at, mut parts) = (self.pos(&pair), Parts::of(pair));
        let (prefix, body) = (parts.required().as_str(), parts.required());
        let start = self.offset(&body);
        let end = start + body.as_str().len();
        match prefix {
            "r" => nif!(at => {body.as_str()}),
            "b" => nif!(at => (bytes {&self.decode(start, end, Style::Bytes).0[..]})),
            "f" => nif!(at => (format {..self.format(start, end, 0).0})),
            _ => nif!(at => {&self.decode(start, end, Style::Plain).0[..]}),
        }
    }

    /// The texts and the fields of an f-string from `offset` on, or of a format specifier inside
    /// `depth` fields. Also gives the offset after the `}` of a specifier, if it gets that far.
    fn format(&mut self, mut offset: usize, end: usize, depth: u32) -> (Vec<Node>, Option<usize>) {
        let style = if depth == 0 { Style::Format } else { Style::Specifier };
        let mut parts = Vec::new();
        loop {
            let (text, stop) = self.decode(offset, end, style);
            if !text.is_empty() {
                parts.push(nif!(self.source.pos(offset) => {&text[..]}));
            }
            let Some(after) = stop.filter(|&after| self.text[..after].ends_with('{')) else {
                return (parts, stop);
            };
            let Some((field, after)) = self.field(after, end, depth) else { return (parts, None) };
            parts.push(field);
            offset = after;
        }
    }

    /// The field whose `{` ends at `start`, and the offset after it.
    fn field(&mut self, start: usize, end: usize, depth: u32) -> Option<(Node, usize)> {
        let (outer_base, brace) = (self.base, self.source.pos(start - 1));
        if depth == DEEPEST_FIELD {
            self.report(SyntaxError::FieldTooDeep.at(brace));
            return None;
        }
        self.base = start;
        let field = self.parse(Rule::field, end).filter(|field| self.is_sound(field));
        let read = field.map(|field| {
            let (after, mut parts) = (start + field.as_span().end(), Parts::of(field));
            (self.expression(parts.required()), after, parts.next().is_some())
        });
        self.base = outer_base;
        let (value, after, has_format) = read?;
        if !has_format {
            return Some((value, after));
        }
        let errors = self.errors;
        let (specifier, after) = self.format(after, end, depth + 1);
        if after.is_none() && self.errors == errors {
            self.report(SyntaxError::UnclosedField.at(brace));
        }
        Some((nif!(brace => (field {value} {..specifier})), after?))
    }

    /// Resolves the escapes from `offset` up to `end`. It stops at a brace that starts a field or
    /// ends a specifier, and then also gives the offset after that.
    fn decode(&mut self, mut offset: usize, end: usize, style: Style) -> (Vec<u8>, Option<usize>) {
        let (is_bytes, has_fields) = (style == Style::Bytes, style == Style::Format);
        let mut value = Vec::new();
        let mut error = None;
        let mut field = None;
        while let Some(character) = self.text[offset..end].chars().next() {
            let start = offset;
            offset += character.len_utf8();
            let rest = &self.text[offset..end];
            let code = match character {
                '{' | '}' if style == Style::Specifier => {
                    field = Some(offset);
                    break;
                }
                '{' | '}' if has_fields && rest.starts_with(character) => {
                    offset += 1;
                    Ok(character.into())
                }
                '{' if has_fields => {
                    field = Some(offset);
                    break;
                }
                '}' if has_fields => Err(SyntaxError::LoneBrace),
                '\\' => match escape(rest, is_bytes) {
                    Ok((Escape::Unknown, _)) => Ok('\\'.into()),
                    Ok((escape, length)) => {
                        offset += length;
                        let Escape::Code(code) = escape else { continue };
                        Ok(code)
                    }
                    Err(error) => Err(error),
                },
                _ if is_bytes && !character.is_ascii() => Err(SyntaxError::BytesNotAscii),
                _ => Ok(character.into()),
            };
            if let Err(found) = code.and_then(|code| push(&mut value, code, is_bytes)) {
                error = Some(found.at(self.source.pos(start)));
                break;
            }
        }
        error.into_iter().for_each(|error| self.report(error));
        (value, field)
    }
}

fn push(value: &mut Vec<u8>, code: u32, is_bytes: bool) -> Result<(), SyntaxError> {
    if is_bytes {
        // As in Python, an octal escape above `\377` keeps its low byte.
        value.push(code as u8);
    } else if code <= char::MAX.into() {
        push_code_point(value, code);
    } else {
        return Err(SyntaxError::NotACharacter(code));
    }
    Ok(())
}

/// Reads the escape at the start of `text`, which follows a backslash, and gives its length.
fn escape(text: &str, is_bytes: bool) -> Result<(Escape, usize), SyntaxError> {
    let hexadecimal = |escape: char, digits: usize| {
        let code = text.get(1..=digits).filter(|code| !code.starts_with('+'));
        let code = code.and_then(|code| u32::from_str_radix(code, 16).ok());
        Ok((Escape::Code(code.ok_or(SyntaxError::ShortEscape { escape, digits })?), digits + 1))
    };
    let byte = match text.bytes().next() {
        Some(b'\n') => return Ok((Escape::Continuation, 1)),
        Some(b'x') => return hexadecimal('x', 2),
        Some(b'u') if !is_bytes => return hexadecimal('u', 4),
        Some(b'U') if !is_bytes => return hexadecimal('U', 8),
        Some(b'N') if !is_bytes => {
            let name = text.strip_prefix("N{").and_then(|rest| rest.split_once('}'));
            let (name, _) = name.ok_or(SyntaxError::UnnamedCharacter)?;
            let character = unicode_names2::character(name)
                .ok_or_else(|| SyntaxError::UnknownCharacter(name.into()))?;
            return Ok((Escape::Code(character.into()), name.len() + "N{}".len()));
        }
        Some(b'0'..=b'7') => {
            let digits = text.chars().take(3).map_while(|digit| digit.to_digit(8));
            let code = digits.clone().fold(0, |code, digit| code * 8 + digit);
            return Ok((Escape::Code(code), digits.count()));
        }
        Some(same @ (b'\\' | b'\'' | b'"')) => same,
        Some(b'a') => 0x07,
        Some(b'b') => 0x08,
        Some(b'f') => 0x0C,
        Some(b'n') => b'\n',
        Some(b'r') => b'\r',
        Some(b't') => b'\t',
        Some(b'v') => 0x0B,
        _ => return Ok((Escape::Unknown, 0)),
    };
    Ok((Escape::Code(byte.into()), 1))
}
