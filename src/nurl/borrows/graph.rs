//! The control-flow graph of a function, whose operations are those that matter to ownership.

use rustc_hash::FxHashSet;

use super::loan::Slot;
use crate::limits::LIVE_VALUES;
use crate::nif::{Name, Pos};
use crate::nurl::drops::steps::Owner;

/// The slot that stands for all globals, and for the memory that handles share. Two follow for each
/// parameter and capture: one for the caller's value, and one for whatever that is a view of.
pub const GLOBALS: Slot = 0;

pub fn argument(index: usize) -> Slot {
    1 + 2 * index
}

pub fn behind(index: usize) -> Slot {
    2 + 2 * index
}

/// The parameter of a slot outside the function, and whether the slot is what lies behind it.
pub fn parameter_of(slot: Slot) -> Option<(usize, bool)> {
    let offset = slot.checked_sub(1)?;
    Some((offset / 2, offset % 2 == 1))
}

pub struct Graph {
    /// The first is where the function starts.
    pub blocks: Vec<Block>,
    pub slots: Vec<SlotInfo>,
    /// The variable of each parameter, and then of each capture.
    pub inputs: Vec<Slot>,
}

#[derive(Clone)]
pub struct SlotInfo {
    /// Only a variable of the program has one.
    pub name: Option<&'static str>,
    pub ty: Name,
    pub owner: Option<Owner>,
    pub at: Pos,
    /// How many blocks are around its declaration.
    pub depth: usize,
}

#[derive(Default)]
pub struct Block {
    pub steps: Vec<Step>,
    pub successors: Vec<usize>,
}

pub struct Step {
    pub at: Pos,
    /// The slot that gets the result.
    pub target: Option<Slot>,
    pub operation: Operation,
    /// The slots that nothing needs afterwards.
    pub last_uses: Vec<Slot>,
}

pub enum Operation {
    Read(Place),
    Address(Place),
    Move(Place),
    /// Raw code takes the value out.
    Claim(Place),
    Release(Place),
    Store(Place, Option<Slot>),
    /// A value that depends on all that these do.
    Combine(Vec<Slot>),
    /// A value that owns its contents, with the views that are in those of this one.
    Copy(Slot),
    /// A pointer to the type, which a handle takes for its own.
    Enclose(Slot, Name),
    /// The first without its loans on the second.
    Detach(Slot, Slot),
    Iterate(Slot),
    Free(Slot),
    Call(Callee, Vec<Argument>),
    Closure(Name, Vec<Argument>),
    /// The scope of a variable whose address was taken ends.
    End(Slot),
    Return(Slot),
    /// The function ends, with this result.
    Exit(Option<Slot>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Function(Name),
    /// Any closure of this type, which is the last argument.
    Closure(Name),
}

pub struct Argument {
    pub at: Pos,
    pub ty: Name,
    pub value: Option<Slot>,
    /// The variable that it is read from.
    pub variable: Option<Slot>,
    /// It is that variable, whole.
    pub is_bare: bool,
}

#[derive(Clone)]
pub struct Place {
    pub base: Slot,
    pub projections: Vec<Projection>,
    pub ty: Name,
}

#[derive(Clone, Copy)]
pub struct Projection {
    pub way: Way,
    /// The types before and after it.
    pub from: Name,
    pub to: Name,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Member(i64),
    /// A field of a handle that points to the handle's own memory, which has this type.
    OwnedPointer(i64, Name),
    /// An element of a slice, or the value in a box.
    Inside,
    Deref,
}

impl Place {
    /// Whether the place is within its base variable, and not behind a pointer.
    pub fn is_inline(&self) -> bool {
        self.projections.iter().all(|it| matches!(it.way, Way::Member(_) | Way::OwnedPointer(..)))
    }
}

impl Graph {
    /// The first slot that is the function's own.
    pub fn first_local(&self) -> Slot {
        argument(self.inputs.len())
    }

    /// The blocks that are reached, each before its successors but for loops, and the rank of each.
    pub fn reverse_postorder(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.blocks.len()]);
        let mut stack = vec![(0, 0)];
        is_seen[0] = true;
        while let Some((block, done)) = stack.pop() {
            let Some(&next) = self.blocks[block].successors.get(done) else {
                order.push(block);
                continue;
            };
            stack.push((block, done + 1));
            if !std::mem::replace(&mut is_seen[next], true) {
                stack.push((next, 0));
            }
        }
        order.reverse();
        let mut ranks = vec![0; self.blocks.len()];
        order.iter().enumerate().for_each(|(rank, &block)| ranks[block] = rank);
        (order, ranks)
    }

    /// Fills in `last_uses`, and gives the slots that are live at the start of each block. Dropping
    /// a variable uses it only if it `is_viewing`, since a borrow of it may yet look for its views.
    /// Gives nothing past [`LIVE_VALUES`].
    pub fn find_liveness(
        &mut self,
        is_viewing: impl Fn(Name) -> bool,
    ) -> Option<Vec<FxHashSet<Slot>>> {
        let mut total = 0;
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (index, block) in self.blocks.iter().enumerate() {
            block.successors.iter().for_each(|&next| predecessors[next].push(index));
        }
        let mut live_in = vec![FxHashSet::default(); self.blocks.len()];
        let mut pending: indexmap::IndexSet<usize> = (0..self.blocks.len()).collect();
        while let Some(index) = pending.pop() {
            let block = &mut self.blocks[index];
            let mut live: FxHashSet<Slot> =
                block.successors.iter().flat_map(|&next| &live_in[next]).copied().collect();
            for step in block.steps.iter_mut().rev() {
                let (defined, used) = step.slots(|slot| is_viewing(self.slots[slot].ty));
                step.last_uses =
                    defined.iter().chain(&used).copied().filter(|it| !live.contains(it)).collect();
                defined.iter().for_each(|slot| _ = live.remove(slot));
                live.extend(used);
            }
            if live.len() > live_in[index].len() {
                total += live.len() - live_in[index].len();
                if total > LIVE_VALUES {
                    return None;
                }
                live_in[index] = live;
                pending.extend(&predecessors[index]);
            }
        }
        Some(live_in)
    }
}

impl Step {
    /// The slot that it overwrites, and those that it needs.
    fn slots(&self, is_viewing: impl Fn(Slot) -> bool) -> (Option<Slot>, Vec<Slot>) {
        let used = match &self.operation {
            Operation::Store(place, value) if place.projections.is_empty() => {
                return (Some(place.base), Vec::from_iter(*value));
            }
            Operation::Store(place, value) => value.iter().copied().chain([place.base]).collect(),
            Operation::Release(place) if place.is_inline() && !is_viewing(place.base) => Vec::new(),
            Operation::End(slot) if !is_viewing(*slot) => Vec::new(),
            Operation::Read(place)
            | Operation::Address(place)
            | Operation::Move(place)
            | Operation::Claim(place)
            | Operation::Release(place) => vec![place.base],
            Operation::Combine(slots) => slots.clone(),
            Operation::Copy(slot)
            | Operation::Enclose(slot, _)
            | Operation::Detach(slot, _)
            | Operation::Iterate(slot)
            | Operation::Free(slot)
            | Operation::End(slot)
            | Operation::Return(slot) => vec![*slot],
            Operation::Exit(result) => Vec::from_iter(*result),
            Operation::Call(_, args) | Operation::Closure(_, args) => {
                args.iter().filter_map(|arg| arg.value).collect()
            }
        };
        (self.target, used)
    }
}
