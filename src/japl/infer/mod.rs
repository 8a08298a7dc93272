//! Whole-program type inference.
//!
//! Each function is interpreted over types, once for each outline of arguments that it is called
//! with, within limits. What outlives a statement is kept in cells: variables, fields, results and
//! the items of containers. When a cell grows, the versions that read it are interpreted again.
//!
//! What the analysis cannot follow *escapes*: it becomes part of `ANY`, which the runtime handles
//! by looking at each value. Escape is as narrow as it can be. An escaped instance exposes only the
//! attributes that untyped code names, so one dynamic use leaves the rest of a program typed.

mod attribute;
mod builtin;
mod call;
mod describe;
mod escape;
mod expression;
mod facts;
mod instance;
mod narrow;
mod native;
mod object;
mod operator;
mod origin;
mod plan;
mod primitive;
mod rejoin;
mod split;
mod statement;
mod store;
#[cfg(test)]
mod tests;
mod version;
mod warning;

use index_vec::{IndexVec, define_index_type};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::program::{ClassId, FunctionId, NodeId, Program, Storage};
use super::resolved::Flavor;
use super::types::{Cell, Container, Literal, Type};
use crate::nif::{Name, Node};
use split::Splits;
use store::Store;
use version::{Call, FactoryCall};

pub use attribute::{Destination, Place};
pub use expression::handled_classes;
pub use narrow::kind_test;
pub use object::{ClosureId, Instance, Object};
pub use plan::{CallPlan, Invocation, Method, Target};

define_index_type! {
    /// A copy of a function for the arguments of some of its calls.
    pub struct VersionId = u32;
}

/// How deep a call's new target is analysed at once. Beyond that it waits for its turn.
const DEEPEST_DESCENT: usize = 200;

pub struct Analysis<'p, 't> {
    pub program: &'p Program<'t>,
    pub store: Store,
    pub versions: IndexVec<VersionId, Version>,
    pub closures: IndexVec<ClosureId, Closure>,
    pub classes: IndexVec<ClassId, ClassState>,
    pub main: VersionId,
    /// The attributes that untyped code reads, in the order in which they were met.
    pub dynamic_reads: IndexMap<Name, (), FxBuildHasher>,
    dynamic_writes: FxHashSet<Name>,
    reads_every_name: bool,
    writes_every_name: bool,
    pub escaped: FxHashSet<Object>,
    /// For each attribute, the classes that have a cell for it.
    attribute_owners: FxHashMap<Name, Vec<ClassId>>,
    closure_ids: FxHashMap<(FunctionId, Option<VersionId>), ClosureId>,
    version_ids: FxHashMap<(ClosureId, u64), VersionId>,
    version_counts: IndexVec<FunctionId, usize>,
    /// How many nodes of versions each call in the source has sponsored, and how many sponsored
    /// versions each call has gone to.
    sponsored_nodes: FxHashMap<NodeId, usize>,
    sponsored_targets: FxHashMap<Call, usize>,
    splits: Splits,
    instance_sites: IndexMap<(VersionId, NodeId, ClassId), Cell, FxBuildHasher>,
    factory_calls: IndexMap<(Call, ClosureId), FactoryCall, FxBuildHasher>,
    /// The fields for each site that leads others or stands alone.
    fields: FxHashMap<Cell, instance::Fields>,
    /// Whether all types have been found, and what is left is to merge sites.
    has_settled: bool,
    globals: FxHashMap<Name, Cell>,
    /// The instances of fixed classes that are raised.
    thrown: Cell,
    /// The variables that each loop or `try` assigns.
    assigned_within: FxHashMap<NodeId, FxHashSet<Name>>,
    descent: usize,
}

pub struct Closure {
    pub function: FunctionId,
    /// The version whose variables it captures.
    pub maker: Option<VersionId>,
    /// For each parameter, its default.
    pub defaults: Vec<Cell>,
    /// The version that the runtime calls.
    pub entry: Option<VersionId>,
    /// The version for the calls that came after the limit.
    overflow: Option<VersionId>,
}

