//! Finds, over the whole program, which expressions, variables and parameters need an owner.
//!
//! Values flow along the edges of one graph. A search backwards from the places that keep a value
//! finds the parameters whose owners a callee needs. A search forwards from the allocations, which
//! enters only those parameters, finds everything that is *counted*. The rest is plain C, and so
//! are the closures and small slices that cannot outlive their block: they stay on the stack.
//!
//! Further searches find the literals that may be written to, and the memory that may hold a
//! [loan](super::loans).

mod effects;
mod graph;
mod walk;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::effects::Effects;
pub use self::graph::Holder;
use self::graph::{Edge, Graph, Reached};
use self::walk::Sites;
use crate::nif::{Name, Node};
use crate::nurl::typed::{Decl, Expr, params_of, root_of, type_of, unconverted};
use crate::nurl::types::{Shape, Types};

#[derive(Default)]
pub struct Flow {
    graph: Graph,
    can_own: FxHashSet<Name>,
    has_drop_method: FxHashSet<Name>,
    pointers: FxHashSet<Name>,
    captures: FxHashMap<Name, Vec<(Name, Name)>>,
    effects: FxHashMap<usize, Effects>,
    assigned: FxHashSet<Name>,
    /// The closures and slices that are made on the stack.
    in_frame: FxHashSet<usize>,
    /// The globals that have an owner, so that their strings can be updated in place.
    owning_globals: FxHashSet<Name>,
    has_loans: bool,
    kept: Reached,
    stored: Reached,
    exposed: Reached,
    written: Reached,
    lent: Reached,
    counted: Reached,
    allocated_here: Reached,
}

impl Flow {
    pub fn of(program: &Node, types: &Types) -> Self {
        let mut flow = Self::default();
        for ty in types.members_first().into_iter().flatten() {
            flow.classify(ty, types.shape(ty));
        }
        for decl in program.children() {
            if let Decl::Lambda { name, captures, .. } = Decl::of(decl) {
                flow.captures.insert(name, params_of(captures).collect());
            }
        }
        let sites = walk::program(&mut flow, types, program);
        flow.kept = flow.graph.sources_of(Holder::Kept, carries_owner);
        flow.stored = flow.graph.sources_of(Holder::Stored, carries_owner);
        flow.exposed = flow.graph.sources_of(Holder::Exposed, |_| true);
        flow.written = flow.graph.sources_of(Holder::Written, |_| true);
        flow.move_escaping_to_heap(&sites);
        flow.copy_written_literals(&sites);
        flow.count(&sites);
        flow.find_loans(&sites);
        flow.find_owning_globals(&sites);
        if flow.has_loans || !flow.owning_globals.is_empty() {
            flow.count(&sites);
        }
        flow
    }

    /// Whether a value of this type can own anything.
    pub fn can_own(&self, ty: Name) -> bool {
        self.can_own.contains(&ty)
    }

    /// Whether dropping a value of this type may call a `drop` method, and so needs the value.
    pub fn has_drop_method(&self, ty: Name) -> bool {
        self.has_drop_method.contains(&ty)
    }

    pub fn is_counted(&self, holder: Holder) -> bool {
        self.graph.is_in(&self.counted, holder)
    }

    pub fn owns(&self, expr: &Node) -> bool {
        self.can_own(type_of(expr)) && self.is_counted(Holder::Expr(expr.identity()))
    }

    pub fn is_kept(&self, holder: Holder) -> bool {
        self.graph.is_in(&self.kept, holder)
    }

    pub fn is_stored(&self, holder: Holder) -> bool {
        self.graph.is_in(&self.stored, holder)
    }

    /// Whether an argument of a proc may still be held when the call has ended.
    pub fn may_outlive_call(&self, proc: Name, index: usize) -> bool {
        let param = Holder::Param(proc, index);
        self.is_kept(param) || self.is_stored(param)
    }

    pub fn is_exposed(&self, expr: &Node) -> bool {
        self.graph.is_in(&self.exposed, Holder::Expr(expr.identity()))
    }

    pub fn is_written(&self, expr: &Node) -> bool {
        self.graph.is_in(&self.written, Holder::Expr(expr.identity()))
    }

    /// Whether the program lends anything to raw memory.
    pub fn has_loans(&self) -> bool {
        self.has_loans
    }

    /// Whether a holder may have a value that is on loan.
    pub fn is_lent(&self, holder: Holder) -> bool {
        self.graph.is_in(&self.lent, holder)
    }

    /// Whether an argument is a variable, or a part of one, that may own more than what its
    /// function was passed.
    pub fn is_named(&self, arg: &Node) -> bool {
        let variable = variable_of(arg).map(Holder::Variable);
        variable.is_some_and(|variable| self.graph.is_in(&self.allocated_here, variable))
    }

    /// Whether `param` may put `arg` in raw memory without getting its owner.
    pub fn needs_loan(&self, arg: &Node, param: Holder) -> bool {
        let gets_owner = self.is_kept(param) && self.can_own(type_of(arg));
        self.is_stored(param) && !gets_owner && self.is_named(unconverted(arg))
    }

    pub fn is_owning_global(&self, global: Name) -> bool {
        self.owning_globals.contains(&global)
    }

    pub fn is_in_frame(&self, expr: &Node) -> bool {
        self.in_frame.contains(&expr.identity())
    }

