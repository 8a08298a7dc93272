//! Calls of procs, closures and the runtime, and the order in which their arguments change hands.

use super::Rewriter;
use super::steps::Step;
use super::value::{Params, Source, Summary, Use, Value, Want};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::build::{after, builtin};
use crate::nurl::builtins::{self, Type};
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{BOOL, STR, VOID};
use crate::runtime::api::Function::{nurl_raise, nurl_stop_with_panic};
use crate::runtime::api::Role;

impl Rewriter<'_, '_> {
    /// The statements that come first, and the operands. What is taken over changes hands only
    /// once all have been evaluated, so it is still dropped if a later one leaves the function.
    pub(super) fn operands(&mut self, exprs: &[Node], wants: &[Want]) -> (Vec<Node>, Vec<Value>) {
        self.operands_by(exprs, wants, |this, index| this.taken(&exprs[index], wants[index]))
    }

    fn operands_by(
        &mut self,
        exprs: &[Node],
        wants: &[Want],
        mut evaluate: impl FnMut(&mut Self, usize) -> Value,
    ) -> (Vec<Node>, Vec<Value>) {
        let is_taken = |index: usize| wants[index].how != Use::Read;
        let first =
            (0..exprs.len()).find(|&it| is_taken(it) && self.kinds.is_managed(type_of(&exprs[it])));
        let later = first.map_or(0..0, |first| first + 1..exprs.len());
        let staged =
            later.rev().find(|&index| self.may_leave(&exprs[index])).map_or(0, |it| it + 1);
        let (mut prelude, mut values) = (Vec::new(), Vec::new());
        for index in 0..exprs.len() {
            let mut value = evaluate(self, index);
            let is_settled =
                matches!(Expr::of(&value.node), Expr::Literal { .. } | Expr::Reference { .. })
                    || (value.flag.is_none() && matches!(Step::of(&value.node), Step::Move { .. }));
            if index < staged && !is_settled {
                if value.source.may_own && index + 1 < staged {
                    let (source, flag) = (value.source, value.flag.clone());
                    let name = self.hold(value, &mut prelude);
                    value = Value { node: self.take_back(name), source, flag };
                } else {
                    value.node = self.bind(value.node, &mut prelude);
                }
            }
            values.push(value);
        }
        (prelude, values)
    }

    fn taken(&mut self, expr: &Node, want: Want) -> Value {
        match want.how {
            Use::Read => self.operand(expr),
            Use::Forget => self.surrender(expr, true),
            // Raw code that returns a struct hands over the strings in it.
            Use::Keep
                if want.floor == 0 && self.function.is_unsafe() && self.is_owned_text(expr) =>
            {
                self.surrender(expr, false)
            }
            Use::Keep if type_of(expr) == *STR => {
                let value = self.value(expr, Use::Read);
                self.kept_view(value)
            }
            _ => self.value(expr, want),
        }
    }

    /// Whether control may leave `expr` other than at its end.
    pub(super) fn may_leave(&self, expr: &Node) -> bool {
        expr.descendants().any(|node| match Expr::of(node) {
            Expr::Return { .. } | Expr::Break {} | Expr::Continue {} => true,
            Expr::Call { .. } | Expr::Apply { .. } | Expr::Panic { .. } => self.program.unwinds,
            _ => self.program.hooks_unwind && self.kinds.is_owning(type_of(node)),
        })
    }

    pub(super) fn call(&mut self, at: Pos, ty: Name, callee: Name, args: &[Node]) -> Value {
        let summary = match callee == self.function.name {
            true => self.summary.clone(),
            false => self.model.summaries[&callee].clone(),
        };
        if let Some(uncopyable) = summary.cannot_copy {
            self.cannot_copy(at, uncopyable);
        }
        let mark = self.mark();
        let (prelude, operands) = self.arguments(&summary, args);
        let (mut source, mut args) =
            (Source { params: Params::default(), ..summary.result }, Vec::new());
        for (index, operand) in operands.into_iter().enumerate() {
            if summary.result.params.has(index) && self.kinds.may_refer(ty) {
                source |= operand.source.dependencies();
            }
            if summary.stored.has(index) {
                self.summary.stored.add(operand.source.params);
            }
            args.push(operand.node);
        }
        let flag = source.is_mixed().then(|| self.hoist("is_owned", *BOOL, at));
        if let Some(flag) = &flag {
            args.push(nif!(at => (addr {self.model.pointer_to(*BOOL)} {flag})));
        }
        if summary.takes_place {
            args.push(self.place_of_panic(at));
        }
        let mut node = nif!(at => (call {ty} {callee} {..args}));
        // The borrow checker takes any other string from an older edition for a view.
        if source.may_own && !self.program.functions.contains_key(&callee) {
            node = nif!(at => (adopt {ty} {node}));
        }
        if summary.may_unwind {
            node = self.guard(node);
        }
        self.finish(Value { node: after(prelude, node), source, flag }, mark)
    }

