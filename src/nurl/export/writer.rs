//! Adds procs to a program in `nurl-typed`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::crossing::{Crossing, Way};
use super::handles::HandleTypes;
use super::reach::{Reach, Step};
use super::unwind::copy;
use crate::nif::{Def, Ident, Module, Name, Node, Pos, nif};
use crate::nurl::build::{binary, not, when};
use crate::nurl::check::Exports;
use crate::nurl::drops::survey::{Fate, Survey};
use crate::nurl::edition::{Edition, Feature};
use crate::nurl::intrinsic::Intrinsic;
use crate::nurl::origin::{Flag, Origin};
use crate::nurl::own::Flow;
use crate::nurl::typed::{Decl, Symbols, params_of, type_of};
use crate::nurl::types::{BOOL, INT, STR, Shape, Types, VOID};

/// Calls a built-in, whose result has a type: `host!(self, *INT, nurl_host_pause())`.
macro_rules! host {
    ($writer:expr, $ty:expr, $function:ident($($arg:expr),* $(,)?)) => {{
        let args = vec![$($crate::nif::Node::clone(&$arg)),*];
        let function = $crate::runtime::api::Function::$function;
        $crate::nurl::build::builtin($writer.at, $ty, function, args)
    }};
}
pub(super) use host;

#[derive(Clone)]
pub struct Proc {
    /// The name and the type of each.
    pub params: Vec<(Name, Name)>,
    pub result: Name,
    pub edition: Edition,
}

pub struct Writer<'w> {
    pub typed: &'w Module,
    pub offered: &'w Exports,
    /// The number of the program.
    pub program: usize,
    pub handle_types: &'w mut HandleTypes,
    pub types: Types,
    pub symbols: Symbols,
    pub procs: FxHashMap<Name, Proc>,
    pub drop_methods: FxHashSet<Name>,
    /// What the memory models of the first editions and of edition 2 know.
    pub flow: Flow,
    survey: Survey,
    reach: Reach,
    reached: FxHashMap<Step, FxHashSet<Step>>,
    /// What may lead to a callback.
    pub calling_back: FxHashSet<Step>,
    /// Whether NURL may keep a callback, and so call it while it is not an argument.
    pub keeps_callbacks: bool,
    /// The procs that convert a type, for edition 2 or not.
    pub converters: FxHashMap<(Name, Way, bool), Name>,
    /// The type of a callback's ticket, for edition 2 or not.
    pub tickets: FxHashMap<bool, Name>,
    /// The type and the lambda of the closure that drops a box. Edition 2 has one for each type.
    pub box_drops: FxHashMap<Option<Name>, (Name, Name)>,
    /// The position and the edition of all that is written now.
    pub at: Pos,
    pub edition: Edition,
    /// `*v`
    pub raw: Name,
    pub output: Vec<Node>,
}

impl<'w> Writer<'w> {
    pub fn new(
        typed: &'w Module,
        offered: &'w Exports,
        program: usize,
        handle_types: &'w mut HandleTypes,
    ) -> Self {
        let (mut types, mut symbols) = (Types::of(&typed.root), Symbols::after(&typed.root));
        let mut procs = FxHashMap::default();
        for decl in typed.root.children() {
            if let Decl::Proc { name, origin, result, params, .. } = Decl::of(decl) {
                let (params, edition) = (params_of(params).collect(), Origin::of(origin).edition);
                procs.insert(name, Proc { params, result, edition });
            }
        }
        let mut writer = Self {
            drop_methods: types.iter().filter_map(|(_, shape)| shape.drop_method()).collect(),
            flow: Flow::of(&typed.root, &types),
            survey: Survey::of(&typed.root),
            reach: Reach::of(&typed.root, &types),
            raw: types.pointer_to(*VOID, &mut symbols),
            at: typed.root.pos(),
            typed,
            offered,
            program,
            handle_types,
            types,
            symbols,
            procs,
            reached: FxHashMap::default(),
            calling_back: FxHashSet::default(),
            keeps_callbacks: false,
            converters: FxHashMap::default(),
            tickets: FxHashMap::default(),
            box_drops: FxHashMap::default(),
            edition: Edition::default(),
            output: Vec::new(),
        };
        writer.find_callbacks();
        writer
    }

