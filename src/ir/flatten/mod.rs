//! Takes the statements out of expressions, and fixes the order of evaluation, which C leaves open.
//!
//! Input:   a canonical body.
//! Output:  a body of plain statements over expressions of bounded depth, whose operands give the
//!          same result in any order.
//! Removes: `expr`, `onerr`, and the forms of [`Value`].
//!
//! `(call f g.0 (call h))` becomes `(var :t.1 . T g.0) (call f t.1 (call h))`, because `h` may
//! assign to the global. A local whose address is never taken would stay where it is.

mod foreign;
mod needed;
mod operands;

use rustc_hash::FxHashMap;

use super::flow::{then_jump, when};
use super::forms::{Expr, Stmt};
use super::scope::Scope;
use super::types::{Qualifiers, Shape, unqualified};
use super::views::{Branches, Storage, Variable, place_root, reference, statements};
use crate::diagnostic::Diagnostics;
use crate::ir::core_forms::{Cleanup, Value};
use crate::nif::{Def, Name, Node, Pos, nif};
pub use needed::is_needed;
use operands::Operand;

/// What a flattened body is written as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// Every temporary needs a type that NIF can spell.
    Nif,
    /// A temporary whose type only C knows is declared with the type `.`, and takes its value's.
    C,
}

pub fn run(
    scope: &mut Scope<'_>,
    body: &Node,
    output: Output,
    diagnostics: &mut Diagnostics,
) -> Node {
    let (out, assigned) = Default::default();
    let mut flattener =
        Flattener { scope, output, diagnostics, out, clock: 0, assigned, memory_written: 0 };
    nif!(body.pos() => (stmts {..flattener.branch(body, None)}))
}

struct Flattener<'f, 'p> {
    scope: &'f mut Scope<'p>,
    output: Output,
    diagnostics: &'f mut Diagnostics,
    /// The block that is being built. A gap is room for a temporary that may yet be needed.
    out: Vec<Option<Node>>,
    /// Counts the statements, so that an operand can tell what has happened since it was read.
    clock: usize,
    /// When each local that does not escape was last assigned.
    assigned: FxHashMap<Name, usize>,
    /// When anything else was.
    memory_written: usize,
}

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
enum Destination<'t> {
    Nowhere,
    Result(&'t Node),
    /// A variable, which is `new` if no cleanup can mention it.
    Variable {
        name: Name,
        ty: &'t Node,
        new: bool,
    },
}

/// A branch of an `if`, with the statements that its condition needs.
struct Arm {
    at: Pos,
    setup: Vec<Node>,
    cond: Node,
    body: Vec<Node>,
}

/// How many conditions of one `if` may nest in an `else` for their setup, before jumps read better.
const NESTED_SETUPS: usize = 3;

impl Flattener<'_, '_> {
    fn push(&mut self, statement: Node) {
        self.clock += 1;
        self.out.push(Some(statement));
    }

    /// Adds a statement that evaluates `operand`.
    fn push_using(&mut self, operand: Operand, statement: impl FnOnce(Node) -> Node) {
        self.note(&operand);
        self.push(statement(operand.node));
    }

    fn note(&mut self, operand: &Operand) {
        if operand.writes {
            self.note_write();
        }
    }

    fn note_write(&mut self) {
        self.clock += 1;
        self.memory_written = self.clock;
    }

    /// Runs `build` on a new block.
    fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> (Vec<Node>, T) {
        let start = self.out.len();
        let result = build(self);
        let mut block = Vec::with_capacity(self.out.len() - start);
        block.extend(self.out.drain(start..).flatten());
        (block, result)
    }

    /// A body as a block of its own: a statement, or a value for a destination.
    fn branch(&mut self, body: &Node, destination: Option<Destination<'_>>) -> Vec<Node> {
        let (block, ()) = self.nested(|this| match destination {
            Some(destination) => this.deliver(body, destination),
            None => this.statements(statements(body)),
        });
        block
    }

