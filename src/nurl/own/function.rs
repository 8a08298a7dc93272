//! Functions, scopes and the ways out of them.
//!
//! All owners are declared at the top of their function and are null while they are not alive. So
//! one run of drops at the end serves every `^`, and the code stays linear in their number.

use rustc_hash::FxHashMap;

use super::Ownership;
use super::defer::Defers;
use super::flow::{Effects, Holder};
use super::update::may_update;
use crate::nif::{Def, Name, Node, Pos, nif};
use crate::nurl::build::int;
use crate::nurl::typed::{Expr, params_of, root_of, type_of};
use crate::nurl::types::VOID;

#[derive(Default)]
pub struct Frame {
    pub variables: FxHashMap<Name, Variable>,
    /// The declarations at the top of the function.
    hoisted: Vec<Node>,
    /// What ends the life of each variable and temporary, in the order in which they were made.
    cleanups: Vec<Cleanup>,
    /// Those that are alive, as indexes into `cleanups`.
    alive: Vec<usize>,
    /// How many of `alive` are known to be left by a `^`.
    exited: usize,
    exit: Option<Name>,
    result: Option<Node>,
    result_owner: Option<Node>,
    pub defers: Defers,
    pub loop_depth: usize,
}

#[derive(Clone)]
pub struct Variable {
    pub value: Name,
    pub owner: Option<Node>,
}

struct Cleanup {
    code: Vec<Node>,
    /// A `^` leaves its scope.
    is_exited: bool,
    /// It is of the function's outermost block, whose drops follow the defers.
    is_outermost: bool,
}

