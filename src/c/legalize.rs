//! Rewrites a body into statements that C has, and within the limits of every C compiler.
//!
//! Input:   plain statements.
//! Output:  the same, where each body is a `stmts`, a `case` lists single constants, a `break` is
//!          one in C too, and neither blocks nor `else if` chains nest without bound.
//! Adds:    the forms of [`Idiom`].

use crate::dialect::forms;
use crate::ir::flow::{falls_through, then_jump, when};
use crate::ir::forms::Stmt;
use crate::ir::program::Entity;
use crate::ir::scope::Scope;
use crate::ir::types::{Integer, Shape, unqualified};
use crate::ir::views::{Branches, Variable, bounds, contains, reference, statements};
use crate::nif::{Def, Name, Node, Pos, nif};

forms! {
    /// What C can say more briefly than nif-c.
    pub enum Idiom<'t> {
        /// A jump to the end of the innermost loop.
        [stmt] Continue = continue {}
        /// `?:`, as the whole value of a variable or an assignment.
        [expr] Choice = choice { cond: one(expr), yes: one(expr), no: one(expr) }
    }
}

/// How deep blocks nest before they become jumps. C99 promises 127, and counts an `if` as two.
const BLOCK_NESTING: usize = 40;

/// How many arms an `else if` chain has at most. To a C parser each is nested in the one before.
const CHAIN_ARMS: usize = 64;

/// The widest range that is spelled as `case` labels.
const LISTED_VALUES: i128 = 32;

pub fn run(scope: &mut Scope<'_>, body: &Node) -> Vec<Node> {
    let mut out = Vec::new();
    Legalizer { scope, loops: Vec::new(), depth: 0 }.statements(statements(body), &mut out);
    out.pop_if(|last| matches!(Stmt::of(last), Stmt::Return { value: None }));
    out
}

struct Legalizer<'l, 'p> {
    scope: &'l mut Scope<'p>,
    loops: Vec<Loop>,
    depth: usize,
}

struct Loop {
    /// The label that follows the loop, which is made when a `break` first needs one.
    after: Option<Name>,
    /// The label that ends its body.
    end: Option<Name>,
    /// Whether it has become jumps.
    is_flat: bool,
    /// How many switches inside it are open.
    switches: usize,
}

fn label_of(statement: Option<&Node>) -> Option<Name> {
    if let Stmt::Label { name } = Stmt::of(statement?) { Some(name) } else { None }
}

impl Legalizer<'_, '_> {
    fn statements(&mut self, body: &[Node], out: &mut Vec<Node>) {
        for (index, node) in body.iter().enumerate() {
            match (Stmt::of(node), body.get(index + 1)) {
                // A scope that ends with its parent needs no braces of its own.
                (Stmt::Block { .. } | Stmt::Scope { .. }, None) => {
                    self.statements(statements(node), out)
                }
                (_, next) => self.statement(node, label_of(next), out),
            }
        }
    }

    fn nested(&mut self, body: &Node) -> Vec<Node> {
        let mut out = Vec::with_capacity(statements(body).len());
        self.depth += 1;
        self.statements(statements(body), &mut out);
        self.depth -= 1;
        out
    }

    fn block(&mut self, body: &Node) -> Node {
        nif!(body.pos() => (stmts {..self.nested(body)}))
    }

    fn is_too_deep(&self) -> bool {
        self.depth >= BLOCK_NESTING
    }

    fn statement(&mut self, node: &Node, next_label: Option<Name>, out: &mut Vec<Node>) {
        let at = node.pos();
        match Stmt::of(node) {
            // Braces are idle around what starts a block or never ends: every name is distinct.
            Stmt::Block { .. } | Stmt::Scope { .. }
                if self.is_too_deep() || out.is_empty() || !falls_through(node) =>
            {
                self.statements(statements(node), out);
            }
            Stmt::Block { .. } | Stmt::Scope { .. } => out.push(self.block(node)),
            Stmt::If { branches } => self.conditional(at, Branches::chained(branches), out),
            Stmt::Case { selector, branches } => {
                self.selection(at, selector, Branches::of(branches), out);
            }
            Stmt::While { cond, body } => self.repetition(at, cond, body, next_label, out),
            Stmt::Break {} => out.push(self.exit(node)),
            Stmt::Jump { label } => out.push(self.jump(node, reference(label))),
            Stmt::Assign { place, value } if reference(place).is_some() && place == value => {}
            _ => out.push(match Variable::of(node) {
                Some(variable) if variable.is_static() => {
                    Variable::with_value(node, variable.value.map(|it| self.scope.evaluated(it)))
                }
                _ => node.clone(),
            }),
        }
    }

