//! Functions, their instances, closures, and the ways into the program.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::items::Function;
use super::names::Kind;
use super::references::{References, dereferenced};
use super::safety::Safety;
use super::scope::Role;
use super::type_space::Head;
use super::{Checker, Context, Expected, TypeError, Typed, UNKNOWN, Want};
use crate::diagnostic::Diagnostic;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::c_library;
use crate::nurl::origin::Flag;
use crate::nurl::parsed::{Decl, Type, name_of};
use crate::nurl::types::{Shape, VOID, compound_stem};

pub const RESULT_TYPE: &str = "the result type is declared here";

pub type Bindings = Rc<[(Name, Name)]>;

/// A parameter as it is written.
#[derive(Clone, Copy)]
pub struct Param<'t> {
    pub mode: Option<Name>,
    /// Without the mode.
    pub ty: &'t Node,
    pub name: &'t Node,
    pub default: Option<&'t Node>,
}

impl Param<'_> {
    pub fn is_sink(self) -> bool {
        self.mode.is_some_and(|mode| mode == "sink")
    }

    pub fn declaration(self, symbol: Name, ty: Name) -> Node {
        match self.is_sink() {
            true => nif!(self.name.pos() => (sink {Def(symbol)} {ty})),
            false => nif!(self.name.pos() => (param {Def(symbol)} {ty})),
        }
    }
}

#[derive(Clone)]
pub struct Signature {
    pub params: Vec<Expected>,
    pub result: Name,
}

impl Signature {
    pub fn param_types(&self) -> Vec<Name> {
        self.params.iter().map(|param| param.ty).collect()
    }
}

/// A function with a type for each of its type parameters.
pub struct Instance {
    pub symbol: Name,
    pub signature: Signature,
    pub function: usize,
    context: Context,
}

#[derive(Default)]
pub struct Instances {
    known: FxHashMap<(usize, Bindings), Rc<Instance>>,
    /// Those whose bodies are still to check. The newest goes first, so that endless instantiation
    /// meets the limit on depth before it has grown wide.
    pending: Vec<Rc<Instance>>,
    used: FxHashSet<usize>,
    /// The closure for each function that a file has named as a value.
    pub values: FxHashMap<(usize, Name), Node>,
}

impl<'t> Checker<'t> {
    pub(super) fn instantiate(&mut self, id: usize, bindings: Bindings, at: Pos) -> Rc<Instance> {
        if let Some(known) = self.instances.known.get(&(id, bindings.clone())) {
            return known.clone();
        }
        let Function { name, typevars, params, result, file, .. } = self.items.functions[id];
        let args: Vec<Name> = bindings.iter().map(|(_, ty)| *ty).collect();
        let is_sound =
            args.is_empty() || (!args.contains(&UNKNOWN) && self.may_instantiate(&args, at));
        let own = &args[args.len().saturating_sub(typevars.len())..];
        let is_sound = self.check_bounds(typevars, own, at) && is_sound;
        let context = Context {
            file,
            bindings: bindings.clone(),
            requested: (!args.is_empty()).then_some(at),
        };
        let signature = self.within(context.clone(), |checker| checker.signature(params, result));
        let symbol = self.symbols.fresh(compound_stem(name_of(name).as_str(), &args));
        let instance = Rc::new(Instance { symbol, signature, function: id, context });
        self.instances.known.insert((id, bindings), instance.clone());
        if is_sound {
            self.instances.used.insert(id);
            self.instances.pending.push(instance.clone());
        }
        instance
    }

    pub(super) fn signature(&mut self, params: &[Node], result: &Node) -> Signature {
        let params = written_params(params).map(|Param { mode, ty, name, .. }| {
            let ty = self.parameter_type(mode, ty, &["in", "inout", "sink"]);
            Expected::by(ty, name.pos(), "the parameter is declared here")
        });
        Signature { params: params.collect(), result: self.resolve(result) }
    }

    /// The type of a parameter, whose mode must be one of `modes`.
    pub(super) fn parameter_type(&mut self, mode: Option<Name>, ty: &Node, modes: &[&str]) -> Name {
        let resolved = self.resolve_storage(ty, "parameter");
        match mode {
            Some(mode) if !modes.contains(&mode.as_str()) => {
                self.error(ty.pos(), TypeError::Mode(mode)).ty()
            }
            Some(mode) if mode == "inout" => self.compose(Head::Reference, &[resolved]),
            _ => resolved,
        }
    }

