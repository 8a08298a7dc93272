//! Joins files of the runtime, less the declarations that a program does not reach.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::chunks::{self, Chunk, Kind, identifiers};
use super::{PLATFORM_HEADER, PLATFORM_SOURCE, is_compiled, is_for_one_system};
use crate::{c, runtime};

/// The headers that a header from `--header` may include.
const PUBLIC_HEADERS: [&str; 2] = ["nifc.h", c::HEADER];
/// Starts a line of a function that is only needed if one of the names in its brackets is.
const IF_USED: &str = "NIFC_IF_USED(";

/// The chunks of some files, with each `#include` of the runtime replaced by what it names.
#[derive(Default)]
pub struct Outline<'p> {
    entries: Vec<Entry>,
    files: Vec<File<'p>>,
    /// The files that are in effect at the end. Those of a branch are forgotten when it ends.
    included: Vec<&'p str>,
    /// The branches that are open at the end, as their directive and a length of `included`.
    open: Vec<(usize, usize)>,
    keeps_public_headers: bool,
}

struct Entry {
    chunk: Chunk<'static>,
    file: usize,
    /// The directive that it depends on: the start of its branch, or for that the branch before.
    condition: Option<usize>,
}

struct File<'p> {
    path: &'p str,
    /// The comment that it starts with.
    summary: &'static str,
}

pub struct Pruned {
    pub text: String,
    /// The lines of `text` that include a header on every system.
    pub system_includes: FxHashSet<&'static str>,
}

pub struct Shares {
    pub texts: Vec<String>,
    /// How much of the runtime's sources they have, less the headers.
    pub source_bytes: usize,
}

impl<'p> Outline<'p> {
    /// A program that includes headers of its own `keeps_public_headers` whole.
    pub fn of(paths: &[&'p str], keeps_public_headers: bool) -> Self {
        let mut outline = Self { keeps_public_headers, ..Self::default() };
        for path in paths {
            outline.include(path);
        }
        outline
    }

    fn include(&mut self, path: &'p str) {
        if self.included.contains(&path) {
            return;
        }
        self.included.push(path);
        let mut chunks = chunks::split(runtime::file(path).unwrap_or_default());
        let summary = match chunks.first_mut() {
            Some(first) => {
                let summary = &first.text[..first.text.len() - first.code.len()];
                first.text = first.code;
                summary
            }
            None => "",
        };
        // A header of one system may be included under several conditions, and needs its guard.
        if has_guard(&chunks) && !is_for_one_system(path) && !self.is_kept_whole(path) {
            chunks.pop();
            chunks.drain(..2);
        }
        let file = self.files.len();
        self.files.push(File { path, summary });
        for chunk in chunks {
            match chunk.kind {
                Kind::Include(path) => self.include(path),
                _ => self.add(chunk, file),
            }
        }
    }

    fn add(&mut self, chunk: Chunk<'static>, file: usize) {
        let condition = self.open.last().map(|&(directive, _)| directive);
        if matches!(chunk.kind, Kind::Else | Kind::EndIf)
            && let Some((_, included)) = self.open.pop()
        {
            self.included.truncate(included);
        }
        if matches!(chunk.kind, Kind::If | Kind::Else) {
            self.open.push((self.entries.len(), self.included.len()));
        }
        self.entries.push(Entry { chunk, file, condition });
    }

    fn is_kept_whole(&self, path: &str) -> bool {
        self.keeps_public_headers && PUBLIC_HEADERS.contains(&path)
    }

    /// The text that `programs` need.
    pub fn pruned_for(&self, programs: &[&str]) -> Pruned {
        let reach = self.reach(programs);
        self.text(&reach, &reach.is_kept)
    }

    /// The same as `count` files of about one size, which compile apart.
    pub fn shares_for(&self, programs: &[&str], count: usize) -> Shares {
        let reach = self.reach(programs);
        let mut sizes = IndexMap::<&str, usize>::new();
        for (entry, _) in self.entries.iter().zip(&reach.is_kept).filter(|(_, is_kept)| **is_kept) {
            if let Some(source) = self.source_of(entry) {
                // A compiler skips the code of other systems, and its own system's is little.
                let is_counted = !is_for_one_system(self.files[entry.file].path);
                let size = if is_counted { entry.chunk.text.len() } else { 0 };
                *sizes.entry(source).or_default() += size;
            }
        }
        sizes.sort_by(|_, a, _, b| b.cmp(a));
        let mut shares = vec![(0, Vec::new()); count];
        for (&source, size) in &sizes {
            if let Some((total, sources)) = shares.iter_mut().min_by_key(|(total, _)| *total) {
                *total += size;
                sources.push(source);
            }
        }
        let mut texts = Vec::new();
        for (_, sources) in shares {
            let mut is_kept = reach.is_kept.clone();
            for (entry, is_kept) in self.entries.iter().zip(&mut is_kept) {
                *is_kept &= self.source_of(entry).is_none_or(|source| sources.contains(&source));
            }
            texts.push(self.text(&reach, &is_kept).text);
        }
        Shares { texts, source_bytes: sizes.values().sum() }
    }

    /// The translation unit that an entry belongs to, unless it is in a common header.
    fn source_of(&self, entry: &Entry) -> Option<&'p str> {
        let path = self.files[entry.file].path;
        if is_for_one_system(path) {
            Some(PLATFORM_SOURCE)
        } else {
            is_compiled(path).then_some(path)
        }
    }

