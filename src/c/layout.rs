//! The shapes that C is laid out in, and the writer that keeps `#line` in step.

use std::convert::Infallible;
use std::fmt::Write;

use pretty::{DocAllocator, DocBuilder, Pretty, Render, RenderAnnotated};

use crate::nif::{Name, Pos};

/// A statement is annotated with its position in the source.
pub type Arena<'a> = pretty::Arena<'a, Pos>;
pub type Doc<'a> = DocBuilder<'a, Arena<'a>, Pos>;

const INDENT: isize = 4;
const WIDTH: usize = 100;

/// Text that is as wide as it is long, which spares the check for that.
pub struct Ascii<'a>(pub &'a str);

impl<'a> Pretty<'a, Arena<'a>, Pos> for Ascii<'a> {
    #[inline]
    fn pretty(self, arena: &'a Arena<'a>) -> Doc<'a> {
        if self.0.is_empty() {
            arena.nil()
        } else {
            DocBuilder(arena, pretty::Doc::BorrowedText(self.0).into())
        }
    }
}

/// Marks that stand in many documents, and are in no arena.
macro_rules! mark {
    ($text:literal) => {
        pretty::RefDoc(const { &pretty::Doc::BorrowedText($text) })
    };
}
pub(super) use mark;

pub fn parenthesised(doc: Doc<'_>) -> Doc<'_> {
    doc.0.nil().append(mark!("(")).append(doc).append(mark!(")"))
}

/// `{`, each line indented, and `}`.
pub fn block<'a>(
    arena: &'a Arena<'a>,
    lines: impl IntoIterator<Item = Doc<'a>>,
    end: Doc<'a>,
) -> Doc<'a> {
    arena
        .nil()
        .append(mark!("{"))
        .append(indented(arena, lines))
        .append(arena.hardline())
        .append(end)
}

/// Each line on a new line, one level in.
pub fn indented<'a>(arena: &'a Arena<'a>, lines: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    arena.concat(lines.into_iter().map(|line| arena.hardline().append(line))).nest(INDENT)
}

/// A continuation of a line, whose breaks are all taken or none.
pub fn hanging(doc: Doc<'_>) -> Doc<'_> {
    doc.nest(INDENT).group()
}

/// Items with commas. Each but the first moves to a new line if it does not fit on this one.
pub fn filled<'a>(arena: &'a Arena<'a>, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    let next =
        |doc: Doc<'a>, item| doc.append(mark!(",")).append(hanging(arena.line().append(item)));
    items.into_iter().reduce(next).unwrap_or(arena.nil())
}

/// Items between braces: all on one line, or else each on its own.
pub fn fields<'a>(arena: &'a Arena<'a>, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    braced(arena.intersperse(items, arena.text(",").append(arena.line()).into_doc()))
}

fn braced(items: Doc<'_>) -> Doc<'_> {
    let arena = items.0;
    arena.line_().append(items).nest(INDENT).append(arena.line_()).braces().group()
}

/// Items between braces, as many to a line as fit.
pub fn table<'a>(arena: &'a Arena<'a>, items: impl IntoIterator<Item = Doc<'a>>) -> Doc<'a> {
    let spaced = |(index, item)| {
        if index == 0 { item } else { arena.text(",").append(arena.line().append(item).group()) }
    };
    braced(arena.concat(items.into_iter().enumerate().map(spaced)))
}

/// An operator after which a long line may break.
pub fn breakable<'a>(left: Doc<'a>, operator: &'static str, right: Doc<'a>) -> Doc<'a> {
    let arena = left.0;
    left.append(operator).append(hanging(arena.line().append(right)))
}

/// A C string literal. Octal escapes cannot swallow what follows, and `\?` prevents trigraphs.
pub fn quoted(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len() + 2);
    text.push('"');
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            b'"' => text.push_str("\\\""),
            b'?' if bytes[..index].ends_with(b"?") => text.push_str("\\?"),
            // pcc takes `\\u00e9` for a backslash and a universal character name.
            b'\\' if matches!(bytes.get(index + 1), Some(b'u' | b'U')) => text.push_str("\\134"),
            _ => escape(byte, &mut text),
        }
    }
    text + "\""
}

pub fn escape(byte: u8, text: &mut String) {
    match byte {
        b'\\' => text.push_str("\\\\"),
        b'\n' => text.push_str("\\n"),
        b'\r' => text.push_str("\\r"),
        b'\t' => text.push_str("\\t"),
        b' '..=b'~' => text.push(byte.into()),
        _ => _ = write!(text, "\\{byte:03o}"),
    }
}

/// Appends a document and a line break. With `line_directives` no statement is wrapped, since each
/// line of C then stands for a line of the source.
pub fn render(doc: Doc<'_>, line_directives: bool, out: &mut String) {
    let width = if line_directives { isize::MAX as usize / 2 } else { WIDTH };
    let mut writer = Writer { line_start: out.len(), out, presumed: None, last: Pos::NONE };
    let Ok(()) = doc.render_raw(width, &mut writer);
    out.push('\n');
}

struct Writer<'w> {
    out: &'w mut String,
    line_start: usize,
    /// The file and line that the C compiler takes the current line for.
    presumed: Option<(Name, i32)>,
    last: Pos,
}

impl Render for Writer<'_> {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        self.out.push_str(text);
        if text == "\n" {
            self.line_start = self.out.len();
            self.presumed = self.presumed.map(|(file, line)| (file, line.saturating_add(1)));
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no document of the emitter can fail")
    }
}

impl RenderAnnotated<'_, Pos> for Writer<'_> {
    fn push_annotation(&mut self, at: &Pos) -> Result<(), Infallible> {
        // A statement without a position belongs to the one before.
        if at.file.is_some() && at.line > 0 {
            self.last = *at;
        }
        let at = self.last;
        let Some(file) = at.file else { return Ok(()) };
        let directive = match self.presumed.replace((file, at.line)) {
            Some(presumed) if presumed == (file, at.line) => return Ok(()),
            Some((presumed, _)) if presumed == file => format!("#line {}\n", at.line),
            _ => format!("#line {} {}\n", at.line, quoted(file.as_bytes())),
        };
        self.out.insert_str(self.line_start, &directive);
        self.line_start += directive.len();
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
