//! Interprets statements.
//!
//! A loop is walked once: what it assigns is forgotten at its head, and so falls back on the
//! variable's cell, whose growth has the whole function interpreted again.

use super::facts::{Facts, Reach, meet};
use super::object::Object;
use super::{Analysis, VersionId};
use crate::japl::program::{Function, NodeId, Program, Storage};
use crate::japl::resolved::{Expr, Flavor, Part, Stmt};
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::{Name, Node};

/// One interpretation of a version.
pub struct Frame<'f, 'p, 't> {
    pub analysis: &'f mut Analysis<'p, 't>,
    pub program: &'p Program<'t>,
    pub function: &'p Function<'t>,
    pub version: VersionId,
    pub reach: Reach,
    loops: Vec<Exits>,
    /// How many `finally` clauses, and how many handlers, this point is under.
    cleanups: usize,
    pub handlers: usize,
}

#[derive(Default)]
struct Exits {
    broken: Reach,
    continued: Reach,
}

impl<'f, 'p, 't> Frame<'f, 'p, 't> {
    pub fn interpret(analysis: &'f mut Analysis<'p, 't>, version: VersionId) {
        let program = analysis.program;
        let function = &program.functions[analysis.function_of(version)];
        analysis.versions[version].types.clear();
        analysis.versions[version].failures.clear();
        let reach = Some(Facts::default());
        let mut frame = Self {
            analysis,
            program,
            function,
            version,
            reach,
            loops: Vec::new(),
            cleanups: 0,
            handlers: 0,
        };
        frame.parameters();
        frame.statement(function.body);
        frame.analysis.versions[version].reaches_end = frame.reach.is_some();
        frame.leave(Type::NIL);
    }

    fn parameters(&mut self) {
        let closure = self.analysis.versions[self.version].closure;
        for (index, param) in self.function.params.iter().enumerate() {
            let cell = self.analysis.versions[self.version].params[index];
            if self.analysis.closures[closure].entry == Some(self.version) {
                let default =
                    self.analysis.store.read(self.analysis.closures[closure].defaults[index]);
                self.analysis.store.flow(cell, default);
            }
            let ty = self.analysis.store.read(cell);
            self.assign(param.name, ty);
        }
    }

    pub fn statement(&mut self, node: &'t Node) {
        if self.reach.is_none() {
            return;
        }
        if let Some(trace) = &mut self.analysis.store.trace {
            trace.begin_statement();
        }
        match Stmt::of(node) {
            Stmt::Block { body } => body.iter().for_each(|statement| self.statement(statement)),
            Stmt::Var { name, value } | Stmt::Define { name, value } => {
                let ty = self.expression(value);
                self.assign(name, ty);
            }
            Stmt::Discard { value } => self.effect(value),
            Stmt::If { branches } => self.branches(branches),
            Stmt::Loop { cond, step, body } => self.repeat(node, cond, step, body),
            Stmt::Foreach { name, source, body } => self.foreach(node, name, source, body),
            Stmt::Break {} => self.jump(|exits| &mut exits.broken),
            Stmt::Continue {} => self.jump(|exits| &mut exits.continued),
            Stmt::Ret { value } => {
                let ty = self.expression(value);
                self.leave(ty);
            }
            Stmt::Raise { value } => self.raise(node, value),
            Stmt::Reraise { .. } => self.reach = None,
            Stmt::Catch { body, error, handler, otherwise } => {
                self.catch(body, error, handler, otherwise)
            }
            Stmt::Finally { body, cleanup } => self.finally(body, cleanup),
            Stmt::DelAttr { owner, name } => {
                let owner = self.expression(owner);
                self.delete_attribute(owner, name);
            }
            Stmt::DelIndex { owner, index } => _ = self.operands([owner, index]),
            Stmt::Import { module } => {
                let body = self.program.modules[self.program.module_named(module)].body;
                let closure = self.analysis.closure(body, None);
                self.analysis.enter(closure, &[]);
            }
            Stmt::Unbind { .. } | Stmt::Other(_) => {}
        }
    }

    pub fn assign(&mut self, name: Name, ty: Type) {
        let cell = self.analysis.variable_cell(self.version, name);
        self.analysis.store.flow(cell, ty);
        let variable = self.program.variable(name);
        if let Some(facts) = &mut self.reach {
            if variable.changes && variable.storage == Storage::Local {
                facts.set(name, ty);
            } else {
                facts.forget(|known| known == name);
            }
        }
    }

    pub fn read(&mut self, name: Name) -> Type {
        let known = self.reach.as_ref().and_then(|facts| facts.get(name));
        if let Some(known) = known.filter(|_| self.analysis.store.trace.is_none()) {
            return known;
        }
        let cell = self.analysis.variable_cell(self.version, name);
        known.unwrap_or(self.analysis.store.read(cell))
    }

    fn leave(&mut self, ty: Type) {
        if self.reach.take().is_some() && self.function.flavor != Flavor::Generator {
            self.analysis.store.flow(self.analysis.versions[self.version].produced, ty);
        }
    }

    pub fn merge(&mut self, other: Reach) {
        self.reach = meet(&mut self.analysis.store, self.reach.take(), other);
    }

    fn branches(&mut self, branches: &'t [Node]) {
        let mut after = None;
        for branch in branches {
            let (untaken, body) = match Part::of(branch) {
                Part::Elif { cond, body } => (self.condition(cond), body),
                Part::Else { body } => (None, body),
                _ => continue,
            };
            self.statement(body);
            self.merge(after);
            after = std::mem::replace(&mut self.reach, untaken);
        }
        self.merge(after);
    }

