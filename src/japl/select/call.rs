//! Selects calls.

use super::attribute::Route;
use super::code::{Code, Diverged, Flow, runtime};
use super::data::Purpose;
use super::dispatch::Case;
use super::layout::Laid;
use super::operand::{Operand, Rep};
use crate::japl::infer::{
    Analysis, BuiltinId, ClosureId, Construction, Object, Scalars, Type, VersionId,
};
use crate::japl::library::Kind;
use crate::japl::program::{ClassId, Literal};
use crate::japl::resolved::Expr;
use crate::nif::{Def, Name, Node, nif};

/// With more targets than this, the calls of a method share one proc that chooses among them.
const MOST_INLINE_TARGETS: usize = 4;

/// A method that is called directly.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Method {
    owner: ClassId,
    closure: ClosureId,
    /// Nothing if it takes another number of arguments.
    version: Option<VersionId>,
}

/// All that the code of a shared choice among methods depends on.
#[derive(PartialEq, Eq, Hash)]
pub struct Dispatcher {
    name: Name,
    cases: Vec<(Vec<Node>, Method)>,
    arguments: Vec<Rep>,
    result: Option<Rep>,
}

/// What a method call does for one kind of receiver.
#[derive(Clone, Copy, PartialEq)]
enum Direct {
    Method(Method),
    Builtin(Kind, BuiltinId),
}

impl<'t> Code<'_, '_, 't> {
    pub fn call(
        &mut self,
        node: &'t Node,
        callee: &'t Node,
        args: &'t [Node],
        ty: Type,
    ) -> Flow<Operand> {
        let callee = match Expr::of(callee) {
            Expr::Attr { owner, name } if !self.program.untyped => {
                match self.known_callee(callee)? {
                    Some(known) => known,
                    None => return self.call_method(node, callee, owner, name, args, ty),
                }
            }
            _ => self.known_callee(callee)?.map_or_else(|| self.expression(callee), Ok)?,
        };
        let args = self.arguments(args)?;
        self.call_value(node, &callee, &args, ty)
    }

    /// A stand-in for a callee that its type gives away, if evaluating it would do nothing.
    fn known_callee(&mut self, node: &'t Node) -> Flow<Option<Operand>> {
        let ty = self.type_of(node).unwrap_or(Type::NEVER);
        let needs_no_value = match self.analysis.store.sole_object(ty) {
            Some(Object::Closure(closure)) => !self.has_environment(closure),
            Some(Object::Class(class)) => {
                !matches!(self.analysis.construction(class), Construction::Dynamic)
            }
            Some(Object::Builtin(_)) => true,
            _ => false,
        };
        Ok((needs_no_value && self.is_certain(node))
            .then(|| Operand::new(nif!(self.at => (nil)), ty)))
    }

    /// Whether an expression has no effect and cannot fail.
    fn is_certain(&self, node: &'t Node) -> bool {
        let Expr::Attr { owner, name } = Expr::of(node) else {
            let is_set = |name| !self.program.variable(name).may_be_unset;
            return matches!(Expr::of(node), Expr::Builtin { .. })
                || node.as_sym().is_some_and(is_set);
        };
        let always_has = |object| match object {
            Object::Library(_) => true,
            Object::Module(module) => self
                .program
                .public_variable(module, name)
                .is_some_and(|name| !self.program.variable(name).may_be_unset),
            Object::Class(_) => self.analysis.lookup(object, name, self.function.module).certain,
            _ => false,
        };
        self.type_of(owner)
            .ok()
            .and_then(|ty| self.analysis.store.sole_object(ty))
            .is_some_and(always_has)
            && self.is_certain(owner)
    }

    fn has_environment(&self, closure: ClosureId) -> bool {
        self.program.functions[self.analysis.closures[closure].function].has_environment
    }

