//! What each live slot depends on at one point of a function.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::graph::GLOBALS;
use super::loan::{Effect, Kind, Loans, Path, Slot};
use crate::nif::Pos;

#[derive(Clone, Default)]
pub struct Holding {
    pub loans: Loans,
    /// What has ended one of its loans, on some path.
    pub spoiled: Option<Spoil>,
    /// The parts that have moved out on some path, and where.
    pub moved: Vec<(Path, Pos)>,
}

impl Holding {
    /// Keeps the first cause, unless that only may have ended a loan. Gives whether this is news.
    pub fn spoil(&mut self, spoil: Spoil) -> bool {
        let is_news =
            self.spoiled.is_none_or(|known| known.source == GLOBALS && spoil.source != GLOBALS);
        if is_news {
            self.spoiled = Some(spoil);
        }
        is_news
    }
}

#[derive(Clone, Copy)]
pub struct Spoil {
    pub at: Pos,
    pub cause: Cause,
    /// The slot that the loan was on.
    pub source: Slot,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    Move,
    EndOfScope,
    Assignment,
    Call(Effect),
}

/// The states of neighbouring blocks share most of their holdings.
#[derive(Clone, Default)]
pub struct State(pub BTreeMap<Slot, Rc<Holding>>);

impl State {
    pub fn loans(&self, slot: Slot) -> Loans {
        self.0.get(&slot).map(|holding| holding.loans.clone()).unwrap_or_default()
    }

    pub fn set(&mut self, slot: Slot, loans: Loans) {
        if loans.is_empty() {
            self.0.remove(&slot);
        } else {
            self.0.insert(slot, Rc::new(Holding { loans, ..Holding::default() }));
        }
    }

    pub fn holding(&mut self, slot: Slot) -> &mut Holding {
        Rc::make_mut(self.0.entry(slot).or_default())
    }

    /// Adds what holds on another path, for the slots that are live. Gives whether that is news.
    pub fn join(&mut self, other: &Self, is_live: impl Fn(Slot) -> bool) -> bool {
        let mut has_grown = false;
        for (&slot, theirs) in other.0.iter().filter(|(slot, _)| is_live(**slot)) {
            let ours = self.0.entry(slot).or_insert_with(|| {
                has_grown = true;
                theirs.clone()
            });
            if Rc::ptr_eq(ours, theirs) {
                continue;
            }
            let ours = Rc::make_mut(ours);
            has_grown |= ours.loans.add_all(theirs.loans.iter());
            has_grown |= theirs.spoiled.is_some_and(|spoil| ours.spoil(spoil));
            for &(path, at) in &theirs.moved {
                if ours.moved.iter().all(|(known, _)| *known != path) {
                    ours.moved.push((path, at));
                    has_grown = true;
                }
            }
        }
        has_grown
    }
}
