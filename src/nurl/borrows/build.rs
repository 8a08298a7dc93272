//! Makes the graph of a function from its steps.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{
    Argument, Block, Callee, GLOBALS, Graph, Operation, Place, Projection, SlotInfo, Step, Way,
};
use super::loan::Slot;
use crate::nif::{Name, Node, Pos};
use crate::nurl::build::{Member, as_local};
use crate::nurl::builtins;
use crate::nurl::drops::kinds::{Kinds, owns_its_pointers};
use crate::nurl::drops::program::Function;
use crate::nurl::drops::steps::{self, Body};
use crate::nurl::owned::Own;
use crate::nurl::typed::{Expr, branches_of, params_of, type_of};
use crate::nurl::types::{STR, Shape, Types, VOID};
use crate::runtime::api::{Effects, Role};

struct Builder<'b> {
    types: &'b Types,
    kinds: &'b Kinds,
    body: &'b Body,
    /// The library computes addresses as integers.
    is_library: bool,
    graph: Graph,
    variables: FxHashMap<Name, Slot>,
    addressed: FxHashSet<Slot>,
    labels: FxHashMap<Name, usize>,
    /// Where `break` and `continue` go in the open loops.
    loops: Vec<[usize; 2]>,
    current: usize,
    depth: usize,
    result: Option<Slot>,
}

pub fn build(function: &Function<'_>, body: &Body, types: &Types, kinds: &Kinds) -> Graph {
    let (variables, addressed, labels, loops) = Default::default();
    let mut builder = Builder {
        types,
        kinds,
        body,
        is_library: function.is_library(),
        graph: Graph { blocks: vec![Block::default()], slots: Vec::new(), inputs: Vec::new() },
        variables,
        addressed,
        labels,
        loops,
        current: 0,
        depth: 0,
        result: None,
    };
    let inputs: Vec<(Name, Name)> = params_of(function.params).chain(function.captures()).collect();
    builder.slot(None, *VOID, function.at);
    for &(name, ty) in &inputs {
        builder.slot(Some(name.stem()), ty, function.at);
        builder.slot(Some(name.stem()), ty, function.at);
    }
    builder.graph.inputs =
        inputs.iter().map(|&(name, ty)| builder.variable(name, ty, function.at)).collect();
    builder.result = builder.temporary(function.result, function.at);
    builder.value(&body.code);
    builder.label(body.exit);
    for step in &body.epilogue {
        builder.value(step);
    }
    builder.push(function.at, None, Operation::Exit(builder.result));
    builder.graph
}

