//! The page that shows a source, its stages and its C side by side.
//!
//! The panes are tied together through the source. Each row of a later pane lists the source rows
//! that it came from, and the page's script works out the rest.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::Symbols;
use crate::nif::event::{Atom, Head, Opening, Sink};
use crate::nif::{self, Module, Name, Node, Pos, Style};
use crate::source::Source;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 4] = [
    include_str!("highlight.js"),
    include_str!("text.js"),
    include_str!("pane.js"),
    include_str!("explorer.js"),
];

/// What the page shows.
pub struct Contents<'c> {
    pub title: &'c str,
    /// The language of the sources, which chooses their highlighting.
    pub language: &'c str,
    pub sources: Vec<Arc<Source>>,
    pub stages: Vec<Stage<'c>>,
    /// The stage whose symbols give the source its links.
    pub named: &'c Module,
    /// The type of the value at each position.
    pub types: Vec<(Pos, String)>,
    /// C with `#line` directives.
    pub c: Option<&'c str>,
}

pub struct Stage<'c> {
    pub module: &'c Module,
    pub title: &'c str,
    pub about: &'c str,
    /// Whether its pane starts open.
    pub is_open: bool,
}

pub fn render(contents: &Contents<'_>) -> String {
    let rows = SourceRows::new(&contents.sources);
    let mut panes = vec![source_pane(contents, &rows)];
    panes.extend(contents.stages.iter().map(|stage| stage_pane(stage, &rows)));
    panes.extend(contents.c.map(|c| c_pane(c, &rows)));
    // With no `<` in it, nothing in the data can end its element.
    let data =
        json!({ "title": contents.title, "panes": panes }).to_string().replace('<', "\\u003c");
    let script = SCRIPTS.join("\n");
    TEMPLATE.replace("/*style*/", STYLE).replace("/*script*/", &script).replace("/*data*/", &data)
}

/// The source pane holds all files, one after another.
struct SourceRows<'s> {
    /// Each file and its first row.
    files: IndexMap<Name, (&'s Source, usize)>,
}

impl<'s> SourceRows<'s> {
    fn new(sources: &'s [Arc<Source>]) -> Self {
        let mut next = 0;
        let files = sources.iter().map(|source| {
            let first = next;
            next += source.line_count();
            (source.name, (&**source, first))
        });
        Self { files: files.collect() }
    }

    fn row(&self, pos: Pos) -> Option<usize> {
        let &(source, first) = self.files.get(&pos.file?)?;
        let line = usize::try_from(pos.line).ok()?;
        (1..=source.line_count()).contains(&line).then(|| first + line - 1)
    }

    /// The row, and the column in bytes.
    fn spot(&self, pos: Pos) -> Option<(usize, i32)> {
        Some((self.row(pos)?, pos.col))
    }
}

fn source_pane(contents: &Contents<'_>, rows: &SourceRows<'_>) -> Value {
    let symbols = Symbols::of(contents.named);
    let mut links = Vec::new();
    for (name, symbol) in symbols.iter() {
        // A temporary or a desugared call has the position of some other token.
        let spot = |pos: Pos| {
            let &(source, _) = rows.files.get(&pos.file?)?;
            source.text[source.offset(pos)?..].starts_with(name.stem()).then(|| rows.spot(pos))?
        };
        let mut definitions: Vec<_> = symbol.definitions.iter().map(|it| it.pos).collect();
        definitions.sort();
        for pos in symbol.uses.iter().map(|it| it.pos).chain(definitions.iter().copied()) {
            let nearest = definitions.partition_point(|&it| it <= pos).saturating_sub(1);
            let target = definitions.get(nearest).and_then(|&it| rows.spot(it));
            links.extend(spot(pos).zip(target));
        }
    }
    let types = contents.types.iter().filter_map(|(pos, name)| Some((rows.spot(*pos)?, name)));
    let files = rows.files.values().map(|(source, row)| (row, source.name.as_str()));
    let texts = contents.sources.iter().map(|source| source.text.as_str());
    json!({
        "title": "source",
        "about": contents.title,
        "language": contents.language,
        "open": true,
        "text": texts.collect::<Vec<_>>().join("\n"),
        "files": files.collect::<Vec<_>>(),
        "links": links,
        "types": types.collect::<Vec<_>>(),
    })
}

