//! Flattens expressions, and keeps an operand in a temporary where a later one could disturb it.

use smallvec::SmallVec;
use thiserror::Error;

use super::{Destination, Flattener, Output, foreign, has_cleanup};
use crate::diagnostic::Diagnostic;
use crate::ir::core_forms::Value;
use crate::ir::flow::when;
use crate::ir::forms::{Expr, Stmt};
use crate::ir::types::{Integer, Shape};
use crate::ir::views::{contains, pairs, place_root, reference};
use crate::nif::{Node, Pos, nif};

/// How many operators may nest. Each costs up to three of the 63 parentheses that C99 promises.
const NESTING: u32 = 16;

#[derive(Error, Debug)]
#[error("this value must be kept in a temporary, and only C knows its type")]
struct UnknownType;

/// An expression without statements, and what evaluating it does.
pub struct Operand {
    pub node: Node,
    /// Whether it reads anything but constants and locals that do not escape.
    reads: bool,
    /// Whether it calls a proc that is not pure.
    pub writes: bool,
    depth: u32,
}

impl Operand {
    fn plain(node: Node) -> Self {
        Self { node, reads: false, writes: false, depth: 0 }
    }
}

/// The operands of one operation, in the order of evaluation.
pub type Operands<'t> = SmallVec<[&'t Node; 4]>;

impl Flattener<'_, '_> {
    /// Adds the statements that an expression needs, and gives the rest of it.
    pub(super) fn value(&mut self, expr: &Node, wanted: Option<&Node>) -> Operand {
        let at = expr.pos();
        if expr.tag().is_none() {
            return Operand {
                reads: self.scope.reads_memory(expr),
                ..Operand::plain(expr.clone())
            };
        }
        match (Expr::of(expr), Value::of(expr)) {
            (Expr::Block { parts: [body @ .., last] }, _) if !has_cleanup(body) => {
                self.statements(body);
                self.value(last, wanted)
            }
            (Expr::Block { .. }, _) | (_, Value::If { .. } | Value::Case { .. }) => {
                let Some(ty) = self.required_type(expr, wanted) else {
                    return Operand::plain(expr.clone());
                };
                let (name, declaration) = self.temporary(at, &ty, None);
                self.push(declaration);
                self.deliver(expr, Destination::Variable { name, ty: &ty, new: true });
                Operand::plain(nif!(at => {name}))
            }
            (Expr::OnError { action, callee, args }, _) => {
                let mut call = self.operation(&nif!(at => (call {callee} {..args})));
                let declaration = self.keep(&mut call, wanted);
                self.out.push(declaration);
                self.on_error(at, action);
                call
            }
            (Expr::And { left, right }, _) => self.short_circuit(at, left, right, true),
            (Expr::Or { left, right }, _) => self.short_circuit(at, left, right, false),
            (_, Value::Zero { ty }) => Operand::plain(self.scope.program.zero(ty, at)),
            (_, Value::Gt { .. } | Value::Ge { .. }) => {
                let comparison = self.operation(expr);
                let node = match Value::of(&comparison.node) {
                    Value::Gt { left, right } => nif!(at => (lt {right} {left})),
                    Value::Ge { left, right } => nif!(at => (le {right} {left})),
                    _ => comparison.node.clone(),
                };
                Operand { node, ..comparison }
            }
            _ => self.operation(expr),
        }
    }

    /// As [`Self::value`], for a value that an operator will nest one deeper.
    fn operand(&mut self, expr: &Node, wanted: impl Fn(&Self) -> Option<Node>) -> Operand {
        let needs_type = matches!(Expr::peek(expr), Expr::Block { .. } | Expr::OnError { .. });
        let ty = if needs_type { wanted(self) } else { None };
        let mut operand = self.value(expr, ty.as_ref());
        if operand.depth >= NESTING
            && let Some(ty) = self.type_to_keep(&operand.node, wanted(self).as_ref())
        {
            let declaration = self.keep(&mut operand, Some(&ty));
            self.out.push(declaration);
        }
        operand
    }

    /// `(and a (expr setup b))` becomes `(var :t a) (if t setup (asgn t b))`, and `t`.
    fn short_circuit(&mut self, at: Pos, left: &Node, right: &Node, is_and: bool) -> Operand {
        let boolean = || nif!(at => (bool));
        let left = self.operand(left, |_| Some(boolean()));
        let (setup, right) = self.nested(|this| this.operand(right, |_| Some(boolean())));
        let is_foreign = |it: &Operand| self.is_foreign_variable(&it.node, &it.node, 0);
        let reads = left.reads || right.reads || is_foreign(&left) || is_foreign(&right);
        if setup.is_empty() {
            let (a, b) = (left.node, right.node);
            return Operand {
                node: if is_and { nif!(at => (and {a} {b})) } else { nif!(at => (or {a} {b})) },
                reads,
                writes: left.writes || right.writes,
                depth: left.depth.max(right.depth) + 1,
            };
        }
        let [left, right] = [left, right].map(|operand| {
            self.note(&operand);
            match self.scope.program.shape(&self.scope.type_of(&operand.node)) {
                Shape::Bool => operand.node,
                _ => nif!(at => (conv (bool) {operand.node})),
            }
        });
        let (name, declaration) = self.temporary(at, &boolean(), Some(left));
        let undecided = if is_and { nif!(at => {name}) } else { nif!(at => (not {name})) };
        self.push(declaration);
        self.push(when(
            at,
            undecided,
            setup.into_iter().chain([nif!(at => (asgn {name} {right}))]),
        ));
        Operand::plain(nif!(at => {name}))
    }

