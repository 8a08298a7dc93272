//! Infers types, and writes down all that was found.
//!
//! Input:   `japl-resolved`.
//! Output:  `japl-typed`, with a proc for each version of a function that can be reached.
//! Removes: `lambda`, `class` and modules, for records, globals and procs; attributes and calls by
//!          name, wherever the types settle them.
//!
//! With `p` a `Point` or nil, `(attr p x)` becomes
//! `(match float p (of Point (field float (as Point p) x)) (default (noattr p x)))`.
//! This pass decides nothing that inference has not: it reads each call's plan and each attribute's
//! lookup, and no later pass sees the analysis.

mod attribute;
mod call;
mod declare;
mod expression;
mod function;
mod statement;
mod type_names;
mod value;
mod variable;

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::infer::{Analysis, ClosureId, Object, VersionId};
use super::program::{ClassId, Function, Program, spell_out};
use super::resolved::RESOLVED;
use super::typed::TYPED;
use super::types::{Cell, Container, Type};
use crate::diagnostic::{Diagnostics, Failed};
use crate::dialect::{Pass, directive};
use crate::nif::{Module, Name, Node, Pos, nif};

pub const PASS: Pass = Pass { name: "infer", from: &RESOLVED, to: &TYPED, run };

fn run(module: &Module, diagnostics: &mut Diagnostics) -> Result<Module, Failed> {
    let untyped = module.has(directive::NO_INFER);
    let root = spell_out(&module.root, untyped);
    let program = Program::new(&root, untyped);
    let analysis = Analysis::run(&program);
    analysis.warn(diagnostics);

    let mut unit = Unit::new(analysis, root.pos());
    let main = unit.version(unit.analysis.main);
    unit.declare_methods();
    unit.write_pending();
    Ok(module.with_root(unit.finish(main)))
}

/// The program that is being written. Everything is declared when code first names it.
struct Unit<'p, 't> {
    analysis: Analysis<'p, 't>,
    program: &'p Program<'t>,
    /// The position of whatever stands for no one place in the source.
    at: Pos,
    symbols: usize,
    names: FxHashMap<Entity, Name>,
    /// What has a name, and no declaration yet.
    pending: VecDeque<(Entity, Name)>,
    type_nodes: FxHashMap<Type, Node>,
    environments: FxHashMap<ClosureId, Rc<declare::Environment>>,
    dispatchers: FxHashMap<call::Dispatcher, Name>,
    /// In the order of the source, which has each after its base.
    classes: BTreeMap<ClassId, Node>,
    /// The runtime makes the first record of a class, so these come before the others.
    open_instances: Vec<Node>,
    types: Vec<Node>,
    globals: Vec<Node>,
    procs: Vec<Node>,
}

/// Something that has a declaration of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entity {
    Container(Container, Cell),
    Object(Object),
    /// The record for shared variables of this type, and whether those can be unset.
    Cell(Type, bool),
    Global(declare::Global),
    Version(VersionId),
    Entry(VersionId),
}

impl<'p, 't> Unit<'p, 't> {
    fn new(analysis: Analysis<'p, 't>, at: Pos) -> Self {
        Self {
            program: analysis.program,
            analysis,
            at,
            symbols: 0,
            names: FxHashMap::default(),
            pending: VecDeque::new(),
            type_nodes: FxHashMap::default(),
            environments: FxHashMap::default(),
            dispatchers: FxHashMap::default(),
            classes: BTreeMap::new(),
            open_instances: Vec::new(),
            types: Vec::new(),
            globals: Vec::new(),
            procs: Vec::new(),
        }
    }

    /// A new global symbol. Its ending keeps it apart from the program's own and from locals.
    fn symbol(&mut self, stem: &str) -> Name {
        self.symbols += 1;
        Name::numbered(stem, self.symbols, ".2")
    }

    fn name_of(&mut self, entity: Entity) -> Name {
        if let Some(&name) = self.names.get(&entity) {
            return name;
        }
        let name = self.symbol(&self.stem(entity));
        self.names.insert(entity, name);
        self.pending.push_back((entity, name));
        name
    }

    fn version(&mut self, version: VersionId) -> Name {
        self.name_of(Entity::Version(version))
    }

    fn write_pending(&mut self) {
        while let Some((entity, name)) = self.pending.pop_front() {
            self.declare(entity, name);
        }
    }

    fn finish(self, main: Name) -> Node {
        let Self { at, classes, open_instances, types, globals, procs, .. } = self;
        nif!(at => (program {main} {..classes.into_values()} {..open_instances} {..types}
            {..globals} {..procs}))
    }
}

/// Writes the code of one version.
struct Writer<'w, 'p, 't> {
    unit: &'w mut Unit<'p, 't>,
    program: &'p Program<'t>,
    version: VersionId,
    function: &'p Function<'t>,
    /// The position of the operation that is being written.
    at: Pos,
    /// The locals that have been declared, with the flag of each that may be unset.
    locals: FxHashMap<Name, Option<Name>>,
    symbols: usize,
}

impl<'w, 'p, 't> Writer<'w, 'p, 't> {
    fn new(unit: &'w mut Unit<'p, 't>, version: VersionId) -> Self {
        let program = unit.program;
        let function = &program.functions[unit.analysis.function_of(version)];
        let locals = FxHashMap::default();
        Self { unit, program, version, function, at: function.at, locals, symbols: 0 }
    }

    fn analysis(&self) -> &Analysis<'p, 't> {
        &self.unit.analysis
    }

    /// A new symbol for a local.
    fn symbol(&mut self, stem: &str) -> Name {
        self.symbols += 1;
        Name::numbered(stem, self.symbols, ".1")
    }

    fn ty(&mut self, ty: Type) -> Node {
        self.unit.type_node(self.at, ty)
    }

    /// Runs `write` as the operation at `node`.
    fn at_node<T>(&mut self, node: &Node, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.at, node.pos());
        let result = write(self);
        self.at = outer;
        result
    }
}
