//! What a name means in a file: aliases, `pub`, and functions whose names start with `__`.

use super::items::Table;
use super::unknown::spelled;
use super::{Checker, TypeError};
use crate::diagnostic::Diagnostic;
use crate::nif::{Name, Node, Pos};
use crate::nurl::edition::Feature;
use crate::nurl::parsed::name_of;

/// Each kind has its own names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    Type,
    Variant,
    Global,
    Foreign,
}

/// Who may use a name besides the file that declares it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Everyone,
    /// It starts with `__`. Others get a warning, or an error if several files have one.
    File,
    /// It lacks `pub` in a file that uses the word. Others get an error.
    Private,
    /// Others know it only under an alias.
    Aliased,
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// An index into the table of its kind.
    pub id: usize,
    pub file: usize,
    pub reach: Reach,
    pub at: Pos,
}

/// How some file imports another.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Import {
    pub alias: Option<Name>,
    /// The alias is not for functions alone.
    pub renames_all: bool,
}

#[derive(Default)]
pub struct Names([Table<Vec<Entry>>; 5]);

impl Kind {
    fn noun(self) -> &'static str {
        ["function", "type", "variant", "global", "foreign function"][self as usize]
    }
}

impl Names {
    pub fn of(&self, kind: Kind) -> impl Iterator<Item = (Name, &[Entry])> {
        self.0[kind as usize].iter().map(|(name, entries)| (*name, &entries[..]))
    }

    pub fn entries(&self, kind: Kind, name: Name) -> &[Entry] {
        self.0[kind as usize].get(&name).map_or(&[], Vec::as_slice)
    }

    pub fn add(&mut self, kind: Kind, name: Name, entry: Entry) {
        self.0[kind as usize].entry(name).or_default().push(entry);
    }
}

impl Checker<'_> {
    /// Makes a declaration of the current file known, under each name that its importers give it.
    pub(super) fn publish(&mut self, kind: Kind, written: &Node, id: usize, is_pub: bool) {
        let (file, own) = (&self.items.files[self.context.file], name_of(written));
        let is_local = kind == Kind::Function && own.as_str().starts_with("__");
        let reach = if is_local && file.edition.has(Feature::Modules) {
            Reach::File
        } else if file.uses_pub && !is_pub {
            Reach::Private
        } else {
            Reach::Everyone
        };
        let mut spellings = vec![(own, Reach::Aliased)];
        for import in &file.imports {
            match import.alias.filter(|_| kind == Kind::Function || import.renames_all) {
                Some(alias) => spellings.push((Name::new(format!("{alias}__{own}")), reach)),
                None => spellings[0].1 = reach,
            }
        }
        spellings.dedup();
        for (name, reach) in spellings {
            let entry = Entry { id, file: self.context.file, reach, at: written.pos() };
            let mut others = self.items.names.entries(kind, name).iter();
            match others.find(|other| kind != Kind::Variant && self.clash(other, &entry)).copied() {
                Some(first) if first.id == id => {}
                Some(first) => {
                    self.needs_edition_2 |= is_local && first.file != entry.file;
                    self.duplicate(kind.noun(), own, entry.at, first.at);
                }
                None => self.items.names.add(kind, name, entry),
            }
        }
    }

    /// The library of edition 2 gives way to the program's names, and to the earlier library's.
    fn clash(&self, one: &Entry, other: &Entry) -> bool {
        let gives_way = |entry: &Entry| self.items.files[entry.file].is_later_library();
        let are_public = one.reach == Reach::Everyone && other.reach == Reach::Everyone;
        one.file == other.file || (are_public && gives_way(one) == gives_way(other))
    }

    /// All that the current file could mean by a name.
    pub(super) fn candidates(&self, kind: Kind, name: Name) -> impl Iterator<Item = Entry> {
        let entries = self.items.names.entries(kind, name).iter().copied();
        entries.filter(|entry| entry.reach != Reach::Aliased || entry.file == self.context.file)
    }

    /// The file's own declaration, or else the one from the files that are most like it.
    pub(super) fn find(&self, kind: Kind, name: Name) -> Option<Entry> {
        let here = &self.items.files[self.context.file];
        self.candidates(kind, name).min_by_key(|entry| {
            let there = &self.items.files[entry.file];
            let is_other_model =
                there.edition.has(Feature::Moves) != here.edition.has(Feature::Moves);
            let is_other_side = there.is_library != here.is_library;
            (entry.file != self.context.file, entry.reach, is_other_side, is_other_model)
        })
    }

    /// Like [`Self::find`], for a use at `at`, which must be allowed.
    pub(super) fn look_up(&mut self, kind: Kind, name: Name, at: Pos) -> Option<usize> {
        let entry = self.find(kind, name)?;
        self.admit(kind, name, entry, at);
        Some(entry.id)
    }

    pub(super) fn admit(&mut self, kind: Kind, name: Name, entry: Entry, at: Pos) {
        if entry.file == self.context.file || entry.reach == Reach::Everyone || self.in_library() {
            return;
        }
        let owners: Vec<Pos> = self.candidates(kind, name).map(|entry| entry.at).collect();
        let diagnostic = match entry.reach {
            Reach::File if owners.len() == 1 => Diagnostic::warning(at, TypeError::FileLocal(name))
                .also(entry.at, "declared here")
                .help("a name with one `_` is shared between files"),
            Reach::File => {
                let error = Diagnostic::error(at, TypeError::AmbiguousLocal(name));
                owners.into_iter().fold(error, |error, owner| error.also(owner, "one is here"))
            }
            _ => {
                let (kind, name) = (kind.noun(), spelled(name));
                Diagnostic::error(at, TypeError::Private { kind, name })
                    .also(entry.at, "declared here without `pub`, in a file that uses the word")
            }
        };
        self.report(diagnostic, false);
    }

    /// The names of a kind, for a suggestion.
    pub(super) fn names_of(&self, kind: Kind) -> impl Iterator<Item = &'static str> {
        let names = self.items.names.of(kind).map(|(name, _)| name);
        names.filter(move |&name| self.find(kind, name).is_some()).map(|name| name.as_str())
    }

    /// The alias under which a declaration of this name can be reached.
    pub(super) fn alias_for(&self, kind: Kind, name: Name) -> Option<Name> {
        let file = &self.items.files[self.items.names.entries(kind, name).first()?.file];
        file.imports.iter().find_map(|import| import.alias)
    }
}
