//! Writes inference's types as words and symbols.

use super::{Entity, Unit};
use crate::japl::infer::Object;
use crate::japl::typed::{SCALAR_TYPES, container_word};
use crate::japl::types::{Cell, Container, Type};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};

/// How many of its alternatives show in the name of a union.
const ALTERNATIVES_NAMED: usize = 3;

impl Unit<'_, '_> {
    pub fn type_node(&mut self, at: Pos, ty: Type) -> Node {
        let ty = self.analysis.store.canonical(ty);
        if let Some(node) = self.type_nodes.get(&ty) {
            return node.clone().with_pos(at);
        }
        let node = match self.alternatives(ty) {
            alternatives if alternatives.is_empty() => nif!(at => {Ident(Name::new("never"))}),
            mut only if only.len() == 1 && only[0].tag().is_none() => only.swap_remove(0),
            alternatives => self.declare_union(alternatives),
        };
        self.type_nodes.insert(ty, node.clone());
        node.with_pos(at)
    }

    fn alternatives(&mut self, ty: Type) -> Vec<Node> {
        let (at, mut alternatives) = (self.at, Vec::new());
        for &object in &*self.analysis.store.objects(ty) {
            alternatives.push(match object {
                Object::Builtin(builtin) => {
                    let (home, name) = builtin.spelling();
                    nif!(at => (builtin {Ident(home)} {Ident(name)}))
                }
                Object::Bound(closure, instance) => {
                    let closure = self.name_of(Entity::Object(Object::Closure(closure)));
                    let instance = self.name_of(Entity::Object(Object::Instance(instance)));
                    nif!(at => (bound {closure} {instance}))
                }
                _ => nif!(at => {self.name_of(Entity::Object(object))}),
            });
        }
        for (container, first) in ty.containers() {
            alternatives.push(nif!(at => {self.name_of(Entity::Container(container, first))}));
        }
        let mut scalars = ty.scalars;
        for (word, covered) in SCALAR_TYPES {
            if !covered.is_empty() && scalars.contains(covered) {
                alternatives.push(nif!(at => {Ident(Name::new(word))}));
                scalars -= covered;
            }
        }
        alternatives
    }

    /// A union is named after its alternatives, as in `Node_or_nil`.
    fn declare_union(&mut self, alternatives: Vec<Node>) -> Node {
        let stem = |alternative: &Node| {
            let named = alternative.children().last().unwrap_or(alternative);
            named.as_sym().or(named.as_ident()).map_or("", Name::stem)
        };
        let stems: Vec<_> = alternatives.iter().take(ALTERNATIVES_NAMED).map(stem).collect();
        let name = self.symbol(&stems.join("_or_"));
        self.types.push(nif!(self.at => (type {Def(name)} {..alternatives})));
        nif!(self.at => {name})
    }

    pub fn container(&mut self, name: Name, container: Container, first: Cell) -> Node {
        let store = &self.analysis.store;
        let kind = Ident(Name::new(container_word(container, store.is_boxed(first))));
        let mut parts: Vec<_> = container.cells(first).map(|cell| store.peek(cell)).collect();
        while parts.pop_if(|part| part.is_never()).is_some() {}
        let at = self.at;
        let parts = parts.into_iter().map(|part| self.type_node(at, part));
        nif!(at => (container {Def(name)} {kind} {..parts}))
    }
}
