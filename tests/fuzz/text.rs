//! Damages text in any language.
//!
//! No grammar is needed to stay within one most of the time: a run of tokens with balanced brackets
//! is replaced by another that a real program has between the same two neighbours.

use std::ops::Range;

use fastrand::Rng;

use crate::seed::Case;

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "-1", "2", "63", "64", "255", "256", "2147483647", "2147483648", "4294967296",
    "9223372036854775807", "9223372036854775808", "-9223372036854775808", "18446744073709551616",
    "0.0", "-0.0", "1.0e308", "1.0e999", "1.0E-999", "0x80", "0b1", "0o7", "1_0",
];

/// Names that mean something to C, to its library or to the runtime.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "main", "int", "static", "errno", "NULL", "bool", "printf", "free", "exit", "linux", "asm",
    "stdout", "EOF", "size_t", "y0", "signal", "_", "__LINE__", "_Bool", "jp_value", "nurl_print",
];

#[rustfmt::skip]
const BYTES: &[&[u8]] = &[
    b"\0", b"\r", b"\r\n", b"\t", b"\\", b"\xFF", b"\xEF\xBB\xBF", b"\xC3\xA9", b"\xE2\x86\x92",
    b"??/", b"*/", b"%s", b"%n", b"\"", b"'", b"`", b"#", b"@", b"\x01", b"\x02", b".", b":", b"~",
];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Word,
    Number,
    Quoted,
    Mark,
}

/// A token, with the white space and the comments after it.
#[derive(Clone, Copy)]
struct Token<'t> {
    class: Class,
    text: &'t [u8],
    space: &'t [u8],
}

impl Token<'_> {
    fn step(&self) -> i32 {
        match self.text {
            b"(" | b"{" | b"[" => 1,
            b")" | b"}" | b"]" => -1,
            _ => 0,
        }
    }

    /// Whether the same tokens can stand next to both. Only short words are likely to be keywords.
    fn is_like(&self, other: &Self) -> bool {
        let is_free = self.class != Class::Mark && self.text.len().min(other.text.len()) > 3;
        self.text == other.text
            || self.class == other.class && (is_free || self.class == Class::Number)
    }
}

struct Tokens<'t>(Vec<Token<'t>>);

pub fn mutate(case: &Case, donor: &Case, rng: &mut Rng) -> Vec<u8> {
    let own = Tokens::of(case);
    let foreign = Tokens::of(donor);
    if own.0.is_empty() || foreign.0.is_empty() {
        return donor.text.clone();
    }
    let donor = if rng.u8(..4) == 0 { &foreign } else { &own };
    let (at, line) = (rng.usize(..own.0.len()), own.any_lines(rng));
    let (token, phrase) = (own.0[at], own.phrase(at, rng));
    let word = |text: &[u8]| [text, token.space].concat();
    let (range, text) = match rng.u8(..24) {
        0..6 => (at..at + 1, word(donor.in_place_of(&own, at, rng).text)),
        6..13 => (phrase.clone(), donor.between_the_same(&own, &phrase, rng)),
        13 | 14 => (line, Vec::new()),
        15..18 => (line.start..line.start, donor.text(donor.any_lines(rng))),
        18 => own.nested(at, rng),
        19 => (phrase, Vec::new()),
        20 | 21 => match token.class {
            Class::Word => return own.renamed(token.text, pick(NAMES, rng).as_bytes()),
            Class::Quoted => return damaged(own.text(0..at), word(token.text), own.rest(at), rng),
            _ => (at..at + 1, word(pick(NUMBERS, rng).as_bytes())),
        },
        22 => return damaged(own.text(0..at), word(token.text), own.rest(at), rng),
        _ => return case.text[..rng.usize(..case.text.len())].to_vec(),
    };
    own.spliced(range, &text)
}

/// For a format whose tokens are the hard part: half of the changes are to a few bytes.
pub fn mutate_closely(case: &Case, donor: &Case, rng: &mut Rng) -> Vec<u8> {
    if rng.bool() || case.text.is_empty() || donor.text.is_empty() {
        return mutate(case, donor, rng);
    }
    let (before, after) = case.text.split_at(rng.usize(..case.text.len()));
    let piece = &donor.text[rng.usize(..donor.text.len())..];
    let piece = &piece[..piece.len().min(rng.usize(..6))];
    match rng.bool() {
        true => [before, piece, &after[after.len().min(rng.usize(..3))..]].concat(),
        false => damaged(before.to_vec(), after[..1].to_vec(), after[1..].to_vec(), rng),
    }
}

