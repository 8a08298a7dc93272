//! Runs each `defer` on every way out of its block.
//!
//! Input:   plain statements and `defer`.
//! Output:  plain statements.
//! Removes: `defer`.
//!
//! A way out with little to clean up gets a copy: `(defer (call drop x)) (ret v)` becomes
//! `(var :result v) (call drop x) (ret result)`. Any other says where it is going and jumps to the
//! one copy at the end of the block, `(asgn exit 1) (jmp cleanup)`, from where it is passed on.
//! Either costs a bounded amount of code, so the output is linear in the input.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostics, Failed};
use crate::ir::core_forms::Cleanup;
use crate::ir::flow::{all_fall_through, when};
use crate::ir::forms::Stmt;
use crate::ir::rename::renamed;
use crate::ir::scope::Scope;
use crate::ir::startup::map_bodies;
use crate::ir::types::unqualified;
use crate::ir::views::{Variable, contains, reference, statements, walk};
use crate::nif::{Def, Module, Name, Node, Pos, nif};

/// How many nodes of cleanup are copied to a way out.
const COPIED_NODES: usize = 40;

pub fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    Ok(module.with_root(map_bodies(&module.root, |program, signature, body| {
        if !has_defer(body) {
            return body.clone();
        }
        let scope = &mut Scope::of(program, signature, body);
        nif!(body.pos() => (stmts {..lower(scope, statements(body))}))
    })))
}

fn has_defer(node: &Node) -> bool {
    node.holds(Cleanup::MARKS, &|node| matches!(Cleanup::of(node), Cleanup::Defer { .. }))
}

/// Lowers the body of a proc or of a `defer`, which no jump enters or leaves.
fn lower(scope: &mut Scope<'_>, body: &[Node]) -> Vec<Node> {
    let mut labels = FxHashMap::default();
    find_labels(body, 0, &mut labels);
    let (pending, loops, variables, exit, result) = Default::default();
    let mut lowering =
        Lowering { scope, labels, pending, loops, variables, exit, result, codes: 0 };
    let body = lowering.block(body);
    lowering.variables.extend(body);
    lowering.variables
}

/// Records how many cleanups are pending at each label.
fn find_labels(body: &[Node], mut depth: usize, labels: &mut FxHashMap<Name, usize>) {
    for node in body {
        match (Stmt::of(node), Cleanup::of(node)) {
            (_, Cleanup::Defer { .. }) => depth += 1,
            (Stmt::Label { name }, _) => _ = labels.insert(name, depth),
            (Stmt::Other(_), _) => {}
            _ => find_labels(node.children(), depth, labels),
        }
    }
}

struct Lowering<'l, 'p> {
    scope: &'l mut Scope<'p>,
    labels: FxHashMap<Name, usize>,
    /// The `defer`s that control has passed, outermost first.
    pending: Vec<Pending>,
    /// How many were pending at each enclosing loop.
    loops: Vec<usize>,
    /// The declarations of `exit` and `result`.
    variables: Vec<Node>,
    /// The variable that holds the code of the way out that is being taken, and otherwise 0.
    exit: Option<Name>,
    result: Option<Name>,
    codes: i64,
}

struct Pending {
    at: Pos,
    body: Vec<Node>,
    /// The size of this body and all outside it.
    total_size: usize,
    /// The start of the shared copy, if anything jumps there.
    label: Option<Name>,
    /// The `ret`, `break` and `jmp` for which this is the last cleanup, with their codes.
    arrivals: IndexMap<Node, i64>,
    /// The fewest cleanups that stay pending after any jump that passes through this one.
    farthest: usize,
}

impl Lowering<'_, '_> {
    fn block(&mut self, body: &[Node]) -> Vec<Node> {
        let outside = self.pending.len();
        let mut out = Vec::with_capacity(body.len());
        body.iter().for_each(|statement| self.statement(statement, &mut out));
        let reached = self.pending.len() > outside && all_fall_through(&out);
        while self.pending.len() > outside
            && let Some(cleanup) = self.pending.pop()
        {
            self.close(cleanup, reached, self.pending.len() == outside, &mut out);
        }
        out
    }

    fn body(&mut self, body: &Node) -> Node {
        nif!(body.pos() => (stmts {..self.block(statements(body))}))
    }

    fn statement(&mut self, node: &Node, out: &mut Vec<Node>) {
        let at = node.pos();
        match (Stmt::of(node), Cleanup::of(node)) {
            (_, Cleanup::Defer { body }) => self.open(at, body),
            (Stmt::Return { value: Some(value) }, _) if !self.pending.is_empty() => {
                let value = self.keep_result(at, value, out);
                self.leave(&nif!(at => (ret {value})), 0, out);
            }
            (Stmt::Return { .. }, _) => self.leave(node, 0, out),
            (Stmt::Break {}, _) => self.leave(node, self.loops.last().copied().unwrap_or(0), out),
            (Stmt::Jump { label }, _) => {
                let depth = reference(label).and_then(|label| self.labels.get(&label));
                self.leave(node, depth.copied().unwrap_or(0), out);
            }
            (Stmt::Block { .. } | Stmt::Scope { .. }, _) => {
                out.push(nif!(at => (scope {self.body(node)})))
            }
            (Stmt::While { cond, body }, _) => {
                self.loops.push(self.pending.len());
                out.push(nif!(at => (while {cond} {self.body(body)})));
                self.loops.pop();
            }
            (Stmt::If { .. } | Stmt::Case { .. }, _) => {
                out.push(node.map_children(|part| self.branch(part)))
            }
            _ => out.push(node.clone()),
        }
    }

