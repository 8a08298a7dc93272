//! Assignments, which drop the old value once the new one has been computed.

use super::Rewriter;
use super::binding::is_text_literal;
use super::error::Fault;
use super::frame::{Role, Variable, set};
use super::usage::Reads;
use super::value::{Source, Use, Value};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::build::{Member, after, as_local, binary, boolean, not, when};
use crate::nurl::typed::{Expr, root_of, type_of, unconverted};
use crate::nurl::types::{BOOL, STR, VOID};

/// A place whose new value is being computed, which may take the old one apart.
pub struct Replacing {
    pub place: Node,
    /// It is behind an `inout` parameter, and nothing would see it if it were empty for a while.
    pub may_be_emptied: bool,
    pub reads: Reads,
    pub loops: usize,
}

impl Replacing {
    /// Whether `place` is the one that is replaced, or a part of it.
    pub fn covers(&self, place: &Node) -> bool {
        *place == self.place || Member::of(place).is_some_and(|(whole, _)| self.covers(whole))
    }
}

impl Rewriter<'_, '_> {
    /// The new value of `place`.
    fn replacement(&mut self, place: &Node, written: &Node, how: Use) -> Value {
        let reference = match Expr::of(root_of(place)) {
            Expr::Deref { pointer, .. } => as_local(pointer),
            _ => None,
        };
        let is_exclusive = |name: Name| matches!(self.frame.variables[&name].role, Role::Param(_));
        let is_reread = |name: Name| {
            let mut others = Vec::new();
            find_places(written, name, &mut others);
            others.iter().filter(|other| overlaps(other, place)).count() > 1
        };
        let replacing = Replacing {
            place: place.clone(),
            may_be_emptied: reference
                .is_some_and(|it| is_exclusive(it) && !is_reread(it) && !self.may_leave(written)),
            reads: Reads::of(written),
            loops: self.frame.loops.len(),
        };
        let outer = self.replacing.replace(replacing);
        let value = self.value(written, how);
        self.replacing = outer;
        value
    }

    pub(super) fn assign(&mut self, at: Pos, place: &Node, written: &Node) -> Value {
        let (ty, mark, mut nodes) = (type_of(place), self.mark(), Vec::new());
        let root = as_local(root_of(place));
        let is_whole = matches!(
            Expr::of(place),
            Expr::Local { .. } | Expr::Global { .. } | Expr::Deref { .. }
        );
        if !(self.kinds.is_owning(ty) || (ty == *STR && is_whole))
            || self.is_put_back(place, written)
        {
            self.assign_bits(at, place, written, &mut nodes);
        } else if let Expr::Global { name, .. } = Expr::of(place) {
            self.assign_global(name, place, written, &mut nodes);
        } else if let Some(name) = as_local(place) {
            self.assign_variable(name, written, &mut nodes);
        } else if let Some(name) = root.filter(|name| !self.usage.put_back.contains(name)) {
            self.assign_member(name, place, written, &mut nodes);
        } else {
            self.assign_outside(place, written, &mut nodes);
        }
        let node = match <[Node; 1]>::try_from(nodes) {
            Ok([only]) => only,
            Err(several) => nif!(at => (block {*VOID} {..several})),
        };
        self.finish(node.into(), mark)
    }

    /// Whether a borrow goes back to where it was read from, so that nothing changes hands.
    fn is_put_back(&self, place: &Node, value: &Node) -> bool {
        let Some(name) = as_local(value) else { return false };
        let variable = &self.frame.variables[&name];
        let is_raw = matches!(Expr::of(root_of(place)), Expr::At { .. });
        (is_raw && self.usage.put_back.contains(&name))
            || (variable.flag.is_none() && variable.alias.as_ref() == Some(place))
    }

    /// An assignment that drops nothing and takes nothing over.
    fn assign_bits(&mut self, at: Pos, place: &Node, written: &Node, nodes: &mut Vec<Node>) {
        let target = self.place(place).node;
        let is_raw = matches!(Expr::of(root_of(place)), Expr::At { .. });
        let value =
            if is_raw && self.function.is_unsafe() && self.is_owned_text(unconverted(written)) {
                self.surrender(written, false)
            } else {
                let value = self.value(written, Use::Read);
                self.kept_view(value)
            };
        self.note_stored(place, value.source);
        nodes.push(nif!(at => (asgn {target} {value.node})));
    }

