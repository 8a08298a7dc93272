//! Brings in the declarations of the library that a program names, and those that they name.
//!
//! A name is *demanded* where it is met, and gets its symbol at once. Its declaration is parsed and
//! resolved when the program's own files have been. So `japl-parsed` holds nothing of the library
//! but the names of modules, and a later nifc translates it with the library that it has.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::function::word;
use super::imports::Unit;
use super::scope::{VariableId, spelling};
use super::{Program, Resolver};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::japl::library::source::{self, Body, Declaration, PRELUDE};
use crate::japl::library::{BuiltinId, Reflection};
use crate::japl::syntax::parsed::Stmt;
use crate::japl::syntax::{Edition, read_part};
use crate::nif::{Def, Ident, Name, Node, Pos, nif};
use crate::runtime::api::Function;

/// Whose code is being resolved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Program {
        is_main: bool,
    },
    /// A built-in module, by its unit.
    Module(usize),
    Prelude,
}

#[derive(Default)]
pub struct Library {
    /// By their units.
    modules: IndexMap<usize, Module>,
    /// The symbols of the prelude's functions, by their indexes.
    provided: IndexMap<usize, Name>,
    functions: Vec<Node>,
    /// The declarations of modules that are still to be resolved: a unit, and an index in it.
    pending: Vec<(usize, usize)>,
}

struct Module {
    name: Name,
    declarations: Arc<[Declaration]>,
    /// What the demanded declarations have become, by their indexes.
    statements: BTreeMap<usize, Vec<Node>>,
    imports: IndexSet<usize>,
}

impl Library {
    pub fn has(&self, unit: usize) -> bool {
        self.modules.contains_key(&unit)
    }

    pub fn public_names(&self, unit: usize) -> impl Iterator<Item = &'static str> {
        self.modules[&unit].declarations.iter().filter(|it| it.is_public).map(|it| it.name)
    }

    /// The units of the modules, each after those that it imports.
    pub fn order(&self) -> Vec<usize> {
        fn visit(library: &Library, unit: usize, order: &mut Vec<usize>) {
            if !order.contains(&unit) {
                library.modules[&unit].imports.iter().for_each(|&it| visit(library, it, order));
                order.push(unit);
            }
        }
        let mut order = Vec::new();
        self.modules.keys().for_each(|&unit| visit(self, unit, &mut order));
        order
    }

    pub fn prelude(&self) -> Option<Node> {
        Some(nif!(self.functions.first()?.pos() => (prelude {..&self.functions})))
    }
}

impl Program {
    /// The unit of the built-in module with this dotted name, which starts out empty.
    pub fn library_unit(&mut self, name: Name) -> Option<usize> {
        if let Some((&unit, _)) = self.library.modules.iter().find(|(_, it)| it.name == name) {
            return Some(unit);
        }
        let (at, declarations) = source::module(name.as_str())?;
        let symbol = self.variables.fresh(&name.as_str().replace('.', "_"));
        let (unit, globals, body) = (self.units.len(), IndexMap::new(), nif!(at => (stmts)));
        self.units.push(Unit { symbol, title: name, globals, body });
        let (statements, imports) = Default::default();
        self.library.modules.insert(unit, Module { name, declarations, statements, imports });
        Some(unit)
    }

    /// The variable that a built-in module declares under `name`.
    pub fn demand(&mut self, unit: usize, name: Name) -> Option<VariableId> {
        if let Some(&id) = self.units[unit].globals.get(&name) {
            return Some(id);
        }
        let declarations = self.library.modules[&unit].declarations.clone();
        let index = declarations.iter().position(|declaration| name == declaration.name)?;
        let declaration = &declarations[index];
        let id = self.variables.add(name, declaration.at, None);
        self.variables[id].is_exported = declaration.is_public;
        self.variables[id].may_change = !declaration.is_constant;
        if let Body::Module(module) = declaration.body {
            self.variables[id].module = self.library_unit(Name::new(module));
        }
        self.units[unit].globals.insert(name, id);
        self.library.pending.push((unit, index));
        Some(id)
    }

    pub fn demand_public(&mut self, unit: usize, name: Name) -> Option<VariableId> {
        self.library.public_names(unit).find(|&public| name == public)?;
        self.demand(unit, name)
    }

    pub fn demand_all(&mut self, unit: usize) {
        for name in Vec::from_iter(self.library.public_names(unit)) {
            self.demand(unit, Name::new(name));
        }
    }

    /// Any attribute of this name may turn out to be a method of a built-in kind.
    pub fn demand_methods(&mut self, name: Name) {
        for &index in PRELUDE.methods_named(name.as_str()) {
            self.demand_function(index);
        }
    }

    fn demand_all_methods(&mut self) {
        for (index, function) in PRELUDE.functions.iter().enumerate() {
            if !function.kinds.is_empty() {
                self.demand_function(index);
            }
        }
    }

    fn demand_function(&mut self, index: usize) -> Name {
        let name = PRELUDE.functions[index].declaration.name;
        *self.library.provided.entry(index).or_insert_with(|| self.variables.fresh(name))
    }

    pub fn resolve_library(&mut self, diagnostics: &mut Diagnostics) {
        loop {
            let next_function = self.library.provided.get_index(self.library.functions.len());
            if let Some((&index, &symbol)) = next_function {
                let resolver = Resolver::new(self, Home::Prelude, Edition::Current, diagnostics);
                let function = resolver.prelude_function(index, symbol);
                self.library.functions.push(function);
            } else if let Some((unit, index)) = self.library.pending.pop() {
                let home = Home::Module(unit);
                let resolver = Resolver::new(self, home, Edition::Current, diagnostics);
                let statements = resolver.library_declaration(unit, index);
                self.library.modules[&unit].statements.insert(index, statements);
            } else {
                break;
            }
        }
        for (&unit, module) in &self.library.modules {
            let body = &mut self.units[unit].body;
            *body = nif!(body.pos() => (stmts {..module.statements.values().flatten()}));
        }
    }
}

