//! Selects statements.

use super::code::{Code, Diverged, Flow, runtime};
use super::data::Purpose;
use super::operand::Operand;
use crate::japl::infer::Type;
use crate::japl::program::Program;
use crate::japl::resolved::{Expr, Part, Stmt};
use crate::nif::{Def, Name, Node, nif};

/// How many conditions that need statements of their own are nested, before an `if` uses jumps.
const MOST_NESTED_CONDITIONS: usize = 8;

/// What a jump has to get out of.
pub enum Scope {
    Loop { next: Name, is_continued: bool, is_broken: bool },
    Finally(Cleanup),
}

/// The cleanup of a `finally` is written once. `way` says where control goes after it.
pub struct Cleanup {
    label: Name,
    way: Node,
    result: Operand,
    exits: Vec<Exit>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Raise = 1,
    Break,
    Continue,
    Return,
}

/// A branch of an `if`: the statements that its condition needs, the condition, and the body.
struct Arm(Vec<Node>, Option<Node>, Node);

impl<'t> Code<'_, '_, 't> {
    /// The statements of a block, written into the present one.
    pub fn statements_of(&mut self, block: &'t Node) -> Flow<()> {
        for statement in block.children() {
            self.statement(statement)?;
            if self.function.runs_once
                && !self.scopes.iter().any(|scope| matches!(scope, Scope::Loop { .. }))
            {
                self.emit(nif!(statement.pos() => (rest)));
            }
        }
        Ok(())
    }

    fn statement(&mut self, node: &'t Node) -> Flow<()> {
        let outer = std::mem::replace(&mut self.at, node.pos());
        let end = self.select_statement(node);
        self.at = outer;
        end
    }

    fn select_statement(&mut self, node: &'t Node) -> Flow<()> {
        match Stmt::of(node) {
            Stmt::Block { .. } => {
                let (block, is_left) = self.block(|this| this.statements_of(node));
                self.emit(block);
                return if is_left { Ok(()) } else { Err(Diverged) };
            }
            Stmt::Var { name, value } | Stmt::Define { name, value } => self.define(name, value)?,
            Stmt::Discard { value } => self.effect(value)?,
            Stmt::If { branches } => self.branches(branches)?,
            Stmt::Loop { cond, step, body } => self.repeat(cond, step, body)?,
            Stmt::Foreach { name, source, body } => self.foreach(name, source, body)?,
            Stmt::Break {} => self.leave(Exit::Break, &Operand::nil(self.at))?,
            Stmt::Continue {} => self.leave(Exit::Continue, &Operand::nil(self.at))?,
            Stmt::Ret { value } => {
                let value = self.expression(value)?;
                self.leave(Exit::Return, &value)?;
            }
            Stmt::Raise { value } => self.raise(node, value)?,
            Stmt::Reraise { error } => {
                let error = self.read(error);
                self.leave(Exit::Raise, &error)?;
            }
            Stmt::Catch { body, error, handler, otherwise } => {
                self.catch(body, error, handler, otherwise)?
            }
            Stmt::Finally { body, cleanup } => self.finally(body, cleanup)?,
            Stmt::Unbind { name } => self.unbind(name),
            Stmt::DelAttr { owner, name } => {
                let owner = self.expression(owner)?;
                runtime!(self.jp_delete_attribute(owner, self.name(name), self.module_number()));
            }
            Stmt::DelIndex { owner, index } => {
                let [owner, index] = self.operands([owner, index])?;
                runtime!(self.jp_delete_index(owner, index));
            }
            Stmt::Import { module } => self.import(module)?,
            Stmt::Other(_) => {}
        }
        Ok(())
    }

    fn define(&mut self, name: Name, value: &'t Node) -> Flow<()> {
        if self.is_elided(name) && Program::is_inert(value) {
            return Ok(());
        }
        self.prepare(name);
        let value = self.expression(value)?;
        self.initialise(name, &value);
        Ok(())
    }

    /// An expression whose value is not used.
    pub fn effect(&mut self, node: &'t Node) -> Flow<()> {
        match Expr::of(node) {
            Expr::And { .. } | Expr::Or { .. } => self.condition(node).map(drop),
            _ => self.expression(node).map(drop),
        }
    }

