//! Writes a generator out in the proc that consumes it.
//!
//! A variable that is given a new generator, and is only advanced, at one place, needs no object.
//! The generator's variables become the proc's, and its body takes the place of the `hasitem`:
//!
//! `(var :g G (call count 3)) (loop (hasitem g 0) . (stmts (use (item T g 0))))` becomes
//! `(var :n natural 3) (var :x T .) ... (loop (inlined boolean "count" ...) . (stmts (use x)))`.
//!
//! A generator that is an argument of that one is then such a variable in its turn, so a chain
//! takes a round for each link.

mod machine;
mod walks;

use rustc_hash::{FxHashMap, FxHashSet};

use super::escape::assigned_variables;
use super::inline::Renamer;
use super::{size, word};
use crate::ir::fresh::Fresh;
use crate::japl::typed::{Decl, Declarations, Expr, Part, Stmt};
use crate::japl::types::Container;
use crate::nif::{Def, Name, Node, nif};
use machine::Machine;
pub use machine::can_be_machine;
use walks::Walks;

const LONGEST_CHAIN: usize = 12;

/// The bodies of the generators that may be written out.
pub type Generators = FxHashMap<Name, Node>;

/// `body` with up to `budget` nodes of generators written out, or nothing if none is.
pub fn fuse(
    declarations: &Declarations<'_>,
    generators: &Generators,
    body: &Node,
    budget: usize,
    fresh: &mut Fresh<'_>,
) -> Option<Node> {
    let mut fuser = Fuser {
        declarations,
        generators,
        fresh,
        budget,
        assigned: FxHashSet::default(),
        uses: FxHashMap::default(),
        fused: FxHashMap::default(),
    };
    let mut best = None;
    for _ in 0..LONGEST_CHAIN {
        match fuser.round(best.as_ref().unwrap_or(body)) {
            Some(fused) => best = Some(fused),
            None => break,
        }
    }
    best
}

/// How a variable that is given a new generator is used.
#[derive(Default)]
struct Uses {
    advances: usize,
    is_seen_otherwise: bool,
}

/// What stands for a generator that has been written out.
struct Fused {
    title: Node,
    body: Node,
    item: Name,
}

struct Fuser<'f, 'm, 't> {
    declarations: &'f Declarations<'t>,
    generators: &'f Generators,
    fresh: &'f mut Fresh<'m>,
    budget: usize,
    assigned: FxHashSet<Name>,
    uses: FxHashMap<Name, Uses>,
    fused: FxHashMap<Name, Fused>,
}

