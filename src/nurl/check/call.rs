//! Calls, and functions as values.

use std::rc::Rc;

use super::arguments::{Written, is_named};
use super::convert::convert;
use super::function::{Bindings, Instance};
use super::items::Function;
use super::names::{Entry, Kind, Reach};
use super::{Checker, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};
use crate::nurl::builtins::{self, Builtin, Type};
use crate::nurl::edition::Feature;
use crate::nurl::parsed::name_of;
use crate::nurl::reading;
use crate::nurl::types::{BOOL, FLOAT, INT, STR, Shape, VOID};
use crate::runtime::api::Effects;

/// What a name that is not a variable calls.
#[derive(Clone, Copy)]
pub enum Target {
    Function(Entry),
    Builtin(&'static Builtin),
    Foreign(usize),
    Panic,
}

/// How to check the arguments of a call, and what to make of them.
pub struct Callee {
    pub params: Vec<Expected>,
    pub result: Name,
    pub is_variadic: bool,
    pub declared: Option<Pos>,
    pub code: Code,
}

pub enum Code {
    Instance(Rc<Instance>),
    Closure(Node),
    Builtin(&'static Builtin),
    Foreign(usize),
    /// The method of a trait object, by its symbol.
    Dispatch(Name),
    Panic,
}

impl<'t> Checker<'t> {
    /// `( callee [typeargs] args )` calls a closure in a variable, else a method of the first
    /// argument's type, else a function.
    pub(super) fn call(
        &mut self,
        node: &'t Node,
        callee: &'t Node,
        typeargs: &[Node],
        args: &'t [Node],
    ) -> Typed {
        let (name, at) = (name_of(callee), callee.pos());
        if name == "dyn" && self.edition().has(Feature::TraitObjects) && self.makes_object(args) {
            return self.make_object(node.pos(), &args[0], &args[1]);
        }
        if let Some(intrinsic) = self.find_intrinsic(name) {
            return self.intrinsic(node, intrinsic, name, args);
        }
        let local = self.scopes.find(name).map(|local| (local.ty, local.at));
        let global = || self.find_global(name).filter(|_| self.find_function(name).is_none());
        let local = local.or_else(|| global().map(|global| (global.ty, global.at)));
        let mut first = None;
        let callee = match local.map(|(ty, declared)| (self.shape(ty), declared)) {
            Some((Shape::Unknown, _)) => None,
            Some((Shape::Function { result, params }, declared)) => {
                self.no_type_arguments(name, at, typeargs).map(|()| {
                    let params = params
                        .iter()
                        .map(|&ty| Expected::by(ty, declared, "the closure is declared here"));
                    let code = Code::Closure(self.expr(callee, Want::Any).node);
                    Callee {
                        params: params.collect(),
                        result,
                        is_variadic: false,
                        declared: Some(declared),
                        code,
                    }
                })
            }
            _ => {
                if let Some(arg) =
                    args.first().filter(|arg| !is_named(arg) && self.may_be_method(name))
                {
                    first = Some(self.expr(arg, Want::Any));
                }
                self.named_callee(name, at, first.as_ref(), typeargs, args.len())
            }
        };
        let Some(callee) = callee else {
            self.skim(&args[usize::from(first.is_some())..]);
            return Typed::unknown(node.pos());
        };
        let mut before = Vec::new();
        let Some(values) =
            self.arguments(Written { node, name, args, first }, &callee, &mut before)
        else {
            return nif!(node.pos() => (zero {callee.result})).into();
        };
        if let Some(what) = self.raw_use(&callee) {
            self.needs_unsafe(at, what);
        }
        let mut call = self.invoke(node.pos(), callee, values);
        if !before.is_empty() {
            call.node = nif!(node.pos() => (block {call.ty()} {..before} {&call.node}));
        }
        call
    }

    /// A program's methods mean nothing to the library, where a function has their name.
    fn may_be_method(&self, name: Name) -> bool {
        self.traits.has_method(name) && !(self.in_library() && self.find_function(name).is_some())
    }

    /// Reports a call or an aggregate with the wrong number of values, and shows how it was read.
    pub(super) fn wrong_count(
        &mut self,
        node: &Node,
        values: &[Node],
        expected: usize,
        declared: Option<Pos>,
        error: TypeError,
    ) {
        let operator =
            values.iter().rev().find_map(|value| Some((value.pos(), reading::operands(value)?.0)));
        self.error_with(node.pos(), error, |mut error| {
            if let Some((at, mark)) = &operator {
                let words = if values.len() < expected {
                    "may be short, and have taken the next value"
                } else {
                    "may have an operand too many"
                };
                error = error.also(*at, format_args!("this `{mark}` {words}"));
            }
            if let Some(extra) = values.get(expected) {
                error = error.also(extra.pos(), "this one is too many");
            }
            error
                .maybe_also(declared, "declared here")
                .help(format_args!("it was read as: {}", reading::show(node)))
        });
    }