    pub fn call_value(
        &mut self,
        node: &'t Node,
        callee: &Operand,
        args: &[Operand],
        ty: Type,
    ) -> Flow<Operand> {
        let callee = self.atom(callee.clone());
        let (cases, rest) = self.cases(callee.ty, |this, object| match object {
            Object::Class(class)
                if matches!(this.analysis.construction(class), Construction::Dynamic) =>
            {
                None
            }
            Object::Closure(_) | Object::Builtin(_) | Object::Class(_) => Some(object),
            _ => None,
        });
        self.dispatch(&callee, &cases, rest, ty, &mut |this, object| match object.copied() {
            Some(Object::Closure(closure)) => {
                let version = this.analysis.target(this.version, node, closure, None);
                let environment = this
                    .has_environment(closure)
                    .then(|| Operand::object(this.convert(&callee, Rep::Ref)));
                this.call_closure(closure, version, environment.as_ref(), args)
            }
            Some(Object::Builtin(builtin)) => this.call_builtin(node, builtin, args),
            Some(Object::Class(class)) => this.construct(node, class, args),
            _ => {
                std::iter::once(&callee)
                    .chain(args)
                    .for_each(|value| _ = runtime!(this.jp_push(value)));
                let result = runtime!(this.jp_call(this.number(args.len())));
                if rest.is_dynamic() || rest != rest.without_objects() {
                    Ok(result)
                } else {
                    Err(Diverged)
                }
            }
        })
    }

    pub fn throw_arity(
        &mut self,
        title: &[u8],
        least: usize,
        most: usize,
        given: usize,
    ) -> Flow<Operand> {
        let title = self.literal(Literal::String(title));
        runtime!(self.jp_throw_arity(
            title,
            self.number(least),
            self.number(most),
            self.number(given)
        ));
        Err(Diverged)
    }

    fn call_closure(
        &mut self,
        closure: ClosureId,
        version: Option<VersionId>,
        environment: Option<&Operand>,
        args: &[Operand],
    ) -> Flow<Operand> {
        let function = &self.program.functions[self.analysis.closures[closure].function];
        if !function.takes(args.len()) {
            return self.throw_arity(
                function.title,
                function.least(),
                function.params.len(),
                args.len(),
            );
        }
        let mut args = args.to_vec();
        for index in args.len()..function.params.len() {
            args.push(self.default(closure, environment, index)?);
        }
        self.call_version(version.ok_or(Diverged)?, environment, &args)
    }

    /// `args` starts with the receiver.
    fn call_fixed(&mut self, method: Method, name: Name, args: &[Operand]) -> Flow<Operand> {
        let environment = self
            .has_environment(method.closure)
            .then(|| self.read_global(Purpose::Member(method.owner, name), "closure"));
        self.call_closure(method.closure, method.version, environment.as_ref(), args)
    }

    fn construct(&mut self, node: &Node, class: ClassId, args: &[Operand]) -> Flow<Operand> {
        let Construction::Init(owner, closure) = self.analysis.construction(class) else {
            return match args.len() {
                0 => Ok(self.allocate(Laid::Instance(class), &[])),
                given => self.throw_arity(self.program.classes[class].title, 0, 0, given),
            };
        };
        let instance = self.allocate(Laid::Instance(class), &[]);
        let init = Method {
            owner,
            closure,
            version: self.analysis.target(self.version, node, closure, Some(class)),
        };
        let result = self.call_fixed(
            init,
            Name::new("init"),
            &[std::slice::from_ref(&instance), args].concat(),
        )?;
        if result.ty != Type::NIL {
            let is_nil = self.is_nil(&result);
            self.unless(is_nil, |this| {
                runtime!(this.jp_throw_init_result());
                Err(Diverged)
            });
        }
        Ok(instance)
    }

    fn direct_method(&self, node: &Node, receiver: Object, name: Name) -> Option<Method> {
        let Object::Instance(class) = receiver else { return None };
        let (owner, closure) = self
            .analysis
            .fixed_method(&self.analysis.lookup(receiver, name, self.function.module), name)?;
        Some(Method {
            owner,
            closure,
            version: self.analysis.target(self.version, node, closure, Some(class)),
        })
    }

