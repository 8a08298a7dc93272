//! What the tokens of a program that names no edition say about edition 2.

use rustc_hash::FxHashSet;

use super::imports::Home;
use super::scan::is_word;
use super::survey::{self, window};
use super::{File, Program};
use crate::nif::Name;
use crate::nurl::builtins;
use crate::nurl::edition::{Edition, Feature};

impl File {
    /// Each token with the two after it.
    fn windows(&self) -> impl Iterator<Item = [&str; 3]> {
        (0..self.tokens.len()).map(|index| window(&self.source.text, &self.tokens, index))
    }
}

/// The names of the functions and methods of some files, and of the types that `@` builds there.
fn declared<'f>(files: impl Iterator<Item = &'f File>) -> FxHashSet<&'f str> {
    let windows = files.flat_map(File::windows);
    windows.filter_map(|[mark, name, _]| (mark == "@").then_some(name)).collect()
}

impl Program {
    fn unmarked(&self) -> impl Iterator<Item = &File> {
        self.files.iter().filter(|file| file.is_guessed)
    }

    pub fn imports_later_module(&self) -> bool {
        self.unmarked().any(|file| file.imports_later_module)
    }

    /// Whether a program with the syntax of edition 1.1 has anything that could turn out to need
    /// edition 2. Most have nothing, and need not be checked twice.
    pub fn may_need_edition_2(&self) -> bool {
        let declared = declared(self.files.iter());
        let has_vec = declared.contains("vec_len");
        let is_known =
            |name: &str| declared.contains(name) || builtins::find(Name::new(name)).is_some();
        let is_hint = |window: [&str; 3], depth| match window {
            ["(", name, _] => is_word(name) && !is_known(name),
            ["~", name, _] => has_vec && is_word(name),
            [ty, _, "0"] if depth == 0 && !matches!(ty, "i" | "u" | "f" | "b" | "s") => true,
            [";", ..] => depth > 1,
            [".", _, "2"] | ["^", "^", _] | ["&", "&", _] | ["|", "|", _] => true,
            [word, ..] if word.starts_with("__") || word.contains("::") => true,
            [word, ..] => Feature::of_word(word).is_some() || survey::is_later_base_type(word),
        };
        self.unmarked().any(|file| {
            file.windows().zip(&file.tokens).any(|(window, token)| is_hint(window, token.depth))
        })
    }

    /// The names that only an alias of edition 2 renames: those of types, variants and globals.
    fn renamed_by_aliases(&self) -> FxHashSet<&str> {
        let mut names = FxHashSet::default();
        for file in &self.files {
            let mut in_data = false;
            for ([word, ..], token) in file.windows().zip(&file.tokens) {
                if token.depth == 0 && matches!(word, ":" | "@" | "%" | "$") {
                    in_data = word == ":";
                }
                names.extend(in_data.then_some(word));
            }
        }
        names
    }

    /// Whether this reading, as edition 2, has a form, a function or a module that `earlier` lacks.
    pub fn shows_edition_2(&self, earlier: &Self) -> bool {
        let library = declared(self.files.iter().filter(|file| file.home != Home::Program));
        let declared = declared(earlier.files.iter());
        let is_later_function = |name: &str| {
            let is_built_in = |edition| builtins::is_written(Name::new(name), edition);
            (library.contains(name) || is_built_in(Edition::V2))
                && !(declared.contains(name) || is_built_in(Edition::V1_1))
        };
        let aliased = self.renamed_by_aliases();
        let is_aliased =
            |word: &str| word.rsplit_once("::").is_some_and(|it| aliased.contains(it.1));
        self.imports_later_module()
            || self.unmarked().any(|file| file.has_later_form)
            || self.unmarked().flat_map(File::windows).any(|window| match window {
                ["(", name, _] => is_word(name) && is_later_function(name),
                [word, ..] => survey::is_later_base_type(word) || is_aliased(word),
            })
    }
}
