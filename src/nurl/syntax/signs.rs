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

impl Program {
    fn unmarked(&self) -> impl Iterator<Item = &File> {
        self.files.iter().filter(|file| file.is_guessed)
    }

    /// The names of all functions and methods, and of the types that `@` builds.
    fn declared(&self) -> FxHashSet<&str> {
        let windows = self.files.iter().flat_map(File::windows);
        windows.filter_map(|[mark, name, _]| (mark == "@").then_some(name)).collect()
    }

    pub fn imports_later_module(&self) -> bool {
        self.unmarked().any(|file| file.imports_later_module)
    }

    /// Whether a program with the syntax of edition 1.1 has anything that could turn out to need
    /// edition 2. Most have nothing, and need not be checked twice.
    pub fn may_need_edition_2(&self) -> bool {
        let declared = self.declared();
        let has_vec = declared.contains("vec_len");
        let is_known = |name| declared.contains(name) || builtins::find(Name::new(name)).is_some();
        self.unmarked().flat_map(File::windows).any(|window| match window {
            ["(", name, _] => is_word(name) && !is_known(name),
            ["~", name, _] if has_vec && is_word(name) => true,
            [":", "~", ty] => !matches!(ty, "i" | "u" | "f" | "b" | "s"),
            [";", ..] | [".", _, "2"] | ["^", "^", _] | ["&", "&", _] | ["|", "|", _] => true,
            [word, ..] => Feature::of_word(word).is_some() || survey::is_later_base_type(word),
        })
    }

    /// Whether this reading, as edition 2, has a form, a function or a module that `earlier` lacks.
    pub fn shows_edition_2(&self, earlier: &Self) -> bool {
        let library = self.files.iter().filter(|file| file.home != Home::Program);
        let library = library.flat_map(File::windows);
        let library: FxHashSet<&str> =
            library.filter_map(|[mark, name, _]| (mark == "@").then_some(name)).collect();
        let declared = earlier.declared();
        let is_later_function = |name: &str| {
            let is_built_in = |edition| builtins::is_written(Name::new(name), edition);
            (library.contains(name) || is_built_in(Edition::V2))
                && !(declared.contains(name) || is_built_in(Edition::V1_1))
        };
        self.imports_later_module()
            || self.unmarked().any(|file| file.has_later_form)
            || self.unmarked().flat_map(File::windows).any(|window| match window {
                ["(", name, _] => is_word(name) && is_later_function(name),
                [word, ..] => survey::is_later_base_type(word),
            })
    }
}
