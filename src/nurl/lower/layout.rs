//! The C type of each NURL type.

use std::sync::LazyLock;

use super::Lowering;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::types::{Shape, VOID};
use crate::runtime::api::TypeName;
use crate::runtime::api::header::NURL_CORE_H;

/// The symbol of a field, whose number tells fields of the same name apart.
pub fn field_symbol(name: &str, index: impl std::fmt::Display) -> Name {
    Name::new(format!("{}.{index}", if name == "_" { "field" } else { name }))
}

pub fn payload_symbol(index: impl std::fmt::Display) -> Name {
    Name::new(format!("item{index}.0"))
}

/// The fields of a slice.
pub static POINTER: LazyLock<Name> = LazyLock::new(|| Name::new("ptr.0"));
pub static LENGTH: LazyLock<Name> = LazyLock::new(|| Name::new("length.0"));

impl Lowering {
    /// The type of a stored value. A `v` that a type argument puts in storage takes one byte.
    pub(super) fn c_type(&mut self, ty: Name, at: Pos) -> Node {
        match *self.types.shape(ty) {
            Shape::Integer { bits, signed: true } => nif!(at => (i {i32::from(bits)})),
            Shape::Integer { bits, signed: false } => nif!(at => (u {i32::from(bits)})),
            Shape::Void | Shape::Unknown => nif!(at => (u 8)),
            Shape::Float { bits } => nif!(at => (f {i32::from(bits)})),
            Shape::Bool => nif!(at => (bool)),
            Shape::Str => nif!(at => (ptr (c 8))),
            Shape::Pointer(target) if target == *VOID => nif!(at => (ptr (c 8))),
            Shape::Pointer(target) | Shape::Reference(target) | Shape::Boxed(target) => {
                nif!(at => (ptr {self.c_type(target, at)}))
            }
            Shape::Owner => {
                self.needs.header(NURL_CORE_H);
                nif!(at => (ptr {TypeName::nurl_owner}))
            }
            Shape::Slice(_)
            | Shape::Function { .. }
            | Shape::Struct { .. }
            | Shape::Enum { .. } => nif!(at => {ty}),
        }
    }

    pub(super) fn result_type(&mut self, ty: Name, at: Pos) -> Option<Node> {
        (ty != *VOID).then(|| self.c_type(ty, at))
    }

    /// Parameters of these types, for a declaration without a body.
    pub(super) fn unnamed_params(
        &mut self,
        types: impl IntoIterator<Item = Node>,
        at: Pos,
    ) -> Node {
        let params =
            types.into_iter().map(|ty| nif!(at => (param {Def(self.symbols.fresh("arg"))} . {ty})));
        nif!(at => (params {..params}))
    }

    pub(super) fn declare_types(&mut self) {
        let all: Vec<(Name, Shape)> =
            self.types.iter().map(|(ty, shape)| (ty, shape.clone())).collect();
        for (ty, shape) in all {
            let at = self.types.pos(ty);
            if let Some(definition) = self.definition(ty, shape, at) {
                self.output.push(nif!(at => (type {Def(ty)} . {definition})));
            }
        }
    }

    fn definition(&mut self, ty: Name, shape: Shape, at: Pos) -> Option<Node> {
        let field =
            |this: &mut Self, name, ty| nif!(at => (fld {Def(name)} . {this.c_type(ty, at)}));
        Some(match shape {
            Shape::Slice(element) => {
                let element = self.types.pointer_to(element, &mut self.symbols);
                let pointer = field(self, *POINTER, element);
                nif!(at => (object . {pointer} (fld {Def(*LENGTH)} . (i 64))))
            }
            Shape::Function { result, params } => {
                let params: Vec<Node> =
                    params.iter().map(|&param| self.c_type(param, at)).collect();
                let params = self.unnamed_params(params, at);
                nif!(at => (closuretype {params} {self.result_type(result, at)}))
            }
            Shape::Struct { fields, .. } => {
                let fields = fields.iter().enumerate().map(|(index, one)| {
                    field(self, field_symbol(one.name.as_str(), index), one.ty)
                });
                nif!(at => (object . {..fields}))
            }
            Shape::Enum { variants, .. } => {
                let symbols: Vec<Name> = variants
                    .iter()
                    .map(|variant| match variant.name.as_str() {
                        "T" => self.symbols.fresh("Present"),
                        "F" => self.symbols.fresh("Absent"),
                        name => self.symbols.fresh(name),
                    })
                    .collect();
                let variants = variants.iter().zip(&symbols).map(|(variant, &symbol)| {
                    let payloads = variant
                        .payloads
                        .iter()
                        .enumerate()
                        .map(|(index, &ty)| field(self, payload_symbol(index), ty));
                    nif!(at => (variant {Def(symbol)} {..payloads}))
                });
                let definition = nif!(at => (variants (i 64) {..variants}));
                self.variants.insert(ty, symbols);
                definition
            }
            _ => return None,
        })
    }

    /// The checker of the dialect has seen that the field exists.
    pub(super) fn field_of(&self, ty: Name, index: usize) -> Name {
        let name = if let Shape::Struct { fields, .. } = self.types.shape(ty) {
            fields.get(index)
        } else {
            None
        };
        field_symbol(name.map_or("_", |field| field.name.as_str()), index)
    }

    pub(super) fn variant_of(&self, ty: Name, tag: i64) -> Option<Name> {
        self.variants.get(&ty)?.get(usize::try_from(tag).ok()?).copied()
    }
}
