//! The C names of symbols.
//!
//! A `.c` symbol is its own C name. Every other gets a prefix for its kind, which keeps it apart
//! from keywords, the C library and the runtime. So does a `.c` symbol that a newer C has taken for
//! itself, unless a header or the linker knows it.
//!
//! A private symbol shows the name that it had in the source, and a [`Namespace`] numbers those
//! that would be the same, so no two are. A symbol that other modules can name must be spelled
//! without knowing its neighbours: after `nif_`, a dot is `__`, an underscore between letters or
//! digits stays, and any other byte but a letter or digit, and `Q` too, is `Q` and two hexadecimal
//! digits. That can be read back, so it is one-to-one as well.

use std::collections::hash_map::Entry;
use std::fmt::Write;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ir::forms::Pragma;
use crate::ir::keywords::{is_newer_keyword, is_predefined};
use crate::ir::program::{Entity, Global, Origin, Program};
use crate::ir::views::{Binding, Pragmas, Storage, c_name, reference};
use crate::nif::{Name, Node};

/// The C names that have been given out in one scope.
#[derive(Default)]
pub struct Namespace {
    /// Each name, with the last number that has been put after it.
    taken: FxHashMap<Name, u32>,
}

impl Namespace {
    pub fn with_capacity(names: usize) -> Self {
        Self { taken: FxHashMap::with_capacity_and_hasher(names, FxBuildHasher) }
    }

    /// Keeps the name of a `.c` symbol from being given to another.
    pub fn reserve(&mut self, symbol: Name) {
        self.taken.extend(c_name(symbol).map(|name| (Name::new(name), 1)));
    }

    pub fn name(&mut self, prefix: &str, symbol: Name, pragmas: Pragmas<'_>) -> &'static str {
        c_name(symbol)
            .filter(|name| !is_newer_keyword(name) && !is_predefined(name))
            .unwrap_or_else(|| self.unique(readable(prefix, source_name(symbol, pragmas))))
    }

    fn unique(&mut self, wanted: String) -> &'static str {
        let base = Name::new(&wanted);
        let Some(mut number) = self.taken.insert(base, 1) else { return base.as_str() };
        loop {
            number += 1;
            let name = Name::joined(&[&wanted, "_", itoa::Buffer::new().format(number)]);
            if let Entry::Vacant(free) = self.taken.entry(name) {
                free.insert(1);
                self.taken.insert(base, number);
                return name.as_str();
            }
        }
    }
}

/// What a `was` pragma says, or else the symbol up to its number.
fn source_name(symbol: Name, pragmas: Pragmas<'_>) -> &[u8] {
    let was = pragmas.iter().find_map(|pragma| match pragma {
        Pragma::Was { name } => name.as_str().or(reference(name).map(Name::as_bytes)),
        _ => None,
    });
    let bytes = symbol.as_bytes();
    let number = bytes.windows(2).position(|pair| pair[0] == b'.' && pair[1].is_ascii_digit());
    was.unwrap_or(&bytes[..number.unwrap_or(bytes.len())])
}

fn readable(prefix: &str, name: &[u8]) -> String {
    let mut text = String::with_capacity(prefix.len() + name.len());
    text.push_str(prefix);
    for character in String::from_utf8_lossy(name).chars() {
        match character {
            _ if character.is_ascii_alphanumeric() => text.push(character),
            _ if character.is_ascii() => text.push('_'),
            _ => _ = write!(text, "u{:04X}", u32::from(character)),
        }
    }
    text
}

/// Whether C calls a proc by another name than the linker does.
pub fn is_foreign(global: &Global<'_>) -> bool {
    global.origin == Origin::Imported && global.entity.pragmas().has("foreign")
}

/// The name by which the linker knows a symbol.
pub fn linked(symbol: Name) -> &'static str {
    c_name(symbol).unwrap_or_else(|| linkable(symbol))
}

fn linkable(symbol: Name) -> &'static str {
    let mut text = String::from("nif_");
    let bytes = symbol.as_bytes();
    let is_word = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_alphanumeric);
    for (index, &byte) in bytes.iter().enumerate() {
        match byte {
            b'.' => text.push_str("__"),
            b'_' if is_word(index.wrapping_sub(1)) && is_word(index + 1) => text.push('_'),
            _ if byte.is_ascii_alphanumeric() && byte != b'Q' => text.push(byte.into()),
            _ => _ = write!(text, "Q{byte:02X}"),
        }
    }
    Name::new(text).as_str()
}

