//! The memory model of edition 2: each value has one owner, which drops it.
//!
//! A function is rewritten again and again, callees first, until nothing new is found out about it:
//! which parameters are sinks, whether its result is lent or owned, which variables may own. The
//! last round has every move, copy and drop written out as [`steps`], under flags. The borrow
//! checker reads that. Then [`flags`] removes the tests whose answer is known, and [`glue`] makes
//! the procs that drop and copy each type.
//!
//! `: String a ( make )  ? c { ( eat a ) } {}` becomes
//! `(let :a (call make)) (asgn a_owns 1) (cond c (call eat (block (asgn a_owns 0) a)))
//! (cond a_owns (call String_drop a))`.

mod assign;
mod binding;
mod call;
mod closure;
mod defer;
pub mod editions;
mod environment;
mod error;
mod expr;
mod flags;
mod frame;
mod function;
mod glue;
pub mod kinds;
mod place;
pub mod program;
mod raw;
pub mod steps;
pub mod survey;
mod tidy;
mod usage;
mod value;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use self::assign::Replacing;
use self::closure::Holding;
use self::error::Fault;
use self::frame::{Frame, Role};
use self::glue::Glue;
use self::kinds::Kinds;
use self::program::{Function, Program};
use self::steps::Body;
use self::usage::Usage;
use self::value::{Source, Summary, Use};
use super::borrows;
use super::build::{Member, boolean};
use super::origin::Flag;
use super::typed::{Decl, Symbols};
use super::types::{BOOL, Types};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::nif::{Def, Name, Node, Pos, nif};

/// The declarations of `nurl-owned` for those of `root` that are of edition 2.
pub fn run(
    root: &Node,
    older: editions::Older,
    types: &mut Types,
    symbols: &mut Symbols,
    diagnostics: &mut Diagnostics,
) -> Vec<Node> {
    let program = Program::of(root, types);
    let kinds = Kinds::of(&program, types);
    let (holdings, global_flags, output) = Default::default();
    let mut model = Model { types, symbols, summaries: older.0, holdings, global_flags, output };
    let mut bodies = FxHashMap::default();
    for group in program.callees_first() {
        for (name, work) in model.rewrite_group(&program, &kinds, &group) {
            work.errors.into_iter().for_each(|error| diagnostics.report(error));
            bodies.extend(work.body.map(|body| (name, body)));
        }
    }
    for function in program.functions.values().filter(|it| it.origin.has(Flag::Dispatch)) {
        model.check_dispatch(&program, function).into_iter().for_each(|it| diagnostics.report(it));
    }
    if diagnostics.errors() == 0 {
        borrows::check(&program, &kinds, model.types, &bodies, diagnostics);
    }
    if diagnostics.errors() > 0 {
        return Vec::new();
    }
    let is_kept = |decl: &&Node| matches!(Decl::of(decl), Decl::Global { .. } | Decl::Entry { .. });
    model.output.extend(root.children().iter().filter(is_kept).cloned());
    let mut glue = Glue::new(&mut model, &program, &kinds);
    for function in program.functions.values() {
        glue.declare(function, &bodies[&function.name]);
    }
    glue.finish();
    model.output
}

/// What all functions share.
struct Model<'m> {
    types: &'m mut Types,
    symbols: &'m mut Symbols,
    summaries: FxHashMap<Name, Summary>,
    holdings: FxHashMap<Name, Holding>,
    global_flags: FxHashMap<Name, Node>,
    output: Vec<Node>,
}

/// What the rounds so far have found out about the variables of a function.
#[derive(Default)]
struct Facts {
    /// What each is given after its declaration.
    sources: FxHashMap<Name, Source>,
    /// The members that move out of those which are also assigned to.
    moved: FxHashMap<Name, IndexSet<Vec<Member>>>,
    /// Those that must be owners, though they start as a borrow.
    owners: FxHashSet<Name>,
    /// The strings that cannot be, because raw memory is assigned to them.
    cursors: FxHashSet<Name>,
    /// This round has found something that it should have known from its start.
    is_new: bool,
    /// It has made a borrow an owner, so what was found to be lent may not be.
    is_revised: bool,
}

struct Work {
    usage: Usage,
    facts: Facts,
    body: Option<Body>,
    errors: Vec<Diagnostic>,
}

/// One round over one function.
struct Rewriter<'r, 'm> {
    model: &'r mut Model<'m>,
    program: &'r Program<'r>,
    kinds: &'r Kinds,
    function: &'r Function<'r>,
    usage: &'r Usage,
    facts: &'r mut Facts,
    summary: Summary,
    frame: Frame,
    /// Where a panic goes: to the epilogue, or to the end of the current defer.
    exit: Name,
    defers: defer::Defers,
    /// The place that tells the caller whether a mixed result is owned.
    result_flag: Option<Node>,
    /// The result and its flag, where a panic in the epilogue must drop it.
    result: Option<(Node, Node)>,
    /// The parameters that are returned whole.
    returned: value::Params,
    place_param: Option<Name>,
    replacing: Option<Replacing>,
    /// The pointers to memory that the function has allocated.
    new_memory: FxHashSet<Name>,
    /// Those to the environment of a closure.
    environments: FxHashSet<Name>,
    errors: Vec<Diagnostic>,
}

