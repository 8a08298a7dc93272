//! Places the safepoints, and roots what is alive across them.
//!
//! Input:   `japl-stepped`.
//! Output:  `japl-rooted`.
//! Removes: `maycollect`.
//!
//! Only code that can allocate without bound needs a safepoint: a loop, a recursive proc, and the
//! long statement lists that run once. A traced variable that is alive across one, or across a call
//! that reaches one, has each of its values copied to a root: `(asgn x v)` becomes
//! `(asgn x v) (asgn (dot roots slot) x)`. Objects never move, so nothing is read back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::call_graph::{CallGraph, MAY_ALLOCATE, MAY_COLLECT, is_unreachable, when_failing};
use super::lifetimes::{Lifetimes, Stop};
use super::{assigned_by, call_in, is_compound, rewrite_blocks};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::Pass;
use crate::ir::forms::{Expr, Stmt};
use crate::ir::fresh::Fresh;
use crate::ir::imports::{Imports, Symbol};
use crate::ir::views::Proc;
use crate::japl::selected::{Form, ROOTED, STEPPED, with_imports};
use crate::nif::{Def, Module, Name, Node, Pos, nif};
use crate::runtime::api::{Effects, Function, TypeName};

pub const PASS: Pass = Pass { name: "roots", from: &STEPPED, to: &ROOTED, run };

fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let mut fresh = Fresh::new(&module.root);
    let mut rooter = Rooter {
        calls: CallGraph::new(&module.root),
        imports: Imports::default(),
        roots: fresh.name("roots"),
        link: fresh.name("link"),
        fresh,
        slots: Vec::new(),
        structures: IndexMap::default(),
    };
    let mut items: Vec<_> = module.root.children().iter().map(|item| rooter.item(item)).collect();
    items.extend(rooter.structures.into_values().map(|(_, declaration)| declaration));
    Ok(with_imports(module, items, rooter.imports))
}

struct Rooter<'t> {
    calls: CallGraph,
    imports: Imports,
    fresh: Fresh<'t>,
    /// The variable that holds a proc's roots, and the fields of its type.
    roots: Name,
    link: Name,
    slots: Vec<Name>,
    /// The type for each number of roots.
    structures: IndexMap<usize, (Name, Node), FxBuildHasher>,
}

/// The name of a type that has room for an object.
fn holder_type(ty: &Node) -> Option<Name> {
    ty.as_sym().filter(|&name| name != TypeName::jp_number.symbol())
}

/// What is added to one proc.
struct Plan<'t> {
    /// The slot of each rooted variable, and whether the variable is boxed.
    slots: FxHashMap<Name, (usize, bool)>,
    count: usize,
    result: Option<&'t Node>,
    collects_on_return: bool,
}

