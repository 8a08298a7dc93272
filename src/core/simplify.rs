//! Folds constants, and drops the statements and declarations that nothing reaches.
//!
//! Input:   plain statements over plain expressions.
//! Output:  nif-c.
//!
//! `(if (elif (lt 1 2) (stmts (ret x)))) (call f)` becomes `(ret x)`, and `f` goes too unless
//! something else calls it.

use rustc_hash::FxHashMap;

use super::prune;
use crate::diagnostic::{Diagnostics, Failed};
use crate::ir::constant::Constant;
use crate::ir::flow::{falls_through, has_label};
use crate::ir::forms::{Expr, Stmt};
use crate::ir::scope::Scope;
use crate::ir::startup::map_bodies;
use crate::ir::types::Shape;
use crate::ir::views::{Branches, Operator, Variable, reference, rewrite, statements};
use crate::nif::{Marks, Module, Name, Node, Pos, nif};

pub fn run(module: &Module, _: &mut Diagnostics) -> Result<Module, Failed> {
    let root = map_bodies(&module.root, |program, signature, body| {
        let scope = Scope::of(program, signature, body);
        let returns = returns(&scope, statements(body));
        Simplifier { scope, returns }.body(body)
    });
    Ok(module.with_root(prune::run(&root)))
}

struct Simplifier<'p> {
    scope: Scope<'p>,
    /// The labels at which the proc does nothing but return a constant, with that `ret`.
    returns: FxHashMap<Name, Node>,
}

fn returns(scope: &Scope<'_>, body: &[Node]) -> FxHashMap<Name, Node> {
    let exits = body.iter().enumerate().filter_map(|(index, node)| {
        let (Stmt::Label { name }, at) = (Stmt::of(node), node.pos()) else { return None };
        let value = match body.get(index + 1).map(Stmt::of) {
            Some(Stmt::Return { value }) => value.cloned(),
            Some(_) => return None,
            // Without a result this may be the start-up code, which has no `ret`.
            None => Some(scope.program.zero(scope.signature.result?, at)),
        };
        let is_constant = value.as_ref().is_none_or(|value| scope.literal(value).is_some());
        is_constant.then(|| (name, nif!(at => (ret {value}))))
    });
    exits.collect()
}

