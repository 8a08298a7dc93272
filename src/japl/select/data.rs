//! Static data: strings, objects that exist once, and globals.

use rustc_hash::FxHashMap;

use super::Unit;
use super::operand::Rep;
use crate::ir::imports::construct;
use crate::japl::typed::{Flags, Object, literal, stem_of};
use crate::japl::types::Literal;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::runtime::api::{Constant, Global, TypeName, jp_object, jp_string};

/// The strings that the runtime compares by address, and so has the only copy of.
const RUNTIME_NAMES: [(&str, Global); 5] = [
    ("init", Global::jp_name_init),
    ("toString", Global::jp_name_toString),
    ("iter", Global::jp_name_iter),
    ("message", Global::jp_name_message),
    ("kind", Global::jp_name_kind),
];

/// How much of a string shows in the name of its constant.
const LETTERS_SHOWN: usize = 16;
const CODES_SHOWN: usize = 4;

#[derive(Default)]
pub struct Statics {
    /// Strings, and bytes.
    texts: [FxHashMap<Box<[u8]>, Name>; 2],
    /// Whether one of the strings holds half a surrogate pair.
    pub has_surrogate: bool,
    objects: FxHashMap<Object, Name>,
    /// For each optional global, the one that says whether it is set.
    pub flags: FxHashMap<Name, Name>,
}

impl Unit<'_, '_> {
    /// A `jp_string`.
    pub fn string(&mut self, text: &[u8]) -> Name {
        match RUNTIME_NAMES.iter().find(|(name, _)| name.as_bytes() == text) {
            Some(&(_, global)) => self.imports.global(global),
            None => self.text(text, false),
        }
    }

    fn text(&mut self, text: &[u8], is_bytes: bool) -> Name {
        if let Some(&name) = self.statics.texts[usize::from(is_bytes)].get(text) {
            return name;
        }
        self.statics.has_surrogate |= !is_bytes && str::from_utf8(text).is_err();
        let (at, name) = (self.at, self.symbol(&format!("text_{}", stem_of_text(text))));
        let kind = if is_bytes { Constant::JP_BYTES } else { Constant::JP_STRING };
        let length = text.iter().filter(|&byte| is_bytes || byte & 0xC0 != 0x80).count();
        let fields = [
            (jp_string::header, self.header(kind, nif!(at => {kind}))),
            (jp_string::bytes, nif!(at => {text})),
            (jp_string::size, nif!(at => {text.len()})),
            (jp_string::length, nif!(at => {length})),
        ];
        let value = construct(at, TypeName::jp_string, fields);
        self.data.push(nif!(at => (gvar {Def(name)} . {TypeName::jp_string} {value})));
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

    pub fn literal(&mut self, at: Pos, literal: Literal<'_>) -> Node {
        let text = match literal {
            Literal::String(text) => self.string(text),
            Literal::Bytes(bytes) => self.text(bytes, true),
            _ => return nif!(at => {literal}),
        };
        nif!(at => (addr (dot {text} {jp_string::header} 0)))
    }

    /// The address of a static function or module.
    pub fn address_of(&mut self, at: Pos, object: Object) -> Node {
        if let Some(&name) = self.statics.objects.get(&object) {
            return nif!(at => (addr {name}));
        }
        let name = self.symbol(&stem_of(self.title_of(object)));
        let is_module = matches!(object, Object::Module(_));
        let kind = if is_module { Constant::JP_MODULE } else { Constant::JP_FUNCTION };
        let shape = nif!(self.at => {self.shape(object)});
        let header = self.header(kind, shape);
        self.data.push(nif!(self.at => (gvar {Def(name)} . {TypeName::jp_object} {header})));
        self.statics.objects.insert(object, name);
        nif!(at => (addr {name}))
    }

    pub fn define_globals(&mut self) {
        for (&name, global) in &self.declarations.globals {
            let at = global.at;
            let value = global.value.map(|value| match literal(value) {
                Some(literal) => self.literal(at, literal),
                None => {
                    let object = self.declarations.static_object(global.ty);
                    self.address_of(at, object.expect("the checker has seen a constant"))
                }
            });
            self.data.push(nif!(at => (gvar {Def(name)} . {Rep::of(global.ty).node(at)} {value})));
            if global.flags.contains(Flags::OPTIONAL) {
                let flag = self.symbol(&format!("has_{}", name.stem()));
                self.data.push(nif!(at => (gvar {Def(flag)} . (bool) .)));
                self.statics.flags.insert(name, flag);
            }
        }
    }

    /// A constant array, as the address of its first item, or nil if it has none.
    pub fn table(&mut self, stem: &str, item: Node, items: Vec<Node>) -> Node {
        let at = self.at;
        if items.is_empty() {
            return nif!(at => (nil));
        }
        let (ty, name) = (self.symbol(stem), self.symbol(stem));
        self.structures.push(nif!(at => (type {Def(ty)} . (array {item} {items.len()}))));
        self.data.push(nif!(at => (gvar {Def(name)} . {ty} (aconstr {ty} {..items}))));
        nif!(at => (addr (at {name} 0)))
    }
}

/// Part of the name of a literal. Punctuation alone is shown by its codes, so that most names need
/// no number, which would shift when a literal is added elsewhere.
fn stem_of_text(text: &[u8]) -> String {
    let start = &text[..text.len().min(LETTERS_SHOWN)];
    if start.iter().any(u8::is_ascii_alphanumeric) {
        return stem_of(start).trim_matches('_').into();
    }
    let codes: Vec<_> = start.iter().take(CODES_SHOWN).map(|byte| format!("x{byte:02X}")).collect();
    if codes.is_empty() { "empty".into() } else { codes.concat() }
}
