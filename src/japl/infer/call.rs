//! Interprets calls.

use super::object::{ClosureId, Instance, Object};
use super::plan::{CallPlan, Invocation, Method, Target};
use super::statement::Frame;
use super::version::Call;
use super::{Analysis, DEEPEST_DESCENT, VersionId};
use crate::japl::library::{BuiltinId, Typing};
use crate::japl::program::{ClassId, NodeId};
use crate::japl::resolved::{Expr, intrinsic_call};
use crate::japl::types::{Container, Type};
use crate::nif::{Name, Node};
use crate::runtime::api::Function;

/// How calling a class makes an instance.
pub(super) enum Construction {
    Plain,
    /// Through the `init` that an ancestor defines.
    Init(ClassId, ClosureId),
    /// The runtime has to look for `init`.
    Dynamic,
}

impl<'t> Analysis<'_, 't> {
    pub(super) fn construction(&self, class: ClassId) -> Construction {
        let init = Name::new("init");
        let lookup = self.search(class, init, None);
        match self.fixed_method(&lookup, init) {
            Some((owner, closure)) => Construction::Init(owner, closure),
            None if lookup.places.is_empty() => Construction::Plain,
            None => Construction::Dynamic,
        }
    }

    /// Whether a type is one class, which `raise` calls.
    pub fn is_exception_class(&self, ty: Type) -> bool {
        let object = self.store.sole_object(ty);
        matches!(object, Some(Object::Class(class)) if self.program.classes[class].is_exception)
    }

    /// The arguments of an expression that calls `range` with a number that it takes.
    pub(super) fn range_arguments(&self, version: VersionId, node: &'t Node) -> Option<&'t [Node]> {
        let (Function::jp_to_range, args) = intrinsic_call(node)? else { return None };
        let reached = self.type_at(version, node).is_some_and(|ty| !ty.is_never());
        (reached && !self.program.untyped).then_some(args)
    }

    /// Passes arguments to a version, and gives its result. One that is new is interpreted first,
    /// so that the caller seldom needs a second look.
    fn pass(&mut self, version: VersionId, args: &[Type], is_new: bool) -> Type {
        for (index, &argument) in args.iter().enumerate() {
            self.store.flow(self.versions[version].params[index], argument);
        }
        if is_new && self.descent < DEEPEST_DESCENT {
            self.settle(version);
        }
        self.store.read(self.versions[version].result)
    }

    /// A call that the runtime makes of a closure.
    pub(super) fn enter(&mut self, closure: ClosureId, args: &[Type]) -> Type {
        let function = &self.program.functions[self.closures[closure].function];
        if !function.takes(args.len()) {
            return Type::NEVER;
        }
        // The runtime makes the tuple of the remaining arguments.
        let (args, rest) = args.split_at(function.fixed_count().min(args.len()));
        rest.iter().for_each(|&argument| self.store.escape(argument));
        let is_new = self.closures[closure].entry.is_none();
        let entry = self.entry(closure);
        if function.has_rest {
            self.store.flow(self.versions[entry].params[function.fixed_count()], Type::ANY);
        }
        self.pass(entry, args, is_new)
    }

    /// A call that the runtime makes of any value.
    pub(super) fn call_generically(&mut self, callee: Type, args: &[Type]) -> Type {
        let mut result = if callee.is_dynamic() { self.call_blindly(args) } else { Type::NEVER };
        for &object in &*self.store.objects(callee) {
            let ty = match object {
                Object::Closure(closure) => self.enter(closure, args),
                Object::Bound(closure, instance) => {
                    let receiver = self.store.object(Object::Instance(instance));
                    self.enter(closure, &[&[receiver], args].concat())
                }
                Object::Builtin(builtin) => match builtin.get().typing {
                    Typing::Gives(plain) => plain.into(),
                    _ => self.call_blindly(args),
                },
                Object::Class(_) => {
                    self.store.escaped.push(object);
                    self.call_blindly(args)
                }
                _ => continue,
            };
            result = self.store.join(result, ty);
        }
        result
    }

    fn call_blindly(&mut self, args: &[Type]) -> Type {
        args.iter().for_each(|&argument| self.store.escape(argument));
        Type::ANY
    }

    /// The runtime's call of a method that it finds in the class of an instance.
    pub(super) fn call_back(&mut self, instance: Instance, method: &str) -> Type {
        let (class, name) = (instance.class, Name::new(method));
        self.watch(class, name, None);
        let instance = self.store.object(Object::Instance(instance));
        self.search(class, name, None).places.into_iter().fold(
            Type::NEVER,
            |result, (_, member)| {
                let ty = self.call_generically(member, &[instance]);
                self.store.join(result, ty)
            },
        )
    }
}

