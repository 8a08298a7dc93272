//! The functions of edition 2, and what can be read off their text.

use indexmap::{IndexMap, IndexSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::nif::{Name, Node, Pos};
use crate::nurl::build::as_local;
use crate::nurl::edition::Edition;
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::typed::{Decl, Expr, params_of};
use crate::nurl::types::{Shape, Types, VOID};

/// A proc or a lambda.
pub struct Function<'t> {
    pub name: Name,
    pub at: Pos,
    pub origin: Origin,
    pub result: Name,
    pub params: &'t Node,
    pub body: &'t Node,
    /// The type and the captures of a lambda.
    pub closure: Option<(Name, &'t Node)>,
    /// The procs that it calls, and the lambdas that it makes closures of.
    pub callees: IndexSet<Name>,
}

impl Function<'_> {
    pub fn is_library(&self) -> bool {
        self.origin.has(Flag::Library)
    }

    pub fn is_unsafe(&self) -> bool {
        [Flag::Library, Flag::Unsafe, Flag::Raw].into_iter().any(|flag| self.origin.has(flag))
    }

    /// Whether C calls it.
    pub fn is_exported(&self) -> bool {
        self.name.as_str().ends_with(".c")
    }

    pub fn captures(&self) -> impl Iterator<Item = (Name, Name)> {
        self.closure.into_iter().flat_map(|(_, captures)| params_of(captures))
    }

    pub fn param(&self, index: usize) -> Option<Name> {
        self.params.children().get(index)?.children().first()?.as_def()
    }
}

pub struct Program<'t> {
    pub functions: IndexMap<Name, Function<'t>>,
    /// The proc that copies each handle which has one.
    pub cloners: FxHashMap<Name, Name>,
    /// The handles whose copies share their contents.
    pub shared: IndexSet<Name>,
    pub entry: Option<Name>,
    pub destructors: FxHashSet<Name>,
    /// The procs that dropping or copying a value calls.
    pub hooks: FxHashSet<Name>,
    /// The parameters that get a value whose destructor is running.
    pub dying: FxHashSet<Name>,
    /// The globals that `unsafe` code assigns to.
    pub unsafe_globals: FxHashSet<Name>,
    /// A panic may unwind, because the program can recover from one.
    pub unwinds: bool,
    /// So may a drop or a copy, because the program has hooks of its own.
    pub hooks_unwind: bool,
}

impl<'t> Program<'t> {
    pub fn of(root: &'t Node, types: &Types) -> Self {
        let (functions, cloners, hooks, dying, unsafe_globals) = Default::default();
        let mut program = Self {
            functions,
            cloners,
            shared: IndexSet::new(),
            entry: None,
            destructors: types.iter().filter_map(|(_, shape)| shape.drop_method()).collect(),
            hooks,
            dying,
            unsafe_globals,
            unwinds: false,
            hooks_unwind: false,
        };
        for decl in root.children() {
            if let Decl::Cloner { ty, verb, proc } = Decl::of(decl) {
                program.cloners.insert(ty, proc);
                program.shared.extend((verb == "share").then_some(ty));
            } else if let Decl::Entry { main } = Decl::of(decl) {
                program.entry = Some(main);
            } else if let Some(function) = function(decl, types) {
                program.add(function);
            }
        }
        program.hooks =
            program.destructors.iter().chain(program.cloners.values()).copied().collect();
        let is_own = |hook| program.functions.get(hook).is_some_and(|hook| !hook.is_library());
        program.hooks_unwind = program.unwinds && program.hooks.iter().any(is_own);
        program.find_dying();
        program
    }

    fn add(&mut self, mut function: Function<'t>) {
        for node in function.body.descendants() {
            match Expr::of(node) {
                Expr::Call { callee, .. } | Expr::Closure { lambda: callee, .. } => {
                    function.callees.insert(callee);
                }
                Expr::Intrinsic { name, .. } => {
                    self.unwinds |= matches!(
                        Intrinsic::named(name),
                        Some(Intrinsic::Recover | Intrinsic::UnwindIf)
                    );
                }
                Expr::Assign { place, .. } if function.is_unsafe() => {
                    if let Expr::Global { name, .. } = Expr::of(place) {
                        self.unsafe_globals.insert(name);
                    }
                }
                _ => {}
            }
        }
        self.functions.insert(function.name, function);
    }

    /// A destructor may hand its receiver on, and that must not call the destructor again.
    fn find_dying(&mut self) {
        let mut pending: Vec<(Name, usize)> = self.destructors.iter().map(|&it| (it, 0)).collect();
        while let Some((name, index)) = pending.pop() {
            let Some(function) = self.functions.get(&name) else { continue };
            let Some(param) = function.param(index).filter(|&it| self.dying.insert(it)) else {
                continue;
            };
            for node in function.body.descendants() {
                if let Expr::Call { callee, args, .. } = Expr::of(node) {
                    let position = args.iter().position(|arg| as_local(arg) == Some(param));
                    pending.extend(position.map(|index| (callee, index)));
                }
            }
        }
    }

    /// The functions in groups that call each other, each group after those that it calls.
    pub fn callees_first(&self) -> Vec<Vec<Name>> {
        let mut graph = DiGraph::<Name, ()>::new();
        for &name in self.functions.keys() {
            graph.add_node(name);
        }
        for (index, function) in self.functions.values().enumerate() {
            for callee in function.callees.iter().filter_map(|it| self.functions.get_index_of(it)) {
                graph.add_edge(NodeIndex::new(index), NodeIndex::new(callee), ());
            }
        }
        let names = |group: Vec<NodeIndex>| group.into_iter().map(|node| graph[node]).collect();
        kosaraju_scc(&graph).into_iter().map(names).collect()
    }

    /// Calls `update` for each function of `group` until none gives true, which says that its
    /// callers need another turn.
    pub fn iterate(&self, group: &[Name], mut update: impl FnMut(&Function<'t>) -> bool) {
        let mut callers: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        for &caller in group {
            for &callee in &self.functions[&caller].callees {
                callers.entry(callee).or_default().push(caller);
            }
        }
        let mut pending: IndexSet<Name> = group.iter().copied().collect();
        while let Some(name) = pending.pop() {
            if update(&self.functions[&name]) {
                pending.extend(callers.get(&name).into_iter().flatten());
            }
        }
    }
}

/// Whether a declaration is of edition 2.
pub fn is_of_edition_2(decl: &Node) -> bool {
    match Decl::of(decl) {
        Decl::Proc { origin, .. } | Decl::Lambda { origin, .. } | Decl::Global { origin, .. } => {
            Origin::of(origin).edition == Edition::V2
        }
        Decl::Cloner { .. } => true,
        _ => false,
    }
}

fn function<'t>(decl: &'t Node, types: &Types) -> Option<Function<'t>> {
    let (name, origin, result, params, body, closure) = match Decl::of(decl) {
        _ if !is_of_edition_2(decl) => return None,
        Decl::Proc { name, origin, result, params, body } => {
            (name, origin, result, params, body, None)
        }
        Decl::Lambda { name, origin, ty, params, captures, body } => {
            let result = match *types.shape(ty) {
                Shape::Function { result, .. } => result,
                _ => *VOID,
            };
            (name, origin, result, params, body, Some((ty, captures)))
        }
        _ => return None,
    };
    let (at, origin, callees) = (decl.pos(), Origin::of(origin), IndexSet::new());
    Some(Function { name, at, origin, result, params, body, closure, callees })
}
