//! Selects statements.

use super::code::{Code, Diverged, Selected, runtime};
use super::operand::{Operand, Rep};
use crate::japl::typed::{Expr, Flags, Object, Part, Stmt};
use crate::japl::types::Type;
use crate::nif::{Def, Name, Node, nif};

/// How many conditions that need statements of their own are nested, before an `if` uses jumps.
const MOST_NESTED_CONDITIONS: usize = 8;

/// What a jump has to get out of.
pub enum Scope {
    Loop {
        next: Name,
        is_continued: bool,
        is_broken: bool,
    },
    Finally(Cleanup),
    /// A `ret` leaves its value in `result` and jumps to `end`.
    Inlined {
        end: Name,
        result: Operand,
        is_left: bool,
    },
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
    pub fn statements_of(&mut self, block: &'t Node) -> Selected<()> {
        for statement in block.children() {
            self.statement(statement)?;
            if self.routine.flags.contains(Flags::ONCE)
                && !self.scopes.iter().any(|scope| matches!(scope, Scope::Loop { .. }))
            {
                self.emit(nif!(statement.pos() => (maycollect)));
            }
        }
        Ok(())
    }

    pub fn statement(&mut self, node: &'t Node) -> Selected<()> {
        let outer = std::mem::replace(&mut self.at, node.pos());
        let end = self.select_statement(node);
        self.at = outer;
        end
    }

    fn select_statement(&mut self, node: &'t Node) -> Selected<()> {
        match Stmt::of(node) {
            Stmt::Block { .. } => {
                let (block, is_left) = self.block(|this| this.statements_of(node));
                self.emit(block);
                return if is_left { Ok(()) } else { Err(Diverged) };
            }
            Stmt::Var { name, ty, value } => {
                let value = value.map(|value| self.expression(value)).transpose()?;
                self.declare_local(name, self.types.of(ty), value.as_ref());
            }
            Stmt::If { branches } => self.branches(branches)?,
            Stmt::Loop { cond, step, body } => self.repeat(cond, step, body)?,
            Stmt::Foreach { name, ty, source, body } => {
                self.foreach((name, self.types.of(ty)), source, body)?
            }
            Stmt::Break {} => self.leave(Exit::Break, &Operand::nil(self.at))?,
            Stmt::Continue {} => self.leave(Exit::Continue, &Operand::nil(self.at))?,
            Stmt::Ret { value } => {
                let value = self.expression(value)?;
                self.leave(Exit::Return, &value)?;
            }
            Stmt::Raise { value } => {
                let value = self.expression(value)?;
                self.raise(&value);
                return Err(Diverged);
            }
            Stmt::Reraise { error } => {
                let error = self.expression(error)?;
                self.leave(Exit::Raise, &error)?;
            }
            Stmt::Catch { body, error, ty, handler, otherwise } => {
                self.catch(body, (error, self.types.of(ty)), handler, otherwise)?;
            }
            Stmt::Finally { body, cleanup } => self.finally(body, cleanup)?,
            Stmt::Other(_) => self.effect(node)?,
        }
        Ok(())
    }

    /// An expression whose value is not used.
    pub fn effect(&mut self, node: &'t Node) -> Selected<()> {
        match Expr::of(node) {
            Expr::And { .. } | Expr::Or { .. } => self.condition(node).map(drop),
            _ => self.expression(node).map(drop),
        }
    }

