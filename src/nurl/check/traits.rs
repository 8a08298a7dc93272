//! Traits and impls. A method is found by its name and the type of its first argument.

use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::function::Bindings;
use super::items::{Function, Table};
use super::names::Kind;
use super::prefixes::Prefixes;
use super::type_space::Head;
use super::{Checker, Context, TypeError, UNKNOWN};
use crate::nif::{Name, Node, Pos};
use crate::nurl::edition::Feature;
use crate::nurl::left_out;
use crate::nurl::parsed::{Decl, name_of};
use crate::nurl::types::{Shape, VOID};

#[derive(Default)]
pub struct Traits<'t> {
    declared: Table<usize>,
    pub blocks: Vec<Block<'t>>,
    /// The impls of each trait.
    pub impls: Table<Vec<usize>>,
    /// The impl of each trait for each type without type parameters.
    pub by_type: IndexMap<(Name, Name), Pos>,
    /// The trait or impl that each method is written in.
    block_of: FxHashMap<usize, usize>,
    /// The methods of each name.
    methods: Table<Methods>,
}

/// A trait, or an impl for the type `target`.
#[derive(Clone)]
pub struct Block<'t> {
    pub name: &'t Node,
    pub typevars: Vec<Name>,
    pub target: Option<&'t Node>,
    pub supertraits: &'t [Node],
    /// The name of each associated type, and in an impl its type.
    pub associated: Vec<(&'t Node, Option<&'t Node>)>,
    pub functions: Table<usize>,
    pub file: usize,
}

#[derive(Default)]
struct Methods {
    by_type: FxHashMap<Name, Method>,
    /// Those of impls whose type has type parameters in it.
    generic: Vec<Method>,
}

#[derive(Clone, Copy)]
struct Method {
    /// The impl's own function, or the trait's default.
    function: usize,
    implementation: usize,
}

impl<'t> Traits<'t> {
    pub fn declaration(&self, name: Name) -> Option<&Block<'t>> {
        Some(&self.blocks[*self.declared.get(&name)?])
    }

    pub fn has_method(&self, name: Name) -> bool {
        self.methods.contains_key(&name)
    }

    pub fn method_names(&self) -> impl Iterator<Item = &'static str> {
        self.methods.keys().map(|name| name.as_str())
    }

    /// The type parameters of the trait or impl that a function is written in.
    fn type_variables_around(&self, function: usize) -> Vec<Name> {
        self.block_of
            .get(&function)
            .map_or(Vec::new(), |&block| self.blocks[block].typevars.clone())
    }

    /// Those, and its associated types.
    pub fn type_names_around(&self, function: usize) -> Vec<Name> {
        let block = self.block_of.get(&function).map(|&block| &self.blocks[block]);
        let associated = block.into_iter().flat_map(|block| &block.associated);
        let associated = associated.map(|(name, _)| name_of(name));
        self.type_variables_around(function).into_iter().chain(associated).collect()
    }
}

impl<'t> Checker<'t> {
    pub(super) fn collect_trait_or_impl(&mut self, decl: &'t Node) {
        let (name, typevars, target, methods) = match Decl::of(decl) {
            Decl::Trait { name, typevars, methods } => (name, typevars, None, methods),
            Decl::Impl { name, typevars, ty, methods } => (name, typevars, Some(ty), methods),
            _ => return,
        };
        let (index, file) = (self.traits.blocks.len(), self.context.file);
        let mut typevars: Vec<Name> = typevars.children().iter().map(name_of).collect();
        // A trait that names no type parameter may still call the type of an impl `T`.
        if typevars.is_empty() && target.is_none() {
            typevars.push(Name::new("T"));
        }
        let (mut functions, mut supertraits, mut associated) =
            (Table::default(), &[][..], Vec::new());
        for method in methods {
            let (decl, prefixes) = Prefixes::split(method);
            self.check_prefixes(decl, prefixes, true);
            match Decl::of(decl) {
                Decl::Supertraits { names } => supertraits = names,
                Decl::Associated { name, ty } => associated.push((name, ty)),
                Decl::Header { name, .. } if target.is_some() => {
                    self.error(name.pos(), TypeError::NoBody(name_of(name)));
                }
                _ => {}
            }
            let Some(id) = self.add_function(method) else { continue };
            let method = self.items.functions[id].name;
            let first = *functions.entry(name_of(method)).or_insert(id);
            self.unique("method", method, self.items.functions[first].name);
            self.traits.methods.entry(name_of(method)).or_default();
            self.traits.block_of.insert(id, index);
        }
        self.traits.blocks.push(Block {
            name,
            typevars,
            target,
            supertraits,
            associated,
            functions,
            file,
        });
        if target.is_some() {
            self.traits.impls.entry(name_of(name)).or_default().push(index);
        } else {
            let first = *self.traits.declared.entry(name_of(name)).or_insert(index);
            self.unique("trait", name, self.traits.blocks[first].name);
        }
    }

