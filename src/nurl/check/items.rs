//! Collects the declarations of all files, which may come in any order.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::foreign::Foreign;
use super::{Checker, Context, Expected, TypeError};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::edition::Edition;
use crate::nurl::parsed::{Decl, name_of};

pub type Table<T> = IndexMap<Name, T, FxBuildHasher>;

#[derive(Default)]
pub struct Items<'t> {
    pub files: Vec<File<'t>>,
    /// Every function and method. The other tables hold indexes into this one.
    pub functions: Vec<Function<'t>>,
    /// The functions that every file can name.
    pub visible: Table<usize>,
    pub foreign: Table<Foreign<'t>>,
    pub types: Table<TypeDecl<'t>>,
    /// The enums that have a variant of each name, and its tag there.
    pub variants: Table<Vec<(Name, usize)>>,
    pub globals: Table<Global>,
    pub libraries: IndexSet<String>,
}

pub struct File<'t> {
    pub edition: Edition,
    pub is_library: bool,
    pub decls: &'t [Node],
    /// The file's functions by the names that it gave them, whatever alias others use.
    pub functions: Table<usize>,
}

#[derive(Clone, Copy)]
pub struct Function<'t> {
    pub name: &'t Node,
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
    pub typevars: &'t [Node],
    pub decl: &'t Node,
    pub file: usize,
}

#[derive(Clone, Copy)]
pub struct Global {
    pub symbol: Name,
    pub ty: Name,
    pub mutable: bool,
    pub at: Pos,
}

impl<'t> Items<'t> {
    pub fn add_function(&mut self, decl: &'t Node, file: usize) -> Option<usize> {
        let (name, typevars, params, result, body) = match Decl::of(decl) {
            Decl::Function { name, typevars, params, result, body } => {
                (name, typevars, params, result, Some(body))
            }
            Decl::Header { name, typevars, params, result } => {
                (name, typevars, params, result, None)
            }
            _ => return None,
        };
        let (typevars, params) = (typevars.children(), params.children());
        self.functions.push(Function { name, typevars, params, result, body, file });
        Some(self.functions.len() - 1)
    }
}

impl<'t> Checker<'t> {
    pub(super) fn collect(&mut self, files: &'t [Node]) {
        let mut aliases = FxHashMap::<&[u8], IndexSet<Option<Name>>>::default();
        for decl in files.iter().flat_map(Node::children) {
            if let Decl::Import { alias, path, .. } = Decl::of(decl) {
                aliases.entry(path).or_default().insert(alias.map(name_of));
            }
        }
        for (index, file) in files.iter().enumerate() {
            let (Decl::File { path, edition, decls } | Decl::Library { path, edition, decls }) =
                Decl::of(file)
            else {
                continue;
            };
            let edition = Edition::named(edition).unwrap_or_default();
            let is_library = matches!(Decl::of(file), Decl::Library { .. });
            self.items.files.push(File { edition, is_library, decls, functions: Table::default() });
            self.context.file = index;
            let mut aliases = aliases.remove(path).unwrap_or_default();
            if index == 0 || aliases.is_empty() {
                aliases.insert(None);
            }
            for decl in decls {
                self.collect_one(decl, &aliases);
            }
        }
    }

    fn collect_one(&mut self, decl: &'t Node, aliases: &IndexSet<Option<Name>>) {
        let file = self.context.file;
        match Decl::of(decl) {
            Decl::Function { name, .. } => {
                let Some(id) = self.items.add_function(decl, file) else { return };
                let own = name_of(name);
                self.items.files[file].functions.entry(own).or_insert(id);
                for alias in aliases {
                    let spelled = alias.map_or(own, |alias| Name::new(format!("{alias}__{own}")));
                    let first = *self.items.visible.entry(spelled).or_insert(id);
                    self.unique("function", name, self.items.functions[first].name);
                }
            }
            Decl::Struct { name, typevars, .. } => {
                self.collect_type(TypeDecl { name, typevars: typevars.children(), decl, file });
            }
            Decl::Enum { name, variants } => {
                self.collect_type(TypeDecl { name, typevars: &[], decl, file });
                for (tag, variant) in variants.iter().enumerate() {
                    if let Decl::Variant { name: variant, .. } = Decl::of(variant) {
                        self.items
                            .variants
                            .entry(name_of(variant))
                            .or_default()
                            .push((name_of(name), tag));
                    }
                }
            }
            Decl::Trait { .. } | Decl::Impl { .. } => self.collect_trait_or_impl(decl),
            _ => {}
        }
    }

    fn collect_type(&mut self, decl: TypeDecl<'t>) {
        if self.base_type(name_of(decl.name)).is_some() {
            self.error(decl.name.pos(), TypeError::BaseTypeName(name_of(decl.name)));
        }
        let first = self.items.types.entry(name_of(decl.name)).or_insert(decl).name;
        self.unique("type", decl.name, first);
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
                match Decl::of(decl) {
                    Decl::Global { mutable, ty, name, value } => {
                        self.global(mutable.is_some(), ty, name, value)
                    }
                    Decl::Foreign { library, name, params, result } => {
                        self.declare_foreign(library, name, params.children(), result);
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

    fn global(&mut self, mutable: bool, written: &'t Node, name: &Node, value: &'t Node) {
        let ty = self.resolve_storage(written, "global");
        let value = self.expect(value, Expected::by(ty, written.pos(), "the global's type"));
        let global =
            Global { symbol: self.symbols.fresh(name_of(name)), ty, mutable, at: name.pos() };
        if let Some(first) = self.items.globals.insert(name_of(name), global) {
            self.duplicate("global", name_of(name), name.pos(), first.at);
        }
        self.output.push(nif!(name.pos() => (gvar {Def(global.symbol)} {ty} {value})));
    }
}