    /// Reports the defaults that cannot be. `unfit` names a function that can have none.
    pub(super) fn check_defaults(&mut self, params: &[Node], unfit: Option<&'static str>) {
        for Param { mode, default, .. } in written_params(params) {
            let by_mode =
                mode.filter(|&mode| mode != "in").map(|_| "an `inout` or `sink` parameter");
            if let (Some(default), Some(what)) = (default, by_mode.or(unfit)) {
                self.error(default.pos(), TypeError::NoDefault(what));
            }
        }
    }

    /// Checks the program's plain functions, and all that they and its types need.
    pub(super) fn check_functions(&mut self) {
        self.context = Context::default();
        let files = self.items.files.iter().filter(|file| !file.is_library);
        let functions: Vec<usize> =
            files.flat_map(|file| file.functions.values().copied()).collect();
        for &id in functions.iter().rev() {
            if self.items.functions[id].typevars.is_empty() {
                self.instantiate(id, Bindings::default(), Pos::NONE);
            }
        }
        match self.find(Kind::Function, Name::new("main")) {
            _ if !self.exports.files.is_empty() => self.offer_functions(),
            Some(main) => self.entry(main.id),
            None => {
                for id in self.items.files[0].functions.clone().into_values() {
                    self.export(id);
                }
            }
        }
        let mut types_seen = 0;
        loop {
            if let Some(instance) = self.instances.pending.pop() {
                self.check_instance(&instance);
            } else if let Some(ty) = self.types.nth(types_seen) {
                self.attach_drop(ty);
                self.attach_hooks(ty);
                types_seen += 1;
            } else if !self.instantiate_for_objects() {
                return;
            }
        }
    }

    /// Looks for the errors that a generic which nothing uses would have with any type arguments.
    pub(super) fn check_unused_generics(&mut self) {
        for id in 0..self.items.functions.len() {
            let Function { typevars, params, result, file, .. } = self.items.functions[id];
            if self.instances.used.contains(&id) || self.items.files[file].is_library {
                continue;
            }
            let variables =
                self.traits.type_names_around(id).into_iter().chain(typevars.iter().map(name_of));
            let context = Context {
                file,
                bindings: variables.map(|name| (name, *UNKNOWN)).collect(),
                requested: None,
            };
            let signature =
                self.within(context.clone(), |checker| checker.signature(params, result));
            self.check_instance(&Instance { symbol: *UNKNOWN, signature, function: id, context });
        }
        for decl in self.items.types.clone().into_values().filter(|decl| !decl.typevars.is_empty())
        {
            self.declared_shape(decl, &vec![*UNKNOWN; decl.typevars.len()]);
        }
    }

    fn check_instance(&mut self, instance: &Instance) {
        let Function { name, prefixes, params, result, body: Some(body), .. } =
            self.items.functions[instance.function]
        else {
            return;
        };
        self.context = instance.context.clone();
        let is_unsafe = prefixes.has("unsafe") || prefixes.has("raw");
        self.safety = Safety { is_unsafe, unwarned: Some(name.pos()) };
        let mut origin = self.origin();
        for (flag, word) in [(Flag::Unsafe, "unsafe"), (Flag::Raw, "raw"), (Flag::Inline, "inline")]
        {
            origin = origin.with(flag, prefixes.has(word));
        }
        let (at, signature) = (name.pos(), &instance.signature);
        let expected = Expected::by(signature.result, result.pos(), RESULT_TYPE);
        let ((params, body), _) =
            self.framed(expected, |checker| checker.body(params, signature, body));
        self.output
            .push(nif!(at => (proc {Def(instance.symbol)} {origin.node(at)} {signature.result}
                {params} {body})));
    }

    /// The `params` and the body of the function or closure whose frame is open.
    fn body(&mut self, params: &[Node], signature: &Signature, body: &'t Node) -> (Node, Node) {
        self.all_different("parameter", written_params(params).map(|param| param.name));
        let mut references = References::default();
        let params = written_params(params).zip(&signature.params).map(|(written, param)| {
            let ty = self.referent(param.ty);
            let role = if ty == param.ty { Role::Parameter } else { Role::Inout };
            let symbol = self.declare(name_of(written.name), ty, role, written.name.pos());
            references.extend((role == Role::Inout).then_some((symbol, param.ty)));
            written.declaration(symbol, param.ty)
        });
        let params = nif!(body.pos() => (params {..params}));
        let result = self.scopes.frame().result;
        let want = if result.ty == *VOID { Want::Nothing } else { Want::Type(result) };
        (params, dereferenced(&self.yielding(body, want).node, &references))
    }

