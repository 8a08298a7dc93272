//! The variables of a function, its scopes and the ways out of them.
//!
//! A variable that may own its value has a flag, which is false while it does not. So one run of
//! drops at the end serves every `^` and every panic, and the code stays linear in their number.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::Rewriter;
use super::steps::{Owner, Step};
use super::value::{Source, TEMPORARY, Value};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{Member, after, as_local, boolean, for_members, not, when};
use crate::nurl::typed::{Expr, type_of};
use crate::nurl::types::{BOOL, STR, VOID};

#[derive(Default)]
pub struct Frame {
    pub variables: FxHashMap<Name, Variable>,
    pub hoisted: Vec<Node>,
    pub flags: IndexSet<Name>,
    /// The variables that may need a drop, in the order of their declaration.
    pub declared: Vec<Name>,
    /// Those of them that the open scopes and operations will drop.
    pub alive: Vec<Name>,
    /// How many scopes are open. That of the parameters is the first.
    pub depth: u32,
    pub loops: Vec<Loop>,
    /// The latest variable that borrows each field.
    pub field_readers: FxHashMap<Node, Name>,
}

pub struct Loop {
    pub mark: Mark,
    /// The depth of its body.
    pub depth: u32,
}

/// A point in the stack of what is alive.
#[derive(Clone, Copy)]
pub struct Mark(pub usize);

#[derive(Clone)]
pub struct Variable {
    /// The `local` that reads it.
    pub node: Node,
    pub depth: u32,
    /// How many loops are around its declaration.
    pub loops: usize,
    /// All that it is given.
    pub source: Source,
    pub role: Role,
    /// Whether it owns its value now, if it ever may.
    pub flag: Option<Node>,
    /// It copies a borrow that is assigned to it.
    pub is_owner: bool,
    /// The place that it is a second name of.
    pub alias: Option<Node>,
    /// The members that may move out of it, each with the flag that says so.
    pub moved: IndexMap<Vec<Member>, Node>,
    /// In a borrow, the owners of what its members were given.
    pub keepers: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Named,
    /// It starts as a borrow of a variable or of a member of one.
    Cursor,
    /// The payload in an arm.
    Binder,
    Param(usize),
    Capture(usize),
    Hidden,
    Temporary,
}

impl Variable {
    pub fn owner(&self) -> Option<Owner> {
        let owner = match self.role {
            Role::Hidden => Owner::Hidden,
            Role::Temporary => Owner::Temporary,
            _ => Owner::Named,
        };
        self.flag.as_ref().map(|_| owner)
    }

    /// The source of a borrow of it.
    pub fn borrowed(&self) -> Source {
        let depth = if self.flag.is_some() { self.depth } else { 0 };
        Source { depth: self.source.depth.max(depth), ..self.source.lent() }
    }
}

pub fn set(flag: &Node, value: bool) -> Node {
    nif!(flag.pos() => (asgn {flag} {boolean(flag.pos(), value)}))
}

impl Rewriter<'_, '_> {
    pub(super) fn new_variable(&self, node: Node, role: Role, source: Source) -> Variable {
        Variable {
            node,
            depth: if role == Role::Temporary { TEMPORARY } else { self.frame.depth },
            loops: self.frame.loops.len(),
            source,
            role,
            flag: None,
            is_owner: false,
            alias: None,
            moved: IndexMap::new(),
            keepers: Vec::new(),
        }
    }

    /// A variable that is declared, as zero, at the top of the function.
    pub(super) fn hoist(&mut self, stem: impl std::fmt::Display, ty: Name, at: Pos) -> Node {
        let name = self.model.symbols.fresh(stem);
        self.frame.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
        nif!(at => (local {ty} {name}))
    }

    pub(super) fn new_flag(&mut self, stem: impl std::fmt::Display, at: Pos) -> Node {
        let flag = self.hoist(stem, *BOOL, at);
        self.frame.flags.extend(as_local(&flag));
        flag
    }

    /// Declares a variable that never owns, and gives its use.
    pub(super) fn bind(&mut self, value: Node, nodes: &mut Vec<Node>) -> Node {
        let (at, ty, name) = (value.pos(), type_of(&value), self.model.symbols.fresh("value"));
        nodes.push(nif!(at => (let {Def(name)} {ty} {value})));
        nif!(at => (local {ty} {name}))
    }

    /// A temporary that is empty, and that no scope drops yet.
    pub(super) fn new_temporary(&mut self, ty: Name, source: Source, at: Pos) -> Name {
        let (name, flag) = (self.model.symbols.fresh("temp"), self.new_flag("temp_owns", at));
        self.frame.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
        let variable = self.new_variable(nif!(at => (local {ty} {name})), Role::Temporary, source);
        self.frame.variables.insert(name, Variable { flag: Some(flag), ..variable });
        self.frame.declared.push(name);
        name
    }

    /// Puts `value` in a temporary that lives to the end of the operation.
    pub(super) fn hold(&mut self, value: Value, nodes: &mut Vec<Node>) -> Name {
        let name = self.new_temporary(value.ty(), value.source, value.node.pos());
        self.store(name, value, nodes);
        self.frame.alive.push(name);
        name
    }

    /// Gives a value to a variable that holds nothing.
    pub(super) fn store(&self, name: Name, value: Value, nodes: &mut Vec<Node>) {
        let (at, variable) = (value.node.pos(), &self.frame.variables[&name]);
        let is_owned = if variable.is_owner { boolean(at, true) } else { value.is_owned() };
        nodes.push(nif!(at => (asgn {variable.node.clone().with_pos(at)} {value.node})));
        nodes.extend(variable.flag.iter().map(|flag| nif!(at => (asgn {flag} {&is_owned}))));
    }

