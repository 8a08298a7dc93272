//! Checks what the table of `japl-resolved` cannot say, so that later passes can rely on it.

use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use crate::bridge;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::japl::library::{self, BuiltinId, Kind};
use crate::japl::resolved::{Expr, Flavor, Operator, Part, Stmt};
use crate::japl::types::Literal;
use crate::nif::{Module, Name, Node, Pos};
use crate::unicode::is_text;

#[derive(Error, Debug)]
enum Fault {
    #[error("`{0}` is defined twice")]
    DefinedTwice(Name),
    #[error("`{0}` is listed twice")]
    ListedTwice(Name),
    #[error("`{0}` is not a variable in scope")]
    OutOfScope(Name),
    #[error("`{0}` is not {1}")]
    NotA(Name, &'static str),
    #[error("`{0}` belongs to an enclosing function, and is not among the captures")]
    NotCaptured(Name),
    #[error("`{0}` is used in its own initialiser")]
    Unset(Name),
    #[error("`{0}` cannot be changed")]
    Fixed(Name),
    #[error("this form belongs {0}")]
    Misplaced(&'static str),
    #[error("this string is not UTF-8")]
    NotText,
    #[error("nothing has {0} items")]
    Count(i64),
}

pub fn verify(module: &Module, diagnostics: &mut Diagnostics) {
    let mut verifier = Verifier {
        defined: FxHashSet::default(),
        modules: FxHashSet::default(),
        provided: FxHashSet::default(),
        visible: FxHashMap::default(),
        locals: Vec::new(),
        place: Place::default(),
        diagnostics,
    };
    let modules = module.root.children();
    for (index, module) in modules.iter().enumerate() {
        if let Part::Prelude { functions } = Part::of(module) {
            verifier.need(module.pos(), index == 0 && modules.len() > 1, "before the modules");
            verifier.prelude(functions);
        }
        verifier.module(module);
    }
}

struct Verifier<'d> {
    defined: FxHashSet<Name>,
    /// The modules before the present one.
    modules: FxHashSet<Name>,
    provided: FxHashSet<Name>,
    visible: FxHashMap<Name, Variable>,
    /// The visible locals, in the order of their definitions.
    locals: Vec<Name>,
    place: Place,
    diagnostics: &'d mut Diagnostics,
}

#[derive(Clone, Copy)]
struct Variable {
    role: Role,
    /// How many functions enclose its definition.
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Global {
        constant: bool,
    },
    Local,
    /// A local inside its own initialiser.
    Unset,
    /// The variable of a `catch`.
    Caught,
    /// The variable of a `let`.
    Temporary,
}

/// What may stand at the present place.
#[derive(Default)]
struct Place {
    depth: usize,
    /// `None` in a module's body.
    flavor: Option<Flavor>,
    captures: FxHashSet<Name>,
    in_class: bool,
    in_loop: bool,
}

impl Verifier<'_> {
    fn prelude(&mut self, functions: &[Node]) {
        let functions = functions.iter().filter_map(|function| match Part::of(function) {
            Part::Function { name, lambda, kinds } => Some((function.pos(), name, lambda, kinds)),
            _ => None,
        });
        self.provided.extend(functions.clone().map(|(_, name, ..)| name));
        let is_plain = |param| match Part::of(param) {
            Part::Param { default: Some(default), .. } => Literal::written(default).is_some(),
            _ => true,
        };
        for (at, name, lambda, kinds) in functions {
            self.define(at, name);
            match Expr::of(lambda) {
                Expr::Lambda { params, .. } if params.children().iter().all(is_plain) => {
                    self.expression(lambda);
                }
                _ => self.report(at, Fault::NotA(name, "a function whose defaults are literals")),
            }
            let mut words = kinds.iter().filter_map(Node::as_ident);
            if let Some(word) = words.find(|word| Kind::named(word.as_bytes()).is_none()) {
                self.report(at, Fault::NotA(word, "a kind of value"));
            }
        }
    }

