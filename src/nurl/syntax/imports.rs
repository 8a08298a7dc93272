//! Finds the file that an import names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::faults::SyntaxError;
use crate::diagnostic::{Diagnostic, Failed};
use crate::nif::Pos;
use crate::nurl::edition::{Edition, Feature};
use crate::nurl::left_out;
use crate::runtime;
use crate::source::{Reading, Source};

/// What every file of edition 2 imports unasked.
pub const PRELUDE: &str = "stdlib/2/core/builtins.nu";

/// The modules that every edition finds at the same point of its search.
const FIRST_MODULES: [&str; 13] = [
    "core/char",
    "core/errors",
    "core/io",
    "core/mem",
    "core/option",
    "core/pair",
    "core/result",
    "core/string",
    "core/vec",
    "std/cmp",
    "std/fmt",
    "std/hashmap",
    "std/sort",
];

/// Where a file was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Program,
    /// Among the [`FIRST_MODULES`], or their twins of edition 2.
    FirstLibrary,
    /// Among the modules that came with edition 2, or under `$NURL_STDLIB`.
    LaterLibrary,
}

#[derive(Clone, Copy)]
enum Place<'p> {
    Folder(&'p Path, Home),
    BuiltIn(Home),
}

pub struct Importer<'i> {
    pub source: &'i Source,
    pub home: Home,
    pub edition: Edition,
}

pub fn find(
    written: &str,
    importer: &Importer<'_>,
    at: Pos,
    reading: &mut Reading<'_>,
) -> Result<(Arc<Source>, Home), Failed> {
    let upstream = reading.loader.folder_in_variable("NURL_STDLIB");
    let spellings = [written.to_owned(), format!("{written}.nu")];
    let places = places(importer, reading.include, upstream.as_deref());
    let mut tries: Vec<(Place<'_>, usize)> =
        places.iter().flat_map(|&place| [(place, 0), (place, 1)]).collect();
    if importer.edition.has(Feature::Modules) {
        tries.sort_by_key(|&(_, spelling)| spelling);
    }
    for (place, spelling) in tries {
        let path = &spellings[spelling];
        let (source, home) = match place {
            Place::Folder(folder, home) => {
                (reading.loader.load(&folder.join(path), at, reading.diagnostics)?, home)
            }
            Place::BuiltIn(home) => (built_in(path, home, importer.edition, reading), home),
        };
        if let Some(source) = source {
            return Ok((source, home));
        }
    }
    Err(reading.diagnostics.fail(not_found(written, importer.edition, at)))
}

fn places<'p>(
    importer: &Importer<'p>,
    include: &'p [PathBuf],
    upstream: Option<&'p Path>,
) -> Vec<Place<'p>> {
    let given = [Path::new("")].into_iter().chain(include.iter().map(PathBuf::as_path));
    let given = given.map(|folder| Place::Folder(folder, Home::Program));
    let (first, later) = (Place::BuiltIn(Home::FirstLibrary), Place::BuiltIn(Home::LaterLibrary));
    let beside = Place::Folder(importer.source.folder(), Home::Program);
    let upstream = upstream.map(|folder| Place::Folder(folder, Home::LaterLibrary));
    match (importer.edition.has(Feature::Modules), importer.home) {
        (false, _) => given.chain([first, beside, later]).collect(),
        (true, Home::Program) => {
            [beside].into_iter().chain(given).chain([first, later]).chain(upstream).collect()
        }
        (true, home) => {
            let beside = Place::Folder(importer.source.folder(), home);
            [first, later].into_iter().chain(upstream).chain([beside]).collect()
        }
    }
}

/// A module of edition 2 is under `stdlib/2/`, unless the editions share it.
fn built_in(
    path: &str,
    home: Home,
    edition: Edition,
    reading: &mut Reading<'_>,
) -> Option<Arc<Source>> {
    let module = path.strip_prefix("stdlib/")?.strip_suffix(".nu")?;
    if FIRST_MODULES.contains(&module) != (home == Home::FirstLibrary) {
        return None;
    }
    let is_later = edition.has(Feature::Moves) || home == Home::LaterLibrary;
    let own = is_later.then(|| reading.loader.load_builtin(&format!("stdlib/2/{module}.nu")));
    own.flatten().or_else(|| reading.loader.load_builtin(path))
}

fn not_found(written: &str, edition: Edition, at: Pos) -> Diagnostic {
    if let Some(part) = left_out::module(written) {
        let what = format!("the module `{written}`");
        return Diagnostic::error(at, SyntaxError::LeftOut { what, part });
    }
    let error = Diagnostic::error(at, SyntaxError::ImportNotFound(written.into()));
    if !written.starts_with("stdlib/") {
        return error.help(
            "it was looked for in the working directory, the -I directories and beside this file",
        );
    }
    let mut modules: Vec<&str> = runtime::files()
        .into_iter()
        .filter_map(|(path, _)| path.strip_prefix("stdlib/")?.strip_suffix(".nu"))
        .map(|module| module.strip_prefix("2/").unwrap_or(module))
        // A module's parts are in a folder of its name.
        .filter(|module| module.matches('/').count() == 1)
        .collect();
    modules.sort_unstable();
    modules.dedup();
    let elsewhere = "a module that it lacks can come from a copy of upstream's, if $NURL_STDLIB \
                     names the folder that holds its stdlib/";
    error
        .help(format_args!("under stdlib/, the built-in library has {}", modules.join(" ")))
        .maybe_help(edition.has(Feature::Modules).then_some(elsewhere))
}