    pub(super) fn check_impls(&mut self) {
        for index in 0..self.traits.blocks.len() {
            let block = self.traits.blocks[index].clone();
            if let Some(target) = block.target {
                let bindings = block.typevars.iter().map(|&name| (name, *UNKNOWN)).collect();
                self.context = Context { file: block.file, bindings, requested: None };
                self.check_impl(index, &block, target);
            }
        }
    }

    fn check_impl(&mut self, index: usize, block: &Block<'t>, target: &Node) {
        // Unknown if the type has type parameters in it.
        let ty = self.resolve(target);
        let (name, at) = (name_of(block.name), block.name.pos());
        let declared = self
            .traits
            .declared
            .get(&name)
            .map(|&declared| self.traits.blocks[declared].functions.clone());
        if declared.is_none() && name != "Drop" {
            let (known, error) = (self.trait_names(), TypeError::unknown("trait", name));
            self.lenient_with(Feature::UndeclaredTrait, at, error, |error| {
                error.suggest(name.as_str(), known)
            });
        }
        if ty != *UNKNOWN
            && let Some(first) = self.traits.by_type.insert((name, ty), at)
            && self.edition().has(Feature::Coherence)
        {
            let error = TypeError::DuplicateImpl { name, ty: self.spell(ty) };
            self.error_with(at, error, |error| error.also(first, "the first impl is here"));
            return;
        }
        self.check_obligations(block, ty);
        let associated = self.associated_types(index, self.context.bindings.to_vec());
        let mut functions = block.functions.clone();
        for (method, promised) in declared.unwrap_or_default() {
            let header = self.items.functions[promised];
            match functions.get(&method) {
                Some(&given) => self.compare_with_trait(given, promised, ty, &associated),
                None if header.body.is_some() => _ = functions.insert(method, promised),
                None => self.lenient_with(
                    Feature::MissingMethod,
                    at,
                    TypeError::MissingMethod { name, method },
                    |error| error.also(header.name.pos(), "the trait requires it here"),
                ),
            }
        }
        let can_drop = matches!(self.head(ty), Some(Head::Named(_))) || ty == *UNKNOWN;
        if name == "Drop" && !(can_drop && functions.contains_key(&Name::new("drop"))) {
            self.error(at, TypeError::DropShape("Type".into()));
        }
        for (name, function) in functions {
            self.add_method(name, ty, Method { function, implementation: index });
        }
    }