/// The text less as many lines as can go while it `still_fails`.
pub fn shrink(case: &Case, mut still_fails: impl FnMut(&Case) -> bool) -> Vec<u8> {
    const ATTEMPTS: usize = 400;
    let (mut best, mut start, mut has_shrunk) = (case.clone(), 0, false);
    for _ in 0..ATTEMPTS {
        let tokens = Tokens::of(&best);
        if start >= tokens.0.len() {
            if !std::mem::take(&mut has_shrunk) {
                break;
            }
            start = 0;
        }
        let smaller = Case { text: tokens.spliced(tokens.lines(start), &[]), ..best.clone() };
        if smaller.text.len() < best.text.len() && still_fails(&smaller) {
            (best, has_shrunk) = (smaller, true);
        } else {
            start = (start + 1..).find(|&at| tokens.starts_line(at)).unwrap_or(usize::MAX);
        }
    }
    best.text
}

fn pick<T: Copy>(items: &[T], rng: &mut Rng) -> T {
    items[rng.usize(..items.len())]
}

/// The three texts, with a byte of the middle one lost, changed or joined by others.
fn damaged(before: Vec<u8>, mut middle: Vec<u8>, after: Vec<u8>, rng: &mut Rng) -> Vec<u8> {
    let at = rng.usize(..middle.len());
    match rng.u8(..4) {
        0 => _ = middle.remove(at),
        1 => middle[at] = rng.u8(..),
        _ => _ = middle.splice(at..at, pick(BYTES, rng).iter().copied()),
    }
    [before, middle, after].concat()
}

impl<'t> Tokens<'t> {
    fn of(case: &'t Case) -> Self {
        let (comment, quotes): (&[u8], &[u8]) = match case.extension() {
            "nu" => (b"//", b"`"),
            "jpl" => (b"# ", b"\"'"),
            _ => (b"\0", b"\""),
        };
        let run =
            |text: &[u8], fits: fn(&u8) -> bool| text.iter().take_while(|it| fits(it)).count();
        let blank = |text: &[u8]| {
            let mut length = run(text, u8::is_ascii_whitespace);
            while text[length..].starts_with(comment) {
                length += run(&text[length..], |&byte| byte != b'\n');
                length += run(&text[length..], u8::is_ascii_whitespace);
            }
            length
        };
        // The first comment may name an edition, so it is a token like any other.
        let mut rest = &case.text[..];
        let mut tokens = Vec::new();
        while let [first, tail @ ..] = rest {
            let (class, length) = match first {
                _ if rest.starts_with(comment) => (Class::Mark, run(rest, |&byte| byte != b'\n')),
                b'0'..=b'9' => {
                    (Class::Number, run(rest, |it| it.is_ascii_alphanumeric() || *it == b'.'))
                }
                b'_' | b'a'..=b'z' | b'A'..=b'Z' => {
                    (Class::Word, run(rest, |it| it.is_ascii_alphanumeric() || *it == b'_'))
                }
                _ if quotes.contains(first) => {
                    (Class::Quoted, tail.iter().position(|it| it == first).map_or(1, |at| at + 2))
                }
                0x80.. => (Class::Mark, run(rest, |&byte| byte >= 0x80)),
                _ => (Class::Mark, run(rest, |byte| b"=<>!?+-*/&|".contains(byte)).max(1)),
            };
            let (text, after) = rest.split_at(length);
            let space;
            (space, rest) = after.split_at(blank(after));
            tokens.push(Token { class, text, space });
        }
        Self(tokens)
    }

    fn text(&self, range: Range<usize>) -> Vec<u8> {
        self.0[range]
            .iter()
            .flat_map(|token| [token.text, token.space])
            .flatten()
            .copied()
            .collect()
    }

    fn rest(&self, after: usize) -> Vec<u8> {
        self.text(after + 1..self.0.len())
    }

