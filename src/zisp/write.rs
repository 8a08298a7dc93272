//! Writes `zisp-data` as text that reads back as the same data, with sugar where that is safe.

use thiserror::Error;

use super::data::Form;
use super::string::is_space_or_tab;
use super::{ESCAPES, LABEL_DIGITS, is_bare, takes_dots};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::nif::{Module, Node};

/// A value that is not a datum: no text reads as it.
#[derive(Error, Debug)]
enum WriteError {
    #[error("this string cannot be written bare, and no rune says how it is quoted")]
    String,
    #[error("a number can be written only as a label, or as a marker that its at-string lacks")]
    Number,
}

pub fn write(module: &Module, diagnostics: &mut Diagnostics) -> Result<Vec<u8>, Failed> {
    let mut writer = Writer { out: Vec::new(), diagnostics };
    for datum in module.root.children() {
        writer.value(Value::of(datum), Place::Whole);
        if !matches!(Literal::of(Value::of(datum)), Some(Literal::Shebang(..))) {
            writer.out.push(b'\n');
        }
    }
    writer.diagnostics.finish(writer.out)
}

/// A node, or what remains of a chain.
#[derive(Clone, Copy)]
enum Value<'t> {
    Atom(&'t Node),
    Chain { items: &'t [Node], is_dotted: bool },
}

impl<'t> Value<'t> {
    fn of(node: &'t Node) -> Self {
        match Form::of(node) {
            Form::List { items } => Self::Chain { items, is_dotted: false },
            Form::Dotted { items } => Self::Chain { items, is_dotted: true },
            _ => Self::Atom(node),
        }
    }

    /// The two halves of a pair.
    fn pair(self) -> Option<(&'t Node, Self)> {
        match self {
            Self::Chain { items: [head, tail], is_dotted: true } => Some((head, Self::Atom(tail))),
            Self::Chain { items: [head, items @ ..], is_dotted } => {
                Some((head, Self::Chain { items, is_dotted }))
            }
            _ => None,
        }
    }

    /// The name of the rune that a pair starts with, and its other half.
    fn tagged(self) -> Option<(&'static str, Self)> {
        let (head, rest) = self.pair()?;
        let Form::Rune { name } = Form::of(head) else { return None };
        Some((name.as_str(), rest))
    }

    fn atom(self) -> Option<&'t Node> {
        if let Self::Atom(node) = self { Some(node) } else { None }
    }

    fn string(self) -> Option<&'t [u8]> {
        self.atom()?.as_str()
    }
}

/// Sugar that is more than an abbreviation: it holds strings and numbers that cannot stand alone.
enum Literal<'t> {
    Quoted(u8, &'t [u8]),
    At(u8, &'t [u8]),
    Reference(i64),
    Definition(i64, Value<'t>),
    Shebang(&'t [u8], Option<&'t [u8]>),
}

impl<'t> Literal<'t> {
    fn of(value: Value<'t>) -> Option<Self> {
        let label =
            |node: &Node| node.as_int().filter(|it| (0..1 << (4 * LABEL_DIGITS)).contains(it));
        let (rune, rest) = value.tagged()?;
        Some(match (rune, rest.pair()) {
            ("DQSTR", _) => Self::Quoted(b'"', rest.string()?),
            ("PQSTR", _) => Self::Quoted(b'|', rest.string()?),
            ("ATSTR", Some((marker, text))) => {
                let marker = u8::try_from(marker.as_int()?).ok()?;
                Self::At(marker, text.string().filter(|text| !text.contains(&marker))?)
            }
            ("LABEL", Some((number, datum))) => Self::Definition(label(number)?, datum),
            ("LABEL", None) => Self::Reference(label(rest.atom()?)?),
            ("SHBANG", Some((interpreter, line))) => {
                let fits = |line: &&[u8]| {
                    line.first().is_some_and(|&first| !is_space_or_tab(first))
                        && !line.contains(&b'\n')
                };
                let line = line.string().filter(fits)?;
                Self::Shebang(interpreter.as_str().filter(is_interpreter)?, Some(line))
            }
            ("SHBANG", None) => Self::Shebang(rest.string().filter(is_interpreter)?, None),
            _ => return None,
        })
    }
}

fn is_interpreter(text: &&[u8]) -> bool {
    !text.is_empty() && !text.iter().any(|&byte| is_space_or_tab(byte) || byte == b'\n')
}

/// Where a value is written, which decides the sugar that it may have.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// Before a blank or a closing bracket.
    Whole,
    /// The same after `#`, which would not take the joins.
    AfterHash,
    /// On the left of a join, which a quote mark would take too.
    Left,
    /// On the right of a join, where a further join may follow.
    Right,
}

struct Writer<'d> {
    out: Vec<u8>,
    diagnostics: &'d mut Diagnostics,
}

