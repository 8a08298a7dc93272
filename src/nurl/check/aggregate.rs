//! `@ type { values }` and `[ element | values ]`.

use super::convert::int_literal;
use super::expr::branches_node;
use super::names::Kind;
use super::type_space::Head;
use super::{Checker, Expected, TypeError, Typed, Want};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::parsed::Expr;
use crate::nurl::reading;
use crate::nurl::typed;
use crate::nurl::types::{INT, PRESENT, Shape, VOID, Variant};

impl<'t> Checker<'t> {
    pub(super) fn array(&mut self, at: Pos, written: &Node, values: &'t [Node]) -> Typed {
        let element = self.resolve_storage(written, "slice element");
        let ty = self.compose(Head::Slice, &[element]);
        let expected = Expected::by(element, written.pos(), "the element type");
        nif!(at => (array {ty} {..values.iter().map(|value| self.expect(value, expected))})).into()
    }

    pub(super) fn aggregate(
        &mut self,
        node: &'t Node,
        written: &Node,
        values: &'t [Node],
    ) -> Typed {
        let (at, ty) = (node.pos(), self.resolve(written));
        match self.shape(ty) {
            Shape::Struct { fields, .. } => {
                self.check_seal(ty, at, "building this struct");
                let types: Vec<Name> = fields.iter().map(|field| field.ty).collect();
                let values = self.values(node, ty, self.spell(ty), &types, values);
                nif!(at => (construct {ty} {..values})).into()
            }
            Shape::Slice(element) => {
                self.needs_unsafe(at, "making a slice from a pointer");
                let types = [self.compose(Head::Pointer, &[element]), *INT];
                nif!(at => (view {ty} {..self.values(node, ty, self.spell(ty), &types, values)}))
                    .into()
            }
            Shape::Enum { variants, .. } if !values.is_empty() => {
                self.variant(node, ty, &variants, values)
            }
            Shape::Enum { .. } => {
                self.error(at, TypeError::NoVariant { ty: self.spell(ty), name: "{ }".into() })
            }
            shape => {
                self.skim(values);
                match shape {
                    Shape::Unknown => Typed::unknown(at),
                    _ => self.error(at, TypeError::NotAggregate(self.spell(ty))),
                }
            }
        }
    }

    /// One value for each of `types`. A `v` needs none, and edition 1.7 lets the last be left out.
    fn values(
        &mut self,
        node: &Node,
        ty: Name,
        name: String,
        types: &[Name],
        values: &'t [Node],
    ) -> Vec<Node> {
        let (at, expected, found) = (node.pos(), types.len(), values.len());
        let declared = Some(self.types.pos(ty)).filter(|&declared| declared != Pos::NONE);
        let error = || TypeError::Count { name: name.clone(), noun: "value", expected, found };
        let is_short = types.iter().skip(found).any(|ty| *ty != *VOID);
        if found > expected
            || (is_short
                && values.iter().any(|value| reading::operands(value).is_some())
                && !self.edition().has(Feature::OmittedValues))
        {
            self.skim(values);
            self.wrong_count(node, values, expected, declared, error());
            return Vec::new();
        }
        if is_short {
            self.lenient_with(Feature::OmittedValues, at, error(), |error| {
                error.maybe_also(declared, "declared here")
            });
            self.check_omitted(at, &types[found..]);
        }
        let value = |(index, &ty): (usize, &Name)| match values.get(index) {
            Some(value) if ty == *VOID => {
                nif!(at => (block {ty} {self.expr(value, Want::Nothing).node}))
            }
            Some(value) => self
                .expect(value, Expected { ty, because: declared.map(|at| (at, "declared here")) }),
            None => nif!(at => (zero {ty})),
        };
        types.iter().enumerate().map(value).collect()
    }

    /// Reports a value that is left out, and for which zero will not do.
    pub(super) fn check_omitted(&mut self, at: Pos, types: &[Name]) {
        if let Some(&ty) =
            types.iter().find(|&&ty| !self.may_use_raw_memory() && self.lacks_zero(ty))
        {
            self.error(at, TypeError::NoZero(self.spell(ty)));
        }
    }

