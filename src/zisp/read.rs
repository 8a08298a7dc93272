//! Sends the data of a file on as `zisp-data`.

use super::datum::{Part, Parts, Value};
use super::input::Stream;
use super::parser::Parser;
use crate::diagnostic::{Diagnostics, Failed};
use crate::nif::event::{Atom, Head, Opening, Sink};
use crate::nif::{Name, Pos};

/// Stops at the first error, since nothing shows where the next datum would start.
pub fn read(
    source: &[u8],
    file: Name,
    sink: &mut impl Sink,
    diagnostics: &mut Diagnostics,
) -> Result<(), Failed> {
    let mut sender = Sender { source, lines: Lines::new(source, file), sink };
    let root = sender.head(0);
    sender.sink.open(root, Opening::Tag(b"stmts"));
    let mut parser = Parser::new(source);
    let fault = loop {
        match parser.datum() {
            Ok(Some(datum)) => sender.send(&parser.parts, parser.parts.get(datum)),
            Ok(None) => {
                sender.sink.close();
                return Ok(());
            }
            Err(fault) => break fault,
        }
    };
    let opener = fault.opener.map(|opener| sender.lines.pos(opener));
    let error = fault.error.at(sender.lines.pos(fault.at));
    Err(diagnostics.fail(error.maybe_also(opener, "to close this")))
}

/// How many bytes the first `count` data take, or `None` if one is faulty. `more` adds to `buffer`,
/// and is called only when the parser has to see another byte.
pub fn measure(
    count: usize,
    buffer: &mut Vec<u8>,
    more: impl FnMut(&mut Vec<u8>),
) -> Option<usize> {
    let mut parser = Parser::new(Stream(buffer, more));
    for _ in 0..count {
        if parser.datum().ok()?.is_none() {
            break;
        }
    }
    Some(parser.input.at)
}

struct Sender<'s, S> {
    source: &'s [u8],
    lines: Lines<'s>,
    sink: &'s mut S,
}

impl<S: Sink> Sender<'_, S> {
    fn send(&mut self, parts: &Parts, part: &Part) {
        let head = self.head(part.at as usize);
        let string = |bytes| Atom::Str { bytes, suffix: &[] };
        match part.value {
            Value::Verbatim(span) => self.sink.atom(head, string(span.of(self.source))),
            Value::Decoded(span) => self.sink.atom(head, string(span.of(&parts.decoded))),
            Value::Integer(value) => {
                let digits = value.to_string();
                self.sink.atom(head, Atom::Number { digits: digits.as_bytes(), suffix: &[] });
            }
            Value::Rune(name) => {
                let length = name.iter().take_while(|&&byte| byte != 0).count();
                self.sink.open(head, Opening::Tag(b"rune"));
                self.sink.atom(head, Atom::Ident(&name[..length]));
                self.sink.close();
            }
            Value::Chain(chain) => {
                self.sink
                    .open(head, Opening::Tag(if chain.is_dotted { b"dotted" } else { b"list" }));
                parts.items(chain).for_each(|item| self.send(parts, item));
                self.sink.close();
            }
        }
    }

    #[inline]
    fn head(&mut self, offset: usize) -> Head<'static> {
        Head { pos: self.lines.pos(offset), ..Head::default() }
    }
}

/// Finds the positions of offsets that never go back.
struct Lines<'s> {
    file: Name,
    breaks: memchr::Memchr<'s>,
    line: i32,
    start: usize,
    end: usize,
}

impl<'s> Lines<'s> {
    fn new(source: &'s [u8], file: Name) -> Self {
        let mut breaks = memchr::memchr_iter(b'\n', source);
        let end = breaks.next().unwrap_or(usize::MAX);
        Self { file, breaks, line: 1, start: 0, end }
    }

    #[inline]
    fn pos(&mut self, offset: usize) -> Pos {
        while offset > self.end {
            (self.line, self.start) = (self.line + 1, self.end + 1);
            self.end = self.breaks.next().unwrap_or(usize::MAX);
        }
        Pos::new(self.file, self.line, (offset - self.start) as i32)
    }
}
