//! Walks a proc to find its holders, and what passes between them.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Call, Facts, Graph, Holder, HolderId, Layout, NilMatch, NilTest, Summaries, assigned_variables,
    measured, variable_in,
};
use crate::japl::typed::{Declarations, Expr, Flags, Part, Proc, Stmt};
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::{Name, Node};

pub fn proc(
    declarations: &Declarations<'_>,
    summaries: &Summaries,
    proc: &Proc<'_>,
    body: &Node,
) -> Graph {
    let graph = Graph {
        holders: IndexVec::new(),
        flows: Vec::new(),
        variables: FxHashMap::default(),
        operands: FxHashMap::default(),
        params: Vec::new(),
        result: None,
    };
    let mut walk = Walk {
        declarations,
        summaries,
        graph,
        assigned: assigned_variables(body),
        nullable: FxHashSet::default(),
        result: None,
        is_hot: !proc.flags.contains(Flags::ONCE),
    };
    for &(name, ty) in &proc.params {
        let holder = walk.add_variable(name, ty);
        if let Some(holder) = holder {
            walk.facts(holder).is_param = true;
        }
        walk.graph.params.push(holder);
    }
    walk.graph.result = walk.add_holder(proc.result);
    if let Some(holder) = walk.graph.result {
        walk.facts(holder).is_result = true;
        walk.result = Some(walk.receiver(holder));
    }
    walk.code(body);
    walk.graph
}

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
struct Receiver {
    holder: HolderId,
    /// The holders from this one on are declared inside the expression, and end with it. There are
    /// none if a `finally` can still look at them once the value is taken.
    first_inner: Option<HolderId>,
}

struct Walk<'w, 't> {
    declarations: &'w Declarations<'t>,
    summaries: &'w Summaries,
    graph: Graph,
    assigned: FxHashSet<Name>,
    /// The variables of holders whose own type has nil.
    nullable: FxHashSet<Name>,
    /// Where a `ret` gives its value, if that is to a holder.
    result: Option<Receiver>,
    /// Whether the present code may run more than once.
    is_hot: bool,
}

impl Walk<'_, '_> {
    fn facts(&mut self, holder: HolderId) -> &mut Facts {
        &mut self.graph.holders[holder].facts
    }

    fn layout(&self, ty: Type) -> Option<Layout> {
        Layout::of(self.declarations, ty)
    }

    /// Nothing if the values of the type have no one layout.
    fn add_holder(&mut self, ty: Type) -> Option<HolderId> {
        Some(self.graph.holders.push(Holder {
            layout: self.layout(ty)?,
            facts: Facts { may_be_nil: ty.may_be(Scalars::NIL), ..Facts::default() },
            is_reassigned: false,
            has_field_set: false,
            is_shared: false,
            heirs: Vec::new(),
        }))
    }

    fn add_variable(&mut self, name: Name, ty: Type) -> Option<HolderId> {
        let holder = self.add_holder(ty)?;
        self.graph.holders[holder].is_reassigned = self.assigned.contains(&name);
        self.name(name, ty, holder);
        Some(holder)
    }

    fn name(&mut self, name: Name, ty: Type, holder: HolderId) {
        self.graph.variables.insert(name, holder);
        if ty.may_be(Scalars::NIL) {
            self.nullable.insert(name);
        }
    }

    fn may_be_nil(&self, node: &Node) -> bool {
        match node.as_sym() {
            Some(name) => self.nullable.contains(&name),
            None => self.declarations.stated_type(node).is_some_and(|ty| ty.may_be(Scalars::NIL)),
        }
    }

    fn receiver(&self, holder: HolderId) -> Receiver {
        Receiver { holder, first_inner: Some(self.graph.holders.next_idx()) }
    }

    fn variable(&self, node: &Node) -> Option<HolderId> {
        let Expr::As { ty, value } = Expr::peek(node) else {
            return self.graph.variables.get(&node.as_sym()?).copied();
        };
        let layout = self.layout(self.declarations.types.of(ty));
        self.variable(value).filter(|&holder| layout == Some(self.graph.holders[holder].layout))
    }

