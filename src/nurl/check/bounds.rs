//! What traits ask of types: bounds, supertraits and associated types.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::traits::Block;
use super::type_space::Head;
use super::{Checker, Context, TypeError, UNKNOWN};
use crate::nif::{Name, Node, Pos};
use crate::nurl::left_out;
use crate::nurl::parsed::{Decl, name_of};

impl<'t> Checker<'t> {
    /// A trait and all that it builds on.
    pub(super) fn with_supertraits(&self, name: Name) -> IndexSet<Name> {
        let (mut all, mut visited) = (IndexSet::from([name]), 0);
        while let Some(&next) = all.get_index(visited) {
            let supertraits = self.traits.declaration(next).map_or(&[][..], |it| it.supertraits);
            all.extend(supertraits.iter().map(name_of));
            visited += 1;
        }
        all
    }

    pub(super) fn implements(&mut self, ty: Name, name: Name) -> bool {
        if let Some(Head::Object(own)) = self.head(ty)
            && self.with_supertraits(own).contains(&name)
        {
            return true;
        }
        self.traits.impls.get(&name).cloned().unwrap_or_default().into_iter().any(|index| {
            let Block { typevars, target, file, .. } = self.traits.blocks[index].clone();
            self.within(Context { file, ..Context::default() }, |checker| {
                target.is_some_and(|it| checker.unify(it, ty, &typevars, &mut FxHashMap::default()))
            })
        })
    }

    /// Reports at `at` that `ty` lacks the trait that `asked` names, if it does.
    pub(super) fn require_impl(&mut self, ty: Name, asked: &Node, at: Pos, why: &str) -> bool {
        let name = name_of(asked);
        if ty == *UNKNOWN || self.implements(ty, name) {
            return true;
        }
        let part = left_out::type_or_trait(name.as_str());
        let error = match part.filter(|_| self.traits.declaration(name).is_none()) {
            Some(part) => TypeError::LeftOut { what: format!("`{name}`"), part },
            None => TypeError::NotImplemented { ty: self.spell(ty), name },
        };
        let help = matches!(error, TypeError::NotImplemented { .. })
            .then(|| format!("write an impl: `% {name} {} {{ … }}`", self.spell(ty)));
        self.error_with(at, error, |error| error.also(asked.pos(), why).maybe_help(help));
        false
    }

    /// Whether each of `args` has the traits that its type parameter asks for.
    pub(super) fn check_bounds(&mut self, typevars: &[Node], args: &[Name], at: Pos) -> bool {
        let mut holds = true;
        for (typevar, &ty) in typevars.iter().zip(args) {
            if let Decl::Bounded { traits, .. } = Decl::of(typevar) {
                for asked in traits {
                    holds &= self.require_impl(ty, asked, at, "this bound asks for it");
                }
            }
        }
        holds
    }

    /// Checks that an impl for `ty` has the supertraits and the associated types of its trait.
    pub(super) fn check_obligations(&mut self, block: &Block<'t>, ty: Name) {
        let (name, at) = (name_of(block.name), block.name.pos());
        let declared = self.traits.declaration(name).cloned();
        for asked in declared.iter().flat_map(|declared| declared.supertraits) {
            self.require_impl(ty, asked, at, &format!("`{name}` has this supertrait"));
        }
        let promised = declared.map_or(Vec::new(), |declared| declared.associated);
        let has = |list: &[(&Node, _)], one| list.iter().any(|it| name_of(it.0) == name_of(one));
        self.all_different("associated type", block.associated.iter().map(|(given, _)| *given));
        for &(wanted, _) in promised.iter().filter(|(wanted, _)| !has(&block.associated, wanted)) {
            let (error, help) = (
                TypeError::MissingType { name, member: name_of(wanted) },
                format!("add `type {} …` with the type that it stands for", name_of(wanted)),
            );
            self.error_with(at, error, |error| {
                error.also(wanted.pos(), "declared here").help(help)
            });
        }
        for &(given, _) in block.associated.iter().filter(|(given, _)| !has(&promised, given)) {
            self.error(given.pos(), TypeError::NoSuchType { name, member: name_of(given) });
        }
    }

    /// What the associated types stand for in an impl whose type parameters are `bindings`.
    pub(super) fn associated_types(
        &mut self,
        implementation: usize,
        bindings: Vec<(Name, Name)>,
    ) -> Vec<(Name, Name)> {
        let Block { name, associated, file, .. } = self.traits.blocks[implementation].clone();
        let promised = self.traits.declaration(name_of(name)).map(|it| it.associated.clone());
        self.within(Context { file, bindings: bindings.into(), requested: None }, |checker| {
            let bind = |(wanted, _): (&Node, _)| {
                let given = associated.iter().find(|(given, _)| name_of(given) == name_of(wanted));
                let ty = given.and_then(|(_, ty)| *ty).map_or(*UNKNOWN, |ty| checker.resolve(ty));
                (name_of(wanted), ty)
            };
            promised.unwrap_or_default().into_iter().map(bind).collect()
        })
    }
}
