//! The environments of closures. Each starts with its *manager*, a function that drops or copies
//! it, so a closure stays a pointer to code and a pointer to data.

use super::glue::{Action, Glue, origin};
use super::program::Function;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{after, binary, boolean, int, when};
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, Field, INT, Shape, VOID};

#[derive(Clone, Copy)]
pub struct Environment {
    ty: Name,
    pointer: Name,
    manager: Name,
    manager_type: Name,
    /// The index of the first capture. A shared environment counts its owners before that.
    first: usize,
}

impl Environment {
    fn field(self, pointer: &Node, ty: Name, index: usize) -> Node {
        let at = pointer.pos();
        nif!(at => (field {ty} (at {self.ty} {pointer} {int(at, 0)}) {index}))
    }
}

impl Glue<'_, '_> {
    /// The one capture of a lambda, and its `code` after the copies of what it has captured.
    pub(super) fn with_captures(&mut self, lambda: &Function<'_>, code: Node) -> (Node, Node) {
        let at = lambda.at;
        if lambda.captures().next().is_none() || !self.model.holdings.contains_key(&lambda.name) {
            let unset =
                lambda.captures().map(|(name, ty)| nif!(at => (let {Def(name)} {ty} (zero {ty}))));
            return (nif!(at => (params)), after(unset.collect(), code));
        }
        let (environment, name) =
            (self.environment(lambda.name), self.model.symbols.fresh("captured"));
        let pointer = nif!(at => (local {environment.pointer} {name}));
        let copies = (environment.first..).zip(lambda.captures()).map(|(index, (name, ty))| {
            nif!(at => (let {Def(name)} {ty} {environment.field(&pointer, ty, index)}))
        });
        let code = after(copies.collect(), code);
        (nif!(at => (params (param {Def(name)} {environment.pointer}))), code)
    }

    pub(super) fn closure(&mut self, at: Pos, ty: Name, lambda: Name, captured: &[Node]) -> Node {
        let environment = self.environment(lambda);
        let manager = nif!(at => (closure {environment.manager_type} {environment.manager}));
        let holding = &self.model.holdings[&lambda];
        let owners = holding.is_shared.then(|| int(at, 1));
        let contents = nif!(at => (construct {environment.ty} {manager} {..owners} {..captured}));
        let pointer = match holding.is_in_frame {
            true => {
                nif!(at => (inframe {environment.pointer} (boxed {environment.pointer} {contents})))
            }
            false => self.on_heap(contents),
        };
        nif!(at => (closure {ty} {lambda} {pointer}))
    }

    fn on_heap(&mut self, contents: Node) -> Node {
        let (at, ty, mut nodes) = (contents.pos(), type_of(&contents), Vec::new());
        let contents = self.bind("contents", contents, &mut nodes);
        let memory = self.allocate(ty, &int(at, 1));
        let pointer = self.bind("environment", memory, &mut nodes);
        nodes.push(nif!(at => (asgn (at {ty} {&pointer} {int(at, 0)}) {contents})));
        after(nodes, pointer)
    }

    /// `(@ Closure *v b)`: copies the closure with that environment if the `b` holds, and drops it
    /// if not.
    fn manager_type(&mut self, closure: Name) -> Name {
        let raw = self.model.pointer_to(*VOID);
        *self.manager_types.entry(closure).or_insert_with(|| {
            let name = self.model.symbols.fresh("Manager");
            let shape = Shape::Function { result: closure, params: [raw, *BOOL].into() };
            self.model.types.define(name, shape, Pos::NONE);
            name
        })
    }

