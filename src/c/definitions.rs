//! Defines types: a typedef for each structure first, and then each type after those it needs.

use std::collections::BTreeSet;

use pretty::DocAllocator;

use super::Unit;
use super::declarator::{alignment, attributes, hints};
use super::layout::{Arena, Doc, block, render};
use super::printer::Printer;
use crate::ir::forms::{Decl, Type};
use crate::ir::program::{Entity, Global, Origin};
use crate::ir::scope::Scope;
use crate::ir::types::{Shape, Width};
use crate::ir::views::Binding;
use crate::nif::{Name, Node};

/// The member that holds an object's base.
pub const BASE: &str = "nifc_base";

/// The member that holds the elements of an array, which is a structure so that it is a value.
pub const ELEMENTS: &str = "items";

impl Unit<'_> {
    /// Defines the types among some globals, which are given by their index.
    pub fn define_types(&self, wanted: &BTreeSet<usize>) -> String {
        let is_wanted = |global: &Global<'_>| {
            self.program.index(global.name).is_some_and(|it| wanted.contains(&it))
        };
        let ours = || self.types.iter().filter(|it| it.origin == Origin::Defined && is_wanted(it));
        let mut out = self.require_room(ours().copied());
        for global in ours() {
            if let Some(keyword) = self.program.definition(global.name).and_then(keyword) {
                let name = self.global_name(global.name);
                out += &format!("typedef {keyword} {name} {name};\n");
            }
        }
        let scope = Scope::global(self.program);
        for global in ours() {
            let arena = Arena::new();
            out.push('\n');
            render(Printer::new(self, &scope, &arena).definition(global, wanted), false, &mut out);
        }
        out
    }
}

fn keyword(body: &Node) -> Option<&'static str> {
    match Type::of(body) {
        Type::Object { .. } | Type::Array { .. } => Some("struct"),
        Type::Union { .. } => Some("union"),
        _ => None,
    }
}

impl<'a> Printer<'a> {
    fn definition(&self, global: &Global<'_>, wanted: &BTreeSet<usize>) -> Doc<'a> {
        let (unit, arena) = (self.unit, self.arena);
        let Entity::Type { pragmas, body } = global.entity else { return arena.nil() };
        let name = unit.global_name(global.name);
        let mut members = match Type::of(body) {
            Type::Object { base, fields } => self.members(global.name, base, fields),
            Type::Union { fields, .. } => self.members(global.name, None, fields),
            Type::Array { element, length } => vec![self.elements_member(element, length)],
            Type::Enum { base, fields } => {
                let alias = arena.text(format!("typedef {};", unit.declare(base, name, false)));
                let constants = fields.iter().filter_map(|it| self.enumerator(name, it, wanted));
                return arena
                    .intersperse(std::iter::once(alias).chain(constants), arena.hardline());
            }
            _ => return arena.text(format!("typedef {};", unit.declare(body, name, false))),
        };
        let head = format!("{} {name} ", keyword(body).unwrap_or_default());
        // Not every compiler heeds an alignment on the structure itself.
        if let Some(first) = members.first_mut() {
            *first = arena.text(alignment(pragmas)).append(first.clone());
        }
        if matches!(Type::of(body), Type::Object { .. }) && unit.is_mixed(global.name) {
            members.insert(0, arena.text("NIFC_MIXED"));
        }
        let end = format!("}} {}", hints(pragmas)).trim_end().to_owned() + ";";
        arena.text(head).append(block(arena, members, arena.text(end)))
    }

    fn members(&self, owner: Name, base: Option<&Node>, fields: &[Node]) -> Vec<Doc<'a>> {
        let mut members = Vec::from_iter(base.map(|base| self.unit.declare(base, BASE, false)));
        let mut fields = fields.iter().filter_map(Binding::of).peekable();
        // C has no empty structures, and a flexible array cannot stand alone.
        let is_flexible =
            |field: &Binding<'_>| matches!(Type::of(field.ty), Type::Flexarray { .. });
        if members.is_empty() && fields.peek().is_none_or(is_flexible) {
            members.push("char nifc_empty".into());
        }
        members.extend(fields.map(|field| self.field(owner, field)));
        members.into_iter().map(|member| self.arena.text(member + ";")).collect()
    }

    fn field(&self, owner: Name, Binding { name, pragmas, ty }: Binding<'_>) -> String {
        let name = self.unit.names.field(owner, name);
        let Some(bits) = pragmas.bits() else {
            return attributes(pragmas) + &self.unit.declare(ty, name, false);
        };
        // C99 has bit fields only of `int` and `bool`.
        match self.unit.program.shape(ty) {
            Shape::Integer(integer) if bits <= 32 || integer.width < Width::Long => {
                let sign = if integer.is_signed() { "signed" } else { "unsigned" };
                format!("{sign} int {name} : {bits}")
            }
            Shape::Bool => format!("bool {name} : {bits}"),
            _ => format!("NIFC_EXTENSION {} {name} : {bits}", self.unit.type_name(ty)),
        }
    }

    fn elements_member(&self, element: &Node, length: &Node) -> Doc<'a> {
        let length = match self.scope.evaluate(length).and_then(|length| length.integer()) {
            Some(length) => length.max(1).to_string(),
            None => self.flat(self.expr(&self.scope.evaluated(length)).doc),
        };
        self.arena.text(self.unit.declare(element, &format!("{ELEMENTS}[{length}]"), false) + ";")
    }

    /// A macro, because C's own enumerators are all of type `int`. One of several files has only
    /// those that it uses, so that a new one does not change them all.
    fn enumerator(&self, ty: &str, field: &Node, wanted: &BTreeSet<usize>) -> Option<Doc<'a>> {
        let Decl::EnumField { name, value } = Decl::of(field) else { return None };
        if self.unit.split.is_some() && !wanted.contains(&self.unit.program.index(name)?) {
            return None;
        }
        let value = self.flat(self.bare_literal(self.scope.evaluate(value)?).doc);
        Some(self.arena.text(format!("#define {} (({ty}){value})", self.unit.global_name(name))))
    }
}