    fn trait_names(&self) -> Vec<&'static str> {
        self.traits.declared.keys().map(|known| known.as_str()).collect()
    }

    pub(super) fn unknown_trait(&mut self, name: Name, at: Pos) {
        let error = match left_out::type_or_trait(name.as_str()) {
            Some(part) => TypeError::LeftOut { what: format!("`{name}`"), part },
            None => TypeError::unknown("trait", name),
        };
        let known = self.trait_names();
        self.error_with(at, error, |error| error.suggest(name.as_str(), known));
    }

    fn add_method(&mut self, name: Name, ty: Name, method: Method) {
        let methods = self.traits.methods.entry(name).or_default();
        if ty == *UNKNOWN {
            return methods.generic.push(method);
        }
        let at = self.traits.blocks[method.implementation].name.pos();
        match methods.by_type.entry(ty) {
            Entry::Vacant(vacant) => _ = vacant.insert(method),
            Entry::Occupied(first) => {
                let first = self.traits.blocks[first.get().implementation].name;
                let traits = [first, self.traits.blocks[method.implementation].name].map(name_of);
                if traits[0] == traits[1] || !self.edition().has(Feature::Coherence) {
                    return self.duplicate("method", name, at, first.pos());
                }
                let error = TypeError::AmbiguousMethod { method: name, ty: self.spell(ty), traits };
                self.error_with(at, error, |error| error.also(first.pos(), "the other impl"));
                return;
            }
        }
        if self.items.functions[method.function].typevars.is_empty() {
            let bindings = self.bind_method(method, ty).unwrap_or_default();
            let instance = self.instantiate(method.function, bindings, at);
            // A method that takes a pointer to the impl's type is found by that too.
            if let Some(first) = instance.signature.params.first()
                && self.shape(first.ty) == Shape::Pointer(ty)
            {
                self.traits.methods[&name].by_type.entry(first.ty).or_insert(method);
            }
        }
    }

    fn compare_with_trait(
        &mut self,
        given: usize,
        promised: usize,
        ty: Name,
        associated: &[(Name, Name)],
    ) {
        let [expected, found] = [promised, given].map(|id| self.method_type(id, ty, associated));
        if expected != found && ![expected, found].contains(&UNKNOWN) {
            let (method, header) =
                (self.items.functions[given].name, self.items.functions[promised].name);
            let (expected, found) = (self.spell(expected), self.spell(found));
            let error = TypeError::MethodType { method: name_of(method), expected, found };
            self.lenient_with(Feature::MethodOfOtherType, method.pos(), error, |error| {
                error.also(header.pos(), "declared here")
            });
        }
    }

    /// A method's type in an impl for `ty`, which a trait may spell any way as its first parameter.
    fn method_type(&mut self, id: usize, ty: Name, associated: &[(Name, Name)]) -> Name {
        let Function { typevars, params, result, file, .. } = self.items.functions[id];
        let around = self.traits.type_variables_around(id).into_iter().map(|name| (name, ty));
        let around = around.chain(associated.iter().copied());
        let bindings =
            around.chain(typevars.iter().map(|name| (name_of(name), *UNKNOWN))).collect();
        let context = Context { file, bindings, requested: None };
        let signature = self.within(context, |checker| checker.signature(params, result));
        let mut params = signature.param_types();
        let in_trait = self.traits.blocks[self.traits.block_of[&id]].target.is_none();
        if let Some(first) =
            params.first_mut().filter(|first| in_trait && self.head(**first).is_none())
        {
            *first = ty;
        }
        self.function_type(signature.result, &params)
    }

    /// The method `name` for a first argument of type `ty`, and its impl's type arguments.
    pub(super) fn find_method(&mut self, name: Name, ty: Name) -> Option<(usize, Bindings)> {
        let (method, bindings) = self.dispatch(name, ty)?;
        Some((method.function, bindings))
    }

    fn dispatch(&mut self, name: Name, ty: Name) -> Option<(Method, Bindings)> {
        let methods = self.traits.methods.get(&name)?;
        let candidates: Vec<Method> =
            methods.by_type.get(&ty).into_iter().chain(&methods.generic).copied().collect();
        let pointee = if let Shape::Pointer(target) = self.shape(ty) { Some(target) } else { None };
        candidates.into_iter().find_map(|method| {
            let bindings =
                self.bind_method(method, ty).or_else(|| self.bind_method(method, pointee?))?;
            Some((method, bindings))
        })
    }

    /// The type arguments that make a method's impl one for `ty`. A type parameter that the impl's
    /// type does not mention stands for that type itself, as a trait's does.
    fn bind_method(&mut self, method: Method, ty: Name) -> Option<Bindings> {
        let block = &self.traits.blocks[method.implementation];
        let (typevars, target, file) = (block.typevars.clone(), block.target?, block.file);
        let mut found = FxHashMap::default();
        let context = Context { file, ..Context::default() };
        self.within(context, |checker| checker.unify(target, ty, &typevars, &mut found))
            .then_some(())?;
        let associated =
            self.associated_types(method.implementation, found.clone().into_iter().collect());
        if self.traits.block_of[&method.function] != method.implementation {
            found.clear();
        }
        let variables = self.traits.type_variables_around(method.function).into_iter();
        let bindings = variables.map(|name| (name, found.get(&name).copied().unwrap_or(ty)));
        Some(bindings.chain(associated).collect())
    }

    pub(super) fn unify(
        &self,
        pattern: &Node,
        ty: Name,
        typevars: &[Name],
        found: &mut FxHashMap<Name, Name>,
    ) -> bool {
        match (self.parts(pattern), self.structure(ty)) {
            ((Head::Named(name), _), _) if typevars.contains(&name) => {
                *found.entry(name).or_insert(ty) == ty
            }
            ((Head::Named(name), _), None) => self.base_type(name) == Some(ty),
            ((head, patterns), Some(structure))
                if self.declared_head(head) == Some(structure.head)
                    && patterns.len() == structure.args.len() =>
            {
                let mut pairs = patterns.into_iter().zip(structure.args.iter());
                pairs.all(|(pattern, &arg)| self.unify(pattern, arg, typevars, found))
            }
            _ => false,
        }
    }

    /// The head of a written type, with a name replaced by its key.
    fn declared_head(&self, written: Head) -> Option<Head> {
        let Head::Named(name) = written else { return Some(written) };
        Some(Head::Named(self.items.types[self.find(Kind::Type, name)?.id].key))
    }

    /// Records in a struct or enum the `drop` method that an impl of `Drop` gives it.
    pub(super) fn attach_drop(&mut self, ty: Name) {
        let Some(Head::Named(_)) = self.head(ty) else { return };
        let Some((method, bindings)) = self.dispatch(Name::new("drop"), ty) else { return };
        if name_of(self.traits.blocks[method.implementation].name) != "Drop" {
            return;
        }
        self.context = Context::default();
        let Function { name, typevars, .. } = self.items.functions[method.function];
        let declared: Pos = self.types.pos(ty);
        let instance =
            typevars.is_empty().then(|| self.instantiate(method.function, bindings, declared));
        let fitting = instance
            .filter(|one| one.signature.param_types() == [ty] && one.signature.result == *VOID);
        let Some(instance) = fitting else {
            self.error(name.pos(), TypeError::DropShape(self.spell(ty)));
            return;
        };
        let mut shape = self.shape(ty);
        if let Shape::Struct { drop, .. } | Shape::Enum { drop, .. } = &mut shape {
            *drop = Some(instance.symbol);
        }
        self.types.define(ty, shape, declared);
    }
}
