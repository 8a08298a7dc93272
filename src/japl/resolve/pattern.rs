//! Unpacking, in declarations, loops and assignments.
//!
//! `var (q, r) = pair;` becomes `(var :t (unpack pair 2))`, `(var :u (index t 0))`,
//! `(var :v (index t 1))`, `(var :q u)` and `(var :r v)`. All the items are read before any target
//! is set, since that may change the list that they are in. A tuple that is written out on the
//! right is never made.

use super::Resolver;
use super::error::ResolveError;
use super::scope::{Marks, VariableId, spelling};
use crate::japl::resolved;
use crate::japl::syntax::parsed::Part;
use crate::nif::{Def, Name, Node, Pos, nif};

/// One step of an unpacking.
enum Step<'t> {
    Hold(Name, Node),
    /// Sets a name or another target to a temporary.
    Set(&'t Node, Name),
}

pub fn is_pattern(node: &Node) -> bool {
    matches!(Part::of(node), Part::Pattern { .. } | Part::Targets { .. })
}

/// The names that a name or a pattern declares.
pub fn declared_names(binding: &Node) -> impl Iterator<Item = &Node> {
    let is_plain = !is_pattern(binding);
    binding.descendants().filter(move |it| it.as_ident().is_some() && (is_plain || !is_blank(it)))
}

fn is_blank(node: &Node) -> bool {
    node.as_ident().is_some_and(|name| name == "_")
}

impl Resolver<'_> {
    fn steps<'t>(&mut self, pattern: &'t Node, value: Node, out: &mut Vec<Step<'t>>) {
        let (at, targets) = (pattern.pos(), pattern.children());
        let items = match resolved::Expr::of(&value) {
            resolved::Expr::Tuple { items } if items.len() == targets.len() => items.to_vec(),
            _ => {
                let whole = self.temporary();
                out.push(Step::Hold(whole, nif!(at => (unpack {value} {targets.len()}))));
                (0..targets.len()).map(|index| nif!(at => (index {whole} {index}))).collect()
            }
        };
        let held: Vec<_> = items.iter().map(|_| self.temporary()).collect();
        out.extend(held.iter().zip(items).map(|(&name, item)| Step::Hold(name, item)));
        for (target, item) in targets.iter().zip(held) {
            if is_pattern(target) {
                self.steps(target, nif!(target.pos() => {item}), out);
            } else if !is_blank(target) {
                out.push(Step::Set(target, item));
            }
        }
    }

    /// Declares the names of a pattern, and sets them from what `value` resolves to.
    pub fn bind_pattern(
        &mut self,
        pattern: &Node,
        marks: Marks,
        value: impl FnOnce(&mut Self) -> Node,
        out: &mut Vec<Node>,
    ) {
        let ids: Vec<_> = declared_names(pattern).map(|name| self.announce(name, marks)).collect();
        let (value, mut steps) = (value(self), Vec::new());
        self.steps(pattern, value, &mut steps);
        let mut ids = ids.into_iter();
        for step in steps {
            out.push(match step {
                Step::Hold(name, value) => nif!(pattern.pos() => (var {Def(name)} {value})),
                Step::Set(name, item) => {
                    let id = ids.next().expect("each name of the pattern has been declared");
                    self.refuse_early_use(name, id);
                    self.initialise(name.pos(), id, nif!(name.pos() => {item}))
                }
            });
        }
    }

    /// Not even a lambda in the value of a pattern can name its locals.
    fn refuse_early_use(&mut self, name: &Node, id: VariableId) {
        let variable = &mut self.program.variables[id];
        variable.is_ready = true;
        if variable.mentions > 0 && !variable.is_global() {
            let error = ResolveError::OwnInitialiser { name: spelling(name), declared: name.pos() };
            self.diagnostics.report(error.at(name.pos()));
        }
    }

    /// `(a, b) = value;`
    pub fn unpack(&mut self, at: Pos, targets: &Node, value: &Node) -> Node {
        let (value, mut steps) = (self.expression(value), Vec::new());
        self.steps(targets, value, &mut steps);
        nif!(at => (stmts {..steps.into_iter().map(|step| match step {
            Step::Hold(name, value) => nif!(at => (var {Def(name)} {value})),
            Step::Set(target, item) => nif!(at => (discard {self.set(target, item)})),
        })}))
    }

    /// The same as an expression, which gives `value`.
    pub fn unpack_for_value(&mut self, at: Pos, targets: &Node, value: &Node) -> Node {
        let whole = self.temporary();
        let mut steps = vec![Step::Hold(whole, self.expression(value))];
        self.steps(targets, nif!(at => {whole}), &mut steps);
        self.chain(at, steps, nif!(at => {whole}))
    }

    /// The same as an expression whose value is not used.
    pub fn unpack_for_effect(&mut self, at: Pos, targets: &Node, value: &Node) -> Node {
        let (value, mut steps) = (self.expression(value), Vec::new());
        self.steps(targets, value, &mut steps);
        self.chain(at, steps, nif!(at => (nil)))
    }

    fn chain(&mut self, at: Pos, steps: Vec<Step<'_>>, result: Node) -> Node {
        let mut held = Vec::new();
        for step in steps {
            held.push(match step {
                Step::Hold(name, value) => (name, value),
                Step::Set(target, item) => (self.temporary(), self.set(target, item)),
            });
        }
        let wrap = |body, (name, value)| nif!(at => (let {Def(name)} {value} {body}));
        held.into_iter().rev().fold(result, wrap)
    }

    fn set(&mut self, target: &Node, item: Name) -> Node {
        self.assign(target.pos(), target, |_| nif!(target.pos() => {item}))
    }
}