    /// `owner.name(args)`. The attribute is found before the arguments are evaluated, so a receiver
    /// is looked at twice unless every one that it can be has a direct method.
    fn call_method(
        &mut self,
        node: &'t Node,
        callee: &'t Node,
        owner: &'t Node,
        name: Name,
        args: &'t [Node],
        ty: Type,
    ) -> Flow<Operand> {
        let owner = self.expression(owner)?;
        let mut owner = self.atom(owner);
        let (mut cases, mut rest) = self.cases(owner.ty, |this, object| {
            this.direct_method(node, object, name).map(Direct::Method)
        });
        for (kind, builtin) in Analysis::builtin_methods(owner.ty, name) {
            cases.push(Case {
                shapes: vec![self.kind_shape(kind)],
                key: Direct::Builtin(kind, BuiltinId::of(builtin)),
            });
            rest = rest.less(kind);
        }
        let found = self.type_of(callee)?;
        let mut value = Operand::nil(self.at);
        if !rest.is_never() {
            value = self.at_node(callee, |this| this.find_indirect(node, &owner, name, found))?;
        }
        if found.is_never() {
            (owner.ty, rest) = (owner.ty.without(Scalars::NIL), Type::NEVER);
        }
        let mut args = [vec![owner.clone()], self.arguments(args)?].concat();
        let methods = cases.iter().map(|case| {
            if let Direct::Method(method) = case.key {
                Some((case.shapes.clone(), method))
            } else {
                None
            }
        });
        if let Some(methods) = methods.collect::<Option<Vec<_>>>()
            && methods.len() > MOST_INLINE_TARGETS
            && rest.is_never()
        {
            return self.call_dispatcher(name, methods, &args, ty);
        }
        self.dispatch(&owner, &cases, rest, ty, &mut |this, direct| match direct.copied() {
            Some(Direct::Method(method)) => {
                args[0] = owner.clone();
                this.call_fixed(method, name, &args)
            }
            Some(Direct::Builtin(kind, builtin)) => {
                args[0] = this.narrow(&owner, owner.ty.part(kind));
                this.call_builtin(node, builtin, &args)
            }
            None => this.call_value(node, &value, &args[1..], ty),
        })
    }

    /// The attribute of a receiver without a direct method, as a value of type `found`.
    fn find_indirect(
        &mut self,
        node: &Node,
        owner: &Operand,
        name: Name,
        found: Type,
    ) -> Flow<Operand> {
        let (mut cases, mut rest) =
            self.cases(owner.ty, |this, object| match this.direct_method(node, object, name) {
                Some(_) => Some(None::<Route>),
                None => this.route(object, name).map(Some),
            });
        for (kind, _) in Analysis::builtin_methods(owner.ty, name) {
            cases.push(Case { shapes: vec![self.kind_shape(kind)], key: None });
            rest = rest.less(kind);
        }
        let value = self.dispatch(owner, &cases, rest, found, &mut |this, route| match route {
            Some(Some(route)) => this.follow(owner, name, route, found),
            Some(None) => Ok(Operand {
                rep: Rep::of(found),
                ..Operand::new(nif!(this.at => (zero {Rep::of(found).node(this.at)})), found)
            }),
            None => this.look_up(owner, rest, name),
        })?;
        Ok(if found.is_never() { value } else { self.settle(value, found) })
    }

    fn call_dispatcher(
        &mut self,
        name: Name,
        cases: Vec<(Vec<Node>, Method)>,
        args: &[Operand],
        ty: Type,
    ) -> Flow<Operand> {
        let dispatcher = Dispatcher {
            name,
            cases,
            arguments: args.iter().map(|argument| argument.rep).collect(),
            result: Rep::of_result(ty),
        };
        let proc = self.unit.dispatchers.get(&dispatcher).copied().unwrap_or_else(|| {
            let proc = Code::new(self.unit, self.version).write_dispatcher(&dispatcher, ty);
            self.unit.dispatchers.insert(dispatcher, proc);
            proc
        });
        self.take_result(
            nif!(self.at => (call {proc} {..args.iter().map(|argument| &argument.node)})),
            ty,
        )
    }

    fn write_dispatcher(mut self, dispatcher: &Dispatcher, ty: Type) -> Name {
        let (at, proc) = (self.at, self.unit.symbol(format_args!("dispatch_{}", dispatcher.name)));
        let (params, args): (Vec<_>, Vec<_>) = (dispatcher.arguments.iter())
            .map(|&rep| {
                let name = self.symbol("argument");
                self.param(name, rep.widest(), rep)
            })
            .unzip();
        let (body, _) = self.block(|this| {
            let shape = runtime!(this.jp_object_shape(&args[0]));
            let branches: Vec<_> = (dispatcher.cases.iter())
                .map(|(shapes, method)| {
                    let (branch, _) = this.block(|this| {
                        let result = this.call_fixed(*method, dispatcher.name, &args)?;
                        let result = dispatcher.result.map(|rep| this.convert(&result, rep));
                        this.emit(nif!(at => (ret {result})));
                        Ok(())
                    });
                    nif!(at => (of (ranges {..shapes}) {branch}))
                })
                .collect();
            this.emit(nif!(at => (case {shape.node} {..branches})));
            Err(Diverged)
        });
        let result = self.result_node(ty);
        self.unit.procs.push(nif!(at => (proc {Def(proc)} (params {..params}) {result} . {body})));
        proc
    }
}