    /// Feature macros, then system headers, then the rest.
    fn text(&self, reach: &Reach<'_>, is_kept: &[bool]) -> Pruned {
        let is_first = |entry: &Entry| self.files[entry.file].path == PLATFORM_HEADER;
        let is_include = |entry: &Entry| entry.chunk.kind == Kind::SystemInclude;
        let mut text = String::new();
        self.print(&mut text, true, |index, entry| is_kept[index] && is_first(entry));

        text += "\n";
        let mut system_includes = FxHashSet::default();
        self.print(&mut text, false, |index, entry| {
            let is_wanted = is_kept[index] && is_include(entry) && entry.condition.is_none();
            is_wanted && system_includes.insert(entry.chunk.code.trim_end())
        });
        let mut conditional = FxHashSet::default();
        self.print(&mut text, false, |index, entry| {
            let line = entry.chunk.code.trim_end();
            let is_wanted = is_kept[index] && is_include(entry) && !system_includes.contains(line);
            is_wanted && conditional.insert((entry.condition, line))
        });

        self.print(&mut text, true, |index, entry| {
            is_kept[index] && !is_first(entry) && !is_include(entry)
        });
        Pruned { text: reach.without_unused_lines(&text), system_includes }
    }

    fn reach(&self, programs: &[&str]) -> Reach<'_> {
        let mut reach = Reach {
            entries: &self.entries,
            definitions: FxHashMap::default(),
            is_kept: vec![false; self.entries.len()],
            pending: Vec::new(),
            optional: Vec::new(),
        };
        for (index, entry) in self.entries.iter().enumerate() {
            let Kind::Definition(names) = &entry.chunk.kind else { continue };
            for name in names {
                reach.definitions.entry(name).or_default().push(index);
            }
        }
        for (index, entry) in self.entries.iter().enumerate() {
            let path = self.files[entry.file].path;
            let is_feature_macro = entry.chunk.code.starts_with("#define _");
            if entry.chunk.kind == Kind::Order || is_feature_macro || self.is_kept_whole(path) {
                reach.pending.push(index);
            }
        }
        for program in programs {
            reach.names_in(program);
        }
        reach.finish();

