//! The procs through which the host calls a function, and its signature.
//!
//! A number or a boolean is an argument or the result of such a proc, so for `@ add i a i b → i`
//! it is just the call. Any other value is on the host's stack, where the adapter converts it.

use super::arguments::Stacked;
use super::crossing::{Crossing, Way};
use super::reach::Step;
use super::writer::{Proc, Writer, host};
use crate::bridge::{self, Entry, Plain};
use crate::nif::{Ident, Name, Node, Pos, nif};
use crate::nurl::build::boolean;
use crate::nurl::check::Offer;
use crate::nurl::edition::Edition;
use crate::nurl::typed::params_of;
use crate::nurl::types::{BOOL, FLOAT, INT, VOID};
use crate::runtime::api::Effects;

/// An adapter while it is written.
pub struct Call {
    pub proc: Name,
    /// The adapter's own result.
    pub result: Name,
    /// Whether each slice is passed as its items and its length.
    pub is_flat: bool,
    /// Whether the host may run during the call, and so change or move its lists.
    pub reenters: bool,
    /// Whether the result has a handle that may point into an argument.
    pub gives_views: bool,
    /// For each parameter, whether the call may write to a list in it.
    pub is_written_back: Vec<bool>,
    pub params: Vec<Node>,
    /// A parameter and its use: the slot of the first argument on the stack.
    pub first: (Node, Node),
    /// Another: the mark of what the call holds.
    mark: (Node, Node),
    pub stacked: Vec<Stacked>,
    pub body: Vec<Node>,
    /// What comes just before the call, and just after it.
    pub moves: Vec<Node>,
    pub write_backs: Vec<Node>,
}

