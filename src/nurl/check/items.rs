//! Collects the declarations of all files, which may come in any order.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::foreign::Foreign;
use super::globals::Global;
use super::names::{Import, Kind, Names};
use super::prefixes::Prefixes;
use super::{Checker, Context, TypeError};
use crate::nif::{Name, Node, Pos};
use crate::nurl::edition::{Edition, Feature};
use crate::nurl::parsed::{Decl, name_of};

pub type Table<T> = IndexMap<Name, T, FxBuildHasher>;

#[derive(Default)]
pub struct Items<'t> {
    pub files: Vec<File<'t>>,
    /// The ways into the tables below.
    pub names: Names,
    /// Every function and method.
    pub functions: Vec<Function<'t>>,
    pub foreign: Vec<Foreign<'t>>,
    /// By their keys.
    pub types: Table<TypeDecl<'t>>,
    /// The key of each variant's enum, and its tag there.
    pub variants: Vec<(Name, usize)>,
    pub globals: Vec<Global>,
    pub libraries: IndexSet<String>,
}

pub struct File<'t> {
    pub edition: Edition,
    pub is_library: bool,
    pub uses_pub: bool,
    pub imports: IndexSet<Import>,
    pub decls: &'t [Node],
    /// The file's functions by the names that it gave them.
    pub functions: Table<usize>,
}

#[derive(Clone, Copy)]
pub struct Function<'t> {
    pub name: &'t Node,
    pub prefixes: Prefixes<'t>,
    pub typevars: &'t [Node],
    pub params: &'t [Node],
    pub result: &'t Node,
    /// A method that a trait requires has none.
    pub body: Option<&'t Node>,
    pub file: usize,
}

#[derive(Clone, Copy)]
pub struct TypeDecl<'t> {
    pub name: &'t Node,
    /// Its name, made unique if another file has a type of that name.
    pub key: Name,
    pub is_raw: bool,
    pub typevars: &'t [Node],
    pub decl: &'t Node,
    pub file: usize,
}

impl File<'_> {
    pub fn is_later_library(&self) -> bool {
        self.is_library && self.edition.has(Feature::Moves)
    }
}

impl TypeDecl<'_> {
    pub fn own_name(&self) -> Name {
        name_of(self.name)
    }
}

impl<'t> Checker<'t> {
    pub(super) fn collect(&mut self, files: &'t [Node]) {
        let parts = |file| match Decl::of(file) {
            Decl::File { path, edition, decls } | Decl::Library { path, edition, decls } => {
                Some((file, path, Edition::named(edition).unwrap_or_default(), decls))
            }
            _ => None,
        };
        let mut imports = FxHashMap::<&[u8], IndexSet<Import>>::default();
        for (_, _, edition, decls) in files.iter().filter_map(parts) {
            for decl in decls {
                if let Decl::Import { alias, path, .. } = Decl::of(decl) {
                    let (alias, renames_all) = (alias.map(name_of), edition.has(Feature::Modules));
                    imports.entry(path).or_default().insert(Import { alias, renames_all });
                }
            }
        }
        for (index, (file, path, edition, decls)) in files.iter().filter_map(parts).enumerate() {
            let mut imports = imports.get(path).cloned().unwrap_or_default();
            if index == 0 || imports.is_empty() {
                imports.insert(Import::default());
            }
            let is_library = matches!(Decl::of(file), Decl::Library { .. });
            let uses_pub = decls.iter().any(|decl| Prefixes::split(decl).1.has("pub"));
            let functions = Table::default();
            self.items.files.push(File {
                edition,
                is_library,
                uses_pub,
                imports,
                decls,
                functions,
            });
            self.context.file = index;
            for decl in decls {
                self.collect_one(decl);
            }
        }
    }

    fn collect_one(&mut self, written: &'t Node) {
        let (decl, prefixes) = Prefixes::split(written);
        self.check_prefixes(decl, prefixes, false);
        match Decl::of(decl) {
            Decl::Function { name, .. } => {
                let Some(id) = self.add_function(written) else { return };
                self.items.files[self.context.file].functions.entry(name_of(name)).or_insert(id);
                self.publish(Kind::Function, name, id, prefixes.has("pub"));
            }
            Decl::Struct { name, typevars, .. } => {
                self.collect_type(decl, name, typevars.children(), prefixes);
            }
            Decl::Enum { name, variants } => {
                let key = self.collect_type(decl, name, &[], prefixes);
                for (tag, variant) in variants.iter().enumerate() {
                    if let Decl::Variant { name, .. } = Decl::of(variant) {
                        self.items.variants.push((key, tag));
                        let id = self.items.variants.len() - 1;
                        self.publish(Kind::Variant, name, id, prefixes.has("pub"));
                    }
                }
            }
            Decl::Trait { .. } | Decl::Impl { .. } => self.collect_trait_or_impl(decl),
            _ => {}
        }
    }

