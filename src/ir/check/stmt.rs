//! Checks statements: scopes, branches and where jumps may go.

use rustc_hash::FxHashMap;

use super::{Checker, Fault, shown};
use crate::ir::core_forms::{Cleanup, Value};
use crate::ir::forms::{Expr, Stmt, Type};
use crate::ir::program::Origin;
use crate::ir::scope::unknown;
use crate::ir::startup;
use crate::ir::types::{Integer, Shape, Width};
use crate::ir::views::{Binding, Storage, Variable, bounds, contains, reference, statements};
use crate::nif::{Name, Node, Pos};

/// Where in its body the checker is, as far as jumps are concerned.
#[derive(Default)]
pub struct Control {
    in_proc: bool,
    in_loop: bool,
    /// The `defer` whose body this is.
    in_cleanup: Option<usize>,
    /// The last `defer` that control has passed and not yet run.
    pending: Option<usize>,
    /// For each `defer`, the jumps in the rest of its block, as a range of `jumps`.
    cleanups: Vec<std::ops::Range<usize>>,
    labels: FxHashMap<Name, Label>,
    /// Each `jmp`'s label, with the `defer` whose body it is in.
    jumps: Vec<(Node, Option<usize>)>,
}

struct Label {
    at: Pos,
    in_cleanup: Option<usize>,
    pending: Option<usize>,
}

