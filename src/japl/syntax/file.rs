//! Reads one file, in the edition that it turns out to be written in.

use std::ops::Range;

use super::Edition;
use super::error::SyntaxError;
use super::grammar::{self, Pair, Rule};
use super::recovery::Recovery;
use crate::diagnostic::{Diagnostic, Severity};
use crate::nif::{Node, Pos};
use crate::source::Source;

/// Reading stops after so many errors, shown or not: the file is probably not JAPL.
const MOST_ERRORS: usize = 500;

/// A file whose imports have not been looked for yet. With errors, `body` is incomplete.
pub struct File {
    pub edition: Edition,
    pub body: Vec<Node>,
    pub diagnostics: Vec<Diagnostic>,
}

/// `chosen` is the edition of the root file. An imported file has it only if its comments do not
/// show another. A file is shown to be of 0.3 if reading it as 0.4 stumbles on a `//` or `/*`.
pub fn read(source: &Source, chosen: Option<Edition>, is_root: bool) -> File {
    if chosen == Some(Edition::Legacy) {
        let code = LegacyCode::of(&source.text);
        if is_root || code.hash_comment.is_none() {
            return read_legacy(source, &code, None);
        }
    }
    let mut reader = Reader::new(source, &source.text, Edition::Current);
    reader.recovery.stops_at_legacy_comment = chosen.is_none() || !is_root;
    let body = reader.program();
    match reader.recovery.legacy_comment {
        Some(offset) => {
            read_legacy(source, &LegacyCode::of(&source.text), Some(source.pos(offset)))
        }
        None => reader.finish(body),
    }
}

/// Some declarations of one of the library's files.
pub fn read_part(source: &Source, part: Range<usize>) -> File {
    let mut reader = Reader::new(source, &source.text[..part.end], Edition::Current);
    reader.base = part.start;
    let body = reader.program();
    reader.finish(body)
}

/// A text of edition 0.3 with spaces for its comments, which keeps every offset.
struct LegacyCode {
    code: String,
    /// The offsets of its first `#` comment, and of a comment that does not end.
    hash_comment: Option<usize>,
    unclosed: Option<usize>,
}

impl LegacyCode {
    fn of(source: &str) -> Self {
        let mut code = String::with_capacity(source.len());
        let (mut hash_comment, mut unclosed) = (None, None);
        while let Some(piece) = grammar::read(Rule::legacy_piece, &source[code.len()..])
            && let Some(piece) = piece.into_inner().next()
        {
            let (start, text) = (code.len(), piece.as_str());
            match piece.as_rule() {
                Rule::code => {
                    code.push_str(text);
                    continue;
                }
                Rule::hash_comment if start == 0 && text.starts_with("#!") => {}
                Rule::hash_comment => hash_comment = hash_comment.or(Some(start)),
                _ => unclosed = piece.into_inner().next().map(|_| start),
            }
            code.extend(std::iter::repeat_n(' ', text.len()));
        }
        Self { code, hash_comment, unclosed }
    }
}

fn read_legacy(source: &Source, legacy: &LegacyCode, chosen_by: Option<Pos>) -> File {
    let mut reader = Reader::new(source, &legacy.code, Edition::Legacy);
    if let Some(offset) = legacy.hash_comment {
        let error = SyntaxError::HashComment.at(source.pos(offset));
        reader.report(match chosen_by {
            Some(comment) => error.also(comment, "this comment selects edition 0.3"),
            None => error,
        });
    }
    if let Some(offset) = legacy.unclosed {
        reader.report(SyntaxError::UnclosedComment.at(source.pos(offset)));
    }
    let body = reader.program();
    reader.finish(body)
}

/// Turns the pairs of the grammar into nodes. Its methods carry the names of the rules they read.
pub struct Reader<'s> {
    pub source: &'s Source,
    /// The text that is parsed, which has the offsets of `source`.
    pub text: &'s str,
    pub edition: Edition,
    /// The offset in `text` that the spans of the present pairs count from.
    pub base: usize,
    /// How many operators may enclose the present operand.
    pub operators: usize,
    pub recovery: Recovery,
    diagnostics: Vec<Diagnostic>,
    /// Counts those that only follow from another, too.
    pub errors: usize,
}

impl<'s> Reader<'s> {
    fn new(source: &'s Source, text: &'s str, edition: Edition) -> Self {
        let (recovery, diagnostics) = (Recovery::default(), Vec::new());
        Self { source, text, edition, base: 0, operators: 0, recovery, diagnostics, errors: 0 }
    }

    fn program(&mut self) -> Vec<Node> {
        let mut body = Vec::new();
        while !self.gives_up() {
            let Some(next) = self.parse(Rule::next_declaration, self.text.len()) else { break };
            let length = next.as_span().end();
            if self.is_sound(&next) {
                match next.into_inner().next().filter(|pair| pair.as_rule() != Rule::EOI) {
                    Some(declaration) => body.push(self.declaration(declaration, false)),
                    None => break,
                }
            }
            self.base += length;
        }
        body
    }

    /// Matches an entry rule against the text from `base` up to `end`.
    pub fn parse(&mut self, rule: Rule, end: usize) -> Option<Pair<'s>> {
        let pair = grammar::read(rule, &self.text[self.base..end]);
        if pair.is_none() {
            self.report(SyntaxError::TooDeep.at(self.source.pos(self.base)));
        }
        pair
    }

    pub fn offset(&self, pair: &Pair<'_>) -> usize {
        self.base + pair.as_span().start()
    }

    pub fn pos(&self, pair: &Pair<'_>) -> Pos {
        self.source.pos(self.offset(pair))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.gives_up() {
            self.errors += usize::from(diagnostic.severity() == Severity::Error);
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn gives_up(&self) -> bool {
        self.errors >= MOST_ERRORS || self.recovery.legacy_comment.is_some()
    }

    fn finish(self, body: Vec<Node>) -> File {
        File { edition: self.edition, body, diagnostics: self.diagnostics }
    }
}
