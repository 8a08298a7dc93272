//! Spares the C compiler the procs that it would take long over, and gain nothing from.
//!
//! Input:   plain statements.
//! Output:  the same, where a long proc asks not to be optimised, and its loops are procs of their
//!          own, which are.
//!
//! An optimiser's time grows faster than the length of a function: gcc takes ten seconds over a
//! script of 400 lines, and minutes over one of 2,000. Yet only the loops of a proc that is called
//! once can take any time to run.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::outline::Outliner;
use crate::diagnostic::{Diagnostics, Failed};
use crate::ir::UNOPTIMISED;
use crate::ir::forms::{Decl, Expr, Stmt};
use crate::ir::fresh::Fresh;
use crate::ir::program::Program;
use crate::ir::scope::Scope;
use crate::ir::views::{CALLS, Pragmas, Proc, reference};
use crate::nif::{Def, Module, Name, Node, nif};

/// How many statements a proc that is called once may have. gcc takes about a second over these.
const LONG: usize = 1_500;

/// How many any proc or loop may have.
const HUGE: usize = 20_000;

pub fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let root = &module.root;
    let length = |item| Proc::of(item).and_then(|proc| proc.body).map_or(0, count_statements);
    let lengths: Vec<_> = root.children().iter().map(length).collect();
    if lengths.iter().all(|&length| length <= LONG) {
        return Ok(module.clone());
    }
    let (program, mut fresh) = (Program::new(root), Fresh::new(root));
    let callers = LazyCell::new(|| Callers::of(&program));
    let mut items = Vec::with_capacity(lengths.len());
    for (item, length) in root.children().iter().zip(lengths) {
        let is_heavy =
            |proc: &Proc<'_>| length > HUGE || length > LONG && callers.runs_once(proc.name);
        let lightened = Proc::of(item).filter(is_heavy).and_then(|proc| {
            let scope = Scope::of(&program, proc.signature, proc.body?);
            let mut outliner = Outliner::new(&scope, proc, &mut fresh);
            let body = without_loops(proc.body?, &mut outliner, length > HUGE)?;
            items.append(&mut outliner.procs);
            Some(unoptimised(item, body))
        });
        items.push(lightened.unwrap_or_else(|| item.clone()));
    }
    Ok(module.with_root(root.with_children(items)))
}

fn count_statements(node: &Node) -> usize {
    match Stmt::peek(node) {
        Stmt::Block { body } => body.len() + body.iter().map(count_statements).sum::<usize>(),
        Stmt::If { branches } | Stmt::Case { branches, .. } => {
            branches.iter().map(count_statements).sum()
        }
        Stmt::Scope { body }
        | Stmt::While { body, .. }
        | Stmt::Elif { body, .. }
        | Stmt::Of { body, .. }
        | Stmt::Else { body } => count_statements(body),
        _ => 0,
    }
}

/// The code with a call for each loop. Nothing if one must stay, unless it `may_keep` some.
fn without_loops(node: &Node, outliner: &mut Outliner<'_, '_>, may_keep: bool) -> Option<Node> {
    match Stmt::of(node) {
        Stmt::Other(_) => return Some(node.clone()),
        Stmt::While { body, .. } => {
            match (count_statements(body) <= HUGE).then(|| outliner.outline(node)).flatten() {
                None if may_keep => {}
                call => return call,
            }
        }
        _ => {}
    }
    let parts = node.children().iter().map(|part| without_loops(part, outliner, may_keep));
    Some(node.with_children(parts.collect::<Option<_>>()?))
}

fn unoptimised(proc: &Node, body: Node) -> Node {
    let Decl::Proc { name, params, result, pragmas, .. } = Decl::of(proc) else { return body };
    let others = Pragmas(pragmas).without("inline");
    let others = Pragmas(others.as_ref()).nodes();
    let pragmas = nif!(proc.pos() => (pragmas {..others} (attr {UNOPTIMISED})));
    nif!(proc.pos() => (proc {Def(name)} {params} {result} {pragmas} {body}))
}

/// For each proc that is called: the caller, if there is just one call and it is in no loop.
struct Callers<'p> {
    program: &'p Program<'p>,
    sole: FxHashMap<Name, Option<Name>>,
}

impl<'p> Callers<'p> {
    /// How many calls may lie between `main.c` and a proc that counts as running once.
    const DEPTH: usize = 16;

    fn of(program: &'p Program<'p>) -> Self {
        let mut callers = Self { program, sole: FxHashMap::default() };
        program.globals().iter().for_each(|global| callers.note(global.node, Some(global.name)));
        callers
    }

    fn note(&mut self, node: &Node, mut caller: Option<Name>) {
        Node::prefetch(node.children());
        match (Expr::peek(node), Stmt::peek(node)) {
            (Expr::Call { callee, .. }, _) => {
                if let Some(callee) = reference(callee) {
                    self.sole.entry(callee).and_modify(|sole| *sole = None).or_insert(caller);
                }
            }
            (_, Stmt::While { .. }) => caller = None,
            _ => {}
        }
        let parts = node.children().iter().filter(|part| part.may_hold(CALLS));
        parts.for_each(|part| self.note(part, caller));
    }

    fn runs_once(&self, proc: Name) -> bool {
        let callers = std::iter::successors(Some(proc), |proc| *self.sole.get(proc)?);
        callers.take(Self::DEPTH).any(|proc| self.program.is_entry(proc))
    }
}
