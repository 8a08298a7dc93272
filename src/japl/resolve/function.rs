//! Functions, and what only they may hold: `return`, `yield`, `await` and `defer`.

use indexmap::IndexSet;

use super::Resolver;
use super::error::ResolveError;
use super::scope::{Marks, spelling};
use crate::japl::resolved::Flavor;
use crate::japl::syntax::parsed::Part;
use crate::nif::{Def, Ident, Name, Node, Pos, nif};

/// A function, or a module's body, while it is resolved.
#[derive(Default)]
pub struct Frame {
    title: &'static str,
    at: Pos,
    /// False in a module's body, and in a class body until a method begins.
    pub in_function: bool,
    pub in_loop: bool,
    /// The exception of the innermost `except` clause.
    pub caught: Option<Name>,
    pub captures: IndexSet<Name>,
    may_await: bool,
    /// How its own expressions suspend it, if they do.
    suspends: Option<Flavor>,
    deferred: Option<Deferred>,
}

/// The list of closures that the `defer` statements of a function add to.
#[derive(Clone, Copy)]
struct Deferred {
    list: Name,
    /// How some of the closures suspend, if any does.
    suspends: Option<Flavor>,
}

impl Frame {
    pub fn of_module() -> Self {
        Self { may_await: true, ..Self::default() }
    }

    fn of_function(title: &'static str, at: Pos, is_async: bool) -> Self {
        Self { title, at, in_function: true, may_await: is_async, ..Self::default() }
    }

    fn into_lambda(self, flavor: Flavor, params: Vec<Node>, body: Node) -> Node {
        let flavor = word(flavor.word());
        nif!(self.at => (lambda {self.title} {flavor} (params {..params})
            (captures {..self.captures}) {body}))
    }
}

