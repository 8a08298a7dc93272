//! Selects procs and their calls.

use super::code::{Code, Diverged, Selected, runtime};
use super::operand::{Operand, Rep};
use super::variable::volatile_locals;
use crate::ir::UNOPTIMISED;
use crate::japl::library::source::is_seldom_run;
use crate::japl::typed::{Flags, Proc};
use crate::japl::types::Type;
use crate::nif::{Def, Name, Node, nif};
use crate::runtime::api::{Constant, Function, TypeName};

/// What the code needs to know of the proc that it is in.
#[derive(Clone, Copy)]
pub struct Routine {
    pub flags: Flags,
    /// What a `ret` gives.
    pub returned: Type,
    /// The frame of a generator or a coroutine, or the arguments of an entry.
    pub implicit_param: Option<Name>,
}

impl Default for Routine {
    fn default() -> Self {
        Self { flags: Flags::empty(), returned: Type::NEVER, implicit_param: None }
    }
}

impl<'t> Code<'_, '_, 't> {
    pub fn proc(mut self, name: Name, proc: &Proc<'t>) -> Node {
        let (at, flags) = (self.at, proc.flags);
        let mut pragmas = Vec::from_iter(proc.title.map(|title| nif!(at => (titled {title}))));
        let mut frame = None;
        if flags.intersects(Flags::GENERATOR | Flags::ASYNC) {
            let is_async = flags.contains(Flags::ASYNC);
            let kind = if is_async { Constant::JP_COROUTINE } else { Constant::JP_GENERATOR };
            pragmas.push(nif!(at => (resumable {kind} {Def(*frame.insert(self.symbol("frame")))})));
        } else if is_seldom_run(at) {
            pragmas.push(nif!(at => (attr {UNOPTIMISED})));
        } else if flags.contains(Flags::SMALL) {
            pragmas.push(nif!(at => (inline)));
        }
        let returned = self.declarations.returned_type(proc);
        self.routine = Routine { flags, returned, implicit_param: frame };
        self.volatile = volatile_locals(proc.body);

        let mut params = Vec::new();
        for &(param, ty) in &proc.params {
            let (marks, rep) = (self.pragmas(ty, Rep::of(ty)), Rep::of(ty));
            params.push(nif!(at => (param {Def(param)} {marks} {rep.node(at)})));
            self.name(param, Operand::new(nif!(at => {param}), ty));
        }
        let (body, _) = self.block(|this| this.statements_of(proc.body).and(Err(Diverged)));
        let result = Rep::of_result(proc.result).map_or(nif!(at => (void)), |rep| rep.node(at));
        let pragmas = (!pragmas.is_empty()).then(|| nif!(at => (pragmas {..pragmas})));
        nif!(at => (proc {Def(name)} (params {..params}) {result} {pragmas} {body}))
    }

    /// The proc through which `jp_call` reaches a closure.
    pub fn entry(mut self, name: Name, value: &'t Node) -> Node {
        let (at, args) = (self.at, self.symbol("args"));
        self.routine.implicit_param = Some(args);
        self.volatile = volatile_locals(value);
        let (body, _) = self.block(|this| {
            let result = this.expression(value)?;
            let result = this.convert(&result, Rep::Value);
            this.emit(nif!(at => (ret {result})));
            Ok(())
        });
        let params = nif!(at => (params (param {Def(args)} . {TypeName::jp_args})));
        nif!(at => (proc {Def(name)} {params} {Rep::Value.node(at)} . {body}))
    }

    pub fn implicit_param(&self) -> Node {
        let name = self.routine.implicit_param.expect("the checker has seen this form in place");
        nif!(self.at => {name})
    }

    /// Returns from the proc.
    pub fn give_back(&mut self, value: &Operand) {
        let Routine { flags, returned, .. } = self.routine;
        if flags.contains(Flags::ASYNC) {
            runtime!(self.jp_frame_give(self.implicit_param(), self.number(0), value));
        }
        let value = if flags.intersects(Flags::GENERATOR | Flags::ASYNC) {
            Some(nif!(self.at => (nil)))
        } else {
            Rep::of_result(returned).map(|rep| self.convert(value, rep))
        };
        self.emit(nif!(self.at => (ret {value})));
    }

    pub fn call(&mut self, name: Name, args: &'t [Node]) -> Selected<Operand> {
        let (proc, args) = (&self.declarations.procs[&name], self.arguments(args)?);
        let args =
            args.iter().zip(&proc.params).map(|(it, &(_, ty))| self.convert(it, Rep::of(ty)));
        let args: Vec<_> = args.collect();
        let call = nif!(self.at => (call {name} {..args}));
        if Rep::of_result(proc.result).is_some() {
            return Ok(self.copy("t", Operand::new(call, proc.result)));
        }
        self.emit(call);
        if proc.result.is_never() { Err(Diverged) } else { Ok(Operand::nil(self.at)) }
    }

    pub fn call_dynamically(&mut self, callee: &'t Node, args: &'t [Node]) -> Selected<Operand> {
        let operands = [vec![self.expression(callee)?], self.arguments(args)?].concat();
        if operands[0].ty == Type::NIL {
            runtime!(self.jp_throw_not_callable(&operands[0]));
            return Err(Diverged);
        }
        for operand in operands {
            runtime!(self.jp_push(operand));
        }
        Ok(runtime!(self.jp_call(self.number(args.len()))))
    }

    /// Stops a generator or a coroutine. `received` gives what its frame is resumed with.
    pub fn suspend(&mut self, value: &'t Node, received: Function) -> Selected<Operand> {
        let value = self.expression(value)?;
        let value = self.convert(&value, Rep::Value);
        self.emit(nif!(self.at => (suspend {value})));
        let received = self.runtime(received, &[self.implicit_param().into()]);
        Ok(self.atom(received))
    }
}