    fn find_callbacks(&mut self) {
        let mut callbacks = Vec::new();
        for &proc in self.offered.offers.iter().filter_map(|offer| offer.proc.as_ref().ok()) {
            let Proc { params, edition, .. } = &self.procs[&proc];
            for (index, &(_, ty)) in params.iter().enumerate() {
                let closures = self.callbacks_in(ty);
                // Edition 2 can copy a closure, and one callback may give another.
                let may_be_kept = edition.has(Feature::Moves)
                    || closures.len() > 1
                    || self.flow.may_outlive_call(proc, index);
                self.keeps_callbacks |= may_be_kept && !closures.is_empty();
                callbacks.extend(closures.into_iter().map(Step::Apply));
            }
        }
        self.calling_back = self.reach.leading_to(callbacks);
    }

    /// The program with its adapters.
    pub fn finish(mut self) -> Module {
        let (failing, mut decls) = (std::mem::take(&mut self.calling_back), Vec::new());
        for decl in self.typed.root.children() {
            if !matches!(Decl::of(decl), Decl::Type { .. }) {
                self.at = decl.pos();
                decls.push(self.unwinding(decl, &failing));
            }
        }
        let written = self.output.iter().map(copy);
        let at = self.typed.root.pos();
        self.typed
            .with_root(nif!(at => (stmts {..self.types.declarations()} {..decls} {..written})))
    }

    pub fn leads_to(&mut self, proc: Name, goal: Step) -> bool {
        let reached = self.reached.entry(goal).or_insert_with(|| self.reach.leading_to([goal]));
        reached.contains(&Step::Code(proc))
    }

    pub fn new_type(&mut self, stem: &str, shape: Shape) -> Name {
        let name = self.symbols.fresh(stem);
        self.types.define(name, shape, Pos::NONE);
        name
    }

    /// Whether what is written now has edition 2's memory model.
    pub fn moves(&self) -> bool {
        self.edition.has(Feature::Moves)
    }

    /// What a proc of edition 2 does with an argument.
    pub fn fate(&self, proc: Name, index: usize) -> Fate {
        self.survey.fate(proc, index)
    }

    pub fn is_copyable(&self, ty: Name) -> bool {
        !self.moves() || self.survey.kinds.is_copyable(ty)
    }

    pub fn is_owning(&self, ty: Name) -> bool {
        self.survey.kinds.is_owning(ty)
    }

    /// Whether a result has a handle that may point into something else.
    pub fn has_viewing_handle(&self, ty: Name) -> bool {
        self.parts(ty, Way::Out).into_iter().any(|(part, _)| {
            matches!(self.crossing(part), Crossing::Handle | Crossing::Pointer)
                && self.survey.kinds.is_viewing(part)
        })
    }

    fn origin(&self) -> Option<Node> {
        self.moves().then(|| Origin::new(self.edition).with(Flag::Unsafe, true).node(self.at))
    }

    pub fn add_proc(
        &mut self,
        stem: &str,
        result: Name,
        params: Vec<Node>,
        body: Vec<Node>,
    ) -> Name {
        let name = self.symbols.fresh(stem);
        self.output.push(nif!(self.at => (proc {Def(name)} {self.origin()} {result}
            (params {..params}) (block {result} {..body}))));
        name
    }

    pub fn add_lambda(
        &mut self,
        stem: &str,
        ty: Name,
        [params, captures]: [Vec<Node>; 2],
        body: Node,
    ) -> Name {
        let name = self.symbols.fresh(stem);
        self.output.push(nif!(self.at => (lambda {Def(name)} {self.origin()} {ty}
            (params {..params}) (params {..captures}) {body})));
        name
    }