    /// The tag of the variant of the enum `ty` that a name means under the alias of its file.
    pub(super) fn aliased_tag(&self, ty: Name, name: Name) -> Option<usize> {
        let mut variants =
            self.candidates(Kind::Variant, name).map(|it| self.items.variants[it.id]);
        variants.find(|&(key, _)| self.head(ty) == Some(Head::Named(key))).map(|(_, tag)| tag)
    }

    fn variant(
        &mut self,
        node: &'t Node,
        ty: Name,
        variants: &[Variant],
        values: &'t [Node],
    ) -> Typed {
        let (at, selector, rest) = (node.pos(), &values[0], &values[1..]);
        let tag = match Expr::of(selector) {
            Expr::True {} if self.is_fallible(ty) => Some(PRESENT),
            Expr::False {} if self.is_fallible(ty) => Some(0),
            _ if self.is_fallible(ty) => return self.computed_variant(node, ty, variants, values),
            _ => variants
                .iter()
                .position(|variant| Some(variant.name) == selector.as_ident())
                .or_else(|| self.aliased_tag(ty, selector.as_ident()?)),
        };
        let Some(tag) = tag else {
            let is_computed =
                selector.as_ident().is_none_or(|name| self.scopes.find(name).is_some());
            if is_computed && rest.is_empty() {
                return self.expect(selector, ty).into();
            }
            self.skim(rest);
            return self.no_variant(ty, variants, selector);
        };
        if self.head(ty) == Some(Head::Option) && tag != PRESENT && rest.len() == 1 {
            // The filler of None is evaluated, and forgotten.
            let filler = self.expr(&rest[0], Want::Any).node;
            let none = nif!(at => (tagged {ty} 0));
            let is_constant = match (typed::Expr::of(&filler), Expr::of(&rest[0])) {
                (typed::Expr::Literal { .. } | typed::Expr::Zero { .. }, _) => true,
                (_, Expr::Cast { operand, .. }) => operand.as_int().is_some(),
                _ => false,
            };
            return if is_constant { none } else { nif!(at => (block {ty} {filler} {none})) }
                .into();
        }
        // With a slot for each variant, an error may follow a filler for the value.
        let has_filler = self.head(ty) == Some(Head::Result)
            && (tag, rest.len()) == (0, 2)
            && !self.edition().has(Feature::SharedPayload);
        let (filler, rest) = rest.split_at(usize::from(has_filler));
        self.skim(filler);
        let values =
            self.values(node, ty, variants[tag].name.to_string(), &variants[tag].payloads, rest);
        nif!(at => (tagged {ty} {tag} {..values})).into()
    }

    /// `@ ? i { found value }` becomes `{ : a found  : b value  ? a @ ? i { T b } @ ? i { F } }`.
    fn computed_variant(
        &mut self,
        node: &'t Node,
        ty: Name,
        variants: &[Variant],
        values: &'t [Node],
    ) -> Typed {
        let (at, mut nodes) = (node.pos(), Vec::new());
        let present = self.condition(&values[0]);
        let present = self.hold(present, "present", &mut nodes);
        let Some(value) =
            self.values(node, ty, self.spell(ty), &variants[PRESENT].payloads, &values[1..]).pop()
        else {
            return nif!(at => (zero {ty})).into();
        };
        let value = if int_literal(&value).is_some() {
            value
        } else {
            self.hold(value, "value", &mut nodes)
        };
        let error = variants[0]
            .payloads
            .iter()
            .map(|&error| self.coerce(value.clone().into(), error.into()).node);
        let absent = nif!(at => (tagged {ty} 0 {..error}));
        let branches =
            branches_node(at, vec![present], vec![nif!(at => (tagged {ty} {PRESENT} {value}))]);
        nif!(at => (block {ty} {..nodes} (cond {ty} {branches} {absent}))).into()
    }

    pub(super) fn no_variant(&mut self, ty: Name, variants: &[Variant], written: &Node) -> Typed {
        let (name, declared) = (reading::show(written), self.types.pos(ty));
        self.error_with(
            written.pos(),
            TypeError::NoVariant { ty: self.spell(ty), name: name.clone() },
            |error| {
                if declared == Pos::NONE {
                    return error.help("its patterns are `T` and `F`");
                }
                error
                    .also(declared, "declared here")
                    .suggest(&name, variants.iter().map(|variant| variant.name.as_str()))
            },
        )
    }
}