impl<'t> Frame<'_, '_, 't> {
    pub fn call(&mut self, node: &'t Node, callee: &'t Node, args: &'t [Node]) -> Option<Type> {
        let result = match Expr::of(callee) {
            Expr::Attr { owner, name } if !self.program.untyped => {
                let [owner] = self.operands([owner])?;
                let mut plan = CallPlan::default();
                let is_called = self.call_attribute(&mut plan, [node, callee], owner, name, args);
                let result = self.keep_plan(node, plan);
                is_called.map(|()| result)?
            }
            _ => {
                let [callee] = self.operands([callee])?;
                let args = self.arguments(args)?;
                self.check_call(node, callee, args.len());
                self.call_value(node, callee, &args)
            }
        };
        // The statements after a call that never returns are dead. After a call that is merely
        // wrong they are still interpreted, for their warnings.
        if result.is_never() && !self.has_failed(node) {
            self.reach = None;
        }
        Some(result)
    }

    pub fn call_value(&mut self, node: &'t Node, callee: Type, args: &[Type]) -> Type {
        let mut plan = CallPlan::default();
        self.plan_callees(&mut plan, node, callee, args);
        self.keep_plan(node, plan)
    }

    /// Plans the call of `iter` that a `foreach` makes, if its source is one class of instance.
    pub fn call_iter(&mut self, foreach: &Node, source: Type) -> Option<Type> {
        self.analysis.versions[self.version].plans.remove(&NodeId::of(foreach));
        let (class, name) =
            (self.analysis.store.sole_object(source)?.instance()?.class, Name::new("iter"));
        self.analysis.watch(class, name, None);
        let (owner, closure) =
            self.analysis.fixed_method(&self.analysis.search(class, name, None), name)?;
        let (invocation, result) = self.call_closure(foreach, closure, Some(class), &[source]);
        let methods = vec![(class, Method { owner, invocation })];
        self.keep_plan(
            foreach,
            CallPlan { direct: source, methods, result, ..CallPlan::default() },
        );
        Some(self.record(foreach, result))
    }

    fn keep_plan(&mut self, node: &Node, plan: CallPlan) -> Type {
        let result = plan.result;
        self.analysis.versions[self.version].plans.insert(NodeId::of(node), plan);
        result
    }

    fn add_result(&mut self, plan: &mut CallPlan, ty: Type) {
        plan.result = self.analysis.store.join(plan.result, ty);
    }