impl Checker<'_> {
    pub(super) fn proc(&mut self, node: &Node, body: &Node) {
        self.near = node.pos();
        self.control.in_proc = true;
        for param in self.scope.signature.params {
            Binding::of(param).into_iter().for_each(|it| self.define(param, it.name));
        }
        self.body(body);
        self.jumps();
    }

    pub(super) fn top_level(&mut self, root: &Node) {
        self.scoped(|this| {
            for item in root.children() {
                match Variable::of(item) {
                    Some(variable) => {
                        this.initial_value(variable, variable.storage == Storage::Thread)
                    }
                    None if startup::is_statement(item) => this.statement(item),
                    None if matches!(Stmt::of(item), Stmt::Emit { .. }) => this.statement(item),
                    None => {}
                }
            }
        });
        self.jumps();
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let (outside, pending) = (self.open.len(), self.control.pending);
        let cleanups = self.control.cleanups.len();
        let result = check(self);
        for name in self.open.drain(outside..) {
            self.defined.entry(name).and_modify(|(_, is_open)| *is_open = false);
        }
        let control = &mut self.control;
        if std::mem::replace(&mut control.pending, pending) != pending {
            let jumps = control.jumps.len();
            control.cleanups[cleanups..].iter_mut().for_each(|it| it.end = it.end.min(jumps));
        }
        result
    }

    pub(super) fn body(&mut self, body: &Node) {
        self.scoped(|this| statements(body).iter().for_each(|statement| this.statement(statement)));
    }

    fn define(&mut self, node: &Node, name: Name) {
        self.definable(node, name);
        self.open.push(name);
        if let Some((first, _)) = self.defined.insert(name, (node.pos(), true)) {
            self.redefined(node, name, first);
        }
    }

    fn statement(&mut self, node: &Node) {
        self.near = node.pos().or(self.near);
        match Stmt::of(node) {
            Stmt::Block { .. } | Stmt::Scope { .. } => self.body(node),
            Stmt::Assign { place, value } => {
                let ty = self.place(place);
                self.require(!self.scope.is_read_only(place), place, || Fault::ReadOnly);
                self.expect(value, &ty);
            }
            Stmt::If { branches } => self.branches(branches, None, Self::body),
            Stmt::Case { selector, branches } => {
                self.branches(branches, Some(selector), Self::body)
            }
            Stmt::While { cond, body } => {
                let outer = std::mem::replace(&mut self.control.in_loop, true);
                self.condition(cond);
                self.body(body);
                self.control.in_loop = outer;
            }
            Stmt::Break {} if self.control.in_loop => {}
            Stmt::Break {} | Stmt::Return { .. } if self.control.in_cleanup.is_some() => {
                self.report(node, Fault::JumpAcrossDefer);
            }
            Stmt::Break {} => self.report(node, Fault::StrayBreak),
            Stmt::Return { value } => self.result(node, value),
            Stmt::Label { name } => self.label(node, name),
            Stmt::Jump { label } => {
                let label = label.clone().with_pos(label.pos().or(self.near));
                self.control.jumps.push((label, self.control.in_cleanup));
            }
            Stmt::Discard { value } => self.discarded(value),
            Stmt::Emit { parts } => parts.iter().for_each(|part| self.emitted(part)),
            _ => match (Variable::of(node), Cleanup::of(node)) {
                (Some(variable), _) => {
                    self.variable_head(node, variable, Origin::Defined);
                    self.initial_value(variable, variable.is_static());
                    self.define(node, variable.name);
                }
                (_, Cleanup::Defer { body }) => self.defer(body),
                _ => self.discarded(node),
            },
        }
    }

    fn initial_value(&mut self, variable: Variable<'_>, must_be_constant: bool) {
        let Some(value) = variable.value else { return };
        self.expect(value, variable.ty);
        let is_allowed = !must_be_constant || self.scope.is_static_value(value, variable.ty);
        self.require(is_allowed, value, || Fault::NotConstant("the value of a static variable"));
    }

    fn discarded(&mut self, value: &Node) {
        let ty = self.expr(value);
        if let Shape::Flexarray(_) = self.program.shape(&ty) {
            self.mismatch(value, "a value", &ty);
        }
    }

    fn result(&mut self, node: &Node, value: Option<&Node>) {
        self.require(self.control.in_proc, node, || Fault::StrayReturn);
        match (value, self.scope.signature.result) {
            (Some(value), Some(ty)) => self.expect(value, ty),
            (None, Some(ty)) => {
                self.report(node, Fault::Mismatch { expected: shown(ty), found: "no value".into() })
            }
            (Some(value), None) => {
                let ty = self.expr(value);
                if self.control.in_proc
                    && !matches!(self.program.shape(&ty), Shape::Void | Shape::Unknown)
                {
                    self.mismatch(value, "no value", &ty);
                }
            }
            (None, None) => {}
        }
    }

    fn emitted(&mut self, part: &Node) {
        let names_type =
            matches!(self.scope.entity(part), Some(crate::ir::program::Entity::Type { .. }));
        if names_type || !matches!(Type::of(part), Type::Other(_)) {
            return self.ty(part);
        }
        self.expr(part);
        let needs_statements = |node: &Node| {
            matches!(Expr::of(node), Expr::Block { .. } | Expr::OnError { .. })
                || !matches!(Value::of(node), Value::Other(_))
        };
        self.require(!contains(part, &needs_statements), part, || Fault::StatementInEmit);
    }

    /// `expr`. Gives the type of its value.
    pub(super) fn value_block(&mut self, parts: &[Node]) -> Node {
        let Some((last, body)) = parts.split_last() else { return unknown() };
        self.scoped(|this| {
            for part in body {
                let stands_alone =
                    matches!(
                        Expr::of(part),
                        Expr::Call { .. } | Expr::OnError { .. } | Expr::Block { .. }
                    ) || matches!(Value::of(part), Value::If { .. } | Value::Case { .. });
                this.require(stands_alone || is_only_statement(part), part, || Fault::BadBlock);
                this.statement(part);
            }
            if is_only_statement(last) {
                this.report(last, Fault::BadBlock);
                return unknown();
            }
            this.expr(last)
        })
    }

    /// `ifval` and `caseval`.
    pub(super) fn branching_value(&mut self, form: Value<'_>) {
        let (ty, selector, branches) = match form {
            Value::If { ty, branches } => (ty, None, branches),
            Value::Case { ty, selector, branches } => (ty, Some(selector), branches),
            _ => return,
        };
        if let Type::Void {} = Type::of(ty) {
            return self.branches(branches, selector, Self::discarded);
        }
        self.sized(ty);
        self.branches(branches, selector, |this, value| this.expect(value, ty));
    }

    fn branches(
        &mut self,
        branches: &[Node],
        selector: Option<&Node>,
        body: impl Fn(&mut Self, &Node),
    ) {
        let ty = selector.map_or_else(unknown, |selector| self.integer(selector));
        let mut listed = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            let selected = match Stmt::of(branch) {
                Stmt::Elif { cond, body } => {
                    self.condition(cond);
                    body
                }
                Stmt::Of { ranges, body } => {
                    listed.extend(
                        bounds(ranges).filter_map(|(low, high)| self.range(low, high, &ty)),
                    );
                    body
                }
                Stmt::Else { body } => {
                    let is_last = index + 1 == branches.len() && (index > 0 || selector.is_some());
                    self.require(is_last, branch, || Fault::MisplacedElse);
                    body
                }
                _ => continue,
            };
            body(self, selected);
        }
        listed.sort_by_key(|&(low, ..)| low);
        for pair in listed.windows(2) {
            if let [(_, high, first), (low, _, again)] = *pair
                && low <= high
            {
                let error = self.error(again, Fault::RepeatedCase);
                self.diagnostics.report(error.also(first.pos(), "also listed here"));
            }
        }
    }

    /// Checks the bounds of a range, and gives them if they are known.
    fn range<'t>(
        &mut self,
        low: &'t Node,
        high: &Node,
        ty: &Node,
    ) -> Option<(i128, i128, &'t Node)> {
        let mut bound = |node| {
            let is_constant = self.integer_constant(node, "a value of a `case`");
            self.scope.evaluate(node).filter(|_| is_constant)?.integer()
        };
        let first = bound(low);
        let (last, first) = (if std::ptr::eq(low, high) { first } else { bound(high) }?, first?);
        let possible = match self.program.shape(ty) {
            Shape::Integer(ty) if ty.width == Width::Word => {
                Integer { width: Width::Long, ..ty }.range()
            }
            Shape::Integer(ty) => ty.range(),
            Shape::Bool => 0..=1,
            _ => Integer::I64.range(),
        };
        let fits = first <= last && possible.contains(&first) && possible.contains(&last);
        self.require(fits, low, || Fault::OutOfRange("this value of the `case`"));
        Some((first, last, low))
    }

    fn defer(&mut self, body: &[Node]) {
        let control = &mut self.control;
        let index = control.cleanups.len();
        control.cleanups.push(control.jumps.len()..usize::MAX);
        let outer = (control.in_loop, control.in_cleanup);
        (control.in_loop, control.in_cleanup, control.pending) = (false, Some(index), None);
        self.scoped(|this| body.iter().for_each(|statement| this.statement(statement)));
        (self.control.in_loop, self.control.in_cleanup) = outer;
        self.control.pending = Some(index);
    }

    fn label(&mut self, node: &Node, name: Name) {
        self.definable(node, name);
        let Control { in_cleanup, pending, .. } = self.control;
        if let Some(first) =
            self.control.labels.insert(name, Label { at: node.pos(), in_cleanup, pending })
        {
            self.redefined(node, name, first.at);
        }
    }

    fn jumps(&mut self) {
        let Control { labels, jumps, cleanups, .. } = std::mem::take(&mut self.control);
        for (index, (target, in_cleanup)) in jumps.iter().enumerate() {
            match reference(target).and_then(|name| labels.get(&name)) {
                None => self.report(target, Fault::NoSuchLabel(shown(target))),
                Some(label) if label.in_cleanup != *in_cleanup => {
                    self.report(target, Fault::JumpAcrossDefer)
                }
                Some(label) => {
                    let has_passed = label.pending.is_none_or(|it| cleanups[it].contains(&index));
                    self.require(has_passed, target, || Fault::JumpPastDefer);
                }
            }
        }
    }
}

fn is_only_statement(node: &Node) -> bool {
    !matches!(Stmt::of(node), Stmt::Other(_))
        || Variable::of(node).is_some()
        || matches!(Cleanup::of(node), Cleanup::Defer { .. })
}
