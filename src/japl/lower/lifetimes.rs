//! Which variables are alive across the statements at which a proc may stop.
//!
//! Apart from loops, control in these procs only goes forwards. So a variable can be alive only
//! from its first mention to its last, and throughout any loop that mentions it and does not
//! declare it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::is_compound;
use crate::ir::forms::Stmt;
use crate::ir::imports::Symbol;
use crate::ir::views::{Binding, Pragmas, Signature, Variable, walk};
use crate::nif::{Name, Node};
use crate::runtime::api::TypeName;

/// What a statement means for the variables around it.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    No,
    /// It stops after it has used its operands.
    After,
    /// It still needs its operands while it stops.
    During,
}

#[derive(Clone, Copy)]
pub struct Lifetime<'t> {
    pub name: Name,
    pub ty: &'t Node,
    pub pragmas: Pragmas<'t>,
    pub is_param: bool,
    pub start: u32,
    pub end: u32,
    /// How many loops its declaration is in.
    depth: usize,
}

impl Lifetime<'_> {
    pub fn is_traced(&self) -> bool {
        self.pragmas.has("traced")
    }

    pub fn is_boxed(&self) -> bool {
        self.ty.as_sym() == Some(TypeName::jp_value.symbol())
    }
}

pub struct Lifetimes<'t> {
    variables: IndexMap<Name, Lifetime<'t>, FxBuildHasher>,
    stops: Vec<u32>,
    now: u32,
    /// The start of each open loop, and the variables from outside that it is the outermost to use.
    loops: Vec<(u32, Vec<usize>)>,
}

impl<'t> Lifetimes<'t> {
    pub fn of(signature: Signature<'t>, body: &'t Node, stop: &impl Fn(&Node) -> Stop) -> Self {
        let param = |Binding { name, pragmas, ty }| {
            (name, Lifetime { name, ty, pragmas, is_param: true, start: 0, end: 0, depth: 0 })
        };
        let mut lifetimes = Self {
            variables: signature.bindings().map(param).collect(),
            stops: Vec::new(),
            now: 1,
            loops: Vec::new(),
        };
        lifetimes.statement(body, stop);
        lifetimes
    }

    /// The parameters, and then the locals in the order of their declarations.
    pub fn all(&self) -> impl Iterator<Item = &Lifetime<'t>> {
        self.variables.values()
    }

    pub fn spans_a_stop(&self, variable: &Lifetime<'_>) -> bool {
        self.stops
            .get(self.stops.partition_point(|&stop| stop <= variable.start))
            .is_some_and(|&stop| stop < variable.end)
    }

    fn statement(&mut self, node: &'t Node, stop: &impl Fn(&Node) -> Stop) {
        if !is_compound(node) {
            return self.simple(node, stop(node));
        }
        let is_loop = matches!(Stmt::peek(node), Stmt::While { .. });
        if is_loop {
            self.loops.push((self.now, Vec::new()));
        }
        self.now += 1;
        node.children().iter().for_each(|child| self.statement(child, stop));
        for index in self.loops.pop_if(|_| is_loop).into_iter().flat_map(|(_, used)| used) {
            self.variables[index].end = self.now;
        }
        self.now += 1;
    }

    /// A statement uses its operands, then may stop, and then assigns.
    fn simple(&mut self, node: &'t Node, stop: Stop) {
        let (used, assigned) = (self.now, self.now + 2);
        if stop != Stop::No {
            self.stops.push(used + 1);
        }
        self.now += 3;
        walk(node, &mut |node| node.as_sym().into_iter().for_each(|name| self.mention(name, used)));
        if stop == Stop::During {
            walk(node, &mut |node| {
                node.as_sym().into_iter().for_each(|name| self.mention(name, assigned))
            });
        }
        if let Some(Variable { name, pragmas, ty, value, .. }) = Variable::of(node) {
            // One that starts as zero needs nothing kept until it is assigned.
            let (start, end) = if value.is_some() || !pragmas.has("traced") {
                (assigned, assigned)
            } else {
                (u32::MAX, 0)
            };
            self.variables.insert(
                name,
                Lifetime {
                    name,
                    ty,
                    pragmas,
                    is_param: false,
                    start,
                    end,
                    depth: self.loops.len(),
                },
            );
        }
    }

    fn mention(&mut self, name: Name, time: u32) {
        let Some((index, _, variable)) = self.variables.get_full_mut(&name) else { return };
        let mut start = time;
        if let Some((loop_start, used)) = self.loops.get_mut(variable.depth) {
            if variable.end <= *loop_start {
                used.push(index);
            }
            start = *loop_start;
        }
        (variable.start, variable.end) = (variable.start.min(start), variable.end.max(time));
    }
}