    fn declare(&mut self, name: Name, ty: &Node, value: Option<&Node>) {
        let ty = self.declarations.types.of(ty);
        if let Some(original) = value.and_then(|value| self.variable(value))
            && let Holder { layout, is_reassigned: false, .. } = self.graph.holders[original]
            && self.layout(ty) == Some(layout)
            && !self.assigned.contains(&name)
        {
            return self.name(name, ty, original);
        }
        let holder = self.add_variable(name, ty);
        if let Some(value) = value {
            self.give(value, holder);
        }
    }

    fn give(&mut self, value: &Node, holder: Option<HolderId>) {
        self.value(value, holder.map(|holder| self.receiver(holder)));
    }

    /// A statement, or an expression whose value goes to no holder.
    fn code(&mut self, node: &Node) {
        match Stmt::of(node) {
            Stmt::Var { name, ty, value } => self.declare(name, ty, value),
            Stmt::Ret { value } => self.value(value, self.result),
            Stmt::Loop { .. } | Stmt::Foreach { .. } => {
                let was_hot = std::mem::replace(&mut self.is_hot, true);
                self.children(node);
                self.is_hot = was_hot;
            }
            Stmt::Finally { body, cleanup } => {
                let outer = self.result;
                self.result = outer.map(|receiver| Receiver { first_inner: None, ..receiver });
                self.code(body);
                self.result = outer;
                self.code(cleanup);
            }
            Stmt::Other(_) => self.value(node, None),
            _ => self.children(node),
        }
    }

    fn children(&mut self, node: &Node) {
        for child in node.children() {
            self.code(child);
        }
    }

    /// An expression. Without a receiver, any object that it gives escapes.
    fn value(&mut self, node: &Node, receiver: Option<Receiver>) {
        if let Some(holder) = self.variable(node) {
            return self.pass(holder, receiver);
        }
        match Expr::of(node) {
            Expr::Let { temps, body, .. } => {
                for temp in temps.children() {
                    let Part::Temp { name, ty, value } = Part::of(temp) else { continue };
                    self.declare(name, ty, Some(value));
                }
                self.value(body, receiver);
            }
            Expr::Do { body, value, .. } => {
                self.code(body);
                self.value(value, receiver);
            }
            Expr::Cond { test, then, otherwise, .. } => {
                self.code(test);
                self.value(then, receiver);
                self.value(otherwise, receiver);
            }
            Expr::As { value, .. } if receiver.is_some() => self.value(value, receiver),
            Expr::Match { subject, arms, .. } => self.arms(node, subject, arms, receiver),
            Expr::Inlined { body, .. } => {
                let outer = std::mem::replace(&mut self.result, receiver);
                self.code(body);
                self.result = outer;
            }
            Expr::Call { proc, args, .. } => self.call(node, proc, args, receiver),
            expr => {
                self.operation(node, expr);
                if let Some(receiver) = receiver {
                    self.receive(node, expr, receiver.holder);
                }
            }
        }
    }

    fn arms(&mut self, node: &Node, subject: &Node, arms: &[Node], receiver: Option<Receiver>) {
        if let Some(NilMatch { taken, value, .. }) = NilMatch::of(Expr::of(node))
            && let Some(holder) = self.variable(subject)
            && self.layout(self.declarations.types.of(taken))
                == Some(self.graph.holders[holder].layout)
        {
            return self.value(value, receiver);
        }
        self.code(subject);
        for value in arms.iter().filter_map(|arm| arm.children().last()) {
            self.value(value, receiver);
        }
    }

    /// The object in one holder goes to another.
    fn pass(&mut self, from: HolderId, receiver: Option<Receiver>) {
        let Some(Receiver { holder: to, first_inner }) = receiver else {
            self.facts(from).escapes = true;
            return;
        };
        let holders = &mut self.graph.holders;
        holders[to].facts.escapes |= holders[to].layout != holders[from].layout;
        if first_inner.is_some_and(|first| from >= first) {
            holders[from].heirs.push(to);
        } else {
            holders[from].is_shared = true;
            holders[to].is_shared = true;
        }
        self.graph.flows.push((from, to));
    }

