//! Calls, and functions as values.

use std::rc::Rc;

use super::convert::convert;
use super::function::{Bindings, Instance};
use super::items::Function;
use super::{Checker, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};
use crate::nurl::builtins::{self, Builtin, Type};
use crate::nurl::parsed::name_of;
use crate::nurl::reading;
use crate::nurl::types::{BOOL, FLOAT, INT, STR, Shape, VOID};
use crate::runtime::api::Effects;

/// What a name that is not a variable calls.
#[derive(Clone, Copy)]
pub enum Target {
    Function(usize),
    Builtin(&'static Builtin),
    Foreign,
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
    Foreign(Name),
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
        let local = self.scopes.find(name).map(|local| (local.ty, local.at));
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
                    args.first().filter(|_| self.traits.has_method(name) && !self.in_library())
                {
                    first = Some(self.expr(arg, Want::Any));
                }
                self.named_callee(name, at, first.as_ref(), typeargs, args.len())
            }
        };
        let rest = &args[usize::from(first.is_some())..];
        let Some(callee) = callee else {
            self.skim(rest);
            return Typed::unknown(node.pos());
        };
        let expected = callee.params.len();
        if args.len() < expected || (args.len() > expected && !callee.is_variadic) {
            self.skim(rest);
            let error = TypeError::Count {
                name: name.as_str().replace("__", "::"),
                noun: "argument",
                expected,
                found: args.len(),
            };
            self.wrong_count(node, args, expected, callee.declared, error);
            return nif!(node.pos() => (zero {callee.result})).into();
        }
        let mut values: Vec<Node> = first
            .into_iter()
            .zip(&callee.params)
            .map(|(first, &param)| self.coerce(first, param).node)
            .collect();
        for arg in rest {
            values.push(match callee.params.get(values.len()) {
                Some(&param) => self.expect(arg, param),
                None => self.variadic_argument(arg),
            });
        }
        self.invoke(node.pos(), callee, values)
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
        if let Some((id, bindings)) = receivers.find_map(|ty| self.find_method(name, ty)) {
            return self.function_callee(id, &bindings, typeargs, at);
        }
        let variable = self.scopes.find(name).map(|local| local.ty).or(self
            .items
            .globals
            .get(&name)
            .map(|global| global.ty));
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
            _ if self.items.variants.contains_key(&name) => {
                _ = self.error(at, TypeError::BareWithPayload(name))
            }
            _ => _ = self.unknown_name("function", name, at),
        }
        None
    }

    /// A program's own function hides a built-in one, but not from the library.
    pub(super) fn find_function(&self, name: Name) -> Option<Target> {
        let is_visible = |builtin: &&Builtin| !builtin.is_private() || self.in_library();
        let builtin = builtins::find(name).filter(is_visible).map(Target::Builtin);
        let own = self.items.files[self.context.file]
            .functions
            .get(&name)
            .or(self.items.visible.get(&name));
        let declared = own.map(|&id| Target::Function(id)).or(self
            .items
            .foreign
            .get(&name)
            .map(|_| Target::Foreign));
        if self.in_library() { builtin.or(declared) } else { declared.or(builtin) }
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
            Target::Function(id) => self.function_callee(id, &[], typeargs, at),
            Target::Builtin(builtin) => {
                self.no_type_arguments(name, at, typeargs).map(|()| self.builtin_callee(builtin))
            }
            Target::Foreign => self
                .no_type_arguments(name, at, typeargs)
                .and_then(|()| self.foreign_callee(name, at, arity)),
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

    /// An argument past the last parameter: a float, a pointer, or any integer as an `i`.
    fn variadic_argument(&mut self, arg: &'t Node) -> Node {
        let found = self.expr(arg, Want::Any);
        match self.shape(found.ty()) {
            Shape::Float | Shape::Unknown | Shape::Str => found.node,
            Shape::Pointer(_) => convert(self.raw_pointer(), found.node),
            shape if shape.is_scalar() => convert(*INT, found.node),
            _ => self.error(arg.pos(), TypeError::ForeignType(self.spell(found.ty()))).node,
        }
    }

    pub(super) fn invoke(&mut self, at: Pos, callee: Callee, args: Vec<Node>) -> Typed {
        let ty = callee.result;
        match callee.code {
            Code::Instance(instance) => nif!(at => (call {ty} {instance.symbol} {..args})).into(),
            Code::Closure(closure) => nif!(at => (apply {ty} {closure} {..args})).into(),
            Code::Foreign(name) => nif!(at => (foreign {ty} {Ident(name)} {..args})).into(),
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
        if let Some(known) = self.instances.values.get(&(self.context.file, name)) {
            return Some(known.clone().with_pos(at).into());
        }
        if matches!(target, Target::Function(id) if !self.items.functions[id].typevars.is_empty()) {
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
        self.output.push(nif!(at => (lambda {Def(symbol)} {ty} {params} (params) {body.node})));
        let value = nif!(at => (closure {ty} {symbol}));
        self.instances.values.insert((self.context.file, name), value.clone());
        Some(value.into())
    }
}