/// The C names of a module's globals and fields.
pub struct Names {
    /// In the order of [`Program::globals`].
    globals: Vec<&'static str>,
    fields: FxHashMap<(Name, Name), &'static str>,
    /// For a field of a value whose type only C knows: the name that it has in its first object.
    loose_fields: FxHashMap<Name, &'static str>,
}

impl Names {
    pub fn new(program: &Program<'_>) -> Self {
        let (fields, loose_fields) = Default::default();
        let mut names = Self { globals: Vec::new(), fields, loose_fields };
        let mut file = Namespace::with_capacity(program.globals().len());
        program.globals().iter().for_each(|global| file.reserve(global.name));
        for global in program.globals() {
            let (name, pragmas) = (global.name, global.entity.pragmas());
            names.globals.push(match global.entity {
                _ if global.origin == Origin::Header && c_name(name).is_some() => {
                    c_name(name).unwrap_or_default()
                }
                Entity::Type { .. } => file.name("ty_", name, pragmas),
                Entity::Enumerator { .. } => file.name("k_", name, pragmas),
                Entity::Proc(_) if program.is_entry(name) => "nifc_main",
                Entity::Proc(_) if is_foreign(global) => {
                    Name::joined(&["NIFC_FOREIGN(", linked(name), ")"]).as_str()
                }
                _ if global.origin != Origin::Defined || program.exports(name) => linked(name),
                Entity::Proc(_) => file.name("fn_", name, pragmas),
                Entity::Variable(it) if it.storage == Storage::Const => {
                    file.name("k_", name, pragmas)
                }
                Entity::Variable(_) => file.name("gv_", name, pragmas),
            });
            names.name_fields(name, program.fields(name), global.origin == Origin::Header);
        }
        names
    }

    fn name_fields(&mut self, owner: Name, fields: &[Node], in_header: bool) {
        let mut object = Namespace::default();
        let fields = fields.iter().filter_map(Binding::of);
        fields.clone().for_each(|field| object.reserve(field.name));
        for Binding { name, pragmas, .. } in fields {
            let text = if in_header { name.stem() } else { object.name("m_", name, pragmas) };
            self.fields.insert((owner, name), text);
            self.loose_fields.entry(name).or_insert(text);
        }
    }

    pub fn global(&self, index: usize) -> &'static str {
        self.globals[index]
    }

    /// The name of a field that `owner` declares.
    pub fn field(&self, owner: Name, field: Name) -> &'static str {
        self.fields.get(&(owner, field)).copied().unwrap_or_else(|| self.loose_field(field))
    }

    pub fn loose_field(&self, field: Name) -> &'static str {
        let declared = self.loose_fields.get(&field).filter(|_| field.as_bytes().contains(&b'.'));
        c_name(field).or(declared.copied()).unwrap_or(field.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn private_names_show_the_source_and_never_meet() {
        let mut namespace = Namespace::default();
        namespace.reserve(Name::new("v_taken.c"));
        let symbols = ["x.7", "x_2.0", "x.1.m", "x.9", "int", "taken.0", "a+b.0", "é.0", "errno.c"];
        let names = symbols.map(|it| namespace.name("v_", Name::new(it), Pragmas::default()));
        let expected =
            ["v_x", "v_x_2", "v_x_3", "v_x_4", "v_int", "v_taken_2", "v_a_b", "v_u00E9", "errno"];
        assert_eq!(names, expected);
    }

    #[test]
    fn linkable_names_are_one_to_one() {
        let symbols = [
            "get_0.m",
            "get.0.m",
            "get__0.m",
            "get_.0.m",
            "get._0.m",
            "[].0.m",
            "getQ5F0.m",
            "Q.0.m",
            "Q51.0.m",
        ];
        let names: rustc_hash::FxHashSet<_> =
            symbols.iter().map(|it| linkable(Name::new(it))).collect();
        assert_eq!(names.len(), symbols.len());
        assert_eq!(linkable(Name::new("add_all.0.maths")), "nif_add_all__0__maths");
    }
}
