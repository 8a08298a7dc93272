//! Breaks printed NIF into indented lines.
//!
//! NIF escapes every parenthesis and control byte inside a token, so the printed text shows its
//! own structure, and no second tree of documents has to be built for a file of any size.
//!
//! A node stays on one line if it fits. Otherwise its first children stay beside the tag while
//! they fit, and the others take a line each, except that atoms share theirs.

/// Separates children that may share a line.
pub(super) const SOFT: u8 = 1;
/// Separates children that never do.
pub(super) const HARD: u8 = 2;

const WIDTH: usize = 100;
const INDENT: usize = 2;
/// Deeper levels are indented no further, which keeps the output linear in the tree.
const MOST_INDENT: usize = 60;

/// What the line ends in, as far as the next child of a broken node is concerned.
#[derive(Clone, Copy, PartialEq, Default)]
enum Tail {
    /// The tag, and the children that fitted beside it.
    Heading,
    Atom,
    #[default]
    Compound,
}

/// Takes the printed text in pieces, which may be cut before any [`HARD`].
#[derive(Default)]
pub(super) struct Layout {
    pub out: Vec<u8>,
    line_start: usize,
    depth: usize,
    tail: Tail,
}

impl Layout {
    pub fn add(&mut self, mut rest: &[u8]) {
        let start = self.out.len();
        while let [first, after @ ..] = rest {
            rest = match *first {
                b'\n' => {
                    self.break_line(0);
                    after
                }
                b')' => {
                    self.out.push(b')');
                    (self.depth, self.tail) = (self.depth.saturating_sub(1), Tail::Compound);
                    after
                }
                SOFT => match self.shares_line(after) {
                    Some(length) => {
                        self.out.push(b' ');
                        self.copy(after, length)
                    }
                    None => self.start_line(after, true),
                },
                HARD => self.start_line(after, true),
                _ => self.start_line(rest, false),
            };
        }
        flatten(&mut self.out[start..]);
    }

    /// The length of the node that starts `text`, if it goes on the present line.
    fn shares_line(&self, text: &[u8]) -> Option<usize> {
        if let [b'.', SOFT | HARD | b')', ..] = text {
            return Some(1);
        }
        let room = WIDTH.saturating_sub(self.out.len() - self.line_start + 1);
        let length = (self.tail != Tail::Compound).then(|| one_line(text, room))??;
        (self.tail == Tail::Heading || !text[..length].ends_with(b")")).then_some(length)
    }

    /// Writes the node that starts `text`, or only its tag if it is too long. Gives what remains.
    #[inline]
    fn start_line<'t>(&mut self, text: &'t [u8], needs_break: bool) -> &'t [u8] {
        let indent = (self.depth * INDENT).min(MOST_INDENT);
        if needs_break {
            self.break_line(indent);
        }
        if let Some(length) = one_line(text, WIDTH - indent) {
            self.tail = if text[..length].ends_with(b")") { Tail::Compound } else { Tail::Atom };
            return self.copy(text, length);
        }
        let length = token_length(text);
        self.tail = Tail::Atom;
        if text[..length].contains(&b'(') {
            (self.depth, self.tail) = (self.depth + 1, Tail::Heading);
        }
        self.copy(text, length)
    }

    #[inline]
    fn break_line(&mut self, indent: usize) {
        self.out.push(b'\n');
        self.line_start = self.out.len();
        self.out.extend_from_slice(&[b' '; MOST_INDENT]);
        self.out.truncate(self.line_start + indent);
    }

    #[inline]
    fn copy<'t>(&mut self, text: &'t [u8], length: usize) -> &'t [u8] {
        let (taken, rest) = text.split_at(length);
        self.out.extend_from_slice(taken);
        rest
    }
}

/// Puts everything on one line.
pub(super) fn flatten(printed: &mut [u8]) {
    for byte in printed {
        *byte = if matches!(*byte, SOFT | HARD) { b' ' } else { *byte };
    }
}

/// The length of an atom or a tag, with its position and comment.
fn token_length(text: &[u8]) -> usize {
    memchr::memchr3(SOFT, HARD, b')', text).unwrap_or(text.len())
}

/// The length of the node that starts `text`, if it can stand on one line of `room` bytes.
#[inline]
fn one_line(text: &[u8], room: usize) -> Option<usize> {
    let text = &text[..text.len().min(room + 1)];
    let opener = text.iter().position(|byte| matches!(*byte, SOFT | HARD | b'(' | b')'))?;
    if text[opener] != b'(' {
        return Some(opener);
    }
    // Sums, because a branch for each byte would mostly be mispredicted.
    let mut depth = 0;
    let end = text[opener..].iter().position(|&byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0 || byte == HARD
    })?;
    Some(opener + end + 1).filter(|&length| depth == 0 && length <= room)
}