/// A point in the stack of what is alive.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Ownership<'_> {
    pub(super) fn proc(
        &mut self,
        at: Pos,
        name: Name,
        origin: Option<&Node>,
        result: Name,
        params: &Node,
        body: &Node,
    ) -> Node {
        let (params, body) = self.function(name, result, params, body, Vec::new());
        nif!(at => (proc {Def(name)} {origin} {result} {params} {body}))
    }

    /// The `params` and the body of a proc, or of a lambda whose type is `callee`. The body starts
    /// with `nodes`.
    pub(super) fn function(
        &mut self,
        callee: Name,
        result: Name,
        params: &Node,
        body: &Node,
        mut nodes: Vec<Node>,
    ) -> (Node, Node) {
        let at = body.pos();
        let mut widened = Vec::new();
        for (index, (name, ty)) in params_of(params).enumerate() {
            widened.push(nif!(at => (param {Def(name)} {ty})));
            let owner = self.flow.is_counted(Holder::Param(callee, index)).then(|| {
                let (owner, owner_type) = (
                    self.symbols.fresh(format_args!("{}_owner", name.stem())),
                    self.owner_type(ty),
                );
                widened.push(nif!(at => (param {Def(owner)} {owner_type})));
                nif!(at => (local {owner_type} {owner}))
            });
            self.receive(name, ty, owner, at, &mut nodes);
        }
        if self.flow.is_counted(Holder::Result(callee)) {
            let (name, owner_type) = (self.symbols.fresh("result_owner"), self.owner_type(result));
            let pointer = self.pointer_to(owner_type);
            widened.push(nif!(at => (param {Def(name)} {pointer})));
            self.frame.result_owner =
                Some(nif!(at => (at {owner_type} (local {pointer} {name}) {int(at, 0)})));
        }
        self.find_deferred(body);
        let body = self.body(result, body, nodes);
        (nif!(at => (params {..widened})), body)
    }

    /// Takes in a parameter or a capture. It is a borrow, until a part of it is assigned to.
    pub(super) fn receive(
        &mut self,
        name: Name,
        ty: Name,
        mut owner: Option<Node>,
        at: Pos,
        nodes: &mut Vec<Node>,
    ) {
        if self.flow.is_assigned(name) && self.flow.is_counted(Holder::Variable(name)) {
            let own = self.new_owner(name.stem(), ty, at);
            nodes.extend(owner.iter().flat_map(|lent| self.share(ty, &own, lent)));
            let drop = self.drop(ty, Some(&nif!(at => (local {ty} {name}))), &own);
            self.keep_alive(vec![drop], true);
            owner = Some(own);
        }
        self.frame.variables.insert(name, Variable { value: name, owner });
    }

    fn body(&mut self, result: Name, body: &Node, mut nodes: Vec<Node>) -> Node {
        let at = body.pos();
        let statements = if let Expr::Block { body, .. } = Expr::of(body) {
            body
        } else {
            std::slice::from_ref(body)
        };
        let (statements, last) = match statements.split_last() {
            Some((last, others)) if result != *VOID => (others, Some(returned(last))),
            _ => (statements, None),
        };
        self.statements(statements, true, &mut nodes);
        let result_owner = self.frame.result_owner.clone();
        let mut last = last.map(|last| self.evaluate(last, result_owner.as_ref()));
        let epilogue = self.epilogue(at);
        if let Some(value) = last.take_if(|_| !epilogue.is_empty()) {
            let variable = self.result_variable(result, at);
            nodes.push(nif!(value.pos() => (asgn {&variable} {value})));
            last = Some(variable);
        }
        let Frame { hoisted, .. } = std::mem::take(&mut self.frame);
        nif!(at => (block {result} {..hoisted} {..nodes} {..epilogue} {..last}))
    }

    /// The label that `^` goes to, the drops of inner scopes, the defers, and the outermost drops.
    fn epilogue(&mut self, at: Pos) -> Vec<Node> {
        let cleanups = std::mem::take(&mut self.frame.cleanups).into_iter().rev();
        let (outermost, inner): (Vec<_>, Vec<_>) =
            cleanups.partition(|cleanup| cleanup.is_outermost);
        let mut nodes: Vec<Node> =
            self.frame.exit.iter().map(|&exit| nif!(at => (lab {Def(exit)}))).collect();
        nodes.extend(
            inner.into_iter().filter(|cleanup| cleanup.is_exited).flat_map(|cleanup| cleanup.code),
        );
        nodes.extend(self.run_defers(at));
        nodes.extend(outermost.into_iter().flat_map(|cleanup| cleanup.code));
        nodes
    }

    fn result_variable(&mut self, ty: Name, at: Pos) -> Node {
        let variable = self.frame.result.clone().unwrap_or_else(|| self.hoist("result", ty, at));
        self.frame.result.insert(variable).clone()
    }

    /// `(ret value)` becomes `(asgn result value) (jmp exit)` if anything is left to do.
    pub(super) fn leave(&mut self, at: Pos, value: &Node) -> Node {
        let result_owner = self.frame.result_owner.clone();
        let value = self.evaluate(value, result_owner.as_ref());
        let frame = &mut self.frame;
        if frame.alive.is_empty() && !frame.defers.exist() {
            return nif!(at => (ret {value}));
        }
        for &index in &frame.alive[frame.exited..] {
            frame.cleanups[index].is_exited = true;
        }
        frame.exited = frame.alive.len();
        let exit = *frame.exit.get_or_insert_with(|| self.symbols.fresh("exit"));
        let compute = match type_of(&value) {
            ty if ty == *VOID => value,
            ty => nif!(at => (asgn {self.result_variable(ty, at)} {value})),
        };
        nif!(at => (block {*VOID} {compute} (jmp {exit})))
    }

    pub(super) fn block(&mut self, at: Pos, ty: Name, body: &[Node], owner: Option<&Node>) -> Node {
        let (mark, mut nodes) = (self.mark(), Vec::with_capacity(body.len()));
        let (statements, last) = match body.split_last() {
            Some((last, others)) if ty != *VOID => (others, Some(last)),
            _ => (body, None),
        };
        self.statements(statements, false, &mut nodes);
        let last = last.map(|last| self.evaluate(last, owner));
        let drops = self.unwind(mark);
        match last {
            Some(last) => nodes.push(self.then(last, drops)),
            None => nodes.extend(drops),
        }
        nif!(at => (block {ty} {..nodes}))
    }

    fn statements(&mut self, statements: &[Node], is_outermost: bool, nodes: &mut Vec<Node>) {
        for (index, statement) in statements.iter().enumerate() {
            self.statement(statement, statements.get(index + 1), is_outermost, nodes);
        }
    }

    fn statement(
        &mut self,
        statement: &Node,
        next: Option<&Node>,
        is_outermost: bool,
        nodes: &mut Vec<Node>,
    ) {
        let Expr::Let { name, ty, value } = Expr::of(statement) else {
            return nodes.push(self.discard(statement));
        };
        let at = statement.pos();
        let owner = self
            .flow
            .is_counted(Holder::Variable(name))
            .then(|| self.new_owner(name.stem(), ty, at));
        let value = match (&owner, next.and_then(|next| place_assigned(next, name))) {
            (Some(owner), Some(place)) if may_update(place, value) => {
                let old = self.borrow(place, Effects::NONE);
                self.replacement(place, value, owner, &[nif!(at => (drop {old.owner}))])
            }
            _ => self.evaluate(value, owner.as_ref()),
        };
        let variable = nif!(at => (local {ty} {name}));
        let is_deferred = self.frame.defers.name(name);
        // The epilogue reads such a variable, so it must be in scope there.
        if is_deferred || (owner.is_some() && self.flow.has_drop_method(ty)) {
            self.frame.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
            nodes.push(nif!(at => (asgn {&variable} {value})));
        } else {
            nodes.push(nif!(at => (let {Def(name)} {ty} {value})));
        }
        let mut cleanup = Vec::new();
        if is_deferred && !is_outermost {
            cleanup.extend(self.outlive_scope(name, ty, owner.as_ref(), at));
        }
        cleanup.extend(owner.as_ref().map(|owner| self.drop(ty, Some(&variable), owner)));
        if !cleanup.is_empty() {
            self.keep_alive(cleanup, is_outermost);
        }
        self.frame.variables.insert(name, Variable { value: name, owner });
    }

    /// A variable that is declared, as zero, at the top of the function.
    pub(super) fn hoist(&mut self, stem: impl std::fmt::Display, ty: Name, at: Pos) -> Node {
        let name = self.symbols.fresh(stem);
        self.frame.hoisted.push(nif!(at => (let {Def(name)} {ty} (zero {ty}))));
        nif!(at => (local {ty} {name}))
    }

    pub(super) fn new_owner(&mut self, stem: &str, ty: Name, at: Pos) -> Node {
        let owner_type = self.owner_type(ty);
        self.hoist(format_args!("{stem}_owner"), owner_type, at)
    }

    /// Runs `code` when the current scope or operation ends, whichever way it does.
    pub(super) fn keep_alive(&mut self, code: Vec<Node>, is_outermost: bool) {
        self.frame.alive.push(self.frame.cleanups.len());
        self.frame.cleanups.push(Cleanup { code, is_exited: false, is_outermost });
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.frame.alive.len())
    }

    /// The drops of all that came alive since `mark`, the last first.
    pub(super) fn unwind(&mut self, Mark(height): Mark) -> Vec<Node> {
        let frame = &mut self.frame;
        frame.exited = frame.exited.min(height);
        frame
            .alive
            .drain(height..)
            .rev()
            .flat_map(|index| frame.cleanups[index].code.clone())
            .collect()
    }
}

/// The variable, or the field of one, that `statement` assigns the variable `source` to.
fn place_assigned(statement: &Node, source: Name) -> Option<&Node> {
    let Expr::Assign { place, value } = Expr::of(statement) else { return None };
    let is_local = matches!(Expr::of(root_of(place)), Expr::Local { .. });
    let is_source = matches!(Expr::of(value), Expr::Local { name, .. } if name == source);
    (is_local && is_source).then_some(place)
}

/// The value of a function's last statement, without the `^` that it may have.
fn returned(last: &Node) -> &Node {
    if let Expr::Block { body: [first, zero], .. } = Expr::of(last)
        && let (Expr::Return { value }, Expr::Zero { .. }) = (Expr::of(first), Expr::of(zero))
    {
        return value;
    }
    last
}
