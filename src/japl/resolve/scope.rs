//! Variables, and which of them a name means at each place.

use std::ops::{Index, IndexMut};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::error::{Change, ResolveError};
use super::library::Home;
use super::pattern::declared_names;
use super::{Edition, Resolver};
use crate::diagnostic::Diagnostic;
use crate::japl::library::{self, source};
use crate::japl::syntax::parsed::{Part, Stmt};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};

/// Looking for a near miss takes time in proportion to the program, so only so many errors get one.
const MOST_SUGGESTIONS: usize = 32;

pub struct Variable {
    pub symbol: Name,
    /// Its latest declaration, and what that says.
    pub declared: Pos,
    pub marks: Marks,
    /// The index of its function among the frames. A global has none.
    frame: Option<usize>,
    pub is_member: bool,
    /// False inside its own initialiser.
    pub is_ready: bool,
    /// Whether any declaration of this global is `public`.
    pub is_exported: bool,
    /// Whether any declaration of this global is not `const`.
    pub may_change: bool,
    /// The unit that it holds, unless something besides that import binds it.
    pub module: Option<usize>,
    pub mentions: usize,
}

/// What a declaration says besides the name.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub public: Option<Pos>,
    pub private: bool,
    pub dynamic: bool,
    pub is_async: bool,
    pub constant: bool,
}

impl Marks {
    pub fn of(mods: &Node) -> Self {
        mods.children().iter().fold(Self::default(), |marks, modifier| match Part::of(modifier) {
            Part::Public {} => Self { public: Some(modifier.pos()), ..marks },
            Part::Private {} => Self { private: true, ..marks },
            Part::Dynamic {} => Self { dynamic: true, ..marks },
            Part::Async {} => Self { is_async: true, ..marks },
            _ => marks,
        })
    }

