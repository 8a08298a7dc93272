//! Writes `nim-tokens` as Nim source.
//!
//! The tokens may have been edited, so the text is lexed again and must give them back.

use thiserror::Error;

use super::lexer::{Kind, Lexer};
use super::number::Type;
use super::spelling::{Margin, Spacing, spell};
use super::tokens::{Detail, END, Form, NEWLINE, UNICODE_OPERATORS};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::limits::DATA_BYTES;
use crate::nif::{self, Module, Name, Node};

#[derive(Error, Debug)]
enum WriteError {
    #[error("the Nim text would not read back as this token")]
    Mismatch,
    #[error("the Nim text would have more after this token than white space and comments")]
    Surplus,
    #[error("the Nim text would be larger than the limit of {} MiB", DATA_BYTES >> 20)]
    TooLarge,
}

pub fn write(module: &Module, diagnostics: &mut Diagnostics) -> Result<Vec<u8>, Failed> {
    let text = text_of(module).and_then(|text| read_back(module, &text).map(|()| text));
    text.map_err(|error| diagnostics.fail(error))
}

/// A token, as the lexer would give it.
struct Token<'t> {
    kind: Kind,
    value: &'t [u8],
    indent: Option<usize>,
    details: &'t [Node],
}

impl<'t> Token<'t> {
    fn of(node: &'t Node) -> Self {
        let form = Form::of(node);
        let (indent, details) = form.layout();
        let typed = details.iter().find_map(|detail| match Detail::of(detail) {
            Detail::Type { name } => Type::named(name),
            _ => None,
        });
        let (kind, value): (_, &[u8]) = match form {
            Form::Keyword { name, .. } => (Kind::Keyword, name.as_bytes()),
            Form::Identifier { name, .. } => (Kind::Identifier, name.as_bytes()),
            Form::Operator { text, .. } => (Kind::Operator, text),
            Form::Custom { text, .. } => (Kind::Custom, text),
            Form::Str { value, .. } => (Kind::Str, value),
            Form::Doc { text, .. } => (Kind::Doc, text),
            Form::Integer { value, .. } | Form::Float { value, .. } | Form::Char { value, .. } => {
                (literal(value, typed), &[])
            }
            _ => unreachable!("the checker lets only tokens stand in the root"),
        };
        Self { kind, value, indent: indent.and_then(|indent| indent.try_into().ok()), details }
    }
}

fn literal(value: &Node, typed: Option<Type>) -> Kind {
    match (value.kind(), Form::of(value)) {
        (nif::Kind::Char(byte), _) => Kind::Char(byte),
        (nif::Kind::Int(value), _) => Kind::Integer(value.into(), typed),
        (nif::Kind::UInt(value), _) => Kind::Integer(value.into(), typed),
        (nif::Kind::Float(value), _) => Kind::Float(value, typed),
        (_, Form::Inf {}) => Kind::Float(f64::INFINITY, typed),
        (_, Form::NegInf {}) => Kind::Float(f64::NEG_INFINITY, typed),
        _ => Kind::Float(f64::NAN, typed),
    }
}

fn text_of(module: &Module) -> Result<Vec<u8>, Diagnostic> {
    let newline = module.values(NEWLINE).next().unwrap_or("\n").as_bytes();
    let mut out = Vec::new();
    let mut previous: Option<Spacing> = None;
    for node in module.root.children() {
        let token = Token::of(node);
        let margin = Margin { newline, indent: token.indent.unwrap_or(0) };
        let (mut spelling, mut gap) = (None, None);
        for detail in token.details {
            match Detail::of(detail) {
                Detail::Text { spelling: text } => spelling = Some(text),
                Detail::Gap { space } => gap = Some((space, &[][..])),
                Detail::GapAround { before, after } => gap = Some((before, after)),
                _ => {}
            }
        }
        let is_usual_doc = token.kind == Kind::Doc && spelling.is_none();
        let lines =
            1 + if is_usual_doc { memchr::memchr_iter(b'\n', token.value).count() } else { 0 };
        let margins = margin.indent.saturating_add(newline.len()).saturating_mul(lines);
        if margins.saturating_add(out.len()) as u64 > DATA_BYTES + 2 {
            return Err(Diagnostic::error(node.pos(), WriteError::TooLarge));
        }

        let spacing = Spacing::of(token.kind, token.value);
        match (gap, previous, token.indent) {
            (Some((before, after)), ..) => around(&mut out, before, node.comment(), after),
            (None, Some(previous), None) => out.extend_from_slice(previous.space_before(spacing)),
            (None, Some(_), Some(_)) => margin.write(&mut out),
            (None, None, _) => Margin { newline: &[], ..margin }.write(&mut out),
        }
        match spelling {
            Some(text) => out.extend_from_slice(text),
            None => spell(&mut out, token.kind, token.value, margin),
        }
        previous = Some(spacing);
    }
    write_end(&mut out, module, newline);
    Ok(out)
}

fn write_end(out: &mut Vec<u8>, module: &Module, newline: &[u8]) {
    let last = module.root.children().last();
    let directive = module.directives.iter().find(|directive| directive.name == END);
    let without_tokens = directive.map_or(&[][..], |directive| &directive.args);
    for detail in last.map_or(without_tokens, |last| Token::of(last).details) {
        match Detail::of(detail) {
            Detail::End { space } => return around(out, space, detail.comment(), &[]),
            Detail::EndAround { before, after } => {
                return around(out, before, detail.comment(), after);
            }
            _ => {}
        }
    }
    out.extend_from_slice(last.map_or(&[], |_| newline));
}

fn around(out: &mut Vec<u8>, before: &[u8], comment: Option<&[u8]>, after: &[u8]) {
    out.extend_from_slice(before);
    if let Some(comment) = comment {
        out.push(b'#');
        out.extend_from_slice(comment);
    }
    out.extend_from_slice(after);
}

fn read_back(module: &Module, text: &[u8]) -> Result<(), Diagnostic> {
    let mut lexer = Lexer::new(text, Name::new("written"), module.has(UNICODE_OPERATORS));
    let tokens = module.root.children();
    for (index, node) in tokens.iter().enumerate() {
        let wanted = Token::of(node);
        let is_same = lexer.token().ok().and_then(Result::ok).is_some_and(|found| {
            let is_same_value = match (found.kind, wanted.kind) {
                (Kind::Integer(found, _), Kind::Integer(wanted, _)) => found == wanted,
                (Kind::Float(found, _), Kind::Float(wanted, _)) => {
                    found.to_bits() == wanted.to_bits() || found.is_nan() && wanted.is_nan()
                }
                (found, wanted) if found != wanted => false,
                (Kind::Keyword | Kind::Str | Kind::Doc, _) => lexer.value == wanted.value,
                (Kind::Char(_), _) => true,
                _ => found.text == wanted.value,
            };
            is_same_value
                && (found.indent == wanted.indent || index == 0 && wanted.indent.is_none())
        });
        if !is_same {
            return Err(Diagnostic::error(node.pos(), WriteError::Mismatch).help(
                "a `text` or a `gap` may be out of date, or it may run together with a neighbour",
            ));
        }
    }
    match lexer.token() {
        Ok(Err(_)) => Ok(()),
        _ => {
            Err(Diagnostic::error(tokens.last().unwrap_or(&module.root).pos(), WriteError::Surplus))
        }
    }
}
