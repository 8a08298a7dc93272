//! Checks the scopes and the types of `japl-typed`.
//!
//! What an `as`, an operator or a built-in gives is inference's claim, and is not worked out again.
//! From there on, every value must fit each variable, field, item, parameter and result that it
//! goes to.

mod expression;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::Fault;
use super::{Decl, Declarations, Expr, Flags, Object, Part, Proc, Stmt, literal};
use crate::diagnostic::Diagnostics;
use crate::ir::views::is_private;
use crate::japl::library::Home;
use crate::japl::types::{Container, Type};
use crate::nif::{Module, Name, Node, Pos};

pub fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let declarations = Declarations::read(&module.root, diagnostics);
    if diagnostics.finish(()).is_err() {
        return;
    }
    let mut verifier = Verifier {
        declarations: &declarations,
        locals: FxHashMap::default(),
        scope: Vec::new(),
        defined: FxHashSet::default(),
        context: Context::default(),
        diagnostics,
    };
    verifier.main(&module.root);
    for global in declarations.globals.values() {
        if let Some(value) = global.value {
            verifier.initial_value(value, global.ty);
        }
    }
    for proc in declarations.procs.values() {
        verifier.proc(proc);
    }
    for value in declarations.entries.values() {
        let context = Context { in_entry: true, ..Context::default() };
        verifier.routine(context, |this| _ = this.expression(value));
    }
}

struct Verifier<'v, 't> {
    declarations: &'v Declarations<'t>,
    /// The locals that are in scope, and the same in the order of their definitions.
    locals: FxHashMap<Name, Local>,
    scope: Vec<Name>,
    /// All that the present proc has defined.
    defined: FxHashSet<Name>,
    context: Context,
    diagnostics: &'v mut Diagnostics,
}

#[derive(Clone, Copy)]
struct Local {
    ty: Type,
    is_assignable: bool,
    /// Whether it is the variable of a `foreach` over a dict.
    is_key: bool,
}

/// What may stand at the present place.
#[derive(Clone, Copy, Default)]
struct Context {
    /// What a `ret` gives, if there can be one.
    returned: Option<Type>,
    in_loop: bool,
    in_entry: bool,
    in_generator: bool,
}

impl Verifier<'_, '_> {
    fn main(&mut self, root: &Node) {
        let Decl::Program { main, .. } = Decl::of(root) else { return };
        let can_run = self.declarations.procs.get(&main).is_some_and(|proc| {
            proc.params.is_empty() && self.declarations.types.includes(Type::NIL, proc.result)
        });
        if !can_run {
            self.report(root.pos(), Fault::NotA(main, "a proc without parameters or a result"));
        }
    }

    /// The runtime makes the built-in classes when they are needed, so they are not constants.
    fn initial_value(&mut self, value: &Node, wanted: Type) {
        let ty = self.expression(value);
        let is_constant = match (Expr::of(value), self.declarations.static_object(ty)) {
            (Expr::Static { .. }, Some(Object::Builtin(builtin))) => {
                !matches!(builtin.get().home, Home::Class(_))
            }
            (Expr::Static { .. }, _) => true,
            _ => literal(value).is_some(),
        };
        if !is_constant || ty != wanted {
            self.report(value.pos(), Fault::Expected("a constant of just the global's type"));
        }
    }

    fn proc(&mut self, proc: &Proc<'_>) {
        let at = proc.node.pos();
        let resumables = [
            (Flags::GENERATOR, Container::Generator, "a proc whose result is a generator"),
            (Flags::ASYNC, Container::Awaitable, "a proc whose result is an awaitable"),
        ];
        for (flag, container, description) in resumables {
            if proc.flags.contains(flag) && proc.result.sole_container(container).is_none() {
                self.report(at, Fault::Expected(description));
            }
        }
        let context = Context {
            returned: Some(self.declarations.returned_type(proc)),
            in_generator: proc.flags.contains(Flags::GENERATOR),
            ..Context::default()
        };
        self.routine(context, |this| {
            for &(name, ty) in &proc.params {
                this.declare(at, name, ty, true);
            }
            this.statement(proc.body);
        });
    }

    fn routine(&mut self, context: Context, check: impl FnOnce(&mut Self)) {
        self.defined.clear();
        self.within(context, check);
    }

