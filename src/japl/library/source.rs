//! Finds the declarations in the library's files without parsing them, so that a program pays only
//! for those that it names.
//!
//! A declaration starts in the first column, binds one name, and ends where the next one starts.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::{BUILTINS, Home, Kind};
use crate::nif::{Name, Pos};
use crate::runtime;
use crate::source::Source;

const FOLDER: &str = "library/";

pub struct Declaration {
    pub name: &'static str,
    pub at: Pos,
    pub is_public: bool,
    pub is_constant: bool,
    pub body: Body,
}

pub enum Body {
    /// The text of a function, a class or a variable.
    Code(Arc<Source>, Range<usize>),
    /// `import module;`
    Module(&'static str),
    /// `from module import name;`
    Taken(&'static str),
    /// One of the module's rows in [`BUILTINS`].
    Intrinsic,
}

/// Whether a position is in a file of the library.
pub fn is_in_library(at: Pos) -> bool {
    at.file.is_some_and(|file| file.as_bytes().starts_with(runtime::LIBRARY.as_bytes()))
}

pub fn is_in_prelude(at: Pos) -> bool {
    is_in_folder(at, "prelude/")
}

/// Whether a position is in code that runs so little that optimising it would take longer.
pub fn is_seldom_run(at: Pos) -> bool {
    is_in_folder(at, "re/") || is_in_folder(at, "options/")
}

fn is_in_folder(at: Pos, folder: &str) -> bool {
    let path = at.file.and_then(|file| file.as_bytes().strip_prefix(runtime::LIBRARY.as_bytes()));
    path.is_some_and(|path| path.starts_with(folder.as_bytes()))
}

/// The modules that a program can import. Those in subfolders are the library's own.
pub fn module_names() -> impl Iterator<Item = &'static str> {
    let paths = runtime::paths_in(FOLDER.trim_end_matches('/')).into_iter();
    paths.filter_map(|path| path[FOLDER.len()..].strip_suffix(".jpl"))
}

pub fn is_module(name: &str) -> bool {
    module_names().any(|module| module == name)
}

/// The start of the module with this dotted name, and its declarations in the order of the file.
pub fn module(name: &str) -> Option<(Pos, Arc<[Declaration]>)> {
    let path = format!("{}.jpl", name.replace('.', "/"));
    let written = declarations(&path)?;
    let intrinsics = BUILTINS.iter().filter(|builtin| {
        matches!(builtin.home, Home::Module(home) if home == name)
            && written.iter().all(|declaration| declaration.name != builtin.name)
    });
    let at = Pos::new(file_name(&path), 1, 0);
    let declare =
        |name| Declaration { name, at, is_public: true, is_constant: true, body: Body::Intrinsic };
    let intrinsics: Vec<_> = intrinsics.map(|builtin| declare(builtin.name)).collect();
    Some((at, intrinsics.into_iter().chain(written).collect()))
}

fn file_name(path: &str) -> Name {
    Name::new(format!("{}{path}", runtime::LIBRARY))
}

fn declarations(path: &str) -> Option<Vec<Declaration>> {
    let name = file_name(path);
    let text = runtime::source(name.as_str())?;
    let source = Arc::new(Source::new(name, text.into()));
    let (mut found, mut end) = (Vec::new(), text.len());
    let mut start = end;
    for line in text.split_inclusive('\n').rev() {
        start -= line.len();
        if !line.starts_with(|first: char| first.is_ascii_lowercase()) {
            continue;
        }
        let is_separator = |it: char| !it.is_ascii_alphanumeric() && !"_.".contains(it);
        let code = line.split('#').next().unwrap_or(line);
        let words: Vec<_> = code.split(is_separator).filter(|word| !word.is_empty()).collect();
        let (at, is_public) = (source.pos(start), words[0] == "public");
        let mut declare = |name, is_constant, body| {
            found.push(Declaration { name, at, is_public, is_constant, body });
        };
        match words[usize::from(is_public)..] {
            ["import", module, "as", name] | ["import", module @ name] => {
                declare(name, false, Body::Module(module));
            }
            ["from", module, "import", ref names @ ..] => {
                names.iter().rev().for_each(|name| declare(name, true, Body::Taken(module)));
            }
            ["async", keyword, name, ..]
            | [keyword @ ("fun" | "class" | "const" | "var"), name, ..] => {
                declare(name, keyword != "var", Body::Code(source.clone(), start..end));
            }
            _ => continue,
        }
        end = start;
    }
    found.reverse();
    Some(found)
}

/// The functions that every scope sees, the methods of the built-in kinds, and their helpers.
pub struct Prelude {
    pub functions: Vec<PreludeFunction>,
    /// The index of each function that is no method.
    by_name: FxHashMap<&'static str, usize>,
    by_method_name: FxHashMap<&'static str, Vec<usize>>,
}

pub struct PreludeFunction {
    pub declaration: Declaration,
    /// `list_tuple_count` is the method `count` of two kinds, and `zip_2` stands in for `zip`.
    pub title: &'static str,
    pub kinds: Vec<Kind>,
}

pub static PRELUDE: LazyLock<Prelude> = LazyLock::new(|| {
    let (functions, by_name, by_method_name) = Default::default();
    let mut prelude = Prelude { functions, by_name, by_method_name };
    for path in runtime::paths_in(&format!("{FOLDER}prelude")) {
        for declaration in declarations(&path[FOLDER.len()..]).unwrap_or_default() {
            prelude.add(declaration);
        }
    }
    prelude
});

fn kinds_named(prefix: &str) -> Option<Vec<Kind>> {
    match prefix {
        "data" => Some(vec![Kind::String, Kind::Bytes, Kind::ByteArray]),
        "binary" => Some(vec![Kind::Bytes, Kind::ByteArray]),
        _ => Some(vec![Kind::named(prefix.as_bytes())?]),
    }
}

impl Prelude {
    fn add(&mut self, declaration: Declaration) {
        let (index, mut title, mut kinds) = (self.functions.len(), declaration.name, Vec::new());
        while let Some((prefix, rest)) = title.split_once('_')
            && let Some(named) = kinds_named(prefix)
        {
            kinds.extend(named);
            title = rest;
        }
        if kinds.is_empty() {
            self.by_name.insert(title, index);
            title = title.split('_').next().unwrap_or(title);
        } else {
            self.by_method_name.entry(title).or_default().push(index);
        }
        self.functions.push(PreludeFunction { declaration, title, kinds });
    }

    /// The function of this name. Only the prelude itself `sees_helpers`.
    pub fn function(&self, name: &str, sees_helpers: bool) -> Option<usize> {
        let index = *self.by_name.get(name)?;
        (sees_helpers || self.functions[index].declaration.is_public).then_some(index)
    }

    pub fn methods_named(&self, name: &str) -> &[usize] {
        self.by_method_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The methods of a kind, or without one the functions that every scope sees.
    pub fn names(&self, kind: Option<Kind>) -> impl Iterator<Item = &'static str> {
        let is_listed = move |function: &&PreludeFunction| match kind {
            Some(kind) => function.kinds.contains(&kind),
            None => function.kinds.is_empty() && function.declaration.is_public,
        };
        self.functions.iter().filter(is_listed).map(|function| function.title)
    }
}