    /// A `break`, or a jump where C's would leave a `switch` or find no loop.
    fn exit(&mut self, node: &Node) -> Node {
        match self.loops.last_mut() {
            Some(inner) if inner.is_flat || inner.switches > 0 => {
                let after = *inner.after.get_or_insert_with(|| self.scope.invent("break"));
                nif!(node.pos() => (jmp {after}))
            }
            _ => node.clone(),
        }
    }

    /// A jump, or the `continue` or `break` that means the same.
    fn jump(&self, node: &Node, label: Option<Name>) -> Node {
        match self.loops.last().filter(|inner| !inner.is_flat) {
            Some(inner) if label == inner.end => nif!(node.pos() => (continue)),
            Some(inner) if inner.switches == 0 && label == inner.after => {
                nif!(node.pos() => (break))
            }
            _ => node.clone(),
        }
    }

    fn conditional(&mut self, at: Pos, branches: Branches<'_>, out: &mut Vec<Node>) {
        if self.is_too_deep() {
            return self.flat_conditional(at, branches, out);
        }
        if let Some((variable, choice)) = self.choice(at, &branches) {
            let declares_it = |last: &mut Node| {
                Variable::of(last)
                    .is_some_and(|it| it.name == variable && it.value.is_none() && !it.is_static())
                    && !contains(&choice, &|node| reference(node) == Some(variable))
            };
            let declaration = out.pop_if(declares_it);
            return out.push(match declaration {
                Some(declaration) => Variable::with_value(&declaration, Some(choice)),
                None => nif!(at => (asgn {variable} {choice})),
            });
        }
        let Branches { arms, otherwise } = branches;
        let done = (arms.len() > CHAIN_ARMS).then(|| self.scope.invent("done"));
        let chains = arms.len().div_ceil(CHAIN_ARMS);
        for (index, arms) in arms.chunks(CHAIN_ARMS).enumerate() {
            let is_last = index + 1 == chains;
            let mut chain = Vec::with_capacity(arms.len() + 1);
            for &(cond, body) in arms {
                let mut lowered = self.nested(body);
                if let Some(done) = done.filter(|_| !is_last) {
                    then_jump(&mut lowered, done, body.pos());
                }
                chain.push(nif!(cond.pos() => (elif {cond} (stmts {..lowered}))));
            }
            chain.extend(
                otherwise.filter(|_| is_last).map(|it| nif!(it.pos() => (else {self.block(it)}))),
            );
            out.push(nif!(at => (if {..chain})));
        }
        out.extend(done.map(|done| nif!(at => (lab {Def(done)}))));
    }

    /// The variable and its value, if an `if` on one line of the source only chooses that value.
    fn choice(&self, at: Pos, branches: &Branches<'_>) -> Option<(Name, Node)> {
        let (&[(cond, yes)], Some(no)) = (&branches.arms[..], branches.otherwise) else {
            return None;
        };
        let assigned = |body| match statements(body) {
            [only] if only.pos().line == at.line => match Stmt::of(only) {
                Stmt::Assign { place, value } => Some((place, value)),
                _ => None,
            },
            _ => None,
        };
        let ((place, yes), (other, no)) = (assigned(yes)?, assigned(no)?);
        let variable = reference(place).filter(|_| place == other)?;
        let is_scalar = self.scope.program.shape(&self.scope.type_of(place)).is_scalar();
        let is_typed = |value| !self.scope.program.shape(&self.scope.type_of(value)).is_unknown();
        (is_scalar && is_typed(yes) && is_typed(no))
            .then(|| (variable, nif!(at => (choice {cond} {yes} {no}))))
    }

    fn flat_conditional(&mut self, at: Pos, branches: Branches<'_>, out: &mut Vec<Node>) {
        let done = self.scope.invent("done");
        for (cond, body) in branches.arms {
            let next = self.scope.invent("else");
            out.push(when(at, nif!(cond.pos() => (not {cond})), [nif!(at => (jmp {next}))]));
            self.statements(statements(body), out);
            then_jump(out, done, at);
            out.push(nif!(at => (lab {Def(next)})));
        }
        self.statements(branches.otherwise.map_or(&[], statements), out);
        out.push(nif!(at => (lab {Def(done)})));
    }

    fn repetition(
        &mut self,
        at: Pos,
        cond: &Node,
        body: &Node,
        after: Option<Name>,
        out: &mut Vec<Node>,
    ) {
        let (is_flat, end) = (self.is_too_deep(), label_of(statements(body).last()));
        self.loops.push(Loop { after, end, is_flat, switches: 0 });
        if is_flat {
            let again = self.scope.invent("loop");
            out.push(nif!(at => (lab {Def(again)})));
            self.statement(&when(at, nif!(at => (not {cond})), [nif!(at => (break))]), None, out);
            self.statements(statements(body), out);
            out.push(nif!(at => (jmp {again})));
        } else {
            out.push(nif!(at => (while {cond} {self.block(body)})));
        }
        let made = self.loops.pop().and_then(|inner| inner.after).filter(|_| after.is_none());
        out.extend(made.map(|label| nif!(at => (lab {Def(label)}))));
    }