impl Rooter<'_> {
    fn item(&mut self, item: &Node) -> Node {
        let Some(proc @ Proc { body: Some(body), .. }) = Proc::of(item) else {
            return item.clone();
        };
        let (at, effects) = (item.pos(), self.calls.of(proc.name));
        let mut body = self.place_safepoints(body, &mut false).0;
        if !effects.contains(Effects::COLLECTS) {
            return Proc::with_body(item, body);
        }
        // Fixed sizes on the way down are bounded by the depth, so only the way up needs a look.
        if effects.contains(Effects::RECURSES | Effects::ALLOCATES) {
            let safepoint = self.safepoint(at, nif!(at => (nil)));
            if !body.children().first().is_some_and(|first| starts_with(first, &safepoint)) {
                body = nif!(at => (stmts {safepoint} {..body.children()}));
            }
        }
        let mut plan = self.assign_slots(proc, &body);
        plan.collects_on_return = effects.contains(Effects::RECURSES);
        let rooted = self.rewrite(&body, &plan);
        if plan.count == 0 {
            return Proc::with_body(item, rooted);
        }
        let mut statements = vec![
            nif!(at => (var {Def(self.roots)} . {self.structure(at, plan.count)} .)),
            self.imports.call(
                at,
                Function::jp_open_roots,
                [self.link(at), nif!(at => {plan.count})],
            ),
        ];
        proc.signature
            .bindings()
            .for_each(|param| statements.extend(self.store(at, param.name, &plan)));
        let onwards = if effects.contains(Effects::RAISES) {
            nif!(at => (propagate))
        } else {
            nif!(at => (unreachable))
        };
        statements.push(nif!(at => (protect {rooted} (stmts {self.close(at)} {onwards}))));
        Proc::with_body(item, nif!(at => (stmts {..statements})))
    }

    fn safepoint(&mut self, at: Pos, kept: Node) -> Node {
        self.imports.call(at, Function::jp_safepoint, [kept])
    }

    /// Also gives whether the code allocates. `pending` says whether any has since the last
    /// `maycollect`.
    fn place_safepoints(&mut self, node: &Node, pending: &mut bool) -> (Node, bool) {
        // The second is what the first would be if the last statement never returned.
        let (mut allocates, mut if_failing) = (false, false);
        let node = rewrite_blocks(node, &mut |statement, out| {
            let at = statement.pos();
            if let Form::MayCollect {} = Form::peek(statement) {
                return out.extend(
                    std::mem::take(pending).then(|| self.safepoint(at, nif!(at => (nil)))),
                );
            }
            if is_unreachable(statement) && !out.is_empty() {
                allocates = if_failing;
            }
            let (statement, does, does_if_failing) = if is_compound(statement) {
                let (statement, does) = self.place_safepoints(statement, pending);
                (statement, does, does)
            } else {
                let effects = self.calls.of_statement(statement);
                let [does, if_failing] =
                    [effects, when_failing(effects)].map(|it| it.intersects(MAY_ALLOCATE));
                (statement.clone(), does, if_failing)
            };
            if_failing = allocates || does_if_failing;
            (allocates, *pending) = (allocates || does, *pending || does);
            let statement = match Stmt::peek(&statement) {
                Stmt::While { cond, body } if does => {
                    let safepoint = self.safepoint(at, nif!(at => (nil)));
                    // One before the loop adds nothing, unless the loop may have no round.
                    if matches!(Expr::peek(cond), Expr::True {}) {
                        out.pop_if(|last| *last == safepoint);
                    }
                    let safepoint = Some(safepoint).filter(|it| !starts_with(body, it));
                    nif!(at => (while {cond} (stmts {..safepoint} {..body.children()})))
                }
                _ => statement,
            };
            out.push(statement);
        });
        (node, allocates)
    }

    /// Variables that are never alive together share a slot.
    fn assign_slots<'t>(&self, proc: Proc<'t>, body: &Node) -> Plan<'t> {
        let stop = |statement: &Node| match call_in(statement)
            .map(|(callee, _)| (callee, self.calls.of(callee)))
        {
            Some((_, effects)) if effects.contains(Effects::REENTERS) => Stop::During,
            Some((callee, effects))
                if effects.intersects(MAY_COLLECT) || callee == Function::jp_safepoint.symbol() =>
            {
                Stop::After
            }
            _ => Stop::No,
        };
        let lifetimes = Lifetimes::of(proc.signature, body, &stop);
        let mut rooted: Vec<_> = lifetimes
            .all()
            .filter(|variable| variable.is_traced() && lifetimes.spans_a_stop(variable))
            .collect();
        rooted.sort_by_key(|variable| variable.start);
        let mut plan = Plan {
            slots: FxHashMap::default(),
            count: 0,
            result: proc.signature.result,
            collects_on_return: false,
        };
        let mut taken = BinaryHeap::<Reverse<(u32, usize)>>::new();
        for variable in rooted {
            let freed = taken
                .peek()
                .is_some_and(|Reverse((end, _))| *end < variable.start)
                .then(|| taken.pop())
                .flatten();
            let slot = freed.map_or(plan.count, |Reverse((_, slot))| slot);
            plan.count = plan.count.max(slot + 1);
            taken.push(Reverse((variable.end, slot)));
            plan.slots.insert(variable.name, (slot, variable.is_boxed()));
        }
        plan
    }

    fn slot(&mut self, index: usize) -> Name {
        while self.slots.len() <= index {
            self.slots.push(self.fresh.name(&format!("slot{}", self.slots.len())));
        }
        self.slots[index]
    }

    fn structure(&mut self, at: Pos, count: usize) -> Name {
        if !self.structures.contains_key(&count) {
            let name = self.fresh.name(&format!("roots{count}"));
            let slots: Vec<_> = (0..count)
                .map(|index| nif!(at => (fld {Def(self.slot(index))} . {TypeName::jp_ref})))
                .collect();
            let link = nif!(at => (fld {Def(self.link)} . {TypeName::jp_roots}));
            self.structures.insert(
                count,
                (name, nif!(at => (type {Def(name)} . (object . {link} {..slots})))),
            );
        }
        self.structures[&count].0
    }

    fn link(&self, at: Pos) -> Node {
        nif!(at => (addr (dot {self.roots} {self.link} 0)))
    }

    fn close(&mut self, at: Pos) -> Node {
        self.imports.call(at, Function::jp_close_roots, [self.link(at)])
    }

    fn object_in(&mut self, value: Node, is_boxed: bool) -> Node {
        if is_boxed {
            self.imports.call(value.pos(), Function::jp_object_in, [value])
        } else {
            value
        }
    }

    fn store(&mut self, at: Pos, variable: Name, plan: &Plan<'_>) -> Option<Node> {
        let &(slot, is_boxed) = plan.slots.get(&variable)?;
        let (slot, object) = (self.slot(slot), self.object_in(nif!(at => {variable}), is_boxed));
        Some(nif!(at => (asgn (dot {self.roots} {slot} 0) {object})))
    }

    fn rewrite(&mut self, node: &Node, plan: &Plan<'_>) -> Node {
        rewrite_blocks(node, &mut |statement, out| {
            if let Stmt::Return { value } = Stmt::peek(statement) {
                return self.leave(statement.pos(), value, plan, out);
            }
            out.push(self.rewrite(statement, plan));
            out.extend(
                assigned_by(statement)
                    .and_then(|variable| self.store(statement.pos(), variable, plan)),
            );
        })
    }

    fn leave(&mut self, at: Pos, value: Option<&Node>, plan: &Plan<'_>, out: &mut Vec<Node>) {
        let mut value = value.cloned();
        if plan.count > 0 {
            out.push(self.close(at));
        }
        if plan.collects_on_return {
            // The result may be worked out from objects that no root holds any more.
            if let Some((ty, computed)) =
                plan.result.zip(value.take_if(|value| !value.children().is_empty()))
            {
                let result = self.fresh.name("result");
                let pragmas = holder_type(ty).map(|_| nif!(at => (pragmas (untraced))));
                out.push(nif!(at => (var {Def(result)} {pragmas} {ty} {computed})));
                value = Some(nif!(at => {result}));
            }
            let kept = match (plan.result.and_then(holder_type), value.clone()) {
                (Some(ty), Some(value)) => self.object_in(value, ty == TypeName::jp_value.symbol()),
                _ => nif!(at => (nil)),
            };
            out.push(self.safepoint(at, kept));
        }
        out.push(nif!(at => (ret {value})));
    }
}

/// Whether `statement` runs `first` before anything else.
fn starts_with(statement: &Node, first: &Node) -> bool {
    let body = match Stmt::peek(statement) {
        Stmt::While { cond, body } if matches!(Expr::peek(cond), Expr::True {}) => body,
        Stmt::Block { .. } => statement,
        _ => return statement == first,
    };
    body.children().first().is_some_and(|statement| starts_with(statement, first))
}