    fn module(&mut self, module: &Node) {
        let Part::Module { name, title, globals, body } = Part::of(module) else { return };
        self.define(module.pos(), name);
        self.title(module.pos(), title);
        let (mut private, mut exported) = (Vec::new(), FxHashSet::default());
        for global in globals.children() {
            let Part::Global { name, marks } = Part::of(global) else { continue };
            let [public, constant] = self.marks(marks, ["public", "const"]);
            self.define(global.pos(), name);
            self.visible.insert(name, Variable { role: Role::Global { constant }, depth: 0 });
            if !public {
                private.push(name);
            } else if !exported.insert(name.stem()) {
                self.report(global.pos(), Fault::ListedTwice(Name::new(name.stem())));
            }
        }
        self.statement(body);
        for name in private {
            self.visible.remove(&name);
        }
        self.modules.insert(name);
    }

    fn statement(&mut self, node: &Node) {
        let at = node.pos();
        match Stmt::of(node) {
            Stmt::Block { body } => {
                self.scoped(|this| body.iter().for_each(|statement| this.statement(statement)));
            }
            Stmt::Var { name, value } => {
                self.declare(at, name, Role::Unset);
                self.expression(value);
                self.visible.insert(name, Variable { role: Role::Local, depth: self.place.depth });
            }
            Stmt::Define { name, value } => {
                if self.mention(at, name).is_some_and(|role| !matches!(role, Role::Global { .. })) {
                    self.report(at, Fault::NotA(name, "a global"));
                }
                self.expression(value);
            }
            Stmt::If { branches } => {
                for (index, branch) in branches.iter().enumerate() {
                    self.branch(branch, index > 0 && index + 1 == branches.len());
                }
            }
            Stmt::Loop { cond, step, body } => {
                cond.into_iter().chain(step).for_each(|value| self.expression(value));
                self.loop_body(body);
            }
            Stmt::Foreach { name, source, body } => {
                self.expression(source);
                self.scoped(|this| {
                    this.declare(at, name, Role::Local);
                    this.loop_body(body);
                });
            }
            Stmt::Break {} | Stmt::Continue {} => self.need(at, self.place.in_loop, "in a loop"),
            Stmt::Ret { value } => {
                self.need(at, self.place.flavor.is_some() && !self.place.in_class, "in a function");
                self.expression(value);
            }
            Stmt::Reraise { error } => _ = self.mention(at, error),
            Stmt::Catch { body, error, handler, otherwise } => {
                self.statement(body);
                self.scoped(|this| {
                    this.declare(at, error, Role::Caught);
                    this.statement(handler);
                });
                otherwise.into_iter().for_each(|otherwise| self.statement(otherwise));
            }
            Stmt::Finally { body, cleanup } => {
                self.statement(body);
                self.statement(cleanup);
            }
            Stmt::Unbind { name } => self.change(at, name),
            Stmt::Import { module } => self.earlier_module(at, module),
            Stmt::Discard { .. }
            | Stmt::Raise { .. }
            | Stmt::DelAttr { .. }
            | Stmt::DelIndex { .. }
            | Stmt::Other(_) => self.operands(node),
        }
    }

    fn branch(&mut self, branch: &Node, may_be_else: bool) {
        match Part::of(branch) {
            Part::Elif { cond, body } => {
                self.expression(cond);
                self.statement(body);
            }
            Part::Else { body } => {
                self.need(branch.pos(), may_be_else, "last, after an `elif`");
                self.statement(body);
            }
            _ => {}
        }
    }

    fn loop_body(&mut self, body: &Node) {
        let outer = std::mem::replace(&mut self.place.in_loop, true);
        self.statement(body);
        self.place.in_loop = outer;
    }