    /// An arm with a range that is too wide to list is tested by an `if` in the `default`.
    fn selection(&mut self, at: Pos, selector: &Node, branches: Branches<'_>, out: &mut Vec<Node>) {
        let ty = Some(self.scope.type_of(selector)).filter(|ty| !ty.is_empty());
        let ty = ty.map_or_else(|| Integer::I64.node(at), |ty| unqualified(&ty));
        let (mut listed, mut wide) = (Vec::new(), Vec::new());
        for (ranges, body) in branches.arms {
            match self.labels(ranges, &ty) {
                Some(labels) => listed.push((nif!(ranges.pos() => (ranges {..labels})), body)),
                None => wide.push((ranges, body)),
            }
        }
        if wide.is_empty() {
            return self.switch(at, selector, listed, branches.otherwise, out);
        }
        let name = self.scope.invent("selector");
        self.scope.declare(name, ty.clone());
        out.push(nif!(at => (var {Def(name)} . {&ty} {selector})));
        let tests = wide.into_iter().map(|(ranges, body)| {
            let within = bounds(ranges).map(|(low, high)| {
                let [low, high] = [low, high].map(|bound| self.label(bound, &ty));
                nif!(ranges.pos() => (and (le {low} {name}) (le {name} {high})))
            });
            nif!(at => (elif {within.reduce(|a, b| nif!(at => (or {a} {b})))} {body}))
        });
        let otherwise = branches.otherwise.map(|body| nif!(at => (else {body})));
        let otherwise = nif!(at => (if {..tests} {..otherwise}));
        self.switch(at, &nif!(at => {name}), listed, Some(&otherwise), out);
    }

    fn labels(&self, ranges: &Node, ty: &Node) -> Option<Vec<Node>> {
        let mut labels = Vec::new();
        for (low, high) in bounds(ranges) {
            if std::ptr::eq(low, high) {
                labels.push(self.label(low, ty));
                continue;
            }
            let [first, last] = [low, high].map(|bound| self.scope.evaluate(bound)?.integer());
            let values = Some(first?..=last?).filter(|it| it.end() - it.start() < LISTED_VALUES)?;
            let literal = |value: i128| {
                i64::try_from(value)
                    .map_or(nif!(low.pos() => {value as u64}), |it| nif!(low.pos() => {it}))
            };
            labels.extend(values.map(|value| self.label(&literal(value), ty)));
        }
        Some(labels)
    }

    /// A constant as a `case` label. Only an enumerator keeps its name, since it is a macro.
    fn label(&self, constant: &Node, ty: &Node) -> Node {
        let shape = match self.scope.program.shape(ty) {
            Shape::Bool => Shape::Integer(Integer::I32),
            shape => shape,
        };
        let value = self.scope.evaluate(constant).and_then(|value| value.convert(shape));
        match self.scope.entity(constant) {
            Some(Entity::Enumerator { .. }) => constant.clone(),
            _ => value.map_or_else(|| self.scope.evaluated(constant), |it| it.node(constant.pos())),
        }
    }

    fn switch(
        &mut self,
        at: Pos,
        selector: &Node,
        arms: Vec<(Node, &Node)>,
        otherwise: Option<&Node>,
        out: &mut Vec<Node>,
    ) {
        let arms = arms.into_iter().map(|(ranges, body)| (Some(ranges), body));
        let arms = arms.chain(otherwise.map(|body| (None, body)));
        let branch = |ranges: Option<Node>, body: Node| match ranges {
            Some(ranges) => nif!(ranges.pos() => (of {&ranges} {body})),
            None => nif!(body.pos() => (else {&body})),
        };
        if !self.is_too_deep() {
            self.loops.last_mut().into_iter().for_each(|inner| inner.switches += 1);
            let branches: Vec<_> =
                arms.map(|(ranges, body)| branch(ranges, self.block(body))).collect();
            self.loops.last_mut().into_iter().for_each(|inner| inner.switches -= 1);
            return out.push(nif!(at => (case {selector} {..branches})));
        }
        let done = self.scope.invent("done");
        let arms: Vec<_> =
            arms.map(|(ranges, body)| (ranges, body, self.scope.invent("case"))).collect();
        let jumps = arms
            .iter()
            .map(|(ranges, _, label)| branch(ranges.clone(), nif!(at => (stmts (jmp {*label})))));
        out.push(nif!(at => (case {selector} {..jumps})));
        for (_, body, label) in arms {
            then_jump(out, done, at);
            out.push(nif!(at => (lab {Def(label)})));
            self.statements(statements(body), out);
        }
        out.push(nif!(at => (lab {Def(done)})));
    }
}
