//! `\`, which takes the value out of an Option or Result, or else returns its failure.

use super::convert::tag_of;
use super::expr::branches_node;
use super::operator::operation;
use super::type_space::Structure;
use super::{Checker, TypeError, Typed, UNKNOWN, Want};
use crate::nif::{Node, Pos, nif};
use crate::nurl::edition::Feature;
use crate::nurl::operator::Operator;
use crate::nurl::typed::type_of;
use crate::nurl::types::{BOOL, INT, PRESENT, VOID};

impl<'t> Checker<'t> {
    /// `\ operand` becomes `{ : tried operand  ? is_absent { ^ failure } {}  payload }`.
    pub(super) fn attempt(&mut self, at: Pos, operand: &'t Node) -> Typed {
        self.refuse_in_defer("\\", at);
        let found = self.expr(operand, Want::Any);
        let Some(Structure { head, args, .. }) =
            self.structure(found.ty()).filter(|_| self.is_fallible(found.ty()))
        else {
            return match found.ty() == *UNKNOWN {
                true => found,
                false => self.error(at, TypeError::NotTryable(self.spell(found.ty()))),
            };
        };
        let (result, mut nodes) = (self.scopes.frame().result, Vec::new());
        let explain = |error| result.explain(error);
        let tried = self.hold(found.node, "tried", &mut nodes);
        let failure = match self.structure(result.ty).filter(|returned| returned.head == head) {
            Some(returned) if returned.args[1..] == args[1..] => {
                let error =
                    args[1..].iter().map(|&error| nif!(at => (payload {error} {&tried} 0 0)));
                nif!(at => (tagged {result.ty} 0 {..error}))
            }
            Some(returned) => {
                let error = TypeError::TryError {
                    found: self.spell(args[1]),
                    expected: self.spell(returned.args[1]),
                };
                self.error_with(at, error, explain).node
            }
            None => {
                if result.ty != *UNKNOWN {
                    let error = TypeError::TryShape {
                        found: self.spell(type_of(&tried)),
                        result: self.spell(result.ty),
                    };
                    self.lenient_with(Feature::TryInAnyFunction, at, error, explain);
                }
                nif!(at => (zero {result.ty}))
            }
        };
        let is_absent = operation(
            at,
            *BOOL,
            Operator::Neq,
            tag_of(tried.clone()),
            nif!(at => (lit {*INT} {PRESENT})),
        );
        let leave = branches_node(at, vec![is_absent], vec![nif!(at => (ret {failure}))]);
        nif!(at => (block {args[0]} {..nodes}
            (cond {*VOID} {leave} (block {*VOID}))
            (payload {args[0]} {tried} {PRESENT} 0)))
        .into()
    }
}
