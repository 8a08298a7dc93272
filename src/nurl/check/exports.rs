//! Finds the functions that some files offer to a program in another language.

use rustc_hash::FxHashMap;

use super::function::Bindings;
use super::names::Kind;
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
}

/// What the source says of a type, and `nurl-typed` does not.
pub struct Written {
    pub spelled: String,
    pub is_option: bool,
    pub is_result: bool,
}

impl<'t> Checker<'t> {
    pub(super) fn offer_functions(&mut self) {
        for file in self.exports.files.clone() {
            self.context = Context { file, ..Context::default() };
            for (name, id) in self.items.files[file].functions.clone() {
                let function = self.items.functions[id];
                let at = function.name.pos();
                let proc = if function.typevars.is_empty() {
                    let instance = self.instantiate(id, Bindings::default(), at);
                    self.note_types(&instance.signature.param_types());
                    self.note_types(&[instance.signature.result]);
                    Ok(instance.symbol)
                } else {
                    Err("it is generic, so call it from a function that is not".into())
                };
                self.exports.offers.push(Offer { file, name, at, proc });
            }
        }
    }

    /// This comes after all calls, which may settle how many parameters a C function has.
    pub(super) fn offer_c_functions(&mut self) {
        for file in self.exports.files.clone() {
            self.context = Context { file, ..Context::default() };
            let mut offered = self.items.files[file].functions.clone();
            for decl in self.items.files[file].decls {
                let Decl::Foreign { name, .. } = Decl::of(Prefixes::split(decl).0) else {
                    continue;
                };
                if offered.insert(name_of(name), 0).is_none() {
                    let proc = self.forward_to_c(name);
                    self.exports.offers.push(Offer {
                        file,
                        name: name_of(name),
                        at: name.pos(),
                        proc,
                    });
                }
            }
        }
    }

    /// A proc that calls a C function. As in NURL, a declaration is only wrong if it is used.
    fn forward_to_c(&mut self, name: &Node) -> Result<Name, String> {
        let (at, name, reported) = (name.pos(), name_of(name), self.reports.len());
        let id = self.find(Kind::Foreign, name).ok_or_else(String::new)?.id;
        let declared = &self.items.foreign[id];
        let (arity, declared) = (declared.arity, declared.params.clone());
        let callee = self.foreign_callee(id, at, arity);
        let mut faults = self.reports.drain(reported..).map(|report| report.diagnostic);
        let fault = faults.find(|fault| fault.severity() == Severity::Error);
        drop(faults);
        let Some(mut callee) = callee else {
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
        let call = self.invoke(at, callee, args).node;
        self.output.push(
            nif!(at => (proc {Def(symbol)} {self.origin().node(at)} {result} {params} {call})),
        );
        Ok(symbol)
    }

    fn note_types(&mut self, types: &[Name]) {
        for &ty in types {
            let head = self.head(ty);
            let written = Written {
                spelled: self.spell(ty),
                is_option: head == Some(Head::Option),
                is_result: head == Some(Head::Result),
            };
            if self.exports.types.insert(ty, written).is_none()
                && let Some(structure) = self.structure(ty)
            {
                self.note_types(&structure.args);
            }
        }
    }
}
