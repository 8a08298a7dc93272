//! Expressions. Each is rewritten for what its place does with the value, which [`Use`] says.

use super::Rewriter;
use super::error::Fault;
use super::frame::{Loop, Role};
use super::value::{Source, TEMPORARY, Use, Value, Want};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::build::{after, not};
use crate::nurl::typed::{Expr, branches_of, type_of};
use crate::nurl::types::{STR, Shape, VOID};

impl Rewriter<'_, '_> {
    pub(super) fn value(&mut self, expr: &Node, want: impl Into<Want>) -> Value {
        let (at, ty, want) = (expr.pos(), type_of(expr), want.into());
        let mut value = match Expr::of(expr) {
            Expr::Literal { .. } if ty == *STR => Value::new(expr.clone(), Source::NONE.lent()),
            Expr::Literal { .. } | Expr::Zero { .. } | Expr::SizeOf { .. } => expr.clone().into(),
            Expr::Local { .. }
            | Expr::Global { .. }
            | Expr::Field { .. }
            | Expr::Payload { .. }
            | Expr::Element { .. }
            | Expr::At { .. }
            | Expr::Deref { .. } => self.read(expr, want),
            Expr::Cursor { value, .. } | Expr::Temporary { value, .. } => {
                self.value(value, Use::Read)
            }
            Expr::Block { body, .. } => self.block(at, ty, body, want),
            Expr::If { branches, otherwise, .. } => {
                self.choice(expr, None, branches, otherwise, want)
            }
            Expr::Switch { selector, branches, otherwise, .. } => {
                self.choice(expr, Some(selector), branches, otherwise, want)
            }
            Expr::Return { value } => self.leave(at, value).into(),
            Expr::While { cond, body } => self.repeat(at, cond, body).into(),
            Expr::Break {} | Expr::Continue {} => self.leave_round(expr).into(),
            Expr::Defer { body } => self.defer(at, body),
            Expr::Assign { place, value } => self.assign(at, place, value),
            Expr::Reference { place, .. } => self.reference(ty, place, true),
            Expr::Call { callee, args, .. } => self.call(at, ty, callee, args),
            Expr::Apply { closure, args, .. } => self.apply(at, ty, closure, args),
            Expr::Builtin { name, args, .. } => self.builtin(expr, name, args),
            Expr::Intrinsic { name, args, .. } => self.intrinsic(at, ty, name, args),
            Expr::Panic { message, .. } => self.panic(at, message),
            Expr::Adopt { value, .. } => {
                let mark = self.mark();
                let node = nif!(at => (adopt {ty} {self.value(value, Use::Read).node}));
                self.finish(Value::new(node, Source::NONE.owned()), mark)
            }
            Expr::Struct { values, .. }
            | Expr::Variant { values, .. }
            | Expr::Array { values, .. } => self.aggregate(expr, values, want),
            Expr::Boxed { value, .. } => self.aggregate(expr, std::slice::from_ref(value), want),
            Expr::Closure { lambda, captured: captured @ [_, ..], .. } => {
                self.closure(expr, lambda, captured, want)
            }
            Expr::Closure { .. } => expr.clone().into(),
            Expr::Convert { value, .. } if type_of(value) == ty => self.value(value, want),
            _ => self.operation(expr),
        };
        if !self.kinds.is_managed(ty) {
            value = Value::new(value.node, value.source.dependencies());
        }
        match want.how {
            Use::Keep | Use::Offer if ty != *STR => self.owned(value),
            Use::Consume if !self.is_raw_cast(expr, &value) => self.owned(value),
            _ => value,
        }
    }

    /// Whether an `s` was cast from memory that no variable owns, and so may not be text at all.
    pub(super) fn is_raw_cast(&self, expr: &Node, value: &Value) -> bool {
        matches!(Expr::of(expr), Expr::Convert { .. }) && value.source.depth == 0
    }

    /// A form that only reads its operands.
    fn operation(&mut self, expr: &Node) -> Value {
        let (mark, ty) = (self.mark(), type_of(expr));
        let mut value = self.with_operands(self.zeroed_allocation(expr).as_ref().unwrap_or(expr));
        value.source = match Expr::of(expr) {
            Expr::FromTag { .. } if self.model.types.shape(ty).drop_method().is_some() => {
                Source::NONE.owned()
            }
            Expr::FromTag { .. } => Source::NONE,
            _ if self.kinds.may_refer(ty) => value.source.lent(),
            // An integer may be an address.
            Expr::Convert { .. } | Expr::Binary { .. }
                if self.model.types.shape(ty).is_integer() =>
            {
                value.source
            }
            _ => Source::NONE,
        };
        self.finish(value, mark)
    }

