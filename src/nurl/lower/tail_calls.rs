//! A function that returns the result of calling itself starts again instead.
//!
//! `(ret (call self a b))` becomes `(var :next.0 a) (var :next.1 b) (asgn x next.0)
//! (asgn y next.1) (jmp start)`. A call that a drop or a defer follows does not have that shape.

use super::Lowering;
use crate::nif::{Name, Node, nif};
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, params_of, root_of};
use crate::nurl::types::{Shape, Types};

/// The function that is being lowered, if it may start again.
pub struct Restart {
    function: Name,
    params: Vec<(Name, Name)>,
    /// The label at its start, once a call has gone there.
    pub label: Option<Name>,
}

impl Restart {
    /// `None` if an argument could point into the frame that the next round would use again.
    pub fn of(function: Name, params: &Node, body: &Node, types: &Types) -> Option<Self> {
        let params: Vec<_> = params_of(params).collect();
        let may_point = |ty| !types.shape(ty).is_number() && *types.shape(ty) != Shape::Bool;
        let is_safe = !params.iter().any(|&(_, ty)| may_point(ty)) || !exposes_frame(body);
        is_safe.then_some(Self { function, params, label: None })
    }
}

fn exposes_frame(body: &Node) -> bool {
    body.descendants().any(|node| match (Expr::of(node), Own::of(node)) {
        (Expr::Reference { place, .. }, _) | (_, Own::Address { place, .. }) => {
            matches!(Expr::of(root_of(place)), Expr::Local { .. })
        }
        (_, Own::InFrame { .. }) => true,
        _ => false,
    })
}

impl Lowering {
    /// The statement for `call`, whose result is returned, if it can start the function again.
    pub(super) fn tail_call(&mut self, call: &Node) -> Option<Node> {
        let Expr::Call { callee, args, .. } = Expr::of(call) else { return None };
        let restart = self.restart.as_mut().filter(|restart| restart.function == callee)?;
        let label = *restart.label.get_or_insert_with(|| self.symbols.fresh("start"));
        let (at, params) = (call.pos(), restart.params.clone());
        let (mut statements, mut assignments) = (Vec::new(), Vec::new());
        for (arg, (param, ty)) in args.iter().zip(params) {
            let (ty, value) = (self.c_type(ty, at), self.value(arg));
            let next = self.variable("next", ty, Some(value), &mut statements);
            assignments.push(nif!(at => (asgn {param} {next})));
        }
        Some(nif!(at => (stmts {..statements} {..assignments} (jmp {label}))))
    }
}
