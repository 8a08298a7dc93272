//! Loops, `break` and `continue`.

use super::convert::is_not_zero;
use super::names::Kind;
use super::operator::operation;
use super::scope::{Loop, Role};
use super::type_space::{Head, Structure};
use super::{Checker, Context, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::operator::Operator;
use crate::nurl::parsed::name_of;
use crate::nurl::types::{BOOL, INT, Shape, VOID};

/// How a for-each loop reads what it runs over.
#[derive(Clone, Copy)]
enum Source {
    Slice,
    /// By the library's functions for the length and for an element.
    Vec {
        length: Name,
        element: Name,
    },
}

impl<'t> Checker<'t> {
    pub(super) fn while_loop(&mut self, at: Pos, cond: &'t Node, body: &'t Node) -> Typed {
        let (cond, _) = self.in_loop(Loop::None, |checker| checker.condition(cond));
        let (body, after) = self.in_loop(Loop::Unbroken, |it| it.expr(body, Want::Nothing));
        let diverges = after != Loop::Broken && cond == is_not_zero(nif!(at => (lit {*INT} 1)));
        Typed { node: nif!(at => (while {cond} {body.node})), diverges, variant_of: None }
    }

    /// Checks something that `break` sees as `state`, and gives the state afterwards.
    pub(super) fn in_loop<T>(
        &mut self,
        state: Loop,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Loop) {
        let outer = std::mem::replace(&mut self.scopes.frame().innermost, state);
        let checked = check(self);
        (checked, std::mem::replace(&mut self.scopes.frame().innermost, outer))
    }

    /// `break` or `continue`, whose typed form is its parsed one.
    pub(super) fn jump(&mut self, node: &Node, word: &'static str) -> Typed {
        match self.scopes.frame().innermost {
            Loop::None => {
                let help =
                    "a closure, a defer and a loop's condition are outside the loop around them";
                let is_nested = self.scopes.in_closure() || self.scopes.frame().in_defer;
                self.error_with(node.pos(), TypeError::OutsideLoop(word), |error| {
                    error.maybe_help(is_nested.then_some(help))
                });
            }
            _ if word == "break" => self.scopes.frame().innermost = Loop::Broken,
            _ => {}
        }
        Typed { node: node.clone(), diverges: true, variant_of: None }
    }

    /// `~ name source { body }` becomes
    /// `{ : items source  : ~ index 0
    ///    ~ < index . items length { : name . items index  body  = index + index 1 } }`
    /// Where there is `continue`, the index steps before the body.
    pub(super) fn for_each(
        &mut self,
        at: Pos,
        name: &Node,
        source: &'t Node,
        body: &'t Node,
    ) -> Typed {
        let found = self.expr(source, Want::Any);
        let (ty, mut nodes) = (found.ty(), Vec::new());
        let (element, source) = self.source(ty, source.pos());
        let items = if self.edition().has(Feature::Moves) {
            self.bind(nif!(found.pos() => (iterated {ty} {found.node})), "items", &mut nodes)
        } else {
            self.hold(found.node, "items", &mut nodes)
        };
        let index = self.hold(nif!(at => (lit {*INT} 0)), "index", &mut nodes);
        let (symbol, (body, _)) = self.scoped(|checker| {
            let symbol = checker.declare(name_of(name), element, Role::Binder, name.pos());
            (symbol, checker.in_loop(Loop::Unbroken, |it| it.expr(body, Want::Nothing)))
        });
        let (length, current) = match source {
            Source::Slice => (
                nif!(at => (length {*INT} {&items})),
                nif!(at => (element {element} . {items} {&index})),
            ),
            Source::Vec { length, element: read } => (
                nif!(at => (call {*INT} {length} {&items})),
                nif!(at => (call {element} {read} {items} {&index})),
            ),
        };
        let more = operation(at, *BOOL, Operator::Lt, index.clone(), length);
        let next = operation(at, *INT, Operator::Add, index.clone(), nif!(at => (lit {*INT} 1)));
        let mut round = [body.node, nif!(at => (asgn {index} {next}))];
        if self.edition().has(Feature::Continue) {
            round.reverse();
        }
        nif!(at => (block {*VOID} {..nodes}
            (while {more} (block {*VOID} (let {Def(symbol)} {element} {current}) {..round}))))
        .into()
    }

    /// The type of the elements of `ty`, and how they are read.
    fn source(&mut self, ty: Name, at: Pos) -> (Name, Source) {
        if let Some(Structure { head: Head::Named(key), args, .. }) = self.structure(ty)
            && let Some(source) = self.vec_source(key, &args, at)
        {
            self.require(Feature::ForEachOverVec, at);
            return (args[0], source);
        }
        let element = match self.shape(ty) {
            Shape::Slice(element) => element,
            Shape::Unknown => *UNKNOWN,
            _ => self.error(at, TypeError::NotIterable(self.spell(ty))).ty(),
        };
        (element, Source::Slice)
    }

    /// `None` unless the type `key` is a `Vec` whose file has the functions for it.
    fn vec_source(&mut self, key: Name, args: &[Name], at: Pos) -> Option<Source> {
        let decl = self.items.types[&key];
        if decl.own_name() != "Vec" || args.len() != 1 || !self.items.files[decl.file].is_library {
            return None;
        }
        if !self.edition().has(Feature::ForEachOverVec) {
            return Some(Source::Slice);
        }
        self.within(Context { file: decl.file, ..Context::default() }, |checker| {
            let mut instance = |name: &str| {
                let id = checker.find(Kind::Function, Name::new(name))?.id;
                let variable = name_of(checker.items.functions[id].typevars.first()?);
                Some(checker.instantiate(id, [(variable, args[0])].into(), at).symbol)
            };
            let element = instance("__vec_at").or_else(|| instance("vec_at"))?;
            Some(Source::Vec { length: instance("vec_len")?, element })
        })
    }
}