    /// The same form with each part borrowed, and all that those depend on.
    pub(super) fn with_operands(&mut self, expr: &Node) -> Value {
        let mut source = Source::NONE;
        let node = expr.map_children(|part| {
            if part.tag().is_none() {
                return part.clone();
            }
            let operand = self.operand(part);
            source |= operand.source.dependencies();
            operand.node
        });
        Value::new(node, source)
    }

    /// A borrow. A new value is left in a temporary, for the caller to drop.
    pub(super) fn operand(&mut self, expr: &Node) -> Value {
        let value = self.value(expr, Use::Read);
        self.borrowed(value)
    }

    pub(super) fn borrowed(&mut self, value: Value) -> Value {
        if !value.source.may_own {
            return value;
        }
        let mut nodes = Vec::new();
        let name = self.hold(value, &mut nodes);
        let temporary = &self.frame.variables[&name];
        Value::new(after(nodes, temporary.node.clone()), temporary.borrowed())
    }

    /// The value itself where it is owned, and a copy where it is lent.
    pub(super) fn owned(&mut self, value: Value) -> Value {
        let (at, ty) = (value.node.pos(), value.ty());
        if !value.source.may_be_lent {
            return value;
        }
        let keeps_views = ty != *STR && self.kinds.is_viewing(ty);
        let source = if keeps_views { value.source } else { Source::NONE }.owned();
        let Some(flag) = value.flag else { return Value::new(self.copy(value.node), source) };
        let mut nodes = Vec::new();
        let held = self.bind(value.node, &mut nodes);
        let copy = self.copy(held.clone());
        // The `claim` tells the borrow checker, which cannot follow the flag.
        let choice =
            nif!(at => (cond {ty} (branches (branch {not(&flag)} {copy})) (claim {ty} {held})));
        Value::new(after(nodes, choice), source)
    }

    pub(super) fn copy(&mut self, value: Node) -> Node {
        let (at, ty) = (value.pos(), type_of(&value));
        // A handle's `S_share` may count one more owner and then give its argument.
        if self.program.cloners.get(&ty) == Some(&self.function.name) {
            return nif!(at => (claim {ty} {value}));
        }
        if !self.kinds.is_copyable(ty) {
            self.cannot_copy(at, ty);
        }
        let copy = nif!(at => (copy {ty} {value}));
        if self.program.hooks_unwind && ty != *STR { self.guard(copy) } else { copy }
    }

    /// A value that leaves the scopes deeper than `floor` is copied, if it borrows from them.
    pub(super) fn outliving(&mut self, value: Value, floor: u32) -> Value {
        let dangles = value.source.depth > floor && self.kinds.is_owning(value.ty());
        if dangles { self.owned(value) } else { value }
    }

    /// An `s` that a struct or a container keeps, as a view. Raw code takes a new one over.
    pub(super) fn kept_view(&mut self, value: Value) -> Value {
        if value.ty() != *STR || !value.source.may_own {
            return value;
        }
        if !self.function.is_unsafe() {
            self.fault(value.node.pos(), Fault::FreshStringStored);
        }
        Value::new(value.node, value.source.lent())
    }

    /// Rewrites an expression whose value nothing uses.
    pub(super) fn statement(&mut self, expr: &Node) -> Node {
        let mark = self.mark();
        let value = self.operand(expr).node;
        let drops = self.unwind(mark);
        if drops.is_empty() {
            return value;
        }
        self.then(nif!(expr.pos() => (block {*VOID} {value})).into(), drops).node
    }

    fn block(&mut self, at: Pos, ty: Name, body: &[Node], want: Want) -> Value {
        let (mark, outer) = (self.mark(), self.frame.depth);
        self.frame.depth += 1;
        let (statements, last) = match body.split_last() {
            Some((last, others)) if ty != *VOID => (others, Some(last)),
            _ => (body, None),
        };
        let mut nodes = Vec::with_capacity(body.len());
        for statement in statements {
            match Expr::of(statement) {
                Expr::Let { name, value, .. } => {
                    self.declare(statement.pos(), name, value, &mut nodes)
                }
                _ => nodes.push(self.statement(statement)),
            }
        }
        let Some(last) = last else {
            self.frame.depth = outer;
            let drops = self.unwind(mark);
            let guard = if drops.is_empty() { None } else { self.guard_hooks(at) };
            return nif!(at => (block {ty} {..nodes} {..drops} {..guard})).into();
        };
        let mut value = self.value(last, Want { floor: want.floor.min(outer), ..want });
        self.frame.depth = outer;
        let is_unnamed =
            |name| matches!(self.frame.variables[name].role, Role::Hidden | Role::Temporary);
        let own = &self.frame.alive[mark.0..];
        if value.source.depth > outer && !own.is_empty() && own.iter().all(is_unnamed) {
            // The subject of a match lives as a temporary for as long as the match's value does.
            self.prolong(mark, &mut nodes);
            value.source.depth = TEMPORARY;
        } else {
            value = self.outliving(value, outer);
            value.source.depth = value.source.depth.min(outer);
            let drops = self.unwind(mark);
            value = self.then(value, drops);
        }
        value.map(|last| nif!(at => (block {ty} {..nodes} {last})))
    }

