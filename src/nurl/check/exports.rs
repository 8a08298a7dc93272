//! Finds the functions that some files offer to a program in another language.

use rustc_hash::FxHashMap;

use super::function::{Bindings, written_params};
use super::items::Function;
use super::names::{Kind, Reach};
use super::prefixes::Prefixes;
use super::type_space::Head;
use super::{Checker, Context};
use crate::diagnostic::Severity;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::parsed::{Decl, name_of};

#[derive(Default)]
pub struct Exports {
    /// The files that the host imports, by their indexes. There are none in a program of its own.
    pub files: Vec<usize>,
    pub offers: Vec<Offer>,
    /// The types in the signatures, and those that they are made of.
    pub types: FxHashMap<Name, Written>,
}

pub struct Offer {
    pub file: usize,
    pub name: Name,
    pub at: Pos,
    /// The proc, or why there is none.
    pub proc: Result<Name, String>,
    /// The constant defaults of its last parameters.
    pub defaults: Vec<Node>,
}

/// What the source says of a type, and `nurl-typed` does not.
pub struct Written {
    pub spelled: String,
    pub family: Family,
}

#[derive(Clone, Copy)]
pub enum Family {
    Option,
    Result,
    TraitObject,
    String(StringProcs),
    Vec(VecProcs),
    Other,
}

/// The library's functions on edition 2's `String`.
#[derive(Clone, Copy)]
pub struct StringProcs {
    pub from_bytes: Name,
    pub data: Name,
    pub len: Name,
}

/// Those on one instance of its `Vec`.
#[derive(Clone, Copy)]
pub struct VecProcs {
    pub element: Name,
    pub with_cap: Name,
    pub len: Name,
    pub at: Name,
    pub push: Name,
    pub pop: Name,
    pub reverse: Name,
}

impl<'t> Checker<'t> {
    pub(super) fn offer_functions(&mut self) {
        for file in self.exports.files.clone() {
            self.context = Context { file, ..Context::default() };
            for (name, id) in self.items.files[file].functions.clone() {
                let at = self.items.functions[id].name.pos();
                let mut offer = Offer { file, name, at, proc: Ok(name), defaults: Vec::new() };
                offer.proc = self.offer_function(id, name, &mut offer.defaults);
                self.exports.offers.push(offer);
            }
            // The library's functions for these types must be checked with the rest.
            for name in self.c_functions(file) {
                if let Some(entry) = self.find(Kind::Foreign, name_of(name)) {
                    self.note_types(&self.items.foreign[entry.id].types());
                }
            }
        }
    }

    fn offer_function(
        &mut self,
        id: usize,
        name: Name,
        defaults: &mut Vec<Node>,
    ) -> Result<Name, String> {
        let function @ Function { typevars, params, prefixes, file, .. } = self.items.functions[id];
        let entries = self.items.names.entries(Kind::Function, name);
        if self.items.files[file].uses_pub && !prefixes.has("pub") {
            return Err("it lacks `pub`, in a file that uses the word".into());
        } else if entries.iter().any(|entry| entry.id == id && entry.reach == Reach::File) {
            return Err("a name that starts with `__` is local to its file".into());
        } else if !typevars.is_empty() {
            return Err("it is generic, so call it from a function that is not".into());
        }
        let instance = self.instantiate(id, Bindings::default(), function.name.pos());
        self.note_types(&instance.signature.param_types());
        self.note_types(&[instance.signature.result]);
        // As in NURL, a default is only wrong if it is used.
        let reported = self.reports.len();
        for (param, &expected) in written_params(params).zip(&instance.signature.params) {
            let value =
                param.default.map(|default| self.default_value(function, default, expected));
            let may_change =
                |node: &Node| node.as_sym().is_some_and(|it| self.scopes.writable.contains(&it));
            match value.filter(|value| !value.descendants().any(may_change)) {
                Some(value) => defaults.push(value),
                None => defaults.clear(),
            }
        }
        self.reports.truncate(reported);
        Ok(instance.symbol)
    }

