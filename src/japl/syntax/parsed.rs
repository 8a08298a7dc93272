//! `japl-parsed`: the syntax of a whole program.
//!
//! This is a stable format: forms may be added, and none may change. Names are identifiers, as
//! they were written. Only modules are symbols, because finding them took the file system.

use rustc_hash::FxHashSet;
use thiserror::Error;

use super::Edition;
use super::operator::Operator;
use crate::bridge::Guest;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::dialect::{Atom, Dialect, forms};
use crate::japl::library;
use crate::nif::{Module, Name, Node};
use crate::unicode::is_text;

pub static PARSED: Dialect = Dialect {
    name: "japl-parsed",
    about: "the syntax of a JAPL program and of every module that it imports",
    stable: true,
    tables: &[Part::RULES, Stmt::RULES, Expr::RULES, Guest::RULES],
    without: &[],
    atoms: &[
        ("name", &[Atom::Ident]),
        ("target", &[Atom::Ident]),
        ("expr", &[Atom::Ident, Atom::Int, Atom::Float, Atom::Str]),
    ],
    verify,
};

forms! {
    /// The program, and the parts of statements and expressions.
    pub enum Part<'t> {
        /// Each module comes after those that it imports, and the last is the one that is run.
        [root] Program = program { modules: some(module) }
        /// A source file. `name` is the dotted name that it was first imported by.
        [module] File = module { symbol: def, name: text, edition: text, body: many(stmt) }
        /// A module that nifc provides, such as `math`.
        [module] Builtin = builtin { symbol: def, name: text }
        /// A file of another language.
        [module] Foreign = foreign { symbol: def, name: text, guest: one(guest) }
        /// A dotted name as it was written, and the module that it led to.
        [path] Path = path { module: sym, names: some(name) }
        /// `a.b as c` after `import`.
        [use] Use = use { path: one(path), alias: opt(name) }
        /// `x as y` after `from a import`.
        [take] Take = take { name: one(name), alias: opt(name) }
        /// The words before a declaration.
        [mods] Mods = mods { modifiers: many(modifier) }
        /// Other modules can reach the name.
        [modifier] Public = public {}
        /// Other modules cannot reach the name.
        [modifier] Private = private {}
        /// The name belongs to its block.
        [modifier] Static = static {}
        /// The name belongs to the whole module, wherever it is declared.
        [modifier] Dynamic = dynamic {}
        /// Calling the function gives a coroutine.
        [modifier] Async = async {}
        /// The parameters of a function. Those with a default come last.
        [params] Params = params { params: many(param) }
        /// A parameter.
        [param] Param = param { name: one(name), default: opt(expr) }
        /// The parents of a class, in the order of lookup.
        [parents] Parents = parents { parents: many(expr) }
        /// The arms of an `if` and of each `else if` after it.
        [branches] Branches = branches { branches: some(branch) }
        /// One such arm.
        [branch] Branch = elif { condition: one(expr), body: one(stmt) }
        /// The `except` clauses of a `try`. One without classes is the last.
        [handlers] Handlers = handlers { handlers: many(handler) }
        /// `except classes as name body`
        [handler] Handler = except { classes: opt(expr), name: opt(name), body: one(stmt) }
        /// `(a, (b, c))` in a declaration or a `foreach`. The name `_` binds nothing.
        [pattern] Pattern = pattern { bindings: many(name | pattern) }
        /// The same on the left of an assignment.
        [targets] Targets = targets { targets: many(target | targets) }
        /// `{value:specifier}` in an f-string.
        [field] Field = field { value: one(expr), specifier: many(expr | field) }
        /// `key: value` in a dict.
        [entry] Entry = kv { key: one(expr), value: one(expr) }
    }
}

