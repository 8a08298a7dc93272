//! The borrow checker of edition 2. It changes no code.
//!
//! Each function becomes a control-flow [`graph`], through which [`flow`] follows what every live
//! value depends on: its [`loan`]s. A move, a drop or a reallocation ends some of those, and a
//! later use of their holder is an error. A call is judged by the summary of its callee, which is
//! found in the same way. That holds for the library too, so no function of it is known by name.

mod build;
mod call;
mod error;
mod flow;
mod graph;
mod loan;
mod place;
mod state;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use self::flow::Flow;
use self::graph::{Callee, Operation, argument, behind, parameter_of};
use self::loan::{Kind, Loan, Loans, Path};
use self::state::State;
use super::drops::kinds::Kinds;
use super::drops::program::{Function, Program};
use super::drops::steps::Body;
use super::types::Types;
use crate::diagnostic::Diagnostics;
use crate::nif::Name;

struct Context<'c> {
    program: &'c Program<'c>,
    kinds: &'c Kinds,
    types: &'c Types,
    entry: Option<Name>,
    summaries: FxHashMap<Callee, Summary>,
}

/// What a call means to the loans of its caller, in terms of the callee's parameters.
#[derive(Clone, Default)]
struct Summary {
    effects: Loans,
    result: Loans,
    /// The views that it stores in each place.
    stores: Vec<(Loan, Loans)>,
    /// Those that it puts in any container.
    escaping: Loans,
    has_grown: bool,
}

impl Summary {
    /// All that matters of the place is its root, and whether it is on the heap.
    fn add_store(&mut self, place: Loan, view: Loan) {
        let path =
            if place.path.enters_heap(0) { Path::WHOLE.member(0, true) } else { Path::WHOLE };
        let place = Loan { kind: Kind::Will(loan::Effect::Hold), path, ..place };
        let known =
            self.stores.iter().position(|(it, _)| (it.root, it.path) == (place.root, place.path));
        let index = known.unwrap_or_else(|| {
            self.stores.push((place, Loans::default()));
            self.stores.len() - 1
        });
        self.has_grown |= self.stores[index].1.add(view);
    }

    /// Adds what a lambda does to its parameters. What it captured lies behind the closure, which
    /// is the last argument of a call.
    fn add_lambda(&mut self, lambda: &Function<'_>, own: &Self) {
        let count = lambda.params.children().len();
        let is_param = |loan: &Loan| loan.root < argument(count);
        let outside = |loan: Loan| match parameter_of(loan.root) {
            _ if is_param(&loan) => loan,
            Some((_, true)) => {
                Loan { kind: Kind::Pointer, root: behind(count), path: Path::WHOLE, ..loan }
            }
            _ => Loan { root: argument(count), path: Path::WHOLE.vague(), ..loan },
        };
        self.has_grown |= self.effects.add_all(own.effects.iter().filter(is_param));
        self.has_grown |= self.escaping.add_all(own.escaping.iter().map(outside));
        self.has_grown |= self.result.add_all(own.result.iter().map(outside));
        for (place, views) in own.stores.iter().filter(|(place, _)| is_param(place)) {
            views.iter().for_each(|view| self.add_store(*place, outside(view)));
        }
    }
}

pub fn check(
    program: &Program<'_>,
    kinds: &Kinds,
    types: &Types,
    bodies: &FxHashMap<Name, Body>,
    diagnostics: &mut Diagnostics,
) {
    let mut context =
        Context { program, kinds, types, entry: program.entry, summaries: FxHashMap::default() };
    let (mut graphs, mut callers) =
        (FxHashMap::default(), FxHashMap::<Callee, IndexSet<Name>>::default());
    for function in program.functions.values() {
        let mut graph = build::build(function, &bodies[&function.name], types, kinds);
        let Some(live_in) = graph.find_liveness(|ty| kinds.is_viewing(ty)) else {
            return diagnostics.report(error::too_large(function.at));
        };
        for step in graph.blocks.iter().flat_map(|block| &block.steps) {
            let callee = match step.operation {
                Operation::Call(callee, _) => callee,
                Operation::Closure(lambda, _) => Callee::Function(lambda),
                _ => continue,
            };
            callers.entry(callee).or_default().insert(function.name);
        }
        context.summaries.insert(Callee::Function(function.name), Summary::default());
        context
            .summaries
            .extend(function.closure.map(|(ty, _)| (Callee::Closure(ty), Summary::default())));
        graphs.insert(function.name, (graph, live_in));
    }
    // Callees go first, so most functions have one turn.
    let order: IndexSet<Name> = program.callees_first().into_iter().flatten().collect();
    let mut pending: std::collections::BTreeSet<usize> = (0..order.len()).collect();
    let mut reports = IndexMap::new();
    while let Some(name) = pending.pop_first().map(|index| order[index]) {
        let (function, (graph, live_in)) = (&program.functions[&name], &graphs[&name]);
        let summary =
            Summary { has_grown: false, ..context.summaries[&Callee::Function(name)].clone() };
        let mut flow = Flow {
            context: &context,
            function,
            graph,
            state: State::default(),
            summary,
            reports: IndexMap::new(),
        };
        flow.run(live_in);
        let Flow { summary, reports: found, .. } = flow;
        reports.insert(name, found);
        let mut grown = Vec::from_iter(summary.has_grown.then_some(Callee::Function(name)));
        if let Some((ty, _)) = function.closure {
            let shared = context.summaries.entry(Callee::Closure(ty)).or_default();
            shared.add_lambda(function, &summary);
            grown.extend(std::mem::take(&mut shared.has_grown).then_some(Callee::Closure(ty)));
        }
        context.summaries.insert(Callee::Function(name), summary);
        let affected = grown.iter().filter_map(|callee| callers.get(callee)).flatten();
        pending.extend(affected.filter_map(|caller| order.get_index_of(caller)));
    }
    let mut all: Vec<_> = reports.into_values().flat_map(IndexMap::into_values).collect();
    all.sort_by_key(|report| report.pos());
    // Each instance of a generic function has the same faults.
    all.dedup_by(|first, second| first.pos() == second.pos());
    all.into_iter().for_each(|report| diagnostics.report(report));
}
