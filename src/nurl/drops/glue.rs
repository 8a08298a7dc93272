//! Turns each `release` and `copy` into a call, and makes the procs that drop and copy each type.

use rustc_hash::FxHashMap;

use super::Model;
use super::environment::Environment;
use super::flags::settle;
use super::kinds::Kinds;
use super::program::{Function, Program};
use super::steps::{Body, Step};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{Member, binary, builtin, for_members, int, when};
use crate::nurl::edition::Edition;
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{BOOL, INT, Shape, VOID};
use crate::runtime::api::Function::{nurl_alloc, nurl_copy_text, nurl_free, nurl_memcpy};

pub struct Glue<'g, 'm> {
    pub(super) model: &'g mut Model<'m>,
    pub program: &'g Program<'g>,
    kinds: &'g Kinds,
    procs: FxHashMap<(Action, Name), Name>,
    /// Those whose bodies are still to write.
    pending: Vec<(Action, Name)>,
    pub environments: FxHashMap<Name, Environment>,
    pub manager_types: FxHashMap<Name, Name>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Action {
    Drop,
    Copy,
}

impl<'g, 'm> Glue<'g, 'm> {
    pub(super) fn new(
        model: &'g mut Model<'m>,
        program: &'g Program<'g>,
        kinds: &'g Kinds,
    ) -> Self {
        let (procs, pending, environments, manager_types) = Default::default();
        Self { model, program, kinds, procs, pending, environments, manager_types }
    }

    pub fn declare(&mut self, function: &Function<'_>, body: &Body) {
        let code = settle(body, function.result, self.model.symbols);
        let (at, name, code) = (function.at, function.name, self.expand(&code));
        let (origin, params) = (function.origin.node(at), nif!(at => (params {..&body.params})));
        let decl = match function.closure {
            Some((ty, _)) => {
                let (captures, code) = self.with_captures(function, code);
                nif!(at => (lambda {Def(name)} {origin} {ty} {params} {captures} {code}))
            }
            None => nif!(at => (proc {Def(name)} {origin} {function.result} {params} {code})),
        };
        self.model.output.push(decl);
    }

    fn expand(&mut self, node: &Node) -> Node {
        let node = node.map_children(|part| self.expand(part));
        match (Step::of(&node), Expr::of(&node)) {
            (Step::Release { place }, _) => self.release(place),
            (Step::Copy { value, .. }, _) => self.copy(value),
            (_, Expr::Adopt { value, .. }) => value.clone(),
            (_, Expr::Array { ty, values: [] }) => nif!(node.pos() => (zero {ty})),
            (_, Expr::Array { ty, values }) => self.array(ty, values),
            (_, Expr::Closure { ty, lambda, captured: captured @ [_, ..] }) => {
                self.closure(node.pos(), ty, lambda, captured)
            }
            _ => node,
        }
    }

    pub fn release(&mut self, value: &Node) -> Node {
        let (at, ty) = (value.pos(), type_of(value));
        let shape = self.model.types.shape(ty);
        if *shape == Shape::Str {
            return builtin(at, *VOID, nurl_free, vec![value.clone()]);
        }
        let proc = shape.drop_method().unwrap_or_else(|| self.proc(Action::Drop, ty));
        nif!(at => (call {*VOID} {proc} {value}))
    }

    pub fn copy(&mut self, value: &Node) -> Node {
        let (at, ty) = (value.pos(), type_of(value));
        match self.model.types.shape(ty) {
            Shape::Str => builtin(at, ty, nurl_copy_text, vec![value.clone()]),
            // Only code that nothing calls is left with a copy that cannot be made.
            _ if !self.kinds.is_copyable(ty) => value.clone(),
            _ => {
                let cloner = self.program.cloners.get(&ty).copied();
                let proc = cloner.unwrap_or_else(|| self.proc(Action::Copy, ty));
                nif!(at => (call {ty} {proc} {value}))
            }
        }
    }

