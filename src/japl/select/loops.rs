//! Selects loops.

use super::builtin::applied;
use super::code::{Code, Diverged, Selected, runtime};
use super::collection::SEQUENCES;
use super::operand::{Operand, Rep};
use super::statement::Scope;
use crate::ir::forms::Expr as C;
use crate::japl::library::Kind;
use crate::japl::types::{Scalars, Type};
use crate::nif::{Def, Name, Node, nif};
use crate::runtime::api::Function::{
    jp_range_start, jp_range_step, jp_range_stop, jp_to_list, jp_to_range,
};

/// The kinds that a `foreach` walks without the runtime's general iteration.
const WALKED: [Kind; 8] = [
    Kind::List,
    Kind::String,
    Kind::Tuple,
    Kind::Bytes,
    Kind::ByteArray,
    Kind::Dict,
    Kind::Set,
    Kind::Generator,
];

/// The variable of a `foreach`, and its type.
pub type Item = (Name, Type);

impl<'t> Code<'_, '_, 't> {
    /// `while (test) { enter; body; next: step; }`
    fn write_loop(
        &mut self,
        test: impl FnOnce(&mut Self) -> Selected<Node>,
        enter: impl FnOnce(&mut Self) -> Selected<()>,
        body: &'t Node,
        step: impl FnOnce(&mut Self) -> Selected<()>,
    ) -> Selected<()> {
        let (at, next) = (self.at, self.symbol("next"));
        let (mut statements, cond) = self.capture(test);
        let Ok(mut cond) = cond else {
            self.statements.extend(statements);
            return Err(Diverged);
        };
        let is_endless = matches!(C::of(&cond), C::True {});
        if !statements.is_empty() {
            statements.push(nif!(at => (if (elif (not {cond}) (stmts (break))))));
            cond = nif!(at => (true));
        }
        self.scopes.push(Scope::Loop { next, is_continued: false, is_broken: false });
        let (round, end) = self.capture(|this| enter(this).and_then(|()| this.statements_of(body)));
        let Some(Scope::Loop { is_continued, is_broken, .. }) = self.scopes.pop() else {
            unreachable!("the body has closed the scopes that it opened");
        };
        statements.extend(round);
        if is_continued {
            statements.push(nif!(at => (lab {Def(next)})));
        }
        if is_continued || end.is_ok() {
            statements.extend(self.capture(step).0);
        }
        self.emit(nif!(at => (while {cond} (stmts {..statements}))));
        if is_endless && !is_broken { Err(Diverged) } else { Ok(()) }
    }

    pub fn repeat(
        &mut self,
        cond: Option<&'t Node>,
        step: Option<&'t Node>,
        body: &'t Node,
    ) -> Selected<()> {
        let test =
            |this: &mut Self| cond.map_or(Ok(nif!(this.at => (true))), |cond| this.condition(cond));
        self.write_loop(
            test,
            |_| Ok(()),
            body,
            |this| step.map_or(Ok(()), |step| this.effect(step)),
        )
    }

    pub fn foreach(&mut self, variable: Item, source: &'t Node, body: &'t Node) -> Selected<()> {
        if let Some((jp_to_range, args)) = applied(source)
            && args.iter().all(|argument| Rep::of(self.type_of(argument)) == Rep::Integer)
        {
            let args = self.arguments(args)?;
            let [start, stop, step] = self.range_parts(&args);
            return self.count(variable, start, stop, step, body);
        }
        let source = self.expression(self.keys_owner(source).unwrap_or(source))?;
        let source = self.copy("source", source);
        if source.ty.is(Scalars::RANGE) {
            let [start, stop, step] = [jp_range_start, jp_range_stop, jp_range_step]
                .map(|part| self.runtime(part, &[(&source).into()]));
            return self.count(variable, start, stop, step, body);
        }
        let present = source.ty.without(Scalars::NIL);
        let kind = WALKED.into_iter().find(|&kind| present.is_kind(kind));
        let iterable = self.iterable(&source, if kind.is_some() { present } else { Type::ANY })?;
        if let Some(Kind::Dict | Kind::Set) = kind {
            return self.walk_keys(variable, &iterable, body);
        }
        let (zero, counts) = (Operand::integer(self.at, 0), kind != Some(Kind::Generator));
        let index = if counts { self.copy("index", zero) } else { zero };
        let test = |this: &mut Self| Ok(this.has_item(&iterable, &index).node);
        let enter = |this: &mut Self| {
            let item = this.found_item(&iterable, &index);
            this.bind_item(variable, item)
        };
        let step = |this: &mut Self| if counts { this.advance(&index, 1) } else { Ok(()) };
        self.write_loop(test, enter, body, step)
    }

    /// What a loop goes through: `source` itself, which must not be nil, unless `ty` is `any`.
    pub fn iterable(&mut self, source: &Operand, ty: Type) -> Selected<Operand> {
        if ty.is_dynamic() {
            return Ok(runtime!(self.jp_iterable(source)));
        }
        let source = self.atom(source.clone());
        if source.ty.may_be(Scalars::NIL) {
            let is_nil = self.is_nil(&source);
            self.when(is_nil, |this| {
                runtime!(this.jp_throw_not_iterable(&source));
                Err(Diverged)
            });
        }
        Ok(self.narrow(&source, ty))
    }