    fn statements(&mut self, body: &[Node]) {
        body.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, node: &Node) {
        let at = node.pos();
        match Stmt::of(node) {
            Stmt::Block { .. } | Stmt::Scope { .. } => {
                let body = self.branch(node, None);
                self.push(nif!(at => (scope (stmts {..body}))));
            }
            Stmt::Assign { place, value } => self.assignment(node, place, value),
            Stmt::If { branches: [branch] } if is_plain_exit(branch) => {
                // The commonest `if` by far, of which only the condition can change.
                let Stmt::Elif { cond, body } = Stmt::peek(branch) else { return };
                let branch = branch.with_children(vec![self.condition(cond), body.clone()]);
                self.clock += 1;
                self.push(node.with_children(vec![branch.with_pos(at)]));
            }
            Stmt::If { branches } => self.conditional(at, Branches::chained(branches), None),
            Stmt::Case { selector, branches } => {
                self.selection(at, selector, Branches::of(branches), None)
            }
            Stmt::While { cond, body } => self.repetition(at, cond, body),
            Stmt::Return { value: Some(value) } => match self.scope.signature.result {
                Some(ty) => self.deliver_at(at, value, Destination::Result(ty)),
                None => {
                    self.deliver(value, Destination::Nowhere);
                    self.push(nif!(at => (ret .)));
                }
            },
            // A macro of a header may have effects without being called.
            Stmt::Discard { value } if self.scope.undeclared_name(value).is_some() => {
                self.note_write();
                self.push(node.clone());
            }
            Stmt::Discard { value } => self.deliver(value, Destination::Nowhere),
            Stmt::Emit { .. } => {
                self.note_write();
                self.push(node.clone());
            }
            Stmt::Other(_) => match (Variable::of(node), Cleanup::of(node)) {
                (Some(variable), _) => self.variable(node, variable),
                (_, Cleanup::Defer { body }) => {
                    let (body, ()) = self.nested(|this| this.statements(body));
                    self.push(nif!(at => (defer {..body})));
                }
                _ if matches!(Expr::of(node), Expr::Call { .. }) => {
                    let call = self.operation(node);
                    self.perform(call);
                }
                _ => self.deliver(node, Destination::Nowhere),
            },
            _ => self.push(node.clone()),
        }
    }

    fn variable(&mut self, node: &Node, variable: Variable<'_>) {
        let Variable { storage, name, ty, .. } = variable;
        let Some(value) = variable.value.filter(|_| !variable.is_static()) else {
            return self.push(node.clone());
        };
        if storage == Storage::Var && !Qualifiers::of(ty).read_only && needs_variable(value) {
            self.push(Variable::with_value(node, None));
            return self.deliver(value, Destination::Variable { name, ty, new: true });
        }
        let value = self.value(value, Some(ty));
        self.push_using(value, |new| Variable::with_value(node, Some(new)));
    }

    fn assignment(&mut self, node: &Node, place: &Node, value: &Node) {
        if let Some(name) = reference(place)
            && needs_variable(value)
        {
            let ty = &self.scope.type_of(place);
            return self.deliver(value, Destination::Variable { name, ty, new: false });
        }
        let assignment = self.operation(node);
        self.push_using(assignment, |node| node);
        self.note_store(place);
    }

    fn note_store(&mut self, place: &Node) {
        match reference(place_root(place)).filter(|&name| self.is_private(name)) {
            Some(name) => _ = self.assigned.insert(name, self.clock),
            None => self.note_write(),
        }
    }

    /// Whether only statements that name a variable can change it.
    fn is_private(&self, name: Name) -> bool {
        self.scope.local(name).is_some_and(|local| !local.escapes)
    }

    /// `(while (expr setup cond) body)` becomes
    /// `(while (true) setup (if (not cond) (break)) body)`.
    fn repetition(&mut self, at: Pos, cond: &Node, body: &Node) {
        let (setup, cond) = self.nested(|this| this.condition(cond));
        let body = self.branch(body, None);
        self.push(if setup.is_empty() {
            nif!(at => (while {cond} (stmts {..body})))
        } else {
            let exit = when(at, nif!(at => (not {cond})), [nif!(at => (break))]);
            nif!(at => (while (true) (stmts {..setup} {exit} {..body})))
        });
    }

    fn condition(&mut self, cond: &Node) -> Node {
        let cond = self.value(cond, None);
        self.note(&cond);
        cond.node
    }

