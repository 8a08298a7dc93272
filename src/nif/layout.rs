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
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    /// The tag, and the children that fitted beside it.
    Heading,
    Atom,
    Compound,
}

pub(super) fn lay_out(printed: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(printed.len() * 2);
    let (mut line_start, mut depth, mut tail) = (0, 0_usize, Tail::Compound);
    let mut rest = printed;
    while let [first, after @ ..] = rest {
        match *first {
            b'\n' => {
                out.push(b'\n');
                (line_start, rest) = (out.len(), after);
                continue;
            }
            b')' => {
                out.push(b')');
                (depth, tail, rest) = (depth.saturating_sub(1), Tail::Compound, after);
                continue;
            }
            SOFT | HARD => rest = after,
            _ => {}
        }
        let token = &rest[..token_length(rest)];
        let is_compound = token.contains(&b'(');
        let may_share = tail == Tail::Heading || (!is_compound && tail == Tail::Atom);
        let room = WIDTH.saturating_sub(out.len() - line_start + 1);
        let mut whole = None;
        if *first == SOFT && token == b"." {
            whole = Some(1);
        } else if *first == SOFT && may_share {
            whole = one_line(rest, room);
        }
        if whole.is_some() {
            out.push(b' ');
        } else {
            let indent = (depth * INDENT).min(MOST_INDENT);
            if matches!(*first, SOFT | HARD) {
                out.push(b'\n');
                line_start = out.len();
                out.resize(line_start + indent, b' ');
            }
            whole = if is_compound { one_line(rest, WIDTH - indent) } else { Some(token.len()) };
            tail = if is_compound { Tail::Compound } else { Tail::Atom };
        }
        if whole.is_none() {
            (depth, tail) = (depth + 1, Tail::Heading);
        }
        let (taken, after) = rest.split_at(whole.unwrap_or(token.len()));
        out.extend(taken.iter().map(|&byte| if byte == SOFT { b' ' } else { byte }));
        rest = after;
    }
    out
}

/// Puts everything on one line.
pub(super) fn flatten(mut printed: Vec<u8>) -> Vec<u8> {
    printed.iter_mut().filter(|byte| matches!(**byte, SOFT | HARD)).for_each(|byte| *byte = b' ');
    printed
}

/// The length of an atom or a tag, with its position and comment.
fn token_length(text: &[u8]) -> usize {
    memchr::memchr3(SOFT, HARD, b')', text).unwrap_or(text.len())
}

/// The length of the node that starts `text`, if it can stand on one line of `room` bytes.
fn one_line(text: &[u8], room: usize) -> Option<usize> {
    let mut depth = 0;
    for (at, &byte) in text.iter().enumerate().take(room + 1) {
        match byte {
            SOFT | HARD | b')' if depth == 0 => return Some(at),
            b')' if depth == 1 => return (at < room).then_some(at + 1),
            HARD => return None,
            b'(' => depth += 1,
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}
