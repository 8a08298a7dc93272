//! Writes calls, as the plans that inference made for them say.

use super::Writer;
use super::declare::Global;
use super::value::{Diverges, Purity, Temporaries, Value, Written, nodes};
use crate::japl::infer::{CallPlan, Instance, Invocation, Method, Object, Target};
use crate::japl::library::{BuiltinId, Kind};
use crate::japl::program::Function;
use crate::japl::resolved::{Expr, Operator};
use crate::japl::typed::stem_of;
use crate::japl::types::{Literal, Type};
use crate::nif::{Def, Ident, Name, Node, nif};
use crate::runtime::api::Function::{jp_len, jp_throw_count, jp_unpack};

/// With more targets than this, the calls of a method share one proc that chooses among them.
const MOST_INLINE_TARGETS: usize = 4;

/// All that the code of a shared choice among methods depends on.
#[derive(PartialEq, Eq, Hash)]
pub struct Dispatcher {
    name: Name,
    methods: Vec<(Type, Method)>,
    /// The receiver, and then the arguments.
    params: Vec<Type>,
    result: Type,
}

impl<'p, 't> Writer<'_, 'p, 't> {
    pub fn take_plan(&mut self, node: &Node) -> CallPlan {
        let plan = self.unit.analysis.take_plan(self.version, node);
        plan.expect("inference has planned each call whose callee has a value")
    }

    pub fn call(&mut self, node: &'t Node, callee: &'t Node, args: &'t [Node]) -> Written {
        if let Expr::Attr { owner, name } = Expr::of(callee)
            && !self.program.untyped
        {
            let owner = self.operand(owner)?;
            let plan = self.take_plan(node);
            return self.call_attribute(&plan, callee, owner, name, args);
        }
        let mut args = self.arguments([callee].into_iter().chain(args))?;
        let (callee, plan) = (args.remove(0), self.take_plan(node));
        Ok(self.call_value(&plan, callee, args))
    }

    /// What a `foreach` goes through: its source, or what that one's `iter` gives.
    pub fn call_iter(&mut self, foreach: &Node, source: Value) -> Written {
        let Some(plan) = self.unit.analysis.take_plan(self.version, foreach) else {
            return Ok(source);
        };
        let walked = self.call_receivers(&plan, Name::new("iter"), vec![source], None, Type::NEVER);
        if walked.ty.is_never() { Err(Diverges(walked)) } else { Ok(walked) }
    }

    /// The arguments that follow `first`.
    fn arguments_after(&mut self, first: &Value, args: &'t [Node]) -> Written<Vec<Value>> {
        let args = self.arguments(args);
        args.map_err(|Diverges(rest)| Diverges(self.after(first.clone().effect(), rest)))
    }

    pub fn call_value(
        &mut self,
        plan: &CallPlan,
        mut callee: Value,
        mut args: Vec<Value>,
    ) -> Value {
        // A call that just passes its operands on needs no names for them.
        let (needs_callee, passes_on) = match plan.targets[..] {
            [] => (false, true),
            [(_, target)] if plan.dynamic.is_never() => {
                let has_environment = matches!(target, Target::Closure(it)
                    if self.function_of(it).has_environment);
                (has_environment || callee.purity == Purity::Impure, self.takes(target, args.len()))
            }
            _ => (true, false),
        };
        let mut temporaries = Temporaries::default();
        if needs_callee {
            callee = self.hold(&mut temporaries, callee);
        }
        if !passes_on {
            args = self.hold_all(&mut temporaries, args);
        }
        let mut arms = Vec::new();
        for &(object, target) in &plan.targets {
            let taken = self.type_of_objects(vec![object]);
            let callee = self.fit(callee.clone(), taken);
            arms.push((taken, self.call_target(target, callee, args.clone())));
        }
        let default = (!plan.dynamic.is_never()).then(|| {
            let ty = if plan.dynamic.may_be_object() { plan.result } else { Type::NEVER };
            let callee = if plan.dynamic == Type::NIL {
                self.fit(callee.clone(), Type::NIL)
            } else {
                callee.clone()
            };
            Value::impure(
                nif!(self.at => (dyncall {self.ty(ty)} {&callee.node} {..nodes(args)})),
                ty,
            )
        });
        let result = self.choose(plan.result, &callee, arms, default);
        self.with(temporaries, result)
    }

    fn function_of(&self, invocation: Invocation) -> &'p Function<'t> {
        &self.program.functions[self.analysis().closures[invocation.closure].function]
    }

    /// Whether a call of a target is one form, with `count` arguments as operands.
    fn takes(&self, target: Target, count: usize) -> bool {
        match target {
            Target::Closure(invocation) | Target::Bound(invocation, _) => invocation.fits(),
            Target::Builtin(builtin, _) => builtin.get().takes(count),
            Target::Construct(..) => false,
        }
    }

    fn call_target(&mut self, target: Target, callee: Value, args: Vec<Value>) -> Value {
        match target {
            Target::Closure(invocation) => self.invoke(invocation, |_| callee, args),
            Target::Bound(invocation, instance) => {
                let ty = self.type_of_objects(vec![Object::Instance(instance)]);
                let receiver = nif!(self.at => (receiver {self.ty(ty)} {&callee.node}));
                let args = [vec![Value::new(receiver, ty, Purity::Pure)], args].concat();
                self.invoke(invocation, |_| callee, args)
            }
            Target::Builtin(builtin, ty) => self.apply(builtin, args, ty),
            Target::Construct(instance, init) => self.construct(instance, init, args),
        }
    }

    fn wrong_arity(&self, title: &[u8], least: usize, most: usize, given: usize) -> Value {
        Value::fault(nif!(self.at => (arity {title} {least} {most} {given})))
    }

    fn invoke(
        &mut self,
        invocation: Invocation,
        closure: impl FnOnce(&mut Self) -> Value,
        args: Vec<Value>,
    ) -> Value {
        let function = self.function_of(invocation);
        if let Some((forward, ty)) = function.forward.zip(invocation.forwarded) {
            let args = forward.arguments(function, args, |literal| self.literal(literal));
            return self.apply(forward.primitive, args, ty);
        }
        let Some(version) = invocation.version else {
            return self.wrong_arity(function.title, function.least(), function.most(), args.len());
        };
        let closure = function.has_environment.then(|| closure(self));
        self.call_version(version, closure, args)
    }

    /// `args` starts with the receiver.
    fn call_method(&mut self, method: Method, name: Name, args: Vec<Value>) -> Value {
        let closure = |this: &mut Self| this.read_global(Global::Member(method.owner, name));
        self.invoke(method.invocation, closure, args)
    }

    pub fn apply(&mut self, id: BuiltinId, args: Vec<Value>, ty: Type) -> Value {
        let builtin = id.get();
        if !builtin.takes(args.len()) {
            return self.wrong_arity(
                builtin.name.as_bytes(),
                builtin.least,
                builtin.most,
                args.len(),
            );
        }
        let (home, name) = id.spelling();
        let call =
            nif!(self.at => (apply {self.ty(ty)} {Ident(home)} {Ident(name)} {..nodes(args)}));
        Value::impure(call, ty)
    }

    /// A tuple or a list only has its length checked.
    pub fn unpack(&mut self, source: Value, count: i64, ty: Type) -> Value {
        let (at, count) = (self.at, self.literal(Literal::Integer(count)));
        if !source.ty.is_kind(Kind::Tuple) && !source.ty.is_kind(Kind::List) {
            return self.apply(BuiltinId::with_code(jp_unpack), vec![source, count], ty);
        }
        let mut temporaries = Temporaries::default();
        let source = self.hold(&mut temporaries, source);
        let length = self.apply(BuiltinId::with_code(jp_len), vec![source.clone()], Type::NATURAL);
        let length = self.hold(&mut temporaries, length);
        let (boolean, unequal) = (self.ty(Type::BOOLEAN), Name::new(Operator::Unequal.word()));
        let differs = nif!(at => (binary {boolean} {Ident(unequal)} {&length.node} {&count.node}));
        let fault =
            self.apply(BuiltinId::with_code(jp_throw_count), vec![length, count], Type::NEVER);
        let checked = self.after([nif!(at => (if (elif {differs} (stmts {fault.node}))))], source);
        self.with(temporaries, checked)
    }

    fn construct(&mut self, made: Instance, init: Option<Method>, mut args: Vec<Value>) -> Value {
        let class = made.class;
        let (at, ty) = (self.at, self.type_of_objects(vec![Object::Instance(made)]));
        let made = Value::impure(nif!(at => (new {self.ty(ty)})), ty);
        let Some(init) = init else {
            let title = self.program.classes[class].title;
            return if args.is_empty() { made } else { self.wrong_arity(title, 0, 0, args.len()) };
        };
        let mut temporaries = Temporaries::default();
        let instance = self.hold(&mut temporaries, made);
        args.insert(0, instance.clone());
        let called = self.call_method(init, Name::new("init"), args);
        let result = match called.ty {
            Type::NEVER => called,
            Type::NIL => self.after([called.node], instance),
            _ => {
                let (boolean, is) = (self.ty(Type::BOOLEAN), Ident(Name::new(Operator::Is.word())));
                let is_nil = nif!(at => (binary {boolean} {is} {called.node} (nil)));
                self.after([nif!(at => (if (elif (not {is_nil}) (stmts (initresult)))))], instance)
            }
        };
        self.with(temporaries, result)
    }

    /// `owner.name(args)`. The attribute is found before the arguments are evaluated, so a receiver
    /// is looked at twice unless every one that it can be has a direct method.
    fn call_attribute(
        &mut self,
        plan: &CallPlan,
        callee: &'t Node,
        mut owner: Value,
        name: Name,
        args: &'t [Node],
    ) -> Written {
        let found = self.type_at(callee);
        if plan.direct.is_never() {
            let value = self.at_node(callee, |this| this.attribute(owner, name, found));
            if found.is_never() {
                return Ok(value);
            }
            let args = self.arguments_after(&value, args)?;
            return Ok(self.call_value(plan, value, args));
        }
        let (mut temporaries, mut value) = (Temporaries::default(), None);
        if !plan.indirect.is_never() {
            owner = self.hold(&mut temporaries, owner);
            let looked_up =
                self.at_node(callee, |this| this.find_indirect(plan, &owner, name, found));
            value = Some(self.hold(&mut temporaries, looked_up)).filter(|_| !found.is_never());
            if found.is_never() {
                owner = self.cast(owner, plan.direct);
            }
        }
        let result = match self.arguments_after(&owner, args) {
            Ok(args) => self.call_receivers(plan, name, [vec![owner], args].concat(), value, found),
            Err(Diverges(rest)) => rest,
        };
        Ok(self.with(temporaries, result))
    }

    /// The attribute of a receiver without a direct method, and nil for any other.
    fn find_indirect(&mut self, plan: &CallPlan, owner: &Value, name: Name, found: Type) -> Value {
        let receiver = self.cast(owner.clone(), plan.indirect);
        let value = self.attribute(receiver, name, found);
        let ty = self.unit.analysis.store.join(found, Type::NIL);
        self.choose(ty, owner, vec![(plan.direct, self.nil())], Some(value))
    }

    /// `args` starts with the receiver. `value` is the attribute of one without a direct method.
    fn call_receivers(
        &mut self,
        plan: &CallPlan,
        name: Name,
        mut args: Vec<Value>,
        value: Option<Value>,
        found: Type,
    ) -> Value {
        let (methods, _) = self.partition(plan.direct, |_, object| plan.method_of(object));
        let is_all_methods =
            plan.builtin_methods.is_empty() && plan.provided_methods.is_empty() && value.is_none();
        if is_all_methods && methods.len() > MOST_INLINE_TARGETS {
            return self.call_dispatcher(name, methods, args, plan.result);
        }
        let passes_on = match (&methods[..], &plan.builtin_methods[..], &plan.provided_methods[..])
        {
            ([(_, method)], [], []) => method.invocation.fits(),
            ([], [(_, builtin, _)], []) => builtin.get().takes(args.len()),
            ([], [], [(_, invocation)]) => invocation.fits(),
            _ => false,
        };
        let mut temporaries = Temporaries::default();
        if !passes_on || value.is_some() {
            args = self.hold_all(&mut temporaries, args);
        }
        let mut arms = self.method_arms(name, &methods, &args);
        for &(kind, builtin, ty) in &plan.builtin_methods {
            let (taken, mut args) = (plan.direct.part(kind), args.clone());
            args[0] = self.fit(args[0].clone(), taken);
            arms.push((taken, self.apply(builtin, args, ty)));
        }
        for &(kind, invocation) in &plan.provided_methods {
            let (taken, mut args) = (plan.direct.part(kind), args.clone());
            args[0] = self.fit(args[0].clone(), taken);
            arms.push((taken, self.invoke(invocation, |this| this.unreachable(), args)));
        }
        let default = value.map(|value| {
            let value = self.fit(value, found);
            self.call_value(plan, value, args[1..].to_vec())
        });
        let result = self.choose(plan.result, &args[0], arms, default);
        self.with(temporaries, result)
    }

    fn method_arms(
        &mut self,
        name: Name,
        methods: &[(Type, Method)],
        args: &[Value],
    ) -> Vec<(Type, Value)> {
        let arm = |&(taken, method)| (taken, self.call_method(method, name, args.to_vec()));
        methods.iter().map(arm).collect()
    }

    fn call_dispatcher(
        &mut self,
        name: Name,
        methods: Vec<(Type, Method)>,
        args: Vec<Value>,
        result: Type,
    ) -> Value {
        let store = &self.analysis().store;
        let param = |argument: &Value| store.canonical(argument.ty.with_either_sign());
        let params = args.iter().map(param).collect();
        let dispatcher = Dispatcher { name, methods, params, result: store.canonical(result) };
        let proc = self.unit.dispatchers.get(&dispatcher).copied().unwrap_or_else(|| {
            let proc = Writer::new(self.unit, self.version).write_dispatcher(&dispatcher);
            self.unit.dispatchers.insert(dispatcher, proc);
            proc
        });
        Value::impure(nif!(self.at => (call {self.ty(result)} {proc} {..nodes(args)})), result)
    }

    fn write_dispatcher(mut self, dispatcher: &Dispatcher) -> Name {
        let Dispatcher { name, ref methods, result, .. } = *dispatcher;
        let (at, proc) =
            (self.at, self.unit.symbol(&format!("dispatch_{}", stem_of(name.as_bytes()))));
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for &ty in &dispatcher.params {
            let symbol = self.symbol("argument");
            params.push(nif!(at => (param {Def(symbol)} {self.ty(ty)})));
            args.push(Value::new(nif!(at => {symbol}), ty, Purity::Stable));
        }
        let arms = self.method_arms(name, methods, &args);
        let body = nif!(at => (stmts (ret {self.choose(result, &args[0], arms, None).node})));
        let node = nif!(at => (proc {Def(proc)} . . (params {..params}) {self.ty(result)} {body}));
        self.unit.procs.push(node);
        proc
    }
}
