//! Writes statements. Each function adds to `out`, and gives false if control cannot go on after
//! what it has added.

use super::Writer;
use super::declare::Global;
use super::value::{Diverges, Value, Written, nodes};
use crate::japl::library;
use crate::japl::program::Program;
use crate::japl::resolved::{Expr, Part, Stmt};
use crate::japl::types::{Literal, Type};
use crate::nif::{Def, Ident, Name, Node, nif};

impl<'t> Writer<'_, '_, 't> {
    /// The statements of a block, up to the first that does not complete.
    pub fn statements(&mut self, block: &'t Node, out: &mut Vec<Node>) -> bool {
        block.children().iter().all(|node| {
            self.at_node(node, |this| this.statement(node, out)).unwrap_or_else(|Diverges(rest)| {
                out.push(rest.node);
                false
            })
        })
    }

    fn block(&mut self, block: &'t Node) -> Node {
        self.block_after(Vec::new(), block)
    }

    fn block_after(&mut self, mut statements: Vec<Node>, block: &'t Node) -> Node {
        self.statements(block, &mut statements);
        nif!(block.pos() => (stmts {..statements}))
    }

    fn statement(&mut self, node: &'t Node, out: &mut Vec<Node>) -> Written<bool> {
        let at = self.at;
        let (statement, completes) = match Stmt::of(node) {
            Stmt::Block { .. } => {
                let mut statements = Vec::new();
                let completes = self.statements(node, &mut statements);
                (nif!(at => (stmts {..statements})), completes)
            }
            Stmt::Var { name, value } | Stmt::Define { name, value } => {
                return self.define(name, value, out);
            }
            Stmt::Discard { value } => {
                let value = self.effect(value);
                let completes = !value.ty.is_never();
                out.extend(value.effect());
                return Ok(completes);
            }
            Stmt::If { branches } => (self.branches(branches), true),
            Stmt::Loop { cond, step, body } => {
                let cond = cond.map(|cond| self.condition(cond).node);
                let step = step.and_then(|step| self.effect(step).effect());
                (nif!(at => (loop {cond} {step} {self.block(body)})), true)
            }
            Stmt::Foreach { name, source, body } => {
                let source = self.operand(source)?;
                let source = self.call_iter(node, source)?;
                let [name, ty, body] = self.binding(name, body);
                (nif!(at => (foreach {name} {ty} {source.node} {body})), true)
            }
            Stmt::Break {} | Stmt::Continue {} => (node.clone(), false),
            Stmt::Ret { value } => {
                let value = self.operand(value)?;
                self.give_back(value, out);
                return Ok(false);
            }
            Stmt::Raise { value } => (self.raise(node, value)?, false),
            Stmt::Reraise { error } => (nif!(at => (reraise {self.read(error).node})), false),
            Stmt::Catch { body, error, handler, otherwise } => {
                let body = self.block(body);
                let [error, ty, handler] = self.binding(error, handler);
                let otherwise = otherwise.map(|otherwise| self.block(otherwise));
                (nif!(at => (catch {body} {error} {ty} {handler} {otherwise})), true)
            }
            Stmt::Finally { body, cleanup } => {
                (nif!(at => (finally {self.block(body)} {self.block(cleanup)})), true)
            }
            Stmt::Unbind { name } => {
                self.unbind(name, out);
                return Ok(true);
            }
            Stmt::DelAttr { owner, name } => {
                let owner = self.operand(owner)?.node;
                (nif!(at => (delattr {owner} {Ident(name)} {self.module_number()})), true)
            }
            Stmt::DelIndex { owner, index } => {
                (nif!(at => (delindex {..nodes(self.arguments([owner, index])?)})), true)
            }
            Stmt::Import { module } => (self.import(module)?, true),
            Stmt::Other(_) => unreachable!("the checker has seen a statement here"),
        };
        out.push(statement);
        Ok(completes)
    }

    fn define(&mut self, name: Name, value: &'t Node, out: &mut Vec<Node>) -> Written<bool> {
        if !(self.is_elided(name) && Program::is_inert(value)) {
            self.prepare(name, out);
            let value = self.operand(value)?;
            self.initialise(name, value, out);
        }
        Ok(true)
    }

    /// The definition and the type of a variable that a statement binds, and the block that has it.
    fn binding(&mut self, name: Name, body: &'t Node) -> [Node; 3] {
        let (ty, mut statements) = (self.held_type(name), Vec::new());
        let symbol = self.receive(name, ty, true, &mut statements);
        [nif!(self.at => {Def(symbol)}), self.ty(ty), self.block_after(statements, body)]
    }

    fn branches(&mut self, branches: &'t [Node]) -> Node {
        let mut written = Vec::new();
        for branch in branches {
            let at = branch.pos();
            match Part::of(branch) {
                Part::Elif { cond, body } => {
                    let cond = self.condition(cond);
                    if cond.ty.is_never() {
                        written.push(nif!(at => (elif {cond.node} (stmts))));
                        break;
                    }
                    written.push(nif!(at => (elif {cond.node} {self.block(body)})));
                }
                Part::Else { body } => written.push(nif!(at => (else {self.block(body)}))),
                _ => {}
            }
        }
        nif!(self.at => (if {..written}))
    }

    /// An exception class that is known is called here, and not by the runtime.
    fn raise(&mut self, node: &'t Node, value: &'t Node) -> Written<Node> {
        let (class, args) = match Expr::of(value) {
            Expr::Call { callee, args } => (callee, args),
            _ => (value, &[][..]),
        };
        if let (Expr::Builtin { name }, [] | [_]) = (Expr::of(class), args)
            && self.program.has_sealed_exceptions
            && library::exception(name.as_str()).is_some()
        {
            let message = self.arguments(args)?.pop();
            let message = message.unwrap_or_else(|| self.literal(Literal::String(b"")));
            return Ok(nif!(self.at => (throw {Ident(name)} {message.node})));
        }
        let (ty, mut raised) = (self.type_at(value), self.operand(value)?);
        if self.analysis().is_exception_class(ty) {
            let plan = self.take_plan(node);
            raised = self.call_value(&plan, raised, Vec::new());
        }
        Ok(nif!(self.at => (raise {raised.node})))
    }

    fn import(&mut self, module: Name) -> Written<Node> {
        let (at, module) = (self.at, self.program.module_named(module));
        let closure = self.analysis().closure_made(self.version, self.program.modules[module].body);
        // Only an import that is reached has the module's body analysed.
        let body = closure.and_then(|closure| self.analysis().closures[closure].entry);
        let body = body.ok_or_else(|| Diverges(self.unreachable()))?;
        let started = self.global(Global::Started(module));
        let Value { node: run, .. } = self.call_version(body, None, Vec::new());
        Ok(nif!(at => (if (elif (not {started}) (stmts (asgn {started} (true)) {run})))))
    }

    /// The module that this code is in, as the runtime numbers it.
    pub fn module_number(&self) -> usize {
        self.function.module.index() + 1
    }

    /// The type of an expression, which is `never` if it is not reached.
    pub fn type_at(&self, node: &Node) -> Type {
        self.analysis().type_at(self.version, node).unwrap_or(Type::NEVER)
    }
}
