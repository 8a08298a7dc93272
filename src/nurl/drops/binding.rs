//! Declarations.
//!
//! A variable that starts with a value of its own is an *owner*, and copies any borrow that it is
//! given later. One that starts as a borrow is a *cursor*: it stays a borrow where it can, and owns
//! what it is given only if that is new.

use super::Rewriter;
use super::frame::{Frame, Mark, Role, Variable};
use super::value::{TEMPORARY, Use, Value};
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{Member, as_local, boolean, when};
use crate::nurl::typed::{Expr, root_of, type_of};
use crate::nurl::types::{STR, Shape};

impl Rewriter<'_, '_> {
    pub(super) fn declare(&mut self, at: Pos, name: Name, written: &Node, nodes: &mut Vec<Node>) {
        let (ty, mark) = (type_of(written), self.mark());
        let (mut role, mut how, init) = match Expr::of(written) {
            Expr::Temporary { value, .. } | Expr::Iterated { value, .. } => {
                (Role::Hidden, Use::Read, value)
            }
            Expr::Cursor { value, .. } => (Role::Cursor, Use::Read, value),
            Expr::Payload { .. } if is_in_variable(written) => (Role::Binder, Use::Read, written),
            Expr::Field { .. } if is_in_variable(written) => (Role::Cursor, Use::Read, written),
            _ => (Role::Named, Use::Bind, written),
        };
        let is_assigned = self.usage.assigned.contains(&name);
        let is_late = self.usage.late.contains(&name);
        let must_own = self.facts.owners.contains(&name);
        if must_own && ty != *STR {
            how = Use::Keep;
        }
        let mut value = self.value(init, how);
        let owns_text = is_assigned && (is_text_literal(init) || self.is_owned_text(init));
        if (must_own && !self.is_raw_cast(init, &value)) || owns_text {
            value = self.owned(value);
        } else if is_late {
            value = self.outliving(value, self.frame.depth);
        }
        if let Expr::Iterated { .. } = Expr::of(written) {
            value = value.map(|items| nif!(at => (iterated {ty} {items})));
        }
        let mut drops = Vec::new();
        if value.source.depth == TEMPORARY && !is_late {
            self.keep_temporaries(mark);
        } else {
            drops = self.unwind(mark);
        }
        value.source.depth = value.source.depth.min(self.frame.depth);
        if role == Role::Named && is_in_variable(init) && value.source.may_be_lent {
            role = Role::Cursor;
        }
        let mut variable = self.new_variable(nif!(at => (local {ty} {name})), role, value.source);
        let is_closure = matches!(self.model.types.shape(ty), Shape::Function { .. });
        let starts_empty = !value.source.may_own && (ty == *STR || is_closure);
        variable.is_owner = self.kinds.is_managed(ty)
            && !self.facts.cursors.contains(&name)
            && (must_own || (!value.source.may_be_lent && !starts_empty));
        let is_changed = is_assigned || self.usage.written.contains(&name);
        let is_raw = self.usage.put_back.contains(&name) || self.usage.taken.contains(&name);
        if !value.source.may_own && (is_raw || !is_changed) && self.may_alias(init) {
            let may_own = self.facts.sources.get(&name).is_some_and(|source| source.may_own);
            variable.alias = Some(init.clone()).filter(|_| !variable.is_owner && !may_own);
            if matches!(Expr::of(init), Expr::Field { .. }) && !variable.is_owner && !is_raw {
                self.frame.field_readers.insert(init.clone(), name);
            }
        }
        if self.is_allocation(init) && !is_assigned {
            self.new_memory.insert(name);
        }
        if self.is_environment(init) && !is_assigned {
            self.environments.insert(name);
        }
        self.introduce(name, variable);
        self.initialise(at, name, value, nodes);
        let guard = if drops.is_empty() { None } else { self.guard_hooks(at) };
        nodes.extend(drops.into_iter().chain(guard));
    }

