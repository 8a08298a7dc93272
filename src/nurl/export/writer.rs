//! Adds procs to a program in `nurl-typed`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::crossing::Way;
use super::reach::{Reach, Step};
use super::unwind::copy;
use crate::nif::{Def, Ident, Module, Name, Node, Pos, nif};
use crate::nurl::builtins;
use crate::nurl::check::Exports;
use crate::nurl::own::Flow;
use crate::nurl::typed::{Decl, Symbols, params_of, type_of};
use crate::nurl::types::{BOOL, INT, STR, Shape, Types, VOID};
use crate::runtime::api::Function;

/// Calls a built-in of `runtime/bridge` that gives a type: `host!(self, *INT, nurl_host_pause())`.
macro_rules! host {
    ($writer:expr, $ty:expr, $function:ident($($arg:expr),* $(,)?)) => {{
        let args = vec![$($crate::nif::Node::clone(&$arg)),*];
        $writer.builtin($ty, $crate::runtime::api::Function::$function, args)
    }};
}
pub(super) use host;

/// The number of each type that crosses as a handle. A type that a program declares is that
/// program's own, and the others are the same in all.
pub type HandleTypes = FxHashMap<(Option<usize>, String), usize>;

pub struct Writer<'w> {
    typed: &'w Module,
    pub offered: &'w Exports,
    /// The number of the program.
    pub program: usize,
    pub handle_types: &'w mut HandleTypes,
    pub types: Types,
    pub symbols: Symbols,
    /// The parameters and the result of each proc.
    pub procs: FxHashMap<Name, (Vec<(Name, Name)>, Name)>,
    pub drop_methods: FxHashSet<Name>,
    pub flow: Flow,
    reach: Reach,
    reached: FxHashMap<Step, FxHashSet<Step>>,
    /// What may lead to a callback.
    pub calling_back: FxHashSet<Step>,
    /// Whether NURL may keep a callback, and so call it while it is not an argument.
    pub keeps_callbacks: bool,
    /// The procs that convert a type.
    pub converters: FxHashMap<(Name, Way), Name>,
    /// The type and the lambda of the closure that drops the payload of a handle.
    pub release: Option<(Name, Name)>,
    /// The position of all that is written now.
    pub at: Pos,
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
            if let Decl::Proc { name, result, params, .. } = Decl::of(decl) {
                procs.insert(name, (params_of(params).collect(), result));
            }
        }
        let mut writer = Self {
            drop_methods: types.iter().filter_map(|(_, shape)| shape.drop_method()).collect(),
            flow: Flow::of(&typed.root, &types),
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
            release: None,
            output: Vec::new(),
        };
        writer.find_callbacks();
        writer
    }

    fn find_callbacks(&mut self) {
        let mut callbacks = Vec::new();
        for &proc in self.offered.offers.iter().filter_map(|offer| offer.proc.as_ref().ok()) {
            for (index, &(_, ty)) in self.procs[&proc].0.iter().enumerate() {
                let closures = self.callbacks_in(ty);
                // What one callback gives may be another, which no parameter accounts for.
                self.keeps_callbacks |= closures.len() > 1
                    || (!closures.is_empty() && self.flow.may_outlive_call(proc, index));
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

    pub fn add_proc(&mut self, name: Name, result: Name, params: Vec<Node>, body: Vec<Node>) {
        self.output.push(nif!(self.at => (proc {Def(name)} . {result} (params {..params})
            (block {result} {..body}))));
    }

    pub fn add_lambda(
        &mut self,
        name: Name,
        ty: Name,
        [params, captures]: [Vec<Node>; 2],
        body: Node,
    ) {
        self.output.push(nif!(self.at => (lambda {Def(name)} . {ty} (params {..params})
            (params {..captures}) {body})));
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

    pub fn builtin(&self, ty: Name, function: Function, args: Vec<Node>) -> Node {
        nif!(self.at => (builtin {ty} {Ident(builtins::name_of(function))} {..args}))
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
        nif!(self.at => (unary {*BOOL} {Ident(Name::new("not"))} {self.has_failed()}))
    }

    /// Returns from a function of this result after an exception.
    pub fn leave(&self, result: Name) -> Node {
        nif!(self.at => (ret {self.zero(result)}))
    }

    /// Does that if there is one.
    pub fn check(&self, result: Name) -> Node {
        when(self.has_failed(), vec![self.leave(result)])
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

    /// The number and the name of a type that crosses as a handle.
    pub fn handle_type(&mut self, ty: Name) -> (Node, Node) {
        let mut target = ty;
        while let Shape::Pointer(inner) = *self.types.shape(target) {
            target = inner;
        }
        let is_universal = self.types.shape(target).is_scalar() || target == *VOID;
        let name = self.spell(ty).to_owned();
        let key =
            if is_universal { (None, name.clone()) } else { (Some(self.program), ty.to_string()) };
        let next = self.handle_types.len();
        let number = *self.handle_types.entry(key).or_insert(next);
        (self.int(number), self.text(&name))
    }
}

pub fn binary(ty: Name, operator: &str, left: &Node, right: &Node) -> Node {
    nif!(left.pos() => (binary {ty} {Ident(Name::new(operator))} {left} {right}))
}

pub fn when(cond: Node, then: Vec<Node>) -> Node {
    let at = cond.pos();
    choose(cond, nif!(at => (block {*VOID} {..then})), nif!(at => (block {*VOID})))
}

pub fn choose(cond: Node, then: Node, otherwise: Node) -> Node {
    nif!(cond.pos() => (cond {type_of(&then)} (branches (branch {cond} {then})) {otherwise}))
}
