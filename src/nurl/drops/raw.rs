//! What raw code does to ownership: the intrinsics, and memory that it allocates and frees.

use super::Rewriter;
use super::error::Fault;
use super::frame::{Role, set};
use super::steps::Step;
use super::value::{Source, Use, Value};
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::build::{Member, after, as_local, boolean, builtin, when};
use crate::nurl::builtins;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::typed::{Expr, root_of, type_of, unconverted};
use crate::nurl::types::{STR, Shape, VOID};
use crate::runtime::api::Function::{
    nurl_alloc, nurl_enter_recovery, nurl_leave_recovery, nurl_resume_panic, nurl_zalloc,
};

impl Rewriter<'_, '_> {
    pub(super) fn intrinsic(&mut self, at: Pos, ty: Name, name: Name, args: &[Node]) -> Value {
        let (Some(intrinsic), [arg, rest @ ..]) = (Intrinsic::named(name), args) else {
            return nif!(at => (zero {ty})).into();
        };
        let (mark, is_owning) = (self.mark(), self.kinds.is_owning(type_of(arg)));
        let nothing = || nif!(at => (block {*VOID})).into();
        let value = match intrinsic {
            Intrinsic::Take if is_owning => self.take(arg).into(),
            Intrinsic::Take | Intrinsic::PutBack => nothing(),
            Intrinsic::Forget => {
                nif!(at => (block {*VOID} {self.value(arg, Use::Forget).node})).into()
            }
            Intrinsic::Dup if is_owning => {
                let value = self.value(arg, Use::Read);
                self.owned(value)
            }
            Intrinsic::Dup => self.value(arg, Use::Read),
            Intrinsic::Addr => {
                self.note_replaced(arg);
                self.place(arg).map(|place| nif!(at => (addr {ty} {place})))
            }
            Intrinsic::Claim if is_owning => {
                self.note_replaced(arg);
                let place = self.place(arg);
                Value::new(
                    nif!(at => (claim {ty} {place.node})),
                    self.views_of(ty, place.source).owned(),
                )
            }
            Intrinsic::Claim => self.place(arg),
            Intrinsic::Fill => {
                let place = self.place(arg).node;
                let (_, values) = self.operands(rest, &[Use::Keep.into()]);
                for value in &values {
                    self.summary.stored.add(value.source.params);
                }
                nif!(at => (asgn {place} {..values.into_iter().map(|value| value.node)})).into()
            }
            Intrinsic::Drop if is_owning => {
                let place = self.place(arg).node;
                self.release(&place).into()
            }
            Intrinsic::Drop => nothing(),
            Intrinsic::Recover => self.recover(at, arg),
            Intrinsic::UnwindIf => {
                self.summary.may_unwind = true;
                let start = builtin(at, *VOID, nurl_resume_panic, vec![boolean(at, true)]);
                let unwind = vec![start, nif!(at => (jmp {self.exit}))];
                when(self.value(arg, Use::Read).node, unwind, Vec::new()).into()
            }
        };
        self.finish(value, mark)
    }

    /// `( mem_take variable )`. A field that it was read from is left empty.
    fn take(&mut self, variable: &Node) -> Node {
        let (at, ty) = (variable.pos(), type_of(variable));
        let mut nodes = vec![nif!(at => (asgn {variable} (claim {ty} {variable})))];
        if let Some(name) = as_local(variable) {
            let taken = self.variable_mut(name);
            nodes.extend(taken.flag.iter().map(|flag| set(flag, true)));
            let is_field = |place: &Node| matches!(Expr::of(place), Expr::Field { .. });
            if let Some(field) = taken.alias.take().filter(is_field) {
                self.note_replaced(&field);
                nodes.push(nif!(at => (asgn {field} (zero {ty}))));
            }
        }
        nif!(at => (block {*VOID} {..nodes}))
    }

