//! Says where the values come from that meet in a type, for `nifc inspect --dynamic`.
//!
//! Once the types have settled, each version is interpreted one more time, with a log of the cells
//! that each statement reads and of what flows where. A search goes back from there, through the
//! mixed cells, to the places that bring in one kind of value alone.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use crate::japl::library::source::is_in_library;
use crate::japl::program::NodeId;
use crate::japl::types::{Cell, Scalars, Type};
use crate::nif::{Node, Pos};

/// How many cells a search looks at before it gives up, which keeps all the searches linear.
const MOST_CELLS: usize = 200;

/// A value, and the part of the log of reads that it was worked out from.
#[derive(Clone)]
struct Value {
    ty: Type,
    /// Nothing for a parameter, which only passes its argument on.
    at: Option<Pos>,
    reads: Range<usize>,
}

#[derive(Default)]
pub struct Trace {
    reads: Vec<Cell>,
    /// Where the reads of the present statement start.
    start: usize,
    /// Where those of the expression that was last evaluated end, and its position.
    end: usize,
    at: Option<Pos>,
    /// What flows into each cell, and what each expression gives in each version.
    flows: FxHashMap<Cell, Vec<Value>>,
    values: FxHashMap<NodeId, Vec<Value>>,
}

impl Trace {
    pub(super) fn begin_statement(&mut self) {
        (self.start, self.end, self.at) = (self.reads.len(), self.reads.len(), None);
    }

    pub(super) fn read(&mut self, cell: Cell) {
        self.reads.push(cell);
    }

    pub(super) fn flow(&mut self, cell: Cell, ty: Type) {
        let value = self.value(ty);
        self.flows.entry(cell).or_default().push(value);
    }

    pub(super) fn evaluated(&mut self, node: &Node, ty: Type) {
        self.at = Some(node.pos());
        // An expression has the reads of its operands, and all since the expression before it.
        let operands =
            node.children().iter().filter_map(|it| self.values.get(&NodeId::of(it))?.last());
        let start =
            operands.map(|operand| operand.reads.start).filter(|&it| it >= self.start).min();
        let value = Value { reads: start.unwrap_or(self.end)..self.reads.len(), ..self.value(ty) };
        self.end = self.reads.len();
        self.values.entry(NodeId::of(node)).or_default().push(value);
    }

    fn value(&self, ty: Type) -> Value {
        Value { ty, at: self.at, reads: self.start..self.reads.len() }
    }

    /// The type of an expression in each version that reaches it.
    pub fn types(&self, node: &Node) -> impl Iterator<Item = Type> {
        self.values.get(&NodeId::of(node)).into_iter().flatten().map(|value| value.ty)
    }
}

impl Analysis<'_, '_> {
    pub fn trace(&mut self) -> Trace {
        self.store.trace = Some(Trace::default());
        for version in self.live_versions() {
            self.store.trace.iter_mut().for_each(Trace::begin_statement);
            self.interpret(version);
        }
        self.store.trace.take().unwrap_or_default()
    }

    /// Each kind of value in the type `ty` of an expression, with a place that it comes from.
    pub fn origins(&mut self, trace: &Trace, node: &Node, ty: Type) -> Vec<(Type, Option<Pos>)> {
        let mut values = trace.values.get(&NodeId::of(node)).into_iter().flatten();
        let reads = values.find(|value| value.ty == ty).map_or(0..0, |value| value.reads.clone());
        let kinds = self.kinds_in(ty).into_iter();
        kinds.map(|kind| (kind, self.origin(trace, reads.clone(), kind))).collect()
    }

    fn kinds_in(&mut self, ty: Type) -> Vec<Type> {
        let mut kinds: Vec<_> = ty.kinds().map(|kind| ty.part(kind)).collect();
        kinds.extend(self.store.objects(ty).iter().map(|&object| self.store.object(object)));
        let others = [Scalars::RANGE, Scalars::NIL, Scalars::ANY];
        kinds.extend(others.into_iter().filter(|&it| ty.scalars.contains(it)).map(Type::of));
        kinds
    }

    fn origin(&self, trace: &Trace, reads: Range<usize>, kind: Type) -> Option<Pos> {
        let kind = kind.with_either_sign();
        let has_kind = |ty: Type| {
            ty.is_dynamic() == kind.is_dynamic() && self.store.includes(ty.with_either_sign(), kind)
        };
        let (mut mixed, mut pure) = (VecDeque::new(), VecDeque::new());
        let (mut pending, mut seen) = (vec![reads], FxHashSet::default());
        while seen.len() < MOST_CELLS {
            // The cell that was read last is the likeliest to have given the value.
            let cells = pending
                .drain(..)
                .flat_map(|reads| trace.reads[reads].iter().rev().take(MOST_CELLS));
            for &cell in cells.filter(|&&cell| has_kind(self.store.peek(cell))) {
                // A cell with just this kind may have been read for an index.
                let queue =
                    if self.is_mixed(self.store.peek(cell)) { &mut mixed } else { &mut pure };
                if seen.insert(cell) {
                    queue.push_back(cell);
                }
            }
            let cell = mixed.pop_front().or_else(|| pure.pop_front())?;
            for flow in trace.flows.get(&cell).into_iter().flatten().filter(|it| has_kind(it.ty)) {
                match flow.at {
                    Some(at) if !is_in_library(at) && self.store.includes(kind, flow.ty) => {
                        return Some(at);
                    }
                    _ => pending.push(flow.reads.clone()),
                }
            }
        }
        None
    }
}