    fn conditional(&mut self, at: Pos, branches: Branches<'_>, to: Option<Destination<'_>>) {
        let mut arms = Vec::with_capacity(branches.arms.len());
        for (cond, body) in branches.arms {
            let at = if arms.is_empty() { at } else { cond.pos().or(at) };
            let (setup, cond) = if arms.is_empty() {
                (Vec::new(), self.condition(cond))
            } else {
                self.nested(|this| this.condition(cond))
            };
            arms.push(Arm { at, setup, cond, body: self.branch(body, to) });
        }
        let otherwise = branches.otherwise.map(|body| self.branch(body, to)).unwrap_or_default();
        let statements = if arms.iter().filter(|arm| !arm.setup.is_empty()).count() <= NESTED_SETUPS
        {
            nest(arms, otherwise)
        } else {
            self.cascade(at, arms, otherwise)
        };
        statements.into_iter().for_each(|statement| self.push(statement));
    }

    /// One `if` after another, each of which jumps to the end.
    fn cascade(&mut self, at: Pos, arms: Vec<Arm>, otherwise: Vec<Node>) -> Vec<Node> {
        let done = self.scope.invent("done");
        let mut out = Vec::new();
        for Arm { at, setup, cond, mut body } in arms {
            then_jump(&mut body, done, at);
            out.extend(setup);
            out.push(when(at, cond, body));
        }
        out.push(nif!(at => (scope (stmts {..otherwise}))));
        out.push(nif!(at => (lab {Def(done)})));
        out
    }

    fn selection(
        &mut self,
        at: Pos,
        selector: &Node,
        branches: Branches<'_>,
        to: Option<Destination<'_>>,
    ) {
        let selector = self.condition(selector);
        let mut arms = Vec::with_capacity(branches.arms.len() + 1);
        for (ranges, body) in branches.arms {
            arms.push(nif!(ranges.pos() => (of {ranges} (stmts {..self.branch(body, to)}))));
        }
        if let Some(body) = branches.otherwise {
            arms.push(nif!(body.pos() => (else (stmts {..self.branch(body, to)}))));
        }
        self.push(nif!(at => (case {selector} {..arms})));
    }

    fn deliver(&mut self, expr: &Node, to: Destination<'_>) {
        self.deliver_at(expr.pos(), expr, to);
    }

    /// Sends a value to its destination from within its branches, which saves a temporary.
    fn deliver_at(&mut self, at: Pos, expr: &Node, to: Destination<'_>) {
        let wanted = match to {
            Destination::Nowhere => None,
            Destination::Result(ty) | Destination::Variable { ty, .. } => Some(ty),
        };
        let fits = |ty| wanted.is_none_or(|wanted| self.scope.program.same_type(ty, wanted));
        match (Expr::of(expr), Value::of(expr)) {
            (Expr::Block { parts: [body @ .., last] }, _) if !has_cleanup(body) => {
                self.statements(body);
                self.deliver(last, to);
            }
            (Expr::Block { parts: [body @ .., last] }, _)
                if !matches!(to, Destination::Variable { new: false, .. }) =>
            {
                let (body, ()) = self.nested(|this| {
                    this.statements(body);
                    this.deliver(last, to);
                });
                self.push(nif!(at => (scope (stmts {..body}))));
            }
            (Expr::OnError { action, callee, args }, _) if wanted.is_none() => {
                self.statement(&nif!(at => (call {callee} {..args})));
                self.on_error(at, action);
            }
            (_, Value::If { ty, branches } | Value::Case { ty, branches, .. }) if fits(ty) => {
                let zero = nif!(at => (zero {ty}));
                let mut branches = Branches::of(branches);
                if let Value::Case { selector, .. } = Value::of(expr) {
                    branches.otherwise = branches.otherwise.or(wanted.and(Some(&zero)));
                    return self.selection(at, selector, branches, Some(to));
                }
                while let Some(Value::If { ty: inner, branches: more }) =
                    branches.otherwise.map(Value::of)
                    && inner == ty
                {
                    branches.extend(more);
                }
                branches.otherwise.get_or_insert(&zero);
                self.conditional(at, branches, Some(to));
            }
            _ => {
                let value = self.value(expr, wanted);
                self.store(at, value, to);
            }
        }
    }

