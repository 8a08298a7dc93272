//! The owners of what crosses to another language. Only the [adapters](crate::nurl::export) have
//! these forms, and no stage that is written out does.

use super::Ownership;
use super::flow::Effects;
use crate::dialect::forms;
use crate::nif::{Ident, Name, Node, nif};
use crate::nurl::build::int;
use crate::nurl::builtins;
use crate::nurl::types::{INT, OWNER, Shape, VOID};
use crate::runtime::api::Function;

forms! {
    pub enum Host<'t> {
        /// A new slice of zeros. `length` is a variable.
        [expr] Zeros = zeros { ty: sym, length: one(expr) }
        /// A further reference to the owner of a slice of one element, as a raw pointer.
        [expr] Keep = keep { ty: sym, slice: one(expr) }
        /// The slice that `keep` gave this pointer for.
        [expr] Kept = kept { ty: sym, pointer: one(expr) }
    }
}

impl Ownership<'_> {
    pub(super) fn host_form(&mut self, expr: &Node, owner: Option<&Node>) -> Node {
        let at = expr.pos();
        match (Host::of(expr), owner) {
            (Host::Keep { ty, slice }, _) => {
                let kept = self.borrow(slice, Effects::NONE).owner;
                nif!(at => (block {ty} (retain {&kept}) (conv {ty} {kept})))
            }
            (Host::Kept { ty, pointer }, Some(owner)) => {
                let slice = self.owned_by(ty, owner, &int(at, 1));
                nif!(at => (block {ty} (asgn {owner} (conv {*OWNER} {pointer})) (retain {owner})
                    {slice}))
            }
            (Host::Zeros { ty, length }, Some(owner)) => self.zeros(ty, length, owner),
            _ => unreachable!("an adapter puts each new slice in a variable"),
        }
    }

    /// Makes a slice of one element, which the runtime then lengthens.
    fn zeros(&mut self, ty: Name, length: &Node, owner: &Node) -> Node {
        let (at, element, raw) = (length.pos(), self.element_of(ty), self.pointer_to(*VOID));
        let finish = self.flow.can_own(element).then(|| self.finish_slice(element, at));
        let part_size = match finish {
            Some(_) => nif!(at => (sizeof {*INT} {self.owner_type(element)})),
            None => int(at, 0),
        };
        nif!(at => (block {ty}
            (new {ty} {owner} {finish} (array {ty} (zero {element})))
            (builtin {*VOID} {Ident(builtins::name_of(Function::nurl_host_resize))}
                (conv {raw} {owner}) {length} (sizeof {*INT} {element}) {part_size})
            {self.owned_by(ty, owner, length)}))
    }

    fn owned_by(&mut self, ty: Name, owner: &Node, length: &Node) -> Node {
        let pointer = self.pointer_to(self.element_of(ty));
        nif!(owner.pos() => (view {ty} (allocation {pointer} {owner}) {length}))
    }

    fn element_of(&self, slice: Name) -> Name {
        if let Shape::Slice(element) = *self.types.shape(slice) { element } else { *VOID }
    }
}
