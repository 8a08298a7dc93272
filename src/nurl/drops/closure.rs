//! Closures. One that is only called or passed on has its environment in the frame, borrows what it
//! captured, and counts as lent. One that is stored or returned is on the heap, and owns it.

use super::Rewriter;
use super::value::{Source, Use, Value, Want};
use crate::nif::{Name, Node, nif};
use crate::nurl::build::as_local;
use crate::nurl::typed::type_of;
use crate::nurl::types::STR;

/// How the closures of a lambda hold what they captured, once they are on the heap.
pub struct Holding {
    /// Whether the environment owns each capture.
    pub owns: Vec<bool>,
    /// One of those cannot be copied, so copies of the closure share the environment.
    pub is_shared: bool,
    /// The closure is made in the frame.
    pub is_in_frame: bool,
}

impl Rewriter<'_, '_> {
    pub(super) fn closure(
        &mut self,
        expr: &Node,
        lambda: Name,
        captured: &[Node],
        want: Want,
    ) -> Value {
        let (at, mark) = (expr.pos(), self.mark());
        let is_in_frame = matches!(want.how, Use::Read | Use::Bind);
        let replaced = self.model.summaries[&lambda].replaced;
        let mut holding = Holding { owns: Vec::new(), is_shared: false, is_in_frame };
        let (mut source, mut values) = (Source::NONE, Vec::new());
        for (index, capture) in captured.iter().enumerate() {
            let (ty, is_copyable) = (type_of(capture), self.kinds.is_copyable(type_of(capture)));
            let owns = self.is_owned_text(capture)
                || (self.kinds.is_owning(ty) && (is_copyable || !is_in_frame));
            let value = if is_in_frame || !owns {
                self.passed(capture, Use::Read.into(), replaced.has(index))
            } else {
                self.captured_for_keeps(capture, want)
            };
            holding.owns.push(owns);
            holding.is_shared |= owns && !is_copyable;
            source |= value.source.dependencies();
            values.push(value.node);
        }
        self.model.holdings.insert(lambda, holding);
        let source = if is_in_frame {
            // The next round of a loop makes its closure in the same place.
            let depth = self.frame.loops.last().map_or(1, |innermost| innermost.depth);
            Source { depth: source.depth.max(depth), ..source.lent() }
        } else {
            source.owned()
        };
        let node = nif!(at => (closure {type_of(expr)} {lambda} {..values}));
        self.finish(Value::new(node, source), mark)
    }

    /// A variable that is about to end, or that cannot be copied, moves. Any other is copied.
    fn captured_for_keeps(&mut self, capture: &Node, want: Want) -> Value {
        let ty = type_of(capture);
        if ty != *STR && !self.kinds.is_copyable(ty) {
            return self.value(capture, Use::Keep);
        }
        let variable = as_local(capture).map(|name| &self.frame.variables[&name]);
        let is_local = variable.is_some_and(|it| it.flag.is_some());
        let how = if want.how == Use::Return && is_local { want } else { Use::Read.into() };
        let value = self.value(capture, how);
        self.owned(value)
    }
}