    /// Records what `place` depends on, now that it has been given a value.
    fn note_stored(&mut self, place: &Node, source: Source) {
        match as_local(root_of(place)) {
            Some(name) => self.note_source(name, source.dependencies()),
            None if self.kinds.is_viewing(type_of(place)) => self.summary.stored.add(source.params),
            None => {}
        }
    }

    fn note_source(&mut self, name: Name, source: Source) {
        let variable = &self.frame.variables[&name];
        let mut source = Source { depth: source.depth.min(variable.depth), ..source };
        if variable.is_owner {
            source = self.views_of(type_of(&variable.node), source);
        }
        let all = variable.source | source;
        if all != variable.source {
            let known = self.facts.sources.entry(name).or_default();
            self.facts.is_new |= *known != *known | source;
            *known |= source;
            self.variable_mut(name).source.depth = all.depth;
            self.variable_mut(name).source.params = all.params;
        }
    }

    fn assign_variable(&mut self, name: Name, written: &Node, nodes: &mut Vec<Node>) {
        let place = self.frame.variables[&name].node.clone();
        let mut value = self.replacement(&place, written, Use::Bind);
        let Variable { is_owner, depth, flag, .. } = self.frame.variables[&name].clone();
        if self.is_raw_cast(written, &value) {
            // Such bytes may not be text, so they are not copied, and an owner cannot have them.
            if is_owner && !self.facts.owners.contains(&name) {
                self.facts.is_new |= self.facts.cursors.insert(name);
            }
        } else if is_owner || self.is_owned_text(written) {
            value = self.owned(value);
        } else {
            value = self.outliving(value, depth);
            if let Some(flag) =
                flag.filter(|_| value.source.may_be_lent && !is_text_literal(written))
            {
                let ty = value.ty();
                value = self.owned_if(flag, value);
                value = value.map(|node| nif!(node.pos() => (detach {ty} {node} {name})));
            }
        }
        self.note_source(name, value.source);
        self.overwrite(name, value, nodes);
    }

    /// Copies a borrow if `owns` holds, since it may be a part of the value that is to be dropped.
    fn owned_if(&mut self, owns: Node, value: Value) -> Value {
        let (at, source, mut nodes) = (value.node.pos(), value.source, Vec::new());
        let (was_owned, is_owned) = (value.is_owned(), self.new_flag("is_owned", at));
        let held = self.bind(value.node, &mut nodes);
        nodes.push(nif!(at => (asgn {&is_owned} {was_owned})));
        let copy = vec![nif!(at => (asgn {&held} {self.copy(held.clone())})), set(&is_owned, true)];
        nodes.push(when(binary(*BOOL, "and", &owns, &not(&is_owned)), copy, Vec::new()));
        Value {
            node: after(nodes, held),
            source: source | Source::NONE.owned(),
            flag: Some(is_owned),
        }
    }

    /// An assignment to an owning member of the variable `name`.
    fn assign_member(&mut self, name: Name, place: &Node, written: &Node, nodes: &mut Vec<Node>) {
        let (at, value) = (place.pos(), self.replacement(place, written, Use::Keep));
        self.note_stored(place, value.source);
        let source = self.frame.variables[&name].source;
        if source.is_mixed() {
            self.make_owner(name);
        }
        if source.may_be_lent {
            // The old value is its owner's still, and a borrow cannot own the new one.
            let keeper = self.new_temporary(value.ty(), value.source, at);
            self.frame.declared.pop();
            self.variable_mut(name).keepers.push(keeper);
            self.variable_mut(keeper).role = Role::Hidden;
            let (variable, held) =
                (self.frame.variables[&name].node.clone(), self.bind(value.node, nodes));
            nodes.push(
                nif!(at => (asgn {&variable} (detach {type_of(&variable)} {&variable} {keeper}))),
            );
            self.overwrite(keeper, Value::new(held, value.source), nodes);
            return nodes.push(nif!(at => (asgn {place} {&self.frame.variables[&keeper].node})));
        }
        let value = self.bind(value.node, nodes);
        let drops = self.release_rest(name, place);
        nodes.extend(self.unless_inherited(place, written, drops));
        nodes.push(nif!(at => (asgn {place} {value})));
        nodes.extend(self.guard_hooks(at));
    }

