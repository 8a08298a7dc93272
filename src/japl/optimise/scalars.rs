//! Replaces each holder that [`escape`](super::escape) has cleared by a variable for each field.
//!
//! `(var :p Point (new Point (kv x 1.5)))` becomes `(var :p_x float 1.5)`, and `(field float p x)`
//! becomes `p_x`. Any other expression that gives such an object becomes an action, which assigns
//! the variables of the holder that the object was going to.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::escape::{
    Aggregate, Escapes, HolderId, Layout, NilMatch, NilTest, measured, variable_in,
};
use super::word;
use crate::ir::fresh::Fresh;
use crate::japl::typed::{Declarations, Expr, Object, Part, Stmt};
use crate::nif::{Def, Name, Node, Pos, nif};

pub fn replace(
    declarations: &Declarations<'_>,
    body: &Node,
    escapes: &Escapes,
    fresh: &mut Fresh<'_>,
) -> Node {
    let holders = FxHashMap::default();
    Replacer { declarations, escapes, fresh, holders, result: None }.code(body)
}

/// The variable for one part of an object.
struct Scalar {
    role: Role,
    variable: Name,
    ty: Node,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Field(Name),
    Item(usize),
    Receiver,
    /// Whether there is an object, and not nil.
    Presence,
}

type Scalars = Rc<[Scalar]>;

struct Replacer<'r, 'f, 't> {
    declarations: &'r Declarations<'t>,
    escapes: &'r Escapes,
    fresh: &'r mut Fresh<'f>,
    /// The variables that stand for each holder whose declaration has been passed.
    holders: FxHashMap<HolderId, Scalars>,
    /// Where a `ret` leaves its value, if the result is replaced.
    result: Option<Scalars>,
}

/// An action that runs some statements.
fn action(at: Pos, statements: Vec<Node>) -> Node {
    nif!(at => (do {word("nil")} (stmts {..statements}) (nil)))
}

fn copies(at: Pos, to: &[Scalar], from: &[Scalar]) -> Vec<Node> {
    to.iter().zip(from).map(|(to, from)| nif!(at => (asgn {to.variable} {from.variable}))).collect()
}

/// For each value in a new object or in nil, the index of the scalar that it goes to.
fn initial_values(node: &Node, scalars: &[Scalar]) -> Option<Vec<(usize, Node)>> {
    let field = |init| match Part::of(init) {
        Part::Init { name, value } => Some((Role::Field(name), value)),
        _ => None,
    };
    let (parts, is_present): (Vec<_>, _) = match Expr::of(node) {
        Expr::New { fields, .. } => (fields.iter().filter_map(field).collect(), true),
        Expr::Tuple { items, .. } => ((0..).map(Role::Item).zip(items).collect(), true),
        Expr::Bind { receiver, .. } => (vec![(Role::Receiver, receiver)], true),
        Expr::Nil {} => (Vec::new(), false),
        _ => return None,
    };
    let placed = parts.into_iter().map(|(role, value)| (position(scalars, role), value.clone()));
    let mut values: Vec<_> = placed.collect();
    if let Some(index) = scalars.iter().position(|scalar| scalar.role == Role::Presence) {
        values.push((index, nif!(node.pos() => {is_present})));
    }
    Some(values)
}

fn position(scalars: &[Scalar], role: Role) -> usize {
    let position = scalars.iter().position(|scalar| scalar.role == role);
    position.expect("the checker has seen the field in the record")
}

fn length(tuple: &[Scalar]) -> usize {
    tuple.iter().filter(|scalar| scalar.role != Role::Presence).count()
}

/// The test of whether a holder has an object.
fn presence(at: Pos, scalars: &[Scalar]) -> Node {
    let flag = scalars.iter().find(|scalar| scalar.role == Role::Presence);
    flag.map_or(nif!(at => (true)), |flag| nif!(at => {flag.variable}))
}