    /// Drops or copies a closure by way of its manager.
    pub(super) fn managing(&mut self, closure: &Node, action: Action) -> Node {
        let (at, ty, raw) = (closure.pos(), type_of(closure), self.model.pointer_to(*VOID));
        let (environment, manager_type) =
            (nif!(at => (data {raw} {closure})), self.manager_type(ty));
        let start = nif!(at => (conv {self.model.pointer_to(manager_type)} {&environment}));
        let call = nif!(at => (apply {ty} (at {manager_type} {start} {int(at, 0)})
            {&environment} {boolean(at, action == Action::Copy)}));
        let has_environment = self.is_not_null(&environment);
        match action {
            Action::Drop => when(has_environment, vec![call], Vec::new()),
            Action::Copy => {
                nif!(at => (cond {ty} (branches (branch {has_environment} {call})) {closure}))
            }
        }
    }

    fn environment(&mut self, lambda: Name) -> Environment {
        if let Some(&known) = self.environments.get(&lambda) {
            return known;
        }
        let (function, is_shared) =
            (&self.program.functions[&lambda], self.model.holdings[&lambda].is_shared);
        let field = |name: &str, ty| Field { name: Name::new(name), ty };
        let manager_type = self.manager_type(closure_type(function));
        let mut fields = vec![field("manager", manager_type)];
        fields.extend(is_shared.then(|| field("owners", *INT)));
        let first = fields.len();
        fields.extend(function.captures().map(|(name, ty)| field(name.stem(), ty)));
        let (ty, manager) =
            (self.model.symbols.fresh("Captured"), self.model.symbols.fresh("manage"));
        self.model.types.define(
            ty,
            Shape::Struct { drop: None, fields: fields.into() },
            function.at,
        );
        let environment =
            Environment { ty, pointer: self.model.pointer_to(ty), manager, manager_type, first };
        self.environments.insert(lambda, environment);
        self.declare_manager(function, environment, is_shared);
        environment
    }

    fn declare_manager(
        &mut self,
        lambda: &Function<'_>,
        environment: Environment,
        is_shared: bool,
    ) {
        let (at, raw, mut nodes) = (lambda.at, self.model.pointer_to(*VOID), Vec::new());
        let [untyped, is_copy] =
            ["environment", "is_copy"].map(|stem| self.model.symbols.fresh(stem));
        let address = nif!(at => (local {raw} {untyped}));
        let pointer =
            self.bind("captured", nif!(at => (conv {environment.pointer} {&address})), &mut nodes);
        let mut copies = vec![environment.field(&pointer, environment.manager_type, 0)];
        let mut drops = Vec::new();
        let owns = self.model.holdings[&lambda.name].owns.clone();
        for ((index, (_, ty)), owns) in (environment.first..).zip(lambda.captures()).zip(owns) {
            let field = environment.field(&pointer, ty, index);
            drops.extend(owns.then(|| self.release(&field)));
            copies.push(if owns && !is_shared { self.copy(&field) } else { field });
        }
        drops.push(self.free(&pointer));
        let copy = if is_shared {
            let owners = environment.field(&pointer, *INT, 1);
            let count = |operator| {
                let count = binary(*INT, operator, &owners, &int(at, 1));
                nif!(at => (asgn {&owners} {count}))
            };
            drops = vec![
                count("sub"),
                when(binary(*BOOL, "eq", &owners, &int(at, 0)), drops, Vec::new()),
            ];
            after(vec![count("add")], pointer)
        } else {
            self.on_heap(nif!(at => (construct {environment.ty} {..copies})))
        };
        let (ty, manager_type) = (closure_type(lambda), environment.manager_type);
        let (name, copy) = (environment.manager, nif!(at => (closure {ty} {lambda.name} {copy})));
        self.model.output.push(nif!(at => (lambda {Def(name)} {origin(at)} {manager_type}
            (params (param {Def(untyped)} {raw}) (param {Def(is_copy)} {*BOOL}))
            (params)
            (block {ty} {..nodes}
                (cond {ty}
                    (branches (branch (local {*BOOL} {is_copy}) {copy}))
                    (block {ty} {..drops} (zero {ty})))))));
    }
}

fn closure_type(lambda: &Function<'_>) -> Name {
    lambda.closure.map_or(*VOID, |(ty, _)| ty)
}
