//! Imports, and the names that one module reaches in another.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Resolver;
use super::error::{Change, ResolveError};
use super::function::word;
use super::scope::{Marks, VariableId, Variables, spelling};
use crate::japl::library::python;
use crate::japl::library::source::is_in_library;
use crate::japl::syntax::parsed::{Part, Stmt};
use crate::nif::{Def, Name, Node, Pos, nif};

/// A module of the output: a file, or the namespace `a` that `import a.b` binds.
pub struct Unit {
    pub symbol: Name,
    pub title: Name,
    pub globals: IndexMap<Name, VariableId>,
    pub body: Node,
}

impl Unit {
    pub fn to_node(&self, variables: &Variables) -> Node {
        let globals = self.globals.values().map(|&id| {
            let global = &variables[id];
            let public = global.is_exported.then(|| word("public"));
            let constant = (!global.may_change).then(|| word("const"));
            nif!(global.declared => (global {Def(global.symbol)} {..public} {..constant}))
        });
        let Self { symbol, title, body, .. } = self;
        nif!(body.pos() => (module {Def(*symbol)} {title.as_bytes()} (globals {..globals}) {body}))
    }
}

/// The imports of one file.
#[derive(Default)]
pub struct Imports {
    /// The unit that each dotted name stands for.
    namespaces: FxHashMap<Vec<Name>, usize>,
    /// The variables that are not only ever bound to one module.
    pub rebound: FxHashSet<Name>,
    /// The variables that `from` has bound last, each with the unit and the name that it took.
    pub taken: FxHashMap<Name, (usize, Name)>,
    /// They are checked when the file has ended, because only then is `rebound` complete.
    reaches: Vec<Reach>,
    /// The variables that are bound to a built-in module, each with its unit.
    pub libraries: Vec<(VariableId, usize)>,
}

/// `variable.a.b`, where the variable may hold a module.
struct Reach {
    variable: VariableId,
    names: Vec<Node>,
    change: Option<Change>,
}