    /// A holder gets the result of an operation.
    fn receive(&mut self, node: &Node, expr: Expr<'_>, holder: HolderId) {
        match expr {
            Expr::Nil {} => self.facts(holder).may_be_nil = true,
            Expr::New { .. } => self.add_source(node, holder),
            Expr::Bind { member, .. } if matches!(Expr::peek(member), Expr::Static { .. }) => {
                self.add_source(node, holder);
            }
            // The last cell is for all further items, so only those before it have their own type.
            Expr::Tuple { items, .. } if items.len() < Container::Tuple.width() => {
                self.add_source(node, holder);
                self.facts(holder).add_length(items.len());
            }
            _ if self.declarations.stated_type(node) == Some(Type::NEVER) => {}
            _ => self.facts(holder).escapes = true,
        }
    }

    fn add_source(&mut self, node: &Node, holder: HolderId) {
        let layout = self.declarations.stated_type(node).and_then(|ty| self.layout(ty));
        let is_same = layout == Some(self.graph.holders[holder].layout);
        let is_hot = self.is_hot;
        let facts = self.facts(holder);
        facts.escapes |= !is_same;
        facts.has_source = true;
        facts.is_hot |= is_hot;
    }

    fn operation(&mut self, node: &Node, expr: Expr<'_>) {
        if let Some(holder) = NilTest::of(expr).and_then(|test| self.variable(test.subject)) {
            // An empty tuple is false.
            if let Layout::Tuple(_) = self.graph.holders[holder].layout {
                self.need_length(holder, 1);
            }
            return;
        }
        if let Some(value) = measured(expr).filter(|value| !self.may_be_nil(value))
            && let Some(holder) = self.variable(value)
            && let Layout::Tuple(_) = self.graph.holders[holder].layout
        {
            return;
        }
        match expr {
            Expr::Assign { name, value } => {
                self.give(value, self.graph.variables.get(&name).copied())
            }
            Expr::Field { owner, .. } | Expr::Receiver { bound: owner, .. } => {
                _ = self.owner(node, owner)
            }
            Expr::SetField { owner, value, .. } => {
                if let Some(id) = self.owner(node, owner) {
                    let holder = &mut self.graph.holders[id];
                    holder.has_field_set = true;
                    // The field belongs to the object that the owner had before the value changed
                    // it.
                    holder.facts.escapes |= holder.is_reassigned
                        && variable_in(owner)
                            .is_some_and(|it| assigned_variables(value).contains(&it));
                }
                self.code(value);
            }
            Expr::Index { owner, index, .. } => {
                let Some(least) =
                    index.as_int().and_then(least_length).filter(|_| !self.may_be_nil(owner))
                else {
                    return self.children(node);
                };
                if let Some(holder) = self.owner(node, owner) {
                    self.need_length(holder, least);
                }
            }
            _ => self.children(node),
        }
    }

    fn need_length(&mut self, holder: HolderId, least: usize) {
        let facts = self.facts(holder);
        facts.least_length = facts.least_length.max(least);
    }

    /// The holder for the owner in `usage`, which does not let it escape.
    fn owner(&mut self, usage: &Node, owner: &Node) -> Option<HolderId> {
        self.variable(owner).or_else(|| {
            let holder = self.operand(owner)?;
            self.graph.operands.insert(usage.identity(), holder);
            Some(holder)
        })
    }

    fn operand(&mut self, node: &Node) -> Option<HolderId> {
        let holder = self.declarations.stated_type(node).and_then(|ty| self.add_holder(ty));
        self.give(node, holder);
        holder
    }

    /// A proc with a summary is taken to be inlined, and the call is noted as being in the way.
    fn call(&mut self, node: &Node, proc: Name, args: &[Node], receiver: Option<Receiver>) {
        let (summary, call) = (self.summaries.get(&proc), Call { identity: node.identity(), proc });
        for (index, argument) in args.iter().enumerate() {
            if !summary.is_some_and(|summary| summary.confines[index]) {
                self.code(argument);
            } else if let Some(holder) = self.variable(argument).or_else(|| self.operand(argument))
            {
                self.facts(holder).calls.push(call);
            }
        }
        let Some(Receiver { holder, .. }) = receiver else { return };
        if summary.is_some_and(|summary| summary.returns_new) {
            self.add_source(node, holder);
            self.facts(holder).calls.push(call);
        } else {
            self.facts(holder).escapes |= !self.declarations.procs[&proc].result.is_never();
        }
    }
}

/// How many items a tuple must have for an index to be in range.
fn least_length(index: i64) -> Option<usize> {
    usize::try_from(index.unsigned_abs()).ok()?.checked_add(usize::from(index >= 0))
}