    fn named_callee(
        &mut self,
        name: Name,
        at: Pos,
        first: Option<&Typed>,
        typeargs: &[Node],
        arity: usize,
    ) -> Option<Callee> {
        let mut receivers =
            first.into_iter().flat_map(|first| first.variant_of.into_iter().chain([first.ty()]));
        if let Some(callee) = receivers.find_map(|ty| self.method_callee(name, ty, typeargs, at)) {
            return callee;
        }
        let variable = self.variable_type(name);
        match (self.find_function(name), first.map(Typed::ty), variable) {
            (_, Some(ty), _) if ty == *UNKNOWN => {}
            (Some(target), ..) => {
                return self.target_callee(target, name, at, typeargs, Some(arity));
            }
            (None, Some(ty), _) => {
                _ = self.error(at, TypeError::NoImpl { method: name, ty: self.spell(ty) })
            }
            _ if self.traits.has_method(name) => {
                _ = self.error(at, TypeError::NoImpl { method: name, ty: "no argument".into() })
            }
            (.., Some(ty)) => {
                _ = self.error(at, TypeError::NotCallable { name, ty: self.spell(ty) })
            }
            _ if self.find(Kind::Variant, name).is_some() => {
                _ = self.error(at, TypeError::BareWithPayload(name))
            }
            _ => _ = self.unknown_name("function", name, at),
        }
        None
    }

    /// A program's own function hides a built-in one, but not from the library.
    pub(super) fn find_function(&self, name: Name) -> Option<Target> {
        let is_visible = !builtins::is_private(name.as_str()) || self.in_library();
        let builtin = match builtins::written(name, self.edition()) {
            None if builtins::is_written(name, self.edition()) => Some(Target::Panic),
            builtin => builtin.filter(|_| is_visible).map(Target::Builtin),
        };
        let function = self.find(Kind::Function, name).filter(|entry| {
            builtin.is_none() || entry.reach == Reach::Everyone || entry.file == self.context.file
        });
        let foreign =
            self.find(Kind::Foreign, name).filter(|_| !matches!(builtin, Some(Target::Panic)));
        let declared = match (function, foreign) {
            (Some(function), Some(foreign))
                if self.items.files[function.file].is_later_library()
                    && foreign.file == self.context.file
                    && !name.as_str().starts_with("nurl_") =>
            {
                Some(Target::Foreign(foreign.id))
            }
            (Some(function), _) => Some(Target::Function(function)),
            (None, foreign) => foreign.map(|foreign| Target::Foreign(foreign.id)),
        };
        if self.in_library() { builtin.or(declared) } else { declared.or(builtin) }
    }

    /// The method `name` for a first argument of type `ty`, if there is one. Inside is `None` if
    /// it cannot be called so.
    pub(super) fn method_callee(
        &mut self,
        name: Name,
        ty: Name,
        typeargs: &[Node],
        at: Pos,
    ) -> Option<Option<Callee>> {
        if let Some(callee) = self.object_method(name, ty) {
            return Some(self.no_type_arguments(name, at, typeargs).map(|()| callee));
        }
        let (id, bindings) = self.find_method(name, ty)?;
        Some(self.function_callee(id, &bindings, typeargs, at))
    }

    fn target_callee(
        &mut self,
        target: Target,
        name: Name,
        at: Pos,
        typeargs: &[Node],
        arity: Option<usize>,
    ) -> Option<Callee> {
        match target {
            Target::Function(entry) => {
                self.admit(Kind::Function, name, entry, at);
                self.function_callee(entry.id, &[], typeargs, at)
            }
            Target::Panic => self.no_type_arguments(name, at, typeargs).map(|()| Callee {
                params: vec![(*STR).into()],
                result: *VOID,
                is_variadic: false,
                declared: None,
                code: Code::Panic,
            }),
            Target::Builtin(builtin) => {
                self.no_type_arguments(name, at, typeargs).map(|()| self.builtin_callee(builtin))
            }
            Target::Foreign(id) => self
                .no_type_arguments(name, at, typeargs)
                .and_then(|()| self.foreign_callee(id, at, arity)),
        }
    }

