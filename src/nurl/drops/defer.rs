//! `defer`: reaching one sets a flag, and the epilogue runs those whose flag it finds set.

use super::Rewriter;
use super::frame::set;
use super::value::Value;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{binary, int, when};
use crate::nurl::typed::Expr;
use crate::nurl::types::{BOOL, INT, VOID};

#[derive(Default)]
pub struct Defers {
    /// The code of each for the epilogue, in the order of the text. One inside another is first.
    runs: Vec<Node>,
    /// How many have been reached, if a loop can reach them in another order than they stand in.
    count: Option<Node>,
    /// How many are around the present code.
    depth: usize,
}

/// How many defers of `node` stand in a loop, other than those inside a defer.
fn defers_in_loops(node: &Node, is_in_loop: bool) -> usize {
    let is_in_loop = match Expr::of(node) {
        Expr::Defer { .. } => return is_in_loop.into(),
        Expr::While { .. } => true,
        _ => is_in_loop,
    };
    node.children().iter().map(|child| defers_in_loops(child, is_in_loop)).sum()
}

impl Rewriter<'_, '_> {
    pub(super) fn prepare_defers(&mut self, body: &Node) {
        if self.usage.has_defers && defers_in_loops(body, false) > 1 {
            self.defers.count = Some(self.hoist("defers_reached", *INT, body.pos()));
        }
    }

    pub(super) fn defer(&mut self, at: Pos, body: &Node) -> Value {
        let flag = self.new_flag("is_deferred", at);
        let mut run = self.deferred_code(at, body);
        let mut note = set(&flag, true);
        if let Some(count) = self.defers.count.clone() {
            // One inside another shares its turn, and so runs right after it.
            let turn = self.hoist("defer_turn", *INT, at);
            let next = binary(*INT, "add", &count, &int(at, usize::from(self.defers.depth == 0)));
            let take_turn =
                vec![nif!(at => (asgn {&count} {next})), nif!(at => (asgn {&turn} {&count}))];
            let is_first_time = binary(*BOOL, "eq", &turn, &int(at, 0));
            note = nif!(at => (block {*VOID} {when(is_first_time, take_turn, Vec::new())} {note}));
            run.insert(0, set(&flag, false));
            run = vec![when(binary(*BOOL, "eq", &turn, &count), run, Vec::new())];
        }
        self.defers.runs.push(when(flag, run, Vec::new()));
        note.into()
    }

    /// A panic in the body ends only that, and one that is under way waits for it.
    fn deferred_code(&mut self, at: Pos, body: &Node) -> Vec<Node> {
        let label = self.model.symbols.fresh("deferred");
        let outer_exit = std::mem::replace(&mut self.exit, label);
        let first = self.frame.declared.len();
        self.defers.depth += 1;
        let mut nodes = vec![self.statement(body)];
        self.defers.depth -= 1;
        self.exit = outer_exit;
        let (late, own): (Vec<Name>, Vec<Name>) =
            self.frame.declared.drain(first..).partition(|name| self.usage.late.contains(name));
        self.frame.declared.extend(late);
        if self.program.unwinds {
            let [suspend, resume] = self.suspension(at);
            nodes.insert(0, suspend);
            nodes.push(nif!(at => (lab {Def(label)})));
            nodes.extend(own.into_iter().rev().flat_map(|name| self.cleanup(name)));
            nodes.push(resume);
        }
        nodes
    }

    /// Runs the defers that were reached, the last first.
    pub(super) fn run_defers(&mut self) -> Vec<Node> {
        let Defers { mut runs, count, .. } = std::mem::take(&mut self.defers);
        runs.reverse();
        let Some(count) = count else { return runs };
        let at = count.pos();
        let (is_any_left, less) =
            (binary(*BOOL, "gt", &count, &int(at, 0)), binary(*INT, "sub", &count, &int(at, 1)));
        vec![nif!(at => (while {is_any_left} (block {*VOID} {..runs} (asgn {&count} {less}))))]
    }
}