forms! {
    /// Declarations and statements.
    pub enum Stmt<'t> {
        /// `var name = value;`
        [stmt] Var = var { name: one(name | pattern), mods: one(mods), value: opt(expr) }
        /// `const name = value;`
        [stmt] Const = const { name: one(name | pattern), mods: one(mods), value: opt(expr) }
        /// `fun name(params) { body }`
        [stmt] Fun = fun { name: one(name), mods: one(mods), params: one(params), body: many(stmt) }
        /// A method of edition 0.3, which has `this` as a first parameter that is not written.
        [stmt] Method = method { name: one(name), params: one(params), body: many(stmt) }
        /// `class name < parents { body }`
        [stmt] Class = class {
            name: one(name), mods: one(mods), parents: one(parents), body: many(stmt)
        }
        /// `import uses;`
        [stmt] Import = import { uses: some(use) }
        /// `from path import takes;`
        [stmt] From = from { path: one(path), takes: some(take) }
        /// `{ body }`
        [stmt] Block = block { body: many(stmt) }
        /// `value;`
        [stmt] Discard = discard { value: one(expr) }
        /// `if (a) b else if (c) d else otherwise`
        [stmt] If = if { branches: one(branches), otherwise: opt(stmt) }
        /// `while (condition) body`
        [stmt] While = while { condition: one(expr), body: one(stmt) }
        /// `for (start condition; step) body`
        [stmt] For = for {
            start: opt(stmt), condition: opt(expr), step: opt(expr), body: one(stmt)
        }
        /// `foreach (name: source) body`
        [stmt] Foreach = foreach { name: one(name | pattern), source: one(expr), body: one(stmt) }
        /// `try body handlers else otherwise finally cleanup`
        [stmt] Try = try {
            body: one(stmt), handlers: one(handlers), otherwise: opt(stmt), cleanup: opt(stmt)
        }
        /// `return value;`
        [stmt] Return = ret { value: opt(expr) }
        /// `raise value;`
        [stmt] Raise = raise { value: opt(expr) }
        /// `break;`
        [stmt] Break = break {}
        /// `continue;`
        [stmt] Continue = continue {}
        /// `defer value;`
        [stmt] Defer = defer { value: one(expr) }
        /// `assert condition;`
        [stmt] Assert = assert { condition: one(expr) }
        /// `assert condition, message;`
        [stmt] AssertWith = assertwith { condition: one(expr), message: one(expr) }
        /// `del target;`
        [stmt] Del = del { target: one(target) }
    }
}

forms! {
    /// Expressions, besides names, numbers and strings. A string is UTF-8, in which an escape
    /// such as `\ud800` has the three bytes of its number.
    pub enum Expr<'t> {
        /// `nil`
        [expr] Nil = nil {}
        /// `true`
        [expr] True = true {}
        /// `false`
        [expr] False = false {}
        /// `inf`, or a literal too large for a float.
        [expr] Inf = inf {}
        /// `nan`
        [expr] Nan = nan {}
        /// `b"value"`
        [expr] Bytes = bytes { value: text }
        /// An f-string: the parts, each made a string, joined.
        [expr] Format = format { parts: many(expr | field) }
        /// `[items]`
        [expr] List = list { items: many(expr) }
        /// `(items,)`
        [expr] Tuple = tuple { items: many(expr) }
        /// `{items}`
        [expr] Set = set { items: many(expr) }
        /// `{entries}`
        [expr] Dict = dict { entries: many(entry) }
        /// `lambda(params) { body }`
        [expr] Lambda = lambda { params: one(params), body: many(stmt) }
        /// `callee(args)`
        [expr] Call = call { callee: one(expr), args: many(expr) }
        /// `owner.name`
        [expr target] Dot = dot { owner: one(expr), name: one(name) }
        /// `super.name` in edition 0.3.
        [expr] Super = super { name: one(name) }
        /// `owner[index]`
        [expr target] At = at { owner: one(expr), index: one(expr) }
        /// `owner[from:to:step]`
        [expr] Slice = slice { owner: one(expr), from: opt(expr), to: opt(expr), step: opt(expr) }
        /// `-operand`
        [expr] Neg = neg { operand: one(expr) }
        /// `~operand`
        [expr] BitNot = bitnot { operand: one(expr) }
        /// `not operand` or `!operand`
        [expr] Not = not { operand: one(expr) }
        /// The operator is one of `or and eq ne lt le gt ge as is isnot of`,
        /// or one that `update` takes.
        [expr] Infix = infix { operator: ident, left: one(expr), right: one(expr) }
        /// `target = value`
        [expr] Assign = asgn { target: one(target), value: one(expr) }
        /// `(a, b) = value`
        [expr] Unpack = unpack { targets: one(targets), value: one(expr) }
        /// `target += value`, with one of
        /// `add sub mul div floordiv mod pow bitand bitor bitxor shl shr`.
        [expr] Update = update { operator: ident, target: one(target), value: one(expr) }
        /// `yield value`
        [expr] Yield = yield { value: opt(expr) }
        /// `await value`
        [expr] Await = await { value: one(expr) }
    }
}

