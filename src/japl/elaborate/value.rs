//! Expressions that have been written, and the ways of putting them together.

use super::Writer;
use crate::japl::infer::Object;
use crate::japl::types::{Literal, Type};
use crate::nif::{Def, Node, nif};

#[derive(Clone)]
pub struct Value {
    pub node: Node,
    pub ty: Type,
    pub purity: Purity,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purity {
    /// It can be repeated anywhere in its statement, and gives the same.
    Stable,
    /// It can be left out.
    Pure,
    Impure,
}

/// An operand does not complete. This evaluates the operands up to that one.
pub struct Diverges(pub Value);

pub type Written<T = Value> = Result<T, Diverges>;

impl Value {
    pub fn new(node: Node, ty: Type, purity: Purity) -> Self {
        Self { node, ty, purity: if ty.is_never() { Purity::Impure } else { purity } }
    }

    pub fn impure(node: Node, ty: Type) -> Self {
        Self::new(node, ty, Purity::Impure)
    }

    pub fn test(node: Node) -> Self {
        Self::impure(node, Type::BOOLEAN)
    }

    pub fn action(node: Node) -> Self {
        Self::impure(node, Type::NIL)
    }

    pub fn fault(node: Node) -> Self {
        Self::impure(node, Type::NEVER)
    }

    /// The expression, unless leaving it out would change nothing.
    pub fn effect(self) -> Option<Node> {
        (self.purity == Purity::Impure).then_some(self.node)
    }
}

/// The names that an operation gives to its operands, so that it can use them in any order.
#[derive(Default)]
pub struct Temporaries(Vec<Node>);

impl Writer<'_, '_, '_> {
    pub fn literal(&self, literal: Literal<'_>) -> Value {
        Value::new(nif!(self.at => {literal}), literal.into(), Purity::Stable)
    }

    pub fn nil(&self) -> Value {
        self.literal(Literal::Nil)
    }

    pub fn unreachable(&self) -> Value {
        Value::fault(nif!(self.at => (unreachable)))
    }

    /// The one value of a type.
    pub fn constant(&mut self, ty: Type) -> Value {
        Value::new(nif!(self.at => (static {self.ty(ty)})), ty, Purity::Stable)
    }

    pub fn type_of_objects(&mut self, objects: Vec<Object>) -> Type {
        self.unit.analysis.store.with_objects(Type::NEVER, objects)
    }

    /// `value`, which inference has shown to be of this type, made to fit where that is wanted.
    pub fn fit(&mut self, value: Value, ty: Type) -> Value {
        if self.analysis().store.includes(ty, value.ty) { value } else { self.cast(value, ty) }
    }

    pub fn cast(&mut self, value: Value, ty: Type) -> Value {
        Value::new(nif!(self.at => (as {self.ty(ty)} {value.node})), ty, value.purity)
    }

    /// The value in a form that can be used anywhere inside [`Self::with`].
    pub fn hold(&mut self, temporaries: &mut Temporaries, value: Value) -> Value {
        if value.purity == Purity::Stable {
            return value;
        }
        let (at, name) = (self.at, self.symbol("t"));
        temporaries.0.push(nif!(at => (temp {Def(name)} {self.ty(value.ty)} {value.node})));
        Value::new(nif!(at => {name}), value.ty, Purity::Stable)
    }

    pub fn hold_all(&mut self, temporaries: &mut Temporaries, values: Vec<Value>) -> Vec<Value> {
        values.into_iter().map(|value| self.hold(temporaries, value)).collect()
    }

    pub fn with(&mut self, Temporaries(temps): Temporaries, body: Value) -> Value {
        if temps.is_empty() {
            return body;
        }
        let ty = self.ty(body.ty);
        Value::impure(nif!(self.at => (let {ty} (temps {..temps}) {body.node})), body.ty)
    }

    /// Runs `statements`, and then gives `value`.
    pub fn after(&mut self, statements: impl IntoIterator<Item = Node>, value: Value) -> Value {
        let statements = Vec::from_iter(statements);
        if statements.is_empty() {
            return value;
        }
        let ty = self.ty(value.ty);
        Value::impure(nif!(self.at => (do {ty} (stmts {..statements}) {value.node})), value.ty)
    }

    pub fn conditional(&mut self, ty: Type, test: Node, then: Value, otherwise: Value) -> Value {
        let (then, otherwise) = (self.fit(then, ty).node, self.fit(otherwise, ty).node);
        Value::impure(nif!(self.at => (cond {self.ty(ty)} {test} {then} {otherwise})), ty)
    }

    /// The arm for the type of `subject`, which must be stable unless there is just one arm. That
    /// one is then all there is to evaluate.
    pub fn choose(
        &mut self,
        ty: Type,
        subject: &Value,
        mut arms: Vec<(Type, Value)>,
        default: Option<Value>,
    ) -> Value {
        if arms.len() + usize::from(default.is_some()) <= 1 {
            let only = arms.pop().map(|(_, value)| value).or(default);
            return only.expect("a value that is reached has a type, and so an arm");
        }
        let (at, mut nodes) = (self.at, Vec::new());
        for (taken, value) in arms {
            nodes.push(nif!(at => (of {self.ty(taken)} {self.fit(value, ty).node})));
        }
        if let Some(default) = default {
            nodes.push(nif!(at => (default {self.fit(default, ty).node})));
        }
        Value::impure(nif!(at => (match {self.ty(ty)} {&subject.node} {..nodes})), ty)
    }

    /// Sorts the objects of a type by the key that `classify` gives them. The second type holds the
    /// objects without a key, and all other values.
    pub fn partition<K: PartialEq>(
        &mut self,
        ty: Type,
        mut classify: impl FnMut(&Self, Object) -> Option<K>,
    ) -> (Vec<(Type, K)>, Type) {
        let (mut groups, mut others) = (Vec::<(Vec<Object>, K)>::new(), Vec::new());
        for &object in &*self.analysis().store.objects(ty) {
            let Some(key) = classify(self, object) else {
                others.push(object);
                continue;
            };
            match groups.iter_mut().find(|(_, known)| *known == key) {
                Some((objects, _)) => objects.push(object),
                None => groups.push((vec![object], key)),
            }
        }
        let rest = self.unit.analysis.store.with_objects(ty, others);
        let groups = groups.into_iter().map(|(objects, key)| (self.type_of_objects(objects), key));
        (groups.collect(), rest)
    }
}

pub fn nodes(values: impl IntoIterator<Item = Value>) -> impl Iterator<Item = Node> {
    values.into_iter().map(|value| value.node)
}