    fn proc(&mut self, action: Action, ty: Name) -> Name {
        *self.procs.entry((action, ty)).or_insert_with(|| {
            self.pending.push((action, ty));
            let verb = if action == Action::Drop { "drop" } else { "copy" };
            self.model.symbols.fresh(format_args!("{verb}_{}", ty.stem()))
        })
    }

    /// Writes the procs that have been called.
    pub fn finish(&mut self) {
        while let Some((action, ty)) = self.pending.pop() {
            let (at, name) = (self.model.types.pos(ty), self.model.symbols.fresh("value"));
            let value = nif!(at => (local {ty} {name}));
            let (result, body) = match action {
                Action::Drop => (*VOID, self.dropping(&value)),
                Action::Copy => (ty, self.copying(&value)),
            };
            let proc = self.procs[&(action, ty)];
            self.model.output.push(nif!(at => (proc {Def(proc)} {origin(at)} {result}
                (params (param {Def(name)} {ty}))
                (block {result} {..body}))));
        }
    }

    /// Members and elements are dropped from the first to the last.
    fn dropping(&mut self, value: &Node) -> Vec<Node> {
        let at = value.pos();
        match self.model.types.shape(type_of(value)).clone() {
            Shape::Function { .. } => vec![self.managing(value, Action::Drop)],
            Shape::Boxed(content) => {
                let mut drops = Vec::new();
                if self.kinds.is_owning(content) {
                    drops.push(self.release(&nif!(at => (deref {content} {value}))));
                }
                drops.push(self.free(value));
                vec![when(self.is_not_null(value), drops, Vec::new())]
            }
            Shape::Slice(element) => {
                let mut nodes =
                    self.for_elements(value, element, |this, place| this.release(place));
                let data = nif!(at => (data {self.model.pointer_to(element)} {value}));
                nodes.push(self.free(&data));
                nodes
            }
            _ => {
                let drops = for_members(self.model.types, value, |_, member| {
                    let is_owning = self.kinds.is_owning(type_of(&member));
                    Vec::from_iter(is_owning.then(|| nif!(at => (release {member}))))
                });
                drops.iter().map(|drop| self.expand(drop)).collect()
            }
        }
    }

    fn copying(&mut self, value: &Node) -> Vec<Node> {
        let (at, ty) = (value.pos(), type_of(value));
        let members = |variant: Option<i64>, types: Vec<Name>, this: &mut Self| -> Vec<Node> {
            let member = |(index, ty)| Member { variant, index }.read(ty, value, at);
            let copy =
                |it: Node| if this.kinds.is_owning(type_of(&it)) { this.copy(&it) } else { it };
            (0..).zip(types).map(member).map(copy).collect()
        };
        match self.model.types.shape(ty).clone() {
            Shape::Function { .. } => vec![self.managing(value, Action::Copy)],
            Shape::Slice(element) => self.copying_slice(value, element),
            Shape::Enum { variants, .. } => {
                let mut branches = Vec::new();
                for (tag, variant) in (0..).zip(variants.iter()) {
                    if variant.payloads.iter().any(|&ty| self.kinds.is_owning(ty)) {
                        let copies = members(Some(tag), variant.payloads.clone(), self);
                        branches.push(
                            nif!(at => (branch (lit {*INT} {tag}) (tagged {ty} {tag} {..copies}))),
                        );
                    }
                }
                let tag = nif!(at => (tagof {*INT} {value}));
                vec![nif!(at => (switch {ty} {tag} (branches {..branches}) {value}))]
            }
            shape => vec![nif!(at => (construct {ty} {..members(None, shape.members(), self)}))],
        }
    }

    fn copying_slice(&mut self, slice: &Node, element: Name) -> Vec<Node> {
        let (at, ty, mut nodes) = (slice.pos(), type_of(slice), Vec::new());
        let length = nif!(at => (length {*INT} {slice}));
        let memory = self.allocate(element, &length);
        let copy = self.bind("copy", nif!(at => (view {ty} {memory} {length})), &mut nodes);
        let index = self.bind("index", int(at, 0), &mut nodes);
        let mut item = nif!(at => (element {element} . {slice} {&index}));
        if self.kinds.is_owning(element) {
            item = self.copy(&item);
        }
        nodes.push(counting(
            slice,
            &index,
            nif!(at => (asgn (element {element} . {&copy} {&index}) {item})),
        ));
        nodes.push(copy);
        nodes
    }