impl Resolver<'_> {
    pub fn survey_import(&mut self, statement: &Node, at_top_level: bool) {
        let (Stmt::Import { uses: items } | Stmt::From { takes: items, .. }) = Stmt::of(statement)
        else {
            return;
        };
        for item in items {
            let bound = match Part::of(item) {
                Part::Take { name, alias } => alias.unwrap_or(name),
                Part::Use { alias: Some(alias), .. } => alias,
                Part::Use { path, alias: None } => {
                    let (target, names) = self.path(path);
                    if !self.program.library.has(target) {
                        let names = names.iter().map(spelling).collect();
                        self.imports.namespaces.insert(names, target);
                    }
                    &names[0]
                }
                _ => continue,
            };
            if at_top_level {
                self.global(bound, Marks::default());
            }
        }
    }

    /// `import a.b;` runs `a/b.jpl`, puts it in the namespace `a`, and binds `a`.
    pub fn import(&mut self, item: &Node, out: &mut Vec<Node>) {
        let Part::Use { path, alias } = Part::of(item) else { return };
        let (at, (mut target, names)) = (item.pos(), self.path(path));
        out.push(self.run(at, target));
        for length in (1..names.len()).rev().filter(|_| alias.is_none()) {
            let namespace = self.namespace(at, &names[..length]);
            let member = self.submodule(namespace, &names[length], target);
            out.push(self.initialise(at, member, self.module_value(at, target)));
            target = namespace;
        }
        let id = self.declare(alias.unwrap_or(&names[0]), Marks::default());
        if self.program.library.has(target) {
            self.imports.libraries.push((id, target));
        }
        let variable = &mut self.program.variables[id];
        if variable.module.replace(target).is_some_and(|earlier| earlier != target) {
            self.imports.rebound.insert(variable.symbol);
        }
        out.push(self.initialise(at, id, self.module_value(at, target)));
    }

    /// `from a import x;` runs `a.jpl`, and copies the present value of its `x`.
    pub fn import_from(&mut self, path: &Node, takes: &[Node], out: &mut Vec<Node>) {
        let (target, _) = self.path(path);
        out.push(self.run(path.pos(), target));
        for take in takes {
            let Part::Take { name, alias } = Part::of(take) else { continue };
            let value = match self.member(target, name) {
                Some(id) => nif!(name.pos() => {self.program.variables[id].symbol}),
                None => nif!(name.pos() => (attr {self.module_value(name.pos(), target)} {name})),
            };
            let bound = alias.unwrap_or(name);
            out.push(self.bind(bound, Marks::default(), |_| value));
            if let Some(id) = self.find(spelling(bound)) {
                let symbol = self.program.variables[id].symbol;
                self.imports.taken.insert(symbol, (target, spelling(name)));
            }
        }
    }

    fn path<'t>(&self, path: &'t Node) -> (usize, &'t [Node]) {
        let Part::Path { module, names } = Part::of(path) else {
            unreachable!("the checker lets only `path` name a module")
        };
        (self.program.targets[&module], names)
    }

    pub fn run(&self, at: Pos, unit: usize) -> Node {
        nif!(at => (import {self.program.units[unit].symbol}))
    }

    pub fn module_value(&self, at: Pos, unit: usize) -> Node {
        nif!(at => (namespace {self.program.units[unit].symbol}))
    }

    /// The module of this name if the file imports one, as in Python, and else an empty one.
    fn namespace(&mut self, at: Pos, names: &[Node]) -> usize {
        let program = &mut *self.program;
        let names: Vec<_> = names.iter().map(spelling).collect();
        let title = names[names.len() - 1];
        *self.imports.namespaces.entry(names).or_insert_with(|| {
            let (symbol, body) = (program.variables.fresh(title.as_str()), nif!(at => (stmts)));
            program.units.push(Unit { symbol, title, globals: IndexMap::new(), body });
            program.units.len() - 1
        })
    }

    /// The global of `namespace` that holds the module `target`.
    fn submodule(&mut self, namespace: usize, name: &Node, target: usize) -> VariableId {
        let (unit, variables) = (&mut self.program.units[namespace], &mut self.program.variables);
        let id = *unit.globals.entry(spelling(name)).or_insert_with(|| {
            let id = variables.add(spelling(name), name.pos(), None);
            (variables[id].is_exported, variables[id].may_change) = (true, true);
            variables[id].module = Some(target);
            id
        });
        let global = &mut variables[id];
        if global.is_exported && global.module.is_some() {
            global.module = Some(target);
        } else {
            let (module, declared) = (unit.title, global.declared);
            let error = ResolveError::SubmoduleClash { module, name: spelling(name), declared };
            self.diagnostics.report(error.at(name.pos()));
        }
        id
    }

    /// Reports `name` unless it is public in the unit `target`.
    pub fn member(&mut self, target: usize, name: &Node) -> Option<VariableId> {
        let (at, name, module) = (name.pos(), spelling(name), self.program.units[target].title);
        let public: Vec<_> = if self.program.library.has(target) {
            if let Some(id) = self.program.demand_public(target, name) {
                return Some(id);
            }
            self.program.library.public_names(target).collect()
        } else {
            let (unit, variables) = (&self.program.units[target], &self.program.variables);
            if let Some(&id) = unit.globals.get(&name) {
                if !variables[id].is_exported {
                    let declared = variables[id].declared;
                    let error = ResolveError::NotPublic { module, name, declared };
                    self.diagnostics.report(error.at(at));
                }
                return Some(id);
            }
            let globals = unit.globals.iter().take_while(|_| self.may_suggest());
            let public = globals.filter(|&(_, &id)| variables[id].is_exported);
            public.map(|(name, _)| name.as_str()).collect()
        };
        if let Some((declared, reason)) = self.program.withheld.get(&(target, name)).cloned() {
            self.diagnostics.report(ResolveError::Withheld { name, reason, declared }.at(at));
            return None;
        }
        let error = ResolveError::NoMember { module, name }.at(at);
        let counterpart = python::member(module.as_str(), name.as_str());
        let counterpart = counterpart.filter(|_| self.program.library.has(target));
        self.diagnostics.report(python::advise(error, counterpart, name.as_str(), public));
        None
    }

    pub fn note_reach(&mut self, root: &Node, names: &[&Node], change: Option<Change>) {
        let Some(variable) = root.as_ident().and_then(|name| self.find(name)) else { return };
        let found = &self.program.variables[variable];
        if found.module.is_some()
            || found.is_global() && !self.imports.rebound.contains(&found.symbol)
        {
            let names = names.iter().copied().cloned().collect();
            self.imports.reaches.push(Reach { variable, names, change });
        }
    }

    pub fn check_reaches(&mut self) {
        let mut reached = FxHashMap::default();
        for reach in std::mem::take(&mut self.imports.reaches) {
            *reached.entry(reach.variable).or_default() += 1;
            self.check_reach(&reach);
        }
        // Of a module that is handed around, any member may be asked for.
        for (id, unit) in std::mem::take(&mut self.imports.libraries) {
            let variable = &self.program.variables[id];
            if variable.mentions > reached.get(&id).copied().unwrap_or(0)
                || variable.is_exported
                || variable.is_member
                || self.imports.rebound.contains(&variable.symbol)
            {
                self.program.demand_all(unit);
            }
        }
    }

    /// Follows the names for as long as each is sure to be a module.
    fn check_reach(&mut self, reach: &Reach) -> Option<()> {
        let mut id = reach.variable;
        if self.imports.rebound.contains(&self.program.variables[id].symbol) {
            return None;
        }
        for name in &reach.names {
            id = self.member(self.program.variables[id].module?, name)?;
        }
        let (action, name, member) =
            (reach.change?, reach.names.last()?, &self.program.variables[id]);
        // A built-in module refuses when the program runs.
        if member.is_exported && !member.may_change && !is_in_library(member.declared) {
            let error =
                ResolveError::Constant { action, name: spelling(name), declared: member.declared };
            self.diagnostics.report(error.at(name.pos()));
        }
        Some(())
    }
}
