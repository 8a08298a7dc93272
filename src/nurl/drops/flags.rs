//! Finds the flags whose value is known where they are tested, and removes the tests. A flag is
//! left only where paths differ. The epilogue keeps what some way out still needs.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::steps::{Body, Step};
use super::tidy::tidy;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::{after, as_local, boolean, builtin, when};
use crate::nurl::builtins;
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, Symbols, branches_of, type_of};
use crate::nurl::types::{BOOL, VOID};
use crate::runtime::api::Effects;
use crate::runtime::api::Function::nurl_is_unwinding;

/// Which flags may be true, and which false. Where control cannot come, none may be either.
#[derive(Clone, PartialEq)]
struct State {
    is_reached: bool,
    may_be: [FixedBitSet; 2],
}

impl State {
    fn unreached(flags: usize) -> Self {
        Self { is_reached: false, may_be: [(); 2].map(|()| FixedBitSet::with_capacity(flags)) }
    }

    fn join(&mut self, other: &Self) {
        self.is_reached |= other.is_reached;
        self.may_be[0].union_with(&other.may_be[0]);
        self.may_be[1].union_with(&other.may_be[1]);
    }

    fn set(&mut self, flag: usize, value: Option<bool>) {
        if self.is_reached {
            self.may_be[0].set(flag, value != Some(true));
            self.may_be[1].set(flag, value != Some(false));
        }
    }
}

struct Folding<'b> {
    body: &'b Body,
    symbols: &'b mut Symbols,
    /// The flags that the epilogue tests.
    gates: FixedBitSet,
    state: State,
    labels: FxHashMap<Name, State>,
    /// What came round to the start of each loop in the passes so far.
    back_edges: FxHashMap<usize, State>,
    /// The states at the `break`s and at the `continue`s of the open loops.
    loops: Vec<[State; 2]>,
    is_stable: bool,
    result: Node,
}

/// The body of a function, with only `copy` and `release` left of the steps.
pub fn settle(body: &Body, result: Name, symbols: &mut Symbols) -> Node {
    let (at, count, result_name) = (body.code.pos(), body.flags.len(), symbols.fresh("result"));
    let mut gates = FixedBitSet::with_capacity(count);
    gates.extend(body.epilogue.iter().filter_map(|step| body.flags.get_index_of(&gate_of(step)?)));
    let mut folding = Folding {
        body,
        symbols,
        gates,
        state: State::unreached(count),
        labels: FxHashMap::default(),
        back_edges: FxHashMap::default(),
        loops: Vec::new(),
        is_stable: false,
        result: nif!(at => (local {result} {result_name})),
    };
    let (mut code, mut epilogue) = (Vec::new(), Vec::new());
    while !std::mem::replace(&mut folding.is_stable, true) {
        folding.state.is_reached = true;
        folding.state.may_be[0].insert_range(..);
        folding.state.may_be[1].clear();
        (code, epilogue) = (Vec::new(), Vec::new());
        folding.statement(&body.code, &mut code);
        folding.statement(&nif!(at => (lab {Def(body.exit)})), &mut epilogue);
        for step in &body.epilogue {
            folding.statement(step, &mut epilogue);
        }
    }
    let mut hoisted = body.hoisted.clone();
    if result != *VOID {
        hoisted.push(nif!(at => (let {Def(result_name)} {result} (zero {result}))));
        epilogue.push(if epilogue.is_empty() {
            nif!(at => (zero {result}))
        } else {
            folding.result
        });
    }
    tidy(
        body,
        hoisted,
        nif!(at => (block {*VOID} {..code})),
        nif!(at => (block {result} {..epilogue})),
    )
}

/// The flag that a step of the epilogue tests.
fn gate_of(step: &Node) -> Option<Name> {
    let Expr::If { branches, .. } = Expr::of(step) else { return None };
    as_local(branches_of(branches).next()?.0)
}

fn is_relabelled(place: &Node, value: &Node) -> bool {
    match Step::of(value) {
        Step::Claim { place: same, .. } | Step::Detach { value: same, .. } => same == place,
        _ => false,
    }
}