impl Writer<'_> {
    /// Recurses into the first half of a pair and loops over the second, so length needs no stack.
    fn value(&mut self, value: Value<'_>, place: Place) {
        let mut closers = Vec::new();
        let mut next = Some((value, place));
        while let Some((value, place)) = next {
            next = self.begin(value, place, &mut closers);
        }
        self.out.extend(closers.iter().rev());
    }

    /// Writes `value` up to its tail, and gives that.
    fn begin<'t>(
        &mut self,
        value: Value<'t>,
        place: Place,
        closers: &mut Vec<u8>,
    ) -> Option<(Value<'t>, Place)> {
        if let Value::Atom(atom) = value {
            self.atom(atom);
            return None;
        }
        if let Some(literal) = Literal::of(value) {
            return self.literal(literal).map(|datum| (datum, Place::Whole));
        }
        let is_last = matches!(place, Place::Whole | Place::AfterHash);
        let (mark, next): (&[u8], _) = match value.tagged() {
            Some(("QUOTE", rest)) if is_last => (b"'", (rest, Place::Whole)),
            Some(("GRAVE", rest)) if is_last => (b"`", (rest, Place::Whole)),
            Some(("COMMA", rest)) if is_last => (b",", (rest, Place::Whole)),
            Some(("HASH", rest)) if is_last => {
                (if rest.string().is_some() { b"#\\" } else { b"#" }, (rest, Place::AfterHash))
            }
            Some(("SQUARE", rest)) if !is_tail(rest) => return self.list(*b"[]", rest, closers),
            Some(("BRACE", rest)) if !is_tail(rest) => return self.list(*b"{}", rest, closers),
            _ => match join(value).filter(|_| matches!(place, Place::Whole | Place::Left)) {
                Some((left, mark, right)) => {
                    self.value(left, Place::Left);
                    (mark, (right, Place::Right))
                }
                None => return self.list(*b"()", value, closers),
            },
        };
        self.out.extend_from_slice(mark);
        Some(next)
    }

    fn list<'t>(
        &mut self,
        [opener, closer]: [u8; 2],
        mut rest: Value<'t>,
        closers: &mut Vec<u8>,
    ) -> Option<(Value<'t>, Place)> {
        self.out.push(opener);
        closers.push(closer);
        loop {
            let (item, tail) = rest.pair()?;
            self.value(Value::of(item), Place::Whole);
            if is_tail(tail) {
                self.out.extend_from_slice(b" & ");
                return Some((tail, Place::Whole));
            }
            tail.pair()?;
            self.out.push(b' ');
            rest = tail;
        }
    }

    fn atom(&mut self, node: &Node) {
        match (Form::of(node), node.as_str()) {
            (Form::Rune { name }, _) => {
                self.out.push(b'#');
                self.out.extend_from_slice(name.as_bytes());
            }
            (_, Some(text)) if can_be_bare(text) => self.out.extend_from_slice(text),
            (_, Some(_)) => self.diagnostics.report(
                Diagnostic::error(node.pos(), WriteError::String)
                    .help("`(dotted (rune DQSTR) \"a b\")` is written as \"a b\""),
            ),
            _ => self.diagnostics.report(Diagnostic::error(node.pos(), WriteError::Number)),
        }
    }

    /// Gives the datum of a label, which remains to be written.
    fn literal<'t>(&mut self, literal: Literal<'t>) -> Option<Value<'t>> {
        match literal {
            Literal::Quoted(quote, text) => self.quoted(quote, text),
            Literal::At(marker, text) => {
                self.out.extend([&[b'@', marker], text, &[marker]].concat())
            }
            Literal::Reference(label) => self.out.extend(format!("#%{label:x}%").bytes()),
            Literal::Definition(label, datum) => {
                self.out.extend(format!("#%{label:x}=").bytes());
                return Some(datum);
            }
            Literal::Shebang(interpreter, line) => {
                self.out.extend([b"#!", interpreter].concat());
                self.out.extend(line.map(|line| [b" ", line].concat()).unwrap_or_default());
                self.out.push(b'\n');
            }
        }
        None
    }

    /// What is not printable UTF-8 is escaped, so that the text is safe to show and to edit.
    fn quoted(&mut self, quote: u8, text: &[u8]) {
        self.out.push(quote);
        for chunk in text.utf8_chunks() {
            for &byte in chunk.valid().as_bytes() {
                if byte != quote && byte != b'\\' && !byte.is_ascii_control() {
                    self.out.push(byte);
                } else if let Some((letter, _)) = ESCAPES.iter().find(|(_, it)| *it == byte) {
                    self.out.extend([b'\\', *letter]);
                } else {
                    self.byte_escape(&[byte]);
                }
            }
            if !chunk.invalid().is_empty() {
                self.byte_escape(chunk.invalid());
            }
        }
        self.out.push(quote);
    }

    fn byte_escape(&mut self, bytes: &[u8]) {
        let digits: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        self.out.extend(format!("\\x{digits};").bytes());
    }
}

/// Whether the rest of a chain has to be written after a `&`.
fn is_tail(rest: Value<'_>) -> bool {
    rest.atom().is_some() || Literal::of(rest).is_some()
}

fn can_be_bare(text: &[u8]) -> bool {
    text.first().is_some_and(|&first| {
        text.iter().all(|&byte| is_bare(byte) || byte == b'.' && takes_dots(first))
    })
}

/// The two sides of a join and the mark between them, if they would not run together.
fn join(value: Value<'_>) -> Option<(Value<'_>, &'static [u8], Value<'_>)> {
    let (mark, left, right) = join_parts(value)?;
    let is_closed = |side: Value<'_>| match Literal::of(side) {
        Some(Literal::Definition(..) | Literal::Shebang(..)) => false,
        _ => side.atom().is_none_or(|atom| atom.as_str().is_some()),
    };
    let before = join_parts(left).map_or(left, |(.., right)| right).string();
    let runs_together = match mark {
        b"." => before.and_then(|text| text.first()).is_some_and(|&first| takes_dots(first)),
        b"" => right.string().is_some_and(|after| before.is_some() || after.starts_with(b".")),
        _ => false,
    };
    (is_closed(left) && is_closed(right) && !runs_together).then_some((left, mark, right))
}

fn join_parts(value: Value<'_>) -> Option<(&'static [u8], Value<'_>, Value<'_>)> {
    let (rune, rest) = value.tagged()?;
    let mark: &[u8] = match rune {
        "JOIN" => b"",
        "DOT" => b".",
        "COLON" => b":",
        _ => return None,
    };
    let (left, right) = rest.pair()?;
    Some((mark, Value::of(left), right))
}
