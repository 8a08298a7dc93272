//! Reads a program and its imports into `nurl-parsed`.
//!
//! Every file is scanned and surveyed before any is parsed, because a type that one file declares
//! changes how the others read.

mod build;
mod faults;
mod imports;
mod report;
mod scan;
mod signs;
mod survey;

use std::sync::Arc;
use std::{panic, thread};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use self::faults::SyntaxError;
use self::imports::{Home, Importer, PRELUDE};
use self::scan::Token;
use super::edition::{Edition, Feature};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::limits::STACK_BYTES;
use crate::nif::{Module, Name, Pos, nif};
use crate::source::{Reading, Source};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/nurl.pest"]
struct Grammar;

/// The files of a program, the one that was named first.
pub struct Program {
    files: Vec<File>,
}

struct File {
    source: Arc<Source>,
    home: Home,
    edition: Edition,
    /// Nothing names its edition, so it has the one that is being tried for the program.
    is_guessed: bool,
    tokens: Vec<Token>,
    /// The file that each import leads to, by the offset of its `$`.
    imports: FxHashMap<usize, Name>,
    imports_later_module: bool,
    has_later_form: bool,
}

impl Program {
    /// Finds and scans all files. `unmarked` is the edition of `root` if nothing names one.
    pub fn load(root: Arc<Source>, unmarked: Edition, reading: &mut Reading<'_>) -> Self {
        let given = reading.edition.and_then(|name| Edition::named(name.as_bytes()));
        let root = File::new(root, Home::Program, given.unwrap_or(unmarked), true, reading);
        let mut found = IndexMap::from([(root.key(), root)]);
        let mut scanned = 0;
        while let Some((_, file)) = found.get_index_mut(scanned) {
            for imported in file.scan(given.unwrap_or_default(), reading) {
                found.entry(imported.key()).or_insert(imported);
            }
            scanned += 1;
        }
        Self { files: found.into_values().collect() }
    }

    pub fn parse(&mut self, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
        let (files, at) = (&self.files, self.files[0].source.pos(0));
        let declared =
            files.iter().flat_map(|file| survey::type_names(&file.source.text, &file.tokens));
        let type_names: FxHashSet<&str> = declared.collect();
        let build = || files.iter().map(|file| build::file(file, &type_names, diagnostics)).unzip();
        let (trees, later_forms): (Vec<_>, Vec<_>) = on_small_stack(build)
            .map_err(|error| diagnostics.fail(Diagnostic::error(at, error)))?;
        for (file, has_later_form) in self.files.iter_mut().zip(later_forms) {
            file.has_later_form = has_later_form;
        }
        diagnostics.finish(Module::new(nif!(at => (stmts {..trees}))))
    }
}

impl File {
    fn new(
        source: Arc<Source>,
        home: Home,
        unmarked: Edition,
        is_guessed: bool,
        reading: &mut Reading<'_>,
    ) -> Self {
        let mark = marked_edition(&source);
        let edition = mark.map_or(unmarked, |(at, name)| {
            Edition::named(name.as_bytes()).unwrap_or_else(|| {
                reading
                    .diagnostics
                    .report(Diagnostic::error(at, SyntaxError::Edition(name.into())));
                Edition::default()
            })
        });
        let is_guessed = is_guessed && mark.is_none() && home == Home::Program;
        let (tokens, imports, imports_later_module, has_later_form) = Default::default();
        Self {
            source,
            home,
            edition,
            is_guessed,
            tokens,
            imports,
            imports_later_module,
            has_later_form,
        }
    }

    /// A file is read once, except that a module which the libraries share is read for each.
    fn key(&self) -> (Name, bool) {
        (self.source.name, self.home != Home::Program && self.edition.has(Feature::Moves))
    }

    /// Finds the tokens, and gives the files that they import. `given` is from the command line.
    fn scan(&mut self, given: Edition, reading: &mut Reading<'_>) -> Vec<Self> {
        self.tokens = scan::tokens(&self.source, self.edition, reading.diagnostics);
        let importer = Importer { source: &self.source, home: self.home, edition: self.edition };
        let mut found = Vec::new();
        for (offset, written) in survey::imports(&self.source.text, &self.tokens) {
            let at = self.source.pos(offset);
            if let Ok((source, home)) = imports::find(written, &importer, at, reading) {
                self.imports.insert(offset, source.name);
                self.imports_later_module |= home == Home::LaterLibrary;
                found.push((source, home));
            }
        }
        if self.edition == Edition::V2 {
            found.extend(reading.loader.load_builtin(PRELUDE).map(|it| (it, Home::LaterLibrary)));
        }
        let imported = found.into_iter().map(|(source, home)| {
            let unmarked = match (self.edition, home) {
                (Edition::V2, _) | (_, Home::LaterLibrary) => Edition::V2,
                (_, Home::FirstLibrary) => Edition::default(),
                (_, Home::Program) => given,
            };
            Self::new(source, home, unmarked, self.is_guessed, reading)
        });
        imported.collect()
    }
}

/// A chain of operators is nesting that the scanner cannot see, and pest follows it until the stack
/// is spent. This stack is ample for what is within the limit, and soon spent on anything else.
fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    thread::scope(|scope| {
        let worker =
            thread::Builder::new().stack_size(STACK_BYTES / 8).spawn_scoped(scope, work)?;
        Ok(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}

/// The edition that a file's first line names, and where.
pub fn marked_edition(source: &Source) -> Option<(Pos, &str)> {
    let number = if source.text.starts_with("#!") { 2 } else { 1 };
    let comment = source.line(number)?.trim().strip_prefix("//")?;
    match comment.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["edition", name] if name.starts_with(|first: char| first.is_ascii_digit()) => {
            Some((Pos::new(source.name, number, 0), name))
        }
        _ => None,
    }
}