impl Fuser<'_, '_, '_> {
    fn round(&mut self, body: &Node) -> Option<Node> {
        self.assigned = assigned_variables(body);
        self.uses.clear();
        self.fused.clear();
        let opened = self.open(body);
        self.count_uses(&opened);
        let fused = self.replace(&opened);
        (!self.fused.is_empty()).then_some(fused)
    }

    /// Whether an expression calls a generator that may be written out, or is a variable for one.
    fn is_new_generator(&self, node: &Node) -> bool {
        match Expr::peek(node) {
            Expr::Call { proc, .. } => self.generators.contains_key(&proc),
            Expr::Let { body: value, .. } | Expr::Do { value, .. } => {
                value.as_sym().is_none() && self.is_new_generator(value)
            }
            _ => node.as_sym().is_some_and(|name| self.uses.contains_key(&name)),
        }
    }

    /// Gives each such call a variable, and spells out the walk over it.
    fn open(&mut self, node: &Node) -> Node {
        if let Stmt::Block { body } = Stmt::peek(node) {
            let mut statements = Vec::with_capacity(body.len());
            body.iter().for_each(|statement| self.open_statement(statement, &mut statements));
            return node.with_children(statements);
        }
        if let Expr::Apply { args: [source, ..], .. } = Expr::peek(node)
            && self.is_new_generator(source)
            && let Some(spelled) = Walks::new(self.declarations, self.fresh).as_loop(node)
        {
            return self.open(&spelled);
        }
        node.map_children(|child| self.open(child))
    }

    fn open_statement(&mut self, node: &Node, out: &mut Vec<Node>) {
        let at = node.pos();
        match Stmt::peek(node) {
            Stmt::Var { name, ty, value: Some(value) }
                if value.as_sym().is_none()
                    && self.is_new_generator(value)
                    && !self.assigned.contains(&name) =>
            {
                let call = self.unwrap(value, out);
                self.uses.insert(name, Uses::default());
                out.push(nif!(at => (var {Def(name)} {ty} {call})));
            }
            Stmt::Foreach { name, ty, source, body } if self.is_new_generator(source) => {
                let generator = source.as_sym().unwrap_or_else(|| {
                    let (generator, ty) = (self.fresh.name("generator"), &source.children()[0]);
                    self.open_statement(&nif!(at => (var {Def(generator)} {ty} {source})), out);
                    generator
                });
                out.push(walks::over_generator(at, generator, (name, ty), &self.open(body)));
            }
            _ => out.push(self.open(node)),
        }
    }

    /// The call inside some `let` and `do`, whose temporaries and statements go to `out`.
    fn unwrap(&mut self, value: &Node, out: &mut Vec<Node>) -> Node {
        match Expr::peek(value) {
            Expr::Let { temps, body, .. } => {
                for temp in temps.children() {
                    self.open_statement(&nif!(temp.pos() => (var {..temp.children()})), out);
                }
                self.unwrap(body, out)
            }
            Expr::Do { body, value, .. } => {
                body.children().iter().for_each(|statement| self.open_statement(statement, out));
                self.unwrap(value, out)
            }
            _ => self.open(value),
        }
    }

    fn count_uses(&mut self, node: &Node) {
        let (variable, is_advance) = match Expr::peek(node) {
            Expr::HasItem { iterable, .. } => (iterable, true),
            Expr::Item { iterable, .. } => (iterable, false),
            _ => (node, false),
        };
        match variable.as_sym().and_then(|name| self.uses.get_mut(&name)) {
            Some(uses) => {
                uses.advances += usize::from(is_advance);
                uses.is_seen_otherwise |= node.as_sym().is_some();
            }
            None => node.children().iter().for_each(|child| self.count_uses(child)),
        }
    }

    fn replace(&mut self, node: &Node) -> Node {
        let at = node.pos();
        if let Stmt::Block { body } = Stmt::peek(node) {
            let mut statements = Vec::with_capacity(body.len());
            for statement in body {
                let statement = self.replace(statement);
                if !self.write_out(&statement, &mut statements) {
                    statements.push(statement);
                }
            }
            return node.with_children(statements);
        }
        let fused = |iterable: &Node| self.fused.get(&iterable.as_sym()?);
        let replaced = match Expr::peek(node) {
            Expr::HasItem { iterable, .. } => fused(iterable)
                .map(|it| nif!(at => (inlined {word("boolean")} {&it.title} {&it.body}))),
            Expr::Item { ty, iterable, .. } => {
                fused(iterable).map(|it| nif!(at => (as {ty} {it.item})))
            }
            _ => None,
        };
        replaced.unwrap_or_else(|| node.map_children(|child| self.replace(child)))
    }

    /// If `statement` declares a generator that needs no object, declares its variables instead.
    fn write_out(&mut self, statement: &Node, out: &mut Vec<Node>) -> bool {
        let Stmt::Var { name, value: Some(call), .. } = Stmt::peek(statement) else { return false };
        let (Some(Uses { advances: 1, is_seen_otherwise: false }), Expr::Call { proc, args, .. }) =
            (self.uses.get(&name), Expr::peek(call))
        else {
            return false;
        };
        let (body, proc) = (&self.generators[&proc], &self.declarations.procs[&proc]);
        let (Some(left), Decl::Proc { title, params, .. }) =
            (self.budget.checked_sub(size(body)), Decl::of(proc.node))
        else {
            return false;
        };
        self.budget = left;
        let Machine { variables, body: steps, item } =
            Machine::of(self.declarations, proc, body, self.fresh);
        let (at, assigned) = (call.pos(), assigned_variables(body));
        let mut renamer = Renamer::new(self.fresh);
        for (param, argument) in params.children().iter().zip(args) {
            let Part::Param { name, ty } = Part::of(param) else { continue };
            let is_generator =
                self.declarations.types.of(ty).sole_container(Container::Generator).is_some();
            // A second name for a generator would hide how that one is used.
            match argument.as_sym().filter(|_| is_generator && !assigned.contains(&name)) {
                Some(it) if is_fixed(self.declarations, &self.assigned, it) => {
                    renamer.alias(name, it);
                }
                _ => out.push(nif!(at => (var {Def(renamer.define(name))} {ty} {argument}))),
            }
        }
        out.extend(variables.iter().map(|variable| renamer.copy(variable)));
        let body = renamer.copy(&steps).with_pos(proc.node.pos());
        let fused = Fused { title: nif!(at => {title}), body, item: renamer.renamed(item) };
        self.fused.insert(name, fused);
        true
    }
}

/// Whether a variable is a local that keeps its first value.
fn is_fixed(declarations: &Declarations<'_>, assigned: &FxHashSet<Name>, name: Name) -> bool {
    !assigned.contains(&name) && !declarations.globals.contains_key(&name)
}