    /// A test, which the next statement may outdate.
    pub fn has_item(&mut self, iterable: &Operand, index: &Operand) -> Operand {
        match SEQUENCES.into_iter().find(|&kind| iterable.ty.is_kind(kind)) {
            Some(kind) => {
                let length = self.length(kind, iterable);
                Operand::boolean(nif!(self.at => (lt {&index.node} {length.node})))
            }
            None if iterable.ty.is(Scalars::RANGE) => runtime!(self.jp_range_has(iterable, index)),
            None if iterable.ty.is_kind(Kind::Generator) => {
                runtime!(self.jp_generator_advance(iterable, Operand::nil(self.at)))
            }
            None => runtime!(self.jp_has_item(iterable, index)),
        }
    }

    /// The item that [`Self::has_item`] has found, which the next statement may outdate too.
    pub fn found_item(&mut self, iterable: &Operand, index: &Operand) -> Operand {
        match SEQUENCES.into_iter().find(|&kind| iterable.ty.is_kind(kind)) {
            Some(kind) => self.item(kind, iterable, index),
            None if iterable.ty.is(Scalars::RANGE) => runtime!(self.jp_range_at(iterable, index)),
            None if iterable.ty.is_kind(Kind::Generator) => runtime!(self.jp_frame_value(iterable)),
            None => runtime!(self.jp_item(iterable, index)),
        }
    }

    /// The dict in `dict.keys()`, over which a loop does the same with no copy of the keys.
    fn keys_owner(&self, source: &'t Node) -> Option<&'t Node> {
        let (jp_to_list, [owner]) = applied(source)? else { return None };
        let ty = self.type_of(owner);
        (ty.is_kind(Kind::Dict) || ty.is_kind(Kind::Set)).then_some(owner)
    }

    /// The start, stop and step for some integer arguments of `range`.
    pub fn range_parts(&mut self, args: &[Operand]) -> [Operand; 3] {
        let constant = |value| Operand::integer(self.at, value);
        let start = if args.len() > 1 { args[0].clone() } else { constant(0) };
        let step = args.get(2).cloned().unwrap_or_else(|| constant(1));
        let step = self.atom(step);
        if step.node.as_int().is_none_or(|step| step == 0) {
            self.when(nif!(self.at => (eq {&step.node} 0)), |this| {
                runtime!(this.jp_throw_zero_step());
                Err(Diverged)
            });
        }
        [start, args[usize::from(args.len() > 1)].clone(), step]
    }

    fn bind_item(&mut self, (name, ty): Item, item: Operand) -> Selected<()> {
        if ty.is_never() {
            return Err(Diverged);
        }
        let item = self.narrow(&item, ty);
        self.declare_local(name, ty, Some(&item));
        Ok(())
    }

    fn advance(&mut self, counter: &Operand, by: i64) -> Selected<()> {
        let stepped = runtime!(self.jp_step(counter, nif!(self.at => {by})));
        self.assign(counter.node.clone(), stepped.node);
        Ok(())
    }

    fn count(
        &mut self,
        variable: Item,
        start: Operand,
        stop: Operand,
        step: Operand,
        body: &'t Node,
    ) -> Selected<()> {
        let at = self.at;
        let counter = self.copy("counter", Operand { ty: Type::INTEGER, ..start });
        let enter = |this: &mut Self| this.bind_item(variable, counter.clone());
        if let Some(by @ (1 | -1)) = step.node.as_int() {
            let stop = if stop.node.as_int().is_some() { stop } else { self.copy("stop", stop) };
            let (low, high) = if by > 0 { (&counter, &stop) } else { (&stop, &counter) };
            let test = nif!(at => (lt {&low.node} {&high.node}));
            return self.write_loop(|_| Ok(test), enter, body, |this| this.advance(&counter, by));
        }
        // The last step may go past the integers, so the rounds are counted instead.
        let (step, rounds) = (self.copy("step", step), self.symbol("rounds"));
        let count = runtime!(self.jp_range_count(&counter, stop, &step));
        self.emit(nif!(at => (var {Def(rounds)} . (u 64) {count.node})));
        self.write_loop(
            |_| Ok(nif!(at => (neq {rounds} 0))),
            enter,
            body,
            |this| {
                this.assign(nif!(at => {rounds}), nif!(at => (sub (u 64) {rounds} 1)));
                this.assign(
                    counter.node.clone(),
                    nif!(at => (add (i 64) {&counter.node} {step.node})),
                );
                Ok(())
            },
        )
    }

    fn walk_keys(&mut self, variable: Item, keyed: &Operand, body: &'t Node) -> Selected<()> {
        let cursor = runtime!(self.jp_cursor_new(keyed));
        self.cursors.insert(variable.0, cursor.clone());
        let test = |this: &mut Self| Ok(runtime!(this.jp_cursor_advance(&cursor)).node);
        let enter = |this: &mut Self| {
            let key = runtime!(this.jp_cursor_key(&cursor));
            this.bind_item(variable, key)
        };
        self.write_loop(test, enter, body, |_| Ok(()))
    }
}
