//! Reading a place, which borrows from it or moves out of it.

use super::Rewriter;
use super::assign::Replacing;
use super::error::Fault;
use super::frame::{Role, Variable, set};
use super::value::{Params, Source, TEMPORARY, Use, Value, Want};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::build::{Member, after, as_local, boolean};
use crate::nurl::typed::{Expr, root_of, type_of};
use crate::nurl::types::{STR, Shape};

/// `expr`, a chain of members, with another value at its start.
pub fn with_root(expr: &Node, root: Node) -> Node {
    match Member::of(expr) {
        Some((whole, member)) => member.read(type_of(expr), &with_root(whole, root), expr.pos()),
        None => root,
    }
}

impl Rewriter<'_, '_> {
    pub(super) fn read(&mut self, expr: &Node, want: Want) -> Value {
        let (root, ty, mark) = (root_of(expr), type_of(expr), self.mark());
        let mut value = match Expr::of(root) {
            Expr::Local { .. } => return self.read_variable(expr, want),
            Expr::Global { .. } | Expr::At { .. } | Expr::Element { .. } | Expr::Deref { .. } => {
                let place = self.place(expr);
                if self.is_emptied_by(expr, want.how) { self.empty_out(place) } else { place }
            }
            _ => {
                let whole = self.value(root, Use::Read);
                if whole.source.may_own {
                    let mut nodes = Vec::new();
                    let name = self.hold(whole, &mut nodes);
                    let part = with_root(expr, self.frame.variables[&name].node.clone());
                    self.read_variable(&part, want).map(|part| after(nodes, part))
                } else {
                    Value::new(with_root(expr, whole.node), whole.source.lent())
                }
            }
        };
        if !self.kinds.may_refer(ty) {
            value.source = Source::NONE;
        }
        self.finish(value, mark)
    }

    /// A place that stays one, and the source of a borrow of it.
    pub(super) fn place(&mut self, expr: &Node) -> Value {
        let root = root_of(expr);
        let whole = match Expr::of(root) {
            Expr::Local { name, .. } => {
                Value::new(root.clone(), self.frame.variables[&name].borrowed())
            }
            _ => self.with_operands(root),
        };
        Value::new(with_root(expr, whole.node), whole.source.lent())
    }

    /// Whether a place outside the variables gives up its value. Raw code that releases a member
    /// by hand means that very value, and what cannot be copied leaves no other choice. Nor is
    /// a value copied that is about to be replaced.
    fn is_emptied_by(&self, place: &Node, how: Use) -> bool {
        let ty = type_of(place);
        let is_field = matches!(Expr::of(place), Expr::Field { .. });
        let is_replaced = |it: &Replacing| {
            it.may_be_emptied && it.place == *place && it.loops == self.frame.loops.len()
        };
        if self.replacing.as_ref().is_some_and(is_replaced) && self.kinds.drops_zero_as_nothing(ty)
        {
            return matches!(how, Use::Keep | Use::Offer | Use::Consume)
                && self.kinds.is_owning(ty);
        }
        let may_empty = match Expr::of(root_of(place)) {
            Expr::At { .. } => is_field || matches!(Expr::of(place), Expr::At { .. }),
            Expr::Deref { .. } => {
                is_field && !self.kinds.is_copyable(ty) && self.kinds.drops_zero_as_nothing(ty)
            }
            _ => false,
        };
        may_empty && how == Use::Consume && self.kinds.is_owning(ty)
    }

    /// Takes the value out of a place, and leaves zero there.
    fn empty_out(&mut self, place: Value) -> Value {
        let (at, ty, mut nodes) = (place.node.pos(), place.ty(), Vec::new());
        self.note_replaced(&place.node);
        let pinned = self.pinned(&place.node, &mut nodes);
        let value = self.bind(nif!(at => (claim {ty} {&pinned})), &mut nodes);
        nodes.push(nif!(at => (asgn {pinned} (zero {ty}))));
        Value::new(after(nodes, value), self.views_of(ty, place.source).owned())
    }