    fn store(&mut self, at: Pos, value: Operand, to: Destination<'_>) {
        match (to, Expr::of(&value.node)) {
            (Destination::Nowhere, _) if !value.writes => {}
            (Destination::Nowhere, Expr::Call { callee, .. }) if self.scope.names_proc(callee) => {
                self.perform(value)
            }
            (Destination::Nowhere, _) => {
                self.push_using(value, |value| nif!(at => (discard {value})))
            }
            (Destination::Result(_), _) => {
                self.push_using(value, |value| nif!(at => (ret {value})))
            }
            (Destination::Variable { name, .. }, _) => {
                self.push_using(value, |value| nif!(at => (asgn {name} {value})));
                self.note_store(&nif!(at => {name}));
            }
        }
    }

    /// Adds a call as a statement. What a call that never returns writes, nothing reads.
    fn perform(&mut self, call: Operand) {
        let Expr::Call { callee, .. } = Expr::peek(&call.node) else { return };
        match self.scope.entity(callee) {
            Some(callee) if callee.pragmas().has_attribute("noreturn") => self.push(call.node),
            _ if call.writes => self.push_using(call, |call| call),
            _ => {}
        }
    }

    fn on_error(&mut self, at: Pos, action: Option<&Node>) {
        if let Some(action) = action {
            let action = self.branch(action, None);
            self.push(when(at, nif!(at => (errv)), action));
        }
    }

    /// The name of a new local, and its declaration.
    fn temporary(&mut self, at: Pos, ty: &Node, value: Option<Node>) -> (Name, Node) {
        let (name, ty) = (self.scope.invent("t"), unqualified(ty));
        self.scope.declare(name, ty.clone());
        (name, nif!(at => (var {Def(name)} . {ty} {value})))
    }

    /// The type for a temporary that holds `expr`, where `wanted` is the type that it is for.
    fn type_to_keep(&self, expr: &Node, wanted: Option<&Node>) -> Option<Node> {
        let ty = self.scope.type_of(expr);
        match self.scope.program.shape(&ty) {
            Shape::Nil => Some(wanted.cloned().unwrap_or_else(|| nif!(expr.pos() => (ptr (void))))),
            Shape::Void => None,
            Shape::Unknown if self.output == Output::C => {
                Some(foreign::type_to_keep(self.scope, expr, ty, wanted))
            }
            _ if ty.is_empty() => wanted.filter(|ty| !ty.is_empty()).cloned(),
            _ => Some(ty),
        }
    }
}

/// Joins the arms into `if` chains. An arm that needs setup starts a new chain in an `else`.
fn nest(arms: Vec<Arm>, otherwise: Vec<Node>) -> Vec<Node> {
    let (mut rest, mut chain) = (otherwise, Vec::new());
    for (index, Arm { at, setup, cond, body }) in arms.into_iter().enumerate().rev() {
        chain.push(nif!(at => (elif {cond} (stmts {..body}))));
        if index == 0 || !setup.is_empty() {
            let last = std::mem::replace(&mut rest, setup);
            let last = (!last.is_empty()).then(|| nif!(at => (else (stmts {..last}))));
            rest.push(nif!(at => (if {..chain.drain(..).rev()} {..last})));
        }
    }
    rest
}

/// Whether a branch is `(elif cond (stmts (jmp label)))`, or a `break` in place of the jump.
fn is_plain_exit(branch: &Node) -> bool {
    let Stmt::Elif { body, .. } = Stmt::peek(branch) else { return false };
    let Stmt::Block { body: [only] } = Stmt::peek(body) else { return false };
    matches!(Stmt::peek(only), Stmt::Jump { .. } | Stmt::Break {})
}

fn has_cleanup(body: &[Node]) -> bool {
    body.iter().any(|statement| matches!(Cleanup::of(statement), Cleanup::Defer { .. }))
}

/// Whether the value arises inside a statement, so that only a variable can carry it out.
fn needs_variable(expr: &Node) -> bool {
    match Expr::peek(expr) {
        Expr::Block { parts: [body @ .., last] } => has_cleanup(body) || needs_variable(last),
        _ => matches!(Value::peek(expr), Value::If { .. } | Value::Case { .. }),
    }
}
