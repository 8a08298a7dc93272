//! Lets the C compiler hoist the checks that are the same in every round of a loop.
//!
//! Input:   `japl-rooted`.
//! Output:  `japl-peeled`, which has the same forms.
//!
//! A check may leave the loop, so a C compiler moves neither it nor any load behind it. It does
//! drop both once it has seen them succeed. So a small inner loop with such a check gets its first
//! round written out: `(while c body)` becomes `(while c (stmts body (while c body) (break)))`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::call_graph::{CallGraph, MAY_ALLOCATE};
use super::{assigned_by, is_compound, rewrite_blocks};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::ir::forms::Stmt;
use crate::ir::fresh::Fresh;
use crate::ir::views::{Proc, contains, walk};
use crate::japl::selected::{PEELED, ROOTED};
use crate::nif::{Def, Marks, Module, Name, Node, nif};
use crate::runtime::api::Effects;

pub const PASS: Pass = Pass { name: "peel", from: &ROOTED, to: &PEELED, run };

/// A longer body gains too little for what the copy costs the C compiler.
const MOST_STATEMENTS: usize = 64;

fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let mut peeler =
        Peeler { calls: CallGraph::new(&module.root), fresh: Fresh::new(&module.root) };
    Ok(module.with_root(module.root.map_children(|item| match Proc::of(item) {
        Some(Proc { body: Some(body), .. }) => Proc::with_body(item, peeler.rewrite(body)),
        _ => item.clone(),
    })))
}

struct Peeler<'t> {
    calls: CallGraph,
    fresh: Fresh<'t>,
}

impl Peeler<'_> {
    fn rewrite(&mut self, node: &Node) -> Node {
        if !node.may_hold(const { Marks::NONE.and(&["while"]) }) {
            return node.clone();
        }
        rewrite_blocks(node, &mut |statement, out| {
            out.push(match Stmt::peek(statement) {
                Stmt::While { cond, body } if self.is_worth_peeling(body) => {
                    let first = self.relabelled(body);
                    nif!(statement.pos() => (while {cond} (stmts {first} {statement} (break))))
                }
                _ => self.rewrite(statement),
            });
        })
    }

    fn is_worth_peeling(&self, body: &Node) -> bool {
        let mut statements = Vec::new();
        if !flatten(body, &mut statements) {
            return false;
        }
        let mut varying: FxHashSet<Name> = (statements
            .iter()
            .filter(|statement| matches!(Stmt::of(statement), Stmt::Assign { .. })))
        .filter_map(|statement| assigned_by(statement))
        .collect();
        let mut has_invariant_check = false;
        for statement in statements {
            let effects = self.calls.of_statement(statement);
            let varies = contains(statement, &|node| {
                node.as_sym().is_some_and(|name| varying.contains(&name))
            });
            let is_check = effects.contains(Effects::CHECKS);
            // Anything else that is called may change what the checks look at.
            if effects.intersects(MAY_ALLOCATE | Effects::RAISES) {
                return false;
            }
            has_invariant_check |= is_check && !varies && self.reads_length(statement);
            varying.extend(assigned_by(statement).filter(|_| varies));
        }
        has_invariant_check
    }

    fn reads_length(&self, statement: &Node) -> bool {
        contains(statement, &|node| self.calls.of_statement(node).contains(Effects::MEASURES))
    }

    /// A copy with labels of its own.
    fn relabelled(&mut self, body: &Node) -> Node {
        let mut labels = FxHashMap::default();
        walk(body, &mut |node| {
            if let Stmt::Label { name } = Stmt::of(node) {
                labels.insert(name, self.fresh.name(name.stem()));
            }
        });
        rename(body, &labels)
    }
}

/// Collects the simple statements of a body, and gives whether it is short and has no loop.
fn flatten<'t>(node: &'t Node, statements: &mut Vec<&'t Node>) -> bool {
    if !is_compound(node) {
        statements.push(node);
        return statements.len() <= MOST_STATEMENTS;
    }
    !matches!(Stmt::peek(node), Stmt::While { .. })
        && node.children().iter().all(|child| flatten(child, statements))
}

fn rename(node: &Node, labels: &FxHashMap<Name, Name>) -> Node {
    match (
        node.as_sym().and_then(|name| labels.get(&name)),
        node.as_def().and_then(|name| labels.get(&name)),
    ) {
        (Some(&label), _) => nif!(node.pos() => {label}),
        (_, Some(&label)) => nif!(node.pos() => {Def(label)}),
        _ => node.map_children(|child| rename(child, labels)),
    }
}
