//! The error for a name that means nothing, and what it may have been meant for.

use super::names::Kind;
use super::{Checker, TypeError, Typed};
use crate::nif::{Name, Pos};
use crate::nurl::edition::{Edition, Feature};
use crate::nurl::{builtins, left_out};

impl Checker<'_> {
    pub(super) fn unknown_name(&mut self, kind: &'static str, name: Name, at: Pos) -> Typed {
        let text = name.as_str();
        if let Some(feature) = self.later_feature(name) {
            self.require(feature, at);
            return Typed::unknown(at);
        }
        if let Some(part) = left_out::function(text) {
            return self.error(at, TypeError::OutOfScope { name, part });
        }
        if self.find(Kind::Type, name).is_some() {
            let help = format!("a value is built as `@ {name} {{ … }}`");
            return self.error_with(at, TypeError::TypeAsValue(name), |error| error.help(help));
        }
        let kinds = [Kind::Function, Kind::Global, Kind::Variant];
        let help = kinds.into_iter().find_map(|kind| self.help_for_alias(kind, name));
        let help = help.or_else(|| help_for_habit(name));
        let known = self.known_names();
        let error = TypeError::Unknown { kind, name: spelled(name) };
        self.error_with(at, error, |error| error.suggest(text, known).maybe_help(help))
    }

    /// The feature that a word stands for in edition 2, if the current file lacks it.
    pub(super) fn later_feature(&self, word: Name) -> Option<Feature> {
        Feature::of_word(word.as_str()).filter(|&feature| !self.edition().has(feature))
    }

    pub(super) fn help_for_alias(&self, kind: Kind, name: Name) -> Option<String> {
        let alias = self.alias_for(kind, name)?;
        Some(format!("its file is imported with an alias: write `{alias}::{name}`"))
    }

    /// What a misspelled name may have meant, unless the error is too late to be printed.
    fn known_names(&self) -> Vec<&'static str> {
        if self.reports.len() > super::MOST_SUGGESTIONS {
            return Vec::new();
        }
        let kinds = [Kind::Global, Kind::Variant, Kind::Function, Kind::Foreign];
        let declared = kinds.into_iter().flat_map(|kind| self.names_of(kind));
        declared
            .chain(self.scopes.names())
            .chain(self.traits.method_names())
            .chain(builtins::names(self.edition()))
            .collect()
    }
}

/// A name with its alias as the source writes it.
pub fn spelled(name: Name) -> String {
    let rest = name.as_str().trim_start_matches('_');
    format!("{}{}", &name.as_str()[..name.as_str().len() - rest.len()], rest.replace("__", "::"))
}

/// What to write for a name that another language or edition has, or that needs an import.
fn help_for_habit(name: Name) -> Option<String> {
    const NO_KEYWORDS: &str =
        "NURL has no keywords: `^` returns, `?` chooses, `~` loops, `:` binds, `??` matches";
    Some(match name.as_str() {
        "true" | "false" => "the booleans are `T` and `F`".into(),
        "null" | "nil" | "NULL" => "the null pointer is `0`".into(),
        "return" | "if" | "while" | "for" | "let" | "match" => NO_KEYWORDS.into(),
        _ if builtins::is_written(name, Edition::V2) => "edition 2 has this function".into(),
        text => format!("the library has such names in $ `stdlib/{}`", library_module(text)?),
    })
}

/// The module of the library whose functions are named like this.
fn library_module(name: &str) -> Option<&'static str> {
    const MODULES: &[(&str, &str)] = &[
        ("string_", "core/string"),
        ("vec_", "core/vec"),
        ("opt_", "core/option"),
        ("res_", "core/result"),
        ("pair_", "core/pair"),
        ("map_", "std/hashmap"),
        ("cmp_", "std/cmp"),
        ("sort_", "std/sort"),
        ("fmt", "std/fmt"),
        ("slice_", "core/slice"),
        ("box_", "core/box"),
        ("set_", "std/set"),
        ("deque_", "std/deque"),
        ("rc_", "std/rc"),
        ("iter_", "std/iter"),
        ("int_", "std/int"),
        ("float_", "std/float"),
        ("path_", "std/path"),
        ("args_", "std/args"),
        ("bytes_", "std/bytes"),
        ("time_", "std/time"),
        ("rng_", "std/rng"),
        ("rand_", "std/random"),
        ("file_", "std/fs"),
        ("dir_", "std/fs"),
        ("bufreader_", "std/bufio"),
        ("env_", "ext/env"),
        ("json_", "ext/json"),
    ];
    MODULES.iter().find(|(prefix, _)| name.starts_with(prefix)).map(|(_, module)| *module)
}