    fn branches(&mut self, branches: &'t [Node]) -> Flow<()> {
        let (mut arms, mut is_left, mut can_miss) = (Vec::new(), false, true);
        for branch in branches {
            let (Part::Elif { body, .. } | Part::Else { body }) = Part::of(branch) else {
                continue;
            };
            let (setup, cond) = self.capture(|this| match Part::of(branch) {
                Part::Elif { cond, .. } => this.condition(cond).map(Some),
                _ => Ok(None),
            });
            let (block, reaches_end) = self
                .block(|this| cond.as_ref().map_or(Err(Diverged), |_| this.statements_of(body)));
            let cond = cond.unwrap_or(None);
            (is_left, can_miss) = (is_left || reaches_end, cond.is_some());
            arms.push(Arm(setup, cond, block));
            if !can_miss {
                break;
            }
        }
        let nested = arms.iter().filter(|Arm(setup, ..)| !setup.is_empty()).count();
        if nested > MOST_NESTED_CONDITIONS {
            self.jump_through(arms)
        } else {
            self.nest(arms)
        }
        if is_left || can_miss { Ok(()) } else { Err(Diverged) }
    }

    /// `setup; if (cond) {...} else { setup; if (cond) {...} }`
    fn nest(&mut self, arms: Vec<Arm>) {
        let at = self.at;
        // From the last arm: the branches of the `if` that is being made, and what follows them.
        let (mut chain, mut otherwise) = (Vec::new(), Vec::new());
        let close = |chain: &mut Vec<Node>, otherwise: Vec<Node>| {
            let last = (!otherwise.is_empty()).then(|| nif!(at => (else (stmts {..otherwise}))));
            nif!(at => (if {..chain.drain(..).rev()} {..last}))
        };
        for Arm(mut setup, cond, body) in arms.into_iter().rev() {
            let Some(cond) = cond else {
                otherwise = [setup, body.children().to_vec()].concat();
                continue;
            };
            chain.push(nif!(cond.pos() => (elif {cond} {body})));
            if !setup.is_empty() {
                setup.push(close(&mut chain, otherwise));
                otherwise = setup;
            }
        }
        let statements =
            if chain.is_empty() { otherwise } else { vec![close(&mut chain, otherwise)] };
        self.statements.extend(statements);
    }

    /// `{ setup; if (cond) {...; goto done;} } ... done:`
    fn jump_through(&mut self, arms: Vec<Arm>) {
        let (at, done) = (self.at, self.symbol("done"));
        for Arm(setup, cond, body) in arms {
            let taken = nif!(at => (stmts {..body.children()} (jmp {done})));
            let test = cond.map_or(body, |cond| nif!(cond.pos() => (if (elif {cond} {taken}))));
            self.emit(nif!(at => (stmts {..setup} {test})));
        }
        self.emit(nif!(at => (lab {Def(done)})));
    }

    /// Leaves by way of every `finally` in between. `value` is the result or the exception.
    fn leave(&mut self, exit: Exit, value: &Operand) -> Flow<()> {
        let at = self.at;
        let concerned =
            |scope: &&mut Scope| exit != Exit::Return || matches!(scope, Scope::Finally(_));
        match self.scopes.iter_mut().rev().find(concerned) {
            _ if exit == Exit::Raise => {
                runtime!(self.jp_rethrow(value));
                self.emit(nif!(at => (propagate)));
            }
            Some(Scope::Finally(cleanup)) => {
                if !cleanup.exits.contains(&exit) {
                    cleanup.exits.push(exit);
                }
                let (label, way, result) =
                    (cleanup.label, cleanup.way.clone(), cleanup.result.clone());
                if exit == Exit::Return && result.node.as_sym().is_some() {
                    let value = self.convert(value, result.rep);
                    self.assign(result.node, value);
                }
                self.assign(way, self.number(exit as usize));
                self.emit(nif!(at => (jmp {label})));
            }
            Some(Scope::Loop { next, is_continued, is_broken }) => {
                *if exit == Exit::Break { is_broken } else { is_continued } = true;
                let jump = if exit == Exit::Break {
                    nif!(at => (break))
                } else {
                    nif!(at => (jmp {*next}))
                };
                self.emit(jump);
            }
            None => self.give_back(value)?,
        }
        Err(Diverged)
    }

