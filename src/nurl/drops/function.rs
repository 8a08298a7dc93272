//! A whole function: its parameters, its result and its epilogue.

use super::Rewriter;
use super::frame::{Role, Variable, set};
use super::steps::Body;
use super::value::{Params, Source, Use, Want};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{after, builtin, int, when};
use crate::nurl::typed::{Decl, params_of};
use crate::nurl::types::{BOOL, STR, VOID};
use crate::runtime::api::Function::{nurl_is_unwinding, nurl_resume_panic, nurl_suspend_panic};

impl Rewriter<'_, '_> {
    pub(super) fn function(&mut self) -> Body {
        let (function, at) = (self.function, self.function.body.pos());
        self.frame.depth = 1;
        self.prepare_defers(function.body);
        let (mut prologue, mut params) = (Vec::new(), Vec::new());
        for (index, (name, ty)) in params_of(function.params).enumerate() {
            params.push(nif!(at => (param {Def(name)} {ty})));
            self.receive(name, ty, Role::Param(index), &mut prologue);
        }
        for (index, (name, ty)) in function.captures().enumerate() {
            self.receive(name, ty, Role::Capture(index), &mut prologue);
        }
        if self.summary.result.is_mixed() {
            let ty = self.model.pointer_to(*BOOL);
            let name = self.model.symbols.fresh("result_is_owned");
            params.push(nif!(at => (param {Def(name)} {ty})));
            self.result_flag = Some(nif!(at => (at {*BOOL} (local {ty} {name}) {int(at, 0)})));
        }
        // A destructor also runs while a panic unwinds, and must not take that for its own.
        let is_destructor = self.program.destructors.contains(&function.name);
        let resume = (is_destructor && self.summary.may_unwind).then(|| {
            let (flag, [suspend, resume]) = (self.new_flag("is_running", at), self.suspension(at));
            prologue.extend([suspend, set(&flag, true)]);
            when(flag, vec![resume], Vec::new())
        });
        let code = self.leave(at, function.body);
        let code = after(prologue, code);
        self.infer_returned_sinks();
        let mut epilogue = self.epilogue();
        epilogue.extend(self.abandon_result(at));
        epilogue.extend(resume);
        params.extend(self.place_param.map(|name| nif!(at => (param {Def(name)} {*STR}))));
        let frame = std::mem::take(&mut self.frame);
        let owners = frame.variables.iter().filter_map(|(&name, it)| Some((name, it.owner()?)));
        let named = frame
            .variables
            .iter()
            .filter(|(_, it)| !matches!(it.role, Role::Hidden | Role::Temporary));
        Body {
            params,
            code,
            exit: self.exit,
            epilogue,
            owners: owners.collect(),
            named: named.map(|(&name, it)| (name, it.node.pos())).collect(),
            hoisted: frame.hoisted,
            flags: frame.flags,
        }
    }

    /// What a function does with each argument, before anything is inferred.
    pub(super) fn written_uses(params: &Node, is_destructor: bool) -> Vec<Use> {
        let is_sink = |param| is_destructor || matches!(Decl::of(param), Decl::Sink { .. });
        params
            .children()
            .iter()
            .map(|it| if is_sink(it) { Use::Consume } else { Use::Read })
            .collect()
    }

    fn receive(&mut self, name: Name, ty: Name, role: Role, prologue: &mut Vec<Node>) {
        let (mut source, mut how, mut at) = (Source::NONE, Use::Read, self.function.at);
        if let Role::Param(index) = role {
            (how, at) = (self.summary.params[index], self.function.params.children()[index].pos());
            if self.kinds.may_refer(ty) && (how == Use::Read || self.kinds.is_viewing(ty)) {
                source.params = Params::only(index);
            }
        }
        let is_owner =
            self.kinds.is_managed(ty) && matches!(how, Use::Keep | Use::Offer | Use::Consume);
        let source = match (is_owner, self.kinds.is_managed(ty)) {
            (true, _) if ty == *STR => Source::NONE.owned(),
            (true, _) => source.owned(),
            (false, true) => source.lent(),
            (false, false) => source,
        };
        let variable = self.new_variable(nif!(at => (local {ty} {name})), role, source);
        self.introduce(name, Variable { is_owner, ..variable });
        prologue.extend(self.frame.variables[&name].flag.iter().map(|flag| set(flag, true)));
        if self.usage.has_defers {
            self.frame.alive.clear();
        }
    }