impl Builder<'_> {
    fn slot(&mut self, name: Option<&'static str>, ty: Name, at: Pos) -> Slot {
        self.graph.slots.push(SlotInfo { name, ty, owner: None, at, depth: self.depth });
        self.graph.slots.len() - 1
    }

    fn variable(&mut self, name: Name, ty: Name, at: Pos) -> Slot {
        if let Some(&known) = self.variables.get(&name) {
            return known;
        }
        let declared = self.body.named.get(&name);
        let slot = self.slot(declared.map(|_| name.stem()), ty, declared.copied().unwrap_or(at));
        self.graph.slots[slot].owner = self.body.owners.get(&name).copied();
        self.variables.insert(name, slot);
        slot
    }

    /// A slot for a value of this type, if that can depend on anything.
    fn temporary(&mut self, ty: Name, at: Pos) -> Option<Slot> {
        self.is_followed(ty).then(|| self.slot(None, ty, at))
    }

    fn is_followed(&self, ty: Name) -> bool {
        self.kinds.may_refer(ty) || (self.is_library && self.types.shape(ty).is_integer())
    }

    /// Whether the program itself manages the memory that holds this value, which owns nothing.
    /// The pointers in one node of such a tree or list are no views of that node.
    fn is_in_raw_memory(&self, place: &Place) -> bool {
        let mut steps = place.projections.iter();
        !self.is_library
            && !self.kinds.is_owning(place.ty)
            && !steps.clone().any(|step| matches!(step.way, Way::OwnedPointer(..)))
            && steps.any(|step| matches!(self.types.shape(step.from), Shape::Pointer(_)))
    }

    fn push(&mut self, at: Pos, target: Option<Slot>, operation: Operation) {
        let step = Step { at, target, operation, last_uses: Vec::new() };
        self.graph.blocks[self.current].steps.push(step);
    }

    fn compute(&mut self, expr: &Node, operation: Operation) -> Option<Slot> {
        let target = self.temporary(type_of(expr), expr.pos());
        self.push(expr.pos(), target, operation);
        target
    }

    fn new_block(&mut self) -> usize {
        self.graph.blocks.push(Block::default());
        self.graph.blocks.len() - 1
    }

    fn edge_to(&mut self, block: usize) {
        self.graph.blocks[self.current].successors.push(block);
    }

    fn go_on_in(&mut self, block: usize) {
        self.edge_to(block);
        self.current = block;
    }

    /// What follows is not reached.
    fn stop(&mut self) {
        self.current = self.new_block();
    }

    fn block_of(&mut self, label: Name) -> usize {
        if !self.labels.contains_key(&label) {
            let block = self.new_block();
            self.labels.insert(label, block);
        }
        self.labels[&label]
    }

    fn label(&mut self, label: Name) {
        let block = self.block_of(label);
        self.go_on_in(block);
    }

    fn branch_to(&mut self, label: Name) {
        let block = self.block_of(label);
        self.edge_to(block);
    }

    fn value(&mut self, expr: &Node) -> Option<Slot> {
        let at = expr.pos();
        match Expr::of(expr) {
            Expr::Literal { .. } | Expr::Zero { .. } | Expr::Global { .. } => None,
            Expr::Local { ty, .. } if !self.is_followed(ty) => None,
            Expr::Local { .. }
            | Expr::Field { .. }
            | Expr::Payload { .. }
            | Expr::Element { .. }
            | Expr::At { .. }
            | Expr::Deref { .. } => {
                let place = self.place(expr);
                let is_independent = self.is_in_raw_memory(&place);
                self.compute(expr, Operation::Read(place)).filter(|_| !is_independent)
            }
            Expr::Reference { place, .. } => self.address(expr, place),
            Expr::Data { value, .. }
                if matches!(self.types.shape(type_of(value)), Shape::Slice(_)) =>
            {
                let mut place = self.place(value);
                place.projections.push(Projection { way: Way::Inside, from: place.ty, to: *VOID });
                self.compute(expr, Operation::Address(place))
            }
            Expr::Let { name, ty, value } => {
                let (value, base) = (self.value(value), self.variable(name, ty, at));
                if self.is_followed(ty) {
                    self.push(
                        at,
                        None,
                        Operation::Store(Place { base, projections: Vec::new(), ty }, value),
                    );
                }
                None
            }
            Expr::Assign { place, value } => {
                if as_local(place).is_some() && !self.is_followed(type_of(place)) {
                    return self.value(value).and(None);
                }
                let (place, value) = (self.place(place), self.value(value));
                self.push(at, None, Operation::Store(place, value));
                None
            }
            Expr::Block { ty, body } => self.block(ty, body),
            Expr::If { .. } | Expr::Switch { .. } => self.choice(expr),
            Expr::Binary { operator, left, right, .. } if operator == "and" || operator == "or" => {
                self.value(left);
                let (end, evaluated) = (self.new_block(), self.new_block());
                self.edge_to(end);
                self.go_on_in(evaluated);
                self.value(right);
                self.go_on_in(end);
                None
            }
            Expr::While { cond, body } => self.repeat(cond, body),
            jump @ (Expr::Break {} | Expr::Continue {}) => {
                self.edge_to(self.loops.last()?[usize::from(matches!(jump, Expr::Continue {}))]);
                self.stop();
                None
            }
            Expr::Return { value } => {
                let returned = self.value(value);
                returned
                    .into_iter()
                    .for_each(|slot| self.push(value.pos(), None, Operation::Return(slot)));
                self.push(at, self.result, Operation::Combine(Vec::from_iter(returned)));
                self.branch_to(self.body.exit);
                self.stop();
                None
            }
            Expr::Iterated { ty, value } => {
                let items = self.value(value)?;
                let is_slice = matches!(self.types.shape(ty), Shape::Slice(_));
                if is_slice { Some(items) } else { self.compute(expr, Operation::Iterate(items)) }
            }
            Expr::Call { callee, args, .. } => {
                let args = self.arguments(args);
                self.compute(expr, Operation::Call(Callee::Function(callee), args))
            }
            Expr::Apply { closure, .. } => {
                let mut args = self.arguments(&expr.children()[1..]);
                args.rotate_left(1);
                self.compute(expr, Operation::Call(Callee::Closure(type_of(closure)), args))
            }
            Expr::Closure { lambda, captured, .. } => {
                let args = self.arguments(captured);
                self.compute(expr, Operation::Closure(lambda, args))
            }
            Expr::Builtin { name, args, .. } => self.builtin(expr, name, args),
            Expr::Adopt { value, .. } => self.value(value).and(None),
            Expr::Struct { ty, values } => {
                let mut slots = Vec::new();
                for (index, arg) in (0..).zip(self.arguments(values)) {
                    slots.extend(match (self.way(ty, index, arg.ty), arg.value) {
                        (Way::OwnedPointer(_, target), Some(slot)) => {
                            self.compute(expr, Operation::Enclose(slot, target))
                        }
                        _ => arg.value,
                    });
                }
                self.combine(expr, slots)
            }
            _ => self.step(expr),
        }
    }

    /// The forms that are not of `nurl-typed`, and those that only pass on their operands' loans.
    fn step(&mut self, expr: &Node) -> Option<Slot> {
        match (steps::Step::of(expr), Own::of(expr)) {
            (steps::Step::Move { place, value, .. }, _) => {
                if place != value {
                    self.value(value);
                }
                let place = self.place(place);
                return self.compute(expr, Operation::Move(place));
            }
            (steps::Step::Copy { value, .. }, _) => {
                let original = self.value(value)?;
                return self.compute(expr, Operation::Copy(original));
            }
            (steps::Step::Claim { place, .. }, _) => {
                let place = self.place(place);
                return self.compute(expr, Operation::Claim(place));
            }
            (steps::Step::Detach { ty, value, variable }, _) => {
                let (value, variable) =
                    (self.value(value)?, self.variable(variable, ty, expr.pos()));
                return self.compute(expr, Operation::Detach(value, variable));
            }
            (steps::Step::Release { place } | steps::Step::Dismantle { place, .. }, _) => {
                let place = self.place(place);
                self.push(expr.pos(), None, Operation::Release(place));
            }
            (steps::Step::Guard { value, label, .. }, _) => {
                let (value, next) = (self.value(value), self.new_block());
                self.branch_to(label);
                self.go_on_in(next);
                return value;
            }
            (_, Own::Address { place, .. }) => return self.address(expr, place),
            (_, Own::Label { name }) => self.label(name),
            (_, Own::Jump { label }) => {
                self.branch_to(label);
                self.stop();
            }
            _ => {
                let first = expr.children().iter().position(|part| part.tag().is_some())?;
                let args = self.arguments(&expr.children()[first..]);
                return self.combine(expr, args.into_iter().filter_map(|arg| arg.value).collect());
            }
        }
        None
    }

    fn combine(&mut self, expr: &Node, slots: Vec<Slot>) -> Option<Slot> {
        if slots.is_empty() { None } else { self.compute(expr, Operation::Combine(slots)) }
    }

    fn address(&mut self, expr: &Node, place: &Node) -> Option<Slot> {
        let place = self.place(place);
        self.addressed.insert(place.base);
        self.compute(expr, Operation::Address(place))
    }

    /// An operand that moves does so after all the others have been evaluated.
    fn arguments(&mut self, exprs: &[Node]) -> Vec<Argument> {
        let is_move = |expr: &Node| matches!(steps::Step::of(expr), steps::Step::Move { .. });
        let mut values = vec![None; exprs.len()];
        for moves in [false, true] {
            for (index, expr) in exprs.iter().enumerate().filter(|(_, it)| is_move(it) == moves) {
                values[index] = self.value(expr);
            }
        }
        let mut args = Vec::new();
        for (expr, value) in exprs.iter().zip(values) {
            let read =
                if let Expr::Reference { place, .. } = Expr::of(expr) { place } else { expr };
            let (mut root, path) = Member::path(read);
            if let Expr::Deref { pointer, .. } = Expr::of(root) {
                root = pointer;
            }
            let variable =
                as_local(root).map(|name| self.variable(name, type_of(root), root.pos()));
            args.push(Argument {
                at: expr.pos(),
                ty: type_of(expr),
                value,
                variable,
                is_bare: path.is_empty(),
            });
        }
        args
    }

    fn builtin(&mut self, call: &Node, name: Name, args: &[Node]) -> Option<Slot> {
        let values: Vec<Option<Slot>> = args.iter().map(|arg| self.value(arg)).collect();
        let used = values.iter().flatten().copied().collect();
        self.push(call.pos(), None, Operation::Combine(used));
        for (value, role) in values.into_iter().zip(builtins::roles(name)) {
            if let (Some(pointer), Role::Freed) = (value, role) {
                self.push(call.pos(), None, Operation::Free(pointer));
            }
        }
        if builtins::has_effect(name, Effects::EXITS) {
            self.stop();
        }
        None
    }

    fn way(&self, whole: Name, index: i64, member: Name) -> Way {
        let is_handle =
            owns_its_pointers(self.types, whole) || self.types.shape(whole).drop_method().is_some();
        match *self.types.shape(member) {
            Shape::Pointer(target) if is_handle && member != *STR => {
                Way::OwnedPointer(index, target)
            }
            _ => Way::Member(index),
        }
    }

    fn place(&mut self, expr: &Node) -> Place {
        let (at, ty) = (expr.pos(), type_of(expr));
        let (whole, way, index) = match Expr::of(expr) {
            Expr::Field { object, index, .. } => {
                (object, self.way(type_of(object), index, ty), None)
            }
            Expr::Payload { value, variant, index, .. } => {
                (value, Way::Member(variant * 8 + index), None)
            }
            Expr::Element { slice, index, .. } => (slice, Way::Inside, Some(index)),
            Expr::At { pointer, index, .. } => (pointer, Way::Deref, Some(index)),
            Expr::Deref { pointer, .. } => {
                let is_box = matches!(self.types.shape(type_of(pointer)), Shape::Boxed(_));
                (pointer, if is_box { Way::Inside } else { Way::Deref }, None)
            }
            form => {
                let base = match form {
                    Expr::Local { name, .. } => self.variable(name, ty, at),
                    Expr::Global { .. } => GLOBALS,
                    _ => self.value(expr).unwrap_or_else(|| self.slot(None, ty, at)),
                };
                return Place { base, projections: Vec::new(), ty };
            }
        };
        let mut place = self.place(whole);
        index.into_iter().for_each(|index| _ = self.value(index));
        place.projections.push(Projection { way, from: place.ty, to: ty });
        Place { ty, ..place }
    }

    fn block(&mut self, ty: Name, body: &[Node]) -> Option<Slot> {
        self.depth += 1;
        let value = body.iter().fold(None, |_, part| self.value(part));
        self.depth -= 1;
        for part in body.iter().rev() {
            if let Expr::Let { name, .. } = Expr::of(part)
                && let Some(&slot) =
                    self.variables.get(&name).filter(|it| self.addressed.contains(it))
            {
                self.push(part.pos(), None, Operation::End(slot));
            }
        }
        value.filter(|_| ty != *VOID)
    }

    fn choice(&mut self, expr: &Node) -> Option<Slot> {
        let (selector, branches, otherwise) = match Expr::of(expr) {
            Expr::If { branches, otherwise, .. } => (None, branches, otherwise),
            Expr::Switch { selector, branches, otherwise, .. } => {
                (Some(selector), branches, otherwise)
            }
            _ => return None,
        };
        // What a flag guards is taken to happen: a drop of nothing harms no one.
        if let [(test, guarded)] = branches_of(branches).collect::<Vec<_>>()[..]
            && as_local(test).is_some_and(|flag| self.body.flags.contains(&flag))
        {
            return self.value(guarded);
        }
        selector.into_iter().for_each(|selector| _ = self.value(selector));
        let (result, end) = (self.temporary(type_of(expr), expr.pos()), self.new_block());
        let arm = |this: &mut Self, arm: &Node| {
            let value = this.value(arm);
            if result.is_some() {
                this.push(arm.pos(), result, Operation::Combine(Vec::from_iter(value)));
            }
            this.edge_to(end);
        };
        for (test, value) in branches_of(branches) {
            self.value(test);
            let (taken, next) = (self.new_block(), self.new_block());
            self.edge_to(next);
            self.go_on_in(taken);
            arm(self, value);
            self.current = next;
        }
        arm(self, otherwise);
        self.current = end;
        result
    }

    fn repeat(&mut self, cond: &Node, body: &Node) -> Option<Slot> {
        let (start, round, end) = (self.new_block(), self.new_block(), self.new_block());
        self.go_on_in(start);
        self.value(cond);
        let is_endless =
            matches!(Expr::of(cond), Expr::Literal { value, .. } if value.as_int() == Some(1));
        if !is_endless {
            self.edge_to(end);
        }
        self.go_on_in(round);
        self.loops.push([end, start]);
        self.value(body);
        self.loops.pop();
        self.edge_to(start);
        self.current = end;
        None
    }
}
