//! The usual way to write a token and the space before it.
//!
//! The reader records only what departs from this, and the writer fills the rest in. That makes it
//! a part of the stable format: it must not change.

use std::io::Write;

use super::lexer::Kind;

/// Appends the usual text of a token. `value` is its text if it has one, and `margin` goes before
/// each further line of a documentation comment.
pub fn spell(out: &mut Vec<u8>, kind: Kind, value: &[u8], margin: Margin<'_>) {
    let typed = match kind {
        Kind::Keyword | Kind::Identifier | Kind::Operator | Kind::Custom => {
            return out.extend_from_slice(value);
        }
        Kind::Char(byte) => return quoted(out, b'\'', &[byte]),
        Kind::Str => return quoted(out, b'"', value),
        Kind::Doc => return documentation(out, value, margin),
        Kind::Integer(value, typed) => write!(out, "{value}").map(|()| typed),
        Kind::Float(value, typed) if value.is_finite() => write!(out, "{value:?}").map(|()| typed),
        Kind::Float(value, typed) => match typed.filter(|typed| typed.name() == "float32") {
            Some(_) => write!(out, "0x{:X}", (value as f32).to_bits()).map(|()| typed),
            None => write!(out, "0x{:X}'f64", value.to_bits()).map(|()| None),
        },
    };
    if let Ok(Some(typed)) = typed {
        out.push(b'\'');
        out.extend_from_slice(typed.suffix().as_bytes());
    }
}

/// The start of a line.
#[derive(Clone, Copy)]
pub struct Margin<'m> {
    pub newline: &'m [u8],
    pub indent: usize,
}

impl Margin<'_> {
    pub fn write(self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.newline);
        out.resize(out.len() + self.indent, b' ');
    }
}

fn quoted(out: &mut Vec<u8>, quote: u8, value: &[u8]) {
    out.push(quote);
    for &byte in value {
        match byte {
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            ..b' ' => out.extend_from_slice(format!("\\x{byte:02X}").as_bytes()),
            _ if byte == b'\\' || byte == quote => out.extend_from_slice(&[b'\\', byte]),
            _ => out.push(byte),
        }
    }
    out.push(quote);
}

fn documentation(out: &mut Vec<u8>, text: &[u8], margin: Margin<'_>) {
    let mut start = 0;
    for end in memchr::memchr_iter(b'\n', text).chain([text.len()]) {
        if start > 0 {
            margin.write(out);
        }
        out.extend_from_slice(if start == end { b"##" } else { b"## " });
        out.extend_from_slice(&text[start..end]);
        start = end + 1;
    }
}

/// How a token usually meets its neighbours on a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Identifier,
    /// `(` and `[`
    Opener,
    /// `)`, `]`, `,` and `:`
    Closer,
    Dot,
    Other,
}

impl Spacing {
    #[inline]
    pub fn of(kind: Kind, text: &[u8]) -> Self {
        match (kind, text) {
            (Kind::Identifier, _) => Self::Identifier,
            (Kind::Operator, b"(" | b"[") => Self::Opener,
            (Kind::Operator, b")" | b"]" | b"," | b":") => Self::Closer,
            (Kind::Operator, b".") => Self::Dot,
            _ => Self::Other,
        }
    }

    #[inline]
    pub fn space_before(self, next: Self) -> &'static [u8] {
        match (self, next) {
            (Self::Opener | Self::Dot, _)
            | (_, Self::Closer | Self::Dot)
            | (Self::Identifier, Self::Opener) => b"",
            _ => b" ",
        }
    }
}