    /// A `cond`, or a `switch` on `selector`.
    fn choice(
        &mut self,
        expr: &Node,
        selector: Option<&Node>,
        branches: &Node,
        otherwise: &Node,
        want: Want,
    ) -> Value {
        let (at, ty, mark) = (expr.pos(), type_of(expr), self.mark());
        let selector = selector.map(|selector| self.test(selector));
        let (mut tests, mut arms) = (Vec::new(), Vec::new());
        let mut arm = |this: &mut Self, arm| {
            arms.push(if ty == *VOID { this.statement(arm).into() } else { this.value(arm, want) });
        };
        for (test, value) in branches_of(branches) {
            tests.push(self.test(test));
            arm(self, value);
        }
        arm(self, otherwise);
        let source = arms.iter().fold(Source::NONE, |all, arm: &Value| all | arm.source);
        let flag = source.is_mixed().then(|| self.new_flag("is_owned", at));
        let mut arms: Vec<Node> = arms.into_iter().map(|arm| self.flagged(arm, &flag)).collect();
        let otherwise = arms.pop();
        let branches = tests.into_iter().zip(arms);
        let branches = branches.map(|(test, arm)| nif!(test.pos() => (branch {test} {arm})));
        let branches = nif!(at => (branches {..branches}));
        let node = match selector {
            Some(selector) => nif!(at => (switch {ty} {selector} {branches} {otherwise})),
            None => nif!(at => (cond {ty} {branches} {otherwise})),
        };
        self.finish(Value { node, source, flag }, mark)
    }

    /// A condition or a selector, with its temporaries dropped.
    fn test(&mut self, expr: &Node) -> Node {
        let mark = self.mark();
        let value = self.value(expr, Use::Read).node;
        self.finish(value.into(), mark).node
    }

    /// An arm that also sets the `flag` of its choice, if that has one.
    fn flagged(&mut self, arm: Value, flag: &Option<Node>) -> Node {
        let Some(flag) = flag else { return arm.node };
        let update = nif!(flag.pos() => (asgn {flag} {arm.is_owned()}));
        if arm.flag.is_none() {
            return after(vec![update], arm.node);
        }
        let mut nodes = Vec::new();
        let value = self.bind(arm.node, &mut nodes);
        nodes.push(update);
        after(nodes, value)
    }

    fn repeat(&mut self, at: Pos, cond: &Node, body: &Node) -> Node {
        self.frame.loops.push(Loop { mark: self.mark(), depth: self.frame.depth + 1 });
        let repeat = nif!(at => (while {self.test(cond)} {self.statement(body)}));
        self.frame.loops.pop();
        repeat
    }

    /// `break` or `continue`, after the drops of what it leaves.
    fn leave_round(&mut self, jump: &Node) -> Node {
        let mark = self.frame.loops.last().map_or(self.mark(), |innermost| innermost.mark);
        let mut drops = self.drops_since(mark);
        if !drops.is_empty() {
            drops.extend(self.guard_hooks(jump.pos()));
        }
        after(drops, jump.clone())
    }

    /// A struct, a variant, a slice or a box, which owns its members.
    fn aggregate(&mut self, expr: &Node, values: &[Node], want: Want) -> Value {
        let (mark, shape) = (self.mark(), self.model.types.shape(type_of(expr)));
        let must_own = shape.drop_method().is_some()
            || matches!(shape, Shape::Boxed(_))
            || (matches!(shape, Shape::Slice(_)) && !values.is_empty());
        let may_lend = matches!(want.how, Use::Return | Use::ReturnPart) && !must_own;
        let member = |value: &Node| match type_of(value) == *STR {
            true => Want { how: Use::Keep, ..want },
            false => Want { how: if may_lend { Use::ReturnPart } else { Use::Keep }, ..want },
        };
        let wants: Vec<Want> = values.iter().map(member).collect();
        let (prelude, operands) = self.operands(values, &wants);
        let is_text = |operand: &Value| operand.ty() == *STR;
        let all =
            operands.iter().filter(|it| !is_text(it)).fold(Source::NONE, |all, it| all | it.source);
        let lends = all.may_be_lent && !all.may_own && all.depth == 0;
        let mut source = if must_own { Source::NONE.owned() } else { Source::NONE };
        let mut parts = expr.children()[..expr.children().len() - values.len()].to_vec();
        for mut operand in operands {
            if is_text(&operand) {
                operand.source = operand.source.dependencies();
            } else if !lends {
                operand = self.owned(operand);
            }
            source |= operand.source;
            parts.push(operand.node);
        }
        self.finish(Value::new(after(prelude, expr.with_children(parts)), source), mark)
    }
}
