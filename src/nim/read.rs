//! Sends the tokens of a file on as `nim-tokens`.

use std::io::Write;

use super::lexer::{Gap, Kind, Lexer, Token};
use super::spelling::{Margin, Spacing, spell};
use super::tokens::{END, NEWLINE, UNICODE_OPERATORS};
use crate::diagnostic::{Diagnostics, Failed};
use crate::limits::ERRORS_SHOWN;
use crate::nif::event::{Atom, Head, Opening, Sink};
use crate::nif::{Name, Pos};

/// After an error, what `sink` has been sent is of no use.
pub fn read(
    source: &[u8],
    file: Name,
    unicode_operators: bool,
    sink: &mut impl Sink,
    diagnostics: &mut Diagnostics,
) -> Result<(), Failed> {
    let newline: &[u8] = match memchr::memchr2(b'\n', b'\r', source).map(|at| &source[at..]) {
        Some([b'\r', b'\n', ..]) => b"\r\n",
        Some([b'\r', ..]) => b"\r",
        _ => b"\n",
    };
    let start = Pos::new(file, 1, 0);
    let mut sender = Sender { sink, newline, pos: Pos::NONE, previous: None, scratch: Vec::new() };
    if newline != b"\n" {
        sender.open(None, Opening::Directive(NEWLINE.as_bytes()));
        sender.text(newline);
        sender.sink.close();
    }
    if unicode_operators {
        sender.open(None, Opening::Directive(UNICODE_OPERATORS.as_bytes()));
        sender.sink.close();
    }

    let mut lexer = Lexer::new(source, file, unicode_operators);
    while diagnostics.errors() <= ERRORS_SHOWN {
        match lexer.token() {
            Ok(Ok(token)) => sender.token(start, &token, &lexer.value),
            Ok(Err(gap)) => {
                sender.finish(start, gap);
                break;
            }
            Err(error) => {
                diagnostics.report(error);
                lexer.recover();
            }
        }
    }
    diagnostics.finish(())
}

struct Sender<'s, S> {
    sink: &'s mut S,
    newline: &'s [u8],
    pos: Pos,
    /// The last token. Its node is still open, in case it has to take the end of the file.
    previous: Option<Spacing>,
    scratch: Vec<u8>,
}