impl Folding<'_> {
    fn flag(&self, expr: &Node) -> Option<usize> {
        self.body.flags.get_index_of(&as_local(expr)?)
    }

    fn known(&self, test: &Node) -> Option<bool> {
        match Expr::of(test) {
            Expr::Literal { ty, value } if ty == *BOOL => Some(value.as_int() != Some(0)),
            Expr::Unary { operator, operand, .. } if operator == "not" => {
                Some(!self.known(operand)?)
            }
            _ => {
                let [may_be_false, may_be_true] = self
                    .flag(test)
                    .map(|flag| [0, 1].map(|value| self.state.may_be[value].contains(flag)))?;
                (may_be_false != may_be_true).then_some(may_be_true)
            }
        }
    }

    /// Ends the current path, and gives its state.
    fn cut(&mut self) -> State {
        std::mem::replace(&mut self.state, State::unreached(self.body.flags.len()))
    }

    fn branch_to(&mut self, label: Name) {
        let flags = self.body.flags.len();
        self.labels.entry(label).or_insert_with(|| State::unreached(flags)).join(&self.state);
    }

    fn has_work_left(&self) -> bool {
        !self.state.may_be[1].is_disjoint(&self.gates)
    }

    fn statement(&mut self, expr: &Node, out: &mut Vec<Node>) {
        if let Own::Label { name } = Own::of(expr) {
            if let Some(jumps) = self.labels.remove(&name).filter(|jumps| jumps.is_reached) {
                self.state.join(&jumps);
                out.push(expr.clone());
            }
            return;
        }
        let is_declaration = matches!(Expr::of(expr), Expr::Let { .. });
        if !self.state.is_reached && !is_declaration {
            return;
        }
        out.push(self.fold(expr));
    }

    fn fold(&mut self, expr: &Node) -> Node {
        let at = expr.pos();
        match (Expr::of(expr), Step::of(expr), Own::of(expr)) {
            (Expr::Block { ty, body }, ..) => self.block(at, ty, body),
            (Expr::If { ty, branches, otherwise }, ..) => {
                self.choice(expr, ty, branches, otherwise)
            }
            (Expr::Switch { ty, selector, branches, otherwise }, ..) => {
                let selector = self.fold(selector);
                let (start, mut end) = (self.cut(), self.cut());
                let mut arm = |this: &mut Self, arm| {
                    this.state = start.clone();
                    let arm = this.fold(arm);
                    end.join(&this.state);
                    arm
                };
                let arms = branches_of(branches)
                    .map(|(test, value)| nif!(test.pos() => (branch {test} {arm(self, value)})));
                let branches = nif!(at => (branches {..arms}));
                let otherwise = arm(self, otherwise);
                self.state = end;
                nif!(at => (switch {ty} {selector} {branches} {otherwise}))
            }
            (Expr::Binary { operator, left, right, .. }, ..)
                if operator == "and" || operator == "or" =>
            {
                let left = self.fold(left);
                let skipped = self.state.clone();
                let right = self.fold(right);
                self.state.join(&skipped);
                let mut parts = expr.children()[..2].to_vec();
                parts.extend([left, right]);
                expr.with_children(parts)
            }
            (Expr::While { cond, body }, ..) => self.repeat(expr, cond, body),
            (jump @ (Expr::Break {} | Expr::Continue {}), ..) => {
                let state = self.cut();
                if let Some(edges) = self.loops.last_mut() {
                    edges[usize::from(matches!(jump, Expr::Continue {}))].join(&state);
                }
                expr.clone()
            }
            (Expr::Return { value }, ..) => self.leave(at, value),
            (Expr::Assign { place, value }, ..) if self.flag(place).is_some() => {
                let known = self.known(value);
                self.flag(place).into_iter().for_each(|flag| self.state.set(flag, known));
                let value = known.map_or_else(|| value.clone(), |it| boolean(at, it));
                nif!(at => (asgn {place} {value}))
            }
            // An assignment of a variable to itself is only news to the borrow checker.
            (Expr::Assign { place, value }, ..) if is_relabelled(place, value) => {
                nif!(at => (block {*VOID}))
            }
            (Expr::Local { .. }, ..) => {
                self.known(expr).map_or_else(|| expr.clone(), |it| boolean(at, it))
            }
            (Expr::Builtin { name, .. }, ..) if builtins::has_effect(name, Effects::EXITS) => {
                let call = expr.map_children(|part| self.fold(part));
                self.cut();
                call
            }
            (Expr::Iterated { value, .. }, ..)
            | (_, Step::Claim { place: value, .. } | Step::Detach { value, .. }, _) => {
                self.fold(value)
            }
            (_, Step::Move { value, updates, .. }, _) => {
                after(updates.iter().map(|update| self.fold(update)).collect(), value.clone())
            }
            (_, Step::Dismantle { drops, .. }, _) => self.block(at, *VOID, drops),
            (_, Step::Guard { value, label, .. }, _) => {
                let value = self.fold(value);
                self.guard(value, label)
            }
            (.., Own::Jump { label }) => {
                self.branch_to(label);
                self.cut();
                expr.clone()
            }
            _ => expr.map_children(|part| self.fold(part)),
        }
    }

    fn block(&mut self, at: Pos, ty: Name, body: &[Node]) -> Node {
        let mut nodes = Vec::with_capacity(body.len());
        let (statements, last) = match body.split_last() {
            Some((last, others)) if ty != *VOID => (others, Some(last)),
            _ => (body, None),
        };
        for statement in statements {
            self.statement(statement, &mut nodes);
        }
        if let Some(last) = last {
            nodes.push(if self.state.is_reached {
                self.fold(last)
            } else {
                nif!(at => (zero {ty}))
            });
        }
        nif!(at => (block {ty} {..nodes}))
    }

    fn choice<'t>(
        &mut self,
        expr: &Node,
        ty: Name,
        branches: &'t Node,
        mut otherwise: &'t Node,
    ) -> Node {
        let (at, mut end, mut kept) =
            (expr.pos(), State::unreached(self.body.flags.len()), Vec::new());
        for (test, value) in branches_of(branches) {
            let (flag, known) = (self.flag(test), self.known(test));
            match known {
                Some(false) => continue,
                Some(true) => {
                    otherwise = value;
                    break;
                }
                None => {}
            }
            let test = self.fold(test);
            let mut failed = self.state.clone();
            if let Some(flag) = flag {
                self.state.set(flag, Some(true));
                failed.set(flag, Some(false));
            }
            kept.push(nif!(test.pos() => (branch {test} {self.fold(value)})));
            end.join(&std::mem::replace(&mut self.state, failed));
        }
        let otherwise = self.fold(otherwise);
        self.state.join(&end);
        match kept.is_empty() {
            true if type_of(&otherwise) == ty => otherwise,
            true => nif!(at => (block {ty} {otherwise})),
            false => nif!(at => (cond {ty} (branches {..kept}) {otherwise})),
        }
    }

    fn repeat(&mut self, expr: &Node, cond: &Node, body: &Node) -> Node {
        let nowhere = State::unreached(self.body.flags.len());
        if let Some(back) = self.back_edges.get(&expr.identity()) {
            self.state.join(back);
        }
        let start = self.state.clone();
        let test = self.fold(cond);
        let mut end =
            if self.known(&test) == Some(true) { nowhere.clone() } else { self.state.clone() };
        self.loops.push([nowhere.clone(), nowhere]);
        let body = self.fold(body);
        let [broken, continued] = self.loops.pop().expect("pushed above");
        self.state.join(&continued);
        self.state.join(&start);
        if self.state != start {
            self.is_stable = false;
            self.back_edges.insert(expr.identity(), self.state.clone());
        }
        end.join(&broken);
        self.state = end;
        nif!(expr.pos() => (while {test} {body}))
    }

    /// `(ret value)` becomes `(asgn result value) (jmp exit)` if anything is left to do.
    fn leave(&mut self, at: Pos, value: &Node) -> Node {
        let value = match Step::of(value) {
            Step::Guard { value: call, label, .. } => {
                let call = self.fold(call);
                // With nothing to drop, the caller's own test of the panic will do.
                if self.has_work_left() { self.guard(call, label) } else { call }
            }
            _ => self.fold(value),
        };
        let node = if !self.state.is_reached {
            nif!(at => (block {*VOID} {value}))
        } else if self.has_work_left() {
            self.branch_to(self.body.exit);
            let is_void = type_of(&value) == *VOID;
            let compute = if is_void { value } else { nif!(at => (asgn {&self.result} {value})) };
            nif!(at => (block {*VOID} {compute} (jmp {self.body.exit})))
        } else {
            nif!(at => (ret {value}))
        };
        self.cut();
        node
    }

    /// `value`, and then `if is_unwinding { jmp label }`.
    fn guard(&mut self, value: Node, label: Name) -> Node {
        let (at, ty) = (value.pos(), type_of(&value));
        if !self.state.is_reached {
            return value;
        }
        self.branch_to(label);
        let is_unwinding = builtin(at, *BOOL, nurl_is_unwinding, Vec::new());
        let test = when(is_unwinding, vec![nif!(at => (jmp {label}))], Vec::new());
        if ty == *VOID {
            return nif!(at => (block {ty} {value} {test}));
        }
        let name = self.symbols.fresh("value");
        nif!(at => (block {ty} (let {Def(name)} {ty} {value}) {test} (local {ty} {name})))
    }
}