impl Simplifier<'_> {
    fn body(&self, body: &Node) -> Node {
        let mut out = Vec::with_capacity(statements(body).len());
        self.block(statements(body), &mut out);
        match Stmt::peek(body) {
            Stmt::Block { .. } => body.with_children(out),
            _ => nif!(body.pos() => (stmts {..out})),
        }
    }

    fn block(&self, body: &[Node], out: &mut Vec<Node>) {
        // Variables that only a jump can pass, which matter if the block has a later label.
        let mut skipped = Vec::new();
        let mut reached = true;
        for node in body {
            if reached || self.is_entered(node) {
                out.append(&mut skipped);
                let start = out.len();
                self.statement(node, out);
                reached = out[start..].last().is_none_or(falls_through);
            } else if Variable::of(node).is_some() {
                skipped.push(node.clone());
            }
        }
    }

    fn is_entered(&self, node: &Node) -> bool {
        has_label(node, |label| self.is_target(label))
    }

    fn is_target(&self, label: Name) -> bool {
        self.scope.is_jumped_to(label) && !self.returns.contains_key(&label)
    }

    fn statement(&self, node: &Node, out: &mut Vec<Node>) {
        let at = node.pos();
        match Stmt::of(node) {
            Stmt::Block { .. } | Stmt::Scope { .. } => unwrap(self.body(node), out),
            Stmt::If { branches } => self.conditional(at, Branches::of(branches), out),
            Stmt::Case { selector, branches } => {
                let branches = branches.iter().map(|branch| match Stmt::of(branch) {
                    Stmt::Of { ranges, body } => {
                        nif!(branch.pos() => (of {ranges} {self.body(body)}))
                    }
                    _ => branch.map_children(|body| self.body(body)),
                });
                out.push(nif!(at => (case {self.fold(selector)} {..branches})));
            }
            Stmt::While { cond, body } => {
                let cond = self.fold(cond);
                if self.truth(&cond) != Some(false) || self.is_entered(body) {
                    out.push(self.repetition(at, cond, self.body(body)));
                }
            }
            Stmt::Label { name } => {
                drop_jump_to_next(out, name);
                out.extend(self.is_target(name).then(|| node.clone()));
            }
            Stmt::Jump { label } => {
                let shortcut = reference(label).and_then(|label| self.returns.get(&label));
                out.push(shortcut.map_or_else(|| node.clone(), |it| it.clone().with_pos(at)));
            }
            _ => out.push(self.fold(node)),
        }
    }

    /// `(while (true) (if c (break)) rest)` becomes `(while (not c) rest)`.
    fn repetition(&self, at: Pos, cond: Node, body: Node) -> Node {
        match body
            .children()
            .split_first()
            .and_then(|(first, rest)| Some((exit_test(first)?, rest)))
        {
            Some((exit, rest)) if self.truth(&cond) == Some(true) => {
                nif!(at => (while {self.fold(&nif!(exit.pos() => (not {exit})))} (stmts {..rest})))
            }
            _ => nif!(at => (while {cond} {body})),
        }
    }

    fn conditional(&self, at: Pos, branches: Branches<'_>, out: &mut Vec<Node>) {
        let Branches { arms, mut otherwise } = branches;
        let mut kept = Vec::with_capacity(arms.len() + 1);
        let mut has_entry = None;
        for (index, &(cond, body)) in arms.iter().enumerate() {
            let cond = self.fold(cond);
            let mut rest = arms[index + 1..].iter().map(|&(_, body)| body).chain(otherwise);
            match self.truth(&cond) {
                Some(false) if !self.is_entered(body) => {}
                Some(true)
                    if !*has_entry.get_or_insert_with(|| rest.any(|it| self.is_entered(it))) =>
                {
                    otherwise = Some(body);
                    break;
                }
                _ => kept.push(nif!(cond.pos().or(at) => (elif {cond} {self.body(body)}))),
            }
        }
        let otherwise =
            otherwise.map(|body| self.body(body)).filter(|it| !it.children().is_empty());
        match otherwise {
            Some(body) if kept.is_empty() => unwrap(body, out),
            None if kept.is_empty() => {}
            _ => out.push(
                nif!(at => (if {..kept} {..otherwise.map(|it| nif!(it.pos() => (else {it})))})),
            ),
        }
    }

    fn truth(&self, cond: &Node) -> Option<bool> {
        self.scope.known(cond).map(Constant::is_true)
    }

    fn fold(&self, node: &Node) -> Node {
        let folded = rewrite(node, Marks::ALL, &mut |node| {
            if node.children().is_empty() { None } else { self.folded(node) }
        });
        folded.unwrap_or_else(|| node.clone())
    }

    /// What an operation on folded operands folds to.
    fn folded(&self, expr: &Node) -> Option<Node> {
        if matches!(
            Expr::peek(expr),
            Expr::Call { .. } | Expr::Dot { .. } | Expr::Addr { .. } | Expr::Other(_)
        ) {
            return None;
        }
        match self.scope.operate(expr, |operand| self.scope.known(operand)) {
            Some(_) if self.scope.literal(expr).is_some() => None,
            Some(constant) => Some(constant.node(expr.pos())),
            None => self.shortened(expr).cloned(),
        }
    }

    /// The operand that is the whole value of an operation: `x` in `x + 0` or in `true and x`.
    fn shortened<'t>(&self, expr: &'t Node) -> Option<&'t Node> {
        let scope = &self.scope;
        let is_boolean =
            |it: &&Node| matches!(scope.program.shape(&scope.type_of(it)), Shape::Bool);
        let has_type = |it: &Node, ty: &Node| scope.type_of(it) == *ty;
        match Expr::of(expr) {
            form @ (Expr::And { left, right } | Expr::Or { left, right }) => {
                let neutral = matches!(form, Expr::And { .. });
                let operand = match (self.truth(left), self.truth(right)) {
                    (Some(decided), _) => {
                        if decided == neutral {
                            right
                        } else {
                            left
                        }
                    }
                    (_, Some(decided)) if decided == neutral => left,
                    _ => return None,
                };
                Some(operand).filter(is_boolean)
            }
            Expr::Not { operand } => match Expr::of(operand) {
                Expr::Not { operand } => Some(operand).filter(is_boolean),
                _ => None,
            },
            Expr::Deref { pointer } => match Expr::of(pointer) {
                Expr::Addr { place } => Some(place).filter(|place| !scope.is_read_only(place)),
                _ => None,
            },
            form => {
                let sum = form.arithmetic()?;
                let neutral = match sum.operator {
                    Operator::Mul | Operator::Div => 1,
                    Operator::Mod | Operator::And => return None,
                    _ => 0,
                };
                let right = scope.literal(sum.right)?.convert(scope.program.shape(sum.ty))?;
                Some(sum.left)
                    .filter(|left| right.integer() == Some(neutral) && has_type(left, sum.ty))
            }
        }
    }
}

/// Adds a block, without its scope if it declares nothing.
fn unwrap(block: Node, out: &mut Vec<Node>) {
    /// A longer block keeps its scope, so that nested ones are not copied over and over.
    const UNWRAPPED_STATEMENTS: usize = 32;
    let body = block.children();
    if body.len() > UNWRAPPED_STATEMENTS || body.iter().any(|node| Variable::of(node).is_some()) {
        out.push(nif!(block.pos() => (scope {&block})));
    } else {
        out.extend_from_slice(body);
    }
}

/// Removes a jump to `label` that only other labels and the ends of blocks would follow.
fn drop_jump_to_next(out: &mut Vec<Node>, label: Name) {
    /// A longer run of labels is not searched over and over.
    const MOST_LABELS: usize = 4;
    let is_label = |node: &&Node| matches!(Stmt::peek(node), Stmt::Label { .. });
    let labels = out.iter().rev().take(MOST_LABELS).take_while(is_label).count();
    let Some(index) = out.len().checked_sub(labels + 1) else { return };
    let last = &out[index];
    if jump_target(last) == Some(label) {
        out.remove(index);
    } else if let (Stmt::Scope { .. }, [block]) = (Stmt::peek(last), last.children())
        && statements(block).last().and_then(jump_target) == Some(label)
    {
        let kept = &statements(block)[..statements(block).len() - 1];
        out[index] = last.with_children(vec![block.with_children(kept.to_vec())]);
    }
}

fn jump_target(statement: &Node) -> Option<Name> {
    if let Stmt::Jump { label } = Stmt::of(statement) { reference(label) } else { None }
}

/// The condition of `(if (elif cond (break)))`.
fn exit_test(statement: &Node) -> Option<&Node> {
    let Stmt::If { branches: [branch] } = Stmt::of(statement) else { return None };
    let Stmt::Elif { cond, body } = Stmt::of(branch) else { return None };
    matches!(statements(body), [only] if matches!(Stmt::of(only), Stmt::Break {})).then_some(cond)
}
