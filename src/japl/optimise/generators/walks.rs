//! Spells out a `foreach` as a `loop`, and a built-in that consumes a generator as a `foreach`.

use crate::ir::fresh::Fresh;
use crate::japl::library::Kind;
use crate::japl::optimise::word;
use crate::japl::resolved::Operator;
use crate::japl::typed::{Declarations, Expr};
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::{Def, Name, Node, Pos, nif};

/// The variable of a `foreach`, and its type.
pub type Item<'n> = (Name, &'n Node);

/// An operation whose result is of the type `ty`, which is a word.
pub fn operation(ty: &str, operator: Operator, left: Node, right: Node) -> Node {
    nif!(left.pos() => (binary {word(ty)} {word(operator.word())} {left} {right}))
}

pub fn over_generator(at: Pos, generator: Name, (item, ty): Item<'_>, body: &Node) -> Node {
    let first = nif!(at => (var {Def(item)} {ty} (item {ty} {generator} 0)));
    nif!(at => (loop (hasitem {generator} 0) . (stmts {first} {..body.children()})))
}

pub struct Walks<'w, 'm, 't> {
    declarations: &'w Declarations<'t>,
    fresh: &'w mut Fresh<'m>,
}

impl<'w, 'm, 't> Walks<'w, 'm, 't> {
    pub fn new(declarations: &'w Declarations<'t>, fresh: &'w mut Fresh<'m>) -> Self {
        Self { declarations, fresh }
    }

    /// A loop over `source`, whose type is `of`. It has no step, so it can be resumed at its test.
    pub fn over(
        &mut self,
        at: Pos,
        (source, of): (&Node, Type),
        item: Item<'_>,
        body: &Node,
    ) -> Node {
        let (name, ty) = item;
        let (walked, index) = (self.fresh.name("walked"), self.fresh.name("index"));
        let [walked_now, index_now] = [walked, index].map(|name| nif!(at => {name}));
        let (integer, mut start) = (word("integer"), nif!(at => 0));
        let (declaration, test, value) = if let Some((first, stop)) = self.bounds(source) {
            start = first.cloned().unwrap_or(start);
            let test = operation("boolean", Operator::Less, index_now.clone(), walked_now);
            (nif!(at => (var {Def(walked)} {integer} {stop})), test, nif!(at => (as {ty} {index})))
        } else {
            let walked_type = self.iterable_type(at, of);
            let mut iterable = source.clone();
            if of.is_dynamic() || of != self.declarations.types.of(&walked_type) {
                iterable = nif!(at => (iterable {&walked_type} {source}));
            }
            let test = nif!(at => (hasitem {walked} {index}));
            let value = nif!(at => (item {ty} {walked} {index}));
            (nif!(at => (var {Def(walked)} {walked_type} {iterable})), test, value)
        };
        let next = operation("integer", Operator::Add, index_now, nif!(at => 1));
        let round = nif!(at => (stmts (var {Def(name)} {ty} {value}) (asgn {index} {next})
            {..body.children()}));
        nif!(at => (stmts (var {Def(index)} {integer} {start}) {declaration}
            (loop {test} . {round})))
    }

    /// The start and the stop in a call of `range` that counts up by one.
    fn bounds<'n>(&self, source: &'n Node) -> Option<(Option<&'n Node>, &'n Node)> {
        let Expr::Apply { home, name, args, .. } = Expr::peek(source) else { return None };
        let is_integer = |node: &Node| {
            self.declarations.stated_type(node).is_some_and(|ty| ty.is(Scalars::INTEGER))
        };
        match args {
            _ if home != "global" || name != "range" || !args.iter().all(is_integer) => None,
            [stop] => Some((None, stop)),
            [start, stop] => Some((Some(start), stop)),
            _ => None,
        }
    }

    /// The type of what `iterable` makes of a source.
    fn iterable_type(&self, at: Pos, source: Type) -> Node {
        let source = source.without(Scalars::NIL);
        for container in [Container::List, Container::Tuple, Container::Generator] {
            if let Some(first) = source.sole_container(container) {
                return nif!(at => {self.declarations.types.container_name(first)});
            }
        }
        let text = [Kind::String, Kind::Bytes].into_iter().find(|&kind| source.is_kind(kind));
        let other = if source.is(Scalars::RANGE) { "range" } else { "any" };
        nif!(at => {word(text.map_or(other, Kind::name))})
    }

    /// `List(generator)` or `sum(generator)` as a `foreach`. A sum must be one of numbers.
    pub fn as_loop(&mut self, node: &Node) -> Option<Node> {
        let Expr::Apply { ty, name, args: [source], .. } = Expr::peek(node) else { return None };
        let (at, types) = (node.pos(), &self.declarations.types);
        let (result, item) = (self.fresh.name("result"), self.fresh.name("item"));
        let (first, item_type, step) = match types.of(ty).sole_container(Container::List) {
            Some(items) if name == "List" => {
                let append = nif!(at => (apply {word("nil")} {word("list")} {word("append")}
                    {result} {item}));
                (nif!(at => (list {ty})), types.written_part(items), append)
            }
            None if name == "sum" && types.of(ty).is(Scalars::NUMBER) => {
                let sum = nif!(at => (binary {ty} {word(Operator::Add.word())} {result} {item}));
                (nif!(at => 0), ty.clone(), nif!(at => (asgn {result} {sum})))
            }
            _ => return None,
        };
        Some(nif!(at => (do {ty} (stmts (var {Def(result)} {ty} {first})
            (foreach {Def(item)} {item_type} {source} (stmts {step}))) {result})))
    }
}
