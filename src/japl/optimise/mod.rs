//! Spares a program the objects that nothing could tell it has.
//!
//! Input:   `japl-typed`.
//! Output:  `japl-optimised`, which has the same forms.
//!
//! This file is the policy. [`escape`] finds the instances, closures, shared variables and tuples
//! that could be variables instead. [`inline`] brings in the small procs that make or use those,
//! and [`scalars`] replaces them. No other call is inlined, since the C compiler does that well.
//! Last, [`append`] spares the lists that `xs += more` would make and drop.

mod append;
mod escape;
mod inline;
mod scalars;

use indexmap::IndexMap;
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::typed::{Decl, Declarations, Expr, Flags, OPTIMISED, Proc, Stmt, TYPED};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::{Pass, directive};
use crate::ir::fresh::Fresh;
use crate::nif::{Marks, Module, Name, Node};
use escape::{Escapes, Summaries};

pub const PASS: Pass = Pass { name: "optimise", from: &TYPED, to: &OPTIMISED, run };

/// Each round inlines one level of calls, or replaces one level of objects inside objects.
const MOST_ROUNDS: usize = 8;

/// The most nodes in a body that is inlined.
const LARGEST_CALLEE: usize = 400;

/// A proc may gain this many times its own nodes and so many more, which keeps the C linear.
const GROWTH_FACTOR: usize = 6;
const GROWTH_ALLOWANCE: usize = 400;

/// A recursive proc may gain only this many. A C compiler that does not optimise gives each
/// variable room in the frame, and a program must keep the depth that it can reach.
const RECURSIVE_GROWTH: usize = 150;

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    if module.has(directive::NO_INFER) {
        return Ok(module.clone());
    }
    let declarations = Declarations::read(&module.root, diagnostics);
    let mut optimiser = Optimiser {
        declarations: &declarations,
        bodies: declarations.procs.iter().map(|(&name, it)| (name, it.body.clone())).collect(),
        summaries: Summaries::default(),
        fresh: Fresh::new(&module.root),
    };
    for (name, is_recursive) in callees_first(&declarations) {
        optimiser.optimise(name, is_recursive);
    }
    let root = optimiser.finish(&module.root);
    Ok(module.with_root(append::run(&declarations, &root, &mut optimiser.fresh)))
}

/// Each proc after those that it calls, and whether it can call itself.
fn callees_first(declarations: &Declarations<'_>) -> Vec<(Name, bool)> {
    let procs = &declarations.procs;
    let mut graph = DiGraphMap::<usize, (), FxBuildHasher>::default();
    for (caller, proc) in procs.values().enumerate() {
        graph.add_node(caller);
        for callee in callees(proc.body).iter().filter_map(|name| procs.get_index_of(name)) {
            graph.add_edge(caller, callee, ());
        }
    }
    let mut order = Vec::new();
    for group in tarjan_scc(&graph) {
        let is_recursive = group.len() > 1 || graph.contains_edge(group[0], group[0]);
        order.extend(group.into_iter().map(|index| (procs.keys()[index], is_recursive)));
    }
    order
}

fn callees(code: &Node) -> Vec<Name> {
    let mut callees = Vec::new();
    code.search(const { Marks::NONE.and(&["call"]) }, &mut |node| {
        if let Expr::Call { proc, .. } = Expr::peek(node) {
            callees.push(proc);
        }
    });
    callees
}

fn has_loop(code: &Node) -> bool {
    let is_loop =
        |node: &Node| matches!(Stmt::peek(node), Stmt::Loop { .. } | Stmt::Foreach { .. });
    code.holds(const { Marks::NONE.and(&["loop", "foreach"]) }, &is_loop)
}

fn size(code: &Node) -> usize {
    1 + code.children().iter().map(size).sum::<usize>()
}

struct Optimiser<'o, 't> {
    declarations: &'o Declarations<'t>,
    /// Each proc's body as it is now.
    bodies: IndexMap<Name, Node, FxBuildHasher>,
    /// Only the procs that may be inlined have one.
    summaries: Summaries,
    fresh: Fresh<'t>,
}

impl Optimiser<'_, '_> {
    fn optimise(&mut self, name: Name, is_recursive: bool) {
        let proc = &self.declarations.procs[&name];
        let mut escapes = Escapes::of(self.declarations, &self.summaries, proc, proc.body);
        if escapes.has_candidates() {
            let allowed = GROWTH_FACTOR * size(proc.body) + GROWTH_ALLOWANCE;
            let budget = if is_recursive { RECURSIVE_GROWTH } else { allowed };
            let body = self.improve(proc, escapes, budget);
            escapes = Escapes::of(self.declarations, &self.summaries, proc, &body);
            self.bodies[&name] = body;
        }
        let is_small = proc.flags == Flags::SMALL && proc.title.is_some() && !is_recursive;
        // Beside the rounds of a loop, one object costs too little to be worth a copy of the code.
        if is_small && !has_loop(proc.body) && size(&self.bodies[&name]) <= LARGEST_CALLEE {
            self.summaries.insert(name, escapes.summary);
        }
    }

    /// The body after the last round that replaced an object. Inlining alone is not kept.
    fn improve(&mut self, proc: &Proc<'_>, mut escapes: Escapes, mut budget: usize) -> Node {
        let (mut best, mut body) = (proc.body.clone(), proc.body.clone());
        for _ in 0..MOST_ROUNDS {
            let mut chosen = FxHashSet::default();
            for calls in &escapes.calls_to_inline {
                let cost: usize = calls.iter().map(|call| size(&self.bodies[&call.proc])).sum();
                if let Some(left) = budget.checked_sub(cost) {
                    chosen.extend(calls.iter().map(|call| call.identity));
                    budget = left;
                }
            }
            if !chosen.is_empty() {
                let (procs, bodies) = (&self.declarations.procs, &self.bodies);
                let callee = |name| (&procs[&name], &bodies[&name]);
                body = inline::calls(&body, &chosen, &callee, &mut self.fresh);
            } else if !escapes.replaceable.is_empty() {
                body = scalars::replace(self.declarations, &body, &escapes, &mut self.fresh);
                best = body.clone();
            } else {
                break;
            }
            escapes = Escapes::of(self.declarations, &self.summaries, proc, &body);
        }
        best
    }

    /// The program with the new bodies, and without the procs that nothing calls any more.
    fn finish(&self, root: &Node) -> Node {
        let Decl::Program { main, .. } = Decl::of(root) else { return root.clone() };
        let mut pending = vec![main];
        pending.extend(self.declarations.entries.values().flat_map(|entry| callees(entry)));
        let mut reached = FxHashSet::default();
        while let Some(proc) = pending.pop() {
            if reached.insert(proc) {
                pending.extend(callees(&self.bodies[&proc]));
            }
        }
        let mut items = Vec::new();
        for item in root.children() {
            match (Decl::peek(item), item.children()) {
                (Decl::Proc { name, .. }, _) if !reached.contains(&name) => {}
                (Decl::Proc { name, .. }, [head @ .., _]) => {
                    items.push(item.with_children([head, &[self.bodies[&name].clone()]].concat()));
                }
                _ => items.push(item.clone()),
            }
        }
        root.with_children(items)
    }
}