    /// What a value of its own still depends on, if it was made from one with this source.
    pub(super) fn views_of(&self, ty: Name, source: Source) -> Source {
        if ty != *STR && self.kinds.is_viewing(ty) { source.dependencies() } else { Source::NONE }
    }

    /// The same place, with its operands in variables, so that it can be used twice.
    pub(super) fn pinned(&mut self, place: &Node, nodes: &mut Vec<Node>) -> Node {
        let root = root_of(place).map_children(|part| {
            let is_settled = part.tag().is_none()
                || matches!(
                    Expr::of(part),
                    Expr::Local { .. } | Expr::Literal { .. } | Expr::Checked {}
                );
            if is_settled { part.clone() } else { self.bind(part.clone(), nodes) }
        });
        with_root(place, root)
    }

    /// `expr`, a variable or a member of one, by the first name of its place.
    pub(super) fn resolved(&self, expr: &Node) -> Node {
        let alias =
            as_local(root_of(expr)).and_then(|name| self.frame.variables[&name].alias.as_ref());
        alias.map_or_else(|| expr.clone(), |alias| with_root(expr, self.resolved(alias)))
    }

    fn read_variable(&mut self, expr: &Node, want: Want) -> Value {
        let (ty, root) = (type_of(expr), root_of(expr));
        let name = as_local(root).expect("the caller has seen a variable");
        let variable = &self.frame.variables[&name];
        let is_whole = Member::of(expr).is_none();
        let (role, borrowed) = (variable.role, variable.borrowed());
        if !self.kinds.is_managed(ty) {
            let refers = is_whole || self.kinds.is_viewing(ty);
            return Value::new(expr.clone(), if refers { borrowed } else { Source::NONE });
        }
        let place = self.resolved(expr);
        let mut value = Value::new(expr.clone(), borrowed);
        match as_local(root_of(&place)) {
            None if self.is_emptied_by(&place, want.how) => {
                return self.empty_out(Value::new(place, borrowed));
            }
            None => {}
            Some(owner) if self.hands_over(expr, &place, owner, want) => {
                return self.move_out(expr, &place, owner);
            }
            Some(lender) => {
                if let Variable { role: Role::Param(index), flag: None, .. } =
                    self.frame.variables[&lender]
                    && self.is_wanted_from_caller(&place, index, want.how)
                {
                    // Only the other returns say whether the function lends from this parameter.
                    value.source.params = Params::default();
                    self.returned.add(Params::only(index));
                    return value;
                }
            }
        }
        let is_copied = matches!(want.how, Use::Keep | Use::Offer | Use::Consume) && ty != *STR;
        if is_copied && role == Role::Cursor && !self.kinds.is_copyable(ty) {
            self.make_owner(name);
        }
        // A function of the program lends a member or a payload, but not a variable of its own.
        let is_returned = want.how == Use::Return && is_whole && !self.function.is_library();
        let is_slice = matches!(self.model.types.shape(ty), Shape::Slice(_));
        if is_returned
            && matches!(role, Role::Named | Role::Cursor)
            && self.kinds.is_owning(ty)
            && self.kinds.is_copyable(ty)
            && !is_slice
        {
            return self.owned(value);
        }
        value
    }