    fn expression(&mut self, node: &Node) {
        let at = node.pos();
        if let Some(variable) = node.as_sym() {
            self.mention(at, variable);
        } else if node.as_str().is_some_and(|text| !is_text(text)) {
            self.report(at, Fault::NotText);
        }
        match Expr::of(node) {
            Expr::Bytes { .. } => {}
            Expr::Builtin { name } if !library::global_names().any(|known| name == known) => {
                self.report(at, Fault::NotA(name, "a built-in function or class"));
            }
            Expr::Intrinsic { module, name } if BuiltinId::member(module, name).is_none() => {
                self.report(at, Fault::NotA(name, "an intrinsic of that module"));
            }
            Expr::Unpack { count, .. } if !(0..=i32::MAX.into()).contains(&count) => {
                self.report(at, Fault::Count(count));
            }
            Expr::Provided { function } => {
                if !self.provided.contains(&function) {
                    self.report(at, Fault::NotA(function, "a function of the prelude"));
                }
            }
            Expr::Primitive { name, args }
                if !BuiltinId::primitive(name).is_some_and(|it| it.get().takes(args.len())) =>
            {
                self.report(at, Fault::NotA(name, "a primitive that takes these arguments"));
            }
            Expr::Binary { operator, .. } if Operator::from_word(operator).is_none() => {
                self.report(at, Fault::NotA(operator, "an operator"));
            }
            Expr::Native { signature, args } if !bridge::is_sound(signature, args.len()) => {
                self.report(at, Fault::Misplaced("with a sound signature for its arguments"));
            }
            Expr::Namespace { module } => self.earlier_module(at, module),
            Expr::Handles { error, classes } => {
                if self.mention(at, error).is_some_and(|role| role != Role::Caught) {
                    self.report(at, Fault::NotA(error, "the variable of a `catch`"));
                }
                self.expression(classes);
            }
            Expr::Assign { name, value } => {
                self.change(at, name);
                self.expression(value);
            }
            Expr::Let { name, value, body } => {
                self.expression(value);
                self.scoped(|this| {
                    this.declare(at, name, Role::Temporary);
                    this.expression(body);
                });
            }
            Expr::Lambda { title, flavor, params, captures, body } => {
                self.title(at, title);
                match Flavor::from_word(flavor) {
                    Some(flavor) => self.lambda(flavor, params.children(), captures, body),
                    None => self.report(at, Fault::NotA(flavor, "a flavor of function")),
                }
            }
            Expr::Class { title, parents, body, members } => {
                self.title(at, title);
                self.operands(parents);
                self.scoped(|this| this.class(body, members));
            }
            Expr::Yield { value } => {
                let allowed = self.place.flavor == Some(Flavor::Generator) && !self.place.in_class;
                self.need(at, allowed, "in a generator");
                self.expression(value);
            }
            Expr::Await { value } => {
                let allowed = matches!(self.place.flavor, None | Some(Flavor::Async));
                self.need(at, allowed, "in an async function or a module's body");
                self.expression(value);
            }
            _ => self.operands(node),
        }
    }

    fn operands(&mut self, node: &Node) {
        node.children().iter().for_each(|child| self.expression(child));
    }

    fn lambda(&mut self, flavor: Flavor, params: &[Node], captures: &Node, body: &Node) {
        let rest = params.last().and_then(|last| match Part::of(last) {
            Part::Rest { name } => Some((last.pos(), name)),
            _ => None,
        });
        let fixed = &params[..params.len() - usize::from(rest.is_some())];
        for param in fixed {
            self.need(param.pos(), matches!(Part::of(param), Part::Param { .. }), "last");
        }
        let params = fixed.iter().filter_map(|param| match Part::of(param) {
            Part::Param { name, default } => Some((param.pos(), name, default)),
            _ => None,
        });
        let mut after_default = false;
        for (at, _, default) in params.clone() {
            self.need(at, default.is_some() || !after_default, "before those with a default");
            after_default |= default.is_some();
            default.into_iter().for_each(|default| self.expression(default));
        }

        let (at, depth) = (captures.pos(), self.place.depth + 1);
        let mut place = Place { depth, flavor: Some(flavor), ..Place::default() };
        for name in captures.children().iter().filter_map(Node::as_sym) {
            if let Some(Role::Global { .. } | Role::Temporary) = self.reach(at, name) {
                self.report(at, Fault::NotA(name, "a variable that can be captured"));
            }
            if !place.captures.insert(name) {
                self.report(at, Fault::ListedTwice(name));
            }
        }
        let outer = std::mem::replace(&mut self.place, place);
        self.scoped(|this| {
            params.for_each(|(at, name, _)| this.declare(at, name, Role::Local));
            rest.into_iter().for_each(|(at, name)| this.declare(at, name, Role::Local));
            this.statement(body);
        });
        self.place = outer;
    }