    /// The names of a file's `&` declarations, less those that a function hides.
    fn c_functions(&self, file: usize) -> Vec<&'t Node> {
        let mut seen = self.items.files[file].functions.clone();
        let names = self.items.files[file].decls.iter().filter_map(|decl| {
            let Decl::Foreign { name, .. } = Decl::of(Prefixes::split(decl).0) else { return None };
            seen.insert(name_of(name), 0).is_none().then_some(name)
        });
        names.collect()
    }

    /// This comes after all calls, which may settle how many parameters a C function has.
    pub(super) fn offer_c_functions(&mut self) {
        for file in self.exports.files.clone() {
            self.context = Context { file, ..Context::default() };
            for written in self.c_functions(file) {
                let (name, at) = (name_of(written), written.pos());
                let proc = self.forward_to_c(name, at);
                self.exports.offers.push(Offer { file, name, at, proc, defaults: Vec::new() });
            }
        }
    }

    /// A proc that calls a C function. As in NURL, a declaration is only wrong if it is used.
    fn forward_to_c(&mut self, name: Name, at: Pos) -> Result<Name, String> {
        let id = self.find(Kind::Foreign, name).ok_or_else(String::new)?.id;
        let (declared, reported) = (&self.items.foreign[id], self.reports.len());
        let (arity, declared) = (declared.arity, declared.params.clone());
        let callee = self.foreign_callee(id, at, arity);
        let mut faults = self.reports.split_off(reported).into_iter().map(|it| it.diagnostic);
        let Some(mut callee) = callee else {
            let fault = faults.find(|fault| fault.severity() == Severity::Error);
            return Err(fault.map_or_else(String::new, |fault| fault.message().to_owned()));
        };
        if callee.is_variadic {
            callee.params.extend(declared.into_iter().skip(callee.params.len()));
        }
        let types: Vec<Name> = callee.params.iter().map(|param| param.ty).collect();
        let (symbol, result) = (self.symbols.fresh(format_args!("call_{name}")), callee.result);
        self.note_types(&types);
        self.note_types(&[result]);
        let (params, args) = self.forwarded(&types, at);
        let (origin, call) = (self.origin().node(at), self.invoke(at, callee, args).node);
        self.output.push(nif!(at => (proc {Def(symbol)} {origin} {result} {params} {call})));
        Ok(symbol)
    }

    fn note_types(&mut self, types: &[Name]) {
        for &ty in types {
            if self.exports.types.contains_key(&ty) {
                continue;
            }
            let args = self.structure(ty).map(|structure| structure.args).unwrap_or_default();
            let family = match self.head(ty) {
                Some(Head::Option) => Family::Option,
                Some(Head::Result) => Family::Result,
                Some(Head::Object(_)) => Family::TraitObject,
                Some(Head::Named(key)) => self.library_family(key, &args).unwrap_or(Family::Other),
                _ => Family::Other,
            };
            self.exports.types.insert(ty, Written { spelled: self.spell(ty), family });
            self.note_types(&args);
        }
    }

    fn library_family(&mut self, key: Name, args: &[Name]) -> Option<Family> {
        let decl = self.items.types[&key];
        if !self.items.files[decl.file].is_later_library() {
            return None;
        }
        let mut proc = |name: &str| {
            let id = *self.items.files[decl.file].functions.get(&Name::new(name))?;
            let variables = self.items.functions[id].typevars.iter().map(name_of);
            let bindings = variables.zip(args.iter().copied()).collect();
            Some(self.instantiate(id, bindings, decl.name.pos()).symbol)
        };
        match (decl.own_name().as_str(), args) {
            ("String", []) => Some(Family::String(StringProcs {
                from_bytes: proc("string_from_bytes")?,
                data: proc("string_data")?,
                len: proc("string_len")?,
            })),
            ("Vec", &[element]) => Some(Family::Vec(VecProcs {
                element,
                with_cap: proc("vec_with_cap")?,
                len: proc("vec_len")?,
                at: proc("__vec_at")?,
                push: proc("vec_push")?,
                pop: proc("vec_pop")?,
                reverse: proc("vec_reverse")?,
            })),
            _ => None,
        }
    }
}
