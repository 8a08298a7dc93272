//! Procs: the versions of functions, their closures, and how the runtime enters them.

use super::Writer;
use super::value::{Purity, Value, Written, nodes};
use crate::japl::infer::{ClosureId, Object, VersionId};
use crate::japl::program::Storage;
use crate::japl::resolved::Flavor;
use crate::japl::typed::Flags;
use crate::japl::types::{Literal, Scalars, Type};
use crate::nif::{Def, Ident, Name, Node, nif};

/// Up to this many nodes, a function is worth inlining.
const SMALL_SIZE: usize = 80;

impl<'t> Writer<'_, '_, 't> {
    pub fn proc(mut self, name: Name) -> Node {
        let (at, function) = (self.at, self.function);
        let flavor = match function.flavor {
            Flavor::Plain => Flags::SMALL.when(function.size <= SMALL_SIZE && !function.runs_once),
            Flavor::Generator => Flags::GENERATOR,
            Flavor::Async => Flags::ASYNC,
        };
        let flags = flavor | Flags::ONCE.when(function.runs_once);
        let mut body = Vec::new();
        let params = self.prologue(&mut body);
        if self.statements(function.body, &mut body)
            && self.analysis().versions[self.version].reaches_end
        {
            self.give_back(self.nil(), &mut body);
        }
        let result = self.ty(self.analysis().result_type(self.version));
        nif!(at => (proc {Def(name)} {function.title} {flags} (params {..params}) {result}
            (stmts {..body})))
    }

    /// Gives the parameters, and brings them and the captures into their variables.
    fn prologue(&mut self, out: &mut Vec<Node>) -> Vec<Node> {
        let (at, mut params) = (self.at, Vec::new());
        if self.function.has_environment {
            let (id, closure) = (self.closure(), self.symbol("closure"));
            let ty = self.closure_type(id);
            params.push(nif!(at => (param {Def(closure)} {self.ty(ty)})));
            let environment = self.unit.environment(id);
            for &name in &self.function.captures {
                let Some(captured) = environment.get(&name) else { continue };
                let field = nif!(at => (field {&captured.ty} {closure} {Ident(captured.field)}));
                out.push(nif!(at => (var {Def(name)} {&captured.ty} {field})));
                self.locals.insert(name, None);
            }
        }
        for (index, param) in self.function.params.iter().enumerate() {
            let ty = self.param_type(self.version, index);
            let is_whole = ty == self.held_type(param.name);
            let symbol = self.receive(param.name, ty, is_whole, out);
            params.push(nif!(at => (param {Def(symbol)} {self.ty(ty)})));
        }
        self.declare_early_globals(out);
        params
    }

    /// A parameter takes all that its variable holds, unless that would mean tagging an argument.
    fn param_type(&self, version: VersionId, index: usize) -> Type {
        let analysis = self.analysis();
        let given = analysis.store.peek(analysis.versions[version].params[index]);
        let name = self.program.functions[analysis.function_of(version)].params[index].name;
        let held = analysis.variable_type(version, name);
        let is_alike = [Scalars::INTEGER, Scalars::FLOAT, Scalars::BOOLEAN]
            .into_iter()
            .all(|scalars| given.is(scalars) == held.is(scalars))
            && given.may_be(Scalars::UNBOXED) == held.may_be(Scalars::UNBOXED);
        if is_alike { held } else { given }
    }

    /// In a module's body, declares the module-wide locals that a use may come before.
    fn declare_early_globals(&mut self, out: &mut Vec<Node>) {
        let module = &self.program.modules[self.function.module];
        if module.body != self.analysis().function_of(self.version) {
            return;
        }
        for &name in &module.globals {
            let variable = self.program.variable(name);
            if variable.storage == Storage::Local && variable.may_be_unset {
                self.declare_local(name, None, out);
            }
        }
    }

    /// What a generator returns is evaluated and dropped.
    pub fn give_back(&mut self, mut value: Value, out: &mut Vec<Node>) {
        if self.function.flavor == Flavor::Generator {
            out.extend(std::mem::replace(&mut value, self.nil()).effect());
        }
        let value = self.fit(value, self.analysis().returned_type(self.version));
        out.push(nif!(self.at => (ret {value.node})));
    }