/// What a tree can get wrong and a source file cannot.
#[derive(Error, Debug)]
enum Fault {
    #[error("the module `{0}` is defined twice")]
    DefinedTwice(Name),
    #[error("the module `{0}` is not defined before the module that imports it")]
    Undefined(Name),
    #[error("the last module is the one that is run, so it cannot be built in")]
    NoMain,
    #[error("`{0}` is not an edition of JAPL")]
    Edition(String),
    #[error("`{0}` is not a built-in module")]
    Builtin(String),
    #[error("`{0}` is not an operator of this form")]
    Operator(Name),
    #[error("`{0}` is not a JAPL name")]
    NotAName(Name),
    #[error("this string is not UTF-8")]
    NotUtf8,
}

fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let mut verifier = Verifier { modules: FxHashSet::default(), diagnostics };
    let Part::Program { modules } = Part::of(&module.root) else { return };
    modules.iter().for_each(|module| verifier.module(module));
    if let Some(last) = modules.last().filter(|last| !matches!(Part::of(last), Part::File { .. })) {
        verifier.report(last, Fault::NoMain);
    }
}

struct Verifier<'d> {
    modules: FxHashSet<Name>,
    diagnostics: &'d mut Diagnostics,
}

impl Verifier<'_> {
    fn module(&mut self, module: &Node) {
        self.node(module);
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        match Part::of(module) {
            Part::File { edition, .. } if Edition::named(edition).is_none() => {
                self.report(module, Fault::Edition(text(edition)));
            }
            Part::File { name, .. } | Part::Foreign { name, .. }
                if str::from_utf8(name).is_err() =>
            {
                self.report(module, Fault::NotUtf8);
            }
            Part::Builtin { name, .. } if !library::source::is_module(&text(name)) => {
                self.report(module, Fault::Builtin(text(name)));
            }
            _ => {}
        }
        if let Part::File { symbol, .. }
        | Part::Builtin { symbol, .. }
        | Part::Foreign { symbol, .. } = Part::of(module)
            && !self.modules.insert(symbol)
        {
            self.report(module, Fault::DefinedTwice(symbol));
        }
    }

    fn node(&mut self, node: &Node) {
        if let Some(fault) = self.fault(node) {
            self.report(node, fault);
        }
        let is_guest = matches!(Guest::of(node), Guest::Program { .. });
        if !is_guest && !matches!(Expr::of(node), Expr::Bytes { .. }) {
            node.children().iter().for_each(|child| self.node(child));
        }
    }

    fn fault(&self, node: &Node) -> Option<Fault> {
        if let Some(module) = node.as_sym() {
            return (!self.modules.contains(&module)).then_some(Fault::Undefined(module));
        }
        if let Some(name) = node.as_ident() {
            return (!super::is_word(name.as_str())).then_some(Fault::NotAName(name));
        }
        if let Some(text) = node.as_str() {
            return (!is_text(text)).then_some(Fault::NotUtf8);
        }
        match Expr::of(node) {
            Expr::Infix { operator, .. } if Operator::named(operator).is_none() => {
                Some(Fault::Operator(operator))
            }
            Expr::Update { operator, .. }
                if !Operator::named(operator).is_some_and(Operator::can_update) =>
            {
                Some(Fault::Operator(operator))
            }
            _ => None,
        }
    }

    fn report(&mut self, node: &Node, fault: Fault) {
        self.diagnostics.report(Diagnostic::error(node.pos(), fault));
    }
}