    /// Checks code in a scope of its own.
    fn within(&mut self, context: Context, check: impl FnOnce(&mut Self)) {
        let (outer, visible) = (std::mem::replace(&mut self.context, context), self.scope.len());
        check(self);
        for name in self.scope.drain(visible..) {
            self.locals.remove(&name);
        }
        self.context = outer;
    }

    fn declare(&mut self, at: Pos, name: Name, ty: Type, is_assignable: bool) {
        let Declarations { globals, procs, entries, .. } = self.declarations;
        let is_global =
            globals.contains_key(&name) || procs.contains_key(&name) || entries.contains_key(&name);
        if !self.defined.insert(name) || is_global {
            self.report(at, Fault::DefinedTwice(name));
        } else if !is_private(name) {
            self.report(at, Fault::NotA(name, "a symbol that ends in a number"));
        }
        self.locals.insert(name, Local { ty, is_assignable, is_key: false });
        self.scope.push(name);
    }

    fn statements(&mut self, block: &Node) {
        for statement in block.children() {
            self.statement(statement);
        }
    }

    fn statement(&mut self, node: &Node) {
        let at = node.pos();
        let in_loop = Context { in_loop: true, ..self.context };
        match Stmt::of(node) {
            Stmt::Block { .. } => self.within(self.context, |this| this.statements(node)),
            Stmt::Var { name, ty, value } => {
                let ty = self.ty(ty);
                if let Some(value) = value {
                    self.expect(value, ty);
                }
                self.declare(at, name, ty, true);
            }
            Stmt::If { branches } => self.branches(branches),
            Stmt::Loop { cond, step, body } => {
                if let Some(cond) = cond {
                    self.expect(cond, Type::BOOLEAN);
                }
                if let Some(step) = step {
                    self.expression(step);
                }
                self.within(in_loop, |this| this.statements(body));
            }
            Stmt::Foreach { name, ty, source, body } => {
                let ty = self.ty(ty);
                let is_key = self.expression(source).sole_container(Container::Dict).is_some();
                self.within(in_loop, |this| {
                    this.declare(at, name, ty, true);
                    this.locals.entry(name).and_modify(|local| local.is_key = is_key);
                    this.statements(body);
                });
            }
            Stmt::Break {} | Stmt::Continue {} => self.need(at, self.context.in_loop, "in a loop"),
            Stmt::Ret { value } => match self.context.returned {
                Some(returned) => self.expect(value, returned),
                None => self.report(at, Fault::Misplaced("in a proc, outside any `do`")),
            },
            Stmt::Raise { value } | Stmt::Reraise { error: value } => _ = self.expression(value),
            Stmt::Catch { body, error, ty, handler, otherwise } => {
                let ty = self.ty(ty);
                self.statement(body);
                self.within(self.context, |this| {
                    this.declare(at, error, ty, false);
                    this.statements(handler);
                });
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
            }
            Stmt::Finally { body, cleanup } => {
                self.statement(body);
                self.statement(cleanup);
            }
            Stmt::Other(_) => _ = self.expression(node),
        }
    }

    fn branches(&mut self, branches: &[Node]) {
        for (index, branch) in branches.iter().enumerate() {
            match Part::of(branch) {
                Part::Elif { cond, body } => {
                    self.expect(cond, Type::BOOLEAN);
                    self.statement(body);
                }
                Part::Else { body } => {
                    let is_last = index > 0 && index + 1 == branches.len();
                    self.need(branch.pos(), is_last, "last, after an `elif`");
                    self.statement(body);
                }
                _ => {}
            }
        }
    }

    fn ty(&mut self, node: &Node) -> Type {
        self.declarations.types.find(node).unwrap_or_else(|| {
            self.report(node.pos(), Fault::Expected("a declared type"));
            Type::NEVER
        })
    }

    fn expect(&mut self, node: &Node, wanted: Type) {
        let found = self.expression(node);
        self.fit(node.pos(), found, wanted);
    }

    fn fit(&mut self, at: Pos, found: Type, wanted: Type) {
        if !self.declarations.types.includes(wanted, found) {
            let [found, wanted] = [found, wanted].map(|ty| self.declarations.describe(ty));
            self.report(at, Fault::Mismatch { found, wanted });
        }
    }

    fn need(&mut self, at: Pos, is_allowed: bool, place: &'static str) {
        if !is_allowed {
            self.report(at, Fault::Misplaced(place));
        }
    }

    fn report(&mut self, at: Pos, fault: Fault) {
        fault.report(at, self.diagnostics);
    }
}
