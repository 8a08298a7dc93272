//! The proc through which the host calls a function, and its signature.
//!
//! A number or a boolean is an argument or the result of that proc, so for `@ add i a i b → i` it
//! is just the call. Any other value is on the host's stack, where the adapter converts it.

use rustc_hash::FxHashSet;

use super::crossing::{Crossing, Way};
use super::reach::Step;
use super::writer::{Writer, binary, choose, host, when};
use crate::bridge::{self, Entry, Plain};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};
use crate::nurl::types::{BOOL, FLOAT, INT, VOID};
use crate::runtime::api::Effects;

/// An adapter while it is written.
struct Call {
    proc: Name,
    /// The adapter's own result.
    result: Name,
    /// Whether the host may run during the call, and so change or move its lists.
    reenters: bool,
    /// The slice types that the call may write to.
    written: FxHashSet<Name>,
    params: Vec<Node>,
    body: Vec<Node>,
    /// Whether each slice is passed as its items and its length.
    is_flat: bool,
    /// The variable for the slot of the first argument on the stack.
    first: Name,
    /// The type, the slot and the variable of each such argument so far.
    stacked: Vec<(Name, Node, Node)>,
    write_backs: Vec<Node>,
}

impl Writer<'_> {
    /// The signature of the call that starts the runtime.
    pub fn start(&mut self, at: Pos) -> Node {
        self.at = at;
        let mut body = vec![host!(self, *VOID, nurl_host_start())];
        if self.drops_may_call_back() {
            body.push(host!(self, *VOID, nurl_host_put_off_drops()));
        }
        let proc = self.symbols.fresh("start_nurl");
        self.add_proc(proc, *VOID, Vec::new(), body);
        nif!(at => (signature {self.entry(proc, Effects::empty())} . {Plain::Void.node(at)}))
    }

    /// Gives the signature, or says why the function can have no adapter.
    pub fn adapters(&mut self, name: Name, at: Pos, proc: Name) -> Result<Node, String> {
        self.at = at;
        let (params, result) = self.procs[&proc].clone();
        params.iter().try_for_each(|&(_, ty)| self.can_cross(ty, Way::In))?;
        self.can_cross(result, Way::Out)?;

        let general = self.begin(proc, false);
        let described = params.iter().enumerate().map(|(index, &(param, ty))| {
            let crossing = self.describe(ty, &|slice| general.written.contains(&slice));
            nif!(at => (takes {Ident(Name::new(param.stem()))} {what(name, index).as_str()} {crossing}))
        });
        let described: Vec<Node> = described.collect();
        let mut stacked = params.iter().filter(|&&(_, ty)| self.direct(ty).is_none());
        let has_flat = stacked.clone().count() > 0
            && stacked.all(|&(_, ty)| self.may_be_in_place(&general, ty));
        let entry = self.adapter(name, general);
        let flat = has_flat.then(|| {
            let flat = self.begin(proc, true);
            self.adapter(name, flat)
        });
        Ok(nif!(at => (signature {entry} {flat} {self.describe(result, &|_| false)} {..described})))
    }

    /// Gives the `enters` node.
    fn adapter(&mut self, name: Name, mut call: Call) -> Node {
        let (at, (params, result)) = (self.at, self.procs[&call.proc].clone());
        let mut args = Vec::new();
        for (index, &(param, ty)) in params.iter().enumerate() {
            args.push(self.argument(&mut call, param.stem(), ty, &self.text(&what(name, index))));
        }
        let made = nif!(at => (call {result} {call.proc} {..args}));
        self.conclude(&mut call, made, result);

        let is_narrow = params.iter().any(|&(_, ty)| self.limits(ty).is_some());
        let mut effects = Effects::empty();
        effects
            .set(Effects::RAISES, is_narrow || matches!(self.crossing(result), Crossing::Unsigned));
        effects.set(Effects::REENTERS, call.reenters);
        let (mut body, stacks_result) = (call.body, result != *VOID && call.result == *VOID);
        if !call.stacked.is_empty() || stacks_result || call.reenters {
            effects |= Effects::RAISES | Effects::ALLOCATES;
            let slot = host!(self, *INT, nurl_host_slot(self.int(call.stacked.len())));
            let has_result = nif!(at => (lit {*BOOL} {i64::from(stacks_result)}));
            let leave =
                host!(self, *VOID, nurl_host_leave(self.first_slot(call.first), has_result));
            // The variables are in a block of their own, so that their drops come before this.
            let inner = nif!(at => (block {call.result} {..body}));
            body = vec![
                nif!(at => (let {Def(call.first)} {*INT} {slot})),
                nif!(at => (defer {leave})),
                inner,
            ];
        }
        let ending = if call.is_flat { "on_flat_lists" } else { "for_host" };
        let proc = self.symbols.fresh(format_args!("{name}_{ending}"));
        self.add_proc(proc, call.result, call.params, body);
        self.entry(proc, effects)
    }

    fn entry(&self, proc: Name, effects: Effects) -> Node {
        Entry { proc: bridge::set_apart(proc, self.program), effects }.node(self.at)
    }

    fn first_slot(&self, first: Name) -> Node {
        nif!(self.at => (local {*INT} {first}))
    }

    /// The type by which a value is an argument or the result of the adapter, if it is.
    fn direct(&self, ty: Name) -> Option<Name> {
        match self.crossing(ty) {
            Crossing::Integer(..) | Crossing::Unsigned => Some(*INT),
            Crossing::Float => Some(*FLOAT),
            Crossing::Boolean => Some(*BOOL),
            _ => None,
        }
    }

    fn drops_may_call_back(&self) -> bool {
        self.keeps_callbacks && self.calling_back.contains(&Step::Drop)
    }

    fn begin(&mut self, proc: Name, is_flat: bool) -> Call {
        let (params, result) = self.procs[&proc].clone();
        let takes_callback = params.iter().any(|&(_, ty)| !self.callbacks_in(ty).is_empty());
        let may_call_kept = self.keeps_callbacks && self.calling_back.contains(&Step::Code(proc));
        let mut written = FxHashSet::default();
        for &(_, ty) in params
            .iter()
            .filter(|&&(_, ty)| self.can_cross(ty, Way::Out).is_ok())
            .collect::<Vec<_>>()
        {
            for (part, _) in self.parts(ty, Way::In) {
                if self.leads_to(proc, Step::Write(part)) {
                    written.insert(part);
                }
            }
        }
        let mut body = Vec::new();
        if self.drops_may_call_back() {
            body.push(host!(self, *VOID, nurl_host_drop_collected()));
        }
        if self.leads_to(proc, Step::PrintInC) {
            body.push(host!(self, *VOID, nurl_host_note_output()));
        }
        Call {
            proc,
            result: self.direct(result).unwrap_or(*VOID),
            reenters: takes_callback || may_call_kept,
            written,
            params: Vec::new(),
            body,
            is_flat,
            first: self.symbols.fresh("first"),
            stacked: Vec::new(),
            write_backs: Vec::new(),
        }
    }

    fn argument(&mut self, call: &mut Call, stem: &str, ty: Name, what: &Node) -> Node {
        if let Some(wide) = self.direct(ty) {
            let (param, given) = self.param(stem, wide);
            call.params.push(param);
            let value = self.narrow(ty, given, what);
            if self.limits(ty).is_none() {
                return value;
            }
            return self.checked(stem, value, call.result, &mut call.body);
        }
        let at = self.at;
        if let Crossing::Slice(element) = self.crossing(ty)
            && call.is_flat
        {
            let pointer = self.types.pointer_to(element, &mut self.symbols);
            let (items, length) = (self.param(stem, pointer), self.param("length", *INT));
            call.params.extend([items.0, length.0]);
            return nif!(at => (view {ty} {items.1} {length.1}));
        }
        let slot = binary(*INT, "add", &self.first_slot(call.first), &self.int(call.stacked.len()));
        let fetch = host!(self, *VOID, nurl_host_fetch(slot));
        let mut value = nif!(at => (block {ty} {fetch} {self.take(ty, what)}));
        let mut is_copy = nif!(at => (lit {*BOOL} 1));
        if let Crossing::Slice(element) = self.crossing(ty) {
            // A list that is given twice is one slice, whether or not it is copied.
            for (_, other, slice) in call.stacked.iter().filter(|(other, ..)| *other == ty) {
                value = choose(
                    host!(self, *BOOL, nurl_host_is_same(slot, other)),
                    slice.clone(),
                    value,
                );
            }
            if self.may_be_in_place(call, ty) {
                let items =
                    host!(self, self.raw, nurl_host_flat_items(slot, self.storage(element)));
                let items = self.declare("items", items, &mut call.body);
                is_copy = binary(*BOOL, "eq", &items, &self.zero(self.raw));
                let pointer = self.types.pointer_to(element, &mut self.symbols);
                let length = host!(self, *INT, nurl_host_flat_length(slot));
                let view = nif!(at => (view {ty} (conv {pointer} {items}) {length}));
                value = choose(is_copy.clone(), value, view);
            }
        }
        let variable = self.checked(stem, value, call.result, &mut call.body);
        if self.parts(ty, Way::In).iter().any(|(part, _)| call.written.contains(part)) {
            self.plan_write_back(call, &slot, &variable, is_copy);
        }
        call.stacked.push((ty, slot, variable.clone()));
        variable
    }

    /// Whether a slice of this type may be a view of the items of a list.
    fn may_be_in_place(&self, call: &Call, ty: Name) -> bool {
        let Crossing::Slice(element) = self.crossing(ty) else { return false };
        let mut params = self.procs[&call.proc].0.iter().enumerate();
        let is_kept = params.any(|(index, &(_, param))| {
            param == ty && self.flow.may_outlive_call(call.proc, index)
        });
        [*INT, *FLOAT, *BOOL].contains(&element) && !call.reenters && !is_kept
    }

    /// The host gets the slice as it is before the call and after it, and applies the difference.
    fn plan_write_back(&mut self, call: &mut Call, slot: &Node, slice: &Node, is_copy: Node) {
        let before = host!(self, *INT, nurl_host_slot(self.int(0)));
        let before = self.declare("before", before, &mut call.body);
        let give = self.give(slice.clone());
        call.body.push(when(is_copy.clone(), vec![give.clone(), self.check(call.result)]));
        let write_back = host!(self, *VOID, nurl_host_write_back(slot, before));
        let write_back = vec![give, when(self.has_not_failed(), vec![write_back])];
        call.write_backs.push(when(is_copy, write_back));
    }

    /// Makes the call, writes back, and gives the result to the host.
    fn conclude(&mut self, call: &mut Call, made: Node, result: Name) {
        let body = &mut call.body;
        let value = if result == *VOID {
            body.push(made);
            None
        } else {
            Some(self.declare("result", made, body))
        };
        let may_have_failed = call.reenters || !call.write_backs.is_empty();
        if call.reenters && !call.write_backs.is_empty() {
            // What was written before a callback raised shows too.
            let (pause, resume) = self.paused();
            call.write_backs.insert(0, pause);
            call.write_backs.push(resume);
        }
        body.append(&mut call.write_backs);
        let Some(value) = value else { return };
        if may_have_failed {
            body.push(self.check(call.result));
        }
        body.push(if call.result == *VOID { self.give(value) } else { self.widen(value) });
    }
}

/// What an error calls an argument.
fn what(function: Name, index: usize) -> String {
    format!("argument {} of {function}()", index + 1)
}