    fn branch(&mut self, branch: &Node) -> Node {
        let at = branch.pos();
        match Stmt::of(branch) {
            Stmt::Elif { cond, body } => nif!(at => (elif {cond} {self.body(body)})),
            Stmt::Of { ranges, body } => nif!(at => (of {ranges} {self.body(body)})),
            Stmt::Else { body } => nif!(at => (else {self.body(body)})),
            _ => branch.clone(),
        }
    }

    fn open(&mut self, at: Pos, body: &[Node]) {
        let body = lower(self.scope, body);
        let mut total_size = self.size_outside(self.pending.len()) + 1;
        for statement in &body {
            walk(statement, &mut |node| {
                let is_static = Variable::of(node).is_some_and(Variable::is_static);
                total_size += if is_static { COPIED_NODES } else { 1 };
            });
        }
        let (arrivals, farthest) = (IndexMap::new(), usize::MAX);
        self.pending.push(Pending { at, body, total_size, label: None, arrivals, farthest });
    }

    fn size_outside(&self, depth: usize) -> usize {
        self.pending[..depth].last().map_or(0, |cleanup| cleanup.total_size)
    }

    fn is_copied(&self, depth: usize) -> bool {
        self.size_outside(self.pending.len()) - self.size_outside(depth) <= COPIED_NODES
    }

    /// Computes the value of a `ret` before the cleanup, unless that could make no difference.
    fn keep_result(&mut self, at: Pos, value: &Node, out: &mut Vec<Node>) -> Node {
        let Some(ty) = self.scope.signature.result.map(unqualified) else {
            out.push(nif!(at => (discard {value})));
            return nif!(at => .);
        };
        if !self.is_copied(0) {
            let result = *self.result.get_or_insert_with(|| {
                let name = self.scope.invent("result");
                self.variables.push(nif!(at => (var {Def(name)} . {ty} .)));
                name
            });
            out.push(nif!(at => (asgn {result} {value})));
            return nif!(at => {result});
        }
        let mut cleanup = self.pending.iter().flat_map(|cleanup| &cleanup.body);
        let local = reference(value).and_then(|name| self.scope.local(name));
        let untouched = local.is_some_and(|local| !local.escapes)
            && !cleanup
                .any(|statement| contains(statement, &|node| reference(node) == reference(value)));
        if untouched || self.scope.literal(value).is_some() {
            return value.clone();
        }
        let name = self.scope.invent("result");
        out.push(nif!(at => (var {Def(name)} . {ty} {value})));
        nif!(at => {name})
    }

    /// Adds `jump`, after whatever it takes to leave only `depth` cleanups pending.
    fn leave(&mut self, jump: &Node, depth: usize, out: &mut Vec<Node>) {
        let (at, depth) = (jump.pos(), depth.min(self.pending.len()));
        if self.is_copied(depth) {
            for cleanup in self.pending[depth..].iter().rev() {
                out.extend(copy(self.scope, &cleanup.body));
            }
            return out.push(jump.clone());
        }
        let code = *self.pending[depth].arrivals.entry(jump.clone()).or_insert_with(|| {
            self.codes += 1;
            self.codes
        });
        out.push(nif!(at => (asgn {self.exit(at)} {code})));
        out.extend(self.pass_on(at, depth));
    }

    /// The jump to the innermost cleanup, on the way to where `depth` are pending.
    fn pass_on(&mut self, at: Pos, depth: usize) -> Option<Node> {
        let innermost = self.pending.last_mut()?;
        innermost.farthest = innermost.farthest.min(depth);
        let label = *innermost.label.get_or_insert_with(|| self.scope.invent("cleanup"));
        Some(nif!(at => (jmp {label})))
    }

    fn exit(&mut self, at: Pos) -> Name {
        *self.exit.get_or_insert_with(|| {
            let name = self.scope.invent("exit");
            self.variables.push(nif!(at => (var {Def(name)} . (i 32) 0)));
            name
        })
    }

    /// Adds the shared copy of a cleanup, and sends on the jumps that came through it. The block's
    /// end is `reached` if control can also get there without a jump.
    fn close(&mut self, cleanup: Pending, reached: bool, ends_block: bool, out: &mut Vec<Node>) {
        let Pending { at, body, label, arrivals, farthest, .. } = cleanup;
        let jumped_to = farthest != usize::MAX;
        out.extend(label.map(|label| nif!(at => (lab {Def(label)}))));
        if reached || jumped_to {
            out.extend(body);
        }
        if !jumped_to {
            return;
        }
        let exit = self.exit(at);
        let goes_on = farthest < self.pending.len();
        let mut branches: Vec<(Node, Vec<Node>)> = Vec::new();
        for (jump, code) in arrivals {
            let returns = matches!(Stmt::of(&jump), Stmt::Return { .. });
            let reset = (!returns).then(|| nif!(at => (asgn {exit} 0)));
            branches
                .push((nif!(at => (eq {exit} {code})), reset.into_iter().chain([jump]).collect()));
        }
        if goes_on && ends_block {
            branches.push((
                nif!(at => (neq {exit} 0)),
                self.pass_on(at, farthest).into_iter().collect(),
            ));
        } else if goes_on && let Some(next) = self.pending.last_mut() {
            next.farthest = next.farthest.min(farthest);
        }
        let certain = if reached || goes_on && !ends_block { None } else { branches.pop() };
        out.extend(branches.into_iter().map(|(cond, body)| when(at, cond, body)));
        out.extend(certain.into_iter().flat_map(|(_, body)| body));
    }
}

/// The statements with new names for the variables and labels that they define.
fn copy(scope: &mut Scope<'_>, body: &[Node]) -> Vec<Node> {
    let mut names = FxHashMap::default();
    for statement in body {
        walk(statement, &mut |node| {
            names.extend(node.as_def().map(|old| (old, scope.invent(old.stem()))))
        });
    }
    body.iter().map(|statement| renamed(statement, &names)).collect()
}
