//! Reads a program and its imports into `nurl-parsed`.
//!
//! Every file is scanned and surveyed before any is parsed, because a type that one file declares
//! changes how the others read.

mod build;
mod faults;
mod report;
mod scan;
mod survey;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{panic, thread};

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use self::faults::SyntaxError;
use self::scan::Token;
use super::edition::Edition;
use crate::diagnostic::{Diagnostic, Failed};
use crate::limits::STACK_BYTES;
use crate::nif::{Module, Name, Node, Pos, nif};
use crate::source::{Reading, Source};

#[derive(pest_derive::Parser)]
#[grammar = "grammars/nurl.pest"]
struct Grammar;

struct File {
    source: Arc<Source>,
    built_in: bool,
    edition: Edition,
    tokens: Vec<Token>,
    /// The file that each import leads to, by the offset of its `$`.
    imports: FxHashMap<usize, Name>,
}

pub fn parse(root: Arc<Source>, mut reading: Reading<'_>) -> Result<Module, Failed> {
    let at = root.pos(0);
    let files = load(root, &mut reading)?;
    let declared =
        files.iter().flat_map(|file| survey::type_names(&file.source.text, &file.tokens));
    let type_names: FxHashSet<&str> = declared.collect();
    let diagnostics = &mut *reading.diagnostics;
    let build = || files.iter().map(|file| build::file(file, &type_names, diagnostics)).collect();
    let trees: Vec<Node> = on_small_stack(build)
        .map_err(|error| reading.diagnostics.fail(Diagnostic::error(at, error)))?;
    reading.diagnostics.finish(Module::new(nif!(at => (stmts {..trees}))))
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

fn load(root: Arc<Source>, reading: &mut Reading<'_>) -> Result<Vec<File>, Failed> {
    let mut found = IndexMap::from([(root.name, (root, false))]);
    let mut files = Vec::new();
    while let Some((_, (source, built_in))) = found.get_index(files.len()) {
        let (source, built_in) = (source.clone(), *built_in);
        let tokens = scan::tokens(&source, reading.diagnostics);
        let mut imports = FxHashMap::default();
        for (offset, written) in survey::imports(&source.text, &tokens) {
            if let Ok(imported) = find(written, &source, source.pos(offset), reading) {
                imports.insert(offset, imported.0.name);
                found.entry(imported.0.name).or_insert(imported);
            }
        }
        let edition = edition_of(&source, built_in, reading);
        files.push(File { source, built_in, edition, tokens, imports });
    }
    reading.diagnostics.finish(files)
}

/// The file that an import names, and whether it is of the built-in library.
fn find(
    written: &str,
    importer: &Source,
    at: Pos,
    reading: &mut Reading<'_>,
) -> Result<(Arc<Source>, bool), Failed> {
    let spellings = [written.to_owned(), format!("{written}.nu")];
    let folders = [Path::new("")].into_iter().chain(reading.include.iter().map(PathBuf::as_path));
    // `None` stands for the built-in library.
    for folder in folders.map(Some).chain([None, Some(importer.folder())]) {
        for path in &spellings {
            let source = match folder {
                Some(folder) => reading.loader.load(&folder.join(path), at, reading.diagnostics)?,
                None if path.starts_with("stdlib/") && path.ends_with(".nu") => {
                    reading.loader.load_builtin(path)
                }
                None => None,
            };
            if let Some(source) = source {
                return Ok((source, folder.is_none()));
            }
        }
    }
    let help = if written.starts_with("stdlib/") {
        "the built-in library has stdlib/core/{char,errors,io,mem,option,pair,result,string,vec} \
         and stdlib/std/{cmp,fmt,hashmap,sort}"
    } else {
        "it was looked for in the working directory, the -I directories and beside this file"
    };
    let error = Diagnostic::error(at, SyntaxError::ImportNotFound(written.into()));
    Err(reading.diagnostics.fail(error.help(help)))
}

/// The edition that a file's first line names, or else the command line's.
fn edition_of(source: &Source, built_in: bool, reading: &mut Reading<'_>) -> Edition {
    let number = if source.text.starts_with("#!") { 2 } else { 1 };
    let comment = source.line(number).and_then(|line| line.trim().strip_prefix("//"));
    let words: Vec<&str> = comment.unwrap_or("").split_whitespace().take(3).collect();
    let named = match words[..] {
        ["edition", name] if name.starts_with(|first: char| first.is_ascii_digit()) => Some(name),
        _ => reading.edition.filter(|_| !built_in),
    };
    named.map_or(Edition::default(), |name| {
        Edition::named(name.as_bytes()).unwrap_or_else(|| {
            let at = Pos::new(source.name, number, 0);
            reading.diagnostics.report(Diagnostic::error(at, SyntaxError::Edition(name.into())));
            Edition::default()
        })
    })
}