    /// `(ret value)`. The epilogue drops whatever is still alive.
    pub(super) fn leave(&mut self, at: Pos, value: &Node) -> Node {
        let (mark, ty) = (self.mark(), self.function.result);
        let mut value = self.value(value, Want { how: Use::Return, floor: 0 });
        value = self.outliving(value, 0);
        self.frame.alive.truncate(mark.0);
        let is_fixed = self.function.closure.is_some()
            || (self.function.is_exported() && self.summary.result.may_own)
            || self.program.hooks.contains(&self.function.name);
        if is_fixed && self.kinds.is_managed(ty) {
            value = self.owned(value);
        }
        self.summary.result |= Source { depth: 0, ..value.source };
        let mut nodes = Vec::new();
        let is_owned = value.is_owned();
        let mut result = value.node;
        if value.source.may_own && self.may_abandon_result() {
            let (variable, flag) = self.result_slot(ty, at);
            nodes.extend([
                nif!(at => (asgn {&variable} {result})),
                nif!(at => (asgn {flag} {&is_owned})),
            ]);
            result = variable;
        }
        if let Some(flag) = self.result_flag.clone() {
            result = self.bind(result, &mut nodes);
            nodes.push(nif!(at => (asgn {flag} {is_owned})));
        }
        nif!(at => (ret {after(nodes, result)}))
    }

    /// Whether the epilogue can panic, when the result has been computed.
    fn may_abandon_result(&self) -> bool {
        self.program.hooks_unwind || (self.program.unwinds && self.usage.has_defers)
    }

    fn result_slot(&mut self, ty: Name, at: Pos) -> (Node, Node) {
        if self.result.is_none() {
            self.result = Some((self.hoist("result", ty, at), self.new_flag("result_owns", at)));
        }
        self.result.clone().expect("set above")
    }

    fn abandon_result(&mut self, at: Pos) -> Option<Node> {
        let (variable, flag) = self.result.take().filter(|_| self.summary.may_unwind)?;
        let is_unwinding = builtin(at, *BOOL, nurl_is_unwinding, Vec::new());
        let drop = when(is_unwinding, vec![self.release(&variable)], Vec::new());
        Some(when(flag, vec![drop], Vec::new()))
    }

    /// A parameter that is returned whole is a sink, unless the function also lends a part of it.
    fn infer_returned_sinks(&mut self) {
        for index in 0..self.summary.params.len() {
            if self.returned.has(index) && !self.summary.result.params.has(index) {
                let is_only = self.returned == Params::only(index)
                    && !self.summary.result.may_own
                    && self.summary.result.params == Params::default();
                self.infer_sink(index, if is_only { Use::Keep } else { Use::Offer });
            }
        }
    }

    /// The drops of what was declared after every defer, the defers, and the other drops.
    fn epilogue(&mut self) -> Vec<Node> {
        let (mut early, mut late) = (Vec::new(), Vec::new());
        for name in std::mem::take(&mut self.frame.declared).into_iter().rev() {
            let is_param = matches!(self.frame.variables[&name].role, Role::Param(_));
            let drops = self.cleanup(name);
            if is_param || self.usage.late.contains(&name) { &mut late } else { &mut early }
                .extend(drops);
        }
        early.into_iter().chain(self.run_defers()).chain(late).collect()
    }

    /// The statements that set aside a panic which is under way, and that take it up again.
    pub(super) fn suspension(&mut self, at: Pos) -> [Node; 2] {
        let saved = self.hoist("was_unwinding", *BOOL, at);
        [
            nif!(at => (asgn {&saved} {builtin(at, *BOOL, nurl_suspend_panic, Vec::new())})),
            builtin(at, *VOID, nurl_resume_panic, vec![saved]),
        ]
    }
}