pub struct Version {
    pub closure: ClosureId,
    pub params: Vec<Cell>,
    /// What a call gives.
    pub result: Cell,
    /// The cells of the generator or coroutine that a call gives, and otherwise `result`.
    produced: Cell,
    pub reaches_end: bool,
    variables: FxHashMap<Name, Cell>,
    /// The containers that it makes.
    sites: FxHashMap<(NodeId, Container), Cell>,
    /// The classes that it calls.
    constructed: FxHashSet<ClassId>,
    /// What the last interpretation found. An expression that it did not reach has no type.
    types: FxHashMap<NodeId, Type>,
    plans: FxHashMap<NodeId, CallPlan>,
    failures: Vec<warning::Failure>,
    /// The version that each call goes to, for each function and class of receiver.
    targets: FxHashMap<(NodeId, ClosureId, Option<ClassId>), VersionId>,
    /// The outline that it is filed under, and how many calls go to it.
    outline: Option<u64>,
    callers: usize,
    /// The version whose call it was made for.
    creator: Option<VersionId>,
    /// The call in the source that pays for what it calls. In a function's first version, each call
    /// pays for itself.
    sponsor: Option<NodeId>,
}

pub struct ClassState {
    /// The instances that the runtime makes, those that escape, and all if the class is not split.
    pub common: Instance,
    pub members: IndexMap<Name, Cell, FxBuildHasher>,
    /// Whether untyped code can call the class or a subclass.
    constructed_dynamically: bool,
    /// Holds something once `ANY` may include the class, a subclass, or an instance of either.
    within_any: Cell,
}

impl<'p, 't> Analysis<'p, 't> {
    pub fn run(program: &'p Program<'t>) -> Self {
        let first = Self::with_splits(program, Splits::default());
        let splits = if program.untyped { Splits::default() } else { first.find_splits() };
        if splits.is_empty() {
            return first;
        }
        let mut second = Self::with_splits(program, splits);
        second.has_settled = true;
        second.rejoin_sites();
        second.settle(VersionId::new(0));
        second.store.freeze();
        second
    }

    fn with_splits(program: &'p Program<'t>, splits: Splits) -> Self {
        let mut store = Store::default();
        let class_state = |class| ClassState {
            common: Instance { class, site: store.cell() },
            members: IndexMap::default(),
            constructed_dynamically: false,
            within_any: store.cell(),
        };
        let mut analysis = Self {
            program,
            classes: program.classes.indices().map(class_state).collect(),
            thrown: store.cell(),
            store,
            versions: IndexVec::new(),
            closures: IndexVec::new(),
            main: VersionId::new(0),
            dynamic_reads: IndexMap::default(),
            dynamic_writes: FxHashSet::default(),
            reads_every_name: false,
            writes_every_name: false,
            escaped: FxHashSet::default(),
            attribute_owners: FxHashMap::default(),
            closure_ids: FxHashMap::default(),
            version_ids: FxHashMap::default(),
            version_counts: program.functions.iter().map(|_| 0).collect(),
            sponsored_nodes: FxHashMap::default(),
            sponsored_targets: FxHashMap::default(),
            splits,
            instance_sites: IndexMap::default(),
            factory_calls: IndexMap::default(),
            fields: FxHashMap::default(),
            has_settled: false,
            globals: FxHashMap::default(),
            assigned_within: FxHashMap::default(),
            descent: 0,
        };
        let main = analysis.closure(program.modules[program.main_module()].body, None);
        analysis.main = analysis.entry(main);
        analysis.settle(VersionId::new(0));
        analysis
    }

    /// Interprets the stale versions from `first` on until none is left. Sweeps go from callees to
    /// callers and back, so that a long chain of calls settles in either direction in one sweep.
    fn settle(&mut self, first: VersionId) {
        let (mut downwards, mut last) = (true, VersionId::new(VersionId::MAX_INDEX));
        loop {
            self.handle_escapes();
            let stale = &self.store.stale;
            let next = if downwards {
                stale.range(first..last).next_back()
            } else {
                stale.range(last..).next()
            };
            match next.copied() {
                Some(version) => {
                    self.store.stale.remove(&version);
                    self.interpret(version);
                    last = if downwards { version } else { version + 1 };
                }
                None if stale.range(first..).next().is_none() => return,
                None => downwards = !downwards,
            }
        }
    }

    fn interpret(&mut self, version: VersionId) {
        let outer = self.store.reader.replace(version);
        self.descent += 1;
        statement::Frame::interpret(self, version);
        self.descent -= 1;
        self.store.reader = outer;
    }

    fn closure(&mut self, function: FunctionId, maker: Option<VersionId>) -> ClosureId {
        let maker = maker.filter(|_| self.program.functions[function].has_environment);
        *self.closure_ids.entry((function, maker)).or_insert_with(|| {
            let defaults =
                self.program.functions[function].params.iter().map(|_| self.store.cell()).collect();
            self.closures.push(Closure { function, maker, defaults, entry: None, overflow: None })
        })
    }

