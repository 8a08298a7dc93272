//! Trait objects.
//!
//! The whole program is known, so an object needs no table of methods. It is an enum with a variant
//! for each type that implements its trait, and a method of it is a `switch` over direct calls.
//! Only `dyn` shows which instances of a generic impl are among them, so until the end of checking
//! an object has the shape of an opaque box.

use indexmap::{IndexMap, IndexSet};

use super::call::{Callee, Code};
use super::expr::branches_node;
use super::function::{Signature, written_params};
use super::items::Function;
use super::names::Kind;
use super::panics::panic;
use super::type_space::Head;
use super::{Checker, Context, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::origin::Flag;
use crate::nurl::parsed::name_of;
use crate::nurl::typed::type_of;
use crate::nurl::types::{INT, Shape, VOID, Variant};

#[derive(Default)]
pub struct Objects {
    /// The types that each type of object can hold.
    members: IndexMap<Name, IndexSet<Name>>,
    /// The methods that are called, by the type of the object and their name.
    methods: IndexMap<(Name, Name), Method>,
}

#[derive(Clone)]
struct Method {
    symbol: Name,
    /// Its declaration in the trait.
    header: usize,
    signature: Signature,
    /// For how many of the object's members it has been instantiated.
    instantiated: usize,
}

impl<'t> Checker<'t> {
    /// `% name`
    pub(super) fn object_type(&mut self, name: Name, at: Pos) -> Name {
        let Some(declared) = self.traits.declaration(name).map(|block| block.name.pos()) else {
            self.unknown_trait(name, at);
            return *UNKNOWN;
        };
        if let Some(known) = self.interned(Head::Object(name), &[]) {
            return known;
        }
        for one in self.with_supertraits(name) {
            if let Some((cause, reason)) = self.unfit_for_object(one) {
                self.error_with(at, TypeError::NotAnObject(name), |error| {
                    error.also(cause, reason)
                });
                return *UNKNOWN;
            }
        }
        let ty = self.intern(&format!("dyn_{name}"), Head::Object(name), &[]);
        self.types.define(ty, Shape::Boxed(*VOID), declared);
        self.types.set_origin(ty, self.origin());
        self.objects.members.insert(ty, IndexSet::new());
        ty
    }

    /// What in a trait keeps it from being called without knowing the type.
    fn unfit_for_object(&self, name: Name) -> Option<(Pos, &'static str)> {
        let block = self.traits.declaration(name)?;
        let own = block.typevars[0];
        let mentions = |ty: &Node, name| ty.descendants().any(|part| part.as_ident() == Some(name));
        block.functions.values().find_map(|&id| {
            let Function { name, typevars, params, result, .. } = self.items.functions[id];
            let mut params = written_params(params);
            let receiver = params.next().filter(|first| first.ty.as_ident() == Some(own));
            let others: Vec<&Node> = params.map(|param| param.ty).chain([result]).collect();
            let is_named = |name| others.iter().any(|ty| mentions(ty, name));
            let reason = match receiver {
                None => "this method does not take the implementing type first",
                Some(receiver) if receiver.is_sink() => "this method takes its receiver by `sink`",
                _ if is_named(own) => "this method names the implementing type a second time",
                _ if block.associated.iter().any(|(member, _)| is_named(name_of(member))) => {
                    "this method names an associated type"
                }
                _ if !typevars.is_empty() => "this method is generic",
                _ => return None,
            };
            Some((name.pos(), reason))
        })
    }

    /// Whether `( dyn args )` makes an object, and does not call a function of that name.
    pub(super) fn makes_object(&self, args: &[Node]) -> bool {
        let is_trait = |name| self.traits.declaration(name).is_some();
        let is_callable = self.find(Kind::Function, Name::new("dyn")).is_some()
            || self.scopes.find(Name::new("dyn")).is_some();
        matches!(args, [name, _] if name.as_ident().is_some_and(|it| is_trait(it) || !is_callable))
    }

    /// `( dyn name value )`
    pub(super) fn make_object(&mut self, at: Pos, name: &Node, value: &'t Node) -> Typed {
        let ty = self.object_type(name_of(name), name.pos());
        let found = self.expr(value, Want::Any);
        let found = match found.variant_of {
            Some(owner) => self.coerce(found, owner.into()),
            None => found,
        };
        let member = found.ty();
        if [ty, member].contains(&UNKNOWN) {
            return Typed::unknown(at);
        }
        if member == ty {
            return found;
        }
        if !self.require_impl(member, name, value.pos(), "an object of this trait is made") {
            return nif!(at => (zero {ty})).into();
        }
        let (index, _) = self.objects.members[&ty].insert_full(member);
        let boxed = self.compose(Head::Boxed, &[member]);
        nif!(at => (tagged {ty} {index + 1} (box {boxed} {found.node}))).into()
    }

    /// The method `name` of `ty`, if that is an object which has one.
    pub(super) fn object_method(&mut self, name: Name, ty: Name) -> Option<Callee> {
        let Head::Object(own) = self.head(ty)? else { return None };
        if !self.objects.methods.contains_key(&(ty, name)) {
            let traits = self.with_supertraits(own);
            let mut blocks = traits.iter().filter_map(|&one| self.traits.declaration(one));
            let (header, variable) =
                blocks.find_map(|block| Some((*block.functions.get(&name)?, block.typevars[0])))?;
            let Function { params, result, file, .. } = self.items.functions[header];
            let context = Context { file, bindings: [(variable, ty)].into(), requested: None };
            let signature = self.within(context, |checker| checker.signature(params, result));
            let symbol = self.symbols.fresh(format_args!("{name}_{}", ty.stem()));
            let method = Method { symbol, header, signature, instantiated: 0 };
            self.objects.methods.insert((ty, name), method);
        }
        let Method { symbol, header, signature, .. } = &self.objects.methods[&(ty, name)];
        Some(Callee {
            params: signature.params.clone(),
            result: signature.result,
            is_variadic: false,
            declared: Some(self.items.functions[*header].name.pos()),
            code: Code::Dispatch(*symbol),
        })
    }

    /// Asks for the methods of the members that objects have gained. Tells whether there were any.
    pub(super) fn instantiate_for_objects(&mut self) -> bool {
        // Whether a call through an object is sound must not depend on which objects are made.
        for &(name, member) in self.traits.by_type.keys() {
            if let Some(ty) = self.interned(Head::Object(name), &[]).filter(|&ty| ty != member) {
                self.objects.members[&ty].insert(member);
            }
        }
        let mut has_grown = false;
        for index in 0..self.objects.methods.len() {
            let Some((&(ty, name), method)) = self.objects.methods.get_index_mut(index) else {
                continue;
            };
            let members = &self.objects.members[&ty];
            let known = std::mem::replace(&mut method.instantiated, members.len());
            let at = self.items.functions[method.header].name.pos();
            for member in members.iter().skip(known).copied().collect::<Vec<_>>() {
                self.method_callee(name, member, &[], at);
                has_grown = true;
            }
        }
        has_grown
    }

    /// Gives each type of object its variants, and each of its methods a body.
    pub(super) fn finish_objects(&mut self) {
        for ((ty, name), method) in self.objects.methods.clone() {
            self.context = Context::default();
            self.context.file = self.items.functions[method.header].file;
            self.dispatcher(ty, name, &method);
        }
        for (ty, members) in self.objects.members.clone() {
            let mut variants = vec![Variant { name: Name::new("Empty"), payloads: Vec::new() }];
            for member in members {
                let payloads = vec![self.compose(Head::Boxed, &[member])];
                variants.push(Variant { name: Name::new(member.stem()), payloads });
            }
            let shape = Shape::Enum { drop: None, variants: variants.into() };
            self.types.define(ty, shape, self.types.pos(ty));
        }
    }

    fn dispatcher(&mut self, ty: Name, name: Name, method: &Method) {
        let header = self.items.functions[method.header];
        let (at, result) = (header.name.pos(), method.signature.result);
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for (written, &Expected { ty, .. }) in
            written_params(header.params).zip(&method.signature.params)
        {
            let symbol = self.symbols.fresh(name_of(written.name));
            params.push(written.declaration(symbol, ty));
            args.push(match self.shape(ty) {
                Shape::Reference(target) => nif!(at => (deref {target} (local {ty} {symbol}))),
                _ => nif!(at => (local {ty} {symbol})),
            });
        }
        let object = args[0].clone();
        let (mut tags, mut calls) = (Vec::new(), Vec::new());
        for (index, member) in self.objects.members[&ty].clone().into_iter().enumerate() {
            let boxed = self.compose(Head::Boxed, &[member]);
            args[0] = nif!(at => (deref {member} (payload {boxed} {&object} {index + 1} 0)));
            tags.push(nif!(at => (lit {*INT} {index + 1})));
            calls.push(self.forward_to_member(name, &args, method));
        }
        let empty = panic(at, &format!("`{name}` is called on an empty trait object"));
        let origin = self.types.origin(ty).unwrap_or_default().with(Flag::Dispatch, true).node(at);
        self.output.push(
            nif!(at => (proc {Def(method.symbol)} {origin} {result} (params {..params})
            (switch {result} (tagof {*INT} {object}) {branches_node(at, tags, calls)}
                (block {result} {empty} (zero {result}))))),
        );
    }

    /// The call of the method of the member that is the first of `args`.
    fn forward_to_member(&mut self, name: Name, args: &[Node], method: &Method) -> Node {
        let (at, member) = (args[0].pos(), type_of(&args[0]));
        let Some(callee) = self.method_callee(name, member, &[], at).flatten() else {
            return self.error(at, TypeError::NoImpl { method: name, ty: self.spell(member) }).node;
        };
        let types: Vec<Name> = callee.params.iter().map(|param| param.ty).collect();
        let mut promised = method.signature.param_types();
        let is_inout = promised[0] != self.referent(promised[0]);
        promised[0] = if is_inout { self.compose(Head::Reference, &[member]) } else { member };
        if types != promised || callee.result != method.signature.result {
            let found = self.function_type(callee.result, &types);
            let expected = self.function_type(method.signature.result, &promised);
            let (expected, found) = (self.spell(expected), self.spell(found));
            let error = TypeError::MethodType { method: name, expected, found };
            let help = "a method that is called through an object must agree with its trait";
            let given = callee.declared.unwrap_or(at);
            return self
                .error_with(given, error, |it| it.also(at, "declared here").help(help))
                .node;
        }
        let params = callee.params.clone();
        let args = args.iter().zip(params).map(|(arg, param)| self.pass(arg.clone().into(), param));
        let args = args.collect();
        self.invoke(at, callee, args).node
    }
}