    fn function_callee(
        &mut self,
        id: usize,
        around: &[(Name, Name)],
        typeargs: &[Node],
        at: Pos,
    ) -> Option<Callee> {
        let Function { name, typevars, .. } = self.items.functions[id];
        if typeargs.len() != typevars.len() {
            let (expected, found) = (typevars.len(), typeargs.len());
            let error = TypeError::Count {
                name: name_of(name).to_string(),
                noun: "type argument",
                expected,
                found,
            };
            let variables: Vec<_> =
                typevars.iter().map(|variable| name_of(variable).as_str()).collect();
            let help = (found == 0).then(|| {
                format!(
                    "they are never deduced: write `( {} [{}] … )`",
                    name_of(name),
                    variables.join(" ")
                )
            });
            self.error_with(at, error, |error| {
                error.also(name.pos(), "declared here").maybe_help(help)
            });
            return None;
        }
        let own = typevars
            .iter()
            .zip(typeargs)
            .map(|(variable, arg)| (name_of(variable), self.resolve(arg)));
        let bindings: Bindings = around.iter().copied().chain(own).collect();
        let instance = self.instantiate(id, bindings, at);
        let (params, result) = (instance.signature.params.clone(), instance.signature.result);
        Some(Callee {
            params,
            result,
            is_variadic: false,
            declared: Some(name.pos()),
            code: Code::Instance(instance),
        })
    }

    pub(super) fn builtin_callee(&mut self, builtin: &'static Builtin) -> Callee {
        let params = builtin.params.iter().map(|&param| self.builtin_type(param).into()).collect();
        let (result, is_variadic) =
            (self.builtin_type(builtin.result), builtin.signature().is_variadic);
        Callee { params, result, is_variadic, declared: None, code: Code::Builtin(builtin) }
    }

    fn builtin_type(&mut self, ty: Type) -> Name {
        match ty {
            Type::Int => *INT,
            Type::Float => *FLOAT,
            Type::Bool => *BOOL,
            Type::Str => *STR,
            Type::RawPointer => self.raw_pointer(),
            Type::Void => *VOID,
        }
    }

    fn no_type_arguments(&mut self, name: Name, at: Pos, typeargs: &[Node]) -> Option<()> {
        if !typeargs.is_empty() {
            self.error(
                at,
                TypeError::Count {
                    name: name.to_string(),
                    noun: "type argument",
                    expected: 0,
                    found: typeargs.len(),
                },
            );
        }
        typeargs.is_empty().then_some(())
    }

    pub(super) fn invoke(&mut self, at: Pos, callee: Callee, args: Vec<Node>) -> Typed {
        let ty = callee.result;
        match callee.code {
            Code::Instance(instance) => {
                let Function { name, file, .. } = self.items.functions[instance.function];
                let diverges = name_of(name) == "panic" && self.items.files[file].is_library;
                let node = nif!(at => (call {ty} {instance.symbol} {..args}));
                Typed { node, diverges, variant_of: None }
            }
            Code::Dispatch(symbol) => nif!(at => (call {ty} {symbol} {..args})).into(),
            Code::Panic => {
                Typed { node: nif!(at => (panic {ty} {..args})), diverges: true, variant_of: None }
            }
            Code::Closure(closure) => nif!(at => (apply {ty} {closure} {..args})).into(),
            Code::Foreign(id) => self.items.foreign[id].call(at, ty, args).into(),
            Code::Builtin(builtin) => {
                let result = self.builtin_type(builtin.result);
                let call = nif!(at => (builtin {result} {Ident(builtin.name)} {..args}));
                Typed {
                    node: convert(ty, call),
                    diverges: builtin.signature().effects.contains(Effects::EXITS),
                    variant_of: None,
                }
            }
        }
    }

    /// A function's name by itself is a closure that captures nothing and calls it.
    pub(super) fn function_value(&mut self, name: Name, at: Pos) -> Option<Typed> {
        let target = self.find_function(name)?;
        if !self.edition().has(Feature::FunctionAsValue) && !self.in_library() {
            let help = format!("call it as `( {name} … )`, or wrap such a call in a closure");
            return Some(self.error_with(at, TypeError::FunctionAsValue(name), |it| it.help(help)));
        }
        if let Some(known) = self.instances.values.get(&(self.context.file, name)) {
            return Some(known.clone().with_pos(at).into());
        }
        if let Target::Function(Entry { id, .. }) = target
            && !self.items.functions[id].typevars.is_empty()
        {
            let help = "wrap a call that has type arguments in a closure";
            return Some(
                self.error_with(at, TypeError::GenericValue(name), |error| error.help(help)),
            );
        }
        let Some(callee) = self.target_callee(target, name, at, &[], None) else {
            return Some(Typed::unknown(at));
        };
        let types: Vec<Name> = callee.params.iter().map(|param| param.ty).collect();
        let ty = self.function_type(callee.result, &types);
        let (params, args) = self.forwarded(&types, at);
        let (symbol, body) =
            (self.symbols.fresh(format_args!("call_{name}")), self.invoke(at, callee, args));
        self.output.push(nif!(at => (lambda {Def(symbol)} {self.origin().node(at)} {ty} {params}
            (params) {body.node})));
        let value = nif!(at => (closure {ty} {symbol}));
        self.instances.values.insert((self.context.file, name), value.clone());
        Some(value.into())
    }
}