    fn spliced(&self, range: Range<usize>, text: &[u8]) -> Vec<u8> {
        [&self.text(0..range.start), text, &self.text(range.end..self.0.len())].concat()
    }

    fn renamed(&self, old: &[u8], new: &[u8]) -> Vec<u8> {
        let spell =
            |it: &Token<'t>| [if it.text == old { new } else { it.text }, it.space].concat();
        self.0.iter().flat_map(spell).collect()
    }

    /// The places after `start` up to which the brackets are balanced.
    fn ends(&self, start: usize) -> impl Iterator<Item = usize> {
        let depths = self.0[start.min(self.0.len())..].iter().scan(0, |depth, token| {
            *depth += token.step();
            (*depth >= 0).then_some(*depth)
        });
        (start + 1..).zip(depths).filter_map(|(end, depth)| (depth == 0).then_some(end))
    }

    /// A few tokens or bracketed groups.
    fn phrase(&self, start: usize, rng: &mut Rng) -> Range<usize> {
        start..self.ends(start).take(rng.usize(1..6)).last().unwrap_or(start + 1)
    }

    fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.0.get(at - 1).is_none_or(|before| before.space.contains(&b'\n'))
    }

    /// A line, and those that it takes to close its brackets: a statement or a declaration.
    fn lines(&self, start: usize) -> Range<usize> {
        let end = self.ends(start).find(|&end| self.starts_line(end));
        let start = start.min(self.0.len());
        start..end.or_else(|| self.ends(start).last()).unwrap_or(start)
    }

    fn any_lines(&self, rng: &mut Rng) -> Range<usize> {
        self.lines((0..=rng.usize(..self.0.len())).rfind(|&at| self.starts_line(at)).unwrap_or(0))
    }

    /// The places that follow a token like the one before `at` in `other`, in any order.
    fn places_like(&self, other: &Self, at: usize, rng: &mut Rng) -> Vec<usize> {
        let fits = |&place: &usize| at == 0 || self.0[place - 1].is_like(&other.0[at - 1]);
        let mut places: Vec<_> = (1..self.0.len()).filter(fits).collect();
        rng.shuffle(&mut places);
        places
    }

    fn in_place_of(&self, other: &Self, at: usize, rng: &mut Rng) -> Token<'t> {
        let old = other.0[at];
        let fits = |new: &Token<'_>| {
            (new.class == Class::Mark) == (old.class == Class::Mark)
                && new.step() == old.step()
                && new.text != old.text
        };
        let places = self.places_like(other, at, rng);
        places.into_iter().map(|place| self.0[place]).find(fits).unwrap_or(pick(&self.0, rng))
    }

    fn between_the_same(&self, other: &Self, old: &Range<usize>, rng: &mut Rng) -> Vec<u8> {
        let fits = |&end: &usize| match (self.0.get(end), other.0.get(old.end)) {
            (Some(next), Some(wanted)) => next.is_like(wanted),
            _ => true,
        };
        let places = self.places_like(other, old.start, rng);
        let mut phrases = places
            .into_iter()
            .filter_map(|start| Some(self.text(start..self.ends(start).take(12).find(fits)?)));
        let old = other.text(old.clone());
        phrases.find(|new| *new != old).unwrap_or_default()
    }

    /// Puts what surrounds a bracket around it again, many times, which shows exponential work.
    fn nested(&self, at: usize, rng: &mut Rng) -> (Range<usize>, Vec<u8>) {
        let opens = |&at: &usize| self.0[at].step() > 0;
        let inner = (at..self.0.len()).find(opens).unwrap_or(at);
        let inner = inner..self.ends(inner).next().unwrap_or(inner);
        let encloses =
            |start: usize| Some(start..self.ends(start).next().filter(|&end| end > inner.end)?);
        let outer =
            (0..inner.start).rev().filter(opens).find_map(encloses).unwrap_or(inner.clone());
        let (before, after) =
            (self.text(outer.start..inner.start), self.text(inner.end..outer.end));
        let times = pick(&[2, 3, 40], rng).min(2 + 2000 / (1 + before.len() + after.len()));
        let closers = if rng.u8(..8) == 0 { 0 } else { times };
        (outer, [before.repeat(times), self.text(inner), after.repeat(closers)].concat())
    }
}