    /// Whether the variable, or a field of it, is ever assigned to.
    pub fn is_assigned(&self, variable: Name) -> bool {
        self.assigned.contains(&variable)
    }

    pub fn effects(&self, expr: &Node) -> Effects {
        self.effects.get(&expr.identity()).copied().unwrap_or_default()
    }

    /// The name and the type of each capture of a lambda.
    pub fn captures(&self, lambda: Name) -> &[(Name, Name)] {
        self.captures.get(&lambda).map_or(&[], Vec::as_slice)
    }

    fn classify(&mut self, ty: Name, shape: &Shape) {
        let members = shape.members();
        if let Some(method) = shape.drop_method() {
            self.graph.connect(Holder::Fresh, Holder::Param(method, 0), Edge::Passes);
        }
        if shape.drop_method().is_some()
            || members.iter().any(|&member| self.has_drop_method(member))
        {
            self.has_drop_method.insert(ty);
        }
        let is_allocated = matches!(shape, Shape::Str | Shape::Slice(_) | Shape::Function { .. });
        if is_allocated
            || self.has_drop_method(ty)
            || members.iter().any(|&member| self.can_own(member))
        {
            self.can_own.insert(ty);
        }
        if let Shape::Pointer(_) = shape {
            self.pointers.insert(ty);
        }
    }

    fn allocates(&mut self, expr: &Node) {
        self.graph.connect(Holder::Fresh, Holder::Expr(expr.identity()), Edge::Copies);
    }

    fn move_escaping_to_heap(&mut self, sites: &Sites<'_>) {
        let escaped = self.graph.sources_of(Holder::Escaped, carries_owner);
        for (expr, borrowed) in &sites.fit_for_stack {
            let holder = Holder::Expr(expr.identity());
            let escapes = self.is_kept(holder)
                || self.is_stored(holder)
                || self.graph.is_in(&escaped, holder);
            if escapes || borrowed.iter().any(|&variable| self.is_assigned(variable)) {
                self.allocates(expr);
            } else {
                self.in_frame.insert(expr.identity());
            }
        }
    }

    /// A literal that may be written to is a new string, unless its address must stay valid.
    fn copy_written_literals(&mut self, sites: &Sites<'_>) {
        for literal in &sites.literals {
            if self.is_written(literal) && !self.is_exposed(literal) {
                self.allocates(literal);
            }
        }
    }

    /// Finds what is counted, and which of that is more than an argument of its function.
    fn count(&mut self, sites: &Sites<'_>) {
        self.counted = self.graph.targets_of(Holder::Fresh, |edge, to| {
            let is_needed = self.kept.has(to) || self.stored.has(to);
            matches!(edge, Edge::Copies | Edge::Views) || (edge == Edge::Passes && is_needed)
        });
        // A result is its caller's own, even if it was made of arguments. One that has a `drop`
        // method stays theirs, and is handed over with them.
        for call in &sites.calls {
            if self.owns(call) && !self.has_drop_method(type_of(call)) {
                self.allocates(call);
            }
        }
        self.allocated_here = self.graph.targets_of(Holder::Fresh, |edge, _| edge == Edge::Copies);
    }

    /// Follows the named arguments that may reach raw memory. What is read from there again is
    /// counted, and a variable that holds it lends it in turn.
    fn find_loans(&mut self, sites: &Sites<'_>) {
        for &(arg, param) in &sites.arguments {
            if self.needs_loan(arg, param) {
                self.graph.connect(Holder::Lent, param, Edge::Passes);
                self.has_loans = true;
            }
        }
        if !self.has_loans {
            return;
        }
        self.lent = self.graph.targets_of(Holder::Lent, |_, _| true);
        for &(read, memory) in &sites.reads {
            if self.is_lent(memory) {
                let is_element = matches!(Expr::of(read), Expr::Element { .. });
                let edge = if is_element { Edge::Views } else { Edge::Copies };
                self.graph.connect(Holder::Fresh, Holder::Expr(read.identity()), edge);
            }
        }
    }

    /// Nothing can tell that such a global's old strings are freed after all.
    fn find_owning_globals(&mut self, sites: &Sites<'_>) {
        for &name in &sites.updated_globals {
            let global = Holder::Global(name);
            if !self.graph.is_in(&self.exposed, global) && !self.is_lent(global) {
                self.owning_globals.insert(name);
            }
        }
        for &(read, memory) in &sites.reads {
            if matches!(memory, Holder::Global(name) if self.is_owning_global(name)) {
                self.allocates(read);
            }
        }
    }
}

fn carries_owner(edge: Edge) -> bool {
    edge != Edge::Aliases
}

/// The variable that an expression is, or is a part of.
pub fn variable_of(expr: &Node) -> Option<Name> {
    match Expr::of(root_of(expr)) {
        Expr::Local { name, .. } => Some(name),
        Expr::Element { slice, .. } => variable_of(slice),
        _ => None,
    }
}

/// The memory or the global that an expression is, or is a member of.
pub fn memory_of(expr: &Node) -> Option<Holder> {
    match Expr::of(root_of(expr)) {
        Expr::Global { name, .. } => Some(Holder::Global(name)),
        Expr::At { ty, .. } | Expr::Element { ty, .. } => Some(Holder::Memory(ty)),
        _ => None,
    }
}