impl Resolver<'_> {
    pub fn is_library(&self) -> bool {
        !matches!(self.home, Home::Program { .. })
    }

    /// The function of the prelude that an undeclared name means.
    pub fn provided(&mut self, name: &Node) -> Option<Node> {
        let index = match spelling(name).as_str() {
            "isMain" if self.home == (Home::Program { is_main: true }) => {
                PRELUDE.function("isMain_true", true)?
            }
            name => PRELUDE.function(name, self.home == Home::Prelude)?,
        };
        Some(nif!(name.pos() => (provided {self.program.demand_function(index)})))
    }

    /// A call of the prelude's `zip` with two arguments goes to `zip_2`, if there is one.
    pub fn overload(&mut self, callee: &Node, count: usize) -> Option<Node> {
        let name = callee.as_ident()?;
        PRELUDE.function(name.as_str(), false).filter(|_| self.find(name).is_none())?;
        let index = PRELUDE.function(&format!("{name}_{count}"), true)?;
        Some(nif!(callee.pos() => (provided {self.program.demand_function(index)})))
    }

    /// Whether the library calls a primitive here.
    pub fn is_primitive(&mut self, callee: &Node, count: usize) -> bool {
        let name = callee.as_ident().filter(|_| self.is_library());
        let Some(primitive) = name.and_then(BuiltinId::primitive) else { return false };
        if !primitive.get().takes(count) {
            self.fault(callee.pos(), "this primitive takes another number of arguments");
        }
        true
    }

    /// A call of `getAttr` or its like goes straight to its primitive, which thus sees a literal
    /// name and can reach the private members of this module.
    pub fn reflection(&mut self, callee: &Node, count: usize) -> Option<Function> {
        let name = callee.as_ident()?;
        let primitive = match (name.as_str(), count) {
            ("hasAttr", 2) => Function::jp_has_named,
            ("getAttr", 2) => Function::jp_get_named,
            ("getAttr", 3) => Function::jp_get_named_or,
            ("setAttr", 3) => Function::jp_set_named,
            _ => return None,
        };
        self.find(name).is_none().then_some(primitive)
    }

    pub fn primitive(&mut self, at: Pos, function: Function, mut args: Vec<Node>) -> Node {
        if let Some(access) = Reflection::of(function) {
            args.push(nif!(at => (modulenumber)));
            match args[1].as_str() {
                _ if access == Reflection::Writes => {}
                Some(name) => self.program.demand_methods(Name::new(name)),
                None => self.program.demand_all_methods(),
            }
        }
        nif!(at => (primitive {word(function.name())} {..args}))
    }

    fn fault(&mut self, at: Pos, message: &str) {
        self.diagnostics.report(Diagnostic::error(at, message));
    }

    fn parse(&mut self, declaration: &Declaration) -> Vec<Node> {
        let Body::Code(source, part) = &declaration.body else { return Vec::new() };
        let file = read_part(source, part.clone());
        file.diagnostics.into_iter().for_each(|found| self.diagnostics.report(found));
        if file.body.len() > 1 {
            self.fault(file.body[1].pos(), "the library's top level holds only declarations");
        }
        file.body
    }

    fn prelude_function(mut self, index: usize, symbol: Name) -> Node {
        let function = &PRELUDE.functions[index];
        let at = function.declaration.at;
        let parsed = self.parse(&function.declaration);
        let Some(Stmt::Fun { params, body, .. }) = parsed.first().map(Stmt::of) else {
            self.fault(at, "the prelude holds only functions");
            return nif!(at => .);
        };
        let lambda = self.lambda(function.title, at, params, body);
        let kinds = function.kinds.iter().map(|kind| word(kind.name()));
        nif!(at => (function {Def(symbol)} {lambda} {..kinds}))
    }

    fn library_declaration(mut self, unit: usize, index: usize) -> Vec<Node> {
        let module = &self.program.library.modules[&unit];
        let (module, declarations) = (module.name, module.declarations.clone());
        let (declaration, mut out) = (&declarations[index], Vec::new());
        let (at, name) = (declaration.at, Name::new(declaration.name));
        let value = match declaration.body {
            Body::Code(..) => {
                self.parse(declaration).iter().for_each(|it| self.statement(it, &mut out));
                self.check_reaches();
                None
            }
            Body::Intrinsic => Some(nif!(at => (intrinsic {Ident(module)} {Ident(name)}))),
            Body::Module(path) => {
                self.library_import(unit, at, path, &mut out).map(|it| self.module_value(at, it))
            }
            Body::Taken(path) => {
                let from = self.library_import(unit, at, path, &mut out);
                let id = from.and_then(|from| self.member(from, &nif!(at => {Ident(name)})));
                id.map(|id| self.mention(at, id))
            }
        };
        let id = self.program.units[unit].globals[&name];
        // Nothing can replace a function or a class of the library.
        self.program.variables[id].may_change = !declaration.is_constant;
        out.extend(value.map(|value| self.initialise(at, id, value)));
        out
    }

    /// Runs the built-in module at `path` for the unit `importer`, and gives its unit.
    fn library_import(
        &mut self,
        importer: usize,
        at: Pos,
        path: &str,
        out: &mut Vec<Node>,
    ) -> Option<usize> {
        let Some(unit) = self.program.library_unit(Name::new(path)) else {
            self.fault(at, "the library has no such module");
            return None;
        };
        self.program.library.modules[&importer].imports.insert(unit);
        out.push(self.run(at, unit));
        Some(unit)
    }
}