    /// The `drops` of the old value of a field. A variable that was read from it and is still
    /// needed takes that over instead, as in a swap.
    fn unless_inherited(&mut self, field: &Node, value: &Node, drops: Vec<Node>) -> Vec<Node> {
        let (at, ty) = (field.pos(), type_of(field));
        let end = value.descendants().map(Node::pos).max().unwrap_or(at);
        let is_needed = |name: &Name| self.usage.reads.is_read_after(*name, None, end);
        let Some(heir) = self.frame.field_readers.get(field).copied().filter(is_needed) else {
            return drops;
        };
        self.note_source(heir, Source::NONE.owned());
        let Variable { node, flag: Some(flag), .. } = &self.frame.variables[&heir] else {
            return drops;
        };
        let inherit = vec![nif!(at => (asgn {node} (claim {ty} {field}))), set(flag, true)];
        vec![nif!(at => (asgn {node} (claim {ty} {node}))), when(not(flag), inherit, drops)]
    }

    /// An assignment through a reference or a pointer, or to an element or a member of a global.
    fn assign_outside(&mut self, place: &Node, written: &Node, nodes: &mut Vec<Node>) {
        let (at, target) = (place.pos(), self.place(place).node);
        // An element behind a raw pointer is its container's to manage, and new memory is empty.
        let is_empty = match Expr::of(root_of(place)) {
            Expr::At { .. } if Member::of(place).is_none() => true,
            Expr::At { pointer, .. } => {
                as_local(pointer).is_some_and(|it| self.new_memory.contains(&it))
            }
            _ => false,
        };
        let target = if is_empty { target } else { self.pinned(&target, nodes) };
        let is_variable = matches!(Expr::of(place), Expr::Deref { .. });
        let value =
            self.replacement(place, written, if is_variable { Use::Bind } else { Use::Keep });
        let value = self.owned(value);
        self.note_stored(place, value.source);
        if is_empty {
            return nodes.push(nif!(at => (asgn {target} {value.node})));
        }
        self.note_replaced(place);
        let value = self.bind(value.node, nodes);
        let drops = vec![self.release(&target)];
        nodes.extend(self.unless_inherited(place, written, drops));
        nodes.push(nif!(at => (asgn {target} {value})));
        nodes.extend(self.guard_hooks(at));
    }

    /// A global of an owning type is an owner. An `s` owns only what `unsafe` code gives it.
    fn assign_global(&mut self, name: Name, place: &Node, written: &Node, nodes: &mut Vec<Node>) {
        let (at, ty) = (place.pos(), type_of(place));
        let mut value = self.value(written, Use::Bind);
        if ty != *STR || (self.function.is_unsafe() && self.is_owned_text(written)) {
            value = self.owned(value);
        } else if value.source.may_own && !self.function.is_unsafe() {
            self.fault(written.pos(), Fault::FreshStringStored);
        }
        self.note_stored(place, value.source);
        if ty == *STR && !self.program.unsafe_globals.contains(&name) {
            return nodes.push(nif!(at => (asgn {place} {value.node})));
        }
        let flag =
            self.model.global_flag(name, ty != *STR && self.kinds.drops_zero_as_nothing(ty), at);
        let is_owned = value.is_owned();
        let is_owned = if ty == *STR { is_owned } else { boolean(at, true) };
        let value = self.bind(value.node, nodes);
        nodes.push(when(flag.clone(), vec![self.release(place)], Vec::new()));
        nodes.extend([nif!(at => (asgn {place} {value})), nif!(at => (asgn {flag} {is_owned}))]);
        nodes.extend(self.guard_hooks(at));
    }
}

/// Collects the places that `code` reads behind the reference `name`.
fn find_places<'t>(code: &'t Node, name: Name, places: &mut Vec<&'t Node>) {
    match Expr::of(root_of(code)) {
        Expr::Deref { pointer, .. } if as_local(pointer) == Some(name) => places.push(code),
        _ => code.children().iter().for_each(|part| find_places(part, name, places)),
    }
}

/// Whether one of two places with the same root is a part of the other.
fn overlaps(first: &Node, second: &Node) -> bool {
    let ((_, first), (_, second)) = (Member::path(first), Member::path(second));
    first.starts_with(&second) || second.starts_with(&first)
}