    /// Flattens a form that evaluates all its operands and then does its own work.
    pub(super) fn operation(&mut self, node: &Node) -> Operand {
        let mut originals = Operands::new();
        gather(node, &mut originals);
        if originals.iter().all(|operand| operand.tag().is_none()) {
            let reads = originals.iter().enumerate().any(|(index, operand)| {
                self.scope.reads_memory(operand) || self.is_foreign_variable(node, operand, index)
            });
            return self.performed(Operand {
                node: node.clone(),
                reads,
                writes: false,
                depth: u32::from(!originals.is_empty()),
            });
        }
        let mut operands = SmallVec::<[_; 4]>::with_capacity(originals.len());
        for (index, original) in originals.iter().enumerate() {
            let mut operand = self.operand(original, |this| this.wanted(node, original, index));
            operand.reads |= self.is_foreign_variable(node, &operand.node, index);
            operands.push((operand, self.out.len(), self.clock));
            self.out.push(None);
        }

        let (mut reads, mut writes, mut depth) = (false, false, 0);
        let takes_constructors = takes_constructors(node);
        let (has_several, mut has_structure) = (operands.len() > 1, false);
        for (index, (operand, gap, since)) in operands.iter_mut().enumerate().rev() {
            let overtaken = self.clock > *since;
            let is_structure =
                has_several && operand.reads && self.scope.calls_for_structure(&operand.node);
            let shares_room = is_structure && std::mem::replace(&mut has_structure, true);
            if shares_room
                || !takes_constructors && self.scope.is_computed_constructor(&operand.node)
                || operand.writes && (overtaken || reads || writes)
                || operand.reads && (writes || self.memory_written > *since)
                || overtaken && self.assigned_since(&operand.node, *since)
            {
                let wanted = self.wanted(node, originals[index], index);
                self.out[*gap] = self.keep(operand, wanted.as_ref());
            }
            if *gap + 1 == self.out.len() && self.out[*gap].is_none() {
                self.out.pop();
            }
            reads |= operand.reads;
            writes |= operand.writes;
            depth = depth.max(operand.depth + 1);
        }

        let new = operands.into_iter().map(|(operand, ..)| operand.node);
        let node = replace(node, &mut originals.into_iter().zip(new).peekable());
        self.performed(Operand { node, reads, writes, depth })
    }

    /// Adds what an operation does itself to what its operands do.
    fn performed(&self, mut operation: Operand) -> Operand {
        match Expr::peek(&operation.node) {
            Expr::Call { callee, .. } => {
                operation.reads = true;
                operation.writes |= !self.scope.is_pure(callee);
            }
            _ => {
                operation.reads |= self.scope.reads_memory(place_root(&operation.node))
                    || self.output == Output::C && foreign::is_memory(self.scope, &operation.node);
            }
        }
        operation
    }

    fn is_foreign_variable(&self, operation: &Node, operand: &Node, index: usize) -> bool {
        self.output == Output::C && foreign::is_variable(self.scope, operation, operand, index)
    }

    /// Puts a temporary in place of the operand, and gives its declaration.
    fn keep(&mut self, operand: &mut Operand, wanted: Option<&Node>) -> Option<Node> {
        let at = operand.node.pos();
        let ty = self.required_type(&operand.node, wanted)?;
        self.clock += 1;
        self.note(operand);
        let (name, declaration) = self.temporary(at, &ty, Some(operand.node.clone()));
        *operand = Operand::plain(nif!(at => {name}));
        Some(declaration)
    }

    fn required_type(&mut self, expr: &Node, wanted: Option<&Node>) -> Option<Node> {
        let ty = self.type_to_keep(expr, wanted);
        if ty.is_none() {
            let error = Diagnostic::error(expr.pos(), UnknownType);
            self.diagnostics
                .report(error.help("declare what it names, or write `(conv type value)`"));
        }
        ty
    }

