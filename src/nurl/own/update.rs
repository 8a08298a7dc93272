//! Updates of a string in place, which keep loops that build or consume one linear.
//!
//! In `= text ( nurl_str_cat text more )` the old string is dropped just before the new one is
//! made, not just after. Unless something else holds it, the runtime then reuses its bytes.

use super::Ownership;
use super::flow::{Effects, Flow};
use super::glue::move_owner;
use crate::nif::{Node, nif};
use crate::nurl::builtins;
use crate::nurl::owned::MOST_PARTS;
use crate::nurl::typed::{Expr, branches_of};
use crate::nurl::types::STR;
use crate::runtime::api::Function::{nurl_str_cat, nurl_str_cat3, nurl_str_cat4, nurl_str_slice};

/// An assignment whose new value is made from the old one.
struct Update<'t> {
    form: Form,
    operands: Vec<&'t Node>,
    /// Which of the operands is the old value.
    old: usize,
}

#[derive(Clone, Copy)]
enum Form {
    Extend,
    Narrow,
}

/// Whether `value` is an update of `place`, or chooses between values of which one is.
pub fn may_update(place: &Node, value: &Node) -> bool {
    match Expr::of(value) {
        Expr::Block { body: [only], .. } => may_update(place, only),
        Expr::If { branches, otherwise, .. } => {
            branches_of(branches).any(|(_, arm)| may_update(place, arm))
                || may_update(place, otherwise)
        }
        _ => Update::of(place, value).is_some(),
    }
}

impl<'t> Update<'t> {
    fn of(place: &Node, value: &'t Node) -> Option<Self> {
        match Expr::of(value) {
            Expr::Builtin { name, args, .. }
                if builtins::function(name) == Some(nurl_str_slice) =>
            {
                let update = Self { form: Form::Narrow, operands: args.iter().collect(), old: 0 };
                (args[0] == *place).then_some(update)
            }
            _ => {
                let operands = parts_around(place, value, MOST_PARTS)?;
                let old = operands.iter().position(|&operand| operand == place)?;
                Some(Self { form: Form::Extend, operands, old })
            }
        }
    }

    /// A string that the program may free must start where its allocation does.
    fn is_safe(&self, value: &Node, flow: &Flow) -> bool {
        !self.moves_start() || !flow.is_exposed(value)
    }

    fn moves_start(&self) -> bool {
        match (self.form, Expr::of(self.operands[1])) {
            (Form::Extend, _) => self.old > 0,
            (Form::Narrow, Expr::Literal { value, .. }) => value.as_int() != Some(0),
            (Form::Narrow, _) => true,
        }
    }
}

/// The strings, at most `room`, that `value` joins, if `place` is one of them.
fn parts_around<'t>(place: &Node, value: &'t Node, room: usize) -> Option<Vec<&'t Node>> {
    let Expr::Builtin { name, args, .. } = Expr::of(value) else { return None };
    if !matches!(builtins::function(name)?, nurl_str_cat | nurl_str_cat3 | nurl_str_cat4) {
        return None;
    }
    let room = (room + 1).checked_sub(args.len()).filter(|&room| room > 0)?;
    let mut parts: Vec<&Node> = args.iter().collect();
    for (index, arg) in args.iter().enumerate() {
        if arg == place {
            return Some(parts);
        }
        if let Some(inner) = parts_around(place, arg, room) {
            parts.splice(index..=index, inner);
            return Some(parts);
        }
    }
    None
}

impl Ownership<'_> {
    /// Evaluates the value of an assignment into `owner`. If it is an update, `drop_old` runs after
    /// its operands.
    pub(super) fn replacement(
        &mut self,
        place: &Node,
        value: &Node,
        owner: &Node,
        drop_old: &[Node],
    ) -> Node {
        if may_update(place, value) {
            self.update(place, value, owner, drop_old)
        } else {
            self.evaluate(value, Some(owner))
        }
    }

    fn update(&mut self, place: &Node, value: &Node, owner: &Node, drop_old: &[Node]) -> Node {
        match Expr::of(value) {
            Expr::Block { body: [only], .. } => return self.update(place, only, owner, drop_old),
            Expr::If { ty, branches, otherwise } => {
                let mut rewritten = Vec::new();
                for (test, arm) in branches_of(branches) {
                    rewritten.push(nif!(test.pos() => (branch
                        {self.evaluate(test, None)}
                        {self.update(place, arm, owner, drop_old)})));
                }
                let otherwise = self.update(place, otherwise, owner, drop_old);
                return nif!(value.pos() => (cond {ty} (branches {..rewritten}) {otherwise}));
            }
            _ => {}
        }
        let update = Update::of(place, value).filter(|update| update.is_safe(value, self.flow));
        let Some(Update { form, operands, old }) = update else {
            return self.evaluate(value, Some(owner));
        };
        let (at, mark) = (value.pos(), self.mark());
        let (mut nodes, mut values, mut take_old) = (Vec::new(), Vec::new(), Vec::new());
        for (index, operand) in operands.into_iter().enumerate() {
            let value = if index == old {
                let held = self.hold(operand);
                take_old.extend(move_owner(owner, &held.owner));
                held.value
            } else {
                self.operand(operand, Effects::ASSIGNMENT)
            };
            values.push(self.bind(value, &mut nodes));
        }
        nodes.extend_from_slice(drop_old);
        nodes.extend(take_old);
        let updated = match form {
            Form::Extend => nif!(at => (extend {*STR} {owner} {old} {..values})),
            Form::Narrow => nif!(at => (narrow {*STR} {owner} {..values})),
        };
        let drops = self.unwind(mark);
        nif!(at => (block {*STR} {..nodes} {self.then(updated, drops)}))
    }
}