    /// `\ params → result { body }` becomes a `lambda` and `(closure type lambda captured...)`.
    pub(super) fn closure(
        &mut self,
        at: Pos,
        params: &[Node],
        result: &Node,
        body: &'t Node,
    ) -> Typed {
        self.check_defaults(params, Some("a closure"));
        for param in written_params(params).filter(|param| param.is_sink()) {
            self.error(param.ty.pos(), TypeError::Mode(Name::new("sink")));
        }
        let signature = self.signature(params, result);
        let ty = self.function_type(signature.result, &signature.param_types());
        let expected = Expected::by(signature.result, result.pos(), RESULT_TYPE);
        let ((params, body), frame) =
            self.framed(expected, |checker| checker.body(params, &signature, body));
        let symbol = self.symbols.fresh("closure");
        let references = self.captures_by_reference(&frame, &body);
        let (mut captures, mut captured) = (Vec::new(), Vec::new());
        for (&outer, &(copy, ty)) in &frame.captures {
            let (value, reference) = (nif!(at => (local {ty} {outer})), references.get(&copy));
            captures.push(nif!(at => (param {Def(copy)} {*reference.unwrap_or(&ty)})));
            captured.push(match reference {
                Some(&reference) => nif!(at => (reference {reference} {value})),
                None => value,
            });
        }
        let origin = self.origin().with(Flag::Unsafe, self.safety.is_unsafe).node(at);
        self.output.push(nif!(at => (lambda {Def(symbol)} {origin} {ty} {params}
            (params {..captures}) {dereferenced(&body, &references)})));
        nif!(at => (closure {ty} {symbol} {..captured})).into()
    }

    /// Fresh parameters of these types, and the values that pass them on.
    pub(super) fn forwarded(&mut self, types: &[Name], at: Pos) -> (Node, Vec<Node>) {
        self.forwarded_as(&[], types, at)
    }

    /// The same, with the names of the `declared` parameters.
    fn forwarded_as(&mut self, declared: &[Node], types: &[Name], at: Pos) -> (Node, Vec<Node>) {
        let (mut symbols, mut declared) = (Vec::new(), written_params(declared));
        for &ty in types {
            let name = declared.next().map_or("arg", |param| name_of(param.name).as_str());
            symbols.push((self.symbols.fresh(name), ty));
        }
        let params = symbols.iter().map(|&(symbol, ty)| nif!(at => (param {Def(symbol)} {ty})));
        let args = symbols.iter().map(|&(symbol, ty)| nif!(at => (local {ty} {symbol})));
        (nif!(at => (params {..params})), args.collect())
    }

    fn entry(&mut self, id: usize) {
        let Function { name, typevars, params, .. } = self.items.functions[id];
        let main =
            typevars.is_empty().then(|| self.instantiate(id, Bindings::default(), name.pos()));
        let fits =
            |shape: Shape| shape.is_integer() || matches!(shape, Shape::Void | Shape::Unknown);
        match main.filter(|main| params.is_empty() && fits(self.shape(main.signature.result))) {
            Some(main) => self.output.push(nif!(name.pos() => (entry {main.symbol}))),
            None => {
                let help = "`nurl_argc` and `nurl_argv` give the program's arguments";
                self.error_with(name.pos(), TypeError::MainShape, |error| error.help(help));
            }
        }
    }

    /// Gives C code a way to call a function. The conversion hands an owned result over to it.
    fn export(&mut self, id: usize) {
        let Function { name, typevars, params, .. } = self.items.functions[id];
        let (at, name) = (name.pos(), name_of(name));
        if !typevars.is_empty() {
            return;
        }
        if c_library::is_reserved(name)
            || c_library::find(name).is_some()
            || self.find(Kind::Foreign, name).is_some()
        {
            return self.report(Diagnostic::warning(at, TypeError::NotExported(name)), false);
        }
        let instance = self.instantiate(id, Bindings::default(), at);
        let (params, args) = self.forwarded_as(params, &instance.signature.param_types(), at);
        let (symbol, result) = (Name::new(format!("{name}.c")), instance.signature.result);
        let call = nif!(at => (call {result} {instance.symbol} {..args}));
        self.output.push(nif!(at => (proc {Def(symbol)} {self.origin().node(at)} {result} {params}
            (conv {result} {call}))));
    }
}

pub fn written_params(params: &[Node]) -> impl Iterator<Item = Param<'_>> {
    params.iter().filter_map(|param| {
        let (ty, name, default) = match Decl::of(param) {
            Decl::Param { ty, name } => (ty, name, None),
            Decl::Default { ty, name, value } => (ty, name, Some(value)),
            _ => return None,
        };
        let (mode, ty) = split_mode(ty);
        Some(Param { mode, ty, name, default })
    })
}

pub fn split_mode(written: &Node) -> (Option<Name>, &Node) {
    if let Type::Passed { mode, ty } = Type::of(written) {
        (Some(mode), ty)
    } else {
        (None, written)
    }
}