    fn closure(&self) -> ClosureId {
        self.analysis().versions[self.version].closure
    }

    pub fn closure_type(&mut self, closure: ClosureId) -> Type {
        self.type_of_objects(vec![Object::Closure(closure)])
    }

    pub fn lambda(&mut self, node: &'t Node) -> Written {
        let (at, id) = (self.at, self.program.function_at(node));
        let function = &self.program.functions[id];
        let closure = self.analysis().closure_made(self.version, id);
        let closure = closure.expect("inference has made the closure of a lambda that it reached");
        let ty = self.closure_type(closure);
        if function.is_static {
            return Ok(self.constant(ty));
        }
        let environment = self.unit.environment(closure);
        let computed = || function.params.iter().filter(|it| environment.contains_key(&it.name));
        let defaults = self.arguments(computed().filter_map(|param| param.default))?;
        let defaults = computed().map(|param| param.name).zip(nodes(defaults));
        let captures = function.captures.iter().map(|&name| (name, nif!(at => {name})));
        let fields = defaults.chain(captures).filter_map(|(name, value)| {
            Some(nif!(at => (kv {Ident(environment.get(&name)?.field)} {value})))
        });
        Ok(Value::impure(nif!(at => (new {self.ty(ty)} {..fields})), ty))
    }

    /// The default of a parameter. `closure` is given if the function has any use for it.
    fn default(&mut self, id: ClosureId, closure: Option<&Value>, index: usize) -> Value {
        let analysis = self.analysis();
        let param = &self.program.functions[analysis.closures[id].function].params[index];
        if let Some(literal) = param.default.and_then(Literal::written) {
            return self.literal(literal);
        }
        let ty = analysis.store.peek(analysis.closures[id].defaults[index]);
        let closure = closure.expect("a closure holds the defaults that are no literals");
        let field = Ident(self.unit.environment(id)[&param.name].field);
        Value::new(nif!(self.at => (field {self.ty(ty)} {&closure.node} {field})), ty, Purity::Pure)
    }

    /// Calls a version with a number of arguments that its function takes.
    pub fn call_version(
        &mut self,
        version: VersionId,
        closure: Option<Value>,
        mut args: Vec<Value>,
    ) -> Value {
        let id = self.analysis().versions[version].closure;
        let function = &self.program.functions[self.analysis().function_of(version)];
        let fixed = function.fixed_count();
        for index in args.len()..fixed {
            args.push(self.default(id, closure.as_ref(), index));
        }
        if function.has_rest {
            let ty = self.analysis().store.peek(self.analysis().versions[version].params[fixed]);
            let rest = nodes(args.split_off(fixed));
            args.push(Value::impure(nif!(self.at => (tuple {self.ty(ty)} {..rest})), ty));
        }
        self.pass(version, closure, args)
    }

    /// Calls a version with a value for each parameter.
    fn pass(&mut self, version: VersionId, closure: Option<Value>, args: Vec<Value>) -> Value {
        let mut operands = Vec::from_iter(nodes(closure));
        for (index, argument) in args.into_iter().enumerate() {
            operands.push(self.fit(argument, self.param_type(version, index)).node);
        }
        let (proc, ty) = (self.unit.version(version), self.analysis().result_type(version));
        Value::impure(nif!(self.at => (call {self.ty(ty)} {proc} {..operands})), ty)
    }

    /// How the runtime calls this version.
    pub fn entry(mut self, name: Name) -> Node {
        let (at, id) = (self.at, self.closure());
        let closure = self.function.has_environment.then(|| {
            let ty = self.closure_type(id);
            Value::new(nif!(at => (callee {self.ty(ty)})), ty, Purity::Stable)
        });
        let mut args = Vec::new();
        for index in 0..self.function.fixed_count() {
            let ty = self.param_type(self.version, index);
            let given = Value::impure(nif!(at => (argument {self.ty(ty)} {index})), ty);
            args.push(if index < self.function.least() {
                given
            } else {
                let default = self.default(id, closure.as_ref(), index);
                self.conditional(ty, nif!(at => (given {index})), given, default)
            });
        }
        if self.function.has_rest {
            args.push(Value::impure(nif!(at => (remaining {args.len()})), Type::ANY));
        }
        nif!(at => (entry {Def(name)} {self.pass(self.version, closure, args).node}))
    }
}