    fn recover(&mut self, at: Pos, closure: &Node) -> Value {
        let mut nodes = Vec::new();
        let closure = self.operand(closure).node;
        let closure = self.bind(closure, &mut nodes);
        let enter = builtin(at, self.model.pointer_to(*VOID), nurl_enter_recovery, Vec::new());
        let outer = self.bind(enter, &mut nodes);
        nodes.push(nif!(at => (apply {*VOID} {closure})));
        let message = builtin(at, *STR, nurl_leave_recovery, vec![outer]);
        Value::new(after(nodes, message), Source::NONE.owned())
    }

    /// A value, or a cast of one, that raw code takes over: it `is_freed`, or stored as it is.
    pub(super) fn surrender(&mut self, expr: &Node, is_freed: bool) -> Value {
        if is_freed && self.is_environment(expr) {
            self.fault(expr.pos(), Fault::EnvironmentFreed);
            return nif!(expr.pos() => (zero {type_of(expr)})).into();
        }
        if let Expr::Convert { .. } | Expr::Data { .. } = Expr::of(expr) {
            let node = expr.map_children(|part| match part.tag() {
                Some(_) => self.surrender(part, is_freed).node,
                None => part.clone(),
            });
            return node.into();
        }
        let root = as_local(root_of(expr));
        if !is_freed && root.is_some() {
            // The variable can still be read, but no longer drops the string.
            let flag = root.filter(|_| self.is_owned_text(expr));
            let flag = flag.and_then(|name| self.frame.variables[&name].flag.as_ref());
            return after(flag.map(|flag| set(flag, false)).into_iter().collect(), expr.clone())
                .into();
        }
        let value = self.value(expr, if is_freed { Use::Forget } else { Use::Read });
        if let Step::Move { place, .. } = Step::of(&value.node)
            && let Some(name) = as_local(root_of(place))
            && !matches!(self.frame.variables[&name].role, Role::Param(_) | Role::Temporary)
            && !self.facts.cursors.contains(&name)
            && !value.source.may_be_lent
            && Member::of(place).is_none()
        {
            let declared = self.frame.variables[&name].node.pos();
            self.fault(expr.pos(), Fault::FreedTwice { name: name.stem(), declared });
        }
        Value::new(value.node, value.source.dependencies())
    }

    /// Whether a pointer is to the environment of a closure.
    pub(super) fn is_environment(&self, pointer: &Node) -> bool {
        match Expr::of(pointer) {
            Expr::Convert { value, .. } => self.is_environment(value),
            Expr::Data { value, .. } => {
                matches!(self.model.types.shape(type_of(value)), Shape::Function { .. })
            }
            _ => as_local(pointer).is_some_and(|name| self.environments.contains(&name)),
        }
    }

    /// Whether a pointer comes straight from an allocation.
    pub(super) fn is_allocation(&self, pointer: &Node) -> bool {
        match Expr::of(unconverted(pointer)) {
            Expr::Builtin { name, .. } => {
                matches!(builtins::function(name), Some(nurl_alloc | nurl_zalloc))
            }
            Expr::Call { callee, .. } => {
                let is_library =
                    self.program.functions.get(&callee).is_some_and(|it| it.is_library());
                is_library && ["alloc_", "zalloc_"].iter().any(|it| callee.as_str().starts_with(it))
            }
            _ => false,
        }
    }

    /// A cast of new memory to a struct that owns something, with that memory zeroed. A store to
    /// a field then finds nothing to drop.
    pub(super) fn zeroed_allocation(&self, cast: &Node) -> Option<Node> {
        let Expr::Convert { ty, value } = Expr::of(cast) else { return None };
        let &Shape::Pointer(target) = self.model.types.shape(ty) else { return None };
        let Expr::Builtin { ty: raw, name, args } = Expr::of(unconverted(value)) else {
            return None;
        };
        let at = cast.pos();
        (self.kinds.is_owning(target) && builtins::function(name) == Some(nurl_alloc))
            .then(|| nif!(at => (conv {ty} {builtin(at, raw, nurl_zalloc, args.to_vec())})))
    }
}
