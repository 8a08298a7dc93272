//! Procs: the versions of functions, the closures that they run in, and how the runtime enters them.

use super::code::{Code, Diverged, Flow, runtime};
use super::layout::{Laid, Layout, default_slot};
use super::operand::{Operand, Rep};
use super::{Unit, stem_of};
use crate::japl::infer::{ClosureId, Object, Type, VersionId};
use crate::japl::program::{Literal, Storage};
use crate::japl::resolved::Flavor;
use crate::nif::{Def, Name, Node, nif};
use crate::runtime::api::{Constant, TypeName};

/// Up to this many nodes, a function is worth the C compiler's inlining.
const INLINE_SIZE: usize = 80;

impl Unit<'_, '_> {
    /// The proc of a version.
    pub fn version(&mut self, version: VersionId) -> Name {
        self.versions.get(&version).copied().unwrap_or_else(|| {
            let name = self
                .symbol(stem_of(self.program.functions[self.analysis.function_of(version)].title));
            self.versions.insert(version, name);
            name
        })
    }

    /// Gives whether there was one.
    pub fn write_next_version(&mut self) -> bool {
        let Some((&version, &name)) = self.versions.get_index(self.written) else { return false };
        self.written += 1;
        let proc = Code::new(self, version).proc(name);
        self.procs.push(proc);
        true
    }
}

impl<'t> Code<'_, '_, 't> {
    pub fn result_type(&self, version: VersionId) -> Type {
        self.analysis.store.peek(self.analysis.versions[version].result)
    }

    pub fn param(&mut self, name: Name, ty: Type, rep: Rep) -> (Node, Operand) {
        let declaration =
            nif!(self.at => (param {Def(name)} {self.pragmas(ty, rep)} {rep.node(self.at)}));
        (declaration, Operand { node: nif!(self.at => {name}), ty, rep })
    }

    pub fn result_node(&self, ty: Type) -> Node {
        Rep::of_result(ty).map_or_else(|| nif!(self.at => (void)), |rep| rep.node(self.at))
    }

    fn proc(mut self, name: Name) -> Node {
        let (at, function) = (self.at, self.function);
        let mut pragmas = vec![nif!(at => (titled {function.title}))];
        if function.flavor != Flavor::Plain {
            let kind = if function.flavor == Flavor::Async {
                Constant::JP_COROUTINE
            } else {
                Constant::JP_GENERATOR
            };
            let frame = self.symbol("frame");
            pragmas.push(nif!(at => (resumable {kind} {Def(frame)})));
            self.frame = Some(frame);
        } else if function.size <= INLINE_SIZE && !function.runs_once {
            pragmas.push(nif!(at => (inline)));
        }
        let mut params = Vec::new();
        let (body, _) = self.block(|this| {
            params = this.prologue();
            this.body()
        });
        let result = self.result_node(self.result_type(self.version));
        nif!(at => (proc {Def(name)} (params {..params}) {result} (pragmas {..pragmas}) {body}))
    }

    /// Gives the parameters, and brings them and the captures into their variables.
    fn prologue(&mut self) -> Vec<Node> {
        let (version, mut params) = (&self.analysis.versions[self.version], Vec::new());
        if self.function.has_environment {
            let name = self.symbol("closure");
            let (param, closure) = self.param(name, Type::ANY, Rep::Ref);
            params.push(param);
            let layout = self.unit.layout(Laid::Closure(version.closure));
            for &name in &self.function.captures {
                let Some(slot) = layout.slots.get(&name) else { continue };
                let is_shared = self.program.variable(name).storage == Storage::Shared;
                let ty = if is_shared {
                    Type::ANY
                } else {
                    self.analysis.variable_type(self.version, name)
                };
                self.declare(name, ty, slot.rep, Some(slot.place(self.at, &closure.node)));
                self.locals.insert(name, None);
            }
        }
        for (param, &cell) in self.function.params.iter().zip(&version.params) {
            let (given, held) = (
                self.analysis.store.peek(cell),
                self.analysis.variable_type(self.version, param.name),
            );
            let variable = self.program.variable(param.name);
            let is_plain = variable.storage == Storage::Local
                && !variable.may_be_unset
                && Rep::of(given) == Rep::of(held);
            let name = if is_plain { param.name } else { self.symbol(param.name.stem()) };
            let (declaration, value) =
                self.param(name, if is_plain { held } else { given }, Rep::of(given));
            params.push(declaration);
            if is_plain {
                self.locals.insert(name, None);
            } else {
                self.bind(param.name, &value);
            }
        }
        self.declare_early_globals();
        params
    }

    fn body(&mut self) -> Flow<()> {
        self.statements_of(self.function.body)?;
        if !self.analysis.versions[self.version].reaches_end {
            return Err(Diverged);
        }
        self.give_back(&Operand::nil(self.at))
    }

    /// Returns from the proc.
    pub fn give_back(&mut self, value: &Operand) -> Flow<()> {
        let rep = Rep::of_result(self.result_type(self.version));
        if let Some(frame) = self.frame.filter(|_| self.function.flavor == Flavor::Async) {
            runtime!(self.jp_frame_give(nif!(self.at => {frame}), self.number(0), value));
        }
        let value = rep.map(|rep| {
            if self.frame.is_some() { nif!(self.at => (nil)) } else { self.convert(value, rep) }
        });
        self.emit(nif!(self.at => (ret {value})));
        Err(Diverged)
    }

