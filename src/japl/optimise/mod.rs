//! Spares a program the objects that nothing could tell it has.
//!
//! Input:   `japl-typed`.
//! Output:  `japl-optimised`, which has the same forms.
//!
//! This file is the policy. [`results`] has procs return the items of a tuple, [`entries`] spares
//! loops the copy of a dict, and [`generators`] writes generators out where they are consumed.
//! [`escape`] then finds the instances, closures, shared variables, bound methods and tuples that
//! could be variables instead. [`inline`] brings in the small procs that make or use those, and
//! [`scalars`] replaces them. No other call is inlined, since the C compiler does that well. Last,
//! [`append`] spares the lists that `xs += more` would make and drop.

mod append;
mod entries;
mod escape;
mod generators;
mod inline;
mod results;
mod scalars;

use indexmap::IndexMap;
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::typed::{Decl, Declarations, Expr, Flags, OPTIMISED, Proc, Stmt, TYPED};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::{Pass, directive};
use crate::ir::fresh::Fresh;
use crate::nif::{Ident, Marks, Module, Name, Node};
use entries::Writes;
use escape::{Escapes, Summaries};
use generators::Generators;

pub const PASS: Pass = Pass { name: "optimise", from: &TYPED, to: &OPTIMISED, run };

/// Each round inlines one level of calls, or replaces one level of objects inside objects.
const MOST_ROUNDS: usize = 12;

/// The most nodes in a body that is inlined, and in a generator that is written out.
const LARGEST_CALLEE: usize = 400;
const LARGEST_GENERATOR: usize = 1500;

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
    let groups = callees_first(&declarations);
    Ok(module.with_root(match results::run(&declarations, &module.root, &groups) {
        Some(root) => optimise_procs(&Declarations::read(&root, diagnostics), &root, &groups),
        None => optimise_procs(&declarations, &module.root, &groups),
    }))
}

fn optimise_procs(declarations: &Declarations<'_>, root: &Node, groups: &[Group]) -> Node {
    let mut optimiser = Optimiser {
        declarations,
        bodies: declarations.procs.iter().map(|(&name, it)| (name, it.body.clone())).collect(),
        summaries: Summaries::default(),
        generators: Generators::default(),
        fresh: Fresh::new(root),
    };
    optimiser.walk_dicts_in_place(groups);
    for group in groups {
        group.procs.iter().for_each(|&name| optimiser.optimise(name, group.is_recursive));
    }
    append::run(declarations, &optimiser.finish(root), &mut optimiser.fresh)
}

/// Procs that call each other, or one that is in no such cycle.
struct Group {
    procs: Vec<Name>,
    is_recursive: bool,
}

/// Each group after those that it calls.
fn callees_first(declarations: &Declarations<'_>) -> Vec<Group> {
    let procs = &declarations.procs;
    let mut graph = DiGraphMap::<usize, (), FxBuildHasher>::default();
    for (caller, proc) in procs.values().enumerate() {
        graph.add_node(caller);
        for callee in callees(proc.body).iter().filter_map(|name| procs.get_index_of(name)) {
            graph.add_edge(caller, callee, ());
        }
    }
    let group = |members: Vec<usize>| Group {
        is_recursive: members.len() > 1 || graph.contains_edge(members[0], members[0]),
        procs: members.into_iter().map(|index| procs.keys()[index]).collect(),
    };
    tarjan_scc(&graph).into_iter().map(group).collect()
}

/// Beside the rounds of a loop, one object costs too little to be worth a copy of the code.
fn is_worth_inlining(proc: &Proc<'_>, is_recursive: bool) -> bool {
    proc.flags == Flags::SMALL && proc.title.is_some() && !is_recursive && !has_loop(proc.body)
}

/// A type, an operator or the name of a built-in.
fn word(word: &str) -> Ident {
    Ident(Name::new(word))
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
    generators: Generators,
    fresh: Fresh<'t>,
}

impl Optimiser<'_, '_> {
    fn walk_dicts_in_place(&mut self, groups: &[Group]) {
        let mut writes = None;
        for (&name, body) in &mut self.bodies {
            if entries::has_loop_over_copy(body) {
                let writes = writes.get_or_insert_with(|| Writes::new(self.declarations, groups));
                *body = writes.walk_in_place(name, &mut self.fresh).unwrap_or_else(|| body.clone());
            }
        }
    }

    fn optimise(&mut self, name: Name, is_recursive: bool) {
        let proc = &self.declarations.procs[&name];
        let mut body = self.bodies[&name].clone();
        if !self.generators.is_empty()
            && callees(&body).iter().any(|it| self.generators.contains_key(it))
        {
            let budget = if is_recursive { RECURSIVE_GROWTH } else { usize::MAX };
            let fused = generators::fuse(
                self.declarations,
                &self.generators,
                &body,
                budget,
                &mut self.fresh,
            );
            body = fused.unwrap_or(body);
        }
        let mut escapes = Escapes::of(self.declarations, &self.summaries, proc, &body);
        if escapes.has_candidates() {
            let allowed = GROWTH_FACTOR * size(&body) + GROWTH_ALLOWANCE;
            let budget = if is_recursive { RECURSIVE_GROWTH } else { allowed };
            body = self.improve(proc, body, escapes, budget);
            escapes = Escapes::of(self.declarations, &self.summaries, proc, &body);
        }
        if proc.flags.contains(Flags::GENERATOR)
            && proc.title.is_some()
            && !is_recursive
            && size(&body) <= LARGEST_GENERATOR
            && generators::can_be_machine(&body)
        {
            self.generators.insert(name, body.clone());
        }
        self.bodies[&name] = body;
        if is_worth_inlining(proc, is_recursive) && size(&self.bodies[&name]) <= LARGEST_CALLEE {
            self.summaries.insert(name, escapes.summary);
        } else if Flags::SMALL.contains(proc.flags) && proc.title.is_some() && !is_recursive {
            // A closure is worth more: without it, the variables that it shares need no cells.
            let is_closure = |index: usize| self.declarations.is_closure(proc.params[index].1);
            let summary = escapes.summary.only_for(is_closure);
            if let Some(summary) = summary.filter(|_| size(&self.bodies[&name]) <= LARGEST_CALLEE) {
                self.summaries.insert(name, summary);
            }
        }
    }

    /// The body after the last round that replaced an object. Inlining alone is not kept.
    fn improve(
        &mut self,
        proc: &Proc<'_>,
        mut body: Node,
        mut escapes: Escapes,
        mut budget: usize,
    ) -> Node {
        let mut best = body.clone();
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