    /// Adds a variable, with all that earlier rounds have found out about it.
    pub(super) fn introduce(&mut self, name: Name, mut variable: Variable) {
        let (at, ty) = (variable.node.pos(), type_of(&variable.node));
        variable.source |= self.facts.sources.get(&name).copied().unwrap_or_default();
        if variable.is_owner || (self.usage.taken.contains(&name) && self.kinds.is_owning(ty)) {
            variable.source = self.views_of(ty, variable.source).owned();
        }
        if variable.source.may_own {
            variable.flag = Some(self.new_flag(format_args!("{}_owns", name.stem()), at));
        }
        let has_keepers = variable.source.may_be_lent
            && self.usage.written.contains(&name)
            && !self.usage.put_back.contains(&name);
        if has_keepers {
            variable.source.depth = variable.depth;
        }
        if variable.flag.is_some() || has_keepers {
            self.frame.declared.push(name);
            if !self.usage.late.contains(&name) {
                self.frame.alive.push(name);
            }
        }
        self.frame.variables.insert(name, variable);
        for path in self.facts.moved.get(&name).cloned().unwrap_or_default() {
            self.moved_flag(name, path, at);
        }
    }

    fn initialise(&mut self, at: Pos, name: Name, value: Value, nodes: &mut Vec<Node>) {
        let ty = value.ty();
        if self.usage.late.contains(&name) {
            // It outlives its scope, so in a loop it still has the value of the round before.
            self.frame.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
            return self.overwrite(name, value, nodes);
        }
        let variable = &self.frame.variables[&name];
        let is_owned = match variable.is_owner {
            true => boolean(at, true),
            false => value.is_owned(),
        };
        nodes.push(nif!(at => (let {Def(name)} {ty} {value.node})));
        nodes.extend(variable.flag.iter().map(|flag| nif!(at => (asgn {flag} {&is_owned}))));
    }

    /// Drops what a variable holds, and gives it `value`.
    pub(super) fn overwrite(&mut self, name: Name, mut value: Value, nodes: &mut Vec<Node>) {
        let at = value.node.pos();
        let Variable { flag: Some(flag), node, .. } = self.frame.variables[&name].clone() else {
            return self.store(name, value, nodes);
        };
        value.node = self.bind(value.node, nodes);
        nodes.push(when(flag, self.release_rest(name, &node.with_pos(at)), Vec::new()));
        self.store(name, value, nodes);
        nodes.extend(self.guard_hooks(at));
    }

    /// Lets the temporaries since `mark` live to the end of the current scope.
    fn keep_temporaries(&mut self, mark: Mark) {
        let Frame { alive, variables, depth, .. } = &mut self.frame;
        for name in &alive[mark.0..] {
            variables.entry(*name).and_modify(|temporary| temporary.depth = *depth);
        }
    }

    /// Declares the variables since `mark`, whose `let` is in `nodes`, outside their block.
    pub(super) fn prolong(&mut self, mark: Mark, nodes: &mut [Node]) {
        for node in nodes {
            if let Expr::Let { name, ty, value } = Expr::of(node)
                && self.frame.alive[mark.0..].contains(&name)
            {
                let at = node.pos();
                self.frame.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
                *node = nif!(at => (asgn (local {ty} {name}) {value}));
            }
        }
    }

    /// Whether `place` is the same for as long as a variable that is read from it lives.
    fn may_alias(&self, place: &Node) -> bool {
        let is_fixed = |operand: &Node| match as_local(operand) {
            Some(name) => !self.usage.assigned.contains(&name),
            None => matches!(Expr::of(operand), Expr::Literal { .. }),
        };
        self.kinds.is_managed(type_of(place))
            && match Expr::of(root_of(place)) {
                Expr::Local { .. } => type_of(place) != *STR || Member::of(place).is_none(),
                Expr::At { pointer, index, .. } => is_fixed(pointer) && is_fixed(index),
                Expr::Deref { pointer, .. } => is_fixed(pointer),
                _ => false,
            }
    }

    /// Whether `expr` is a variable that may own a string.
    pub(super) fn is_owned_text(&self, expr: &Node) -> bool {
        type_of(expr) == *STR
            && as_local(expr).is_some_and(|name| self.frame.variables[&name].flag.is_some())
    }
}

fn is_in_variable(place: &Node) -> bool {
    as_local(root_of(place)).is_some()
}

pub fn is_text_literal(expr: &Node) -> bool {
    matches!(Expr::of(expr), Expr::Literal { ty, .. } if ty == *STR)
}
