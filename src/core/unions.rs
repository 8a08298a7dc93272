//! Makes each tagged union an object of an enum and a C union.
//!
//! Input:   nif-core without closures.
//! Output:  the same, with enums, objects and unions.
//! Removes: the forms of [`Union`].
//!
//! `(payload s Circle.0 radius.0)` becomes `(dot (dot (dot s as.0 0) Circle.0 0) radius.0 0)`,
//! which is `s.as.Circle.radius` in C. A variant without fields takes no room in the union.

use rustc_hash::FxHashMap;
use thiserror::Error;

use super::declares;
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::ir::core_forms::Union;
use crate::ir::forms::Decl;
use crate::ir::fresh::Fresh;
use crate::ir::views::{Binding, rewrite};
use crate::nif::{Def, Module, Name, Node, Pos, nif};

#[derive(Error, Debug)]
enum UnionError {
    #[error("`{variant}` is not a variant of `{ty}`")]
    NotAVariant { variant: Name, ty: Name },
    #[error("`{variant}` has {fields} fields, and {values} values are given")]
    Arity { variant: Name, fields: usize, values: usize },
    #[error("a tagged union can be declared only by a plain `type` of the module")]
    Misplaced,
}

pub fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let is_used = declares(module, |body| matches!(Union::of(body), Union::Type { .. }));
    if is_used { lower(module, diagnostics) } else { Ok(module.clone()) }
}

/// Lowers a module that may not have been checked, and reports the misuse of these forms.
pub fn lower(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let root = &module.root;
    let mut lowering = Lowering {
        variants: FxHashMap::default(),
        fresh: Fresh::new(root),
        tag: Name::new("tag.0"),
        payloads: Name::new("as.0"),
        diagnostics,
    };
    let mut items = Vec::with_capacity(root.children().len());
    root.children().iter().for_each(|item| lowering.declare(item, &mut items));
    let root = root.with_children(items);
    let root = rewrite(&root, Union::MARKS, &mut |node| lowering.lower(node)).unwrap_or(root);
    diagnostics.finish(module.with_root(root))
}

struct Lowering<'m> {
    variants: FxHashMap<Name, Variant<'m>>,
    fresh: Fresh<'m>,
    tag: Name,
    payloads: Name,
    diagnostics: &'m mut Diagnostics,
}

#[derive(Clone, Copy)]
struct Variant<'m> {
    owner: Name,
    /// The C union of the owner's payloads.
    union: Name,
    /// The object of this variant's fields.
    payload: Name,
    fields: &'m [Node],
}

impl<'m> Lowering<'m> {
    fn declare(&mut self, item: &'m Node, out: &mut Vec<Node>) {
        let Decl::Type { name: owner, pragmas, body } = Decl::of(item) else {
            return out.push(item.clone());
        };
        let Union::Type { tag: base, variants } = Union::of(body) else {
            return out.push(item.clone());
        };
        let (at, stem) = (item.pos(), owner.stem());
        let tags = self.fresh.name(&format!("{stem}_tag"));
        let union = self.fresh.name(&format!("{stem}_payload"));
        let (mut enumerators, mut members) = (Vec::new(), Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            let Union::Variant { name, fields } = Union::of(variant) else { continue };
            let (at, payload) =
                (variant.pos(), self.fresh.name(&format!("{stem}_{}", name.stem())));
            self.variants.insert(name, Variant { owner, union, payload, fields });
            enumerators.push(nif!(at => (efld {Def(name)} {index})));
            if !fields.is_empty() {
                out.push(nif!(at => (type {Def(payload)} . (object . {..fields}))));
                members.push(nif!(at => (fld {Def(name)} . {payload})));
            }
        }
        out.push(nif!(at => (type {Def(tags)} . (enum {base} {..enumerators}))));
        let mut fields = vec![nif!(at => (fld {Def(self.tag)} . {tags}))];
        if !members.is_empty() {
            out.push(nif!(at => (type {Def(union)} . (union . {..members}))));
            fields.push(nif!(at => (fld {Def(self.payloads)} . {union})));
        }
        out.push(nif!(at => (type {Def(owner)} {pragmas} (object . {..fields}))));
    }

    fn lower(&mut self, node: &Node) -> Option<Node> {
        let at = node.pos();
        let lowered = match Union::of(node) {
            Union::Make { ty, variant, values } => self.construct(at, ty, variant, values),
            Union::Tag { value } => Ok(nif!(at => (dot {value} {self.tag} 0))),
            Union::Payload { value, variant, field } => {
                Ok(nif!(at => (dot (dot (dot {value} {self.payloads} 0) {variant} 0) {field} 0)))
            }
            Union::Type { .. } => Err(UnionError::Misplaced),
            _ => return None,
        };
        lowered.map_err(|error| self.diagnostics.report(Diagnostic::error(at, error))).ok()
    }

    fn construct(
        &self,
        at: Pos,
        ty: Name,
        variant: Name,
        values: &[Node],
    ) -> Result<Node, UnionError> {
        let found = self.variants.get(&variant).filter(|found| found.owner == ty);
        let &Variant { union, payload, fields, .. } =
            found.ok_or(UnionError::NotAVariant { variant, ty })?;
        let tag = nif!(at => (kv {self.tag} {variant}));
        if values.is_empty() {
            return Ok(nif!(at => (oconstr {ty} {tag})));
        }
        if values.len() != fields.len() {
            return Err(UnionError::Arity { variant, fields: fields.len(), values: values.len() });
        }
        let fields = fields.iter().filter_map(Binding::of).zip(values);
        let pairs = fields.map(|(field, value)| nif!(at => (kv {field.name} {value})));
        let payloads = nif!(at => (oconstr {union} (kv {variant} (oconstr {payload} {..pairs}))));
        Ok(nif!(at => (oconstr {ty} {tag} (kv {self.payloads} {payloads}))))
    }
}