    /// The type that an operation wants for its operand at `index`, for when that has none.
    fn wanted(&self, operation: &Node, operand: &Node, index: usize) -> Option<Node> {
        let (scope, form) = (&self.scope, Expr::of(operation));
        let other = |left: &Node, right| {
            Some(scope.type_of(if std::ptr::eq(left, operand) { right } else { left }))
        };
        if let Some(comparison) = form.comparison() {
            if self.output == Output::C {
                return None;
            }
            // A literal says too little of the width of what it is compared with.
            let literal = scope.literal(comparison.left).or(scope.literal(comparison.right));
            return other(comparison.left, comparison.right).filter(|_| literal.is_none());
        }
        match (form, Stmt::of(operation), Value::of(operation)) {
            (Expr::Call { callee, .. }, ..) => match scope.program.shape(&scope.type_of(callee)) {
                Shape::Proc(signature) => signature.param_type(index.checked_sub(1)?).cloned(),
                _ => None,
            },
            (Expr::Object { ty, fields }, ..) => {
                let (field, _) = pairs(fields.get(index..)?).next()?;
                Some(scope.member(ty, field, 0)?.field.ty.clone())
            }
            (Expr::Array { ty, .. }, ..) => match scope.program.shape(ty) {
                Shape::Array { element, .. } => Some(element.clone()),
                _ => None,
            },
            (Expr::At { index, .. } | Expr::Pat { index, .. }, ..)
                if std::ptr::eq(index, operand) =>
            {
                Some(Integer::I64.node(operand.pos()))
            }
            (Expr::Conv { ty, .. } | Expr::Neg { ty, .. } | Expr::BitNot { ty, .. }, ..) => {
                Some(ty.clone())
            }
            (_, Stmt::Assign { place, value }, _) if std::ptr::eq(value, operand) => {
                Some(scope.type_of(place))
            }
            (.., Value::Gt { left, right } | Value::Ge { left, right }) => other(left, right),
            _ => Some(form.arithmetic()?.ty.clone()),
        }
    }

    fn assigned_since(&self, expr: &Node, since: usize) -> bool {
        let time = |node: &Node| self.assigned.get(&reference(node)?).copied();
        contains(expr, &|node| time(node).is_some_and(|time| time > since))
    }
}

/// Whether C has a constructor among the operands of a form as an initialiser, or as the whole of
/// a statement's value.
pub fn takes_constructors(node: &Node) -> bool {
    matches!(
        Expr::peek(node),
        Expr::Other(_) | Expr::Object { .. } | Expr::Array { .. } | Expr::Pair { .. }
    )
}

/// Lists what an operation evaluates. Of a place, that is its pointers and indexes.
pub fn gather<'t>(node: &'t Node, out: &mut Operands<'t>) {
    let form = Expr::of(node);
    match form {
        Expr::Call { callee, args } => out.extend(std::iter::once(callee).chain(args)),
        Expr::Deref { pointer } => out.push(pointer),
        Expr::Pat { pointer, index } => out.extend([pointer, index]),
        Expr::At { array, index } => {
            gather_place(array, out);
            out.push(index);
        }
        Expr::Dot { object: place, .. } | Expr::Addr { place } => gather_place(place, out),
        Expr::Object { fields, .. } => out.extend(pairs(fields).map(|(_, value)| value)),
        Expr::Array { elements, .. } => out.extend(elements),
        Expr::Not { operand }
        | Expr::Neg { operand, .. }
        | Expr::BitNot { operand, .. }
        | Expr::Conv { value: operand, .. }
        | Expr::Cast { value: operand, .. } => out.push(operand),
        Expr::Other(_) => match (Stmt::of(node), Value::of(node)) {
            (Stmt::Assign { place, value }, _) => {
                gather_place(place, out);
                out.push(value);
            }
            (_, Value::Gt { left, right } | Value::Ge { left, right }) => out.extend([left, right]),
            _ => {}
        },
        _ => {
            let operands = form.arithmetic().map(|it| [it.left, it.right]);
            out.extend(
                operands.or(form.comparison().map(|it| [it.left, it.right])).into_iter().flatten(),
            );
        }
    }
}

fn gather_place<'t>(place: &'t Node, out: &mut Operands<'t>) {
    match Expr::peek(place) {
        Expr::Deref { .. } | Expr::Pat { .. } | Expr::At { .. } | Expr::Dot { .. } => {
            gather(place, out)
        }
        Expr::ErrorFlag {} => {}
        _ if reference(place).is_some() => {}
        _ => out.push(place),
    }
}

/// Rebuilds an operation with new operands, each paired with the node that it replaces.
fn replace<'t>(
    node: &'t Node,
    operands: &mut std::iter::Peekable<impl Iterator<Item = (&'t Node, Node)>>,
) -> Node {
    node.map_children(|child| match operands.next_if(|(old, _)| std::ptr::eq(*old, child)) {
        Some((_, new)) => new,
        None if child.children().is_empty() => child.clone(),
        None => replace(child, operands),
    })
}