    fn branches(&mut self, branches: &'t [Node]) -> Selected<()> {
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
    fn leave(&mut self, exit: Exit, value: &Operand) -> Selected<()> {
        let at = self.at;
        let concerned =
            |scope: &&mut Scope| exit != Exit::Return || !matches!(scope, Scope::Loop { .. });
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
                if exit == Exit::Return {
                    self.keep_result(result, value);
                }
                self.assign(way, self.number(exit as usize));
                self.emit(nif!(at => (jmp {label})));
            }
            Some(Scope::Loop { is_broken, .. }) if exit == Exit::Break => {
                *is_broken = true;
                self.emit(nif!(at => (break)));
            }
            Some(Scope::Loop { next, is_continued, .. }) => {
                *is_continued = true;
                let jump = nif!(at => (jmp {*next}));
                self.emit(jump);
            }
            Some(Scope::Inlined { end, result, is_left }) => {
                *is_left = true;
                let (end, result) = (*end, result.clone());
                self.keep_result(result, value);
                self.emit(nif!(at => (jmp {end})));
            }
            None => self.give_back(value),
        }
        Err(Diverged)
    }

    /// A result that can only be nil has no variable.
    fn keep_result(&mut self, result: Operand, value: &Operand) {
        if result.node.as_sym().is_some() {
            let value = self.convert(value, result.rep);
            self.assign(result.node, value);
        }
    }

    /// A `ret` among the body's own statements needs no jump.
    pub fn inlined(&mut self, title: &[u8], body: &'t Node, ty: Type) -> Selected<Operand> {
        let (mut outcome, end, caller) = (self.outcome(ty), self.symbol("returned"), self.routine);
        let result = outcome.value.clone();
        self.routine.flags.remove(Flags::ONCE);
        self.routine.returned = ty;
        self.scopes.push(Scope::Inlined { end, result: result.clone(), is_left: false });
        let block = self.at_node(body, |this| {
            this.branch(&mut outcome, |this| {
                for statement in body.children() {
                    match Stmt::of(statement) {
                        Stmt::Ret { value } => return this.expression(value),
                        _ => this.statement(statement)?,
                    }
                }
                Err(Diverged)
            })
        });
        self.routine = caller;
        self.emit(nif!(self.at => (frame {title} {block})));
        if let Some(Scope::Inlined { is_left: true, .. }) = self.scopes.pop() {
            self.emit(nif!(self.at => (lab {Def(end)})));
            return Ok(result);
        }
        outcome.finish()
    }

    /// The runtime calls the program only to make an instance of a class that is raised.
    fn raise(&mut self, value: &Operand) {
        let is_exception = |object: &Object| match *object {
            Object::Record(record) => self.declarations.is_exception(record),
            _ => false,
        };
        if value.ty.without_objects().is_never()
            && self.types.objects(value.ty).iter().all(is_exception)
        {
            runtime!(self.jp_raise_from(value, Operand::nil(self.at)));
        } else {
            runtime!(self.jp_raise(value));
        }
    }

    fn catch(
        &mut self,
        body: &'t Node,
        (error, ty): (Name, Type),
        handler: &'t Node,
        otherwise: Option<&'t Node>,
    ) -> Selected<()> {
        let (at, done) = (self.at, self.symbol("handled"));
        let (body, mut is_left) = self.block(|this| this.statements_of(body));
        let (handler, is_handled) = self.block(|this| {
            let caught = runtime!(this.jp_catch());
            let caught = this.narrow(&caught, ty);
            this.declare_local(error, ty, Some(&caught));
            let caught = this.read(error)?;
            let caught = this.convert(&caught, Rep::Ref);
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
    fn handling(&mut self, error: Node, body: &'t Node) -> Selected<()> {
        let (body, is_left) = self.block(|this| this.statements_of(body));
        self.emit(nif!(self.at => (handling {body} {error})));
        if is_left { Ok(()) } else { Err(Diverged) }
    }

    fn finally(&mut self, body: &'t Node, cleanup: &'t Node) -> Selected<()> {
        let (at, label) = (self.at, self.symbol("cleanup"));
        let way = self.copy("way", Operand::integer(at, 0)).node;
        let error = self.copy("error", Operand::object(nif!(at => (nil))));
        let result = self.outcome(self.routine.returned).value;
        self.scopes.push(Scope::Finally(Cleanup {
            label,
            way: way.clone(),
            result: result.clone(),
            exits: vec![Exit::Raise],
        }));
        let (body, is_left) = self.block(|this| this.statements_of(body));
        let Some(Scope::Finally(Cleanup { exits, .. })) = self.scopes.pop() else {
            unreachable!("the body has closed the scopes that it opened");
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
}