    /// `owner.name(args)`. The type that is recorded for `callee` leaves out the receivers whose
    /// method is called directly. Gives nothing if the call itself is never reached.
    fn call_attribute(
        &mut self,
        plan: &mut CallPlan,
        [node, callee]: [&'t Node; 2],
        owner: Type,
        name: Name,
        args: &'t [Node],
    ) -> Option<()> {
        self.check_attribute(callee, owner, name);
        let builtins: Vec<_> = Analysis::builtin_methods(owner, name).collect();
        let kinds = self.analysis.kinds_with_method(owner, name);
        let provided = self.analysis.provided_methods(owner, name).into_iter();
        let provided: Vec<_> =
            provided.map(|(kind, it)| (kind, self.analysis.provided(it))).collect();
        let (mut methods, mut direct, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for &object in &*self.analysis.store.objects(owner) {
            let lookup = self.lookup(object, name);
            match (object, self.analysis.fixed_method(&lookup, name)) {
                (Object::Instance(instance), Some((definer, closure))) => {
                    methods.push((instance, definer, closure));
                    direct.push(object);
                }
                _ => others.push(object),
            }
        }
        let store = &mut self.analysis.store;
        plan.direct = store.with_objects(Type::NEVER, direct);
        plan.indirect = store.with_objects(owner, others);
        for kind in kinds {
            plan.direct = store.join(plan.direct, owner.part(kind));
            plan.indirect = plan.indirect.less(kind);
        }
        let value = self.attribute(plan.indirect, name);
        self.record(callee, value);
        if value.is_never() && plan.direct.is_never() {
            return None;
        }

        let mut args = [vec![Type::NEVER], self.arguments(args)?].concat();
        if plan.direct.is_never() {
            self.check_call(node, value, args.len() - 1);
        } else if value.is_never() {
            let bound = methods.iter().map(|&(it, _, closure)| Object::Bound(closure, it));
            let builtins = builtins.iter().map(|(_, it)| Object::Builtin(BuiltinId::of(it)));
            let provided = provided.iter().map(|&(_, closure)| Object::Closure(closure));
            self.check_method_call(node, bound.chain(builtins).chain(provided), args.len() - 1);
        }
        self.plan_callees(plan, node, value, &args[1..]);
        for (instance @ Instance { class, .. }, definer, closure) in methods {
            args[0] = self.analysis.store.object(Object::Instance(instance));
            let (invocation, ty) = self.call_closure(node, closure, Some(class), &args);
            plan.methods.push((class, Method { owner: definer, invocation }));
            self.add_result(plan, ty);
        }
        for (kind, builtin) in builtins {
            args[0] = owner.part(kind);
            let ty = self.call_builtin(node, BuiltinId::of(builtin), &args);
            plan.builtin_methods.push((kind, BuiltinId::of(builtin), ty));
            self.add_result(plan, ty);
        }
        for (kind, closure) in provided {
            args[0] = owner.part(kind);
            let (invocation, ty) = self.call_closure(node, closure, None, &args);
            plan.provided_methods.push((kind, invocation));
            self.add_result(plan, ty);
        }
        Some(())
    }

    fn plan_callees(&mut self, plan: &mut CallPlan, node: &'t Node, callee: Type, args: &[Type]) {
        // All bound methods have one shape, so only a callee that is sure to be this one will do.
        if let Some(object @ Object::Bound(closure, instance)) =
            self.analysis.store.sole_object(callee)
            && !self.program.functions[self.analysis.closures[closure].function].has_environment
        {
            let args = [&[self.analysis.store.object(Object::Instance(instance))], args].concat();
            let (invocation, ty) = self.call_closure(node, closure, Some(instance.class), &args);
            plan.targets.push((object, Target::Bound(invocation, instance)));
            return self.add_result(plan, ty);
        }
        let mut dynamic = Vec::new();
        for &object in &*self.analysis.store.objects(callee) {
            let Some((target, ty)) = self.target(node, object, args) else {
                dynamic.push(object);
                continue;
            };
            plan.targets.push((object, target));
            self.add_result(plan, ty);
        }
        plan.dynamic = self.analysis.store.with_objects(callee, dynamic);
        let ty = self.analysis.call_generically(plan.dynamic, args);
        self.add_result(plan, ty);
    }

    /// What calling an object does and gives, or nothing if the runtime has to do it.
    fn target(&mut self, node: &Node, callee: Object, args: &[Type]) -> Option<(Target, Type)> {
        match callee {
            Object::Closure(closure) => {
                let (invocation, ty) = self.call_closure(node, closure, None, args);
                Some((Target::Closure(invocation), ty))
            }
            Object::Builtin(builtin) => {
                let ty = self.call_builtin(node, builtin, args);
                Some((Target::Builtin(builtin, ty), ty))
            }
            Object::Class(class) => self.construct(node, class, args),
            _ => None,
        }
    }

    fn construct(&mut self, node: &Node, class: ClassId, args: &[Type]) -> Option<(Target, Type)> {
        self.analysis.watch(class, Name::new("init"), None);
        self.analysis.versions[self.version].constructed.insert(class);
        let made = self.analysis.instance_at(self.version, node, class);
        let instance = self.analysis.store.object(Object::Instance(made));
        let (init, succeeds) = match self.analysis.construction(class) {
            Construction::Plain => (None, args.is_empty()),
            Construction::Init(owner, init) => {
                let args = [&[instance], args].concat();
                let (invocation, ty) = self.call_closure(node, init, Some(class), &args);
                (Some(Method { owner, invocation }), !ty.is_never())
            }
            Construction::Dynamic => return None,
        };
        Some((Target::Construct(made, init), if succeeds { instance } else { Type::NEVER }))
    }

    /// A type for each parameter: its argument, its default, or a tuple of the rest.
    fn parameter_types(&mut self, node: &Node, closure: ClosureId, args: &[Type]) -> Vec<Type> {
        let function = &self.program.functions[self.analysis.closures[closure].function];
        let (given, rest) = args.split_at(function.fixed_count().min(args.len()));
        let mut types = given.to_vec();
        for index in given.len()..function.fixed_count() {
            types.push(self.analysis.store.read(self.analysis.closures[closure].defaults[index]));
        }
        if function.has_rest {
            let tuple = self.site(node, Container::Tuple);
            for (index, &argument) in rest.iter().enumerate() {
                self.analysis.store.flow(Container::Tuple.cell_of(tuple, index), argument);
            }
            types.push(Type::holding(Container::Tuple, tuple));
        }
        types
    }

    fn call_closure(
        &mut self,
        node: &Node,
        closure: ClosureId,
        receiver: Option<ClassId>,
        args: &[Type],
    ) -> (Invocation, Type) {
        let function = &self.program.functions[self.analysis.closures[closure].function];
        let unresolved = Invocation { closure, version: None, forwarded: None };
        if !function.takes(args.len()) {
            return (unresolved, Type::NEVER);
        }
        if let Some(forward) = function.forward {
            let args = forward.arguments(function, args.to_vec(), Type::from);
            let ty = self.call_builtin(node, forward.primitive, &args);
            return (Invocation { forwarded: Some(ty), ..unresolved }, ty);
        }
        let args = self.parameter_types(node, closure, args);
        let analysis = &mut *self.analysis;
        let site = (NodeId::of(node), closure, receiver);
        let (before, first_new) = (
            analysis.versions[self.version].targets.get(&site).copied(),
            analysis.versions.next_idx(),
        );
        let call = Call { caller: self.version, node: NodeId::of(node) };
        let version = analysis.version_for(call, closure, &args, before);
        analysis.versions[self.version].targets.insert(site, version);
        analysis.versions[version].callers += 1;
        if let Some(before) = before {
            analysis.versions[before].callers -= 1;
        }
        let result = analysis.pass(version, &args, version >= first_new);
        (Invocation { version: Some(version), ..unresolved }, result)
    }
}