    fn raise(&mut self, node: &'t Node, value: &'t Node) -> Flow<()> {
        let mut raised = self.expression(value)?;
        if self.analysis.is_exception_class(raised.ty) {
            raised = self.call_value(node, &raised, &[], Type::ANY)?;
        }
        runtime!(self.jp_raise(raised));
        Err(Diverged)
    }

    fn catch(
        &mut self,
        body: &'t Node,
        error: Name,
        handler: &'t Node,
        otherwise: Option<&'t Node>,
    ) -> Flow<()> {
        let (at, done) = (self.at, self.symbol("handled"));
        let (body, mut is_left) = self.block(|this| this.statements_of(body));
        let (handler, is_handled) = self.block(|this| {
            let caught = runtime!(this.jp_catch());
            this.bind(error, &caught);
            let caught = this.read(error);
            let caught = this.convert(&caught, super::operand::Rep::Ref);
            this.handling(caught, handler)?;
            this.emit(nif!(at => (jmp {done})));
            Ok(())
        });
        self.emit(nif!(at => (protect {body} {handler})));
        if let Some(otherwise) = otherwise.filter(|_| is_left) {
            let block;
            (block, is_left) = self.block(|this| this.statements_of(otherwise));
            self.emit(block);
        }
        self.emit(nif!(at => (lab {Def(done)})));
        if is_left || is_handled { Ok(()) } else { Err(Diverged) }
    }

    /// Runs a block while `error`, unless it is nil, is being handled.
    fn handling(&mut self, error: Node, body: &'t Node) -> Flow<()> {
        let (body, is_left) = self.block(|this| this.statements_of(body));
        self.emit(nif!(self.at => (handling {body} {error})));
        if is_left { Ok(()) } else { Err(Diverged) }
    }

    fn finally(&mut self, body: &'t Node, cleanup: &'t Node) -> Flow<()> {
        let (at, label) = (self.at, self.symbol("cleanup"));
        let way = self.copy("way", Operand::integer(at, 0)).node;
        let error = self.copy("error", Operand::object(nif!(at => (nil))));
        let result = self.outcome(self.analysis.returned_type(self.version)).value;
        self.scopes.push(Scope::Finally(Cleanup {
            label,
            way: way.clone(),
            result: result.clone(),
            exits: vec![Exit::Raise],
        }));
        let (body, is_left) = self.block(|this| this.statements_of(body));
        let Some(Scope::Finally(Cleanup { exits, .. })) = self.scopes.pop() else {
            return Err(Diverged);
        };
        let (handler, _) = self.block(|this| {
            let caught = runtime!(this.jp_catch());
            this.assign(error.node.clone(), caught.node);
            this.assign(way.clone(), this.number(Exit::Raise as usize));
            Ok(())
        });
        self.statements
            .extend([nif!(at => (protect {body} {handler})), nif!(at => (lab {Def(label)}))]);
        self.handling(error.node.clone(), cleanup)?;
        for exit in exits {
            let value = if exit == Exit::Raise { &error } else { &result };
            self.when(nif!(at => (eq {&way} {exit as usize})), |this| this.leave(exit, value));
        }
        if is_left { Ok(()) } else { Err(Diverged) }
    }

    fn import(&mut self, module: Name) -> Flow<()> {
        let module = self.program.module_named(module);
        let closure = self.analysis.closure_made(self.version, self.program.modules[module].body);
        let body =
            closure.and_then(|closure| self.analysis.closures[closure].entry).ok_or(Diverged)?;
        let started = self.global_home(Purpose::Started(module)).place;
        self.unless(started.clone(), |this| {
            this.assign(started, nif!(this.at => (true)));
            this.call_version(body, None, &[]).map(drop)
        });
        Ok(())
    }
}
