//! Handles: a struct `S` of edition 2 is dropped by a function `S_drop` in its file, and copied by
//! `S_clone` or `S_share`.

use super::items::Function;
use super::names::Kind;
use super::type_space::{Head, Structure};
use super::{Checker, Context};
use crate::diagnostic::Diagnostic;
use crate::nif::{Ident, Name, nif};
use crate::nurl::edition::Feature;
use crate::nurl::parsed::name_of;
use crate::nurl::types::{Shape, VOID};

impl Checker<'_> {
    /// Instantiates the hooks of `ty`, if it is a handle. An impl of `Drop` wins over `S_drop`.
    pub(super) fn attach_hooks(&mut self, ty: Name) {
        let Shape::Struct { drop, fields } = self.shape(ty) else { return };
        let Some(drop) = drop.or_else(|| self.hook(ty, "drop", *VOID)) else { return };
        let at = self.types.pos(ty);
        self.types.define(ty, Shape::Struct { drop: Some(drop), fields }, at);
        for verb in ["clone", "share"] {
            if let Some(cloner) = self.hook(ty, verb, ty) {
                return self
                    .output
                    .push(nif!(at => (cloner {ty} {Ident(Name::new(verb))} {cloner})));
            }
        }
    }

    /// The instance of `S_verb` for `ty`, which takes that and gives `result`.
    fn hook(&mut self, ty: Name, verb: &str, result: Name) -> Option<Name> {
        let Structure { head: Head::Named(key), args, .. } = self.structure(ty)? else {
            return None;
        };
        let decl = self.items.types[&key];
        if !self.items.files[decl.file].edition.has(Feature::Moves) {
            return None;
        }
        let hook = Name::new(format!("{}_{verb}", decl.own_name()));
        let entries = self.items.names.entries(Kind::Function, hook);
        let id = entries.iter().find(|entry| entry.file == decl.file)?.id;
        let Function { name, typevars, .. } = self.items.functions[id];
        self.context = Context::default();
        if typevars.len() == args.len() {
            let bindings = typevars.iter().map(name_of).zip(args.iter().copied()).collect();
            let instance = self.instantiate(id, bindings, self.types.pos(ty));
            if instance.signature.param_types() == [ty] && instance.signature.result == result {
                return Some(instance.symbol);
            }
        }
        let (own, result) = (self.spell(ty), self.spell(result));
        let message = format!("`{hook}` is not used to {verb} a `{own}`");
        let help = format!("for that it must take one `{own}` and give `{result}`");
        self.report(Diagnostic::warning(name.pos(), message).help(help), false);
        None
    }
}
