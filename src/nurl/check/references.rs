//! `inout` parameters and captures by reference.
//!
//! Inside its function such a variable is checked like any other. Afterwards each `(local T x)`
//! becomes `(deref T (local RefT x))`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Frame;
use super::type_space::Head;
use super::{Checker, Expected, TypeError, Typed, UNKNOWN};
use crate::diagnostic::Diagnostic;
use crate::nif::{Name, Node, nif};
use crate::nurl::edition::Feature;
use crate::nurl::origin::Flag;
use crate::nurl::typed::{Expr, is_place, root_of};
use crate::nurl::types::Shape;

/// The variables that are references, each with its type as one.
pub type References = FxHashMap<Name, Name>;

pub fn dereferenced(node: &Node, references: &References) -> Node {
    match Expr::of(node) {
        _ if references.is_empty() => node.clone(),
        Expr::Local { ty, name } => match references.get(&name) {
            Some(&reference) => nif!(node.pos() => (deref {ty} (local {reference} {name}))),
            None => node.clone(),
        },
        _ => node.map_children(|child| dereferenced(child, references)),
    }
}

/// The variables that `body` assigns to, or passes as `inout`, whole or in part.
fn written_variables(body: &Node) -> FxHashSet<Name> {
    let mut written = FxHashSet::default();
    for node in body.descendants() {
        if let Expr::Assign { place, .. } | Expr::Reference { place, .. } = Expr::of(node)
            && let Expr::Local { name, .. } = Expr::of(root_of(place))
        {
            written.insert(name);
        }
    }
    written
}

impl Checker<'_> {
    /// The type of the variable behind a parameter of type `ty`.
    pub(super) fn referent(&self, ty: Name) -> Name {
        if let &Shape::Reference(target) = self.types.shape(ty) { target } else { ty }
    }

    /// A mutable variable is captured by reference if the closure writes to it, or if it is a
    /// struct of several fields.
    pub(super) fn captures_by_reference(&mut self, frame: &Frame, body: &Node) -> References {
        let mut references = References::default();
        if !self.edition().has(Feature::CaptureByReference) {
            self.warn_of_lost_write(frame, body);
            return references;
        }
        let written = written_variables(body);
        for &(copy, ty) in frame.captures.values() {
            let is_of_library = self.types.origin(ty).is_some_and(|it| it.has(Flag::Library));
            let is_wide = matches!(self.shape(ty), Shape::Struct { fields, .. } if fields.len() > 1)
                && !(is_of_library && self.is_sealed(ty));
            if self.scopes.writable.contains(&copy) && (is_wide || written.contains(&copy)) {
                references.insert(copy, self.compose(Head::Reference, &[ty]));
            }
        }
        references
    }

    /// A closure that ends in a write to its copy of a variable was meant to share the variable.
    fn warn_of_lost_write(&mut self, frame: &Frame, body: &Node) {
        if let Expr::Block { body: [.., last], .. } = Expr::of(body)
            && let Expr::Assign { place, .. } = Expr::of(last)
            && let Expr::Local { name, .. } = Expr::of(root_of(place))
            && frame.captures.values().any(|&(copy, _)| copy == name)
            && self.scopes.writable.contains(&name)
        {
            let warning = Diagnostic::warning(last.pos(), TypeError::LostWrite(name.stem()));
            let help = "in edition 2, which `// edition 2` on the first line selects, a closure \
                        shares the variables that it assigns to";
            self.report(warning.help(help), false);
        }
    }

    /// An argument for an `inout` parameter.
    pub(super) fn by_reference(&mut self, found: Typed, param: Expected) -> Node {
        let (at, target) = (found.pos(), self.referent(param.ty));
        if found.ty() == *UNKNOWN {
            return found.node;
        }
        let root = Expr::of(root_of(&found.node));
        let (error, help) = match root {
            _ if !is_place(&found.node) => {
                (TypeError::InoutValue, "put it in a variable first: `: ~ name value`")
            }
            Expr::Local { name, .. } | Expr::Global { name, .. }
                if !self.scopes.writable.contains(&name) =>
            {
                let help = "declare a variable with `: ~`, and a parameter with `inout`";
                (TypeError::InoutImmutable(name.stem()), help)
            }
            _ if found.ty() != target => {
                let (expected, found) = (self.spell(target), self.spell(found.ty()));
                let help = "an `inout` argument is passed by address, so it is never converted";
                (TypeError::Mismatch { expected, found }, help)
            }
            _ => return nif!(at => (reference {param.ty} {found.node})),
        };
        self.error_with(at, error, |error| param.explain(error).help(help)).node
    }
}
