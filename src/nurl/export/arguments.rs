//! How an adapter gets each argument, and shows the host what the function has written to it.

use super::adapter::Call;
use super::crossing::{Crossing, Way};
use super::writer::{Writer, choose, host};
use crate::nif::{Name, Node, nif};
use crate::nurl::build::{after, binary, boolean, when};
use crate::nurl::drops::survey::Fate;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::types::{BOOL, FLOAT, INT, VOID};

/// An argument that the host has put on its stack.
pub struct Stacked {
    ty: Name,
    slot: Node,
    /// The variable that has it, if another argument may share that.
    shared: Option<Node>,
}

impl Writer<'_> {
    /// Adds to the adapter what converts an argument, and gives the expression that passes it.
    pub fn argument(&mut self, call: &mut Call, index: usize, what: &Node) -> Node {
        let (at, (param, ty)) = (self.at, self.procs[&call.proc].params[index]);
        let stem = param.stem();
        if let Some(wide) = self.direct(ty) {
            let (param, given) = self.param(stem, wide);
            call.params.push(param);
            let value = self.narrow(ty, given, what);
            if self.limits(ty).is_none() {
                return value;
            }
            return self.checked(stem, value, call.result, &mut call.body);
        }
        if let Crossing::Slice(element) = self.crossing(ty)
            && call.is_flat
        {
            let pointer = self.types.pointer_to(element, &mut self.symbols);
            let (items, length) = (self.param(stem, pointer), self.param("length", *INT));
            call.params.extend([items.0, length.0]);
            return nif!(at => (view {ty} {items.1} {length.1}));
        }
        let slot = binary(*INT, "add", &call.first.1, &self.int(call.stacked.len()));
        let (target, fate) = (self.referent(ty), self.fate(call.proc, index));
        let is_moved = fate.is_taken && !self.is_copyable(ty);
        let (place, shared) = match self.crossing(target) {
            Crossing::Handle if is_moved || target != ty => {
                (self.exclusive_handle(call, target, &slot, is_moved, what), None)
            }
            _ => {
                let place = self.converted(call, index, &slot, what);
                (place.clone(), (!fate.is_taken).then_some(place))
            }
        };
        call.stacked.push(Stacked { ty, slot, shared });
        if target == ty { place } else { nif!(at => (reference {ty} {place})) }
    }

    /// The value in the box of a handle, which the call may replace or take away.
    fn exclusive_handle(
        &mut self,
        call: &mut Call,
        ty: Name,
        slot: &Node,
        is_moved: bool,
        what: &Node,
    ) -> Node {
        call.body.push(host!(self, *VOID, nurl_host_fetch(slot)));
        let payload = self.take_payload(ty, true, what);
        let payload = self.checked("payload", payload, call.result, &mut call.body);
        let place = self.in_box(ty, &payload);
        if !is_moved {
            return place;
        }
        // Only once every argument has been converted.
        let moved = self.intrinsic(ty, Intrinsic::Claim, &[place]);
        let moved = self.declare("moved", moved, &mut call.moves);
        call.moves.push(host!(self, *VOID, nurl_host_spend(payload)));
        moved
    }

    /// The place of an argument that is NURL's own value, or a view of a list.
    fn converted(&mut self, call: &mut Call, index: usize, slot: &Node, what: &Node) -> Node {
        let (param, ty) = self.procs[&call.proc].params[index];
        let (ty, fate) = (self.referent(ty), self.fate(call.proc, index));
        let fetch = host!(self, *VOID, nurl_host_fetch(slot));
        let mut value = after(vec![fetch], self.take(ty, what));
        let mut is_copy = boolean(self.at, true);
        if let Crossing::Slice(element) = self.crossing(ty)
            && !fate.is_taken
        {
            // A list that is given twice is one slice, whether or not it is copied.
            for other in call.stacked.iter().filter(|other| other.ty == ty) {
                if let Some(slice) = &other.shared {
                    let is_same = host!(self, *BOOL, nurl_host_is_same(slot, other.slot));
                    value = choose(is_same, self.borrowed(slice), value);
                }
            }
            if self.may_be_in_place(call, ty) {
                let items =
                    host!(self, self.raw, nurl_host_flat_items(slot, self.storage(element)));
                let items = self.declare("items", items, &mut call.body);
                is_copy = binary(*BOOL, "eq", &items, &self.zero(self.raw));
                let pointer = self.types.pointer_to(element, &mut self.symbols);
                let length = host!(self, *INT, nurl_host_flat_length(slot));
                let view = nif!(self.at => (view {ty} (conv {pointer} {items}) {length}));
                value = choose(is_copy.clone(), value, view);
            }
        }
        let mut place = self.checked(param.stem(), value, call.result, &mut call.body);
        if self.must_outlive_adapter(call, ty, fate) {
            let payload = self.boxed(place, &mut call.body);
            let drop = self.drop_of_box(ty);
            call.body.push(host!(self, *VOID, nurl_host_hold_box(payload, drop)));
            place = self.in_box(ty, &payload);
        }
        if call.is_written_back[index] {
            self.plan_write_back(call, slot, &place, is_copy);
        }
        place
    }

    /// Whether edition 2 may be left with a view of a string or a list that the adapter has made.
    fn must_outlive_adapter(&self, call: &Call, ty: Name, fate: Fate) -> bool {
        let is_collection = |(part, _): (Name, Way)| {
            matches!(
                self.crossing(part),
                Crossing::String(_) | Crossing::Vec(_) | Crossing::Slice(_)
            )
        };
        let has_view = fate.is_stored || (fate.is_viewed && call.gives_views);
        has_view
            && !fate.is_taken
            && self.callbacks_in(ty).is_empty()
            && self.parts(ty, Way::In).into_iter().any(is_collection)
    }

    /// Whether a slice of this type may be a view of the items of a list.
    pub fn may_be_in_place(&self, call: &Call, ty: Name) -> bool {
        let Crossing::Slice(element) = self.crossing(ty) else { return false };
        let is_kept = |index: usize| {
            let fate = self.fate(call.proc, index);
            match self.moves() {
                true => fate.is_taken || self.must_outlive_adapter(call, ty, fate),
                false => self.flow.may_outlive_call(call.proc, index),
            }
        };
        let mut params = self.procs[&call.proc].params.iter().enumerate();
        [*INT, *FLOAT, *BOOL].contains(&element)
            && !call.reenters
            && params.all(|(index, &(_, param))| {
                self.referent(param) != ty || (param == ty && !is_kept(index))
            })
    }

    /// The host gets the list as it is before the call and after it, and applies the difference.
    fn plan_write_back(&mut self, call: &mut Call, slot: &Node, list: &Node, is_copy: Node) {
        let before = host!(self, *INT, nurl_host_slot(self.int(0)));
        let before = self.declare("before", before, &mut call.body);
        let give = self.give(list.clone());
        call.body.push(when(
            is_copy.clone(),
            vec![give.clone(), self.check(call.result)],
            Vec::new(),
        ));
        let resizes = boolean(self.at, self.moves());
        let write_back = host!(self, *VOID, nurl_host_write_back(slot, before, resizes));
        let write_back = vec![give, when(self.has_not_failed(), vec![write_back], Vec::new())];
        call.write_backs.push(when(is_copy, write_back, Vec::new()));
    }
}
