//! Adds the edges of each function to the graph, and notes the effects of its expressions.

use super::{Edge, Effects, Flow, Holder, memory_of, variable_of};
use crate::nif::{Name, Node};
use crate::nurl::builtins;
use crate::nurl::c_effects;
use crate::nurl::own::host::Host;
use crate::nurl::own::update::may_update;
use crate::nurl::typed::{Decl, Expr, branches_of, params_of, root_of, type_of, unconverted};
use crate::nurl::types::{STR, Types};
use crate::runtime::api::Role;

/// The longest slice literal that is put on the stack.
const MOST_IN_FRAME: usize = 32;

/// The expressions whose treatment depends on the finished graph.
#[derive(Default)]
pub struct Sites<'t> {
    /// Closures and small slices, each with the variables whose owners it would borrow there.
    pub fit_for_stack: Vec<(&'t Node, Vec<Name>)>,
    pub literals: Vec<&'t Node>,
    /// The calls of functions and closures whose results can own something.
    pub calls: Vec<&'t Node>,
    /// Arguments that are variables or parts of them, each with its parameter.
    pub arguments: Vec<(&'t Node, Holder)>,
    /// Elements, globals and values in raw memory, each with the memory that it is read from.
    pub reads: Vec<(&'t Node, Holder)>,
    /// The globals that are updated in place.
    pub updated_globals: Vec<Name>,
}

pub fn program<'t>(flow: &mut Flow, types: &Types, program: &'t Node) -> Sites<'t> {
    let sites = Sites::default();
    let mut walk = Walk { flow, types, sites, result: Holder::Kept, in_defer: false };
    for decl in program.children() {
        match Decl::of(decl) {
            Decl::Proc { name: callee, params, body, .. }
            | Decl::Lambda { ty: callee, params, body, .. } => walk.function(callee, params, body),
            Decl::Global { name, value, .. } => {
                walk.visit(value);
                walk.meets(unconverted(value), Holder::Exposed);
                walk.flows(value, Holder::Global(name), Edge::Aliases);
            }
            _ => {}
        }
    }
    walk.sites
}

struct Walk<'w, 't> {
    flow: &'w mut Flow,
    types: &'w Types,
    sites: Sites<'t>,
    result: Holder,
    in_defer: bool,
}