    /// Adds a function or a method of the current file.
    pub(super) fn add_function(&mut self, written: &'t Node) -> Option<usize> {
        let (decl, prefixes) = Prefixes::split(written);
        let (name, typevars, params, result, body) = match Decl::of(decl) {
            Decl::Function { name, typevars, params, result, body } => {
                (name, typevars, params, result, Some(body))
            }
            Decl::Header { name, typevars, params, result } => {
                (name, typevars, params, result, None)
            }
            _ => return None,
        };
        let (typevars, params, file) = (typevars.children(), params.children(), self.context.file);
        self.check_defaults(params, (!typevars.is_empty()).then_some("a generic function"));
        self.items.functions.push(Function {
            name,
            prefixes,
            typevars,
            params,
            result,
            body,
            file,
        });
        Some(self.items.functions.len() - 1)
    }

    fn collect_type(
        &mut self,
        decl: &'t Node,
        name: &'t Node,
        typevars: &'t [Node],
        prefixes: Prefixes<'t>,
    ) -> Name {
        let (own, id) = (name_of(name), self.items.types.len());
        if self.base_type(own).is_some() {
            self.error(name.pos(), TypeError::BaseTypeName(own));
        }
        let is_taken = self.items.types.contains_key(&own);
        let key = if is_taken { Name::new(format!("{own} {id}")) } else { own };
        let (is_raw, file) = (prefixes.has("raw"), self.context.file);
        self.items.types.insert(key, TypeDecl { name, key, is_raw, typevars, decl, file });
        self.publish(Kind::Type, name, id, prefixes.has("pub"));
        key
    }

    /// Reports `name` unless it is the `first` of its kind.
    pub(super) fn unique(&mut self, kind: &'static str, name: &Node, first: &Node) {
        if !std::ptr::eq(name, first) {
            self.duplicate(kind, name_of(name), name.pos(), first.pos());
        }
    }

    pub(super) fn duplicate(&mut self, kind: &'static str, name: Name, second: Pos, first: Pos) {
        // The program's author cannot change the library, so the error goes to the other place.
        let (at, other) = if self.in_library() { (first, second) } else { (second, first) };
        self.error_with(at, TypeError::Duplicate { kind, name }, |error| {
            error.also(other, "it is also defined here")
        });
    }

    /// Reports each name that repeats an earlier one.
    pub(super) fn all_different<'n>(
        &mut self,
        kind: &'static str,
        names: impl IntoIterator<Item = &'n Node>,
    ) {
        let mut seen = FxHashMap::default();
        for name in names.into_iter().filter(|name| name_of(name) != "_") {
            let first = *seen.entry(name_of(name)).or_insert(name);
            self.unique(kind, name, first);
        }
    }

    /// Checks the declarations that mention types, now that all types are known.
    pub(super) fn check_declarations(&mut self) {
        for file in 0..self.items.files.len() {
            self.context = Context { file, ..Context::default() };
            for decl in self.items.files[file].decls {
                let (decl, prefixes) = Prefixes::split(decl);
                match Decl::of(decl) {
                    Decl::Global { mutable, ty, name, value } => {
                        let marks = (mutable.is_some(), prefixes.has("pub"));
                        self.declare_global(decl, marks, ty, name, value);
                    }
                    Decl::Foreign { library, name, params, result } => {
                        self.link(library, name.pos());
                        let is_unsafe = prefixes.has("unsafe") || !self.in_library();
                        self.declare_foreign(name, params.children(), result, is_unsafe);
                    }
                    Decl::Struct { name, typevars, .. } if typevars.children().is_empty() => {
                        _ = self.resolve(name)
                    }
                    Decl::Enum { name, .. } => _ = self.resolve(name),
                    _ => {}
                }
            }
        }
    }
}