    /// The value of a temporary, which no longer drops it.
    pub(super) fn take_back(&mut self, name: Name) -> Node {
        let Variable { node, flag, .. } = &self.frame.variables[&name];
        let updates = flag.iter().map(|flag| set(flag, false));
        nif!(node.pos() => (move {type_of(node)} {node} {node} {..updates}))
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.frame.alive.len())
    }

    /// The drops of all that came alive since `mark`, the last first.
    pub(super) fn drops_since(&mut self, Mark(height): Mark) -> Vec<Node> {
        let names = self.frame.alive[height..].to_vec();
        names.into_iter().rev().flat_map(|name| self.cleanup(name)).collect()
    }

    /// The same, where their lives end.
    pub(super) fn unwind(&mut self, mark: Mark) -> Vec<Node> {
        let drops = self.drops_since(mark);
        self.frame.alive.truncate(mark.0);
        drops
    }

    /// Ends an operation. Its temporaries are left to the next one out if `value` may need them.
    pub(super) fn finish(&mut self, mut value: Value, mark: Mark) -> Value {
        if value.source.depth == TEMPORARY {
            if self.frame.alive.len() > mark.0 {
                return value;
            }
            value.source.depth = self.frame.depth;
        }
        let drops = self.unwind(mark);
        self.then(value, drops)
    }

    /// Evaluates `value`, runs `drops`, and gives the value.
    pub(super) fn then(&mut self, value: Value, mut drops: Vec<Node>) -> Value {
        if drops.is_empty() {
            return value;
        }
        let (at, source, flag) = (value.node.pos(), value.source, value.flag.clone());
        drops.extend(self.guard_hooks(at));
        if value.ty() == *VOID {
            return nif!(at => (block {*VOID} {value.node} {..drops})).into();
        }
        let mut nodes = Vec::new();
        let result = if source.may_own && self.program.hooks_unwind {
            let name = self.new_temporary(value.ty(), source, at);
            self.store(name, value, &mut nodes);
            self.take_back(name)
        } else if matches!(Expr::of(&value.node), Expr::Literal { .. } | Expr::Zero { .. }) {
            value.node
        } else {
            self.bind(value.node, &mut nodes)
        };
        nodes.extend(drops);
        Value { node: after(nodes, result), source, flag }
    }

    /// `if flag { flag = F  drop }` for a variable, and for those that keep its members.
    pub(super) fn cleanup(&mut self, name: Name) -> Vec<Node> {
        let variable = self.frame.variables[&name].clone();
        let mut nodes: Vec<Node> =
            variable.keepers.iter().rev().flat_map(|&keeper| self.cleanup(keeper)).collect();
        if let Some(flag) = &variable.flag {
            let mut drops = vec![set(flag, false)];
            drops.extend(self.release_rest(name, &variable.node));
            nodes.push(when(flag.clone(), drops, Vec::new()));
        }
        nodes
    }

    /// Drops what has not moved out of `place`, which is a variable or a member of it.
    pub(super) fn release_rest(&mut self, name: Name, place: &Node) -> Vec<Node> {
        self.note_hooks(type_of(place));
        let (_, mut path) = Member::path(place);
        let mut nodes = self.release_parts(name, place, &mut path);
        if !matches!(&nodes[..], [only] if matches!(Step::of(only), Step::Release { .. })) {
            nodes = vec![nif!(place.pos() => (dismantle {place} {..nodes}))];
        }
        let moved = self.frame.variables[&name].moved.iter();
        nodes.extend(
            moved.filter(|(part, _)| part.starts_with(&path)).map(|(_, it)| set(it, false)),
        );
        nodes
    }

    fn release_parts(&self, name: Name, place: &Node, path: &mut Vec<Member>) -> Vec<Node> {
        let moved = &self.frame.variables[&name].moved;
        let is_split = moved.keys().any(|part| part.len() > path.len() && part.starts_with(path));
        let drops = if is_split || (path.is_empty() && self.program.dying.contains(&name)) {
            for_members(self.model.types, place, |member, part| {
                if !self.kinds.is_owning(type_of(&part)) {
                    return Vec::new();
                }
                path.push(member);
                let drops = self.release_parts(name, &part, path);
                path.pop();
                drops
            })
        } else {
            vec![nif!(place.pos() => (release {place}))]
        };
        match moved.get(path) {
            Some(has_moved) => vec![when(not(has_moved), drops, Vec::new())],
            None => drops,
        }
    }

    /// Drops what a place outside the function's variables holds.
    pub(super) fn release(&mut self, place: &Node) -> Node {
        self.note_hooks(type_of(place));
        nif!(place.pos() => (release {place}))
    }

    /// A value of this type is dropped or copied, which may run a hook that panics.
    pub(super) fn note_hooks(&mut self, ty: Name) {
        self.summary.may_unwind |= self.program.hooks_unwind && ty != *STR;
    }

    /// Leaves the function if the drops or the copy just before have panicked.
    pub(super) fn guard_hooks(&mut self, at: Pos) -> Option<Node> {
        self.program.hooks_unwind.then(|| self.guard(nif!(at => (block {*VOID}))))
    }

    pub(super) fn guard(&mut self, value: Node) -> Node {
        self.summary.may_unwind = true;
        nif!(value.pos() => (guard {type_of(&value)} {value} {self.exit}))
    }
}
