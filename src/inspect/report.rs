//! The reports that are plain text.

use std::cmp::Reverse;
use std::fmt::Write;

use indexmap::{IndexMap, IndexSet};

use super::symbols::Symbol;
use super::{Places, Symbols};
use crate::diagnostic::printable;
use crate::nif::{Module, Node, Pos, Tag};

/// How many of the most frequent tags a summary names.
const TAGS_SHOWN: usize = 8;
/// How much of a line is quoted.
const QUOTE_CHARS: usize = 100;

/// `facts` about the file, and then what the tree holds.
pub fn summary(facts: &[(&str, String)], module: &Module, places: &Places<'_>) -> String {
    let nodes = || module.trees().flat_map(Node::descendants);
    let symbols = Symbols::of(module);
    let count = |test: fn(&Symbol<'_>) -> bool| symbols.iter().filter(|(_, it)| test(it)).count();
    let (routines, undefined) = (count(|it| it.is_routine), count(|it| it.definitions.is_empty()));
    let defined = symbols.iter().count() - undefined;
    let depth = module.trees().map(Node::depth).max().unwrap_or(0);
    let origin = |node: &Node| match places.origins.is_empty() {
        true => node.pos().file,
        false => places.origins.get(&node.pos())?.file,
    };
    let files: IndexSet<_> = nodes().filter_map(origin).map(|file| file.as_str()).collect();
    let directives = module.directives.iter().filter(|it| it.name != "dialect").map(|directive| {
        let tag = Tag::new(directive.name.as_bytes());
        Node::tree(Pos::NONE, tag, directive.args.clone()).to_string().replacen('(', "(.", 1)
    });

    let mut rows = facts.to_vec();
    rows.extend([
        ("dialect", module.dialect().unwrap_or("not named").into()),
        ("directives", directives.collect::<Vec<_>>().join(" ")),
        ("sources", Vec::from_iter(files).join(", ")),
        ("nodes", format!("{}, nested {depth} deep", nodes().count())),
        (
            "symbols",
            format!("{defined} defined, {routines} of them as code; {undefined} only used"),
        ),
        ("top level", frequent_tags(module.root.children().iter())),
        ("tags", frequent_tags(nodes())),
    ]);
    let rows = rows.into_iter().filter(|(_, value)| !value.is_empty());
    table(rows.map(|(key, value)| [key.into(), value]))
}

fn frequent_tags<'t>(nodes: impl Iterator<Item = &'t Node>) -> String {
    let mut counts = IndexMap::<Tag, usize>::new();
    nodes.filter_map(Node::tag).for_each(|tag| *counts.entry(tag).or_default() += 1);
    counts.sort_by_cached_key(|_, count| Reverse(*count));
    let mut shown: Vec<_> =
        counts.iter().take(TAGS_SHOWN).map(|(tag, count)| format!("{count} {tag}")).collect();
    if counts.len() > TAGS_SHOWN {
        shown.push(format!("and {} other kinds", counts.len() - TAGS_SHOWN));
    }
    shown.join(", ")
}

/// A line for each symbol: its name, kind, number of uses and place.
pub fn list_symbols(symbols: &Symbols<'_>, places: &Places<'_>) -> String {
    table(symbols.iter().map(|(name, symbol)| {
        let (kind, pos) = match symbol.main_definition() {
            Some(definition) => (definition.kind(), places.describe(definition.pos)),
            None => ("external".into(), String::new()),
        };
        [name.to_string(), kind, uses(symbol), pos]
    }))
}

/// The definitions and the uses of the symbols that `wanted` names, if there are any.
pub fn show_symbol(symbols: &Symbols<'_>, wanted: &str, places: &Places<'_>) -> Option<String> {
    let sections = symbols.matching(wanted).into_iter().map(|(name, symbol)| {
        let name = printable(name.as_str());
        let mut text = String::new();
        for definition in &symbol.definitions {
            let place = printable(&places.describe(definition.pos));
            let _ = writeln!(text, "{name} is defined at {place}\n{:#}\n", definition.node);
        }
        let _ = writeln!(text, "{name} has {}", uses(symbol));
        text + &table(symbol.uses.iter().map(|it| {
            let within = it.within.map(|routine| format!("in {routine}")).unwrap_or_default();
            [format!("  {}", places.describe(it.pos)), within, places.quote(it.pos)]
        }))
    });
    Some(sections.collect::<Vec<_>>().join("\n")).filter(|text| !text.is_empty())
}

/// Remarks in the form that editors jump through: `file:line:col: text`.
pub fn list_places(remarks: &[(Pos, String)], places: &Places<'_>) -> String {
    let line =
        |(pos, text): &(Pos, String)| printable(&format!("{}: {text}", places.describe(*pos)));
    remarks.iter().map(|remark| line(remark) + "\n").collect()
}

fn uses(symbol: &Symbol<'_>) -> String {
    match symbol.uses.len() {
        1 => "1 use".into(),
        count => format!("{count} uses"),
    }
}

impl Places<'_> {
    fn describe(&self, pos: Pos) -> String {
        match self.origins.get(&pos) {
            Some(origin) => format!("{pos} (from {origin})"),
            None => pos.to_string(),
        }
    }

    /// The text around a position.
    fn quote(&self, pos: Pos) -> String {
        let quote = || {
            let source = (self.sources)(pos.file?)?;
            let (offset, line) = (source.offset(pos)?, source.lines(pos.line..=pos.line));
            let before = source.text[line.start..offset].char_indices().nth_back(QUOTE_CHARS / 2);
            let text = &source.text[line.start + before.map_or(0, |(at, _)| at)..line.end];
            let text: String = text.chars().take(QUOTE_CHARS).collect();
            Some(text.trim().replace('\t', " "))
        };
        quote().unwrap_or_default()
    }
}

/// Aligns columns. A cell that is far wider than the others pushes only its own row aside.
fn table<const N: usize>(rows: impl Iterator<Item = [String; N]>) -> String {
    const WIDEST: usize = 48;
    let rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell))).collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.max().unwrap_or(0).min(WIDEST)
    });
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
