//! `defer`: reaching one takes note of it, and the function's epilogue runs those that were noted.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Ownership;
use super::function::Variable;
use crate::nif::{Name, Node, Pos, nif};
use crate::nurl::build::{binary, int, when};
use crate::nurl::typed::Expr;
use crate::nurl::types::{BOOL, INT, VOID};

#[derive(Default)]
pub struct Defers {
    exist: bool,
    /// The defers that name each variable.
    named: FxHashMap<Name, Vec<usize>>,
    /// The copies of those whose scope ends before the function does. In a loop, where defers may
    /// be reached in different rounds, each has its own.
    late: IndexMap<(Name, Option<usize>), Late>,
    /// For each defer, the variable that holds its turn, or 0 if it was not reached, and its body.
    bodies: Vec<(Node, Node)>,
    /// How many defers have been reached.
    count: Option<Node>,
    /// A loop can reach defers in another order than they are written in.
    is_in_loop: bool,
}

struct Late {
    ty: Name,
    copy: Variable,
    /// Whether a defer that names the variable has been reached during its present life.
    is_wanted: Node,
}

impl Defers {
    pub fn exist(&self) -> bool {
        self.exist
    }

    pub fn name(&self, variable: Name) -> bool {
        self.named.contains_key(&variable)
    }
}

/// The variables that `body` uses and does not declare.
fn free_variables(body: &Node) -> IndexSet<Name> {
    let (mut used, mut declared) = (IndexSet::new(), FxHashSet::default());
    for node in body.descendants() {
        match Expr::of(node) {
            Expr::Let { name, .. } => _ = declared.insert(name),
            Expr::Local { name, .. } if !declared.contains(&name) => _ = used.insert(name),
            _ => {}
        }
    }
    used
}

impl Ownership<'_> {
    pub(super) fn find_deferred(&mut self, function: &Node) {
        self.frame.defers.exist = self.flow.effects(function).defers;
        for node in function.descendants().take_while(|_| self.frame.defers.exist) {
            if let Expr::Defer { body } = Expr::of(node) {
                for name in free_variables(body) {
                    self.frame.defers.named.entry(name).or_default().push(body.identity());
                }
            }
        }
    }

    /// Code for the end of a variable's scope, which copies it to where the defers will find it.
    pub(super) fn outlive_scope(
        &mut self,
        name: Name,
        ty: Name,
        owner: Option<&Node>,
        at: Pos,
    ) -> Vec<Node> {
        let named = self.frame.defers.named.get(&name).into_iter().flatten();
        let readers =
            if self.frame.loop_depth > 0 { named.copied().map(Some).collect() } else { vec![None] };
        readers.into_iter().map(|reader| self.late_copy((name, reader), ty, owner, at)).collect()
    }

    fn late_copy(
        &mut self,
        (name, reader): (Name, Option<usize>),
        ty: Name,
        owner: Option<&Node>,
        at: Pos,
    ) -> Node {
        let value = self.hoist(format_args!("{}_deferred", name.stem()), ty, at);
        let is_wanted = self.hoist(format_args!("{}_is_deferred", name.stem()), *BOOL, at);
        let late_owner = owner.map(|_| self.new_owner("deferred", ty, at));
        let mut moves = vec![nif!(at => (asgn {&is_wanted} (lit {*BOOL} 0)))];
        if let Some((owner, late_owner)) = owner.zip(late_owner.as_ref()) {
            moves.push(self.drop(ty, Some(&value), late_owner));
            moves.extend(self.share(ty, late_owner, owner));
        }
        moves.push(nif!(at => (asgn {&value} (local {ty} {name}))));
        if let Expr::Local { name: copy, .. } = Expr::of(&value) {
            let late = Late {
                ty,
                copy: Variable { value: copy, owner: late_owner },
                is_wanted: is_wanted.clone(),
            };
            self.frame.defers.late.insert((name, reader), late);
        }
        when(is_wanted, moves, Vec::new())
    }

    /// `(defer body)` becomes `if turn == 0 { count += 1  turn = count }`.
    pub(super) fn defer(&mut self, at: Pos, body: &Node) -> Node {
        let count = self
            .frame
            .defers
            .count
            .clone()
            .unwrap_or_else(|| self.hoist("defers_reached", *INT, at));
        let turn = self.hoist("defer_turn", *INT, at);
        let note = vec![
            nif!(at => (asgn {&count} {binary(*INT, "add", &count, &int(at, 1))})),
            nif!(at => (asgn {&turn} {&count})),
        ];
        let mut nodes = vec![when(binary(*BOOL, "eq", &turn, &int(at, 0)), note, Vec::new())];
        let mut replaced = Vec::new();
        for name in free_variables(body) {
            let copies = &self.frame.defers.late;
            if let Some(late) =
                copies.get(&(name, None)).or(copies.get(&(name, Some(body.identity()))))
            {
                nodes.push(nif!(at => (asgn {&late.is_wanted} (lit {*BOOL} 1))));
                replaced.extend(
                    self.frame.variables.insert(name, late.copy.clone()).map(|own| (name, own)),
                );
            }
        }
        let body = self.discard(body);
        self.frame.variables.extend(replaced);
        let defers = &mut self.frame.defers;
        defers.bodies.push((turn, body));
        defers.count = Some(count);
        defers.is_in_loop |= self.frame.loop_depth > 0;
        nif!(at => (block {*VOID} {..nodes}))
    }

    /// Runs the defers that were reached, the last first, and drops what they kept alive.
    pub(super) fn run_defers(&mut self, at: Pos) -> Vec<Node> {
        let Defers { bodies, count: Some(count), late, is_in_loop, .. } =
            std::mem::take(&mut self.frame.defers)
        else {
            return Vec::new();
        };
        let takes_turns = is_in_loop && bodies.len() > 1;
        let (operator, compared) =
            if takes_turns { ("eq", count.clone()) } else { ("neq", int(at, 0)) };
        let runs = bodies.into_iter().rev().map(|(turn, body)| {
            when(binary(*BOOL, operator, &turn, &compared), vec![body], Vec::new())
        });
        let mut nodes: Vec<Node> = runs.collect();
        if takes_turns {
            nodes =
                vec![nif!(at => (while {binary(*BOOL, "gt", &count, &int(at, 0))} (block {*VOID}
                {..nodes}
                (asgn {&count} {binary(*INT, "sub", &count, &int(at, 1))}))))];
        }
        for Late { ty, copy, .. } in late.into_values().rev() {
            nodes.extend(
                copy.owner.map(|owner| {
                    self.drop(ty, Some(&nif!(at => (local {ty} {copy.value}))), &owner)
                }),
            );
        }
        nodes
    }
}
