//! Parses Zisp, one datum at a time.
//!
//! ```text
//! datum  = single ( [ "." | ":" ] single )*
//! single = bare | clad
//! clad   = quoted | "(" items ")" | "[" items "]" | "{" items "}" | ( "'" | "`" | "," ) datum
//!        | "#" [ rune ] ( "\" bare | clad ) | "#" rune
//!        | "#%" label ( "%" | "=" datum ) | "#!" line
//! items  = datum* [ "&" datum ]
//! ```
//! What is unfinished waits on a stack, so `(a & (b & (c & ...)))` is as long as any other list.

use super::datum::{Id, Items, Parts, Value};
use super::error::{Fault, Found, Parsed, ReadError, fail};
use super::input::{Bytes, Input};
use super::string::hexadecimal;
use super::{LABEL_DIGITS, RUNE_LENGTH, is_bare, is_blank};
use crate::limits::{ZISP_NESTING, ZISP_PARTS};

pub struct Parser<B> {
    pub input: Input<B>,
    pub parts: Parts,
    pending: Vec<Pending>,
    /// How many lists on the stack are still taking items.
    open_lists: usize,
}

/// What is to be done with the datum that is being read.
enum Pending {
    /// It is the next item of a list, or its tail.
    List { items: Items, closer: u8, stage: Stage },
    /// With its joins, it is the tail of these items, as after a quote mark.
    Whole(Items),
    /// Without its joins, it is the tail of these items, as after `#` or a join's left side.
    Single(Items),
    /// It is a comment. `ends` is the datum that this comment is the end of, at the top level.
    Discard { ends: Option<Id> },
}

#[derive(Clone, Copy)]
enum Stage {
    Items,
    /// After the `&`.
    Tail,
    /// After the datum that follows the `&`.
    Ended(Id),
}

enum Step {
    /// Skip blanks and comments, up to a datum or the end of a list.
    Between,
    /// A datum starts here.
    Begin,
    /// This has been read, and joins may follow.
    Read(Id),
    Done(Option<Id>),
}

impl<B: Bytes> Parser<B> {
    pub fn new(bytes: B) -> Self {
        let input = Input { bytes, at: 0 };
        Self { input, parts: Parts::default(), pending: Vec::new(), open_lists: 0 }
    }

    /// The next datum, or `None` at the end. It reads the one blank or comment that ends the datum,
    /// and not a byte more.
    pub fn datum(&mut self) -> Parsed<Option<Id>> {
        self.parts.clear();
        let mut step = Step::Between;
        loop {
            // What is pending will be a part, and takes as much room as two until then.
            if self.parts.count() + 2 * self.pending.len() > ZISP_PARTS {
                return fail(self.input.at, ReadError::TooLarge);
            }
            step = match step {
                Step::Between => self.between()?,
                Step::Begin => self.begin()?,
                Step::Read(single) => self.join(single)?,
                Step::Done(datum) => return Ok(datum),
            };
        }
    }

    #[inline]
    fn between(&mut self) -> Parsed<Step> {
        self.input.run(is_blank);
        let (at, next) = (self.input.at, self.input.peek());
        if self.input.eat(b';') {
            return Ok(self.comment(None));
        }
        let Some(Pending::List { items, closer, stage }) = self.pending.last_mut() else {
            let has_ended = next.is_none() && self.pending.is_empty();
            return Ok(if has_ended { Step::Done(None) } else { Step::Begin });
        };
        let (items, closer) = (*items, *closer);
        match (next, *stage) {
            (None, _) => {
                fail(items.at, ReadError::Unclosed(self.input.bytes.arrived()[items.at].into()))
            }
            (Some(b'&'), Stage::Items) if items.is_empty() => fail(at, ReadError::NoHead),
            (Some(b'&'), Stage::Items) => {
                *stage = Stage::Tail;
                self.open_lists -= 1;
                self.input.at += 1;
                Ok(Step::Between)
            }
            (Some(byte), Stage::Items) if byte == closer => {
                self.open_lists -= 1;
                self.close(items, None)
            }
            (Some(byte), Stage::Ended(tail)) if byte == closer => self.close(items, Some(tail)),
            (Some(b')' | b']' | b'}'), Stage::Items) | (_, Stage::Ended(_)) => {
                let error = ReadError::WrongCloser { closer: closer.into(), found: Found(next) };
                Err(Box::new(Fault { at, error, opener: Some(items.at) }))
            }
            _ => Ok(Step::Begin),
        }
    }

    /// What follows a `;`.
    fn comment(&mut self, ends: Option<Id>) -> Step {
        if self.input.eat(b'~') {
            self.pending.push(Pending::Discard { ends });
            return Step::Between;
        }
        self.input.run(|byte| byte != b'\n');
        self.input.take();
        if ends.is_some() { Step::Done(ends) } else { Step::Between }
    }

    #[inline]
    fn close(&mut self, items: Items, tail: Option<Id>) -> Parsed<Step> {
        self.input.at += 1;
        self.pending.pop();
        self.parts.finish(items, tail).map(Step::Read)
    }

    #[inline]
    fn begin(&mut self) -> Parsed<Step> {
        let at = self.input.at;
        let quote = |this: &mut Self, rune: &[u8]| {
            this.input.at += 1;
            this.pending.push(Pending::Whole(this.parts.after_rune(at, rune)));
            Ok(Step::Begin)
        };
        match self.input.peek() {
            Some(byte) if is_bare(byte) || byte == b'.' => self.bare_string().map(Step::Read),
            Some(b'(') => self.open(None, b')'),
            Some(b'[') => self.open(Some(b"SQUARE"), b']'),
            Some(b'{') => self.open(Some(b"BRACE"), b'}'),
            Some(quote @ (b'"' | b'|')) => self.quoted_string(quote).map(Step::Read),
            Some(b'@') => self.at_string().map(Step::Read),
            Some(b'\'') => quote(self, b"QUOTE"),
            Some(b'`') => quote(self, b"GRAVE"),
            Some(b',') => quote(self, b"COMMA"),
            Some(b'#') => self.hash(),
            _ => self.expected("a datum"),
        }
    }

