//! What a call of each proc can do.

use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::{call_in, is_compound};
use crate::ir::forms::Stmt;
use crate::ir::imports::foreign;
use crate::ir::views::Proc;
use crate::japl::selected::{Form, declared_effects};
use crate::nif::{Name, Node};
use crate::runtime::api::Effects;

pub const MAY_RAISE: Effects =
    Effects::RAISES.union(Effects::CHECKS).union(Effects::THROWS).union(Effects::REENTERS);
pub const MAY_ALLOCATE: Effects =
    Effects::ALLOCATES.union(Effects::ALLOCATES_LITTLE).union(Effects::REENTERS);
pub const MAY_COLLECT: Effects = Effects::COLLECTS.union(Effects::REENTERS);

pub struct CallGraph(FxHashMap<Name, Effects>);

/// What a proc's own statements say.
#[derive(Default)]
struct Summary {
    calls: Vec<Call>,
    propagates: bool,
    may_collect: bool,
}

struct Call {
    callee: Name,
    in_loop: bool,
    /// Whether it is only there to raise an error.
    fails: bool,
}

/// What a call that never returns allocates is garbage by the time that a handler runs, and
/// catching counts as allocation. So an error path costs the code around it no safepoints.
pub fn when_failing(effects: Effects) -> Effects {
    effects - Effects::ALLOCATES - Effects::ALLOCATES_LITTLE
}

pub fn is_unreachable(statement: &Node) -> bool {
    matches!(Form::peek(statement), Form::Unreachable {})
}

impl Summary {
    fn add(&mut self, node: &Node, next: Option<&Node>, in_loop: bool) {
        if is_compound(node) {
            let in_loop = in_loop || matches!(Stmt::peek(node), Stmt::While { .. });
            let (children, is_block) =
                (node.children(), matches!(Stmt::peek(node), Stmt::Block { .. }));
            for (index, child) in children.iter().enumerate() {
                self.add(child, children.get(index + 1).filter(|_| is_block), in_loop);
            }
            return;
        }
        if let Some((callee, _)) = call_in(node) {
            self.calls.push(Call { callee, in_loop, fails: next.is_some_and(is_unreachable) });
        }
        self.propagates |= matches!(Form::peek(node), Form::Propagate {});
        self.may_collect |= matches!(Form::peek(node), Form::MayCollect {});
    }
}

impl CallGraph {
    pub fn new(root: &Node) -> Self {
        let (mut effects, mut graph) =
            (FxHashMap::default(), DiGraph::<(Name, Summary), ()>::new());
        let mut vertices: FxHashMap<Name, NodeIndex> = FxHashMap::default();
        for item in root.children() {
            if let Some(proc) = foreign(item) {
                effects.insert(proc.name, declared_effects(proc));
            } else if let Some(Proc { name, body: Some(body), .. }) = Proc::of(item) {
                let mut summary = Summary::default();
                summary.add(body, None, false);
                vertices.insert(name, graph.add_node((name, summary)));
            }
        }
        for caller in graph.node_indices() {
            let callees: Vec<_> = graph[caller]
                .1
                .calls
                .iter()
                .filter_map(|call| vertices.get(&call.callee))
                .copied()
                .collect();
            for callee in callees {
                graph.add_edge(caller, callee, ());
            }
        }
        let mut this = Self(effects);
        // Callees come before their callers.
        for group in tarjan_scc(&graph) {
            let recurses = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            let effects = this.combine(group.iter().map(|&vertex| &graph[vertex].1), recurses);
            this.0.extend(group.iter().map(|&vertex| (graph[vertex].0, effects)));
        }
        this
    }

    /// The effects of procs that can call each other.
    fn combine<'s>(&self, group: impl Iterator<Item = &'s Summary>, recurses: bool) -> Effects {
        let (mut called, mut repeated, mut may_collect) =
            (Effects::empty(), Effects::empty(), false);
        for summary in group {
            for &Call { callee, in_loop, fails } in &summary.calls {
                // A `maycollect` is a safepoint after any allocation.
                let effects = if fails && !summary.may_collect {
                    when_failing(self.of(callee))
                } else {
                    self.of(callee)
                };
                called |= effects;
                repeated |= if in_loop { effects } else { Effects::empty() };
            }
            called.set(Effects::RAISES, called.contains(Effects::RAISES) || summary.propagates);
            may_collect |= summary.may_collect;
        }
        let has_safepoint =
            (if recurses || may_collect { called } else { repeated }).intersects(MAY_ALLOCATE);
        let mut effects = called & (Effects::ALLOCATES | Effects::ALLOCATES_LITTLE);
        effects.set(Effects::ALLOCATES, called.intersects(Effects::ALLOCATES | Effects::REENTERS));
        effects.set(Effects::RAISES, recurses || called.intersects(MAY_RAISE));
        effects.set(Effects::COLLECTS, has_safepoint || called.intersects(MAY_COLLECT));
        effects.set(Effects::RECURSES, recurses);
        effects
    }

    pub fn of(&self, proc: Name) -> Effects {
        self.0.get(&proc).copied().unwrap_or_default()
    }

    /// The effects of a statement that holds no others.
    pub fn of_statement(&self, statement: &Node) -> Effects {
        call_in(statement).map_or(Effects::empty(), |(callee, _)| self.of(callee))
    }
}