impl Model<'_> {
    /// Rewrites functions that call each other.
    fn rewrite_group(
        &mut self,
        program: &Program<'_>,
        kinds: &Kinds,
        group: &[Name],
    ) -> IndexMap<Name, Work> {
        let mut works = IndexMap::new();
        for name in group {
            let function = &program.functions[name];
            let params =
                Rewriter::written_uses(function.params, program.destructors.contains(name));
            self.summaries.insert(*name, Summary { params, ..Summary::default() });
            let usage = Usage::of(function.body, kinds);
            works.insert(
                *name,
                Work { usage, facts: Facts::default(), body: None, errors: Vec::new() },
            );
        }
        loop {
            program.iterate(group, |function| {
                let before = self.summaries[&function.name].clone();
                self.rewrite(program, kinds, function, &mut works[&function.name]);
                before != self.summaries[&function.name]
            });
            if !works.values().any(|work| work.facts.is_revised) {
                return works;
            }
            for (name, work) in &mut works {
                work.facts.is_revised = false;
                work.facts.sources.clear();
                let params = std::mem::take(&mut self.summaries.entry(*name).or_default().params);
                self.summaries.insert(*name, Summary { params, ..Summary::default() });
            }
        }
    }

    fn rewrite(
        &mut self,
        program: &Program<'_>,
        kinds: &Kinds,
        function: &Function<'_>,
        work: &mut Work,
    ) {
        loop {
            let before = self.summaries[&function.name].clone();
            let mut rewriter = Rewriter {
                exit: self.symbols.fresh("exit"),
                model: self,
                program,
                kinds,
                function,
                usage: &work.usage,
                facts: &mut work.facts,
                summary: before.clone(),
                frame: Frame::default(),
                defers: defer::Defers::default(),
                result_flag: None,
                result: None,
                returned: value::Params::default(),
                place_param: None,
                replacing: None,
                new_memory: FxHashSet::default(),
                environments: FxHashSet::default(),
                errors: Vec::new(),
            };
            work.body = Some(rewriter.function());
            let Rewriter { summary, errors, .. } = rewriter;
            // These decide how the function starts, and what each `^` does.
            let outline = |summary: &Summary| {
                let is_destructor = program.destructors.contains(&function.name);
                let hands_over = function.is_exported() && summary.result.may_own;
                [summary.result.is_mixed(), hands_over, is_destructor && summary.may_unwind]
            };
            let is_settled =
                !std::mem::take(&mut work.facts.is_new) && outline(&before) == outline(&summary);
            work.errors = errors;
            self.summaries.insert(function.name, summary);
            if is_settled {
                return;
            }
        }
    }

    /// The impls that a method of a trait object chooses between must take their arguments alike.
    fn check_dispatch(&self, program: &Program<'_>, dispatch: &Function<'_>) -> Option<Diagnostic> {
        let impls: Vec<&Function<'_>> =
            dispatch.callees.iter().filter_map(|name| program.functions.get(name)).collect();
        let find = |index: usize, keeps: bool| {
            let takes = |it: &&&Function<'_>| {
                self.summaries[&it.name]
                    .params
                    .get(index)
                    .is_some_and(|&how| (how != Use::Read) == keeps)
            };
            impls.iter().find(takes).map(|it| it.at)
        };
        let stem = dispatch.name.stem();
        let method = stem.rsplit_once("_dyn_").map_or(stem, |(method, _)| method);
        let fault = match find(0, true) {
            Some(keeps) => Fault::ReceiverKept { method, keeps },
            None => (1..dispatch.params.children().len()).find_map(|index| {
                let (keeps, borrows) = (find(index, true)?, find(index, false)?);
                Some(Fault::ImplsDisagree { method, argument: index + 1, keeps, borrows })
            })?,
        };
        Some(fault.at(dispatch.at))
    }

    fn pointer_to(&mut self, ty: Name) -> Name {
        self.types.pointer_to(ty, self.symbols)
    }

    /// The global that says whether the global `name` owns its value.
    fn global_flag(&mut self, name: Name, at_first: bool, at: Pos) -> Node {
        let flag = self.global_flags.entry(name).or_insert_with(|| {
            let flag = self.symbols.fresh(format_args!("{}_owns", name.stem()));
            self.output.push(nif!(at => (gvar {Def(flag)} . {*BOOL} {boolean(at, at_first)})));
            nif!(at => (global {*BOOL} {flag}))
        });
        flag.clone()
    }
}

impl Rewriter<'_, '_> {
    fn infer_sink(&mut self, index: usize, how: Use) {
        if self.summary.params[index] == Use::Read {
            self.summary.params[index] = how;
            (self.facts.is_new, self.facts.is_revised) = (true, true);
        }
    }

    /// Has the next round give a variable a value of its own from the start.
    fn make_owner(&mut self, name: Name) {
        let variable = &self.frame.variables[&name];
        match variable.role {
            _ if variable.is_owner || self.usage.put_back.contains(&name) => {}
            Role::Param(index) if self.function.closure.is_none() => {
                self.infer_sink(index, Use::Keep)
            }
            Role::Param(_) | Role::Capture(_) => {}
            _ if self.facts.owners.insert(name) => {
                self.facts.cursors.remove(&name);
                (self.facts.is_new, self.facts.is_revised) = (true, true);
            }
            _ => {}
        }
    }

    fn fault(&mut self, at: Pos, fault: Fault) {
        self.errors.push(fault.at(at));
    }

    /// In the library, this is an error of whoever calls the function.
    fn cannot_copy(&mut self, at: Pos, ty: Name) {
        if self.function.is_library() || self.function.origin.has(Flag::Dispatch) {
            self.summary.cannot_copy.get_or_insert(ty);
        } else {
            self.fault(at, Fault::CannotCopy(ty.stem()));
        }
    }
}
