//! Finds the fields that `init` sets before it lets any other code see the instance. Those need no
//! flag, and reading one needs no check.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ClassId, FunctionId, NodeId, Program};
use crate::japl::resolved::{Expr, Flavor, Part, Stmt};
use crate::nif::{Name, Node};

pub fn find_initialised(program: &mut Program<'_>) {
    let init = Name::new("init");
    if program.assigned_attributes.contains(&init) || program.deleted_attributes.contains(&init) {
        return;
    }
    // Parents come first, so an `init` that calls its parent's finds the answer here.
    let mut known = FxHashMap::default();
    for class in program.classes.indices() {
        let Some(function) = constructor(program, class) else { continue };
        if !known.contains_key(&function) {
            let progress = Walk::over(program, function, &known);
            known.insert(function, progress);
        }
        let kept = known[&function].set.difference(&program.deleted_attributes);
        program.classes[class].initialised = kept.copied().collect();
    }
}

fn constructor(program: &Program<'_>, class: ClassId) -> Option<FunctionId> {
    let mut order = program.classes[class].order.iter();
    let member = order.find_map(|&ancestor| program.member(ancestor, Name::new("init")))?;
    program.function_ids.get(&NodeId::of(program.variable(member.variable).value?)).copied()
}

#[derive(Clone, Default)]
struct Progress {
    set: FxHashSet<Name>,
    /// Whether the instance may have been seen, or `init` left, so that later fields do not count.
    stopped: bool,
}

struct Walk<'w, 't> {
    program: &'w Program<'t>,
    known: &'w FxHashMap<FunctionId, Progress>,
    instance: Name,
    progress: Progress,
}

impl<'w, 't> Walk<'w, 't> {
    fn over(
        program: &'w Program<'t>,
        id: FunctionId,
        known: &'w FxHashMap<FunctionId, Progress>,
    ) -> Progress {
        let function = &program.functions[id];
        let instance = function.params.first().map(|param| param.name);
        let Some(instance) = instance.filter(|_| function.flavor == Flavor::Plain) else {
            return Progress { stopped: true, ..Progress::default() };
        };
        let mut walk = Self { program, known, instance, progress: Progress::default() };
        walk.statement(function.body);
        walk.progress
    }

    fn statement(&mut self, node: &'t Node) {
        match Stmt::of(node) {
            _ if self.progress.stopped => {}
            Stmt::Block { body } => body.iter().for_each(|statement| self.statement(statement)),
            Stmt::Discard { value } => self.expression(value),
            Stmt::If { branches } => self.branches(branches),
            Stmt::Ret { value } => {
                self.expression(value);
                self.progress.stopped = true;
            }
            _ => self.pass_over(node),
        }
    }

    fn branches(&mut self, branches: &'t [Node]) {
        let (mut ends, mut falls_through) = (Vec::new(), true);
        for branch in branches {
            let (Part::Elif { body, .. } | Part::Else { body }) = Part::of(branch) else {
                continue;
            };
            match Part::of(branch) {
                Part::Elif { cond, .. } => self.pass_over(cond),
                _ => falls_through = false,
            }
            let before = self.progress.clone();
            self.statement(body);
            ends.push(std::mem::replace(&mut self.progress, before));
        }
        if falls_through {
            ends.push(self.progress.clone());
        }
        let common = ends
            .into_iter()
            .reduce(|a, b| Progress { set: &a.set & &b.set, stopped: a.stopped || b.stopped });
        self.progress = common.unwrap_or_default();
    }

    fn expression(&mut self, node: &'t Node) {
        match Expr::of(node) {
            Expr::SetAttr { owner, name, value } if self.is_instance(owner) => {
                self.expression(value);
                if !self.progress.stopped {
                    self.progress.set.insert(name);
                }
            }
            Expr::Let { value, body, .. } => {
                self.expression(value);
                self.expression(body);
            }
            Expr::Call { callee, args: [first, rest @ ..] } if self.is_instance(first) => {
                rest.iter().for_each(|argument| self.pass_over(argument));
                match self.parent_progress(callee) {
                    Some(parent) if !self.progress.stopped => {
                        self.progress.set.extend(&parent.set);
                        self.progress.stopped = parent.stopped;
                    }
                    _ => self.progress.stopped = true,
                }
            }
            _ => self.pass_over(node),
        }
    }

    /// What a call of `Parent.init` does.
    fn parent_progress(&self, callee: &'t Node) -> Option<&'w Progress> {
        let Expr::Attr { owner, name } = Expr::of(callee) else { return None };
        let class = self.program.class_named_by(owner).filter(|_| name == "init")?;
        self.known.get(&constructor(self.program, class)?)
    }

    fn pass_over(&mut self, node: &Node) {
        self.progress.stopped |= !self.is_harmless(node);
    }

    /// Whether code stays in `init`, and uses the instance only for fields that it can rely on.
    fn is_harmless(&self, node: &Node) -> bool {
        match (Expr::of(node), Stmt::of(node)) {
            (Expr::Attr { owner, name }, _) if self.is_instance(owner) => {
                self.progress.set.contains(&name)
                    && !self.program.deleted_attributes.contains(&name)
            }
            (Expr::SetAttr { owner, value, .. }, _) if self.is_instance(owner) => {
                self.is_harmless(value)
            }
            (Expr::Lambda { params, captures, .. }, _) => {
                self.is_harmless(params) && self.is_harmless(captures)
            }
            (_, Stmt::Ret { .. }) => false,
            _ => {
                !self.is_instance(node)
                    && node.children().iter().all(|child| self.is_harmless(child))
            }
        }
    }

    fn is_instance(&self, node: &Node) -> bool {
        node.as_sym() == Some(self.instance)
    }
}
