//! Expressions. Each is rewritten in one of four ways, by what its place does with the value:
//!
//! - [`evaluate`](Ownership::evaluate) it for keeps, putting a new reference in a given owner;
//! - [`borrow`](Ownership::borrow) it together with its owner;
//! - read it as an [`operand`](Ownership::operand), with no need of the owner;
//! - [`surrender`](Ownership::surrender) it to raw memory.
//!
//! The second and third may leave a temporary alive, which the operation that asked then drops.

use super::Ownership;
use super::flow::{Effects, Holder, variable_of};
use super::glue::is_not_null;
use crate::nif::{Def, Ident, Name, Node, nif};
use crate::nurl::build::{Member, int, when};
use crate::nurl::builtins;
use crate::nurl::typed::{Expr, branches_of, root_of, type_of, unconverted};
use crate::nurl::types::{INT, Shape, VOID};
use crate::runtime::api::Role;

/// A value, and the place of its owner, which is set once the value has been evaluated.
pub struct Borrowed {
    pub value: Node,
    pub owner: Node,
}

impl Ownership<'_> {
    /// Rewrites `expr`. If it owns anything, a reference to that is put in `owner`, which is null.
    pub(super) fn evaluate(&mut self, expr: &Node, owner: Option<&Node>) -> Node {
        let (at, mark) = (expr.pos(), self.mark());
        let owner = owner.filter(|_| self.flow.owns(expr));
        let value = match (Expr::of(expr), owner) {
            (Expr::Literal { ty, .. }, Some(owner)) => nif!(at => (new {ty} {owner} . {expr})),
            (Expr::Literal { ty, value }, None) if self.flow.is_written(expr) => {
                nif!(at => (writable {ty} {value}))
            }
            (Expr::Literal { .. } | Expr::Zero { .. }, _) => return expr.clone(),
            (Expr::Block { ty, body }, _) => return self.block(at, ty, body, owner),
            (Expr::Return { value }, _) => return self.leave(at, value),
            (Expr::Defer { body }, _) => return self.defer(at, body),
            (Expr::While { cond, body }, _) => {
                self.frame.loop_depth += 1;
                let repeat = nif!(at => (while {self.evaluate(cond, None)} {self.discard(body)}));
                self.frame.loop_depth -= 1;
                return repeat;
            }
            (Expr::If { ty, branches, otherwise }, _) => {
                let [branches, otherwise] = self.arms(ty, branches, otherwise, owner);
                return nif!(at => (cond {ty} {branches} {otherwise}));
            }
            (Expr::Switch { ty, selector, branches, otherwise }, _) => {
                let selector = self.evaluate(selector, None);
                let [branches, otherwise] = self.arms(ty, branches, otherwise, owner);
                return nif!(at => (switch {ty} {selector} {branches} {otherwise}));
            }
            (Expr::Assign { place, value }, _) => self.assign(at, place, value),
            (Expr::Call { ty, callee, args }, _) => {
                nif!(at => (call {ty} {callee} {..self.arguments(callee, args, owner)}))
            }
            (Expr::Apply { ty, closure, args }, _) => {
                let later =
                    args.iter().fold(Effects::CALL, |later, arg| later | self.flow.effects(arg));
                let function = self.operand(closure, later);
                let args = self.arguments(type_of(closure), args, owner);
                nif!(at => (apply {ty} {function} {..args}))
            }
            (Expr::Builtin { name, args, .. }, _) => self.builtin(expr, name, args, owner),
            (Expr::Struct { values, .. }, _) => self.construct(expr, None, values, owner),
            (Expr::Variant { variant, values, .. }, _) => {
                self.construct(expr, Some(variant), values, owner)
            }
            (Expr::FromTag { ty, tag }, Some(owner)) => {
                let value = nif!(at => (fromtag {ty} {self.evaluate(tag, None)}));
                self.begin_life(value, owner, Vec::new())
            }
            (Expr::Array { values, .. }, Some(owner)) => self.array(expr, values, owner),
            (Expr::Array { ty, .. }, None) if self.flow.is_in_frame(expr) => {
                nif!(at => (inframe {ty} {self.with_operands(expr, Effects::NONE)}))
            }
            (Expr::Closure { ty, lambda, captured: captured @ [_, ..] }, _) => {
                self.closure(at, ty, lambda, captured, owner)
            }
            (Expr::Element { ty, check, slice, index }, Some(owner)) => {
                let mut nodes = Vec::new();
                let (slice, index) = self.locate(slice, index, Effects::NONE, &mut nodes);
                let element = nif!(at => (element {ty} {check} {slice.value} {&index}));
                let element = self.bind(element, &mut nodes);
                let part = self.element_owner(ty, &slice.owner, &index);
                let in_slice = self.share(ty, owner, &part).into();
                let mut in_view = Vec::new();
                if self.may_be_on_loan(expr) {
                    in_view.push(self.find_loans(ty, &element, owner));
                }
                nodes.push(when(is_not_null(&slice.owner), in_slice, in_view));
                nif!(at => (block {ty} {..nodes} {element}))
            }
            (Expr::Global { ty, name }, Some(owner)) if self.flow.is_owning_global(name) => {
                let global_owner = self.global_owner(name, at);
                nif!(at => (block {ty} {..self.share(ty, owner, &global_owner)} {expr}))
            }
            (_, Some(owner)) if is_in_raw_memory(expr) => self.read_with_loans(expr, owner),
            (
                Expr::Local { ty, .. } | Expr::Field { ty, .. } | Expr::Payload { ty, .. },
                Some(owner),
            ) => {
                let borrowed = self.borrow(expr, Effects::NONE);
                let share = self.share(ty, owner, &borrowed.owner);
                self.then(borrowed.value, share.into())
            }
            // A raw pointer cannot keep a temporary alive, so the program must.
            (Expr::Convert { .. } | Expr::Data { .. } | Expr::View { .. }, _)
                if is_of_temporary(expr) =>
            {
                self.surrender(expr)
            }
            (Expr::Other(_), _) if expr.tag().is_some() => self.host_form(expr, owner),
            _ => self.with_operands(expr, Effects::NONE),
        };
        let drops = self.unwind(mark);
        self.then(value, drops)
    }

    /// Rewrites an expression whose value nothing uses.
    pub(super) fn discard(&mut self, expr: &Node) -> Node {
        if !self.flow.owns(expr) {
            return self.evaluate(expr, None);
        }
        let mark = self.mark();
        let value = self.operand(expr, Effects::NONE);
        nif!(expr.pos() => (block {*VOID} {value} {..self.unwind(mark)}))
    }

    /// A value that stays valid to the end of the operation, though `later` happens before that.
    pub(super) fn operand(&mut self, expr: &Node, later: Effects) -> Node {
        let stays = match Expr::of(expr) {
            Expr::Convert { .. } | Expr::Data { .. } => true,
            _ if !self.flow.owns(expr) => return self.evaluate(expr, None),
            _ if is_in_raw_memory(expr) => !later.may_overwrite_memory(),
            Expr::Field { .. } | Expr::Payload { .. } => true,
            Expr::Local { name, .. } => !(later.assigns && self.flow.is_assigned(name)),
            Expr::Element { .. } => !later.may_overwrite_memory(),
            _ => false,
        };
        if stays { self.with_operands(expr, later) } else { self.hold(expr).value }
    }

    /// The same form, with each part read as an operand.
    pub(super) fn with_operands(&mut self, expr: &Node, later: Effects) -> Node {
        if let Expr::Local { ty, name } = Expr::of(expr) {
            let renamed = self
                .frame
                .variables
                .get(&name)
                .map(|variable| variable.value)
                .filter(|&value| value != name);
            return renamed
                .map_or_else(|| expr.clone(), |name| nif!(expr.pos() => (local {ty} {name})));
        }
        let mut effects_after = self.effects_after(expr.children(), later).into_iter();
        expr.map_children(|part| match (part.tag(), effects_after.next()) {
            (Some(_), Some(later)) => self.operand(part, later),
            _ => part.clone(),
        })
    }

    /// For each operand, what happens after it: the operands that follow, and then `last`.
    pub(super) fn effects_after(&self, operands: &[Node], last: Effects) -> Vec<Effects> {
        let mut effects = vec![last; operands.len()];
        for index in (1..operands.len()).rev() {
            effects[index - 1] = effects[index] | self.flow.effects(&operands[index]);
        }
        effects
    }

    /// Like [`Self::operand`], for an expression that owns something, with its owner.
    pub(super) fn borrow(&mut self, expr: &Node, later: Effects) -> Borrowed {
        if let Some((whole, member)) = Member::of(expr).filter(|_| !is_in_raw_memory(expr)) {
            let (Borrowed { value, owner }, ty) = (self.borrow(whole, later), type_of(expr));
            return Borrowed {
                value: member.read(ty, &value, expr.pos()),
                owner: self.member_owner(type_of(whole), &owner, member, ty),
            };
        }
        if let Expr::Local { name, .. } = Expr::of(expr)
            && !(later.assigns && self.flow.is_assigned(name))
            && let Some(owner) =
                self.frame.variables.get(&name).and_then(|variable| variable.owner.clone())
        {
            return Borrowed { value: self.with_operands(expr, later), owner };
        }
        self.hold(expr)
    }

    /// Evaluates into a temporary that lives to the end of the operation.
    pub(super) fn hold(&mut self, expr: &Node) -> Borrowed {
        let (at, ty) = (expr.pos(), type_of(expr));
        let owner = self.new_owner("temp", ty, at);
        let mut value = self.evaluate(expr, Some(&owner));
        let variable = self.flow.has_drop_method(ty).then(|| self.hoist("temp", ty, at));
        if let Some(variable) = &variable {
            value = nif!(at => (block {ty} (asgn {variable} {value}) {variable}));
        }
        let drop = self.drop(ty, variable.as_ref(), &owner);
        self.keep_alive(vec![drop], false);
        Borrowed { value, owner }
    }

    /// A value that the program takes over: it is never dropped, whoever else still holds it.
    pub(super) fn surrender(&mut self, expr: &Node) -> Node {
        match Expr::of(expr) {
            Expr::Convert { .. } | Expr::Data { .. } | Expr::View { .. } => {
                expr.map_children(|part| {
                    if part.tag().is_some() { self.surrender(part) } else { part.clone() }
                })
            }
            _ if self.flow.owns(expr) => {
                let Borrowed { value, owner } = self.borrow(expr, Effects::NONE);
                let hand_over = self.hand_over(type_of(expr), &owner);
                self.then(value, vec![hand_over])
            }
            _ => self.evaluate(expr, None),
        }
    }

    /// Evaluates `value`, runs `after`, and gives the value.
    pub(super) fn then(&mut self, value: Node, after: Vec<Node>) -> Node {
        let (at, ty) = (value.pos(), type_of(&value));
        if after.is_empty() {
            return value;
        }
        if ty == *VOID {
            return nif!(at => (block {ty} {value} {..after}));
        }
        let mut nodes = Vec::new();
        let is_settled = matches!(
            Expr::of(root_of(&value)),
            Expr::Local { .. } | Expr::Literal { .. } | Expr::Zero { .. }
        );
        let value = if is_settled { value } else { self.bind(value, &mut nodes) };
        nif!(at => (block {ty} {..nodes} {..after} {value}))
    }

    /// Declares a variable for a value, and gives its use.
    pub(super) fn bind(&mut self, value: Node, nodes: &mut Vec<Node>) -> Node {
        let (at, ty, name) = (value.pos(), type_of(&value), self.symbols.fresh("value"));
        nodes.push(nif!(at => (let {Def(name)} {ty} {value})));
        nif!(at => (local {ty} {name}))
    }

    /// A slice that owns its elements and an index into it, both in variables.
    pub(super) fn locate(
        &mut self,
        slice: &Node,
        index: &Node,
        later: Effects,
        nodes: &mut Vec<Node>,
    ) -> (Borrowed, Node) {
        let Borrowed { value, owner } = self.borrow(slice, later | self.flow.effects(index));
        let value = self.bind(value, nodes);
        let index = self.evaluate(index, None);
        (Borrowed { value, owner }, self.bind(index, nodes))
    }

    fn arms(
        &mut self,
        ty: Name,
        branches: &Node,
        otherwise: &Node,
        owner: Option<&Node>,
    ) -> [Node; 2] {
        let arm = |this: &mut Self, arm| {
            if ty == *VOID { this.discard(arm) } else { this.evaluate(arm, owner) }
        };
        let rewritten = branches_of(branches).map(|(test, value)| {
            nif!(test.pos() => (branch {self.evaluate(test, None)} {arm(self, value)}))
        });
        [nif!(branches.pos() => (branches {..rewritten})), arm(self, otherwise)]
    }

    /// The arguments of a call, with the owners that the callee needs and the one for its result.
    fn arguments(&mut self, callee: Name, args: &[Node], result_owner: Option<&Node>) -> Vec<Node> {
        let mut passed = Vec::with_capacity(args.len());
        for (index, (arg, later)) in
            args.iter().zip(self.effects_after(args, Effects::CALL)).enumerate()
        {
            let param = Holder::Param(callee, index);
            let is_counted = self.flow.is_counted(param);
            // Only a temporary is handed over by a callee that stores it: a named value keeps
            // its owner.
            let is_named = self.flow.is_named(arg);
            if is_counted && self.flow.owns(arg) && (self.flow.is_kept(param) || !is_named) {
                let Borrowed { value, owner } = self.borrow(arg, later);
                passed.extend([value, owner]);
                continue;
            }
            let outlives_call = self.flow.is_kept(param) || self.flow.is_stored(param);
            passed.push(if self.flow.needs_loan(arg, param) {
                self.lend(arg, later)
            } else if outlives_call && !self.flow.owns(arg) {
                self.evaluate(arg, None)
            } else {
                self.operand(arg, later)
            });
            if is_counted {
                passed.push(nif!(arg.pos() => (zero {self.owner_type(type_of(arg))})));
            }
        }
        passed.extend(result_owner.map(|owner| self.address(owner)));
        passed
    }

    fn builtin(&mut self, call: &Node, name: Name, args: &[Node], owner: Option<&Node>) -> Node {
        let roles = builtins::roles(name);
        let name = self.builtin_with_loans(name, args).unwrap_or(name);
        let effects_after = self.effects_after(args, Effects::NONE);
        let args = args.iter().zip(effects_after).enumerate().map(|(index, (arg, later))| {
            match roles.get(index) {
                Some(Role::Freed | Role::Stored) => self.surrender(arg),
                _ => self.operand(arg, later),
            }
        });
        let (at, ty) = (call.pos(), type_of(call));
        let call = nif!(at => (builtin {ty} {Ident(name)} {..args}));
        match owner {
            Some(owner) => nif!(at => (new {ty} {owner} . {call})),
            None => call,
        }
    }

    /// A struct or a variant, which takes a reference to what each of its values owns.
    fn construct(
        &mut self,
        expr: &Node,
        variant: Option<i64>,
        values: &[Node],
        owner: Option<&Node>,
    ) -> Node {
        let (ty, mut shares) = (type_of(expr), Vec::new());
        let mut parts = expr.children()[..expr.children().len() - values.len()].to_vec();
        for ((index, value), later) in
            (0..).zip(values).zip(self.effects_after(values, Effects::NONE))
        {
            let owner = owner.filter(|_| self.flow.owns(value));
            let owner = owner.map(|owner| {
                self.member_owner(ty, owner, Member { variant, index }, type_of(value))
            });
            parts.push(match owner {
                // If a later value leaves the function, there is no whole to drop this one with.
                Some(owner) if later.exits => {
                    let borrowed = self.borrow(value, later);
                    shares.extend(self.share(type_of(value), &owner, &borrowed.owner));
                    borrowed.value
                }
                owner => self.evaluate(value, owner.as_ref()),
            });
        }
        let whole = expr.with_children(parts);
        match owner {
            Some(owner) => self.begin_life(whole, owner, shares),
            None => whole,
        }
    }

    /// Gives a new value the owner that says when its `drop` method is due, if it has one.
    fn begin_life(&mut self, value: Node, owner: &Node, mut after: Vec<Node>) -> Node {
        if let Some(life) = self.own_life(type_of(&value), owner) {
            after.push(nif!(value.pos() => (begin {life})));
        }
        self.then(value, after)
    }

    fn array(&mut self, expr: &Node, values: &[Node], owner: &Node) -> Node {
        let (at, ty) = (expr.pos(), type_of(expr));
        let &Shape::Slice(element) = self.types.shape(ty) else { return expr.clone() };
        let (mut elements, mut shares) = (Vec::with_capacity(values.len()), Vec::new());
        for (index, (value, later)) in
            values.iter().zip(self.effects_after(values, Effects::NONE)).enumerate()
        {
            if self.flow.owns(value) {
                let (borrowed, part) = (
                    self.borrow(value, later),
                    self.element_owner(element, owner, &int(at, index)),
                );
                shares.extend(self.share(element, &part, &borrowed.owner));
                elements.push(borrowed.value);
            } else {
                elements.push(self.evaluate(value, None));
            }
        }

        let finish = self.flow.can_own(element).then(|| self.finish_slice(element, at));
        let parts = finish.map(|_| {
            nif!(at => (addparts {owner} {values.len()} (sizeof {*INT} {self.owner_type(element)})))
        });
        let slice = nif!(at => (new {ty} {owner} {finish} (array {ty} {..elements})));
        self.then(slice, parts.into_iter().chain(shares).collect())
    }
}

/// Whether an expression is a global or behind a raw pointer, or is a member of such a value.
fn is_in_raw_memory(expr: &Node) -> bool {
    matches!(Expr::of(root_of(expr)), Expr::At { .. } | Expr::Global { .. })
}

/// Whether a raw pointer or a view is made from a value that no variable holds.
fn is_of_temporary(expr: &Node) -> bool {
    let pointer = if let Expr::View { pointer, .. } = Expr::of(expr) { pointer } else { expr };
    variable_of(unconverted(pointer)).is_none()
}