    /// The elements are computed before the allocation, in case that leaves the function.
    fn array(&mut self, ty: Name, values: &[Node]) -> Node {
        let (at, element) = (values[0].pos(), type_of(&values[0]));
        let (name, mut nodes) = (self.model.symbols.fresh("elements"), Vec::new());
        let elements = nif!(at => (inframe {ty} (array {ty} {..values})));
        nodes.push(nif!(at => (let {Def(name)} {ty} {elements})));
        let (pointer, count) = (self.model.pointer_to(element), int(at, values.len()));
        let memory = self.allocate(element, &count);
        let memory = self.bind("memory", memory, &mut nodes);
        let size = binary(*INT, "mul", &count, &nif!(at => (sizeof {*INT} {element})));
        let source = self.untyped(&nif!(at => (data {pointer} (local {ty} {name}))));
        nodes.push(builtin(at, *VOID, nurl_memcpy, vec![self.untyped(&memory), source, size]));
        nif!(at => (block {ty} {..nodes} (view {ty} {memory} {count})))
    }

    /// A loop over the elements of a slice, if they own anything.
    fn for_elements(
        &mut self,
        slice: &Node,
        element: Name,
        visit: impl FnOnce(&mut Self, &Node) -> Node,
    ) -> Vec<Node> {
        let (at, mut nodes) = (slice.pos(), Vec::new());
        if self.kinds.is_owning(element) {
            let index = self.bind("index", int(at, 0), &mut nodes);
            let step = visit(self, &nif!(at => (element {element} . {slice} {&index})));
            nodes.push(counting(slice, &index, step));
        }
        nodes
    }

    pub fn bind(&mut self, stem: &str, value: Node, nodes: &mut Vec<Node>) -> Node {
        let (at, ty, name) = (value.pos(), type_of(&value), self.model.symbols.fresh(stem));
        nodes.push(nif!(at => (let {Def(name)} {ty} {value})));
        nif!(at => (local {ty} {name}))
    }

    /// A pointer to new memory for `count` values.
    pub fn allocate(&mut self, ty: Name, count: &Node) -> Node {
        let at = count.pos();
        let size = binary(*INT, "mul", count, &nif!(at => (sizeof {*INT} {ty})));
        let memory = builtin(at, self.model.pointer_to(*VOID), nurl_alloc, vec![size]);
        nif!(at => (conv {self.model.pointer_to(ty)} {memory}))
    }

    pub fn free(&mut self, pointer: &Node) -> Node {
        builtin(pointer.pos(), *VOID, nurl_free, vec![self.untyped(pointer)])
    }

    pub fn untyped(&mut self, pointer: &Node) -> Node {
        nif!(pointer.pos() => (conv {self.model.pointer_to(*VOID)} {pointer}))
    }

    pub fn is_not_null(&mut self, pointer: &Node) -> Node {
        let address = self.untyped(pointer);
        binary(*BOOL, "neq", &address, &nif!(pointer.pos() => (zero {type_of(&address)})))
    }
}

/// That of the procs which are made here. Like the library, they cast no string.
pub fn origin(at: Pos) -> Node {
    Origin::new(Edition::V2).with(Flag::Library, true).node(at)
}

/// Runs `step` for each `index` from where it is to the length of `slice`.
fn counting(slice: &Node, index: &Node, step: Node) -> Node {
    let at = slice.pos();
    nif!(at => (while {binary(*BOOL, "lt", index, &nif!(at => (length {*INT} {slice})))}
        (block {*VOID} {step} (asgn {index} {binary(*INT, "add", index, &int(at, 1))}))))
}
