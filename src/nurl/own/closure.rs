//! Closures: the captures move into an environment, which holds a reference to what they own.

use std::rc::Rc;

use super::Ownership;
use super::flow::{Effects, Holder};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::int;
use crate::nurl::types::{Field, OWNER, Shape, VOID};

/// A struct of the captured values, each followed by its owner if it has one.
pub struct Environment {
    ty: Name,
    pointer: Name,
    captures: Vec<Capture>,
    /// The proc that drops the captures, if any needs it.
    finish: Option<Name>,
}

#[derive(Clone, Copy)]
struct Capture {
    name: Name,
    ty: Name,
    field: usize,
    owner_type: Option<Name>,
}

impl Environment {
    /// A captured value and its owner, in the environment that `pointer` points to.
    fn read(&self, pointer: &Node, capture: Capture) -> (Node, Option<Node>) {
        let at = pointer.pos();
        let whole = nif!(at => (at {self.ty} {pointer} {int(at, 0)}));
        let field = |ty, index: usize| nif!(at => (field {ty} {&whole} {index}));
        (
            field(capture.ty, capture.field),
            capture.owner_type.map(|ty| field(ty, capture.field + 1)),
        )
    }
}

impl Ownership<'_> {
    /// Adds to each function type the owners that its closures are passed.
    pub(super) fn widen_function_types(&mut self) {
        let all: Vec<(Name, Shape)> =
            self.types.iter().map(|(ty, shape)| (ty, shape.clone())).collect();
        for (ty, shape) in all {
            let Shape::Function { result, params } = shape else { continue };
            let mut widened = Vec::new();
            for (index, &param) in params.iter().enumerate() {
                widened.push(param);
                if self.flow.is_counted(Holder::Param(ty, index)) {
                    widened.push(self.owner_type(param));
                }
            }
            if self.flow.is_counted(Holder::Result(ty)) {
                let owner_type = self.owner_type(result);
                widened.push(self.pointer_to(owner_type));
            }
            self.types.define(
                ty,
                Shape::Function { result, params: widened.into() },
                self.types.pos(ty),
            );
        }
    }

    pub(super) fn lambda(
        &mut self,
        at: Pos,
        name: Name,
        origin: Option<&Node>,
        ty: Name,
        params: &Node,
        body: &Node,
    ) -> Node {
        let result =
            if let &Shape::Function { result, .. } = self.types.shape(ty) { result } else { *VOID };
        let (mut nodes, mut capture) = (Vec::new(), None);
        if !self.flow.captures(name).is_empty() {
            let (environment, pointer) =
                (self.environment(name, at), self.symbols.fresh("captured"));
            capture = Some(nif!(at => (param {Def(pointer)} {environment.pointer})));
            let pointer = nif!(at => (local {environment.pointer} {pointer}));
            for &capture in &environment.captures {
                let (value, owner) = environment.read(&pointer, capture);
                nodes.push(nif!(at => (let {Def(capture.name)} {capture.ty} {value})));
                self.receive(capture.name, capture.ty, owner, at, &mut nodes);
            }
        }
        let (params, body) = self.function(ty, result, params, body, nodes);
        nif!(at => (lambda {Def(name)} {origin} {ty} {params} (params {..capture}) {body}))
    }

    /// Without an owner the environment is on the stack, and only borrows.
    pub(super) fn closure(
        &mut self,
        at: Pos,
        ty: Name,
        lambda: Name,
        captured: &[Node],
        owner: Option<&Node>,
    ) -> Node {
        let environment = self.environment(lambda, at);
        let (mut fields, mut retains) = (Vec::new(), Vec::new());
        for (value, capture) in captured.iter().zip(&environment.captures) {
            if self.flow.owns(value) {
                let borrowed = self.borrow(value, Effects::NONE);
                retains.extend(owner.map(|_| self.retain(capture.ty, &borrowed.owner)));
                fields.extend([borrowed.value, borrowed.owner]);
            } else {
                fields.push(self.evaluate(value, None));
                fields.extend(capture.owner_type.map(|ty| nif!(at => (zero {ty}))));
            }
        }
        let boxed =
            nif!(at => (boxed {environment.pointer} (construct {environment.ty} {..fields})));
        let pointer = match owner {
            Some(owner) => {
                nif!(at => (new {environment.pointer} {owner} {environment.finish} {boxed}))
            }
            None => nif!(at => (inframe {environment.pointer} {boxed})),
        };
        self.then(nif!(at => (closure {ty} {lambda} {pointer})), retains)
    }

    fn environment(&mut self, lambda: Name, at: Pos) -> Rc<Environment> {
        if let Some(known) = self.glue.environments.get(&lambda) {
            return known.clone();
        }
        let (mut fields, mut captures) = (Vec::new(), Vec::new());
        for &(name, ty) in self.flow.captures(lambda) {
            let owner_type =
                self.flow.is_counted(Holder::Variable(name)).then(|| self.owner_type(ty));
            captures.push(Capture { name, ty, field: fields.len(), owner_type });
            fields.push(Field { name: Name::new(name.stem()), ty });
            fields.extend(
                owner_type
                    .map(|ty| Field { name: Name::new(format!("{}_owner", name.stem())), ty }),
            );
        }
        let ty = self.symbols.fresh("Captured");
        let has_owners = fields.len() > captures.len();
        self.types.define(ty, Shape::Struct { drop: None, fields: fields.into() }, at);
        let mut environment =
            Environment { ty, pointer: self.pointer_to(ty), captures, finish: None };
        environment.finish = has_owners.then(|| self.finish_environment(&environment, at));
        self.glue.environments.entry(lambda).or_insert(Rc::new(environment)).clone()
    }

    fn finish_environment(&mut self, environment: &Environment, at: Pos) -> Name {
        let (name, owner) = (self.symbols.fresh("finish_closure"), self.symbols.fresh("owner"));
        let mut nodes = Vec::new();
        let pointer = self.bind(
            nif!(at => (allocation {environment.pointer} (local {*OWNER} {owner}))),
            &mut nodes,
        );
        for &capture in environment.captures.iter().rev() {
            let (value, owner) = environment.read(&pointer, capture);
            nodes.extend(owner.map(|owner| self.drop(capture.ty, Some(&value), &owner)));
        }
        self.output
            .push(nif!(at => (proc {Def(name)} . {*VOID} (params (param {Def(owner)} {*OWNER}))
            (block {*VOID} {..nodes}))));
        name
    }
}