/// A stage is shown without its positions, which the page shows in a better way.
fn stage_pane(stage: &Stage<'_>, rows: &SourceRows<'_>) -> Value {
    let text = nif::write(stage.module, Style { strip: true, ..Style::default() });
    let mut starts = NodeStarts::default();
    let _ = nif::scan(text.as_bytes(), b"", &mut starts);
    let nodes: Vec<_> = stage.module.trees().flat_map(Node::descendants).collect();
    // The directives come first, so the two sequences are matched from their ends.
    let starts = &starts.0[starts.0.len().saturating_sub(nodes.len())..];

    let source = Source::new(Name::new(stage.title), text);
    let mut origins = vec![Vec::new(); source.line_count()];
    for (&start, node) in starts.iter().zip(nodes) {
        // A name or a type may have been copied from its declaration, so statements decide.
        let line = &mut origins[source.pos(start).line as usize - 1];
        if line.is_empty() || !node.children().is_empty() && !is_leaf(node) {
            line.extend(rows.row(node.pos()).filter(|row| !line.contains(row)));
        }
    }
    json!({
        "title": stage.title,
        "about": stage.about,
        "language": "nif",
        "open": stage.is_open,
        "text": source.text.trim_end(),
        "origins": origins,
    })
}

/// Whether a compound node holds nothing but atoms.
fn is_leaf(node: &Node) -> bool {
    node.children().iter().all(|child| child.tag().is_none())
}

/// The offset of every node in a text, parents first.
#[derive(Default)]
struct NodeStarts(Vec<usize>);

impl Sink for NodeStarts {
    fn open(&mut self, head: Head<'_>, _: Opening<'_>) {
        self.0.push(head.offset);
    }

    fn atom(&mut self, head: Head<'_>, _: Atom<'_>) {
        self.0.push(head.offset);
    }

    fn close(&mut self) {}
}

/// Reads the `#line` directives as a C compiler would, and shows the C without them.
fn c_pane(c: &str, rows: &SourceRows<'_>) -> Value {
    let (mut lines, mut origins) = (Vec::new(), Vec::new());
    let mut pos = Pos::NONE;
    for line in c.lines() {
        if let Some(directive) = line.strip_prefix("#line ") {
            let (number, file) = directive.split_once(' ').unwrap_or((directive, ""));
            let file = (!file.is_empty()).then(|| Name::new(c_string(file))).or(pos.file);
            pos = Pos { file, line: number.parse().unwrap_or(0), col: 0 };
            continue;
        }
        let is_code = line.bytes().any(|byte| byte.is_ascii_alphanumeric());
        lines.push(line);
        origins.push(Vec::from_iter(rows.row(pos).filter(|_| is_code)));
        // The count runs on past the end of a function, where it no longer means anything.
        let is_over = line == "}" || pos.line == 0;
        pos.line = if is_over { 0 } else { pos.line.saturating_add(1) };
    }
    json!({
        "title": "C",
        "about": "the program, without the runtime that it includes",
        "language": "c",
        "open": true,
        "text": lines.join("\n"),
        "origins": origins,
    })
}

/// The bytes of a C string literal whose escapes are octal or stand for themselves.
fn c_string(literal: &str) -> Vec<u8> {
    let mut rest = literal.as_bytes().get(1..literal.len() - 1).unwrap_or_default();
    std::iter::from_fn(|| {
        let (byte, after) = match rest {
            [b'\\', a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', after @ ..] => {
                ((a - b'0') << 6 | (b - b'0') << 3 | (c - b'0'), after)
            }
            [b'\\', byte, after @ ..] | [byte, after @ ..] => (*byte, after),
            [] => return None,
        };
        rest = after;
        Some(byte)
    })
    .collect()
}