    fn class(&mut self, body: &Node, members: &[Node]) {
        let (first, outer) = (self.locals.len(), (self.place.in_class, self.place.in_loop));
        (self.place.in_class, self.place.in_loop) = (true, false);
        body.children().iter().for_each(|statement| self.statement(statement));
        (self.place.in_class, self.place.in_loop) = outer;

        let declared: FxHashSet<_> = self.locals[first..].iter().copied().collect();
        let mut names = FxHashSet::default();
        for member in members {
            let Part::Member { name, variable, marks } = Part::of(member) else { continue };
            self.marks(marks, ["private", "const"]);
            if !declared.contains(&variable) {
                self.report(member.pos(), Fault::NotA(variable, "a variable of the class body"));
            }
            if !names.insert(name) {
                self.report(member.pos(), Fault::ListedTwice(name));
            }
        }
    }

    /// Gives, for each of the `known` marks, whether it is present.
    fn marks(&mut self, marks: &[Node], known: [&str; 2]) -> [bool; 2] {
        let words = marks.iter().filter_map(|mark| Some((mark.pos(), mark.as_ident()?)));
        for (at, word) in words.clone().filter(|(_, word)| !known.contains(&word.as_str())) {
            self.report(at, Fault::NotA(word, "a mark of this form"));
        }
        known.map(|mark| words.clone().any(|(_, word)| word == mark))
    }

    fn title(&mut self, at: Pos, title: &[u8]) {
        if str::from_utf8(title).is_err() {
            self.report(at, Fault::NotText);
        }
    }

    fn scoped(&mut self, check: impl FnOnce(&mut Self)) {
        let outer = self.locals.len();
        check(self);
        for name in self.locals.drain(outer..) {
            self.visible.remove(&name);
        }
    }

    fn define(&mut self, at: Pos, name: Name) {
        if !self.defined.insert(name) {
            self.report(at, Fault::DefinedTwice(name));
        }
    }

    fn declare(&mut self, at: Pos, name: Name, role: Role) {
        self.define(at, name);
        self.visible.insert(name, Variable { role, depth: self.place.depth });
        self.locals.push(name);
    }

    /// Checks that the present function can get at a variable, if only to pass it to a closure.
    fn reach(&mut self, at: Pos, name: Name) -> Option<Role> {
        let Some(&Variable { role, depth }) = self.visible.get(&name) else {
            self.report(at, Fault::OutOfScope(name));
            return None;
        };
        if depth == self.place.depth || matches!(role, Role::Global { .. }) {
            return Some(role);
        }
        if !self.place.captures.contains(&name) {
            self.report(at, Fault::NotCaptured(name));
        }
        Some(if role == Role::Unset { Role::Local } else { role })
    }

    fn mention(&mut self, at: Pos, name: Name) -> Option<Role> {
        let role = self.reach(at, name);
        if role == Some(Role::Unset) {
            self.report(at, Fault::Unset(name));
        }
        role
    }

    fn change(&mut self, at: Pos, name: Name) {
        if let Some(Role::Caught | Role::Temporary | Role::Global { constant: true }) =
            self.mention(at, name)
        {
            self.report(at, Fault::Fixed(name));
        }
    }

    fn earlier_module(&mut self, at: Pos, module: Name) {
        if !self.modules.contains(&module) {
            self.report(at, Fault::NotA(module, "an earlier module"));
        }
    }

    fn need(&mut self, at: Pos, allowed: bool, place: &'static str) {
        if !allowed {
            self.report(at, Fault::Misplaced(place));
        }
    }

    fn report(&mut self, at: Pos, fault: Fault) {
        self.diagnostics.report(Diagnostic::error(at, fault));
    }
}