        // A header's includes may be for the program, but a source's are for its own code.
        let mut has_code = vec![false; self.files.len()];
        for (entry, &is_kept) in self.entries.iter().zip(&reach.is_kept) {
            has_code[entry.file] |= is_kept && matches!(entry.chunk.kind, Kind::Definition(_));
        }
        for (index, entry) in self.entries.iter().enumerate() {
            let path = self.files[entry.file].path;
            let is_needed =
                has_code[entry.file] || path.ends_with(".h") && !is_for_one_system(path);
            if entry.chunk.kind == Kind::SystemInclude && is_needed {
                reach.pending.push(index);
            }
        }
        reach.finish();
        reach
    }

    /// Prints the entries that are wanted, within those conditionals that hold any.
    fn print(
        &self,
        text: &mut String,
        has_comments: bool,
        mut is_wanted: impl FnMut(usize, &Entry) -> bool,
    ) {
        // For each open conditional: its directives that wait for an entry, and whether any is out.
        let mut open: Vec<(Vec<&Entry>, bool)> = Vec::new();
        let mut printer = Printer { text, files: &self.files, file: None, has_comments };
        let mut needs_blank_line = false;
        for (index, entry) in self.entries.iter().enumerate() {
            needs_blank_line |= entry.chunk.follows_blank_line;
            match (&entry.chunk.kind, open.last_mut()) {
                (Kind::If, _) => open.push((vec![entry], false)),
                (Kind::Else, Some((waiting, _))) => waiting.push(entry),
                (Kind::EndIf, Some(&mut (_, is_printed))) => {
                    open.pop();
                    if is_printed {
                        printer.text.push_str("#endif\n");
                    }
                }
                _ if is_wanted(index, entry) => {
                    for (waiting, is_printed) in &mut open {
                        for directive in waiting.drain(..) {
                            printer.entry(directive, std::mem::take(&mut needs_blank_line));
                        }
                        *is_printed = true;
                    }
                    printer.entry(entry, std::mem::take(&mut needs_blank_line));
                }
                _ => {}
            }
        }
    }
}

fn has_guard(chunks: &[Chunk<'_>]) -> bool {
    matches!(chunks, [test, _, .., end] if test.code.ends_with("_H\n") && end.kind == Kind::EndIf)
}

struct Reach<'o> {
    entries: &'o [Entry],
    /// The entries that define each name, or none once it has been met.
    definitions: FxHashMap<&'o str, Vec<usize>>,
    is_kept: Vec<bool>,
    pending: Vec<usize>,
    /// The [`IF_USED`] lines of kept entries that have not been needed so far.
    optional: Vec<&'o str>,
}

/// The names that an [`IF_USED`] line depends on, and its statement.
fn optional_parts(line: &str) -> Option<(&str, &str)> {
    line.trim_start().strip_prefix(IF_USED)?.split_once(") ")
}

impl Reach<'_> {
    fn names_in(&mut self, code: &str) {
        for name in identifiers(code) {
            if let Some(entries) = self.definitions.get_mut(name) {
                self.pending.append(entries);
            }
        }
    }

    fn finish(&mut self) {
        while let Some(index) = self.pending.pop() {
            if !std::mem::replace(&mut self.is_kept[index], true) {
                self.keep(&self.entries[index]);
            }
            if self.pending.is_empty() {
                self.keep_needed_lines();
            }
        }
    }

    fn keep(&mut self, entry: &Entry) {
        self.pending.extend(entry.condition);
        if !entry.chunk.code.contains(IF_USED) {
            return self.names_in(entry.chunk.code);
        }
        let mut required = String::new();
        for line in entry.chunk.code.lines() {
            match optional_parts(line) {
                Some(_) => self.optional.push(line),
                None => required.extend([line, "\n"]),
            }
        }
        self.names_in(&required);
    }

    fn keep_needed_lines(&mut self) {
        for line in std::mem::take(&mut self.optional) {
            let (names, statement) = optional_parts(line).unwrap_or_default();
            if identifiers(names).any(|name| self.definitions.get(name).is_some_and(Vec::is_empty))
            {
                self.names_in(statement);
            } else {
                self.optional.push(line);
            }
        }
    }

    fn without_unused_lines(&self, text: &str) -> String {
        let mut kept = String::with_capacity(text.len());
        for line in text.lines().filter(|line| !self.optional.contains(line)) {
            match optional_parts(line) {
                Some((_, statement)) => kept.extend(["    ", statement, "\n"]),
                None => kept.extend([line, "\n"]),
            }
        }
        kept
    }
}

struct Printer<'t> {
    text: &'t mut String,
    files: &'t [File<'t>],
    /// The file of the last entry.
    file: Option<usize>,
    has_comments: bool,
}

impl Printer<'_> {
    fn entry(&mut self, entry: &Entry, follows_blank_line: bool) {
        if !self.has_comments {
            return self.text.push_str(entry.chunk.code);
        }
        if entry.chunk.kind != Kind::Else && self.file.replace(entry.file) != Some(entry.file) {
            let File { path, summary } = self.files[entry.file];
            self.text.extend(["\n/* ----- ", path, " ----- */\n", summary, "\n"]);
        } else if follows_blank_line {
            self.text.push('\n');
        }
        self.text.push_str(entry.chunk.text);
    }
}