impl Resolver<'_> {
    pub fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the module's frame is never left")
    }

    pub fn fun(&mut self, name: &Node, marks: Marks, params: &Node, body: &[Node]) -> Node {
        let frame = Frame::of_function(spelling(name).as_str(), name.pos(), marks.is_async);
        self.bind(name, marks, |this| this.function(frame, None, params, body))
    }

    pub fn method(&mut self, name: &Node, params: &Node, body: &[Node]) -> Node {
        let frame = Frame::of_function(spelling(name).as_str(), name.pos(), false);
        let receiver = nif!(name.pos() => {word("this")});
        self.bind(name, Marks::default(), |this| {
            this.function(frame, Some(&receiver), params, body)
        })
    }

    pub fn lambda(&mut self, title: &'static str, at: Pos, params: &Node, body: &[Node]) -> Node {
        self.function(Frame::of_function(title, at, false), None, params, body)
    }

    fn function(
        &mut self,
        frame: Frame,
        receiver: Option<&Node>,
        params: &Node,
        body: &[Node],
    ) -> Node {
        let at = frame.at;
        let receiver = receiver.map(|name| (name, None));
        let (params, rest) = self.split_rest(params.children());
        let params: Vec<_> = receiver.into_iter().chain(self.defaults(params)).collect();
        let (frame, (params, body)) = self.within(frame, |this| {
            let declare = |(name, default): (&Node, Option<Node>)| {
                nif!(name.pos() => (param {this.declare_plain(name)} {default}))
            };
            let mut params: Vec<_> = params.into_iter().map(declare).collect();
            params.extend(rest.map(|name| nif!(name.pos() => (rest {this.declare_plain(name)}))));
            let body = this.statements(at, body);
            (params, this.run_deferred_after(body))
        });
        let flavor = if frame.may_await { Some(Flavor::Async) } else { frame.suspends };
        frame.into_lambda(flavor.unwrap_or(Flavor::Plain), params, body)
    }

    /// In the library, a last parameter of the name `rest` takes the remaining arguments.
    fn split_rest<'t>(&self, params: &'t [Node]) -> (&'t [Node], Option<&'t Node>) {
        if let [fixed @ .., last] = params
            && let Part::Param { name, default: None } = Part::of(last)
            && self.is_library()
            && spelling(name) == "rest"
        {
            return (fixed, Some(name));
        }
        (params, None)
    }

    /// Each parameter with its default, which belongs to the enclosing function.
    fn defaults<'t>(&mut self, params: &'t [Node]) -> Vec<(&'t Node, Option<Node>)> {
        let mut first_default = None;
        let resolve = |param| {
            let Part::Param { name, default } = Part::of(param) else { return None };
            match (default, first_default) {
                (Some(_), None) => first_default = Some(name.pos()),
                (None, Some(earlier)) => {
                    let error = ResolveError::DefaultOrder { name: spelling(name), earlier };
                    self.diagnostics.report(error.at(name.pos()));
                }
                _ => {}
            }
            Some((name, default.map(|default| self.expression(default))))
        };
        params.iter().filter_map(resolve).collect()
    }

    fn within<T>(&mut self, frame: Frame, resolve: impl FnOnce(&mut Self) -> T) -> (Frame, T) {
        self.frames.push(frame);
        let resolved = self.scoped(resolve);
        (self.frames.pop().unwrap_or_default(), resolved)
    }

    pub fn need_function(&mut self, at: Pos, keyword: &'static str) -> bool {
        let in_function = self.frame().in_function;
        if !in_function {
            self.diagnostics.report(ResolveError::OutsideFunction(keyword).at(at));
        }
        in_function
    }

    pub fn note_yield(&mut self, at: Pos) {
        if self.need_function(at, "yield") && self.frame().may_await {
            let function = self.frame().at;
            self.diagnostics.report(ResolveError::YieldInAsync { function }.at(at));
        }
        self.frame().suspends = Some(Flavor::Generator);
    }

    pub fn note_await(&mut self, at: Pos) {
        if !self.frame().may_await {
            let function = self.frame().at;
            self.diagnostics.report(ResolveError::AwaitInPlain { function }.at(at));
        }
        self.frame().suspends = Some(Flavor::Async);
    }

    /// `defer value;` becomes `list.append(lambda { value; });`.
    pub fn defer(&mut self, at: Pos, value: &Node) -> Node {
        self.need_function(at, "defer");
        let owner = self.frame();
        let frame = Frame::of_function(owner.title, owner.at, owner.may_await);
        let (frame, value) = self.within(frame, |this| this.expression(value));

        let earlier = self.frame().deferred;
        let mut deferred =
            earlier.unwrap_or_else(|| Deferred { list: self.temporary(), suspends: None });
        deferred.suspends = deferred.suspends.or(frame.suspends);
        let owner = self.frame();
        owner.deferred = Some(deferred);
        owner.suspends = owner.suspends.or(frame.suspends);

        let flavor = frame.suspends.unwrap_or(Flavor::Plain);
        let body = nif!(at => (stmts (discard {value})));
        let closure = Frame { at, ..frame }.into_lambda(flavor, Vec::new(), body);
        nif!(at => (discard (call (attr {deferred.list} {word("append")}) {closure})))
    }

    /// Runs the deferred closures when `body` is left, last first. Each runs in a `finally` of its
    /// own, so the last exception wins, and has the one before as its context.
    fn run_deferred_after(&mut self, body: Node) -> Node {
        let Some(Deferred { list, suspends }) = self.frame().deferred else { return body };
        let (at, pending, error) = (body.pos(), self.temporary(), self.temporary());
        let call = nif!(at => (call (call (attr {list} {word("pop")}))));
        let run = match suspends {
            None => nif!(at => (stmts (discard {call}))),
            // A closure that does not suspend has run by now, and has given nil.
            Some(flavor) => {
                let started = self.temporary();
                let finish = match flavor {
                    Flavor::Generator => self.yield_from(at, started),
                    _ => nif!(at => (stmts (discard (await {started})))),
                };
                nif!(at => (stmts (var {Def(started)} {call}) (if (elif {started} {finish}))))
            }
        };
        let raise_pending = || nif!(at => (if (elif {pending} (stmts (reraise {pending})))));
        nif!(at => (stmts
            (var {Def(list)} (list))
            (finally {body} (stmts
                (var {Def(pending)} (nil))
                (loop {list} . (stmts
                    (catch (stmts (finally (stmts {raise_pending()}) {run})) {Def(error)}
                        (stmts (discard (asgn {pending} {error}))) .)))
                {raise_pending()}))))
    }

    /// Yields what `generator` yields, and sends it what is sent back, until it ends.
    fn yield_from(&mut self, at: Pos, generator: Name) -> Node {
        let (passed, error) = (self.temporary(), self.temporary());
        let send = nif!(at => (call (attr {generator} {word("send")}) {passed}));
        let ended = nif!(at => (handles {error} (builtin {word("StopIteration")})));
        nif!(at => (stmts
            (var {Def(passed)} (nil))
            (loop . . (stmts
                (catch (stmts (discard (asgn {passed} {send}))) {Def(error)}
                    (stmts (if (elif {ended} (stmts (break)))) (reraise {error})) .)
                (discard (asgn {passed} (yield {passed})))))))
    }
}

pub fn word(text: &str) -> Ident {
    Ident(Name::new(text))
}