    /// The closure of a function of the prelude, which no code makes.
    pub fn provided(&mut self, function: FunctionId) -> ClosureId {
        let closure = self.closure(function, None);
        for (index, param) in self.program.functions[function].params.iter().enumerate() {
            if let Some(default) = param.default.and_then(Literal::written) {
                self.store.flow(self.closures[closure].defaults[index], default.into());
            }
        }
        closure
    }

    fn add_version(&mut self, closure: ClosureId) -> VersionId {
        let function = &self.program.functions[self.closures[closure].function];
        let result = self.store.cell();
        let container = match function.flavor {
            Flavor::Plain => None,
            Flavor::Generator => Some(Container::Generator),
            Flavor::Async => Some(Container::Awaitable),
        };
        let produced = container.map_or(result, |container| {
            let first = self.store.container(container);
            self.store.flow(result, Type::holding(container, first));
            first
        });
        let version = self.versions.push(Version {
            closure,
            params: function.params.iter().map(|_| self.store.cell()).collect(),
            result,
            produced,
            reaches_end: false,
            variables: FxHashMap::default(),
            sites: FxHashMap::default(),
            constructed: FxHashSet::default(),
            types: FxHashMap::default(),
            plans: FxHashMap::default(),
            failures: Vec::new(),
            targets: FxHashMap::default(),
            outline: None,
            callers: 0,
            creator: None,
            sponsor: None,
        });
        self.store.stale.insert(version);
        version
    }

    fn entry(&mut self, closure: ClosureId) -> VersionId {
        let version = self.closures[closure].entry.unwrap_or_else(|| self.add_version(closure));
        *self.closures[closure].entry.insert(version)
    }

    fn variable_cell(&mut self, version: VersionId, name: Name) -> Cell {
        let cells = match self.declaring_version(version, name) {
            Some(owner) => &mut self.versions[owner].variables,
            None => &mut self.globals,
        };
        *cells.entry(name).or_insert_with(|| self.store.cell())
    }

    /// The version that has a variable which `version` uses, or nothing for a global.
    pub fn declaring_version(&self, mut version: VersionId, name: Name) -> Option<VersionId> {
        let variable = self.program.variable(name);
        if variable.storage == Storage::Global {
            return None;
        }
        loop {
            let closure = &self.closures[self.versions[version].closure];
            if closure.function == variable.owner {
                return Some(version);
            }
            version = closure.maker?;
        }
    }
}

/// The results.
impl Analysis<'_, '_> {
    pub fn function_of(&self, version: VersionId) -> FunctionId {
        self.closures[self.versions[version].closure].function
    }

    /// The type of an expression, or nothing if it is never reached.
    pub fn type_at(&self, version: VersionId, node: &Node) -> Option<Type> {
        self.versions[version].types.get(&NodeId::of(node)).copied()
    }

    /// Everything that a variable ever holds.
    pub fn variable_type(&self, version: VersionId, name: Name) -> Type {
        let owner = self.declaring_version(version, name);
        let cells = owner.map_or(&self.globals, |owner| &self.versions[owner].variables);
        cells.get(&name).map_or(Type::NEVER, |&cell| self.store.peek(cell))
    }

    /// What the `ret` statements of a version give, where that is used.
    pub fn returned_type(&self, version: VersionId) -> Type {
        match self.program.functions[self.function_of(version)].flavor {
            Flavor::Generator => Type::NIL,
            _ => self.store.peek(self.versions[version].produced),
        }
    }

    /// What a call of a version gives.
    pub fn result_type(&self, version: VersionId) -> Type {
        self.store.peek(self.versions[version].result)
    }

    /// What the last interpretation decided for a call, or for the `raise` of a class.
    pub fn take_plan(&mut self, version: VersionId, call: &Node) -> Option<CallPlan> {
        self.versions[version].plans.remove(&NodeId::of(call))
    }

    /// The closure that a version makes of a function.
    pub fn closure_made(&self, version: VersionId, function: FunctionId) -> Option<ClosureId> {
        let maker = self.program.functions[function].has_environment.then_some(version);
        self.closure_ids.get(&(function, maker)).copied()
    }

    /// The container that a literal makes.
    pub fn site(&self, version: VersionId, node: &Node, container: Container) -> Option<Cell> {
        self.versions[version].sites.get(&(NodeId::of(node), container)).copied()
    }
}
