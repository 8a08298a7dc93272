//! Replaces each holder that [`escape`](super::escape) has cleared by a variable for each field.
//!
//! `(var :p Point (new Point (kv x 1.5)))` becomes `(var :p_x float 1.5)`, and `(field float p x)`
//! becomes `p_x`. Any other expression that gives such an object becomes an action, which assigns
//! the variables of the holder that the object was going to.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::escape::{Aggregate, Escapes, HolderId};
use crate::ir::fresh::Fresh;
use crate::japl::typed::{Declarations, Expr, Part, Stmt};
use crate::japl::types::Container;
use crate::nif::{Def, Ident, Name, Node, Pos, nif};

pub fn replace(
    declarations: &Declarations<'_>,
    body: &Node,
    escapes: &Escapes,
    fresh: &mut Fresh<'_>,
) -> Node {
    let holders = FxHashMap::default();
    Replacer { declarations, escapes, fresh, holders, result: None }.code(body)
}

/// The variable for a field or an item.
struct Scalar {
    /// The name of the field. An item has none.
    field: Option<Name>,
    variable: Name,
    ty: Node,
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

fn nil_type(at: Pos) -> Node {
    nif!(at => {Ident(Name::new("nil"))})
}

/// An action that runs some statements.
fn action(at: Pos, statements: Vec<Node>) -> Node {
    nif!(at => (do {nil_type(at)} (stmts {..statements}) (nil)))
}

fn copies(at: Pos, to: &[Scalar], from: &[Scalar]) -> Vec<Node> {
    to.iter().zip(from).map(|(to, from)| nif!(at => (asgn {to.variable} {from.variable}))).collect()
}

/// For each value in a `new` or a `tuple`, the index of the scalar that it goes to.
fn initial_values<'n>(node: &'n Node, scalars: &[Scalar]) -> Option<Vec<(usize, &'n Node)>> {
    let field = |init| match Part::of(init) {
        Part::Init { name, value } => Some((position(scalars, name), value)),
        _ => None,
    };
    match Expr::of(node) {
        Expr::New { fields, .. } => fields.iter().map(field).collect(),
        Expr::Tuple { items, .. } => Some(items.iter().enumerate().collect()),
        _ => None,
    }
}

fn position(scalars: &[Scalar], field: Name) -> usize {
    let position = scalars.iter().position(|scalar| scalar.field == Some(field));
    position.expect("the checker has seen the field in the record")
}

impl Replacer<'_, '_, '_> {
    fn replaced_variable(&self, name: Name) -> Option<(HolderId, Aggregate)> {
        let &holder = self.escapes.variables.get(&name)?;
        Some((holder, *self.escapes.replaceable.get(&holder)?))
    }

    fn scalars_of(&self, variable: &Node) -> Option<Scalars> {
        Some(self.holders[&self.replaced_variable(variable.as_sym()?)?.0].clone())
    }

    fn new_scalars(&mut self, stem: &str, Aggregate { ty, length }: Aggregate) -> Scalars {
        let mut scalars = Vec::new();
        if let Some(record) = self.declarations.sole_record(ty) {
            for (&name, field) in &self.declarations.records[record].fields {
                let variable = self.fresh.name(&format!("{stem}_{}", name.stem()));
                scalars.push(Scalar {
                    field: Some(name),
                    variable,
                    ty: field.written_type.clone(),
                });
            }
        } else if let Some(first) = ty.container(Container::Tuple) {
            for index in 0..length.unwrap_or(0) {
                let variable = self.fresh.name(&format!("{stem}_{index}"));
                let ty = self.declarations.types.written_part(first.offset(index));
                scalars.push(Scalar { field: None, variable, ty });
            }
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
        let scalars = self.new_scalars(stem, aggregate);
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
                out.push(declaration(index, Some(self.code(value))));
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
                self.read(node, ty, owner, |scalars| position(scalars, name))
            }
            Expr::Index { ty, owner, index } => index.as_int().and_then(|index| {
                self.read(node, ty, owner, |items| index.rem_euclid(items.len() as i64) as usize)
            }),
            Expr::SetField { owner, name, value } => self.set_field(node, owner, name, value),
            _ => None,
        };
        replaced.unwrap_or_else(|| node.map_children(|child| self.code(child)))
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
        if owner.as_sym().is_some() {
            return self.scalars_of(owner);
        }
        let holder = self.escapes.operands.get(&usage.identity())?;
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
        let variable = scalars[position(&scalars, name)].variable;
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
        let (at, nil) = (node.pos(), nil_type(node.pos()));
        if let Some(source) = self.scalars_of(node) {
            return action(at, copies(at, target, &source));
        }
        if let Some(values) = initial_values(node, target) {
            let mut statements = Vec::new();
            for (index, value) in values {
                statements.push(nif!(at => (asgn {target[index].variable} {self.code(value)})));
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
            // It does not complete.
            _ => nif!(at => (as {nil} {self.code(node)})),
        }
    }
}
