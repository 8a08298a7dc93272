//! Static data: strings, objects that exist once, and globals.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::operand::{Rep, is_traced};
use super::{Unit, stem_of};
use crate::ir::imports::construct;
use crate::japl::infer::{Object, Place, Type};
use crate::japl::library::{Datum, Home};
use crate::japl::program::{ClassId, ModuleId};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::{self, Constant, TypeName, jp_object, jp_string};

/// The strings that the runtime compares by address, and so has the only copy of.
const RUNTIME_NAMES: [(&str, api::Global); 4] = [
    ("init", api::Global::jp_name_init),
    ("toString", api::Global::jp_name_toString),
    ("iter", api::Global::jp_name_iter),
    ("message", api::Global::jp_name_message),
];

/// How much of a string shows in the name of its constant.
const LETTERS_SHOWN: usize = 16;

/// What a global of the C program is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Variable(Name),
    Member(ClassId, Name),
    /// Whether a module's body has been started.
    Started(ModuleId),
    Arguments,
    Environment,
}

#[derive(Clone, Copy)]
pub struct Global {
    pub name: Name,
    pub ty: Type,
    pub flag: Option<Name>,
}

#[derive(Default)]
pub struct Statics {
    /// Strings, and bytes.
    texts: [FxHashMap<Box<[u8]>, Name>; 2],
    /// Whether one of the strings holds half a surrogate pair.
    pub has_surrogate: bool,
    objects: FxHashMap<Object, Name>,
    pub globals: IndexMap<Purpose, Global, FxBuildHasher>,
}

impl Purpose {
    pub fn of_datum(datum: Datum) -> Self {
        if datum == Datum::Arguments { Self::Arguments } else { Self::Environment }
    }
}

impl Unit<'_, '_> {
    /// A `jp_string`.
    pub fn string(&mut self, text: &[u8]) -> Name {
        match RUNTIME_NAMES.iter().find(|(name, _)| name.as_bytes() == text) {
            Some(&(_, global)) => self.imports.global(global),
            None => self.text(text, false),
        }
    }

    pub fn text(&mut self, text: &[u8], is_bytes: bool) -> Name {
        if let Some(&name) = self.statics.texts[usize::from(is_bytes)].get(text) {
            return name;
        }
        self.statics.has_surrogate |= !is_bytes && str::from_utf8(text).is_err();
        let stem = stem_of(&text[..text.len().min(LETTERS_SHOWN)]);
        let (at, name) = (self.at, self.symbol(format_args!("text_{}", stem.trim_matches('_'))));
        let kind = if is_bytes { Constant::JP_BYTES } else { Constant::JP_STRING };
        let length = text.iter().filter(|&byte| is_bytes || byte & 0xC0 != 0x80).count();
        let fields = [
            (jp_string::header, self.header(kind, nif!(at => {kind}))),
            (jp_string::bytes, nif!(at => {text})),
            (jp_string::size, nif!(at => {text.len()})),
            (jp_string::length, nif!(at => {length})),
        ];
        self.data.push(nif!(at => (gvar {Def(name)} . {TypeName::jp_string} {construct(at, TypeName::jp_string, fields)})));
        self.statics.texts[usize::from(is_bytes)].insert(text.into(), name);
        name
    }

    fn header(&self, kind: Constant, shape: Node) -> Node {
        let fields = [
            (jp_object::kind, nif!(self.at => {kind})),
            (jp_object::flags, nif!(self.at => {Constant::JP_STATIC})),
            (jp_object::shape, shape),
        ];
        construct(self.at, TypeName::jp_object, fields)
    }

    /// The object that every value of a type is, if it is static data.
    pub fn static_object(&self, ty: Type) -> Option<Object> {
        self.analysis.store.sole_object(ty).filter(|&object| match object {
            Object::Closure(closure) => {
                self.program.functions[self.analysis.closures[closure].function].is_static
            }
            Object::Builtin(builtin) => !matches!(builtin.get().home, Home::Class(_)),
            Object::Module(_) | Object::Library(_) => true,
            _ => false,
        })
    }

    /// The address of a static function or module.
    pub fn address_of(&mut self, at: Pos, object: Object) -> Node {
        let name = self.statics.objects.get(&object).copied().unwrap_or_else(|| {
            let name = self.symbol(stem_of(self.title_of(object)));
            let kind = if matches!(object, Object::Module(_) | Object::Library(_)) { Constant::JP_MODULE } else { Constant::JP_FUNCTION };
            let shape = nif!(self.at => {self.shape(object)});
            self.data.push(nif!(self.at => (gvar {Def(name)} . {TypeName::jp_object} {self.header(kind, shape)})));
            self.statics.objects.insert(object, name);
            name
        });
        nif!(at => (addr {name}))
    }

    /// The type of what a global holds, and whether it can be unset.
    pub fn contents(&self, purpose: Purpose) -> (Type, bool) {
        match purpose {
            Purpose::Variable(name) => (
                self.analysis.variable_type(self.analysis.main, name),
                self.program.variable(name).may_be_unset,
            ),
            Purpose::Member(class, name) => {
                let place = Place::Member(class);
                (self.analysis.place_type(place, name), !self.analysis.is_always_set(place, name))
            }
            Purpose::Started(_) => (Type::BOOLEAN, false),
            Purpose::Arguments => (self.analysis.datum_type(Datum::Arguments), false),
            Purpose::Environment => (self.analysis.datum_type(Datum::Environment), false),
        }
    }

    pub fn global(&mut self, purpose: Purpose) -> Global {
        if let Some(&global) = self.statics.globals.get(&purpose) {
            return global;
        }
        let (stem, at) = match purpose {
            Purpose::Variable(name) => (name.stem().into(), self.program.variable(name).at),
            Purpose::Member(class, name) => {
                (format!("{}_{name}", stem_of(self.program.classes[class].title)), self.at)
            }
            Purpose::Started(module) => {
                (format!("{}_started", stem_of(self.program.modules[module].title)), self.at)
            }
            Purpose::Arguments => ("os_args".into(), self.at),
            Purpose::Environment => ("os_env".into(), self.at),
        };
        let (ty, may_be_unset) = self.contents(purpose);
        let value = self.static_object(ty).map(|object| self.address_of(at, object));
        let (name, flag) =
            (self.symbol(&stem), may_be_unset.then(|| self.symbol(format_args!("has_{stem}"))));
        let inferred = nif!(at => (pragmas (inferred {self.analysis.describe(ty).as_str()})));
        self.data.push(nif!(at => (gvar {Def(name)} {inferred} {Rep::of(ty).node(at)} {value})));
        self.data.extend(flag.map(|flag| nif!(at => (gvar {Def(flag)} . (bool) .))));
        *self.statics.globals.entry(purpose).or_insert(Global { name, ty, flag })
    }

    /// A constant array, as the address of its first item, or nil if it has none.
    pub fn table(&mut self, stem: &str, item: Node, items: Vec<Node>) -> Node {
        let at = self.at;
        if items.is_empty() {
            return nif!(at => (nil));
        }
        let (ty, name) = (self.symbol(stem), self.symbol(stem));
        self.types.push(nif!(at => (type {Def(ty)} . (array {item} {items.len()}))));
        self.data.push(nif!(at => (gvar {Def(name)} . {ty} (aconstr {ty} {..items}))));
        nif!(at => (addr (at {name} 0)))
    }

    /// The globals that the collector must know of.
    pub fn roots(&self) -> Vec<Global> {
        let is_root =
            |global: &&Global| is_traced(global.ty) && self.static_object(global.ty).is_none();
        self.statics.globals.values().filter(is_root).copied().collect()
    }
}