    /// Infers that a borrowed parameter is a sink, where `place` in it is wanted for keeps. Gives
    /// whether it is returned whole, which is settled later.
    fn is_wanted_from_caller(&mut self, place: &Node, index: usize, how: Use) -> bool {
        let (ty, (root, path)) = (type_of(place), Member::path(place));
        if self.function.closure.is_some() {
            if how == Use::Consume && ty != *STR && !self.function.is_library() {
                self.fault(place.pos(), Fault::ClosureParamReleased);
            }
            return false;
        }
        if ty == *STR {
            if how == Use::Forget && path.is_empty() {
                self.infer_sink(index, how);
            }
            return false;
        }
        let is_closure = matches!(self.model.types.shape(type_of(root)), Shape::Function { .. });
        let is_fixed =
            self.function.is_exported() || self.program.hooks.contains(&self.function.name);
        if is_closure || is_fixed || !self.is_movable(place) {
            return false;
        }
        let is_whole = path.is_empty() || self.is_unwrapping(place);
        match how {
            Use::Return if path.is_empty() && !self.summary.result.params.has(index) => {
                return true;
            }
            Use::Consume | Use::Forget => self.infer_sink(index, Use::Consume),
            Use::Keep | Use::ReturnPart if path.is_empty() => self.infer_sink(index, Use::Keep),
            Use::Keep | Use::Offer if !self.kinds.is_copyable(ty) => {
                self.infer_sink(index, Use::Keep)
            }
            Use::Keep if is_whole => self.infer_sink(index, Use::Keep),
            Use::Offer | Use::ReturnPart if is_whole => self.infer_sink(index, Use::Offer),
            Use::Return if is_whole && !path.is_empty() => self.infer_sink(index, Use::Offer),
            _ => {}
        }
        false
    }

    /// Whether `place` is reached only through the payloads of Options and Results.
    fn is_unwrapping(&self, place: &Node) -> bool {
        let Some((whole, _)) = Member::of(place) else { return true };
        let is_fallible = match self.model.types.shape(type_of(whole)) {
            Shape::Enum { variants, .. } => variants.first().is_some_and(|first| first.name == "F"),
            _ => false,
        };
        is_fallible && self.is_unwrapping(whole)
    }

    /// Whether no destructor would miss the member, if it moved out.
    fn is_movable(&self, place: &Node) -> bool {
        let Some((whole, _)) = Member::of(place) else { return true };
        let is_dying = as_local(whole).is_some_and(|name| self.program.dying.contains(&name));
        (is_dying || self.model.types.shape(type_of(whole)).drop_method().is_none())
            && self.is_movable(whole)
    }

    /// Whether the value of `expr` moves out of `place`, which is in the variable `owner`.
    fn hands_over(&self, expr: &Node, place: &Node, owner: Name, want: Want) -> bool {
        let (ty, how, variable) = (type_of(expr), want.how, &self.frame.variables[&owner]);
        let (_, path) = Member::path(place);
        if variable.flag.is_none() {
            return false;
        }
        let is_released = matches!(how, Use::Consume | Use::Forget);
        let is_ending = match variable.depth {
            TEMPORARY => how != Use::Read,
            depth => depth > want.floor && !self.usage.deferred.contains(&owner),
        };
        if ty == *STR {
            return path.is_empty() && (is_released || (is_ending && how != Use::Keep));
        }
        if !self.is_movable(place) {
            return false;
        }
        if is_ending && matches!(how, Use::Read | Use::Bind | Use::Return) {
            return true;
        }
        let is_unique = !self.kinds.is_copyable(ty) && how != Use::Bind;
        let is_shared = how == Use::Offer
            || matches!(self.model.types.shape(ty), Shape::Slice(_) | Shape::Function { .. });
        let is_replaced = self.replacing.as_ref().is_some_and(|it| it.covers(place));
        match how {
            Use::Read => false,
            _ if is_unique || how == Use::Forget => true,
            Use::Return | Use::ReturnPart if self.usage.deferred.contains(&owner) => false,
            _ if path.is_empty() && !variable.source.may_be_lent && (is_released || !is_shared) => {
                true
            }
            _ if path.iter().any(|member| member.variant.is_none()) => {
                (is_released || is_ending || is_replaced)
                    && self.is_last_use(expr, root_of(expr).pos(), want)
            }
            _ => self.is_last_use(expr, root_of(expr).pos(), want),
        }
    }