    #[inline]
    fn open(&mut self, rune: Option<&[u8]>, closer: u8) -> Parsed<Step> {
        let at = self.input.at;
        self.open_lists += 1;
        if self.open_lists > ZISP_NESTING {
            return fail(at, ReadError::TooDeep);
        }
        self.input.at += 1;
        let items = rune.map_or(Items::new(at), |rune| self.parts.after_rune(at, rune));
        self.pending.push(Pending::List { items, closer, stage: Stage::Items });
        Ok(Step::Between)
    }

    fn hash(&mut self) -> Parsed<Step> {
        let at = self.input.at;
        self.input.at += 1;
        if self.input.eat(b'!') {
            return self.shebang(at).map(Step::Read);
        }
        if self.input.eat(b'%') {
            return self.label(at);
        }
        let is_rune = self.input.peek().is_some_and(|first| first.is_ascii_alphabetic());
        let name = if is_rune { self.input.run(|it| it.is_ascii_alphanumeric()) } else { b"HASH" };
        if name.len() > RUNE_LENGTH {
            return fail(at, ReadError::LongRune);
        }
        let rune = self.parts.rune(at, name);
        let mut items = Items::new(at);
        self.parts.push(&mut items, rune);
        match self.input.peek() {
            Some(b'\\') => {
                self.input.at += 1;
                let string = self.bare_string()?;
                self.parts.finish(items, Some(string)).map(Step::Read)
            }
            Some(byte) if starts_clad(byte) => {
                self.pending.push(Pending::Single(items));
                Ok(Step::Begin)
            }
            Some(byte) if is_rune && is_bare(byte) => fail(self.input.at, ReadError::BareAfterRune),
            _ if is_rune => Ok(Step::Read(rune)),
            _ => self.expected("the name of a rune, a backslash, or a datum that is not bare"),
        }
    }

    /// `#%1f%` is `(#LABEL & 31)`, and `#%1f=x` is `(#LABEL 31 & x)`.
    fn label(&mut self, at: usize) -> Parsed<Step> {
        let digits = self.input.run(|byte| byte.is_ascii_hexdigit());
        let Some(number) = hexadecimal(digits).filter(|_| digits.len() <= LABEL_DIGITS) else {
            return fail(at, ReadError::Label);
        };
        let mut items = self.parts.after_rune(at, b"LABEL");
        let number = self.parts.add(at, Value::Integer(number));
        if self.input.eat(b'%') {
            return self.parts.finish(items, Some(number)).map(Step::Read);
        }
        if !self.input.eat(b'=') {
            return self.expected("`%` or `=`");
        }
        self.parts.push(&mut items, number);
        self.pending.push(Pending::Whole(items));
        Ok(Step::Begin)
    }

    #[inline]
    fn join(&mut self, datum: Id) -> Parsed<Step> {
        if let Some(&Pending::Single(items)) = self.pending.last() {
            self.pending.pop();
            return self.parts.finish(items, Some(datum)).map(Step::Read);
        }
        let (rune, length): (&[u8], _) = match self.input.peek() {
            Some(b'.') => (b"DOT", 1),
            Some(b':') => (b"COLON", 1),
            Some(byte) if is_bare(byte) || starts_clad(byte) => (b"JOIN", 0),
            _ => return self.deliver(datum),
        };
        self.input.at += length;
        let mut items = self.parts.after_rune(self.parts.get(datum).at as usize, rune);
        self.parts.push(&mut items, datum);
        self.pending.push(Pending::Single(items));
        Ok(Step::Begin)
    }

    /// Gives a datum that has no more joins to what waits for it.
    #[inline]
    fn deliver(&mut self, datum: Id) -> Parsed<Step> {
        match self.pending.last_mut() {
            Some(Pending::List { items, stage: Stage::Items, .. }) => self.parts.push(items, datum),
            Some(Pending::List { stage, .. }) => *stage = Stage::Ended(datum),
            Some(&mut (Pending::Whole(items) | Pending::Single(items))) => {
                self.pending.pop();
                return self.parts.finish(items, Some(datum)).map(Step::Read);
            }
            Some(&mut Pending::Discard { ends }) => {
                self.pending.pop();
                if let Some(ended) = ends {
                    return self.end(ended);
                }
            }
            None => return self.end(datum),
        }
        Ok(Step::Between)
    }

    /// Takes the blank or the comment that ends a datum at the top level.
    fn end(&mut self, datum: Id) -> Parsed<Step> {
        match self.input.peek() {
            Some(byte) if byte != b';' && !is_blank(byte) => {
                self.expected("a blank after the datum")
            }
            _ if self.input.take() == Some(b';') => Ok(self.comment(Some(datum))),
            _ => Ok(Step::Done(Some(datum))),
        }
    }

    pub fn expected<T>(&mut self, expected: &'static str) -> Parsed<T> {
        fail(self.input.at, ReadError::Expected { expected, found: Found(self.input.peek()) })
    }
}

/// Whether `byte` starts a datum that is not a bare string.
#[inline]
fn starts_clad(byte: u8) -> bool {
    matches!(byte, b'(' | b'[' | b'{' | b'"' | b'|' | b'@' | b'\'' | b'`' | b',' | b'#')
}