    /// The facts that hold at any point of `code`, if it starts here.
    fn throughout(&mut self, code: &Node) -> Reach {
        let assigned = self.analysis.assigned_within.entry(NodeId::of(code)).or_insert_with(|| {
            let assigned =
                code.descendants().filter_map(|node| match (Expr::of(node), Stmt::of(node)) {
                    (Expr::Assign { name, .. }, _) | (_, Stmt::Define { name, .. }) => Some(name),
                    _ => None,
                });
            assigned.collect()
        });
        let mut facts = self.reach.clone()?;
        facts.forget(|name| assigned.contains(&name));
        Some(facts)
    }

    /// Interprets a loop's body, and gives what holds where it is broken out of.
    fn loop_body(&mut self, body: &'t Node) -> Reach {
        self.loops.push(Exits::default());
        self.statement(body);
        let exits = self.loops.pop().unwrap_or_default();
        self.merge(exits.continued);
        exits.broken
    }

    fn repeat(
        &mut self,
        node: &Node,
        cond: Option<&'t Node>,
        step: Option<&'t Node>,
        body: &'t Node,
    ) {
        self.reach = self.throughout(node);
        let done = cond.and_then(|cond| self.condition(cond));
        let broken = self.loop_body(body);
        step.into_iter().for_each(|step| self.effect(step));
        self.reach = done;
        self.merge(broken);
    }

    fn foreach(&mut self, node: &'t Node, name: Name, source: &'t Node, body: &'t Node) {
        let ty = self.expression(source);
        let walked = self.call_iter(node, ty).unwrap_or(ty);
        let item = if self.counts_up(source) { Type::NATURAL } else { self.analysis.items(walked) };
        self.check_iterable(source, ty);
        let done = self.throughout(node);
        self.reach = done.clone().filter(|_| !item.is_never());
        self.assign(name, item);
        let broken = self.loop_body(body);
        self.reach = done;
        self.merge(broken);
    }

    /// Whether an expression is a call of `range` that gives no negative number.
    fn counts_up(&self, source: &'t Node) -> bool {
        let Some(args) = self.analysis.range_arguments(self.version, source) else { return false };
        let is_natural = |node| self.analysis.type_at(self.version, node) == Some(Type::NATURAL);
        match args {
            [_] => true,
            [start, _] => is_natural(start),
            [start, stop, step] => {
                is_natural(start) && is_natural(step)
                    || self.program.integer(step).is_some_and(|step| step < 0)
                        && self.program.integer(stop) >= Some(-1)
            }
            _ => false,
        }
    }

    fn jump(&mut self, exit: fn(&mut Exits) -> &mut Reach) {
        // A cleanup on the way may assign anything.
        let here =
            self.reach.take().map(|facts| if self.cleanups > 0 { Facts::default() } else { facts });
        if let Some(exits) = self.loops.last_mut() {
            *exit(exits) = meet(&mut self.analysis.store, exit(exits).take(), here);
        }
    }

    fn raise(&mut self, node: &'t Node, value: &'t Node) {
        let mut raised = self.expression(value);
        if self.analysis.is_exception_class(raised) {
            raised = self.call_value(node, raised, &[]);
        }
        for &object in &*self.analysis.store.objects(raised) {
            let ty = self.analysis.store.object(object);
            match object {
                Object::Instance(it) if self.program.classes[it.class].is_exception => {
                    self.analysis.store.flow(self.analysis.thrown, ty);
                    // If nothing catches it, the runtime prints its message.
                    let message = self.attribute(ty, Name::new("message"));
                    self.analysis.show(message);
                }
                Object::Class(class) if self.program.classes[class].is_exception => {
                    self.analysis.store.escape(ty);
                }
                _ => {}
            }
        }
        self.reach = None;
    }

    fn catch(
        &mut self,
        body: &'t Node,
        error: Name,
        handler: &'t Node,
        otherwise: Option<&'t Node>,
    ) {
        let interrupted = self.throughout(body);
        self.handlers += 1;
        self.statement(body);
        self.handlers -= 1;
        otherwise.into_iter().for_each(|otherwise| self.statement(otherwise));
        let finished = std::mem::replace(&mut self.reach, interrupted);
        let thrown = self.analysis.store.read(self.analysis.thrown);
        self.assign(error, Type { scalars: Scalars::ANY, ..thrown });
        self.statement(handler);
        self.merge(finished);
    }

    fn finally(&mut self, body: &'t Node, cleanup: &'t Node) {
        let interrupted = self.throughout(body);
        self.cleanups += 1;
        self.statement(body);
        self.cleanups -= 1;
        let finished = std::mem::replace(&mut self.reach, interrupted).is_some();
        self.statement(cleanup);
        self.reach = self.reach.take().filter(|_| finished);
    }

    pub fn suspend(&mut self, yielded: Type) -> Type {
        let generator = self.analysis.versions[self.version].produced;
        self.analysis.store.flow(generator, yielded);
        let sent = self.analysis.store.read(generator.offset(1));
        self.analysis.store.join(sent, Type::NIL)
    }

    pub fn wait(&mut self, awaited: Type) -> Type {
        self.analysis.held(awaited, Container::Awaitable, 0)
    }
}