    fn arguments(&mut self, summary: &Summary, args: &[Node]) -> (Vec<Node>, Vec<Value>) {
        let want = |(index, arg): (usize, &Node)| match summary.params[index] {
            Use::Read if summary.stored.has(index) && type_of(arg) == *STR => Use::Keep.into(),
            how => Want::from(how),
        };
        let wants: Vec<Want> = args.iter().enumerate().map(want).collect();
        self.operands_by(args, &wants, |this, index| {
            this.passed(&args[index], wants[index], summary.replaced.has(index))
        })
    }

    /// An argument or a captured value. If it is a reference, `is_replaced` says whether the value
    /// behind it may be dropped.
    pub(super) fn passed(&mut self, arg: &Node, want: Want, is_replaced: bool) -> Value {
        if let Expr::Reference { ty, place } = Expr::of(arg) {
            return self.reference(ty, place, is_replaced);
        }
        if is_replaced {
            self.note_replaced_through(arg);
        }
        self.taken(arg, want)
    }

    /// A closure borrows its arguments, and its result is the caller's.
    pub(super) fn apply(&mut self, at: Pos, ty: Name, closure: &Node, args: &[Node]) -> Value {
        let (mark, mut source) = (self.mark(), Source::NONE);
        let mut operands = Vec::new();
        for operand in [closure].into_iter().chain(args) {
            let operand = self.passed(operand, Use::Read.into(), true);
            source |= self.views_of(ty, operand.source);
            operands.push(operand.node);
        }
        let mut node = nif!(at => (apply {ty} {..operands}));
        if self.program.unwinds {
            node = self.guard(node);
        }
        self.finish(Value::new(node, source.owned()), mark)
    }

    pub(super) fn builtin(&mut self, call: &Node, name: Name, args: &[Node]) -> Value {
        let (mark, roles) = (self.mark(), builtins::roles(name));
        let mut parts = call.children()[..call.children().len() - args.len()].to_vec();
        for (index, arg) in args.iter().enumerate() {
            parts.push(match roles.get(index) {
                Some(Role::Freed) => self.surrender(arg, true).node,
                Some(Role::Stored) => self.surrender(arg, false).node,
                _ => self.operand(arg).node,
            });
        }
        // Every string that a program can get from the runtime is new.
        let is_public = |_: &_| !builtins::is_private(name.as_str());
        let is_new = builtins::gives_owned_string(name)
            || builtins::find(name).filter(is_public).is_some_and(|it| it.result == Type::Str);
        let source = if is_new { Source::NONE.owned() } else { Source::NONE.lent() };
        self.finish(Value::new(call.with_children(parts), source), mark)
    }

    pub(super) fn panic(&mut self, at: Pos, message: &Node) -> Value {
        let mark = self.mark();
        let args = vec![self.operand(message).node, self.place_of_panic(at)];
        // Nothing comes after it, but the epilogue drops a message that is new.
        self.frame.alive.truncate(mark.0);
        if !self.program.unwinds {
            return builtin(at, *VOID, nurl_stop_with_panic, args).into();
        }
        self.summary.may_unwind = true;
        nif!(at => (block {*VOID} {builtin(at, *VOID, nurl_raise, args)} (jmp {self.exit}))).into()
    }

    /// `"file:line"`. A panic in the library is placed at the program's call of it.
    fn place_of_panic(&mut self, at: Pos) -> Node {
        let function = self.function;
        let has_fixed_params =
            function.closure.is_some() || self.program.hooks.contains(&function.name);
        if !function.is_library() || has_fixed_params {
            let place = format!("{}:{}", at.file.map_or("", Name::as_str), at.line);
            return nif!(at => (lit {*STR} {place.as_str()}));
        }
        self.summary.takes_place = true;
        let name = *self.place_param.get_or_insert_with(|| self.model.symbols.fresh("place"));
        nif!(at => (local {*STR} {name}))
    }
}
