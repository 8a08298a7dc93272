//! What the built-ins give, and what they do with their arguments.

use super::statement::Frame;
use crate::japl::library::{BuiltinId, Kind, Typing};
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::Node;

impl Frame<'_, '_, '_> {
    /// A method's first argument is of its kind.
    pub fn call_builtin(&mut self, node: &Node, builtin: BuiltinId, args: &[Type]) -> Type {
        let takes = builtin.get().takes(args.len());
        if takes { self.apply(node, builtin.get().typing, args) } else { Type::NEVER }
    }

    fn apply(&mut self, node: &Node, typing: Typing, args: &[Type]) -> Type {
        let argument = |index: usize| args.get(index).copied().unwrap_or(Type::NEVER);
        let (first, second) = (argument(0), argument(1));
        match typing {
            Typing::Gives(plain) => plain.into(),
            Typing::Shows(plain) => {
                args.iter().for_each(|&shown| self.analysis.show(shown));
                plain.into()
            }
            Typing::Consumes(plain) => {
                self.analysis.items(args.last().copied().unwrap_or(Type::NEVER));
                plain.into()
            }
            Typing::Abs => {
                let natural = if first.may_be(Scalars::INTEGER) {
                    Scalars::NATURAL
                } else {
                    Scalars::empty()
                };
                Type::of(natural | first.among(Scalars::FLOAT))
            }
            Typing::Round => {
                let mut result = Scalars::empty();
                result.set(Scalars::INTEGER, args.len() == 1 || second.may_be(Scalars::NIL));
                result.set(Scalars::FLOAT, second.may_be(Scalars::INTEGER));
                Type::of(result)
            }
            Typing::Extreme if args.len() == 1 => self.analysis.items(first),
            Typing::Extreme => {
                args.iter().fold(Type::NEVER, |all, &one| self.analysis.store.join(all, one))
            }
            Typing::Sum => self.sum(first, args.get(1).copied().unwrap_or(Type::NATURAL)),
            Typing::Sorted | Typing::Sort => {
                let items = self.analysis.items(first);
                if !items.is_never() {
                    self.analysis.call_generically(second, &[items]);
                }
                if typing == Typing::Sort {
                    Type::NIL
                } else {
                    self.filled(node, Container::List, items)
                }
            }
            Typing::Next => {
                let yielded = self.analysis.held(first, Container::Generator, 0);
                self.analysis.store.join(yielded, second)
            }
            Typing::Send => {
                self.store_in(first, 1, second);
                self.analysis.held(first, Container::Generator, 0)
            }
            Typing::Spawn => Type::of(first.scalars & Scalars::ANY)
                .with(Container::Awaitable, first.container(Container::Awaitable)),
            Typing::Sleep => self.filled(node, Container::Awaitable, Type::NIL),
            Typing::Gather => self.gather(node, first),
            Typing::Collect(kind) => self.collect(node, kind, first),
            Typing::Store => {
                self.store_in(first, 0, argument(args.len() - 1));
                Type::NIL
            }
            Typing::Extend => {
                let items = self.analysis.items(second);
                self.store_in(first, 0, items);
                Type::NIL
            }
            Typing::Item => self.analysis.held(first, Container::List, 0),
            Typing::Get | Typing::Pop => {
                let default =
                    if typing == Typing::Get && args.len() == 2 { Type::NIL } else { argument(2) };
                let value = self.analysis.held(first, Container::Dict, 1);
                self.analysis.store.join(value, default)
            }
            Typing::Values => {
                let values = self.analysis.held(first, Container::Dict, 1);
                self.filled(node, Container::List, values)
            }
            Typing::Items => {
                let pair = self.site(node, Container::Tuple);
                for part in 0..2 {
                    let ty = self.analysis.held(first, Container::Dict, part);
                    self.analysis.store.flow(pair.offset(part), ty);
                }
                self.filled(node, Container::List, Type::holding(Container::Tuple, pair))
            }
            Typing::Exit => Type::NEVER,
            Typing::Primitive(primitive) => self.call_primitive(node, primitive, args),
        }
    }

    /// A tuple or a list stays what it is, and the items of anything else go into a new tuple.
    pub fn unpack(&mut self, node: &Node, source: Type) -> Type {
        self.check_iterable(node, source);
        let others = source.less(Kind::Tuple).less(Kind::List);
        let kept = self.analysis.store.join(source.part(Kind::Tuple), source.part(Kind::List));
        if others.without(Scalars::NIL | Scalars::UNBOXED).is_never() {
            return kept;
        }
        let items = self.analysis.items(others);
        let made = self.filled(node, Container::Tuple, items);
        let made = self.analysis.store.join(made, Type::of(source.scalars & Scalars::ANY));
        self.analysis.store.join(kept, made)
    }

    fn store_in(&mut self, receiver: Type, cell: usize, value: Type) {
        receiver
            .containers()
            .for_each(|(_, first)| self.analysis.store.flow(first.offset(cell), value));
    }

    fn sum(&mut self, source: Type, start: Type) -> Type {
        let items = self.analysis.items(source);
        let total = self.analysis.store.join(start, items);
        if total.is(Scalars::NUMBER
            | Scalars::NIL
            | Scalars::BOOLEAN
            | Scalars::STRING
            | Scalars::BINARY)
        {
            let natural =
                if total.may_be(Scalars::NEGATIVE) { Scalars::NATURAL } else { Scalars::empty() };
            return Type::of(total.scalars | natural);
        }
        self.analysis.store.escape(total);
        Type::ANY
    }

    fn gather(&mut self, node: &Node, source: Type) -> Type {
        let awaited = self.analysis.items(source);
        let results = self.analysis.held(awaited, Container::Awaitable, 0);
        let list = self.filled(node, Container::List, results);
        list.containers().for_each(|(_, items)| self.analysis.store.keep_boxed(items));
        self.filled(node, Container::Awaitable, list)
    }

    /// `List(source)` and its like, and the methods that copy.
    fn collect(&mut self, node: &Node, kind: Kind, source: Type) -> Type {
        let container = crate::japl::types::layout_of(kind).err().unwrap_or(Container::List);
        if container != Container::Dict {
            let items = self.analysis.items(source);
            return self.filled(node, container, items);
        }
        let dict = self.site(node, Container::Dict);
        let pairs = self.analysis.items(source.less(Kind::Dict));
        let loose = self.analysis.items(pairs.less(Kind::Tuple));
        for part in 0..2 {
            let from_dict = self.analysis.held(source, Container::Dict, part);
            let from_tuple = self.analysis.held(pairs, Container::Tuple, part);
            [from_dict, from_tuple, loose]
                .into_iter()
                .for_each(|ty| self.analysis.store.flow(dict.offset(part), ty));
        }
        Type::holding(Container::Dict, dict)
    }
}