    /// A new object, in which whatever the collector or a check can look at is cleared. The slots
    /// in `values` get those instead.
    pub fn allocate(&mut self, laid: Laid, values: &[(Name, Operand)]) -> Operand {
        let (at, layout) = (self.at, self.unit.layout(laid));
        let kind = match laid {
            Laid::Instance(_) => Constant::JP_INSTANCE,
            Laid::Closure(_) => Constant::JP_FUNCTION,
            Laid::Box(..) => Constant::JP_RECORD,
        };
        let shape = nif!(at => {self.unit.shape_of_layout(laid)});
        let object = runtime!(self.jp_new(nif!(at => (sizeof {layout.structure})), kind, shape));
        self.fill(&layout, &object, values);
        object
    }

    fn fill(&mut self, layout: &Layout, object: &Operand, values: &[(Name, Operand)]) {
        let at = self.at;
        for (name, slot) in &layout.slots {
            let value =
                values.iter().find(|(given, _)| given == name).map(|(_, value)| value.clone());
            if let Some(flag) = slot.flag_place(at, &object.node) {
                self.assign(flag, nif!(at => {value.is_some()}));
            }
            if let Some(value) = value.or(slot.is_traced.then(|| Operand::nil(at))) {
                let value = self.convert(&value, slot.rep);
                self.assign(slot.place(at, &object.node), value);
            }
        }
    }

    pub fn lambda(&mut self, node: &'t Node) -> Flow<Operand> {
        let id = self.program.function_at(node);
        let (function, closure) = (
            &self.program.functions[id],
            self.analysis.closure_made(self.version, id).ok_or(Diverged)?,
        );
        if function.is_static {
            return Ok(Operand::object(self.unit.address_of(self.at, Object::Closure(closure))));
        }
        let (layout, mut values) = (self.unit.layout(Laid::Closure(closure)), Vec::new());
        for param in &function.params {
            if let Some(default) =
                param.default.filter(|default| Literal::written(default).is_none())
            {
                values.push((default_slot(param.name), self.expression(default)?));
            }
        }
        for &name in &function.captures {
            let held = |slot: &super::layout::Slot| Operand {
                node: nif!(self.at => {name}),
                ty: Type::ANY,
                rep: slot.rep,
            };
            values.extend(layout.slots.get(&name).map(|slot| (name, held(slot))));
        }
        Ok(self.allocate(Laid::Closure(closure), &values))
    }

    /// The default of a parameter. `environment` is the closure, if the function has any use for it.
    pub fn default(
        &mut self,
        id: ClosureId,
        environment: Option<&Operand>,
        index: usize,
    ) -> Flow<Operand> {
        let closure = &self.analysis.closures[id];
        let param = &self.program.functions[closure.function].params[index];
        if let Some(literal) = param.default.and_then(Literal::written) {
            return Ok(self.literal(literal));
        }
        let slot = *self
            .unit
            .layout(Laid::Closure(id))
            .slots
            .get(&default_slot(param.name))
            .ok_or(Diverged)?;
        let place = slot.place(self.at, &environment.ok_or(Diverged)?.node);
        Ok(self.copy(
            param.name.stem(),
            Operand::new(place, self.analysis.store.peek(closure.defaults[index])),
        ))
    }

    /// Calls a version with a value for each parameter.
    pub fn call_version(
        &mut self,
        version: VersionId,
        environment: Option<&Operand>,
        args: &[Operand],
    ) -> Flow<Operand> {
        let (at, proc) = (self.at, self.unit.version(version));
        let mut nodes = Vec::from_iter(environment.map(|closure| self.convert(closure, Rep::Ref)));
        for (argument, &cell) in args.iter().zip(&self.analysis.versions[version].params) {
            nodes.push(self.convert(argument, Rep::of(self.analysis.store.peek(cell))));
        }
        self.take_result(nif!(at => (call {proc} {..nodes})), self.result_type(version))
    }

    pub fn take_result(&mut self, call: Node, ty: Type) -> Flow<Operand> {
        if Rep::of_result(ty).is_some() {
            return Ok(self.copy("t", Operand::new(call, ty)));
        }
        self.emit(call);
        if ty.is_never() { Err(Diverged) } else { Ok(Operand::nil(self.at)) }
    }
}

impl<'c, 'a, 't> Code<'c, 'a, 't> {
    /// Writes the proc through which `jp_call` reaches a version.
    pub(super) fn write_entry(unit: &'c mut Unit<'a, 't>, version: VersionId) -> Name {
        let mut code = Self::new(unit, version);
        let (at, args) = (code.at, code.symbol("args"));
        let name = code.unit.symbol(format_args!("enter_{}", stem_of(code.function.title)));
        let (body, _) = code.block(|this| {
            let result = this.unpack_and_call(&nif!(at => {args}))?;
            let result = this.convert(&result, Rep::Value);
            this.emit(nif!(at => (ret {result})));
            Ok(())
        });
        let params = nif!(at => (params (param {Def(args)} . {TypeName::jp_args})));
        code.unit
            .procs
            .push(nif!(at => (proc {Def(name)} {params} {Rep::Value.node(at)} . {body})));
        name
    }

    fn unpack_and_call(&mut self, args: &Node) -> Flow<Operand> {
        let version = &self.analysis.versions[self.version];
        let environment =
            self.function.has_environment.then(|| runtime!(self.jp_callee(args.clone())));
        let mut values = Vec::new();
        for (index, &cell) in version.params.iter().enumerate() {
            let given = runtime!(self.jp_argument(args.clone(), self.number(index)));
            values.push(if index < self.function.least() {
                given
            } else {
                let is_given = runtime!(self.jp_is_given(args.clone(), self.number(index)));
                self.choose(is_given.node, self.analysis.store.peek(cell), |this, is_given| {
                    match is_given {
                        true => Ok(given.clone()),
                        false => this.default(version.closure, environment.as_ref(), index),
                    }
                })?
            });
        }
        self.call_version(self.version, environment.as_ref(), &values)
    }
}
