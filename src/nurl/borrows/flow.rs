//! Follows loans through the graph of one function, and finds the uses of those that have ended.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::error::Fault;
use super::graph::{GLOBALS, Graph, Operation, Place, Step, Way, argument, behind, parameter_of};
use super::loan::{Effect, Kind, Loan, Loans, Path, Slot};
use super::state::{Cause, Spoil, State};
use super::{Context, Summary};
use crate::diagnostic::Diagnostic;
use crate::nif::Pos;
use crate::nurl::drops::program::Function;
use crate::nurl::drops::steps::Owner;
use crate::nurl::types::{STR, Shape, VOID};

pub struct Flow<'f> {
    pub context: &'f Context<'f>,
    pub function: &'f Function<'f>,
    pub graph: &'f Graph,
    pub state: State,
    pub summary: Summary,
    /// One for each place that is to blame.
    pub reports: IndexMap<Pos, Diagnostic>,
}

impl Flow<'_> {
    pub fn run(&mut self, live_in: &[FxHashSet<Slot>]) {
        self.receive();
        let (graph, first_local) = (self.graph, self.graph.first_local());
        let mut entries: Vec<Option<State>> = vec![None; graph.blocks.len()];
        entries[0] = Some(std::mem::take(&mut self.state));
        let (order, ranks) = graph.reverse_postorder();
        let mut pending = BTreeSet::from([0]);
        while let Some(rank) = pending.pop_first() {
            let block = &graph.blocks[order[rank]];
            self.state = entries[order[rank]].clone().unwrap_or_default();
            for step in &block.steps {
                let result = self.step(step);
                step.target.into_iter().for_each(|target| self.state.set(target, result.clone()));
                for slot in step.last_uses.iter().filter(|&&slot| slot >= first_local) {
                    self.state.0.remove(slot);
                }
            }
            for &next in &block.successors {
                let is_new = entries[next].is_none();
                let is_live = |slot| slot < first_local || live_in[next].contains(&slot);
                if entries[next].get_or_insert_default().join(&self.state, is_live) || is_new {
                    pending.insert(ranks[next]);
                }
            }
        }
    }

    /// Gives each parameter its loans on what the caller has.
    fn receive(&mut self) {
        for (index, &slot) in self.graph.inputs.iter().enumerate() {
            let (kinds, info) = (self.context.kinds, &self.graph.slots[slot]);
            let loan = |kind, root, ty| Loan { kind, root, path: Path::WHOLE, ty };
            let views = loan(Kind::Pointer, behind(index), *VOID);
            let own = match *self.context.types.shape(info.ty) {
                Shape::Reference(target) => loan(Kind::Pointer, argument(index), target),
                _ if kinds.is_owning(info.ty) && info.owner.is_none() => {
                    loan(Kind::Borrow, argument(index), info.ty)
                }
                _ if kinds.is_viewing(info.ty) && !(info.ty == *STR && info.owner.is_some()) => {
                    views
                }
                _ => continue,
            };
            self.state.set(slot, Loans::from_iter([own]));
            self.state.set(argument(index), Loans::from_iter([views]));
            self.state.set(behind(index), Loans::from_iter([views]));
        }
    }

    fn step(&mut self, step: &Step) -> Loans {
        let (at, ty) = (step.at, step.target.map_or(*VOID, |slot| self.graph.slots[slot].ty));
        match &step.operation {
            Operation::Read(place) => {
                self.check_use(place, at);
                return self.read(place);
            }
            Operation::Address(place) => {
                self.check_use(place, at);
                return self.locations(place).iter().map(|it| it.with(Kind::Pointer)).collect();
            }
            Operation::Move(place) => return self.move_out(place, at),
            Operation::Claim(place) => {
                let is_held =
                    place.projections.is_empty() && self.graph.slots[place.base].owner.is_none();
                self.check_use(place, at);
                let value = self.read(place);
                let views = self.views(&value, place.ty);
                for taken in value.iter().filter(|it| !is_held && it.names(place.ty)) {
                    self.affect(Effect::Drop, &taken, Cause::Assignment, at, Some(place.base));
                }
                return views;
            }
            Operation::Release(place) => self.release(place, at),
            Operation::Store(place, value) => {
                let loans = value.map(|value| self.used(value, at)).unwrap_or_default();
                self.store(place, loans, at);
            }
            Operation::Combine(slots) => {
                let all: Vec<Loans> = slots.iter().map(|&slot| self.used(slot, at)).collect();
                return all.iter().flat_map(Loans::iter).collect();
            }
            &Operation::Copy(slot) if ty != *STR => {
                let original = self.used(slot, at);
                return self.views(&original, ty);
            }
            &Operation::Copy(slot) => _ = self.used(slot, at),
            &Operation::Enclose(slot, target) => {
                return self.enclosed(&self.state.loans(slot), target);
            }
            &Operation::Detach(slot, variable) => {
                return self.used(slot, at).iter().filter(|loan| loan.root != variable).collect();
            }
            &Operation::Iterate(slot) => {
                let mut loans = self.used(slot, at);
                // One element cannot be told from another, and the loop is safe if it changes.
                let is_known = |loan: &Loan| loan.names(ty) && !loan.path.enters_heap(0);
                let own: Vec<Loan> = loans.iter().filter(is_known).collect();
                loans.add_all(own.into_iter().map(|loan| loan.with(Kind::Iterated)));
                return loans;
            }
            &Operation::Free(slot) => {
                for freed in self.state.loans(slot).iter().filter(|loan| loan.kind == Kind::Pointer)
                {
                    self.affect(Effect::Free, &freed, Cause::Call(Effect::Free), at, None);
                }
            }
            Operation::Call(callee, args) => return self.call(*callee, args, ty, at),
            Operation::Closure(lambda, args) => return self.closure(*lambda, args, at),
            &Operation::End(slot) => {
                self.affect(Effect::End, &self.whole(slot), Cause::EndOfScope, at, None)
            }
            &Operation::Return(slot) => self.give_back(slot, at),
            Operation::Exit(result) => {
                for slot in (argument(0)..self.graph.first_local()).chain(*result) {
                    self.check_spoiled(slot, at);
                }
            }
        }
        Loans::default()
    }

    fn move_out(&mut self, place: &Place, at: Pos) -> Loans {
        self.check_use(place, at);
        let mut loans = self.project(place, self.state.loans(place.base));
        if !place.projections.is_empty() && !self.context.kinds.is_viewing(place.ty) {
            loans.retain(|loan| loan.kind == Kind::Borrow);
        }
        for part in self.locations(place).iter() {
            self.affect(Effect::End, &part, Cause::Move, at, Some(place.base));
            let holding = self.state.holding(place.base);
            holding.moved.retain(|(path, _)| *path != part.path);
            holding.moved.push((part.path, at));
            if place.projections.is_empty() {
                (holding.loans, holding.spoiled) = (Loans::default(), None);
            }
        }
        loans
    }

    fn release(&mut self, place: &Place, at: Pos) {
        let info = &self.graph.slots[place.base];
        let is_end = place.is_inline() && (at == info.at || info.name.is_none());
        if !place.is_inline() || self.context.kinds.reads_views_when_dropped(place.ty) {
            self.check_spoiled(place.base, at);
        }
        let cause = if is_end { Cause::EndOfScope } else { Cause::Assignment };
        for part in self.locations(place).iter() {
            self.affect(Effect::Drop, &part, cause, at, Some(place.base));
        }
        if place.projections.is_empty() && self.is_local(place.base) {
            let holding = self.state.holding(place.base);
            (holding.loans, holding.spoiled) = (Loans::default(), None);
        }
    }

    fn store(&mut self, place: &Place, mut loans: Loans, at: Pos) {
        let base = place.base;
        if let Some(Way::OwnedPointer(_, target)) = place.projections.last().map(|it| it.way) {
            loans = self.enclosed(&loans, target);
        }
        if place.is_inline() && self.is_local(base) {
            self.check_binding(base, &loans, at);
            if place.projections.is_empty() {
                return self.state.set(base, loans);
            }
            for part in self.locations(place).iter() {
                self.state.holding(base).moved.retain(|(path, _)| !part.path.leads_to(path));
            }
            self.check_use(place, at);
            self.state.holding(base).loans.add_all(loans.iter());
            return;
        }
        self.check_spoiled(base, at);
        let (locations, views) = (self.locations(place), self.views(&loans, place.ty));
        for location in locations.iter() {
            self.affect(Effect::Change, &location, Cause::Assignment, at, Some(base));
            self.hold(&location, &views, at);
        }
        // Memory that is new is known only by its pointer.
        if locations.is_empty() {
            self.state.holding(base).loans.add_all(views.iter());
        }
    }

    /// A variable of the program cannot keep a view of a temporary, or of a variable further in.
    fn check_binding(&mut self, variable: Slot, loans: &Loans, at: Pos) {
        let info = &self.graph.slots[variable];
        for loan in loans.iter().filter(|loan| info.name.is_some() && loan.kind == Kind::Pointer) {
            let source = &self.graph.slots[loan.root];
            if source.owner == Some(Owner::Temporary) && !self.function.is_unsafe() {
                self.report(at, Fault::ViewOfTemporary { temporary: source.at });
            } else if loan.is_to_stack() && self.is_local(loan.root) && source.depth > info.depth {
                self.report(
                    at,
                    Fault::Escape { variable: loan.root, into: "a variable that outlives it" },
                );
            }
        }
    }

    /// Stores `views` in a place behind a pointer, or in a global.
    pub fn hold(&mut self, place: &Loan, views: &Loans, at: Pos) {
        let is_on_heap = place.path.enters_heap(0) || place.root == GLOBALS;
        if is_on_heap {
            self.escape(views, at);
        }
        for view in views.iter() {
            if self.is_local(place.root) {
                self.check_binding(place.root, &Loans::from_iter([view]), at);
            } else if !self.is_local(view.root) {
                self.summary.add_store(*place, view);
            } else if place.root != GLOBALS
                && !self.function.is_unsafe()
                && !matches!(view.kind, Kind::Will(_))
            {
                self.report(at, Fault::StoredViewOfLocal { view, holder: place.root });
                continue;
            } else if place.root != GLOBALS {
                continue;
            }
            self.state.holding(place.root).loans.add(view);
        }
    }

    /// These go into a container, where no capture by reference may.
    pub fn escape(&mut self, views: &Loans, at: Pos) {
        for view in views.iter().filter(Loan::is_to_stack) {
            match parameter_of(view.root) {
                _ if self.is_local(view.root) => {
                    self.report(at, Fault::Escape { variable: view.root, into: "a container" });
                }
                Some(_) => self.summary.has_grown |= self.summary.escaping.add(view),
                None => {}
            }
        }
    }

    fn give_back(&mut self, slot: Slot, at: Pos) {
        for loan in self.used(slot, at).iter() {
            if !self.is_local(loan.root) {
                self.summary.has_grown |= self.summary.result.add(loan);
            } else if loan.is_to_stack() {
                self.report(at, Fault::Escape { variable: loan.root, into: "the result" });
            } else if matches!(loan.kind, Kind::Pointer | Kind::Borrow) {
                self.report(at, Fault::ReturnedViewOfLocal(loan.root));
            }
        }
        let first_local = self.graph.first_local();
        self.state.holding(slot).loans.retain(|loan| loan.root < first_local);
    }

    /// Ends the loans that do not survive `effect` on `part`, but for those of the variable
    /// `through` which it is reached.
    pub fn affect(
        &mut self,
        effect: Effect,
        part: &Loan,
        cause: Cause,
        at: Pos,
        through: Option<Slot>,
    ) {
        if !self.is_local(part.root) && (part.root != GLOBALS || part.path.enters_heap(0)) {
            self.summary.has_grown |= self.summary.effects.add(part.with(Kind::Will(effect)));
        }
        let mut faults = Vec::new();
        for (&slot, holding) in &mut self.state.0 {
            let ended = || holding.loans.iter().filter(|loan| loan.is_ended_by(effect, part));
            let Some(loan) = ended().find(|loan| loan.kind == Kind::Iterated).or(ended().next())
            else {
                continue;
            };
            // What lies behind a parameter stands for many things, which are not its own views.
            let is_outside = slot < self.graph.first_local() && slot != GLOBALS;
            let is_summary =
                is_outside && parameter_of(slot).map(|it| behind(it.0)) == Some(loan.root);
            if through == Some(slot) || is_summary {
                continue;
            }
            let holding = Rc::make_mut(holding);
            holding.loans.retain(|loan| !loan.is_ended_by(effect, part));
            if loan.kind == Kind::Iterated {
                faults.push(Fault::ChangedInLoop { container: loan.root, items: slot });
            } else if slot == GLOBALS {
                let ends_program =
                    cause == Cause::EndOfScope && self.context.entry == Some(self.function.name);
                faults.extend(
                    (!ends_program && !self.function.is_unsafe())
                        .then_some(Fault::ViewInGlobal(loan.root)),
                );
            } else {
                holding.spoil(Spoil { at, cause, source: loan.root, kind: loan.kind });
            }
        }
        faults.into_iter().for_each(|fault| self.report(at, fault));
    }

    /// The loans of a slot that is used.
    pub fn used(&mut self, slot: Slot, at: Pos) -> Loans {
        self.check_spoiled(slot, at);
        self.state.loans(slot)
    }

    fn check_use(&mut self, place: &Place, at: Pos) {
        let Some(holding) = self.state.0.get(&place.base) else { return };
        let inline = place.projections.iter().map_while(|it| match it.way {
            Way::Member(index) => Some(index),
            _ => None,
        });
        let path = inline.fold(Path::WHOLE, |path, index| path.member(index, false));
        if let Some(&(part, moved)) = holding.moved.iter().find(|(part, _)| part.overlaps(&path)) {
            self.report_for(
                moved,
                at,
                Fault::UseAfterMove { variable: place.base, moved, is_whole: part.len() == 0 },
            );
        }
        self.check_spoiled(place.base, at);
        if self.context.kinds.is_viewing(place.ty) {
            // The views in a borrowed value are its owner's.
            for loan in self
                .state
                .loans(place.base)
                .iter()
                .filter(|it| it.kind == Kind::Borrow || it.is_to_stack())
            {
                self.check_spoiled(loan.root, at);
            }
        }
    }

    fn check_spoiled(&mut self, slot: Slot, at: Pos) {
        if let Some(spoil) = self.state.0.get(&slot).and_then(|holding| holding.spoiled) {
            self.report_for(spoil.at, at, Fault::UseAfterEnd { holder: slot, spoil });
        }
    }

    pub fn report(&mut self, at: Pos, fault: Fault) {
        self.report_for(at, at, fault);
    }

    /// The library is trusted: only its effects matter.
    pub fn report_for(&mut self, culprit: Pos, at: Pos, fault: Fault) {
        if !self.function.is_library() && !self.reports.contains_key(&culprit) {
            self.reports.insert(culprit, fault.at(at, &self.graph.slots, self.context.types));
        }
    }
}
