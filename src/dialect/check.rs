//! Checks a tree against the tables of its dialect.

use rustc_hash::FxHashMap;
use thiserror::Error;

use super::{Atom, Count, Dialect, Rule, Slot, suffix};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::nif::{Module, Node, Pos, Tag};

#[derive(Error, Debug)]
enum ShapeError {
    #[error("`{tag}` is not a form of {dialect}")]
    UnknownTag { tag: Tag, dialect: &'static str },
    #[error("expected {expected}, found {found}")]
    Misplaced { expected: String, found: String },
    #[error("`{tag}` has the wrong number of children: it is written {synopsis}")]
    Arity { tag: Tag, synopsis: String },
    #[error("a module of {dialect} has one top-level node")]
    Trailing { dialect: &'static str },
}

impl Dialect {
    /// Reports every way in which `module` is not of this dialect.
    pub fn check(&self, module: &Module, diagnostics: &mut Diagnostics) -> Result<(), Failed> {
        let mut checker = Checker { dialect: self, rules: FxHashMap::default(), diagnostics };
        for rule in self.rules() {
            checker.rules.entry(rule.tag).or_default().push(rule);
        }
        checker.member(&module.root, &["root"], Pos::NONE);
        if let Some(extra) = module.trailing.first() {
            checker.report(extra.pos(), ShapeError::Trailing { dialect: self.name });
        }
        diagnostics.finish(())?;
        (self.verify)(module, diagnostics);
        diagnostics.finish(())
    }

    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.tables.iter().copied().flatten().filter(|rule| !self.without.contains(&rule.tag))
    }

    fn has_atom(&self, classes: &[&str], atom: Atom) -> bool {
        self.atoms.iter().any(|(class, atoms)| classes.contains(class) && atoms.contains(&atom))
    }
}

struct Checker<'c> {
    dialect: &'c Dialect,
    rules: FxHashMap<Tag, Vec<&'static Rule>>,
    diagnostics: &'c mut Diagnostics,
}

impl Checker<'_> {
    fn member(&mut self, node: &Node, classes: &[&str], parent: Pos) {
        let at = node.pos().or(parent);
        if classes == ["any"] {
            return node.children().iter().for_each(|child| self.unchecked(child, at));
        }
        let Some((tag, children)) = node.as_tree() else {
            if !Atom::of(node.kind()).is_some_and(|atom| self.dialect.has_atom(classes, atom)) {
                self.report(at, misplaced(node, of_class(classes)));
            }
            return;
        };
        match self.rule_for(node, tag, classes) {
            Ok(rule) => {
                let slots = rule.slots.iter().chain(rule.slots.last().into_iter().cycle());
                children.iter().zip(slots).for_each(|(child, slot)| self.child(child, slot, at));
            }
            Err(error) => self.report(at, error),
        }
    }

    fn rule_for(
        &self,
        node: &Node,
        tag: Tag,
        classes: &[&str],
    ) -> Result<&'static Rule, ShapeError> {
        let unknown = ShapeError::UnknownTag { tag, dialect: self.dialect.name };
        let rules = self.rules.get(&tag).ok_or(unknown)?.iter().copied();
        let mut in_class =
            rules.filter(|rule| rule.classes.iter().any(|class| classes.contains(class)));
        let first = in_class.clone().next();
        let first = first.ok_or_else(|| misplaced(node, of_class(classes)))?;
        let fitting = in_class.find(|rule| rule.takes(node.children().len()));
        fitting.ok_or_else(|| ShapeError::Arity { tag, synopsis: first.synopsis() })
    }

    fn child(&mut self, node: &Node, slot: &Slot, parent: Pos) {
        self.suffix(node, parent);
        match slot.atom {
            _ if slot.count == Count::OneOrEmpty && node.is_empty() => {}
            Some(atom) if Atom::of(node.kind()) == Some(atom) => {}
            Some(atom) => {
                self.report(node.pos().or(parent), misplaced(node, atom.description().into()));
            }
            None => self.member(node, slot.classes, parent),
        }
    }

    /// Checks the numbers in a tree of any shape.
    fn unchecked(&mut self, node: &Node, parent: Pos) {
        self.suffix(node, parent);
        for child in node.children() {
            self.unchecked(child, node.pos().or(parent));
        }
    }

    fn suffix(&mut self, node: &Node, parent: Pos) {
        if node.suffix().is_some()
            && let Some(diagnostic) = suffix::check(node, node.pos().or(parent))
        {
            self.diagnostics.report(diagnostic);
        }
    }

    fn report(&mut self, at: Pos, error: ShapeError) {
        self.diagnostics.report(Diagnostic::error(at, error));
    }
}

fn of_class(classes: &[&str]) -> String {
    format!("a node of class `{}`", classes.join("` or `"))
}

fn misplaced(node: &Node, expected: String) -> ShapeError {
    let found = match (node.tag(), Atom::of(node.kind())) {
        (Some(tag), _) => format!("`({tag} ...)`"),
        (_, Some(atom)) => atom.description().into(),
        _ => "a number beyond 64 bits".into(),
    };
    ShapeError::Misplaced { expected, found }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialect::forms;
    use crate::nif::{Def, Name, nif};

    forms! {
        enum Form<'t> {
            /// A list.
            [root] Stmts = stmts { body: many(stmt) }
            /// A variable.
            [stmt] Var = var { name: def, value: opt(expr) }
            /// A sum.
            [expr] Add = add { operands: some(expr) }
            /// Removed.
            [expr] Nil = nil {}
        }
    }

    const TINY: Dialect = Dialect {
        name: "tiny",
        about: "",
        stable: false,
        tables: &[Form::RULES],
        without: &[Tag::known("nil")],
        atoms: &[("expr", &[Atom::Int])],
        verify: |_, _| {},
    };

    fn faults(value: Node) -> Vec<String> {
        let root = nif!(Pos::NONE => (stmts (var {Def(Name::new("x.0"))} {value})));
        let mut diagnostics = Diagnostics::default();
        let _ = TINY.check(&Module::new(root), &mut diagnostics);
        diagnostics.into_vec().iter().map(|fault| fault.message().to_owned()).collect()
    }

    #[test]
    fn sound_trees_pass() {
        assert!(faults(nif!(Pos::NONE => .)).is_empty());
        assert!(faults(nif!(Pos::NONE => (add 1 (add 2 3)))).is_empty());
    }

    #[test]
    fn every_fault_is_reported() {
        assert_eq!(
            faults(nif!(Pos::NONE => (add (nil) (add) "text" (stmts)))),
            [
                "`nil` is not a form of tiny",
                "`add` has the wrong number of children: it is written (add operands...)",
                "expected a node of class `expr`, found a string",
                "expected a node of class `expr`, found `(stmts ...)`",
            ]
        );
    }

    #[test]
    fn a_view_names_the_children() {
        let node = nif!(Pos::NONE => (var {Def(Name::new("x.0"))} .));
        assert!(matches!(Form::of(&node), Form::Var { name, value: None } if name == "x.0"));
        assert!(matches!(Form::of(&nif!(Pos::NONE => (var 1))), Form::Other(_)));
    }
}
