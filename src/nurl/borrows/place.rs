//! The loans that a read of a place gives, and the views that a copy of a value keeps.

use rustc_hash::FxHashSet;

use super::flow::Flow;
use super::graph::{GLOBALS, Place, Way};
use super::loan::{Kind, Loan, Loans, Path, Slot};
use crate::nif::Name;
use crate::nurl::types::{STR, Shape};

impl Flow<'_> {
    pub fn is_local(&self, slot: Slot) -> bool {
        slot >= self.graph.first_local()
    }

    pub fn whole(&self, slot: Slot) -> Loan {
        Loan { kind: Kind::Borrow, root: slot, path: Path::WHOLE, ty: self.graph.slots[slot].ty }
    }

    /// What the place may be a part of, as borrows, and the other loans of what leads to it.
    pub fn project(&self, place: &Place, mut loans: Loans) -> Loans {
        for projection in &place.projections {
            let step = |loan: Loan| match projection.way {
                Way::Deref | Way::Inside if loan.kind == Kind::Pointer => {
                    Loan { kind: Kind::Borrow, ty: projection.to, ..loan }
                }
                Way::Deref => loan,
                _ if !loan.names(projection.from) => loan,
                Way::Member(index) => {
                    Loan { path: loan.path.member(index, false), ty: projection.to, ..loan }
                }
                Way::Inside => Loan { path: loan.path.member(0, true), ty: projection.to, ..loan },
                Way::OwnedPointer(index, ty) => {
                    Loan { kind: Kind::Pointer, path: loan.path.member(index, true), ty, ..loan }
                }
            };
            loans = loans.iter().filter(|loan| loan.kind != Kind::Iterated).map(step).collect();
            // Any other handle of such a type may lead to the same memory.
            if let Way::OwnedPointer(_, ty) = projection.way
                && let Some(index) = self.context.program.shared.get_index_of(&projection.from)
            {
                let path = Path::WHOLE.member(index as i64, true);
                loans.add(Loan { kind: Kind::Pointer, root: GLOBALS, path, ty });
            }
        }
        loans
    }

    /// The loans of a read of a variable. The views in an owner are looked up when they are needed.
    fn base(&self, slot: Slot) -> Loans {
        let (mut loans, info) = (self.state.loans(slot), &self.graph.slots[slot]);
        if slot == GLOBALS {
            return Loans::default();
        }
        if info.owner.is_some() && info.ty == *STR {
            loans.add(Loan {
                kind: Kind::Pointer,
                path: Path::WHOLE.member(0, true),
                ..self.whole(slot)
            });
        } else if info.owner.is_some() {
            loans.retain(|loan| loan.kind == Kind::Borrow);
            loans.add(self.whole(slot));
        }
        loans
    }

    pub fn read(&self, place: &Place) -> Loans {
        let (kinds, mut loans) = (self.context.kinds, self.project(place, self.base(place.base)));
        if kinds.is_owning(place.ty) {
            let is_slice = matches!(self.context.types.shape(place.ty), Shape::Slice(_));
            let keeps_views = kinds.is_viewing(place.ty) || is_slice;
            loans.retain(|loan| {
                loan.kind == Kind::Borrow || (keeps_views && loan.kind != Kind::Iterated)
            });
            return loans;
        }
        if place.projections.is_empty() { loans } else { self.views(&loans, place.ty) }
    }

    /// Where the place is.
    pub fn locations(&self, place: &Place) -> Loans {
        let start = if place.is_inline() {
            Loans::from_iter([self.whole(place.base)])
        } else {
            self.base(place.base)
        };
        let mut loans = self.project(place, start);
        let is_pointer =
            place.projections.last().is_some_and(|it| matches!(it.way, Way::OwnedPointer(..)));
        let ty = place.projections.last().map_or(place.ty, |it| it.to);
        loans.retain(|loan| loan.names(ty) || (is_pointer && loan.kind == Kind::Pointer));
        loans
    }

    /// What a copy of a `ty` still depends on: its views, and those in what it borrows.
    pub fn views(&self, loans: &Loans, ty: Name) -> Loans {
        let (kinds, mut views) = (self.context.kinds, Loans::default());
        let ty =
            if let &Shape::Reference(target) = self.context.types.shape(ty) { target } else { ty };
        if !kinds.is_viewing(ty) {
            return views;
        }
        let (mut pending, mut seen): (Vec<Loan>, _) =
            (loans.iter().collect(), FxHashSet::default());
        while let Some(loan) = pending.pop() {
            // A closure goes on borrowing a capture that cannot be copied.
            let stays =
                loan.kind != Kind::Borrow || (!loan.names(ty) && !kinds.is_copyable(loan.ty));
            if stays {
                views.add(loan);
            } else if kinds.is_viewing(loan.ty) && loan.root != GLOBALS && seen.insert(loan.root) {
                pending.extend(self.state.loans(loan.root).iter());
            }
        }
        let roots: Vec<Slot> =
            views.iter().filter(|it| !matches!(it.kind, Kind::Will(_))).map(|it| it.root).collect();
        views.retain(|loan| loan.kind != Kind::Iterated && roots.contains(&loan.root));
        views
    }

    /// The views in the memory of type `target` that a handle's own pointer leads to.
    pub fn enclosed(&self, pointer: &Loans, target: Name) -> Loans {
        let is_own = |loan: &Loan| {
            loan.kind == Kind::Pointer && loan.path.enters_heap(0) && loan.ty == target
        };
        let contents =
            pointer.iter().map(|it| if is_own(&it) { it.with(Kind::Borrow) } else { it });
        self.views(&contents.collect(), target)
    }
}