impl<S: Sink> Sender<'_, S> {
    #[inline]
    fn token(&mut self, start: Pos, token: &Token<'_>, value: &[u8]) {
        match self.previous {
            Some(_) => self.sink.close(),
            None => self.open_root(start),
        }
        self.pos = token.pos;
        let comment = token.gap.comment.map(|(comment, _)| comment);
        let mut begin = |tag: &[u8], atom| {
            self.open(comment, Opening::Tag(tag));
            self.atom(atom);
        };
        match token.kind {
            Kind::Keyword => begin(b"kw", Atom::Ident(value)),
            Kind::Identifier => begin(b"id", Atom::Ident(token.text)),
            Kind::Operator => begin(b"op", string(token.text)),
            Kind::Custom => begin(b"custom", string(token.text)),
            Kind::Char(byte) => begin(b"char", Atom::Char(byte)),
            Kind::Str => begin(b"str", string(value)),
            Kind::Doc => begin(b"doc", string(value)),
            Kind::Integer(value, _) => {
                self.open(comment, Opening::Tag(b"int"));
                self.number(value);
            }
            Kind::Float(value, _) => {
                self.open(comment, Opening::Tag(b"float"));
                self.float(value);
            }
        }
        match token.indent {
            Some(indent) => self.number(indent),
            None => self.atom(Atom::Empty),
        }
        self.spelling(token, value);

        let spacing = Spacing::of(token.kind, token.text);
        if !self.is_usual_gap(token, spacing) {
            self.gap(b"gap", None, token.gap);
        }
        self.previous = Some(spacing);
    }

    #[inline]
    fn spelling(&mut self, token: &Token<'_>, value: &[u8]) {
        match token.kind {
            Kind::Identifier if value != token.text => return self.atom(Atom::Ident(value)),
            Kind::Identifier | Kind::Operator | Kind::Custom => return,
            Kind::Integer(_, Some(typed)) | Kind::Float(_, Some(typed)) => {
                self.detail(b"type", Atom::Ident(typed.name().as_bytes()));
            }
            _ => {}
        }
        // A comment that is indented further than it is long would not be written the usual way.
        let indent = token.indent.unwrap_or(0);
        let may_be_usual = token.kind != Kind::Doc
            || indent.saturating_mul(memchr::memchr_iter(b'\n', value).count()) < token.text.len();
        self.scratch.clear();
        if may_be_usual {
            spell(&mut self.scratch, token.kind, value, Margin { newline: self.newline, indent });
        }
        // `(nan)` does not say which of the many it is.
        if self.scratch != token.text || matches!(token.kind, Kind::Float(it, _) if it.is_nan()) {
            self.detail(b"text", string(token.text));
        }
    }

    #[inline]
    fn is_usual_gap(&self, token: &Token<'_>, spacing: Spacing) -> bool {
        let space = token.gap.before;
        token.gap.comment.is_none()
            && match (self.previous, token.indent) {
                (Some(previous), None) => space.len() == previous.space_before(spacing).len(),
                (Some(_), Some(indent)) => {
                    space.strip_prefix(self.newline).is_some_and(|rest| rest.len() == indent)
                }
                (None, indent) => Some(space.len()) == indent,
            }
    }

    fn finish(&mut self, start: Pos, end: Gap<'_>) {
        let comment = end.comment.map(|(comment, _)| comment);
        if self.previous.is_some() {
            if comment.is_some() || end.before != self.newline {
                self.gap(b"end", comment, end);
            }
            self.sink.close();
        } else {
            if comment.is_some() || !end.before.is_empty() {
                self.open(None, Opening::Directive(END.as_bytes()));
                self.gap(b"end", comment, end);
                self.sink.close();
            }
            self.open_root(start);
        }
        self.sink.close();
    }

    fn open_root(&mut self, start: Pos) {
        self.pos = start;
        self.open(None, Opening::Tag(b"stmts"));
    }

    fn gap(&mut self, tag: &[u8], comment: Option<&[u8]>, gap: Gap<'_>) {
        self.open(comment, Opening::Tag(tag));
        self.text(gap.before);
        gap.comment.into_iter().for_each(|(_, after)| self.text(after));
        self.sink.close();
    }

    fn detail(&mut self, tag: &[u8], atom: Atom<'_>) {
        self.open(None, Opening::Tag(tag));
        self.atom(atom);
        self.sink.close();
    }

    fn float(&mut self, value: f64) {
        let tag: &[u8] = match value {
            f64::INFINITY => b"inf",
            f64::NEG_INFINITY => b"neginf",
            _ if value.is_nan() => b"nan",
            _ => return self.number(value),
        };
        self.open(None, Opening::Tag(tag));
        self.sink.close();
    }

    fn number(&mut self, value: impl std::fmt::Debug) {
        self.scratch.clear();
        let _ = write!(self.scratch, "{value:?}");
        self.scratch.make_ascii_uppercase();
        let head = Head { pos: self.pos, ..Head::default() };
        self.sink.atom(head, Atom::Number { digits: &self.scratch, suffix: &[] });
    }

    fn text(&mut self, bytes: &[u8]) {
        self.atom(string(bytes));
    }

    #[inline]
    fn open(&mut self, comment: Option<&[u8]>, opening: Opening<'_>) {
        self.sink.open(Head { pos: self.pos, comment, ..Head::default() }, opening);
    }

    #[inline]
    fn atom(&mut self, atom: Atom<'_>) {
        self.sink.atom(Head { pos: self.pos, ..Head::default() }, atom);
    }
}

fn string(bytes: &[u8]) -> Atom<'_> {
    Atom::Str { bytes, suffix: &[] }
}
