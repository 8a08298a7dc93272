//! Decides which of the imported files form one program.
//!
//! Files that import the same file must, so that they share its types and globals. Files that only
//! share a part of the library do if their names allow it, so that a `String` from one fits the
//! other. All others stay apart, and may use the same names.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::nif::{Ident, Module, Name, Node, nif};
use crate::nurl::edition::Edition;
use crate::nurl::parsed::{Decl, name_of};

pub struct Program {
    /// In `nurl-parsed`.
    pub module: Module,
    pub roots: Vec<Root>,
}

/// A file that the host imports.
pub struct Root {
    /// Its index among those.
    pub import: usize,
    /// Its index among the files of its program.
    pub file: usize,
}

/// The path of a file, and its edition if it is of the library, which has one for each.
type Key<'t> = (&'t [u8], Option<&'t [u8]>);

#[derive(Default)]
struct Group<'t> {
    files: IndexMap<Key<'t>, &'t Node>,
    /// The index of each import, and its path.
    roots: Vec<(usize, &'t [u8])>,
}

/// The path and the edition of a file, and its declarations.
fn parts(file: &Node) -> (&[u8], &[u8], &[Node]) {
    match Decl::of(file) {
        Decl::File { path, edition, decls } | Decl::Library { path, edition, decls } => {
            (path, edition, decls)
        }
        _ => unreachable!("a program is a list of files"),
    }
}

fn key(file: &Node) -> Key<'_> {
    let (path, edition, _) = parts(file);
    (path, matches!(Decl::of(file), Decl::Library { .. }).then_some(edition))
}

fn declarations(file: &Node) -> impl Iterator<Item = &Node> {
    parts(file).2.iter().map(|decl| match Decl::of(decl) {
        Decl::Prefixed { decl, .. } => decl,
        _ => decl,
    })
}

pub fn gather(imports: &[Module]) -> Vec<Program> {
    let mut groups: Vec<Group<'_>> = Vec::new();
    for (import, module) in imports.iter().enumerate() {
        let files = module.root.children();
        let own = Group {
            files: files.iter().map(|file| (key(file), file)).collect(),
            roots: vec![(import, parts(&files[0]).0)],
        };
        let (mut joined, others): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| group.shares_own_file(&own));
        groups = others;
        if joined.is_empty()
            && let Some(index) = groups.iter().position(|group| group.may_share_library(&own))
        {
            joined.push(groups.remove(index));
        }
        let mut group = Group::default();
        for part in joined.into_iter().chain([own]) {
            for (key, file) in part.files {
                group.files.entry(key).or_insert(file);
            }
            group.roots.extend(part.roots);
        }
        groups.push(group);
    }
    groups.iter().map(|group| group.program(&imports[0])).collect()
}

impl<'t> Group<'t> {
    fn shares_own_file(&self, other: &Self) -> bool {
        other.files.keys().any(|key| key.1.is_none() && self.files.contains_key(key))
    }

    fn may_share_library(&self, other: &Self) -> bool {
        let edition = |group: &Self| parts(group.files[0]).1;
        let new = other.files.iter().filter(|(key, _)| !self.files.contains_key(*key));
        if new.clone().count() == other.files.len() || edition(self) != edition(other) {
            return false;
        }
        let mut declared = FxHashMap::<Name, Key<'_>>::default();
        self.files.iter().chain(new).all(|(&key, file)| {
            names(file).into_iter().all(|name| {
                let first = *declared.entry(name).or_insert(key);
                first == key || (first.1.is_some() && key.1.is_some())
            })
        })
    }

    /// A root whose functions would clash with those of another file, as two of `main` do, is
    /// imported with an alias. The first file cannot be, so that is an empty one.
    fn program(&self, options: &Module) -> Program {
        let at = self.files[0].pos();
        let mut imports = Vec::new();
        for &(import, path) in self.roots.iter().filter(|_| self.roots.len() > 1) {
            let others = self.files.iter().filter(|(other, _)| other.0 != path);
            let taken: FxHashSet<Name> = others.flat_map(|(_, file)| functions(file)).collect();
            if functions(self.files[&(path, None)]).any(|name| taken.contains(&name)) {
                let alias = Ident(Name::new(format!("imported{import}")));
                imports.push(nif!(at => (import {path} {alias} {path})));
            }
        }
        let first = (!imports.is_empty())
            .then(|| nif!(at => (file "" {Edition::default().name()} {..imports})));
        let root = |&(import, path)| {
            let index = self.files.get_index_of(&(path, None)).expect("a root is a file");
            Root { import, file: index + usize::from(first.is_some()) }
        };
        let roots = self.roots.iter().map(root).collect();
        let module =
            options.with_root(nif!(at => (stmts {..first} {..self.files.values().copied()})));
        Program { module, roots }
    }
}

fn functions(file: &Node) -> impl Iterator<Item = Name> {
    declarations(file).filter_map(|decl| match Decl::of(decl) {
        Decl::Function { name, .. } => Some(name_of(name)),
        _ => None,
    })
}

/// The names that a file declares, but for `main`.
fn names(file: &Node) -> Vec<Name> {
    let mut names = Vec::new();
    for decl in declarations(file) {
        match Decl::of(decl) {
            Decl::Function { name, .. } if name_of(name) == "main" => {}
            Decl::Impl { name, ty, .. } => names.push(Name::new(format!("{name} {ty}"))),
            Decl::Enum { name, variants, .. } => {
                names.push(name_of(name));
                names.extend(variants.iter().map(|variant| name_of(&variant.children()[0])));
            }
            Decl::Function { name, .. }
            | Decl::Foreign { name, .. }
            | Decl::Struct { name, .. }
            | Decl::Global { name, .. }
            | Decl::Trait { name, .. } => names.push(name_of(name)),
            _ => {}
        }
    }
    names
}