impl Writer<'_> {
    /// The signature of the call that starts the runtime.
    pub fn start(&mut self, at: Pos) -> Node {
        (self.at, self.edition) = (at, Edition::default());
        let mut body = vec![host!(self, *VOID, nurl_host_start())];
        if self.drops_may_call_back() {
            body.push(host!(self, *VOID, nurl_host_put_off_drops()));
        }
        let proc = self.add_proc("start_nurl", *VOID, Vec::new(), body);
        nif!(at => (signature {self.entry(proc, Effects::empty())} . {Plain::Void.node(at)}))
    }

    /// Gives the signature, or says why the function can have no adapter.
    pub fn adapters(&mut self, offer: &Offer) -> Result<Node, String> {
        let (name, at, proc) = (offer.name, offer.at, offer.proc.clone()?);
        let Proc { params, result, edition } = self.procs[&proc].clone();
        (self.at, self.edition) = (at, edition);
        params.iter().try_for_each(|&(_, ty)| self.can_be_parameter(ty))?;
        self.can_cross(result, Way::Out)?;

        let (general, flat) = (self.begin(proc, false), self.begin(proc, true));
        let mut described = Vec::new();
        let defaults = self.defaults(&offer.defaults);
        for (index, &(param, ty)) in params.iter().enumerate() {
            let crossing = self.describe_parameter(proc, ty, general.is_written_back[index]);
            let default =
                (index + defaults.len()).checked_sub(params.len()).map(|it| &defaults[it]);
            let (param, what) = (Ident(Name::new(param.stem())), what(name, index));
            described.push(nif!(at => (takes {param} {what.as_str()} {crossing} {default})));
        }
        let mut stacked = params.iter().filter(|&&(_, ty)| self.direct(ty).is_none()).peekable();
        let has_flat =
            stacked.peek().is_some() && stacked.all(|&(_, ty)| self.may_be_in_place(&flat, ty));
        let entry = self.adapter(name, general);
        let flat = has_flat.then(|| self.adapter(name, flat));
        Ok(nif!(at => (signature {entry} {flat} {self.describe(result, &|_| false)} {..described})))
    }

    /// The type by which a value is an argument or the result of the adapter, if it is.
    pub fn direct(&self, ty: Name) -> Option<Name> {
        match self.crossing(ty) {
            Crossing::Integer(..) | Crossing::Unsigned => Some(*INT),
            Crossing::Float => Some(*FLOAT),
            Crossing::Boolean => Some(*BOOL),
            _ => None,
        }
    }

    fn begin(&mut self, proc: Name, is_flat: bool) -> Call {
        let Proc { params, result, .. } = self.procs[&proc].clone();
        let takes_callback = params.iter().any(|&(_, ty)| !self.callbacks_in(ty).is_empty());
        let may_call_kept = self.keeps_callbacks && self.calling_back.contains(&Step::Code(proc));
        let is_viewed = (0..params.len()).any(|index| self.fate(proc, index).is_viewed);
        let mut is_written_back = Vec::new();
        for (index, &(_, ty)) in params.iter().enumerate() {
            is_written_back.push(!self.fate(proc, index).is_taken && self.may_write_to(proc, ty));
        }
        let mut body = Vec::new();
        if self.leads_to(proc, Step::PrintInC) {
            body.push(host!(self, *VOID, nurl_host_note_output()));
        }
        Call {
            proc,
            result: self.direct(result).unwrap_or(*VOID),
            is_flat,
            reenters: takes_callback || may_call_kept,
            gives_views: is_viewed && self.has_viewing_handle(result),
            is_written_back,
            params: Vec::new(),
            first: self.param("first", *INT),
            mark: self.param("mark", *INT),
            stacked: Vec::new(),
            body,
            moves: Vec::new(),
            write_backs: Vec::new(),
        }
    }

    /// Gives the `enters` node.
    fn adapter(&mut self, name: Name, mut call: Call) -> Node {
        let Proc { params, result, edition } = self.procs[&call.proc].clone();
        self.edition = edition;
        let mut args = Vec::new();
        for index in 0..params.len() {
            args.push(self.argument(&mut call, index, &self.text(&what(name, index))));
        }
        let stacks_result = result != *VOID && call.result == *VOID;
        let uses_stack = !call.stacked.is_empty() || stacks_result || call.reenters;
        if uses_stack && (0..params.len()).any(|index| self.fate(call.proc, index).is_stored) {
            call.body.push(host!(self, *VOID, nurl_host_keep_for_ever(call.mark.1)));
        }
        let made = nif!(self.at => (call {result} {call.proc} {..args}));
        self.conclude(&mut call, made, result);

        let stem = format!("{name}_{}", if call.is_flat { "on_flat_lists" } else { "for_host" });
        let mut effects = Effects::empty();
        if !uses_stack {
            let is_narrow = params.iter().any(|&(_, ty)| self.limits(ty).is_some());
            let may_overflow = is_narrow || matches!(self.crossing(result), Crossing::Unsigned);
            effects.set(Effects::RAISES, may_overflow);
            let proc = self.add_proc(&stem, call.result, call.params, call.body);
            return self.entry(proc, effects);
        }
        effects.set(Effects::REENTERS, call.reenters);
        let proc = self.framed(name, &stem, call, stacks_result);
        self.entry(proc, effects | Effects::RAISES | Effects::ALLOCATES)
    }

    /// Makes the call, writes back, and gives the result to the host.
    fn conclude(&mut self, call: &mut Call, made: Node, result: Name) {
        let (at, body) = (self.at, &mut call.body);
        let may_have_failed = call.reenters || !call.write_backs.is_empty();
        body.append(&mut call.moves);
        if call.reenters && !call.write_backs.is_empty() {
            // What was written before a callback raised shows too.
            let ((pause, resume), write_backs) = (self.paused(), call.write_backs.drain(..));
            body.push(nif!(at => (defer (block {*VOID} {pause} {..write_backs} {resume}))));
        }
        if result == *VOID {
            body.push(made);
            return body.append(&mut call.write_backs);
        }
        let value = self.declare("result", made, body);
        body.append(&mut call.write_backs);
        if may_have_failed {
            body.push(self.check(call.result));
        }
        if call.gives_views {
            body.push(host!(self, *VOID, nurl_host_give_views(call.mark.1)));
        }
        body.push(if call.result == *VOID { self.give(value) } else { self.widen(value) });
    }

    /// Puts the adapter inside a proc that clears the host's stack, however the adapter is left.
    /// That proc is of the first edition, through which nothing unwinds.
    fn framed(&mut self, name: Name, stem: &str, call: Call, stacks_result: bool) -> Name {
        let (at, holds) = (self.at, self.moves());
        let own_params = nif!(at => (params {..&call.params}));
        let params = [vec![call.first.0, call.mark.0], call.params].concat();
        let inner = self.add_proc(&format!("convert_for_{name}"), call.result, params, call.body);

        self.edition = Edition::default();
        let mut body = Vec::new();
        if self.drops_may_call_back() {
            body.push(host!(self, *VOID, nurl_host_drop_collected()));
        }
        let first = host!(self, *INT, nurl_host_slot(self.int(call.stacked.len())));
        let first = self.declare("first", first, &mut body);
        let mark = if holds { host!(self, *INT, nurl_host_mark()) } else { self.int(0) };
        let mark = self.declare("mark", mark, &mut body);
        let (params, args): (Vec<_>, Vec<_>) =
            params_of(&own_params).map(|(name, ty)| self.param(name.stem(), ty)).unzip();
        let made = nif!(at => (call {call.result} {inner} {&first} {&mark} {..args}));
        let result = if call.result == *VOID {
            body.push(made);
            None
        } else {
            Some(self.declare("result", made, &mut body))
        };
        if holds {
            body.push(host!(self, *VOID, nurl_host_end_unwinding()));
            body.push(host!(self, *VOID, nurl_host_let_go(mark)));
        }
        body.push(host!(self, *VOID, nurl_host_leave(first, boolean(at, stacks_result))));
        body.extend(result);
        self.add_proc(stem, call.result, params, body)
    }

    fn entry(&self, proc: Name, effects: Effects) -> Node {
        Entry { proc: bridge::set_apart(proc, self.program), effects }.node(self.at)
    }

    fn drops_may_call_back(&self) -> bool {
        self.keeps_callbacks && self.calling_back.contains(&Step::Drop)
    }
}

/// What an error calls an argument.
fn what(function: Name, index: usize) -> String {
    format!("argument {} of {function}()", index + 1)
}
