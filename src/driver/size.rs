//! Measures an input before it is held as a tree, since memory follows tokens and nodes, not bytes.

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::nif::event::{Atom, Head, Opening, Sink};
use crate::nif::{self, Pos};

/// As much of a language's lexis as it takes to tell code from comments and strings.
pub struct Lexis {
    pub comment: &'static str,
    /// Each starts a string, and ends it. The longest come first.
    pub quotes: &'static [&'static str],
    /// Whether a backslash keeps a quote from ending its string.
    pub escapes: bool,
    /// A word after which a string holds code.
    pub interpolates: Option<&'static str>,
}

impl Lexis {
    /// The offset of each word, string and other character.
    pub fn tokens(&self, text: &str) -> impl Iterator<Item = usize> {
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let (mut at, mut previous, mut code_until) = (0, "", 0);
        std::iter::from_fn(move || {
            loop {
                let rest = text[at..].trim_ascii_start();
                let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
                let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                at = start + word.max(first.len_utf8());
                if word == 0 && start >= code_until {
                    if rest.starts_with(self.comment) {
                        at = start + rest.find('\n').unwrap_or(rest.len());
                        continue;
                    }
                    match self.string_length(rest) {
                        Some(length) if self.interpolates == Some(previous) => {
                            code_until = start + length
                        }
                        Some(length) => at = start + length,
                        None => {}
                    }
                }
                previous = &text[start..at];
                return Some(start);
            }
        })
    }

    /// A string that is never closed takes all the rest, which no parser will get past.
    fn string_length(&self, text: &str) -> Option<usize> {
        let quote = self.quotes.iter().find(|quote| text.starts_with(**quote))?;
        let inside = &text[quote.len()..];
        let backslashes =
            |end: usize| inside[..end].bytes().rev().take_while(|&it| it == b'\\').count();
        let mut ends = inside.match_indices(quote).map(|(end, _)| end);
        let end = ends.find(|&end| !self.escapes || backslashes(end).is_multiple_of(2));
        Some(end.map_or(text.len(), |end| end + 2 * quote.len()))
    }
}

pub fn too_many_tokens(at: Pos) -> Diagnostic {
    let limit = limits::TOKENS / 1_000_000;
    Diagnostic::error(at, format_args!("the program is past the limit of {limit} million tokens"))
}

/// Passes on the events of a tree for as long as that is within the limit.
pub struct Bounded<'s, S> {
    sink: &'s mut S,
    nodes: usize,
}

/// For a [`Bounded`] that only counts.
pub struct Discard;

impl<'s, S: Sink> Bounded<'s, S> {
    pub fn new(sink: &'s mut S) -> Self {
        Self { sink, nodes: 0 }
    }

    pub fn finish(self) -> Result<(), Diagnostic> {
        let limit = limits::NODES / 1_000_000;
        let message = format!("the tree is past the limit of {limit} million nodes");
        if self.has_room() { Ok(()) } else { Err(Diagnostic::error(Pos::NONE, message)) }
    }

    fn has_room(&self) -> bool {
        self.nodes <= limits::NODES
    }
}

/// Whether a text could be of more nodes than the limit, at so many to the byte.
pub fn may_be_large(text: &[u8], nodes_per_byte: usize) -> bool {
    text.len().saturating_mul(nodes_per_byte) > limits::NODES
}

/// Refuses NIF that is too large to be read as a tree. Its other faults are left to the reader.
pub fn check_nif(text: &[u8]) -> Result<(), Diagnostic> {
    let substitutes = || memchr::memmem::find(text, b"(.i").is_some();
    let mut discard = Discard;
    let mut counter = Bounded::new(&mut discard);
    if may_be_large(text, 1) || may_be_large(text, limits::NIF_EXPANSION + 1) && substitutes() {
        let _ = nif::scan(text, b"", &mut counter);
    }
    counter.finish()
}

impl<S: Sink> Sink for Bounded<'_, S> {
    #[inline]
    fn open(&mut self, head: Head<'_>, opening: Opening<'_>) {
        self.nodes += 1;
        if self.has_room() {
            self.sink.open(head, opening);
        }
    }

    #[inline]
    fn atom(&mut self, head: Head<'_>, atom: Atom<'_>) {
        self.nodes += 1;
        if self.has_room() {
            self.sink.atom(head, atom);
        }
    }

    #[inline]
    fn close(&mut self) {
        if self.has_room() {
            self.sink.close();
        }
    }
}

impl Sink for Discard {
    fn open(&mut self, _: Head<'_>, _: Opening<'_>) {}
    fn atom(&mut self, _: Head<'_>, _: Atom<'_>) {}
    fn close(&mut self) {}
}

#[cfg(test)]
mod tests {
    use crate::driver::language::{Language, Reader};

    fn count(file: &str, text: &str) -> usize {
        let language = Language::of(file.as_ref(), None).unwrap();
        let Reader::Program { lexis, .. } = &language.reader else { panic!("not a program") };
        lexis.tokens(text).count()
    }

    #[test]
    fn a_string_is_one_token_and_a_comment_none() {
        assert_eq!(count("a.nu", "@ main → v { `a b // c\\` } // it's `\n1"), 8);
        assert_eq!(count("a.jpl", "print('a \\' # b', \"\"\"c \" d\n\"\"\"); # it's\nx"), 8);
        assert_eq!(count("a.jpl", "x = \"never closed\n1 2 3"), 3);
    }

    #[test]
    fn the_code_in_a_string_counts() {
        assert_eq!(count("a.jpl", "f\"#{a + b}\"; \"c d\""), 11);
    }
}