    /// Whether nothing after `at` needs `place`, under this name or an earlier one.
    fn is_last_use(&self, place: &Node, at: Pos, want: Want) -> bool {
        let (root, path) = Member::path(place);
        let Some(name) = as_local(root) else { return false };
        let variable = &self.frame.variables[&name];
        let (mut reads, mut loops) = (&self.usage.reads, variable.loops);
        if let Some(replacing) = self.replacing.as_ref().filter(|it| it.covers(place)) {
            (reads, loops) = (&replacing.reads, replacing.loops);
        }
        let is_repeated = loops < self.frame.loops.len() && want.floor > 0;
        let is_read_again = !matches!(variable.role, Role::Hidden | Role::Temporary)
            && reads.is_read_after(name, path.first().copied(), at);
        let earlier = variable.alias.as_ref().map(|alias| with_root(place, alias.clone()));
        !is_repeated
            && !is_read_again
            && !self.usage.deferred.contains(&name)
            && earlier.is_none_or(|earlier| self.is_last_use(&earlier, at, want))
    }

    pub(super) fn move_out(&mut self, expr: &Node, place: &Node, owner: Name) -> Value {
        let (at, ty, (_, path)) = (expr.pos(), type_of(expr), Member::path(place));
        let Variable { source, flag, .. } = &self.frame.variables[&owner];
        let (mut source, flag) = (*source, flag.clone().expect("only an owner is moved from"));
        let mut updates = Vec::new();
        let is_owned = source.may_be_lent.then(|| self.new_flag("is_owned", at));
        match &is_owned {
            Some(is_owned) => updates.push(nif!(at => (asgn {is_owned} {&flag}))),
            None => source = self.views_of(ty, source).owned(),
        }
        if path.is_empty() {
            updates.push(set(&flag, false));
        } else {
            let has_moved = is_owned.clone().unwrap_or_else(|| boolean(at, true));
            updates.push(nif!(at => (asgn {self.moved_flag(owner, path, at)} {has_moved})));
        }
        let node = nif!(at => (move {ty} {place} {expr} {..updates}));
        Value { node, source, flag: is_owned }
    }

    /// The flag that says whether a member has moved out of a variable.
    pub(super) fn moved_flag(&mut self, name: Name, path: Vec<Member>, at: Pos) -> Node {
        if let Some(known) = self.frame.variables[&name].moved.get(&path) {
            return known.clone();
        }
        // In a loop, an assignment that is earlier in the text needs to know of it too.
        if self.usage.assigned.contains(&name) || self.usage.written.contains(&name) {
            self.facts.is_new |= self.facts.moved.entry(name).or_default().insert(path.clone());
        }
        let flag = self.new_flag(format_args!("{}_part_moved", name.stem()), at);
        self.variable_mut(name).moved.insert(path, flag.clone());
        flag
    }

    pub(super) fn variable_mut(&mut self, name: Name) -> &mut Variable {
        self.frame.variables.get_mut(&name).expect("a variable is declared before it is used")
    }

    /// An `inout` argument or a capture by reference. Only an owner's value can be replaced.
    pub(super) fn reference(&mut self, ty: Name, place: &Node, is_replaced: bool) -> Value {
        let is_owned = self.kinds.is_owning(type_of(place))
            || (type_of(place) == *STR && Member::of(place).is_none());
        if is_replaced && is_owned {
            self.note_replaced(place);
            if let Some(name) = as_local(root_of(place)) {
                self.make_owner(name);
            }
        }
        let place = self.place(place);
        Value::new(
            nif!(place.node.pos() => (reference {ty} {place.node})),
            place.source.dependencies(),
        )
    }

    /// Records that the function drops a value behind a reference, if `place` is behind one.
    pub(super) fn note_replaced(&mut self, place: &Node) {
        if let Expr::Deref { pointer, .. } = Expr::of(root_of(place)) {
            self.note_replaced_through(pointer);
        }
    }

    pub(super) fn note_replaced_through(&mut self, reference: &Node) {
        let role = as_local(reference).map(|name| self.frame.variables[&name].role);
        match (role, self.function.closure) {
            (Some(Role::Param(index)), None) | (Some(Role::Capture(index)), _) => {
                self.summary.replaced.add(Params::only(index));
            }
            _ => {}
        }
    }
}