    pub fn constant(self) -> Self {
        Self { constant: true, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct VariableId(usize);

/// The variables of the whole program, and the source of its symbols.
#[derive(Default)]
pub struct Variables {
    all: Vec<Variable>,
    symbols: usize,
}

impl Variables {
    pub fn fresh(&mut self, stem: &str) -> Name {
        self.symbols += 1;
        Name::numbered(stem, self.symbols, "")
    }

    /// A variable that no scope has yet: a local of `frame`, or else a global.
    pub fn add(&mut self, name: Name, declared: Pos, frame: Option<usize>) -> VariableId {
        let symbol = self.fresh(name.as_str());
        self.all.push(Variable {
            symbol,
            declared,
            marks: Marks::default(),
            frame,
            is_member: false,
            is_ready: true,
            is_exported: false,
            may_change: false,
            module: None,
            mentions: 0,
        });
        VariableId(self.all.len() - 1)
    }
}

impl Index<VariableId> for Variables {
    type Output = Variable;

    fn index(&self, id: VariableId) -> &Variable {
        &self.all[id.0]
    }
}

impl IndexMut<VariableId> for Variables {
    fn index_mut(&mut self, id: VariableId) -> &mut Variable {
        &mut self.all[id.0]
    }
}

#[derive(Default)]
pub struct Scopes {
    pub globals: IndexMap<Name, VariableId>,
    /// The scopes below the top level, outermost first.
    open: Vec<Scope>,
    /// For each name, its declarations in the open scopes, outermost first.
    declarations: FxHashMap<Name, Vec<Declaration>>,
}

struct Scope {
    is_class: bool,
    names: Vec<Name>,
}

#[derive(Clone, Copy)]
struct Declaration {
    variable: VariableId,
    at: Pos,
    /// How many scopes were open.
    depth: usize,
}

impl Scopes {
    pub fn at_top_level(&self) -> bool {
        self.open.is_empty()
    }

    pub fn in_class_body(&self) -> bool {
        self.open.last().is_some_and(|scope| scope.is_class)
    }

    pub fn enter(&mut self, is_class: bool) {
        self.open.push(Scope { is_class, names: Vec::new() });
    }

    /// Gives what the scope declared, in order.
    pub fn leave(&mut self) -> Vec<(Name, VariableId)> {
        let names = self.open.pop().into_iter().flat_map(|scope| scope.names);
        let forget = |name| Some((name, self.declarations.get_mut(&name)?.pop()?.variable));
        names.filter_map(forget).collect()
    }

    fn of(&self, name: Name) -> &[Declaration] {
        self.declarations.get(&name).map_or(&[], Vec::as_slice)
    }
}

/// The text of a node of the class `name`.
pub fn spelling(name: &Node) -> Name {
    name.as_ident().expect("the checker lets only an identifier be a name")
}

impl Variable {
    pub fn is_global(&self) -> bool {
        self.frame.is_none()
    }
}

impl Resolver<'_> {
    pub fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.enter(false);
        let resolved = resolve(self);
        self.scopes.leave();
        resolved
    }

    /// Finds the module-wide names and the imports, since a function sees those that come after it.
    pub fn survey(&mut self, node: &Node, at_top_level: bool) {
        let declared = match Stmt::of(node) {
            Stmt::Const { name, mods, .. } => Some((name, Marks::of(mods).constant())),
            Stmt::Var { name, mods, .. }
            | Stmt::Fun { name, mods, .. }
            | Stmt::Class { name, mods, .. } => Some((name, Marks::of(mods))),
            Stmt::Import { .. } | Stmt::From { .. } => {
                return self.survey_import(node, at_top_level);
            }
            _ => None,
        };
        if let Some((names, marks)) = declared.filter(|(_, marks)| at_top_level || marks.dynamic) {
            declared_names(names).for_each(|name| _ = self.global(name, marks));
        }
        node.children().iter().for_each(|child| self.survey(child, false));
    }

    /// The global of this name. If it is new, `marks` hold until a declaration is reached.
    pub fn global(&mut self, name: &Node, marks: Marks) -> VariableId {
        if let Home::Module(unit) = self.home
            && let Some(id) = self.program.demand(unit, spelling(name))
        {
            return id;
        }
        let variables = &mut self.program.variables;
        *self.scopes.globals.entry(spelling(name)).or_insert_with(|| {
            let id = variables.add(spelling(name), name.pos(), None);
            variables[id].marks = marks;
            id
        })
    }

    /// Declares `name` in the innermost scope.
    pub fn declare(&mut self, name: &Node, marks: Marks) -> VariableId {
        let (text, at) = (spelling(name), name.pos());
        let (depth, is_member) = (self.scopes.open.len(), self.scopes.in_class_body());
        if let Some(public) = marks.public.filter(|_| depth > 0 && !is_member) {
            self.diagnostics.report(ResolveError::PublicLocal.at(public));
        }
        if let Some(first) = self.scopes.of(text).last().filter(|first| first.depth == depth) {
            let error = ResolveError::Redeclared { name: text, first: first.at };
            self.diagnostics.report(error.at(at));
        }
        let id = if depth == 0 || marks.dynamic {
            self.global(name, marks)
        } else {
            self.program.variables.add(text, at, Some(self.frames.len() - 1))
        };
        let variable = &mut self.program.variables[id];
        (variable.declared, variable.marks) = (at, marks);
        variable.is_member = is_member && !marks.dynamic;
        variable.is_exported |= marks.public.is_some();
        variable.may_change |= !marks.constant;
        if let Some(scope) = self.scopes.open.last_mut() {
            scope.names.push(text);
            let declaration = Declaration { variable: id, at, depth };
            self.scopes.declarations.entry(text).or_default().push(declaration);
        }
        id
    }

    /// Declares `name`, and gives the statement that sets it to what `value` resolves to.
    pub fn bind(
        &mut self,
        name: &Node,
        marks: Marks,
        value: impl FnOnce(&mut Self) -> Node,
    ) -> Node {
        let id = self.declare(name, marks);
        self.imports.rebound.insert(self.program.variables[id].symbol);
        self.imports.taken.remove(&self.program.variables[id].symbol);
        self.program.variables[id].is_ready = false;
        let value = value(self);
        self.program.variables[id].is_ready = true;
        self.initialise(name.pos(), id, value)
    }

    /// Declares a name of a pattern. A member is not seen until it is ready.
    pub fn announce(&mut self, name: &Node, marks: Marks) -> VariableId {
        let id = self.declare(name, marks);
        let variable = &mut self.program.variables[id];
        self.imports.rebound.insert(variable.symbol);
        variable.is_ready = !variable.is_member;
        id
    }

    pub fn initialise(&self, at: Pos, id: VariableId, value: Node) -> Node {
        let variable = &self.program.variables[id];
        if variable.is_global() {
            nif!(at => (define {variable.symbol} {value}))
        } else {
            nif!(at => (var {Def(variable.symbol)} {value}))
        }
    }

    /// The variable that `name` means here. A class's members are seen only by the statements of
    /// its body, and only once they have a value.
    pub fn find(&mut self, name: Name) -> Option<VariableId> {
        let here = Some(self.frames.len() - 1);
        let mut declared = self.scopes.of(name).iter().rev().map(|found| found.variable);
        let local = declared.find(|&id| {
            let variable = &self.program.variables[id];
            !variable.is_member || variable.frame == here && variable.is_ready
        });
        local.or_else(|| match self.home {
            Home::Module(unit) => self.program.demand(unit, name),
            _ => self.scopes.globals.get(&name).copied(),
        })
    }

    /// Uses a variable: every function between its own and this one captures it.
    pub fn mention(&mut self, at: Pos, id: VariableId) -> Node {
        self.program.variables[id].mentions += 1;
        let Variable { symbol, frame, is_ready, declared, .. } = self.program.variables[id];
        if let Some(frame) = frame {
            let inner = &mut self.frames[frame + 1..];
            if inner.is_empty() && !is_ready {
                let name = Name::new(symbol.stem());
                self.diagnostics.report(ResolveError::OwnInitialiser { name, declared }.at(at));
            }
            for function in inner.iter_mut().rev() {
                if !function.captures.insert(symbol) {
                    break;
                }
            }
        }
        nif!(at => {symbol})
    }

    pub fn read(&mut self, name: &Node) -> Node {
        match self.find(spelling(name)) {
            Some(id) => self.mention(name.pos(), id),
            None if is_builtin(name) => nif!(name.pos() => (builtin {Ident(spelling(name))})),
            None => self.provided(name).unwrap_or_else(|| self.undeclared(name)),
        }
    }

    /// The variable that an assignment or a `del` changes.
    pub fn change(&mut self, target: &Node, action: Change) -> Node {
        let (name, at) = (spelling(target), target.pos());
        let Some(id) = self.find(name) else {
            let is_provided = source::PRELUDE.function(name.as_str(), false).is_some();
            if is_builtin(target) || is_provided && self.edition == Edition::Current {
                self.diagnostics.report(ResolveError::Builtin { action, name }.at(at));
                return target.clone();
            }
            return self.undeclared(target);
        };
        let Variable { symbol, marks, declared, .. } = self.program.variables[id];
        if marks.constant {
            self.diagnostics.report(ResolveError::Constant { action, name, declared }.at(at));
        }
        self.imports.rebound.insert(symbol);
        self.imports.taken.remove(&symbol);
        self.mention(at, id)
    }

    /// In edition 0.3 an undeclared name is a global that is never set.
    fn undeclared(&mut self, name: &Node) -> Node {
        if self.edition == Edition::Legacy {
            let id = self.global(name, Marks::default());
            self.program.variables[id].may_change = true;
            return self.mention(name.pos(), id);
        }
        let error = ResolveError::Undeclared(spelling(name)).at(name.pos());
        self.diagnostics.report(self.explain(error, spelling(name)));
        name.clone()
    }

    fn explain(&self, error: Diagnostic, name: Name) -> Diagnostic {
        if let Some(member) = self.scopes.of(name).last() {
            return error
                .also(member.at, "a member of the class")
                .help(format_args!("a method reaches it through the instance: `self.{name}`"));
        }
        match name.as_str() {
            _ if self.assigned_argument == Some(error.pos()) => {
                error.help("there are no keyword arguments: give each in its place")
            }
            "null" | "None" | "undefined" => error.help("write `nil`"),
            "this" | "self" if !self.classes.is_empty() => {
                error.help("a method takes the instance first: `fun name(self, ...)`")
            }
            "super" => error.help("a parent's method is called as `Parent.name(self, ...)`"),
            text if source::is_module(text) => {
                error.help(format_args!("it is a module: `import {name};`"))
            }
            text if self.may_suggest() => {
                let locals = self.scopes.open.iter().flat_map(|scope| &scope.names);
                let declared = locals.chain(self.scopes.globals.keys()).map(|name| name.as_str());
                let given = library::global_names().chain(source::PRELUDE.names(None));
                let given = given.chain(["nil", "true", "false", "inf", "nan"]);
                let counterpart = library::python::global(text);
                library::python::advise(error, counterpart, text, declared.chain(given))
            }
            _ => error,
        }
    }

    pub fn may_suggest(&self) -> bool {
        self.diagnostics.errors() < MOST_SUGGESTIONS
    }
}

fn is_builtin(name: &Node) -> bool {
    library::global_names().any(|builtin| spelling(name) == builtin)
}