impl Replacer<'_, '_, '_> {
    fn replaced_variable(&self, name: Name) -> Option<(HolderId, Aggregate)> {
        let &holder = self.escapes.variables.get(&name)?;
        Some((holder, *self.escapes.replaceable.get(&holder)?))
    }

    fn scalars_of(&self, variable: &Node) -> Option<Scalars> {
        Some(self.holders[&self.replaced_variable(variable_in(variable)?)?.0].clone())
    }

    fn new_scalars(&mut self, at: Pos, stem: &str, aggregate: Aggregate) -> Scalars {
        let (declarations, mut scalars) = (self.declarations, Vec::new());
        let mut add = |role, part: &str, ty| {
            scalars.push(Scalar { role, variable: self.fresh.name(&format!("{stem}_{part}")), ty });
        };
        match aggregate.layout {
            Layout::Object(Object::Record(record)) => {
                for (&name, field) in &declarations.records[record].fields {
                    add(Role::Field(name), name.stem(), field.written_type.clone());
                }
            }
            Layout::Object(Object::Bound(_, instance)) => {
                add(Role::Receiver, "receiver", nif!(at => {declarations.records[instance].name}));
            }
            Layout::Object(_) => unreachable!("no other object has a layout"),
            Layout::Tuple(first) => {
                for index in 0..aggregate.length.unwrap_or(0) {
                    let ty = declarations.types.written_part(first.offset(index));
                    add(Role::Item(index), &index.to_string(), ty);
                }
            }
        }
        if aggregate.may_be_nil {
            add(Role::Presence, "is_present", nif!(at => {word("boolean")}));
        }
        scalars.into()
    }

    /// Declares new variables in `out`, and gives them the fields of `value` if there is one.
    fn declare(
        &mut self,
        at: Pos,
        (stem, aggregate): (&str, Aggregate),
        value: Option<&Node>,
        out: &mut Vec<Node>,
    ) -> Scalars {
        let scalars = self.new_scalars(at, stem, aggregate);
        let declaration = |index: usize, value: Option<Node>| {
            let Scalar { variable, ref ty, .. } = scalars[index];
            nif!(at => (var {Def(variable)} {ty} {value}))
        };
        // A variable that has its value from the start can be a second name in the next round.
        let mut is_declared = vec![false; scalars.len()];
        let mut rest = None;
        if let Some(source) = value.and_then(|value| self.scalars_of(value)) {
            for (index, scalar) in source.iter().enumerate() {
                out.push(declaration(index, Some(nif!(at => {scalar.variable}))));
                is_declared[index] = true;
            }
        } else if let Some(values) = value.and_then(|value| initial_values(value, &scalars)) {
            for (index, value) in values {
                out.push(declaration(index, Some(self.code(&value))));
                is_declared[index] = true;
            }
        } else {
            rest = value;
        }
        let undeclared = (0..scalars.len()).filter(|&index| !is_declared[index]);
        out.extend(undeclared.map(|index| declaration(index, None)));
        out.extend(rest.map(|value| self.value_into(value, &scalars)));
        scalars
    }

    /// Adds what a `var` or a `temp` becomes to `out`.
    fn variable(&mut self, node: &Node, name: Name, value: Option<&Node>, out: &mut Vec<Node>) {
        let at = node.pos();
        match self.replaced_variable(name) {
            None => {
                let ty = &node.children()[1];
                out.push(nif!(at => (var {Def(name)} {ty} {value.map(|value| self.code(value))})));
            }
            Some((holder, _)) if self.holders.contains_key(&holder) => {}
            Some((holder, aggregate)) => {
                let scalars = self.declare(at, (name.stem(), aggregate), value, out);
                self.holders.insert(holder, scalars);
            }
        }
    }

    fn block(&mut self, block: &Node) -> Node {
        let mut statements = Vec::new();
        for statement in block.children() {
            match (Stmt::of(statement), self.result.clone()) {
                (Stmt::Var { name, value, .. }, _) if self.replaced_variable(name).is_some() => {
                    self.variable(statement, name, value, &mut statements);
                }
                (Stmt::Ret { value }, Some(result)) => {
                    statements.push(self.value_into(value, &result));
                    statements.push(nif!(statement.pos() => (ret (nil))));
                }
                _ => statements.push(self.code(statement)),
            }
        }
        block.with_children(statements)
    }

    /// A statement, or an expression whose own value is not replaced.
    fn code(&mut self, node: &Node) -> Node {
        if let Stmt::Block { .. } = Stmt::peek(node) {
            return self.block(node);
        }
        let replaced = match Expr::of(node) {
            Expr::Let { ty, temps, body } => {
                Some(self.scope(node.pos(), ty.clone(), temps, |this| this.code(body)))
            }
            Expr::Inlined { .. } => {
                let outer = self.result.take();
                let inlined = node.map_children(|child| self.code(child));
                self.result = outer;
                Some(inlined)
            }
            Expr::Assign { name, value } => self.assignment(node.pos(), name, value),
            Expr::Field { ty, owner, name } => {
                self.read(node, ty, owner, |scalars| position(scalars, Role::Field(name)))
            }
            Expr::Receiver { ty, bound } => self.read(node, ty, bound, |_| 0),
            Expr::Index { ty, owner, index } => index.as_int().and_then(|index| {
                self.read(node, ty, owner, |items| index.rem_euclid(length(items) as i64) as usize)
            }),
            Expr::SetField { owner, name, value } => self.set_field(node, owner, name, value),
            call @ Expr::Apply { .. } => measured(call)
                .and_then(|tuple| self.scalars_of(tuple))
                .map(|items| nif!(node.pos() => {length(&items)})),
            Expr::Match { ty, .. } => self.nil_match(node, ty, Self::code),
            expr => NilTest::of(expr).and_then(|NilTest { subject, holds_for_nil }| {
                let is_present = presence(node.pos(), &self.scalars_of(subject)?);
                Some(if holds_for_nil {
                    nif!(node.pos() => (not {is_present}))
                } else {
                    is_present
                })
            }),
        };
        replaced.unwrap_or_else(|| node.map_children(|child| self.code(child)))
    }

    /// A `cond` in the place of a `match` on a holder that is replaced.
    fn nil_match(
        &mut self,
        node: &Node,
        ty: &Node,
        rewrite: impl FnOnce(&mut Self, &Node) -> Node,
    ) -> Option<Node> {
        let NilMatch { subject, value, fault, .. } = NilMatch::of(Expr::of(node))?;
        let (at, scalars) = (node.pos(), self.scalars_of(subject)?);
        let fault = nif!(fault.pos() => (noattr (nil) {..fault.children().last()}));
        Some(nif!(at => (cond {ty} {presence(at, &scalars)} {rewrite(self, value)} {fault})))
    }

    /// A `let`, or a `do` if any of its temporaries has become variables.
    fn scope(
        &mut self,
        at: Pos,
        ty: Node,
        temps: &Node,
        body: impl FnOnce(&mut Self) -> Node,
    ) -> Node {
        let names = temps.children().iter().filter_map(|temp| temp.children().first()?.as_def());
        if names.into_iter().all(|name| self.replaced_variable(name).is_none()) {
            let temps = temps.map_children(|temp| self.code(temp));
            return nif!(at => (let {ty} {temps} {body(self)}));
        }
        let mut statements = Vec::new();
        for temp in temps.children() {
            let Part::Temp { name, value, .. } = Part::of(temp) else { continue };
            self.variable(temp, name, Some(value), &mut statements);
        }
        nif!(at => (do {ty} (stmts {..statements}) {body(self)}))
    }

    /// The value is complete before any of the variable changes, since it may read it or raise.
    fn assignment(&mut self, at: Pos, name: Name, value: &Node) -> Option<Node> {
        let ((holder, aggregate), mut statements) = (self.replaced_variable(name)?, Vec::new());
        let next = self.declare(at, ("next", aggregate), Some(value), &mut statements);
        statements.extend(copies(at, &self.holders[&holder], &next));
        Some(action(at, statements))
    }

    /// The variables for the owner in `usage`. `out` gets whatever computes them.
    fn owner(&mut self, usage: &Node, owner: &Node, out: &mut Vec<Node>) -> Option<Scalars> {
        let Some(holder) = self.escapes.operands.get(&usage.identity()) else {
            return self.scalars_of(owner);
        };
        let &aggregate = self.escapes.replaceable.get(holder)?;
        Some(self.declare(owner.pos(), ("t", aggregate), Some(owner), out))
    }

    fn read(
        &mut self,
        usage: &Node,
        ty: &Node,
        owner: &Node,
        choose: impl FnOnce(&[Scalar]) -> usize,
    ) -> Option<Node> {
        let (at, mut statements) = (usage.pos(), Vec::new());
        let scalars = self.owner(usage, owner, &mut statements)?;
        let scalar = &scalars[choose(&scalars)];
        let mut value = nif!(at => {scalar.variable});
        if scalar.ty != *ty {
            value = nif!(at => (as {ty} {value}));
        }
        if !statements.is_empty() {
            value = nif!(at => (do {ty} (stmts {..statements}) {value}));
        }
        Some(value)
    }

    fn set_field(&mut self, usage: &Node, owner: &Node, name: Name, value: &Node) -> Option<Node> {
        let (at, mut statements) = (usage.pos(), Vec::new());
        let scalars = self.owner(usage, owner, &mut statements)?;
        let variable = scalars[position(&scalars, Role::Field(name))].variable;
        let assignment = nif!(at => (asgn {variable} {self.code(value)}));
        if statements.is_empty() {
            return Some(assignment);
        }
        statements.push(assignment);
        Some(action(at, statements))
    }

    /// An action that leaves the fields of an expression's value in variables that it does not
    /// read.
    fn value_into(&mut self, node: &Node, target: &Scalars) -> Node {
        let (at, nil) = (node.pos(), nif!(node.pos() => {word("nil")}));
        if let Some(source) = self.scalars_of(node) {
            return action(at, copies(at, target, &source));
        }
        if let Some(values) = initial_values(node, target) {
            let mut statements = Vec::new();
            for (index, value) in values {
                statements.push(nif!(at => (asgn {target[index].variable} {self.code(&value)})));
            }
            return action(at, statements);
        }
        match Expr::of(node) {
            Expr::Let { temps, body, .. } => {
                self.scope(at, nil, temps, |this| this.value_into(body, target))
            }
            Expr::Do { body, value, .. } => {
                nif!(at => (do {nil} {self.block(body)} {self.value_into(value, target)}))
            }
            Expr::Cond { test, then, otherwise, .. } => nif!(at => (cond {nil} {self.code(test)}
                {self.value_into(then, target)} {self.value_into(otherwise, target)})),
            Expr::Inlined { title, body, .. } => {
                let outer = self.result.replace(target.clone());
                let body = self.block(body);
                self.result = outer;
                nif!(at => (inlined {nil} {title} {body}))
            }
            Expr::As { value, .. } => self.value_into(value, target),
            Expr::Match { subject, arms, .. } => {
                let rewrite = |this: &mut Self, value: &Node| this.value_into(value, target);
                self.nil_match(node, &nil, rewrite).unwrap_or_else(|| {
                    let subject = self.code(subject);
                    let arms = arms.iter().map(|arm| match Part::of(arm) {
                        Part::Case { ty, value } => nif!(at => (of {ty} {rewrite(self, value)})),
                        _ => arm.map_children(|value| rewrite(self, value)),
                    });
                    nif!(at => (match {&nil} {subject} {..arms}))
                })
            }
            // It does not complete.
            _ => nif!(at => (as {nil} {self.code(node)})),
        }
    }
}
