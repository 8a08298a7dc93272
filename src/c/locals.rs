//! Finds out what C would object to among the locals of a body: variables that are never read,
//! labels that nothing jumps to, and declarations that a jump skips on its way to a use.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::ir::forms::{Expr, Stmt};
use crate::ir::views::{Signature, Variable, reference};
use crate::nif::{Name, Node};

/// What is known of the locals of one legalized body.
#[derive(Default)]
pub struct Locals<'t> {
    /// The parameters and then the variables, in the order of their definitions.
    pub variables: IndexMap<Name, Local<'t>, FxBuildHasher>,
    pub labels: IndexMap<Name, Label, FxBuildHasher>,
}

/// Statements are numbered in the order of the text.
type Time = usize;

pub struct Local<'t> {
    /// `None` for a parameter.
    pub variable: Option<Variable<'t>>,
    pub is_read: bool,
    /// Whether it must be declared, and made zero, at the top of the proc.
    pub is_hoisted: bool,
    declared: Time,
    last_use: Time,
    scope_end: Time,
    /// How many loops are around its declaration.
    loop_depth: usize,
    /// The last loop inside its scope that uses it, as an index into `loop_ends`.
    last_loop: Option<usize>,
}

#[derive(Default)]
pub struct Label {
    at: Time,
    /// The first and the last jump to it.
    jumps: Option<(Time, Time)>,
}

impl Label {
    pub fn is_used(&self) -> bool {
        self.jumps.is_some()
    }
}

impl<'t> Locals<'t> {
    pub fn of(signature: Signature<'t>, body: &'t [Node]) -> Self {
        let mut survey = Survey::default();
        survey.locals.variables.reserve(body.len());
        signature.bindings().for_each(|param| survey.declare(param.name, None));
        survey.block(body);
        survey.hoist();
        survey.locals
    }
}

#[derive(Default)]
struct Survey<'t> {
    locals: Locals<'t>,
    now: Time,
    /// The variables in scope, by their index.
    open: Vec<usize>,
    /// The loops that are open, by their index.
    loops: Vec<usize>,
    loop_ends: Vec<Time>,
}

impl<'t> Survey<'t> {
    fn declare(&mut self, name: Name, variable: Option<Variable<'t>>) {
        let local = Local {
            variable,
            is_read: false,
            is_hoisted: false,
            declared: self.now,
            last_use: self.now,
            scope_end: Time::MAX,
            loop_depth: self.loops.len(),
            last_loop: None,
        };
        self.open.push(self.locals.variables.insert_full(name, local).0);
    }

    fn block(&mut self, body: &'t [Node]) {
        let outside = self.open.len();
        for statement in body {
            self.now += 1;
            self.statement(statement);
        }
        for index in self.open.drain(outside..) {
            self.locals.variables[index].scope_end = self.now;
        }
    }

    fn statement(&mut self, node: &'t Node) {
        match Stmt::of(node) {
            Stmt::Block { body } => self.block(body),
            Stmt::If { .. }
            | Stmt::Case { .. }
            | Stmt::Elif { .. }
            | Stmt::Of { .. }
            | Stmt::Else { .. } => {
                node.children().iter().for_each(|part| self.statement(part));
            }
            Stmt::While { cond, body } => {
                let index = self.loop_ends.len();
                self.loop_ends.push(0);
                self.loops.push(index);
                self.read(cond);
                self.statement(body);
                self.loops.pop();
                self.loop_ends[index] = self.now;
            }
            Stmt::Label { name } => self.locals.labels.entry(name).or_default().at = self.now,
            Stmt::Jump { label } => {
                let Some(name) = reference(label) else { return };
                let jumps = &mut self.locals.labels.entry(name).or_default().jumps;
                *jumps = Some((jumps.map_or(self.now, |(first, _)| first), self.now));
            }
            Stmt::Assign { place, value } => {
                self.written(place);
                self.read(value);
            }
            _ => match Variable::of(node) {
                Some(variable) => {
                    variable.value.into_iter().for_each(|value| self.read(value));
                    self.declare(variable.name, Some(variable));
                }
                None => self.read(node),
            },
        }
    }

    fn written(&mut self, place: &Node) {
        match Expr::peek(place) {
            Expr::Dot { object, .. } => self.written(object),
            Expr::At { array, index } => {
                self.written(array);
                self.read(index);
            }
            _ => match reference(place) {
                Some(name) => self.mention(name, false),
                None => self.read(place),
            },
        }
    }

    fn read(&mut self, expr: &Node) {
        match (reference(expr), Expr::peek(expr)) {
            (Some(name), _) => self.mention(name, true),
            (_, Expr::Dot { object: operand, .. } | Expr::Pair { value: operand, .. }) => {
                self.read(operand)
            }
            (_, Expr::OffsetOf { .. }) => {}
            _ => expr.children().iter().for_each(|operand| self.read(operand)),
        }
    }

    fn mention(&mut self, name: Name, is_read: bool) {
        if let Some(local) = self.locals.variables.get_mut(&name) {
            local.is_read |= is_read;
            local.last_use = self.now;
            local.last_loop = self.loops.get(local.loop_depth).copied().or(local.last_loop);
        }
    }

    /// Sweeps over the labels with a stack of the variables in scope that no jump has skipped yet.
    /// Those that a jump to this label skips are on top, so each variable is looked at once.
    fn hoist(&mut self) {
        let Locals { variables, labels } = &mut self.locals;
        let mut labels: Vec<_> =
            labels.values().filter_map(|it| Some((it.at, it.jumps?))).collect();
        labels.sort_unstable();
        let loop_heads: Vec<_> =
            labels.iter().filter(|(at, (_, last))| last > at).map(|it| it.0).collect();
        let mut later = variables
            .values_mut()
            .filter(|it| it.variable.is_some_and(|it| !it.is_static() && !it.ty.is_empty()))
            .peekable();
        let mut stack = Vec::<&mut Local<'_>>::new();
        for (at, (first_jump, last_jump)) in labels {
            while let Some(local) = later.next_if(|local| local.declared < at) {
                while stack.pop_if(|top| top.scope_end < local.declared).is_some() {}
                stack.push(local);
            }
            while let Some(local) = stack.pop_if(|top| {
                top.scope_end < at || top.declared > first_jump || top.scope_end < last_jump
            }) {
                let live_until =
                    local.last_loop.map_or(0, |it| self.loop_ends[it]).max(local.last_use);
                let next_head =
                    loop_heads.get(loop_heads.partition_point(|&head| head < local.declared));
                let is_live = live_until >= at || next_head.is_some_and(|&head| head <= live_until);
                local.is_hoisted = local.scope_end >= at && is_live;
            }
        }
    }
}