    /// A parameter, and its use.
    pub fn param(&mut self, stem: &str, ty: Name) -> (Node, Node) {
        let name = self.symbols.fresh(stem);
        (nif!(self.at => (param {Def(name)} {ty})), nif!(self.at => (local {ty} {name})))
    }

    /// The declaration of a variable for a value, and its use.
    pub fn bind(&mut self, stem: &str, value: Node) -> (Node, Node) {
        let (name, ty) = (self.symbols.fresh(stem), type_of(&value));
        (nif!(self.at => (let {Def(name)} {ty} {value})), nif!(self.at => (local {ty} {name})))
    }

    /// Declares a variable at the end of `body`, and gives its use.
    pub fn declare(&mut self, stem: &str, value: Node, body: &mut Vec<Node>) -> Node {
        let (declaration, variable) = self.bind(stem, value);
        body.push(declaration);
        variable
    }

    /// The same for a value that may have failed, in a function of this result.
    pub fn checked(&mut self, stem: &str, value: Node, result: Name, body: &mut Vec<Node>) -> Node {
        let variable = self.declare(stem, value, body);
        body.push(self.check(result));
        variable
    }

    /// A use of a variable that does not move it.
    pub fn borrowed(&self, variable: &Node) -> Node {
        match self.moves() {
            true => nif!(self.at => (cursor {type_of(variable)} {variable})),
            false => variable.clone(),
        }
    }

    /// A call of one of the program's own procs.
    pub fn call(&self, proc: Name, args: &[&Node]) -> Node {
        nif!(self.at => (call {self.procs[&proc].result} {proc} {..args.iter().copied()}))
    }

    pub fn intrinsic(&self, ty: Name, intrinsic: Intrinsic, args: &[Node]) -> Node {
        nif!(self.at => (intrinsic {ty} {Ident(intrinsic.name())} {..args}))
    }

    pub fn int(&self, value: impl TryInto<i64>) -> Node {
        nif!(self.at => (lit {*INT} {value.try_into().unwrap_or(i64::MAX)}))
    }

    pub fn text(&self, text: &str) -> Node {
        nif!(self.at => (lit {*STR} {text}))
    }

    pub fn zero(&self, ty: Name) -> Node {
        if ty == *VOID { nif!(self.at => (block {ty})) } else { nif!(self.at => (zero {ty})) }
    }

    pub fn convert(&self, ty: Name, value: Node) -> Node {
        if type_of(&value) == ty { value } else { nif!(self.at => (conv {ty} {value})) }
    }

    pub fn has_failed(&self) -> Node {
        host!(self, *BOOL, nurl_host_failed())
    }

    pub fn has_not_failed(&self) -> Node {
        not(&self.has_failed())
    }

    /// Returns from a function of this result after an exception.
    pub fn leave(&self, result: Name) -> Node {
        nif!(self.at => (ret {self.zero(result)}))
    }

    /// Does that if there is one. The caller must test for it too.
    pub fn check(&self, result: Name) -> Node {
        when(self.has_failed(), vec![self.leave(result)], Vec::new())
    }

    /// The same in code that the program calls, where edition 2 unwinds as for a panic.
    pub fn unwind(&self, result: Name) -> Node {
        match self.moves() {
            true => self.intrinsic(*VOID, Intrinsic::UnwindIf, &[self.has_failed()]),
            false => self.check(result),
        }
    }

    /// Adds to `body` a loop that runs what `round` writes for each index below `count`.
    pub fn repeat(
        &mut self,
        count: &Node,
        body: &mut Vec<Node>,
        round: impl FnOnce(&mut Self, &Node) -> Vec<Node>,
    ) {
        let index = self.declare("index", self.int(0), body);
        let (round, next) = (round(self, &index), binary(*INT, "add", &index, &self.int(1)));
        body.push(nif!(self.at => (while {binary(*BOOL, "lt", &index, count)}
            (block {*VOID} {..round} (asgn {&index} {next})))));
    }
}

pub fn choose(cond: Node, then: Node, otherwise: Node) -> Node {
    nif!(cond.pos() => (cond {type_of(&then)} (branches (branch {cond} {then})) {otherwise}))
}