impl<'t> Walk<'_, 't> {
    fn function(&mut self, callee: Name, params: &Node, body: &'t Node) {
        for (index, (name, _)) in params_of(params).enumerate() {
            let param = Holder::Param(callee, index);
            self.flow.graph.connect(param, Holder::Variable(name), Edge::Copies);
        }
        self.result = Holder::Result(callee);
        self.flow.graph.connect(self.result, Holder::Kept, Edge::Converts);
        self.visit(body);
        self.flows(body, self.result, Edge::Copies);
        if let Expr::Convert { .. } = Expr::of(body) {
            self.meets(unconverted(body), Holder::Exposed);
        }
    }

    fn is_pointer(&self, expr: &Node) -> bool {
        self.flow.pointers.contains(&type_of(expr))
    }

    fn is_tracked(&self, expr: &Node) -> bool {
        self.flow.can_own(type_of(expr)) || self.is_pointer(expr)
    }

    fn flows(&mut self, expr: &Node, to: Holder, edge: Edge) {
        if self.is_tracked(expr) {
            self.flow.graph.connect(Holder::Expr(expr.identity()), to, edge);
        }
    }

    fn meets(&mut self, expr: &Node, fate: Holder) {
        self.flows(expr, fate, Edge::Converts);
    }

    /// The graph does not follow a raw pointer into a compound value or into memory, so it must
    /// assume that something writes through it.
    fn loses_sight_of(&mut self, values: &[Node]) {
        for value in values {
            if self.is_pointer(value) {
                self.meets(value, Holder::Written);
            }
        }
    }

    fn visit(&mut self, node: &'t Node) -> Effects {
        let (form, was_in_defer) = (Expr::of(node), self.in_defer);
        self.in_defer |= matches!(form, Expr::Defer { .. });
        let mut effects = self.own_effects(form);
        for child in node.children().iter().filter(|child| child.tag().is_some()) {
            effects = effects | self.visit(child);
            if matches!(Expr::of(child), Expr::Convert { .. }) && may_keep_pointers(form) {
                self.meets(unconverted(child), Holder::Exposed);
            }
        }
        self.in_defer = was_in_defer;
        self.add_uses(node, form);
        if self.is_tracked(node) {
            self.add_allocation(node, form);
            self.add_sources(node, form);
        }
        if effects != Effects::NONE {
            self.flow.effects.insert(node.identity(), effects);
        }
        effects
    }

    /// The effects of a form, without those of its operands.
    fn own_effects(&self, form: Expr<'_>) -> Effects {
        match form {
            Expr::Assign { place, .. } if self.flow.can_own(type_of(place)) => Effects::ASSIGNMENT,
            Expr::Builtin { name, .. } if builtins::roles(name).contains(&Role::Freed) => {
                Effects::ASSIGNMENT
            }
            Expr::Call { .. } | Expr::Apply { .. } => Effects::CALL,
            // An expression can only run the `drop` method of a value that it makes, or of one
            // that it gets from a call or releases by an assignment.
            Expr::Struct { ty, .. } | Expr::Variant { ty, .. } | Expr::FromTag { ty, .. }
                if self.types.shape(ty).drop_method().is_some() =>
            {
                Effects::CALL
            }
            Expr::Return { .. } => Effects { exits: true, ..Effects::NONE },
            Expr::Defer { .. } => Effects { defers: true, ..Effects::NONE },
            _ => Effects::NONE,
        }
    }

    /// The edges from a node's operands to what outlasts it.
    fn add_uses(&mut self, node: &Node, form: Expr<'t>) {
        match form {
            Expr::Local { .. } if self.in_defer => self.meets(node, Holder::Escaped),
            Expr::Other(_) => match Host::of(node) {
                Host::Keep { slice, .. } => self.meets(slice, Holder::Kept),
                Host::Zeros { .. } | Host::Kept { .. } => self.flow.allocates(node),
                Host::Other(_) => {}
            },
            Expr::Block { .. } => self.meets(node, Holder::Escaped),
            Expr::Data { value, .. } => self.meets(value, Holder::Escaped),
            Expr::Convert { value, .. } if !self.is_tracked(node) => {
                self.meets(value, Holder::Exposed);
                self.meets(value, Holder::Written);
            }
            Expr::View { pointer, .. } => self.meets(pointer, Holder::Written),
            Expr::Let { name, value, .. } => {
                self.flows(value, Holder::Variable(name), Edge::Copies)
            }
            Expr::Assign { place, value } => self.add_assignment(place, value),
            Expr::Return { value } => self.flows(value, self.result, Edge::Copies),
            Expr::Call { callee, args, .. } => self.add_arguments(callee, args),
            Expr::Apply { closure, args, .. } => self.add_arguments(type_of(closure), args),
            Expr::Builtin { name, args, .. } => self.add_builtin_arguments(name, args),
            Expr::Foreign { name, args, .. } => self.add_foreign_arguments(node, name, args),
            Expr::Element { ty, slice, .. } if self.flow.can_own(ty) => {
                self.meets(slice, Holder::Kept)
            }
            Expr::Struct { ty, values } | Expr::Variant { ty, values, .. } => {
                self.loses_sight_of(values);
                for value in values {
                    self.add_drop_argument(ty, value);
                }
            }
            Expr::Array { values, .. } => {
                self.loses_sight_of(values);
                for value in values {
                    self.meets(value, Holder::Kept);
                    self.flows(value, Holder::Memory(type_of(value)), Edge::Aliases);
                }
            }
            Expr::Closure { lambda, captured, .. } => {
                let captures = self.flow.captures(lambda).to_vec();
                for (value, (capture, _)) in captured.iter().zip(captures) {
                    self.meets(value, Holder::Kept);
                    self.flows(value, Holder::Variable(capture), Edge::Copies);
                }
            }
            _ => {}
        }
    }

    fn add_assignment(&mut self, place: &Node, value: &Node) {
        let mut part = place;
        while let Expr::Field { object, .. } = Expr::of(part) {
            self.add_drop_argument(type_of(object), value);
            part = object;
        }
        if !matches!(Expr::of(place), Expr::Local { .. }) {
            self.loses_sight_of(std::slice::from_ref(value));
        }
        let root = Expr::of(root_of(place));
        if let Expr::Local { name, .. } = root {
            self.flow.assigned.insert(name);
            self.meets(value, Holder::Escaped);
            self.flows(value, Holder::Variable(name), Edge::Copies);
            return;
        }
        let source = unconverted(value);
        self.meets(source, Holder::Exposed);
        if let Some(memory) = memory_of(place) {
            self.flows(source, memory, Edge::Aliases);
        }
        if let Expr::At { pointer, .. } = root {
            self.meets(pointer, Holder::Written);
            self.meets(source, Holder::Stored);
        } else {
            self.meets(source, Holder::Kept);
        }
        if let Expr::Global { name, .. } = root
            && may_update(place, value)
        {
            self.sites.updated_globals.push(name);
        }
    }

    /// What becomes a member of a value is an argument of that value's `drop` method.
    fn add_drop_argument(&mut self, whole: Name, member: &Node) {
        if let Some(method) = self.types.shape(whole).drop_method() {
            self.flows(member, Holder::Param(method, 0), Edge::Passes);
        }
    }

    fn add_arguments(&mut self, callee: Name, args: &'t [Node]) {
        for (index, arg) in args.iter().enumerate() {
            let (param, source) = (Holder::Param(callee, index), unconverted(arg));
            self.flows(arg, param, Edge::Passes);
            if self.is_tracked(arg) && variable_of(source).is_some() {
                self.sites.arguments.push((arg, param));
            }
        }
    }

    fn add_builtin_arguments(&mut self, name: Name, args: &[Node]) {
        for (arg, role) in args.iter().zip(builtins::roles(name)) {
            let source = unconverted(arg);
            match role {
                Role::Freed => {
                    self.meets(source, Holder::Kept);
                    self.meets(source, Holder::Exposed);
                }
                Role::Stored => self.meets(source, Holder::Stored),
                Role::Written => self.meets(source, Holder::Written),
                _ => {}
            }
        }
    }

    /// A literal in the call itself is taken to be the constant that it looks like.
    fn add_foreign_arguments(&mut self, call: &Node, name: Name, args: &[Node]) {
        let may_write = c_effects::may_change_memory(name);
        for arg in args.iter().map(unconverted) {
            if may_write && !matches!(Expr::of(arg), Expr::Literal { .. }) {
                self.meets(arg, Holder::Written);
            }
            if may_write || self.is_tracked(call) {
                self.meets(arg, Holder::Exposed);
            }
            if !may_write && self.is_tracked(call) {
                self.flows(arg, Holder::Expr(call.identity()), Edge::Aliases);
            }
        }
    }

    /// The variables whose owners a closure or slice would borrow, if it is fit for the stack.
    fn borrowed_in_frame(&self, form: Expr<'_>) -> Option<Vec<Name>> {
        let is_plain = |value: &Node| {
            self.types.shape(type_of(value)).is_scalar() && !self.flow.can_own(type_of(value))
        };
        let variable =
            |value| if let Expr::Local { name, .. } = Expr::of(value) { Some(name) } else { None };
        match form {
            Expr::Array { values, .. } => {
                (values.len() <= MOST_IN_FRAME && values.iter().all(is_plain)).then(Vec::new)
            }
            Expr::Closure { captured, .. } => captured
                .iter()
                .filter(|value| self.flow.can_own(type_of(value)))
                .map(variable)
                .collect(),
            _ => None,
        }
    }

    fn add_allocation(&mut self, node: &'t Node, form: Expr<'_>) {
        let is_fresh = match form {
            Expr::Literal { ty, .. } if ty == *STR => return self.sites.literals.push(node),
            Expr::Builtin { name, .. } => builtins::gives_owned_string(name),
            Expr::Array { values, .. } | Expr::Closure { captured: values, .. } => {
                !values.is_empty()
            }
            Expr::Struct { ty, .. } | Expr::Variant { ty, .. } | Expr::FromTag { ty, .. } => {
                self.types.shape(ty).drop_method().is_some()
            }
            _ => false,
        };
        if is_fresh {
            match self.borrowed_in_frame(form) {
                Some(borrowed) => self.sites.fit_for_stack.push((node, borrowed)),
                None => self.flow.allocates(node),
            }
        }
    }

    /// The edges into a node's own value.
    fn add_sources(&mut self, node: &'t Node, form: Expr<'_>) {
        let (this, can_own) = (Holder::Expr(node.identity()), self.flow.can_own(type_of(node)));
        let edge = if can_own { Edge::Copies } else { Edge::Converts };
        if let Expr::Global { .. } | Expr::At { .. } | Expr::Element { .. } = form
            && let Some(memory) = memory_of(node)
        {
            self.flow.graph.connect(memory, this, Edge::Aliases);
            if can_own {
                self.sites.reads.push((node, memory));
            }
        }
        if can_own && matches!(form, Expr::Call { .. } | Expr::Apply { .. }) {
            self.sites.calls.push(node);
        }
        match form {
            Expr::Local { name, .. } => self.flow.graph.connect(Holder::Variable(name), this, edge),
            Expr::Call { callee, .. } => {
                self.flow.graph.connect(Holder::Result(callee), this, edge)
            }
            Expr::Apply { closure, .. } => {
                self.flow.graph.connect(Holder::Result(type_of(closure)), this, edge)
            }
            Expr::Convert { value, .. } | Expr::Data { value, .. } => {
                self.flows(value, this, Edge::Converts)
            }
            Expr::Field { object: whole, .. }
            | Expr::Payload { value: whole, .. }
            | Expr::Element { slice: whole, .. }
                if can_own =>
            {
                self.flows(whole, this, edge)
            }
            Expr::Struct { values, .. } | Expr::Variant { values, .. } => {
                for value in values {
                    self.flows(value, this, edge);
                }
            }
            Expr::Block { body: [.., last], .. } => self.flows(last, this, edge),
            Expr::If { branches, otherwise, .. } | Expr::Switch { branches, otherwise, .. } => {
                for (_, arm) in branches_of(branches) {
                    self.flows(arm, this, edge);
                }
                self.flows(otherwise, this, edge);
            }
            _ => {}
        }
    }
}

/// Whether a raw pointer that is an operand of this form may be used after it.
fn may_keep_pointers(form: Expr<'_>) -> bool {
    !matches!(
        form,
        Expr::At { .. }
            | Expr::Binary { .. }
            | Expr::Builtin { .. }
            | Expr::Convert { .. }
            | Expr::Foreign { .. }
    )
}
